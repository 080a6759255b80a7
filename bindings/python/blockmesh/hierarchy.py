"""Levels of Cartesian boxes over one domain."""

from __future__ import annotations

import ctypes
import dataclasses
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from ._calls import lib, need
from ._handles import Handle, Items
from ._values import integers, reals, triple
from .index import Index, Range, Vector, _bounds, _expect, _index, _vector


class Level(NamedTuple):
    """`ratio` of its cells lie along one unrefined cell, and `size` of its points would span the
    domain. `blocks` are indices in the model."""
    ratio: int
    size: Index
    spacing: Vector
    blocks: Sequence[int]


class Location(NamedTuple):
    """A block's index in the model, a cell in it, and the place in that cell from 0 to 1."""
    block: int
    cell: Index
    fraction: Vector


@dataclasses.dataclass(frozen=True)
class Donor:
    """The value at `point` is the sum over `range` in block number `block`, with i fastest, of
    each value times its weight. Without a donor, both are None and there are no weights."""
    point: Index
    block: int | None
    range: Range | None
    weights: tuple[float, ...]
    shift: Vector
    is_blanked: bool

    @classmethod
    def _from(cls, struct: Any) -> Donor:
        found = struct.block >= 0
        return cls(triple(struct.point), struct.block if found else None,
                   Range._from(struct.range) if found else None,
                   tuple(struct.weights[:struct.count]), triple(struct.shift),
                   bool(struct.is_blanked))


class Hierarchy(Handle):
    """Levels count from 0, the coarsest. Each has its own space of global point indices."""

    def _summary(self) -> str:
        return f"{self.name!r} of {len(self.levels)} levels"

    @property
    def name(self) -> str:
        """Its name; empty if it has none."""
        return str(lib.bm_hierarchy_name(self._c))

    @property
    def fringe(self) -> int:
        """The layers of fringe points that a solver keeps round each block."""
        return int(need(lib.bm_hierarchy_fringe(self._c)))

    @property
    def bounds(self) -> tuple[Vector, Vector]:
        """The domain's lowest x, y and z, and its highest."""
        return _bounds(lib.bm_hierarchy_bounds, self._c)

    @property
    def levels(self) -> Sequence[Level]:
        """The levels, coarsest first."""
        return Items(lib.bm_hierarchy_level_count(self._c), self._level)

    def _level(self, level: int) -> Level:
        blocks = Items(lib.bm_hierarchy_block_count(self._c, level),
                       lambda n: int(lib.bm_hierarchy_block_index(self._c, level, n)))
        return Level(lib.bm_hierarchy_ratio(self._c, level),
                     _index(lib.bm_hierarchy_size, self._c, level),
                     _vector(lib.bm_hierarchy_spacing, self._c, level), blocks)

    def is_periodic(self, axis: int) -> bool:
        """Whether the domain repeats along an axis."""
        return bool(need(lib.bm_hierarchy_is_periodic(self._c, axis)))

    def point(self, level: int, index: Iterable[int]) -> Vector:
        """The coordinates of a global index, which may lie outside the domain."""
        return _vector(lib.bm_hierarchy_point, self._c, level, integers(index))

    def map_point(self, level: int, index: Iterable[int], to: int) -> tuple[Index, Vector]:
        """The point of level `to` at the same place or next below, and the share of a cell left."""
        mapped = integers()
        fraction = _vector(lib.bm_hierarchy_map_point, self._c, level, integers(index), to, mapped)
        return triple(mapped), fraction

    def map_range(self, level: int, range: Range, to: int) -> Range:
        """The smallest range on level `to` that encloses a range on `level`."""
        return Range._given(lib.bm_hierarchy_map_range, self._c, level, _expect(Range, range), to)

    def locate(self, xyz: Iterable[float]) -> Location | None:
        """Finds a point in space in the finest block that holds it, or gives None."""
        block, cell = ctypes.c_int64(), integers()
        fraction = _vector(lib.bm_hierarchy_locate, self._c, reals(xyz), block, cell)
        return Location(block.value, triple(cell), fraction) if block.value >= 0 else None
