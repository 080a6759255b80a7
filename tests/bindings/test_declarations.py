"""Holds the bindings against the headers, and calls every C function with nothing."""

import ctypes
import enum
import re
import shutil
import unittest

import declare
import harness
from headers import FOR_C_ALONE, Headers
from package import LIBRARY, bm

BINDINGS = harness.SOURCE / "bindings"
INCLUDE = f"-I{harness.SOURCE / 'include'}"
API = Headers((*FOR_C_ALONE, "mpi.h"))
FIELDS = [(name, field.name) for name, fields in API.structs.items() for field in fields]

NEVER_FAIL = {"bm_version", "bm_version_string", "bm_status_text", "bm_context_threads",
              "bm_context_limit", "bm_format_count", "bm_format_at", "bm_face_name",
              "bm_kind_name"}
ENUMERATIONS = {
    "FACE": bm.Face, "LIMIT": bm.Limit, "REPAIR": bm.RepairKind, "MEASURE": bm.Measure,
    "MERGE": bm.Criterion, "MESH": bm.MeshBlocks, "ON": bm.Association, "SITES": bm.Sites,
    "SHAPE": bm.Shape,
    "GAP": bm.GapKind, "VECTOR": bm.VectorKind, "KIND": bm.Kind,
}


def written_by_hand(pattern):
    return "".join(path.read_text() for path in BINDINGS.glob(pattern)
                   if path not in declare.outputs())


class Coverage(unittest.TestCase):
    def test_the_declarations_are_current(self):
        for path, text in declare.outputs().items():
            self.assertTrue(path.read_text() == text, f"{path} is stale: run bindings/declare.py")

    def test_python_calls_every_function(self):
        called = set(re.findall(r"(?:lib|library)\.(bm_\w+)", written_by_hand("python/*/*.py")))
        called |= {name.removesuffix("_f") for name in called if name.startswith("bm_mpi_")}
        self.assertEqual(harness.public_functions(FOR_C_ALONE) - called, set())

    def test_fortran_offers_every_function(self):
        text = written_by_hand("fortran/*.f90") + written_by_hand("fortran/*.inc")
        offered = set(re.findall(r"bm_\w+", "".join(re.findall(r"^ +public :: .*", text, re.M))))
        offered |= {name + "_f" for name in offered if name.startswith("bm_mpi_")}
        # Optional arguments stand for the structs that these calls initialise.
        offered |= {f"bm_{name}_init" for name in re.findall(r"= default_(\w+)\(\)", text)}
        self.assertEqual(harness.public_functions(FOR_C_ALONE) - offered, set())

    def test_a_test_calls_every_fortran_procedure(self):
        tests = "".join(path.read_text() for path in harness.SOURCE.glob("tests/bindings/*.f90"))
        offered = re.findall(r"^ +public :: .*", written_by_hand("fortran/*.f90"), re.M)
        uncalled = set(re.findall(r"bm_\w+", "".join(offered))) - set(re.findall(r"bm_\w+", tests))
        self.assertEqual({name for name in uncalled if not name.endswith("_fn")}, set())

    def test_the_library_still_has_the_words_that_fortran_renumbers(self):
        source = "".join(path.read_text() for path in harness.SOURCE.glob("lib/**/*.c"))
        messages = re.sub(r'"\s+"', "", re.sub(r'%" PRId\d+(\s*")?|%d', "#", source))
        forms = re.findall(r'^    "(.*)",$', (BINDINGS / "fortran/renumber.c").read_text(), re.M)
        self.assertGreater(len(forms), 10)
        for form in forms:
            exempt = re.fullmatch("no (.*) with index =", form)
            words = f'bmi_exists("{exempt[1]}"' if exempt else form
            self.assertTrue(words in messages, form)

    def test_python_has_the_constants(self):
        exported = [getattr(bm, name) for name in bm.__all__]
        self.assertCountEqual([kind for kind in exported if isinstance(kind, enum.EnumMeta)],
                              ENUMERATIONS.values())
        for word, kind in ENUMERATIONS.items():
            self.assertEqual(
                {f"BM_{word}_{name}": int(value) for name, value in kind.__members__.items()},
                {name: n for name, n in API.numbers.items() if name.startswith(f"BM_{word}_")})
        for name, text in API.words.items():
            self.assertEqual(getattr(bm, name[3:]), text)
        self.assertCountEqual(bm._calls.ERRORS,
                              [n for name, n in API.numbers.items() if "_ERROR_" in name])

    def test_the_versions_agree(self):
        self.assertEqual(bm.__version__, bm.library_version())


class Compiled(harness.Case):
    def run_c(self, statements, *flags):
        (self.folder / "main.c").write_text("\n".join([
            "#include <blockmesh/blockmesh.h>", "#include <blockmesh/plugin.h>",
            "#include <blockmesh/transport.h>",
            "#include <stddef.h>", "#include <stdio.h>", "int main(void) {", *statements, "}"]))
        self.run_program("cc", "main.c", INCLUDE, *flags)
        return self.run_program("./a.out").stdout.splitlines()

    def c_layout(self):
        """For each field: its offset, its size and its struct's size."""
        lines = self.run_c(
            f'printf("%zu %zu %zu\\n", offsetof({name}, {field}), sizeof(({name} *)0)->{field}, '
            f"sizeof({name}));" for name, field in FIELDS)
        return dict(zip(FIELDS, (tuple(map(int, line.split())) for line in lines), strict=True))

    def test_ctypes_lays_structs_out_as_c_does(self):
        for (name, field), expected in self.c_layout().items():
            struct = getattr(bm._c, name)
            own = getattr(struct, field)
            self.assertEqual((own.offset, own.size, ctypes.sizeof(struct)), expected, (name, field))

    @unittest.skipUnless(shutil.which("gfortran"), "this needs gfortran")
    def test_fortran_lays_structs_out_as_c_does(self):
        (self.folder / "main.f90").write_text("\n".join([
            "use blockmesh_c", *(f"type(c_{name[3:]}_t) :: {name}_" for name in API.structs),
            *(f"print *, loc({name}_%{field}) - loc({name}_), sizeof({name}_%{field}), &\n"
              f"sizeof({name}_)" for name, field in FIELDS), "end"]))
        self.run_program("gfortran", BINDINGS / "fortran/c.f90", "main.f90", LIBRARY,
                         "-ffree-line-length-none", f"-Wl,-rpath,{LIBRARY.parent}")
        lines = self.run_program("./a.out").stdout.splitlines()
        found = dict(zip(FIELDS, (tuple(map(int, line.split())) for line in lines), strict=True))
        self.assertEqual(found, self.c_layout())

    def test_null_and_zero_arguments_are_errors(self):
        functions = Headers(("mpi.h", "pwgm.h")).functions
        self.assertEqual({function.name for function in functions}, harness.public_functions())
        functions = [each for each in functions if each.name != "bm_plugin_format"]  # a plugin's
        statuses = self.run_c(
            (f"bm_error_set(BM_OK, 0, -1, -1, 0); {name}({', '.join('0' * len(parameters))}); "
             'printf("%d\\n", bm_error_status());' for name, _, parameters in functions),
            LIBRARY, f"-Wl,-rpath,{LIBRARY.parent}")
        silent = {name for (name, result, _), status in zip(functions, statuses, strict=True)
                  if status != "1" and (result.type != "void" or result.stars)
                  and not name.startswith("bm_error_")}
        self.assertEqual(silent, NEVER_FAIL)


if __name__ == "__main__":
    harness.main()
