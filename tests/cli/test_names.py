"""Names that would mean something to a file's reader stay plain text, as that reader sees it."""

import json
import re
import shutil

import foam
import harness

try:
    from vtkmodules.vtkIOCGNSReader import vtkCGNSReader
    from vtkmodules.vtkIOGeometry import vtkFLUENTReader
    from vtkmodules.vtkIOXML import vtkXMLMultiBlockDataReader, vtkXMLUnstructuredGridReader
except ImportError:
    harness.skip("this needs VTK")

NAMES = ['a "b" c', "it's; so", '#include "x"', "$(x); {a}\\", "<&> 100%d %s", "ZONE, I=3 // é",
         "a\ttab", "-- /* 1"]
PRINTABLE = [name.replace("\t", "?") for name in NAMES]
WORD = r"[A-Za-z][\w-]*"


def tecplot_text():
    """A row of cubes. Each name is that of a cube and of a variable."""
    quoted = ['"' + re.sub(r'(["\\])', r"\\\1", name) + '"' for name in NAMES]
    values = " ".join(map(str, range(len(NAMES))))
    return f"VARIABLES = X Y Z {' '.join(quoted)}\n" + "".join(
        f"ZONE T={name} I=2 J=2 K=2 F=POINT\n"
        + "".join(f"{x + n % 2} {n // 2 % 2} {n // 4} {values}\n" for n in range(8))
        for x, name in enumerate(quoted))


def array_names(data):
    return [data.GetArrayName(n) for n in range(data.GetNumberOfArrays())]


class Names(foam.Case):
    def convert(self, *output):
        """Each name is also the condition of its cube's floor."""
        (self.folder / "in.dat").write_text(tecplot_text(), "utf-8")
        rules = [{"name": name, "kind": "wall", "where": {"block": n + 1, "face": "jmin"}}
                 for n, name in enumerate(NAMES)]
        rules.append({"name": "rest", "kind": "wall", "where": {"condition": "Unspecified"}})
        (self.folder / "rules.yaml").write_text(json.dumps({"conditions": rules}))
        return self.blockmesh("convert", "in.dat", *output, "--conditions", "rules.yaml").stderr

    def patches(self, *output):
        """The names that the warning promises, which must be distinct words."""
        names = re.findall(r"is named '(.*?)'", self.convert(*output))
        self.assertEqual(len(set(names)), len(NAMES))
        self.assertRegex(" ".join(names), f"^({WORD} ?)+$")
        return sorted([*names, "rest"])

    def load(self, reader, name):
        reader.SetFileName(str(self.folder / name))
        reader.Update()
        return reader.GetOutput()

    def found(self, pattern, name):
        return sorted(re.findall(pattern, (self.folder / name).read_text(), re.M))

    def test_openfoam(self):
        if harness.SANITIZED or not foam.is_installed():
            self.skipTest("this needs OpenFOAM")
        names = self.patches("case/a.foam")
        log = self.check_mesh("case").log
        self.assertEqual(sorted(re.findall(r"^ +(\S+) +\d+ +\d+ +ok", log, re.M)), names)

    def test_gmsh(self):
        if not shutil.which("gmsh"):
            self.skipTest("this needs Gmsh")
        names = self.patches("a.msh", "--to", "gmsh")
        self.run_program("gmsh", "a.msh", "-save", "-format", "msh22", "-o", "b.msh")
        self.assertEqual(self.found(r'^2 \d+ "(.*)"$', "b.msh"), names)

    def test_su2_ugrid_and_fluent(self):
        self.assertEqual(self.patches("a.su2"), self.found(r"^MARKER_TAG= (.*)$", "a.su2"))
        self.assertEqual(self.patches("a.ugrid"), self.found(r"^\d+ 4000 (.*)$", "a.mapbc"))
        self.assertEqual(self.patches("a.cas", "--to", "fluent"),
                         self.found(r"^\(39 \(\d+ wall (.*)\)\(\)\)$", "a.cas"))
        (self.folder / "a.dat").touch()
        self.assertEqual(self.load(vtkFLUENTReader(), "a.cas").GetNumberOfCells(), len(NAMES))

    def test_unstructured_cgns(self):
        if not harness.has_format("cgns"):
            self.skipTest("this needs the CGNS plugin")
        names = self.patches("a.cgns", "--write", "mesh=unstructured")
        reader = vtkCGNSReader()
        self.assertEqual(self.load(reader, "a.cgns").GetNumberOfCells(), len(NAMES))
        families = map(reader.GetFamilyArrayName, range(reader.GetNumberOfFamilyArrays()))
        self.assertLessEqual(set(names), set(families))
        self.assertEqual(reader.GetNumberOfPointArrays(), len(NAMES))

    def test_vtk(self):
        self.convert("a.vtu", "--write", "boundaries=yes")
        data = self.load(vtkXMLUnstructuredGridReader(), "a.vtu")
        self.assertEqual(array_names(data.GetPointData()), PRINTABLE)
        self.assertLessEqual({"Patch " + name for name in PRINTABLE},
                             set(array_names(data.GetFieldData())))
        self.convert("a.vtm")
        blocks = self.load(vtkXMLMultiBlockDataReader(), "a.vtm").GetBlock(0)
        self.assertEqual(array_names(blocks.GetBlock(0).GetPointData()), PRINTABLE)

    def test_tecplot(self):
        self.assertIn("a control code becomes '?': 'a?tab', 'a?tab'", self.convert("a.dat"))
        found = self.info("a.dat")
        self.assertEqual([one["name"] for one in found["variables"]], PRINTABLE)
        self.assertEqual(found["blocks"], len(NAMES))

    def test_plot3d_with_its_names_and_an_inp(self):
        told = self.convert("a.x", "--write", "connectivity=inp")
        self.assertIn("'?': 'it's; so', '$(x); {a}\\', 'a?tab'\n", told)
        found = self.info("a.x", "--solution", "a.f")
        self.assertEqual([one["name"] for one in found["variables"]],
                         [name.replace(";", ",") for name in PRINTABLE])
        self.assertEqual({one["name"] for one in found["conditions"]},
                         {*NAMES, "rest", "Unspecified"})


harness.main()
