#!/usr/bin/python3
"""Measure Meep on the benchmark's problems. The last line of output is a JSON object.

Meep is set up as a practised user would: graphene is a Drude layer one pixel thick, the step is
the largest stable one, the cell is small and halved by its mirror plane, and no Python callback
runs between steps. Lengths are in micrometres, and c = 1. The seconds leave out Python's start-up.
"""
import argparse
import atexit
import csv
import json
import math
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import meep as mp
import numpy as np
from numpy.typing import NDArray

from scaled_units import AMPERE_PER_METRE, HERTZ, PICOSECOND, drude_weight

Reals = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Table = list[dict[str, str]]
Result = dict[str, float]

# A plasmon's amplitude falls by e in two relaxation times; a run waits for six such falls.
RING_DOWN = 12


@dataclass(frozen=True)
class Layer:
    """A layer that has the conductance of a graphene sheet at 300 K."""

    electronvolts: float
    relaxation_time: float
    thickness: float

    @property
    def plasma_frequency(self) -> float:
        """The angular one."""
        return math.sqrt(drude_weight(self.electronvolts) / self.thickness)

    def medium(self, permittivity: float, flat: bool) -> Any:
        """A flat layer conducts along x only, which is several times more accurate."""
        drude = mp.DrudeSusceptibility(frequency=self.plasma_frequency / (2 * math.pi),
                                       gamma=1 / (2 * math.pi * self.relaxation_time),
                                       sigma_diag=mp.Vector3(1, 0 if flat else 1, 0))
        return mp.Medium(epsilon=permittivity, E_susceptibilities=[drude])

    def courant_number(self, resolution: int, least_permittivity: float) -> float:
        """Just under the stability limit of Yee's scheme with this layer in it."""
        stiffness = 8 + (self.plasma_frequency / resolution) ** 2
        return 0.99 * math.sqrt(4 * least_permittivity / stiffness)


def read_table(path: Path) -> Table:
    lines = [line for line in path.read_text().splitlines() if not line.startswith("#")]
    return sorted(csv.DictReader(lines), key=lambda row: float(row["frequency"]))


def column(table: Table, name: str) -> Reals:
    return np.array([float(row[name]) for row in table])


def pulse_for(frequencies: Reals) -> Any:
    low, high = frequencies.min(), frequencies.max()
    return mp.GaussianSource((low + high) / 2, fwidth=1.5 * (high - low))


def run(simulation: Any, after_sources: float) -> None:
    simulation.run(until=0)  # This creates the fields and the monitors.
    fields = simulation.fields
    for _ in range(math.ceil((fields.last_source_time() + after_sources) / fields.dt)):
        fields.step()


def ribbon_powers(resolution: int, frequencies: Reals) -> dict[str, Reals]:
    """R, T and A of 4 um ribbons at a period of 8 um, between two dielectrics."""
    period, ribbon, above, below = 8.0, 4.0, 3.0, 4.0
    layer = Layer(0.6, 0.25 * PICOSECOND, 1 / resolution)

    def downward_fluxes(width: float, geometry: list[Any], wait: float) -> list[Reals]:
        line = mp.Vector3(width, 0)
        simulation = mp.Simulation(
            cell_size=mp.Vector3(width, 10), resolution=resolution, geometry=geometry,
            default_material=mp.Medium(epsilon=above), k_point=mp.Vector3(),
            ensure_periodicity=False, boundary_layers=[mp.PML(1.5, direction=mp.Y)],
            symmetries=[mp.Mirror(mp.X, phase=-1)] if geometry else [],
            Courant=layer.courant_number(resolution, above),
            sources=[mp.Source(pulse_for(frequencies), mp.Ex, mp.Vector3(0, 3), size=line)])
        monitors = [simulation.add_flux(frequencies, mp.FluxRegion(mp.Vector3(0, y), size=line))
                    for y in (2, -2)]
        run(simulation, wait)
        return [-np.array(mp.get_fluxes(monitor)) / width for monitor in monitors]

    # The incident wave does not depend on x, so a sliver of the cell gives its power.
    incident, _ = downward_fluxes(2 / resolution, [], wait=50)
    entering, leaving = downward_fluxes(
        period,
        [mp.Block(mp.Vector3(mp.inf, 20, mp.inf), center=mp.Vector3(0, -10),
                  material=mp.Medium(epsilon=below)),
         mp.Block(mp.Vector3(ribbon, layer.thickness, mp.inf),
                  material=layer.medium((above + below) / 2, flat=True))],
        wait=RING_DOWN * layer.relaxation_time)
    return {"R": 1 - entering / incident, "T": leaving / incident,
            "A": (entering - leaving) / incident}


def cylinder_fields(resolution: int, layer: Layer, frequencies: Reals) -> dict[str, Complexes]:
    """Hz in A/m at the probes, for a line source of 1 V beside a tube of radius 2 um."""
    radius, probes = 2.0, {"p1": (-3, 0), "p2": (0, 2.8), "p3": (0.6, -0.9)}
    pulse = pulse_for(frequencies)
    simulation = mp.Simulation(
        cell_size=mp.Vector3(12, 12), resolution=resolution, boundary_layers=[mp.PML(2)],
        geometry=[mp.Cylinder(radius + layer.thickness / 2, material=layer.medium(1, flat=False)),
                  mp.Cylinder(radius - layer.thickness / 2, material=mp.vacuum)],
        symmetries=[mp.Mirror(mp.Y, phase=-1)], Courant=layer.courant_number(resolution, 1),
        sources=[mp.Source(pulse, mp.Hz, mp.Vector3(3, 0))])
    simulation.init_sim()
    fields = simulation.fields

    # A few samples in the shortest period suffice. Hz lags the clock by half a step.
    stride = max(1, int(0.2 / frequencies.max() / fields.dt))
    times, samples = [], []
    while fields.time() < fields.last_source_time() + RING_DOWN * layer.relaxation_time:
        for _ in range(stride):
            fields.step()
        times.append(fields.time() - fields.dt / 2)
        samples.append([simulation.get_field_point(mp.Hz, mp.Vector3(*point)).real
                        for point in probes.values()])
    currents = [pulse.swigobj.current(t, fields.dt).real for t in times]

    transform = np.exp(2j * math.pi * np.outer(frequencies, times))
    return {name: (transform @ trace) / (transform @ currents) / AMPERE_PER_METRE
            for name, trace in zip(probes, np.transpose(samples))}


def ribbon_array(options: argparse.Namespace) -> Result:
    """The largest absolute error of R, T or A of a ribbon array."""
    table = read_table(options.reference)
    start = time.perf_counter()
    powers = ribbon_powers(options.resolution, column(table, "frequency") * HERTZ)
    seconds = time.perf_counter() - start
    error = np.max([np.abs(found - column(table, name)) for name, found in powers.items()])
    return {"resolution": options.resolution, "error": float(error), "seconds": seconds}


def cylinder(options: argparse.Namespace) -> Result:
    """The worst probe's relative error in the spectrum of Hz near a graphene tube."""
    table = read_table(options.reference)
    layer = Layer(0.5, 0.3 * PICOSECOND, options.layer_pixels / options.resolution)
    start = time.perf_counter()
    fields = cylinder_fields(options.resolution, layer,
                             np.unique(column(table, "frequency")) * HERTZ)
    seconds = time.perf_counter() - start

    errors = []
    for probe, found in fields.items():
        rows = [row for row in table if row["probe"] == probe]
        wanted = column(rows, "Hz_re") + 1j * column(rows, "Hz_im")
        errors.append(np.linalg.norm(found - wanted) / np.linalg.norm(wanted))
    return {"resolution": options.resolution, "error": float(np.max(errors)), "seconds": seconds}


def rate(options: argparse.Namespace) -> Result:
    """Updates of an unknown per second of stepping, in a closed box of vacuum."""
    if mp.is_single_precision():
        raise SystemExit("This Meep computes in single precision, so its rate is not comparable.")
    side = max(2, round(math.sqrt(options.unknowns / 3)))
    simulation = mp.Simulation(
        cell_size=mp.Vector3(side, side), resolution=1, eps_averaging=False,
        sources=[mp.Source(mp.ContinuousSource(0.05), mp.Hz, mp.Vector3())])
    simulation.init_sim()
    simulation.fields.step()  # The first step allocates.

    steps, start = 0, time.perf_counter()
    while (seconds := time.perf_counter() - start) < options.seconds or steps == 0:
        simulation.fields.step()
        steps += 1
    unknowns = 3 * side**2
    return {"unknowns": unknowns, "steps": steps, "seconds": seconds,
            "updates_per_second": unknowns * steps / seconds}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    subparsers = parser.add_subparsers(required=True, metavar="MEASUREMENT")
    commands = {}
    for measure in (ribbon_array, cylinder, rate):
        commands[measure] = subparsers.add_parser(measure.__name__, help=measure.__doc__)
        commands[measure].set_defaults(measure=measure)
    for case in (ribbon_array, cylinder):
        commands[case].add_argument("reference", type=Path, help="the case's table, a CSV file")
        commands[case].add_argument("--resolution", type=int, required=True, help="pixels per um")
    commands[cylinder].add_argument("--layer-pixels", type=int, default=1,
                                    help="the thickness of the tube's wall (default 1)")
    commands[rate].add_argument("--unknowns", type=int, required=True, help="three to a pixel")
    commands[rate].add_argument("--seconds", type=float, default=2, help="to step for (default 2)")
    options = parser.parse_args()

    mp.verbosity(0)
    atexit.unregister(mp.report_elapsed_time)
    print(json.dumps(options.measure(options)))


if __name__ == "__main__":
    main()
