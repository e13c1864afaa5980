"""The program's tables as datasets."""

import itertools
import math
from typing import Any

import numpy as np
import xarray
from numpy.typing import NDArray

from polariton_tools.errors import Refused
from polariton_tools.sweep_values import as_numbers
from polariton_tools.tables import Table, unguarded

# The columns that tell the rows apart.
NAMES = ("probe", "flux", "sheet", "material", "side", "source", "from", "to")
SWEPT = ("value", "value2")
AXES = ("frequency", "time", "cycle", "order", "angle", "mode")

UNITS = {"frequency": "Hz", "time": "s", "time_step": "s", "seconds": "s", "Ex": "V/m",
         "Ey": "V/m", "Hz": "A/m", "power": "W/m", "stored": "J/m", "dissipated": "J/m",
         "supplied": "J/m", "R": "1", "T": "1", "A": "1", "Q": "1", "angle": "deg",
         "absorption": "m", "scattering": "m", "extinction": "m", "purcell": "1", "radiated": "1",
         "Ez": "V/m", "Hx": "A/m", "Hy": "A/m", "index": "1", "loss": "dB/µm"}

Column = NDArray[Any]
Coordinate = tuple[str, Column, dict[str, str]]


def _texts(table: Table, name: str) -> Column:
    place = table.header.index(name)
    return np.array([unguarded(row[place]) for row in table.rows], dtype=str)


def _columns(table: Table) -> dict[str, Column]:
    """A pair of columns with _re and _im makes one."""
    columns: dict[str, Column] = {}
    for name in table.header:
        stem = name[:-3]
        if name in NAMES + SWEPT:
            columns[name] = _texts(table, name)
        elif name.endswith("_im") and stem + "_re" in table.header:
            columns[stem] = table[stem + "_re"] + 1j * table[name]
        elif not (name.endswith("_re") and stem + "_im" in table.header):
            try:
                columns[name] = table[name]
            except Refused:
                if name in UNITS:
                    raise
                columns[name] = _texts(table, name)
    return columns


def _attributes(name: str, table: Table | None = None) -> dict[str, str]:
    if name == "power" and table and "angle" in table.header:
        return {"units": "1" if "order" in table.header else table.unit("W/m/rad")}
    if name == "power" and table and "to" in table.header:
        return {"units": "1" if set(table.split("from")) <= set(table.split("to")) else "W/m"}
    if name not in UNITS:
        return {}
    return {"units": table.unit(UNITS[name]) if table else UNITS[name]}


def _coordinate(name: str, column: Column) -> tuple[Coordinate, Column]:
    """The distinct entries, and the position of each row among them. Names keep their order."""
    labels = np.unique(column) if name in AXES else np.array(list(dict.fromkeys(column)), dtype=str)
    position = {label: place for place, label in enumerate(labels)}
    places = np.array([position[entry] for entry in column], dtype=int)
    if name in SWEPT and (numbers := as_numbers(list(labels))):
        return (name, np.array(numbers[0]), {"units": numbers[1]}), places
    return (name, labels, _attributes(name)), places


def as_dataset(table: Table) -> xarray.Dataset:
    """Combinations for which there is no row are NaN. A table that does not fit this scheme, as
    from a user's monitor, has the one dimension `row`."""
    columns = _columns(table)
    keys: tuple[str, ...] = NAMES + SWEPT + AXES
    if "order" in columns:
        keys = tuple(key for key in keys if key != "angle")
    if "Q" in columns:
        # A frequency may stand twice, so the resonances of each run are numbered.
        runs = list(zip(*(columns[name] for name in SWEPT if name in columns), table.rows))
        columns["mode"] = np.array([number for _, group in itertools.groupby(runs, lambda r: r[:-1])
                                    for number, _ in enumerate(group, 1)], dtype=int)
        keys = (*SWEPT, "mode")
    axes = {name: _coordinate(name, column) for name, column in columns.items() if name in keys}
    values = {name: column for name, column in columns.items() if name not in axes}
    places = tuple(of_rows for _, of_rows in axes.values())
    if (not axes or len(set(zip(*places))) < len(table.rows)
            or any(column.dtype.kind == "U" for column in values.values())):
        return xarray.Dataset({name: ("row", column, _attributes(name))
                               for name, column in columns.items()})

    variables = {}
    for name, column in values.items():
        array = np.full([len(labels) for (_, labels, _), _ in axes.values()], math.nan,
                        column.dtype)
        array[places] = column
        variables[name] = (list(axes), array, _attributes(name, table))
    return xarray.Dataset(variables, {name: labels for name, (labels, _) in axes.items()})
