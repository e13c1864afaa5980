"""The values of a sweep: ranges, and the points that one or two parameters span."""

import itertools
import math
import re
from dataclasses import dataclass
from typing import Sequence

from .errors import Refused

MOST_POINTS = 100_000
NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"

# The value of each parameter, as text.
Point = tuple[str, ...]


def expand(word: str) -> list[str]:
    """The values of a range FIRST:LAST:COUNT UNIT. Any other word stands for itself."""
    if not re.match(rf"{NUMBER}[^:?]*:", word):
        return [word]
    found = re.fullmatch(rf"({NUMBER}) *: *({NUMBER}) *: *(\d+) *([^\d.,:\s][^:]*)?", word)
    if not found:
        raise Refused(f"'{word}' is no range. Write the first value, the last, their count and "
                      'the unit: "0.2:0.8:31 eV".')
    first, last, count = float(found[1]), float(found[2]), int(found[3])
    if not 2 <= count <= MOST_POINTS or first == last or not math.isfinite(last - first):
        raise Refused(f"The range '{word}' needs two different ends, and a count from 2 to "
                      f"{MOST_POINTS}.")
    # Round off, so that a value reads as one would have typed it.
    digits = 11 - math.floor(math.log10(max(abs(first), abs(last))))
    return [f"{round(first + (last - first) * i / (count - 1), digits) + 0.0:.12g} {found[4] or ''}"
            .strip() for i in range(count)]


def as_numbers(values: Sequence[str]) -> tuple[list[float], str] | None:
    """The numbers and their unit, if all values are different numbers in one unit."""
    parts = [re.fullmatch(rf"({NUMBER}) *([^\d.,;\s].*|)", value) for value in values]
    numbers = [float(part[1]) for part in parts if part]
    units = {part[2] for part in parts if part}
    return (numbers, units.pop()) if len(set(numbers)) == len(values) and len(units) == 1 else None


@dataclass
class Parameter:
    name: str
    values: list[str]

    @staticmethod
    def parse(name: str, words: Sequence[str]) -> "Parameter":
        if "=" in name.rpartition("/")[2] or not words:
            raise Refused(f"'{name}' is not the name of a parameter with values. Give those "
                          'after it: "Sheet ring/Chemical potential" "0.4 eV" "0.6 eV".')
        values = [value for word in words for value in expand(word.strip())]
        seen: set[str] = set()
        for value in values:
            if value in seen:
                raise Refused(f"The value '{value}' is given twice.")
            seen.add(value)
        return Parameter(name, values)

    @property
    def short_name(self) -> str:
        return self.name.rpartition("/")[2]


def points(parameters: Sequence[Parameter]) -> list[Point]:
    """All combinations; the last parameter varies fastest."""
    if len({" ".join(one.name.lower().split()) for one in parameters}) < len(parameters):
        raise Refused(f"The parameter {parameters[0].name} is swept twice.")
    if (count := math.prod(len(one.values) for one in parameters)) > MOST_POINTS:
        raise Refused(f"The sweep has {count} runs; the limit is {MOST_POINTS}.")
    return list(itertools.product(*(one.values for one in parameters)))


def quoted(point: Point) -> str:
    return " and ".join(f"'{value}'" for value in point)
