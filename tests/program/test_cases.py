"""The reference cases, whose answers come from methods without finite elements."""

from support import CASES, IMPLICIT, IN_FREQUENCY, IN_TIME, LUMPED, UNCHECKED, ProgramTest

# What the README claims of the automatic choices, and what Accuracy asks for.
CLAIMED = 2e-3
ACCURACY = 1e-2


def names(folder):
    return sorted(str(path.relative_to(CASES).with_suffix(""))
                  for path in (CASES / folder).glob("*.prm"))


class ReferenceCases(ProgramTest):
    def check(self, cases, allowed, *settings, **options):
        for case in cases:
            with self.subTest(case):
                result = self.run_case(CASES / f"{case}.prm", *settings, **options)
                error, summary = result.error(case), result.summary
                self.assertLess(error, allowed)
                self.assertLess(error, max(3 * summary["estimated_error"], 1e-4))
                self.assertLess(summary["estimated_error"], ACCURACY)
                self.assertEqual([text for text in summary["warnings"]
                                  if "interband term" not in text], [])

    def test_from_the_physics_alone(self):
        self.assertEqual(len(names(".")), 11)
        self.check(names("."), CLAIMED)

    def test_narrow_gaps_and_mesh_files(self):
        self.assertEqual(len(names("traps")), 9)
        self.check(names("traps"), CLAIMED)

    def test_sharp_resonances_a_wide_band_and_a_large_box(self):
        self.assertEqual(len(names("demanding")), 4)
        self.check(names("demanding"), CLAIMED)

    def test_gold_silica_and_hbn(self):
        self.check(["materials/acoustic_plasmon", "materials/ribbons_on_hbn",
                    "materials/ribbons_on_silica"], CLAIMED, IN_TIME)

    def test_in_the_frequency_domain(self):
        self.check(names(".") + names("materials") + [
            "traps/hair_slit", "traps/from_meshio", "demanding/clean_tube", "demanding/wide_band"],
            CLAIMED, IN_FREQUENCY)

    def test_resonances_and_oblique_waves(self):
        self.assertEqual(len(names("resonances")), 4)
        self.check(names("resonances"), 1e-3)

    def test_cross_sections_emitters_and_ports(self):
        self.assertEqual(len(names("measurements")), 6)
        self.check([name for name in names("measurements") if "doping_step" not in name], CLAIMED)

        # Its answer is the quasi-static one, so the estimate does not cover the difference.
        step = "measurements/doping_step"
        self.assertLess(self.run_case(CASES / f"{step}.prm").error(step), CLAIMED)

    def test_graded_modulated_and_nonlinear_sheets(self):
        self.assertEqual(len(names("active")), 4)
        self.check(names("active"), ACCURACY / 2)
        self.check(["active/graded_sheet"], CLAIMED, IN_TIME)
        for way in (LUMPED, IMPLICIT):
            self.check(["active/moving_grating", "active/strong_field"], ACCURACY, *way)

    def test_bodies_of_revolution_and_waveguides(self):
        self.assertEqual(len(names("solids")), 4)
        self.check([name for name in names("solids") if "disc_modes" not in name], CLAIMED)

        # Its answer is quasi-static, too. Radiation lowers the first Q by 1.5e-4.
        disc = "solids/disc_modes"
        self.assertLess(self.run_case(CASES / f"{disc}.prm").error(disc), 1e-3)

    def test_critical_angles_leaky_modes_and_lossy_hosts(self):
        self.assertEqual(len(names("reported")), 10)
        self.check(names("reported"), CLAIMED)

    def test_on_two_ranks(self):
        self.check(["cylinder", "two_dopings", "ribbon_array", "traps/hair_slit",
                    "materials/ribbons_on_silica"], CLAIMED, IN_TIME, ranks=2)
        self.check(["two_dopings", "traps/partitioned", "materials/ribbons_on_silica"], CLAIMED,
                   IN_FREQUENCY, ranks=2)

    def test_with_leapfrog(self):
        self.check(["free_space", "cylinder", "flat_sheet", "lossy_fork", "two_dopings",
                    "sheet_on_glass"], ACCURACY, *LUMPED)

    def test_the_kubo_sheet_with_leapfrog(self):
        self.check(["interband"], ACCURACY, *LUMPED, "Discretization/Sheet mesh size=50")

    def test_implicit_spectra_do_not_depend_on_the_step(self):
        short, long = (self.run_case(CASES / "cylinder.prm", *IMPLICIT, UNCHECKED,
                                     f"Time stepping/Step={step} fs") for step in (5, 20))
        self.assertLess(long.distance(short), 1e-4)
