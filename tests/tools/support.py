"""What the tests of the Python tools share. POLARITON names the program."""

import csv
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

CONTRIB = Path(__file__).resolve().parents[2] / "contrib"
PROGRAM = os.path.abspath(os.environ.get("POLARITON", CONTRIB.parent / "build/polariton"))
sys.path.insert(0, str(CONTRIB / "python"))

ODD_NAMES = ['=a, "b"', "_é $\\frac$"]

# A line source beside a strip on a substrate.
STRIP = f"""
subsection Domain
  set Box = -6, -3, 6, 3
end
subsection Region glass
  set Shape        = rectangle(-9,-9, 9,-1.5)
  set Permittivity = 2
end
subsection Sheet strip
  set Path               = segment(-4,0, 4,0)
  set Chemical potential = 0.8 eV
  set Relaxation time    = 0.05 ps
end
subsection Source feed
  set Type       = line
  set Positions  = -3.1, 1.2
  set Amplitudes = 1
  set Waveform   = pulse
end
subsection Probe {ODD_NAMES[0]}
  set Position = 2.3, 0.7
end
subsection Probe {ODD_NAMES[1]}
  set Position = -0.9, -2.2
end
subsection Flux out
  set Path = segment(5,-1, 5,2)
end
subsection Monitor near
  set Type        = field map
  set Frequencies = 8 THz
end
subsection Spectrum
  set Lowest frequency      = 6 THz
  set Highest frequency     = 10 THz
  set Number of frequencies = 3
end
subsection Discretization
  set Degree          = 3
  set Mesh size       = 1.5
  set Sheet mesh size = 1
  set Tip mesh size   = 0.5
end
subsection Time stepping
  set Scheme   = implicit
  set Step     = 2.5 fs
  set End time = 0.6 ps
end
subsection Output
  set Snapshots = 8
end
"""

# A plane wave on an endless sheet.
MIRROR = """
subsection Domain
  set Box        = -1, -2, 1, 2
  set Boundary x = periodic
end
subsection Sheet film
  set Path               = segment(-1,0, 1,0)
  set Chemical potential = 0.5 eV
  set Relaxation time    = 0.05 ps
end
subsection Source light
  set Type     = plane wave
  set Waveform = pulse
end
subsection Probe =below, left
  set Position = -0.3, -1.1
end
subsection Spectrum
  set Lowest frequency      = 4 THz
  set Highest frequency     = 12 THz
  set Number of frequencies = 3
end
subsection Discretization
  set Degree          = 3
  set Mesh size       = 1
  set Sheet mesh size = 1
end
"""


def run(*command, **options):
    return subprocess.run([str(word) for word in command], capture_output=True, text=True,
                          timeout=300, **options)


def scratch(owner):
    """A folder, with an awkward name, that lasts as long as a test or a class of tests."""
    folder = tempfile.TemporaryDirectory(prefix="polariton é ")
    is_test = isinstance(owner, unittest.TestCase)
    (owner.addCleanup if is_test else owner.addClassCleanup)(folder.cleanup)
    return Path(folder.name)


def simulate(case, folder, *options, launcher=()):
    (folder / "case.prm").write_text(case, encoding="utf-8")
    result = run(*launcher, PROGRAM, folder / "case.prm", "--output", folder / "out", *options)
    if result.returncode != 0:
        raise AssertionError(result.stderr)
    return folder / "out"


def rows(path):
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))
