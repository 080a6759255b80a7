"""numpy arrays over C's memory, and C's strides for numpy's arrays."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from .errors import ArgumentError


class _Window:
    def __init__(self, interface: dict[str, Any], owner: object) -> None:
        self.__array_interface__ = interface
        self._owner = owner


def window(first: int, dtype: DTypeLike, shape: Iterable[int], steps: Iterable[int],
           owner: object = None, read_only: bool = True) -> NDArray[Any]:
    """An array over memory that stays valid as long as `owner` lives."""
    kind = np.dtype(dtype)
    return np.asarray(_Window({
        "version": 3, "data": (first, read_only), "typestr": kind.str, "shape": tuple(shape),
        "strides": tuple(step * kind.itemsize for step in steps)}, owner))


def steps(values: NDArray[Any]) -> list[int]:
    return [stride // values.itemsize if length > 1 else 0
            for stride, length in zip(values.strides, values.shape)]


def is_regular(values: NDArray[Any]) -> bool:
    """Whether steps() can describe it."""
    return values.flags.aligned and all(
        length == 1 or (stride != 0 and stride % values.itemsize == 0)
        for stride, length in zip(values.strides, values.shape))


def check_target(values: object, dtype: DTypeLike, shapes: list[tuple[int, ...]]) -> None:
    """Makes sure that C can write to `values` in place."""
    if not isinstance(values, np.ndarray) or values.dtype != dtype:
        found = getattr(values, "dtype", type(values).__name__)
        raise TypeError(f"expected a numpy array of {np.dtype(dtype)}, found {found}")
    if values.shape not in shapes:
        raise ArgumentError(f"expected an array of shape {shapes[0]}, found {values.shape}")
    if not values.flags.writeable or not is_regular(values):
        raise ArgumentError("expected an aligned array that can be written to")
