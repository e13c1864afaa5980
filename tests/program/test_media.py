"""Dispersive regions and conductors: identities, stability, and exact answers."""

import numpy as np
from layered import HBAR, RADIANS_PER_EV, drude, fractions, lorentz
from support import (C0, EPSILON0, IMPLICIT, IN_FREQUENCY, IN_TIME, LUMPED, THREE_WAYS, UNCHECKED,
                     ProgramTest, columns, relative, section, sheet, spectrum)

COARSE = (section("Discretization", Degree=3, Mesh_size=1.5, Sheet_mesh_size=1, Tip_mesh_size=0.7,
                  Accuracy=0.5) + section("Output", Snapshots=0)
          + section("Source feed", Positions="-2.3, 1.6; -2, -1", Amplitudes="1, -1",
                    Waveform="sine", Frequency="10 THz")
          + section("Probe a", Position="2.4, 0.7") + section("Probe b", Position="0.2, -0.4")
          + section("Time stepping", End_time="0.1 ps"))
CRYSTAL = section("Region crystal", Shape="circle(0,0, 1.3)", Permittivity="3, 2",
                  Lorentz_terms="0.5, 25 THz, 5 THz", Lorentz_terms_x="1, 12 THz, 2 THz",
                  Lorentz_terms_y="2, 8 THz, 0")
PLASMA = section("Region plasma", Shape="rectangle(-9,-9, 9,-2)", Drude_term="15 THz, 0.1 ps")
OPEN = (section("Domain", Box="-3, -3, 3, 3") + CRYSTAL + PLASMA
        + sheet("stub", "segment(1.3,0, 2.2,-0.5)") + COARSE)
WALLS = ["Domain/Boundary x=periodic", "Domain/Boundary y=pec, pmc"]
HANGING = "Discretization/Refinement region=rectangle(0.3,-2.6, 4.5,0.9)"


class Identities(ProgramTest):
    def test_energy_is_balanced(self):
        for name, way in THREE_WAYS.items():
            for more in ([], [HANGING]):
                with self.subTest(name, more=more):
                    result = self.run_case(OPEN, *WALLS, *way, *more)
                    stored, dissipated, _ = result.energies
                    self.assertGreater(dissipated[-1], 1e-2 * stored.max())
                    self.assertLess(result.imbalance(), 1e-10)

    def test_energy_is_balanced_with_local_steps(self):
        result = self.run_case(OPEN, *WALLS, *LUMPED, "Discretization/Tip mesh size=0.05")
        self.assertGreater(result.summary["fine_cells"], 0)
        self.assertLess(result.imbalance(), 1e-10)

    def test_ranks_and_instruction_set_do_not_matter(self):
        for name, way in THREE_WAYS.items():
            with self.subTest(name):
                settings = (*way, HANGING, "Time stepping/End time=0.04 ps")
                serial = self.run_case(OPEN, *settings)
                parallel = self.run_case(OPEN, *settings, "Time stepping/Instruction set=baseline",
                                         ranks=2)
                self.assertLess(relative(parallel.traces, serial.traces), 1e-9)
                self.assertLess(relative(parallel.energies, serial.energies), 1e-9)

    def test_a_mesh_that_follows_the_waves_carries_the_polarization(self):
        steps = (*WALLS, *IMPLICIT, "Time stepping/Step=1 fs", "Source feed/Amplitudes=1e-9, 1e-9",
                 "Prescribed fields/Initial H=exp(-x^2 - (y+1)^2)", "Discretization/Mesh size=0.8")
        fine = self.run_case(OPEN, *steps, "Discretization/Global refinements=1")
        following = self.run_case(OPEN, *steps, "Adaptivity/Mode=follow waves",
                                  "Adaptivity/Highest level=1", "Adaptivity/Interval=0.02 ps")
        self.assertGreater(following.summary["mesh_changes"], 0)
        self.assertLess(following.imbalance(), 1e-3)
        self.assertLess(relative(following.traces, fine.traces), 2e-2)


class Manufactured(ProgramTest):
    # Below y = 1/2, the polarization is (1 - cos(2 pi t)) times the shape of E.
    AMPERE = "pi * (2.5*cos(2*pi*t) + (1 - sign(y-0.5)) * sin(2*pi*t))"
    SHAPE = "({0}) * cos(pi*x) * sin(pi*y); -({0}) * sin(pi*x) * cos(pi*y)"
    CASE = ("set Length unit = m\n"
            + section("Domain", Box="0, 0, 1, 1", Boundary_x="pec", Boundary_y="pec",
                      Permittivity=1.5)
            + section("Region line", Shape="rectangle(-1,-1, 2,0.5)", Permittivity=1.5,
                      Lorentz_terms=f"1, {C0} Hz, {C0 / 2} Hz")
            + section("Prescribed fields", Initial_E=SHAPE.format(1),
                      Initial_H="cos(pi*x) * cos(pi*y)", Ampere_source=SHAPE.format(AMPERE),
                      Faraday_source="-pi * (2 + 3*sin(2*pi*t)) * cos(pi*x) * cos(pi*y)",
                      Exact_E=SHAPE.format("1 + sin(2*pi*t)/2"),
                      Exact_H="cos(2*pi*t) * cos(pi*x) * cos(pi*y)")
            + section("Time stepping", Step="2e-3 L/c", End_time="0.3 L/c")
            + section("Convergence study", Cycles=2, Step_factor=0.35)
            + section("Output", Snapshots=0))

    def test_order_r_with_a_lorentz_region(self):
        for degree in (1, 2, 3):
            for name, way in THREE_WAYS.items():
                with self.subTest(name, degree=degree):
                    result = self.run_case(self.CASE, *way, f"Discretization/Degree={degree}",
                                           "Discretization/Mesh type=unstructured",
                                           "Discretization/Mesh size=0.25")
                    errors = columns(result.table("convergence"), "error_E", "error_H")
                    self.assertGreater(np.log2(errors[0] / errors[1]).min(), degree - 0.2)


class ThroughTheLayer(ProgramTest):
    def assert_quiet(self, case, way):
        case += (section("Discretization", Degree=2, Accuracy=0.5, Verify="false")
                 + section("Absorbing layer", Cells="6, 6, 3, 3"))
        step = self.run_case(case, *way, "Time stepping/End time=0.1 ps").summary["time_step"]
        result = self.run_case(case, *way, f"Time stepping/Step={step} s",
                               f"Time stepping/End time={200000 * step} s")
        self.assertEqual(result.summary["steps"], 200000)
        quarters = np.array_split(np.abs(columns(result.table("probes"), "Ex", "Ey")), 4)
        self.assertLess(quarters[3].max(), 1e-3 * quarters[0].max())
        self.assertLessEqual(quarters[3].max(), max(quarters[1].max(), 1e-10 * quarters[0].max()))

    def test_a_half_space_of_gold_stays_quiet_for_200000_steps(self):
        self.assert_quiet(section("Domain", Box="-0.5, -0.2, 0.5, 0.5")
                          + section("Region metal", Shape="rectangle(-9,-9, 9,0)", Material="gold")
                          + section("Source feed", Positions="-0.2, 0.2")
                          + section("Probe a", Position="0.3, 0.1")
                          + spectrum("150 THz", "290 THz", 3), LUMPED)

    def test_backward_waves_in_hbn_stay_quiet_for_200000_steps(self):
        for way in (LUMPED, IMPLICIT):
            with self.subTest(way):
                self.assert_quiet(
                    section("Domain", Box="-1, -2, 1, 1.2")
                    + section("Region flake", Shape="rectangle(-9,-1.5, 9,0)", Material="hBN")
                    + section("Source feed", Positions="-0.5, 0.8")
                    + section("Probe a", Position="0.5, 0.7") + spectrum("23.5 THz", "24 THz", 3)
                    + section("Discretization", Mesh_size=1), way)


class Films(ProgramTest):
    """Flat layers under a plane wave, against transfer matrices."""

    SETTINGS = [IN_TIME]

    def check(self, parts, band, layers, *settings, size=1., allowed=1e-3, **exact):
        case = (section("Domain", Box=f"0, {-2 * size}, {size / 2}, {size}", Boundary_x="periodic")
                + parts + section("Source light", Type="plane wave") + spectrum(*band, 15))
        result = self.run_case(case, *settings)
        omega = 2 * np.pi * columns(result.table("power"), "frequency")[:, 0]
        wanted = fractions(omega, [(law(omega), 1e-6 * depth) for law, depth in layers],
                           **{name: law(omega) for name, law in exact.items()})
        self.assertLess(np.abs(result.fractions - wanted).max(), allowed)
        self.assertLess(np.abs(result.fractions.sum(axis=1) - 1).max(), 1e-3)
        return result

    @staticmethod
    def film(name, top, bottom, **material):
        return section(f"Region {name}", Shape=f"rectangle(-1e5,{bottom}, 1e5,{top})", **material)

    @staticmethod
    def gold(omega):
        return 1 + drude(omega, 8.45 * RADIANS_PER_EV, 14e-15)

    @staticmethod
    def carbide(omega):
        per_cm = 200 * np.pi * C0
        return 6.7 + lorentz(omega, 6.7 * (969 ** 2 / 793 ** 2 - 1), 793 * per_cm, 4.76 * per_cm)

    def test_gold_and_a_phonon_line_with_the_loss_by_region(self):
        result = self.check(self.film("crystal", 0, -0.6, Material="SiC")
                            + self.film("metal", -0.6, -0.605, Material="gold"),
                            ("20 THz", "35 THz"), [(self.carbide, 0.6), (self.gold, 0.005)])
        rows = result.table("absorption")
        self.assertEqual([row["sheet"] for row in rows[:2]], ["crystal", "metal"])
        loss = columns(rows, "power").reshape(-1, 2).sum(axis=1) / result.fractions[:, 2]
        np.testing.assert_allclose(loss, 0.25e-6 * EPSILON0 * C0, rtol=1e-6)

    def test_the_skin_of_gold_at_terahertz(self):
        result = self.check(self.film("metal", 0, -150, Material="gold"), ("0.3 THz", "1 THz"),
                            [(self.gold, 5)], size=100, allowed=2e-5)
        self.assertGreater(result.fractions[:, 2].min(), 1e-3)

    def test_a_conducting_wafer_under_a_resistive_sheet(self):
        parts = (self.film("wafer", 0, -80, Permittivity=11.7, Conductivity="1 S/cm")
                 + section("Sheet film", Path="segment(-999,0, 999,0)", Model="given",
                           Conductivity="1 mS", Layers=3))
        for way in (IMPLICIT, LUMPED):
            with self.subTest(way):
                self.check(parts, ("0.3 THz", "1 THz"),
                           [(lambda omega: 11.7 + 100j / (EPSILON0 * omega), 80)], *way, size=100,
                           sheet=lambda omega: 3e-3)

    def test_a_salisbury_screen_on_a_drawn_conductor(self):
        parts = (self.film("spacer", 0, -1, Permittivity=2)
                 + self.film("mirror", -1, -1.5, Material="perfect conductor")
                 + section("Sheet film", Path="segment(-9,0, 9,0)", Model="given",
                           Conductivity="1 /Z0"))
        result = self.check(parts, ("30 THz", "76 THz"),
                            [(lambda omega: 2, 1), (lambda omega: 1e20j, 1e-9)],
                            sheet=lambda omega: EPSILON0 * C0)
        self.assertGreater(result.fractions[:, 2].max(), 0.999)

    def test_tables_for_a_region_and_a_sheet(self):
        def glass(omega):
            return 2.2 + lorentz(omega, 0.7, 2e14, 2e13) + drude(omega, 1e14, 3e-14)

        def coating(omega):
            return 4e-3 / (1 - 2e-14j * omega) + 1e-4

        omega = np.linspace(1e14, 3e14, 801)
        index, sigma = np.sqrt(glass(omega)), 1e3 * coating(omega)
        np.savetxt(self.scratch / "glass.csv", np.c_[2e6 * np.pi * C0 / omega, index.real,
                                                     index.imag],
                   delimiter=",", header="Wavelength (um),n,k", comments="")
        np.savetxt(self.scratch / "coating.txt", np.c_[HBAR * omega, sigma.real, sigma.imag],
                   delimiter="\t", header="Energy (eV)\tRe sigma (mS)\tIm sigma (mS)", comments="")
        self.check(self.film("glass", 0, -1.2, Material_file="glass.csv")
                   + section("Sheet film", Path="segment(-9,0, 9,0)", Model="given",
                             Material_file="coating.txt"),
                   ("20 THz", "45 THz"), [(glass, 1.2)], sheet=coating)


class FilmsInTheFrequencyDomain(Films):
    """A sweep stops at a hundredth of the accuracy, and the skin of gold is held to 2e-5."""

    SETTINGS = [IN_FREQUENCY, "Discretization/Accuracy=1e-3"]


class Conductors(ProgramTest):
    SETTINGS = [IN_TIME]
    BAND = (section("Source feed", Positions="-1, 1") + section("Probe a", Position="1.5, 0.7")
            + spectrum("4 THz", "9 THz", 6))

    def test_a_drawn_contact_is_like_a_wall(self):
        device = sheet("strip", "segment(0,0, 2,0)") + self.BAND
        wall = self.run_case(section("Domain", Box="-3, -3, 2, 3", Boundary_x="pml, pec") + device)
        drawn = self.run_case(section("Domain", Box="-3, -3, 3, 3") + device
                              + section("Region contact", Shape="rectangle(2,-99, 99,99)",
                                        Material="perfect conductor"))
        self.assertLess(drawn.distance(wall), 2e-3)

    def test_a_physical_group_is_like_a_drawing(self):
        (self.scratch / "post.geo").write_text(
            'SetFactory("OpenCASCADE");\nRectangle(1) = {-3, -3, 0, 6, 6};\n'
            "Rectangle(2) = {0, -1, 0, 1, 1};\n"
            "BooleanFragments{Surface{1}; Delete;}{Surface{2}; Delete;}\n"
            'Physical Surface("post") = {2};\nPhysical Surface("air") = {3};\n')
        drawn, read = (
            self.run_case(section("Domain", **domain) + self.BAND
                          + section("Region post", Material="perfect conductor", **place))
            for domain, place in (({"Box": "-3, -3, 3, 3"}, {"Shape": "rectangle(0,-1, 1,0)"}),
                                  ({"Mesh_file": "post.geo"}, {"Physical_group": "post"})))
        self.assertLess(read.distance(drawn), 2e-3)

    def test_a_rod_of_metal_against_its_series(self):
        from scipy.special import h1vp, hankel1, jv, jvp

        def exact(omega, permittivity):
            k, m = omega / C0 * 1e-6, np.arange(-40, 41)
            x, ratio = k * 0.8, 0
            if permittivity:
                index = np.sqrt(permittivity(omega))
                ratio = jvp(m, index * x) / (index * jv(m, index * x))
            weights = (ratio * jv(m, x) - jvp(m, x)) / (h1vp(m, x) - ratio * hankel1(m, x))
            source, probe = -1 + 1j, 1.5 + 0.7j
            scattered = np.sum(weights * hankel1(m, k * abs(source)) * hankel1(m, k * abs(probe))
                               * np.exp(1j * m * np.angle(probe / source)))
            return 1 + scattered / hankel1(0, k * abs(probe - source))

        space = section("Domain", Box="-3, -3, 3, 3") + self.BAND
        free = self.run_case(space, UNCHECKED).spectra["a"]
        # The band holds the surface plasmons of this rod.
        for material, law in (({"Material": "perfect conductor"}, None),
                              ({"Drude_term": "10 THz, 0.3 ps"},
                               lambda omega: 1 + drude(omega, 2e13 * np.pi, 3e-13))):
            with self.subTest(material):
                rod = self.run_case(space + section("Region rod", Shape="circle(0,0, 0.8)",
                                                    **material))
                wanted = [exact(2e12 * np.pi * f, law) for f in range(4, 10)]
                self.assertLess(relative(rod.spectra["a"] / free, np.array(wanted)), 2e-3)


class ConductorsInTheFrequencyDomain(Conductors):
    SETTINGS = [IN_FREQUENCY]
