"""Help, mistakes in the arguments, and what info and formats print."""

import json
import re

import harness

BEND = harness.SOURCE / "examples/grids/bend.grd"


class Usage(harness.Case):
    def test_every_command_has_help(self):
        commands = re.findall(r"^  (\w+) ", self.blockmesh("--help").stdout, re.MULTILINE)
        self.assertLessEqual({"info", "convert", "merge", "formats"}, set(commands))
        for command in commands:
            text = self.blockmesh(command, "--help").stdout
            self.assertTrue(text.startswith(f"usage: blockmesh {command} "))
            self.assertEqual(text, self.blockmesh("help", command).stdout)
            self.assertLessEqual(max(map(len, text.splitlines())), 100, command)

    def test_the_version_is_the_projects(self):
        project = json.loads((harness.BUILD / "meson-info/intro-projectinfo.json").read_text())
        self.assertEqual(self.blockmesh("--version").stdout, f"blockmesh {project['version']}\n")

    def test_mistakes_exit_with_2_and_say_what_is_wrong(self):
        for arguments, words in [
            ([], "usage:"),
            (["inof"], "did you mean 'info'?"),
            (["info"], "expected the arguments IN"),
            (["info", BEND, "extra"], "one argument too many"),
            (["info", BEND, "--jsno"], "did you mean '--json'?"),
            (["info", BEND, "--json=1"], "takes no value"),
            (["info", BEND, "--from"], "needs a value"),
            (["info", BEND, "--from", "gridpor"], "did you mean 'gridpro'?"),
            (["info", BEND, "--threads", "0"], "at least 1"),
            (["info", BEND, "--threads=2x"], "whole number"),
            (["info", BEND, "--threads", "9" * 30], "a number from 1 to"),
            (["info", BEND, "--limit", "colours=3"], "needs blocks, points"),
            (["convert", "absent", "out.doc"], "cannot tell the format from the suffix"),
            (["convert", "absent", "out.doc"], "use one of .grd .conn_n "),
            (["convert", "absent", "out.su2.gz"], "leave out .gz, or use one of .grd.gz "),
            (["convert", "absent", "out.grd", "--write", "colour=red"], "no setting 'colour'"),
        ]:
            with self.subTest(arguments):
                done = self.blockmesh(*arguments, code=2)
                self.assertIn(words, done.stderr)
                self.assertEqual((done.stdout, self.files()), ("", []))

    def test_a_name_that_promises_gzip_in_vain_is_warned_of(self):
        for name, is_zipped in ("yaml", False), ("conn_n", True), ("plot3d", True):
            told = self.blockmesh("convert", BEND, "out.gz", "--to", name).stderr
            self.assertEqual((self.folder / "out.gz").read_bytes()[:2] == b"\x1f\x8b", is_zipped)
            self.assertEqual("is not compressed" in told, not is_zipped)

    def test_bad_input_exits_with_1(self):
        self.assertIn("-odd: cannot open", self.blockmesh("info", "--", "-odd", code=1).stderr)
        self.assertIn("found a folder", self.blockmesh("info", ".", code=1).stderr)
        done = self.blockmesh("info", BEND, "--limit", "blocks=47", code=1)
        self.assertIn("limit 'blocks' of 47", done.stderr)

    def test_results_that_cannot_be_printed_are_a_failure(self):
        done = self.run_program("sh", "-c", '"$0" formats >/dev/full', harness.BLOCKMESH, code=1)
        self.assertIn("cannot print", done.stderr)

    def test_info_shows_kinds_and_the_length_unit(self):
        grid = harness.SOURCE / "tests/data/yaml-v2/unit.yaml"
        (self.folder / "rules.yaml").write_text("conditions: [{name: outlet, where: {face: imax}}]")
        info = self.info(grid, "--conditions", "rules.yaml")
        self.assertEqual(info["length_unit"], 0.001)
        self.assertEqual(
            {each["name"]: (each["kind"], each["kind_is_guessed"]) for each in info["conditions"]},
            {"wing": ("slip_wall", False), "outlet": ("outflow", True),
             "Unspecified": ("none", False)})
        text = self.blockmesh("info", grid, "--conditions", "rules.yaml").stdout
        self.assertIn("length unit  0.001 m\n", text)
        self.assertRegex(text, r"outlet .* outflow \(guessed\)\n")

    def test_info_counts_the_example(self):
        info = self.info(BEND)
        expected = {
            "format": "gridpro", "dimension": 3, "blocks": 48, "points": 48 * 36, "cells": 48 * 12,
            "connections": 232, "boundaries": 56, "hexas": 48, "superblocks": 48,
            "joined_face_cells": 160 * 6 + 72 * 4, "bbox": [-1, -1, 0, 3, 1, 4],
        }
        self.assertEqual({key: info[key] for key in expected}, expected)
        self.assertIsNone(info["length_unit"])
        self.assertEqual({entry["name"]: entry["face_cells"] for entry in info["conditions"]},
                         {"fluid": 0, "inlet": 48, "wall": 192, "outlet": 48})
        self.assertRegex(self.blockmesh("info", BEND).stdout, r"\nwall +BOUNDARY +2 +32 +192 +wall")

    def test_a_model_without_points_has_no_bounds(self):
        self.blockmesh("convert", BEND, "bend.conn_n")
        self.assertIsNone(self.info("bend.conn_n")["bbox"])

    def test_formats_lists_the_same_as_text_and_as_json(self):
        names = [entry["name"] for entry in json.loads(self.blockmesh("formats", "--json").stdout)]
        self.assertIn("gridpro", names)
        self.assertEqual(re.findall(r"^\w+", self.blockmesh("formats").stdout, re.MULTILINE), names)


if __name__ == "__main__":
    harness.main()
