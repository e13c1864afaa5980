"""Numbers with handy units."""

import math

PREFIXES = dict(zip(range(-8, 6), [*"yzafpnµm", "", *"kMGTP"]))


def handy_unit(size: float, unit: str) -> tuple[float, str]:
    """The largest multiple of an SI unit in which `size` is at least 1, and its symbol."""
    exponent = 2 if unit == "m²" else 1
    power = math.floor(math.log10(1.0005 * size) / 3 / exponent) if 0 < size < math.inf else 0
    power = min(max(power, min(PREFIXES)), max(PREFIXES))
    return 1000.0 ** (power * exponent), PREFIXES[power] + unit


def labels(values: list[float], unit: str) -> list[str]:
    """The values in one unit, with the digits that it takes to tell them apart."""
    factor, symbol = handy_unit(max(abs(value) for value in values), unit)
    for digits in range(3, 14):
        texts = [f"{value / factor:.{digits}g} {symbol}" for value in values]
        if len(set(texts)) == len(set(values)):
            break
    return texts
