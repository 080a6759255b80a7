"""Indices, ranges, faces, transforms, motions and conditions: plain values that never change."""

from __future__ import annotations

import ctypes
import dataclasses
import enum
import operator
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _c
from ._calls import lib, need, output
from ._handles import Pin
from ._values import array, decode, integers, reals, triple
from .errors import ArgumentError

Index = tuple[int, int, int]
Vector = tuple[float, float, float]

ORIENTATION_COUNT = 48
UNSPECIFIED = "Unspecified"
INTERBLOCK = "INTERBLK"
COARSE_FINE = "CoarseFine"
OPEN_FACE = "OpenFace"


def _expect(kind: type[Any], value: Any) -> Any:
    """The C struct of a value, which must be of this kind."""
    if not isinstance(value, kind):
        raise TypeError(f"expected a {kind.__name__}, found {type(value).__name__}")
    return value._struct()


def _freeze(value: object, *names: str) -> None:
    """Turns fields that were given as lists or arrays into tuples, so that values compare."""
    for name in names:
        items = tuple(map(operator.index, getattr(value, name)))
        if len(items) != 3:
            raise ArgumentError(f"expected 3 values for {name}, found {len(items)}")
        object.__setattr__(value, name, items)


def _index(function: Callable[..., Any], *arguments: Any) -> Index:
    found = integers()
    function(*arguments, found)
    return triple(found)


def _vector(function: Callable[..., Any], *arguments: Any) -> Vector:
    found = reals()
    function(*arguments, found)
    return triple(found)


def _bounds(function: Callable[..., Any], *arguments: Any) -> tuple[Vector, Vector]:
    found = reals([0] * 6, 6)
    function(*arguments, found)
    return triple(found), triple(found[3:])


class Face(enum.IntEnum):
    """A side of a block. As text it is "imin", "imax" and so on."""
    IMIN = 0
    IMAX = 1
    JMIN = 2
    JMAX = 3
    KMIN = 4
    KMAX = 5

    def __str__(self) -> str:
        return str(lib.bm_face_name(self))

    def __format__(self, spec: str) -> str:
        return format(int(self) if spec.endswith("d") else str(self), spec)

    def range(self, size: Iterable[int]) -> Range:
        """The points of this face on a block of `size` points."""
        return Range._given(lib.bm_face_range, self, integers(size))


@dataclasses.dataclass(frozen=True)
class Range:
    """A box of indices from 0. It includes both ends; `slices` gives it as numpy wants it."""
    lo: Index
    hi: Index

    def __post_init__(self) -> None:
        _freeze(self, "lo", "hi")

    @classmethod
    def _from(cls, struct: Any) -> Range:
        return cls(struct.lo, struct.hi)

    @classmethod
    def _given(cls, function: Callable[..., Any], *arguments: Any) -> Range:
        return cls._from(output(_c.bm_range, function, *arguments))

    def _struct(self) -> _c.bm_range:
        return _c.bm_range(self.lo, self.hi)

    @property
    def count(self) -> int:
        """The number of indices."""
        return int(need(lib.bm_range_count(self._struct())))

    @property
    def shape(self) -> Index:
        """The numbers of indices along i, j and k."""
        need(lib.bm_range_count(self._struct()))
        return triple([high - low + 1 for low, high in zip(self.lo, self.hi)])

    def slices(self, origin: Iterable[int] = (0, 0, 0)) -> tuple[slice, slice, slice]:
        """Selects the range from an array whose first element has the index `origin`."""
        starts = [low - first for low, first in zip(self.lo, integers(origin))]
        if min(starts) < 0:
            raise ArgumentError(f"{self} starts before the array does")
        return triple([slice(start, start + n) for start, n in zip(starts, self.shape)])

    def __contains__(self, index: Iterable[int]) -> bool:
        return bool(need(lib.bm_range_contains(self._struct(), integers(index))))

    def intersect(self, other: Range) -> Range | None:
        """The indices that both have, or None."""
        common = _c.bm_range()
        shared = need(lib.bm_range_intersect(self._struct(), _expect(Range, other), common))
        return Range._from(common) if shared else None

    def map(self, transform: Transform) -> Range:
        """The range that these points go to."""
        return Range._given(lib.bm_range_map, self._struct(), _expect(Transform, transform))

    def map_cells(self, transform: Transform) -> Range:
        """The range that these cells go to."""
        return Range._given(lib.bm_range_map_cells, self._struct(), _expect(Transform, transform))


@dataclasses.dataclass(frozen=True)
class Transform:
    """Takes point p to the point q with `q[axis[a]] = sign[a] * p[a] + offset[axis[a]]`."""
    axis: Index = (0, 1, 2)
    sign: Index = (1, 1, 1)
    offset: Index = (0, 0, 0)

    def __post_init__(self) -> None:
        _freeze(self, "axis", "sign", "offset")

    @classmethod
    def _from(cls, struct: Any) -> Transform:
        return cls(struct.axis, struct.sign, struct.offset)

    @classmethod
    def _given(cls, function: Callable[..., Any], *arguments: Any) -> Transform:
        return cls._from(output(_c.bm_transform, function, *arguments))

    def _struct(self) -> _c.bm_transform:
        return _c.bm_transform(self.axis, self.sign, self.offset)

    def _changed(self, function: Callable[..., Any], *arguments: Any) -> Transform:
        struct = self._struct()
        function(struct, *arguments)
        return self._from(struct)

    @classmethod
    def from_orientation(cls, orientation: int) -> Transform:
        """Orientation number 0 to 47, without a shift. Number 0 is the identity."""
        return cls()._changed(lib.bm_transform_init, orientation)

    @classmethod
    def from_matrix(cls, matrix: Iterable[Iterable[int]]) -> Transform:
        """The reverse of to_matrix()."""
        rows = list(matrix)
        entries = [entry for row in rows for entry in integers(row, len(rows) + 1)]
        return cls()._changed(lib.bm_transform_from_matrix, len(rows),
                              integers(entries, len(entries)))

    @classmethod
    def from_cgns(cls, vector: Sequence[int]) -> Transform:
        """The orientation of a CGNS Transform vector, without a shift; see align()."""
        entries = array(ctypes.c_int32, vector)
        return cls()._changed(lib.bm_transform_from_cgns, len(entries), entries)

    @classmethod
    def from_gridpro(cls, base: int, digits: str) -> Transform:
        """The orientation of GridPro's three digits, which count from `base`, without a shift."""
        return cls()._changed(lib.bm_transform_from_gridpro, base, digits)

    def to_matrix(self, dimension: int = 3) -> NDArray[np.int64]:
        """`dimension` rows, with the shift in an extra column."""
        entries = integers([0] * 12, 12)
        lib.bm_transform_to_matrix(self._struct(), dimension, entries)
        return np.array(entries[:dimension * (dimension + 1)], np.int64).reshape(dimension, -1)

    def to_cgns(self, dimension: int = 3) -> tuple[int, ...]:
        """CGNS's Transform vector, such as (-2, 1, 3)."""
        vector = array(ctypes.c_int32, [0] * 3)
        lib.bm_transform_to_cgns(self._struct(), dimension, vector)
        return tuple(vector[:dimension])

    def to_gridpro(self, base: int) -> str:
        """GridPro's three digits. `base` is 1 in a .conn, and 0 in a .conn_n or .conn_m."""
        digits = ctypes.create_string_buffer(4)
        lib.bm_transform_to_gridpro(self._struct(), base, digits)
        return decode(digits.value)

    def align(self, source: Range, target: Range) -> Transform:
        """The same orientation, shifted so that `source` goes onto `target`."""
        return self._changed(lib.bm_transform_align, _expect(Range, source), _expect(Range, target))

    def apply(self, point: Iterable[int]) -> Index:
        """Carries a point index across."""
        return _index(lib.bm_transform_apply, self._struct(), integers(point))

    def apply_cell(self, cell: Iterable[int]) -> Index:
        """Carries a cell index across."""
        return _index(lib.bm_transform_apply_cell, self._struct(), integers(cell))

    def invert(self) -> Transform:
        """The transform that undoes this one."""
        return self._given(lib.bm_transform_invert, self._struct())

    def compose(self, second: Transform) -> Transform:
        """The transform that applies this one and then `second`."""
        return self._given(lib.bm_transform_compose, self._struct(), _expect(Transform, second))

    def follows(self, axis: int) -> tuple[int, bool]:
        """The target's axis that `axis` runs along, and whether it runs backwards."""
        backwards = ctypes.c_int32()
        target = need(lib.bm_transform_follows(self._struct(), axis, backwards))
        return target, bool(backwards.value)

    @property
    def is_mirror(self) -> bool:
        """Whether it swaps handedness."""
        return bool(need(lib.bm_transform_is_mirror(self._struct())))


@dataclasses.dataclass(frozen=True)
class Motion:
    """A rigid motion: point p goes to `rotation @ p + shift`."""
    rotation: tuple[Vector, Vector, Vector] = ((1, 0, 0), (0, 1, 0), (0, 0, 1))
    shift: Vector = (0, 0, 0)

    def __post_init__(self) -> None:
        struct = self._struct()
        object.__setattr__(self, "rotation", tuple(map(tuple, struct.rotation)))
        object.__setattr__(self, "shift", tuple(struct.shift))

    @classmethod
    def _from(cls, struct: Any) -> Motion:
        return cls(struct.rotation, struct.shift)

    def _struct(self) -> _c.bm_motion:
        return _c.bm_motion(self.rotation, self.shift)

    @classmethod
    def about(cls, axis: Iterable[float], degrees: float, centre: Iterable[float] = (0, 0, 0),
              shift: Iterable[float] = (0, 0, 0)) -> Motion:
        """Turns by the right-hand rule about an axis through `centre`, and then shifts."""
        struct = _c.bm_motion()
        lib.bm_motion_init(struct, reals(axis), degrees, reals(centre), reals(shift))
        return cls._from(struct)

    def apply(self, points: ArrayLike) -> NDArray[np.float64]:
        """Moves an array of points whose last axis is x, y and z."""
        return np.asarray(np.asarray(points) @ np.transpose(self.rotation) + self.shift, np.float64)


class Kind(enum.IntEnum):
    """What a boundary condition means."""
    NONE = 0
    WALL = 1
    VISCOUS_WALL = 2
    SLIP_WALL = 3
    INFLOW = 4
    OUTFLOW = 5
    FAR_FIELD = 6
    SYMMETRY = 7
    AXIS = 8
    WEDGE = 9
    EMPTY = 10
    OVERSET = 11
    INTERFACE = 12

    def __str__(self) -> str:
        return str(need(lib.bm_kind_name(self)))


@dataclasses.dataclass(frozen=True)
class Condition:
    """What a solver does on a face, or what fills a volume: a name, a type, and their numbers."""
    name: str
    type: str = ""
    id: int = 0
    type_id: int = 0

    @property
    def kind(self) -> Kind:
        """What it means on a face: by a standard type, or else by a guess from its words."""
        found = need(lib.bm_condition_kind(self._struct()))
        return Kind(found) if found < len(Kind) else Kind.NONE

    @property
    def is_guessed(self) -> bool:
        """Whether it has a kind that is only a guess."""
        return bool(need(lib.bm_condition_is_guessed(self._struct())))

    @classmethod
    def _given(cls, function: Callable[..., Any], owner: Pin, *arguments: Any) -> Condition:
        found: Any = function(owner, *arguments) or None
        struct = need(found).contents
        return cls(decode(struct.name), decode(struct.type), struct.id, struct.type_id)

    def _struct(self) -> _c.bm_condition:
        return _c.bm_condition(self.name, self.type, self.id, self.type_id)


def _condition(given: Condition | str | None) -> Any:
    """The C struct of a condition, for which its name may stand; None for None."""
    if given is None:
        return None
    return _expect(Condition, Condition(given) if isinstance(given, str) else given)
