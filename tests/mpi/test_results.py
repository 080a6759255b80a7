"""Results that several ranks write are those of a serial write, and come back on other ranks."""

import importlib.util
import shutil
import sys

import harness
import launch

BEND = harness.SOURCE / "examples" / "grids" / "bend.grd"
VTK_READS = """
import vtk
reader = vtk.vtkMultiBlockPLOT3DReader()
reader.SetXYZFileName("ranks-grid.x")
reader.SetQFileName("ranks-grid.q")
reader.SetFunctionFileName("ranks-grid.f")
reader.AutoDetectFormatOn()
reader.Update()
grid = reader.GetOutput()
points = grid.GetBlock(grid.GetNumberOfBlocks() - 1).GetPointData()
print(grid.GetNumberOfBlocks(), *(points.GetArray(n).GetValue(1) for n in ("Density", "Function2")))
"""


class Results(launch.Case):
    def test_promises(self):
        suffix = ".cgns" if harness.has_format("cgns") else ".yaml"
        self.blockmesh("refine", BEND, "fine.grd")
        self.blockmesh("merge", "fine.grd", "merged.yaml", "--max-cells", 400)
        self.mpirun(5, launch.RESULTS, "merged.yaml", suffix)
        self.assertEqual([name for name in self.files() if name.startswith(".")], [])

        twins = [name for name in self.files()
                 if name.startswith("serial-") and not name.endswith(".cgns")]
        self.assertGreater(len(twins), 30)
        for name in twins:
            ours = self.folder / name.replace("serial", "ranks")
            theirs = (self.folder / name).read_bytes().replace(b"file: serial-", b"file: ranks-")
            self.assertTrue(ours.read_bytes() == theirs, name)
        if suffix == ".cgns":
            self.judge_cgns()
        if importlib.util.find_spec("vtk") and not harness.SANITIZED:
            self.judge_plot3d()

    def test_each_allocation_may_fail(self):
        self.mpirun(2, launch.ALLOCATION)
        self.assertEqual([name for name in self.files() if name.startswith(".")], [])

    def judge_cgns(self):
        """HDF5 stamps its files with the time, so their content is compared."""
        contents = []
        for who in ("ranks", "serial"):
            self.blockmesh("convert", f"{who}-grid.cgns", "plain.yaml")
            contents.append([path.read_bytes() for path in sorted(self.folder.glob("plain.*"))])
        self.assertTrue(contents[0] == contents[1])
        if shutil.which("cgnscheck"):
            self.assertNotIn("ERROR", self.run_program("cgnscheck", "ranks-grid.cgns").stdout)
        if (harness.SHARED / "tools" / "gridcheck").exists() and not harness.SANITIZED:
            self.tool("gridcheck", "ranks-grid.cgns", "--same-values", "serial-grid.cgns")

    def judge_plot3d(self):
        blocks, density, narrow = self.run_program(sys.executable, "-c", VTK_READS).stdout.split()
        self.assertEqual(int(blocks), self.info("merged.yaml")["blocks"])
        whole = ((int(blocks) - 1) * 61 * 53 * 47 + 1) * 11  # value_at() in results.c
        self.assertEqual((float(density), float(narrow)), (whole / 3, -whole - 8))


if __name__ == "__main__":
    launch.main()
