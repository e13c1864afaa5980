"""A ParaView view of a body of revolution, with a cut through its field."""

from pathlib import Path
from typing import Any

import numpy as np
from paraview import servermanager, simple
from vtkmodules.util.numpy_support import vtk_to_numpy

from .errors import Refused
from .paraview_colours import SEQUENTIAL, paint
from .paraview_scene import BLACK, Film
from .vtk_files import read_pvd

FIELDS = ("E_re", "E_im", "H_re", "H_im")

# The colour scale ends at the value that this share of the area stays below.
SHARE_BELOW = 0.97


def _limit(source: Any, field: str) -> float:
    """By area, since most points lie where the field is singular."""
    cells = servermanager.Fetch(
        simple.CellSize(Input=simple.PointDatatoCellData(Input=source))).GetCellData()
    lengths = np.linalg.norm(vtk_to_numpy(cells.GetArray(field)), axis=1)
    order = np.argsort(lengths)
    areas = np.cumsum(vtk_to_numpy(cells.GetArray("Area"))[order])
    return float(lengths[order[np.searchsorted(areas, SHARE_BELOW * areas[-1])]])


class SolidScene(Film):
    """A vector is shown by its length. The body is a little transparent, so that the cut shows."""

    def __init__(self, series: Path, field: str | None, limit: float | None) -> None:
        self.field = field or "E_re"
        if self.field not in FIELDS:
            raise Refused(f"There is no field '{self.field}'. There are: {', '.join(FIELDS)}.")
        self.steps = read_pvd(series)
        self.size = [1200, 900]
        self.view = simple.GetActiveViewOrCreate("RenderView")
        reader = simple.PVDReader(registrationName=series.name, FileName=str(series.resolve()))
        simple.GetAnimationScene().UpdateAnimationUsingDataTimeSteps()

        merged = simple.MergeBlocks(registrationName="all", Input=reader, MergePoints=0)
        display = self._show(merged, 0, 1.0)
        self._show(merged, 1, 0.6)
        colours = simple.GetColorTransferFunction(self.field)
        paint(colours, SEQUENTIAL, 0, limit or _limit(merged, self.field))
        display.SetScalarBarVisibility(self.view, True)
        bar = simple.GetScalarBar(colours, self.view)
        bar.TitleColor = bar.LabelColor = BLACK
        bar.Title, bar.ComponentTitle = self.field, "(V/m)" if self.field[0] == "E" else "(A/m)"

        self.view.UseColorPaletteForBackground = 0
        self.view.Background = [1.0, 1.0, 1.0]
        simple.Render(self.view)
        camera = simple.GetActiveCamera()
        camera.Azimuth(25)
        camera.Elevation(25)
        camera.Zoom(1.3)

    def _show(self, source: Any, is_surface: int, opacity: float) -> Any:
        part = simple.Threshold(registrationName="body" if is_surface else "cut", Input=source,
                                Scalars=["POINTS", "is_surface"], LowerThreshold=is_surface,
                                UpperThreshold=is_surface)
        display = simple.Show(part, self.view)
        display.Opacity, display.Ambient, display.Diffuse = opacity, 0.6, 0.4
        simple.ColorBy(display, ("POINTS", self.field, "Magnitude"))
        return display
