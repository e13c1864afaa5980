"""Resonances and diffracted orders in pictures, sweeps and the package."""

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


class Modes(unittest.TestCase):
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
