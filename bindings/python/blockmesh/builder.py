"""Makes a model from blocks and patches."""

import collections
import ctypes
import dataclasses
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from . import _c
from ._arrays import steps
from ._calls import filled, lib, python_sources
from ._handles import Owner
from ._names import AnyBlock, BlockNames, block_names
from ._values import address, array, reals, triple
from .block import Block
from .context import Context, _Listener
from .errors import ArgumentError
from .index import UNSPECIFIED, Condition, Face, Index, Motion, Range, Transform, _condition, _expect
from .model import Model
from .operations import connect as find_joins
from .solution import Sites, _value_type
from .source import Source, _keep, _release, _solid, _values_callback

_PERIODIC, _ONE_SIDE, _POLE = 1, 2, 1
_BARE = " has neither a connection nor a condition"


@dataclasses.dataclass(frozen=True)
class Box:
    """One box of a hierarchy to add: its level, and its points in that level's global indices."""
    level: int
    range: Range
    iblank: ArrayLike | None = None
    faces: Mapping[Face, Condition | str] | None = None
    blanked: bool = False


def _optional(kind: type[Any], value: object) -> Any:
    return None if value is None else _expect(kind, value)


def _six(conditions: Mapping[Face, Condition | str] | None) -> Any:
    structs = (_c.bm_condition * 6)()
    for face, condition in (conditions or {}).items():
        structs[Face(face)] = _condition(condition)
    return structs


def _box(box: Box) -> _c.bm_box:
    if not isinstance(box, Box):
        raise TypeError(f"expected a Box, found {type(box).__name__}")
    struct = _c.bm_box(_expect(Range, box.range), level=box.level, blanked=bool(box.blanked))
    if box.faces:
        struct.faces = address(_six(box.faces))
    if box.iblank is not None:
        values = _solid(box.iblank, np.int32, box.range.shape).tobytes("F")
        struct.iblank = address(ctypes.create_string_buffer(values, len(values)))
    return struct


def _variable_array(values: ArrayLike, dtype: DTypeLike) -> NDArray[Any]:
    """In the type that is asked for; or else its own, widened to one that variables have."""
    given = np.asarray(values)
    if dtype is None:
        dtype = np.promote_types(given.dtype, np.float32 if given.dtype.kind == "f" else np.int32)
    _value_type(dtype)
    return _solid(given, np.dtype(dtype).type)


class Builder(Owner):
    """Add the blocks, then what is known of their faces. finish() makes that complete: each
    connection gets its reverse, and what is left of a face becomes an unspecified boundary.

    A block is given by its index or the name that it was added with, and a name alone will do for
    a condition."""

    def __init__(self, *, context: Context | None = None) -> None:
        self._begin(context, [], BlockNames(), lib.bm_builder_new)

    def _begin(self, context: Context | None, sizes: list[Index], names: BlockNames,
               new: Callable[..., Any], *arguments: Any) -> None:
        bare: list[str] = []
        self._context, self._bare = context, bare
        self._stated: dict[int, list[Range]] = collections.defaultdict(list)
        self._listener = _Listener(context, lambda message: (
            bare.append(message) if message.endswith(_BARE) else message))
        self._busy = threading.Lock()
        self._sizes, self._names = sizes, names
        self._make(lib.bm_builder_free, new, *arguments, self._listener.pin)

    @classmethod
    def from_model(cls, model: Model, *, keep_solutions: bool = True,
                   context: Context | None = None) -> "Builder":
        """A builder that holds all of a model, and takes only variables and constants. They replace
        a block's own of the same names."""
        pin, builder = Model._of(model), object.__new__(cls)
        builder._begin(context, [block.size for block in model.blocks], block_names(model),
                       lib.bm_builder_from_model, pin, bool(keep_solutions))
        return builder

    def _call(self, function: Callable[..., Any], *arguments: Any) -> None:
        if not self._busy.acquire(blocking=False):
            raise ArgumentError("the builder is in use by another thread or by a callback")
        try:
            function(self._c, *arguments)
        finally:
            self._busy.release()

    def _add(self, function: Callable[..., Any], spec: Any, sizes: Iterable[Index] = (),
             name: str | None = None) -> None:
        """`sizes` are those of the blocks that the call adds."""
        with self._listener.listening():
            self._call(function, spec)
            for size in sizes:
                self._sizes.append(size)
                self._names.add(name)

    def _patch(self, block: int, where: Range | Face) -> Any:
        if not isinstance(where, Face):
            return _expect(Range, where)
        return where.range(self._sizes[block])._struct()

    def add_block(self, source: Source | None = None, *, size: Iterable[int] | None = None,
                  name: str | None = None, label: str | None = None,
                  condition: Condition | str | None = None, level: int | None = None,
                  rank: int | None = None) -> int:
        """Adds a block and gives its index. A model without coordinates takes `size` alone."""
        if source is None and size is None:
            raise TypeError("a block needs a source or a size")
        pin = None if source is None else Source._of(source)
        spec = filled(_c.bm_block_spec, lib.bm_block_spec_init, source=pin and pin.pointer,
                      size=source.size if source and size is None else size, name=name, label=label,
                      condition=_condition(condition), level=level, rank=rank)
        self._add(lib.bm_builder_add_block, spec, [triple(spec.size)], name)
        return len(self._sizes) - 1

    def add_connection(self, block: AnyBlock, range: Range | Face, donor: AnyBlock,
                       transform: Transform, *, name: str | None = None, label: str | None = None,
                       condition: Condition | str | None = None, surface: int = 0,
                       periodic: bool = False, motion: Motion | None = None,
                       one_side: bool = False) -> None:
        """Joins a range or a whole face to the donor, from both sides unless `one_side`. A `motion`
        makes the join periodic; `periodic` alone has one fitted."""
        block, donor = self._names.index(block), self._names.index(donor)
        flags = _PERIODIC * bool(periodic or motion) | _ONE_SIDE * bool(one_side)
        self._add(lib.bm_builder_add_connection, filled(
            _c.bm_connection_spec, lib.bm_connection_spec_init, block=block,
            range=self._patch(block, range), donor=donor, transform=_expect(Transform, transform),
            name=name, label=label, condition=_condition(condition), surface=surface,
            motion=None if motion is None else address(_expect(Motion, motion)), flags=flags))

    def add_boundary(self, block: AnyBlock, range: Range | Face,
                     condition: Condition | str | None = None, *, name: str | None = None,
                     label: str | None = None, surface: int = 0, pole: bool = False) -> None:
        """Gives a condition to a range on a face, or to a whole face."""
        block = self._names.index(block)
        spec = filled(_c.bm_boundary_spec, lib.bm_boundary_spec_init, block=block,
                      range=self._patch(block, range), name=name, label=label, surface=surface,
                      condition=_condition(condition), flags=_POLE * bool(pole))
        self._add(lib.bm_builder_add_boundary, spec)
        self._stated[block].append(Range._from(spec.range))

    def set_length_unit(self, metres: float | None) -> None:
        """Says how many metres one unit of the coordinates is; None for not known."""
        self._call(lib.bm_builder_set_length_unit, metres or 0.0)

    def add_hexa(self, block: AnyBlock, range: Range, *, material: Condition | str | None = None,
                 output_block: int | None = None, vertices: Iterable[int] | None = None,
                 classes: Iterable[int] | None = None, source_block: int | Block | None = None,
                 to_source: Transform | None = None) -> None:
        """Adds a hexa. Those of a block must fill it as an I x J x K array. `source_block` is
        a block of the model that the hexa came from, or its index there."""
        block = self._names.index(block)
        if isinstance(source_block, Block):
            source_block = source_block.index
        self._add(lib.bm_builder_add_hexa, filled(
            _c.bm_hexa_spec, lib.bm_hexa_spec_init, block=block, range=_expect(Range, range),
            material=_condition(material), output_block=output_block, vertices=vertices,
            classes=classes, source_block=source_block, to_source=_optional(Transform, to_source)))

    def add_hierarchy(self, bounds: tuple[Iterable[float], Iterable[float]], size: Iterable[int],
                      ratios: Iterable[int], boxes: Iterable[Box], *, name: str | None = None,
                      sides: Mapping[Face, Condition | str] | None = None,
                      periodic: Iterable[bool] = (False, False, False), fringe: int = 0) -> None:
        """Adds a block for each box, with its patches. `bounds` are the domain's lowest and highest
        corner, `size` its points at ratio 1, and `ratios` has an entry for each level."""
        boxes, (low, high) = list(boxes), bounds
        structs, levels = array(_c.bm_box, map(_box, boxes)), array(ctypes.c_int64, ratios)
        spec = filled(
            _c.bm_hierarchy_spec, lib.bm_hierarchy_spec_init, name=name, size=size,
            bounds=[*reals(low), *reals(high)], ratios=address(levels), level_count=len(levels),
            boxes=address(structs), box_count=len(structs), sides=_six(sides),
            periodic=map(bool, periodic), fringe=fringe)
        self._add(lib.bm_builder_add_hierarchy, spec, (box.range.shape for box in boxes))

    def add_variable(self, block: AnyBlock, name: str,
                     values: ArrayLike | Callable[[Range], ArrayLike], *,
                     solution: str | None = None, sites: Sites | None = None,
                     rind: Iterable[int] = (0,) * 6, dtype: DTypeLike = None,
                     copy: bool = True) -> None:
        """Gives a block an array [i, j, k] of a variable, with `rind` layers beyond each face. Its
        shape tells the sites, unless they are given. With `copy=False` it is kept alive and used in
        place, and must not change.

        `values` may be a function that gives the array of a range, by default of cells and of
        float64. Any thread may call it."""
        block = self._names.index(block)
        spec = filled(_c.bm_variable_spec, lib.bm_variable_spec_init, block=block, name=name,
                      solution=solution, sites=sites, rind=rind, borrow=not copy)
        kept: object
        if callable(values):
            spec.type = _value_type(dtype)
            kept = function = _values_callback(values, np.dtype(dtype).type)
            spec.fetch = ctypes.cast(function, ctypes.c_void_p)
        else:
            kept = solid = _variable_array(values, dtype)
            spec.type, spec.size, spec.stride = _value_type(solid.dtype), solid.shape, steps(solid)
            spec.values = solid.ctypes.data
            core = tuple(solid.shape[a] - sum(spec.rind[2 * a:2 * a + 2]) for a in range(3))
            if sites is None and core == self._sizes[block]:
                spec.sites = Sites.POINTS

        def add(builder: Any, spec: Any) -> None:
            spec.release, spec.payload = ctypes.cast(_release, ctypes.c_void_p), _keep(kept)
            if spec.fetch:
                python_sources.add(spec.payload)
            lib.bm_builder_add_variable(builder, spec)

        self._add(add, spec)

    def set_constant(self, name: str, value: float, *, solution: str | None = None,
                     block: AnyBlock | None = None) -> None:
        """Sets a constant, such as "Mach", of a solution that has a variable: on one block or all.
        """
        index = -1 if block is None else self._names.index(block)
        self._call(lib.bm_builder_set_constant, index, solution, name, value)

    def finish(self, *, connect: bool = False, motions: Iterable[Motion] = ()) -> Model:
        """Makes the model. Whether or not that succeeds, the builder is then closed.

        `connect` also finds the joins, as blockmesh.connect() does, and `motions` the periodic ones
        too. If some faces were given conditions, those that have none are warned of, unless
        connecting joins them, now or later."""
        with self, self._listener.listening():
            model = Model._new(lib.bm_model_free, self._call, lib.bm_builder_finish)
        if (motions := list(motions)) or connect:
            model = joined = find_joins(model, motions=motions, context=self._context)
        else:
            joined = self._try_joins(model) if self._bare else model
        with self._listener.listening():
            for message in self._still_bare(joined):
                self._listener.tell(message)
        return model

    def _try_joins(self, model: Model) -> Model:
        """A failure is left for the call that really needs the points."""
        try:
            return find_joins(model, context=dataclasses.replace(
                self._context or Context(), warning=lambda _: None, progress=None))
        except Exception:
            return model

    def _still_bare(self, model: Model) -> Iterator[str]:
        """The warnings that were held back, for what is left of their faces."""
        for boundary in model.boundaries if self._bare else ():
            block, range = boundary.block, boundary.range
            if boundary.condition.name == UNSPECIFIED and not any(
                    stated.intersect(range) == range for stated in self._stated[block.index]):
                ends = f"{range.lo}..{range.hi}".replace(" ", "")
                yield f"block '{block.name}' {boundary.face} {ends}{_BARE}"
