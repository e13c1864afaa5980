"""Figures of what experiments measure: cross sections, emission, far fields and ports."""

import matplotlib
import numpy as np
from matplotlib.figure import Figure

from . import style
from .curve_figures import FREQUENCY, draw, handy_axis, widen_to_decades
from .quantities import labels
from .snapshot import spread
from .tables import Table

CROSS_SECTIONS = ["extinction", "absorption", "scattering"]
MOST_PATTERNS = 6
MOST_PORTS = 4


def cross_sections(table: Table) -> Figure:
    figure, [graph] = style.stacked(1)
    draw(graph, [(table["frequency"], table[name]) for name in CROSS_SECTIONS], FREQUENCY,
         ("cross section", table.unit("m")), [{"color": "0.2"}, {"color": "C3"}, {"color": "C0"}])
    # An object that shields a lossy background has negative ones.
    if np.all(table["extinction"] > 0):
        widen_to_decades(graph)
    style.legend(graph, CROSS_SECTIONS)
    return figure


def emission(table: Table) -> Figure:
    sources = table.split("source")
    shown = [("purcell", "Purcell factor")]
    if np.any(table["radiated"] > 0):
        shown.append(("radiated", "share in the far field"))
    figure, graphs = style.stacked(len(shown))
    for graph, (name, label) in zip(graphs, shown):
        draw(graph, [(rows["frequency"], rows[name]) for rows in sources.values()], FREQUENCY,
             (label, ""))
        if 0 < 30 * table[name].min() < table[name].max():
            graph.set_yscale("log")
    style.legend(graphs[0], list(sources), "Source")
    return figure


def far_field(table: Table) -> Figure:
    """Polar patterns at a few frequencies, the strongest among them."""
    patterns = list(table.split("frequency").values())
    strongest = int(np.argmax([pattern["power"].sum() for pattern in patterns]))
    shown = [patterns[index] for index in
             sorted({strongest, *spread(range(len(patterns)), MOST_PATTERNS - 1)})]
    factor, label = handy_axis([table["power"]], "power", table.unit("W/m/rad"))

    figure = Figure(figsize=(7.5, 5.5), dpi=style.DPI, layout="constrained")
    graph = figure.add_subplot(projection="polar", theta_offset=np.pi / 2, theta_direction=-1)
    for pattern, colour in zip(shown, matplotlib.colormaps["viridis"](
            np.linspace(0, 0.88, len(shown)))):
        closed = np.arange(-1, len(pattern.rows))
        graph.plot(np.radians(pattern["angle"][closed]), pattern["power"][closed] / factor,
                   color=colour)
    degrees = range(0, 360, 45)
    graph.set_thetagrids(degrees, [f"{(angle + 135) % 360 - 135}°" for angle in degrees])
    graph.set_title(label)
    style.legend(graph, labels([pattern["frequency"][0] for pattern in shown], "Hz"))
    return figure


def ports(table: Table) -> Figure:
    """A graph for each of the first ports that are driven, or for the sources."""
    drives = list(table.split("from").items())[:MOST_PORTS]
    figure, graphs = style.stacked(len(drives))
    for graph, (name, rows) in zip(graphs, drives):
        targets = rows.split("to")
        draw(graph, [(target["frequency"], target["power"]) for target in targets.values()],
             FREQUENCY, ("|S|²", "") if name in targets else ("power", "W/m"))
        graph.set_title(style.plain(f"From {name}"))
        style.legend(graph, list(targets), "To")
    return figure
