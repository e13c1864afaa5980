"""An output folder of the program, and what its summary says."""

import json
from pathlib import Path
from typing import Any

import numpy as np

from .errors import Refused

TABLES = ("probes.csv", "spectra.csv", "power.csv", "flux.csv", "absorption.csv", "energy.csv",
          "convergence.csv", "materials.csv", "orders.csv", "resonances.csv", "cross_sections.csv",
          "emission.csv", "far_field.csv", "ports.csv", "harmonics.csv", "modes.csv")
METRES = {"nm": 1e-9, "um": 1e-6, "mm": 1e-3, "cm": 1e-2, "m": 1.0}


class RunFolder:
    """Any of the files may be missing, as the summary is until a run has ended."""

    def __init__(self, path: Path) -> None:
        self.path = path
        if not path.is_dir():
            cause = "is not a folder" if path.exists() else "does not exist"
            raise Refused(f"{path} {cause}. Name the output folder of a run, such as output/CASE.")
        if not self.series() and not any(self.has(name) for name in TABLES):
            runs = sorted(str(summary.parent) for summary in path.glob("*/summary.json"))
            raise Refused(f"{path} holds no results of Polariton, such as fields.pvd or probes.csv."
                          + (f" These folders do: {', '.join(runs[:5])}." if runs else ""))

        try:
            summary: dict[str, Any] = {}
            if self.has("summary.json"):
                summary = json.loads((path / "summary.json").read_bytes())
            self.summary = summary
            unit = summary.get("length_unit")
            self.length_unit: str = unit if unit in METRES else "um"
            self.traces_accurate = bool(summary.get("traces_accurate", True))
            self.is_active = not summary.get("transfer_function", True)
            self.sources = np.array(summary.get("source_positions", []), float).reshape(-1, 2)
        except (ValueError, TypeError, AttributeError) as fault:
            raise Refused(f"{path / 'summary.json'} is damaged: {fault}.") from fault
        self.metres = METRES[self.length_unit]

    def has(self, name: str) -> bool:
        return (self.path / name).is_file()

    def maps(self) -> list[Path]:
        return sorted(self.path.glob("map-*.pvd"))

    def series(self) -> list[Path]:
        """The .pvd files: the snapshots or modes first, then the maps."""
        return [self.path / name for name in ("fields.pvd", "resonances.pvd", "modes.pvd")
                if self.has(name)] + self.maps()

    def solids(self) -> list[Path]:
        """The same in space, for a body of revolution."""
        return sorted(self.path.glob("solid-*.pvd"))
