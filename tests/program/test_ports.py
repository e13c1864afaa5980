"""Ports on sheets, and their scattering matrix."""

import layered
import numpy as np
import skrf
from support import C0, EPSILON0, IN_TIME, ProgramTest, columns, section, sheet, spectrum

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
                                   matrices(result, 2))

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
        np.testing.assert_allclose(network.s, matrix)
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
                ("cannot be told apart", twin + ports(a="-100, 0"), []),
                ("Draw it beyond", STRAIGHT + ports(a="-100, 0"),
                 ["Sheet line/Path=segment(-300, 0, 0, 0)"]),
                ("frequency domain", STRAIGHT + ports(a="-100, 0"), [IN_TIME])):
            with self.subTest(words):
                result = self.assert_refused(["/Position", words], case, *settings)
                self.assertFalse(result.folder.exists())
