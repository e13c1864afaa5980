"""Figures of a waveguide's modes: their indices and losses, and their fields."""

from typing import Any, Mapping

import numpy as np
from matplotlib.figure import Figure

from . import style
from .colour_scale import colour_limit
from .curve_figures import FREQUENCY, draw
from .field_figures import SEQUENTIAL, electric_image, rasters_of
from .panels import Panels
from .quantities import labels
from .run_folder import RunFolder
from .snapshot import Snapshot
from .sweep_values import Parameter, as_numbers
from .tables import Table
from .vtk_files import read_pvd

MOST_MODES = 12
COLUMNS = [("index_re", "effective index"), ("loss", "loss (dB/µm)")]


def dispersion(table: Table) -> Figure:
    """A curve for each branch, so that it keeps to one mode through a crossing."""
    branches = table.split("branch")
    figure, graphs = style.stacked(2)
    for graph, (column, label) in zip(graphs, COLUMNS):
        draw(graph, [(rows["frequency"], rows[column]) for rows in branches.values()], FREQUENCY,
             (label, ""))
        graph.margins(x=0.02)
    style.legend(graphs[0], list(branches), "Branch")
    return figure


def fields(run: RunFolder, table: Table) -> Figure:
    """|E| of the modes at the highest frequencies that have fields. A label is a row's number."""
    modes = [Snapshot.read(step) for step in read_pvd(run.path / "modes.pvd")[-MOST_MODES:]]
    panels = Panels(run, modes[0], len(modes))
    frequencies = labels([float(f"{value:.3e}") for value in table["frequency"]], "Hz")
    for index, (mode, raster) in enumerate(zip(modes, rasters_of(modes, panels.n_pixels))):
        image, row = electric_image(mode, raster), round(mode.label) - 1
        colours = panels.show(index, image / colour_limit([(raster, image)], np.empty((0, 2))),
                              cmap=SEQUENTIAL, vmin=0, vmax=1)
        panels.draw_borders(index, mode, raster)
        panels.draw_sheets(index, mode, "cyan")
        panels.axes[index].set_title(f"{frequencies[row]}, n = {table['index_re'][row]:.4g}", pad=4)
    panels.colour_bar(colours, "|E|, scaled", extend="max")
    return panels.figure


def course(parameter: Parameter, tables: Mapping[Any, Table]) -> Figure:
    """Each mode of the lowest frequency over the first value."""
    numbers = as_numbers(parameter.values)
    place = dict(zip(parameter.values, numbers[0] if numbers else range(len(parameter.values))))
    curves: dict[str, list[list[float]]] = {}
    for point, table in tables.items():
        for rank, rows in table.split("mode").items():
            curves.setdefault(", ".join([rank, *point[1:]]), []).append(
                [place[point[0]], *(rows[column][0] for column, _ in COLUMNS)])

    name = style.plain(parameter.short_name)
    x = f"{name} ({style.plain(numbers[1])})" if numbers and numbers[1] else name
    figure, graphs = style.stacked(2)
    arrays = [np.array(sorted(curve)).T for curve in curves.values()]
    for number, (graph, (_, label)) in enumerate(zip(graphs, COLUMNS), 1):
        draw(graph, [(array[0], array[number]) for array in arrays], (x, ""), (label, ""))
    if not numbers:
        graphs[-1].set_xticks(list(place.values()), [style.plain(value) for value in place])
    style.legend(graphs[0], list(curves), "Mode")
    return figure
