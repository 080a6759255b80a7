"""Opens a grid on all ranks of an mpi4py communicator, exchanges ghosts, and writes results.

    from mpi4py import MPI
    import blockmesh.mpi

    model = blockmesh.mpi.read(MPI.COMM_WORLD, "grid.cgns")

A collective call is made by every rank of the communicator, and if it raises on one it raises on
all. The rest of the package needs neither mpi4py nor libblockmesh-mpi.
"""

from __future__ import annotations

import contextlib
import ctypes
import pickle
from collections.abc import Iterator, Mapping
from typing import Any

from . import _c, _mpi_library
from ._calls import filled, lib
from ._handles import Owner
from ._mpi_library import MPI
from ._values import Path, address, array, encode
from .context import Context, _Listener
from .errors import ArgumentError, Error
from .halo import Field
from .io import Settings, _read_options, _write_options
from .model import Model
from .operations import _split_options

__all__ = ["Exchange", "read", "read_solution", "write_solution"]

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


class _Solution:
    """The spec for some fields, which keeps them and their arrays alive."""

    def __init__(self, variables: Mapping[Any, Field], constants: Mapping[str, float] | None,
                 solution: str | None, moved: bool = False) -> None:
        if not isinstance(variables, Mapping):
            raise TypeError(f"expected a mapping of names to fields, found "
                            f"{type(variables).__name__}")
        self.held = [(Field._of(field), dict(field.arrays)) for field in variables.values()]
        names: list[str | None] = []
        for key, field in variables.items():
            own = [key] if isinstance(key, str) else list(key)
            if len(own) != field.component_count:
                raise ArgumentError(f"expected a name for each of {field.component_count} "
                                    f"components, found {key!r}")
            names += own
        constants = constants or {}
        self.values = array(ctypes.c_double, constants.values())
        fields = array(ctypes.c_void_p, (field._pointer for field in variables.values()))
        self.spec = filled(
            _c.bm_mpi_solution_spec, lib.bm_mpi_solution_spec_init, name=solution,
            fields=address(fields), field_count=len(fields),
            variables=address(array(ctypes.c_char_p, names)), variable_count=len(names),
            constants=address(array(ctypes.c_char_p, constants)), constant_count=len(constants),
            values=address(self.values), moved=bool(moved))


def write_solution(comm: Any, model: Model, path: Path, variables: Mapping[Any, Field], *,
                   constants: Mapping[str, float] | None = None, solution: str | None = None,
                   format: str | None = None, settings: Settings | None = None,
                   context: Context | None = None) -> None:
    """Writes the ranks' arrays with the grid as it was before the split. Collective.

    A key of `variables` is a name, or a tuple with one for each of the field's components; None
    leaves one out. `constants` are single numbers, such as {"Time": 0.5}.
    """
    with _together(comm):
        encode(path)
        pin, given = Model._of(model), _Solution(variables, constants, solution)
        options, listener = _write_options(format, settings), _Listener(context)
    with _together(comm), listener.listening() as running:
        lib.bm_mpi_write_solution_f(_handle(comm), pin, path, given.spec, options, running)


def read_solution(comm: Any, model: Model, path: Path, variables: Mapping[Any, Field], *,
                  constants: Mapping[str, float] | None = None, solution: str | None = None,
                  moved: bool = False, format: str | None = None, settings: Settings | None = None,
                  context: Context | None = None) -> dict[str, float]:
    """Fills the ranks' arrays, but for their ghosts, from a file that any number of ranks wrote.
    Collective. `variables` is as in write_solution(), and `moved` accepts a deformed grid.

    Returns `constants` with the file's values. One that it lacks keeps its own, with a warning.
    """
    with _together(comm):
        encode(path)
        pin, given = Model._of(model), _Solution(variables, constants, solution, moved)
        options, listener = _read_options(format, settings, False), _Listener(context)
    with _together(comm), listener.listening() as running:
        lib.bm_mpi_read_solution_f(_handle(comm), pin, path, given.spec, options, running)
    return dict(zip(constants or {}, given.values, strict=True))
