"""What is drawn outside the box: the warning, and the box that it names."""

import re

import numpy as np
from layered import fractions
from support import IN_FREQUENCY, UNCHECKED, ProgramTest, section, sheet, spectrum

LIGHT = section("Source light", Type="plane wave") + spectrum("25 THz", "35 THz", 3)
FEED = (section("Source feed", Positions="0.1, 0.5") + section("Probe p", Position="0.5, 0.5")
        + spectrum("25 THz", "35 THz", 3))


def region(name, shape, **material):
    return section(f"Region {name}", Shape=shape, **(material or {"Permittivity": 11.7}))


def layer(name, bottom, top, **material):
    return region(name, f"rectangle(-9000,{bottom}, 9000,{top})", **material)


OXIDE = layer("oxide", -2.85, 0, Permittivity=2.1)
WAFER = layer("wafer", -9000, -2.85)


class LeftOut(ProgramTest):
    SETTINGS = [IN_FREQUENCY, UNCHECKED]

    def check(self, case, *settings, status=0):
        """The subsections that are said to be outside the box, and the box that is named."""
        messages = self.run_case(case, *settings, flags=["--check"], status=status).messages
        box = re.search(r"et Box = (.*?) in the", messages)
        return re.findall(r": (\w+ \w+)/\w+: .* the box", messages), box and box[1]

    def test_the_named_box_gives_the_right_result(self):
        domain = section("Domain", Box="0, -1, 0.5, 1", Boundary_x="periodic")
        for names, parts, layers, below in (
                (["Region wafer"], layer("wafer", -9000, 0) + OXIDE, [(2.1, 2.85e-6)], 11.7),
                (["Region oxide"], OXIDE, [(2.1, 2.85e-6)], 1),
                (["Region a", "Region b"],
                 layer("a", -3, -2) + layer("b", -3.1, -3, Permittivity=4),
                 [(11.7, 1e-6), (4, 1e-7)], 1)):
            with self.subTest(parts):
                found, box = self.check(domain + parts + LIGHT)
                self.assertEqual(found, names)
                result = self.run_case(domain + parts + LIGHT, f"Domain/Box={box}")
                self.assertEqual(result.summary["warnings"], [])
                wanted = fractions(result.omegas, layers, below=below)
                self.assertLess(np.abs(result.fractions - wanted).max(), 1e-3)

    def assert_held(self, case, names, points):
        found, box = self.check(case)
        self.assertCountEqual(found, names)
        low, high = np.array(box.split(","), float).reshape(2, 2)
        self.assertTrue(np.all((low < points) & (points < high)), box)
        self.assertLess((high - low).max(), 10)
        self.assertEqual(self.check(case, f"Domain/Box={box}"), ([], None))

    def test_each_side_and_each_kind(self):
        self.assert_held(
            section("Domain", Box="-1, -1, 1, 1") + FEED + region("rod", "circle(2.5,-2, 0.3)")
            + region("wall", "rectangle(-99,-99, -2,99)")
            + region("gate", "rectangle(2,0, 99,0.2)", Material="perfect conductor")
            + sheet("pair", "segment(0,0, 0.5,0); segment(0,2, 0.5,2)"),
            ["Region rod", "Region wall", "Region gate", "Sheet pair"],
            [(2.8, -2.3), (-2, 0), (0, 2)])

    def test_a_body_of_revolution(self):
        self.assert_held(section("Domain", Box="0, -1, 1, 1", Geometry="axisymmetric") + LIGHT
                         + region("wafer", "rectangle(0,-9000, 9000,-2)")
                         + region("ring", "circle(2,0, 0.5)"),
                         ["Region wafer", "Region ring"], [(2.5, -2)])

    def test_layers_of_one_material_end_together(self):
        case = (section("Domain", Box="-1, -1, 1, 1") + FEED + layer("upper", -2, 0)
                + layer("lower", -3, -2))
        self.assert_held(case, ["Region lower"], [(0, -3)])

    def test_a_whole_sheet_outside_is_refused_with_a_box(self):
        case = section("Domain", Box="-1, -1, 1, 1") + sheet("gate", "segment(-9,-2, 9,-2)") + FEED
        found, box = self.check(case, status=2)
        self.assertEqual(found, ["Sheet gate"])
        self.assertEqual(self.check(case, f"Domain/Box={box}"), ([], None))

    def test_a_region_beyond_a_periodic_side_needs_an_image(self):
        case = (section("Domain", Box="0, -1, 1, 1", Boundary_x="periodic") + LIGHT
                + region("rod", "circle(-0.5,0.5, 0.2)")
                + region("copy", "circle(-0.5,0, 0.2)", Permittivity="2+1i")
                + region("twin", "circle(0.5,0, 0.2)", Permittivity="2+1i"))
        self.assertEqual(self.check(case), (["Region rod"], None))

    def test_what_is_plainly_meant_gets_no_warning(self):
        for parts, walls in (
                (layer("wafer", -9000, -1) + region("film", "rectangle(-3,-1, 3,-0.5)")
                 + region("cover", "rectangle(-2,0.8, 2,1.5)")
                 + sheet("long", "polyline(-99,0, -50,0, -5,0, 99,0)"), "pml"),
                (OXIDE + WAFER + layer("mirror", 0.8, 2, Material="gold") + layer("lid", 2, 9000),
                 "pec, pml")):
            with self.subTest(parts):
                case = section("Domain", Box="-1, -1, 1, 1", Boundary_y=walls) + parts + FEED
                self.assertEqual(self.check(case), ([], None))
