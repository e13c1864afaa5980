"""The combined tables and the plot of a sweep."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable, Mapping

import matplotlib
import numpy as np
from matplotlib.figure import Figure

from . import style
from .arrays import Reals
from .curve_figures import FREQUENCY, TIME, draw
from .measurement_figures import CROSS_SECTIONS
from .run_folder import RunFolder
from .snapshot import spread
from .sweep_values import Point
from .tables import Table, csv_text, unguarded

KINDS = ("modes", "harmonics", "ports", "cross_sections", "emission", "power", "flux", "spectra",
         "absorption", "orders", "far_field", "resonances", "probes")
TEXT_COLUMNS = ("probe", "flux", "sheet", "source", "from", "to")
VALUE_COLUMNS = ("value", "value2")
PICTURE = "sweep.png"
FILES = [f"sweep-{kind}.csv" for kind in KINDS] + [PICTURE]
MOST_GRAPHS = 4

# The table of each run, by its value or by the values of several parameters.
Key = str | Point
Tables = dict[Key, Table]


def values_of(key: Key) -> Point:
    return (key,) if isinstance(key, str) else key


def gather(folders: Mapping[Any, Path]) -> dict[str, Tables]:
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
    """All rows with their digits untouched, each led by its values."""
    header = next(iter(tables.values())).header
    lines = [",".join([*VALUE_COLUMNS[:len(values_of(next(iter(tables))))], *header])]
    for key, table in tables.items():
        for row in table.rows:
            fields = [csv_text(unguarded(field)) if name in TEXT_COLUMNS else field
                      for name, field in zip(header, row)]
            lines.append(",".join([*map(csv_text, values_of(key)), *fields]))
    return "".join(line + "\n" for line in lines).encode(errors="surrogateescape")


def _by_name(tables: Tables, column: str) -> dict[str, Tables]:
    groups: dict[str, Tables] = {}
    for value, table in tables.items():
        for name, group in table.split(column).items():
            groups.setdefault(f"{column.capitalize()} {name}", {})[value] = group
    return groups


@dataclass
class Quantity:
    """Something to draw: the rows of each run, and how to get it from them."""

    title: str
    tables: Tables
    label: tuple[str, str]
    column: Callable[[Table], Reals]


def _column(name: str) -> Callable[[Table], Reals]:
    return lambda table: table[name]


def quantities(kind: str, tables: Tables) -> list[Quantity]:
    """Each of R, T and A or of the cross sections, or each flux, probe, sheet, source or port."""
    first = next(iter(tables.values()))
    if kind == "cross_sections":
        return [Quantity("", tables, (name, first.unit("m")), _column(name))
                for name in CROSS_SECTIONS]
    if kind == "emission":
        return [Quantity(name, group, ("Purcell factor", ""), _column("purcell"))
                for name, group in _by_name(tables, "source").items()]
    if kind == "ports":
        return [Quantity(f"{start} {end[0].lower()}{end[1:]}", group, ("|S|²", ""),
                         _column("power"))
                for start, driven in _by_name(tables, "from").items()
                for end, group in _by_name(driven, "to").items()]
    if kind == "power":
        fractions = [Quantity("", tables, ("R, reflected", ""), lambda table: table["R"]),
                     Quantity("", tables, ("T, transmitted", ""), lambda table: table["T"]),
                     Quantity("", tables, ("A, absorbed", ""), lambda table: table["A"])]
        if not any(np.any(table["T"]) for table in tables.values()):
            del fractions[1]  # nothing passes a mirror
        return fractions
    if kind in ("spectra", "harmonics"):
        fields = first.components("H")
        return [Quantity(name, group, ("|Hz|" if len(fields) == 1 else "|H|", "A/m"),
                         lambda table: table.magnitude(*fields))
                for name, group in _by_name(tables, "probe").items()]
    if kind == "probes":
        return [Quantity(name, group, ("Hz", "A/m"), lambda table: table["Hz"])
                for name, group in _by_name(tables, "probe").items()]
    return [Quantity(name, group, ("power", first.unit("W/m")), lambda table: table["power"])
            for name, group in _by_name(tables, "flux" if kind == "flux" else "sheet").items()]


def figure(parameter: str, kind: str, tables: Tables) -> Figure:
    """A graph for each of the first quantities, with a curve for each run."""
    shown = quantities(kind, tables)[:MOST_GRAPHS]
    colours = matplotlib.colormaps["viridis"](np.linspace(0, 0.88, len(tables)))
    styles: dict[Key, dict[str, Any]] = {key: {"color": colour}
                                         for key, colour in zip(tables, colours)}
    x = TIME if kind == "probes" else FREQUENCY
    result, all_axes = style.stacked(len(shown))
    for axes, quantity in zip(all_axes, shown):
        draw(axes, [(table[x[0]], quantity.column(table)) for table in quantity.tables.values()],
             x, quantity.label, [styles[key] for key in quantity.tables])
        axes.set_title(style.plain(quantity.title))
        if kind == "harmonics":
            axes.set_yscale("log")

    # The colours are in order, so some of a long list of values explain the rest.
    named = spread(list(zip(shown[0].tables, all_axes[0].lines)), style.MOST_LEGEND_ENTRIES)
    style.legend(all_axes[0], [", ".join(values_of(key)) for key, _ in named],
                 parameter.rpartition("/")[2], [line for _, line in named])
    if kind == "probes" and not all(RunFolder(table.path.parent).traces_accurate
                                    for table in tables.values()):
        style.mark_distorted(result)
    return result
