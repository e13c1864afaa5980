"""Run the scheme of Li, Neunteufel and Zhu on fork_curved in NGSolve, their own toolkit.

The traces of Hz go to a CSV file in SI units. The last line of output is a JSON object, whose
seconds leave out Python's start-up.

E lies in Nedelec's space and Hz in the discontinuous space of one degree less, on curved triangles
inside Berenger's layer of rectangles. The step is the largest stable one, and the mass matrices are
factorised once. The operator d/dt + 1/tau acts on all of Ampere's law, in the layer too, so that
the layer's face does not reflect.
"""
import argparse
import csv
import itertools
import json
import math
import time
from pathlib import Path
from typing import Any

import ngsolve as ng
import numpy as np
from netgen.geom2d import SplineGeometry
from netgen.meshing import Element2D, MeshPoint, Pnt

from scaled_units import AMPERE_PER_METRE, HERTZ, PICOSECOND, SECOND, drude_weight

Point = tuple[float, float]

HALF_WIDTH, HALF_HEIGHT = 30.0, 10.0
SOURCES = {(-27.0, 1.0): 1.0, (-27.0, -1.0): -1.0}
FREQUENCY = 10e12 * HERTZ
RELAXATION_TIME = 1.2 * PICOSECOND
DRUDE_WEIGHT = drude_weight(1.5)


def add_layer(mesh: Any, thickness: float, n_cells: int) -> None:
    """Extrude rectangles from the edge of the box. Their outer edge is a magnetic wall."""
    def key(x: float, y: float) -> Point:
        return round(x, 8), round(y, 8)

    vertices = {key(*mesh[vertex].p[:2]): vertex
                for edge in mesh.Elements1D() for vertex in edge.vertices}

    def vertex_at(x: float, y: float) -> Any:
        if key(x, y) not in vertices:
            vertices[key(x, y)] = mesh.Add(MeshPoint(Pnt(x, y, 0)))
        return vertices[key(x, y)]

    depths = [thickness * i / n_cells for i in range(n_cells + 1)]
    patches = []
    for side in (-1, 1):
        outer_x = sorted(side * (HALF_WIDTH + depth) for depth in depths)
        outer_y = sorted(side * (HALF_HEIGHT + depth) for depth in depths)
        along_x = sorted(x for x, y in vertices if y == side * HALF_HEIGHT)
        along_y = sorted(y for x, y in vertices if x == side * HALF_WIDTH)
        patches += [(along_x, outer_y), (outer_x, along_y), (outer_x, outer_y),
                    (outer_x, sorted(-y for y in outer_y))]

    layer = mesh.AddRegion("layer", dim=2)
    for xs, ys in patches:
        for (x0, x1), (y0, y1) in itertools.product(itertools.pairwise(xs), itertools.pairwise(ys)):
            mesh.Add(Element2D(layer, [vertex_at(x0, y0), vertex_at(x1, y0),
                                       vertex_at(x1, y1), vertex_at(x0, y1)]))


def make_mesh(options: argparse.Namespace) -> Any:
    geometry = SplineGeometry()
    geometry.AddRectangle((-HALF_WIDTH, -HALF_HEIGHT), (HALF_WIDTH, HALF_HEIGHT), bc="face")
    geometry.SetMaterial(1, "box")

    tail, junction = geometry.AppendPoint(-28, 0), geometry.AppendPoint(0, 0)
    curves = [["line", tail, junction]]
    for side in (-7, 7):
        corner, bend, tip = (geometry.AppendPoint(along, side) for along in (0, 7, 15))
        # This rational spline is exactly a quarter of a circle.
        curves += [["spline3", junction, corner, bend], ["line", bend, tip]]
    for curve in curves:
        geometry.Append(curve, leftdomain=1, rightdomain=1, bc="sheet",
                        maxh=options.sheet_mesh_size or options.mesh_size)

    triangles = geometry.GenerateMesh(maxh=options.mesh_size)
    add_layer(triangles, options.layer_thickness, options.layer_cells)
    mesh = ng.Mesh(triangles)
    mesh.Curve(options.order)
    return mesh


def damping(coordinate: Any, start: float, thickness: float) -> Any:
    """The fourth power of the depth, scaled for a reflection of 1e-7."""
    depth = (ng.IfPos(coordinate, coordinate, -coordinate) - start) / thickness
    return ng.IfPos(depth, -2.5 * math.log(1e-7) / thickness * depth**4, 0)


def matrix(form: Any) -> Any:
    return ng.BilinearForm(form).Assemble().mat.DeleteZeroElements(0)


def inverse(space: Any, form: Any) -> Any:
    assembled = ng.BilinearForm(space, symmetric=True)
    assembled += form
    return assembled.Assemble().mat.Inverse(space.FreeDofs(), inverse="sparsecholesky")


def cellwise_inverse(space: Any, form: Any) -> Any:
    """The same for a discontinuous space, where it is much cheaper."""
    blocks = [cell.dofs for cell in space.Elements()]
    return ng.BilinearForm(form).Assemble().mat.CreateBlockSmoother(blocks)


def point_values(space: Any, point: Point) -> Any:
    """The values of all basis functions at a point."""
    form = ng.LinearForm(space)
    form += space.TestFunction()(*point)
    return form.Assemble().vec


def largest_eigenvalue(stiffness: Any, inverse_mass: Any) -> float:
    """An estimate from below, by the power method."""
    vector, image = inverse_mass.CreateColVector(), inverse_mass.CreateColVector()
    vector.FV().NumPy()[:] = np.random.default_rng(0).standard_normal(len(vector))
    for _ in range(100):
        vector /= vector.Norm()
        image.data = stiffness * vector
        vector.data = inverse_mass * image
    return float(vector.Norm())


class MagneticPart:
    """One of Berenger's parts of Hz, with h' + sigma h = -(its part of curl E) - K."""

    def __init__(self, space: Any, curl: Any, sigma: Any, dt: float) -> None:
        h, test = space.TnT()
        loss = sigma * h * test * ng.dx("layer", bonus_intorder=4)
        self.curl, self.loss = matrix(curl), matrix(loss)
        self.solver = cellwise_inverse(
            space, 1 / dt * h * test * ng.dx(bonus_intorder=2) + 0.5 * loss)
        self.h, self.load = (ng.GridFunction(space).vec for _ in range(2))

    def advance(self, e: Any, current: Any = None) -> None:
        self.load.data = self.curl * e + self.loss * self.h
        if current is not None:
            self.load.data += current
        self.h.data -= self.solver * self.load


class Scheme:
    """The current-free leapfrog scheme, with E at whole steps and H at half steps.

    H is the sum of a part that is damped along x and, in the layer only, one damped along y.
    """

    def __init__(self, mesh: Any, order: int, thickness: float, end_time: float) -> None:
        e_space = ng.HCurl(mesh, order=order, type1=True)
        self.h_space = h_space = ng.L2(mesh, order=order - 1)
        (e, e_test), (h, h_test) = e_space.TnT(), h_space.TnT()
        dx, layer = ng.dx(bonus_intorder=2), ng.dx("layer", bonus_intorder=4)

        curl = matrix(ng.curl(e) * h_test * dx)
        self.curl_transposed = curl.CreateTranspose()
        self.sheet = matrix(DRUDE_WEIGHT * e.Trace() * e_test.Trace() * ng.ds("sheet"))

        h_mass_inverse = cellwise_inverse(h_space, h * h_test * dx)
        stiffness = self.curl_transposed @ h_mass_inverse @ curl + self.sheet
        limit = 2 / math.sqrt(largest_eigenvalue(stiffness, inverse(e_space, e * e_test * dx)))
        self.n_steps = math.ceil(end_time / (0.98 * limit))
        self.dt = dt = end_time / self.n_steps

        sx, sy = damping(ng.x, HALF_WIDTH, thickness), damping(ng.y, HALF_HEIGHT, thickness)
        curl_y = -ng.grad(e)[1, 0] * h_test
        self.parts = [
            MagneticPart(h_space, ng.curl(e) * h_test * dx - curl_y * layer, sx, dt),
            MagneticPart(h_space, curl_y * layer, sy, dt)]

        e_loss = (sy * e[0] * e_test[0] + sx * e[1] * e_test[1]) * layer
        self.e_loss = matrix(e_loss)
        self.e_solver = inverse(e_space, 1 / dt * e * e_test * dx + 0.5 * e_loss)

        self.e, self.load, self.defect = (ng.GridFunction(e_space).vec for _ in range(3))
        self.h, self.source = (ng.GridFunction(h_space).vec for _ in range(2))
        for point, amplitude in SOURCES.items():
            self.source.data += amplitude * point_values(h_space, point)

    def advance(self, now: float) -> None:
        """Take E from `now` a step ahead, and H to the middle of that step."""
        dt = self.dt
        along_x, along_y = self.parts
        along_x.advance(self.e, math.sin(2 * math.pi * FREQUENCY * now) * self.source)
        along_y.advance(self.e)
        self.h.data = along_x.h + along_y.h

        # The scheme says that d/dt + 1/tau of the defect in the sheetless Ampere law is
        # -(sigma_0/tau) E on the sheet. Keeping the last defect spares a third level of E.
        decay = dt / (2 * RELAXATION_TIME)
        self.defect *= (1 - decay) / (1 + decay)
        self.defect.data -= dt / (1 + decay) * self.sheet * self.e
        self.load.data = self.defect + self.curl_transposed * self.h - self.e_loss * self.e
        self.e.data += self.e_solver * self.load


def parse_probe(text: str) -> tuple[str, Point]:
    name, _, position = text.partition("=")
    x, y = map(float, position.split(","))
    if abs(x) > HALF_WIDTH or abs(y) > HALF_HEIGHT:
        raise argparse.ArgumentTypeError(f"the probe {name} lies outside the box")
    return name, (x, y)


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--order", type=int, choices=range(1, 7), required=True,
                        help="the paper's r")
    parser.add_argument("--mesh-size", type=float, required=True, help="the largest cell, in um")
    parser.add_argument("--sheet-mesh-size", type=float, help="on the sheet (default: the same)")
    parser.add_argument("--layer-thickness", type=float, default=4, help="in um (default 4)")
    parser.add_argument("--layer-cells", type=int, default=4, help="across it (default 4)")
    parser.add_argument("--end-time", type=float, default=1.66, help="in ps (default 1.66)")
    parser.add_argument("--probe", type=parse_probe, action="append", required=True,
                        metavar="NAME=X,Y", help="in um; may be repeated")
    parser.add_argument("--output", type=Path, required=True, help="the CSV file of the traces")
    return parser.parse_args()


def main() -> None:
    options = parse_options()
    ng.SetNumThreads(1)
    start = time.perf_counter()
    mesh = make_mesh(options)
    scheme = Scheme(mesh, options.order, options.layer_thickness, options.end_time * PICOSECOND)

    names, points = zip(*options.probe)
    weights = np.array([np.array(point_values(scheme.h_space, point)) for point in points])
    support = np.flatnonzero(weights.any(axis=0))
    weights = weights[:, support] / AMPERE_PER_METRE

    start_of_stepping = time.perf_counter()
    traces = np.empty((scheme.n_steps, len(names)))
    for step in range(scheme.n_steps):
        scheme.advance(step * scheme.dt)
        traces[step] = weights @ scheme.h.FV().NumPy()[support]
    seconds_stepping = time.perf_counter() - start_of_stepping
    if not np.isfinite(traces).all():
        raise SystemExit("The fields have blown up.")

    with options.output.open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["time", "probe", "Hz"])
        for step, values in enumerate(traces):
            seconds = (step + 0.5) * scheme.dt / SECOND
            writer.writerows([f"{seconds:.10e}", name, f"{value:.10e}"]
                             for name, value in zip(names, values))

    print(json.dumps({"cells": mesh.ne, "unknowns": len(scheme.e) + len(scheme.h),
                      "steps": scheme.n_steps, "time_step": scheme.dt / SECOND,
                      "seconds": time.perf_counter() - start,
                      "seconds_stepping": seconds_stepping}))


if __name__ == "__main__":
    main()
