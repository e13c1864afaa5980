"""polariton-paraview. ParaView is optional and slow to start, so it runs only on request."""

import os
import sys
import unittest
from pathlib import Path
from unittest import mock

import matplotlib.image
import numpy as np

import support

SCRIPT = support.CONTRIB / "polariton-paraview"


class ParaView(unittest.TestCase):
    def test_an_unknown_series_gets_the_list_of_those_there_are(self):
        folder = support.scratch(self)
        (folder / "map-near.pvd").touch()
        result = support.run(SCRIPT, folder, "--series", "fields")
        self.assertEqual(result.returncode, 2)
        self.assertIn("has no fields.pvd. It has: map-near.", result.stderr)

    def test_a_solid_gets_inferno_without_a_preset_whose_name_depends_on_the_version(self):
        paraview = mock.MagicMock()
        colours = paraview.simple.GetColorTransferFunction.return_value
        colours.ApplyPreset.side_effect = RuntimeError("no preset with that name")
        with mock.patch.dict(sys.modules, {"paraview": paraview,
                                           "vtkmodules.util.numpy_support": mock.MagicMock()}):
            from polariton_tools import paraview_solid
            with mock.patch.object(paraview_solid, "read_pvd"):
                paraview_solid.SolidScene(Path("solid.pvd"), None, 40.0)
        points = np.reshape(colours.RGBPoints, (-1, 4))
        self.assertEqual(list(points[[0, -1], 0]), [0, 40])
        np.testing.assert_allclose(
            points[:, 1:], matplotlib.colormaps["inferno"](points[:, 0] / 40)[:, :3], atol=0.01)

    @unittest.skipUnless(os.environ.get("POLARITON_TEST_PARAVIEW"), "ParaView is not asked for")
    def test_the_picture_shows_both_signs_and_the_sheet(self):
        folder = support.simulate(support.STRIP, support.scratch(self))
        result = support.run("xvfb-run", "-a", "pvbatch", SCRIPT, folder, "--series", "map-near",
                             "--field", "Hz_im")
        self.assertEqual(result.returncode, 0, result.stderr)
        image = matplotlib.image.imread(folder / "paraview-map-near-Hz_im-0000.png")
        red, green, blue = np.moveaxis(image[100:-100, 130:-250, :3], -1, 0)
        self.assertGreater(np.mean(red > blue + 0.1), 0.01)
        self.assertGreater(np.mean(blue > red + 0.1), 0.01)
        # The strip is two thirds as wide as the box.
        self.assertAlmostEqual((red + green + blue < 0.1).mean(axis=1).max(), 0.69, delta=0.05)

    @unittest.skipUnless(os.environ.get("POLARITON_TEST_PARAVIEW"), "ParaView is not asked for")
    def test_a_solid_fills_its_colour_scale(self):
        case = (support.CONTRIB.parent / "parameter_files/tip_over_graphene.prm").read_text()
        folder = support.simulate(case, support.scratch(self), "--set",
                                  "Discretization/Verify=false")
        result = support.run("xvfb-run", "-a", "pvbatch", SCRIPT, folder)
        self.assertEqual(result.returncode, 0, result.stderr)
        image = matplotlib.image.imread(folder / "paraview-solid-map-near-E_re-0000.png")
        self.assertGreater(np.mean(image[..., 0] > image[..., 2] + 0.1), 0.01)


if __name__ == "__main__":
    unittest.main()
