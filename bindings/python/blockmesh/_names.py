"""Finding by name. Wherever a block's index is taken, the block or its name will do too."""

from __future__ import annotations

import difflib
import operator
import re
import sys
import weakref
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, TypeVar, Union, overload

from ._calls import lib
from ._handles import Handle, Items, Memory
from .errors import ArgumentError, UnknownNameError

if TYPE_CHECKING:
    from .block import Block
    from .model import Model

T = TypeVar("T")

AnyBlock = Union[int, str, "Block"]

_MOST_LISTED = 8


def _listing(items: Sequence[object]) -> str:
    more = f", ... ({len(items)} in all)" if len(items) > _MOST_LISTED else ""
    return ", ".join(map(repr, items[:_MOST_LISTED])) + more


def _plain(name: str) -> str:
    """Without what is most often mistyped: capitals, and zeros before a number."""
    return re.sub(r"(?<!\d)0+(?=\d)", "", name.lower())


class Names:
    """The names of a list's items, which need not differ. `what` is the word for one item."""

    def __init__(self, what: str, names: Iterable[str] = ()) -> None:
        self._what = what
        self._indices: dict[str, list[int]] = {}
        self.count = 0
        for name in names:
            self.add(name)

    def add(self, name: str | None) -> None:
        if name:
            self._indices.setdefault(name, []).append(self.count)
        self.count += 1

    def __contains__(self, name: str) -> bool:
        return name in self._indices

    def index(self, key: Any) -> int:
        """The index of the one item of a name; or an index itself, if there is such an item."""
        if isinstance(key, str):
            return self._index_of_name(key)
        if not hasattr(key, "__index__"):
            raise TypeError(f"expected a {self._what}, its index or its name, "
                            f"found {type(key).__name__}")
        if not 0 <= operator.index(key) < self.count:
            raise ArgumentError(f"there is no {self._what} with index {key} among {self.count}")
        return operator.index(key)

    def _index_of_name(self, name: str) -> int:
        if name not in self:
            raise UnknownNameError(f"there is no {self._what} named {name!r}; {self._hint(name)}")
        found = self._indices[name]
        if len(found) > 1:
            raise ArgumentError(f"more than one {self._what} is named {name!r}; "
                                f"take one by its index: {_listing(found)}")
        return found[0]

    def _hint(self, name: str) -> str:
        known = {_plain(each): each for each in self._indices}
        for near in difflib.get_close_matches(_plain(name), known, n=1):
            return f"did you mean {known[near]!r}?"
        return f"the names are {_listing(list(self._indices))}" if known else "none has a name"


class BlockNames(Names):
    """Knows a model's blocks without keeping the model alive, so that a plan can outlast it."""

    def __init__(self, names: Iterable[str] = (), model: Memory | None = None) -> None:
        super().__init__("block", names)
        self._model = model and weakref.ref(model)

    def index(self, key: Any) -> int:
        from .block import Block
        if not isinstance(key, Block):
            return super().index(key)
        pin = key._c
        if not self._model or pin.memory is not self._model():
            raise ArgumentError(f"block {key.name!r} belongs to another model; "
                                "give its name if that is what you mean")
        return key.index


def block_names(model: Model) -> BlockNames:
    """Made once for each model."""
    pin: Any = model._c
    facts: dict[str, BlockNames] = pin.memory.facts
    if "block_names" not in facts:
        names = (lib.bm_block_name(lib.bm_model_block(pin, n))
                 for n in range(lib.bm_model_block_count(pin)))
        facts["block_names"] = BlockNames(names, pin.memory)
    return facts["block_names"]


def block_index(model: Model, block: AnyBlock) -> int:
    """The index of one of the model's blocks, however it is given."""
    return block_names(model).index(block)


class Named(Items[T]):
    """A list whose items can also be taken by name, as in `blocks["wing"]`."""

    def __init__(self, items: Sequence[T], names: Callable[[], Names]) -> None:
        super().__init__(len(items), items.__getitem__)
        self._names = names

    @classmethod
    def by_name(cls, what: str, items: Sequence[Any]) -> Named[Any]:
        """For items that have a `name`."""
        return cls(items, lambda: Names(what, (item.name for item in items)))

    @overload
    def __getitem__(self, n: AnyBlock) -> T: ...

    @overload
    def __getitem__(self, n: slice) -> list[T]: ...

    def __getitem__(self, n: AnyBlock | slice) -> T | list[T]:
        return super().__getitem__(self._names().index(n) if isinstance(n, (str, Handle)) else n)

    def index(self, value: Any, start: int = 0, stop: int = sys.maxsize) -> int:
        """The place of an item, or of the one item of a name."""
        if isinstance(value, str):
            return self._names().index(value)
        return super().index(value, start, stop)

    def __contains__(self, item: object) -> bool:
        return item in self._names() if isinstance(item, str) else super().__contains__(item)


class ByBlock(dict[int, T]):
    """A dict whose keys are the indices of blocks, and which takes blocks and names for them."""

    def __init__(self, names: BlockNames, items: Iterable[tuple[int, T]] = ()) -> None:
        super().__init__(items)
        self.names = names

    def __missing__(self, key: Any) -> T:
        if not isinstance(key, (str, Handle)):
            raise KeyError(key)
        return self[self.names.index(key)]

    def __contains__(self, key: Any) -> bool:
        return self.get(key, self) is not self

    def get(self, key: Any, default: Any = None) -> Any:
        try:
            return self[key]
        except KeyError:
            return default
