"""Runs, in workers that stay alive between them."""

import atexit
import contextlib
import os
import sys
import tempfile
import warnings
from pathlib import Path
from typing import Iterator, Mapping

from polariton_tools.errors import DONE, REFUSED, Failed, Refused, say
from polariton_tools.worker import Worker, first_program

from .results import Result
from .settings import Settings, as_arguments, flatten, without_file

PathLike = str | os.PathLike[str]

# Each thread that runs takes a worker from here, or makes one.
_idle: list[Worker] = []


class RunWarning(UserWarning):
    """A warning of the program, such as that a result has missed its accuracy."""


def find_program() -> str:
    """The program that POLARITON names, else the one beside this package, else that on PATH."""
    if named := os.environ.get("POLARITON"):
        if found := first_program([named, os.path.abspath(named)]):
            return found
        raise Failed(f"The variable POLARITON names {named}, which is no program.")

    # In a folder of its own, in an installation, in a checkout, and in a virtual environment.
    package = Path(__file__).resolve().parent
    folders = [package, package / "../../../../bin", package / "../../../build",
               Path(sys.executable).parent]
    if found := first_program([*(folder / "polariton" for folder in folders), "polariton"]):
        return found
    raise Failed("The program polariton is not beside this package or on PATH. "
                 "Name it by the environment variable POLARITON.")


@contextlib.contextmanager
def _worker() -> Iterator[Worker]:
    # Each task of a Slurm step may run a script of its own, so a worker is no task of that step.
    fresh = Worker([find_program()], hidden=["SLURM_STEP_ID"])
    try:
        worker = _idle.pop()
    except IndexError:
        worker = fresh
    if worker.command != fresh.command:
        worker.close()
        worker = fresh
    try:
        yield worker
    finally:
        _idle.append(worker)


@atexit.register
def shut_down() -> None:
    """End the workers that are idle. The next run starts a new one."""
    with contextlib.suppress(IndexError):
        while True:
            _idle.pop().close()


# A forked process must not talk to its parent's workers, nor wait for them.
_inherited: list[Worker] = []


def _disown_workers() -> None:
    _inherited.extend(_idle)
    _idle.clear()


os.register_at_fork(after_in_child=_disown_workers)


def run(case: PathLike | Settings, overrides: Settings | None = None, *,
        output: PathLike | None = None, resume: bool = False, verbose: bool = False) -> Result:
    """Run a parameter file, or a case that is given as a dictionary.

    `overrides` maps "Subsection/Name" to a value. The files of the run are kept only if an
    `output` folder is named; with `resume`, the run goes on from the checkpoint there.

    Raises Refused or Failed with the program's message. Its warnings come as RunWarning.
    """
    if resume and output is None:
        raise Refused("To resume a run, name its output folder.")

    with tempfile.TemporaryDirectory(prefix="polariton-") as scratch, _worker() as worker:
        if isinstance(case, Mapping):
            text, settings = without_file(case, overrides or {})
            file = os.path.join(scratch, "case")
            Path(file).write_text(text, encoding="utf-8")
        else:
            file, settings = os.fspath(case), as_arguments(flatten(overrides or {}))

        folder = Path(scratch, "output") if output is None else Path(output).absolute()
        answer = worker.execute(
            [os.path.join(os.curdir, file) if file.startswith("-") else file, *settings,
             f"--output={folder}", *["--resume"] * resume, *["--quiet"] * (not verbose)],
            say if verbose else lambda line: None)
        if answer.status != DONE:
            message = answer.text.replace(scratch + os.sep, "")
            raise Refused(message) if answer.status == REFUSED else Failed(message)
        result = Result(folder)

    if output is None:
        result.folder = None
    for warning in result.summary["warnings"]:
        warnings.warn(warning, RunWarning, stacklevel=2)
    return result
