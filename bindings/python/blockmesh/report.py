"""Checks a grid, and measures the quality of its cells."""

import dataclasses
import enum
from collections.abc import Mapping
from typing import Any

import numpy as np

from . import _c
from ._arrays import window
from ._calls import filled, lib
from ._handles import Owner
from ._values import decode, triple
from .context import Context, _running
from .index import Index, Range, Vector
from .model import Model


class Measure(enum.IntEnum):
    """A measure of cell quality."""
    VOLUME = 0
    JACOBIAN = 1
    SKEW = 2
    ASPECT = 3
    GROWTH = 4
    STRETCHING = 5
    NON_ORTHOGONALITY = 6
    FIRST_CELL_HEIGHT = 7


@dataclasses.dataclass(frozen=True)
class Finding:
    """A fault or a remark. `block` and `range` are None if it has no one place."""
    kind: str
    message: str
    block: int | None
    range: Range | None
    count: int
    is_fault: bool


@dataclasses.dataclass(frozen=True)
class Quality:
    """One measure over the grid. Bin n goes from `edges[n]` up to `edges[n + 1]`.

    `worst_position` is the x, y and z of the worst cell.
    """
    name: str
    count: int
    min: float
    max: float
    worst_block: int
    worst_cell: Index
    edges: tuple[float, ...]
    bins: tuple[int, ...]
    worst_position: Vector = (0, 0, 0)


@dataclasses.dataclass(frozen=True)
class Report:
    """Faults would give a solver wrong results; remarks are worth knowing and often intended."""
    faults: tuple[Finding, ...]
    remarks: tuple[Finding, ...]
    quality: Mapping[Measure, Quality]
    distinct_points: int


def _finding(struct: Any) -> Finding:
    has_place = struct.block >= 0
    return Finding(decode(struct.kind), decode(struct.message), struct.block if has_place else None,
                   Range._from(struct.range) if has_place else None, struct.count,
                   bool(struct.is_fault))


def _quality(struct: Any) -> Quality:
    n = struct.bin_count
    edges = window(struct.edges, np.float64, [n + 1], [1]).tolist() if n else []
    bins = window(struct.bins, np.int64, [n], [1]).tolist() if n else []
    return Quality(decode(struct.name), struct.count, struct.min, struct.max, struct.worst_block,
                   triple(struct.worst_cell), tuple(edges), tuple(bins),
                   triple(struct.worst_position))


def check(model: Model, *, tolerance: float | None = None, gap_tolerance: float | None = None,
          min_jacobian: float | None = None, max_skew: float | None = None,
          max_aspect: float | None = None, max_growth: float | None = None,
          max_stretching: float | None = None, max_non_orthogonality: float | None = None,
          max_first_cell_height: float | None = None, context: Context | None = None) -> Report:
    """Checks a model. Faults in the grid are in the report, and raise nothing.

    The tolerances are shares of the shortest cell edge, by default 0.01 for joins and 0.2 for gaps.
    Cells beyond one of the bounds on quality are a fault.
    """
    options = filled(_c.bm_check_options, lib.bm_check_options_init, tolerance=tolerance,
                     gap_tolerance=gap_tolerance, min_jacobian=min_jacobian, max_skew=max_skew,
                     max_aspect=max_aspect, max_growth=max_growth, max_stretching=max_stretching,
                     max_non_orthogonality=max_non_orthogonality,
                     max_first_cell_height=max_first_cell_height)
    with _running(context) as running:
        report = Owner._new(lib.bm_report_free, lib.bm_check, Model._of(model), options, running)._c
    findings = tuple(_finding(lib.bm_report_finding(report, n).contents)
                     for n in range(lib.bm_report_finding_count(report)))
    faults = lib.bm_report_fault_count(report)
    quality = {each: _quality(lib.bm_report_quality(report, each).contents) for each in Measure}
    return Report(findings[:faults], findings[faults:], quality,
                  lib.bm_report_distinct_points(report))
