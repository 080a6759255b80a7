"""Installs the last commit with pip, as `pip install git+URL` does but with no network."""

import importlib.util
import json
import shutil
import signal
import subprocess
import sys

import harness
from installed import BEND, COUNTS, EXAMPLES

sys.path.insert(0, str(harness.SOURCE / "tests/mpi"))
import launch  # noqa: E402

LOADED = """
import blockmesh
blockmesh.formats()
print(*{line.split()[-1] for line in open("/proc/self/maps") if "libblockmesh" in line})
"""
RANKS = f"""
from mpi4py import MPI
import blockmesh.mpi
assert blockmesh.mpi.read(MPI.COMM_WORLD, "{BEND}").rank_count == 2
"""
OTHER_LIBRARY = "int bm_version(void) { return 1999000; }\n"


class Pip(harness.Case):
    def venv(self, program, *arguments, code=0, **env):
        return self.run_program(f"venv/bin/{program}", *arguments, code=code,
                                env={"PYTHONPATH": "", **env})

    def contents(self):
        return {path for path in self.folder.glob("venv/**/*") if not path.is_dir()}

    def wheel(self, source, setup):
        """Both wheels use one build folder, so that the second compiles next to nothing. Clang is
        used because no other test links the shared libraries with it."""
        self.venv("python", "-m", "pip", "install", "--no-build-isolation", "--no-index",
                  "--no-cache-dir", "--no-clean", source,
                  f"--config-settings=builddir={self.folder}/scratch/build",
                  f"--config-settings=setup-args={setup}", TMPDIR=f"{self.folder}/scratch",
                  CC="clang", CXX="clang++", CFLAGS="-O0", CXXFLAGS="-O0")

    def formats(self):
        done = self.venv("blockmesh", "formats", "--json")
        self.assertEqual(done.stderr, "")
        return {entry["name"] for entry in json.loads(done.stdout)}

    def test_it_installs_whole_and_bare_and_uninstalls(self):
        self.run_program(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip",
                         "venv")
        before = self.contents()
        scratch = self.folder / "scratch"
        scratch.mkdir()
        self.wheel("git+" + harness.SOURCE.as_uri(), "-Dwerror=true")
        scratch.rename(self.folder / "gone")
        self.assert_reads_and_writes()
        self.assert_keeps_to_its_own_library()
        self.assert_runs_on_ranks()
        self.assert_is_a_usual_command()
        self.venv("python", "-m", "pip", "uninstall", "--yes", "blockmesh")
        self.assertEqual(self.contents(), before)

        (self.folder / "gone").rename(scratch)
        self.wheel(next(scratch.glob("pip-req-build-*")), "-Dauto_features=disabled")
        shutil.rmtree(scratch)
        self.assertNotIn("cgns", self.formats())
        self.assertEqual([path.name for path in self.contents() if ".so" in path.name],
                         ["libblockmesh.so.1"])
        self.assertIn(COUNTS, self.venv("python", EXAMPLES / "walk.py", BEND).stdout)

    def assert_reads_and_writes(self):
        self.assertIn("cgns", self.formats())
        for grid in ("bend.cgns", "bend.adf"):
            self.venv("blockmesh", "convert", BEND, grid)
            self.assertIn(COUNTS, self.venv("python", EXAMPLES / "walk.py", grid).stdout)
        versions = self.venv("python", "-c", "import blockmesh as b, importlib.metadata as m; "
                             "print(b.__version__, b.library_version(), m.version('blockmesh'))")
        _, version = self.blockmesh("--version").stdout.split()
        self.assertEqual(versions.stdout.split(), [version] * 3)

    def assert_keeps_to_its_own_library(self):
        (self.folder / "other.c").write_text(OTHER_LIBRARY)
        self.run_program("cc", "-shared", "-fPIC", "other.c", "-o", "libblockmesh.so.1")
        other = {"LD_LIBRARY_PATH": str(self.folder)}
        self.venv("blockmesh", "info", "bend.cgns", **other)
        self.assertRegex(self.venv("python", "-c", LOADED, **other).stdout, r"^\S+/_native/\S+$")
        chosen = self.venv("python", "-c", LOADED, BLOCKMESH_LIBRARY=str(harness.BUILD / "lib"))
        self.assertTrue(chosen.stdout.startswith(str(harness.BUILD.resolve())), chosen.stdout)

    def assert_runs_on_ranks(self):
        if launch.tool("mpirun") and importlib.util.find_spec("mpi4py"):
            self.run_program(*launch.command(2, "venv/bin/python", "-c", RANKS),
                             env=launch.environment(self.folder))

    def assert_is_a_usual_command(self):
        self.assertIn("usage: blockmesh mrgb", self.venv("mrgb", "--help").stdout)
        self.venv("blockmesh", "nonsense", code=2)
        for path in ("bash-completion/completions/blockmesh", "zsh/site-functions/_blockmesh",
                     "man/man1/blockmesh.1"):
            self.assertTrue((self.folder / "venv/share" / path).exists(), path)
        with subprocess.Popen([self.folder / "venv/bin/blockmesh", "formats"],
                              stdout=subprocess.PIPE) as unread:
            unread.stdout.close()
        self.assertEqual(unread.returncode, -signal.SIGPIPE)


if __name__ == "__main__":
    if not importlib.util.find_spec("mesonpy") or not shutil.which("clang"):
        harness.skip("this needs meson-python and clang")
    harness.main(needs_formats=["cgns"])
