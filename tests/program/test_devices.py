"""Power, reciprocity and meshes from files."""

import subprocess

import numpy as np
from support import (C0, CASES, EPSILON0, IMPLICIT, LUMPED, ProgramTest, columns, relative, section,
                     sheet, spectrum)

TUBE = """
SetFactory("OpenCASCADE");
Rectangle(1) = {-6, -6, 0, 12, 12};
Disk(2) = {0, 0, 0, 2};
BooleanFragments{Surface{1, 2}; Delete;}{}
Physical Curve("tube") = Curve In BoundingBox{-3, -3, -1, 3, 3, 1};
Physical Surface("air") = Surface{:};
Mesh.MeshSizeMax = 2;
"""


class Power(ProgramTest):
    def test_power_is_conserved_in_periodic_devices(self):
        for case in ("ribbon_array", "nanoribbons", "interband"):
            with self.subTest(case):
                fractions = self.run_case(CASES / f"{case}.prm").fractions
                self.assertLess(np.abs(fractions.sum(axis=1) - 1).max(), 1e-3)

    def test_power_is_conserved_above_the_first_diffraction_order(self):
        # The first orders set in at 3.7 THz below and at 7.5 THz above.
        case = (section("Domain", Box="-20, -10, 20, 10", Boundary_x="periodic")
                + section("Region glass", Shape="rectangle(-99,-99, 99,0)", Permittivity=4)
                + section("Region ridge", Shape="rectangle(-12,0, 3,5)", Permittivity=6)
                + sheet("ribbon", "segment(6,0, 16,0)", "1 eV", "0.1 ps")
                + section("Source light", Type="plane wave") + spectrum("8.3 THz", "10 THz", 8))
        fractions = self.run_case(case).fractions
        self.assertGreater(fractions[:, 0].min(), 0.02)
        self.assertLess(np.abs(fractions.sum(axis=1) - 1).max(), 1e-3)

    def test_a_ribbon_may_lie_across_the_periodic_side(self):
        result = self.run_case(CASES / "ribbon_array.prm",
                               "Sheet ribbon/Path=segment(-4,0, -2.5,0); segment(1.5,0, 4,0)")
        self.assertLess(result.error("ribbon_array"), 2e-3)

    def test_leapfrog_gives_the_ribbons_too(self):
        result = self.run_case(CASES / "ribbon_array.prm", *LUMPED)
        self.assertLess(result.error("ribbon_array"), 1e-2)

    def test_the_flux_into_a_closed_path_is_the_joule_loss(self):
        result = self.run_case(CASES / "cylinder.prm", "Source feed/Positions=4.5, 0",
                               "Flux round/Path=circle(0,0, 3.3)")
        flux, loss = (columns(result.table(name), "power") for name in ("flux", "absorption"))
        self.assertLess(np.abs(flux / loss + 1).max(), 1e-3)

    def test_a_line_source_radiates_its_known_power(self):
        result = self.run_case(CASES / "free_space.prm",
                               "Flux out/Path=polyline(-3,-3, 4,-3, 0,4.5, -3,-3)")
        frequency, power = columns(result.table("flux"), "frequency", "power").T
        self.assertLess(relative(power, 2 * np.pi * frequency * 8.8541878e-12 / 8), 1e-3)


class Devices(ProgramTest):
    def test_source_and_probe_may_be_swapped(self):
        def run(source, probe):
            return self.run_case(
                section("Domain", Box="-6, -4, 6, 4")
                + section("Region glass", Shape="rectangle(-9,-9, 9,-1)", Permittivity=2.2)
                + section("Region lens", Shape="circle(2,0.5, 1.2)", Permittivity=5)
                + sheet("bow", "arc(-3,-2, -1,1, 2,0.8)") + spectrum("4 THz", "8 THz", 9)
                + section("Source feed", Positions=source) + section("Probe p", Position=probe))
        self.assertLess(run("-4, 1", "3.5, -2").distance(run("3.5, -2", "-4, 1")), 1e-3)

    def test_the_cylinder_on_second_order_triangles_from_gmsh(self):
        (self.scratch / "tube.geo").write_text(TUBE)
        subprocess.run(["gmsh", "-2", "-order", "2", "tube.geo"], cwd=self.scratch, check=True,
                       capture_output=True)
        case = ((CASES / "cylinder.prm").read_text()
                .replace("set Box        = -6, -6, 6, 6", "set Mesh file = tube.msh")
                .replace("set Path               = circle(0, 0, 2)", "set Physical group = tube"))
        self.assertLess(self.run_case(case).error("cylinder"), 1e-2)
        self.assert_refused(["pipe", '"tube"'], case, "Sheet tube/Physical group=pipe")

    def test_a_source_may_lie_on_a_vertex_or_an_edge(self):
        mesh = ["Discretization/Mesh type=cartesian", "Discretization/Mesh size=0.625",
                "Source feed/Positions=0, 0", "Probe p1/Position=3.75, 0",
                "Probe p2/Position=0, -3.75", "Probe p3/Position=-2.25, 3"]
        spectra = self.run_case(CASES / "free_space.prm", *mesh).spectra
        self.assertLess(relative(spectra["p1"], spectra["p2"]), 1e-6)
        self.assertLess(relative(spectra["p1"], spectra["p3"]), 1e-3)

    def test_the_overtones_of_a_sine_leave_the_box(self):
        probes = {"near": (-14, 2), "middle": (-5, 3), "far": (15, -6)}
        result = self.run_case(
            section("Domain", Box="-25, -10, 25, 10")
            + section("Source feed", Positions="-15, 0.5", Waveform="sine", Frequency="10 THz")
            + "".join(section(f"Probe {name}", Position=f"{x}, {y}")
                      for name, (x, y) in probes.items())
            + section("Time stepping", End_time="1.5 ps") + section("Output", Snapshots=0))
        for name, (x, y) in probes.items():
            time, found = columns([row for row in result.table("probes") if row["probe"] == name
                                   and float(row["time"]) > 2e-13], "time", "Hz").T
            # The slope of the sine, convolved with Green's function over delays r cosh(u) / c.
            omega, delay = 2e13 * np.pi, 1e-6 * np.hypot(x + 15, y - 0.5) / C0
            u = np.outer(np.arccosh(time / delay), np.linspace(0, 1, 8000))
            slope = omega * np.cos(omega * (time[:, None] - delay * np.cosh(u)))
            self.assertLess(relative(found, -EPSILON0 / (2 * np.pi) * np.trapz(slope, u)), 1e-2)

    def test_an_early_end_and_a_weak_source_are_reported(self):
        for words, settings in (
                ("rung down", ["Time stepping/End time=1 ps"]),
                ("no power", ["Time stepping/End time=3 ps", "Source feed/Waveform="
                              "exp(-(t/(0.3*ps) - 4)^2) * sin(2*pi*5*THz*t)"])):
            with self.subTest(words):
                result = self.run_case(CASES / "cylinder.prm", *settings)
                self.assertIn(words, result.messages)
                self.assertTrue(any(words in text for text in result.summary["warnings"]))

    def test_traces_from_a_large_step_do_not_pass_for_accurate(self):
        rough = self.run_case(CASES / "free_space.prm")
        self.assertFalse(rough.summary["traces_accurate"])
        self.assertRegex(rough.messages, "Traces +distorted")
        asked = self.run_case(CASES / "free_space.prm", "Output/Snapshots=1", *IMPLICIT,
                              "Time stepping/Step=20 fs").summary
        self.assertIn("distorted", asked["warnings"][0])
        fine = self.run_case(CASES / "free_space.prm", "Output/Snapshots=1").summary
        self.assertTrue(fine["traces_accurate"])
        self.assertEqual(fine["warnings"], [])
