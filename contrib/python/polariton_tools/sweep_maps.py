"""Colour maps of a sweep, over frequency and value."""

from typing import Any, Sequence

import numpy as np
from matplotlib.figure import Figure

from . import style
from .arrays import Reals
from .curve_figures import FREQUENCY, handy_axis
from .snapshot import spread
from .sweep_results import MOST_GRAPHS, Quantity, Tables, quantities
from .sweep_values import Parameter, Point, as_numbers

# Fewer values are clearer as curves.
LEAST_VALUES = 9
MOST_COLUMNS = 4


def _value_axis(axes: Any, parameter: Parameter) -> Reals:
    """Label the vertical axis, and return the place of each value on it."""
    name = style.plain(parameter.short_name)
    if numbers := as_numbers(parameter.values):
        axes.set_ylabel(f"{name} ({style.plain(numbers[1])})" if numbers[1] else name)
        axes.yaxis.set_major_formatter("{x:g}")
        return np.array(numbers[0])
    places = spread(range(len(parameter.values)), 8)
    axes.set_yticks(places, [style.plain(parameter.values[place][-24:]) for place in places])
    axes.set_ylabel(name)
    return np.arange(len(parameter.values), dtype=float)


def _rows(quantity: Quantity, points: Sequence[Point], n_frequencies: int) -> Reals:
    """A run that has failed leaves a gap."""
    return np.array([quantity.column(quantity.tables[point]) if point in quantity.tables
                     else np.full(n_frequencies, np.nan) for point in points])


def figure(parameters: Sequence[Parameter], kind: str, tables: Tables) -> Figure | None:
    """A row of maps for each of the first quantities. The parameter with more values runs
    upward, and the other from column to column. None if the runs do not make a map."""
    upward = max(parameters, key=lambda parameter: len(parameter.values))
    if kind == "probes" or len(upward.values) < LEAST_VALUES:
        return None
    shown = quantities(kind, tables)[:MOST_GRAPHS]
    bands = [table["frequency"] for table in shown[0].tables.values()]
    if len(bands[0]) < 2 or not all(np.array_equal(band, bands[0]) for band in bands):
        return None

    columns: dict[str, list[Point]] = {"": [(value,) for value in upward.values]}
    for other in (parameter for parameter in parameters if parameter is not upward):
        columns = {f"{other.short_name} = {fixed}":
                   [(value, fixed) if upward is parameters[0] else (fixed, value)
                    for value in upward.values] for fixed in spread(other.values, MOST_COLUMNS)}

    # The margins are fixed, since to fit them would take longer than several runs.
    width, height = 5 + 2.5 * len(columns), 1 + 2.6 * len(shown)
    left = 0.9 if as_numbers(upward.values) else 2.4
    result = Figure(figsize=(width, height), dpi=style.DPI)
    grid = result.subplots(len(shown), len(columns), sharex=True, sharey=True, squeeze=False,
                           gridspec_kw={"left": left / width, "right": 1 - 1.2 / width,
                                        "bottom": 0.55 / height, "top": 1 - 0.35 / height,
                                        "wspace": 0.08, "hspace": 0.18})
    hertz, x_label = handy_axis(bands, *FREQUENCY)
    for row, quantity in zip(grid, shown):
        maps = [_rows(quantity, points, len(bands[0])) for points in columns.values()]
        factor, label = handy_axis(maps, *quantity.label)
        low = np.nanmin(maps, initial=0) / factor
        high = np.nanmax(maps, initial=0) / factor
        for axes, title, values in zip(row, columns, maps):
            places = _value_axis(axes, upward)
            order = np.argsort(places)
            mesh = axes.pcolormesh(bands[0] / hertz, places[order], values[order] / factor,
                                   shading="nearest", cmap="inferno", vmin=low, vmax=high)
            axes.set(title=", ".join(map(style.plain, filter(None, [quantity.title, title]))),
                     xlabel=x_label)
            axes.xaxis.set_major_formatter("{x:g}")
            axes.label_outer()
        box = row[-1].get_position()
        bar = result.add_axes((1 - 1.05 / width, box.y0, 0.18 / width, box.height))
        result.colorbar(mesh, cax=bar, label=label, format="%.3g")
    return result
