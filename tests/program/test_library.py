"""The built-in materials: their printed constants and accuracy, against published data."""

import re
import subprocess

import numpy as np
from layered import RADIANS_PER_EV, drude, fractions, lorentz
from support import C0, IN_FREQUENCY, PROGRAM, UNCHECKED, ProgramTest, section, spectrum

# By material and first author: the wavelength in um, n and k. They are from the database of
# refractiveindex.info (CC0), and for SiC from its formulas.
PUBLISHED = {
    ("gold", "Ordal"): [(286, 447, 534), (50, 119, 225)],
    ("gold", "Olmon"): [(24.93, 42.79, 137.5), (14.4, 20.06, 90.39), (5.787, 3.973, 39.54),
                        (1.02, 0.1606, 6.768)],
    ("silver", "Yang"): [(20.25, 35.65, 128.8), (3, 0.948, 21.25), (0.7699, 0.0748, 5.202),
                         (0.5399, 0.05282, 3.401), (0.4199, 0.05515, 2.31)],
    ("silica", "Franta"): [(99.862, 1.965, 0.01286)],
    ("silica", "Popova"): [(37.326, 2.1353, 0.07544), (19.658, 0.80196, 0.567),
                           (11.963, 1.6993, 0.2877), (8.9295, 0.45931, 1.969)],
    ("silica", "Kischkat"): [(7.485, 0.94515, 0.01278), (5.9952, 1.2717, 0.0016)],
    ("silicon", "Franta"): [(272.46, 3.4181, 5.779e-5), (16.38, 3.4183, 0.001157),
                            (1.3942, 3.4944, 6.98e-9)],
    ("SiC", "Fischer"): [(149, 3.12154, 0), (17.1, 3.64931, 0)],
    ("SiC", "Wang"): [(4.99, 2.44452, 0), (3, 2.52901, 0)],
    ("hBN", "Grudinin.*plane"): [(1.7, 2.20069, 0)],
    ("hBN", "Grudinin.*along c"): [(1.7, 1.57627, 0)],
    # This is the static permittivity of 3.4 that the paper's abstract gives.
    ("hBN", "Pierret.*along c"): [(1e9, 3.4 ** 0.5, 0)]}


def numbers(text):
    return [float(word) for word in re.findall(r"\d[\d.]*", text.replace("cm^-1", ""))]


def permittivity(constants, axis, omega):
    """The value along x or y of the parameters that --print-materials gives."""
    parameters = dict(re.findall("`(.*?) = (.*?)`", constants))
    value = numbers(parameters["Permittivity"])[0 if axis == "x" else -1]
    if "Drude term" in parameters:
        energy, time = numbers(parameters["Drude term"])
        value += drude(omega, energy * RADIANS_PER_EV, time * 1e-15)
    terms = numbers(parameters.get("Lorentz terms", parameters.get(f"Lorentz terms {axis}", "")))
    for strength, resonance, width in np.reshape(terms, (-1, 3)):
        value += lorentz(omega, strength, 200 * np.pi * C0 * resonance, 200 * np.pi * C0 * width)
    return value


def films(low, high, names):
    """A stack of layers of 10 nm."""
    return (section("Domain", Box="0, -0.2, 0.1, 0.2", Boundary_x="periodic")
            + "".join(section(f"Region {name}", Material=name,
                              Shape=f"rectangle(-9,{-(i + 1) / 100}, 9,{-i / 100})")
                      for i, name in enumerate(names))
            + section("Source light", Type="plane wave", Angle="50 deg")
            + spectrum(f"{low} THz", f"{high} THz", 3))


class Library(ProgramTest):
    SETTINGS = [IN_FREQUENCY, UNCHECKED]

    @classmethod
    def setUpClass(cls):
        text = subprocess.check_output([PROGRAM, "--print-materials"], text=True)
        models, cls.accuracies = ([[cell.strip() for cell in line.split("|")[1:-1]]
                                   for line in table.splitlines()[2:]]
                                  for table in text.split("\n\n"))
        cls.constants = {row[0].strip("`"): row[1] for row in models}

    def test_each_stated_accuracy_holds_for_published_values(self):
        self.assertEqual({row[0].strip("`") for row in self.accuracies}, set(self.constants))
        for name, band, error, loss, source in self.accuracies:
            name, band = name.strip("`"), numbers(band)
            points = [point for (material, author), rows in PUBLISHED.items() for point in rows
                      if material == name and re.match(author, source)
                      and 0.99 * band[0] <= 1e-6 * C0 / point[0] <= 1.01 * band[-1] + 1e-3]
            with self.subTest(name, band=band):
                self.assertTrue(points)
                for wavelength, n, k in points:
                    data = (n + 1j * k) ** 2
                    model = permittivity(self.constants[name], "y" if "along c" in source else "x",
                                         2e6 * np.pi * C0 / wavelength)
                    self.assertLess(abs(model - data) / max(abs(data), 1), numbers(error)[0] / 100)
                    if k > 0:
                        ratios = numbers(loss)
                        self.assertTrue(ratios[0] <= model.imag / data.imag <= ratios[-1])

    def test_a_run_has_the_printed_constants(self):
        for names, band in ((["hBN", "SiC", "silica"], (24.7, 29)),
                            (["silicon", "gold"], (100, 220)), (["silver"], (400, 720))):
            with self.subTest(names):
                result = self.run_case(films(*band, names))
                layers = [(tuple(permittivity(self.constants[name], axis, result.omegas)
                                 for axis in "xy"), 1e-8) for name in names]
                wanted = fractions(result.omegas, layers, angle=np.radians(50))
                self.assertLess(np.abs(result.fractions - wanted).max(), 1e-4)
                self.assertEqual(result.summary["warnings"], [])
                for name in names:
                    self.assertIn(self.constants[name], result.messages)
                    self.assertRegex(result.messages, name + r" at .* is within [\d.]+ % of")

    def test_a_band_beyond_the_range_is_warned_of(self):
        messages = self.run_case(films(10, 45, ["silica", "silver"]), flags=["--check"]).messages
        self.assertRegex(messages, "Warning: .*silica/Material: .*several times the measured loss")
        self.assertRegex(messages, "Warning: .*silver/Material: .*not been compared")
