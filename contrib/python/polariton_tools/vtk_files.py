"""A reader for the .pvd and .vtu files that the program writes; not for VTK files at large."""

import base64
import zlib
from dataclasses import dataclass, field
from pathlib import Path
from xml.etree import ElementTree

import numpy as np

from .arrays import Integers, Reals
from .errors import Refused

TYPES = {"Float32": "<f4", "Float64": "<f8", "Int32": "<i4", "UInt32": "<u4", "Int64": "<i8"}


@dataclass
class Step:
    """The files of one time, or of one frequency of a map: a piece from each rank."""

    label: float
    cells: list[Path] = field(default_factory=list)
    sheets: list[Path] = field(default_factory=list)


@dataclass
class Piece:
    points: Reals
    connectivity: Integers
    data: dict[str, Reals]


def read_pvd(path: Path) -> list[Step]:
    steps: dict[float, Step] = {}
    try:
        for entry in ElementTree.parse(path).iter("DataSet"):
            label = float(entry.attrib["timestep"])
            step = steps.setdefault(label, Step(label))
            files = step.sheets if entry.get("name") == "sheets" else step.cells
            files.append(path.parent / entry.attrib["file"])
    except (ElementTree.ParseError, KeyError, ValueError) as fault:
        raise Refused(f"{path} is damaged: {fault}.") from fault
    if not steps or not all(step.cells for step in steps.values()):
        raise Refused(f"{path} is damaged: it lists no cells.")
    return [steps[label] for label in sorted(steps)]


def _decode(array: ElementTree.Element) -> Reals:
    """The header (count of blocks, two sizes, compressed sizes) is encoded apart from the data."""
    text = (array.text or "").strip()
    n_blocks = int.from_bytes(base64.b64decode(text[:8])[:4], "little")
    header_length = (4 * (3 + n_blocks) + 2) // 3 * 4
    sizes = np.frombuffer(base64.b64decode(text[:header_length]), "<u4")[3:]
    packed = base64.b64decode(text[header_length:])
    content = b"".join(zlib.decompress(packed[end - size:end])
                       for size, end in zip(sizes, np.cumsum(sizes)))
    return np.frombuffer(content, TYPES[array.attrib["type"]]).astype(np.float64)


def read_vtu(path: Path) -> Piece:
    """Points are rows of x and y in metres. Data have one column, or two if they are vectors."""
    try:
        root = ElementTree.parse(path)
        [points] = [_decode(array).reshape(-1, 3)[:, :2]
                    for array in root.iterfind(".//Points/DataArray")]
        [connectivity] = [_decode(array).astype(np.int64) for array in
                          root.iterfind(".//Cells/DataArray[@Name='connectivity']")]
        data = {array.attrib["Name"]: _decode(array).reshape(len(points), -1)[:, :2]
                for array in root.iterfind(".//PointData/DataArray")}
    except FileNotFoundError as fault:
        raise Refused(f"{path} is missing, though the .pvd file lists it.") from fault
    except (ElementTree.ParseError, zlib.error, KeyError, ValueError) as fault:
        raise Refused(f"{path} is damaged: {fault}.") from fault
    return Piece(points, connectivity, data)
