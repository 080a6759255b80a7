"""Meshes 64 graded blocks to binary Plot3D, beside Gmsh on a transfinite box of the same size.

An argument gives the intervals along a block's edge in place of 40.
"""

import itertools
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import harness

SIDE = 4


def blocking(intervals):
    """Unit cubes, with the nodes of each edge gathered at its ends."""
    def number(at):
        return at[0] + 10 * at[1] + 100 * at[2]

    corners = list(itertools.product(range(SIDE + 1), repeat=3))
    lines = ["FAMILIES { FLUID 1 }", "DIMENSION geometry 3 mesh 3 third 2"]
    for axis in range(3):
        stations = [f"{n} {intervals + 1}" for n in range(SIDE + 1)]
        lines += [f"GRID {axis} {SIDE + 1} {{", *stations, "}"]
    lines += ["NODES {"]
    lines += [f"{i} {j} {k} 3 0 {number((i, j, k))} x 0 {{ {i} {j} {k} }}" for i, j, k in corners]
    lines += ["}", "SUPERBLOCKS {"]
    for i, j, k in itertools.product(range(SIDE), repeat=3):
        first = number((i, j, k))
        vertices = " ".join(str(first + step) for step in (0, 1, 10, 11, 100, 101, 110, 111))
        lines += [f"{{ {first} 2 2 2 1 0:{i}:0 1:{j}:0 2:{k}:0 {{ {vertices} }} {first} 1 0 }}"]
    lines += ["}", "EDGE_RATIOS {"]
    hyperbolic = f"{0.1 / intervals} 2 {0.3 / intervals} 2 0 2 0"
    lines += [f"{number(at)} {number(at) + 10 ** axis} {hyperbolic}"
              for at in corners for axis in range(3) if at[axis] < SIDE]
    return "\n".join(lines + ["}", "return", ""])


def gmsh_box(intervals):
    return f"""SetFactory("OpenCASCADE");
Box(1) = {{0, 0, 0, {SIDE}, {SIDE}, {SIDE}}};
Transfinite Curve {{:}} = {SIDE * intervals + 1} Using Progression 1.02;
Transfinite Surface {{:}};
Recombine Surface {{:}};
Transfinite Volume {{1}};
"""


def run(*command):
    """The seconds and the peak bytes of a whole process."""
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = status
    if status != 0:
        sys.exit(f"{command} failed")
    return time.perf_counter() - start, usage.ru_maxrss * 1024


def best(repeats, output, *command):
    results = []
    for _ in range(repeats):
        output.unlink(missing_ok=True)
        results.append(run(*command))
    return min(results)


def report(what, figure, target, met):
    print(f"{what}: {figure:.2f}  target {target}  {'met' if met else 'MISSED'}")


def measure(folder, intervals):
    (folder / "box.blk").write_text(blocking(intervals))
    grid = folder / "box.x"
    seconds, peak = best(5, grid, harness.BLOCKMESH, "mesh", folder / "box.blk", grid)
    coordinates = 24 * (SIDE * (intervals + 1)) ** 3
    if grid.stat().st_size < coordinates:
        sys.exit("the grid is too short")
    print(f"{(SIDE * intervals) ** 3:,} cells in {seconds:.3f} s")
    report("peak over the coordinates", peak / coordinates, "<= 1.3", peak <= 1.3 * coordinates)
    if shutil.which("gmsh"):
        (folder / "box.geo").write_text(gmsh_box(intervals))
        mesh = folder / "box.msh"
        theirs, _ = best(2, mesh, "gmsh", folder / "box.geo", "-3", "-bin", "-nt", "0", "-o", mesh)
        report("times faster than Gmsh", theirs / seconds, ">= 20", theirs >= 20 * seconds)
    else:
        print("Gmsh is not installed")
    wing = harness.CORPUS / "icem" / "zFlyingWing.blk"
    if wing.exists() and len(sys.argv) == 1:
        seconds, _ = best(2, grid, harness.BLOCKMESH, "mesh", wing, grid)
        report("seconds for 2.7 million cells on a real wing", seconds, "< 20", seconds < 20)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        measure(Path(scratch), int(sys.argv[1]) if sys.argv[1:] else 40)
