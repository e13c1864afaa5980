"""Half-spaces with loss, and sources in dispersive hosts, against exact answers and identities."""

import layered
import numpy as np
from scipy.integrate import quad
from support import (C0, EPSILON0, IN_FREQUENCY, IN_TIME, UNCHECKED, ProgramTest, columns,
                     relative, section, spectrum)
from test_measurements import dipole, emission, light, pattern
from test_solids import mie

RED = spectrum("633 nm", "633 nm", 1)
FINER = "Discretization/Accuracy=1e-3"
BELOW = "rectangle(-999, -999, 999, 0)"
ABOVE = "rectangle(-999, 0, 999, 999)"
ALL = "rectangle(-999, -999, 999, 999)"


def domain(depth=0.2, top=0.4, geometry="planar"):
    return section("Domain", Box=f"{-0.3 if geometry == 'planar' else 0}, {-depth}, 0.3, {top}",
                   Geometry=geometry)


def wafer(permittivity):
    return section("Region wafer", Shape=BELOW, Permittivity=str(permittivity).strip("()"))


def host(shape, width="1e-4 THz"):
    """Its index rises from 1.66 at 200 THz to 1.88 at 500 THz."""
    return section("Region host", Shape=shape, Permittivity=2,
                   Lorentz_terms=f"0.7, 675 THz, {width}")


def host_permittivity(frequency):
    return 2 + 0.7 / (1 - (frequency / 675e12) ** 2)


def upright_dipole(omega, height, below, is_point):
    """The Purcell factor of a dipole in vacuum over a half-space, and the powers on that scale
    that go up, and that enter the half-space within its light cone."""
    phase, exponent, factor = (omega / C0 * height, *((3, 0.75) if is_point else (2, 2 / np.pi)))

    def echo(sine):
        return layered.scatter(omega, sine, [], below=below)[0]

    def up(angle):
        return (np.sin(angle) ** exponent
                * abs(1 + echo(np.sin(angle)) * np.exp(2j * phase * np.cos(angle))) ** 2)

    def down(sine):
        cosine = np.sqrt(1 - sine ** 2 + 0j)
        return (sine ** exponent * (np.sqrt(below - sine ** 2) / below).real
                * abs(np.exp(1j * phase * cosine) * (1 + echo(sine)) / cosine) ** 2)

    purcell = 1 + 2 * factor * layered.sommerfeld(omega, 2 * height, lambda sine, cosine: (
        sine ** exponent * echo(sine) * np.exp(2j * phase * cosine))).real
    return (purcell, factor * quad(up, 0, np.pi / 2)[0],
            factor * quad(down, 0, np.sqrt(max(below.real, 0)), points=[1])[0])


class LossySubstrates(ProgramTest):
    SETTINGS = (UNCHECKED,)
    ROD = section("Region rod", Shape="circle(0, 0.08, 0.05)", Permittivity="-4+2i")

    def test_the_radiated_share_obeys_sommerfelds_integral(self):
        """In the deep boxes a grazing wave fades by e^5 and by e^12. The last wafer is opaque."""
        for geometry, depth, below, counts in (
                ("planar", 2, 15 + 0.16j, 1), ("axisymmetric", 3, 4 + 0.36j, 1),
                ("planar", 0.2, 4 + 2j, 0)):
            with self.subTest((geometry, depth, below)):
                result = self.run_case(domain(depth, geometry=geometry) + wafer(below) + RED
                                       + dipole("0, 0.02", "0, 1"))
                purcell, up, down = upright_dipole(2 * np.pi * C0 / 633e-9, 20e-9, below,
                                                   geometry != "planar")
                np.testing.assert_allclose(emission(result, "purcell"), purcell, 1e-3)
                np.testing.assert_allclose(emission(result, "radiated"),
                                           (up + counts * down) / purcell, atol=1e-3)

    def test_nothing_jumps_where_a_substrate_turns_opaque(self):
        """The loss tangent falls from 0.4 to 0.08 over the band."""
        result = self.run_case(
            domain() + dipole("0, 0.1", "0, 1") + spectrum("100 THz", "500 THz", 81)
            + section("Region wafer", Shape=BELOW, Permittivity=4, Conductivity=8900))
        shares = emission(result, "radiated")
        self.assertLess(np.abs(np.diff(shares)).max(), 0.08 * np.ptp(shares))

    def test_cross_sections_have_no_box_and_tend_to_the_lossless_ones(self):
        case = self.ROD + light(Polarization="s") + RED
        shallow, deep, faint, lossless = (
            self.run_case(domain(depth) + wafer(permittivity) + case, FINER)
            for depth, permittivity in ((0.2, 4 + 0.14j), (1.5, 4 + 0.14j), (0.4, 4 + 1e-4j),
                                        (0.2, 4)))
        for first, second in ((shallow, deep), (faint, lossless)):
            np.testing.assert_allclose(first.cross_sections, second.cross_sections, 1e-3,
                                       2e-4 * second.cross_sections[2, 0])
            self.assertLess(relative(pattern(first)[1], pattern(second)[1]), 2e-3)

    def test_an_object_far_above_a_wafer_absorbs_only_its_own_loss(self):
        """No near field reaches the wafer, so the optical theorem must leave just that loss."""
        for geometry, wave in (("planar", light("40 deg", Polarization="s")),
                               ("axisymmetric", light())):
            with self.subTest(geometry):
                result = self.run_case(
                    domain(0.1, geometry=geometry) + wafer(9 + 0.8j) + RED + wave
                    + section("Region ball", Shape="circle(0, 0.25, 0.08)", Permittivity="6+1i"),
                    FINER, "Discretization/Verify=true")
                [loss] = [float(row["power"]) for row in result.table("absorption")
                          if row["sheet"] == "ball"]
                np.testing.assert_allclose(result.cross_sections[0], 2 * loss / (EPSILON0 * C0),
                                           1e-3)

    def test_a_buried_source_is_referred_to_its_own_depth(self):
        case = (wafer(4 + 0.3j) + section("Source line", Positions="0, -0.3") + RED
                + section("Far field", Angles=36))
        shallow, deep = (self.run_case(domain(depth) + case, IN_FREQUENCY) for depth in (0.5, 3))
        self.assertLess(relative(pattern(shallow)[1], pattern(deep)[1]), 2e-3)

    def test_the_time_domain_agrees_in_a_deep_box(self):
        case = (section("Region wafer", Shape=BELOW, Permittivity=4, Conductivity=8000)
                + section("Region rod", Shape="circle(0, 0, 0.1)", Permittivity=6)
                + light() + spectrum("400 THz", "500 THz", 3))
        in_time = self.run_case(domain(1.2) + case, IN_TIME)
        harmonic = self.run_case(domain(0.3) + case, IN_FREQUENCY, FINER)
        self.assertLess(relative(in_time.cross_sections, harmonic.cross_sections), 3e-3)

    def test_a_crystal_tends_to_the_lossless_one(self):
        faint, lossless = (
            self.run_case(domain(depth) + wafer(permittivity) + self.ROD + light("30 deg") + RED)
            for depth, permittivity in ((0.6, "3+1e-4i, 2+1e-4i"), (0.2, "3, 2")))
        self.assertLess(relative(faint.cross_sections, lossless.cross_sections), 2e-3)


class Hosts(ProgramTest):
    SETTINGS = (UNCHECKED,)
    BAND = spectrum("200 THz", "500 THz", 25)
    CELL = section("Domain", Box="0, -0.3, 0.5, 0.2", Boundary_x="periodic")

    def test_a_dispersive_prism_on_a_film(self):
        """In the host's own wavelength, the layers lie below vacuum."""
        film = section("Region film", Shape="rectangle(-9, -0.04, 9, 0)", Permittivity="-9+1i")
        for degrees, azimuth in ((25, 0), (50, 60)):
            with self.subTest((degrees, azimuth)):
                result = self.run_case(self.CELL + host(ABOVE) + film + self.BAND
                                       + light(f"{degrees} deg", Azimuth=f"{azimuth} deg"))
                prism = host_permittivity(result.omegas / (2 * np.pi))
                exact = layered.fractions(result.omegas * np.sqrt(prism),
                                          [((-9 + 1j) / prism, 40e-9)], 0, np.radians(degrees),
                                          1 / prism)
                self.assertLess(np.abs(result.fractions - exact).max(), 1e-3)
                self.assertLess(result.summary["solves"], 25)
                self.assertIn("Region host is taken as negligible", result.messages)

    def test_auto_takes_the_frequency_domain(self):
        case = self.CELL + host(ABOVE, "0") + light() + self.BAND
        result = self.run_case(case)
        index = np.sqrt(host_permittivity(result.omegas / (2 * np.pi)))
        np.testing.assert_allclose(result.fractions[:, 0], ((index - 1) / (index + 1)) ** 2,
                                   atol=1e-4)
        self.assert_refused(["Source light/Type", "dispersive", "Analysis = frequency domain"],
                            case, IN_TIME)

    def at_last_frequency(self, case, name, *names, ranks=1):
        """Some columns of a table in the dispersive host, and in a constant one."""
        swept = self.run_case(case + host(ABOVE) + spectrum("350 THz", "400 THz", 4), ranks=ranks)
        single = self.run_case(
            case + spectrum("400 THz", "400 THz", 1)
            + section("Region host", Shape=ABOVE, Permittivity=host_permittivity(400e12)))
        return [columns([row for row in result.table(name) if float(row["frequency"]) > 399e12],
                        *names) for result in (swept, single)]

    def test_the_orders_of_a_grating(self):
        swept, single = self.at_last_frequency(
            self.CELL + light("30 deg", Azimuth="20 deg", Polarization="s")
            + section("Region bar", Shape="circle(0.25, -0.11, 0.1)", Permittivity="6+0.2i"),
            "orders", "order", "angle", "power", ranks=2)
        self.assertGreater(len(single), 2)
        np.testing.assert_allclose(swept, single, atol=1e-3)

    def test_a_rod_under_a_prism_at_an_azimuth(self):
        swept, single = self.at_last_frequency(
            domain(0.3, 0.2) + light("50 deg", Azimuth="30 deg")
            + section("Region rod", Shape="circle(0, -0.1, 0.08)", Permittivity="6+0.2i"),
            "cross_sections", "absorption", "scattering")
        np.testing.assert_allclose(swept, single, 2e-3)

    def test_a_sphere_in_a_dispersive_host(self):
        result = self.run_case(
            domain(0.15, 0.15, "axisymmetric") + host(ALL) + light()
            + section("Region ball", Shape="circle(0, 0, 0.05)", Permittivity="-8+1i")
            + spectrum("300 THz", "500 THz", 2))
        exact = [mie(2 * np.pi * f * np.sqrt(host_permittivity(f)), 50e-9,
                     (-8 + 1j) / host_permittivity(f)) for f in (300e12, 500e12)]
        np.testing.assert_allclose(result.cross_sections.T, exact, 2e-3)

    def test_a_dipole_is_measured_against_its_own_host(self):
        frequencies = np.array([200e12, 350e12, 500e12])
        result = self.run_case(domain(0.2, 0.2, "axisymmetric") + host(ALL, "0.2 THz")
                               + dipole("0, 0", "1, 1") + spectrum("200 THz", "500 THz", 3))
        np.testing.assert_allclose(emission(result, "purcell"), 1, 2e-3)
        np.testing.assert_allclose(emission(result, "radiated"), 1, 2e-3)
        np.testing.assert_allclose(
            emission(result, "power"), np.sqrt(host_permittivity(frequencies)) * np.pi
            * frequencies ** 2 / (3 * EPSILON0 * C0 ** 3), 2e-3)
        self.assertIn("left out within", result.messages)

    def test_a_dipole_in_water_over_gold(self):
        result = self.run_case(
            domain(0.1) + wafer(-11.7 + 1.27j) + dipole("0, 0.01", "0, 1") + RED
            + section("Region water", Shape=ABOVE, Permittivity="1.774+4e-8i"), ranks=2)
        purcell, up, _ = upright_dipole(2 * np.pi * C0 / 633e-9 * np.sqrt(1.774), 10e-9,
                                        (-11.7 + 1.27j) / 1.774, False)
        np.testing.assert_allclose(emission(result, "purcell"), purcell, 1e-3)
        np.testing.assert_allclose(emission(result, "radiated"), up / purcell, atol=1e-3)

    def test_a_resonance_that_feels_the_pocket_is_warned_of(self):
        """A cavity between mirrors has the Q of its filling, 1 / tan(delta), and a Purcell factor
        of 16 Q / (k^2 area) in its lowest mode. The pocket takes a share of that loss away."""
        result = self.run_case(
            section("Domain", Box="0, 0, 1, 0.8", Boundary_x="pec", Boundary_y="pec")
            + section("Region filling", Shape=ALL, Permittivity="1+1e-6i")
            + dipole("0.5, 0.3", "0, 1") + spectrum("2 um", "2 um", 1),
            "Discretization/Mesh size=0.1")
        error = emission(result, "purcell")[0] / (16e6 / (np.pi ** 2 * 0.8)) - 1
        [warning] = result.summary["warnings"]
        stated = float(warning.split("too high by about ")[1].split()[0]) / 100
        np.testing.assert_allclose(stated, error, 0.3)

    def test_a_host_with_real_loss_is_refused(self):
        prism = self.CELL + section("Region prism", Shape=ABOVE, Permittivity="2+2e-4i") + RED
        self.run_case(prism + light())
        for setting in ("Discretization/Accuracy=1e-3", "Source light/Angle=85 deg"):
            self.assert_refused(["Source light/Type", "Region prism", "loss tangent", "Accuracy"],
                                prism + light(), setting)
        self.assert_refused(["Source light/Type", "Region prism", "clear"], prism + light(),
                            "Region prism/Permittivity=-2")

        emitter = domain() + host(ALL) + dipole("0, 0", "0, 1") + RED
        self.assert_refused(["Source emitter/Positions", "Analysis = frequency domain"], emitter,
                            IN_TIME)
        self.assert_refused(["Source emitter/Positions", "Region host", "loss tangent"], emitter,
                            "Region host/Lorentz terms=0.7, 675 THz, 5 THz")


class Grazing(ProgramTest):
    SETTINGS = (UNCHECKED,)

    def test_a_wave_that_exactly_grazes_gives_numbers(self):
        """The first orders graze in the grating, and the transmitted wave does beside the rod."""
        green = spectrum("0.5 um", "0.5 um", 1)
        bar = section("Region bar", Shape="circle(0.25, 0, 0.1)", Permittivity=2)
        grating = self.run_case(Hosts.CELL + bar + light() + green, IN_FREQUENCY)
        self.assertAlmostEqual(columns(grating.table("orders"), "power").sum(),
                               grating.fractions[0, :2].sum(), 4)

        case = (domain() + section("Region prism", Shape=ABOVE, Permittivity=4) + green
                + section("Region rod", Shape="circle(0, -0.08, 0.05)", Permittivity="4+1i")
                + section("Far field", Angles=2))
        at, before = (self.run_case(case + light(angle)) for angle in ("30 deg", "29.9999999 deg"))
        np.testing.assert_allclose(at.cross_sections, before.cross_sections, 1e-3)
        self.assertTrue(np.isfinite(pattern(at)[1]).all())
