"""The command measure. VTK judges the files that it can read."""

import json

import harness

try:
    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
    from vtkmodules.vtkIOXML import vtkXMLMultiBlockDataReader, vtkXMLUnstructuredGridReader
except ImportError:
    vtk_to_numpy = None

RULES = "conditions: [{name: floor, kind: wall, where: {face: jmin}}, " \
        "{name: lid, where: {face: jmax}}]"


class Measure(harness.Case):
    def setUp(self):
        """Cells of 2 x (1 or 3) x 1."""
        super().setUp()
        points = [(2 * i, j * j, k) for k in range(2) for j in range(3) for i in range(3)]
        numbers = " ".join(str(point[c]) for c in range(3) for point in points)
        (self.folder / "in.xyz").write_text(f"1\n3 3 2\n{numbers}\n")
        (self.folder / "rules.yaml").write_text(RULES)

    def measure(self, output, *options, code=0):
        return self.blockmesh("measure", "in.xyz", output, "--conditions", "rules.yaml", *options,
                              code=code)

    def read_cells(self, name):
        """The cell arrays that VTK finds, with its own volumes as "Size"."""
        if not vtk_to_numpy:
            self.skipTest("this needs VTK")
        is_tree = name.endswith(".vtm")
        reader = vtkXMLMultiBlockDataReader() if is_tree else vtkXMLUnstructuredGridReader()
        reader.SetFileName(str(self.folder / name))
        sizes = vtkCellSizeFilter()
        sizes.SetVolumeArrayName("Size")
        sizes.SetInputConnection(reader.GetOutputPort())
        sizes.Update()
        grid = sizes.GetOutputDataObject(0)
        while grid.IsA("vtkMultiBlockDataSet"):
            grid = grid.GetBlock(0)
        data = grid.GetCellData()
        return {data.GetArrayName(n): vtk_to_numpy(data.GetArray(n))[:4].round(12).tolist()
                for n in range(data.GetNumberOfArrays())}

    def test_vtk_reads_them(self):
        for name in ("out.vtm", "out.vtu"):
            self.assertIn("'Measures' has Volume, CentroidX", self.measure(name).stdout)
            found = self.read_cells(name)
            self.assertEqual(found["Volume"], found["Size"])
            self.assertEqual(found["Centroid"][3], [3, 2.5, 0.5])
            self.assertEqual(found["TurbulentDistance"], [0.5, 0.5, 2.5, 2.5])
            self.assertEqual(found["FirstCellHeight"], [1, 1, 0, 0])
            self.assertEqual(found["AspectRatio"], [2, 2, 3, 3])

    def test_walls_may_be_chosen_and_a_file_measured_again(self):
        self.measure("out.yaml", "--add", "skew", "--add", "wall-distance")
        self.blockmesh("measure", "out.yaml", "out.vtu", "--add", "wall-distance,first-cell-height",
                       "--wall", "l*")
        found = self.read_cells("out.vtu")
        self.assertEqual((found["TurbulentDistance"], found["FirstCellHeight"], found["Skew"]),
                         ([3.5, 3.5, 1.5, 1.5], [0, 0, 3, 3], [0] * 4))
        self.measure("out.vtu", "--wall", "lid", "--wall-kind", "wall")
        self.assertEqual(self.read_cells("out.vtu")["FirstCellHeight"], [1, 1, 3, 3])

    def test_a_format_holds_them_or_is_refused(self):
        for each in json.loads(self.blockmesh("formats", "--json").stdout):
            if not each["write"] or each["name"] in ("vtk", "vtu"):
                continue
            done = self.measure("out", "--to", each["name"], "--add", "volume", code=None)
            if done.returncode == 0:
                found = self.info("out")["variables"]
                self.assertEqual([(v["name"], v["location"]) for v in found], [("Volume", "cells")])
            else:
                self.assertIn("cannot hold; write .cgns", done.stderr)

    def test_bad_requests(self):
        done = self.blockmesh("measure", "missing.xyz", "out.vtu", "--add", "volme", code=2)
        self.assertIn("did you mean 'volume'?", done.stderr)
        self.assertIn("--wall-kind", self.measure("out.vtu", "--wall-kind", "hot", code=2).stderr)
        self.assertIn("'floor'", self.measure("out.vtu", "--wall", "flor", code=1).stderr)
        self.assertEqual(self.files(), ["in.xyz", "rules.yaml"])


if __name__ == "__main__":
    harness.main()
