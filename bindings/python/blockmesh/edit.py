"""The everyday edits. Each result views its input, and either may be dropped first."""

import ctypes
from collections.abc import Iterable

from . import _c
from ._calls import filled, lib
from ._names import AnyBlock, block_index
from ._values import array
from .context import Context
from .errors import ArgumentError
from .index import Condition
from .model import Model


def _axis(name: str) -> int:
    if name not in ("x", "y", "z"):
        raise ArgumentError(f"expected the axis 'x', 'y' or 'z', found {name!r}")
    return "xyz".index(name)


def transform(model: Model, *, scale: float | Iterable[float] = 1, unit: str | None = None,
              mirror: str | None = None, axis: str | Iterable[float] = "z", degrees: float = 0,
              centre: Iterable[float] = (0, 0, 0), shift: Iterable[float] = (0, 0, 0),
              right_handed: bool = False, context: Context | None = None) -> Model:
    """Scales, converts to `unit`, mirrors, turns and shifts a grid, in that order.

    `mirror` is "x", "y" or "z", and `axis` one of these or a direction. Periodic motions and
    vectors follow. `right_handed` reverses each block that would end up left-handed.
    """
    if isinstance(axis, str):
        axis = [float(n == _axis(axis)) for n in range(3)]
    options = filled(_c.bm_transform_grid_options, lib.bm_transform_grid_options_init,
                     scale=scale if isinstance(scale, Iterable) else [scale] * 3, unit=unit,
                     mirror=None if mirror is None else _axis(mirror), axis=axis, degrees=degrees,
                     centre=centre, shift=shift, right_handed=bool(right_handed))
    return Model._made(context, lib.bm_transform_grid, Model._of(model), options)


def repeat(model: Model, copies: int | None = None, *, motion: int = 0, mirror: str | None = None,
           context: Context | None = None) -> Model:
    """Makes `copies` periodic passages in all, or doubles a half model by a `mirror` such as "y".

    Among several periodic motions, `motion` picks one, from 1 as the error without it lists them.
    """
    if (copies is None) == (mirror is None) or (motion and mirror is not None):
        raise ArgumentError("expected either copies, perhaps with a motion, or a mirror")
    if mirror is not None:
        return Model._made(context, lib.bm_repeat_mirrored, Model._of(model), _axis(mirror))
    return Model._made(context, lib.bm_repeat, Model._of(model), copies, motion)


def extract(model: Model, *, blocks: AnyBlock | Iterable[AnyBlock] | None = None,
            conditions: str | Condition | Iterable[str | Condition] | None = None,
            context: Context | None = None) -> Model:
    """Takes some `blocks`, or the surface grid under some `conditions`.

    `blocks` are blocks, their names or their indices from 0. A string alone is read as the command
    reads it, with numbers from 1: "1,4-6,wing*".
    """
    pin = Model._of(model)
    if blocks is not None and conditions is None:
        if not isinstance(blocks, str):
            chosen = blocks if isinstance(blocks, Iterable) else [blocks]
            blocks = ",".join(str(block_index(model, block) + 1) for block in chosen)
        return Model._made(context, lib.bm_extract_blocks, pin, blocks)
    if conditions is not None and blocks is None:
        wanted = [conditions] if isinstance(conditions, (str, Condition)) else conditions
        names = array(ctypes.c_char_p, [each.name if isinstance(each, Condition) else each
                                        for each in wanted])
        first = ctypes.cast(names, ctypes.POINTER(ctypes.c_void_p))
        return Model._made(context, lib.bm_extract_surface, pin, first, len(names))
    raise ArgumentError("expected either blocks or conditions")


def combine(models: Iterable[Model], *, context: Context | None = None) -> Model:
    """Puts several grids into one, and joins the faces without a condition that meet."""
    pins = [Model._of(model) for model in models]
    pointers = (ctypes.c_void_p * len(pins))(*(pin.pointer for pin in pins))
    return Model._made(context, lib.bm_combine, pointers, len(pins))


def coarsen(model: Model, factor: int = 2, *, context: Context | None = None) -> Model:
    """Makes one cell of every `factor` along each axis, and warns where patches make that uneven.

    Point values are sampled, and cell values averaged by volume.
    """
    return Model._made(context, lib.bm_coarsen, Model._of(model), factor)


def refine(model: Model, factor: int = 2, *, linear: bool = False,
           context: Context | None = None) -> Model:
    """Makes `factor` cells of each one along each axis; `coarsen` undoes it.

    New points lie on smooth curves through the old ones, or if `linear` evenly on straight edges.
    """
    return Model._made(context, lib.bm_refine, Model._of(model), factor, bool(linear))
