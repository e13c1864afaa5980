"""Stopping, killing and resuming."""

import signal
import subprocess
import time

from support import (CASES, IMPLICIT, LUMPED, ROOT, ProgramTest, Result, columns, relative)

CASE = CASES / "cylinder.prm"
EVERY_SAMPLE = "Checkpoint/Interval=0 s"
SMALL = ["Discretization/Accuracy=0.3", "Time stepping/End time=1.2 ps", "Output/Snapshots=3",
         "Flux round/Path=circle(0,0, 2.5)", "Monitor m/Frequencies=8 THz"]
FOLLOW = ["Adaptivity/Mode=follow waves", "Adaptivity/Highest level=1",
          "Adaptivity/Interval=0.1 ps"]


class Checkpoints(ProgramTest):
    def interrupt(self, settings, how, wait_for="checkpoint.bin"):
        """Start a run, and send it a signal once it has written some file."""
        folder = self.new_path()
        with subprocess.Popen(self.command(CASE, settings, folder), stderr=subprocess.PIPE,
                              text=True) as process:
            while not (folder / wait_for).exists():
                self.assertIsNone(process.poll())
                time.sleep(0.002)
            process.send_signal(how)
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

    def test_a_stored_checkpoint_of_format_1_still_opens(self):
        stored = ROOT / "tests/checkpoints/format_1"
        folder = self.new_path()
        folder.mkdir()
        (folder / "checkpoint.bin").write_bytes(stored.with_suffix(".bin").read_bytes())
        resumed = self.run_case(stored.with_suffix(".prm"), "Time stepping/End time=3 ps",
                                folder=folder, flags=["--resume"])
        self.assertIn("Resumed", resumed.messages)
        self.assertLess(resumed.error("free_space"), 1e-2)
