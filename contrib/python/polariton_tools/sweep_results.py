"""The combined tables and the plot of a sweep."""

from pathlib import Path
from typing import Any, Callable

import matplotlib
import numpy as np
from matplotlib.figure import Figure

from . import style
from .arrays import Reals
from .curve_figures import FREQUENCY, TIME, draw
from .run_folder import RunFolder
from .snapshot import spread
from .tables import Table, csv_text, unguarded

KINDS = ("power", "flux", "spectra", "absorption", "probes")
TEXT_COLUMNS = ("probe", "flux", "sheet")
PICTURE = "sweep.png"
FILES = [f"sweep-{kind}.csv" for kind in KINDS] + [PICTURE]
MOST_GRAPHS = 4

# The table of each value.
Tables = dict[str, Table]


def gather(folders: dict[str, Path]) -> dict[str, Tables]:
    """The results of each kind, in the order of KINDS. Traces count only if there is no other."""
    results: dict[str, Tables] = {}
    for kind in KINDS:
        if kind == "probes" and results:
            break
        paths = {value: folder / f"{kind}.csv" for value, folder in folders.items()}
        tables = {value: Table.read(path) for value, path in paths.items() if path.is_file()}
        if filled := {value: table for value, table in tables.items() if table.rows}:
            results[kind] = filled
    return results


def combined(tables: Tables) -> bytes:
    """All rows with their digits untouched, each led by its value."""
    header = next(iter(tables.values())).header
    lines = [",".join(["value"] + header)]
    for value, table in tables.items():
        for row in table.rows:
            fields = [csv_text(unguarded(field)) if name in TEXT_COLUMNS else field
                      for name, field in zip(header, row)]
            lines.append(",".join([csv_text(value)] + fields))
    return "".join(line + "\n" for line in lines).encode(errors="surrogateescape")


def _by_name(tables: Tables, column: str) -> dict[str, Tables]:
    groups: dict[str, Tables] = {}
    for value, table in tables.items():
        for name, group in table.split(column).items():
            groups.setdefault(f"{column.capitalize()} {name}", {})[value] = group
    return groups


def figure(parameter: str, kind: str, tables: Tables) -> Figure:
    """A graph for each of R, T and A, or for each flux, probe or sheet; a curve for each value."""
    graphs: list[tuple[str, Tables, tuple[str, str], Callable[[Table], Reals]]] = []
    if kind == "power":
        graphs = [("", tables, ("R, reflected", ""), lambda table: table["R"]),
                  ("", tables, ("T, transmitted", ""), lambda table: table["T"]),
                  ("", tables, ("A, absorbed", ""), lambda table: table["A"])]
        if not any(np.any(table["T"]) for table in tables.values()):
            del graphs[1]  # nothing passes a mirror
    elif kind == "spectra":
        graphs = [(name, group, ("|Hz|", "A/m"), lambda table: table.magnitude("Hz"))
                  for name, group in _by_name(tables, "probe").items()]
    elif kind == "probes":
        graphs = [(name, group, ("Hz", "A/m"), lambda table: table["Hz"])
                  for name, group in _by_name(tables, "probe").items()]
    else:
        graphs = [(name, group, ("power", "W/m"), lambda table: table["power"]) for name, group
                  in _by_name(tables, "flux" if kind == "flux" else "sheet").items()]

    colours = matplotlib.colormaps["viridis"](np.linspace(0, 0.88, len(tables)))
    styles: dict[str, dict[str, Any]] = {value: {"color": colour}
                                         for value, colour in zip(tables, colours)}
    x = TIME if kind == "probes" else FREQUENCY
    result, all_axes = style.stacked(min(len(graphs), MOST_GRAPHS))
    for axes, (title, group, y, column) in zip(all_axes, graphs):
        draw(axes, [(table[x[0]], column(table)) for table in group.values()], x, y,
             [styles[value] for value in group])
        axes.set_title(style.plain(title))

    # The colours are in order, so some of a long list of values explain the rest.
    named = spread(list(zip(graphs[0][1], all_axes[0].lines)), style.MOST_LEGEND_ENTRIES)
    style.legend(all_axes[0], [value for value, _ in named], parameter.rpartition("/")[2],
                 [line for _, line in named])
    if kind == "probes" and not all(RunFolder(table.path.parent).traces_accurate
                                    for table in tables.values()):
        style.mark_distorted(result)
    return result
