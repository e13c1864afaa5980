"""The program's CSV files."""

import csv
import itertools
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .arrays import Reals
from .errors import Refused

# A spreadsheet takes text that starts with one of these for a formula.
FORMULA_STARTS = tuple("=+-@\t\r")

SOLID_UNITS = {"W/m": "W", "W/m/rad": "W/sr", "m": "m²"}


def csv_text(text: str) -> str:
    """Text as a field of a CSV file, guarded and quoted as the program does it."""
    guarded = "'" + text if text.startswith(FORMULA_STARTS) else text
    if any(character in guarded for character in ',;"\r\n'):
        return '"' + guarded.replace('"', '""') + '"'
    return guarded


def unguarded(field: str) -> str:
    return field[1:] if field[:1] == "'" and field[1:].startswith(FORMULA_STARTS) else field


@dataclass
class Table:
    path: Path
    header: list[str]
    rows: list[list[str]]

    @staticmethod
    def read(path: Path) -> "Table":
        try:
            with path.open(newline="", encoding="utf-8-sig", errors="replace") as file:
                lines = [line for line in csv.reader(file) if line]
        except csv.Error as fault:
            raise Refused(f"{path} is damaged: {fault}.") from fault
        if not lines:
            raise Refused(f"{path} is damaged: it is empty.")
        if any(len(line) != len(lines[0]) for line in lines):
            raise Refused(f"{path} is damaged: its rows differ in length.")
        return Table(path, lines[0], lines[1:])

    def _index(self, column: str) -> int:
        if column not in self.header:
            raise Refused(f"{self.path} has no column '{column}'.")
        return self.header.index(column)

    def __getitem__(self, column: str) -> Reals:
        """A column of numbers; an empty field is NaN."""
        index = self._index(column)
        try:
            return np.array([float(row[index] or "nan") for row in self.rows])
        except ValueError as fault:
            raise Refused(f"{self.path} is damaged: {fault}.") from fault

    def magnitude(self, *fields: str) -> Reals:
        """The length of a complex vector, whose components have columns _re and _im."""
        parts = [self[field + part] for field in fields for part in ("_re", "_im")]
        return np.asarray(np.linalg.norm(parts, axis=0))

    def components(self, field: str) -> list[str]:
        """Those of E or H that it has."""
        return [field + axis for axis in "xyz" if f"{field}{axis}_re" in self.header]

    def unit(self, planar: str) -> str:
        """The unit of a column, given that per depth. A sweep's runs lie in folders beside it."""
        folder = self.path.parent
        summaries = itertools.chain(folder.glob("summary.json"), folder.glob("*/summary.json"))
        summary = next(summaries, None)
        is_solid = summary and b'"geometry": "axisymmetric"' in summary.read_bytes()
        return SOLID_UNITS.get(planar, planar) if is_solid else planar

    def split(self, column: str) -> dict[str, "Table"]:
        """The rows of each name in a column, in the order of the file."""
        index = self._index(column)
        groups: dict[str, list[list[str]]] = {}
        for row in self.rows:
            groups.setdefault(row[index], []).append(row)
        return {unguarded(name): Table(self.path, self.header, rows)
                for name, rows in groups.items()}
