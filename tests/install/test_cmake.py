"""Builds CMake projects outside the checkout, against an installation that has been moved."""

import re
import shutil
import sys

import harness
import installed
from installed import BEND, EXAMPLES

sys.path.insert(0, str(harness.SOURCE / "tests/mpi"))
import launch  # noqa: E402

CONFIG = "cmake/blockmesh/blockmesh-config.cmake"


class CMake(installed.Case):
    def configure(self, languages, *lines, options=(), code=0):
        """Returns what CMake said, on one line."""
        (self.folder / "CMakeLists.txt").write_text("\n".join(
            ["cmake_minimum_required(VERSION 3.13)", f"project(solver {languages})", *lines, ""]))
        done = self.run_program("cmake", "-G", "Ninja", "-B", "out", "-Werror=dev", *options,
                                f"-DCMAKE_PREFIX_PATH={self.prefix}", code=code)
        return " ".join((done.stdout + done.stderr).split())

    def without_compiler(self, *lines, code=0, config=None):
        """Without a language CMake does not know the name of the system's library folder."""
        folder = config or (self.libdir / CONFIG).parent
        lines = [line.replace("FOLDER", f"PATHS {folder} NO_DEFAULT_PATH") for line in lines]
        return self.configure("NONE", *lines, code=code)

    def program(self, name, source, target):
        sources = " ".join(shutil.copy(path, self.folder) for path in source)
        return f"add_executable({name} {sources})\ntarget_link_libraries({name} {target} m)"

    def needs(self, *parts):
        built = re.search(r"set\(_blockmesh_parts (.*)\)", (self.libdir / CONFIG).read_text())[1]
        if not set(parts) <= set(built.split()):
            self.skipTest("this needs " + " and ".join(parts))

    def build_both_kinds(self, languages, *lines):
        """Yields once with the shared libraries, and once with the archives."""
        for static in ("OFF", "ON"):
            said = self.configure(languages, *lines,
                                  options=[f"-Dblockmesh_USE_STATIC_LIBS={static}"])
            self.assertNotIn("Warning", said)
            self.run_program("cmake", "--build", "out")
            needed = self.run_program("readelf", "-d", "out/solver").stdout
            self.assertEqual("[libblockmesh" in needed, static == "OFF")
            yield

    def mpirun(self, *words):
        return self.run_program(*launch.command(2, *words), env=launch.environment(self.folder))

    def test_c_reads_cgns_with_no_variable_set(self):
        grid = "bend.cgns" if harness.has_format("cgns") else "bend.yaml"
        self.blockmesh("convert", BEND, grid)
        for _ in self.build_both_kinds(
                "C", "find_package(blockmesh 1.1 REQUIRED)", "find_package(blockmesh REQUIRED)",
                self.program("solver", [EXAMPLES / "walk.c"], "blockmesh::blockmesh")):
            self.assert_counts("out/solver", grid, env={})

    def test_mpi_from_cpp(self):
        self.needs("mpi")
        (self.folder / "solver.cpp").write_text("""
            #include <blockmesh/blockmesh.h>
            #include <blockmesh/mpi.h>
            int main(int argc, char **argv) {
                bm_model *model;
                MPI_Init(&argc, &argv);
                bm_status status = bm_mpi_read(MPI_COMM_WORLD, argv[1], 0, 0, 0, &model);
                MPI_Finalize();
                return status != BM_OK || bm_model_rank_count(model) != 2;
            }""")
        for _ in self.build_both_kinds(
                "CXX", "find_package(blockmesh 1.1 REQUIRED COMPONENTS MPI)",
                "add_executable(solver solver.cpp)",
                "target_link_libraries(solver blockmesh::mpi)"):
            self.mpirun("out/solver", BEND)

    def test_fortran_with_and_without_mpi(self):
        self.needs("mpi_fortran")
        for _ in self.build_both_kinds(
                "Fortran", "find_package(blockmesh 1.1 REQUIRED COMPONENTS fortran mpi_fortran)",
                self.program("walk", [EXAMPLES / "walk.f90"], "blockmesh::fortran"),
                self.program("solver", [harness.SOURCE / "tests/bindings/ranks.f90"],
                             "blockmesh::mpi_fortran")):
            self.assert_counts("out/walk", BEND, env={})
            self.assertEqual(self.mpirun("out/solver", BEND).stdout.split(), ["exchanged"] * 2)

    def test_versions(self):
        version = self.blockmesh("--version").stdout.split()[1]
        answers = {"1": 1, "1.0": 1, version: 1, f"{version} EXACT": 1, "1.0 EXACT": 0, "1.99": 0,
                   "0.9": 0, "2": 0, "0.9...2": 1, f"1...{version}": 1, f"1...<{version}": 0}
        said = self.without_compiler(*(
            f'find_package(blockmesh {asked} QUIET FOLDER)\nmessage("[${{blockmesh_FOUND}}]")'
            for asked in answers))
        self.assertEqual(dict(zip(answers, map(int, re.findall(r"\[(\d)\]", said)))), answers)

    def test_what_is_missing_is_named(self):
        bare = shutil.copytree((self.libdir / CONFIG).parent, self.folder / "lib/cmake/blockmesh")
        config = bare / "blockmesh-config.cmake"
        text = re.sub(r"(set\(_blockmesh_parts) .*", r"\1 fortran)", config.read_text())
        config.write_text(text.replace("kinds SHARED STATIC", "kinds SHARED"))
        said = self.without_compiler(
            "find_package(blockmesh REQUIRED OPTIONAL_COMPONENTS mpi FOLDER)",
            'message("optional: ${blockmesh_mpi_FOUND}")', "set(blockmesh_USE_STATIC_LIBS ON)",
            "find_package(blockmesh REQUIRED COMPONENTS mpi_fortran fortran hdf FOLDER)",
            code=1, config=bare)
        for words in ("optional: FALSE", "lacks the component 'mpi_fortran'",
                      "-Dmpi=enabled -Dfortran=enabled", "'fortran' needs Fortran among",
                      "no component 'hdf'", "has no archives"):
            self.assertIn(words, said)

    def test_another_mpi_is_warned_of(self):
        self.needs("mpi")
        own = re.search(r'_mpi_includes "([^;"]*)', (self.libdir / CONFIG).read_text())[1]
        if not own:
            self.skipTest("this needs an MPI that was found by its wrapper")
        said = self.without_compiler(*(
            f"set(MPI_C_HEADER_DIR {folder})\nfind_package(blockmesh COMPONENTS mpi FOLDER)"
            for folder in (own, "/other/include")))
        self.assertEqual(re.findall(r"uses the MPI in (\S+),", said), ["/other/include"])


if __name__ == "__main__":
    installed.main()
