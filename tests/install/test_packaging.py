"""Builds the project elsewhere, as packagers and other projects do, from the last commit."""

import json

import harness

QUICK = ["-Dbuildtype=plain", "-Dwerror=true", "-Dtests=disabled"]


class Packaging(harness.Case):
    def clone(self, folder):
        self.run_program("git", "clone", "--quiet", harness.SOURCE.as_uri(), folder)

    def install_and_merge(self, source, env=None):
        self.run_program("meson", "setup", "out", source, "--prefix", self.folder / "prefix",
                         *QUICK, env=env)
        self.run_program("meson", "install", "-C", "out")
        self.run_program("rm", "-r", "out")
        program = self.folder / "prefix/bin/blockmesh"
        self.run_program(program, "merge", f"{source}/examples/grids/bend.grd", "merged.cgns")
        info = json.loads(self.run_program(program, "info", "merged.cgns", "--json").stdout)
        self.assertEqual((info["format"], info["blocks"], info["cells"]), ("cgns", 2, 576))
        manual = (self.folder / "prefix/share/man/man1/blockmesh.1").read_text()
        self.assertIn(r"\-\-save\-schedule", manual)

    def test_a_tarball_builds_and_installs(self):
        self.run_program("meson", "dist", "-C", harness.BUILD, "--no-tests", "--allow-dirty")
        tarball = max(harness.BUILD.glob("meson-dist/*.tar.xz"), key=lambda p: p.stat().st_mtime)
        self.run_program("tar", "xf", tarball)
        self.install_and_merge(tarball.name.removesuffix(".tar.xz"))

    def test_a_clone_builds_with_clang_and_installs(self):
        self.clone("clone")
        self.install_and_merge("clone", env={"CC": "clang", "CXX": "clang++"})

    def test_it_is_a_subproject_without_any_optional_part(self):
        self.clone("subprojects/libblockmesh")
        (self.folder / "meson.build").write_text(
            "project('solver', 'c')\n"
            "blockmesh = dependency('blockmesh', fallback: 'libblockmesh')\n"
            "executable('walk', 'walk.c', dependencies: blockmesh)\n")
        self.run_program("cp", harness.SOURCE / "examples/walk.c", ".")
        setup = self.run_program("meson", "setup", "out", "-Dbuildtype=plain", "-Dwerror=true",
                                 "-Dauto_features=disabled", "--force-fallback-for=blockmesh")
        self.assertNotRegex(setup.stdout.split("Optional parts")[1].split("\n\n")[0], "YES")
        self.run_program("ninja", "-C", "out")
        program = self.folder / "out/subprojects/libblockmesh/tools/blockmesh/blockmesh"
        self.run_program(program, "merge", harness.SOURCE / "examples/grids/bend.grd", "merged.xyz")
        self.run_program(program, "split", "merged.xyz", "split.yaml", "--ranks", "5")
        self.assertEqual(self.info("split.yaml")["ranks"], 5)
        self.assertIn("\n2 blocks, ", self.run_program("out/walk", "merged.xyz").stdout)


if __name__ == "__main__":
    harness.main(needs_formats=["cgns"])
