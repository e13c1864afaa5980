"""Pictures of the box, side by side."""

import math
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from .raster import Raster
from .run_folder import RunFolder
from .snapshot import Snapshot
from .style import DPI

# In inches.
WIDTH, HEIGHT = 11.0, 8.0
LEFT, RIGHT, BOTTOM, TOP = 0.8, 1.25, 0.6, 0.35
GAP_X, GAP_Y, HEADING = 0.25, 0.4, 0.5

# A box that is more slender is stretched to this.
MOST_ASPECT = 12.0
MOST_BORDERS = 20


def arrangement(n_panels: int, aspect: float) -> tuple[int, int, float]:
    """The rows, columns and panel width that fill the page best, with few places left empty."""
    options = []
    for columns in range(1, n_panels + 1):
        rows = math.ceil(n_panels / columns)
        width = min((WIDTH - GAP_X * (columns - 1)) / columns,
                    (HEIGHT - GAP_Y * (rows - 1)) / rows * aspect)
        options.append((width * n_panels / (rows * columns), rows, columns, width))
    return max(options)[1:]


class Panels:
    """A figure of equal panels in reading order, with room for colour bars on the right."""

    def __init__(self, run: RunFolder, first: Snapshot, n_panels: int, heading: bool = False,
                 grid: tuple[int, int] | None = None, gap: float = GAP_X) -> None:
        self.run = run
        low, high = (corner / run.metres for corner in first.box())
        self.extent = (low[0], high[0], low[1], high[1])
        aspect = float(np.clip((high - low)[0] / (high - low)[1], 1 / MOST_ASPECT, MOST_ASPECT))
        if grid is None:
            rows, columns, width = arrangement(n_panels, aspect)
        else:
            rows, columns = grid
            width = min((WIDTH - gap * (columns - 1)) / columns, HEIGHT / min(rows, 3) * aspect)
        height = width / aspect
        self.n_pixels = int(width * height * DPI ** 2)

        inner = (columns * (width + gap) - gap, rows * (height + GAP_Y) - GAP_Y)
        self.size = (max(LEFT + inner[0] + RIGHT, 6.5 if heading else 0),
                     BOTTOM + inner[1] + TOP + HEADING * heading)
        self.figure = Figure(figsize=self.size, dpi=DPI)
        self._block = (LEFT, BOTTOM, *inner)
        self._places = []
        self.axes = []
        unit = run.length_unit.replace("um", "µm")
        for index in range(n_panels):
            row, column = divmod(index, columns)
            place = (LEFT + column * (width + gap), BOTTOM + (rows - 1 - row) * (height + GAP_Y),
                     width, height)
            axes = self._add_axes(*place)
            axes.set(xlim=self.extent[:2], ylim=self.extent[2:])
            is_lowest = index + columns >= n_panels
            axes.tick_params(labelbottom=is_lowest, labelleft=column == 0, labelsize=9)
            axes.set(xlabel=f"x ({unit})" * is_lowest, ylabel=f"y ({unit})" * (column == 0))
            self._places.append(place)
            self.axes.append(axes)

    def _add_axes(self, left: float, bottom: float, width: float, height: float) -> Any:
        x, y = self.size
        return self.figure.add_axes((left / x, bottom / y, width / x, height / y))

    def colour_bar(self, colours: Any, label: str, beside: int | None = None,
                   **options: Any) -> None:
        """A bar beside one panel, or beside all."""
        left, bottom, width, height = self._block if beside is None else self._places[beside]
        length = min(height, 4.0)
        axes = self._add_axes(left + width + 0.15, bottom + (height - length) / 2, 0.15, length)
        self.figure.colorbar(colours, cax=axes, label=label, **options)
        axes.tick_params(labelsize=9)

    def show(self, index: int, image: Any, **options: Any) -> Any:
        return self.axes[index].imshow(image, origin="lower", extent=self.extent, aspect="auto",
                                       interpolation="nearest", **options)

    def draw_sheets(self, index: int, snapshot: Snapshot, colour: str = "black") -> None:
        self.axes[index].add_collection(
            LineCollection(snapshot.sheets / self.run.metres, colors=colour, linewidths=1.1,
                           capstyle="round", zorder=3), autolim=False)

    def draw_borders(self, index: int, snapshot: Snapshot, raster: Raster) -> None:
        """Thin lines where the material changes."""
        materials = snapshot.field("material_id")[:, 0, 0, 0]
        values = np.unique(materials)
        if 1 < len(values) <= MOST_BORDERS:
            image = raster.cell_image(materials)
            levels = (values[1:] + values[:-1]) / 2
            levels = levels[(levels > np.nanmin(image)) & (levels < np.nanmax(image))]
            if levels.size:
                self.axes[index].contour(raster.x / self.run.metres, raster.y / self.run.metres,
                                         image, levels, colors="0.5", linewidths=0.7)
