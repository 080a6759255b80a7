"""The pictures: their geometry, colours and legend."""

import re
from xml.etree import ElementTree

import harness

BEND = harness.SOURCE / "examples/grids/bend.grd"
SVG = "{http://www.w3.org/2000/svg}"


class Plot(harness.Case):
    def plot(self, grid, *options):
        self.blockmesh("plot", grid, "out.svg", *options)
        return ElementTree.parse(self.folder / "out.svg").getroot()

    def layer(self, picture, name):
        return picture.findall(f".//{SVG}g[@id='{name}']/{SVG}path")

    def labels(self, picture):
        return [text.text for text in picture.iter(SVG + "text")]

    def sheet(self):
        """A flat grid of 4 x 2 cells, twice as wide as it is high."""
        x = " ".join(str(i) for j in range(3) for i in range(5))
        y = " ".join(str(j) for j in range(3) for i in range(5))
        (self.folder / "sheet.xyz").write_text(f"1\n5 3\n{x}\n{y}\n")
        return "sheet.xyz"

    def test_a_flat_grid_is_seen_from_the_front_with_its_mesh(self):
        picture = self.plot(self.sheet(), "--size", "428")
        strokes = "".join(path.get("d") for path in self.layer(picture, "mesh"))
        lines = [[float(n) for n in line.split()] for line in strokes.split("M")[1:]]
        rows = [[14, y, 414, y] for y in (214, 114, 14)]
        columns = [[x, 214, x, 14] for x in (14, 114, 214, 314, 414)]
        self.assertEqual(lines, rows + columns)
        self.assertEqual(self.layer(picture, "boundaries")[0].get("d").count("M"), 4)
        self.assertEqual(self.labels(picture),
                         ["1 block", "block-1", "1 condition", "Unspecified", "x", "y"])

    def test_a_grid_one_cell_thick_is_drawn_like_a_flat_one(self):
        (self.folder / "slab.xyz").write_text(
            "1\n3 3 2\n" + "0 1 2 " * 6 + "0 0 0 1 1 1 2 2 2 " * 2 + "9*0 9*0.001\n")
        picture = self.plot("slab.xyz", "--size", "228")
        self.assertIn("M14 114 214 114", self.layer(picture, "mesh")[0].get("d"))

    def test_a_long_face_is_shaded_as_finely_as_its_outline(self):
        x = " ".join(str(i) for i in range(401))
        (self.folder / "long.xyz").write_text(
            "1\n401 2 2\n" + f"{x}\n" * 4 + "401*0 401*50 " * 2 + "802*0 802*50\n")
        self.assertEqual(len(self.layer(self.plot("long.xyz", "--view", "z"), "faces")), 400)

    def test_a_boundary_line_is_unlike_an_outline(self):
        picture = self.plot(self.sheet())
        outline, boundary = (bytes.fromhex(self.layer(picture, name)[0].get("stroke")[1:])
                             for name in ("outlines", "boundaries"))
        self.assertGreater(max(abs(a - b) for a, b in zip(outline, boundary)), 100)

    def test_a_window_leaves_the_rest_out(self):
        picture = self.plot(self.sheet(), "--window", "0.5,0.5,0,1.5,1.5,0")
        self.assertEqual(self.layer(picture, "mesh")[0].get("d").count("M"), 2)
        self.assertEqual(self.layer(picture, "boundaries"), [])

    def test_a_volume_shows_its_near_side(self):
        picture = self.plot(BEND)
        self.assertLessEqual({"48 blocks", "inlet", "wall", "outlet"}, set(self.labels(picture)))
        self.assertTrue(0 < len(self.layer(picture, "faces")) < 288)
        self.assertTrue(self.layer(picture, "hidden-outlines"))
        inlet = self.plot(BEND, "--hide", "wall", "--hide", "outlet", "--view", "-z")
        self.assertEqual(len(self.layer(inlet, "faces")), 48)
        self.assertNotIn("wall", self.labels(inlet))
        frame = self.plot(BEND, "--fill", "none", "--view", "30,40", "--mesh-lines")
        self.assertEqual(self.layer(frame, "faces") + self.layer(frame, "hidden-outlines"), [])
        self.assertTrue(self.layer(frame, "mesh"))

    def test_odd_names_stay_plain_text(self):
        (self.folder / "rules.yaml").write_text(
            r'conditions: [{name: "<a>&\"\n\u00e9", where: {condition: wall}}]')
        picture = self.plot(BEND, "--conditions", "rules.yaml")
        self.assertIn('<a>&"?\u00e9', self.labels(picture))
        names = [c["name"] for c in self.info(BEND, "--conditions", "rules.yaml")["conditions"]]
        self.assertIn('<a>&"\n\u00e9', names)
        table = self.blockmesh("info", BEND, "--conditions", "rules.yaml").stdout
        self.assertIn('\n<a>&"?\u00e9 ', table)

    def test_the_legend_has_one_row_for_a_name_and_room_for_it(self):
        name = "W" * 20
        (self.folder / "rules.yaml").write_text(
            f"conditions: [{{name: {name}, id: 7, where: {{condition: inlet}}}},"
            f" {{name: {name}, id: 8, where: {{condition: outlet}}}}]")
        picture = self.plot(BEND, "--conditions", "rules.yaml")
        self.assertIn("2 conditions", self.labels(picture))
        label, = [text for text in picture.iter(SVG + "text") if text.text == name]
        self.assertGreaterEqual(int(picture.get("width")) - int(label.get("x")), 13 * len(name))

    def test_ranks_and_levels_pick_the_colours(self):
        self.blockmesh("split", BEND, "split.yaml", "--ranks", "3")
        picture = self.plot("split.yaml")
        self.assertIn("rank 2", self.labels(picture))
        self.assertEqual(len({path.get("stroke") for path in self.layer(picture, "outlines")}), 3)
        self.run_program(harness.BUILD / "examples/sphere_levels", "levels.avm")
        picture = self.plot("levels.avm")
        self.assertIn("3 levels", self.labels(picture))
        behind = picture.find(f".//{SVG}g[@id='hidden-outlines']")
        self.assertGreater(float(behind.get("opacity")), 0.5)

    def test_what_cannot_be_drawn_leaves_no_file(self):
        self.blockmesh("convert", BEND, "bend.conn_n")
        for arguments, code, words in [
            (["bend.conn_n", "out.svg"], 1, "needs coordinates"),
            ([BEND, "out.svg", "--color", "rank"], 1, "no ranks"),
            ([BEND, "out.svg", "--hide", "roof"], 1, "no condition 'roof'"),
            ([BEND, "out.svg", "--color", "red"], 2, "block.level.rank"),
            ([BEND, "out.svg", "--view", "up"], 2, "two angles"),
            ([BEND, "out.png"], 2, r"\.svg"),
        ]:
            done = self.blockmesh("plot", *arguments, code=code)
            self.assertTrue(re.search(words, done.stderr), done.stderr)
            self.assertEqual(self.files(), ["bend.conn_n"])


if __name__ == "__main__":
    harness.main()
