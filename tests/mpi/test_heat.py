"""The heat example: right, and the same however the grid is cut."""

import subprocess
import sys

import harness
import launch

IN_C = [launch.HEAT]
IN_PYTHON = ["env", f"BLOCKMESH_LIBRARY={harness.BUILD / 'lib/libblockmesh.so.1'}",
             f"PYTHONPATH={harness.SOURCE / 'bindings/python'}", sys.executable, "-B", "-m",
             "mpi4py", harness.SOURCE / "examples/mpi/heat.py"]
RESULT = "result.cgns" if harness.has_format("cgns") else "result.yaml"


def has_python_twin():
    """Whether mpi4py is there, and is for this build's MPI."""
    code = "import mpi4py; mpi4py.rc.initialize = False; import blockmesh.mpi"
    return not harness.SANITIZED and subprocess.run(
        [*IN_PYTHON[:5], "-c", code], capture_output=True, check=False).returncode == 0


class Heat(launch.Case):
    def solve(self, ranks, *arguments, program=IN_C, converged="yes"):
        """The figures that are printed, and the temperatures by the place of their cell."""
        result = launch.figures(
            self.mpirun(ranks, *program, *arguments, "--field", "field").stdout)
        self.assertEqual(result["converged"], converged)
        field = {}
        for rank in range(ranks):
            for line in (self.folder / f"field.{rank}").read_text().splitlines():
                *centre, temperature = map(float, line.split())
                # The odd offset keeps round coordinates away from the edges of the bins.
                field[tuple(round(x * 1e5 + 0.318) for x in centre)] = temperature
        self.assertEqual(len(field), int(result["cells"]))
        return result, field

    def assert_same(self, label, field, other):
        self.assertEqual(field.keys(), other.keys())
        difference = max(abs(field[cell] - other[cell]) for cell in field)
        print(f"{label}: largest difference {difference:.1e}")
        self.assertLess(difference, 1e-12)

    def test_ranks_and_merging_do_not_change_the_field(self):
        _, serial = self.solve(1, "--save", "pipe.x")
        for ranks in (2, 4, 7):
            self.assert_same(f"{ranks} ranks", serial, self.solve(ranks)[1])
        self.blockmesh("merge", "pipe.x", "merged.x")
        self.assertEqual(self.info("merged.x")["blocks"], 1)
        for ranks in (1, 4):
            self.assert_same(f"merged, {ranks} ranks", serial, self.solve(ranks, "merged.x")[1])

    def test_a_grid_file_with_turned_blocks(self):
        bend = harness.SOURCE / "examples" / "grids" / "bend.grd"
        self.blockmesh("merge", bend, "merged.grd")
        self.assert_same("bend", self.solve(1, bend)[1], self.solve(3, "merged.grd")[1])

    def test_a_restart_on_other_ranks_goes_on_where_it_stopped(self):
        pipe = "--cells", 5
        figures, unbroken = self.solve(1, *pipe)
        _, halfway = self.solve(3, *pipe, "--steps", 12, "--result", RESULT, converged="no")
        self.assertEqual(self.info(RESULT)["blocks"], 4)
        restarted, field = self.solve(5, *pipe, "--restart", RESULT)
        self.assert_same("restarted on 5 ranks", unbroken, field)
        self.assertAlmostEqual(int(restarted["steps"]), int(figures["steps"]), delta=1)
        # Any start would converge to the same, so also look before that.
        _, field = self.solve(2, *pipe, "--restart", RESULT, "--steps", 12, converged="no")
        self.assertEqual(field, halfway)
        if not has_python_twin():
            return
        twin, field = self.solve(2, *pipe, "--restart", RESULT, program=IN_PYTHON)
        self.assert_same("restarted in Python", unbroken, field)
        self.assertEqual(twin.keys(), figures.keys())
        self.assertEqual(twin["largest error"], figures["largest error"])
        _, field = self.solve(2, *pipe, "--steps", 12, "--result", RESULT, program=IN_PYTHON,
                              converged="no")
        self.assert_same("the twins after 12 steps", halfway, field)
        self.assert_same("restarted from Python", unbroken,
                         self.solve(1, *pipe, "--restart", RESULT)[1])

    def test_the_error_is_of_second_order(self):
        coarse, fine = (
            float(launch.figures(self.mpirun(2, launch.HEAT, "--cells", n).stdout)["largest error"])
            for n in (8, 16))
        self.assertLess(fine, 1e-3)
        self.assertGreater(coarse / fine, 3.3)

    def test_a_missing_grid_is_reported_once(self):
        done = self.mpirun(2, launch.HEAT, "absent.x", code=1)
        self.assertEqual(done.stderr.count("heat: absent.x"), 1)


if __name__ == "__main__":
    launch.main()
