"""A colour scale that shows the waves, not the singularities."""

from typing import Sequence

import numpy as np

from .arrays import Reals
from .raster import Raster

SATURATED_PERCENT = 0.15
SOURCE_RADIUS = 0.05  # of the square root of the box's area


def colour_limit(images: Sequence[tuple[Raster, Reals]], sources: Reals) -> float:
    """The magnitude that only a small part of the area exceeds, discs round the sources apart.

    Pixels, unlike the points of a mesh that is graded toward sources and tips, weigh by area.
    """
    everywhere, away = [], []
    for raster, image in images:
        radius = SOURCE_RADIUS * np.sqrt((raster.high - raster.low).prod())
        counts = np.isfinite(image)
        everywhere.append(np.abs(image[counts]))
        for x, y in sources:
            counts &= (raster.x - x) ** 2 + (raster.y[:, None] - y) ** 2 > radius ** 2
        away.append(np.abs(image[counts]))

    # Early in a run there is no field but beside the sources, and it shall not drown in noise.
    largest = float(np.concatenate(everywhere).max(initial=0))
    values = np.concatenate(away)
    limit = float(np.percentile(values, 100 - SATURATED_PERCENT)) if values.size else largest
    return max(limit, 1e-3 * largest) or 1.0
