"""Material files as people save them, and what is refused of materials."""

import numpy as np
from layered import fractions
from support import C0, IN_FREQUENCY, IN_TIME, UNCHECKED, ProgramTest, columns, section, spectrum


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


class FilmOfFiles(ProgramTest):
    """The film of device(), against transfer matrices."""

    SETTINGS = [UNCHECKED]

    def write(self, name, content):
        (self.scratch / name).write_bytes(content.encode())
        return name

    def assert_film(self, files, permittivity, *settings, angle=0):
        """permittivity is a function of the wavelength in um."""
        result = self.run_case(device(Material_file=files), f"Source light/Angle={angle} deg",
                               *settings)
        wanted = fractions(result.omegas, [(permittivity(2e6 * np.pi * C0 / result.omegas), 2e-7)],
                           angle=np.radians(angle))
        self.assertLess(np.abs(result.fractions - wanted).max(), 1e-3)
        return result

    def check(self, files, **options):
        return self.run_case(device(Material_file=files), IN_FREQUENCY, flags=["--check"],
                             **options).messages


class Assumptions(FilmOfFiles):
    """The band of device() is from 1.5 to 2 um."""

    def test_k_is_zero_far_beyond_its_table(self):
        k_table = "  - type: tabulated k\n    data: |\n        1.2 0.05\n        1.6 0.05\n"
        for name, content in (
                ("a.yml", formula(5, "1.5") + k_table),
                ("a.csv", "wl (um),n,k\n1.2,1.5,0.05\n1.6,1.5,0.05\n2.5,1.5,\n")):
            with self.subTest(name):
                result = self.assert_film(self.write(name, content),
                                          lambda x: (1.5 + 0.05j * (x < 1.6)) ** 2)
                [warning] = result.summary["warnings"]
                self.assertRegex(warning, name + ".*ends with k = 0.05.*lower.* k = 0 is assumed")

    def test_k_is_kept_where_its_table_ends_a_row_early(self):
        name = self.write("a.csv", "wl (um),n,k\n1.48,1.5,\n1.52,1.5,0.5\n2.5,1.5,0.5\n")
        result = self.assert_film(name, lambda x: (1.5 + 0.5j) ** 2)
        self.assertIn("higher frequencies, k = 0.5 is assumed", result.summary["warnings"][0])

    def test_round_off_is_no_gain(self):
        rows = "1.4 1.5 0\n1.7 1.5 {}\n2.2 1.5 1e-18\n"
        for name, start, indent in (("a.yml", "DATA:\n- type: tabulated nk\n  data: |\n", "    "),
                                    ("a.txt", "wavelength(um) n k\n", "")):
            content = start + "".join(indent + row for row in rows.splitlines(True))
            with self.subTest(name):
                result = self.assert_film(self.write(name, content.format("-1.7E-017")),
                                          lambda x: 2.25, IN_TIME)
                self.assertIn("negative by round-off", result.messages)
                self.assertIn("gain", self.check(self.write(name, content.format("-1e-5")),
                                                 status=2))

    def test_repeated_rows_are_averaged(self):
        rows = "wl (um),n,k\n1.4,1.5,0.02\n1.4,1.5,0.03\n1.4,{},0.07\n2.2,1.5,0.04\n"
        result = self.assert_film(self.write("a.csv", rows.format(1.5)),
                                  lambda x: (1.5 + 0.04j) ** 2)
        self.assertRegex(result.messages, "repeated rows.*up to 0.05.*mean")
        self.assertIn("another value", self.check(self.write("a.csv", rows.format(2)), status=2))

    def test_the_table_of_a_sheet(self):
        name = self.write("a.csv", "wl (um),Re sigma (mS),Im sigma (mS)\n"
                                   "1.4,-1e-17,0.99\n1.4,-1e-17,1.01\n2.2,-1e-17,1\n")
        result = self.run_case(device(Permittivity=1) + section(
            "Sheet coat", Path="segment(-9,0, 9,0)", Model="given", Material_file=name))
        self.assertLess(np.abs(result.fractions - fractions(result.omegas, [], 1e-3j)).max(), 1e-3)
        self.assertRegex(result.messages, "(?s)repeated rows.*round-off")


class Crystals(FilmOfFiles):
    def ray(self, direction, index=1.5, name=None, head="CONDITIONS:\n    direction: {}\n"):
        return self.write(name or f"{direction}.yml", head.format(direction) + formula(5, index))

    def test_the_c_axis_is_up(self):
        """The two files agree at the top of the band, so that only their slopes tell them apart."""
        top = 1e6 * C0 / 200e12
        ordinary = self.write("o.csv", f"wl (um),n\n{top!r},2\n2.5,2\n")
        along_c = self.write("e.csv", f"wl (um),n\n{top!r},2\n2.5,1\n")
        self.assert_film(f"{ordinary}, {along_c}",
                         lambda x: (4, np.interp(x, [top, 2.5], [2, 1]) ** 2), angle=60)

    def test_an_s_wave_sees_the_file_for_z(self):
        files = ", ".join([self.ray("o", 1.5), self.ray("o", 1.5), self.ray("e", 2.5)])
        result = self.assert_film(files, lambda x: 6.25, "Source light/Polarization=s")
        self.assertEqual(result.summary["warnings"], [])

    def test_the_time_domain_fits_each_file(self):
        self.write("e.csv", table("wl (um),n,k", WAVELENGTHS, INDICES.real, INDICES.imag))
        rod = ["Region film/Shape=rectangle(0.05,-0.2, 0.15,0)", "Discretization/Accuracy=0.03"]
        fitted = self.run_case(device(Material_file=self.ray("o", 2.5) + ", e.csv"), IN_TIME, *rod)
        given = self.run_case(device(Permittivity="6.25, 2", Lorentz_terms_y="1, 1 um, 10 um"),
                              IN_FREQUENCY, *rod)
        self.assertLess(np.abs(fitted.fractions - given.fractions).max(), 1e-3)
        self.assertEqual({row["material"] for row in fitted.table("materials")},
                         {"Region film along x", "Region film along y"})

    def test_a_lone_direction_is_warned_of(self):
        for name in (self.ray("o"), self.ray("beta", head="SPECS:\n  Direction:\u00a0{}\n"),
                     self.ray("e", head="COMMENTS: Extraordinary ray ({})\n")):
            with self.subTest(name):
                self.assertRegex(self.check(name), f"Warning.*{name}.*one direction of a crystal")
        self.assertNotIn("Warning", self.check("o.yml, o.yml"))

    def test_a_wrong_order_or_pair_is_caught(self):
        for direction in ("o", "e", "alpha", "beta"):
            self.ray(direction)
        self.ray("o", name="other.yml")
        for files, words in (("e.yml, o.yml", "in the order o, e"),
                             ("o.yml, other.yml", "same direction"),
                             ("o.yml, beta.yml", "not of one crystal"),
                             ("o.yml, e.yml, o.yml, e.yml", "more than three"),
                             ("none.yml, e.yml", '/none.yml"')):
            with self.subTest(files):
                self.assertIn(words, self.check(files, status=2))
        self.assertIn("Give a third file", self.check("alpha.yml, beta.yml"))

    def test_names_may_hold_commas_and_blanks(self):
        first, second = self.ray("o", 2, "run 1, o.yml"), self.ray("e", 1.2, "run 1, e.yml")
        self.assertIn(first + " (direction o) is for one", self.check(first))
        result = self.assert_film(f'{first}, "{second}"', lambda x: (4, 1.44), angle=60)
        again = self.run_case(result.folder / "parameters.prm")
        np.testing.assert_allclose(again.fractions, result.fractions, atol=1e-6)
