"""How a long call runs: its threads, its limits, and who hears of warnings and progress."""

import contextlib
import ctypes
import dataclasses
import enum
import inspect
import warnings
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from ._calls import deferred_interrupts, lib
from ._handles import Owner, Pin
from ._values import decode
from .errors import GridWarning

_WARNING = ctypes.CFUNCTYPE(None, ctypes.c_char_p, ctypes.c_void_p)
_PROGRESS = ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.c_char_p, ctypes.c_double, ctypes.c_void_p)


class Limit(enum.IntEnum):
    """A bound on what input may ask for."""
    BLOCKS = 0
    POINTS = 1
    NESTING = 2
    ALIASES = 3
    INCLUDES = 4
    GZIP_EXPANSION = 5


@dataclasses.dataclass(frozen=True, kw_only=True)
class Context:
    """Settings for the calls that it is passed to. Threads may share one.

    `threads` is the most that a call uses; 0 means every core. `progress(task, done)` hears a share
    from 0 to 1, and cancels the call by returning true. `warning(message)` takes the place of the
    `warnings` module. An exception in either ends the call and reaches its caller.
    """
    threads: int = 1
    limits: Mapping[Limit, int] = dataclasses.field(default_factory=dict)
    progress: Callable[[str, float], bool | None] | None = None
    warning: Callable[[str], object] | None = None

    @property
    def thread_count(self) -> int:
        """The most threads that a call uses: at least 1."""
        return int(lib.bm_context_threads(_make(self)._c))

    def limit(self, limit: Limit) -> int:
        """The value of a limit, set here or by default."""
        return int(lib.bm_context_limit(_make(self)._c, Limit(limit)))


def _make(context: Context) -> Owner:
    made = Owner._new(lib.bm_context_free, lib.bm_context_new)
    lib.bm_context_set_threads(made._c, context.threads)
    for limit, value in context.limits.items():
        lib.bm_context_set_limit(made._c, limit, value)
    return made


def _caller_level() -> int:
    """The `stacklevel` that blames a warning on the code that called the package."""
    frame, level = inspect.currentframe(), 0
    while frame and frame.f_globals.get("__name__", "").split(".")[0] in (__package__,
                                                                          "contextlib"):
        frame, level = frame.f_back, level + 1
    return level


class _Listener:
    """A C context and its callbacks. Nothing is raised or warned until C has returned."""

    def __init__(self, context: Context | None,
                 reword: Callable[[str], str | None] = str) -> None:
        """`reword` changes a warning before anyone hears it, or holds it back by giving None."""
        if not isinstance(context, (Context, type(None))):
            raise TypeError(f"expected a Context, found {type(context).__name__}")
        own = context or Context()
        failures: list[BaseException] = []
        messages: list[str] = []

        def guarded(callback: Callable[..., object] | None, *arguments: object) -> bool:
            try:
                return bool(failures or (callback and callback(*arguments)) or failures)
            except BaseException as failure:
                failures.append(failure)
                return True

        def tell(message: str) -> None:
            guarded(own.warning or messages.append, message)

        def warn(text: bytes, _: object) -> None:
            if (message := reword(decode(text))) is not None:
                tell(message)

        self.tell = tell
        self._failures, self._messages = failures, messages
        self._callbacks: tuple[Any, Any] = (
            _WARNING(warn),
            _PROGRESS(lambda task, done, _: guarded(own.progress, decode(task), done)))
        self.pin = _make(own)._c
        lib.bm_context_set_warning(self.pin, self._callbacks[0], None)
        lib.bm_context_set_progress(self.pin, self._callbacks[1], None)

    @contextlib.contextmanager
    def listening(self) -> Iterator[Pin]:
        try:
            with deferred_interrupts(self._failures):
                yield self.pin
        finally:
            failures, messages = self._failures[:], self._messages[:]
            del self._failures[:], self._messages[:]
            if failures:
                raise failures[0] from failures[0].__cause__
            for message in messages:
                warnings.warn(message, GridWarning, stacklevel=_caller_level())


def _running(context: Context | None) -> contextlib.AbstractContextManager[Pin]:
    return _Listener(context).listening()
