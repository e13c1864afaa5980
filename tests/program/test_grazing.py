"""Waves that graze a half-space or meet a cutoff, and waves that a PML could amplify."""

import layered
import numpy as np
from support import (C0, EPSILON0, IN_FREQUENCY, IN_TIME, LUMPED, ProgramTest, relative, section,
                     sheet, spectrum)


def cell(box):
    return section("Domain", Box=box, Boundary_x="periodic")


def half_space(name, low, high, permittivity):
    return section(f"Region {name}", Shape=f"rectangle(-9e3, {low}, 9e3, {high})",
                   Permittivity=permittivity)


def light(degrees=0, polarization="p", azimuth=0):
    return section("Source light", Type="plane wave", Angle=f"{degrees:.12f} deg",
                   Polarization=polarization, Azimuth=f"{azimuth} deg")


class GrazingTest(ProgramTest):
    def assert_within_estimate(self, result, exact):
        estimate = result.summary["estimated_error"]
        self.assertLess(np.abs(result.fractions - exact).max(), max(estimate, 1e-3))
        self.assertLess(estimate, 1e-2)
        self.assertEqual([text for text in result.summary["warnings"]
                          if "interband term" not in text], [])


class CriticalAngle(GrazingTest):
    def check_border(self, above, below, degrees, polarization, azimuth=0):
        with self.subTest(above=above, below=below, degrees=degrees, polarization=polarization):
            result = self.run_case(
                cell("0, -0.3, 0.2, 0.3") + half_space("prism", 0, 9e3, above)
                + half_space("sample", -9e3, 0, below) + light(degrees, polarization, azimuth)
                + spectrum("633 nm", "633 nm", 1))
            self.assert_within_estimate(
                result, layered.fresnel(above, below, np.radians(degrees), polarization))

    def test_a_scan_in_hundredths_of_a_degree(self):
        """The critical angle of glass over air is 41.8103 degrees."""
        for polarization in "ps":
            for degrees in 41.81 + 0.01 * np.arange(-3, 4):
                self.check_border(2.25, 1, degrees, polarization)

    def test_the_critical_angle_itself_at_high_and_low_contrast(self):
        for above, below, polarization, azimuth in ((16, 1, "p", 0), (2.13, 2.1, "s", 0),
                                                    (2.25, 1.77, "p", 60)):
            self.check_border(above, below, np.degrees(np.arcsin(np.sqrt(below / above))),
                              polarization, azimuth)

    def test_a_permittivity_near_zero(self):
        for below, degrees in ((1e-3, 1.8), (-1e-3, 0.5)):
            self.check_border(1, below, degrees, "p")


class RayleighAnomalies(GrazingTest):
    """The first orders graze the glass at 10 THz, and the air at 15 THz."""

    PERIOD = C0 / 15e12
    GRATING = (cell(f"0, -4, {1e6 * PERIOD}, 4") + half_space("glass", -9e3, 0, 2.25)
               + sheet("ribbon", "segment(6, 0, 12, 0)", "1.2 eV", "0.1 ps")
               + spectrum("9 THz", "16 THz", 15))

    def exact(self, omegas, degrees=0):
        return [layered.ribbon_grating(omega, self.PERIOD, 6e-6,
                                       layered.graphene(omega, 1.2, 0.1e-12), 2.25,
                                       np.radians(degrees)) for omega in omegas]

    def test_in_both_domains(self):
        results = [self.run_case(self.GRATING + light(), *settings)
                   for settings in ([IN_FREQUENCY], [IN_TIME], LUMPED)]
        exact = self.exact(results[0].omegas)
        for result in results:
            self.assert_within_estimate(result, exact)

        again = self.run_case(results[1].folder / "parameters.prm")
        self.assertLess(np.abs(again.fractions - results[1].fractions).max(), 1e-9)

    def test_at_an_angle(self):
        """The order -1 grazes the glass at 7.5 THz, and the air at 10 THz."""
        result = self.run_case(self.GRATING + light(30), "Spectrum/Lowest frequency=7 THz",
                               "Spectrum/Highest frequency=10.5 THz",
                               "Spectrum/Number of frequencies=8")
        self.assert_within_estimate(result, self.exact(result.omegas, 30))


class Cutoffs(GrazingTest):
    def test_a_line_source_between_plates(self):
        """The first higher mode has its cutoff at 14.99 THz."""
        gap, source, probe = 10e-6, 2e-6, (6e-6, 9e-6)
        case = (section("Domain", Box="-4, 0, 8, 10", Boundary_y="pec")
                + section("Source s", Positions="0, 2") + section("Probe p", Position="6, 9")
                + spectrum("14.55 THz", "15.45 THz", 10))
        for domain in (IN_FREQUENCY, IN_TIME):
            result = self.run_case(case, domain)
            across = np.pi / gap * np.arange(40)[:, None]
            along = np.sqrt((result.omegas / C0) ** 2 - across ** 2 + 0j)
            exact = -result.omegas * EPSILON0 / gap * np.sum(
                np.where(across > 0, 1, 0.5) * np.cos(across * source) * np.cos(across * probe[1])
                * np.exp(1j * along * probe[0]) / along, axis=0)
            self.assertLess(relative(result.spectra["p"], exact),
                            max(result.summary["estimated_error"], 1e-3))
            self.assertEqual(result.summary["warnings"], [])

    def test_a_half_space_at_its_plasma_edge(self):
        """Its permittivity passes through zero at 30 THz."""
        case = (cell("0, -1, 0.5, 1") + light() + spectrum("24.5 THz", "33.5 THz", 10)
                + section("Region plasma", Shape="rectangle(-9e3, -9e3, 9e3, 0)", Permittivity=4,
                          Drude_term="60 THz, 2 ps"))
        for domain in (IN_FREQUENCY, IN_TIME):
            result = self.run_case(case, domain)
            below = 4 + layered.drude(result.omegas, 2 * np.pi * 60e12, 2e-12)
            reflected = layered.fractions(result.omegas, [], below=below)[:, 0]
            self.assertLess(np.abs(result.fractions[:, 0] - reflected).max(), 1e-3)
            self.assertEqual(result.summary["warnings"], [])


class FilmsInTheLayer(GrazingTest):
    def test_a_permittivity_between_minus_one_and_zero(self):
        for permittivity, thickness in ((-0.7 + 0.01j, 30), (-0.1 + 0.002j, 60),
                                        (-0.5 + 0.01j, 15)):
            with self.subTest(permittivity):
                result = self.run_case(
                    "set Length unit = nm\n" + section("Domain", Box="-150, -120, 250, 80")
                    + half_space("film", -thickness, 0,
                                 f"{permittivity.real}+{permittivity.imag}i")
                    + section("Source s", Positions="0, 20")
                    + section("Probe p", Position="160, 30") + spectrum("300 nm", "300 nm", 1))
                exact = layered.line_source(result.omegas[0], (0, 20e-9), (160e-9, 30e-9),
                                            [(permittivity, 1e-9 * thickness)])
                self.assertLess(relative(result.spectra["p"], exact),
                                max(3 * result.summary["estimated_error"], 1e-3))
                self.assertEqual(result.summary["warnings"], [])
