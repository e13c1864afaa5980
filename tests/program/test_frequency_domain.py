"""The driven frequency domain: exact answers, identities, and the choice of the analysis."""

import layered
import numpy as np
from support import (C0, CASES, IMPLICIT, IN_FREQUENCY, IN_TIME, UNCHECKED, ProgramTest, columns,
                     read_field_map, read_table, relative, section, sheet, spectrum)

GRATING = CASES / "resonances/oblique_grating.prm"
PER_CM = 2 * np.pi * 100 * C0


def light(angle):
    return section("Source light", Type="plane wave", Angle=angle)


def cell(box):
    return section("Domain", Box=box, Boundary_x="periodic")


def hbn(omega):
    def line(permittivity, transverse, longitudinal, width):
        return permittivity + layered.lorentz(
            omega, permittivity * (longitudinal ** 2 / transverse ** 2 - 1), transverse * PER_CM,
            width * PER_CM)
    return line(4.9, 1360, 1614, 7), line(2.95, 760, 825, 2)


class FlatLayers(ProgramTest):
    def test_any_angle_on_a_coated_slab(self):
        for degrees in (-75, 20, 89):
            with self.subTest(degrees):
                result = self.run_case(
                    cell("1, -3, 3, 1") + light(f"{degrees} deg") + spectrum("3 THz", "40 THz", 75)
                    + section("Region slab", Shape="rectangle(0, -2, 4, 0)", Permittivity="6, 3.5")
                    + section("Region glass", Shape="rectangle(0, -9, 4, -2)", Permittivity=2.25)
                    + sheet("top", "segment(0, 0, 4, 0)"))
                omega = result.omegas
                exact = layered.fractions(omega, [((6, 3.5), 2e-6)],
                                          layered.graphene(omega, 0.6, 0.2e-12),
                                          np.radians(degrees), 2.25)
                self.assertLess(np.abs(result.fractions - exact).max(), 1e-3)

    def test_complex_and_negative_constants(self):
        result = self.run_case(
            "set Length unit = nm\n" + cell("0, -100, 50, 100") + light("0.5 rad")
            + spectrum("800 nm", "400 nm", 5)
            + section("Region film", Shape="rectangle(-9, -20, 99, 0)", Permittivity="-9+1.2i")
            + section("Region ideal", Shape="rectangle(-9, -35, 99, -20)", Permittivity="-4")
            + section("Sheet top", Path="segment(-9, 0, 99, 0)", Model="given",
                      Conductivity="0.2-0.5j mS", Layers=2))
        exact = layered.fractions(result.omegas, [(-9 + 1.2j, 20e-9), (-4, 15e-9)],
                                  0.4e-3 - 1e-3j, 0.5)
        self.assertLess(np.abs(result.fractions - exact).max(), 1e-3)

    def test_a_cold_sheet_across_its_interband_edge(self):
        """Below the edge it is clear, and above it it takes pi alpha."""
        case = (cell("0, -0.5, 0.1, 0.5") + light("0 deg") + spectrum("0.5 eV", "1.1 eV", 40)
                + section("Sheet cold", Path="segment(-1, 0, 1, 0)", Model="kubo",
                          Temperature="4 K", Chemical_potential="0.4 eV", Relaxation_time="10 ps"))
        absorbed = self.run_case(case).fractions[:, 2]
        self.assertLess(absorbed[:19].max(), 1e-4)
        np.testing.assert_allclose(absorbed[21:], 0.02293 / (1 + 0.02293 / 2) ** 2, atol=1e-4)
        self.assert_refused(["interband edge", IN_FREQUENCY.replace("=", " = ")], case, IN_TIME)

    def test_a_table_is_taken_without_a_fit(self):
        """No causal medium has these kinks."""
        (self.scratch / "odd.csv").write_text(
            "wavelength (um),n,k\n1,1.5,0\n1.2,3,0.01\n1.4,1.2,0.5\n1.7,2,0\n")
        result = self.run_case(
            cell("0, -0.5, 0.2, 0.3") + light("0 deg") + spectrum("1.7 um", "1 um", 200)
            + section("Region film", Shape="rectangle(-1, -0.3, 1, 0)", Material_file="odd.csv"))
        microns = 2e6 * np.pi * C0 / result.omegas
        index = np.interp(microns, [1, 1.2, 1.4, 1.7], [1.5, 3 + 0.01j, 1.2 + 0.5j, 2])
        exact = layered.fractions(result.omegas, [(index ** 2, 0.3e-6)])
        self.assertLess(np.abs(result.fractions - exact).max(), 1e-3)
        self.assertLess(result.summary["solves"], 30)

    def check_source_above(self, regions, band, stack, *settings):
        probes = {"near": (100, 30), "far": (350, 30)}
        result = self.run_case(
            "set Length unit = nm\n" + section("Domain", Box="-200, -150, 400, 150") + regions
            + section("Source feed", Positions="0, 25; 0, 60", Amplitudes="1, -1")
            + "".join(section(f"Probe {name}", Position=f"{x}, {y}")
                      for name, (x, y) in probes.items()) + spectrum(*band), IN_FREQUENCY,
            *settings)
        for name, probe in probes.items():
            exact = [sum(sign * layered.line_source(omega, (0, y), 1e-9 * np.array(probe),
                                                    **stack(omega))
                         for sign, y in ((1, 25e-9), (-1, 60e-9))) for omega in result.omegas]
            self.assertLess(relative(result.spectra[name], exact), 1e-2)

    def test_backward_waves_in_a_part_of_the_band(self):
        self.check_source_above(
            section("Region flake", Shape="rectangle(-9e3, -40, 9e3, 0)", Material="hBN"),
            ("740 cm^-1", "850 cm^-1", 12), lambda omega: {"layers": [(hbn(omega), 40e-9)]})

    def test_backward_waves_in_a_thin_polar_film(self):
        def carbide(omega):
            return 6.7 + layered.lorentz(omega, 6.7 * (969 ** 2 / 793 ** 2 - 1), 793 * PER_CM,
                                         4.76 * PER_CM)
        self.check_source_above(
            section("Region film", Shape="rectangle(-9e3, -50, 9e3, 0)", Material="SiC"),
            ("930 cm^-1", "965 cm^-1", 8), lambda omega: {"layers": [(carbide(omega), 50e-9)]})

    def test_a_hyperbolic_half_space(self):
        """Its waves are backward in depth in the upper band, and sideways in the lower."""
        crystal = section("Region crystal", Shape="rectangle(-9e3, -9e3, 9e3, 0)", Material="hBN")
        self.check_source_above(crystal, ("1500 cm^-1", "1500 cm^-1", 1),
                                lambda omega: {"layers": [], "below": hbn(omega)},
                                "Discretization/Mesh size=18", UNCHECKED)
        lower = self.run_case(section("Domain", Box="-1, -1, 1, 1") + crystal
                              + section("Source feed", Positions="0, 0.1")
                              + spectrum("780 cm^-1", "800 cm^-1", 3), IN_FREQUENCY,
                              flags=["--check"])
        self.assertIn("Warning: A hyperbolic half-space", lower.messages)

    def test_a_device_a_millionth_of_the_wavelength(self):
        result = self.run_case(
            "set Length unit = nm\n" + cell("-50, -100, 50, 100") + light("30 deg")
            + sheet("whole", "segment(-99, 0, 99, 0)") + sheet("strip", "segment(-20, 9, 20, 9)")
            + spectrum("1 GHz", "3 GHz", 3))
        exact = layered.fractions(result.omegas, [], layered.graphene(result.omegas, 0.6, 0.2e-12),
                                  np.radians(30))
        self.assertLess(np.abs(result.fractions - exact).max(), 1e-3)


class Gratings(ProgramTest):
    def test_power_and_orders_on_both_sides_of_a_rayleigh_anomaly(self):
        sine = np.sin(np.radians(35))
        anomaly = C0 / 20e-6 / (1.5 + sine)
        for detuning in (1e-2, 1e-5):
            result = self.run_case(GRATING, "Spectrum/Number of frequencies=3",
                                   f"Spectrum/Lowest frequency={anomaly * (1 - detuning)} Hz",
                                   f"Spectrum/Highest frequency={anomaly * (1 + detuning)} Hz")
            self.assertLess(np.abs(result.fractions.sum(axis=1) - 1).max(), 1e-3)

            orders = result.table("orders")
            names = [[row["side"] + row["order"] for row in orders
                      if float(row["frequency"]) == frequency]
                     for frequency in columns(result.table("power"), "frequency")[:, 0]]
            self.assertEqual((names[0], names[2]), (["R0", "T0"], ["R0", "T-1", "T0"]))
            (_, reflected), (angle, first), (_, zeroth) = columns(orders[-3:], "angle", "power")
            np.testing.assert_allclose([reflected, first + zeroth], result.fractions[2, :2],
                                       atol=1e-4)
            self.assertAlmostEqual(1.5 * np.sin(np.radians(angle)),
                                   sine - (1.5 + sine) / (1 + detuning), 9)

    def test_reflection_is_reciprocal(self):
        """The order zero is the same from the left and the right, even without symmetry."""
        case = (cell("0, -4, 10, 6") + spectrum("15 THz", "35 THz", 6)
                + section("Region tooth", Shape="polygon(1,0, 8,0, 8,3)", Permittivity="4+0.5i")
                + section("Region mirror", Shape="rectangle(-1, -9, 11, 0)",
                          Material="perfect conductor") + sheet("flap", "segment(2,2, 5,4)"))
        runs = [self.run_case(case + light(angle), ranks=ranks)
                for angle, ranks in (("25 deg", 1), ("-25 deg", 2))]
        left, right = (columns([row for row in run.table("orders") if row["order"] == "0"],
                               "power") for run in runs)
        self.assertLess(np.abs(left - right).max(), 1e-3)
        self.assertGreater(np.abs(runs[0].fractions - runs[1].fractions).max(), 0.02)

    def test_converging_with_a_bloch_phase(self):
        result = self.run_case(GRATING, "Adaptivity/Mode=converge", "Adaptivity/Tolerance=3e-4",
                               "Spectrum/Number of frequencies=8", ranks=2)
        exact = columns(read_table(GRATING.with_suffix(".csv")), "R", "T", "A")[::7]
        self.assertGreater(len(result.table("convergence")), 1)
        self.assertLess(result.summary["estimated_error"], 3e-4)
        self.assertLess(np.abs(result.fractions - exact).max(), 3e-4)


class TwoDomains(ProgramTest):
    DEVICE = (section("Domain", Box="-2, -1.5, 2, 1.5", Boundary_y="pec, pml")
              + section("Region oxide", Shape="rectangle(-9, -9, 9, -0.5)", Material="silica")
              + sheet("ribbon", "segment(-1, -0.5, 0.4, -0.5)")
              + sheet("tube", "circle(1, 0.3, 0.4)")
              + section("Source feed", Positions="-1, 0.3") + section("Probe p", Position="0, 0.6")
              + section("Flux up", Path="segment(1.8, 1, -1.8, 1)")
              + section("Monitor map", Frequencies="10.5 THz") + spectrum("8 THz", "12 THz", 21))

    def test_they_agree_on_one_mesh(self):
        mesh = [UNCHECKED, "Discretization/Accuracy=1e-3", "Discretization/Design error=1e-4"]
        in_time = self.run_case(self.DEVICE, *mesh, *IMPLICIT)
        harmonic = self.run_case(self.DEVICE, *mesh, IN_FREQUENCY)
        self.assertEqual(in_time.summary["analysis"], "time domain")
        self.assertLess(harmonic.distance(in_time), 1e-4)
        for name in ("flux", "absorption"):
            self.assertLess(relative(*(columns(run.table(name), "power")
                                       for run in (harmonic, in_time))), 1e-4)
        maps = (next(read_field_map(run.folder / "map-map.pvd")) for run in (harmonic, in_time))
        self.assertLess(relative(*maps), 1e-4)
        for name in ("probes.csv", "energy.csv"):
            self.assertFalse((harmonic.folder / name).exists())

    def test_the_resolved_parameters_repeat_the_run(self):
        first = self.run_case(self.DEVICE, IN_FREQUENCY)
        self.assertLess(self.run_case(first.folder / "parameters.prm").distance(first), 1e-9)

    def test_a_sweep_agrees_with_single_solves(self):
        case, mesh = CASES / "demanding/clean_tube.prm", ["Discretization/Degree=3", UNCHECKED]
        few, many = (self.run_case(case, IN_FREQUENCY, *mesh, f"Spectrum/Number of frequencies={n}")
                     for n in (6, 2001))
        self.assertEqual(few.summary["solves"], 6)
        self.assertLess(many.summary["solves"], 15)
        for probe, values in few.spectra.items():
            self.assertLess(relative(many.spectra[probe][::400], values), 1e-4)

    def test_the_automatic_choice(self):
        def choice(case, *settings):
            return self.run_case(case, *settings, flags=["--check"]).messages

        hint, chosen = "Hint        Analysis = frequency domain", "Analysis    frequency domain"
        flake = CASES / "materials/endless_flake.prm"
        self.assertIn(chosen, choice(flake))
        self.assertIn(hint, choice(flake, IN_TIME))
        for settings in (["Output/Snapshots=2"], IMPLICIT):
            self.assertNotIn(chosen, choice(flake, *settings))
        for words in (hint, chosen):
            self.assertNotIn(words, choice(CASES / "cylinder.prm"))
        self.assertIn("Ignored     Time stepping/Scheme", choice(flake, IN_FREQUENCY, *IMPLICIT))


class Refusals(ProgramTest):
    def test_angles(self):
        for angle in ("90 deg", "-2 rad"):
            self.assert_refused(["Source light/Angle", "does not come down"], GRATING,
                                f"Source light/Angle={angle}")
        self.assert_refused(["has no unit", "deg or rad"], GRATING, "Source light/Angle=35")
        for walls in ("pec", "pmc"):
            self.assert_refused([":24: Source light/Angle", "mirror image"], GRATING,
                                f"Domain/Boundary x={walls}")
        self.assert_refused(["Angle", "Set Analysis = frequency domain"], GRATING, IN_TIME)
        self.assert_refused(["Source feed/Type", "same Angle"],
                            GRATING.read_text() + section("Source feed", Positions="0, 5"))
        self.assert_refused(["Bloch wavenumber", "remove"], GRATING,
                            "Domain/Bloch wavenumber=1 rad/um")

    def test_constants(self):
        case = CASES / "sheet_on_glass.prm"
        name = next(line.split()[2] for line in case.read_text().splitlines() if "Region" in line)
        for value, words in (("2+0.1i", "no causal medium"), ("-2", "ill-posed")):
            self.assert_refused([f"Region {name}/Permittivity", words, "frequency domain"], case,
                                IN_TIME, f"Region {name}/Permittivity={value}")
        self.assert_refused(["gain"], case, f"Region {name}/Permittivity=2-0.1i")

    def test_what_needs_time(self):
        case = CASES / "cylinder.prm"
        self.assert_refused(["follow waves"], case, IN_FREQUENCY, "Adaptivity/Mode=follow waves")
        self.assert_refused(["Prescribed"], case, IN_FREQUENCY, "Prescribed fields/Initial H=x")
        self.assert_refused(["checkpoints"], case, IN_FREQUENCY, flags=["--resume"])

    def test_memory(self):
        result = self.assert_refused(["of memory", "Analysis = time domain"], GRATING,
                                     "Discretization/Global refinements=7")
        self.assertFalse(result.folder.exists())
