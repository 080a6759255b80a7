"""A blocking: the recipe that a grid is meshed from."""

import ctypes
from collections.abc import Sequence
from typing import NamedTuple

from ._calls import lib, need
from ._handles import Handle, Items
from ._values import Growing, decode_at
from .index import Vector, _vector


class Association(Growing):
    """The kind of geometry that a vertex is tied to."""
    NOTHING = 0
    POINT = 1
    CURVE = 2
    SURFACE = 3


class Vertex(NamedTuple):
    """`number` is what hexas know it by, and `geometry` names what it is tied to. `position` is as
    stored, before any projection. `lattice` has an index for each axis."""
    number: int
    position: Vector
    association: Association
    geometry: str
    lattice: tuple[int, ...]


class EdgeClass(NamedTuple):
    """The intervals on each of its edges, and the axis and index where it starts in the lattice."""
    intervals: int
    start: tuple[int, int] | None


class Blocking(Handle):
    """Vertices, edge classes and families."""

    @property
    def axis_count(self) -> int:
        """The number of axes of the lattice; 0 without one."""
        return int(need(lib.bm_blocking_axis_count(self._c)))

    @property
    def vertices(self) -> Sequence[Vertex]:
        """The vertices, those of dead blocks included and hidden ones left out."""
        return Items(lib.bm_blocking_vertex_count(self._c), self._vertex)

    @property
    def classes(self) -> Sequence[EdgeClass]:
        """The edge classes, as Hexa.classes numbers them."""
        return Items(lib.bm_blocking_class_count(self._c), self._class)

    @property
    def families(self) -> Sequence[str]:
        """The names of materials and of faces."""
        return Items(lib.bm_blocking_family_count(self._c),
                     lambda n: str(need(lib.bm_blocking_family_name(self._c, n))))

    def find_vertex(self, number: int) -> Vertex | None:
        """The vertex that hexas know by this number; None for a hidden one."""
        n = lib.bm_blocking_find_vertex(self._c, number)
        return self._vertex(n) if n >= 0 else None

    def _vertex(self, n: int) -> Vertex:
        pin, name = self._c, ctypes.c_void_p()
        association = Association(need(lib.bm_blocking_vertex_association(pin, n, name)))
        lattice = (lib.bm_blocking_vertex_lattice(pin, n, axis) for axis in range(self.axis_count))
        return Vertex(lib.bm_blocking_vertex_number(pin, n),
                      _vector(lib.bm_blocking_vertex_position, pin, n), association,
                      decode_at(name), tuple(lattice))

    def _class(self, n: int) -> EdgeClass:
        axis, index = ctypes.c_int32(), ctypes.c_int64()
        intervals = need(lib.bm_blocking_class_intervals(self._c, n, axis, index))
        return EdgeClass(intervals, (axis.value, index.value) if axis.value >= 0 else None)
