"""The wavelength that the log and the summary give for a sheet's plasmon."""

import re

import dispersion
import layered
import numpy as np
from support import C0, CASES, ProgramTest, columns, section, sheet, spectrum

LINE = "segment(-999, 0, 999, 0)"
DEVICE = ("set Length unit = nm\n" + section("Domain", Box="-100, -100, 100, 100")
          + section("Source dipole", Type="dipole", Positions="0, 80")
          + section("Probe above", Position="50, 80"))
METAL = -1e20


def slab(name, top, bottom, half_width=999, **material):
    return section(f"Region {name}", **material,
                   Shape=f"rectangle(-{half_width}, {bottom}, {half_width}, {top})")


def exact(terahertz, guess, layers, below=1, share=1):
    """The wavelength in nm for some share of the usual sheet on top of layers."""
    omega = 2e12 * np.pi * terahertz
    sigma = share * layered.graphene(omega, 0.6, 0.2e-12)
    index = dispersion.root(lambda n: dispersion.on_top(n, omega, sigma, layers, below), guess)
    return 1e-3 * C0 / (terahertz * index.real)


class PlasmonWavelength(ProgramTest):
    def assert_prints(self, wavelength, case, terahertz):
        result = self.run_case(
            DEVICE + case + spectrum(f"{0.9 * terahertz} THz", f"{terahertz} THz", 2),
            "Analysis=frequency domain", "Discretization/Design error=0.1", flags=["--check"])
        number, unit = re.search(r"sheet 'a': shortest wavelength (\S+) (\S+)",
                                 result.messages).groups()
        self.assertAlmostEqual(float(number) * {"nm": 1, "um": 1e3}[unit] / wavelength, 1,
                               delta=1e-3)

    def test_between_phonon_layers_it_is_that_of_the_waveguide_mode(self):
        result = self.run_case(CASES / "slips/wavelength_in_hbn.prm")
        index = columns(result.table("modes"), "index_re")[0, 0]
        self.assertAlmostEqual(result.summary["plasmon_wavelengths"]["graphene"] * index / 10.6e-6,
                               1, delta=1e-4)

    def test_on_a_phonon_substrate(self):
        omega = 2e12 * np.pi
        below = 2 + layered.lorentz(28 * omega, 0.6, 32 * omega, 1.5 * omega)
        self.assert_prints(exact(28, 20, [], below), sheet("a", LINE)
                           + slab("polar", 0, -999, Permittivity=2,
                                  Lorentz_terms="0.6, 32 THz, 1.5 THz"), 28)

    def test_over_a_gate_below_a_part_of_the_sheet(self):
        self.assert_prints(exact(20, 40, [(4, 5e-9)], METAL), sheet("a", LINE)
                           + slab("spacer", 0, -999, Permittivity=4)
                           + slab("gate", -5, -50, 20, Material="perfect conductor"), 20)

    def test_on_a_thin_membrane_even_next_to_the_light_line(self):
        case = sheet("a", LINE) + slab("membrane", 0, -10, Permittivity=12)
        for terahertz, guess in ((30, 15), (1, 1.05)):
            with self.subTest(terahertz):
                self.assert_prints(exact(terahertz, guess, [(12, 10e-9)]), case, terahertz)

    def test_two_sheets_have_an_acoustic_plasmon(self):
        for gap, guess in ((4, 50), (90, 30)):
            with self.subTest(gap):
                self.assert_prints(exact(60, guess, [(1, 0.5e-9 * gap)], METAL), sheet("a", LINE)
                                   + sheet("b", f"segment(-999, -{gap}, 999, -{gap})"), 60)

    def test_what_is_not_parallel_to_the_sheet_is_no_layer(self):
        for shape in (sheet("a", "circle(0, 0, 20)"),
                      sheet("a", LINE + "; segment(0, 0, 60, 20)")
                      + section("Region wire", Shape="circle(0, -22, 20)",
                                Material="perfect conductor")):
            self.assert_prints(exact(30, 14, []), shape, 30)

    def test_a_narrow_channel_of_low_doping(self):
        self.assert_prints(exact(30, 28, [], share=0.5),
                           sheet("a", LINE, "if(abs(x) < 5, 0.3, 0.6) eV"), 30)
