"""Figures of resonances: their Q, their fields, and their course over a sweep."""

from typing import Any, Mapping

import numpy as np
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from . import style
from .arrays import Reals
from .colour_scale import colour_limit
from .curve_figures import FREQUENCY, handy_axis
from .field_figures import DIVERGING, rasters_of, stronger_along_z
from .panels import Panels
from .quantities import labels
from .run_folder import RunFolder
from .snapshot import Snapshot
from .sweep_values import Parameter, Point, as_numbers
from .tables import Table
from .vtk_files import read_pvd

MOST_MODES = 16


def _finite(qualities: Reals) -> Reals:
    """An infinite Q is drawn at ten times the highest other."""
    highest = qualities[np.isfinite(qualities)].max(initial=100)
    return np.where(np.isfinite(qualities), qualities, 10 * highest)


def qualities(table: Table) -> Figure:
    figure, [graph] = style.stacked(1, "A triangle stands for an infinite Q"
                                    if np.isinf(table["Q"]).any() else "")
    factor, label = handy_axis([table["frequency"]], *FREQUENCY)
    x, y = table["frequency"] / factor, _finite(table["Q"])
    graph.vlines(x, 1, y, color="C0", linewidth=0.8)
    for marker, chosen in (("o", np.isfinite(table["Q"])), ("^", np.isinf(table["Q"]))):
        graph.plot(x[chosen], y[chosen], marker, color="C0")
    graph.set(xlabel=label, ylabel="Q", yscale="log", ylim=(1, 2 * y.max()))
    graph.margins(x=0.05)
    return figure


def fields(run: RunFolder, table: Table) -> Figure:
    """Hz or Ez of the lowest resonances."""
    modes = [Snapshot.read(step) for step in read_pvd(run.path / "resonances.pvd")[:MOST_MODES]]
    panels = Panels(run, modes[0], len(modes))
    frequencies = labels([float(f"{value:.3e}") for value in table["frequency"]], "Hz")
    for index, (mode, raster) in enumerate(zip(modes, rasters_of(modes, panels.n_pixels))):
        image = raster.image(mode.field(stronger_along_z(mode)[0] + "_re")[..., 0])
        colours = panels.show(index, image / colour_limit([(raster, image)], np.empty((0, 2))),
                              cmap=DIVERGING, vmin=-1, vmax=1)
        panels.draw_borders(index, mode, raster)
        panels.draw_sheets(index, mode)
        panels.axes[index].set_title(f"{frequencies[index]}, Q = {table['Q'][index]:.3g}", pad=4)
    scalars = " or ".join(sorted({stronger_along_z(mode)[0] for mode in modes}))
    panels.colour_bar(colours, f"Re {scalars}, scaled", extend="both")
    return panels.figure


def course(parameter: Parameter, tables: Mapping[Any, Table]) -> Figure:
    """Each resonance as a dot over the first value. For a Bloch wavenumber it is a band diagram."""
    numbers = as_numbers(parameter.values)
    place = dict(zip(parameter.values, numbers[0] if numbers else range(len(parameter.values))))
    points: list[Point] = list(tables)
    x = np.concatenate([np.full(len(tables[point].rows), place[point[0]]) for point in points])
    y, colours = (np.concatenate([tables[point][name] for point in points])
                  for name in ("frequency", "Q"))

    figure, [graph] = style.stacked(1)
    figure.set_figheight(5.5)
    factor, label = handy_axis([y], *FREQUENCY)
    dots = graph.scatter(x, y / factor, c=_finite(colours), norm=LogNorm(), s=22, zorder=2)
    name = style.plain(parameter.short_name)
    graph.set(xlabel=f"{name} ({style.plain(numbers[1])})" if numbers and numbers[1] else name,
              ylabel=label)
    if not numbers:
        graph.set_xticks(list(place.values()), [style.plain(value) for value in place])
    graph.margins(x=0.02)
    figure.colorbar(dots, ax=graph, label="Q")
    return figure
