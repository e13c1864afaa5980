"""The reference cases, whose answers come from methods without finite elements."""

from support import CASES, IMPLICIT, LUMPED, ProgramTest


def allowed(case):
    return float((CASES / f"{case}.csv").read_text().split()[2])


class ReferenceCases(ProgramTest):
    def check(self, cases, *settings, **options):
        for case in cases:
            with self.subTest(case):
                result = self.run_case(CASES / f"{case}.prm", *settings, **options)
                self.assertLess(result.error(case), allowed(case))
                self.assertFalse([text for text in result.summary["warnings"] if "rung" in text])

    def test_from_the_physics_alone(self):
        cases = sorted(path.stem for path in CASES.glob("*.prm"))
        self.assertEqual(len(cases), 11)
        self.check(cases)

    def test_on_two_ranks(self):
        self.check(["cylinder", "two_dopings", "ribbon_array"], ranks=2)

    def test_with_leapfrog(self):
        self.check(["free_space", "cylinder", "flat_sheet", "lossy_fork", "two_dopings",
                    "sheet_on_glass"], *LUMPED)

    def test_the_kubo_sheet_with_leapfrog(self):
        self.check(["interband"], *LUMPED, "Discretization/Sheet mesh size=50")

    def test_implicit_spectra_do_not_depend_on_the_step(self):
        short, long = (self.run_case(CASES / "cylinder.prm", *IMPLICIT,
                                     f"Time stepping/Step={step} fs") for step in (5, 20))
        self.assertLess(long.distance(short), 1e-4)
