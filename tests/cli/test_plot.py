"""The pictures: their geometry, colours and legend."""

import math
import re
from xml.etree import ElementTree

import harness

BEND = harness.SOURCE / "examples/grids/bend.grd"
SVG = "{http://www.w3.org/2000/svg}"


class Plot(harness.Case):
    def plot(self, grid, *options):
        self.assertEqual(self.blockmesh("plot", grid, "out.svg", *options).stderr, "")
        return ElementTree.parse(self.folder / "out.svg").getroot()

    def layer(self, picture, name):
        return picture.findall(f".//{SVG}g[@id='{name}']/{SVG}path")

    def labels(self, picture):
        return [text.text for text in picture.iter(SVG + "text")]

    def quads(self, picture):
        return sum(path.get("d").count("z") for path in self.layer(picture, "faces"))

    def scale(self, picture):
        """Pixels to the unit, by the ruler."""
        items = list(picture)
        at, = [n for n, item in enumerate(items) if "v5h" in item.get("d", "")]
        return int(re.search(r"h(\d+)", items[at].get("d"))[1]) / float(items[at + 1].text)

    def callouts(self, picture):
        """Each label's text, and its box as x, y, width and height."""
        return [(group.find(SVG + "text").text,
                 [int(group.find(SVG + "rect").get(key)) for key in ("x", "y", "width", "height")])
                for group in picture.findall(f".//{SVG}g[@id='labels']/{SVG}g")]

    def grid(self, size, blocks, point):
        """A Plot3D file whose points are point(block, i, j, k)."""
        text = f"{blocks}\n" + "%d %d %d\n" % size * blocks
        for b in range(blocks):
            points = [point(b, i, j, k) for k in range(size[2]) for j in range(size[1])
                      for i in range(size[0])]
            text += "\n".join(" ".join(f"{x:.12g}" for x in axis) for axis in zip(*points)) + "\n"
        (self.folder / "grid.xyz").write_text(text)
        return "grid.xyz"

    def ring(self, radius, planes, blocks=4, span=2):
        """Round a cylinder of radius 1 along z: jmin is on it, and jmax at `radius`."""
        def point(b, i, j, k):
            angle, r = -2 * math.pi * (b + i / 6) / blocks, radius ** (j / 8)
            return r * math.cos(angle), r * math.sin(angle), span * k / max(planes - 1, 1)
        return self.grid((7, 9, planes), blocks, point)

    def rules(self, **kinds):
        (self.folder / "rules.yaml").write_text("conditions:\n" + "".join(
            f"  - {{name: {kind}, kind: {kind}, where: {{face: {face}}}}}\n"
            for face, kind in kinds.items()))
        return "--conditions", "rules.yaml"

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
                         ["1 block", "block-1", "1 condition", "Unspecified", "0.5", "x", "y"])

    def test_a_grid_one_cell_thick_is_drawn_like_a_flat_one(self):
        (self.folder / "slab.xyz").write_text(
            "1\n3 3 2\n" + "0 1 2 " * 6 + "0 0 0 1 1 1 2 2 2 " * 2 + "9*0 9*0.001\n")
        picture = self.plot("slab.xyz", "--size", "228")
        self.assertIn("M14 114 214 114", self.layer(picture, "mesh")[0].get("d"))
        self.assertIn("sides: kmin, kmax", self.labels(self.plot("slab.xyz", "--labels")))

    def test_a_long_face_is_shaded_as_finely_as_its_outline(self):
        x = " ".join(str(i) for i in range(401))
        (self.folder / "long.xyz").write_text(
            "1\n401 2 2\n" + f"{x}\n" * 4 + "401*0 401*50 " * 2 + "802*0 802*50\n")
        self.assertEqual(self.quads(self.plot("long.xyz", "--view", "z")), 400)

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
        self.assertTrue(0 < self.quads(picture) < 288)
        self.assertTrue(self.layer(picture, "hidden-outlines"))
        inlet = self.plot(BEND, "--hide", "wall", "--hide", "outlet", "--view", "-z")
        self.assertEqual(self.quads(inlet), 48)
        self.assertNotIn("wall", self.labels(inlet))
        frame = self.plot(BEND, "--fill", "none", "--view", "30,40", "--mesh-lines")
        self.assertEqual(self.layer(frame, "faces") + self.layer(frame, "hidden-outlines"), [])
        self.assertTrue(self.layer(frame, "mesh"))

    def test_an_external_grid_is_framed_on_its_walls_or_its_body(self):
        named = self.rules(jmin="slip_wall", jmax="far_field")
        for planes in 1, 2:
            grid = self.ring(40, planes)
            for options, note in ((), "near the body"), (named, "near the walls"):
                picture = self.plot(grid, *options)
                self.assertIn(note, self.labels(picture))
                self.assertAlmostEqual(self.scale(picture), 872 / 3.2, delta=5)
                self.assertEqual(self.layer(picture, "boundaries")[0].get("d").count("M"), 4)
        self.assertAlmostEqual(self.scale(self.plot(grid, "--frame", "all")), 872 / 80, delta=0.2)
        self.assertTrue(self.quads(self.plot(grid, "--view", "iso")))

    def test_a_long_span_does_not_make_a_body_large(self):
        picture = self.plot(self.ring(40, 3, span=60), *self.rules(jmin="wall"))
        self.assertIn("near the walls", self.labels(picture))

    def test_an_internal_grid_stays_whole(self):
        def passage(b, i, j, k):
            """A long bend with a finely meshed inlet that is square to no axis."""
            angle = 0.5 + i / 8
            return (20 + j / 4) * math.cos(angle), (20 + j / 4) * math.sin(angle), k / 4

        def assert_whole(*arguments):
            self.assertNotIn("near the", " ".join(self.labels(self.plot(*arguments))))
        assert_whole(self.grid((13, 5, 5), 1, passage))
        assert_whole(BEND)
        assert_whole(self.ring(3, 1))
        channel = self.grid((25, 3, 1), 1, lambda b, i, j, k: (
            6 ** j * math.cos(-math.pi * i / 12), 1.5 ** j * math.sin(-math.pi * i / 12), 0))
        assert_whole(channel, *self.rules(jmin="wall"))
        assert_whole(self.ring(40, 3), *self.rules(jmin="wall", jmax="wall"))

    def test_a_body_is_seen_in_front_of_the_plane_that_it_stands_on(self):
        grid = self.ring(40, 3, span=3)
        named = self.rules(jmin="wall", jmax="far_field", kmin="symmetry", kmax="outflow")
        for view, behind in ((), "symmetry"), (("--view", "-z"), "outflow"):
            picture = self.plot(grid, *named, *view)
            self.assertEqual({"wall", "far_field", "symmetry", "outflow"} & {*self.labels(picture)},
                             {"wall", behind})
            self.assertEqual(self.layer(picture, "faces")[0].get("fill"), "#f1f1ee")
            self.assertTrue(self.layer(picture, "mesh"))
        self.assertIn("far_field", self.labels(self.plot(grid, *named, "--window=30,0,0,40,9,3")))
        bare = [text for text, _ in self.callouts(self.plot(grid, "--labels"))]
        self.assertEqual({text[2:] for text in bare if text[0].isdigit()}, {"jmin", "kmin"})

    def test_only_frames_some_conditions(self):
        whole, inlet = self.plot(BEND), self.plot(BEND, "--only", "inlet")
        self.assertEqual(self.quads(inlet), 48)
        self.assertGreater(self.scale(inlet), 2 * self.scale(whole))
        self.assertEqual(self.scale(self.plot(BEND, "--only", "inlet", "--frame", "all")),
                         self.scale(whole))
        ends = self.labels(self.plot(BEND, "--only", "inlet", "--only", "outlet"))
        self.assertEqual({"inlet", "wall", "outlet"} & set(ends), {"inlet", "outlet"})

    def test_conditions_are_chosen_by_a_pattern_unless_one_has_that_name(self):
        def listed(*options):
            return {"inlet", "wall", "outlet", "*let"} & set(self.labels(self.plot(BEND, *options)))
        self.assertEqual(listed("--only", "*let"), {"inlet", "outlet"})
        self.assertEqual(listed("--hide", "??let"), {"wall", "outlet"})
        (self.folder / "rules.yaml").write_text(
            "conditions: [{name: '*let', where: {condition: wall}}]")
        self.assertEqual(listed("--only", "*let", "--conditions", "rules.yaml"), {"*let"})
        told = self.blockmesh("plot", BEND, "out.svg", "--hide", "x*", code=1).stderr
        self.assertIn("no condition 'x*'", told)

    def test_a_window_beside_the_grid_is_warned_of(self):
        for window in "9,0,0,10,1,0", "-9,0,0,-8,1,0", "0,9,0,1,10,0", "0,-9,0,1,-8,0":
            told = self.blockmesh("plot", self.sheet(), "out.svg", "--window", window).stderr
            self.assertIn("the window lies beside the grid", told)

    def test_long_names_keep_their_ends(self):
        wide = "\U0001d400"
        (self.folder / "long.dat").write_text("VARIABLES = X Y\n" + "".join(
            f'ZONE T="{name}", I=2, J=2, F=POINT\n0 {y}\n1 {y}\n0 {y + 1}\n1 {y + 1}\n'
            for y, name in enumerate([wide * 50 + "_upper", "n" * 36])), "utf-8")
        self.assertLessEqual({f"{wide * 24}...{wide * 6}_upper", "n" * 36,
                              f"1: {wide * 21}...{wide * 6}_upper"},
                             set(self.labels(self.plot("long.dat", "--labels"))))

    def test_labels_name_what_they_stand_on(self):
        boxes = dict(self.callouts(self.plot(self.sheet(), "--labels", "--size", "536")))
        self.assertEqual(set(boxes), {"block-1", "1 imin", "1 imax", "1 jmin", "1 jmax"})
        x, y, width, height = boxes["block-1"]
        self.assertLess(math.dist((x + width / 2, y + height / 2), (268, 168)), 3)
        # The sheet covers 68 to 468 across, and 68 to 268 down.
        self.assertLess(boxes["1 imin"][0] + boxes["1 imin"][2], 68)
        self.assertGreater(boxes["1 imax"][0], 468)
        self.assertLess(boxes["1 jmax"][1] + boxes["1 jmax"][3], 68)
        self.assertGreater(boxes["1 jmin"][1], 268)

    def test_the_labels_of_a_thin_body_stay_on_their_own_sides(self):
        picture = self.plot(harness.SOURCE / "examples/aerofoil/aerofoil.xyz", "--labels",
                            "--window", "-1,-1,0,2,1,0", "--size", "436")
        boxes = dict(self.callouts(picture))
        self.assertLess(boxes["3 jmin"][1] + 18, 168)  # the chord is at 168
        self.assertGreater(boxes["2 jmin"][1], 168)

    def test_the_far_faces_of_a_volume_are_labelled_as_hidden(self):
        picture = self.plot(self.grid((3, 3, 3), 1, lambda b, *index: index), "--labels")
        self.assertEqual(len(self.callouts(picture)), 7)
        behind = picture.findall(f".//{SVG}g[@font-style='italic']/{SVG}text")
        self.assertEqual({text.text for text in behind}, {"1 imin", "1 jmax", "1 kmin"})

    def test_labels_never_overlap(self):
        picture = self.plot(self.ring(2, 1, blocks=40), "--labels", "--size", "500")
        boxes = [box for _, box in self.callouts(picture)]
        self.assertGreater(len(boxes), 30)
        self.assertIn(f"{3 * 40 - len(boxes)} not labelled", self.labels(picture))
        for n, a in enumerate(boxes):
            self.assertTrue(all(0 <= a[c] <= 500 - a[c + 2] for c in (0, 1)), a)
            for b in boxes[:n]:
                self.assertTrue(any(a[c] >= b[c] + b[c + 2] or b[c] >= a[c] + a[c + 2]
                                    for c in (0, 1)), (a, b))

    def test_a_fine_mesh_is_thinned_unless_little_of_it_is_seen(self):
        self.blockmesh("refine", self.sheet(), "fine.x", "--factor", "150", "--linear")
        picture = self.plot("fine.x")
        self.assertIn("1 in 2 mesh lines", self.labels(picture))
        self.assertEqual(self.layer(picture, "mesh")[0].get("d").count("M"), 301 + 151)
        picture = self.plot("fine.x", "--window", "1.001,1.001,0,1.199,1.199,0")
        self.assertEqual(self.layer(picture, "mesh")[0].get("d").count("M"), 2 * 31)

    def test_any_command_writes_a_picture_and_tells_of_no_loss(self):
        self.plot(BEND, "--labels", "--hide", "inlet", "--hide", "outlet")
        done = self.blockmesh("convert", BEND, "same.svg", "--write", "labels=yes",
                              "--write", "hide=inlet", "--write", "hide=outlet")
        self.assertEqual(done.stderr, "")
        self.assertEqual((self.folder / "same.svg").read_text(),
                         (self.folder / "out.svg").read_text())
        self.blockmesh("convert", self.sheet(), "sheet.xyz", "--to", "svg")
        self.assertIn("sheet.xyz.orig", self.files())

    def test_the_name_of_a_block_stays_plain_text_in_its_label(self):
        (self.folder / "odd.dat").write_text(
            'VARIABLES = X Y\nZONE T="<b>&amp;\'", I=2, J=2, F=POINT\n0 0\n1 0\n0 1\n1 1\n')
        self.assertIn("1: <b>&amp;'", dict(self.callouts(self.plot("odd.dat", "--labels"))))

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
            ([BEND, "out.svg", "--only", "roof"], 1, "no condition 'roof'.* has '.*'wall'"),
            ([BEND, "out.svg", "--window", "0,0,1,1"], 2, "6 numbers"),
            ([BEND, "out.svg", "--size", "99"], 2, "from 100 to 8000"),
            ([BEND, "out.svg", "--color", "red"], 2, "block.level.rank"),
            ([BEND, "out.svg", "--view", "up"], 2, "two angles"),
            ([BEND, "out.png"], 2, r"\.svg"),
        ]:
            done = self.blockmesh("plot", *arguments, code=code)
            self.assertTrue(re.search(words, done.stderr), done.stderr)
            self.assertEqual(self.files(), ["bend.conn_n"])


if __name__ == "__main__":
    harness.main()
