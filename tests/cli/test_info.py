"""The lists of the command info, whose words must work in a conditions file."""

import itertools
import json
import re

import harness

RULES = """\
conditions:
  - {name: floor, type: BCWall, where: {block: 2, face: jmin, range: {i: [1, 3]}}}
"""


class Lists(harness.Case):
    def write_grid(self, nk, place):
        """Writes in.xyz, with two blocks of 4 x 3 x nk points that meet at i = 3."""
        lines = ["2", f"4 3 {nk} " * 2]
        for block, c in itertools.product(range(2), range(3)):
            indices = itertools.product(range(nk), range(3), range(4))
            lines.append(" ".join(repr(float(place(i + 3 * block, j, k)[c]))
                                  for k, j, i in indices))
        (self.folder / "in.xyz").write_text("\n".join(lines) + "\n")
        (self.folder / "rules.yaml").write_text(RULES)

    def assert_rules_select(self, wheres, listed):
        """Each of the texts, as a rule's `where`, must select the listed boundary and no more."""
        rules = "".join(f"  - {{name: n{n}, where: {where}}}\n" for n, where in enumerate(wheres))
        (self.folder / "all.yaml").write_text("conditions:\n" + rules)
        named = self.info("in.xyz", "--boundaries", "--conditions", "all.yaml")["boundary_list"]
        self.assertEqual([(each["condition"], each["where"]) for each in named],
                         [(f"n{n}", each["where"]) for n, each in enumerate(listed)])

    def test_json_has_sizes_and_bounds(self):
        self.write_grid(2, lambda i, j, k: (i, 2 * j, -k))
        self.assertFalse({"block_list", "boundary_list"} & set(self.info("in.xyz")))
        found = self.info("in.xyz", "--blocks", "--boundaries", "--conditions", "rules.yaml")
        self.assertEqual((found["blocks"], found["boundaries"]), (2, 11))
        self.assertEqual(found["block_list"][1], {
            "number": 2, "name": "block-2", "size": [4, 3, 2], "cells": 6, "label": "",
            "bbox": [3, 0, -1, 6, 4, 0], "condition": "Unspecified", "rank": None, "level": None})
        self.assertIn({
            "where": {"block": 2, "face": "jmin", "range": {"i": [1, 3], "k": [0, 1]}},
            "block_name": "block-2", "face_cells": 2, "bbox": [4, 0, -1, 6, 0, 0], "name": "",
            "condition": "floor", "type": "BCWall", "kind": "wall", "label": "", "pole": False,
        }, found["boundary_list"])
        self.assert_rules_select([json.dumps(each["where"]) for each in found["boundary_list"]],
                                 found["boundary_list"])

    def test_text_can_be_pasted_into_rules_even_far_from_the_origin(self):
        for nk in (1, 2):
            self.write_grid(nk, lambda i, j, k: (1000 + i / 3000, j / 3, k / 7))
            arguments = ("in.xyz", "--boundaries", "--conditions", "rules.yaml")
            listed = self.info(*arguments)["boundary_list"]
            text = self.blockmesh("info", "--blocks", *arguments).stdout
            self.assertRegex(text, rf"\n2 +block-2 +4 x 3 x {nk} +6  box: {{x: \[1000.001, 1000.0")
            rows = re.findall(r"^(\{block.*?\}\}) .* \d+  (plane.*)$", text, re.MULTILINE)
            self.assert_rules_select([where for where, _ in rows], listed)
            self.assert_rules_select([f"{{{bounds}}}" for _, bounds in rows], listed)

    def test_columns_stay_in_line_whatever_the_names(self):
        self.write_grid(1, lambda i, j, k: (i, j, k))
        names = {"imin": "Fl\u00fcgel", "imax": "\u7ffc", "jmin": "w" * 33, "jmax": "a\x1b[2J\n"}
        rules = [{"name": name, "where": {"face": face}} for face, name in names.items()]
        (self.folder / "rules.yaml").write_text(json.dumps({"conditions": rules}))
        text = self.blockmesh("info", "in.xyz", "--boundaries", "--conditions", "rules.yaml").stdout
        self.assertIn("a?[2J? ", text)
        for table in text.replace("\u7ffc", "##").split("\n\n")[1:]:
            ends = {re.search(r"  (kind|none|bounds|plane)", row).start()
                    for row in table.splitlines()}
            self.assertEqual(len(ends), 1, table)

    def test_a_kind_gives_its_type_also_to_a_name_that_is_a_standard_type(self):
        self.write_grid(1, lambda i, j, k: (i, j, k))
        (self.folder / "rules.yaml").write_text(
            "conditions: [{name: farfield, kind: far_field, where: {face: jmax}},"
            " {kind: wall, where: {face: jmin}}, {name: inflow, where: {face: imin}}]")
        found = self.info("in.xyz", "--conditions", "rules.yaml")["conditions"]
        self.assertLessEqual({("farfield", "BCFarfield"), ("wall", "BCWall"), ("inflow", "inflow")},
                             {(each["name"], each["type"]) for each in found})

    def test_poles_are_marked_and_a_model_may_lack_coordinates(self):
        self.write_grid(2, lambda i, j, k: (i, j, k * j))
        self.assertEqual(self.blockmesh("info", "in.xyz", "--boundaries").stdout.count("a pole"), 2)
        self.blockmesh("convert", "in.xyz", "bare.conn_n")
        found = self.info("bare.conn_n", "--blocks", "--boundaries")
        self.assertEqual({each["bbox"] for each in found["block_list"] + found["boundary_list"]},
                         {None})
        self.assertNotIn("box", self.blockmesh("info", "bare.conn_n", "--boundaries").stdout)


if __name__ == "__main__":
    harness.main()
