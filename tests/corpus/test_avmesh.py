"""The AVMesh samples: round trips, positions, iblank, and conversion."""

import json
import re
import struct

import harness

FOLDER = harness.CORPUS / "avmesh"

# The first and the last point of each block.
AMR = [((-2, 1, 0.5), (2, 3, 3.5)), ((2, 1, 0.5), (6, 3, 3.5)), ((0, 1.5, 0.5), (2, 2.5, 2.5)),
       ((2, 1.5, 1.5), (4, 2.5, 2.5)), ((0.5, 1.75, 1.5), (1.5, 2, 2))]
FIGURE = [((0, 0, 0), (5, 4, 0)), ((2, 0, 0), (5, 3, 0)), ((3, 1, 0), (4, 2, 0))]


def pattern(size, block, rim):
    """The iblank values that the samples were made with."""
    turns = ((i + rim + 2 * (j + rim) + 3 * (k + rim) + block) % 7
             for k in range(size[2]) for j in range(size[1]) for i in range(size[0]))
    return tuple({0: 0, 1: -1}.get(turn, 1) for turn in turns)


class Samples(harness.Case):
    def samples(self, *, without=()):
        names = [row["file"] for row in harness.expected("avmesh")]
        return [FOLDER / name for name in names if not name.startswith(("unstruc", *without))]

    def blocks(self, path):
        """Each block's size, first and last point, and iblank, by way of Plot3D."""
        self.blockmesh("convert", path, "out.x", "--write", "markers=none", "--write", "iblank=yes")
        data = (self.folder / "out.x").read_bytes()
        count, = struct.unpack_from("<i", data)
        at = 4 + 12 * count
        blocks = []
        for size in struct.iter_unpack("<3i", data[4:at]):
            points = size[0] * size[1] * size[2]
            xyz = struct.unpack_from(f"<{3 * points}d", data, at)
            iblank = struct.unpack_from(f"<{points}i", data, at + 24 * points)
            blocks.append((size, (xyz[::points], xyz[points - 1::points]), iblank))
            at += 28 * points
        return blocks

    def test_each_comes_back_byte_for_byte(self):
        for path in self.samples(without=["upstream_alltypes"]):
            with self.subTest(path.name):
                done = self.blockmesh("convert", path, "out.avm")
                self.assertNotIn("left out", done.stderr)
                self.assertEqual((self.folder / "out.avm").read_bytes(), path.read_bytes())

    def test_settings_turn_one_sample_into_another(self):
        for revision in "01":
            self.blockmesh("convert", FOLDER / f"mixed_rev{revision}_le_r8.avm", "out.avm",
                           "--write", "byte-order=big", "--write", "precision=single")
            self.assertEqual((self.folder / "out.avm").read_bytes(),
                             (FOLDER / f"mixed_rev{revision}_be_r4.avm").read_bytes())

    def test_positions_and_iblank(self):
        rims = {"amr": 0, "fringe": 2, "cells": None}
        for path in self.samples():
            kind = path.name.split("_")[0]
            if kind not in rims:
                continue
            with self.subTest(path.name):
                blocks = self.blocks(path)
                self.assertEqual([corners for _, corners, _ in blocks], AMR)
                for number, (size, _, iblank) in enumerate(blocks, 1):
                    if number in (2, 3, 5) and rims[kind] is not None:
                        self.assertEqual(iblank, pattern(size, number, rims[kind]))
                    else:
                        self.assertEqual(set(iblank), {0 if number == 4 else 1})

    def test_the_published_figure(self):
        blocks = self.blocks(FOLDER / "fig2d_rev1_le_r8.avm")
        self.assertEqual([corners for _, corners, _ in blocks], FIGURE)
        self.assertEqual([size for size, _, _ in blocks], [(6, 5, 1), (7, 7, 1), (9, 9, 1)])
        self.assertEqual(blocks[1][2], pattern((7, 7, 1), 2, 0))

    def test_meshes_behind_other_types_are_found(self):
        for revision in "01":
            path = FOLDER / f"upstream_alltypes_rev{revision}_le.avm"
            warnings = self.blockmesh("info", path).stderr
            self.assertEqual(warnings.count("is skipped"), 2)
            self.assertNotIn("ignored", warnings)
            corners = [corners for _, corners, _ in self.blocks(path)]
            self.assertEqual(corners[2:4], [((3, 3, 3), (7, 7, 7)), ((4, 4, 4), (5, 5, 6))])

    def test_senseless_patches_are_remarks_for_check(self):
        done = self.blockmesh("check", FOLDER / "upstream_bfstruc_rev1_le.avm", "--verbose")
        self.assertEqual(done.stderr.count("is no boundary"), 12)
        self.assertEqual(len(re.findall("^remark: patch .* is no boundary", done.stdout, re.M)), 12)

    def test_revision_2_is_refused(self):
        done = self.blockmesh("info", FOLDER / "unstruc_empty_rev2_le.avm", code=1)
        self.assertIn("byte 10: expected revision 0 or 1", done.stderr)

    def test_a_merge_joins_boxes_within_levels(self):
        self.blockmesh("merge", FOLDER / "upstream_cart_rev1_be.avm", "out.avm")
        self.assertEqual([corners for _, corners, _ in self.blocks("out.avm")],
                         [((0, 0, 0), (10, 10, 10)), ((3, 3, 3), (7, 7, 7)),
                          ((4, 4, 4), (6, 6, 6))])
        self.assertIn(b"cart\0", (self.folder / "out.avm").read_bytes())
        self.blockmesh("check", "out.avm")

    def test_cgns_keeps_iblank_and_satisfies_the_independent_checker(self):
        if not harness.has_format("cgns"):
            self.skipTest("the CGNS plugin is not built")
        paths = [path for path in self.samples()
                 if path.name.startswith(("amr", "cells", "fringe", "fig2d"))]
        self.assertEqual(len(paths), 11)
        for path in [*paths, FOLDER / "mixed_rev1_le_r8.avm", FOLDER / "upstream_cart_rev0_le.avm"]:
            with self.subTest(path.name):
                self.blockmesh("convert", path, "out.cgns")
                report = json.loads(self.tool("gridcheck", "out.cgns").stdout)
                self.assertEqual(report["joined_face_cells"], self.info(path)["joined_face_cells"])
                self.assertCountEqual(self.blocks("out.cgns"), self.blocks(path))


if __name__ == "__main__":
    harness.main(needs_corpus=True)
