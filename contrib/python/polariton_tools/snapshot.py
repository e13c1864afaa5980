"""The cells and sheets of one time or frequency, gathered from all ranks."""

from dataclasses import dataclass
from typing import Sequence, TypeVar

import numpy as np

from .arrays import Reals
from .errors import Refused
from .vtk_files import Step, read_vtu

Item = TypeVar("Item")


def spread(items: Sequence[Item], count: int) -> list[Item]:
    """At most `count` items, evenly spread, with the first and the last among them."""
    places = np.linspace(0, len(items) - 1, min(count, len(items)))
    return [items[round(place)] for place in places]


def interpolation(n_points: int, targets: Reals) -> Reals:
    """The matrix that takes a polynomial from equally spaced points of [0, 1] to the targets."""
    nodes = np.vander(np.linspace(-1, 1, n_points))
    return np.asarray(np.vander(2 * targets - 1, n_points) @ np.linalg.inv(nodes))


@dataclass
class Snapshot:
    """Each cell is a patch of n by n points, so arrays are indexed [cell, row, column, part]."""

    label: float
    points: Reals
    data: dict[str, Reals]
    sheets: Reals  # [segment, end, coordinate]

    @staticmethod
    def read(step: Step) -> "Snapshot":
        pieces = [read_vtu(path) for path in step.cells]
        try:
            # The first quadrilateral ends on the first point of the second row.
            n = int(pieces[0].connectivity[3])

            def patches(arrays: list[Reals]) -> Reals:
                return np.concatenate(arrays).reshape(-1, n, n, arrays[0].shape[1])

            points = patches([piece.points for piece in pieces])
            data = {name: patches([piece.data[name] for piece in pieces])
                    for name in pieces[0].data}
        except (IndexError, KeyError, ValueError) as fault:
            raise Refused(f"{step.cells[0]} does not hold the cells of a run.") from fault
        lines = [piece.points[piece.connectivity.reshape(-1, 2)]
                 for piece in map(read_vtu, step.sheets)]
        return Snapshot(step.label, points, data, np.concatenate(lines + [np.empty((0, 2, 2))]))

    def field(self, name: str) -> Reals:
        if name not in self.data:
            raise Refused(f"There is no field '{name}'. There are: {', '.join(self.data)}.")
        return self.data[name]

    def box(self) -> tuple[Reals, Reals]:
        """The lower left and the upper right corner."""
        flat = self.points.reshape(-1, 2)
        return flat.min(axis=0), flat.max(axis=0)

    def outlines(self) -> Reals:
        """Each cell's curved border as a polygon."""
        p = self.points
        return np.concatenate([p[:, 0, :-1], p[:, :-1, -1], p[:, -1, :0:-1], p[:, :0:-1, 0]], 1)
