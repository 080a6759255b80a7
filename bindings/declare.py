#!/usr/bin/env python3
"""Writes the bindings' declarations of the C API. Run it after changing a public header."""

import sys
import textwrap
from pathlib import Path

from headers import Function, Headers, Item

HERE = Path(__file__).resolve().parent
NOTICE = "Written by bindings/declare.py from the headers; do not edit."

FORTRAN_TYPES = {
    "int32_t": "integer(c_int32_t)", "uint32_t": "integer(c_int32_t)",
    "int64_t": "integer(c_int64_t)", "uint64_t": "integer(c_int64_t)",
    "double": "real(c_double)", "char": "character(kind=c_char)", "function": "type(c_funptr)",
}
PYTHON_TYPES = {
    "int32_t": "c_int32", "uint32_t": "c_uint32", "int64_t": "c_int64", "uint64_t": "c_uint64",
    "double": "c_double", "char": "c_char", "function": "c_void_p", "void": "None",
}
# Pointers that lead to many values, which C's syntax does not tell.
ARRAYS = {"matrix", "vector", "blocks", "donors"}
ARRAYS |= {"xyz", "shapes", "nodes", "zones", "owners", "neighbours", "numbers"}
POINTER_ARRAYS = {"conditions", "models"}
# Pointers that may be null or lead into a section, which Fortran passes by address.
ADDRESSES = {"iblank", "volumes", "distances", "nearest", "x", "y", "z"}


def fold(line: str, mark: str = "") -> str:
    indent = " " * (len(line) - len(line.lstrip()) + 4)
    return (mark + "\n").join(textwrap.wrap(line, 97, subsequent_indent=indent))


def takes_no_communicator(function: Function) -> bool:
    """Only C knows MPI_Comm. The bindings call the twins that end in _f."""
    return all(item.type != "MPI_Comm" for item in function.parameters)


def fortran_type(api: Headers, item: Item) -> str:
    if item.stars:
        return "type(c_ptr)"
    return FORTRAN_TYPES.get(api.plain(item.type), f"type(c_{item.type[3:]}_t)")


def fortran_field(api: Headers, field: Item) -> str:
    kind = fortran_type(api, field)
    shape = f"({', '.join(map(str, reversed(field.shape)))})" if field.shape else ""
    zero = {"type(c_ptr)": " = c_null_ptr", "type(c_funptr)": " = c_null_funptr"}.get(
        kind, "" if kind.startswith("type") else " = 0")
    return f"        {kind} :: {field.name}{shape}{zero}"


def fortran_parameter(api: Headers, item: Item) -> str:
    if item.name == "buffer":
        return "integer(c_int8_t) :: buffer(*)"
    if item.name in ADDRESSES or (item.name, item.type) == ("solution", "char"):
        return f"type(c_ptr), value :: {item.name}"
    if item.stars == 2:
        return f"type(c_ptr) :: {item.name}" + ("(*)" if item.name in POINTER_ARRAYS else "")
    if not (item.stars or item.shape) or item.type in api.handles or item.type == "void":
        return f"{fortran_type(api, item)}, value :: {item.name}"
    is_array = item.shape or item.type == "char" or item.name in ARRAYS
    return (fortran_type(api, item._replace(stars=0)) + (", intent(in)" if item.is_const else "")
            + f" :: {item.name}" + ("(*)" if is_array else ""))


def fortran_interface(api: Headers, function: Function) -> list[str]:
    name = "c_" + function.name[3:]
    kind = "subroutine" if function.result.type == "void" else "function"
    names = ", ".join(item.name for item in function.parameters)
    body = ["import", *(fortran_parameter(api, item) for item in function.parameters)]
    if kind == "function":
        body.append(f"{fortran_type(api, function.result)} :: {name}")
    return [fold(f"        {kind} {name}({names}) bind(C, name='{function.name}')", " &"),
            *(" " * 12 + line for line in body), f"        end {kind}"]


def fortran_defaults(name: str) -> list[str]:
    return [f"    function default_{name}() result(struct)",
            f"        type(c_{name}_t) :: struct",
            "        integer(c_int64_t) :: bytes",
            "        bytes = size(transfer(struct, [0_c_int8_t]))",
            f"        if (c_{name}_init(struct, bytes) /= 0) struct%struct_size = 0",
            "    end function"]


def fortran_declarations(api: Headers) -> list[str]:
    lines = ["! " + NOTICE, "module blockmesh_c", "    use, intrinsic :: iso_c_binding",
             "    implicit none"]
    for name, fields in api.structs.items():
        lines += [f"    type, bind(C) :: c_{name[3:]}_t",
                  *(fortran_field(api, field) for field in fields), "    end type"]
    lines.append("    interface")
    for function in filter(takes_no_communicator, api.functions):
        lines += fortran_interface(api, function)
    lines += ["    end interface", "contains"]
    for name, fields in api.structs.items():
        # This module must link without libblockmesh-mpi.
        if fields[0].name == "struct_size" and not name.startswith("bm_mpi_"):
            lines += fortran_defaults(name[3:])
    return lines + ["end module"]


def fortran_constants(api: Headers) -> list[str]:
    """Faces count from 1. Flags that are logical arguments in Fortran are left out."""
    return ["! " + NOTICE, "module blockmesh_constants", "    implicit none",
            *(f"    integer, parameter :: {name} = {value + name.startswith('BM_FACE_')}"
              for name, value in api.numbers.items()
              if not name.startswith(("BM_CONNECTION_", "BM_BOUNDARY_", "BM_UNCUT_"))),
            *(f"    character(len=*), parameter :: {name} = '{value}'"
              for name, value in api.words.items()), "end module"]


def python_type(api: Headers, item: Item, is_field: bool = False) -> str:
    kind = PYTHON_TYPES.get(api.plain(item.type), item.type)
    if item.stars == 1 and item.type == "char":
        return "c_char_p"
    if item.stars and (is_field or item.type in api.handles or item.type in ("void", "char")):
        return "c_void_p" if item.stars == 1 or is_field else "POINTER(c_void_p)"
    if is_field:
        return " * ".join([kind, *map(str, reversed(item.shape))])
    if item.stars or item.shape:
        return f"POINTER({kind})"
    return "Status" if item.type == "bm_status" and item.name != "status" else kind


def python_declarations(api: Headers) -> list[str]:
    lines = [f'"""{NOTICE}"""', "",
             "from ctypes import POINTER, c_char, c_char_p, c_double, c_int32, c_int64, c_uint32, "
             "c_uint64", "from ctypes import c_void_p", "from typing import Any", "",
             "from ._values import Status, Struct"]
    for name, fields in api.structs.items():
        lines += ["", "", f"class {name}(Struct):", "    _fields_ = [",
                  *(f'        ("{field.name}", {python_type(api, field, True)}),'
                    for field in fields), "    ]"]
    lines += ["", "", "# The result, then the parameters.", "SIGNATURES: dict[str, list[Any]] = {"]
    for function in filter(takes_no_communicator, api.functions):
        kinds = ", ".join(python_type(api, item)
                          for item in [function.result, *function.parameters])
        line = f'    "{function.name}": [{kinds}],'
        lines += [line] if len(line) <= 100 else [
            f'    "{function.name}": [',
            *textwrap.wrap(kinds + "],", 100, initial_indent=" " * 8, subsequent_indent=" " * 8)]
    return lines + ["}"]


def outputs() -> dict[Path, str]:
    files = {
        "fortran/c.f90": fortran_declarations(Headers()),
        "fortran/constants.f90": fortran_constants(Headers()),
        "python/blockmesh/_c.py": python_declarations(Headers()),
    }
    return {HERE / name: "\n".join(lines) + "\n" for name, lines in files.items()}


if __name__ == "__main__":
    if sys.argv[1:]:
        sys.exit(__doc__)
    for path, text in outputs().items():
        path.write_text(text)
