"""The real blockings, against their expected counts and ICEM's own exports."""

import json

import harness

FOLDER = harness.CORPUS / "icem"
LARGE = "zFlyingWing.blk"
SOUND = {"Grid2.blk", "Mesh.blk", "hidden.blk", "tydf.blk", "bwb.blk", "m6.blk", "wb.blk"}
POLE_FACES = {"wb.blk": 36}  # ICEM exports no element for a collapsed edge


def words(path):
    def value(word):
        try:
            return float(word)
        except ValueError:
            return word
    return [value(word) for word in path.read_text().split()]


class Blockings(harness.Case):
    def rows(self):
        rows = harness.expected("icem")
        return [row for row in rows if not harness.SANITIZED or int(row["cells"]) < 15000]

    def test_counts_and_nearness(self):
        for row in self.rows():
            if row["file"] == LARGE:
                continue
            with self.subTest(row["file"]):
                self.blockmesh("mesh", FOLDER / row["file"], "o.cgns")
                trusted = row["match"] in ("exact", "close")
                near = ["--near", FOLDER / row["export"]] if trusted else []
                found = json.loads(self.tool("gridcheck", "o.cgns", *near).stdout)
                self.assertEqual(found["cells"], int(row["cells"]))
                self.assertEqual(found["blocks"], int(row["live_superblocks"]))
                self.assertEqual(sum(found["boundary_face_cells"].values()),
                                 int(row["boundary_elements"]) + POLE_FACES.get(row["file"], 0))
                if near:
                    exact = row["match"] == "exact"
                    off = found["cells_off_p99" if exact else "cells_off_median"]
                    self.assertLessEqual(off, 0.1)
                    self.assertAlmostEqual(found["median_spacing_ratio"], 1,
                                           delta=0.02 if exact else 0.1)
                code = 0 if row["file"] in SOUND else None
                report = json.loads(self.blockmesh("check", "o.cgns", "--json", code=code).stdout)
                if row["counts_confirmed"] == "yes":
                    self.assertEqual(report["distinct_points"], int(row["mesh_nodes"]))

    def test_writing_gives_every_word_back(self):
        for row in self.rows():
            with self.subTest(row["file"]):
                self.blockmesh("convert", FOLDER / row["file"], "o.blk", "--read", "geometry=none")
                self.assertTrue(words(self.folder / "o.blk") == words(FOLDER / row["file"]))

    def test_dead_merged_blocks_do_not_bar_the_older_form(self):
        source = FOLDER / "venturi_block.blk"
        self.blockmesh("convert", source, "old.blk", "--write", "form=elements")
        self.blockmesh("mesh", source, "new.x")
        self.blockmesh("mesh", "old.blk", "old.x")
        self.assertEqual((self.folder / "old.x").read_bytes(), (self.folder / "new.x").read_bytes())
        old, new = ({row["name"]: row["face_cells"] for row in self.info(name)["conditions"]}
                    for name in ("old.x", "new.x"))
        self.assertEqual(old, new)

    def test_the_flying_wing(self):
        if harness.SANITIZED:
            self.skipTest("too large")
        report = json.loads(self.blockmesh("check", FOLDER / LARGE, "--json").stdout)
        self.assertEqual(report["distinct_points"], 2749465)
        grouped = self.info(FOLDER / LARGE, "--read", "blocks=output")
        self.assertEqual((grouped["blocks"], grouped["hexas"], grouped["cells"]),
                         (13, 1280, 2709504))
        faces = {row["name"]: row["face_cells"] for row in grouped["conditions"]}
        self.assertEqual([faces[name] for name in ("PLANE", "SYMM", "IN")], [28224, 23040, 28224])


harness.main(needs_corpus=True, needs_formats=["cgns"])
