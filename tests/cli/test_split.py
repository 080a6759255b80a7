"""blockmesh split."""

import json

import harness

BEND = harness.SOURCE / "examples" / "grids" / "bend.grd"


class Split(harness.Case):
    def box(self, ni, nj, nk):
        """Writes a GridPro block of so many cells."""
        points = [f"{i} {j} {k}" for i in range(ni + 1) for j in range(nj + 1)
                  for k in range(nk + 1)]
        (self.folder / "box.grd").write_text(f"{ni + 1} {nj + 1} {nk + 1}\n" + "\n".join(points))
        return "box.grd"

    def split(self, grid, *options):
        return json.loads(self.blockmesh("split", grid, "out.x", "--json", *options).stdout)

    def test_the_report_tells_the_balance_and_the_pieces(self):
        result = self.split(self.box(8, 4, 2), "--ranks", 2)
        pieces = result.pop("pieces")
        self.assertEqual(result, {"blocks": 2, "ranks": 2, "rank_cells": [32, 32], "imbalance": 1,
                                  "cut_face_cells": 8, "new_face_cells": 8})
        self.assertEqual([(p["name"], p["source"], p["lo"], p["hi"]) for p in pieces],
                         [("block-1.1", 0, [0, 0, 0], [4, 4, 2]),
                          ("block-1.2", 0, [4, 0, 0], [8, 4, 2])])
        text = self.blockmesh("split", "box.grd", "out.x", "--ranks", 2).stdout
        self.assertIn("1 block -> 2 blocks on 2 ranks", text)
        self.assertIn("1.0000", text)

    def test_the_output_is_a_sound_grid(self):
        result = self.split(BEND, "--ranks", 11, "--no-metis")
        self.assertEqual(sum(result["rank_cells"]), self.info(BEND)["cells"])
        self.assertEqual(self.info("out.x")["blocks"], result["blocks"])
        self.blockmesh("check", "out.x")

    def test_ranks_are_stored(self):
        for name in ["out.x", "out.yaml"] + ["out.cgns"] * harness.has_format("cgns"):
            with self.subTest(name=name):
                self.blockmesh("split", self.box(8, 4, 2), name, "--ranks", 3)
                self.assertEqual(self.info(name)["ranks"], 3)

    def test_options_reach_the_split(self):
        def widths(*options):
            pieces = self.split("box.grd", "--ranks", 3, *options)["pieces"]
            return [[hi - lo for lo, hi in zip(p["lo"], p["hi"])] for p in pieces]

        self.box(32, 8, 8)
        self.assertEqual({w[0] for w in widths("--uncut", "i")}, {32})
        self.assertEqual({n % 4 for w in widths("--multigrid", 3) for n in w}, {0})
        self.assertEqual(min(min(w) for w in widths("--min-thickness", 8)), 8)
        self.assertEqual(len(widths("--imbalance", 1.1)), 3)

    def test_an_impossible_split_writes_nothing(self):
        done = self.blockmesh("split", self.box(2, 2, 2), "out.x", "--ranks", 9, code=1)
        self.assertIn("only 8 cells", done.stderr)
        self.assertEqual(self.files(), ["box.grd"])

    def test_bad_usage(self):
        for options in ([], ["--ranks", 0], ["--ranks", 2, "--uncut", "x"],
                        ["--ranks", 2, "--uncut", ","],
                        ["--ranks", 2, "--imbalance", 0.9], ["--ranks", 2, "--multigrid", 0]):
            with self.subTest(options=options):
                self.blockmesh("split", BEND, "out.x", *options, code=2)


if __name__ == "__main__":
    harness.main()
