"""Figures of the tables: traces, spectra, powers, energy and convergence."""

from typing import Any, Sequence

import numpy as np
from matplotlib.figure import Figure

from . import style
from .arrays import Reals
from .quantities import handy_unit
from .run_folder import RunFolder
from .tables import Table

Curve = tuple[Reals, Reals]
TIME, FREQUENCY = ("time", "s"), ("frequency", "Hz")


def handy_axis(arrays: Sequence[Reals], name: str, unit: str) -> tuple[float, str]:
    if not unit:
        return 1.0, name
    size = max(float(np.abs(array[np.isfinite(array)]).max(initial=0)) for array in arrays)
    factor, symbol = handy_unit(size, unit)
    return factor, f"{name} ({symbol})"


def draw(graph: Any, curves: Sequence[Curve], x: tuple[str, str], y: tuple[str, str],
         styles: Sequence[dict[str, Any]] = ()) -> None:
    """Draw curves in handy units; `x` and `y` are a name and an SI unit."""
    x_factor, x_label = handy_axis([curve[0] for curve in curves], *x)
    y_factor, y_label = handy_axis([curve[1] for curve in curves], *y)
    for index, (abscissa, ordinate) in enumerate(curves):
        graph.plot(abscissa / x_factor, ordinate / y_factor,
                   marker="o" if len(abscissa) < 12 else "", markersize=4,
                   **(styles[index] if styles else style.line_style(index)))
    graph.set_ylabel(y_label)
    if graph.get_subplotspec().is_last_row():
        graph.set_xlabel(x_label)


def widen_to_decades(graph: Any) -> None:
    """Use a logarithmic scale if a linear one would flatten some of the curves."""
    peaks = [peak for line in graph.lines if (peak := np.max(line.get_ydata())) > 0]
    if peaks and max(peaks) > 30 * min(peaks):
        graph.set_yscale("log")
        graph.set_ylim(max(graph.get_ylim()[0], 1e-6 * max(peaks)), 2 * max(peaks))
    else:
        graph.set_ylim(0, 1.06 * max(peaks, default=1))


def traces(run: RunFolder, table: Table) -> Figure:
    probes = table.split("probe")
    figure, graphs = style.stacked(3)
    times = [probe["time"] for probe in probes.values()]
    for graph, field in zip(graphs, [("Hz", "A/m"), ("Ex", "V/m"), ("Ey", "V/m")]):
        draw(graph, list(zip(times, (probe[field[0]] for probe in probes.values()))), TIME, field)
    style.legend(graphs[0], list(probes), "Probe")
    if not run.traces_accurate:
        style.mark_distorted(figure)
    return figure


def spectra(table: Table) -> Figure:
    probes = table.split("probe")
    figure, graphs = style.stacked(2, "Steady response to the sources' amplitudes")
    for graph, field, unit in zip(graphs, "HE", ["A/m", "V/m"]):
        fields = table.components(field)
        axis = (f"|{fields[0] if len(fields) == 1 else field}|", unit)
        draw(graph, [(probe["frequency"], probe.magnitude(*fields)) for probe in probes.values()],
             FREQUENCY, axis)
        widen_to_decades(graph)
    style.legend(graphs[0], list(probes), "Probe")
    return figure


def power(table: Table) -> Figure:
    parts = [table[name] for name in "RTA"]
    total = np.sum(parts, axis=0)
    figure, [graph] = style.stacked(1, f"R + T + A is within {np.abs(total - 1).max():.1e} of 1")
    draw(graph, [(table["frequency"], part) for part in parts + [total]], FREQUENCY,
         ("fraction of the incident power", ""),
         [{"color": "C0"}, {"color": "C2"}, {"color": "C3"}, {"color": "0.4", "linestyle": ":"}])
    style.legend(graph, ["R, reflected", "T, transmitted", "A, absorbed", "R + T + A"])
    return figure


def orders(table: Table) -> Figure | None:
    """R above and T below. None if only the order zero travels."""
    if not np.any(table["order"]):
        return None
    sides = table.split("side")
    figure, graphs = style.stacked(len(sides))
    for graph, (side, rows) in zip(graphs, sides.items()):
        groups = sorted(rows.split("order").items(), key=lambda group: abs(int(group[0])))
        draw(graph, [(group["frequency"], group["power"]) for _, group in groups], FREQUENCY,
             (f"{side} by order", ""))
        graph.set_yscale("log")
        graph.set_ylim(max(graph.get_ylim()[0], 1e-6), 2)
        style.legend(graph, [number for number, _ in groups], "Order")
    return figure


def flux(tables: Sequence[Table]) -> Figure:
    """One graph for flux.csv and one for absorption.csv."""
    figure, graphs = style.stacked(len(tables))
    for graph, table in zip(graphs, tables):
        kind = "flux" if "flux" in table.header else "sheet"
        groups = table.split(kind)
        draw(graph, [(group["frequency"], group["power"]) for group in groups.values()], FREQUENCY,
             ("power through the path" if kind == "flux" else "Joule loss", table.unit("W/m")))
        style.legend(graph, list(groups), "Flux" if kind == "flux" else "Sheet or region")
    return figure


def materials(table: Table) -> Figure:
    """Measured data and their fits: the real parts above, the imaginary parts below."""
    fits = table.split("material")
    figure, graphs = style.stacked(2, "ε of regions, and σ of sheets in S")
    styles = [{"color": f"C{index % 10}", "linewidth": width, "alpha": alpha}
              for index in range(len(fits)) for width, alpha in ((4, 0.3), (1, 1.0))]
    for graph, part, name in zip(graphs, ["_re", "_im"], ["real part", "imaginary part"]):
        draw(graph, [(fit["frequency"], fit[kind + part]) for fit in fits.values()
                     for kind in ("data", "fit")], FREQUENCY, (name, ""), styles)
    style.legend(graphs[0], [f"{name}, {kind}" for name in fits for kind in ("data", "fit")])
    return figure


def energy(run: RunFolder, table: Table) -> Figure:
    names = ["stored", "dissipated", "supplied"]
    figure, [graph] = style.stacked(1)
    draw(graph, [(table["time"], table[name]) for name in names], TIME,
         ("energy in the box", "J/m"))
    style.legend(graph, names)
    if not run.traces_accurate:
        style.mark_distorted(figure)
    return figure


def convergence(table: Table) -> Figure | None:
    labels = {"estimated_error": "estimated", "error_E": "E", "error_H": "H"}
    columns = [name for name in labels if name in table.header and np.any(table[name] > 0)]
    if not columns:
        return None
    figure, [graph] = style.stacked(1)
    # A study may refine only the step.
    in_time = len(table.rows) > 1 and np.ptp(table["unknowns"]) == 0
    x = table["time_step" if in_time else "unknowns"]
    for name in columns:
        known = table[name] > 0
        graph.loglog(x[known], table[name][known], "o-")
    if not in_time and x.max() < 10 * x.min():
        graph.xaxis.set_major_formatter("{x:.0f}")
        graph.xaxis.set_minor_formatter("{x:.0f}")
    graph.margins(0.06)
    graph.grid(True, which="both")
    graph.set(xlabel="time step (s)" if in_time else "unknowns", ylabel="error")
    style.legend(graph, [labels[name] for name in columns], "Error")
    return figure
