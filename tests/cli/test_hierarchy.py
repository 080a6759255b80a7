"""The sphere example's hierarchy on its way through the commands."""

import json
import struct

import harness

EXAMPLE = harness.BUILD / "examples" / "sphere_levels"
FIRST_BOX = 158 + 944 + 72 + 3 * 4


def points_inside(spacing):
    """The points of eight boxes that lie in the unit sphere; shared ones count for each box."""
    steps = [n * spacing for n in range(13)]
    return 8 * sum(x * x + y * y + z * z < 1 for x in steps for y in steps for z in steps)


class Sphere(harness.Case):
    def setUp(self):
        super().setUp()
        self.run_program(EXAMPLE)
        self.path = self.folder / "sphere_levels.avm"

    def test_it_is_sound_and_blanked_inside(self):
        self.assertEqual(self.blockmesh("check", self.path).stderr, "")
        values = [value for value, in struct.iter_unpack(
            "<i", self.path.read_bytes()[FIRST_BOX + 24 * 72:])]
        self.assertEqual(len(values), 24 * 13 ** 3)
        self.assertEqual(values.count(0), sum(map(points_inside, (0.5, 0.25, 0.125))))

    def test_other_formats_warn_of_the_headers(self):
        for name in ("copy.yaml", "copy.x"):
            self.assertIn("the AVMesh headers", self.blockmesh("convert", self.path, name).stderr)

    def test_a_merge_leaves_one_box_on_each_level(self):
        self.assertNotIn("warning", self.blockmesh("merge", self.path, "merged.avm").stderr)
        self.assertEqual(self.info("merged.avm")["blocks"], 3)
        self.assertEqual((self.folder / "merged.avm").stat().st_size,
                         FIRST_BOX + 3 * 72 + 3 * 4 * 25 ** 3)
        self.blockmesh("check", "merged.avm")

    def test_a_merge_warns_if_boxes_disagree_on_iblank(self):
        data = bytearray(self.path.read_bytes())
        struct.pack_into("<i", data, FIRST_BOX + 24 * 72 + 4 * 12, 0)
        self.path.write_bytes(data)
        warnings = self.blockmesh("merge", self.path, "merged.avm").stderr
        self.assertEqual(warnings.count("in 1 of the merged blocks, parts disagree"), 1)

    def test_a_moved_box_is_reported(self):
        data = bytearray(self.path.read_bytes())
        for offset in (FIRST_BOX + 16 * 72, FIRST_BOX + 16 * 72 + 12):
            struct.pack_into("<i", data, offset, struct.unpack_from("<i", data, offset)[0] + 1)
        self.path.write_bytes(data)
        faults = json.loads(self.blockmesh("check", self.path, "--json", code=1).stdout)["faults"]
        self.assertLessEqual({"box_overlap", "box_misaligned"}, {fault["kind"] for fault in faults})


if __name__ == "__main__":
    harness.main()
