"""The Plot3D grids and neutral maps of the corpus."""

import harness

GRIDS = harness.CORPUS / "grids"


def plot3d_rows():
    return [row for row in harness.expected("grids") if row["flavour"].startswith("Plot3D")]


class Corpus(harness.Case):
    def test_counts_bounds_and_stored_joins(self):
        rows = plot3d_rows()
        self.assertGreater(len(rows), 20)
        for row in rows:
            with self.subTest(row["file"]):
                self.assertEqual(self.blockmesh("info", GRIDS / row["file"], "--no-connect").stderr,
                                 "")
                info = self.info(GRIDS / row["file"], "--no-connect")
                self.assertEqual(info["format"], "plot3d")
                self.assert_counts(info, row, dimension="topo_dim", blocks="blocks",
                                   points="points", cells="cells")
                self.assertEqual(info["bbox"], [float(word) for word in row["bbox"].split()])
                if row["stored_in"].endswith(".nmf"):
                    self.assert_counts(info, row, connections="stored_1to1_directed",
                                       joined_face_cells="stored_face_cells", boundaries="bcs")

    def assert_counts(self, info, row, **columns):
        self.assertEqual({key: info[key] for key in columns},
                         {key: int(row[column]) for key, column in columns.items()})

    def assert_same_files(self, first, second):
        self.assertTrue((self.folder / first).read_bytes() == (self.folder / second).read_bytes())

    def test_a_trip_through_text_keeps_every_bit(self):
        for row in plot3d_rows()[::4 if harness.SANITIZED else 1]:
            with self.subTest(row["file"]):
                self.blockmesh("convert", GRIDS / row["file"], "first.x")
                self.assertEqual(self.blockmesh("convert", "first.x", "text.xyz").stderr, "")
                self.assertEqual(self.blockmesh("convert", "text.xyz", "second.x").stderr, "")
                self.assert_same_files("first.x", "second.x")
                self.assert_same_files("first.nmf", "second.nmf")

    def test_stored_joins_match_point_for_point(self):
        if not harness.has_format("cgns"):
            self.skipTest("the checker reads CGNS")
        for row in plot3d_rows():
            if row["stored_in"].endswith(".nmf"):
                with self.subTest(row["file"]):
                    self.blockmesh("convert", GRIDS / row["file"], "out.cgns")
                    self.tool("gridcheck", "out.cgns")

    def test_maps_alone_cover_every_face(self):
        joins = {"backstep5_4levdn": 3, "grid4_3d": 0, "mach_163_axi_xcoarse": 2, "map": 4}
        for name, count in joins.items():
            with self.subTest(name):
                path = GRIDS / "nmf-only" / f"{name}.nmf"
                self.assertEqual(self.blockmesh("info", path).stderr, "")
                self.assertEqual(self.info(path)["connections"], 2 * count)


if __name__ == "__main__":
    harness.main(needs_corpus=True)
