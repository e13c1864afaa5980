"""polariton-sweep: the command line."""

import argparse
import os
import re
import shlex
import shutil
import tempfile
from pathlib import Path

from . import mode_figures, style, sweep_maps, sweep_results, sweep_runs, waveguide_figures
from .errors import DONE, REFUSED, Failed, Refused, exit_status, say
from .owned_files import OwnedFiles
from .sweep_values import Parameter, Point, points, quoted
from .worker import first_program


def find_program(given: str | None, here: Path) -> str:
    """`here` is the folder of the script."""
    places = [given] if given else [str(here / "polariton"),
                                    str(here.parent / "build/polariton"), "polariton"]
    if given and os.path.isfile(given):
        places.insert(0, os.path.abspath(given))
    if found := first_program(places):
        return found
    raise Refused(f"There is no program {given}." if given else
                  f"The program is not at {places[0]}, at {places[1]} or on PATH. "
                  "Build it, or name it with --program.")


def split_launcher(launcher: str) -> list[str]:
    try:
        words = shlex.split(launcher)
    except ValueError as fault:
        raise Refused(f"--launcher {launcher}: {fault}.") from fault
    if words and not shutil.which(words[0]):
        raise Refused(f"--launcher: there is no command {words[0]}.")
    return words


def folder_names(values: list[str]) -> list[str]:
    """The number keeps the order, and tells apart values that differ only in odd characters."""
    digits = len(str(len(values)))
    return [f"{number:0{digits}}_" + re.sub(r"[^A-Za-z0-9.+-]+", "_", value)[:40]
            for number, value in enumerate(values, 1)]


def plan(options: argparse.Namespace, parameters: list[Parameter],
         output: Path, mesh_cache: str) -> dict[Point, sweep_runs.Run]:
    start = [os.path.join(os.curdir, options.case) if str(options.case).startswith("-")
             else str(options.case)]
    start += [f"--mesh-cache={mesh_cache}", *(f"--set={setting}" for setting in options.set)]
    all_points = points(parameters)
    runs = {}
    for point, name in zip(all_points, folder_names([" ".join(point) for point in all_points])):
        settings = [f"--set={one.name}={value}" for one, value in zip(parameters, point)]
        runs[point] = sweep_runs.Run(
            quoted(point), [*start, *settings, f"--output={output / name}"], output / name)
    return runs


def write_results(parameters: list[Parameter], folders: dict[Point, Path],
                  files: OwnedFiles) -> None:
    results = sweep_results.gather(folders)
    if not results:
        say(f"Warning: the runs in {files.folder} have no probes or spectra to combine.")
        return
    for kind, tables in results.items():
        print(files.write(f"sweep-{kind}.csv", sweep_results.combined(tables)), flush=True)
    kind, tables = next(iter(results.items()))
    names = ", ".join(parameter.short_name for parameter in parameters)
    figure = (mode_figures.course(parameters[0], tables) if kind == "resonances" else
              waveguide_figures.course(parameters[0], tables) if kind == "modes" else
              sweep_maps.figure(parameters, kind, tables)
              or sweep_results.figure(names, kind, tables))
    print(files.write(sweep_results.PICTURE, style.png(figure)))


def sweep(options: argparse.Namespace, here: Path) -> int:
    parameters = [Parameter.parse(options.parameter, options.values)]
    if len(options.second) > 1:
        raise Refused("A sweep has at most two parameters.")
    parameters += [Parameter.parse(words[0], words[1:]) for words in options.second]
    if options.jobs is not None and options.jobs < 1:
        raise Refused("--jobs must be at least 1.")

    output = options.output or Path("output") / f"{options.case.stem}-sweep"
    if output.exists() and not output.is_dir():
        raise Refused(f"{output} is not a folder. Choose another with --output.")
    files = OwnedFiles(output)
    files.check([*sweep_results.FILES, sweep_runs.PROGRESS])

    launcher = split_launcher(options.launcher)
    command = [*launcher, find_program(options.program, here)]
    n_jobs = options.jobs or (1 if launcher else len(os.sched_getaffinity(0)))
    with tempfile.TemporaryDirectory() as mesh_cache, sweep_runs.Crew(command, n_jobs) as crew:
        runs = plan(options, parameters, output, mesh_cache)
        if (status := sweep_runs.check(crew, list(runs.values()))) != DONE:
            return status
        output.mkdir(parents=True, exist_ok=True)
        files.remove(sweep_results.FILES)
        progress = sweep_runs.Progress(files)
        answers = sweep_runs.carry_out(crew, list(runs.values()), progress, options.quiet)

    status = sweep_runs.worst(answers)
    folders = {point: run.folder for (point, run), answer in zip(runs.items(), answers)
               if answer.status == DONE}
    if not folders:
        if status == REFUSED:
            raise Refused("Every run was refused.")
        raise Failed("Every run failed.")
    write_results(parameters, folders, files)
    if status == DONE:
        progress.forget()
    return status


def main(arguments: list[str], here: Path) -> int:
    parser = argparse.ArgumentParser(
        prog="polariton-sweep",
        description="Run a case once for each value of one or two parameters, and combine the "
                    "results in tables and a plot, whose paths are printed. A sweep that was "
                    "stopped goes on when the same command is given again.",
        epilog="Exit status: 0 done, 2 the input was refused, 1 a run failed.")
    parser.add_argument("case", metavar="CASE.prm", type=Path)
    parser.add_argument("parameter", metavar="Subsection/Name")
    parser.add_argument("values", metavar="VALUE", nargs="+",
                        help='such as "0.4 eV", or a range FIRST:LAST:COUNT as in "0.2:0.8:31 eV"')
    parser.add_argument("--and", dest="second", metavar=("Subsection/Name VALUE", "VALUE"),
                        nargs="+", action="append", default=[],
                        help="a second parameter; all pairs of values are run")
    parser.add_argument("--output", metavar="DIR", type=Path, help="default: output/CASE-sweep")
    parser.add_argument("--jobs", metavar="N", type=int,
                        help="runs at a time; default: one for each core, or one with a launcher")
    parser.add_argument("--launcher", metavar="COMMAND", default="", help='such as "mpirun -n 2"')
    parser.add_argument("--program", metavar="PATH",
                        help="default: polariton beside this script, in ../build or on PATH")
    parser.add_argument("--set", metavar="Subsection/Name=value", action="append", default=[],
                        help="override a parameter in all runs; may be repeated")
    parser.add_argument("--quiet", action="store_true", help="print only warnings and errors")
    # With a space before it, argparse does not take a value such as -0.2eV for an option.
    options = parser.parse_intermixed_args(
        [" " + word if re.match(r"-[\d.]", word) else word for word in arguments])
    return exit_status(lambda: sweep(options, here))
