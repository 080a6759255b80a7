"""Makes the man page from the program's own help: make_manual.py PROGRAM OUTPUT."""

import re
import subprocess
import sys
from pathlib import Path

HEAD = r""".SH NAME
blockmesh \- read, check, regroup and write multi-block structured grids
.SH SYNOPSIS
.B blockmesh
.I COMMAND
.RI [ ARGUMENTS ]
.SH DESCRIPTION
Input is recognised by its content, and output by its suffix;
.B blockmesh formats
lists both.
Results go to standard output, and warnings and errors to standard error.
Output files appear whole or not at all.
The program is unrelated to OpenFOAM's blockMesh.
.SH COMMANDS"""

TAIL = r""".SH ENVIRONMENT
.TP
.B BLOCKMESH_PLUGIN_PATH
Folders to load format plugins from, with colons between them.
.SH EXIT STATUS
0 for success, 1 for bad input or a failed check, 2 for bad usage."""


def ask(program: str, *arguments: str) -> str:
    return subprocess.run([program, *arguments], capture_output=True, check=True, text=True).stdout


def escape(text: str) -> str:
    return r"\&" + text.replace("\\", r"\e").replace("-", r"\-")


def describe(help_text: str) -> list[str]:
    usage, *lines = help_text.splitlines()
    section = [".SS " + escape(usage.removeprefix("usage: "))]
    for line in lines:
        option = re.fullmatch(r"  (-\S+(?: \S+)?) {2,}(.*)", line)
        if option:
            section += [".TP", ".B " + escape(option[1]), escape(option[2])]
        else:
            section.append(escape(line) if line else ".PP")
    return section


def main(program: str, output: str) -> None:
    page = [f'.TH BLOCKMESH 1 "" "{ask(program, "--version").strip()}"', HEAD]
    for command in re.findall(r"^  (\w+) ", ask(program, "--help"), re.MULTILINE):
        page += describe(ask(program, command, "--help"))
    Path(output).write_text("\n".join([*page, TAIL, ""]), encoding="utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
