"""Waveguide modes that leak or are near their cutoff, against exact dispersion relations."""

import layered
import numpy as np
from guided import rod_index, slab_index
from support import C0, EPSILON0, ProgramTest, columns, section, sheet, spectrum

MODES = "set Analysis = waveguide modes\n"

# The claddings and layers of a slab whose second TE mode is cut off below 1.3019 um.
GLASS = 2.1025
CORE = (GLASS, [(2.25, 1.305)], GLASS)
# The same glass behind two barriers, which guides nothing.
BARRIERS = (GLASS, [(1.9321, 1.57), (GLASS, 0.78), (1.9321, 1.57)], GLASS)


def slab(wavelength, polarization, above, layers, below, margin=0.3):
    """Flat layers between walls that allow one polarization. The box ends a margin beyond them."""
    regions, top = "", 0
    for number, (permittivity, thickness) in enumerate([*layers, (below, 999)]):
        regions += section(f"Region layer{number}",
                           Shape=f"rectangle(-99, {top - thickness}, 99, {top})",
                           Permittivity=f"{permittivity.real}+{permittivity.imag}i")
        top -= thickness
    return (MODES + regions + spectrum(f"{wavelength} um", f"{wavelength} um", 1)
            + section("Domain", Box=f"0, {top + 999 - margin}, {wavelength / 8}, {margin}",
                      Boundary_x="pmc" if polarization == "TM" else "pec", Permittivity=above))


def quarter_rod(wavelength, radius, core, cladding, half_width, walls):
    """A quarter of a round core. The walls at x = 0 and y = 0 choose among its modes."""
    return (MODES + section("Region core", Shape=f"circle(0, 0, {radius})", Permittivity=core)
            + section("Domain", Box=f"0, 0, {half_width}, {half_width}", Permittivity=cladding,
                      Boundary_x=f"{walls[0]}, pml", Boundary_y=f"{walls[1]}, pml")
            + spectrum(f"{wavelength} um", f"{wavelength} um", 1))


class ModeTest(ProgramTest):
    def assert_modes(self, result, wanted, light_line):
        """No warning comes, the distance from the light line is right to 1e-3 and the loss to
        3e-3, and the estimated error covers that of the index."""
        rows = result.table("modes")
        found, wanted = columns(rows, "index_re", "index_im") @ [1, 1j], np.array(wanted)
        self.assertEqual(result.summary["warnings"], [])
        np.testing.assert_allclose(found - light_line, wanted - light_line, rtol=1e-3)
        np.testing.assert_allclose(found.imag, wanted.imag, rtol=3e-3,
                                   atol=1e-4 * np.abs(wanted - light_line).min())
        np.testing.assert_array_less(np.abs(found / wanted - 1),
                                     columns(rows, "error")[:, 0] + 1e-9)


class NearCutoff(ModeTest):
    def test_a_slab_mode_has_a_tail_of_fifty_boxes(self):
        wanted = [slab_index(guess, 1, "TE", *CORE) for guess in (1.48, 1.450001)]
        self.assertLess(wanted[1].real - 1.45, 1e-6)
        case = slab(1, "TE", *CORE)
        self.assert_modes(self.run_case(case, "Modes/Number of modes=2"), wanted, 1.45)
        self.assert_modes(self.run_case(case, "Modes/Target index=1.45"), wanted[1:], 1.45)

    def test_a_thin_silver_film_has_its_long_range_plasmon_in_any_box(self):
        film = (1.77, [(-31 + 0.4j, 0.008)], 1.77)
        wanted = [slab_index(guess, 0.8, "TM", *film) for guess in (2.2, 1.332)]
        for margin in (0.02, 3):
            with self.subTest(margin=margin):
                result = self.run_case(slab(0.8, "TM", *film, margin), "Modes/Number of modes=2")
                self.assert_modes(result, wanted, 1.77 ** 0.5)

    def test_a_nanofibre_in_a_box_that_holds_little_of_its_field(self):
        result = self.run_case(quarter_rod(1.55, 0.2, 2.1, 1, 0.3, ("pec", "pmc")))
        self.assert_modes(result, [rod_index(1.0004, 1.55, 1, 0.2, 2.1, 1)], 1)

    def test_a_weakly_guiding_fibre_whose_field_is_as_much_te_as_tm(self):
        result = self.run_case(quarter_rod(1.55, 2, 1.47 ** 2, 1.45 ** 2, 2.2, ("pec", "pmc")))
        self.assert_modes(result, [rod_index(1.458, 1.55, 1, 2, 1.47 ** 2, 1.45 ** 2)], 1.45)


class Leaks(ModeTest):
    def test_silicon_leaks_through_thin_oxide_over_a_band(self):
        stack = (1, [(12.1, 0.22), (2.085, 0.3)], 12.1)
        wanted = [slab_index(2.8, 1 / inverse, "TE", *stack)
                  for inverse in np.linspace(1 / 1.7, 1 / 1.4, 3)]
        result = self.run_case(slab(1.7, "TE", *stack), "Modes/Target index=2.8",
                               "Spectrum/Highest frequency=1.4 um",
                               "Spectrum/Number of frequencies=3", ranks=2)
        self.assert_modes(result, wanted, 12.1 ** 0.5)
        self.assertEqual({row["branch"] for row in result.table("modes")}, {"1"})

    def test_a_mode_leaks_at_two_degrees(self):
        stack = (GLASS, [(2.09, 4), (GLASS, 10), (2.09, 4)], GLASS)
        self.assert_modes(self.run_case(slab(1, "TE", *stack), "Modes/Target index=1.449"),
                          [slab_index(1.4495, 1, "TE", *stack)], 1.45)

    def test_a_leaky_mode_does_not_depend_on_the_box(self):
        """In the wide box, echoes of the mesh make eigenvalues that are nearer to the target."""
        for margin in (0.1, 20):
            with self.subTest(margin=margin):
                result = self.run_case(slab(1, "TE", *BARRIERS, margin),
                                       "Modes/Target index=1.432")
                self.assert_modes(result, [slab_index(1.418, 1, "TE", *BARRIERS)], 1.45)

    def test_a_target_picks_one_of_a_wires_plasmons(self):
        """These walls allow the orders 0 and 2, with the indices 26.6 and 14.1."""
        wavelength = C0 / 35e6
        sigma = layered.graphene(2 * np.pi * 35e12, 0.5, 0.5e-12) / (EPSILON0 * C0)
        result = self.run_case(quarter_rod(wavelength, 0.1, 2.1, 1, 0.25, ("pmc", "pmc"))
                               + sheet("coat", "circle(0, 0, 0.1)", "0.5 eV", "0.5 ps"),
                               "Modes/Target index=17")
        found = columns(result.table("modes"), "index_re", "index_im") @ [1, 1j]
        np.testing.assert_allclose(found, [rod_index(14 + 0.5j, wavelength, 2, 0.1, 2.1, 1, sigma)],
                                   rtol=1e-3)


class MissingModes(ProgramTest):
    def test_without_a_mode_there_is_no_estimate_but_advice(self):
        result = self.run_case(slab(1, "TE", *BARRIERS))
        self.assertEqual(result.table("modes"), [])
        self.assertNotIn("estimated_error", result.summary)
        for words in ("guides no mode", "index 1.45,", "Modes/Target index"):
            self.assertIn(words, result.messages)

    def test_no_mode_of_the_absorbing_layer_fills_the_list(self):
        """Empty space has no mode, though the PML has any number of them round its light line."""
        result = self.run_case(slab(1, "TM", GLASS, [], GLASS), "Modes/Target index=1.449")
        self.assertEqual(result.table("modes"), [])
        self.assertIn("no mode", result.messages)

    def test_a_closed_pipe_says_that_the_other_modes_are_cut_off(self):
        pipe = (MODES + section("Domain", Box="0, 0, 0.8, 0.3", Boundary_x="pec", Boundary_y="pec")
                + section("Modes", Number_of_modes=2) + spectrum("1 um", "1 um", 1))
        for target in ("auto", 0.3, 50):
            with self.subTest(target=target):
                result = self.run_case(pipe, f"Modes/Target index={target}")
                np.testing.assert_allclose(columns(result.table("modes"), "index_re"),
                                           [[np.sqrt(1 - 1 / 1.6 ** 2)]], rtol=1e-5)
                self.assertGreater(result.summary["estimated_error"], 0)
                self.assertIn("only 1 of the 2", result.messages)
                self.assertIn("cut off", result.messages)

    def test_refusals(self):
        case = slab(1, "TE", *CORE)
        for value in ("0", "1.4 um", "1.4+0.1i"):
            with self.subTest(value):
                self.assert_refused(["Modes/Target index"], case, f"Modes/Target index={value}")
        self.assert_refused(["Modes/Target index", "above the Highest index"], case,
                            "Modes/Target index=1.48", "Modes/Highest index=1.46")
