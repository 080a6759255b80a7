"""Runs the code in the manual against an installation, and follows its links.

A page's blocks run in order, in one folder that holds a copy of examples/. A C block is compiled,
and run if it has a main(). A YAML block that starts with "# NAME" is saved under that name.
"""

import os
import re
import shutil
import sys

import harness
import installed

PAGES = sorted([*harness.SOURCE.glob("*.md"), *harness.SOURCE.glob("docs/**/*.md")])
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
STRICT = ["-Wall", "-Wextra", "-Werror"]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text()), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading).lower().replace(" ", "-") for heading in headings}


class Manual(installed.Case):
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
            self.run_program("sh", "-ec", code, env=env)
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
