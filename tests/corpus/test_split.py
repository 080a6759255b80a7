"""Splits real grids."""

import json

import harness

GRIDS = harness.CORPUS / "grids"


class Split(harness.Case):
    def split(self, grid, output, ranks, *options):
        done = self.blockmesh("split", grid, output, "--ranks", ranks, "--json", *options)
        result = json.loads(done.stdout)
        self.assertEqual(len(result["rank_cells"]), ranks)
        self.assertGreater(min(result["rank_cells"]), 0)
        return result

    def test_uneven_blocks_are_balanced_and_merge_again(self):
        self.blockmesh("convert", GRIDS / "co_mesh.cgns", "whole.cgns")
        for ranks in (7,) if harness.SANITIZED else (7, 48, 100):
            with self.subTest(ranks=ranks):
                result = self.split(GRIDS / "co_mesh.cgns", "pieces.cgns", ranks)
                print(f"co_mesh on {ranks} ranks: {result['blocks']} blocks, "
                      f"imbalance {result['imbalance']:.4f}")
                self.assertLessEqual(result["imbalance"], 1.03)
                self.assertLessEqual(result["blocks"], 4 + 2 * ranks)
                self.tool("gridcheck", "pieces.cgns", "--same-cells", "whole.cgns")
                self.blockmesh("merge", "pieces.cgns", "merged.cgns")
                self.assertLessEqual(self.info("merged.cgns")["blocks"], 4)

    def test_ten_thousand_ranks(self):
        grid = next((harness.CORPUS / "gridpro" / "packed5681").iterdir())
        for options in [[]] if harness.SANITIZED else [[], ["--no-metis", "--multigrid", 3]]:
            result = self.split(grid, "pieces.conn_n", 10000, *options)
            self.assertLessEqual(result["imbalance"], 1.03)
            self.assertEqual(self.info("pieces.conn_n")["cells"], 812468160)

    def test_refined_boxes_stay_on_their_coarser_level(self):
        hierarchy = harness.CORPUS / "avmesh" / "amr_rev1_le_r8.avm"
        for ranks in (7, 40):
            self.split(hierarchy, "pieces.avm", ranks)
            self.blockmesh("check", "pieces.avm")
        done = self.blockmesh("split", hierarchy, "pieces.avm", "--ranks", 300)
        self.assertIn("coarser refinement level", done.stderr)

    def test_every_grid_with_cells_to_spare_is_balanced(self):
        for row in harness.expected("grids"):
            if 3000 <= int(row["cells"]) <= (30000 if harness.SANITIZED else 10**9):
                with self.subTest(grid=row["file"]):
                    result = self.split(GRIDS / row["file"], "pieces.conn_n", 13)
                    self.assertEqual(sum(result["rank_cells"]), int(row["cells"]))
                    self.assertLessEqual(result["imbalance"], 1.03)


if __name__ == "__main__":
    harness.main(needs_corpus=True, needs_formats=["cgns"])
