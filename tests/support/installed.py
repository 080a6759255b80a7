"""A test case with the build installed into a temporary prefix."""

import os
import shlex
import shutil
import subprocess
import tempfile
from pathlib import Path

import harness

EXAMPLES = harness.SOURCE / "examples"
BEND = EXAMPLES / "grids/bend.grd"
COUNTS = "48 blocks, 232 connections, 56 boundaries, 1728 points"


class Case(harness.Case):
    @classmethod
    def setUpClass(cls):
        stage = tempfile.TemporaryDirectory()
        cls.addClassCleanup(stage.cleanup)
        subprocess.run(["meson", "install", "-C", harness.BUILD, "--no-rebuild", "--quiet",
                        "--destdir", stage.name], check=True)
        # The files now lie elsewhere than the configured prefix, as after moving an installation.
        cls.prefix = Path(stage.name + harness.build_option("prefix"))
        cls.libdir = cls.prefix / harness.build_option("libdir")
        cls.env = {"PKG_CONFIG_PATH": str(cls.libdir / "pkgconfig")}
        cls.run_env = {"LD_LIBRARY_PATH": str(cls.libdir)}
        for path in cls.libdir.glob("pkgconfig/*.pc"):
            lines = path.read_text().splitlines(keepends=True)
            path.write_text("".join(
                f"prefix={cls.prefix}\n" if line.startswith("prefix=") else line for line in lines))

    def flags(self, *options, package="blockmesh"):
        done = self.run_program("pkg-config", "--cflags", "--libs", *options, package, env=self.env)
        return shlex.split(done.stdout)

    def compile(self, example, *flags, compiler="cc", output="program"):
        source = shutil.copy(EXAMPLES / example, self.folder)
        self.run_program(compiler, Path(source).name, "-o", output, *flags)
        return self.folder / output

    def assert_counts(self, *command, env=None):
        done = self.run_program(*command, env=self.run_env if env is None else env)
        self.assertEqual(done.stdout.splitlines()[-1], COUNTS)


def main(**needs):
    if harness.SANITIZED or harness.build_option("default_library") != "both":
        harness.skip("this needs a plain build of both libraries")
    os.environ.pop("LD_LIBRARY_PATH", None)
    harness.main(**needs)
