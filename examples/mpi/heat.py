"""Steady heat conduction on a multi-block grid, on any number of ranks: heat.c in Python.

    mpirun -n 4 python3 -m mpi4py heat.py [GRID] [OPTIONS]

It has the same options and output, and either can restart from the other's result.
"""

import argparse
import functools
import resource
import sys
from collections.abc import Iterable

import numpy as np
from mpi4py import MPI
from numpy.typing import NDArray

import blockmesh as bm
import blockmesh.mpi

Reals = NDArray[np.float64]
COMM = MPI.COMM_WORLD
TOLERANCE = 1e-15
STATE = ("Temperature", "Residual", "Direction")


def make_pipe(cells: int) -> bm.Model:
    """The wall of a pipe, as four blocks in a ring. A rank computes only its own points."""
    def points(sector: int, wanted: bm.Range) -> Reals:
        i, j, k = np.mgrid[wanted.slices()]
        radius, turn = 1 + i / cells, (2 * cells * sector + j) % (8 * cells)
        angle = 2 * np.pi * turn / (8 * cells)
        return np.stack([radius * np.cos(angle), radius * np.sin(angle), k / cells], axis=3)

    builder, size = bm.Builder(), (cells + 1, 2 * cells + 1, cells + 1)
    for n in range(4):
        builder.add_block(bm.Source.from_callbacks(size, functools.partial(points, n)))
    for n in range(4):
        builder.add_connection(n, bm.Face.JMAX, (n + 1) % 4,
                               bm.Transform(offset=(0, -2 * cells, 0)))
    return builder.finish()


class Zone:
    """One of this rank's blocks. Its centres and its state have a layer of ghosts."""

    def __init__(self, block: bm.Block, centres: Reals, state: Reals) -> None:
        self.block, self.centres = block, centres
        self.axes = [a for a in range(3) if block.size[a] > 1]
        self.cells = tuple(slice(1, -1) if a in self.axes else slice(None) for a in range(3))
        self.temperature, self.residual, self.direction = np.moveaxis(state, 3, 0)
        centres[self.cells] = block.centroids()

    def across(self, values: Reals, axis: int) -> Reals:
        """The rise of a quantity over each face across an axis."""
        return np.diff(values[(*self.cells[:axis], slice(None), *self.cells[axis + 1:])], axis=axis)

    def start(self, bounds: Reals) -> None:
        """A boundary's ghosts lie on its faces, and have the exact temperature. Cells have 0."""
        faces = {a: self.block.face_centres(a) for a in self.axes}
        for boundary in self.block.boundaries:
            at = boundary.cells()
            self.centres[at.ghosts] = faces[at.axis][at.faces]
            self.temperature[at.ghosts] = exact_temperature(self.centres[at.ghosts], bounds)
        self.conductances = {}
        for a in self.axes:  # A face conducts by its area over the distance between two centres.
            areas = np.linalg.norm(self.block.face_areas(a), axis=3)
            gaps = np.linalg.norm(self.across(self.centres, a), axis=3)
            self.conductances[a] = areas / np.where(gaps > 0, gaps, np.inf)
        sums = sum(np.delete(c, 0, a) + np.delete(c, -1, a) for a, c in self.conductances.items())
        self.resistance = 1 / np.where(sums > 0, sums, np.inf)
        self.residual[self.cells] = -self.outflow(self.temperature)
        self.direction[self.cells] = self.scaled_residual()

    def outflow(self, temperature: Reals) -> Reals:
        """The heat that leaves each cell."""
        return np.asarray(sum(-np.diff(conductance * self.across(temperature, a), axis=a)
                              for a, conductance in self.conductances.items()))

    def scaled_residual(self) -> Reals:
        return np.asarray(self.residual[self.cells] * self.resistance)


def exact_temperature(centres: Reals, bounds: Reals) -> Reals:
    scaled = (centres - bounds.mean(axis=0)) / (np.ptp(bounds, axis=0).max() / 2)
    return np.asarray(np.exp(scaled[..., 0]) * np.cos(scaled[..., 1]))


def total(arrays: Iterable[Reals]) -> float:
    return float(COMM.allreduce(sum(values.sum() for values in arrays)))


def residual_of(zones: list[Zone]) -> float:
    return total(zone.residual[zone.cells] * zone.scaled_residual() for zone in zones)


def step(zones: list[Zone], exchange: bm.mpi.Exchange, last: float) -> float:
    """One step of conjugate gradients, scaled by the diagonal. Returns as residual_of()."""
    exchange.begin()
    exchange.end()
    outflows = {zone: zone.outflow(zone.direction) for zone in zones}
    distance = last / total(zone.direction[zone.cells] * outflows[zone] for zone in zones)
    for zone in zones:
        zone.temperature += distance * zone.direction
        zone.residual[zone.cells] -= distance * outflows[zone]
    residual = residual_of(zones)
    for zone in zones:
        zone.direction *= residual / last
        zone.direction[zone.cells] += zone.scaled_residual()
    return residual


def run(given: argparse.Namespace, model: bm.Model) -> None:
    halo = bm.Halo(model, rank=COMM.rank, corners=False)
    centres, state, direction = (bm.Field(halo, components=n) for n in (3, 3, 1))
    zones = [Zone(model.blocks[n], centres.bind(n), state.bind(n)) for n in halo.blocks]
    corners = np.concatenate(COMM.allreduce([zone.block.bounds() for zone in zones]))
    bounds = np.array([corners.min(axis=0), corners.max(axis=0)])
    centres.add_vector(kind=bm.VectorKind.POSITION)
    with bm.mpi.Exchange(COMM, centres) as exchange:
        exchange.begin()
        exchange.end()
    for zone in zones:
        zone.start(bounds)
        direction.bind(zone.block.index, zone.direction)

    goal, steps = residual_of(zones) * TOLERANCE**2, 0
    if given.restart:
        steps = int(bm.mpi.read_solution(COMM, model, given.restart, {STATE: state},
                                         constants={"Iteration": 0})["Iteration"])
    residual = residual_of(zones)
    with bm.mpi.Exchange(COMM, direction) as exchange:
        while steps < given.steps and residual > goal:
            residual, steps = step(zones, exchange, residual), steps + 1

    rows = [np.c_[zone.centres[zone.cells].reshape(-1, 3, order="F"),
                  zone.temperature[zone.cells].ravel("F")] for zone in zones]
    table = np.concatenate([np.empty((0, 4)), *rows])
    error = np.abs(table[:, 3] - exact_temperature(table[:, :3], bounds)).max(initial=0)
    memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    error, memory = np.max(COMM.allgather((error, memory)), axis=0)
    if COMM.rank == 0:
        print(f"blocks: {len(model.blocks)}\ncells: {model.cell_count}\nsteps: {steps}\n"
              f"converged: {'yes' if residual <= goal else 'no'}\nlargest error: {error:.6e}\n"
              f"most MiB on a rank: {memory:.1f}")
    if given.field:
        np.savetxt(f"{given.field}.{COMM.rank}", table, "%.17g")
    if given.result:
        bm.mpi.write_solution(COMM, model, given.result, {STATE: state},
                              constants={"Iteration": steps})


def main() -> None:
    parser = argparse.ArgumentParser(description="Steady heat conduction.")
    parser.add_argument("grid", nargs="?", help="by default the wall of a pipe")
    parser.add_argument("--cells", type=int, default=8, help="the thickness of that wall")
    parser.add_argument("--steps", type=int, default=20000, help="the step to stop at")
    parser.add_argument("--save", metavar="GRID", help="write the split grid")
    parser.add_argument("--field", metavar="PREFIX", help="write x y z T to PREFIX.RANK")
    parser.add_argument("--restart", metavar="FILE", help="go on from a result")
    parser.add_argument("--result", metavar="FILE", help="write the solution on the unsplit grid")
    given = parser.parse_args()
    try:
        model = (bm.mpi.read(COMM, given.grid) if given.grid else
                 bm.split(make_pipe(given.cells), COMM.size))
        if given.save and COMM.rank == 0:
            model.write(given.save)
        run(given, model)
    except bm.Error as failure:  # After "-m mpi4py", a rank that exits so ends the others too.
        sys.exit(f"heat: {failure}")


if __name__ == "__main__":
    main()
