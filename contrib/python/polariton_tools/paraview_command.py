"""polariton-paraview: the command line, and what is saved."""

import argparse
import functools
import math
import os
import sys
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, Callable

from .errors import DONE, Failed, Refused, exit_status
from .owned_files import OwnedFiles
from .run_folder import RunFolder

if TYPE_CHECKING:
    from .paraview_scene import Scene


def open_scene(options: argparse.Namespace) -> tuple["Scene", str]:
    """The scene, and the name of the series that it shows."""
    run = RunFolder(options.folder)
    known = {path.stem: path for path in run.series()}
    if not known:
        raise Refused(f"{run.path} has no snapshots or maps. "
                      'Run again with --set "Output/Snapshots=6".')
    name = (options.series or next(iter(known))).removesuffix(".pvd")
    if name not in known:
        raise Refused(f"{run.path} has no {name}.pvd. It has: {', '.join(known)}.")
    try:
        from .paraview_scene import Scene
    except ImportError as fault:
        raise Failed(f"ParaView's Python modules cannot be loaded ({fault}). Run this script with "
                     "pvbatch; on Debian, install paraview and python3-paraview.") from fault
    return Scene(run, known[name], options.field, options.limit), name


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


def positive(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise argparse.ArgumentTypeError(f"{text} is not a positive number")
    return float(text)


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="polariton-paraview",
        description="Save ParaView's pictures of a run in its folder, and print their paths. "
                    "Run it with pvbatch or pvpython; without a display, under xvfb-run.",
        epilog="In ParaView's window the script only opens the folder: the one that the "
               "environment variable POLARITON_OUTPUT names, or else the working directory.")
    parser.add_argument("folder", metavar="OUTPUT_FOLDER", type=Path)
    parser.add_argument("--series", metavar="NAME",
                        help="fields or map-NAME; default: the first of these that there is")
    parser.add_argument("--field", metavar="NAME", help="default: Hz, or Hz_re for a map")
    parser.add_argument("--limit", type=positive, help="the end of the colour scale, in SI units")
    parser.add_argument("--movie", nargs="?", const="ogv", choices=["ogv", "avi"],
                        help="save a movie in place of pictures; default format: ogv")
    parser.add_argument("--frame-rate", metavar="N", type=int, choices=range(1, 121), default=10,
                        help="frames a second; default: 10")

    # The status is not passed on in the window, which an exit would close.
    if getattr(sys.modules.get("paraview"), "fromGUI", False):
        exit_status(lambda: show(parser.parse_args([os.path.abspath(
            os.environ.get("POLARITON_OUTPUT", os.curdir))])))
        return DONE
    options = parser.parse_args(arguments)
    return exit_status(lambda: save(options))
