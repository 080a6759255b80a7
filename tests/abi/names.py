"""Prints what Python programs and shell scripts may rely on, one fact to a line.

usage: names.py PROGRAM      (with the package blockmesh on the path)

A later release may add lines. A parameter that may be passed by position is given with its place,
and one that may be left out gets a second line.
"""

import importlib
import inspect
import re
import subprocess
import sys
from collections.abc import Iterator
from typing import Any

import blockmesh


def parameters(name: str, function: Any) -> Iterator[str]:
    for place, one in enumerate(inspect.signature(function).parameters.values()):
        if one.name != "self":
            yield f"{name}({one.name}{'' if one.kind >= one.KEYWORD_ONLY else f' at {place}'})"
        if one.default is not one.empty:
            yield f"{name}({one.name} is optional)"


def is_ours(thing: object) -> bool:
    return str(getattr(thing, "__module__", "")).startswith("blockmesh")


def describe(name: str, thing: object) -> Iterator[str]:
    yield name
    if inspect.isroutine(thing) and is_ours(thing):
        yield from parameters(name, thing)


def members(name: str, kind: type) -> Iterator[str]:
    own = [base for base in kind.__mro__ if is_ours(base)]
    for member in {key for base in own for key in [*vars(base), *inspect.get_annotations(base)]}:
        if member == "__init__" or not member.startswith("_"):
            yield from describe(f"{name}.{member}", getattr(kind, member, None))
    yield from (f"{name} is {base.__name__}" for base in kind.__mro__[1:-1]
                if base.__module__ == "builtins" or base.__name__ in blockmesh.__all__)
    yield from (f"{name}[{n}] is {field}" for n, field in enumerate(getattr(kind, "_fields", ())))


def python_names() -> Iterator[str]:
    for module in blockmesh, importlib.import_module("blockmesh.mpi"):
        for key in module.__all__:
            name, thing = f"{module.__name__}.{key}", getattr(module, key)
            yield from describe(name, thing)
            if inspect.isclass(thing) and is_ours(thing):
                yield from members(name, thing)


def flags(program: str) -> Iterator[str]:
    def help_for(*command: str) -> str:
        return subprocess.run([program, *command, "--help"], capture_output=True, text=True,
                              check=True).stdout

    for command in re.findall(r"^  ([a-z]+) ", help_for(), re.M):
        yield f"blockmesh {command}"
        for flag in re.findall(r"^ +(--?[\w-]+)", help_for(command), re.M):
            yield f"blockmesh {command} {flag}"


if __name__ == "__main__":
    print(*sorted({*python_names(), *flags(sys.argv[1])}), sep="\n")
