"""Sampling the cells' polynomials at the pixels of a picture."""

import numpy as np

from .arrays import Integers, Reals
from .snapshot import Snapshot, interpolation

# Cells are cut finer than in the file, to show their polynomials, up to about this many squares.
MOST_SQUARES = 120_000
TRIANGLES_AT_ONCE = 100_000


class Raster:
    """For each pixel, the triangle that it lies in. This serves every field on the same mesh.

    Drawing the triangles with matplotlib would be slower, and would blend colours, not values.
    """

    def __init__(self, snapshot: Snapshot, n_pixels: int) -> None:
        self.points = snapshot.points
        self.low, self.high = snapshot.box()
        extent = self.high - self.low
        counts = np.clip(np.ceil(extent * np.sqrt(n_pixels / extent.prod())), 16, 8000)
        self.shape = (int(counts[1]), int(counts[0]))
        pixel = extent / counts
        self.x = self.low[0] + pixel[0] * (np.arange(self.shape[1]) + 0.5)
        self.y = self.low[1] + pixel[1] * (np.arange(self.shape[0]) + 0.5)

        n_cells, n = self.points.shape[:2]
        n_fine = int(np.clip(np.sqrt(min(MOST_SQUARES, n_pixels) / n_cells) + 1, n, 6 * n))
        self._finer = interpolation(n, np.linspace(0, 1, n_fine))
        x, y = ((self._refine(self.points[..., d]) - self.low[d]) / pixel[d] - 0.5 for d in (0, 1))

        first = np.arange(x.size).reshape(n_cells, n_fine, n_fine)[:, :-1, :-1].reshape(-1, 1)
        triangles = (first + [0, 1, n_fine + 1, 0, n_fine + 1, n_fine]).reshape(-1, 3).T
        self._corners = np.zeros((3, self.shape[0] * self.shape[1]), np.int64)
        self._weights = np.full(self._corners.shape, np.nan, np.float32)
        for start in range(0, triangles.shape[1], TRIANGLES_AT_ONCE):
            corners = np.ascontiguousarray(triangles[:, start:start + TRIANGLES_AT_ONCE])
            self._cover(corners, x[corners], y[corners])

    def _refine(self, patches: Reals) -> Reals:
        return np.ravel(self._finer @ patches @ self._finer.T)

    def _cover(self, corners: Integers, x: Reals, y: Reals) -> None:
        """Try each pixel in each triangle's bounding box."""
        def span(z: Reals, size: int) -> tuple[Integers, Integers]:
            begin = np.clip(np.ceil(z.min(axis=0) - 0.01), 0, size).astype(np.int64)
            end = np.clip(np.floor(z.max(axis=0) + 0.01) + 1, 0, size).astype(np.int64)
            return begin, end - begin

        (left, width), (bottom, height) = span(x, self.shape[1]), span(y, self.shape[0])
        (ax, bx), (ay, by) = x[1:] - x[0], y[1:] - y[0]
        area = ax * by - ay * bx
        counts = width * height * (area != 0)
        t = np.repeat(np.arange(counts.size), counts)
        row, column = np.divmod(np.arange(t.size) - (np.cumsum(counts) - counts)[t], width[t])
        row += bottom[t]
        column += left[t]

        dx, dy = column - x[0][t], row - y[0][t]
        u = (dx * by[t] - dy * bx[t]) / area[t]
        v = (dy * ax[t] - dx * ay[t]) / area[t]
        # The overlap closes the slits at hanging nodes on curved faces.
        inside = np.flatnonzero((u > -0.03) & (v > -0.03) & (u + v < 1.03))
        pixels = (row * self.shape[1] + column)[inside]
        u, v = u[inside], v[inside]
        self._corners[:, pixels] = corners[:, t[inside]]
        self._weights[:, pixels] = [1 - u - v, u, v]

    def fits(self, snapshot: Snapshot) -> bool:
        return np.array_equal(self.points, snapshot.points)

    def image(self, patches: Reals) -> Reals:
        """One component of a field, with the lowest row first; NaN where there is no cell."""
        values = (self._refine(patches)[self._corners] * self._weights).sum(axis=0)
        return np.asarray(values.reshape(self.shape))

    def cell_image(self, values: Reals) -> Reals:
        """The same for one value in each cell, which it keeps exactly."""
        image = values[self._corners[0] // len(self._finer) ** 2]
        return np.where(np.isnan(self._weights[0]), np.nan, image).reshape(self.shape)
