"""Writes rules that are given as Python's dicts in YAML, for the library to read and to judge."""

import math
import numbers
import re
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ._names import block_index
from .block import Block
from .errors import Error
from .index import Condition, Face, Kind, Range
from .model import Model

Rules = Iterable[Mapping[str, Any]] | Mapping[str, Any]


def _quoted(text: str) -> str:
    return '"' + re.sub(r'[^ -~]|["\\]', lambda odd: f"\\U{ord(odd[0]):08x}", text) + '"'


def _yaml(model: Model, value: Any) -> str:
    if isinstance(value, (str, Face, Kind)):
        return _quoted(str(value))
    if isinstance(value, Condition):
        return _quoted(value.name)
    if isinstance(value, Block):
        return str(block_index(model, value) + 1)
    if isinstance(value, Range):
        return _yaml(model, dict(zip("ijk", zip(value.lo, value.hi))))
    if isinstance(value, (bool, np.bool_)):
        return "true" if value else "false"
    if isinstance(value, numbers.Integral):
        return str(int(value))
    if isinstance(value, numbers.Real):
        return repr(float(value))
    if isinstance(value, Mapping):
        pairs = (f"{_yaml(model, key)}: {_yaml(model, item)}" for key, item in value.items())
        return "{" + ", ".join(pairs) + "}"
    if isinstance(value, Iterable) and not isinstance(value, (bytes, bytearray)):
        items = list(value)
        if len(items) == 2:  # The ends of a box may be infinite.
            items = [None if isinstance(end, numbers.Real) and end == open_end else end
                     for end, open_end in zip(items, (-math.inf, math.inf))]
        return "[" + ", ".join(_yaml(model, item) for item in items) + "]"
    if value is None:
        return "~"
    raise TypeError(f"a rule cannot hold a {type(value).__name__}")


def _spelt_out(rule: Mapping[str, Any]) -> Mapping[str, Any]:
    """A Condition as the name brings its type and ids, unless the rule states others."""
    name = rule.get("name")
    if not isinstance(name, Condition):
        return rule
    brought: dict[str, Any] = {"id": name.id}
    if "type" not in rule and "kind" not in rule:
        brought |= {"type": name.type, "type_id": name.type_id}
    return {**{key: value for key, value in brought.items() if value}, **rule}


def rules_text(model: Model, rules: Rules) -> str:
    """`rules` is a list of rules, one rule, or all that a file holds."""
    listed = rules.get("conditions", [rules]) if isinstance(rules, Mapping) else rules
    lines = []
    for index, rule in enumerate(listed):
        try:
            if not isinstance(rule, Mapping):
                raise TypeError(f"expected a dict, found {type(rule).__name__}")
            lines.append(_yaml(model, _spelt_out(rule)))
        except (TypeError, Error) as failure:
            raise type(failure)(f"rules[{index}]: {failure}") from None
    return "[" + ",\n".join(lines) + "]"


def by_index(message: str) -> str:
    """Names rules by their places in Python's list, where the library numbers them from 1."""
    return re.sub(r"(^|(?<=face of ))rule (\d+)", lambda rule: f"rules[{int(rule[2]) - 1}]",
                  message)
