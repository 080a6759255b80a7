"""The commands connect and check, and --conditions, on a small Plot3D grid."""

import itertools
import json
import math

import harness

RULES = """\
conditions:
  - {name: plate, type: BCWall, cut: true, where: {plane: {x: 2}, box: {y: [0, 1]}}}
  - {name: far, type: BCFarfield, where: {condition: Unspecified}}
"""


class Commands(harness.Case):
    def write_grid(self, *places):
        """Writes in.xyz, with a block of 3 x 3 x 2 points for each function of the index."""
        lines = [str(len(places)), "3 3 2 " * len(places)]
        for place, c in itertools.product(places, range(3)):
            indices = itertools.product(range(2), range(3), range(3))
            lines.append(" ".join(repr(float(place(i, j, k)[c])) for k, j, i in indices))
        (self.folder / "in.xyz").write_text("\n".join(lines) + "\n")

    def write_pair(self, gap=0.0):
        self.write_grid(lambda i, j, k: (i, j, k), lambda i, j, k: (i + 2 + gap, j, k))

    def connect(self, *options):
        return self.blockmesh("connect", "in.xyz", "out.grd", *options)

    def test_the_tolerance_can_be_wider_or_narrower_than_on_reading(self):
        self.write_pair(0.005)
        self.assertIn("1 join (0 periodic) over 4 face cells", self.connect().stdout)
        self.assertIn("0 joins", self.connect("--tolerance", 0.001).stdout)
        self.write_pair(0.05)
        self.assertIn("1 join ", self.connect("--tolerance", 0.1).stdout)

    def test_commands_that_write_tell_of_the_joins_that_were_found(self):
        self.write_pair()
        for words in (["convert"], ["merge"], ["connect"], ["split", "--ranks", 2]):
            said = self.blockmesh(*words, "in.xyz", "out.yaml").stderr
            self.assertEqual(said.count("1 join was found from the points, and not stored"), 1)
            self.assertIn("cut: true", said)
        self.assertEqual(self.blockmesh("convert", "out.yaml", "again.yaml").stderr, "")
        self.assertEqual(self.blockmesh("info", "in.xyz").stderr, "")
        self.assertIn("1 join was found", self.blockmesh("mrgb", "in.xyz").stderr)

    def test_stretching_has_a_bound_and_a_key(self):
        self.write_grid(lambda i, j, k: (i * i, j, k))
        done = self.blockmesh("check", "in.xyz", "--json", "--max-stretching", 2.9, code=1)
        report = json.loads(done.stdout)
        self.assertEqual([fault["kind"] for fault in report["faults"]], ["stretching"])
        self.assertEqual(report["quality"]["stretching"]["max"], 3)

    def test_angles_and_wall_heights_have_bounds_and_worst_cells_have_positions(self):
        self.write_grid(lambda i, j, k: (i, j * j / 4 + 2 * max(i - 1, 0), k))
        (self.folder / "rules.yaml").write_text("conditions: [{kind: wall, where: {face: jmax}}]")
        arguments = ("check", "in.xyz", "--conditions", "rules.yaml")
        done = self.blockmesh(*arguments, "--json", "--max-non-orthogonality", 44,
                              "--max-first-cell-height", 0.7, code=1)
        report = json.loads(done.stdout)
        self.assertEqual([fault["kind"] for fault in report["faults"]],
                         ["first_cell_height", "non_orthogonality"])
        self.assertIn("above 44 at 3 faces; the worst has 63.4,", report["faults"][1]["message"])
        self.assertAlmostEqual(report["quality"]["non_orthogonality"]["max"], 63.43494882292201)
        self.assertEqual(report["quality"]["first_cell_height"]["worst"], {
            "block": 0, "block_name": "block-1", "cell": [0, 1, 0], "position": [0.5, 0.625, 0.5]})
        self.assertIn("on walls: 0.3354 to 0.75; worst at (0,1,0) in block 'block-1', at x 0.5, "
                      "y 0.625, z 0.5\n", self.blockmesh(*arguments).stdout)

    def test_a_bound_on_wall_heights_does_not_pass_in_silence_without_walls(self):
        self.write_grid(lambda i, j, k: (i, j, k))
        (self.folder / "rules.yaml").write_text("conditions: [{kind: wall, where: {face: jmax}}]")
        bound = ("--max-first-cell-height", 2)
        self.assertIn("checks nothing", self.blockmesh("check", "in.xyz", *bound).stderr)
        for options in (), (*bound, "--conditions", "rules.yaml"):
            self.assertEqual(self.blockmesh("check", "in.xyz", *options).stderr, "")

    def test_motions_may_be_repeated(self):
        self.write_pair()
        done = self.connect("--translate", "4,0,0", "--translate", "0,-2,0", "--rotate", "z,7")
        self.assertIn("4 joins (3 periodic)", done.stdout)
        self.assertIn("motion 3 joins nothing", done.stderr)

    def test_a_rotation_takes_a_direction_and_a_centre(self):
        self.write_grid(lambda i, j, k: (5 + (1 + i) * math.cos(j * math.pi / 12),
                                         (1 + i) * math.sin(j * math.pi / 12), k))
        for rotation, joins in (("z,30", 0), ("Z,30,5,0,0", 1), ("0,0,-2,30,5,0,9", 1)):
            self.assertIn(f"({joins} periodic)", self.connect("--rotate", rotation).stdout)

    def test_bad_values_are_bad_usage(self):
        self.write_pair()
        for option in ("--rotate=w,1", "--rotate=x", "--rotate=x,", "--rotate=0,0,0,5",
                       "--rotate=x,nan", "--translate=1,2", "--translate=1,2,3,4",
                       "--tolerance=0.5", "--tolerance=-1"):
            done = self.blockmesh("connect", "in.xyz", "out.grd", option, code=2)
            self.assertIn(option.split("=")[0], done.stderr)
        self.blockmesh("check", "in.xyz", "--gap-tolerance=1", code=2)
        self.assertEqual(self.files(), ["in.xyz"])

    def test_conditions_follow_the_search_in_every_command(self):
        self.write_pair()
        (self.folder / "rules.yaml").write_text(RULES)
        summary = self.info("in.xyz", "--conditions", "rules.yaml")
        self.assertEqual({c["name"]: c["face_cells"] for c in summary["conditions"]},
                         {"Unspecified": 0, "plate": 2, "far": 28})
        done = self.connect("--conditions", "rules.yaml", "--translate", "4,0,0")
        self.assertIn("2 joins (1 periodic) over 6 face cells; 0 have neither", done.stdout)
        done = self.blockmesh("info", "in.xyz", "--conditions", "absent.yaml", code=1)
        self.assertIn("absent.yaml", done.stderr)

    def test_remarks_fail_only_a_strict_check(self):
        self.write_pair()
        report = json.loads(self.blockmesh("check", "in.xyz", "--json").stdout)
        self.assertEqual((report["faults"], report["distinct_points"]), ([], 30))
        self.assertEqual([r["kind"] for r in report["remarks"]], ["no_condition"] * 10)
        self.assertEqual(report["quality"]["volume"]["bins"], [8])
        done = self.blockmesh("check", "in.xyz", "--strict", code=1)
        self.assertIn("and 6 more of this kind", done.stdout)
        self.assertIn("0 faults, 10 remarks", done.stdout)
        self.assertEqual(self.blockmesh("check", "in.xyz", "--verbose").stdout.count("remark:"), 10)

    def test_a_fault_fails_the_check(self):
        self.write_pair(0.05)
        fault, = json.loads(self.blockmesh("check", "in.xyz", "--json", code=1).stdout)["faults"]
        self.assertEqual([fault[key] for key in ("kind", "block", "lo", "hi", "count")],
                         ["gap", 0, [2, 0, 0], [2, 2, 1], 2])
        done = self.blockmesh("check", "in.xyz", code=1)
        self.assertIn("FAULT: " + fault["message"], done.stdout)
        self.blockmesh("check", "in.xyz", "--gap-tolerance", 0.02)
        self.write_grid(lambda i, j, k: (i + j, j, k))
        self.blockmesh("check", "in.xyz", "--max-skew", 0.6)
        self.blockmesh("check", "in.xyz", "--max-skew", 0.4, code=1)


if __name__ == "__main__":
    harness.main()
