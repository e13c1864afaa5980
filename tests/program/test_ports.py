"""Ports on sheets, and their scattering matrix."""

import dispersion
import layered
import numpy as np
import skrf
from support import (C0, EPSILON0, IN_TIME, UNCHECKED, ProgramTest, columns, section, sheet,
                     spectrum)

BAND = spectrum("30 THz", "36 THz", 3)
BOX = "set Length unit = nm\n" + section("Domain", Box="-300, -300, 300, 300")
STRAIGHT = BOX + sheet("line", "segment(-999, 0, 999, 0)") + BAND


def ports(**positions):
    return "".join(section(f"Port {name}", Position=position)
                   for name, position in positions.items())


def matrices(result, n):
    """By frequency, the port that the wave goes to, and the one that it comes from."""
    values = columns(result.table("ports"), "S_re", "S_im") @ [1, 1j]
    return values.reshape(-1, n, n).swapaxes(1, 2)


def indices(result, port):
    """The index of a port's mode at each frequency."""
    rows = [row for row in result.table("ports") if row["from"] == row["to"] == port]
    return columns(rows, "index_re", "index_im") @ [1, 1j]


class Ports(ProgramTest):
    def test_a_gated_sheet_passes_its_own_plasmon(self):
        result = self.run_case(
            STRAIGHT + ports(a="-100, 0", b="250, 0")
            + section("Region spacer", Shape="rectangle(-999, -10, 999, 0)", Permittivity="4, 3")
            + section("Region gate", Shape="rectangle(-999, -999, 999, -10)",
                      Material="perfect conductor"), ranks=2)

        omega = 2e12 * np.pi * np.array([30, 33, 36])
        sigma, k = layered.graphene(omega, 0.6, 0.2e-12), 1e8 * np.ones(3, complex)
        for _ in range(200):
            above, inside = (np.sqrt(x / y * k ** 2 - x * (omega / C0) ** 2)
                             for x, y in ((1, 1), (4, 3)))
            k *= np.sqrt(1j * omega * EPSILON0 / sigma
                         * (1 / above + 4 / inside / np.tanh(inside * 10e-9)))
        exact = np.exp(350e-9j * k)[:, None, None] * [[0, 1], [1, 0]]
        self.assertLess(np.abs(matrices(result, 2) - exact).max(), 1e-3)
        np.testing.assert_allclose(skrf.Network(str(result.folder / "ports.s2p")).s,
                                   matrices(result, 2).conj())
        np.testing.assert_allclose(indices(result, "b"), k * C0 / omega, 1e-6)

    def test_rf_tools_read_the_group_delay(self):
        result = self.run_case(STRAIGHT + ports(a="-100, 0", b="250, 0"),
                               "Spectrum/Highest frequency=31 THz")
        network = skrf.Network(str(result.folder / "ports.s2p"))
        omega = 2 * np.pi * network.f
        k = omega / C0 * np.sqrt(1 - (2 * EPSILON0 * C0 / layered.graphene(omega, 0.6, 2e-13)) ** 2)
        np.testing.assert_allclose(network.s21.group_delay.real.ravel(),
                                   350e-9 * np.gradient(k.real, omega), 2e-3)

    def test_the_phase_of_reflection_at_an_edge(self):
        result = self.run_case(BOX + sheet("half", "segment(0, 999, 0, 0)", "0.3 eV", "1e3 ps")
                               + ports(a="0, 0") + BAND)
        reflection = matrices(result, 1).ravel()
        np.testing.assert_allclose(np.abs(np.angle(reflection)), 0.75 * np.pi, atol=0.01)
        np.testing.assert_allclose(np.abs(reflection), 1, atol=2e-3)

    def test_the_box_may_cut_off_most_of_the_mode(self):
        step = (BOX + sheet("left", "segment(-999, 0, 0, 0)") + BAND
                + sheet("right", "segment(0, 0, 999, 0)", "0.3 eV") + ports(a="-50, 0", b="50, 0"))
        wide, narrow = (matrices(self.run_case(step, "Discretization/Accuracy=3e-3", *settings), 2)
                        for settings in ([], ["Domain/Box=-80, -10, 70, 25"]))
        self.assertLess(np.abs(narrow - wide).max(), 1e-3)

    def test_a_junction_is_symmetric_and_passive(self):
        result = self.run_case(
            BOX + sheet("bus", "segment(-999, 0, 0, 0)") + BAND
            + sheet("fork", "segment(0, 0, 100, 200); segment(100, 200, 999, 200); "
                    "segment(0, 0, 150, -200); segment(150, -200, 999, -200)", "0.3 eV")
            + sheet("stub", "segment(-100, 0, -100, 999)", "0.4 eV")
            + sheet("drain", "segment(-150, 0, -150, -999)", "0.35 eV")
            + ports(a="-200, 0", b="200, 200", c="300, -200", d="-100, 100", e="-150, -290"),
            "Domain/Box=-400, -400, 300, 400")
        matrix = matrices(result, 5)
        self.assertLess(np.abs(matrix - matrix.swapaxes(1, 2)).max(), 1e-3)
        self.assertLess(np.linalg.svd(matrix)[1].max(), 1)
        self.assertGreater(np.abs(matrix).min(), 1e-3)

        network = skrf.Network(str(result.folder / "ports.s5p"))
        np.testing.assert_allclose(network.s, matrix.conj())
        np.testing.assert_allclose(network.f, [30e12, 33e12, 36e12])

    def test_it_launches_one_watt_in_one_direction(self):
        result = self.run_case(
            STRAIGHT + ports(a="-100, 0") + section("Probe near", Position="-250, 20")
            + section("Probe far", Position="130, 20")
            + section("Flux plane", Path="segment(-100, -600, -100, 600)"),
            "Sheet line/Relaxation time=1e3 ps", "Domain/Box=-300, -600, 300, 600")
        np.testing.assert_allclose(columns(result.table("flux"), "power"), 1, 2e-3)
        np.testing.assert_allclose(*(np.abs(values) for values in result.spectra.values()), 2e-3)

    def test_what_a_dipole_sends_into_the_plasmons(self):
        result = self.run_case(
            STRAIGHT + ports(a="-100, 0", b="100, 0")
            + section("Source spin", Type="dipole", Positions="0, 30", Direction="1, 2"),
            "Sheet line/Relaxation time=1e3 ps")
        self.assertEqual({row["from"] for row in result.table("ports")}, {"spin"})
        power, radiated = columns(result.table("emission"), "power", "radiated").T
        np.testing.assert_allclose(columns(result.table("ports"), "power").reshape(3, 2).sum(1),
                                   power * (1 - radiated), 2e-3)

    def test_a_weakly_bound_plasmon_with_and_without_loss(self):
        case = (section("Domain", Box="-60, -30, 60, 30") + ports(a="-50, 0", b="50, 0")
                + sheet("line", "segment(-999, 0, 999, 0)"))
        for terahertz, time in ((1.2, 2e-13), (0.4, 1e-6)):
            with self.subTest(terahertz):
                result = self.run_case(case + spectrum(*[f"{terahertz} THz"] * 2, 1),
                                       f"Sheet line/Relaxation time={time} s",
                                       "Discretization/Accuracy=1e-3")
                omega = 2e12 * np.pi * terahertz
                index = np.sqrt(1 - (2 * EPSILON0 * C0 / layered.graphene(omega, 0.6, time)) ** 2)
                exact = np.exp(100e-6j * index * omega / C0) * np.array([[0, 1], [1, 0]])
                self.assertLess(np.abs(matrices(result, 2) - exact).max(), 1e-3)

    def test_the_estimate_sees_gain(self):
        """A PML that is far too thin makes a cavity, so that the edge seems to amplify."""
        result = self.run_case(BOX + sheet("half", "segment(-999, 0, 0, 0)", time="1e3 ps")
                               + ports(a="0, 0") + BAND,
                               "Absorbing layer/Cells=1", "Absorbing layer/Reflection=0.5")
        gain = np.abs(matrices(result, 1)).max() - 1
        self.assertGreater(gain, 0.01)
        self.assertGreater(result.summary["estimated_error"], gain - 1e-3)

    def test_a_lossy_mode_may_seem_to_gain(self):
        result = self.run_case(BOX + sheet("half", "segment(-999, 0, 0, 0)", "0.3 eV", "10 fs")
                               + ports(a="0, 0") + BAND, "Domain/Box=-10, -99, 99, 99")
        self.assertLess(result.summary["estimated_error"], 1e-3)

    def test_refusals(self):
        bent = BOX + sheet("line", "segment(-999, 0, 0, 0); segment(0, 0, 100, 100)") + BAND
        resistor = BOX + BAND + section("Sheet line", Path="segment(-999, 0, 999, 0)",
                                        Model="given", Conductivity="1 mS")
        twin = STRAIGHT + sheet("twin", "segment(-999, 40, 0, 40)") + ports(b="-100, 40")
        for words, case, settings in (
                ("on no sheet", STRAIGHT + ports(a="-100, 7"), []),
                ("does not run straight", bent + ports(a="50, 50"), []),
                ("equally far", STRAIGHT + ports(a="0, 0"), []),
                ("guides no plasmon", resistor + ports(a="-100, 0"), []),
                ("weakly bound", STRAIGHT + ports(a="-10, 0"),
                 ["Length unit=um", "Domain/Box=-60, -30, 60, 30",
                  "Spectrum/Lowest frequency=0.2 THz", "Spectrum/Highest frequency=3 THz"]),
                ("cannot be told apart", twin + ports(a="-100, 0"), []),
                ("Draw it beyond", STRAIGHT + ports(a="-100, 0"),
                 ["Sheet line/Path=segment(-300, 0, 0, 0)"]),
                ("frequency domain", STRAIGHT + ports(a="-100, 0"), [IN_TIME])):
            with self.subTest(words):
                result = self.assert_refused(["/Position", words], case, *settings)
                self.assertFalse(result.folder.exists())


class Branches(ProgramTest):
    """In its upper band, from 1360 to 1614 cm^-1, a flake of hBN guides many modes."""

    CASE = ("set Length unit = nm\n" + section("Domain", Box="-40, -50, 40, 20")
            + section("Region flake", Shape="rectangle(-999, -30, 999, 0)",
                      Permittivity="4.9, 2.95", Lorentz_terms_x="2.0012, 1360 cm^-1, 7 cm^-1")
            + section("Region glass", Shape="rectangle(-999, -999, 999, -30)", Permittivity=2.1)
            + sheet("line", "segment(-999, 0, 999, 0)", "0.4 eV", "0.5 ps")
            + ports(a="-30, 0", b="30, 0") + spectrum("1400 cm^-1", "1560 cm^-1", 2))
    # The index does not depend on the mesh.
    COARSE = (UNCHECKED, "Discretization/Degree=2", "Discretization/Design error=0.3",
              "Discretization/Mesh type=cartesian")

    @staticmethod
    def exact(first_index, wavenumbers):
        """The branch that starts near an index at the first of some wavenumbers in 1/cm."""
        per_cm = 200 * np.pi * C0

        def equation(index, omega):
            along = 4.9 + layered.lorentz(omega, 2.0012, 1360 * per_cm, 7 * per_cm)
            return dispersion.on_top(index, omega, layered.graphene(omega, 0.4, 0.5e-12),
                                     [((along, 2.95), 30e-9)], 2.1)

        return dispersion.branch(equation, first_index, per_cm * np.array(wavenumbers))

    def test_a_port_keeps_its_branch_whatever_the_spacing(self):
        """At 1400 cm^-1 the second mode is the strongest on the sheet, and later the first."""
        for n in (2, 5):
            result = self.run_case(self.CASE, *self.COARSE, f"Spectrum/Number of frequencies={n}")
            np.testing.assert_allclose(indices(result, "a"),
                                       self.exact(4, np.linspace(1400, 1560, n)), 1e-6)

    def test_each_port_has_its_own_target(self):
        result = self.run_case(self.CASE, *self.COARSE, "Port a/Target index=40",
                               "Port b/Target index=65")
        for port, first_index in (("a", 37), ("b", 71)):
            np.testing.assert_allclose(indices(result, port),
                                       self.exact(first_index, [1400, 1560]), 1e-6)

    def test_a_higher_mode_passes_with_its_own_phase(self):
        result = self.run_case(self.CASE, "Port a/Target index=70", "Port b/Target index=70",
                               "Spectrum/Lowest frequency=1480 cm^-1",
                               "Spectrum/Highest frequency=1490 cm^-1")
        k = self.exact(70, [1480, 1490]) * 200 * np.pi * np.array([1480, 1490])
        exact = np.exp(60e-9j * k)[:, None, None] * [[0, 1], [1, 0]]
        self.assertLess(np.abs(matrices(result, 2) - exact).max(), 3e-3)

    def test_a_lost_branch_is_refused(self):
        """The higher modes end with the band of the crystal, but the first goes on."""
        beyond = (*self.COARSE, "Spectrum/Highest frequency=1640 cm^-1",
                  "Region flake/Lorentz terms x=2.0012, 1360 cm^-1, 30 cm^-1")
        self.run_case(self.CASE, *beyond, flags=["--check"])
        result = self.assert_refused(["Port a/Target index", "is lost at", "the indices 3.8"],
                                     self.CASE, *beyond, "Port a/Target index=40")
        self.assertFalse(result.folder.exists())
