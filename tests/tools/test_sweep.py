"""polariton-sweep, with the real program."""

import contextlib
import io
import signal
import subprocess
import time
import unittest

import support
from polariton_tools.errors import Refused
from polariton_tools.sweep_command import find_program, folder_names, main
from polariton_tools.sweep_values import expand

POTENTIAL = "Sheet film/Chemical potential"


class Sweep(unittest.TestCase):
    def setUp(self):
        self.folder = support.scratch(self)
        self.output = self.folder / "output/case-sweep"
        (self.folder / "case.prm").write_text(support.MIRROR)

    def sweep(self, *arguments):
        return support.run(support.CONTRIB / "polariton-sweep", "case.prm", POTENTIAL, *arguments,
                           "--program", support.PROGRAM, cwd=self.folder)

    def refusal(self, *values):
        """The message of a sweep that must be refused. It runs in this process, to save time."""
        with contextlib.chdir(self.folder), contextlib.redirect_stderr(io.StringIO()) as message:
            status = main(["case.prm", POTENTIAL, *values, "--program", support.PROGRAM],
                          support.CONTRIB)
        self.assertEqual(status, 2)
        return message.getvalue()

    def test_the_tables_hold_each_value_s_physics(self):
        result = self.sweep("-0.3eV", "0.9 eV", "--set", "Sheet film/Temperature=0 K")
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertEqual(result.stdout.splitlines()[-1], "output/case-sweep/sweep.png")

        table = support.rows(self.output / "sweep-power.csv")
        self.assertEqual([row["value"] for row in table], ["'-0.3eV"] * 3 + ["0.9 eV"] * 3)
        for row, electron_volts in zip(table, [0.3] * 3 + [0.9] * 3):
            tau = 0.05e-12
            sigma = 1.17714e11 * electron_volts * tau / (
                1 - 6.283185j * float(row["frequency"]) * tau)
            self.assertAlmostEqual(float(row["T"]), abs(2 / (2 + 376.73 * sigma)) ** 2, delta=0.01)

        own = support.rows(self.output / "2_0.9_eV/spectra.csv")
        self.assertEqual(own[0]["probe"], "'=below, left")
        self.assertEqual(support.rows(self.output / "sweep-spectra.csv")[3:],
                         [{"value": "0.9 eV", **row} for row in own])

    def test_one_bad_value_stops_all_before_anything_is_written(self):
        self.assertRegex(self.refusal("0.3 eV", "0.4"), r"With '0.4':\n(.|\n)*has no unit")
        self.assertFalse(self.output.exists())

    def test_a_table_of_the_user_s_is_not_replaced(self):
        self.output.mkdir(parents=True)
        (self.output / "sweep-power.csv").write_text("mine")
        self.assertIn("sweep-power.csv was not written by Polariton", self.refusal("0.3 eV"))
        self.assertEqual([path.read_text() for path in self.output.iterdir()], ["mine"])

    def test_a_failed_run_leaves_the_others_in_the_table(self):
        self.output.mkdir(parents=True)
        (self.output / "1_0.3_eV").write_text("a file where the folder would be")
        result = self.sweep("0.3 eV", "0.4 eV", "--launcher", "env -u NOTHING")
        self.assertEqual(result.returncode, 1, result.stderr)
        self.assertIn("The run with '0.3 eV' failed", result.stderr)
        self.assertEqual({row["value"] for row in support.rows(self.output / "sweep-power.csv")},
                         {"0.4 eV"})

    def test_a_range_and_a_dimension_span_a_map(self):
        (self.folder / "case.prm").write_text(
            "subsection Constants\nset level = 0\nend\n"
            + support.MIRROR.replace("segment(-1,0, 1,0)", "segment(-1,level, 1,level)"))
        result = self.sweep("0.1:0.9:9 eV", "--and", "Constants/level", "0", "-1.5", "--jobs", "2")
        self.assertEqual(result.returncode, 0, result.stderr)
        table = support.rows(self.output / "sweep-spectra.csv")
        self.assertEqual([(row["value"], row["value2"]) for row in table[::3]],
                         [(f"0.{n} eV", level) for n in range(1, 10) for level in ("0", "'-1.5")])

        # The probe is behind the film at the first level only, and there sees the transmitted wave.
        for row, power in zip(table, support.rows(self.output / "sweep-power.csv")):
            seen = 376.73 ** 2 * (float(row["Hz_re"]) ** 2 + float(row["Hz_im"]) ** 2)
            self.assertEqual(abs(seen - float(power["T"])) < 1e-3, row["value2"] == "0")
        self.assertGreater((self.output / "sweep.png").stat().st_size, 10000)

    def test_a_stopped_sweep_goes_on_where_it_was(self):
        def interrupt():
            with subprocess.Popen([support.CONTRIB / "polariton-sweep", "case.prm", POTENTIAL,
                                   *arguments, "--program", support.PROGRAM], cwd=self.folder,
                                  stderr=subprocess.PIPE, text=True) as process:
                while not (self.output / "2_0.4_eV/.polariton-files").exists():
                    self.assertIsNone(process.poll())
                    time.sleep(0.005)
                process.send_signal(signal.SIGTERM)
                self.assertIn("same command again", process.stderr.read())
            self.assertEqual(process.returncode, 1)

        arguments = ["0.3 eV", "0.4 eV", "--jobs", "1", "--set", "Time stepping/End time=100 ps"]
        interrupt()
        first = (self.output / "1_0.3_eV/summary.json").read_bytes()
        again = self.sweep(*arguments)
        self.assertEqual(again.returncode, 0, again.stderr)
        self.assertIn("Resumed", again.stderr)
        self.assertEqual((self.output / "1_0.3_eV/summary.json").read_bytes(), first)
        self.assertEqual(len(support.rows(self.output / "sweep-power.csv")), 6)

        # Nothing of another input is kept.
        (self.output / "2_0.4_eV/.polariton-files").unlink()
        for file in (self.output / "2_0.4_eV").iterdir():
            file.unlink()
        interrupt()
        changed = self.sweep(*arguments, "--set", "Time stepping/End time=1 ps")
        self.assertNotRegex(changed.stderr, "Resumed|done before")

    def test_a_launcher_starts_several_ranks(self):
        result = self.sweep("0.3 eV", "0.4 eV", "--launcher", "mpirun -n 2")
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertEqual(result.stderr.count("on 2 ranks"), 2)

    def test_ranges(self):
        self.assertEqual(expand("0.3:-0.1:5 eV"), ["0.3 eV", "0.2 eV", "0.1 eV", "0 eV", "-0.1 eV"])
        self.assertEqual(expand("1e-9:2e-9:2"), ["1e-09", "2e-09"])
        self.assertEqual(expand("t > 0 ? 1 : 0"), ["t > 0 ? 1 : 0"])
        for word in ("0.2:0.8 eV", "0.2:0.8:0.1 eV", "0.2 eV:0.8 eV:3", "1:1:5", "1:2:1"):
            with self.subTest(word), self.assertRaisesRegex(Refused, "range"):
                expand(word)

    def test_folder_names_are_safe_and_distinct(self):
        self.assertEqual(folder_names(["../a", "1, 2", "1; 2", "$(x)", "x" * 300]),
                         ["1_.._a", "2_1_2", "3_1_2", "4__x_", "5_" + "x" * 40])

    def test_the_program_is_found_beside_the_script_before_the_build_folder(self):
        for place in ("build", "contrib"):
            program = self.folder / place / "polariton"
            program.parent.mkdir()
            program.touch(0o755)
            self.assertEqual(find_program(None, self.folder / "contrib"), str(program))
        with self.assertRaisesRegex(Refused, "There is no program"):
            find_program(str(self.folder / "none"), self.folder)


if __name__ == "__main__":
    unittest.main()
