"""What users wait for: spectra beside a frequency-domain code, demanding cases, and sweeps."""

import importlib
import os
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from statistics import geometric_mean, median
from typing import Callable, Iterator

from measuring import CASES, EXAMPLES, ROOT, Bench, Run


@contextmanager
def one_core() -> Iterator[None]:
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


def seconds_of(work: Callable[[], object]) -> float:
    start = time.monotonic()
    work()
    return time.monotonic() - start


@one_core()
def spectra(bench: Bench) -> None:
    """In turns with NGSolve, and without the start-up of either."""
    ratios = []
    for name in ("ribbon_array", "cylinder", "ring_resonator"):
        ours, theirs = [], []
        for _ in range(bench.options.repetitions):
            run = bench.run(CASES / f"{name}.prm")
            peer = bench.peer(bench.options.ngsolve_python, "ngsolve_spectra.py", name, bench.name)
            if peer is None:
                return
            ours.append(run.summary["seconds_total"])
            theirs.append(peer["work"])
            peer_run = Run(Path(bench.name), peer["seconds"], 0, peer)
        ratios.append(median(theirs) / median(ours))
        print(f"{name:15}", *(f"{label} {one.error(name):.1e} in {median(times):.2f} s with "
                              f"{one.summary['unknowns']} unknowns;" for label, one, times
                              in (("NGSolve", peer_run, theirs), ("Polariton", run, ours))),
              f"ratio {ratios[-1]:.1f}", flush=True)
    print(f"geometric mean {geometric_mean(ratios):.1f}")


@one_core()
def demanding(bench: Bench) -> None:
    for case in sorted(CASES.glob("demanding/*.prm")):
        unit, run = bench.typical(CASES / "cylinder.prm"), bench.typical(case)
        print(f"{case.stem:15} error {run.error(f'demanding/{case.stem}'):.1e}  "
              f"{run.summary['steps']} steps  {run.seconds:.2f} s, "
              f"{run.seconds / unit.seconds:.1f} times cylinder's", flush=True)


@one_core()
def sweeps(bench: Bench) -> None:
    case, n_values, n_calls = EXAMPLES / "ribbon_absorber.prm", 20, 500
    command = [ROOT / "contrib/polariton-sweep", case, "Sheet ribbon/Chemical potential",
               f"0.2:0.8:{n_values} eV", "--quiet", "--output", Path(bench.name, "sweep"),
               "--program", bench.options.program]
    shares = []
    for _ in range(bench.options.repetitions):
        alone = bench.typical(case).seconds
        shares.append(seconds_of(lambda: subprocess.run(command, check=True, capture_output=True))
                      / n_values / alone)
    print(f"a run takes {alone:.2f} s, and a value of a sweep {median(shares):.2f} of that",
          flush=True)

    sys.path.insert(0, str(ROOT / "contrib/python"))
    os.environ["POLARITON"] = str(bench.options.program)
    package = importlib.import_module("polariton")
    times, megabytes = [], []
    for _ in range(n_calls):
        times.append(seconds_of(lambda: package.run(case)))
        worker = Path(f"/proc/self/task/{os.getpid()}/children").read_text().split()[0]
        pages = int(Path(f"/proc/{worker}/statm").read_text().split()[1])
        megabytes.append(pages * os.sysconf("SC_PAGE_SIZE") / 1e6)
    print(f"a later call of polariton.run takes {median(times) / bench.typical(case).seconds:.2f} "
          f"of a run; the worker has {megabytes[19]:.1f} MB after 20 calls, and "
          f"{megabytes[-1]:.1f} MB after {n_calls}")
