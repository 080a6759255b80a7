"""Release 1.0's examples, built with its headers and libraries, run unchanged on this build.

The release is taken from the history, and built without optimisation or the optional parts that do
not show in its interface. Each example runs on both, and must print the same.
"""

import io
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

import harness
import installed

sys.path.insert(0, str(harness.SOURCE / "tests/mpi"))
import launch  # noqa: E402

RELEASE = "62b1e6f34d98d9f013cdfd27e9055273eea5aa14"
GIT = ["git", "-C", harness.SOURCE]


class Upgrade(installed.Case):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.old = Path(folder.name)
        cls.grid = cls.old / "examples/grids/bend.grd"
        archive = subprocess.run([*GIT, "archive", RELEASE], capture_output=True, check=True)
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extractall(cls.old)
        parts = [f"-D{part}=enabled" for part in ("mpi", "fortran")
                 if (cls.libdir / f"libblockmesh-{part}.so").exists()]
        for command in (["setup", "build", "--prefix", cls.old / "prefix", "--libdir=lib",
                         "-Dbuildtype=plain", "-Ddefault_library=shared",
                         "-Dauto_features=disabled", *parts],
                        ["install", "-C", "build", "--quiet"]):
            subprocess.run(["meson", *command], cwd=cls.old, check=True, stdout=subprocess.DEVNULL)
        cls.old_libdir = cls.old / "prefix/lib"
        cls.env = {"PKG_CONFIG_PATH": str(cls.old_libdir / "pkgconfig")}

    def build(self, pattern, *flags, compiler="cc", package="blockmesh", output="./program"):
        if not (self.old_libdir / f"pkgconfig/{package}.pc").exists():
            self.skipTest(f"{package} was not built")
        self.run_program(compiler, *sorted(self.old.glob("examples/" + pattern)), "-o", output,
                         *flags, *self.flags(package=package), "-lm")
        return output

    def run_on(self, libdir, *command, **env):
        """The dynamic linker's own log shows which libraries ran, for it may prefer a run path."""
        done = self.run_program(*command, env={
            "LD_LIBRARY_PATH": str(libdir), "LD_DEBUG": "libs", "LD_DEBUG_OUTPUT": "linker", **env})
        loaded = set()
        for log in self.folder.glob("linker.*"):
            loaded |= {Path(line.split()[-1]).parent for line in log.read_text().splitlines()
                       if "calling init" in line and "/libblockmesh" in line}
            log.unlink()
        self.assertEqual(loaded, {libdir})
        return done.stdout

    def assert_same(self, *command, **env):
        before = self.run_on(self.old_libdir, *command, **env)
        self.assertNotEqual(before, "")
        self.assertEqual(self.run_on(self.libdir, *command, **env), before)

    def test_c(self):
        for name in ("build", "carry_field", "merge", "sphere_levels"):
            with self.subTest(name):
                self.assert_same(self.build(name + ".c"))
        for name in ("walk", "pwgm_export"):
            with self.subTest(name):
                self.assert_same(self.build(name + ".c"), self.grid)

    def test_fortran(self):
        self.assert_same(self.build("walk.f90", compiler="gfortran", package="blockmesh-fortran"),
                         self.grid)

    def test_python(self):
        walk = [sys.executable, self.old / "examples/walk.py", self.grid]
        old_package = {"PYTHONPATH": str(self.old / "bindings/python")}
        before = self.run_on(self.old_libdir, *walk, **old_package)
        self.assertIn(installed.COUNTS, before)
        for package in (old_package, {"PYTHONPATH": str(harness.SOURCE / "bindings/python")}):
            self.assertEqual(self.run_on(self.libdir, *walk, **package), before)

    def test_mpi(self):
        heat = self.build("mpi/*.c", compiler=launch.tool("mpicc"), package="blockmesh-mpi")
        before, after = (
            launch.figures(self.run_on(libdir, *launch.command(2, heat, self.grid),
                                       **launch.environment(self.folder)))
            for libdir in (self.old_libdir, self.libdir))
        self.assertEqual(before["converged"], "yes")
        del before["most MiB on a rank"], after["most MiB on a rank"]
        self.assertEqual(after, before)

    def test_the_plugin(self):
        self.build("plugin/boxes.c", "-shared", "-fPIC", output="boxes.so")
        self.assert_same(self.build("walk.c"), self.old / "examples/plugin/step.boxes",
                         BLOCKMESH_PLUGIN_PATH=str(self.folder))


if __name__ == "__main__":
    if subprocess.run([*GIT, "cat-file", "-e", RELEASE], check=False).returncode != 0:
        harness.skip("this needs the project's history")
    installed.main()
