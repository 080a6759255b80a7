"""Lays out the Python package as the wheel has it, with the built files in its folder _native.

usage: stage_wheel.py PACKAGE OUTPUT [PLACE BUILT_FILE]...

Versions of meson-python differ in where they put a library and in the run paths that they give it,
and a wheel cannot hold links. All of them take a finished folder as it is.
"""

import shutil
import sys
from pathlib import Path


def main(package: str, output: str, *pairs: str) -> None:
    shutil.rmtree(output, ignore_errors=True)
    shutil.copytree(package, output, ignore=shutil.ignore_patterns("__pycache__"))
    for place, built in zip(pairs[::2], pairs[1::2]):
        path = Path(output, "_native", place)
        path.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(built, path)


if __name__ == "__main__":
    main(*sys.argv[1:])
