"""Narrow gaps give the same spectra however the device is put into words."""

import math
import random

import numpy as np

from support import C0, EPSILON0, ProgramTest, section, sheet, spectrum

RIBBONS_AS_A_MESH = """
Mesh.MeshSizeMax = {period} / 3;
a = {period} / 2; b = {width} / 2; h = {period};
Point(1) = {{-a, -h, 0}}; Point(2) = {{a, -h, 0}}; Point(3) = {{a, 0, 0}}; Point(4) = {{a, h, 0}};
Point(5) = {{-a, h, 0}}; Point(6) = {{-a, 0, 0}}; Point(7) = {{-b, 0, 0}}; Point(8) = {{b, 0, 0}};
Line(1) = {{1, 2}}; Line(2) = {{2, 3}}; Line(3) = {{3, 4}}; Line(4) = {{4, 5}};
Line(5) = {{6, 5}}; Line(6) = {{1, 6}}; Line(7) = {{6, 7}}; Line(8) = {{7, 8}}; Line(9) = {{8, 3}};
Curve Loop(1) = {{1, 2, -9, -8, -7, -6}}; Plane Surface(1) = {{1}};
Curve Loop(2) = {{7, 8, 9, 3, 4, -5}}; Plane Surface(2) = {{2}};
Periodic Curve{{2, 3}} = {{6, 5}} Translate{{{period}, 0, 0}};
Physical Surface("substrate") = {{1}}; Physical Surface("air") = {{2}};
Physical Curve("ribbon") = {{8}};
"""


class RibbonArray:
    """Ribbons on a substrate under a plane wave, with a band round their first resonance."""

    def __init__(self, seed, gap_share):
        generator = random.Random(seed)
        self.period = 10 ** generator.uniform(-0.7, 1)
        self.width = self.period * (1 - gap_share)
        self.shift = generator.uniform(0.1, 0.4) * self.width
        self.permittivity = generator.uniform(1.5, 6)
        top = 18 / math.sqrt(self.period * (1 + self.permittivity) / 2)
        self.law = dict(Chemical_potential=f"{generator.uniform(0.3, 0.7)} eV",
                        Relaxation_time=f"{generator.uniform(1, 2) / top} ps")
        self.light = (section("Source light", Type="plane wave")
                      + spectrum(f"{top / 8} THz", f"{top} THz", 15))

    def drawn(self, low, high, sides, *ribbons):
        p = self.period
        return (section("Domain", Box=f"{low}, {-p}, {high}, {p}", Boundary_x=sides)
                + section("Region substrate", Permittivity=self.permittivity,
                          Shape=f"rectangle({-2 * p}, {-2 * p}, {2 * p}, 0)")
                + section("Sheet ribbon", **self.law,
                          Path="; ".join(f"segment({a}, 0, {b}, 0)" for a, b in ribbons))
                + self.light)

    def variants(self, mesh_file):
        a, b, s = self.period / 2, self.width / 2, self.shift
        mesh_file.write_text(RIBBONS_AS_A_MESH.format(period=self.period, width=self.width))
        return {
            "centred": self.drawn(-a, a, "periodic", (-b, b)),
            "across the side": self.drawn(-a, a, "periodic", (s + a - b, 2 * a),
                                          (-2 * a, s - a + b)),
            "halved": self.drawn(0, a, "pec", (0, b)),
            "from a mesh file":
                section("Domain", Mesh_file=mesh_file, Boundary_x="periodic")
                + section("Region substrate", Physical_group="substrate",
                          Permittivity=self.permittivity)
                + section("Sheet ribbon", Physical_group="ribbon", **self.law) + self.light}


class Gaps(ProgramTest):
    def assert_agree(self, one, other):
        self.assertEqual(other.summary["warnings"], [])
        self.assertLess(np.abs(one.fractions - other.fractions).max(),
                        one.summary["estimated_error"] + other.summary["estimated_error"])

    def test_a_ribbon_array_does_not_depend_on_its_description(self):
        for seed, gap_share in enumerate((1e-5, 2.3e-4, 6.1e-3, 0.087, 0.5)):
            variants = RibbonArray(seed, gap_share).variants(self.new_path(".geo"))
            centred = self.run_case(variants.pop("centred"))
            self.assertGreater(centred.fractions[:, 2].max(), 0.05)
            for name, case in variants.items():
                with self.subTest(name, gap_share=gap_share):
                    self.assert_agree(centred, self.run_case(case))

    def test_a_gap_of_a_millionth_is_resolved(self):
        variants = RibbonArray(7, 1.1e-6).variants(self.new_path(".geo"))
        centred = self.run_case(variants["centred"])
        self.assert_agree(centred, self.run_case(variants["halved"]))
        self.assert_agree(centred, self.run_case(variants["across the side"],
                                                 "Discretization/Mesh type=unstructured"))

    def test_a_ring_with_a_hairline_slit_is_reciprocal(self):
        def field(source, probe):
            return self.run_case(
                section("Domain", Box="-4, -4, 4, 4") + spectrum("1 THz", "4 THz", 5)
                + sheet("ring", "arc(1.5,1e-5, -1.5,0, 1.5,-1e-5)")
                + section("Source s", Positions=source) + section("Probe p", Position=probe))

        there, back = field("-2, 1", "2, 0.5"), field("2, 0.5", "-2, 1")
        self.assertLess(there.distance(back),
                        there.summary["estimated_error"] + back.summary["estimated_error"])

    def test_a_thick_slab_between_walls_obeys_airys_formula(self):
        index, thickness = math.sqrt(11.7), 90
        result = self.run_case(
            section("Domain", Box="0, -100, 6, 10", Boundary_x="pec")
            + section("Region slab", Shape=f"rectangle(0, {-thickness}, 6, 0)", Permittivity=11.7)
            + section("Source light", Type="plane wave") + spectrum("6 THz", "12 THz", 31),
            "Discretization/Mesh type=unstructured")
        phase = 2 * np.pi * np.linspace(6e12, 12e12, 31) / C0 * index * thickness * 1e-6
        transmitted = 1 / (1 + ((index - 1 / index) / 2 * np.sin(phase)) ** 2)
        self.assertEqual(result.summary["refinements"], 0)
        self.assertLess(np.abs(result.fractions[:, 1] - transmitted).max(), 1e-3)

    def test_a_ribbon_on_a_close_gate_resonates_with_the_acoustic_plasmon(self):
        # Sheet and gate form a line of speed sqrt(D d / eps0), open at both ends.
        width, spacer, weight = 1e-6, 2e-9, 0.06 / 1e-12
        resonance = math.sqrt(weight * spacer / EPSILON0) / (2 * width)
        result = self.run_case(
            section("Domain", Box="-1, 0, 1, 2", Boundary_x="periodic", Boundary_y="pec, pml")
            + section("Sheet ribbon", Path="segment(-0.5, 2 nm, 0.5, 2 nm)", Model="given drude",
                      Conductivity="60 mS", Relaxation_time="1 ps")
            + section("Source light", Type="plane wave")
            + spectrum(f"{2.8 * resonance} Hz", f"{3.1 * resonance} Hz", 61))
        third = np.linspace(2.8, 3.1, 61)[result.fractions[:, 2].argmax()]
        self.assertEqual(result.summary["refinements"], 0)
        self.assertAlmostEqual(third, 3, delta=0.06)

    def test_what_is_joined_and_what_is_kept_is_said(self):
        def messages(path, *settings):
            return self.run_case(
                section("Domain", Box="-5, -5, 5, 5") + sheet("s", path)
                + section("Source s", Positions="1, 3") + spectrum("2 THz", "3 THz", 2),
                *settings, flags=["--check"]).messages

        rounded = "segment(-2,0, 0.3333,0); segment(0.33334,0, 2,0)"
        self.assertRegex(messages(rounded), r"Joined +moved by 4e-05 um from sheet 's' at \(0.3333")
        slit = "segment(-2,0, -0.0005,0); segment(0.0005,0, 2,0)"
        self.assertRegex(messages(slit), r"Gap +the narrowest that is kept is 0.001 um")
        self.assertIn("moved by 0.001 um", messages(slit, "Domain/Join distance=2 nm"))
