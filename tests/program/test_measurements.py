"""Cross sections, emission and far fields, against identities and exact answers."""

import layered
import numpy as np
from scipy.special import h1vp, jvp
from support import (C0, EPSILON0, IN_FREQUENCY, IN_TIME, ProgramTest, columns, read_field_map,
                     relative, section, sheet, spectrum)

BAND = spectrum("6 THz", "10 THz", 5)
RIBBON = sheet("ribbon", "segment(-1.5, 0, 1.5, 0)")
GLASS = section("Region glass", Shape="rectangle(-99, -99, 99, 0)", Permittivity=2.25)


def box(half=3, **more):
    return section("Domain", Box=f"{-half}, {-half}, {half}, {half}", **more)


def light(angle="0 deg", **more):
    return section("Source light", Type="plane wave", Angle=angle, **more)


def dipole(position, direction, name="emitter", **more):
    return section(f"Source {name}", Type="dipole", Positions=position, Direction=direction, **more)


def emission(result, name):
    return columns(result.table("emission"), name)[:, 0]


def pattern(result):
    """The angles in radians, and the power for each frequency and angle."""
    frequencies, angles, power = columns(result.table("far_field"), "frequency", "angle", "power").T
    n = np.count_nonzero(frequencies == frequencies[0])
    return np.radians(angles[:n]), power.reshape(-1, n)


class CrossSections(ProgramTest):
    def assert_agree(self, first, second, allowed=1e-3):
        for mine, theirs in zip(first.cross_sections, second.cross_sections):
            self.assertLessEqual(np.linalg.norm(mine - theirs), allowed * np.linalg.norm(theirs))

    def test_the_optical_theorem(self):
        """That gives the extinction once the background has the least loss. The slab guides, and
        its waves count as scattered unless they are soon absorbed."""
        case = (box() + RIBBON + light("-35 deg") + BAND
                + section("Region slab", Shape="rectangle(-99, -2.5, 99, 0)", Permittivity=6))
        by_flux = self.run_case(case)
        self.assert_agree(self.run_case(case, "Region slab/Permittivity=6+1e-4i",
                                        "Domain/Box=-8, -3, 6, 3"), by_flux)
        damped = self.run_case(case, "Region slab/Permittivity=6+0.07i", "Far field/Angles=2000")
        self.assertLess(relative(2 * np.pi * pattern(damped)[1].mean(axis=1),
                                 0.5 * EPSILON0 * C0 * damped.cross_sections[1]), 1e-3)
        self.assertLess(damped.cross_sections[1].sum(), 0.99 * by_flux.cross_sections[1].sum())

    def test_the_far_field_integrates_to_the_flux(self):
        result = self.run_case(
            box() + RIBBON + GLASS + light("40 deg", Amplitudes=3) + BAND
            + section("Far field", Angles=2000)
            + section("Region film", Shape="rectangle(-99, -1, 99, 0)", Permittivity=1.5))
        intensity = 0.5 * EPSILON0 * C0 * 3 ** 2
        self.assertLess(relative(2 * np.pi * pattern(result)[1].mean(axis=1),
                                 intensity * result.cross_sections[1]), 1e-3)

    def test_the_box_does_not_count(self):
        slit = sheet("left", "segment(-99, 0, -0.5, 0)") + sheet("right", "segment(0.5, 0, 99, 0)")
        trench = section("Region trench", Shape="polygon(-1,1, -0.3,-1.2, 1,1)", Permittivity=1)
        mirror = section("Region mirror", Shape="rectangle(-99, -99, 99, -2)",
                         Material="perfect conductor")
        for device in (RIBBON + GLASS, GLASS + trench, slit + GLASS + mirror):
            with self.subTest(device):
                self.assert_agree(*(
                    self.run_case(box(half) + device + light("25 deg") + BAND,
                                  "Discretization/Accuracy=3e-3", ranks=ranks)
                    for half, ranks in ((2.5, 1), (5, 2))))

    def test_the_two_domains_agree(self):
        case = (box() + RIBBON + GLASS + light() + BAND + section("Probe p", Position="2.5, -2")
                + section("Monitor map", Frequencies="8 THz", Field="scattered"))
        in_time, harmonic = (self.run_case(case, analysis) for analysis in (IN_TIME, IN_FREQUENCY))
        self.assert_agree(in_time, harmonic)
        self.assertLess(in_time.distance(harmonic), 1e-3)
        self.assertLess(relative(pattern(in_time)[1], pattern(harmonic)[1]), 1e-3)

    def test_a_wire_a_ten_thousandth_of_the_wavelength(self):
        result = self.run_case(
            box() + light("70 deg") + BAND
            + section("Region wire", Shape="circle(0.2, 0, 0.002)", Permittivity="4+0.1i"))
        k, polarizability = np.linspace(6e12, 10e12, 5) * 2 * np.pi / C0, (3 + 0.1j) / (5 + 0.1j)
        area = 2 * np.pi * 2e-9 ** 2
        np.testing.assert_allclose(result.cross_sections[:2], [
            k * area * polarizability.imag, k ** 3 * abs(area * polarizability) ** 2 / 8], 2e-3)

    def test_the_pattern_of_a_rod(self):
        result = self.run_case(
            box() + light("30 deg") + spectrum("40 THz", "40 THz", 1)
            + section("Region rod", Shape="circle(0, 0, 2)", Material="perfect conductor"))
        angles, [power] = pattern(result)
        k, m = 2 * np.pi * 40e12 / C0, np.arange(-15, 16)[:, None]
        series = np.sum(jvp(m, 2e-6 * k) / h1vp(m, 2e-6 * k)
                        * np.cos(m * (angles - np.radians(150))), axis=0)
        self.assertLess(relative(power, EPSILON0 * C0 / (np.pi * k) * abs(series) ** 2), 1e-3)

    def test_pictures_of_the_total_and_the_scattered_field(self):
        result = self.run_case(
            box() + GLASS + light("50 deg") + section("Monitor all", Frequencies="20 THz")
            + section("Monitor rest", Frequencies="20 THz", Field="scattered")
            + section("Region bump", Shape="circle(0, 1, 0.5)", Permittivity=1.0001))
        total, rest = (np.abs(next(read_field_map(result.folder / f"map-{name}.pvd")))
                       for name in ("all", "rest"))
        reflected = abs(layered.scatter(1, np.sin(np.radians(50)), [], below=2.25)[0])
        self.assertAlmostEqual(total.max() / (EPSILON0 * C0), 1 + reflected, 2)
        self.assertLess(rest.max(), 2e-3 * total.max())

    def test_bare_layers_scatter_nothing(self):
        case = box() + GLASS + sheet("plane", "segment(-99, 0, 99, 0)") + light() + BAND
        for analysis in (IN_TIME, IN_FREQUENCY):
            result = self.run_case(case, analysis)
            self.assertFalse(result.cross_sections.any())
            self.assertEqual((result.summary["refinements"], result.summary["warnings"]), (0, []))

    def test_a_slit_in_gold_absorbs_a_small_rest_of_what_it_takes(self):
        case = (box() + light("20 deg") + BAND
                + section("Region screen", Shape="rectangle(-99, -0.3, 99, 0)", Material="gold")
                + section("Region slit", Shape="rectangle(-0.2, -0.5, 0.2, 0.5)", Permittivity=1))
        narrow, wide = self.run_case(case), self.run_case(case, "Domain/Box=-6, -3, 5, 2")
        self.assertEqual(narrow.summary["warnings"], [])
        self.assert_agree(narrow, wide, 1e-2)

    def test_an_object_must_keep_clear_of_the_sides(self):
        case = box() + sheet("half", "segment(-99, 0, 0, 0)") + BAND
        self.assert_refused(["Source light/Angle", "same flat layers"], case + light("10 deg"))
        self.assert_refused(["Far field/Angles", "same flat layers"], case + light(),
                            "Far field/Angles=10")
        self.assert_refused(["Monitor map/Field"], case + light()
                            + section("Monitor map", Frequencies="8 THz", Field="scattered"))
        result = self.run_case(case + light())
        self.assertFalse((result.folder / "cross_sections.csv").exists())
        self.assertIn("For cross sections", result.summary["warnings"][-1])


class Emission(ProgramTest):
    def test_in_a_uniform_medium(self):
        crystal = section("Region all", Shape="rectangle(-99, -99, 99, 99)", Permittivity="2, 5")
        for case, analysis in ((box(Permittivity=3), IN_FREQUENCY), (box(0.003), IN_FREQUENCY),
                               (box(Permittivity=3), IN_TIME), (box() + crystal, IN_FREQUENCY)):
            with self.subTest((case, analysis)):
                result = self.run_case(case + dipole("0.001, 0", "3, -4", Amplitudes="2 A") + BAND,
                                       analysis)
                np.testing.assert_allclose(emission(result, "purcell"), 1, 1e-3)
                if crystal not in case:
                    np.testing.assert_allclose(emission(result, "radiated"), 1, 1e-3)
                    np.testing.assert_allclose(emission(result, "power"), np.linspace(6, 10, 5)
                                               * 2e12 * np.pi / (EPSILON0 * C0 ** 2) / 4, 1e-3)

    def test_a_nanometre_from_a_sheet(self):
        def purcell(omega, is_normal):
            def integrand(sine, cosine):
                echo = layered.scatter(omega, sine, [], layered.graphene(omega, 0.6, 0.2e-12), 2.25)
                return (echo[0] * np.exp(2e-9j * omega / C0 * cosine)
                        * (sine ** 2 if is_normal else -cosine ** 2))
            return 1 + 4 / np.pi * layered.sommerfeld(omega, 2e-9, integrand).real

        for direction in ("0, 1", "1, 0"):
            result = self.run_case(box(1) + GLASS + sheet("plane", "segment(-99, 0, 99, 0)")
                                   + dipole("0, 0.001", direction) + spectrum("1 THz", "21 THz", 3))
            np.testing.assert_allclose(emission(result, "purcell"), [
                purcell(2e12 * np.pi * f, direction == "0, 1") for f in (1, 11, 21)], 2e-3)

    def test_the_two_domains_agree(self):
        case = box() + RIBBON + GLASS + dipole("1, 0.3", "1, 1") + BAND
        in_time, harmonic = (self.run_case(case, analysis, "Discretization/Accuracy=3e-3")
                             for analysis in (IN_TIME, IN_FREQUENCY))
        for name in ("purcell", "radiated"):
            np.testing.assert_allclose(emission(in_time, name), emission(harmonic, name), 1e-3)

    def test_two_dipoles_share_the_work(self):
        case = box() + dipole("-1, 0", "0, 1", "a") + dipole("1, 0", "0, 1", "b") + BAND
        x = 2e-6 * 2 * np.pi * np.repeat(np.linspace(6e12, 10e12, 5), 2) / C0
        for analysis, allowed in ((IN_FREQUENCY, 1e-3), (IN_TIME, 1e-2)):
            result = self.run_case(case, analysis)
            np.testing.assert_allclose(emission(result, "purcell"), 1 + 2 * jvp(1, x), allowed)
            np.testing.assert_allclose(emission(result, "radiated"), 1, allowed)

    def test_a_dipole_on_a_mirror_plane(self):
        result = self.run_case(section("Domain", Box="0, -3, 3, 3", Boundary_x="pmc, pml")
                               + dipole("0, 0.3", "0, 1") + BAND)
        np.testing.assert_allclose(emission(result, "purcell"), 2, atol=2e-3)

    def test_refusals(self):
        self.assert_refused(["Source emitter/Direction"], box() + dipole("0, 1", "0, 0") + BAND)
        self.assert_refused(["Source emitter/Positions", "infinite power"],
                            box() + dipole("0, -1", "0, 1") + BAND + GLASS,
                            "Region glass/Permittivity=2+0.1i")
        self.assert_refused(["Source emitter/Positions", "border of two media"],
                            box() + dipole("0, 0", "0, 1") + BAND + GLASS)
        self.assert_refused(["Adaptivity/Mode", "dipole"], box() + dipole("0, 1", "0, 1") + BAND,
                            "Adaptivity/Mode=converge")
