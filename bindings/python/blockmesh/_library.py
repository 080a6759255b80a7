"""Finds libblockmesh and makes sure that it is new enough."""

import ctypes
import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

VERSION = "1.1.0"
SONAME = "libblockmesh.1.dylib" if sys.platform == "darwin" else "libblockmesh.so.1"
OWN = Path(__file__).resolve().parent / "_native/lib" / SONAME  # only a wheel has it


def _from_pkg_config() -> str:
    try:
        done = subprocess.run(["pkg-config", "--variable=libdir", "blockmesh"], check=True,
                              capture_output=True, text=True)
    except (OSError, subprocess.CalledProcessError):
        return ""
    return os.path.join(done.stdout.strip(), SONAME)


def _from_checkout() -> str:
    """The build of the checkout that the package lies in, or that pip installed it from."""
    package = Path(__file__).resolve().parent
    origins = [package.parent, *_pip_origins(package.parent)]
    for origin in origins:
        if origin.parts[-2:] == ("bindings", "python"):
            return str(origin.parents[1] / "build/lib" / SONAME)
    return ""


def _pip_origins(site: Path) -> Iterator[Path]:
    import json
    from urllib.parse import unquote, urlparse

    for record in site.glob("blockmesh-*.dist-info/direct_url.json"):
        url = urlparse(json.loads(record.read_text())["url"])
        if url.scheme == "file":
            yield Path(unquote(url.path))


def _candidates() -> Iterator[tuple[str, str]]:
    chosen = os.environ.get("BLOCKMESH_LIBRARY", "")
    yield "BLOCKMESH_LIBRARY", os.path.join(chosen, SONAME) if os.path.isdir(chosen) else chosen
    if not chosen and OWN.exists():
        yield "the package's own", str(OWN)
    elif not chosen:
        yield "the system's search", SONAME
        yield "pkg-config blockmesh", _from_pkg_config()
        yield "the checkout's build", _from_checkout()


def _open(path: str) -> ctypes.CDLL:
    if not path:
        raise OSError("names no library")
    library = ctypes.CDLL(path)
    major, minor, _ = map(int, VERSION.split("."))
    if library.bm_version() < major * 1000000 + minor * 1000:
        library.bm_version_string.restype = ctypes.c_char_p
        raise OSError(f"{path} is version {library.bm_version_string().decode()}, "
                      f"and this package needs {major}.{minor} or later")
    return library


def load() -> ctypes.CDLL:
    tried = ""
    for way, path in _candidates():
        try:
            return _open(path)
        except (OSError, AttributeError) as failure:
            tried += f"  {way}: {failure}\n"
    raise ImportError(f"cannot load libblockmesh. Tried:\n{tried}"
                      f"Install it, or set BLOCKMESH_LIBRARY to the path of {SONAME}.")
