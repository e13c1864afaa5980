"""The rates of the schemes, how they scale, and how well the program foresees them."""

import argparse
import re
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from statistics import median

import numpy as np
from measuring import CASES, EXAMPLES, HERE, Bench, Run

VARIANTS = {"current-free": "Time stepping/Formulation=current-free",
            "baseline kernels": "Time stepping/Instruction set=baseline"}
MESHES = {
    "rectangles": ["Discretization/Mesh type=cartesian", "Sheet s/Path=segment(-9,7, 200,7)"],
    "unstructured": ["Discretization/Mesh type=unstructured"]}


def step(bench: Bench, mesh: str, millions: float, *settings: str, ranks: int = 1) -> Run:
    """About 600 million updates, on a mesh that is refined twice from its coarse cells."""
    size = 4 * 100 / (millions * 1e6 / 48) ** 0.5 * (0.95 if mesh == "unstructured" else 1)
    n_steps = min(max(100, round(600 / millions)), 2000)
    return bench.run(HERE / "throughput.prm", *MESHES[mesh], f"Discretization/Mesh size={size}",
                     f"Time stepping/Step={size / 400} L/c",
                     f"Time stepping/End time={n_steps * size / 400} L/c", *settings, ranks=ranks)


def spread(ratios: list[float]) -> str:
    return f"{median(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f})"


def bandwidth() -> float:
    """Bytes a second of a += b, on arrays far beyond the caches."""
    a, b = np.ones(20_000_000), np.ones(20_000_000)
    times = []
    for _ in range(5):
        start = time.monotonic()
        a += b
        times.append(time.monotonic() - start)
    return 3 * a.nbytes / min(times)


def rates(bench: Bench) -> None:
    print(f"memory bandwidth {bandwidth() / 1e9:.1f} GB/s")
    for mesh in MESHES:
        ours = []
        ratios: dict[str, list[float]] = {}
        for _ in range(bench.options.repetitions):
            ours.append(step(bench, mesh, 1).rate)
            if peer := bench.peer("/usr/bin/python3", "meep_peer.py", "rate", "--unknowns", 10**6):
                ratios.setdefault("over Meep", []).append(ours[-1] / peer["updates_per_second"])
            for label, setting in VARIANTS.items():
                ratios.setdefault(label, []).append(step(bench, mesh, 1, setting).rate / ours[-1])
        print(f"{mesh}: {median(ours) / 1e6:.0f} million updates a second")
        for label, values in ratios.items():
            print(f"  {label}: {spread(values)}", flush=True)


def media(bench: Bench) -> None:
    """The rate with one pole everywhere, over that with a constant permittivity."""
    region = ["Region all/Shape=rectangle(-9,-9, 200,200)", "Region all/Permittivity=2"]
    pole = "Region all/Lorentz terms=1, 10 THz, 1 THz"
    for mesh in MESHES:
        ratios = [step(bench, mesh, 1, *region, pole).rate / step(bench, mesh, 1, *region).rate
                  for _ in range(bench.options.repetitions)]
        print(f"{mesh}: {spread(ratios)}", flush=True)


def scaling(bench: Bench) -> None:
    libraries = step(bench, "rectangles", 0.003).peak_bytes
    print(f"a run with next to no unknowns takes {libraries / 1e6:.0f} MB")
    for mesh in MESHES:
        singles, pairs, separate = [], [], []
        for _ in range(bench.options.repetitions):
            singles.append(step(bench, mesh, 1))
            pairs.append(step(bench, mesh, 1, ranks=2).rate / singles[-1].rate)
            # Two runs that share nothing show what the machine itself gives.
            with ThreadPoolExecutor(2) as pool:
                halves = [pool.submit(step, bench, mesh, 0.5) for _ in range(2)]
            separate.append(2 * min(half.result().rate for half in halves) / singles[-1].rate)
        print(f"{mesh}: two ranks over one: {spread(pairs)}; "
              f"the slower of two separate halves: {spread(separate)}")

        for run in (singles[-1], step(bench, mesh, 10)):
            unknowns = run.summary["unknowns"]
            setup = run.summary["seconds_total"] - run.summary["seconds_stepping"]
            print(f"  {unknowns:9} unknowns: {1e9 / run.rate:.2f} ns an update, set-up "
                  f"{setup:.1f} s, {(run.peak_bytes - libraries) / unknowns:.0f} bytes an "
                  "unknown beyond those", flush=True)


def costs(bench: Bench) -> None:
    """The rates behind the program's cost model, and its estimate against the true time."""
    devices = [EXAMPLES / f"{name}.prm" for name in ("bulb", "fork_curved", "fork_straight")]
    for case in [*sorted(CASES.glob("*.prm")), CASES / "traps/bare_slab.prm", *devices]:
        checked = subprocess.run([bench.options.program, case, "--check"], capture_output=True,
                                 text=True, check=True)
        estimate = float(re.findall(r"Estimate +(\S+) s", checked.stderr)[0])
        run = bench.typical(case)
        total, verifying = run.summary["seconds_total"], run.summary["seconds_verifying"]
        rest = total - verifying - run.summary["seconds_stepping"]
        print(f"{case.stem:16} {run.summary['scheme']:9} {1e9 / run.rate:5.1f} ns an update, "
              f"{1e6 * rest / run.summary['unknowns']:4.1f} us an unknown besides; the check adds "
              f"{verifying / (total - verifying):.2f}; {total / estimate:.2f} times the estimate",
              flush=True)


def against(bench: Bench) -> None:
    """The rates of this build over those of another, in turns."""
    if bench.options.other is None:
        print("skipped; name another build with --other")
        return
    implicit = (CASES / "cylinder.prm", "Time stepping/End time=20 ps")
    with Bench(argparse.Namespace(program=bench.options.other)) as other:
        ratios: dict[str, list[float]] = {}
        for _ in range(bench.options.repetitions):
            for mesh in MESHES:
                ratios.setdefault(mesh, []).append(step(bench, mesh, 1).rate
                                                   / step(other, mesh, 1).rate)
            ours, theirs = (one.run(*implicit) for one in (bench, other))
            ratios.setdefault("implicit", []).append(ours.rate / theirs.rate)
    for label, values in ratios.items():
        print(f"{label}: {spread(values)}")
