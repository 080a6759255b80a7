"""Volumes, centroids and area vectors as numpy arrays, and a boundary's cells as slices."""

import ctypes
import operator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _c
from ._arrays import check_target, steps
from ._calls import lib, output
from ._handles import Pin
from ._values import integers, triple
from .context import Context, _running
from .errors import ArgumentError
from .index import Index, Range, _expect

Reals = NDArray[np.float64]
Slices = tuple[slice, slice, slice]


class BoundaryCells(NamedTuple):
    """Slices for a boundary condition. `inside` and `ghosts` are for arrays with ghosts, and lead
    away from the boundary, so that each cell is paired with its mirror image. `cells`, which touch
    the boundary, and `faces` are for arrays without ghosts, such as Block.volumes() and
    Block.face_areas(axis). An area vector times `sign` points out of the block."""
    inside: Slices
    ghosts: Slices
    cells: Slices
    faces: Slices
    axis: int
    sign: int


def _target(out: Reals | None, shape: tuple[int, ...]) -> Reals:
    out = np.empty(shape, order="F") if out is None else out
    check_target(out, np.float64, [shape])
    return out


def _vectors(out: Reals) -> _c.bm_points:
    return _c.bm_points(*(out[..., axis].ctypes.data for axis in (0, 1, 2)), steps(out)[:3])


def _sites(size: Index, axis: int | None) -> Range:
    """All cells, or all faces across an axis."""
    return Range((0, 0, 0), triple([max(n - 2 + (a == axis), 0) for a, n in enumerate(size)]))


# A call without outputs refuses a wrong range before an array of its size is made.

def _of_cells(block: Pin, size: Index, range: Range | None, out: Reals | None,
              context: Context | None, *, centroids: bool) -> Reals:
    range = _sites(size, None) if range is None else range
    cells = _expect(Range, range)
    lib.bm_block_cell_metrics(block, cells, None, None, None, None)
    out = _target(out, (*range.shape, 3) if centroids else range.shape)
    outputs: tuple[Any, ...] = (None, None, _vectors(out)) if centroids else (
        out.ctypes.data_as(ctypes.POINTER(ctypes.c_double)), integers(steps(out)), None)
    with _running(context) as running:
        lib.bm_block_cell_metrics(block, cells, running, *outputs)
    return out


def _of_faces(block: Pin, size: Index, axis: int, range: Range | None, out: Reals | None,
              context: Context | None, *, centres: bool) -> Reals:
    range = _sites(size, axis) if range is None else range
    faces = _expect(Range, range)
    lib.bm_block_face_metrics(block, axis, faces, None, None, None)
    out = _target(out, (*range.shape, 3))
    outputs = (None, _vectors(out)) if centres else (_vectors(out), None)
    with _running(context) as running:
        lib.bm_block_face_metrics(block, axis, faces, running, *outputs)
    return out


def _outwards(sites: Any, origin: list[int], axis: int, step: int, count: int) -> Slices:
    """`count` layers from that of `sites` on, in an array that starts at `origin`."""
    slices = list(Range._from(sites).slices(origin))
    start = slices[axis].start
    stop = start + step * count
    if count > 1:
        slices[axis] = slice(start, stop if stop >= 0 else None, step)
    return triple(slices)


def _boundary_cells(boundary: Pin, size: Index, depth: int, layer: int | None) -> BoundaryCells:
    lib.bm_boundary_cells(boundary, depth, _c.bm_boundary_layer())
    if layer is not None and operator.index(layer) > depth:
        raise ArgumentError(f"there is no layer {layer} in ghosts of depth {depth}")
    first, chosen = (output(_c.bm_boundary_layer, lib.bm_boundary_cells, boundary, n)
                     for n in (1, 1 if layer is None else layer))
    origin = [-depth if n > 1 else 0 for n in size]
    count = depth if layer is None else 1
    return BoundaryCells(_outwards(chosen.inside, origin, first.axis, -first.sign, count),
                         _outwards(chosen.ghosts, origin, first.axis, first.sign, count),
                         Range._from(first.inside).slices(), Range._from(first.faces).slices(),
                         first.axis, first.sign)


def _normals(boundary: Pin, out: Reals | None) -> Reals:
    layer = output(_c.bm_boundary_layer, lib.bm_boundary_cells, boundary, 1)
    out = _target(out, (*Range._from(layer.faces).shape, 3))
    lib.bm_boundary_normals(boundary, _vectors(out))
    return out
