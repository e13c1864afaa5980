"""Python's values and dictionaries as the program's overrides."""

import numbers
import os
from typing import Iterable, Iterator, Mapping

import numpy as np

from polariton_tools.errors import Refused

# Keys are "Subsection/Name", or the titles of subsections with such a mapping as their value.
Settings = Mapping[str, object]


def _plain(value: object) -> object:
    """The value with all arrays in it turned into lists, or into numbers if they have no axis.
    The numbers of an array that names its unit, as those in a result do, keep that unit."""
    if isinstance(value, (list, tuple)):
        return [_plain(item) for item in value]
    if not hasattr(value, "__array__"):
        return value

    def with_unit(item: object) -> object:
        return list(map(with_unit, item)) if isinstance(item, list) else f"{spell(item)} {unit}"

    unit = str(getattr(value, "units", ""))
    items = np.asanyarray(value).tolist()
    return items if unit in ("", "1") else with_unit(items)


def spell(value: object) -> str:
    """A value as a parameter file has it. A list of lists, as of points, gets semicolons."""
    value = _plain(value)
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, (str, numbers.Real)):
        return str(value)
    if isinstance(value, numbers.Complex):
        number = complex(value)
        return f"{number.real}{number.imag:+}i" if number.imag else str(number.real)
    if isinstance(value, os.PathLike):
        return os.path.abspath(os.fsdecode(value))
    if isinstance(value, list):
        is_nested = any(isinstance(item, list) for item in value)
        return ("; " if is_nested else ", ").join(map(spell, value))
    raise Refused(f"{value!r} is no text, number, path or list.")


def flatten(settings: Settings, prefix: str = "") -> Iterator[tuple[str, str]]:
    for key, value in settings.items():
        if isinstance(value, Mapping):
            yield from flatten(value, f"{prefix}{key}/")
            continue
        try:
            yield f"{prefix}{key}", spell(value)
        except Refused as fault:
            raise Refused(f"{prefix}{key}: {fault}") from None


def as_arguments(settings: Iterable[tuple[str, str]]) -> list[str]:
    return [f"--set={name}={value}" for name, value in settings]


def without_file(case: Settings, overrides: Settings) -> tuple[str, list[str]]:
    """The text of a parameter file and the arguments that together state a case. The values
    are all in the arguments, where no character has a meaning of its own."""
    constants = [name.partition("/")[2].strip() for name, _ in flatten(case)
                 if name.partition("/")[0].strip().lower() == "constants"]
    for name in constants:
        if not name.isidentifier():
            raise Refused(f"Constants/{name}: this cannot name a constant; use letters, then "
                          "also digits and underscores")
    text = "subsection Constants\n" + "".join(f"set {name} = 1\n" for name in constants) + "end\n"
    return text, as_arguments(
        (name, os.path.abspath(value) if name.lower().endswith(" file") and value else value)
        for name, value in [*flatten(case), *flatten(overrides)])
