"""Every volume and plane grid without a fault of its own passes checkMesh."""

import collections
import json
import re

import foam
import harness

GRIDS = harness.CORPUS / "grids"
SURFACES = {"dpw.fmt", "dpw.xyz", "near_tip.cgns", "uneven_sphere.fmt", "wing.cgns", "bwb.blk",
            "m6.blk", "wb.blk", "wing.blk"}
OVERLAPPING = {"cylinder.sp.x", "oversetnasa1.cgns", "oversetnasa2.cgns", "rotstat.fmt"}
# Cells with a folded corner, whose centre lies beyond one of their own faces.
FOLDED = {"o_mesh.cgns": 2, "sduct.new.x.bin": 4}
TOO_LARGE = 10**6


class Corpus(foam.Case):
    def assert_passes(self, command, path, cells):
        """Gives False for a grid that cannot be held to it."""
        self.doCleanups()
        self.setUp()
        done = self.blockmesh(command, path, "a.foam", "--verbose", code=int(path.name in SURFACES))
        if path.name in SURFACES:
            self.assertIn("curved surface", done.stderr)
            return False
        report = json.loads(self.blockmesh("check", path, "--json", code=None).stdout)
        if {each["kind"] for each in report["faults"]} & {"inverted_cells", "flat_cells"}:
            return False
        self.assertEqual("overlaps itself" in done.stderr, path.name in OVERLAPPING)

        verdict = self.judge(".")
        folded = FOLDED.get(path.name)
        self.assertEqual(verdict.faults, [f"***Error in face pyramids: {folded} faces are "
                                          "incorrectly oriented."] if folded else [], verdict.log)
        self.assertEqual(verdict.counts["cells"], cells)
        # checkMesh takes its centroids from pyramids, and ours are exact.
        angle = float(re.search(r"non-orthogonality Max: (\S+)", verdict.log)[1])
        self.assertAlmostEqual(report["quality"]["non_orthogonality"]["max"], angle, delta=0.5)
        parts = [each for each in report["remarks"] if each["kind"] == "separate_parts"]
        self.assertEqual(verdict.counts["regions"],
                         int(re.search(r"\d+", parts[0]["message"])[0]) if parts else 1)

        info = self.info(path)
        if info["dimension"] == 2:
            self.assertEqual(verdict.patches.pop("frontAndBack"), 2 * cells)
        changes = re.findall(r"patch '(.*?)' is named '(.*?)'", done.stderr)
        old_names = {new: old for old, new in changes}
        missing = collections.Counter()
        for each in info["conditions"]:
            missing[each["name"]] += each["face_cells"]
        for name, faces in verdict.patches.items():
            missing[old_names.get(name, name)] -= faces
        poles = sum(each["count"] for each in report["remarks"] if each["kind"] == "pole")
        self.assertEqual([n for n in missing.values() if n], [poles] if poles else [], missing)
        return True

    def test_grids(self):
        passed = 0
        for row in harness.expected("grids"):
            if row["topo_dim"] in ("2", "3") and "padded" not in row["file"]:
                with self.subTest(row["file"]):
                    passed += self.assert_passes("convert", GRIDS / row["file"], int(row["cells"]))
        self.assertGreaterEqual(passed, 40)

    def test_blockings(self):
        passed = 0
        for row in harness.expected("icem"):
            if int(row["cells"]) < TOO_LARGE:
                with self.subTest(row["file"]):
                    passed += self.assert_passes("mesh", harness.CORPUS / "icem" / row["file"],
                                                 int(row["cells"]))
        self.assertGreaterEqual(passed, 11)


foam.main(needs_corpus=True, needs_formats=["cgns"])
