"""A model's pickle holds files: the grid in our YAML format, and what that lacks in another.

Users keep pickles. So `restore` keeps its name, its module and the meaning of its arguments, and
the files are ones that every later release reads.
"""

from __future__ import annotations

import ctypes
import hashlib
import json
import re
import tempfile
import warnings
from pathlib import Path
from typing import Any

from ._calls import _shared_library, last_error, lib
from .context import Context, _caller_level
from .errors import DataError, Error, GridWarning, UnsupportedError
from .io import formats
from .model import Model, read

_VERSION = 1
_GRID = "grid.yaml"
_QUIET = Context(warning=lambda _: None)

# The geometries of restored models, by names that come from their content. Their files are gone,
# and such a model, or one made from it, may be pickled again.
_geometries: dict[str, bytes] = {}


def _geometry_bytes(path: Path, depth: int = 0) -> bytes:
    """A geometry file, with those that it includes put in their places."""
    def included(command: re.Match[bytes]) -> bytes:
        return _geometry_bytes(path.parent / (command[1] or command[2]).decode(), depth + 1)

    text = path.read_bytes()
    command = rb'(?mi)^[ \t]*include[ \t]+(?:"([^"\n]+)"|(\S+)).*'
    return re.sub(command, included, text) if depth < 64 else text


def _save_blocking(model: Model, folder: Path, losses: list[str]) -> dict[str, Any]:
    path, settings = folder / "blocking.yaml", {}
    model.write(path, settings={"content": "blocking"}, context=_QUIET)
    named = re.search(r"(?m)^geometry: (.*)", path.read_text("utf-8"))
    if named and named[1] != "none":
        try:
            geometry = folder / (json.loads(named[1]) if named[1][0] == '"' else named[1])
            content = _geometries.get(geometry.name) or _geometry_bytes(geometry)
            copy = folder / (hashlib.sha256(content).hexdigest()[:32] + geometry.suffix)
            copy.write_bytes(content)
            settings["geometry"] = copy.name
        except (OSError, ValueError) as failure:
            losses.append(f"the blocking's geometry ({failure})")
            settings["geometry"] = "none"
    return {"name": path.name, "format": "yaml", "settings": settings}


# The next two calls are of plugin.h, and so not in `lib`.

def _has_riding_data(model: Model, format: str) -> bool:
    """A format attaches it under its own name."""
    find = _shared_library["bm_model_attachment"]
    find.restype = ctypes.c_void_p
    return bool(find(model._c, format.encode()))


def _with_riding_data(model: Model, other: Model) -> Model:
    def call(made: ctypes.c_void_p) -> None:
        if _shared_library["bm_model_with_attachments"](model._c, other._c, None,
                                                        ctypes.byref(made)):
            raise last_error()

    return Model._new(lib.bm_model_free, call)


def _save_riding_data(model: Model, folder: Path, is_lost: bool) -> dict[str, Any] | None:
    """Only its own format keeps riding data."""
    owners = [format.name for format in formats(context=_QUIET)
              if format.can_read and format.can_write and (
                  _has_riding_data(model, format.name) or is_lost and format.name == model.format)]
    if not owners:
        return None
    format = "conn_n" if owners[0] == "gridpro" and not model.has_points else owners[0]
    settings = {"encoding": "binary", "verify": "no"} if format == "gridpro" else {}
    model.write(folder / f"riding.{format}", format=format, settings=settings, context=_QUIET)
    return {"name": f"riding.{format}", "format": format, "settings": settings}


def save(model: Model) -> tuple[Any, ...]:
    """The arguments for restore()."""
    heard: list[str] = []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        model.write(folder / _GRID, settings={"content": "grid"},
                    context=Context(warning=heard.append))
        left_out = "; ".join(message.partition("cannot hold them: ")[2] or message
                             for message in heard)
        losses: list[str] = []
        try:
            riding = (_save_blocking(model, folder, losses) if model.blocking
                      else _save_riding_data(model, folder, bool(left_out)))
        except (UnsupportedError, DataError) as failure:
            riding, left_out = None, left_out or str(failure)
        files = {path.name: path.read_bytes() for path in sorted(folder.iterdir())}
    for loss in losses + [left_out] * bool(left_out and not riding):
        warnings.warn(f"left out of the pickle: {loss}", GridWarning, stacklevel=_caller_level())
    return _VERSION, files, riding, {"format": model.format,
                                     "found_connection_count": model.found_connection_count}


def _add_riding_data(model: Model, folder: Path, riding: dict[str, Any]) -> Model:
    settings = dict(riding["settings"])
    if settings.get("geometry", "none") != "none":
        settings["geometry"] = geometry = folder / settings["geometry"]
        _geometries[geometry.name] = geometry.read_bytes()
    # A blocking gives the model's blocks in one of its two groupings.
    is_blocking = riding["format"] == "yaml"
    groupings: list[dict[str, str]] = [{}, {"blocks": "output"}] if is_blocking else [{}]
    causes = []
    for grouping in groupings:
        try:
            return _with_riding_data(model, read(
                folder / riding["name"], format=riding["format"], settings=settings | grouping,
                connect=False, context=_QUIET))
        except Error as failure:
            causes.append(str(failure))
    warnings.warn(f"the pickled model lacks its blocking or riding data: {causes[0]}", GridWarning,
                  stacklevel=_caller_level())
    return model


def restore(version: int, *arguments: Any) -> Model:
    if version > _VERSION:
        raise UnsupportedError(f"the pickled model has version {version}, and this release reads "
                               f"up to version {_VERSION}; it needs a later blockmesh")
    files, riding, facts = arguments
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for file, content in files.items():
            (folder / Path(file).name).write_bytes(content)
        model = read(folder / _GRID, format="yaml", context=_QUIET)
        # Loading closes the file. It would also compute the points of Cartesian boxes, which may
        # be too many to store.
        model = model if model.hierarchies else model.load(context=_QUIET)
        model = _add_riding_data(model, folder, riding) if riding else model
    model._facts.update(facts)
    return model
