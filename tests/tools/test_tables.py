"""The tables of each analysis in pictures, sweeps and the package."""

import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy as np
import support

import polariton

CAVITY = """set Analysis = resonances
subsection Domain
  set Box              = 0, 0, 10, 1
  set Boundary x       = periodic
  set Boundary y       = pec
  set Bloch wavenumber = 0
end
subsection Spectrum
  set Lowest frequency  = 10 THz
  set Highest frequency = 45 THz
end
"""
FILLING = """subsection Region all
  set Shape        = rectangle(-1, -1, 11, 2)
  set Permittivity = 2
end
"""
STRIP = """set Length unit = nm
subsection Domain
  set Box = -200, -200, 200, 200
end
subsection Sheet strip
  set Path               = segment(-999, 0, 0, 0)
  set Chemical potential = 0.6 eV
  set Relaxation time    = 0.2 ps
end
subsection Spectrum
  set Lowest frequency      = 30 THz
  set Highest frequency     = 33 THz
  set Number of frequencies = 2
end
subsection Discretization
  set Verify = false
  set Degree = 3
end
"""
SHORT = STRIP.replace("-999", "-100")
MEASUREMENTS = {
    "ports": STRIP + "subsection Port =in\n set Position = -50, 0\nend\n",
    "cross_sections": SHORT + "subsection Source s\n set Type = plane wave\n"
                              "set Angle = 5 deg\nend\n",
    "emission": SHORT + "subsection Source s\n set Type = dipole\n set Positions = 0, 50\nend\n"}


class Tables(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name) / "out"
        self.case = Path(scratch.name) / "cavity.prm"
        self.case.write_text(CAVITY)

    def printed(self, script, *arguments):
        done = subprocess.run([support.CONTRIB / script, *arguments], capture_output=True,
                              text=True)
        self.assertEqual(done.returncode, 0, done.stderr)
        return [Path(line).name for line in done.stdout.splitlines()]

    def test_a_twofold_resonance(self):
        resonances = polariton.run(self.case, output=self.folder).resonances
        self.assertEqual(list(resonances["mode"]), [1, 2])
        np.testing.assert_allclose(resonances["frequency"], 29.9792458e12, rtol=1e-5)
        self.assertEqual(self.printed("polariton-plot", self.folder),
                         ["resonances.png", "resonance-fields.png"])

    def test_a_band_diagram(self):
        self.assertEqual(
            self.printed("polariton-sweep", self.case, "Domain/Bloch wavenumber",
                         "0.1:0.3:2 rad/um", "--output", self.folder, "--program", support.PROGRAM),
            ["sweep-resonances.csv", "sweep.png"])
        bands = polariton.open(self.folder).resonances["frequency"].sel(value=0.3)
        wavenumbers = np.array([0.3, 0.2 * np.pi - 0.3, 0.2 * np.pi + 0.3])
        np.testing.assert_allclose(bands, 299.792458e12 * wavenumbers / (2 * np.pi), rtol=1e-4)

    def test_orders(self):
        result = polariton.run(support.CONTRIB.parent / "parameter_files/grating_at_an_angle.prm",
                               {"Spectrum/Number of frequencies": 4}, output=self.folder)
        np.testing.assert_allclose(result.orders["power"].sel(side="T").sum("order"),
                                   result.power["T"], atol=1e-3)
        self.assertIn("orders.png", self.printed("polariton-plot", self.folder))

    def test_measurements(self):
        dimensions = {"ports": {"from", "to"}, "cross_sections": set(), "emission": {"source"}}
        for name, text in MEASUREMENTS.items():
            with self.subTest(name):
                self.case.write_text(text)
                folder = self.folder / name
                self.assertIn(f"sweep-{name}.csv", self.printed(
                    "polariton-sweep", self.case, "Sheet strip/Chemical potential", "0.6:0.7:2 eV",
                    "--output", folder, "--program", support.PROGRAM))
                tables = polariton.open(folder).tables
                self.assertEqual(set(tables[name].dims), dimensions[name] | {"value", "frequency"})
                pictures = self.printed("polariton-plot", folder / "1_0.6_eV")
                self.assertEqual(pictures[-1], f"{name}.png")
                if name == "ports":
                    self.assertEqual(list(tables[name]["from"]), ["=in"])
                else:
                    self.assertIn("far_field.png", pictures)
                    self.assertEqual(tables["far_field"].sizes["angle"], 180)

    def test_the_index_of_a_port_s_mode_is_one_complex_column(self):
        self.folder.mkdir()
        (self.folder / "summary.json").write_text("{}")
        (self.folder / "ports.csv").write_text(
            "frequency,from,to,S_re,S_im,power,index_re,index_im\n"
            "1e12,a,a,0.6,0,0.36,30,0.5\n2e12,a,a,0,0.5,0.25,60,2\n")
        np.testing.assert_equal(polariton.open(self.folder).ports["index"].values.ravel(),
                                [30 + 0.5j, 60 + 2j])

    def test_a_waveguides_modes(self):
        """The lowest mode between two plates has the index of their filling."""
        self.case.write_text(CAVITY.replace("resonances", "waveguide modes") + FILLING)
        self.assertEqual(
            self.printed("polariton-sweep", self.case, "Region all/Permittivity", "4", "9",
                         "--set", "Spectrum/Number of frequencies=2",
                         "--output", self.folder, "--program", support.PROGRAM),
            ["sweep-modes.csv", "sweep.png"])
        index = polariton.open(self.folder).modes["index"].sel(mode=1)
        np.testing.assert_allclose(index.transpose("frequency", "value"), [[2, 3]] * 2, rtol=1e-5)
        self.assertEqual(self.printed("polariton-plot", self.folder / "1_4"),
                         ["mode-fields.png", "modes.png"])

    def test_a_solid_has_its_own_units_and_pictures(self):
        self.case.write_text(MEASUREMENTS["cross_sections"])
        result = polariton.run(self.case, {
            "Domain/Geometry": "axisymmetric", "Domain/Box": "0, -200, 200, 200",
            "Sheet strip/Path": "segment(0, 0, 60, 0)", "Monitor near/Frequencies": "30 THz"},
            output=self.folder)
        self.assertEqual(result.cross_sections["extinction"].attrs["units"], "m²")
        self.assertEqual(result.far_field["power"].attrs["units"], "W/sr")
        self.assertTrue((self.folder / "solid-map-near.pvd").exists())
        self.assertIn("map-near.png", self.printed("polariton-plot", self.folder))

    def test_harmonics_and_the_spectrogram(self):
        self.case.write_text(support.MIRROR.replace("pulse", "sine\n set Frequency = 6 THz"))
        result = polariton.run(self.case, {
            "Sheet film/Model": "nonlinear drude", "Source light/Amplitudes": "1 MV/m",
            "Harmonics/Frequencies": "6 THz, 12 THz, 18 THz"}, output=self.folder)
        first, second, third = abs(result.harmonics["Hz"]).values.ravel()
        self.assertTrue(100 * second < third < first, (first, second, third))
        self.assertLessEqual({"harmonics.png", "spectrogram.png"},
                             set(self.printed("polariton-plot", self.folder)))
