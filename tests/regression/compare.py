"""Run a regression test: compare.py NAME[.mpirun=N].output [--update].

The program runs NAME.prm. A digest of its results is compared with the .output
file by numdiff, as deal.II's tests are. That comparison has an absolute
tolerance, under which all SI times would be equal; so each column is printed in
units of a power of ten near its largest entry. --update writes the file.

As in deal.II, a test also passes if it agrees with a variant NAME.output.SUFFIX.
That is for unstructured meshes, which differ between versions of Gmsh.
"""

import csv
import json
import math
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

TABLES = ("probes", "spectra", "power", "flux", "absorption", "energy", "convergence")
LABELS = ("probe", "flux", "sheet")
ROWS_SHOWN = 12


def digest_table(path):
    rows = list(csv.DictReader(path.read_text().splitlines()))
    if not rows:
        return []
    names = [name for name in rows[0] if name != "seconds"]
    largest = {name: max(abs(float(row[name] or 0)) for row in rows)
               for name in names if name not in LABELS}
    # The components of a field share a unit, since one of them may be round-off.
    units = {name: max(size for other, size in largest.items()
                       if other == name or other[0] == name[0] in "EH")
             for name in largest}
    units = {name: 10.0 ** math.floor(math.log10(1.5 * size or 1)) for name, size in units.items()}

    lines = [path.name, " ".join(f"{name}/{units[name]:.0e}" if name in units else name
                                 for name in names)]
    for row in rows[::-max(1, len(rows) // ROWS_SHOWN | 1)][::-1]:
        lines.append(" ".join(f"{float(row[name] or 0) / units[name]:.8f}" if name in units
                              else row[name] for name in names))
    return lines


def digest(folder):
    summary = json.loads((folder / "summary.json").read_text())
    lines = [f"{key} {summary[key]}" for key in ("cells", "unknowns", "degree", "scheme", "steps")]
    for name in TABLES:
        if (folder / f"{name}.csv").exists():
            lines += ["", *digest_table(folder / f"{name}.csv")]
    return "\n".join(lines) + "\n"


def main():
    expected = Path(sys.argv[1])
    name, ranks = re.fullmatch(r"(.*?)(?:\.mpirun=(\d+))?\.output(?:\..*)?",
                               expected.name).groups()
    launcher = ["mpirun", "-n", ranks] if ranks else []
    program = os.environ.get("POLARITON", "build/polariton")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        subprocess.run([*launcher, program, expected.with_name(f"{name}.prm"), "--quiet",
                        "--output", folder], check=True)
        found = folder / "output"
        found.write_text(digest(folder))
        if "--update" in sys.argv:
            expected.write_text(found.read_text())
        numdiff = ["numdiff", "-a", "1e-6", "-r", "1e-8"]
        for variant in expected.parent.glob(f"{expected.name}.*"):
            if subprocess.run([*numdiff, "--quiet", variant, found]).returncode == 0:
                return 0
        return subprocess.run([*numdiff, expected, found]).returncode


if __name__ == "__main__":
    sys.exit(main())
