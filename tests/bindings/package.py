"""Imports the Python package over the library of this build, or skips the test."""

import importlib
import os

import harness

LIBRARY = harness.BUILD / "lib/libblockmesh.so.1"
GRIDS = harness.SOURCE / "examples/grids"
BEND = GRIDS / "bend.grd"

if harness.SANITIZED or not LIBRARY.exists():
    harness.skip("this needs a plain shared library")
os.environ["BLOCKMESH_LIBRARY"] = str(LIBRARY)
try:
    np = importlib.import_module("numpy")
except ImportError:
    harness.skip("this needs numpy")
bm = importlib.import_module("blockmesh")
