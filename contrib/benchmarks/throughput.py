"""The rate of the lumped leapfrog scheme at degree 4, and how it scales."""

import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from measuring import HERE, Bench, Run

CURRENT_FREE = "Time stepping/Formulation=current-free"
MESHES = {
    "rectangles": ["Discretization/Mesh type=cartesian", "Sheet s/Path=segment(-9,7, 200,7)"],
    "unstructured": ["Discretization/Mesh type=unstructured"]}


def step(bench: Bench, mesh: str, millions: float, *settings: str, ranks: int = 1) -> Run:
    """About 600 million updates, on a mesh that is refined twice from its coarse cells."""
    size = 4 * 100 / (millions * 1e6 / 48) ** 0.5 * (0.95 if mesh == "unstructured" else 1)
    n_steps = max(100, round(600 / millions))
    return bench.run(HERE / "throughput.prm", *MESHES[mesh], f"Discretization/Mesh size={size}",
                     f"Time stepping/Step={size / 400} L/c",
                     f"Time stepping/End time={n_steps * size / 400} L/c", *settings, ranks=ranks)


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
    peer = bench.peer("/usr/bin/python3", "meep_peer.py", "rate", "--unknowns", 1000000)
    print(f"memory bandwidth {bandwidth() / 1e9:.1f} GB/s")
    if peer:
        print(f"Meep {peer['updates_per_second'] / 1e6:.0f} million updates a second")
    for mesh in MESHES:
        rate = step(bench, mesh, 1).rate
        print(f"{mesh}: {rate / 1e6:.0f} million updates a second"
              + (f", {rate / peer['updates_per_second']:.2f} times Meep" if peer else ""))
        for label, setting in (("current-free", CURRENT_FREE),
                               ("baseline kernels", "Time stepping/Instruction set=baseline")):
            print(f"  {label}: {step(bench, mesh, 1, setting).rate / rate:.2f} times that",
                  flush=True)


def scaling(bench: Bench) -> None:
    # Two runs that share nothing show what the machine itself gives.
    with ThreadPoolExecutor(2) as pool:
        halves = sum(pool.map(lambda _: step(bench, "rectangles", 0.5).rate, range(2)))
    whole = step(bench, "rectangles", 1).rate
    print(f"two separate runs of half the size step {halves / whole:.2f} times as fast as one")
    for mesh in MESHES:
        small, large = step(bench, mesh, 1), step(bench, mesh, 10)
        print(f"{mesh}: two ranks step {step(bench, mesh, 1, ranks=2).rate / small.rate:.2f} "
              "times as fast as one")
        for run in (small, large):
            unknowns = run.summary["unknowns"]
            setup = run.summary["seconds_total"] - run.summary["seconds_stepping"]
            print(f"  {unknowns:9} unknowns: {1e9 / run.rate:.2f} ns an update, set-up "
                  f"{setup:.1f} s, {run.peak_bytes / unknowns:.0f} bytes an unknown", flush=True)
