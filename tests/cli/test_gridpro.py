"""GridPro files through the command line."""

import codecs
import gzip
import subprocess

import harness

BEND = harness.SOURCE / "examples" / "grids" / "bend.grd"
SUFFIXES = ("", ".conn", ".pty", ".conn_n")
SAVINGS = {
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "mark": lambda text: codecs.BOM_UTF8 + text.encode(),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "latin-1": lambda text: text.encode("latin-1"),
    "loose": lambda text: text.replace(" ", " \t").replace("\n", "\n\n").rstrip().encode(),
}


class GridPro(harness.Case):
    def contents(self, name):
        """The words of a grid and of each companion."""
        return [(self.folder / (name + suffix)).read_text("utf-8").split() for suffix in SUFFIXES]

    def test_files_as_people_save_them_give_the_same_model(self):
        self.blockmesh("convert", BEND, "clean.grd")
        texts = {suffix: (self.folder / f"clean.grd{suffix}").read_text().replace("inlet", "entrée")
                 for suffix in SUFFIXES}
        for name, save in SAVINGS.items():
            for suffix, text in texts.items():
                (self.folder / f"größe 1.GRD{suffix.upper()}").write_bytes(save(text))
            for companions in ("conn", "conn_n"):
                with self.subTest(name, companions=companions):
                    self.blockmesh("convert", "größe 1.GRD", "out.grd", "--read",
                                   f"companions={companions}")
                    found = self.contents("out.grd")
                    for n in (0, 1, 2, 3) if companions == "conn" else (0, 3):
                        self.assertTrue(found[n] == texts[SUFFIXES[n]].split(), SUFFIXES[n])

    def test_the_bytes_do_not_depend_on_threads_or_on_a_binary_detour(self):
        self.blockmesh("convert", BEND, "a.grd", "--threads", 1)
        self.blockmesh("convert", BEND, "b.grd", "--write", "encoding=binary")
        self.blockmesh("convert", "b.grd", "b.grd", "--threads", 3)
        self.assertTrue(self.contents("a.grd") == self.contents("b.grd"))

    def test_any_name_serves_with_the_format_named(self):
        self.blockmesh("merge", BEND, "g.tmp", "--to", "gridpro", "--write", "companions=conn_n")
        self.assertEqual(self.files(), ["g.tmp", "g.tmp.conn_n"])
        self.assertEqual(self.info("g.tmp")["cells"], self.info(BEND)["cells"])

    def test_companions_under_other_names(self):
        self.blockmesh("convert", BEND, "all.grd")
        expected = self.info("all.grd")["conditions"]
        for n, names in enumerate((
                ("w.grd", "w.conn", "w.pty", None),
                ("w.grd", None, None, "w.conn_n"),
                ("w.grd", "conn.tmp", "w.grd.pty", None),
                ("w.grd.gz", "w.grd.conn", "w.grd.pty", None),
                ("w.grd.gz", "w.grd.conn.gz", "w.grd.pty.gz", None),
                ("w.grd.gz", "w.conn", "w.pty", None))):
            (self.folder / f"set.{n}").mkdir()
            for suffix, name in zip(SUFFIXES, names):
                data = (self.folder / f"all.grd{suffix}").read_bytes()
                if name:
                    (self.folder / f"set.{n}" / name).write_bytes(
                        gzip.compress(data) if name.endswith(".gz") else data)
            self.assertEqual(self.info(f"set.{n}/{names[0]}")["conditions"], expected, names)

    def test_a_wrong_guess_leaves_the_grid_its_own_pty(self):
        self.blockmesh("convert", BEND, "w.grd", "--write", "companions=conn")
        (self.folder / "w.grd.conn").unlink()
        self.blockmesh("merge", BEND, "w.conn_n")
        done = self.blockmesh("info", "w.grd")
        self.assertRegex(done.stderr, r"^.*w\.conn_n:1: expected 48 blocks.*it is ignored\n$")
        self.assertIn("inlet", done.stdout)

    def test_a_redirected_descriptor_gets_no_companions(self):
        with open(self.folder / "out", "wb") as out:
            subprocess.run([harness.BLOCKMESH, "convert", BEND, "/dev/fd/1", "--to", "gridpro"],
                           stdout=out, stderr=subprocess.DEVNULL, check=True)
        self.assertEqual(self.info("out")["cells"], self.info(BEND)["cells"])

    def test_a_failed_write_leaves_nothing(self):
        (self.folder / "out.grd.pty").mkdir()
        self.assertIn("out.grd.pty", self.blockmesh("convert", BEND, "out.grd", code=1).stderr)
        self.assertEqual(self.files(), ["out.grd.pty"])


if __name__ == "__main__":
    harness.main()
