"""The rectangles that a block's faces are made of."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from . import _c, metrics
from . import block as blocks
from ._calls import lib, need, output
from ._handles import Handle
from .index import Condition, Face, Motion, Range, Transform


class Connection(Handle):
    """One side of a point-for-point join between two block faces."""

    def _summary(self) -> str:
        return f"{self.face} of {self.block.name!r} to {self.donor_face} of {self.donor.name!r}"

    @property
    def index(self) -> int:
        """Its place in the model's list."""
        return int(need(lib.bm_connection_index(self._c)))

    @property
    def name(self) -> str:
        """Its name; empty if it has none."""
        return str(lib.bm_connection_name(self._c))

    @property
    def block(self) -> blocks.Block:
        """The block that it starts on."""
        return self._get(blocks.Block, lib.bm_connection_block)

    @property
    def face(self) -> Face:
        """The face of that block."""
        return Face(lib.bm_connection_face(self._c))

    @property
    def range(self) -> Range:
        """The points on that face."""
        return Range._given(lib.bm_connection_range, self._c)

    @property
    def transform(self) -> Transform:
        """From the block's indices to the donor's."""
        return Transform._given(lib.bm_connection_transform, self._c)

    @property
    def donor(self) -> blocks.Block:
        """The block on the other side, which may be the same."""
        return self._get(blocks.Block, lib.bm_connection_donor)

    @property
    def donor_face(self) -> Face:
        """The face of the donor."""
        return Face(lib.bm_connection_donor_face(self._c))

    @property
    def donor_range(self) -> Range:
        """The points on the donor's face."""
        return Range._given(lib.bm_connection_donor_range, self._c)

    @property
    def donor_transform(self) -> Transform:
        """From the donor's indices to the block's."""
        return Transform._given(lib.bm_connection_donor_transform, self._c)

    @property
    def reverse(self) -> Connection:
        """The same join seen from the donor."""
        return self._get(Connection, lib.bm_connection_reverse)

    @property
    def cell_count(self) -> int:
        """The number of face cells."""
        return int(need(lib.bm_connection_cell_count(self._c)))

    @property
    def condition(self) -> Condition:
        """The condition on this side."""
        return Condition._given(lib.bm_connection_condition, self._c)

    @property
    def label(self) -> str:
        """The label on this side; empty if there is none."""
        return str(lib.bm_connection_label(self._c))

    @property
    def surface(self) -> int:
        """The signed id of the surface that it lies on; 0 if there is none."""
        return int(lib.bm_connection_surface(self._c))

    @property
    def is_periodic(self) -> bool:
        """Whether the two sides match only after a motion."""
        return bool(need(lib.bm_connection_is_periodic(self._c)))

    @property
    def motion(self) -> Motion:
        """Takes this side's points to the donor's: the identity unless it is periodic."""
        return Motion._from(output(_c.bm_motion, lib.bm_connection_motion, self._c))


class Boundary(Handle):
    """A rectangle of a block's face that is not connected."""

    def _summary(self) -> str:
        return f"{self.condition.name!r} on {self.face} of {self.block.name!r}"

    @property
    def index(self) -> int:
        """Its place in the model's list."""
        return int(need(lib.bm_boundary_index(self._c)))

    @property
    def name(self) -> str:
        """Its own name, apart from its condition's; empty if it has none."""
        return str(lib.bm_boundary_name(self._c))

    @property
    def block(self) -> blocks.Block:
        """The block that it lies on."""
        return self._get(blocks.Block, lib.bm_boundary_block)

    @property
    def face(self) -> Face:
        """The face of that block."""
        return Face(lib.bm_boundary_face(self._c))

    @property
    def range(self) -> Range:
        """The points on that face."""
        return Range._given(lib.bm_boundary_range, self._c)

    @property
    def cell_count(self) -> int:
        """The number of face cells."""
        return int(need(lib.bm_boundary_cell_count(self._c)))

    @property
    def condition(self) -> Condition:
        """The boundary condition; named UNSPECIFIED if none was stated."""
        return Condition._given(lib.bm_boundary_condition, self._c)

    @property
    def label(self) -> str:
        """The label; empty if there is none."""
        return str(lib.bm_boundary_label(self._c))

    @property
    def surface(self) -> int:
        """The id of the surface that it lies on; 0 if there is none."""
        return int(lib.bm_boundary_surface(self._c))

    @property
    def is_pole(self) -> bool:
        """Whether it has collapsed to a line or a point. This may read its points."""
        return bool(need(lib.bm_boundary_is_pole(self._c)))

    def cells(self, depth: int = 1, *, layer: int | None = None) -> metrics.BoundaryCells:
        """Its faces, cells and ghosts as slices, for arrays with ghosts of this depth. They take in
        all layers, or only `layer`, which is 1 next to the boundary."""
        return metrics._boundary_cells(self._c, self.block.size, depth, layer)

    def normals(self, *, out: NDArray[np.float64] | None = None) -> NDArray[np.float64]:
        """The outward unit normals of its faces, as an array [i, j, k, xyz]; zero at a pole."""
        return metrics._normals(self._c, out)
