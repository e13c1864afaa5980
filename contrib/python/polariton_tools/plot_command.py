"""polariton-plot: which pictures a folder gives, and the command line."""

import argparse
import functools
from pathlib import Path
from typing import Callable

from matplotlib.figure import Figure

from . import (active_figures, curve_figures, field_figures, measurement_figures, mode_figures,
               style, waveguide_figures)
from .errors import DONE, REFUSED, Refused, exit_status, say
from .owned_files import OwnedFiles
from .run_folder import RunFolder
from .snapshot import Snapshot
from .tables import Table

# This gives None if the files turn out to hold nothing to draw.
Painter = Callable[[], Figure | None]

# These are divided by the spectrum of the source.
RATIOS = ("spectra.csv", "power.csv", "flux.csv", "orders.csv")


def painters(run: RunFolder, with_mesh: bool) -> dict[str, Painter]:
    """The pictures by their file names, the most telling one last."""
    pictures: dict[str, Painter] = {}

    def add(picture: str, files: list[str], draw: Callable[[list[Table]], Figure | None]) -> None:
        def paint() -> Figure | None:
            tables = [Table.read(run.path / name) for name in files if run.has(name)]
            filled = [table for table in tables if table.rows]
            figure = draw(filled) if filled else None
            if figure and run.is_active and files[0] in RATIOS:
                style.mark_as_ratio(figure)
            return figure

        if any(map(run.has, files)):
            pictures[picture] = paint

    @functools.cache
    def snapshots() -> list[Snapshot]:
        return field_figures.read_snapshots(run.series()[0])

    def mesh(name: str) -> Figure | None:
        # Maps share one mesh, and their labels are not times.
        is_timed = run.has("fields.pvd")
        chosen = [each for each in snapshots()[0 if is_timed else -1:] if name in each.data]
        return field_figures.mesh(run, chosen, name, is_timed) if chosen else None

    add("materials.png", ["materials.csv"], lambda tables: curve_figures.materials(tables[0]))
    add("energy.png", ["energy.csv"], lambda tables: curve_figures.energy(run, tables[0]))
    add("traces.png", ["probes.csv"], lambda tables: curve_figures.traces(run, tables[0]))
    if run.is_active:
        add("spectrogram.png", ["probes.csv"], lambda tables: active_figures.spectrogram(tables[0]))
    if with_mesh and run.series():
        for name in ("level", "indicator"):
            pictures[f"mesh-{name}.png"] = functools.partial(mesh, name)
    elif with_mesh:
        say(f"Warning: {run.path} has no snapshots, so the mesh cannot be drawn. "
            'Run again with --set "Output/Snapshots=1".')
    for series in run.maps():
        pictures[series.stem + ".png"] = functools.partial(field_figures.field_map, run, series)
    add("convergence.png", ["convergence.csv"], lambda tables: curve_figures.convergence(tables[0]))
    add("spectra.png", ["spectra.csv"], lambda tables: curve_figures.spectra(tables[0]))
    add("flux.png", ["flux.csv", "absorption.csv"], curve_figures.flux)
    add("orders.png", ["orders.csv"], lambda tables: curve_figures.orders(tables[0]))
    add("resonances.png", ["resonances.csv"], lambda tables: mode_figures.qualities(tables[0]))
    if run.has("resonances.pvd"):
        add("resonance-fields.png", ["resonances.csv"],
            lambda tables: mode_figures.fields(run, tables[0]))
    if run.has("modes.pvd"):
        add("mode-fields.png", ["modes.csv"],
            lambda tables: waveguide_figures.fields(run, tables[0]))
    add("modes.png", ["modes.csv"], lambda tables: waveguide_figures.dispersion(tables[0]))
    add("power.png", ["power.csv"], lambda tables: curve_figures.power(tables[0]))
    add("far_field.png", ["far_field.csv"], lambda tables: measurement_figures.far_field(tables[0]))
    add("emission.png", ["emission.csv"], lambda tables: measurement_figures.emission(tables[0]))
    add("cross_sections.png", ["cross_sections.csv"],
        lambda tables: measurement_figures.cross_sections(tables[0]))
    add("ports.png", ["ports.csv"], lambda tables: measurement_figures.ports(tables[0]))
    add("harmonics.png", ["harmonics.csv"], lambda tables: active_figures.harmonics(tables[0]))
    if run.has("fields.pvd"):
        pictures["fields.png"] = lambda: field_figures.fields(run, snapshots())
    return pictures


def plot(folder: Path, with_mesh: bool) -> int:
    """A picture that is refused does not keep the others from being drawn."""
    files = OwnedFiles(folder)
    status, n_written = DONE, 0
    for name, paint in painters(RunFolder(folder), with_mesh).items():
        try:
            if (figure := paint()) is not None:
                print(files.write(name, style.png(figure)), flush=True)
                n_written += 1
        except Refused as fault:
            say(f"{name} is left out: {fault}")
            status = REFUSED
    if status == DONE and n_written == 0:
        raise Refused(f"The tables in {folder} hold nothing to draw.")
    return status


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="polariton-plot",
        description="Draw the results of a run as PNG files in its folder, and print their paths, "
                    "the main picture last.",
        epilog="Exit status: 0 done, 2 the input was refused, 1 a picture could not be written.")
    parser.add_argument("folder", metavar="OUTPUT_FOLDER", type=Path)
    parser.add_argument("--mesh", action="store_true",
                        help="also draw the cells, coloured by level and by indicator")
    options = parser.parse_args(arguments)
    return exit_status(lambda: plot(options.folder, options.mesh))
