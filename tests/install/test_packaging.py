"""Builds the project elsewhere, as packagers and other projects do, from the last commit."""

import json

import harness

CMAKE_PROJECT = """cmake_minimum_required(VERSION 3.13)
project(solver C)
find_package(blockmesh 1.1 REQUIRED COMPONENTS cgns)
add_executable(walk examples/walk.c)
target_link_libraries(walk blockmesh::blockmesh)
"""


class Packaging(harness.Case):
    def clone(self, folder):
        self.run_program("git", "clone", "--quiet", harness.SOURCE.as_uri(), folder)

    def test_a_tarball_builds_and_installs(self):
        self.run_program("meson", "dist", "-C", harness.BUILD, "--no-tests", "--allow-dirty")
        tarball = max(harness.BUILD.glob("meson-dist/*.tar.xz"), key=lambda p: p.stat().st_mtime)
        self.run_program("tar", "xf", tarball)
        source = self.folder / tarball.name.removesuffix(".tar.xz")
        self.run_program("meson", "setup", "out", source, "--prefix", self.folder / "prefix",
                         "-Dbuildtype=plain", "-Dwerror=true")
        self.run_program("meson", "install", "-C", "out")
        compiled = {path.relative_to(self.folder).parts[1]
                    for path in self.folder.glob("out/**/*.o")}
        self.assertEqual(compiled - {"bindings", "meson-private"}, {"lib", "tools"})
        self.run_program("meson", "configure", "out", "-Ddefault_library=static", "--prefix",
                         self.folder / "static")
        self.run_program("meson", "install", "-C", "out")
        self.run_program("rm", "-r", "out")

        program = self.folder / "prefix/bin/blockmesh"
        self.run_program(program, "merge", source / "examples/grids/bend.grd", "merged.cgns")
        info = json.loads(self.run_program(program, "info", "merged.cgns", "--json").stdout)
        self.assertEqual((info["format"], info["blocks"], info["cells"]), ("cgns", 2, 576))
        manual = (self.folder / "prefix/share/man/man1/blockmesh.1").read_text()
        self.assertIn(r"\-\-save\-schedule", manual)

        (source / "CMakeLists.txt").write_text(CMAKE_PROJECT)
        self.run_program("cmake", "-G", "Ninja", "-S", source, "-B", "solver",
                         f"-DCMAKE_PREFIX_PATH={self.folder}/static")
        self.run_program("cmake", "--build", "solver")
        self.run_program("rm", "-r", "static", "prefix")
        self.assertIn("\n2 blocks, ", self.run_program("solver/walk", "merged.cgns").stdout)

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
