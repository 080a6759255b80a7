"""The commands that edit a grid."""

import json

import harness

BEND = harness.SOURCE / "examples/grids/bend.grd"
# Forty-five degrees of a ring in two blocks, whose periodic sides belong to different ones.
SECTOR = """blockmesh: 1
vertices: {0: [1, 0, 0], 1: [2, 0, 0], 2: [0.9, 0.4, 0], 3: [1.8, 0.8, 0],
           4: [R, R, 0], 5: [D, D, 0], 6: [1, 0, 1], 7: [2, 0, 1], 8: [0.9, 0.4, 1],
           9: [1.8, 0.8, 1], 10: [R, R, 1], 11: [D, D, 1]}
hexas:
  - {vertices: [0, 1, 3, 2, 6, 7, 9, 8], cells: [3, 5, 3]}
  - {vertices: [5, 4, 2, 3, 11, 10, 8, 9], cells: [3, 3, 3]}
periodic:
  - {name: pitch, twins: [[0, 4], [1, 5], [6, 10], [7, 11]]}
conditions:
  - {name: casing, type: BCWall, where: {condition: Unspecified}}
  - {name: middle, type: BCSymmetryPlane, where: {face: kmin}}
""".replace("R", repr(0.5**0.5)).replace("D", repr(2**0.5))


class Edit(harness.Case):
    def setUp(self):
        super().setUp()
        (self.folder / "sector.yaml").write_text(SECTOR)

    def test_the_steps_of_a_transform_come_in_order(self):
        low, high = self.info(BEND)["bbox"][:3], self.info(BEND)["bbox"][3:]
        self.blockmesh("transform", BEND, "a.yaml", "--translate", "0,0,7", "--rotate", "z,90",
                       "--mirror", "x", "--unit", "mm", "--scale", 2, "--right-handed")
        found = self.info("a.yaml")
        self.assertEqual(found["length_unit"], 0.001)
        self.assertEqual(found["bbox"], [-2 * high[1], -2 * high[0], 2 * low[2] + 7,
                                         -2 * low[1], -2 * low[0], 2 * high[2] + 7])

    def test_scalars_are_named_only_where_vectors_turn(self):
        (self.folder / "flat.dat").write_text(
            "VARIABLES = X Y U\nZONE I=2 J=2 F=POINT\n0 1 5\n1 1 5\n0 2 5\n1 2 5\n")
        self.blockmesh("connect", "flat.dat", "row.yaml", "--translate", "1,0,0")
        self.blockmesh("extrude", "flat.dat", "ring.yaml", "--cells", 2, "--around", "x,30")
        for command, turns in [
            ("transform flat.dat --translate 1,0,0 --scale 2", False),
            ("transform flat.dat --scale 1,-1,1", True),
            ("transform flat.dat --mirror x", True),
            ("transform flat.dat --rotate z,5", True),
            ("extrude flat.dat --cells 1 --along 0,0,1", False),
            ("extrude flat.dat --cells 1 --around x,5", True),
            ("repeat row.yaml --copies 2", False),
            ("repeat ring.yaml --copies 2", True),
            ("repeat flat.dat --mirror x", True),
        ]:
            told = self.blockmesh(*command.split(), "out.yaml").stdout
            self.assertEqual("taken for scalars, and left as they are: U" in told, turns, command)

    def test_a_periodic_join_outlasts_its_cut_in_any_file(self):
        joined = self.info("sector.yaml")["joined_face_cells"]
        for suffix in ["yaml", "xyz"] + ["cgns"] * harness.has_format("cgns"):
            with self.subTest(suffix):
                done = self.blockmesh("extract", "sector.yaml", f"a.{suffix}", "--blocks", 1)
                self.assertIn("1 periodic join is cut", done.stderr)
                self.blockmesh("extract", "sector.yaml", "b.yaml", "--blocks", 2)
                self.blockmesh("combine", f"a.{suffix}", "b.yaml", "whole.yaml")
                self.assertEqual(self.info("whole.yaml")["joined_face_cells"], joined)

    def test_each_input_of_a_combination_gets_its_own_solution(self):
        for name, x in (("a", 0), ("b", 1)):
            (self.folder / f"{name}.dat").write_text(
                f"VARIABLES = x y {name}\nZONE I=2 J=2\n"
                + "".join(f"{x + n % 2} {n // 2} {n}\n" for n in range(4)))
            self.blockmesh("convert", f"{name}.dat", f"{name}.x")
        command = ["combine", "a.x", "b.x", "whole.yaml", "--solution=a.f", "--connectivity=a.nmf"]
        self.assertIn("once for each of the 2", self.blockmesh(*command, code=2).stderr)
        self.blockmesh(*command, "--solution=b.f", "--connectivity=b.nmf")
        found = self.info("whole.yaml")["variables"]
        self.assertEqual([(one["name"], one["blocks"]) for one in found], [("a", 1), ("b", 1)])

    def test_any_input_that_a_combination_would_lose_content_of_is_kept(self):
        for name, x in (("a", 0), ("b", 2)):
            (self.folder / f"{name}.dat").write_text(
                "VARIABLES = x y p\nZONE I=2 J=2\n"
                + "".join(f"{x + n % 2} {n // 2} {n}\n" for n in range(4)))
        before = (self.folder / "b.dat").read_text()
        self.blockmesh("combine", "a.dat", "b.dat", "b.dat", "--no-solutions")
        self.assertEqual((self.folder / "b.dat.orig").read_text(), before)
        self.blockmesh("combine", "a.dat", "b.dat.orig", "b.dat", "--no-solutions")
        self.assertEqual(self.files(), ["a.dat", "b.dat", "b.dat.orig", "sector.yaml"])

    def test_a_half_sector_becomes_a_ring(self):
        self.blockmesh("repeat", "sector.yaml", "a.yaml", "--mirror", "z")
        done = self.blockmesh("repeat", "a.yaml", "ring.yaml", "--copies", 8)
        self.assertIn("1152 cells", done.stdout)
        report = json.loads(self.blockmesh("check", "ring.yaml", "--json").stdout)
        self.assertEqual(report["distinct_points"], 64 * 4 * 7)
        done = self.blockmesh("extract", "sector.yaml", "a.yaml", "--condition", "cas*", "middle")
        self.assertIn("96 cells", done.stdout)

    def test_a_periodic_sector_is_refined_and_coarsened(self):
        done = self.blockmesh("refine", "sector.yaml", "a.yaml", "--factor", 3)
        self.assertIn("1944 cells", done.stdout)
        self.blockmesh("check", "a.yaml")
        self.assertIn("576 cells", self.blockmesh("refine", "sector.yaml", "b.yaml").stdout)
        done = self.blockmesh("coarsen", "a.yaml", "b.yaml")
        self.assertIn("j 0..15 into 7 cells", done.stderr)
        self.blockmesh("check", "b.yaml")

    def test_refining_rounds_a_cylinder_unless_it_is_linear(self):
        cylinder = harness.SOURCE / "examples/grids/cylinder.yaml"
        self.blockmesh("transform", cylinder, "a.xyz", "--rotate", "z,1")
        self.blockmesh("refine", "a.xyz", "b.xyz", "--linear", "--factor", 3)
        self.blockmesh("refine", "a.xyz", "c.xyz", "--factor", 3)
        old, linear, smooth = (self.info(name + ".xyz")["bbox"][3] for name in "abc")
        self.assertTrue(old == linear < smooth, (old, linear, smooth))

    def test_a_face_is_swept_to_a_slab_and_a_ring(self):
        (self.folder / "rules.yaml").write_text(
            "conditions: [{name: front, type: BCWall, where: {condition: casing}}]\n")
        self.blockmesh("extract", "sector.yaml", "a.yaml", "--condition", "middle")
        self.blockmesh("extrude", "a.yaml", "b.yaml", "--cells", 2, "--along", "0,0,-3",
                       "--conditions", "rules.yaml")
        found = self.info("b.yaml")
        self.assertEqual((found["cells"], found["bbox"][2]), (48, -3))
        self.assertLessEqual({"back", "front", "front_2"}, {c["name"] for c in found["conditions"]})
        done = self.blockmesh("extrude", "a.yaml", "b.yaml", "--cells=2", "--along=0,0,1",
                              "--periodic")
        self.assertIn("4 joins", done.stdout)
        self.blockmesh("extrude", "a.yaml", "b.yaml", "--cells", 8, "--around", "x,360,0,-1,0")
        report = json.loads(self.blockmesh("check", "b.yaml", "--json").stdout)
        self.assertEqual(report["distinct_points"], 8 * 4 * 9)

    def test_requests_that_cannot_be_met(self):
        for code, words, command, *options in (
                (2, "give --scale", "transform"),
                (2, "given twice", "transform", "--mirror=x", "--mirror=y"),
                (2, "needs an axis", "transform", "--mirror=xy"),
                (2, "3 numbers", "transform", "--scale=1,2"),
                (1, "45 degrees about z", "transform", "--scale=1,2,1"),
                (1, "to 1e100", "transform", "--scale=1e308"),
                (2, "either --copies or --mirror", "repeat"),
                (2, "--motion goes with", "repeat", "--mirror=z", "--motion=1"),
                (1, "room for 8", "repeat", "--copies=9"),
                (1, "the blocks are 1 to 2", "extract", "--blocks=1", "--blocks=3"),
                (2, "one argument too many", "extract", "--blocks", 1, 2),
                (2, "--factor", "coarsen", "--factor=0"),
                (1, "a block cannot have", "refine", "--factor=1000000000"),
                (2, "--cells is required", "extrude", "--along=0,0,1"),
                (2, "either --along or --around", "extrude", "--cells=1"),
                (2, "other than 0", "extrude", "--cells=1", "--around=x,0"),
                (1, "is 3-D", "extrude", "--cells=1", "--around=x,5"),
                (2, "at least two inputs", "combine")):
            with self.subTest(words):
                done = self.blockmesh(command, "sector.yaml", "a.yaml", *options, code=code)
                self.assertIn(words, done.stderr)
        self.assertEqual(self.files(), ["sector.yaml"])


if __name__ == "__main__":
    harness.main()
