"""Wall distance on two threads: against VTK on a real wing, and on ten times the cells.

Our time is that of a whole `blockmesh measure`, from file to file; VTK's is its search alone.
The growth is that of the processor time, which other programs disturb less.
"""

import os
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path

import harness
from package import bm, np

WING = harness.CORPUS / "grids/co_mesh.cgns"


def processor_time():
    return sum(os.times()[:4])


def best_time(work, runs, clock):
    """Short runs are timed several in a row, or they would find quiet moments that long ones
    cannot."""
    def once():
        start = clock()
        for _ in range(runs):
            work()
        return (clock() - start) / runs
    return min(once() for _ in range(3))


def measure(grid, output, runs, clock):
    command = [harness.BLOCKMESH, "measure", grid, output, "--add", "wall-distance",
               "--threads", "2"]
    return best_time(lambda: subprocess.run(command, capture_output=True, check=True), runs, clock)


def report(what, figure, sense, target):
    is_met = figure >= target if sense == "least" else figure <= target
    print(f"{what}: {figure:.1f}, at {sense} {target}: {'met' if is_met else 'MISSED'}")


def against_vtk(folder):
    try:
        import vtk_walls
    except ImportError:
        return print("co_mesh: skipped, for lack of VTK")
    if not WING.exists() or not harness.has_format("cgns"):
        return print("co_mesh: skipped, for lack of the corpus or of CGNS")
    ours = measure(WING, folder / "wing.cgns", 10, time.perf_counter)
    model = bm.read(folder / "wing.cgns")
    surface = vtk_walls.triangles(each for each in model.boundaries
                                  if each.condition.kind in (bm.Kind.WALL, bm.Kind.VISCOUS_WALL))
    expected, theirs = vtk_walls.distances(
        surface, np.concatenate([vtk_walls.cell_centres(block) for block in model.blocks]))
    found = np.concatenate([block.values("TurbulentDistance").ravel("F") for block in model.blocks])
    if not np.allclose(found, expected, rtol=1e-9, atol=1e-12):
        sys.exit(f"VTK's distances differ by up to {np.abs(found - expected).max()}")
    report(f"co_mesh: VTK / measure ({theirs:.2f} s / {ours:.3f} s)", theirs / ours, "least", 15)


def swept_wing(scale):
    """An O-grid round a swept, tapered wing, from cells of 1e-5 chords to a far field at 50."""
    ni, nj, nk = (round(scale * cells) + 1 for cells in (128, 64, 48))
    angle, radius, span = np.meshgrid(np.linspace(0, -2 * np.pi, ni),
                                      np.geomspace(1e-4, 50, nj) - 1e-4, np.linspace(0, 4, nk),
                                      indexing="ij")
    chord = 1 - span / 8
    builder = bm.Builder()
    builder.add_block(bm.Source((chord / 2 + radius) * np.cos(angle) + span / 2,
                                (chord / 16 + radius) * np.sin(angle), span))
    builder.add_boundary(0, bm.Range((0, 0, 0), (ni - 1, 0, nk - 1)),
                         condition=bm.Condition("wing", "BCWallViscous"))
    return builder.finish(connect=True)


def growth(folder):
    context = bm.Context(threads=2)
    suffixes = [".vtm"] + [".cgns"] * harness.has_format("cgns")
    times = []
    for scale, runs in ((1, 10), (10 ** (1 / 3), 1)):
        model = swept_wing(scale)
        model.write(folder / "grid.yaml")
        out = np.empty([n - 1 for n in model.blocks[0].size], order="F")
        times.append({"the library": best_time(
            lambda: bm.Walls(model, context=context).distance(0, out=out, context=context), runs,
            processor_time)})
        for suffix in suffixes:
            times[-1][f"measure to {suffix}"] = measure(
                folder / "grid.yaml", folder / f"measured{suffix}", runs, processor_time)
    for what, small in times[0].items():
        large = times[1][what]
        report(f"ten times the cells, {what} ({large:.2f} s / {small:.3f} s)", large / small,
               "most", 13)


def main():
    warnings.simplefilter("ignore", bm.GridWarning)
    with tempfile.TemporaryDirectory() as folder:
        against_vtk(Path(folder))
        growth(Path(folder))


if __name__ == "__main__":
    main()
