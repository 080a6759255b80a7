"""Operations that make a new model from an old one. The result and its input are independent."""

import enum
import os
from collections.abc import Iterable

from . import _c
from ._calls import filled, lib
from ._rules import Rules, by_index, rules_text
from ._values import Path, address, array
from .context import Context, _Listener
from .errors import ArgumentError, Error
from .index import Condition, Motion, _condition, _expect
from .model import Model


class Criterion(enum.IntFlag):
    """What a merge must keep apart; merge.h describes each."""
    BLOCK_CONDITION = 1
    BLOCK_LABEL = 2
    FACE_CONDITION = 4
    FACE_SURFACE = 8
    FACE_LABEL = 16
    FACE_SIDE = 32
    PATCH_CONDITION = 64
    PATCH_SURFACE = 128
    PATCH_LABEL = 256
    KEEP_INTERNAL = 512
    RECUT = 1024
    DEFAULTS = 451


class MeshBlocks(enum.IntEnum):
    """What a block of a meshed grid is."""
    AS_READ = 0
    SUPERBLOCKS = 1
    OUTPUT_BLOCKS = 2


def connect(model: Model, *, tolerance: float | None = None, motions: Iterable[Motion] = (),
            fresh: bool = False, context: Context | None = None) -> Model:
    """Finds the joins from the coordinates.

    `tolerance` is a share of the shortest cell edge, by default 0.01. `motions` are tried for
    periodic joins. `fresh` drops the stored joins first.
    """
    structs = array(_c.bm_motion, [_expect(Motion, motion) for motion in motions])
    options = filled(_c.bm_connect_options, lib.bm_connect_options_init, tolerance=tolerance,
                     motions=address(structs), motion_count=len(structs), fresh=bool(fresh))
    return Model._made(context, lib.bm_connect, Model._of(model), options)


def apply_conditions(model: Model, path: Path | Rules | None = None, *, rules: Rules | None = None,
                     context: Context | None = None) -> Model:
    """Gives conditions to faces by the rules in a YAML file, or by a list of dicts such as
    `{"name": "wing", "kind": "viscous_wall", "where": {"block": 1, "face": "jmin"}}`.

    The keys mean what they do in a file, so blocks are numbered from 1: give the Block itself, and
    not its `index`. A Face, Range, Kind or Condition may stand for its words too. The list may
    take the place of `path`, or be named `rules`.
    """
    pin = Model._of(model)
    if (rules is None) == (path is None):
        raise ArgumentError("expected either rules or a path")
    given = rules if path is None else path
    if given is None or isinstance(given, (str, bytes, os.PathLike)):
        return Model._made(context, lib.bm_apply_conditions, pin, given)
    text = rules_text(model, given)
    try:
        with _Listener(context, by_index).listening() as running:
            return Model._new(lib.bm_model_free, lib.bm_apply_conditions_text, pin, text, running)
    except Error as failure:
        if failure.file is None:
            failure.args, failure.line = (by_index(str(failure)),), None
        raise


def merge(model: Model, *, schedule: Model | None = None, max_hexas: int | None = None,
          max_cells: int | None = None, seed: int | None = None, criteria: Criterion | None = None,
          effort: int | None = None, recut: bool = False, context: Context | None = None) -> Model:
    """Puts the same cells into as few blocks as it can find, or follows `schedule`.

    `max_hexas` and `max_cells` bound each block. The time grows with `effort`, by default 1. The
    default `criteria` are the two for blocks and the three for patches. `recut` adds
    `Criterion.RECUT`, which lets hexas be cut, so that a grid split for many ranks merges back.
    """
    if recut:
        criteria = (Criterion.DEFAULTS if criteria is None else criteria) | Criterion.RECUT
    pin = None if schedule is None else Model._of(schedule)
    options = filled(_c.bm_merge_options, lib.bm_merge_options_init, schedule=pin and pin.pointer,
                     max_hexas=max_hexas, max_cells=max_cells, seed=seed, criteria=criteria,
                     effort=effort)
    return Model._made(context, lib.bm_merge, Model._of(model), options)


def merge_schedule(merged: Model, *, context: Context | None = None) -> Model:
    """The schedule that repeats a merge on any grid of the same topology."""
    return Model._made(context, lib.bm_merge_schedule, Model._of(merged))


def split(model: Model, ranks: int, *, imbalance: float | None = None,
          multigrid_levels: int | None = None, min_thickness: int | None = None, uncut: str = "",
          use_metis: bool = True, context: Context | None = None) -> Model:
    """Cuts blocks and deals the pieces to ranks.

    `imbalance` is the largest load over the mean that is good enough, by default 1.01. `uncut`
    names the axes that are not cut, such as "jk".
    """
    options = _split_options(imbalance, multigrid_levels, min_thickness, uncut, use_metis)
    return Model._made(context, lib.bm_split, Model._of(model), ranks, options)


def _split_options(imbalance: float | None, multigrid_levels: int | None, min_thickness: int | None,
                   uncut: str, use_metis: bool) -> _c.bm_split_options:
    if not set(uncut) <= set("ijk"):
        raise ArgumentError(f"expected letters of 'ijk' for uncut, found {uncut!r}")
    return filled(_c.bm_split_options, lib.bm_split_options_init, imbalance=imbalance,
                  multigrid_levels=multigrid_levels, min_thickness=min_thickness,
                  uncut=sum(1 << "ijk".index(axis) for axis in set(uncut)),
                  use_metis=bool(use_metis))


def unsplit(model: Model, *, context: Context | None = None) -> Model | None:
    """The grid as it was before the split that made `model`, without solutions; None if no split
    made it. `Block.source` tells where each piece lies in it."""
    whole = Model._made(context, lib.bm_unsplit, Model._of(model))
    return whole if whole._pointer else None


def mesh(model: Model, *, geometry: Path | None = None, refine: float = 1.0,
         blocks: MeshBlocks = MeshBlocks.AS_READ, context: Context | None = None) -> Model:
    """Meshes the model's blocking, with `refine` times the intervals on every edge.

    `geometry` is a .tin file to project onto, or "none"; by default it is the one that was read.
    """
    options = filled(_c.bm_mesh_options, lib.bm_mesh_options_init, geometry=geometry, refine=refine,
                     blocks=blocks)
    return Model._made(context, lib.bm_mesh, Model._of(model), options)


def extrude(model: Model, cells: int, vector: Iterable[float] = (0, 0, 1), *, degrees: float = 0,
            centre: Iterable[float] = (0, 0, 0), position: float = 0,
            first_side: Condition | str | None = None, last_side: Condition | str | None = None,
            periodic: bool | None = None, context: Context | None = None) -> Model:
    """Sweeps a 2-D grid into `cells` layers: along `vector`, or by `degrees` round it.

    The input lies at `position`, from 0 on the first side to 1 on the last. By default the sides
    are named "back" and "front", and are periodic if the sweep is round an axis.
    """
    options = filled(_c.bm_extrude_options, lib.bm_extrude_options_init, vector=vector,
                     degrees=degrees, centre=centre, position=position,
                     first_side=_condition(first_side), last_side=_condition(last_side),
                     periodic=None if periodic is None else bool(periodic))
    return Model._made(context, lib.bm_extrude, Model._of(model), cells, options)
