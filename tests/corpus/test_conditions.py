"""The manual's rules for an aerofoil, on NASA's grids of the NACA 0012."""

import re

import harness

GRIDS = harness.CORPUS / "grids"
MANUAL = (harness.SOURCE / "docs/conditions.md").read_text()


class Aerofoil(harness.Case):
    def apply(self, grid, name, more=""):
        """The face cells of each condition, and the warnings."""
        rules = re.search(rf"```yaml\n(# {name}\n.*?)```", MANUAL, re.DOTALL)[1]
        (self.folder / name).write_text(rules + more)
        bare = self.folder / grid
        if not bare.exists():
            bare.symlink_to(GRIDS / grid)  # away from its neutral map
        heard = self.blockmesh("convert", grid, "out.yaml", "--conditions", name).stderr
        return {each["name"]: each["face_cells"] for each in self.info("out.yaml")["conditions"]
                if each["face_cells"]}, re.sub(r"blockmesh: note: .*\n", "", heard)

    def test_in_2d(self):
        self.assertEqual(self.apply("n0012_113-33.p2dfmt", "aerofoil.yaml"),
                         ({"aerofoil": 64, "farfield": 112 + 2 * 32}, ""))

    def test_in_3d(self):
        self.assertEqual(self.apply("n0012_113-33.p3dfmt", "span.yaml"),
                         ({"aerofoil": 64, "farfield": 176, "symmetry": 2 * 112 * 32}, ""))

    def test_a_symmetry_plane_in_2d_is_warned_of(self):
        _, heard = self.apply("n0012_113-33.p2dfmt", "aerofoil.yaml",
                              "  - {name: symmetry, where: {plane: {z: 0}}}\n")
        self.assertIn("aerofoil.yaml:5: the rule for 'symmetry' has a plane that holds", heard)
        self.assertIn("overwrites every face of the rule for 'aerofoil' in line 3", heard)


if __name__ == "__main__":
    harness.main(needs_corpus=True)
