"""Ownership. Every handle keeps its owner alive, and fails cleanly once that is closed."""

import ctypes
import weakref
from collections.abc import Callable, Sequence
from typing import Any, NoReturn, TypeVar, overload

from ._calls import need
from .errors import ArgumentError

T = TypeVar("T")
H = TypeVar("H", bound="Handle")
W = TypeVar("W", bound="Owner")


class Memory:
    """Something that C allocated. It is freed when the last reference to this goes."""

    def __init__(self, free: Callable[[Any], None], pointer: Any) -> None:
        # At exit, other threads and other exit handlers may still be using it.
        weakref.finalize(self, free, pointer).atexit = False
        self.facts: dict[str, Any] = {}  # What Python knows of it, and C does not.


class Pin:
    """An argument for C. While it exists its memory does, even if the owner is closed meanwhile."""

    def __init__(self, pointer: int, memory: object) -> None:
        self._as_parameter_ = ctypes.c_void_p(pointer)
        self.pointer = pointer
        self.memory = memory


class Handle:
    _pointer: int
    _life: list[object]  # The owner's memory; emptied by close().

    def __init__(self) -> None:
        raise TypeError(f"a {type(self).__name__} comes from the library, and cannot be made")

    @classmethod
    def _at(cls: type[H], pointer: int | None, life: list[object]) -> H:
        handle = object.__new__(cls)
        handle._pointer = need(pointer) or 0
        handle._life = life
        return handle

    @classmethod
    def _of(cls, handle: object) -> Pin:
        if not isinstance(handle, cls):
            raise TypeError(f"expected a {cls.__name__}, found {type(handle).__name__}")
        return handle._c

    @property
    def _c(self) -> Pin:
        try:
            return Pin(self._pointer, self._life[0])
        except IndexError:
            raise ArgumentError(f"this {type(self).__name__}, or its owner, was closed") from None

    def _get(self, kind: type[H], function: Callable[..., Any], *arguments: Any) -> H:
        return kind._at(function(self._c, *arguments), self._life)

    def _list(self, kind: type[H], count: Callable[..., int],
              item: Callable[..., Any]) -> Sequence[H]:
        return Items(count(self._c), lambda n: self._get(kind, item, n))

    def _summary(self) -> str:
        return ""

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self._summary() if self._life else 'closed'}".strip() + ">"

    def __eq__(self, other: object) -> bool:
        return (isinstance(other, Handle) and type(other) is type(self)
                and other._pointer == self._pointer and (
                    other._life is self._life or bool(self._life) and other._life == self._life))

    def __hash__(self) -> int:
        return hash(self._pointer)

    def __copy__(self: H) -> H:
        return self

    def __deepcopy__(self: H, memo: object) -> H:
        return self

    def __reduce__(self) -> NoReturn:
        raise TypeError(f"a {type(self).__name__} cannot be pickled; a Model can")


class Owner(Handle):
    def _make(self, free: Callable[[Any], None], new: Callable[..., Any], *arguments: Any) -> None:
        made = ctypes.c_void_p()
        try:
            new(*arguments, made)
        finally:
            self._life = [Memory(free, made)] if made else []
            self._pointer = made.value or 0

    @classmethod
    def _new(cls: type[W], free: Callable[[Any], None], new: Callable[..., Any],
             *arguments: Any) -> W:
        owner = object.__new__(cls)
        owner._make(free, new, *arguments)
        return owner

    def close(self) -> None:
        """Frees it now, rather than with its last reference. Its handles then raise."""
        self._life.clear()

    def __enter__(self: W) -> W:
        return self

    def __exit__(self, *details: object) -> None:
        self.close()


class Items(Sequence[T]):
    """A list that makes each item when it is asked for."""

    def __init__(self, count: int, item: Callable[[int], T]) -> None:
        self._numbers = range(need(count))
        self._item = item

    def __len__(self) -> int:
        return len(self._numbers)

    @overload
    def __getitem__(self, n: int) -> T: ...

    @overload
    def __getitem__(self, n: slice) -> list[T]: ...

    def __getitem__(self, n: int | slice) -> T | list[T]:
        if isinstance(n, slice):
            return [self._item(number) for number in self._numbers[n]]
        if not hasattr(n, "__index__"):
            raise TypeError(f"expected an index or a slice, found {type(n).__name__}")
        if not -len(self) <= n < len(self):
            raise IndexError(f"there is no item with index {n} among {len(self)}")
        return self._item(self._numbers[n])

    def __repr__(self) -> str:
        shown = [repr(item) for item in self[:4]]
        return "[" + ", ".join(shown + [f"... {len(self)} in all"] * (len(self) > 4)) + "]"
