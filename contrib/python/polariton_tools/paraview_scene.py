"""A ParaView pipeline and view for one .pvd file."""

from pathlib import Path
from typing import Any

import numpy as np
from paraview import simple

from .arrays import Reals
from .colour_scale import colour_limit
from .paraview_colours import DIVERGING, paint
from .quantities import handy_unit
from .raster import Raster
from .run_folder import RunFolder
from .snapshot import Snapshot, spread
from .vtk_files import Step, read_pvd

BLACK = [0.0, 0.0, 0.0]

# The box is fitted into the view less these margins, in pixels.
LEFT, RIGHT, BOTTOM, TOP = 110, 230, 90, 90
LARGEST_BOX = np.array([1260, 820])


class Film:
    """A view of a series, and how it is saved."""

    view: Any
    field: str
    steps: list[Step]
    size: list[int]

    def render(self) -> None:
        simple.GetAnimationScene().GoToLast()
        simple.Render(self.view)

    def save_picture(self, index: int, path: Path) -> None:
        self.view.ViewSize = self.size
        simple.GetAnimationScene().AnimationTime = self.steps[index].label
        simple.SaveScreenshot(str(path), self.view, ImageResolution=self.size)

    def save_movie(self, path: Path, frame_rate: int) -> None:
        self.view.ViewSize = self.size
        simple.SaveAnimation(str(path), self.view, ImageResolution=self.size, FrameRate=frame_rate)


class Scene(Film):
    """A scalar gets a symmetric scale; a vector is shown by its length."""

    def __init__(self, run: RunFolder, series: Path, field: str | None,
                 limit: float | None) -> None:
        self.run = run
        self.is_map = series.name != "fields.pvd"
        self.is_numbered = series.name in ("resonances.pvd", "modes.pvd")
        self.field = field or ("Hz_re" if self.is_map else "Hz")
        self.steps = read_pvd(series)
        snapshots = [Snapshot.read(step) for step in spread(self.steps, 6)]
        self.is_signed = snapshots[0].field(self.field).shape[-1] == 1
        self.limit = limit or self._fitting_limit(snapshots)

        self.view = simple.GetActiveViewOrCreate("RenderView")
        reader = simple.PVDReader(registrationName=series.name, FileName=str(series.resolve()))
        simple.GetAnimationScene().UpdateAnimationUsingDataTimeSteps()
        scaled = simple.Transform(registrationName=f"lengths in {run.length_unit}", Input=reader)
        scaled.Transform.Scale = [1 / run.metres] * 3
        scaled.TransformAllInputVectors = 0
        cells = self._show_cells(scaled)
        if self.steps[0].sheets:
            self._show_sheets(scaled)
        self._show_label(reader)
        self._frame(*(corner / run.metres for corner in snapshots[0].box()))
        simple.SetActiveSource(cells)

    def _fitting_limit(self, snapshots: list[Snapshot]) -> float:
        images = []
        for snapshot in snapshots:
            raster, values = Raster(snapshot, 60_000), snapshot.field(self.field)
            parts = [raster.image(values[..., d]) for d in range(values.shape[-1])]
            images.append((raster, np.linalg.norm(parts, axis=0)))
        return colour_limit(images, self.run.sources)

    def _show_cells(self, source: Any) -> Any:
        cells = simple.ExtractCellsByType(registrationName="cells", Input=source)
        cells.CellTypes = ["Quadrilateral"]
        display = simple.Show(cells, self.view)
        display.Ambient, display.Diffuse = 1.0, 0.0
        simple.ColorBy(display, ("POINTS", self.field))
        colours = simple.GetColorTransferFunction(self.field)
        shades = DIVERGING if self.is_signed else DIVERGING[len(DIVERGING) // 2:]
        paint(colours, shades, -self.limit * self.is_signed, self.limit)

        display.SetScalarBarVisibility(self.view, True)
        bar = simple.GetScalarBar(colours, self.view)
        unit = {"H": " (A/m)", "E": " (V/m)"}.get(self.field[0], "")
        bar.Title = (self.field if self.is_signed else f"magnitude of {self.field}") + unit
        bar.ComponentTitle = ""
        bar.TitleColor = bar.LabelColor = BLACK
        bar.AddRangeLabels = 0
        self._bar = bar
        return cells

    def _show_sheets(self, source: Any) -> None:
        sheets = simple.ExtractCellsByType(registrationName="sheets", Input=source)
        sheets.CellTypes = ["Line"]
        display = simple.Show(sheets, self.view)
        display.ColorArrayName = ["POINTS", ""]
        display.AmbientColor = display.DiffuseColor = BLACK
        display.LineWidth = 2.5

    def _show_label(self, reader: Any) -> None:
        """The label follows ParaView's time, which for a map is the frequency."""
        values = [step.label for step in self.steps]
        factor, unit = handy_unit(max(values), "Hz" if self.is_map else "s")
        label = simple.AnnotateTimeFilter(registrationName="label", Input=reader)
        label.Scale = 1 / factor
        label.Format = f"{'f' if self.is_map else 't'} = {{time:.4g}} {unit}"
        if self.is_numbered:
            label.Scale, label.Format = 1, "number {time:.0f}"
        if not self.is_map and not self.run.traces_accurate:
            label.Format += " (distorted: the step suits only spectra)"
        display = simple.Show(label, self.view)
        display.Color, display.FontSize, display.WindowLocation = BLACK, 22, "Upper Center"

    def _frame(self, low: Reals, high: Reals) -> None:
        """Choose the size of the pictures, and look straight at the box."""
        pixels_per_unit = float(np.min(LARGEST_BOX / (high - low)))
        wanted = (high - low) * pixels_per_unit + [LEFT + RIGHT, BOTTOM + TOP]
        # Video codecs want multiples of four.
        self.size = [4 * round(length / 4) for length in np.maximum(wanted, [640, 400])]
        centre = (low + high) / 2 + np.array([RIGHT - LEFT, TOP - BOTTOM]) / 2 / pixels_per_unit

        view = self.view
        view.InteractionMode = "2D"
        view.OrientationAxesVisibility = 0
        view.UseColorPaletteForBackground = 0
        view.Background = [1.0, 1.0, 1.0]
        unit = self.run.length_unit
        grid = view.AxesGrid
        grid.Visibility, grid.XTitle, grid.YTitle = 1, f"x ({unit})", f"y ({unit})"
        grid.AxesToLabel = 3  # the low x and y sides
        grid.GridColor = grid.XTitleColor = grid.YTitleColor = BLACK
        grid.XLabelColor = grid.YLabelColor = BLACK
        grid.XTitleFontSize = grid.YTitleFontSize = grid.XLabelFontSize = grid.YLabelFontSize = 16
        self._bar.WindowLocation = "Any Location"
        self._bar.Position = [1 - (RIGHT - 70) / self.size[0], 0.2]
        self._bar.ScalarBarLength = 0.6

        # The first rendering resets the camera.
        simple.Render(view)
        view.CameraParallelProjection = 1
        view.CameraFocalPoint = [*centre, 0.0]
        view.CameraPosition = [*centre, 3 * float(np.max(high - low))]
        view.CameraViewUp = [0.0, 1.0, 0.0]
        view.CameraParallelScale = self.size[1] / 2 / pixels_per_unit
