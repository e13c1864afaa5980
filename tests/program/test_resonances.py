"""Resonances: all of them, and none that is spurious."""

import layered
import numpy as np
from scipy.special import h1vp, hankel1, jv, jvp
from support import (C0, CASES, EPSILON0, UNCHECKED, ProgramTest, read_field_map, section, sheet,
                     spectrum)

ANALYSIS = "set Analysis = resonances\n"
TUBE, ARRAY = CASES / "resonances/tube_modes.prm", CASES / "resonances/array_modes.prm"


def root(function, x):
    """By Newton's method, with short steps."""
    for _ in range(100):
        step = function(x + 0j) * 1e-7 * x / (function(x * (1 + 1e-7 + 0j)) - function(x + 0j))
        x -= step / max(1, 10 * abs(step / x))
    return x


class Resonances(ProgramTest):
    def assert_finds(self, result, omegas, allowed=1e-3):
        exact = np.sort_complex(np.array(omegas, complex)) / (2 * np.pi)
        frequencies, qualities = result.resonances
        np.testing.assert_allclose(frequencies, exact.real, rtol=allowed)
        np.testing.assert_allclose(0.5 / qualities, -exact.imag / exact.real, rtol=10 * allowed)

    def test_a_closed_square_has_exactly_its_modes(self):
        """The frequency of (3, 4) is fourfold, and the mesh has the square's symmetry."""
        result = self.run_case(
            ANALYSIS + section("Domain", Box="0, 0, 10, 10", Boundary_x="pec", Boundary_y="pec",
                               Permittivity=4) + spectrum("1 THz", "39 THz", 2))
        exact = [np.pi * C0 / 20e-6 * np.hypot(m, n) for m in range(6) for n in range(6)
                 if 0 < np.hypot(m, n) < 5.2]
        self.assert_finds(result, exact, 1e-5)

    def test_a_dielectric_rod_from_leaky_modes_to_whispering_ones(self):
        def condition(x, m):
            return jvp(m, 3 * x) * hankel1(m, x) / 3 - jv(m, 3 * x) * h1vp(m, x)

        roots = {(m, np.round(root(lambda x: condition(x, m), start - 0.02j), 7))
                 for m in range(9) for start in np.arange(0.7, 3, 0.1)}
        exact = [x * C0 / 1e-6 for m, x in roots for _ in range(1 + (m > 0))
                 if abs(condition(x, m)) < 1e-4 and 0.7 < x.real < 2.8 and x.real > -4 * x.imag]
        self.assertGreater(len(exact), 12)
        result = self.run_case(
            ANALYSIS + section("Domain", Box="-1.5, -1.5, 1.5, 1.5")
            + section("Region rod", Shape="circle(0, 0, 1)", Permittivity=9)
            + spectrum(f"{0.7 / 2 / np.pi} c/L", f"{2.8 / 2 / np.pi} c/L", 2))
        self.assert_finds(result, exact)

    def test_they_do_not_change_with_the_box_or_the_layer(self):
        for case, settings in (
                (TUBE, ["Domain/Box=-2.6, -9, 14, 3"]),
                (TUBE, ["Absorbing layer/Thickness=2", "Absorbing layer/Reflection=1e-10"]),
                (ARRAY, ["Domain/Box=-0.7, -0.4, 1.3, 7", "Absorbing layer/Cells=14"])):
            with self.subTest(settings):
                result = self.run_case(case, *settings)
                self.assertLess(result.error(f"resonances/{case.stem}"), 1e-3)

    def test_a_band_diagram_across_the_light_line(self):
        """An endless sheet has its folded plasmons, and the PML many modes near grazing light."""
        period, bloch = 3e-6, 0.25e6

        def condition(omega, k):
            return (layered.graphene(omega, 0.6, 1e-12) * np.sqrt(k ** 2 - (omega / C0) ** 2)
                    - 2j * omega * EPSILON0)

        exact = [root(lambda omega: condition(omega, bloch + 2 * np.pi * m / period), 3e13)
                 for m in range(-2, 2)]
        result = self.run_case(
            ANALYSIS + section("Domain", Box="0, -1, 3, 1", Boundary_x="periodic",
                               Bloch_wavenumber="0.25 rad/um")
            + sheet("plane", "segment(-1, 0, 4, 0)", time="1 ps") + spectrum("3 THz", "21 THz", 2),
            UNCHECKED)
        self.assert_finds(result, exact)

    def test_a_bound_mode_without_loss_has_an_infinite_q(self):
        k = 2.5e6

        def condition(x):
            inside, outside = np.sqrt(12 * x * x - 1), np.sqrt(1 - x * x)
            return inside / 12 * np.tan(inside * k * 0.2e-6) - outside

        result = self.run_case(
            ANALYSIS + section("Domain", Box="0, -0.4, 0.5, 0.4", Boundary_x="periodic",
                               Bloch_wavenumber="2.5 rad/um") + spectrum("40 THz", "115 THz", 2)
            + section("Region slab", Shape="rectangle(-1, -0.2, 1, 0.2)", Permittivity=12))
        self.assert_finds(result, [root(condition, 0.75).real * k * C0])

    def test_a_lorentz_medium_splits_them_and_adds_none_of_its_own(self):
        """The band holds the zero of the permittivity."""
        line, width = 2 * np.pi * 10e12, 2 * np.pi * 0.2e12
        roots = [x for m in range(1, 4) for x in np.roots(np.polysub(
            np.polymul([-1, -1j * width / line, 4], [1, 0, 0]),
            (m * np.pi * C0 / 8e-6 / line) ** 2 * np.array([-1, -1j * width / line, 1])))]
        result = self.run_case(
            ANALYSIS + section("Domain", Box="0, 0, 8, 1", Boundary_x="pec", Boundary_y="pec")
            + section("Region all", Shape="rectangle(-1, -1, 9, 2)",
                      Lorentz_terms="3, 10 THz, 0.2 THz") + spectrum("12 THz", "50 THz", 2))
        self.assert_finds(result, [line * x for x in roots if 1.2 < x.real < 5])

    def test_a_band_without_any(self):
        for case, settings in (
                (TUBE, ["Spectrum/Lowest frequency=7 THz", "Spectrum/Highest frequency=8 THz"]),
                (ANALYSIS + section("Domain", Box="0, 0, 30, 20", Boundary_x="periodic")
                 + spectrum("8 THz", "11 THz", 2), [])):
            result = self.run_case(case, *settings)
            self.assertEqual(result.table("resonances"), [])
            self.assertIn("There is no resonance between", result.summary["warnings"][-1])

    def test_the_lowest_q_and_the_fields(self):
        result = self.run_case(ARRAY, "Modes/Lowest Q=50", ranks=2)
        np.testing.assert_allclose(result.resonances[0], [18.930e12, 23.656e12], rtol=1e-4)
        peaks = [field[np.abs(field).argmax()]
                 for field in read_field_map(result.folder / "resonances.pvd")]
        np.testing.assert_allclose(np.abs(peaks), [1, 1], rtol=0.2)

    def test_converging(self):
        result = self.run_case(ARRAY, "Adaptivity/Mode=converge", "Adaptivity/Tolerance=1e-5",
                               "Spectrum/Highest frequency=13 THz")
        (frequency,), (quality,) = result.resonances
        self.assertGreater(len(result.table("convergence")), 1)
        self.assertLess(result.summary["estimated_error"], 1e-5)
        np.testing.assert_allclose([frequency, quality], [11.57447380e12, 12.45657554], rtol=1e-5)

    def test_refusals(self):
        self.assert_refused(["Analysis", "two different"], TUBE, "Spectrum/Lowest frequency=13 THz")
        self.assert_refused(["Boundary x = periodic"], TUBE, "Domain/Bloch wavenumber=1 rad/um")
        self.assert_refused(["has no unit", "rad/um"], ARRAY, "Domain/Bloch wavenumber=1")
