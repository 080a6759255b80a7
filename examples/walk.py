"""Opens a grid and walks it as a solver would: blocks, then each block's patches.

    python3 walk.py GRID
"""

import sys

import blockmesh


def describe(patch: blockmesh.Connection | blockmesh.Boundary) -> str:
    return "  {} ({},{},{})..({},{},{})".format(patch.face, *patch.range.lo, *patch.range.hi)


def print_block(block: blockmesh.Block) -> None:
    print("{}: {} x {} x {} points".format(block.name, *block.size))
    for connection in block.connections:
        print(describe(connection), f"meets {connection.donor_face} of {connection.donor.name},",
              "transform", *connection.transform.to_cgns())
    for boundary in block.boundaries:
        print(describe(boundary), "is", boundary.condition.name)
    if block.model.has_points:
        points = block.points()
        first, last = (", ".join(f"{values[i, 0, 0]:g}" for values in points) for i in (0, -1))
        print(f"  i runs from ({first}) to ({last})")


def walk(path: str) -> None:
    model = blockmesh.read(path)
    for block in model.blocks:
        print_block(block)
    print(f"{len(model.blocks)} blocks, {len(model.connections)} connections,",
          f"{len(model.boundaries)} boundaries, {model.point_count} points")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        print("usage: walk.py GRID", file=sys.stderr)
        sys.exit(2)
    try:
        walk(sys.argv[1])
    except blockmesh.Error as error:
        sys.exit(str(error))
