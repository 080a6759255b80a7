"""Real GridPro files."""

import json
import shutil

import harness

FOLDER = harness.CORPUS / "gridpro"
GRIDS = {"import3": "blk.tmp", "sphere5": "blk.tmp", "plate40": "grid.tmp"}


def only_file(name):
    return next((FOLDER / name).iterdir())


def records(path):
    """The fields of each line but the comments, in lower case."""
    lines = path.read_text().lower().splitlines()
    return [line.replace(" (", "(").split() for line in lines if not line.startswith("#")]


class GridPro(harness.Case):
    def setUp(self):
        super().setUp()
        self.rows = {row["set"]: row for row in harness.expected("gridpro")}

    def assert_counts(self, name, path):
        row, info = self.rows[name], self.info(path)
        found = {"blocks": info["blocks"], "points": info["points"], "cells": info["cells"],
                 "connections": info["connections"] // 2, "boundary_faces": info["boundaries"],
                 "of_which_periodic": info["periodic_connections"] // 2}
        for key, value in found.items():
            if row[key] != "-":
                self.assertEqual(value, int(row[key]), f"{key} of {name}")
        return info

    def test_grids_have_their_counts_and_sound_joins(self):
        for name, grid in GRIDS.items():
            self.assert_counts(name, FOLDER / name / grid)
            report = self.blockmesh("check", FOLDER / name / grid, "--json")
            self.assertEqual(json.loads(report.stdout)["faults"], [])
            self.assertEqual(report.stderr, "")

    def test_flat_grids_without_companions(self):
        for name in ("nonaka2d", "n90-2d"):
            info = self.assert_counts(name, only_file(name))
            self.assertEqual((info["format"], info["dimension"]), ("gridpro", 2))

    def test_grids_are_written_back_with_the_same_records(self):
        for name, grid in GRIDS.items():
            self.blockmesh("convert", FOLDER / name / grid, "out.grd")
            for suffix in (".conn", ".pty"):
                self.assertEqual(records(self.folder / f"out.grd{suffix}"),
                                 records(FOLDER / name / (grid + suffix)))
            written, read = ([float(word).hex() for line in records(path) for word in line]
                             for path in (self.folder / "out.grd", FOLDER / name / grid))
            self.assertTrue(written == read, name)

    def test_merged_grids_read_back_with_the_same_cells_and_conditions(self):
        def face_cells(info):
            return {(c["name"], c["type"], c["id"]): c["face_cells"] for c in info["conditions"]}

        for name, grid in GRIDS.items():
            self.blockmesh("merge", FOLDER / name / grid, "m.grd", "--save-schedule", "m.conn_m")
            self.blockmesh("convert", FOLDER / name / grid, "elementary.conn_n")
            count = self.tool("mergecheck", "elementary.conn_n", "m.conn_m").stdout.strip()
            self.assertEqual(count, self.rows[name]["optimum_default"])
            before, after = self.info(FOLDER / name / grid), self.info("m.grd")
            self.assertEqual((after["blocks"], after["cells"]), (int(count), before["cells"]))
            self.assertEqual(face_cells(after), face_cells(before))
            self.blockmesh("check", "m.grd")

    def test_info_tells_conditions_of_one_name_apart(self):
        lines = self.blockmesh("info", FOLDER / "plate40" / "grid.tmp").stdout.splitlines()
        ids = {line.split()[2] for line in lines if line.startswith("SLIP_WALL")}
        self.assertEqual(ids, {"6", "1006", "2006", "3006", "4006"})

    def test_older_property_files_and_none(self):
        for suffix in ("", ".conn"):
            shutil.copyfile(FOLDER / "sphere5" / f"blk.tmp{suffix}", self.folder / f"g{suffix}")
        kinds = {c["name"]: c["id"] for c in self.info("g")["conditions"]}
        self.assertEqual(
            kinds, {"BULK": 1, "wall_1": 5, "wall_2": 6, "inflow_1": 11, "outflow_1": 17})
        for name in ("sphere5-pty2018", "sphere5-pty2019"):
            shutil.copyfile(only_file(name), self.folder / "g.pty")
            self.assert_counts("sphere5", "g")

    def test_a_real_conn_n_comes_back_byte_for_byte(self):
        self.assert_counts("packed5681", only_file("packed5681"))
        self.assertEqual(self.blockmesh("convert", only_file("packed5681"), "p.conn_n").stderr, "")
        self.assertTrue(
            (self.folder / "p.conn_n").read_bytes() == only_file("packed5681").read_bytes())

    def test_a_stranger_is_refused(self):
        stranger = only_file("not-gridpro")
        message = self.blockmesh("convert", stranger, "out.conn_n", code=1).stderr
        self.assertIn(f"{stranger}:2: expected SB line 1", message)
        self.assertEqual(self.files(), [])

    def test_cut_grids_are_refused_with_the_last_line(self):
        for path in (FOLDER / "import3" / "blk.tmp", only_file("n90-2d")):
            for size in (400, 70001):
                kept = path.read_bytes()[:size]
                (self.folder / "cut").write_bytes(kept)
                message = self.blockmesh("info", "cut", code=1).stderr
                self.assertRegex(message, f"cut:{len(kept.strip().splitlines())}: expected")


if __name__ == "__main__":
    harness.main(needs_corpus=True)
