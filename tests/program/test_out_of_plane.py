"""Planar devices with three components: s waves, conical incidence and waveguide modes."""

import layered
import numpy as np
from scipy.optimize import brentq
from scipy.special import h1vp, hankel1, jv, jvp, kv, kvp
from support import (C0, EPSILON0, IN_TIME, UNCHECKED, ProgramTest, columns, relative, section,
                     sheet, spectrum)

BAND = spectrum("6 THz", "14 THz", 5)
CELL = section("Domain", Box="-2, -6, 2, 3", Boundary_x="periodic")
OPEN = section("Domain", Box="-4, -4, 4, 4")
GLASS = section("Region glass", Shape="rectangle(-99, -99, 99, 0)", Permittivity=2.25)
RIBBON = sheet("ribbon", "segment(-1, 0, 1, 0)")
MODES = "set Analysis = waveguide modes\n"


def light(angle, azimuth=0, polarization="s"):
    return section("Source light", Type="plane wave", Angle=f"{angle} deg",
                   Azimuth=f"{azimuth} deg", Polarization=polarization)


def indices(result):
    return columns(result.table("modes"), "index_re", "index_im") @ [1, 1j]


def roots(function, low, high):
    """Where a smooth function changes its sign, from the highest down."""
    x = np.linspace(low, high, 2001)[1:-1]
    signs = np.sign(function(x))
    return [brentq(function, x[i], x[i + 1]) for i in np.flatnonzero(signs[1:] != signs[:-1])][::-1]


class PlaneWaves(ProgramTest):
    def test_layers_obey_fresnels_formulas_at_any_azimuth(self):
        parts = (CELL + GLASS + sheet("plane", "segment(-9, 0, 9, 0)") + BAND
                 + section("Region film", Shape="rectangle(-99, -3, 99, 0)", Permittivity="6+1i"))
        for angle, azimuth, polarization in ((0, 0, "s"), (55, 0, "s"), (40, 70, "s"),
                                             (40, 90, "p"), (0, 30, "p")):
            with self.subTest(angle=angle, azimuth=azimuth):
                result = self.run_case(parts + light(angle, azimuth, polarization))
                omega, sine = result.omegas, np.sin(np.radians(angle))
                sigma = layered.graphene(omega, 0.6, 0.2e-12)
                if polarization == "p":
                    wanted = layered.fractions(omega, [(6 + 1j, 3e-6)], sigma, np.radians(angle),
                                               2.25)[:, :2]
                else:
                    above, film, below = np.sqrt(np.array([1, 6 + 1j, 2.25]) - sine ** 2)
                    phase = film * omega / C0 * 3e-6
                    electric = np.cos(phase) - 1j * below / film * np.sin(phase)
                    magnetic = (below * np.cos(phase) - 1j * film * np.sin(phase)
                                + sigma / (EPSILON0 * C0) * electric) / above
                    wanted = np.abs([(electric - magnetic) / (electric + magnetic),
                                     2 * np.sqrt(below / above) / (electric + magnetic)]).T ** 2
                self.assertLess(np.abs(result.fractions[:, :2] - wanted).max(), 2e-4)
                self.assertLess(np.abs(result.fractions.sum(axis=1) - 1).max(), 2e-4)

    def test_a_grating_keeps_the_power_with_hanging_nodes_at_its_sides(self):
        case = (CELL + GLASS + RIBBON + light(35, 40) + spectrum("20 THz", "60 THz", 3)
                + section("Region bar", Shape="rectangle(0.3, -2, 1.5, -1)", Permittivity=6))
        case = case.replace("0.6 eV", "6 eV")
        plain = self.run_case(case)
        refined = self.run_case(case, "Discretization/Local refinements=1",
                                "Discretization/Refinement region=rectangle(1, -1.5, 2, 1)",
                                ranks=2)
        self.assertLess(np.abs(plain.fractions.sum(axis=1) - 1).max(), 1e-3)
        self.assertLess(np.abs(plain.fractions - refined.fractions).max(), 1e-3)
        orders = columns(plain.table("orders"), "frequency", "power")
        last = orders[orders[:, 0] == orders[-1, 0], 1]
        self.assertGreater(len(last), 2)
        self.assertAlmostEqual(last.sum(), plain.fractions[-1, :2].sum(), delta=1e-3)

    def test_a_rod_in_an_s_wave_obeys_its_series(self):
        result = self.run_case(OPEN + light(25) + BAND + section(
            "Region rod", Shape="circle(0.5, 0, 2)", Permittivity="1, 1, 5+0.5i"),
            "Discretization/Accuracy=2e-3")
        n, index = np.arange(-12, 13)[:, None], np.sqrt(5 + 0.5j)
        x = 2 * np.pi * np.linspace(6e12, 14e12, 5) * 2e-6 / C0
        inner, slope = jv(n, index * x), index * jvp(n, index * x)
        terms = ((inner * jvp(n, x) - slope * jv(n, x))
                 / (inner * h1vp(n, x) - slope * hankel1(n, x)))
        wanted = 8e-6 / x * np.array([(abs(terms) ** 2).sum(0), terms.real.sum(0)])
        np.testing.assert_allclose(result.cross_sections[1:], wanted, rtol=1e-3)

    def test_the_optical_theorem_out_of_the_plane(self):
        for polarization in "ps":
            with self.subTest(polarization):
                case = OPEN + GLASS + RIBBON + light(50, 60, polarization) + BAND
                lossy = self.run_case(case, "Region glass/Permittivity=2.25+1e-9i")
                self.assertLess(relative(lossy.cross_sections,
                                         self.run_case(case).cross_sections), 1e-3)

    def test_refusals(self):
        case = CELL + RIBBON + light(0) + BAND
        self.assert_refused(["Polarization", "time domain"], case, IN_TIME)
        self.assert_refused(["Polarization", "pmc"], case, "Domain/Boundary x=pec")
        self.assert_refused(["Source feed/Type", "Polarization"], case, "Source feed/Positions=0,1")


class Waveguides(ProgramTest):
    def test_a_step_index_fibre_has_its_known_modes_and_no_other(self):
        core, cladding, size = 2.1, 1.45, 2 * np.pi * 0.5 / 1.55

        def determinant(n, m):
            u, w = size * np.sqrt(core ** 2 - n ** 2), size * np.sqrt(n ** 2 - cladding ** 2)
            a, b = jvp(m, u) / u, jv(m, u) * kvp(m, w) / (w * kv(m, w))
            mixing = m * n * jv(m, u) * (u ** -2 + w ** -2)
            return (a + b) * (core ** 2 * a + cladding ** 2 * b) - mixing ** 2

        wanted = sorted((n for m in range(4) for n in roots(lambda n: determinant(n, m), cladding,
                                                            core) * min(m + 1, 2)), reverse=True)
        result = self.run_case(
            MODES + section("Domain", Box="-1.2, -1.2, 1.3, 1.2", Permittivity=cladding ** 2)
            + section("Region core", Shape="circle(0, 0, 0.5)", Permittivity=core ** 2)
            + section("Modes", Number_of_modes=9) + spectrum("1.55 um", "1.55 um", 1))
        self.assertEqual(len(wanted), 6)
        np.testing.assert_allclose(indices(result), wanted, rtol=2e-5)
        self.assertIn("guides only 6 of the 9", result.messages)

    def test_a_metal_pipe_with_a_filling_and_its_loss(self):
        """The last two, TE11 and TM11, have one index."""
        case = (MODES + section("Domain", Box="0, 0, 2, 0.9", Boundary_x="pec", Boundary_y="pec")
                + section("Region filling", Shape="rectangle(-1, -1, 3, 3)", Permittivity="2+0.01i")
                + section("Modes", Number_of_modes=5) + spectrum("1.2 um", "1 um", 2))
        result = self.run_case(case, ranks=2)
        cutoffs = np.hypot(np.array([1, 2, 0, 1, 1]) / 4, np.array([0, 0, 1, 1, 1]) / 1.8)
        wavelengths = np.repeat([1.2, 1], 5)
        wanted = np.sqrt(2 + 0.01j - (wavelengths * np.tile(cutoffs, 2)) ** 2)
        np.testing.assert_allclose(indices(result), wanted, rtol=1e-5)
        np.testing.assert_allclose(columns(result.table("modes"), "loss")[:, 0],
                                   40 * np.pi / np.log(10) * wanted.imag / wavelengths, rtol=1e-4)

    def test_a_mode_is_followed_through_a_crossing(self):
        """In a crystal between walls, E along x has the lower permittivity and cutoff."""
        case = (MODES + section("Domain", Box="0, 0, 0.3, 1", Boundary_x="pec", Boundary_y="pec")
                + section("Region all", Shape="rectangle(-1, -1, 3, 3)", Permittivity="2, 5, 2")
                + section("Modes", Number_of_modes=6) + spectrum("1.2 um", "0.9 um", 4))
        rows = self.run_case(case).table("modes")
        first = columns([row for row in rows if row["branch"] == "1"], "frequency", "index_re",
                        "mode")
        np.testing.assert_allclose(first[:, 1], np.sqrt(2 - (C0 / first[:, 0] / 2e-6) ** 2),
                                   rtol=1e-5)
        self.assertEqual(len(first), 4)
        self.assertGreater(first[-1, 2], first[0, 2])
        self.assertGreater(first[-1, 2], 1)

    def test_the_edge_of_an_endless_sheet_guides_one_mode(self):
        """Its k is 1.217 times the plasmon's, by Volkov and Mikhailov. The sheet's are no modes."""
        result = self.run_case(
            "set Length unit = nm\n" + MODES + section("Domain", Box="-60, -60, 100, 60")
            + sheet("half", "segment(0, 0, 999, 0)", "0.3 eV", "1 ps")
            + section("Modes", Number_of_modes=2) + spectrum("45 THz", "45 THz", 1))
        plasmon = 2j * EPSILON0 * C0 / layered.graphene(2 * np.pi * 45e12, 0.3, 1e-12)
        np.testing.assert_allclose(indices(result), [1.217 * plasmon], rtol=2e-3)

    def test_a_strip_has_both_sums_of_its_edge_modes(self):
        """They lie far below the start of the search, on either side of one edge's mode."""
        result = self.run_case(
            "set Length unit = nm\n" + MODES + section("Domain", Box="-250, -150, 250, 150")
            + sheet("strip", "segment(-150, 0, 150, 0)", "0.4 eV", "0.5 ps")
            + section("Modes", Number_of_modes=2) + spectrum("30 THz", "30 THz", 1), UNCHECKED)
        edge = 1.217 * (2j * EPSILON0 * C0 / layered.graphene(2 * np.pi * 30e12, 0.4, 5e-13)).real
        even, odd = indices(result).real
        self.assertTrue(0.9 * edge < odd < edge < even < 1.1 * edge, (odd, edge, even))

    def test_modes_need_a_band(self):
        self.assert_refused(["Analysis", "Spectrum"], MODES + OPEN + RIBBON)
