"""Rasters, colour scales, layouts and texts, on data whose answer is known."""

import unittest

import numpy as np

import support
from polariton_tools import curve_figures, panels, quantities, style
from polariton_tools.colour_scale import colour_limit
from polariton_tools.raster import Raster
from polariton_tools.snapshot import Snapshot, spread
from polariton_tools.tables import Table, csv_text

NO_SOURCES = np.empty((0, 2))


def grid(x_edges, y_edges, n=5):
    """A snapshot of rectangles, without fields."""
    points = [np.stack(np.meshgrid(np.linspace(x0, x1, n), np.linspace(y0, y1, n)), axis=-1)
              for x0, x1 in zip(x_edges, x_edges[1:]) for y0, y1 in zip(y_edges, y_edges[1:])]
    return Snapshot(0.0, np.array(points), {}, np.empty((0, 2, 2)))


class Rasters(unittest.TestCase):
    def test_polynomials_show_between_the_points_of_the_file(self):
        snapshot = grid([0, 1, 3], [-1, 0.2, 1])
        raster = Raster(snapshot, 20_000)
        x, y = np.moveaxis(snapshot.points, -1, 0)
        exact = raster.x ** 3 * raster.y[:, None] ** 2
        np.testing.assert_allclose(raster.image(x ** 3 * y ** 2), exact, atol=0.05)

    def test_a_jump_stays_sharp_and_a_hole_stays_empty(self):
        snapshot = grid([0, 1, 2, 3], [0, 1])
        snapshot.points = snapshot.points[[0, 2]]
        raster = Raster(snapshot, 3000)
        image = raster.cell_image(np.array([5.0, 7.0]))
        self.assertTrue(np.all(image[:, raster.x < 1] == 5))
        self.assertTrue(np.all(image[:, raster.x > 2] == 7))
        self.assertTrue(np.all(np.isnan(image[:, np.abs(raster.x - 1.5) < 0.48])))


class ColourScale(unittest.TestCase):
    def setUp(self):
        graded = np.geomspace(1e-4, 1, 20)
        edges = np.concatenate([-graded[::-1], graded])
        self.snapshot = grid(edges, edges, n=4)
        self.raster = Raster(self.snapshot, 40_000)
        self.x, self.y = np.moveaxis(self.snapshot.points, -1, 0)

    def limit(self, field, sources=NO_SOURCES):
        return colour_limit([(self.raster, self.raster.image(field))], sources)

    def test_a_source_does_not_wash_out_the_wave(self):
        field = np.sin(6 * self.x) + 1e-3 / (self.x ** 2 + self.y ** 2 + 1e-8)
        self.assertGreater(np.percentile(field, 90), 10, "many points crowd round the source")
        self.assertAlmostEqual(self.limit(field, np.zeros((1, 2))), 1, delta=0.1)

    def test_a_tip_counts_by_its_area(self):
        field = np.sin(6 * self.x) + 100 * (np.hypot(self.x, self.y) < 0.02)
        self.assertAlmostEqual(self.limit(field), 1, delta=0.05)

    def test_no_field_still_has_a_scale(self):
        self.assertEqual(self.limit(0 * self.x), 1)


class Layout(unittest.TestCase):
    def test_six_panels_suit_the_box(self):
        for aspect, expected in [(12, (6, 1)), (3, (3, 2)), (1, (2, 3)), (0.2, (1, 6))]:
            self.assertEqual(panels.arrangement(6, aspect)[:2], expected)

    def test_snapshots_are_spread_over_the_run(self):
        self.assertEqual(spread(range(101), 6), [0, 20, 40, 60, 80, 100])
        self.assertEqual(spread(range(2), 6), [0, 1])

    def test_close_times_are_told_apart(self):
        self.assertEqual(quantities.labels([1.0001e-12, 1.0002e-12], "s"),
                         ["1.0001 ps", "1.0002 ps"])


class Texts(unittest.TestCase):
    def test_names_reach_the_legend_as_they_are(self):
        path = support.scratch(self) / "flux.csv"
        path.write_text("frequency,flux,power\n" + "".join(
            f"1e12,{csv_text(name)},1\n" for name in support.ODD_NAMES), encoding="utf-8")
        figure = curve_figures.flux([Table.read(path)])
        style.png(figure)  # as a formula, \frac without arguments would raise here
        texts = [text.get_text().replace(r"\$", "$")
                 for text in figure.axes[0].get_legend().get_texts()]
        self.assertEqual(texts, support.ODD_NAMES)


if __name__ == "__main__":
    unittest.main()
