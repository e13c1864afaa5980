"""The contents of an output folder."""

import os
from pathlib import Path
from typing import Any

import xarray

from polariton_tools.owned_files import OwnedFiles
from polariton_tools.run_folder import TABLES, RunFolder
from polariton_tools.tables import Table

from .datasets import as_dataset

SWEEP = "sweep-"


class Result:
    """Each table of a run is an attribute, such as `power` or `spectra`, and is in `tables`.

    `summary` is the content of summary.json, or empty. `folder` is None if the files are gone.
    """

    def __init__(self, folder: Path) -> None:
        self.folder: Path | None = folder
        swept = [SWEEP + name for name in TABLES if (folder / (SWEEP + name)).is_file()]
        self.summary: dict[str, Any] = {} if swept else RunFolder(folder).summary
        names = swept or [*TABLES, *OwnedFiles(folder).names()]
        self.tables: dict[str, xarray.Dataset] = {
            name.removeprefix(SWEEP).removesuffix(".csv"): as_dataset(Table.read(folder / name))
            for name in dict.fromkeys(names) if name.endswith(".csv") and (folder / name).is_file()}

    def __getattr__(self, name: str) -> xarray.Dataset:
        # While a copy is being made, there are no tables yet.
        tables: dict[str, xarray.Dataset] = vars(self).get("tables", {})
        if name not in tables:
            raise AttributeError(f"There is no table '{name}'. The run has: {', '.join(tables)}.")
        return tables[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.tables]

    def __repr__(self) -> str:
        return f"<polariton.Result with {', '.join(self.tables)}>"


def open(folder: str | os.PathLike[str]) -> Result:
    """Read the output folder of an earlier run or sweep. Raises Refused if it is none."""
    return Result(Path(folder))
