"""polariton-sweep: running the program for each value, and the command line."""

import argparse
import os
import re
import shlex
import shutil
import signal
import subprocess
from pathlib import Path

from . import style, sweep_results
from .errors import DONE, FAILED, REFUSED, Failed, Refused, exit_status, say
from .owned_files import OwnedFiles


def find_program(given: str | None, here: Path) -> str:
    """`here` is the folder of the script."""
    places = [given] if given else [str(here / "polariton"),
                                    str(here.parent / "build/polariton"), "polariton"]
    if given and os.path.isfile(given):
        places.insert(0, os.path.abspath(given))
    for place in places:
        if found := shutil.which(place):
            return os.path.abspath(found)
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


def run(command: list[str]) -> int:
    """On a signal, the program gets the time to write its checkpoint."""
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=2) as process:
        is_stopped = False

        def stop(number: int, _frame: object) -> None:
            nonlocal is_stopped
            is_stopped = True
            # Ctrl-C has reached the program too, and a second signal would end it at once.
            if number != signal.SIGINT:
                process.send_signal(number)

        handlers = {number: signal.signal(number, stop)
                    for number in (signal.SIGINT, signal.SIGTERM)}
        status = process.wait()
        for number, handler in handlers.items():
            signal.signal(number, handler)
    if is_stopped:
        raise KeyboardInterrupt
    return status


def check(commands: dict[str, list[str]]) -> int:
    """Report every value that the program refuses; a message that they share, only once."""
    faults: dict[str, list[str]] = {}
    status = DONE
    for value, command in commands.items():
        result = subprocess.run(command + ["--check", "--quiet"], stdin=subprocess.DEVNULL,
                                capture_output=True, text=True, errors="replace")
        if result.returncode != DONE:
            message = result.stderr.strip() or f"The program ended with {result.returncode}."
            faults.setdefault(message, []).append(f"'{value}'")
            status = max(status, REFUSED if result.returncode == REFUSED else FAILED)
    for message, values in faults.items():
        say(f"With {', '.join(values)}:\n{message}")
    if faults:
        say("Nothing was run.")
    return status


def sweep(options: argparse.Namespace, here: Path) -> int:
    values = [value.strip() for value in options.values]
    if "=" in options.parameter.rpartition("/")[2]:
        raise Refused(f"'{options.parameter}' is not the name of a parameter. Give the values "
                      'after it: "Sheet ring/Chemical potential" "0.4 eV" "0.6 eV".')
    for value in values:
        if values.count(value) > 1:
            raise Refused(f"The value '{value}' is given twice.")
    output = options.output or Path("output") / f"{options.case.stem}-sweep"
    if output.exists() and not output.is_dir():
        raise Refused(f"{output} is not a folder. Choose another with --output.")
    files = OwnedFiles(output)
    files.check(sweep_results.FILES)

    start = split_launcher(options.launcher) + [find_program(options.program, here)]
    start += [os.path.join(os.curdir, options.case) if str(options.case).startswith("-")
              else str(options.case)]
    start += [f"--set={setting}" for setting in options.set]
    folders = {value: output / name for value, name in zip(values, folder_names(values))}
    commands = {value: start + [f"--set={options.parameter}={value}", f"--output={folder}"]
                for value, folder in folders.items()}
    if (status := check(commands)) != DONE:
        return status

    files.remove(sweep_results.FILES)
    for number, (value, command) in enumerate(commands.items(), 1):
        if not options.quiet:
            say(f"[{number}/{len(values)}] {options.parameter} = {value}")
        if (outcome := run(command + ["--quiet"] * options.quiet)) != DONE:
            say(f"The run with '{value}' failed, and is left out of the tables.")
            status = max(status, REFUSED if outcome == REFUSED else FAILED)
            del folders[value]
    if not folders:
        if status == REFUSED:
            raise Refused("Every run was refused.")
        raise Failed("Every run failed.")

    results = sweep_results.gather(folders)
    for kind, tables in results.items():
        print(files.write(f"sweep-{kind}.csv", sweep_results.combined(tables)), flush=True)
    if results:
        figure = sweep_results.figure(options.parameter, *next(iter(results.items())))
        print(files.write(sweep_results.PICTURE, style.png(figure)))
    else:
        say(f"Warning: the runs in {output} have no probes or spectra to combine.")
    return status


def main(arguments: list[str], here: Path) -> int:
    parser = argparse.ArgumentParser(
        prog="polariton-sweep",
        description="Run a case once for each value of a parameter, and combine the results in "
                    "tables and a plot, whose paths are printed.",
        epilog="Exit status: 0 done, 2 the input was refused, 1 a run failed.")
    parser.add_argument("case", metavar="CASE.prm", type=Path)
    parser.add_argument("parameter", metavar="Subsection/Name")
    parser.add_argument("values", metavar="VALUE", nargs="+", help='such as "0.4 eV"')
    parser.add_argument("--output", metavar="DIR", type=Path, help="default: output/CASE-sweep")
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
