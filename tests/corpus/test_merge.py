"""Merges real grids, and has independent tools judge the results."""

import unittest

import harness

GRIDPRO = harness.CORPUS / "gridpro"
SETS = {"import3": "blk.tmp", "sphere5": "blk.tmp", "plate40": "grid.tmp"}
# A column of proven minima, with the options for us and for the checker.
COLUMNS = {
    "optimum_default": ([], []),
    "optimum_I": (["--keep-internal"], ["-I"]),
    "optimum_P": (["--same-face-property"], []),
    "optimum_maxb4": (["--max-blocks", 4], ["-maxb", 4]),
}
# The fewest blocks found so far. Other mergers leave 18, 8, 6, 2, 2 and 1.
FEWEST = {"o_mesh.cgns": 7, "sphere_base_agglo_S3.cgns": 4, "dpw4FFD.xyz": 3,
          "sweep_debug.cgns": 2, "multiple_zones_fields.cgns": 2, "sqnz_s.adf.cgns": 1}
needs_cgns = unittest.skipUnless(harness.has_format("cgns"), "needs the CGNS plugin")


class Merge(harness.Case):
    def merge(self, grid, output, *options):
        return int(self.blockmesh("merge", grid, output, *options).stdout.split()[4])

    def test_proven_minima_are_met(self):
        for row in (row for row in harness.expected("gridpro") if row["set"] in SETS):
            grid = GRIDPRO / row["set"] / SETS[row["set"]]
            self.blockmesh("convert", grid, "in.conn_n")
            for column, (ours, theirs) in COLUMNS.items():
                with self.subTest(grid=row["set"], column=column):
                    self.merge(grid, "out.conn_n", *ours, "--save-schedule", "s.conn_m")
                    judged = self.tool("mergecheck", "in.conn_n", "s.conn_m", *theirs)
                    self.assertEqual(judged.stdout.strip(), row[column])

    def boundary_cells(self, name):
        """The boundary face cells of a .conn_n, by surface and property."""
        cells = {}
        for fields in map(str.split, (self.folder / name).read_text().splitlines()):
            if fields[0] == "P" and fields[4] == "0":
                i, j, k = (max(int(fields[10 + a]) - int(fields[7 + a]), 1) for a in range(3))
                cells[fields[3], fields[19]] = cells.get((fields[3], fields[19]), 0) + i * j * k
        return cells

    @needs_cgns
    def test_merged_gridpro_files_read_back_the_same(self):
        for name, file in SETS.items():
            with self.subTest(grid=name):
                self.blockmesh("convert", GRIDPRO / name / file, "in.cgns")
                self.blockmesh("convert", GRIDPRO / name / file, "in.conn_n")
                self.merge(GRIDPRO / name / file, "out.grd")
                self.blockmesh("convert", "out.grd", "out.cgns")
                self.tool("gridcheck", "out.cgns", "--same-cells", "in.cgns")
                self.assertEqual(self.boundary_cells("out.grd.conn_n"),
                                 self.boundary_cells("in.conn_n"))

    @needs_cgns
    def test_real_grids_beat_other_mergers(self):
        for name, fewest in FEWEST.items():
            with self.subTest(grid=name):
                self.blockmesh("convert", harness.CORPUS / "grids" / name, "in.cgns")
                count = self.merge(harness.CORPUS / "grids" / name, "out.cgns")
                self.assertLessEqual(count, fewest)
                self.tool("gridcheck", "out.cgns", "--same-cells", "in.cgns")

    @needs_cgns
    def test_every_small_grid_merges_and_replays(self):
        for row in harness.expected("grids"):
            if 1 < int(row["blocks"]) and int(row["cells"]) < 15000:
                with self.subTest(grid=row["file"]):
                    grid = harness.CORPUS / "grids" / row["file"]
                    count = self.merge(grid, "a.x", "--save-schedule", "s.conn_m")
                    self.assertLessEqual(count, int(row["blocks"]))
                    self.assertEqual(self.merge(grid, "b.x", "--schedule", "s.conn_m"), count)

    def test_a_blocking_is_merged_by_its_hexas(self):
        self.assertLessEqual(self.merge(harness.CORPUS / "icem/zFlyingWing.blk", "o.conn_n"), 13)

    @unittest.skipIf(harness.SANITIZED, "too slow")
    def test_the_result_of_mrgb_is_improved_on(self):
        grid = next((GRIDPRO / "packed5681").iterdir())
        options = ["--keep-internal", "--max-cells", 200000, "--effort", 0]
        self.assertLessEqual(self.merge(grid, "out.conn_n", *options), 4400)
        self.assertEqual(self.info("out.conn_n")["cells"], 812468160)


if __name__ == "__main__":
    harness.main(needs_corpus=True)
