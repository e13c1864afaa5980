"""The rate of the lumped leapfrog scheme at degree 4, and how it scales."""

import time
from concurrent.futures import ThreadPoolExecutor
from statistics import median

import numpy as np
from measuring import HERE, Bench, Run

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
