"""Prints abidw's record of a build, without the fields that structs have rightly gained.

usage: as_released.py RELEASED.abi BUILT.abi

Some structs may grow at their end. abidiff's own rule for that also hides any other change to them,
so the new fields are taken out here, and abidiff then compares the rest in full.
"""

import sys
from xml.etree import ElementTree

LENT_BY_POINTER = {"bm_finding", "bm_quality", "bm_solution", "bm_variable", "bm_weld_totals",
                   "bm_weld_group", "bm_weld_span"}


def may_grow(struct: ElementTree.Element) -> bool:
    return struct.get("name") in LENT_BY_POINTER or \
        struct.find("data-member[1]/var-decl[@name='struct_size']") is not None


def main() -> None:
    released, built = map(ElementTree.parse, sys.argv[1:3])
    sizes = {struct.get("name"): struct.attrib["size-in-bits"]
             for struct in released.iter("class-decl") if may_grow(struct)}
    for struct in built.iter("class-decl"):
        size = sizes.get(struct.get("name"))
        if size and int(struct.get("size-in-bits", 0)) > int(size):
            struct.set("size-in-bits", size)
            for field in struct.findall("data-member"):
                if int(field.attrib["layout-offset-in-bits"]) >= int(size):
                    struct.remove(field)
    built.write(sys.stdout, encoding="unicode")


if __name__ == "__main__":
    main()
