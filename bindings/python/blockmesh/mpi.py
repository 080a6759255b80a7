"""Opens a grid on all ranks of an mpi4py communicator, and exchanges ghosts between them.

    from mpi4py import MPI
    import blockmesh.mpi

    model = blockmesh.mpi.read(MPI.COMM_WORLD, "grid.cgns")

A collective call is made by every rank of the communicator, and if it raises on one it raises on
all. The rest of the package needs neither mpi4py nor libblockmesh-mpi.
"""

from __future__ import annotations

import contextlib
import pickle
from collections.abc import Iterator
from typing import Any

from . import _mpi_library
from ._calls import lib
from ._handles import Owner
from ._mpi_library import MPI
from ._values import Path, encode
from .context import Context, _Listener
from .errors import ArgumentError, Error
from .halo import Field
from .io import Settings, _read_options
from .model import Model
from .operations import _split_options

__all__ = ["Exchange", "read"]

_mpi_library.load()


def _handle(comm: Any) -> int:
    """The communicator as the calls that end in `_f` take it."""
    if not isinstance(comm, MPI.Intracomm):
        raise TypeError(f"expected an Intracomm of mpi4py, found {type(comm).__name__}")
    if not MPI.Is_initialized() or MPI.Is_finalized():
        raise ArgumentError("this call belongs between MPI.Init() and MPI.Finalize()")
    if comm == MPI.COMM_NULL:
        raise ArgumentError("the communicator is null")
    return int(comm.py2f())


def _portable(failure: BaseException) -> BaseException:
    """An exception that other ranks can raise."""
    try:
        copy: BaseException = pickle.loads(pickle.dumps(failure))
    except Exception:
        return Error(f"{type(failure).__name__}: {failure}")
    return copy


@contextlib.contextmanager
def _together(comm: Any) -> Iterator[None]:
    """If the body raises on any rank, the others raise what the lowest of those did."""
    _handle(comm)
    failure: BaseException | None = None
    try:
        yield
    except BaseException as own:
        failure = own
    first = comm.allreduce(comm.size if failure is None else comm.rank, MPI.MIN)
    if first == comm.size:
        return
    shared = comm.bcast(_portable(failure) if failure and comm.rank == first else None, first)
    if failure is None:
        raise shared from Error(f"rank {first} failed")
    raise failure


def read(comm: Any, path: Path, *, format: str | None = None, settings: Settings | None = None,
         connect: bool = True, solutions: bool = True, imbalance: float | None = None,
         multigrid_levels: int | None = None, min_thickness: int | None = None, uncut: str = "",
         use_metis: bool = True, context: Context | None = None) -> Model:
    """Gives every rank the grid, split unless the file is dealt to as many ranks. Collective.

    The keywords are those of blockmesh.read() and blockmesh.split().
    """
    with _together(comm):
        encode(path)
        reading = _read_options(format, settings, connect, solutions)
        splitting = _split_options(imbalance, multigrid_levels, min_thickness, uncut, use_metis)
        listener = _Listener(context)
    with _together(comm), listener.listening() as running:  # A callback or a warning may raise.
        model = Model._new(lib.bm_model_free, lib.bm_mpi_read_f, _handle(comm), path, reading,
                           splitting, running)
    return model


class Exchange(Owner):
    """Moves a field's ghosts between ranks. Making one is collective, and needs a field whose plan
    is for this rank and whose arrays are all bound. Every rank closes it, or drops it."""

    def __init__(self, comm: Any, field: Field) -> None:
        with _together(comm):
            pin = Field._of(field)
        self._make(lib.bm_mpi_exchange_free, lib.bm_mpi_exchange_new_f, _handle(comm), pin)
        self._life.append((pin, field._arrays))  # C uses these, even if the Field is closed.

    def begin(self) -> None:
        """Starts the messages, and fills the ghosts whose donors are on this rank. It does not
        wait. Any value that is not a ghost may then be changed."""
        lib.bm_mpi_exchange_begin(self._c)

    def end(self) -> None:
        """Waits for the neighbours' messages, and fills the remaining ghosts."""
        lib.bm_mpi_exchange_end(self._c)
