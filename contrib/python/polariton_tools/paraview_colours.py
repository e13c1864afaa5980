"""The colour scales of polariton-plot, for ParaView. They are spelt out, since the names of
ParaView's presets differ between its versions."""

from typing import Any, Sequence

import numpy as np

# ColorBrewer's RdBu, and matplotlib's inferno.
DIVERGING = ["053061", "2166ac", "4393c3", "92c5de", "d1e5f0", "f7f7f7",
             "fddbc7", "f4a582", "d6604d", "b2182b", "67001f"]
SEQUENTIAL = ["000004", "160b39", "420a68", "6a176e", "932667", "bc3754",
              "dd513a", "f37819", "fca50a", "f6d746", "fcffa4"]


def paint(colours: Any, shades: Sequence[str], low: float, high: float) -> None:
    """Spread the shades evenly over a fixed range of ParaView's colour transfer function."""
    colours.AutomaticRescaleRangeMode = "Never"
    colours.ColorSpace = "RGB"
    colours.RGBPoints = [
        number for place, shade in zip(np.linspace(low, high, len(shades)), shades)
        for number in [float(place)] + [byte / 255 for byte in bytes.fromhex(shade)]]
