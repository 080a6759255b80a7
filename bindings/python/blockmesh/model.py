"""The model: a multi-block structured grid that never changes."""

from __future__ import annotations

import ctypes
import pathlib
import tempfile
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from numpy.typing import ArrayLike

from . import block, hexa, hierarchy, patches
from ._calls import lib, need
from ._handles import Items, Owner
from ._names import Named, block_names
from ._values import Growing, Path, decode
from .blocking import Blocking
from .context import Context, _running
from .errors import ArgumentError
from .index import Condition, Vector, _bounds
from .io import Settings, _read_options, _write_options
from .solution import _VALUE_TYPES, Sites, Solution, Variable

_LARGEST_PICTURE = 4 << 20  # Bytes. A notebook stores every picture that it shows.
_MOST_BLOCKS_DRAWN = 10000

_ForBlocks = Sequence[ArrayLike | None] | Mapping[Any, ArrayLike]


class RepairKind(Growing):
    """What had to be done to the input."""
    FACE_FILLED = 0
    REVERSE_ADDED = 1
    SIGN_CORRECTED = 2
    BOUNDARY_DROPPED = 3
    CONNECTION_DROPPED = 4
    MOTION_FITTED = 5


class Repair(NamedTuple):
    """One repair. Its message names the patch."""
    kind: RepairKind
    message: str


class Model(Owner):
    """A grid, from read(), a Builder or an operation. Any number of threads may use it at once."""

    @classmethod
    def _made(cls, context: Context | None, function: Callable[..., Any], *arguments: Any) -> Model:
        with _running(context) as running:
            return cls._new(lib.bm_model_free, function, *arguments, running)

    def _summary(self) -> str:
        return f"of {len(self.blocks)} blocks and {self.point_count} points"

    @property
    def _facts(self) -> dict[str, Any]:
        memory: Any = self._c.memory
        return memory.facts  # type: ignore[no-any-return]

    def __reduce__(self) -> tuple[Any, ...]:  # type: ignore[override]
        from . import _pickling
        return _pickling.restore, _pickling.save(self)

    def __deepcopy__(self, memo: object) -> Model:
        """The two share their memory, as neither can change, but each is closed by itself."""
        return Model._at(self._pointer, self._life[:])

    def _repr_svg_(self) -> str | None:
        """The picture that a notebook shows. Without one, as of a model that has no coordinates, it
        shows the text of repr()."""
        try:
            if len(self.blocks) > _MOST_BLOCKS_DRAWN:
                return None
            with tempfile.TemporaryDirectory() as folder:
                path = pathlib.Path(folder, "model.svg")
                self.write(path, context=Context(threads=0, warning=lambda _: None))
                return path.read_text("utf-8") if path.stat().st_size <= _LARGEST_PICTURE else None
        except Exception:
            return None

    @property
    def format(self) -> str:
        """The name of the format that it was read from; empty after a Builder, merge or split."""
        return str(self._facts.get("format", lib.bm_model_format(self._c)))

    @property
    def dimension(self) -> int:
        """The most axes with more than one point that any block has."""
        return int(need(lib.bm_model_dimension(self._c)))

    @property
    def has_points(self) -> bool:
        """Whether it has coordinates, or is topology alone."""
        return bool(need(lib.bm_model_has_points(self._c)))

    @property
    def point_count(self) -> int:
        """The points of all blocks; a shared point counts once for each."""
        return int(need(lib.bm_model_point_count(self._c)))

    @property
    def cell_count(self) -> int:
        """The cells of all blocks."""
        return int(need(lib.bm_model_cell_count(self._c)))

    @property
    def rank_count(self) -> int:
        """The number of ranks that the blocks are dealt to; 0 if they are not."""
        return int(need(lib.bm_model_rank_count(self._c)))

    @property
    def found_connection_count(self) -> int:
        """How many connections `read` found from the points, because the file did not have them."""
        return int(self._facts.get("found_connection_count",
                                   need(lib.bm_model_found_connection_count(self._c))))

    @property
    def length_unit(self) -> float | None:
        """The metres in one unit of the coordinates; None if it is not known."""
        return float(need(lib.bm_model_length_unit(self._c))) or None

    @property
    def blocks(self) -> Named[block.Block]:
        """The blocks, by index or by name."""
        return Named(self._list(block.Block, lib.bm_model_block_count, lib.bm_model_block),
                     lambda: block_names(self))

    @property
    def connections(self) -> Sequence[patches.Connection]:
        """The connections. Each join is here twice, once from either side."""
        return self._list(patches.Connection, lib.bm_model_connection_count,
                          lib.bm_model_connection)

    @property
    def boundaries(self) -> Sequence[patches.Boundary]:
        """The boundaries, block by block."""
        return self._list(patches.Boundary, lib.bm_model_boundary_count, lib.bm_model_boundary)

    @property
    def hexas(self) -> Sequence[hexa.Hexa]:
        """The elementary blocks: at least one for each block."""
        return self._list(hexa.Hexa, lib.bm_model_hexa_count, lib.bm_model_hexa)

    @property
    def superblocks(self) -> Named[hexa.Superblock]:
        """The blocks, seen as arrays of hexas; by a block, its index or its name."""
        return Named(self._list(hexa.Superblock, lib.bm_model_superblock_count,
                                lib.bm_model_superblock), lambda: block_names(self))

    @property
    def hierarchies(self) -> Named[hierarchy.Hierarchy]:
        """The hierarchies of Cartesian boxes, by index or by name."""
        return Named.by_name("hierarchy", self._list(
            hierarchy.Hierarchy, lib.bm_model_hierarchy_count, lib.bm_model_hierarchy))

    @property
    def blocking(self) -> Blocking | None:
        """The blocking that it was meshed from, or None."""
        found = lib.bm_model_blocking(self._c)
        return Blocking._at(found, self._life) if found else None

    @property
    def conditions(self) -> Named[Condition]:
        """The different conditions in use, on faces and in volumes, by index or by name."""
        return Named.by_name("condition", Items(
            lib.bm_model_condition_count(self._c),
            lambda n: Condition._given(lib.bm_model_condition, self._c, n)))

    @property
    def repairs(self) -> Sequence[Repair]:
        """What had to be done to the input to make a sound model of it."""
        return Items(lib.bm_model_repair_count(self._c), self._repair)

    def _repair(self, n: int) -> Repair:
        kind = ctypes.c_int32()
        message = need(lib.bm_model_repair(self._c, n, kind))
        return Repair(RepairKind(kind.value), message)

    @property
    def solutions(self) -> Named[Solution]:
        """The solutions, by index or by name."""
        return Named.by_name("solution",
                             Items(lib.bm_model_solution_count(self._c), self._solution))

    @property
    def variables(self) -> Named[Variable]:
        """The variables of all solutions, by index or by name."""
        return Named.by_name("variable",
                             Items(lib.bm_model_variable_count(self._c), self._variable))

    def _solution(self, n: int) -> Solution:
        pin = self._c
        found = lib.bm_model_solution(pin, n).contents
        numbers = range(found.first_variable, found.first_variable + found.variable_count)
        return Solution(decode(found.name), Sites(found.sites), tuple(map(self._variable, numbers)))

    def _variable(self, n: int) -> Variable:
        pin = self._c
        found = lib.bm_model_variable(pin, n).contents
        components = tuple(decode(lib.bm_model_variable(pin, each).contents.name) if each >= 0
                           else None for each in found.components if found.vector)
        return Variable(decode(lib.bm_model_solution(pin, found.solution).contents.name),
                        decode(found.name), Sites(found.sites), _VALUE_TYPES[found.type],
                        decode(found.vector) or None, components)

    def _variable_number(self, variable: Variable | str, solution: str | None) -> int:
        if not isinstance(variable, Variable):
            return int(need(lib.bm_model_find_variable(self._c, solution, variable)))
        last = self._variable_number(variable.name, variable.solution)
        for number in range(last, -1, -1):  # A namesake at the other sites may come after it.
            found = self._variable(number)
            if (found.solution, found.name, found.sites) == (variable.solution, variable.name,
                                                             variable.sites):
                return number
        raise ArgumentError(f"the model has {variable.name!r} at other sites")

    def with_variables(self, variables: Mapping[str, _ForBlocks], *,
                       solution: str | None = None, sites: Sites | None = None,
                       constants: Mapping[str, float] | None = None, copy: bool = True) -> Model:
        """The same model with more variables: for each name, a list with an array or None for each
        block, or a dict from blocks to arrays. The rest is as in Builder.add_variable()."""
        from .builder import Builder
        with Builder.from_model(self) as builder:
            for name, arrays in variables.items():
                if not isinstance(arrays, Mapping) and len(arrays) != len(self.blocks):
                    raise ArgumentError(f"expected {name!r} for each of {len(self.blocks)} blocks, "
                                        f"found {len(arrays)} arrays")
                for index, values in (arrays.items() if isinstance(arrays, Mapping)
                                      else enumerate(arrays)):
                    if values is not None:
                        builder.add_variable(index, name, values, solution=solution, sites=sites,
                                             copy=copy)
            for name, value in (constants or {}).items():
                builder.set_constant(name, value, solution=solution)
            return builder.finish()

    def bounds(self, *, context: Context | None = None) -> tuple[Vector, Vector]:
        """The lowest x, y and z, and the highest. This reads the points."""
        with _running(context) as running:
            return _bounds(lib.bm_model_bounds, self._c, running)

    def load(self, *, context: Context | None = None) -> Model:
        """The same model with all points and variables in memory. Views of points cost no copy."""
        return Model._made(context, lib.bm_model_load, self._c)

    def read_solution(self, path: Path, *, settings: Settings | None = None,
                      context: Context | None = None) -> Model:
        """The same model with the arrays of a Plot3D q or function file added at its points."""
        return Model._made(context, lib.bm_model_read_solution, self._c, path,
                           _read_options(None, settings, False, True))

    def write(self, path: Path, *, format: str | None = None, settings: Settings | None = None,
              context: Context | None = None) -> None:
        """Writes a file and its companions, in the format that the suffix or `format` names."""
        with _running(context) as running:
            lib.bm_model_write(self._c, path, _write_options(format, settings), running)


def read(path: Path, *, format: str | None = None, settings: Settings | None = None,
         connect: bool = True, solutions: bool = True, context: Context | None = None) -> Model:
    """Reads a file, recognised by its content. `connect` finds the joins if it stores none, and
    `solutions` takes in those that it holds."""
    return Model._made(context, lib.bm_model_read, path,
                       _read_options(format, settings, connect, solutions))
