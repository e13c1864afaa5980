"""The example files, the generated reference, and parameters.prm."""

import re
import subprocess

from support import CASES, EXAMPLES, LUMPED, PROGRAM, ROOT, ProgramTest, relative


def printed(flag):
    return subprocess.run([PROGRAM, flag], capture_output=True, text=True, check=True).stdout


class Examples(ProgramTest):
    def test_every_example_passes_the_check(self):
        for example in sorted(EXAMPLES.glob("*.prm")):
            with self.subTest(example.name):
                result = self.run_case(example, flags=["--check"])
                self.assertRegex(result.messages, r"(?s)unknowns.*of memory")
                self.assertFalse(result.folder.exists())

    def test_the_parameter_reference_is_current(self):
        self.assertEqual((ROOT / "doc/parameters.md").read_text(), printed("--print-reference"),
                         "Run: build/polariton --print-reference > doc/parameters.md")

    def test_the_list_of_materials_is_current(self):
        self.assertIn(printed("--print-materials"), (ROOT / "doc/materials.md").read_text())

    def test_the_program_describes_itself(self):
        self.assertIn("--resume", printed("--help"))
        self.assertRegex(printed("--version"), r"polariton \d+\.\d+")
        self.assertRegex(printed("--print-parameters"), r"# .*\n *set Chemical potential")

    def test_the_table_of_times_comes_on_request(self):
        self.SHARES_WORKER = False
        case = CASES / "free_space.prm"
        self.assertEqual(self.run_case(case).output, "")
        table = self.run_case(case, flags=["--timings"], ranks=2).output
        for name in ("Total wallclock time", "Make grid", "Integrate", "Verify"):
            self.assertEqual(table.count(name), 1, name)

    def test_the_resolved_parameters_give_the_same_result(self):
        for case, settings in ((CASES / "two_dopings.prm", []), (CASES / "cylinder.prm", LUMPED),
                               (EXAMPLES / "bulb.prm", []), (EXAMPLES / "coated_wire.prm", [])):
            with self.subTest(case.name):
                first = self.run_case(case, *settings)
                resolved = first.folder / "parameters.prm"
                # No one number stands for joining by the digits, or for no limit.
                self.assertEqual(re.findall(r"(?m)^ *set (.*?) *= *auto *$", resolved.read_text()),
                                 ["Join distance", "Highest index", "Target index"])
                second = self.run_case(resolved)
                self.assertLess(relative(second.traces, first.traces), 1e-8)
                self.assertEqual(second.summary["warnings"], first.summary["warnings"])
