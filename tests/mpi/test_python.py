"""blockmesh.mpi, with mpi4py."""

import importlib.util
import os
import shutil
import sys

import harness
import launch

BEND = harness.SOURCE / "examples" / "grids" / "bend.grd"
LIBRARY = harness.BUILD / "lib/libblockmesh.so.1"


class Python(launch.Case):
    def python(self, code, library=LIBRARY, status=0):
        return self.run_program(sys.executable, "-c", code, code=status,
                                env={"BLOCKMESH_LIBRARY": str(library)})

    def import_failure(self, first="", library=LIBRARY):
        """MPI is not started, which saves time."""
        code = f"import sys, mpi4py; mpi4py.rc.initialize = False; {first}\nimport blockmesh.mpi"
        return self.python(code, library, None).stderr

    def test_promises(self):
        failure = self.import_failure()
        if "mpich" in os.environ.get("BLOCKMESH_MPICC", "") and failure:
            self.assertRegex(failure, "ImportError: mpi4py was built for the MPI of .* Build one")
            return
        (self.folder / "short.grd").write_text("2 2 2\n" + "0 0 0\n" * 7 + "0 0 oops\n")
        (self.folder / "titled.xyz").write_text("A title\n1\n7 1 1\n0 1 2 3 4 5 6\n" + "0 " * 14)
        self.mpirun(3, sys.executable, "-m", "mpi4py", harness.SOURCE / "tests/mpi/ranks.py", BEND,
                    "short.grd", "titled.xyz")

    def test_only_this_module_needs_mpi4py(self):
        self.python("import sys, blockmesh; assert 'mpi4py' not in sys.modules")
        self.assertIn("ImportError: blockmesh.mpi needs mpi4py",
                      self.import_failure("sys.modules['mpi4py.MPI'] = None"))

    def test_a_missing_library_is_named(self):
        alone = shutil.copy(LIBRARY, self.folder)
        self.assertIn("ImportError: cannot load libblockmesh-mpi", self.import_failure("", alone))


if __name__ == "__main__":
    if harness.SANITIZED or not LIBRARY.exists() or not importlib.util.find_spec("mpi4py"):
        harness.skip("this needs mpi4py and a plain shared library")
    os.environ["BLOCKMESH_LIBRARY"] = str(LIBRARY)
    os.environ["PYTHONPATH"] = str(harness.SOURCE / "bindings/python")
    os.environ.pop("LD_LIBRARY_PATH", None)  # Meson's would hide a library that is not found.
    launch.main()
