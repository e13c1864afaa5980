"""Stopping, killing and resuming."""

import signal
import subprocess
import time

from support import (CASES, IMPLICIT, LUMPED, ROOT, UNCHECKED, ProgramTest, Result, columns,
                     magnetic_spectra, read_table, relative)

CASE = CASES / "cylinder.prm"
EVERY_SAMPLE = "Checkpoint/Interval=0 s"
SMALL = ["Discretization/Accuracy=0.3", UNCHECKED, "Time stepping/End time=1.2 ps",
         "Output/Snapshots=3", "Flux round/Path=circle(0,0, 2.5)", "Monitor m/Frequencies=8 THz"]
FOLLOW = ["Adaptivity/Mode=follow waves", "Adaptivity/Highest level=1",
          "Adaptivity/Interval=0.1 ps"]


class Checkpoints(ProgramTest):
    SHARES_WORKER = False

    def interrupt(self, settings, how, wait_for="checkpoint.bin", times=1):
        """Start a run, and send it a signal once it has written some file."""
        folder = self.new_path()
        with subprocess.Popen(self.command(CASE, settings, folder), stderr=subprocess.PIPE,
                              text=True) as process:
            while not (folder / wait_for).exists():
                self.assertIsNone(process.poll())
                time.sleep(0.002)
            for _ in range(times):
                process.send_signal(how)
                time.sleep(0.001)
            messages = process.stderr.read()
        return Result(subprocess.CompletedProcess([], process.returncode, "", messages), folder)

    def assert_same(self, resumed, unbroken):
        self.assertEqual([(row["time"], row["probe"]) for row in resumed.table("probes")],
                         [(row["time"], row["probe"]) for row in unbroken.table("probes")])
        self.assertLess(relative(resumed.traces, unbroken.traces), 1e-9)
        self.assertLess(resumed.distance(unbroken), 1e-9)

    def test_a_killed_run_resumes_on_any_number_of_ranks(self):
        # With a checkpoint at every sample, the signal mostly strikes while one is written.
        for way, ranks in ((LUMPED + ["Time stepping/Formulation=current-free"], 1),
                           (IMPLICIT, 2), (LUMPED + FOLLOW, 3)):
            with self.subTest(way=way, ranks=ranks):
                unbroken = self.run_case(CASE, *way, *SMALL)
                killed = self.interrupt([*way, *SMALL, EVERY_SAMPLE], signal.SIGKILL,
                                        "fields-0000.vtu")
                self.assertEqual(killed.status, -signal.SIGKILL)
                resumed = self.run_case(CASE, *way, *SMALL, folder=killed.folder, ranks=ranks,
                                        flags=["--resume"])
                self.assert_same(resumed, unbroken)
                self.assertLess(relative(*(columns(run.table("flux"), "power")
                                           for run in (resumed, unbroken))), 1e-9)
                listed = (resumed.folder / "fields.pvd").read_text().split('timestep="')[1:]
                self.assertEqual(len({entry.split('"')[0] for entry in listed}), 3)

    def test_a_signal_writes_a_checkpoint(self):
        for how, way in ((signal.SIGINT, LUMPED), (signal.SIGTERM, ["Adaptivity/Mode=converge"])):
            with self.subTest(how):
                stopped = self.interrupt(way, how, ".polariton-files" if way is LUMPED
                                         else "convergence.csv")
                self.assertEqual(stopped.status, 1)
                self.assertIn("--resume", stopped.messages)
                self.assert_same(self.run_case(CASE, *way, folder=stopped.folder,
                                               flags=["--resume"]), self.run_case(CASE, *way))

    def test_signals_in_quick_succession_lose_no_checkpoint(self):
        stopped = self.interrupt(LUMPED, signal.SIGTERM, ".polariton-files", times=20)
        self.assertEqual(stopped.status, 1)
        self.assertTrue((stopped.folder / "checkpoint.bin").exists())

    def test_a_run_that_is_stopped_in_its_check_resumes_to_the_same_estimate(self):
        stopped = self.interrupt([], signal.SIGTERM, "summary.json")
        self.assertEqual(stopped.status, 1)
        self.assertNotIn("estimated_error", stopped.summary)
        resumed = self.run_case(CASE, folder=stopped.folder, flags=["--resume"])
        unbroken = self.run_case(CASE)
        self.assert_same(resumed, unbroken)
        self.assertAlmostEqual(resumed.summary["estimated_error"],
                               unbroken.summary["estimated_error"], delta=1e-8)

    def test_what_cannot_be_resumed_is_refused_by_name(self):
        def refused(words, *settings):
            self.assert_refused(words, CASE, *SMALL, *settings, folder=folder, flags=["--resume"])

        folder = self.new_path()
        refused(["no checkpoint"])
        self.run_case(CASE, *SMALL, "Checkpoint/Interval=1 ms", folder=folder)
        refused(["Sheet tube/Chemical potential"], "Sheet tube/Chemical potential=0.6 eV")
        refused(["Probe new"], "Probe new/Position=4, 4")

        file = folder / "checkpoint.bin"
        whole = file.read_bytes()
        middle = len(whole) // 2
        for damaged in (whole[:middle], whole[:-1], b"",
                        whole[:middle] + bytes([whole[middle] ^ 1]) + whole[middle + 1:]):
            file.write_bytes(damaged)
            refused(["checkpoint.bin", "damaged"])
        self.assertTrue((folder / "spectra.csv").exists())

    def resume_stored(self, name, *settings, **options):
        stored = ROOT / "tests/checkpoints" / name
        folder = self.new_path()
        folder.mkdir()
        (folder / "checkpoint.bin").write_bytes(stored.with_suffix(".bin").read_bytes())
        return self.run_case(stored.with_suffix(".prm"), *settings, folder=folder,
                             flags=["--resume"], **options)

    def test_a_stored_checkpoint_of_format_1_still_opens(self):
        resumed = self.resume_stored("format_1", "Time stepping/End time=3 ps")
        self.assertIn("Resumed", resumed.messages)
        self.assertLess(resumed.error("free_space"), 1e-2)

    def test_stored_checkpoints_go_on_as_their_release_would_have(self):
        for name in ("format_1_implicit", "format_1_leapfrog", "format_2", "format_3"):
            with self.subTest(name):
                resumed = self.resume_stored(name)
                wanted = magnetic_spectra(read_table(ROOT / f"tests/checkpoints/{name}.csv"))
                self.assertLess(relative(resumed.spectra["p"], wanted["p"]), 1e-9)
                self.assertEqual("estimated_error" in resumed.summary, name >= "format_2")

    def test_a_run_from_before_cross_sections_goes_on_without_them(self):
        name, case = "format_3_open_sides", ROOT / "tests/checkpoints/format_3_open_sides.prm"
        first = self.resume_stored(name, EVERY_SAMPLE, "Time stepping/End time=1 ps")
        second = self.run_case(case, folder=first.folder, flags=["--resume"])
        wanted = magnetic_spectra(read_table(case.with_suffix(".csv")))
        self.assertLess(relative(second.spectra["p"], wanted["p"]), 1e-9)
        self.assertFalse((second.folder / "cross_sections.csv").exists())

    def test_cross_sections_resume_on_other_ranks(self):
        case, step = ROOT / "tests/checkpoints/format_3_open_sides.prm", "Time stepping/Step=20 fs"
        first = self.run_case(case, step, EVERY_SAMPLE, "Time stepping/End time=0.5 ps")
        second = self.run_case(case, step, folder=first.folder, flags=["--resume"], ranks=2)
        self.assertLess(relative(second.cross_sections, self.run_case(case, step).cross_sections),
                        1e-9)

    def test_the_polarization_of_regions_resumes_on_other_ranks(self):
        case = ROOT / "tests/checkpoints/format_3.prm"
        self.assertLess(self.resume_stored("format_3", ranks=2).distance(self.run_case(case)), 1e-3)

    def test_a_parameter_that_a_checkpoint_does_not_know_must_keep_its_default(self):
        self.resume_stored("format_1_implicit", "Domain/Join distance=auto")
        refused = self.resume_stored("format_1_implicit", "Domain/Join distance=0.1", status=2)
        self.assertIn("Domain/Join distance is new", refused.messages)
