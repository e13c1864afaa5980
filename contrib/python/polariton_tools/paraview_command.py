"""polariton-paraview: the command line, and what is saved."""

import argparse
import contextlib
import functools
import math
import os
import shlex
import shutil
import sys
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, Callable

from .errors import DONE, Failed, Refused, exit_status
from .owned_files import OwnedFiles
from .run_folder import RunFolder

if TYPE_CHECKING:
    from .paraview_scene import Film

# What the script takes for its command line in ParaView's window.
ARGUMENTS = "POLARITON_PARAVIEW"


def find_series(options: argparse.Namespace) -> tuple[RunFolder, Path]:
    run = RunFolder(options.folder)
    known = {path.stem: path for path in run.solids() + run.series()}
    if not known:
        raise Refused(f"{run.path} has no snapshots or maps. "
                      'Run again with --set "Output/Snapshots=6".')
    name = (options.series or next(iter(known))).removesuffix(".pvd")
    if name not in known:
        raise Refused(f"{run.path} has no {name}.pvd. It has: {', '.join(known)}.")
    return run, known[name]


def open_scene(options: argparse.Namespace) -> tuple["Film", str]:
    """The scene, and the name of the series that it shows."""
    run, series = find_series(options)
    try:
        from .paraview_scene import Scene
        from .paraview_solid import SolidScene
    except ImportError as fault:
        raise Failed(f"ParaView's Python modules cannot be loaded ({fault}). Run this script with "
                     "pvbatch; on Debian, install paraview and python3-paraview.") from fault
    if series in run.solids():
        return SolidScene(series, options.field, options.limit), series.stem
    return Scene(run, series, options.field, options.limit), series.stem


def save(options: argparse.Namespace) -> int:
    scene, series = open_scene(options)
    stem = f"paraview-{series}-{scene.field}"
    jobs: dict[str, Callable[[Path], None]] = {}
    if options.movie:
        jobs[f"{stem}.{options.movie}"] = lambda path: scene.save_movie(path, options.frame_rate)
    else:
        for index in range(len(scene.steps)):
            jobs[f"{stem}-{index:04}.png"] = functools.partial(scene.save_picture, index)

    files = OwnedFiles(options.folder)
    files.check(jobs)
    # ParaView overwrites whatever is there and keeps quiet about a failure.
    with tempfile.TemporaryDirectory() as drafts:
        for name, job in jobs.items():
            draft = Path(drafts) / name
            job(draft)
            if not draft.is_file():
                raise Failed(f"ParaView could not make {name}.")
            print(files.write(name, draft.read_bytes()), flush=True)
    return DONE


def show(options: argparse.Namespace) -> int:
    open_scene(options)[0].render()
    return DONE


def open_window(options: argparse.Namespace, arguments: list[str], script: Path) -> int:
    find_series(options)
    if (paraview := shutil.which("paraview")) is None:
        raise Failed("paraview is not on PATH. On Debian, install paraview and python3-paraview.")
    path = os.pathsep.join([str(script.parent), *os.get_exec_path()])
    os.execve(paraview, [paraview, f"--script={script}"],
              {**os.environ, "PATH": path, ARGUMENTS: shlex.join(arguments)})


def positive(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise argparse.ArgumentTypeError(f"{text} is not a positive number")
    return float(text)


def main(arguments: list[str], script: Path, in_window: bool) -> int:
    parser = argparse.ArgumentParser(
        prog="polariton-paraview",
        description="Save ParaView's pictures of a run in its folder, and print their paths. "
                    "Run it with pvbatch or pvpython; without a display, under xvfb-run.",
        epilog="Exit status: 0 done, 2 the input was refused, 1 ParaView failed.")
    parser.add_argument("folder", metavar="OUTPUT_FOLDER", type=Path)
    parser.add_argument("--series", metavar="NAME",
                        help="the name of a .pvd file; default: a solid, or else the first of "
                             "fields, resonances, modes and map-NAME")
    parser.add_argument("--field", metavar="NAME",
                        help="default: Hz; Hz_re for a map, and E_re for a solid")
    parser.add_argument("--limit", type=positive, help="the end of the colour scale, in SI units")
    parser.add_argument("--movie", nargs="?", const="ogv", choices=["ogv", "avi"],
                        help="save a movie in place of pictures; default format: ogv")
    parser.add_argument("--frame-rate", metavar="N", type=int, choices=range(1, 121), default=10,
                        help="frames a second; default: 10")
    parser.add_argument("--window", action="store_true",
                        help="open the folder in ParaView's window, and save nothing")

    # The status is not passed on in the window, which an exit would close.
    if in_window or getattr(sys.modules.get("paraview"), "fromGUI", False):
        words = shlex.split(os.environ.get(ARGUMENTS, os.curdir))
        with contextlib.suppress(SystemExit):
            exit_status(lambda: show(parser.parse_args(words)))
        return DONE
    options = parser.parse_args(arguments)
    return exit_status(lambda: open_window(options, arguments, script) if options.window
                       else save(options))
