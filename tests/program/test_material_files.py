"""Material files as people save them, and what is refused of materials."""

import numpy as np
from support import C0, IN_TIME, UNCHECKED, ProgramTest, columns, section, spectrum


def device(**material):
    return (section("Domain", Box="0, -1, 0.2, 0.5", Boundary_x="periodic")
            + section("Region film", Shape="rectangle(-9,-0.2, 9,0)", **material)
            + section("Source light", Type="plane wave") + spectrum("150 THz", "200 THz", 3))


def index_at(wavelength):
    """Of one damped line at 1 um."""
    return np.sqrt(2 + 1 / (1 - wavelength ** -2 - 0.1j / wavelength))


WAVELENGTHS = np.linspace(1.4, 2.2, 161)
INDICES = index_at(WAVELENGTHS)


def table(header, *series, separator=","):
    return header + "\n" + "".join(separator.join(f"{value:.9g}" for value in row) + "\n"
                                   for row in zip(*series))


def formula(number, coefficients):
    return (f"DATA:\n  - type: formula {number}\n    wavelength_range: 1.2 2.5\n"
            f"    coefficients: {coefficients}\n")


def tabulated(kind, *series):
    return (f"  - type: tabulated {kind}\n    data: |"
            + table("", WAVELENGTHS, *series, separator=" ").replace("\n", "\n        ") + "\n")


class MaterialFiles(ProgramTest):
    SETTINGS = [IN_TIME]

    def with_file(self, content, suffix=".csv"):
        path = self.new_path(suffix)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return device(Material_file=path.name)

    def assert_read(self, content, wanted, suffix=".csv"):
        result = self.run_case(self.with_file(content, suffix), UNCHECKED)
        rows = result.table("materials")
        exact = wanted(1e6 * C0 / columns(rows, "frequency")[:, 0]) ** 2
        np.testing.assert_allclose(columns(rows, "data_re", "data_im") @ [1, 1j], exact, rtol=1e-4)
        return columns(rows, "fit_re", "fit_im") @ [1, 1j], exact

    def test_tables(self):
        n, k, permittivity = INDICES.real, INDICES.imag, INDICES ** 2
        german = table("Wavelength [nm];n;k", 1e3 * WAVELENGTHS, n, k, separator=";")
        for content in (
                table("wl (um),n,k", WAVELENGTHS, n, k),
                ("Probe 7, Ellipsometer\n\n" + german.replace(".", ",")).encode("utf-16"),
                table("k\tWavenumber (cm-1)\tn", k, 1e4 / WAVELENGTHS, n, separator="\t"),
                table("# Energy (eV) eps1 eps2", 1.239841984 / WAVELENGTHS, permittivity.real,
                      permittivity.imag, separator="  "),
                table("Frequency (THz),n,-k", 1e-6 * C0 / WAVELENGTHS, n, -k)):
            with self.subTest(content[:40]):
                np.testing.assert_allclose(*self.assert_read(content, index_at), rtol=1e-3)

    def test_the_tables_of_the_database(self):
        for items in (tabulated("nk", INDICES.real, INDICES.imag),
                      tabulated("n", INDICES.real) + tabulated("k", INDICES.imag)):
            self.assert_read("DATA:\n" + items, index_at, ".yml")

    def test_the_formulas_of_the_database(self):
        def retro(x):
            ratio = 0.2 + 0.1 * x * x / (x * x - 0.04) - 0.001 * x * x
            return np.sqrt((1 + 2 * ratio) / (1 - ratio))

        for number, (coefficients, wanted) in enumerate([
                ("0.1 1.2 0.3", lambda x: np.sqrt(1.1 + 1.2 * x * x / (x * x - 0.09))),
                ("0.1 1.2 0.3", lambda x: np.sqrt(1.1 + 1.2 * x * x / (x * x - 0.3))),
                ("2.2 -0.01 2 0.02 -2", lambda x: np.sqrt(2.2 - 0.01 * x * x + 0.02 / x / x)),
                ("2 0.1 0 0.3 2 0 0 0 1 -0.01 2",
                 lambda x: np.sqrt(2 + 0.1 / (x * x - 0.09) - 0.01 * x * x)),
                ("1.5 0.01 -2", lambda x: 1.5 + 0.01 / x / x),
                ("0.1 20 100", lambda x: 1.1 + 20 / (100 - x ** -2)),
                ("3 0.1 0.01 -0.001", lambda x: 3 + 0.1 / (x * x - 0.028)
                 + 0.01 / (x * x - 0.028) ** 2 - 0.001 * x * x),
                ("0.2 0.1 0.04 -0.001", retro),
                ("2.5 0.03 0.02 0.02 0.5 0.8", lambda x: np.sqrt(
                    2.5 + 0.03 / (x * x - 0.02) + 0.02 * (x - 0.5) / ((x - 0.5) ** 2 + 0.8)))], 1):
            with self.subTest(number):
                self.assert_read(formula(number, coefficients), wanted, ".yml")

    def test_faults_of_a_file_are_named(self):
        n, k = INDICES.real, INDICES.imag
        for words, content, suffix in (
                (["no unit"], table("wavelength,n,k", WAVELENGTHS, n, k), ".csv"),
                (["no header"], table("", WAVELENGTHS, n, k), ".csv"),
                (["gain", "sign convention"], table("wl (um),n,k", WAVELENGTHS, n, -k), ".csv"),
                (["outside the range"], table("wl (um),n,k", 2 * WAVELENGTHS, n, k), ".csv"),
                (["line 3"], "wl (um),n,k\n1,2,0\n3,2\n", ".csv"),
                (["no values"], "wl (um),n,k\n1,2,\n3,2,\n", ".csv"),
                (["YAML"], "DATA: [\n", ".yml"),
                (["formula 1 to 9"], formula(12, "1"), ".yml"),
                (["limit"], b"1,2,3\n" * 4_000_000, ".csv")):
            with self.subTest(words):
                self.assert_refused(["Region film/Material file", *words],
                                    self.with_file(content, suffix))

    def test_faults_of_a_material_are_named(self):
        for words, material in ((["silica", "outside the range"], {"Material": "silica"}),
                                (["gold"], {"Material": "glod"}),
                                (["gain"], {"Lorentz_terms": "-1, 90 THz, 1 THz"}),
                                (["Drude term"], {"Permittivity": -5}),
                                (["8.45 eV, 14 fs"], {"Drude_term": "8.45 eV"})):
            with self.subTest(material):
                self.assert_refused(words, device(**material))
