"""Bodies of revolution, against exact answers and identities."""

import layered
import numpy as np
from scipy.special import jn_zeros, jnp_zeros, spherical_jn, spherical_yn
from support import (C0, CASES, EPSILON0, IN_TIME, UNCHECKED, ProgramTest, columns, relative,
                     section, sheet, spectrum)

IMPEDANCE = 1 / (EPSILON0 * C0)
BAND = spectrum("6 THz", "12 THz", 3)
FINER = "Discretization/Accuracy=2e-3"
DISC = sheet("disc", "segment(0, 0, 1, 0)")
GLASS = section("Region glass", Shape="rectangle(-999, -999, 999, 0)", Permittivity=2.25)


def domain(box="0, -3, 3, 3", **more):
    return section("Domain", Box=box, Geometry="axisymmetric", **more)


def light(angle="0 deg", polarization="p"):
    return section("Source light", Type="plane wave", Angle=angle, Polarization=polarization)


def dipole(height, direction):
    return section("Source emitter", Type="dipole", Positions=f"0, {height}", Direction=direction)


def sphere(radius, permittivity):
    return section("Region ball", Shape=f"circle(0, 0, {radius})", Permittivity=permittivity)


def mie(omega, radius, permittivity):
    """The absorption, the scattering and the extinction of a sphere in vacuum."""
    n, index, x = np.arange(1, 25), np.sqrt(permittivity), omega * radius / C0

    def riccati(function, z):
        return z * function(n, z), function(n, z) + z * function(n, z, derivative=True)

    (psi, d_psi), (inner, d_inner) = riccati(spherical_jn, x), riccati(spherical_jn, index * x)
    xi, d_xi = np.array([psi, d_psi]) + 1j * np.array(riccati(spherical_yn, x))
    terms = np.array([(m * inner * d_psi - psi * d_inner) / (m * inner * d_xi - xi * d_inner)
                      for m in (index, 1 / index)])
    weights = 2 * np.pi * (radius / x) ** 2 * (2 * n + 1)
    scattering, extinction = np.sum(weights * abs(terms) ** 2), np.sum(weights * terms.real)
    return extinction - scattering, scattering, extinction


def frequencies_of(result, name):
    return 2 * np.pi * np.unique(columns(result.table(name), "frequency"))


class Resonances(ProgramTest):
    def test_the_orders_converge_at_the_rate_of_the_elements(self):
        """An eigenvalue has twice the order of its field. The lowest mode of each kind counts."""
        for order in (0, 1, 2):
            exact = np.sort([np.hypot(zero, axial * np.pi / 1.3)
                             for zeros, first in ((jn_zeros, 0), (jnp_zeros, 1))
                             for zero in zeros(order, 2) for axial in range(first, 4)]) * C0 / 2e-6
            exact = exact[:4] / np.pi
            case = ("set Analysis = resonances\n"
                    + domain("0, 0, 1, 1.3", Boundary_x="pec", Boundary_y="pec",
                             Azimuthal_order=order)
                    + spectrum(f"{0.3 * exact[0]} Hz", f"{1.02 * exact[-1]} Hz", 2))
            for degree, size in ((1, 0.05), (2, 0.2), (3, 0.3)):
                with self.subTest(order=order, degree=degree):
                    found = [self.run_case(case, UNCHECKED, f"Discretization/Degree={degree}",
                                           f"Discretization/Mesh size={size}",
                                           f"Discretization/Global refinements={n}").resonances[0]
                             for n in (0, 1)]
                    coarse, fine = (np.abs(each[:4] / exact - 1).max() for each in found)
                    self.assertGreater(np.log2(coarse / fine), 2 * degree - 0.3)

    def test_a_sphere_has_each_mode_in_all_orders_up_to_its_degree(self):
        case = ("set Length unit = nm\nset Analysis = resonances\n" + domain("0, -20, 20, 20")
                + sheet("coat", "arc(0, -10, 10, 0, 0, 10)", "0.3 eV", "1 ps")
                + spectrum("30 THz", "145 THz", 2))
        weight = (layered.graphene(0, 0.3, 1e-12) / 1e-12).real
        exact = np.array([np.sqrt(weight * n * (n + 1) / ((2 * n + 1) * EPSILON0 * 10e-9))
                          for n in (1, 2, 3)]) / (2 * np.pi)
        for order, ranks in ((0, 1), (2, 2), (4, 1)):
            with self.subTest(order):
                result = self.run_case(case, f"Domain/Azimuthal order={order}", ranks=ranks)
                np.testing.assert_allclose(result.resonances[0], exact[max(order - 1, 0):],
                                           rtol=3e-4)


class Scattering(ProgramTest):
    def assert_agree(self, found, wanted, allowed=1e-3):
        for mine, theirs in zip(found, wanted):
            self.assertLess(np.linalg.norm(mine - theirs),
                            allowed * max(np.linalg.norm(theirs), 0.01 * np.linalg.norm(wanted[2])))

    def test_a_sphere_has_mies_cross_sections_at_any_angle(self):
        case = domain("0, -9, 9, 9") + sphere(6, "4+0.3i") + BAND
        for angle, polarization, ranks in ((0, "p", 1), (50, "p", 2), (-75, "s", 1)):
            with self.subTest(angle):
                result = self.run_case(case + light(f"{angle} deg", polarization), FINER,
                                       ranks=ranks)
                self.assert_agree(result.cross_sections, np.transpose(
                    [mie(omega, 6e-6, 4 + 0.3j)
                     for omega in frequencies_of(result, "cross_sections")]))

    def test_a_sphere_far_below_the_wavelength(self):
        result = self.run_case("set Length unit = nm\n" + domain("0, -20, 20, 20")
                               + sphere(5, "-3+0.4i") + light("30 deg") + BAND)
        wanted = np.transpose([mie(omega, 5e-9, -3 + 0.4j)
                               for omega in frequencies_of(result, "cross_sections")])
        np.testing.assert_allclose(result.cross_sections, wanted, rtol=3e-3)

    def test_a_small_metal_sphere_has_its_magnetic_dipole_too(self):
        result = self.run_case(
            "set Length unit = nm\n" + domain("0, -20, 20, 20") + light("30 deg")
            + section("Region ball", Shape="circle(0, 0, 5)", Material="perfect conductor")
            + spectrum("30 THz", "30 THz", 1))
        rayleigh = 10 * np.pi / 3 * (2 * np.pi * 30e12 / C0) ** 4 * 5e-9 ** 6
        np.testing.assert_allclose(result.cross_sections[1:], rayleigh, rtol=1e-3)
        self.assertEqual(result.summary["warnings"], [])

    def test_tiny_cells_at_a_corner_change_nothing(self):
        """The incident wave enters through them, and their permeability is raised."""
        case = (domain() + section("Region pin", Shape="rectangle(-1, -1, 0.5, 1)",
                                   Permittivity="9+0.1i") + DISC.replace("0, 0, 1, 0", "1, 2, 2, 2")
                + light("50 deg") + spectrum("3 THz", "3 THz", 1))
        small, tiny = (self.run_case(case, UNCHECKED, f"Discretization/Tip mesh size={size}")
                       for size in (2e-4, 3e-6))
        np.testing.assert_allclose(tiny.cross_sections, small.cross_sections, rtol=2e-4)

    def test_the_optical_theorem_and_a_larger_box_for_a_disc_on_glass(self):
        """The theorem gives the extinction once the background has the least loss."""
        for polarization in "ps":
            with self.subTest(polarization):
                case = domain() + DISC + GLASS + light("40 deg", polarization) + BAND
                lossy = self.run_case(case, "Region glass/Permittivity=2.25+1e-9i",
                                      "Domain/Box=0, -5, 6, 4")
                self.assert_agree(lossy.cross_sections, self.run_case(case).cross_sections, 2e-3)

    def test_the_field_without_an_object_is_the_wave(self):
        """A ball of the least contrast makes the mesh carry it, on the axis and off it."""
        probes = [(0, 0.5), (0.7, -0.2), (2.5, 1)]
        case = (domain() + sphere(1, 1.000001) + spectrum("20 THz", "20 THz", 1) + "".join(
            section(f"Probe p{i}", Position=f"{x}, {y}") for i, (x, y) in enumerate(probes)))
        cosine, sine = np.cos(0.6), np.sin(0.6)
        phases = np.exp(40e6j * np.pi / C0 * (np.array(probes) - [0, 3]) @ [sine, -cosine])
        for polarization, wanted in (("p", [cosine, sine, 1, 0, 0, 0]),
                                     ("s", [0, 0, 0, -cosine, -sine, 1])):
            with self.subTest(polarization):
                result = self.run_case(case + light("0.6 rad", polarization), UNCHECKED,
                                       "Discretization/Degree=6", "Discretization/Mesh size=1.5")
                np.testing.assert_allclose(result.all_components, np.outer(phases, wanted),
                                           atol=1e-3)


class Emitters(ProgramTest):
    def test_in_a_uniform_medium(self):
        result = self.run_case(domain(Permittivity=2) + dipole(0.3, "3, 4") + BAND
                               + section("Flux round", Path="arc(0, -2, 2, 0, 0, 2)"))
        power, purcell, radiated = columns(result.table("emission"), "power", "purcell",
                                           "radiated").T
        larmor = (IMPEDANCE * np.sqrt(2) * (frequencies_of(result, "emission") / C0) ** 2
                  / (12 * np.pi))
        np.testing.assert_allclose([power / larmor, purcell, radiated,
                                    columns(result.table("flux"), "power")[:, 0] / larmor], 1,
                                   atol=1e-3)
        angles, pattern = columns(result.table("far_field"), "angle", "power")[:180].T
        wanted = 3 / (8 * np.pi) * larmor[0] * np.sin(np.radians(angles) - np.arctan2(3, 4)) ** 2
        self.assertLess(relative(pattern, wanted), 1e-3)

    def test_over_a_sheet_on_glass_by_sommerfelds_integral(self):
        for height, direction in ((2, "0, 1"), (20, "1, 0")):
            case = ("set Length unit = nm\n" + domain("0, -60, 90, 70") + GLASS
                    + sheet("plane", "segment(0, 0, 999, 0)", "0.4 eV") + dipole(height, direction)
                    + spectrum("20 THz", "40 THz", 2))

            def purcell(omega):
                def integrand(sine, cosine):
                    sigma = layered.graphene(omega, 0.4, 0.2e-12)
                    p = layered.scatter(omega, sine, [], sigma, 2.25)[0]
                    below = 1j * np.sqrt(sine ** 2 - 2.25) + sigma * IMPEDANCE
                    s = (cosine - below) / (cosine + below)
                    return np.exp(2e-9j * omega / C0 * cosine * height) * sine * (
                        1.5 * p * sine ** 2 if direction == "0, 1"
                        else 0.75 * (s - cosine ** 2 * p))
                return 1 + layered.sommerfeld(omega, 2e-9 * height, integrand).real

            with self.subTest(direction):
                result = self.run_case(case)
                np.testing.assert_allclose(
                    columns(result.table("emission"), "purcell")[:, 0],
                    [purcell(omega) for omega in frequencies_of(result, "emission")], rtol=2e-3)


class Meshes(ProgramTest):
    def test_a_mesh_file_and_adaptivity(self):
        script = self.new_path(".geo")
        script.write_text("""
            Point(1) = {0, -3, 0}; Point(2) = {3, -3, 0}; Point(3) = {3, 3, 0};
            Point(4) = {0, 3, 0}; Point(5) = {0, 0, 0}; Point(6) = {1, 0, 0};
            Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5};
            Line(5) = {5, 1}; Line(6) = {5, 6};
            Curve Loop(1) = {1:5}; Plane Surface(1) = {1}; Curve{6} In Surface{1};
            Physical Surface("air") = {1}; Physical Curve("disc") = {6};
            """)
        rest = light() + BAND
        drawn = self.run_case(domain() + DISC + rest).cross_sections
        meshed = self.run_case(section("Domain", Mesh_file=script, Geometry="axisymmetric") + rest
                               + DISC.replace("Path = segment(0, 0, 1, 0)",
                                              "Physical group = disc"))
        adapted = self.run_case(domain() + DISC + rest, "Adaptivity/Mode=converge",
                                "Adaptivity/Tolerance=3e-3", "Discretization/Degree=3",
                                "Discretization/Tip mesh size=0.3", ranks=2)
        self.assertGreater(len(adapted.table("convergence")), 1)
        for result in (meshed, adapted):
            self.assertLess(relative(result.cross_sections, drawn), 5e-3)

    def test_refusals(self):
        emitter = CASES / "solids/point_emitter.prm"
        for words, setting in (
                (["Domain/Box", "below"], "Domain/Box=-10, -45, 120, 60"),
                (["Source emitter/Positions", "off the axis"], "Source emitter/Positions=5, 15"),
                (["Domain/Geometry", "time domain"], IN_TIME),
                (["Domain/Geometry", "cross-section"], "Analysis=waveguide modes"),
                (["Boundary x", "periodic"], "Domain/Boundary x=periodic"),
                (["Amplitudes", "A m"], "Source emitter/Amplitudes=2 A"),
                (["Sheet graphene", "along the axis"], "Sheet graphene/Path=segment(0,-9, 0,0)"),
                (["Source ring/Type", "line along z"], "Source ring/Positions=20, 20"),
                (["Port a/Position", "planar"], "Port a/Position=50, 0")):
            with self.subTest(setting):
                self.assert_refused(words, emitter, setting)
        self.assert_refused(["Azimuthal order", "axisymmetric"], CASES / "cylinder.prm",
                            "Domain/Azimuthal order=1")
