"""The check by a second discretisation, and the warnings on spectra."""

import signal
import subprocess

import numpy as np

from support import (CASES, IMPLICIT, IN_FREQUENCY, IN_TIME, LUMPED, UNCHECKED, ProgramTest,
                     Result, relative, section, sheet, spectrum)

FREE_SPACE = CASES / "free_space.prm"
RIBBONS = CASES / "ribbon_array.prm"

# Tubes that nearly touch squeeze the plasmon between them, which the sizes do not foresee.
TUBES = (section("Domain", Box="-3, -2, 3, 2")
         + sheet("tubes", "circle(-1.01,0, 1); circle(1.01,0, 1)", time="0.1 ps")
         + section("Source s", Positions="0, 1") + section("Probe p", Position="0, -0.1")
         + spectrum("4 THz", "16 THz", 7))


class SelfCheck(ProgramTest):
    def assert_honest(self, result, case):
        self.assertLess(result.error(case), 3 * result.summary["estimated_error"])

    def test_the_check_is_reported_and_changes_no_result(self):
        checked, unchecked = self.run_case(RIBBONS), self.run_case(RIBBONS, UNCHECKED)
        self.assertIn(f"estimated error {checked.summary['estimated_error']:.2g}", checked.messages)
        self.assertNotIn("estimated_error", unchecked.summary)
        self.assertEqual(checked.table("power"), unchecked.table("power"))
        self.assertEqual(checked.summary["warnings"], [])
        self.assertIn("Traces", checked.messages)

    def test_an_automatic_run_is_refined_until_it_is_accurate(self):
        exact = self.run_case(TUBES, "Discretization/Degree=6",
                              "Discretization/Sheet mesh size=0.1",
                              UNCHECKED)
        for ranks, settings in ((1, []), (2, ["Discretization/Degree=3"])):
            with self.subTest(settings):
                result = self.run_case(TUBES, *settings, ranks=ranks)
                self.assertGreater(result.summary["refinements"], 0)
                self.assertLess(result.distance(exact), 3 * result.summary["estimated_error"])
                self.assertEqual(result.summary["warnings"], [])
                self.assertLess(self.run_case(result.folder / "parameters.prm", UNCHECKED,
                                              ranks=ranks).distance(result), 1e-9)

    def test_a_run_that_is_stopped_while_refining_keeps_honest_results(self):
        for domain, how in ((IN_FREQUENCY, signal.SIGINT), (IN_FREQUENCY, signal.SIGKILL),
                            (IN_TIME, signal.SIGKILL)):
            with self.subTest(domain=domain, how=how):
                folder = self.new_path()
                with subprocess.Popen(self.command(TUBES, [domain], folder), text=True,
                                      stderr=subprocess.PIPE) as process:
                    # The finer run describes its elements once it is ready to start.
                    for word in ("Refining", "Elements"):
                        next(line for line in process.stderr if word in line)
                    process.send_signal(how)
                    messages = process.stderr.read()
                result = Result(subprocess.CompletedProcess([], process.returncode, "", messages),
                                folder)
                self.assertNotEqual(result.status, 0)
                self.assertEqual(len(result.spectra["p"]), 7)
                self.assertGreater(result.summary["estimated_error"], 1e-2)
                self.assertRegex(" ".join(result.summary["warnings"]),
                                 "above the Accuracy.*has not finished")
                if how == signal.SIGINT:
                    self.assertIn("has the results of the last finished run", result.messages)

    def test_a_broken_balance_of_power_shows_in_the_estimate(self):
        """Both runs share what so weak a PML reflects, for the most part."""
        for domain in (IN_TIME, IN_FREQUENCY):
            result = self.run_case(RIBBONS, domain, "Absorbing layer/Reflection=0.5")
            imbalance = np.abs(result.fractions.sum(axis=1) - 1).max()
            self.assertGreater(imbalance, 0.05)
            self.assertGreater(result.summary["estimated_error"], 0.999 * imbalance)

    def test_leapfrog_is_not_repeated_without_need(self):
        for settings in ([], ["Time stepping/End time=3 ps", "Output/Steps per sample=5"]):
            result = self.run_case(FREE_SPACE, *LUMPED, *settings)
            self.assertEqual((result.summary["refinements"], result.summary["warnings"]), (0, []))
            self.assert_honest(result, "free_space")

    def test_fixed_numerics_are_kept_and_warned_of(self):
        for case, settings, cause in (
                ("ribbon_array", ["Discretization/Tip mesh size=5"], "Tip mesh size"),
                ("cylinder", ["Discretization/Sheet mesh size=9", "Discretization/Degree=2",
                              "Discretization/Design error=0.3"],
                 "Sheet mesh size"),
                ("free_space", ["Discretization/Design error=0.3", "Discretization/Degree=1"],
                 "Design error"),
                ("free_space", ["Absorbing layer/Reflection=0.05"], "Reflection"),
                ("cylinder", ["Time stepping/End time=2 ps"], "ends too early")):
            with self.subTest(settings):
                result = self.run_case(CASES / f"{case}.prm", *settings)
                self.assertEqual(result.summary["refinements"], 0)
                self.assertRegex(" ".join(result.summary["warnings"]),
                                 f"above the Accuracy.*{cause}")
                self.assert_honest(result, case)

    def test_a_result_that_cannot_converge_is_warned_of(self):
        result = self.run_case(FREE_SPACE, "Probe p1/Position=0.7, -0.4",
                               "Spectrum/Highest frequency=3 THz")
        self.assertIn("Refining has not lowered it", " ".join(result.summary["warnings"]))

    def test_a_field_map_is_checked_by_itself(self):
        case = (section("Domain", Box="-9, -9, 9, 9") + section("Source s", Positions="1, 2")
                + section("Monitor m", Frequencies="9 THz, 12 THz"))
        fine = self.run_case(case).summary
        coarse = self.run_case(case, "Discretization/Design error=0.4").summary
        self.assertLess(fine["estimated_error"], 1e-2)
        self.assertGreater(coarse["estimated_error"], 1e-2)

    def test_a_mesh_that_follows_waves_is_checked(self):
        result = self.run_case(FREE_SPACE, "Adaptivity/Mode=follow waves", *IMPLICIT,
                               "Adaptivity/Highest level=1", "Adaptivity/Interval=0.3 ps")
        self.assertGreater(result.summary["mesh_changes"], 0)
        self.assert_honest(result, "free_space")


class Warnings(ProgramTest):
    def test_a_wide_band_gets_no_warning(self):
        result = self.run_case(CASES / "traps/bilayer.prm", "Spectrum/Lowest frequency=0.03 THz")
        self.assertEqual(result.summary["warnings"], [])
        self.assertLess(np.abs(result.fractions.sum(axis=1) - 1).max(), 1e-3)

    def test_a_source_without_power_is_warned_of(self):
        result = self.run_case(
            FREE_SPACE, "Source feed/Waveform=sin(2*pi*3*THz*t)*exp(-(t/ps-2)^2/0.2)",
            "Time stepping/End time=4 ps", "Output/Snapshots=0", "Output/Time traces=rough",
            UNCHECKED)
        self.assertIn("almost no power", result.messages)

    def cavity(self, *parts):
        return self.run_case(
            section("Domain", Box="0, 0, 20, 14", Boundary_x="pec", Boundary_y="pec")
            + section("Source s", Positions="3, 4") + section("Probe p", Position="15, 9")
            + spectrum("5 THz", "9 THz", 5) + "".join(parts), UNCHECKED, *IMPLICIT,
            "Discretization/Accuracy=0.1", "Time stepping/Extrapolate=false")

    def test_only_a_mode_without_loss_is_blamed_as_one(self):
        self.assertIn("a mode without loss", self.cavity().messages)

        # A short sheet damps the cavity's mode far more slowly than its own plasmon.
        damped = self.cavity(sheet("s", "segment(7, 6, 9, 9)", "0.2 eV", "0.02 ps"))
        self.assertEqual(damped.summary["warnings"], [])
        stored = damped.energies[0]
        self.assertLess(stored[-1], 1e-2 * stored.max())


class Slips(ProgramTest):
    def test_a_mesh_in_the_wrong_unit_is_refused(self):
        case = CASES / "slips/wrong_unit.prm"
        self.assert_refused(["Mesh file", "500 by 90000 um", "right unit", "Mesh scale"], case)
        self.run_case(case, "Domain/Mesh scale=1e-3", flags=["--check"])

    def test_a_polygon_in_place_of_a_circle_is_warned_of(self):
        result = self.run_case(CASES / "slips/first_order.prm", flags=["--check"])
        self.assertRegex(result.messages, "Warning: .*-order 2")

    def test_the_scheme_is_chosen_by_the_real_mesh(self):
        for settings in ([], ["Discretization/Given mesh=keep"]):
            result = self.run_case(CASES / "slips/fine_corner.prm", *settings, flags=["--check"])
            self.assertRegex(result.messages, "Scheme +implicit")
        result = self.run_case(CASES / "traps/bilayer.prm", "Output/Snapshots=1", flags=["--check"])
        self.assertRegex(result.messages, "Scheme +implicit")

    def test_a_closed_box_at_radio_frequencies_obeys_faradays_law(self):
        result = self.run_case(CASES / "slips/megahertz.prm")
        omega, area = 2 * np.pi * np.array([120e6, 150e6, 180e6]), 1e-10
        faraday = -1j / (omega * 4e-7 * np.pi * area)
        self.assertLess(relative(result.spectra["behind"], faraday), 1e-4)

    def test_a_singular_matrix_is_named_and_no_result_is_lost(self):
        folder = self.run_case(FREE_SPACE).folder
        for ranks in (1, 2):
            result = self.run_case(CASES / "slips/megahertz.prm",
                                   "Spectrum/Lowest frequency=1e5 Hz",
                                   "Spectrum/Highest frequency=2e5 Hz", status=1, folder=folder,
                                   ranks=ranks)
            self.assertIn("singular", result.messages)
        self.assertTrue((folder / "spectra.csv").exists())
