"""Ghost layers: a plan of which values go where, and fields that carry it out on numpy arrays."""

import ctypes
import dataclasses
import enum
from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _c
from ._arrays import check_target, steps
from ._calls import filled, lib, need, output
from ._handles import Items, Owner
from ._names import AnyBlock, ByBlock, block_names
from ._values import Growing, integers
from .context import Context, _running
from .errors import ArgumentError
from .index import Motion, Range, Transform
from .model import Model
from .solution import _VALUE_TYPES, Sites, _value_type


class GapKind(Growing):
    """Why ghosts have no donor."""
    BOUNDARY = 0
    IRREGULAR = 1
    SKIPPED = 2


class VectorKind(enum.IntEnum):
    """Across a periodic join a direction is turned, and a position is turned and shifted."""
    DIRECTION = 0
    POSITION = 1


class Gap(NamedTuple):
    """A box of ghosts that have no single donor."""
    block: int
    range: Range
    kind: GapKind


@dataclasses.dataclass(frozen=True)
class Transfer:
    """A box of ghosts and the sites that fill it. `transform` leads from a ghost to its donor.
    `motion` takes the donor's points to the ghosts, and is None if it is unknown."""
    block: int
    range: Range
    donor: int
    donor_range: Range
    transform: Transform
    motion: Motion | None
    rank: int | None
    donor_rank: int | None
    is_periodic: bool


def _rank(number: int) -> int | None:
    return number if number >= 0 else None


class Halo(Owner):
    """A plan for `depth` layers of ghosts on all blocks, or on those of one rank. With n sites
    along an axis, the ghosts are -depth to -1 and n to n + depth - 1."""

    def __init__(self, model: Model, *, depth: int = 1, sites: Sites = Sites.CELLS,
                 rank: int | None = None, corners: bool = True,
                 context: Context | None = None) -> None:
        options = filled(_c.bm_halo_options, lib.bm_halo_options_init, depth=depth, sites=sites,
                         rank=rank, corners=bool(corners))
        with _running(context) as running:
            self._make(lib.bm_halo_free, lib.bm_halo_new, Model._of(model), options, running)
        self._blocks = ByBlock(block_names(model),
                               map(self._block, range(lib.bm_halo_block_count(self._c))))

    @property
    def rank(self) -> int | None:
        """The rank that the plan is for; None if it is for all blocks."""
        return _rank(lib.bm_halo_rank(self._c))

    @property
    def blocks(self) -> Mapping[Any, Range]:
        """The sites, with their ghosts, of each of the plan's own blocks. The keys are indices in
        the model, for which a block or its name may stand."""
        return MappingProxyType(self._blocks)

    @property
    def transfers(self) -> Sequence[Transfer]:
        """The transfers into or out of its own blocks."""
        return Items(lib.bm_halo_transfer_count(self._c), self._transfer)

    @property
    def gaps(self) -> Sequence[Gap]:
        """The ghosts that an exchange leaves alone."""
        return Items(lib.bm_halo_gap_count(self._c), self._gap)

    @property
    def peers(self) -> Sequence[int]:
        """The other ranks that it sends to or receives from, in rising order."""
        return Items(lib.bm_halo_peer_count(self._c), lambda n: int(lib.bm_halo_peer(self._c, n)))

    def _block(self, n: int) -> tuple[int, Range]:
        sites = _c.bm_range()
        return need(lib.bm_halo_block_index(self._c, n, sites)), Range._from(sites)

    def _transfer(self, n: int) -> Transfer:
        c = output(_c.bm_transfer, lib.bm_halo_transfer, self._c, n)
        return Transfer(c.block, Range._from(c.range), c.donor, Range._from(c.donor_range),
                        Transform._from(c.transform),
                        Motion._from(c.motion) if c.motion_known else None,
                        _rank(c.rank), _rank(c.donor_rank), bool(c.is_periodic))

    def _gap(self, n: int) -> Gap:
        block, ghosts, kind = ctypes.c_int64(), _c.bm_range(), ctypes.c_int32()
        lib.bm_halo_gap(self._c, n, block, ghosts, kind)
        return Gap(block.value, Range._from(ghosts), GapKind(kind.value))


class Field(Owner):
    """One quantity on a plan's blocks, in arrays [i, j, k, component] of any strides; the last axis
    may be left out for one component. `interleaved` sets the order within messages, and is fastest
    if it says whether a site's components lie side by side."""

    def __init__(self, halo: Halo, *, components: int = 1, dtype: DTypeLike = np.float64,
                 interleaved: bool = False) -> None:
        options = filled(_c.bm_field_options, lib.bm_field_options_init, components=components,
                         type=_value_type(dtype), interleaved=bool(interleaved))
        self._make(lib.bm_field_free, lib.bm_field_new, Halo._of(halo), options)
        self._blocks = halo._blocks
        self._peers = {rank: n for n, rank in enumerate(halo.peers)}
        self._arrays: ByBlock[NDArray[Any]] = ByBlock(self._blocks.names)

    @property
    def halo(self) -> Halo:
        """Its plan, even if the Halo that it was made from was closed."""
        halo = Halo._at(lib.bm_field_halo(self._c), [self._c.memory])
        halo._blocks = self._blocks
        return halo

    @property
    def component_count(self) -> int:
        """The number of values at each site."""
        return int(need(lib.bm_field_component_count(self._c)))

    @property
    def dtype(self) -> np.dtype[Any]:
        """The type of the values."""
        return _VALUE_TYPES[int(need(lib.bm_field_type(self._c)))]

    @property
    def is_interleaved(self) -> bool:
        """Whether a site's components lie side by side in messages."""
        return bool(need(lib.bm_field_is_interleaved(self._c)))

    @property
    def arrays(self) -> Mapping[Any, NDArray[Any]]:
        """The arrays that are bound, with keys as in `halo.blocks`."""
        return MappingProxyType(self._arrays)

    def bind(self, block: AnyBlock, values: NDArray[Any] | None = None) -> NDArray[Any]:
        """Sets the array of one block, or makes one of zeros, and returns it. It is used in place,
        and has the shape of `halo.blocks[block]`. Each block needs one before values can move."""
        block = self._blocks.names.index(block)
        if block not in self._blocks:
            raise ArgumentError(f"block {block} is not one of the plan's own")
        sites, components = self._blocks[block].shape, self.component_count
        shapes: list[tuple[int, ...]] = [sites] * (components == 1) + [(*sites, components)]
        if values is None:
            values = self._zeros(shapes[0])
        check_target(values, self.dtype, shapes)
        lib.bm_field_bind(self._c, block, values.ctypes.data,
                          integers([*steps(values), 0][:4], 4))
        self._arrays[block] = values
        return values

    def _zeros(self, shape: tuple[int, ...]) -> NDArray[Any]:
        if self.is_interleaved and len(shape) == 4:
            return np.moveaxis(np.zeros((shape[3], *shape[:3]), self.dtype, order="F"), 0, 3)
        return np.zeros(shape, self.dtype, order="F")

    def add_vector(self, first: int = 0, count: int = 3,
                   kind: VectorKind = VectorKind.DIRECTION) -> None:
        """Declares `count` components from `first` on to be a vector, for periodic joins."""
        lib.bm_field_add_vector(self._c, first, count, kind)

    def exchange(self) -> None:
        """Fills the ghosts whose donors are the plan's own blocks."""
        lib.bm_field_exchange(self._c)

    def _peer(self, rank: int) -> int:
        if rank not in self._peers:
            raise ArgumentError(f"rank {rank} is not one of the plan's peers")
        return self._peers[rank]

    def message_size(self, rank: int) -> tuple[int, int]:
        """The bytes that go to the peer of this rank, and the bytes that come from it."""
        send, receive = ctypes.c_int64(), ctypes.c_int64()
        lib.bm_field_message_size(self._c, self._peer(rank), send, receive)
        return send.value, receive.value

    def pack(self, rank: int, *, out: NDArray[np.uint8] | None = None) -> NDArray[np.uint8]:
        """The message for the peer of this rank. `out` may be the result of an earlier call."""
        size = self.message_size(rank)[0]
        out = np.empty(size, np.uint8) if out is None else out
        check_target(out, np.uint8, [(size,)])
        if not out.flags.c_contiguous:
            raise ArgumentError("expected a contiguous array")
        lib.bm_field_pack(self._c, self._peer(rank), out.ctypes.data, size)
        return out

    def unpack(self, rank: int, message: bytes | bytearray | memoryview | NDArray[Any]) -> None:
        """Fills ghosts from the message that the peer of this rank packed."""
        data = np.frombuffer(message, np.uint8)
        lib.bm_field_unpack(self._c, self._peer(rank), data.ctypes.data, data.size)
