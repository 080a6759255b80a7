"""Checks values on their way into C, where ctypes would silently cut them short."""

import ctypes
import enum
import operator
import os
from collections.abc import Iterable
from typing import Any

from .errors import ArgumentError

Path = str | os.PathLike[str]

INTEGERS: dict[Any, range] = {
    ctypes.c_int32: range(-2**31, 2**31), ctypes.c_uint32: range(2**32),
    ctypes.c_int64: range(-2**63, 2**63), ctypes.c_uint64: range(2**64),
}


class Status(ctypes.c_int32):
    """Marks a result that is a bm_status."""


class Growing(enum.IntEnum):
    """An enumeration that the library gives out. A later library may add values to it."""

    @classmethod
    def _missing_(cls, value: object) -> Any:
        if not isinstance(value, int):
            return None
        member = int.__new__(cls, value)
        member._name_, member._value_ = f"UNKNOWN_{value}", value
        return member


class Struct(ctypes.Structure):
    def __setattr__(self, name: str, value: Any) -> None:
        kind = next(field[1] for field in self._fields_ if field[0] == name)
        super().__setattr__(name, convert(kind, value))


def encode(text: Any) -> bytes:
    if not isinstance(text, (str, os.PathLike)):
        raise TypeError(f"expected a string or a path, found {type(text).__name__}")
    encoded = os.fsencode(text)
    if b"\0" in encoded:
        raise ArgumentError(f"{text!r} has a null character")
    return encoded


def convert(kind: Any, value: Any) -> Any:
    if kind in INTEGERS:
        number = int(operator.index(value))
        if number not in INTEGERS[kind]:
            raise ArgumentError(f"the number {number} is out of range")
        return number
    if kind is ctypes.c_double:
        return ctypes.c_double(value).value
    if kind is ctypes.c_char_p and value is not None:
        return encode(value)
    if issubclass(kind, ctypes.Array):
        items = list(value)
        if len(items) != kind._length_:
            raise ArgumentError(f"expected {kind._length_} values, found {len(items)}")
        return kind(*(convert(kind._type_, item) for item in items))
    return value


def array(kind: Any, values: Iterable[Any], length: int | None = None) -> Any:
    items = list(values)
    return convert(kind * (len(items) if length is None else length), items)


def integers(values: Iterable[int] = (0, 0, 0), length: int = 3) -> Any:
    return array(ctypes.c_int64, values, length)


def reals(values: Iterable[float] = (0, 0, 0), length: int = 3) -> Any:
    return array(ctypes.c_double, values, length)


def triple(values: Any) -> tuple[Any, Any, Any]:
    return values[0], values[1], values[2]


def address(values: Any) -> Any:
    """A pointer for a struct's field, which keeps `values` alive as long as the struct is."""
    return ctypes.cast(ctypes.pointer(values), ctypes.c_void_p)


def decode(text: bytes | None) -> str:
    return os.fsdecode(text or b"")


def decode_at(pointer: ctypes.c_void_p) -> str:
    return decode(ctypes.c_char_p(pointer.value).value)
