"""Run the program and the peers, and read their results."""

import argparse
import csv
import json
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional

import numpy as np

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
CASES = ROOT / "tests/cases"
EXAMPLES = ROOT / "parameter_files"

# On one machine Open MPI need not look for a network, which takes 0.3 s.
MPIRUN = ["mpirun", "--allow-run-as-root", "--mca", "pml", "ob1", "--mca", "btl", "self,vader"]


def read_columns(path: Path, names: list[str]) -> dict[str, Any]:
    """Some columns of a table as an array, for each probe."""
    lines = [line for line in path.read_text().splitlines() if not line.startswith("#")]
    rows: dict[str, list[list[float]]] = {}
    for row in csv.DictReader(lines):
        rows.setdefault(row.get("probe", ""), []).append([float(row[name]) for name in names])
    return {probe: np.array(values) for probe, values in rows.items()}


def trace_differences(found: Path, wanted: Path) -> tuple[float, float]:
    """The relative difference in Hz at the times of the first table: over all probes
    together, and of the worst probe."""
    first, second = (read_columns(path, ["time", "Hz"]) for path in (found, wanted))
    gaps, sizes = np.array([
        (np.linalg.norm(trace[:, 1] - np.interp(trace[:, 0], *second[probe].T)),
         np.linalg.norm(trace[:, 1])) for probe, trace in first.items()]).T
    return float(np.linalg.norm(gaps) / np.linalg.norm(sizes)), float((gaps / sizes).max())


@dataclass
class Run:
    folder: Path
    seconds: float
    peak_bytes: float
    summary: dict[str, Any]

    @property
    def rate(self) -> float:
        """Updates of an unknown per second of stepping."""
        summary = self.summary
        return float(summary["unknowns"] * summary["steps"] / summary["seconds_stepping"])

    def error(self, case: str) -> float:
        table = CASES / f"{case}.csv"
        if "R,T,A" in table.read_text():
            found, wanted = (read_columns(path, list("RTA"))[""]
                             for path in (self.folder / "power.csv", table))
            return float(np.abs(found - wanted).max())
        found, wanted = (read_columns(path, ["Hz_re", "Hz_im"])
                         for path in (self.folder / "spectra.csv", table))
        return max(float(np.linalg.norm(found[probe] - values) / np.linalg.norm(values))
                   for probe, values in wanted.items())


class Bench(tempfile.TemporaryDirectory[str]):
    def __init__(self, options: argparse.Namespace) -> None:
        super().__init__()
        self.options = options

    def __enter__(self) -> Any:
        return self

    def run(self, case: Path, *settings: str, ranks: int = 1) -> Run:
        folder = Path(tempfile.mkdtemp(dir=self.name))
        command = [*([*MPIRUN, "-n", str(ranks)] if ranks > 1 else []), str(self.options.program),
                   str(case), "--quiet", "--output", str(folder)]
        command += [word for setting in settings for word in ("--set", setting)]
        log = folder.with_suffix(".log")
        start = time.monotonic()
        with log.open("w") as out:
            process = subprocess.Popen(command, stdout=out, stderr=out)
            _, status, usage = os.wait4(process.pid, 0)
        seconds = time.monotonic() - start
        process.returncode = status
        if status != 0:
            raise SystemExit(log.read_text())
        return Run(folder, seconds, 1024. * usage.ru_maxrss,
                   json.loads((folder / "summary.json").read_text()))

    def typical(self, case: Path, *settings: str, ranks: int = 1) -> Run:
        """The run of median time, for processes so short that one may be far off."""
        runs = [self.run(case, *settings, ranks=ranks) for _ in range(self.options.repetitions)]
        return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]

    def peer(self, python: str, script: str, *arguments: object) -> Optional[dict[str, Any]]:
        """What a peer's script reports, with the time of its process; None if it fails."""
        start = time.monotonic()
        done = subprocess.run([python, HERE / script, *map(str, arguments)], capture_output=True,
                              text=True, env={**os.environ, "OMP_NUM_THREADS": "1"})
        reports = [line for line in done.stdout.splitlines() if line.startswith("{")]
        if done.returncode != 0 or not reports:
            print(f"{script} is left out: {done.stderr.strip().splitlines()[-1:]}")
            return None
        return {**json.loads(reports[-1]), "seconds": time.monotonic() - start}

    def plot(self, name: str, x_label: str, curves: dict[str, list[tuple[float, float]]]) -> None:
        """Errors on logarithmic axes."""
        from matplotlib.figure import Figure
        figure = Figure(figsize=(6, 4), layout="constrained")
        axes = figure.subplots()
        for label, points in curves.items():
            if points:
                axes.loglog(*zip(*points), "o-", label=label)
        axes.set(xlabel=x_label, ylabel="error")
        axes.grid(alpha=0.3)
        axes.legend()
        self.options.pictures.mkdir(parents=True, exist_ok=True)
        figure.savefig(self.options.pictures / name, dpi=100)
        print(f"picture: {self.options.pictures / name}")
