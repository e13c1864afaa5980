"""Solve a reference case in NGSolve's frequency domain, as an expert would.

The mesh is graded geometrically into the tips, the cells' inner unknowns are condensed, and the
sparse factor keeps its ordering from frequency to frequency. The ribbon array has ports in place
of an absorbing layer. Order and sizes are chosen so that the errors about match Polariton's.

The result goes to a table like the program's. The last line of output is a JSON object, whose
"work" is the seconds after start-up. Lengths are in um, and c = 1.
"""
import argparse
import json
import math
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import ngsolve as ng
import numpy as np
from netgen.geom2d import SplineGeometry
from netgen.meshing import MeshingParameters

from scaled_units import AMPERE_PER_METRE, HERTZ, PICOSECOND, drude_weight

Point = tuple[float, float]
ORDER, TIP_LEVELS, TIP_RATIO = 4, 5, 0.2


class Maxwell:
    """The curl-curl equation with a Drude sheet. `admittance` is that of the ports, if any."""

    def __init__(self, space: Any, permittivity: Any, electron_volts: float, picoseconds: float,
                 admittance: Any = None) -> None:
        self.weight, self.damping = drude_weight(electron_volts), 1 / (picoseconds * PICOSECOND)
        self.omega, self.sigma = ng.Parameter(1), ng.ParameterC(1)
        trial, test = space.TnT()
        traces = -1j * self.omega * trial.Trace() * test.Trace()
        self.form = ng.BilinearForm(space, symmetric=True, condense=True)
        self.form += (ng.curl(trial) * ng.curl(test)
                      - self.omega * self.omega * permittivity * trial * test) * ng.dx
        self.form += self.sigma * traces * ng.ds("sheet")
        if admittance is not None:
            self.form += admittance * traces * ng.ds("top|bottom")
        self.field = ng.GridFunction(space)
        self.factor: Any = None

    def solve(self, omega: float, load: Any) -> Any:
        """`load` is overwritten."""
        self.omega.Set(omega)
        self.sigma.Set(self.weight / (self.damping - 1j * omega))
        self.form.Assemble()
        if self.factor is None:
            self.factor = self.form.mat.Inverse(self.field.space.FreeDofs(True), "sparsecholesky")
        else:
            self.factor.Update()
        solution = self.field.vec
        load.data += self.form.harmonic_extension_trans * load
        solution.data = self.factor * load
        solution.data += self.form.harmonic_extension * solution
        solution.data += self.form.inner_solve * load
        return self.field


def ribbon_array() -> tuple[list[str], int]:
    period, size, indices = 8.0, 3.0, {"top": math.sqrt(3), "bottom": 2.0}
    drawing = SplineGeometry()
    left, right = ([drawing.AppendPoint(x, y) for y in (-12, 0, 12)] for x in (-4, 4))
    start, end = (drawing.AppendPoint(x, 0, hpref=1, maxh=size / 4) for x in (-2, 2))
    for row, domain in enumerate((2, 1)):
        side = drawing.Append(["line", right[row], right[row + 1]], leftdomain=domain)
        drawing.Append(["line", left[row], left[row + 1]], leftdomain=0, rightdomain=domain,
                       copy=side)
    drawing.Append(["line", left[0], right[0]], leftdomain=2, bc="bottom")
    drawing.Append(["line", right[2], left[2]], leftdomain=1, bc="top")
    for ends in ((left[1], start), (end, right[1])):
        drawing.Append(["line", *ends], leftdomain=1, rightdomain=2, maxh=size)
    drawing.Append(["line", start, end], leftdomain=1, rightdomain=2, bc="sheet", maxh=size / 4)
    mesh = ng.Mesh(drawing.GenerateMesh(maxh=size))
    mesh.RefineHP(TIP_LEVELS, TIP_RATIO)

    space = ng.Periodic(ng.HCurl(mesh, order=ORDER, type1=True, complex=True))
    maxwell = Maxwell(space, ng.CF([3, 4]), 0.6, 0.25, ng.IfPos(ng.y, *indices.values()))
    integrals = {port: ng.LinearForm(space.TestFunction().Trace()[0] * ng.ds(port)).Assemble().vec
                 for port in indices}
    rows = ["frequency,R,T,A"]
    for frequency in np.linspace(1e12, 10e12, 46):
        omega = 2 * math.pi * frequency * HERTZ
        load = (-2j * omega * indices["top"] * integrals["top"]).Evaluate()
        field = maxwell.solve(omega, load).vec.FV().NumPy()
        mean = {port: integral.FV().NumPy() @ field / period
                for port, integral in integrals.items()}
        reflected = abs(mean["top"] - 1) ** 2
        passed = abs(mean["bottom"]) ** 2 * indices["bottom"] / indices["top"]
        rows.append(f"{frequency},{reflected},{passed},{1 - reflected - passed}")
    return rows, space.ndof


@dataclass
class Ring:
    """A round sheet, perhaps between two strips, in a round box with a radial layer."""

    radius: float
    strip_ends: list[Point]
    sheet: tuple[float, float]
    sources: dict[Point, float]
    probes: list[Point]
    frequencies: Any
    box_radius: float
    layer: tuple[float, complex]
    size: float
    sheet_size: float

    def mesh(self) -> Any:
        drawing = SplineGeometry()
        drawing.AddCircle((0, 0), self.box_radius + self.layer[0], leftdomain=2, rightdomain=0,
                          bc="wall")
        drawing.AddCircle((0, 0), self.box_radius, leftdomain=1, rightdomain=2)
        on_sheet = {"leftdomain": 1, "rightdomain": 1, "bc": "sheet", "maxh": self.sheet_size}
        drawing.AddCircle((0, 0), self.radius, **on_sheet)
        for x, y in self.strip_ends:
            drawing.Append(["line", *(drawing.AppendPoint(end, y, hpref=1) for end in (-x, x))],
                           **on_sheet)
        sizes = MeshingParameters(maxh=self.size, grading=0.6)
        for points, share in ((list(self.sources), 1 / 6), (self.probes, 1 / 2)):
            for point in points:
                sizes.RestrictH(*point, 0, share * self.sheet_size)
        mesh = ng.Mesh(drawing.GenerateMesh(mp=sizes))
        if self.strip_ends:
            mesh.RefineHP(TIP_LEVELS, TIP_RATIO)
        mesh.Curve(ORDER)
        mesh.SetPML(ng.pml.Radial(origin=(0, 0), rad=self.box_radius, alpha=self.layer[1]), 2)
        return mesh

    def __call__(self) -> tuple[list[str], int]:
        mesh = self.mesh()
        space = ng.HCurl(mesh, order=ORDER, type1=True, complex=True, dirichlet="wall")
        maxwell = Maxwell(space, 1, *self.sheet)
        currents = ng.LinearForm(space)
        for point, volts in self.sources.items():
            currents += (volts * ng.curl(space.TestFunction()))(*point)
        currents.Assemble()

        rows = ["frequency,probe,Hz_re,Hz_im"]
        for frequency in self.frequencies:
            omega = 2 * math.pi * frequency * HERTZ
            curl = ng.curl(maxwell.solve(omega, (-1 * currents.vec).Evaluate()))
            for number, point in enumerate(self.probes, 1):
                field = np.ravel(curl(mesh(*point)))[0] / (1j * omega * AMPERE_PER_METRE)
                rows.append(f"{frequency},p{number},{field.real},{field.imag}")
        return rows, space.ndof


CASES: dict[str, Any] = {
    "ribbon_array": ribbon_array,
    "cylinder": Ring(2, [], (0.5, 0.3), {(3, 0): 1}, [(-3, 0), (0, 2.8), (0.6, -0.9)],
                     np.linspace(4e12, 14e12, 51), 10, (20, 2j), 5, 0.6),
    "ring_resonator": Ring(11, [(15, 13), (15, -13)], (1.5, 1.2), {(-13, 13.5): 1, (-13, 12.5): -1},
                           [(10, 14), (-10, -14), (10, 0)], np.linspace(9e12, 11e12, 21), 26,
                           (18, 1.2j), 7, 2.8)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("case", choices=CASES)
    parser.add_argument("folder", type=Path)
    options = parser.parse_args()
    ng.SetNumThreads(1)
    ng.ngsglobals.msg_level = 0

    start = time.perf_counter()
    rows, n_unknowns = CASES[options.case]()
    work = time.perf_counter() - start
    name = "power.csv" if rows[0].endswith("R,T,A") else "spectra.csv"
    (options.folder / name).write_text("\n".join(rows) + "\n")
    print(json.dumps({"unknowns": n_unknowns, "work": work}))


if __name__ == "__main__":
    main()
