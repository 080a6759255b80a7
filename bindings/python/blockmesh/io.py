"""The file formats and their settings."""

import ctypes
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from . import _c
from ._calls import filled, lib, need
from ._handles import Handle, Items
from ._values import Path, address, array, decode_at
from .context import Context, _running

Settings = Mapping[str, object]

_FOR_EVER: list[object] = [None]


class Setting(NamedTuple):
    """An option that one format has. `choices` is empty if any text will do."""
    name: str
    choices: tuple[str, ...]
    help: str


class Format(Handle):
    """A file format."""

    def _summary(self) -> str:
        return self.name

    @property
    def name(self) -> str:
        """The name that `format=` takes."""
        return str(lib.bm_format_name(self._c))

    @property
    def description(self) -> str:
        """One line on what it is."""
        return str(lib.bm_format_description(self._c))

    @property
    def can_read(self) -> bool:
        """Whether it can be read."""
        return bool(need(lib.bm_format_can_read(self._c)))

    @property
    def can_write(self) -> bool:
        """Whether it can be written."""
        return bool(need(lib.bm_format_can_write(self._c)))

    @property
    def suffixes(self) -> tuple[str, ...]:
        """The suffixes that select it for output."""
        return tuple(lib.bm_format_suffixes(self._c).split())

    @property
    def settings(self) -> Sequence[Setting]:
        """The settings that it knows."""
        return Items(lib.bm_format_setting_count(self._c), self._setting)

    def _setting(self, n: int) -> Setting:
        choices, use = ctypes.c_void_p(), ctypes.c_void_p()
        name = need(lib.bm_format_setting(self._c, n, choices, use))
        return Setting(name, tuple(filter(None, decode_at(choices).split("|"))), decode_at(use))


def _texts(value: object) -> list[str]:
    """A list repeats a setting."""
    values = value if isinstance(value, list) else [value]
    return [("yes" if each else "no") if isinstance(each, bool) else f"{each}" for each in values]


def _fields(format: str | None, settings: Settings | None) -> dict[str, Any]:
    if not isinstance(settings, (Mapping, type(None))):
        raise TypeError(f"expected the settings as a mapping, found {type(settings).__name__}")
    texts = array(ctypes.c_char_p, [f"{name}={text}" for name, value in (settings or {}).items()
                                    for text in _texts(value)])
    return {"format": format, "settings": address(texts), "setting_count": len(texts)}


def _read_options(format: str | None, settings: Settings | None, connect: bool,
                  solutions: bool = True) -> Any:
    return filled(_c.bm_read_options, lib.bm_read_options_init, connect=bool(connect),
                  solutions=bool(solutions), **_fields(format, settings))


def _write_options(format: str | None, settings: Settings | None) -> Any:
    return filled(_c.bm_write_options, lib.bm_write_options_init, **_fields(format, settings))


def formats(*, context: Context | None = None) -> Sequence[Format]:
    """All formats, plugins included."""
    with _running(context) as running:
        return Items(lib.bm_format_count(running),
                     lambda n: Format._at(lib.bm_format_at(n), _FOR_EVER))


def format_for_output(path: Path, *, format: str | None = None, settings: Settings | None = None,
                      context: Context | None = None) -> Format:
    """The format that Model.write() would use. It raises as that would, before any long work."""
    found = ctypes.c_void_p()
    with _running(context) as running:
        lib.bm_format_for_output(path, _write_options(format, settings), running, found)
    return Format._at(found.value, _FOR_EVER)
