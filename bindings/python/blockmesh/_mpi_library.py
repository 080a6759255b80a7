"""Finds mpi4py and libblockmesh-mpi, and makes sure that both use one MPI."""

import ctypes
import importlib
import os
from typing import Any

from . import _calls, _library

SONAME = _library.SONAME.replace("blockmesh", "blockmesh-mpi")

try:
    MPI: Any = importlib.import_module("mpi4py.MPI")
except ImportError as failure:
    raise ImportError(f"blockmesh.mpi needs mpi4py, which cannot be imported: {failure}") from None


class _Place(ctypes.Structure):
    """What dladdr() tells."""
    _fields_ = [("file", ctypes.c_char_p), ("rest", ctypes.c_void_p * 3)]


def _file_of(function: Any) -> str:
    """The shared library that defines a function."""
    place = _Place()
    ctypes.CDLL(None).dladdr(ctypes.cast(function, ctypes.c_void_p), ctypes.byref(place))
    return os.path.realpath(os.fsdecode(place.file or b""))


def _open(core: str) -> ctypes.CDLL:
    tried = ""
    folder = os.path.dirname(core)  # A build keeps it in a folder of its own.
    for path in os.path.join(folder, SONAME), os.path.join(folder, "mpi", SONAME), SONAME:
        try:
            return ctypes.CDLL(path)
        except OSError as failure:
            tried += f"  {failure}\n"
    raise ImportError(f"cannot load libblockmesh-mpi. Tried:\n{tried}"
                      "It is built with libblockmesh where MPI is found; MPICC names the MPI.")


def load() -> None:
    """A look-up in a library goes on to those that it was linked with, which shows its MPI."""
    core = _file_of(_calls._shared_library.bm_version)
    library = _open(core)
    own = _file_of(library.bm_mpi_read_f)
    if _file_of(library.bm_version) != core:
        raise ImportError(f"{own} belongs to {_file_of(library.bm_version)}, but this package "
                          f"has loaded {core}")
    ours, theirs = (_file_of(each.PMPI_Init) for each in (library, ctypes.CDLL(MPI.__file__)))
    if ours != theirs:
        raise ImportError(f"mpi4py was built for the MPI of {theirs}, but {own} for that of "
                          f"{ours}. Build one of them again, with MPICC set to the other's mpicc.")
    _calls.mpi_libraries.append(library)
