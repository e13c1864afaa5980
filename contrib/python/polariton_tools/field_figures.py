"""Figures of the fields in the box: snapshots, maps and meshes."""

from pathlib import Path

import matplotlib
import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.colors import ListedColormap, LogNorm, Normalize
from matplotlib.figure import Figure

from . import style
from .arrays import Reals
from .colour_scale import colour_limit
from .panels import Panels
from .quantities import handy_unit, labels
from .raster import Raster
from .run_folder import RunFolder
from .snapshot import Snapshot, spread
from .vtk_files import read_pvd

MOST_PANELS = 6
IMPEDANCE = 376.73
DIVERGING = matplotlib.colormaps["RdBu_r"].with_extremes(bad="0.75")
SEQUENTIAL = matplotlib.colormaps["inferno"].with_extremes(bad="0.75")


def read_snapshots(series: Path) -> list[Snapshot]:
    return [Snapshot.read(step) for step in spread(read_pvd(series), MOST_PANELS)]


def rasters_of(snapshots: list[Snapshot], n_pixels: int) -> list[Raster]:
    rasters: list[Raster] = []
    for snapshot in snapshots:
        is_same = rasters and rasters[-1].fits(snapshot)
        rasters.append(rasters[-1] if is_same else Raster(snapshot, n_pixels))
    return rasters


def electric_image(snapshot: Snapshot, raster: Raster) -> Reals:
    """The length of the complex E, with its third component if it has one."""
    parts = [snapshot.field(name)[..., d] for name in ("E_re", "E_im") for d in (0, 1)]
    parts += [snapshot.field(name)[..., 0] for name in ("Ez_re", "Ez_im") if name in snapshot.data]
    return np.asarray(np.linalg.norm([raster.image(part) for part in parts], axis=0))


def stronger_along_z(snapshot: Snapshot) -> tuple[str, str]:
    """The name and the unit of Hz or, where that is the stronger as in an s wave, of Ez."""
    def peak(name: str) -> float:
        return max(float(np.abs(snapshot.field(name + part)).max()) for part in ("_re", "_im"))

    is_electric = "Ez_re" in snapshot.data and peak("Ez") > IMPEDANCE * peak("Hz")
    return ("Ez", "V/m") if is_electric else ("Hz", "A/m")


def _times(snapshots: list[Snapshot]) -> list[str]:
    return [f"t = {time}" for time in labels([snapshot.label for snapshot in snapshots], "s")]


def fields(run: RunFolder, snapshots: list[Snapshot]) -> Figure:
    panels = Panels(run, snapshots[0], len(snapshots), heading=not run.traces_accurate)
    rasters = rasters_of(snapshots, panels.n_pixels)
    images = [raster.image(snapshot.field("Hz")[..., 0])
              for raster, snapshot in zip(rasters, snapshots)]
    limit = colour_limit(list(zip(rasters, images)), run.sources)
    factor, unit = handy_unit(limit, "A/m")
    for index, snapshot in enumerate(snapshots):
        colours = panels.show(index, images[index] / factor, cmap=DIVERGING,
                              vmin=-limit / factor, vmax=limit / factor)
        panels.draw_borders(index, snapshot, rasters[index])
        panels.draw_sheets(index, snapshot)
        panels.axes[index].set_title(_times(snapshots)[index], pad=4)
    panels.colour_bar(colours, f"Hz ({unit})", extend="both")
    if not run.traces_accurate:
        style.mark_distorted(panels.figure)
    return panels.figure


def field_map(run: RunFolder, series: Path) -> Figure:
    """Three panels for each frequency, with their own scales, as resonances differ in strength."""
    snapshots = read_snapshots(series)
    n, (low, high) = len(snapshots), snapshots[0].box()
    is_wide = high[0] - low[0] > 1.5 * n * (high[1] - low[1])
    panels = Panels(run, snapshots[0], 3 * n, grid=(3 * n, 1) if is_wide else (n, 3), gap=1.15)
    frequencies = labels([snapshot.label for snapshot in snapshots], "Hz")
    for row, raster in enumerate(rasters_of(snapshots, panels.n_pixels)):
        snapshot = snapshots[row]
        scalar, its_unit = stronger_along_z(snapshot)
        real, imaginary = (raster.image(snapshot.field(scalar + part)[..., 0])
                           for part in ("_re", "_im"))
        electric = electric_image(snapshot, raster)
        signed = colour_limit([(raster, np.hypot(real, imaginary))], run.sources)
        for column, (name, image, limit) in enumerate([
                (f"Re {scalar}", real, signed), (f"Im {scalar}", imaginary, signed),
                ("|E|", electric, colour_limit([(raster, electric)], run.sources))]):
            index, is_signed = 3 * row + column, image is not electric
            factor, unit = handy_unit(limit, its_unit if is_signed else "V/m")
            colours = panels.show(index, image / factor, vmin=-limit / factor * is_signed,
                                  vmax=limit / factor, cmap=DIVERGING if is_signed else SEQUENTIAL)
            panels.colour_bar(colours, unit, index, extend="both" if is_signed else "max")
            panels.draw_borders(index, snapshot, raster)
            panels.draw_sheets(index, snapshot, "black" if is_signed else "cyan")
            panels.axes[index].set_title(f"{name} at {frequencies[row]}", pad=4)
    return panels.figure


def mesh(run: RunFolder, snapshots: list[Snapshot], name: str, is_timed: bool) -> Figure:
    """The cells, coloured by `level` or by `indicator`."""
    if name == "level" and all(np.array_equal(snapshot.points, snapshots[0].points)
                               for snapshot in snapshots):
        snapshots, is_timed = snapshots[-1:], False
    values = [snapshot.field(name)[:, 0, 0, 0] for snapshot in snapshots]
    largest = max(float(value.max()) for value in values)
    if name == "level":
        floor, ticks = 0.0, np.arange(largest + 1)
        norm = Normalize(-0.5, largest + 0.5)
        colour_map = ListedColormap(matplotlib.colormaps["YlGnBu"](0.75 * ticks / max(largest, 1)))
    else:
        largest = largest or 1.0
        floor = max(1e-6 * largest, min(0.1 * largest, *(value.min() for value in values)))
        ticks, norm, colour_map = None, LogNorm(floor, largest), matplotlib.colormaps["viridis"]

    panels = Panels(run, snapshots[0], len(snapshots))
    for index, snapshot in enumerate(snapshots):
        cells = PolyCollection(
            snapshot.outlines() / run.metres, array=np.maximum(values[index], floor), norm=norm,
            cmap=colour_map, edgecolors="0.15",
            linewidths=np.clip(0.025 * np.sqrt(panels.n_pixels / len(values[index])), 0.05, 0.4))
        panels.axes[index].add_collection(cells, autolim=False)
        panels.draw_sheets(index, snapshot, "red")
        panels.axes[index].set_title(
            f"{_times(snapshots)[index]}, " * is_timed + f"{len(snapshot.points)} cells", pad=4)
    panels.colour_bar(cells, "refinement level" if name == "level" else name, ticks=ticks)
    return panels.figure
