"""Exact wall distance. walls.h says what is measured."""

import ctypes
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _c
from ._arrays import check_target, steps
from ._calls import filled, lib
from ._handles import Owner
from ._names import AnyBlock, block_index
from ._values import array, integers, triple
from .context import Context, _running
from .errors import ArgumentError
from .index import Condition, Kind, Range, _expect
from .model import Model
from .solution import Sites

Reals = NDArray[np.float64]
Integers = NDArray[np.int64]

_NEAREST = np.dtype(_c.bm_nearest_wall)


class NearestWall(NamedTuple):
    """Arrays over sites or positions. Each nearest face cell is the `face` of a `cell` of a
    `block`, and lies in one of the model's boundaries or connections; the other number is -1.
    Where `is_image`, the nearest `point` is on the periodic image `rotation @ p + shift`."""
    distance: Reals
    point: Reals
    block: Integers
    cell: Integers
    face: NDArray[np.int32]
    boundary: Integers
    connection: Integers
    is_image: NDArray[np.bool_]
    rotation: Reals
    shift: Reals


def _nearest(distances: Reals, found: NDArray[Any]) -> NearestWall:
    return NearestWall(distances, found["point"], found["block"], found["cell"], found["face"],
                       found["boundary"], found["connection"], found["is_image"] != 0,
                       found["motion"]["rotation"], found["motion"]["shift"])


def _pointer(values: NDArray[Any] | None, kind: Any = ctypes.c_double) -> Any:
    return None if values is None else values.ctypes.data_as(ctypes.POINTER(kind))


def _positions(positions: ArrayLike) -> Reals:
    given = np.asarray(positions, np.float64)
    if given.shape[-1:] not in ((2,), (3,)):
        raise ArgumentError(f"expected the shape [..., 3] or [..., 2], found {given.shape}")
    return np.require(given, requirements=["C", "A"])


def _options(conditions: str | Condition | Iterable[str | Condition], kinds: Kind | Iterable[Kind],
             periodic: bool) -> Any:
    wanted = [conditions] if isinstance(conditions, (str, Condition)) else conditions
    names = array(ctypes.c_char_p, [each.name if isinstance(each, Condition) else each
                                    for each in wanted])
    chosen = {Kind(kind) for kind in ([kinds] if isinstance(kinds, int) else kinds)}
    options = filled(_c.bm_walls_options, lib.bm_walls_options_init,
                     conditions=ctypes.addressof(names), condition_count=len(names),
                     kinds=sum(1 << kind for kind in chosen), periodic=bool(periodic))
    vars(options)["names"] = names  # which must last as long as the options
    return options


def add_measures(model: Model, names: str | Iterable[str] = "all", *,
                 conditions: str | Condition | Iterable[str | Condition] = (),
                 kinds: Kind | Iterable[Kind] = (), periodic: bool = True,
                 context: Context | None = None) -> Model:
    """The same model with the solution "Measures", at cells, which is computed when it is read.

    The names are volume, centroid, wall-distance, scaled-jacobian, skew, aspect, growth,
    stretching, non-orthogonality and first-cell-height. The walls are chosen as in `Walls`.
    """
    text = names if isinstance(names, str) else ",".join(names)
    return Model._made(context, lib.bm_add_measures, Model._of(model), text,
                       _options(conditions, kinds, periodic))


class Walls(Owner):
    """A model's walls, ready to be searched: the faces that have one of `conditions`, whose names
    may hold * and ?, or one of `kinds`. With neither they are the walls without slip, or else the
    slip walls. Periodic images count unless `periodic` is false."""

    def __init__(self, model: Model,
                 conditions: str | Condition | Iterable[str | Condition] = (), *,
                 kinds: Kind | Iterable[Kind] = (), periodic: bool = True,
                 context: Context | None = None) -> None:
        options = _options(conditions, kinds, periodic)
        with _running(context) as running:
            self._make(lib.bm_walls_free, lib.bm_walls_new, Model._of(model), options, running)
        self._model = model

    def _sites(self, block: AnyBlock, sites: Sites, range: Range | None) -> tuple[Any, Range]:
        own = self._model.blocks[block_index(self._model, block)]
        less = 2 if Sites(sites) == Sites.CELLS else 1
        whole = Range((0, 0, 0), triple([max(n - less, 0) for n in own.size]))
        if range is not None and _expect(Range, range) and whole.intersect(range) != range:
            raise ArgumentError(f"{range} is not within the {Sites(sites).name.lower()} of block "
                                f"{own.name!r}, {whole}")
        return own._c, range or whole

    def _of_sites(self, block: Any, sites: Sites, range: Range, context: Context | None,
                  distances: Reals, found: NDArray[Any] | None) -> None:
        with _running(context) as running:
            lib.bm_walls_distance(self._c, block, sites, range._struct(),
                                  integers(steps(distances)), running, _pointer(distances),
                                  _pointer(found, _c.bm_nearest_wall))

    def _of_positions(self, given: Reals, context: Context | None,
                      found: NDArray[Any] | None) -> Reals:
        distances = np.empty(given.shape[:-1])
        x, y, *z = (_pointer(column) for column in given.reshape(-1, given.shape[-1]).T)
        with _running(context) as running:
            lib.bm_walls_distance_at(self._c, distances.size, x, y, z[0] if z else None,
                                     given.shape[-1], running, _pointer(distances),
                                     _pointer(found, _c.bm_nearest_wall))
        return distances

    def distance(self, block: AnyBlock, sites: Sites = Sites.CELLS, range: Range | None = None, *,
                 out: Reals | None = None, context: Context | None = None) -> Reals:
        """The distances [i, j, k] of the cell centres or points of a block, or of a range."""
        pin, range = self._sites(block, sites, range)
        out = np.empty(range.shape, order="F") if out is None else out
        check_target(out, np.float64, [range.shape])
        self._of_sites(pin, sites, range, context, out, None)
        return out

    def nearest(self, block: AnyBlock, sites: Sites = Sites.CELLS, range: Range | None = None, *,
                context: Context | None = None) -> NearestWall:
        """Like distance(), with the nearest faces."""
        pin, range = self._sites(block, sites, range)
        distances = np.empty(range.shape, order="F")
        found = np.empty(range.shape, _NEAREST, order="F")
        self._of_sites(pin, sites, range, context, distances, found)
        return _nearest(distances, found)

    def distance_at(self, positions: ArrayLike, *, context: Context | None = None) -> Reals:
        """The distances of positions [..., xyz], or [..., xy] in the plane z = 0."""
        return self._of_positions(_positions(positions), context, None)

    def nearest_at(self, positions: ArrayLike, *, context: Context | None = None) -> NearestWall:
        """Like distance_at(), with the nearest faces."""
        given = _positions(positions)
        found = np.empty(given.shape[:-1], _NEAREST)
        return _nearest(self._of_positions(given, context, found), found)
