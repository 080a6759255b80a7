"""The welded mesh: a model as one unstructured mesh. weld.h has the order of its numbers."""

import ctypes
import dataclasses
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from . import _c
from ._arrays import window
from ._calls import ERROR_DATA, deferred_interrupts, filled, lib
from ._handles import Items, Owner
from ._names import AnyBlock, Named, block_names
from ._values import Growing, decode, triple
from .context import Context, _running
from .errors import ArgumentError
from .index import Motion, Range, Vector, _expect
from .model import Model
from .solution import Sites

T = TypeVar("T")

_FETCH = ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.c_int64, ctypes.POINTER(_c.bm_range),
                          ctypes.c_void_p, ctypes.c_void_p)


class Shape(Growing):
    """The shape of a cell or a face. A polyhedron has the 8 nodes of a hexahedron, some equal."""
    LINE = 0
    TRIANGLE = 1
    QUADRILATERAL = 2
    TETRAHEDRON = 3
    PYRAMID = 4
    PRISM = 5
    HEXAHEDRON = 6
    POLYHEDRON = 7


class WeldCells(NamedTuple):
    """Arrays over cells. `nodes` is [cell, 8], filled up with -1."""
    shapes: NDArray[np.int32]
    nodes: NDArray[np.int64]
    zones: NDArray[np.int64]


class WeldFaces(NamedTuple):
    """Arrays over faces. `nodes` is [face, 4], filled up with -1, and points out of the owner."""
    nodes: NDArray[np.int64]
    owners: NDArray[np.int64]
    neighbours: NDArray[np.int64]


@dataclasses.dataclass(frozen=True)
class WeldGroup:
    """A patch of faces or a zone of cells. `condition` indexes the model's conditions. A zone is
    one run from `first` on only `by_zone`. `motion` takes a periodic patch onto its `partner`."""
    name: str
    condition: int
    first: int
    count: int
    shapes: Mapping[Shape, int]
    partner: int | None
    motion: Motion | None


@dataclasses.dataclass(frozen=True)
class WeldSpan:
    """A block's share: the points that no earlier block has, its cells, and the faces they own."""
    points: range
    cells: range
    faces: range
    zone: int
    is_left_handed: bool


@dataclasses.dataclass(frozen=True)
class WeldTotals:
    """The mesh as a whole. `normal` is that of a plane 2-D mesh."""
    dimension: int
    points: int
    cells: int
    faces: int
    internal_faces: int
    cell_shapes: Mapping[Shape, int]
    face_shapes: Mapping[Shape, int]
    regions: int
    bounds: tuple[Vector, Vector]
    normal: Vector | None


def _shapes(counts: Any) -> dict[Shape, int]:
    return {Shape(n): count for n, count in enumerate(counts) if count}


def _group(c: Any) -> WeldGroup:
    is_periodic = c.partner >= 0
    return WeldGroup(decode(c.name), c.condition, c.first, c.count, _shapes(c.shapes),
                     c.partner if is_periodic else None,
                     Motion._from(c.motion) if is_periodic else None)


def _span(c: Any) -> WeldSpan:
    return WeldSpan(range(c.first_point, c.first_point + c.points),
                    range(c.first_cell, c.first_cell + c.cells),
                    range(c.first_face, c.first_face + c.faces), c.zone, bool(c.is_left_handed))


def _pointer(values: Any) -> Any:
    return values.ctypes.data_as(ctypes.POINTER(np.ctypeslib.as_ctypes_type(values.dtype)))


def _run(first: int, count: int | None, total: int) -> int:
    count = total - first if count is None else count
    if not 0 <= first <= first + count <= total:
        raise ArgumentError(f"there are {total}, and so no {count} from index {first} on")
    return count


class Weld(Owner):
    """Global numbers for a model's points, cells and faces, from its joins, poles and collapsed
    edges. The options are those of weld.h. Methods that take `first` and `count` give by default
    all from `first` on."""

    def __init__(self, model: Model, *, punctuation: str | None = None,
                 reserved_names: Sequence[str] = (), max_elements: int | None = None,
                 max_faces: int | None = None, name_length: int | None = None,
                 lower_case: bool = False, shared_names: bool = False, polyhedra: bool = True,
                 by_zone: bool = False, for_solver: bool = True, holds_zones: bool = True,
                 context: Context | None = None) -> None:
        names = reserved_names if isinstance(reserved_names, str) else " ".join(reserved_names)
        options = filled(_c.bm_weld_options, lib.bm_weld_options_init, punctuation=punctuation,
                         reserved_names=names, max_elements=max_elements, max_faces=max_faces,
                         name_length=name_length, lower_case=bool(lower_case),
                         shared_names=bool(shared_names), polyhedra=bool(polyhedra),
                         by_zone=bool(by_zone), for_solver=bool(for_solver),
                         holds_zones=bool(holds_zones))
        with _running(context) as running:
            self._make(lib.bm_weld_free, lib.bm_weld_new, Model._of(model), options, running)
        self._sizes = [block.size for block in model.blocks]
        self._names = block_names(model)

    def _read(self, convert: Callable[[Any], T], function: Any, *arguments: Any) -> T:
        pin = self._c
        return convert(function(pin, *arguments).contents)

    @property
    def totals(self) -> WeldTotals:
        """The counts and bounds."""
        pin = self._c
        c = lib.bm_weld_summary(pin).contents
        return WeldTotals(c.dimension, c.points, c.cells, c.faces, c.internal_faces,
                          _shapes(c.cell_shapes), _shapes(c.face_shapes), c.regions,
                          (triple(c.bounds), triple(c.bounds[3:])),
                          triple(c.normal) if any(c.normal) else None)

    @property
    def zones(self) -> Named[WeldGroup]:
        """The cells, by volume condition."""
        return Named.by_name("zone", Items(self._read(lambda c: int(c.zones), lib.bm_weld_summary),
                                           lambda n: self._read(_group, lib.bm_weld_zone, n)))

    @property
    def patches(self) -> Named[WeldGroup]:
        """The boundary faces, by condition, and the sides of periodic joins."""
        return Named.by_name("patch", Items(
            self._read(lambda c: int(c.patches), lib.bm_weld_summary),
            lambda n: self._read(_group, lib.bm_weld_patch, n)))

    @property
    def blocks(self) -> Named[WeldSpan]:
        """The share of each of the model's blocks."""
        return Named(Items(len(self._sizes), lambda n: self._read(_span, lib.bm_weld_block, n)),
                     lambda: self._names)

    def points(self, first: int = 0, count: int | None = None) -> NDArray[np.float64]:
        """An array [point, xyz]."""
        points = np.empty((_run(first, count, self.totals.points), 3))
        lib.bm_weld_points(self._c, first, len(points), _pointer(points))
        return points

    def cells(self, first: int = 0, count: int | None = None) -> WeldCells:
        """The shapes, nodes and zones of cells."""
        n = _run(first, count, self.totals.cells)
        cells = WeldCells(np.empty(n, np.int32), np.empty((n, 8), np.int64), np.empty(n, np.int64))
        lib.bm_weld_cells(self._c, first, n, *map(_pointer, cells))
        return cells

    def faces(self, first: int = 0, count: int | None = None) -> WeldFaces:
        """The nodes, owners and neighbours of faces. A patch's face has the neighbour -1."""
        n = _run(first, count, self.totals.faces)
        faces = WeldFaces(np.empty((n, 4), np.int64), np.empty(n, np.int64), np.empty(n, np.int64))
        lib.bm_weld_faces(self._c, first, n, *map(_pointer, faces))
        return faces

    def numbers(self, block: AnyBlock, sites: Sites = Sites.POINTS,
                range: Range | None = None) -> NDArray[np.int64]:
        """The numbers [i, j, k] of the points or cells in a range of a block, or in all of it."""
        block = self._names.index(block)
        size = [max(n - (sites == Sites.CELLS), 1) for n in self._sizes[block]]
        struct = None if range is None else _expect(Range, range)
        shape = size if range is None else [
            max(min(high - low + 1, n), 0) for low, high, n in zip(range.lo, range.hi, size)]
        numbers = np.empty(shape, np.int64, order="F")
        lib.bm_weld_numbers(self._c, sites, block, struct, _pointer(numbers))
        return numbers

    def gather(self, fetch: Callable[[int, Range], ArrayLike], sites: Sites = Sites.POINTS,
               first: int = 0, count: int | None = None, *, components: int | None = None,
               dtype: DTypeLike = np.float64) -> NDArray[Any]:
        """Puts values that are kept by block into the order of the mesh. `fetch(block, range)`
        gives an array [i, j, k], or with `components` one [i, j, k, component]."""
        if np.dtype(dtype).hasobject:
            raise TypeError("expected a dtype of plain values, found objects")
        total = self.totals.cells if sites == Sites.CELLS else self.totals.points
        last = [] if components is None else [components]
        values = np.empty([_run(first, count, total), *last], dtype)
        width = 1 if components is None else components
        failures: list[BaseException] = []

        def fill(block: int, pointer: Any, room: int, _: object) -> int:
            try:
                range = Range._from(pointer.contents)
                ni, nj, nk = (high - low + 1 for low, high in zip(range.lo, range.hi))
                steps = [width, width * ni, width * ni * nj, 1][:3 + len(last)]
                window(room, dtype, [ni, nj, nk, *last], steps,
                       read_only=False)[...] = fetch(block, range)
            except BaseException as failure:
                failures.append(failure)
            return ERROR_DATA if failures else 0

        try:
            with deferred_interrupts(failures):
                lib.bm_weld_gather(self._c, sites, first, len(values), width * values.itemsize,
                                   ctypes.cast(_FETCH(fill), ctypes.c_void_p), None,
                                   values.ctypes.data)
        finally:
            if failures:
                raise failures[0]
        return values
