"""The exporter that is written against the PWGM names."""

import harness

EXPORT = harness.BUILD / "examples" / "pwgm_export"


class Export(harness.Case):
    def test_a_grid_without_coordinates_is_refused(self):
        self.blockmesh("convert", harness.SOURCE / "examples/grids/bend.grd", "joins.conn_n")
        done = self.run_program(EXPORT, "joins.conn_n", "out.txt", code=1)
        self.assertIn("has no coordinates", done.stderr)
        self.assertEqual(done.stdout, "")


if __name__ == "__main__":
    harness.main()
