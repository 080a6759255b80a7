"""The C functions as `lib.bm_...`, with checked arguments and with exceptions for failures."""

import collections
import contextlib
import ctypes
import signal
import threading
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

from . import _c, _library, errors
from ._values import Status, Struct, convert, decode

T = TypeVar("T")
S = TypeVar("S", bound=Struct)

ERRORS: dict[int, Callable[..., errors.Error]] = dict(enumerate([
    errors.ArgumentError, errors.OutOfMemoryError, errors._file_error, errors.DataError,
    errors.UnsupportedError, errors.NoPointsError, errors.LimitError, errors.CancelledError], 1))
ERROR_DATA = 4

_shared_library = _library.load()
mpi_libraries: list[ctypes.CDLL] = []  # Importing blockmesh.mpi adds the one.

# A source's callback may run on any thread, so its exception travels through C as a message, and
# is found again by it here.
source_failures: collections.deque[tuple[str, BaseException]] = collections.deque(maxlen=32)
python_sources: set[int] = set()


@contextlib.contextmanager
def deferred_interrupts(failures: list[BaseException]) -> Iterator[None]:
    """Collects what Ctrl-C would raise. Python raises it on entering a callback, where no `try`
    can catch it and ctypes would print and forget it."""
    previous = signal.getsignal(signal.SIGINT)
    if threading.current_thread() is not threading.main_thread() or not callable(previous):
        yield
        return

    def defer(number: int, frame: Any) -> None:
        try:
            previous(number, frame)  # type: ignore[operator, misc]
        except BaseException as failure:
            failures.append(failure)

    signal.signal(signal.SIGINT, defer)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)


def last_error() -> BaseException:
    status, line, offset = lib.bm_error_status(), lib.bm_error_line(), lib.bm_error_offset()
    message = lib.bm_error_message() or lib.bm_status_text(status)
    for entry in list(source_failures):
        if entry[0] in message:
            source_failures.remove(entry)
            return entry[1]
    return ERRORS.get(status, errors.Error)(
        message, lib.bm_error_file() or None, line if line >= 0 else None,
        offset if offset >= 0 else None)


def need(result: T) -> T:
    """Raises the failure that a look-up's -1 or NULL stands for."""
    if result is None or result == -1:
        raise last_error()
    return result


def _wrap(name: str) -> Callable[..., Any]:
    result, *kinds = _c.SIGNATURES[name]
    function = getattr(mpi_libraries[0] if name.startswith("bm_mpi_") else _shared_library, name)
    function.restype = ctypes.c_int32 if result is Status else result
    function.argtypes = kinds
    is_work = result is Status and name not in ("bm_error_status", "bm_error_set")
    may_call_back = is_work or name == "bm_boundary_is_pole"

    def call(*arguments: Any) -> Any:
        values = [convert(kind, value) for kind, value in zip(kinds, arguments, strict=True)]
        if python_sources and may_call_back:
            interrupts: list[BaseException] = []
            with deferred_interrupts(interrupts):
                outcome = function(*values)
            if interrupts:
                raise interrupts[0]
        else:
            outcome = function(*values)
        if is_work and outcome:
            raise last_error()
        return decode(outcome) if result is ctypes.c_char_p and outcome is not None else outcome

    return call


class _Functions:
    def __getattr__(self, name: str) -> Callable[..., Any]:
        if name not in _c.SIGNATURES:
            raise AttributeError(name)
        function = self.__dict__[name] = _wrap(name)
        return function


lib = _Functions()


def filled(kind: type[S], init: Callable[..., Any], **fields: Any) -> S:
    """An options struct with its defaults, and with those of `fields` that are not None."""
    struct = kind()
    init(struct, ctypes.sizeof(kind))
    for name, value in fields.items():
        if value is not None:
            setattr(struct, name, value)
    return struct


def output(kind: type[S], function: Callable[..., Any], *arguments: Any) -> S:
    """The struct that a function gives through its last parameter."""
    struct = kind()
    function(*arguments, struct)
    return struct
