"""Runs the code in the manual against an installation, and follows its links.

A page's blocks run in order, in one folder that holds a copy of examples/. A C block is compiled,
and run if it has a main(). A YAML block that starts with "# NAME" is saved under that name.
An `output` block is what the shell block before it prints, with "..." for any text or any lines.
Shell blocks that need OpenFOAM or MPI are skipped without them.

docs/images/PAGE has the pictures that a page's commands draw. BLOCKMESH_REDRAW=1 renews them.
"""

import os
import re
import shlex
import shutil
import sys

import foam
import harness
import installed

sys.path.append(str(harness.SOURCE / "tests/mpi"))
import launch  # noqa: E402

PAGES = sorted([*harness.SOURCE.glob("*.md"), *harness.SOURCE.glob("docs/**/*.md")])
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
STRICT = ["-Wall", "-Wextra", "-Werror"]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text()), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading).lower().replace(" ", "-") for heading in headings}


def is_shown_by(shown, printed):
    def tidy(text):
        return "".join(line.rstrip() + "\n" for line in text.strip("\n").splitlines())
    pattern = "".join(
        r"(?:.*\n)*?" if line == "...\n" else ".*".join(map(re.escape, line.split("...")))
        for line in tidy(shown).splitlines(keepends=True))
    return bool(re.fullmatch(pattern, tidy(printed)))


class Manual(installed.Case):
    printed = None  # by the last shell block; None if that did not run to its end

    def run_shell(self, code, env):
        self.printed = None
        if re.search(r"^(checkMesh|\w+Foam) ", code, re.MULTILINE):
            if not foam.is_installed():
                self.skipTest("this needs OpenFOAM")
            env = {**env, **foam.ENVIRONMENT}
        if re.search(r"^mpi(cc|run) ", code, re.MULTILINE):
            if not (launch.tool("mpirun") and any(self.libdir.glob("libblockmesh-mpi.*"))):
                self.skipTest("this needs MPI")
            # As for a reader, what is linked here must find the library by its run path.
            env = {**env, **launch.environment(self.folder), "LD_LIBRARY_PATH": ""}
            for name, options in ("mpicc", []), ("mpirun", launch.options()):
                code = f'{name}() {{ {shlex.join([launch.tool(name), *options])} "$@"; }}\n{code}'
        self.printed = self.run_program("sh", "-ec", "exec 2>&1\n" + code, env=env).stdout

    def compare_pictures(self, page):
        has_metis = any(b"METIS_" in path.read_bytes() for path in self.libdir.glob("*mesh.so"))
        for kept in (harness.SOURCE / "docs/images" / page.stem).glob("*.svg"):
            with self.subTest(page=page.name, picture=kept.name):
                drawn = (self.folder / kept.name).read_text()
                if ">rank 0<" in drawn and not has_metis:
                    self.skipTest("a split without METIS may differ")
                if os.environ.get("BLOCKMESH_REDRAW") == "1":
                    kept.write_text(drawn)
                self.assertTrue(kept.read_text() == drawn, "renew it by BLOCKMESH_REDRAW=1")

    def run_block(self, language, code, env):
        if language == "c":
            (self.folder / "block.c").write_text(code)
            is_program = "int main(" in code
            self.run_program("cc", "block.c", *STRICT, *self.flags(), "-lm",
                             *([] if is_program else ["-c"]))
            if is_program:
                self.run_program("./a.out", env=env)
        elif language == "fortran" and any(self.libdir.glob("pkgconfig/*fortran*.pc")):
            (self.folder / "block.f90").write_text(code)
            self.run_program("gfortran", "block.f90", *STRICT,
                             *self.flags(package="blockmesh-fortran"))
            self.run_program("./a.out", env=env)
        elif language == "python":
            self.run_program(sys.executable, "-c", code, env=env)
        elif language == "sh":
            self.run_shell(code, env)
        elif language == "output":
            self.assertTrue(self.printed is None or is_shown_by(code, self.printed), self.printed)
        elif language == "yaml":
            name = re.match(r"# (\S+\.yaml)\b", code)
            if name:
                (self.folder / name[1]).write_text(code)
        else:
            self.assertIn(language, ("text", "fortran"))

    def test_the_code_runs(self):
        env = {**self.env, **self.run_env, "PATH": f"{self.prefix}/bin:{os.environ['PATH']}",
               "PYTHONPATH": str(harness.SOURCE / "bindings/python")}
        for page in PAGES:
            self.setUp()
            shutil.copytree(installed.EXAMPLES, self.folder / "examples")
            for language, code in BLOCK.findall(page.read_text()):
                with self.subTest(page=page.name, code=code[:60]):
                    self.run_block(language, code, env)
            self.compare_pictures(page)

    def test_shown_output_must_match_but_for_its_dots(self):
        self.assertTrue(is_shown_by("...\nb ... d\n...\n", "a\nb c d \n"))
        for shown in "a\n", "b c d\n", "a\nb c .\n", "...\nb ... e\n":
            self.assertFalse(is_shown_by(shown, "a\nb c d\n"), shown)

    def test_the_aerofoil_is_what_its_script_makes(self):
        folder = installed.EXAMPLES / "aerofoil"
        made = self.run_program(sys.executable, folder / "make_grid.py").stdout.split()
        kept = (folder / "aerofoil.xyz").read_text().split()
        for a, b in zip(made, kept, strict=True):
            self.assertAlmostEqual(float(a), float(b), delta=2e-5)

    def test_links_lead_somewhere(self):
        for page in PAGES:
            text = BLOCK.sub("", page.read_text())
            for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
                with self.subTest(page=page.name, link=target):
                    path = page.parent / target if target else page
                    self.assertTrue(path.exists())
                    self.assertTrue(not anchor or anchor in anchors(path), anchor)

    def test_the_readme_lists_every_page(self):
        readme = (harness.SOURCE / "README.md").read_text()
        for page in harness.SOURCE.glob("docs/**/*.md"):
            self.assertIn(f"({page.relative_to(harness.SOURCE)})", readme)


if __name__ == "__main__":
    installed.main(needs_formats=["cgns"])
