"""What the command-line and corpus tests share. Meson sets the environment."""

import csv
import json
import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

BLOCKMESH = os.environ["BLOCKMESH"]
SOURCE = Path(os.environ["BLOCKMESH_SOURCE"])
BUILD = Path(os.environ["BLOCKMESH_BUILD"])
SHARED = Path(os.environ.get("BLOCKMESH_SHARED", SOURCE.parent / "shared"))
CORPUS = SHARED / "corpus"
SANITIZED = os.environ.get("BLOCKMESH_SANITIZED") == "1"
SKIPPED = 77


def expected(folder):
    """The rows of a corpus folder's table of expected values."""
    with open(CORPUS / folder / "EXPECTED.tsv", encoding="utf-8") as table:
        return list(csv.DictReader(table, delimiter="\t"))


def build_option(name):
    options = json.loads((BUILD / "meson-info/intro-buildoptions.json").read_text())
    return next(option["value"] for option in options if option["name"] == name)


def public_functions(without=("mpi.h",)):
    """The names of the functions that the public headers declare."""
    headers = [path for path in SOURCE.glob("include/blockmesh/*.h") if path.name not in without]
    text = "".join(path.read_text() for path in headers)
    return set(re.findall(r"^BM_API[^;(]*?\b(bm_\w+)\(", text, re.MULTILINE))


class Case(unittest.TestCase):
    """A test with an empty folder, self.folder, in which its programs run."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def run_program(self, *command, code=0, env=None):
        """Runs a program, asserts its exit code unless that is None, and returns the result."""
        done = subprocess.run(
            [str(word) for word in command], cwd=self.folder, env={**os.environ, **(env or {})},
            capture_output=True, text=True, errors="replace", check=False)
        if code is not None:
            self.assertEqual(done.returncode, code, f"{command}\n{done.stdout}{done.stderr}")
        return done

    def blockmesh(self, *arguments, code=0, env=None):
        return self.run_program(BLOCKMESH, *arguments, code=code, env=env)

    def info(self, *arguments):
        return json.loads(self.blockmesh("info", *arguments, "--json").stdout)

    def tool(self, name, *arguments, code=0):
        """Runs one of the independent checkers that come with the corpus."""
        return self.run_program(sys.executable, SHARED / "tools" / name, *arguments, code=code)

    def files(self):
        return sorted(path.name for path in self.folder.iterdir())


def has_format(name):
    listing = subprocess.run([BLOCKMESH, "formats", "--json"], capture_output=True, check=True)
    if listing.stderr:  # a plugin that does not load must not pass for one that was not built
        raise RuntimeError(listing.stderr.decode())
    return any(entry["name"] == name for entry in json.loads(listing.stdout))


def skip(reason):
    print("skipped:", reason)
    sys.exit(SKIPPED)


def main(needs_corpus=False, needs_formats=()):
    """Runs the file's tests, or reports them skipped if something that they need is missing."""
    missing = [name for name in needs_formats if not has_format(name)]
    if needs_corpus and not CORPUS.is_dir():
        missing.append("the corpus")
    if missing:
        skip("this needs " + " and ".join(missing))
    unittest.main()
