"""polariton-plot and its readers, on a real run."""

import json
import shutil
import unittest
from pathlib import Path

import numpy as np

import support
from polariton_tools import plot_command
from polariton_tools.raster import Raster
from polariton_tools.run_folder import RunFolder
from polariton_tools.snapshot import Snapshot
from polariton_tools.tables import Table
from polariton_tools.vtk_files import read_pvd

PROBE = (2.3e-6, 0.7e-6)


def plot(*arguments):
    return support.run(support.CONTRIB / "polariton-plot", *arguments)


def at_probe(snapshot, name, component=0):
    raster = Raster(snapshot, 200_000)
    image = raster.image(snapshot.field(name)[..., component])
    return np.interp(PROBE[1], raster.y, [np.interp(PROBE[0], raster.x, row) for row in image])


class Plot(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.results = support.simulate(support.STRIP, support.scratch(cls))

    def copy(self, *names):
        folder = support.scratch(self)
        for name in names:
            shutil.copy(self.results / name, folder)
        return folder

    def test_snapshots_agree_with_the_probe(self):
        trace = Table.read(self.results / "probes.csv").split("probe")[support.ODD_NAMES[0]]
        steps = read_pvd(self.results / "fields.pvd")
        self.assertEqual(len(steps), 8)
        step = max(steps, key=lambda s: abs(np.interp(s.label, trace["time"], trace["Hz"])))
        snapshot = Snapshot.read(step)
        for column, name, component in [("Hz", "Hz", 0), ("Ex", "E", 0), ("Ey", "E", 1)]:
            self.assertAlmostEqual(at_probe(snapshot, name, component),
                                   np.interp(step.label, trace["time"], trace[column]),
                                   delta=0.02 * np.abs(trace[column]).max())

    def test_measured_data_are_drawn_with_their_fit(self):
        folder = support.scratch(self)
        (folder / "materials.csv").write_text("frequency,material,data_re,data_im,fit_re,fit_im\n"
                                              "1e12,glass,1,2,3,4\n2e12,glass,5,6,7,8\n")
        figure = plot_command.painters(RunFolder(folder), False)["materials.png"]()
        self.assertEqual([list(line.get_ydata()) for graph in figure.axes for line in graph.lines],
                         [[1, 5], [3, 7], [2, 6], [4, 8]])

    def test_the_map_agrees_with_the_spectrum(self):
        spectrum = Table.read(self.results / "spectra.csv").split("probe")[support.ODD_NAMES[0]]
        [step] = read_pvd(self.results / "map-near.pvd")
        self.assertAlmostEqual(step.label / spectrum["frequency"][1], 1)
        for name in ("Hz_re", "Hz_im"):
            self.assertAlmostEqual(at_probe(Snapshot.read(step), name), spectrum[name][1],
                                   delta=2e-3 * spectrum.magnitude("Hz")[1])

    def test_the_pieces_of_two_ranks_cover_the_box(self):
        folder = support.simulate(support.STRIP, support.scratch(self),
                                  "--set", "Time stepping/End time=0.02 ps",
                                  launcher=["mpirun", "-n", "2"])
        step = read_pvd(folder / "fields.pvd")[-1]
        self.assertEqual(len(step.cells), 2)
        snapshot = Snapshot.read(step)
        self.assertEqual(snapshot.points.shape[1:], (5, 5, 2))
        image = Raster(snapshot, 20_000).cell_image(snapshot.field("permittivity")[:, 0, 0, 0])
        self.assertAlmostEqual(image.mean(), 1.25, delta=0.02)
        x, y = np.moveaxis(snapshot.sheets / 1e-6, -1, 0)
        np.testing.assert_allclose(y, 0, atol=1e-6)
        for place in np.linspace(-4.5, 4.5, 24):
            self.assertEqual(np.any((x.min(axis=1) <= place) & (place <= x.max(axis=1))),
                             abs(place) < 4)

    def test_all_pictures_are_drawn_and_a_rerun_removes_them(self):
        folder = support.scratch(self)
        shutil.copytree(self.results, folder / "out")
        result = plot(folder / "out", "--mesh")
        self.assertEqual((result.returncode, result.stderr), (0, ""))
        paths = [Path(line) for line in result.stdout.splitlines()]
        self.assertEqual([path.name for path in paths],
                         ["energy.png", "traces.png", "mesh-level.png", "map-near.png",
                          "spectra.png", "flux.png", "fields.png"])
        for path in paths:
            self.assertEqual(path.read_bytes()[:4], b"\x89PNG")

        (folder / "out/mine.png").write_text("mine")
        support.simulate(support.MIRROR, folder)
        self.assertEqual([path.name for path in (folder / "out").glob("*.png")], ["mine.png"])

    def test_rough_traces_are_labelled(self):
        folder = self.copy("probes.csv")
        for accurate in (True, False):
            (folder / "summary.json").write_text(json.dumps({"traces_accurate": accurate}))
            figure = plot_command.painters(RunFolder(folder), False)["traces.png"]()
            self.assertEqual(any("Distorted" in text.get_text() for text in figure.texts),
                             not accurate)

    def test_convergence_skips_a_cycle_without_an_estimate(self):
        folder = support.scratch(self)
        (folder / "convergence.csv").write_text(
            "cycle,cells,unknowns,time_step,seconds,estimated_error\n"
            "0,1,100,1e-15,1,\n1,2,200,1e-15,1,0.01\n2,4,400,1e-15,1,0.001\n")
        figure = plot_command.painters(RunFolder(folder), False)["convergence.png"]()
        self.assertEqual(figure.axes[0].lines[0].get_xydata().tolist(), [[200, 0.01], [400, 0.001]])

    def test_faults_are_named_and_spare_the_other_pictures(self):
        folder = self.copy("energy.csv", "spectra.csv", "fields.pvd")
        (folder / "spectra.png").write_text("mine")
        (folder / "power.csv").write_text("frequency,R,T,A\n1,2")
        result = plot(folder)
        self.assertEqual((result.returncode, result.stdout), (2, f"{folder / 'energy.png'}\n"))
        for cause in ("spectra.png was not written by Polariton", "power.csv is damaged",
                      ".vtu is missing"):
            self.assertIn(cause, result.stderr)
        self.assertEqual((folder / "spectra.png").read_text(), "mine")
        self.assertEqual((folder / ".polariton-files").read_text(), "energy.png\n")

    def test_an_installed_script_points_from_a_wrong_folder_to_the_right_one(self):
        prefix = support.scratch(self)
        shutil.copytree(support.CONTRIB / "python", prefix / "share/polariton/python")
        (prefix / "bin").mkdir()
        shutil.copy(support.CONTRIB / "polariton-plot", prefix / "bin")
        result = support.run(prefix / "bin/polariton-plot", self.results.parent)
        self.assertEqual(result.returncode, 2)
        self.assertIn(f"These folders do: {self.results}", result.stderr)


if __name__ == "__main__":
    unittest.main()
