"""A block: its size, its patches and its coordinates."""

from __future__ import annotations

import ctypes
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _c, hexa, metrics, patches
from . import hierarchy as hierarchies
from . import model as models
from ._arrays import check_target, steps, window
from ._calls import lib, need, output
from ._handles import Handle, Items, Memory
from ._values import decode, integers
from .context import Context
from .errors import ArgumentError, OutOfMemoryError
from .index import Condition, Index, Range, Vector, _bounds, _expect, _index, _vector
from .solution import Variable, _value_type


class Points(NamedTuple):
    """Three read-only arrays, indexed [i, j, k]."""
    x: NDArray[np.float64]
    y: NDArray[np.float64]
    z: NDArray[np.float64]


def _room_for_donors(count: int) -> Any:
    try:
        return (_c.bm_donor * count)()
    except (OverflowError, MemoryError):
        raise OutOfMemoryError(f"out of memory for {count} donors") from None


class BlockSource(NamedTuple):
    """A block's index, and the points in it."""
    block: int
    range: Range


class Block(Handle):
    """An ni x nj x nk array of points."""

    def _summary(self) -> str:
        return f"{self.name!r} of {' x '.join(map(str, self.size))} points"

    @property
    def model(self) -> models.Model:
        """The model that owns it."""
        return self._get(models.Model, lib.bm_block_model)

    @property
    def index(self) -> int:
        """Its place in the model's list."""
        return int(need(lib.bm_block_index(self._c)))

    @property
    def name(self) -> str:
        """Its name: never empty, but not always unique."""
        return str(lib.bm_block_name(self._c))

    @property
    def label(self) -> str:
        """The label that groups it with others; empty if it has none."""
        return str(lib.bm_block_label(self._c))

    @property
    def condition(self) -> Condition:
        """The volume condition."""
        return Condition._given(lib.bm_block_condition, self._c)

    @property
    def size(self) -> Index:
        """The numbers of points along i, j and k."""
        return _index(lib.bm_block_size, self._c)

    @property
    def dimension(self) -> int:
        """The number of axes with more than one point."""
        return int(need(lib.bm_block_dimension(self._c)))

    @property
    def point_count(self) -> int:
        """The number of points."""
        return int(need(lib.bm_block_point_count(self._c)))

    @property
    def cell_count(self) -> int:
        """The number of cells."""
        return int(need(lib.bm_block_cell_count(self._c)))

    @property
    def has_iblank(self) -> bool:
        """Whether it has iblank values."""
        return bool(need(lib.bm_block_has_iblank(self._c)))

    @property
    def level(self) -> int | None:
        """The refinement level, 0 being the coarsest, or None."""
        number = int(lib.bm_block_level(self._c))
        return number if number >= 0 else None

    @property
    def rank(self) -> int | None:
        """The rank that it is dealt to, or None."""
        number = int(lib.bm_block_rank(self._c))
        return number if number >= 0 else None

    @property
    def connections(self) -> Sequence[patches.Connection]:
        """The connections that start on it."""
        return self._list(patches.Connection, lib.bm_block_connection_count,
                          lib.bm_block_connection)

    @property
    def boundaries(self) -> Sequence[patches.Boundary]:
        """The boundaries on it."""
        return self._list(patches.Boundary, lib.bm_block_boundary_count, lib.bm_block_boundary)

    @property
    def hexas(self) -> Sequence[hexa.Hexa]:
        """The hexas that fill it, with i fastest."""
        return self._list(hexa.Hexa, lib.bm_block_hexa_count, lib.bm_block_hexa)

    @property
    def superblock(self) -> hexa.Superblock:
        """The block seen as an array of hexas."""
        return self._get(hexa.Superblock, lib.bm_block_superblock)

    @property
    def hierarchy(self) -> hierarchies.Hierarchy | None:
        """The hierarchy that it belongs to, or None."""
        found = lib.bm_block_hierarchy(self._c)
        return hierarchies.Hierarchy._at(found, self._life) if found else None

    @property
    def box(self) -> Range:
        """Its points in its hierarchy's global indices."""
        return Range._given(lib.bm_block_box, self._c)

    @property
    def fringe_box(self) -> Range:
        """That box, grown by the fringe."""
        return Range._given(lib.bm_block_fringe_box, self._c)

    @property
    def fringe_count(self) -> int:
        """The number of points in the fringe."""
        return int(need(lib.bm_block_fringe_count(self._c)))

    @property
    def range(self) -> Range:
        """All of its points."""
        ni, nj, nk = self.size
        return Range((0, 0, 0), (ni - 1, nj - 1, nk - 1))

    def _within(self, range: Range | None) -> Range:
        """Refuses a range before an array of its size is made."""
        whole = self.range
        if range is not None and whole.intersect(range) != range:
            raise ArgumentError(f"{range} is not within block {self.name!r}, which spans {whole}")
        return range or whole

    def points(self) -> Points:
        """Read-only views of x, y and z: the model's own arrays if it has them in memory, else a
        private copy. They stay valid after the model is closed or gone."""
        size = self.size
        view = output(_c.bm_view, lib.bm_block_borrow_points, self._c)
        memory = Memory(lib.bm_view_release, view)
        return Points(*(window(first, np.float64, size, view.stride, memory)
                        for first in (view.x, view.y, view.z)))

    def point(self, index: Iterable[int]) -> Vector:
        """One point. For many, points() or copy_points() is far faster."""
        return _vector(lib.bm_block_point, self._c, integers(index))

    def copy_points(self, range: Range | None = None, *,
                    out: NDArray[np.float64] | None = None) -> NDArray[np.float64]:
        """The points of a range, or all, as an array [i, j, k, xyz]. `out` may have any strides."""
        range = self._within(range)
        wanted, shape = range._struct(), (*range.shape, 3)
        out = np.empty(shape, order="F") if out is None else out
        check_target(out, np.float64, [shape])
        firsts = (out[..., axis].ctypes.data for axis in (0, 1, 2))
        lib.bm_block_copy_points(self._c, wanted, _c.bm_points(*firsts, steps(out)[:3]))
        return out

    def bounds(self, range: Range | None = None) -> tuple[Vector, Vector]:
        """The lowest x, y and z of a range, or of all, and the highest. This reads the points."""
        return _bounds(lib.bm_block_bounds, self._c, self._within(range)._struct())

    def iblank(self, index: Iterable[int]) -> int:
        """The iblank value of one point: 0 is blanked, and 1 is live or unstated."""
        value = ctypes.c_int32()
        lib.bm_block_iblank(self._c, integers(index), value)
        return value.value

    def copy_iblank(self, range: Range | None = None) -> NDArray[np.int32]:
        """The iblank values of a range, or all, as an array [i, j, k]."""
        range = self._within(range)
        wanted, out = range._struct(), np.empty(range.shape, np.int32, order="F")
        first = out.ctypes.data_as(ctypes.POINTER(ctypes.c_int32))
        lib.bm_block_copy_iblank(self._c, wanted, first, None)
        return out

    def volumes(self, range: Range | None = None, *, out: NDArray[np.float64] | None = None,
                context: Context | None = None) -> NDArray[np.float64]:
        """The volumes of a range of cells, or of all, as an array [i, j, k]; in 2-D their areas.
        Only an inverted cell's is negative. Here and below `out` may have any strides."""
        return metrics._of_cells(self._c, self.size, range, out, context, centroids=False)

    def centroids(self, range: Range | None = None, *, out: NDArray[np.float64] | None = None,
                  context: Context | None = None) -> NDArray[np.float64]:
        """The centres of mass of a range of cells, or of all, as an array [i, j, k, xyz]."""
        return metrics._of_cells(self._c, self.size, range, out, context, centroids=True)

    def face_areas(self, axis: int, range: Range | None = None, *,
                   out: NDArray[np.float64] | None = None,
                   context: Context | None = None) -> NDArray[np.float64]:
        """The area vectors of the faces across axis 0, 1 or 2, as an array [i, j, k, xyz]. They
        point towards the rising index. Face (i, j, k) is the low side of cell (i, j, k)."""
        return metrics._of_faces(self._c, self.size, axis, range, out, context, centres=False)

    def face_centres(self, axis: int, range: Range | None = None, *,
                     out: NDArray[np.float64] | None = None,
                     context: Context | None = None) -> NDArray[np.float64]:
        """The centroids of the faces across axis 0, 1 or 2, as an array [i, j, k, xyz]."""
        return metrics._of_faces(self._c, self.size, axis, range, out, context, centres=True)

    def has_variable(self, variable: Variable | str, *, solution: str | None = None) -> bool:
        """Whether it has values of one of the model's variables."""
        number = self.model._variable_number(variable, solution)
        return bool(need(lib.bm_block_has_variable(self._c, number)))

    def variable_range(self, variable: Variable | str, *, solution: str | None = None,
                       rind: bool = False) -> Range:
        """Its points or cells, whichever the variable lies at; with `rind`, the ghosts too."""
        number = self.model._variable_number(variable, solution)
        return Range._given(lib.bm_block_variable_range, self._c, number, bool(rind))

    def values(self, variable: Variable | str, range: Range | None = None, *,
               solution: str | None = None, rind: bool = False, dtype: DTypeLike = None,
               out: NDArray[Any] | None = None) -> NDArray[Any]:
        """The values of a range, or of variable_range(), as an array [i, j, k] of the variable's
        own type unless `dtype` or `out` has another. A name alone means the last solution that has
        it. Where the block has no values, they are NaN, or 0 for integers."""
        number = self.model._variable_number(variable, solution)
        whole = Range._given(lib.bm_block_variable_range, self._c, number,
                             bool(rind) or range is not None)
        if range is not None and whole.intersect(range) != range:
            raise ArgumentError(f"{range} is not within the values of block {self.name!r}, {whole}")
        range = range or whole
        if dtype is None:
            dtype = getattr(out, "dtype", self.model.variables[number].dtype)
        kind = _value_type(dtype)
        out = np.empty(range.shape, dtype, order="F") if out is None else out
        check_target(out, dtype, [range.shape])
        lib.bm_block_copy_values(self._c, number, range._struct(), kind, out.ctypes.data,
                                 integers(steps(out)))
        return out

    def constants(self, solution: str | None = None) -> dict[str, float]:
        """Its constants of a solution, or of the model's last one."""
        model = self.model._c
        names = [decode(lib.bm_model_solution(model, n).contents.name)
                 for n in range(lib.bm_model_solution_count(model))]
        if solution is not None and solution not in names:
            raise ArgumentError(f"there is no solution {solution!r} among {names}")
        number = len(names) - 1 if solution is None else names.index(solution)
        found, value = {}, ctypes.c_double()
        for n in range(need(lib.bm_block_constant_count(self._c, number))):
            name = lib.bm_block_constant(self._c, number, n, value)
            found[name] = value.value
        return found

    @property
    def source(self) -> BlockSource:
        """Where it lay in the input of the split that made it."""
        index = ctypes.c_int64()
        points = Range._given(lib.bm_block_source, self._c, index)
        return BlockSource(index.value, points)

    def overlaps(self, level: int) -> list[Block]:
        """The other blocks on a level of its hierarchy that share volume with it."""
        found = (ctypes.c_int64 * need(lib.bm_block_overlaps(self._c, level, None, 0)))()
        need(lib.bm_block_overlaps(self._c, level, found, len(found)))
        blocks = self.model.blocks
        return [blocks[index] for index in found]

    def donors(self, range: Range) -> Sequence[hierarchies.Donor]:
        """A donor in its hierarchy for each point of a range of local indices, with i fastest."""
        wanted, found = _expect(Range, range), _room_for_donors(range.count)
        lib.bm_block_donors(self._c, wanted, found)
        return Items(len(found), lambda n: hierarchies.Donor._from(found[n]))

    def fringe_donors(self) -> Sequence[hierarchies.Donor]:
        """A donor for each point of the fringe."""
        found = _room_for_donors(self.fringe_count)
        lib.bm_block_fringe_donors(self._c, found, len(found))
        return Items(len(found), lambda n: hierarchies.Donor._from(found[n]))
