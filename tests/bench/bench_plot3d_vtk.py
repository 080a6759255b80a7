"""Reads text Plot3D of four million points on two threads, against VTK's reader.

Our time is that of a whole `blockmesh info`, with its bounding box; VTK's is Update() alone.
"""

import json
import math
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import harness

try:
    from vtkmodules.vtkIOParallel import vtkMultiBlockPLOT3DReader
except ImportError:
    print("skipped, for lack of VTK")
    sys.exit(harness.SKIPPED)

BLOCKS, EDGE, TARGET = 64, 40, 10


def write_grid(path):
    """Every block has the same numbers, which neither reader can profit from."""
    values = [math.sin(n) for n in range(3 * EDGE**3)]
    block = (" %.16E" * 3 + "\n") * EDGE**3 % tuple(values)
    with open(path, "w", encoding="ascii") as file:
        file.write(f"{BLOCKS}\n" + f"{EDGE} {EDGE} {EDGE}\n" * BLOCKS)
        for _ in range(BLOCKS):
            file.write(block)


def read_with_vtk(path):
    reader = vtkMultiBlockPLOT3DReader()
    reader.SetXYZFileName(str(path))
    reader.BinaryFileOff()
    reader.MultiGridOn()
    reader.DoublePrecisionOn()
    start = time.perf_counter()
    reader.Update()
    return time.perf_counter() - start, list(reader.GetOutput().GetBlock(BLOCKS - 1).GetBounds())


def read_with_blockmesh(path):
    command = [harness.BLOCKMESH, "info", path, "--json", "--no-connect", "--threads", "2"]
    start = time.perf_counter()
    output = subprocess.run(command, capture_output=True, check=True).stdout
    seconds = time.perf_counter() - start
    box = json.loads(output)["bbox"]
    return seconds, [box[n] for n in (0, 3, 1, 4, 2, 5)]


def main():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "grid.xyz"
        write_grid(path)
        theirs, their_bounds = min(read_with_vtk(path) for _ in range(2))
        ours, our_bounds = min(read_with_blockmesh(path) for _ in range(5))
    if our_bounds != their_bounds:
        sys.exit("the two readers disagree")
    ratio = theirs / ours
    print(f"text: VTK / read {ratio:.1f} ({theirs:.2f} s / {ours:.2f} s), "
          f"at least {TARGET}: {'met' if ratio >= TARGET else 'MISSED'}")


if __name__ == "__main__":
    main()
