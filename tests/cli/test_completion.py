"""What the program offers to the shells. tests/install has the shells themselves."""

import re

import harness

BEND = harness.SOURCE / "examples/grids/bend.grd"


class Completion(harness.Case):
    def complete(self, line):
        """The words offered for the end of a line, or else "files" and the part that stays."""
        done = self.blockmesh("--complete", *line.split(" "))
        self.assertEqual(done.stderr, "")
        kind, *rest = done.stdout.splitlines() or ["words"]
        return [row.split("\t")[0] for row in rest] if kind == "words" else [kind, *rest]

    def test_the_commands_and_options_are_those_of_the_help(self):
        commands = re.findall(r"^  (\w+) ", self.blockmesh("--help").stdout, re.MULTILINE)
        self.assertEqual(self.complete(""), commands)
        for command in ("info", "merge", "mrgb"):
            options = re.findall(r"^  (-\S+)", self.blockmesh("help", command).stdout, re.MULTILINE)
            self.assertEqual(self.complete(f"{command} -"), options)

    def test_each_place_in_a_line(self):
        for line, offered in {
            "help spl": ["split"],
            "--v": ["--version"],
            "nonsense -": [],
            "convert --threads 2 --verbose a ": ["files", ""],
            "convert a b --threads ": [],
            "combine a b c ": ["files", ""],
            "convert -- --to -": ["files", ""],
            "convert --conditions=ru": ["files", "--conditions="],
            "convert Re=1": ["files", ""],
            "convert --from g": ["gridpro"],
            "convert --to=g": ["--to=gridpro", "--to=gmsh"],
            "convert --to blockmeshd": [],
            "convert a b.foam --write encoding=": ["encoding=binary", "encoding=text"],
            "convert a b.foam --to=ugrid --write ": ["encoding="],
            "convert a.foam --write revision=": ["revision=0", "revision=1"],
            "convert a --from icem --read=geometry=w": ["files", "--read=geometry="],
            "convert a --read labels": [],
            "info --read-solution q-h": ["q-header="],
            "info --read-solution geometry": [],
            "convert - b.ugrid --write ": ["encoding="],
            "plot --view -": ["-x", "-y", "-z"],
            "transform --rotate x,": ["x,"],
            "merge --same face-side,block-l": ["face-side,block-label"],
        }.items():
            with self.subTest(line):
                self.assertEqual(self.complete(line), offered)
        self.assertIn("--json", self.complete("info a "))

    def test_the_commands_take_the_choices_that_are_offered(self):
        criteria = self.complete("merge --same ")
        self.assertEqual(set(criteria), set(re.findall(
            r"\b(?:block|face|patch)-\w+\b(?=,|\n)", self.blockmesh("help", "merge").stdout)))
        limits = [f"--limit={name}99999" for name in self.complete("merge --limit ")]
        self.assertEqual(len(limits), 6)
        self.blockmesh("merge", BEND, "out.x", "--same", ",".join(criteria), *limits)
        for name in ("color", "fill"):
            self.assertEqual([f"{name}={choice}" for choice in self.complete(f"plot --{name} ")],
                             self.complete(f"convert --to svg --write {name}="))


if __name__ == "__main__":
    harness.main()
