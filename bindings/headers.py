"""Reads the functions, structs and constants that the public headers declare."""

import re
from pathlib import Path
from typing import NamedTuple

FOLDER = Path(__file__).resolve().parents[1] / "include/blockmesh"
FOR_C_ALONE = ("plugin.h", "pwgm.h", "transport.h")


class Item(NamedTuple):
    """A parameter, a result or a field. A pointer to a function has the type "function"."""
    name: str
    type: str
    stars: int = 0
    shape: tuple[int, ...] = ()
    is_const: bool = False


class Function(NamedTuple):
    name: str
    result: Item
    parameters: list[Item]


def parse_item(text: str) -> Item:
    callback = re.search(r"\(\*(\w+)\)", text)
    if callback:
        return Item(callback[1], "function")
    kind, name = (word for word in re.findall(r"[A-Za-z_]\w*", text) if word != "const")
    shape = tuple(int(length) for length in re.findall(r"\[(\d+)\]", text))
    return Item(name, "function" if kind.endswith("_fn") else kind, text.count("*"), shape,
                text.strip().startswith("const"))


class Headers:
    def __init__(self, without: tuple[str, ...] = FOR_C_ALONE) -> None:
        paths = sorted(path for path in FOLDER.glob("*.h") if path.name not in without)
        text = re.sub(r"/\*.*?\*/", "", "".join(path.read_text() for path in paths), flags=re.S)
        self.handles = set(re.findall(r"typedef struct (\w+) \1;", text))
        self.enumerations = set(re.findall(r"typedef int32_t (\w+);", text))
        self.numbers = {name: int(value) for name, value in
                        re.findall(r"\b(BM_(?!VERSION)\w+) (?:= )?(\d+)\b", text)}
        self.words = dict(re.findall(r'#define (BM_(?!VERSION)\w+) "(.*?)"', text))
        self.functions = [
            Function(parse_item(head).name, parse_item(head),
                     [parse_item(part) for part in tail.split(",") if part != "void"])
            for head, tail in re.findall(r"^BM_API ([^;(]*)\(([^;]*)\);", text, re.M)]
        self.structs: dict[str, list[Item]] = {}
        self._add_structs({
            name: [parse_item(field) for field in body.split(";")[:-1]]
            for name, body in re.findall(r"typedef struct (\w+) \{(.*?)\}", text, re.S)})

    def _add_structs(self, waiting: dict[str, list[Item]]) -> None:
        """Puts each struct after those that it holds."""
        while waiting:
            for name, fields in list(waiting.items()):
                if not any(field.type in waiting for field in fields):
                    self.structs[name] = waiting.pop(name)

    def plain(self, kind: str) -> str:
        return "int32_t" if kind in self.enumerations else kind
