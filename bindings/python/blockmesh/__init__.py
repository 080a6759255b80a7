"""Multi-block structured CFD grids, through libblockmesh.

    model = blockmesh.read("grid.cgns")
    for block in model.blocks:
        x, y, z = block.points()
    blockmesh.merge(model).write("merged.xyz")

Indices count from 0, and ranges include both ends. The names in `__all__` are the whole API; the
modules that they come from are not part of it.
"""

from ._calls import lib as _lib
from ._library import VERSION as _VERSION
from .block import Block, BlockSource, Points
from .blocking import Association, Blocking, EdgeClass, Vertex
from .builder import Box, Builder
from .context import Context, Limit
from .edit import coarsen, combine, extract, refine, repeat, transform
from .errors import (ArgumentError, CancelledError, DataError, Error, FileError, GridWarning,
                     LimitError, NoPointsError, OutOfMemoryError, UnknownNameError,
                     UnsupportedError)
from .halo import Field, Gap, GapKind, Halo, Transfer, VectorKind
from .hexa import Hexa, HexaSource, Superblock
from .hierarchy import Donor, Hierarchy, Level, Location
from .index import (COARSE_FINE, INTERBLOCK, OPEN_FACE, ORIENTATION_COUNT, UNSPECIFIED, Condition,
                    Face, Kind, Motion, Range, Transform)
from .io import Format, Setting, format_for_output, formats
from .metrics import BoundaryCells
from .model import Model, Repair, RepairKind, read
from .operations import (Criterion, MeshBlocks, apply_conditions, connect, extrude, merge,
                         merge_schedule, mesh, split, unsplit)
from .patches import Boundary, Connection
from .report import Finding, Measure, Quality, Report, check
from .solution import Sites, Solution, Variable
from .source import Source
from .walls import NearestWall, Walls, add_measures
from .weld import Shape, Weld, WeldCells, WeldFaces, WeldGroup, WeldSpan, WeldTotals

__version__ = _VERSION
__all__ = [
    "ArgumentError", "Association", "Block", "BlockSource", "Blocking", "Boundary", "Box",
    "Builder", "COARSE_FINE", "CancelledError", "Condition", "Connection", "Context", "Criterion",
    "DataError", "Donor", "EdgeClass", "Error", "Face", "Field", "FileError", "Finding", "Format",
    "Gap", "GapKind", "GridWarning", "Halo", "Hexa", "HexaSource", "Hierarchy", "INTERBLOCK",
    "Kind", "Level", "Limit", "LimitError", "Location", "Measure", "MeshBlocks", "Model", "Motion",
    "NoPointsError", "OPEN_FACE", "ORIENTATION_COUNT", "OutOfMemoryError", "Points", "Quality",
    "Range", "Repair", "RepairKind", "Report", "Setting", "Sites", "Source", "Superblock",
    "Transfer", "Transform", "UNSPECIFIED", "UnsupportedError", "VectorKind", "Vertex",
    "apply_conditions", "check", "connect", "format_for_output", "formats", "library_version",
    "merge", "merge_schedule", "mesh", "read", "split", "unsplit",
    "Shape", "Weld", "WeldCells", "WeldFaces", "WeldGroup", "WeldSpan", "WeldTotals", "extrude",
    "Solution", "UnknownNameError", "Variable", "coarsen", "refine",
    "BoundaryCells",
    "NearestWall", "Walls", "add_measures",
    "combine", "extract", "repeat", "transform",
]


def library_version() -> str:
    """The version of the libblockmesh that is running, which may be newer than the package."""
    return str(_lib.bm_version_string())
