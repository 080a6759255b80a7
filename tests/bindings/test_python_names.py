"""Blocks and conditions by name, rules as lists, bare faces, and errors about files."""

import errno
import os
import pickle
import unittest
import warnings

import harness
from package import BEND, bm, np


def pair(names=("wing", "wake")):
    """Two unit cubes side by side, as a builder."""
    builder = bm.Builder()
    for n, name in enumerate(names):
        builder.add_block(bm.Source.cartesian((3, 3, 3), (n, 0, 0), (0.5, 0.5, 0.5)), name=name)
    return builder


def heard(call):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        call()
    return [str(each.message) for each in caught]


class Names(harness.Case):
    def setUp(self):
        super().setUp()
        self.model = pair().finish(connect=True)

    def test_a_block_its_index_and_its_name_are_the_same(self):
        model = self.model
        weld, field = bm.Weld(model, for_solver=False), bm.Field(bm.Halo(model))
        ones = np.ones((2, 2, 2))
        for key in (1, np.int32(1), "wake", model.blocks[1]):
            self.assertEqual(model.blocks[key].name, "wake")
            self.assertEqual(model.superblocks[key].block.name, "wake")
            self.assertIs(field.bind(key), field.arrays[key])
            self.assertEqual((list(field.arrays), key in field.arrays), ([1], True))
            self.assertEqual(field.halo.blocks[key].shape, (4, 4, 4))
            self.assertEqual(weld.numbers(key).max(), 44)
            self.assertEqual(weld.blocks[key].cells, range(8, 16))
            self.assertEqual([b.name for b in bm.extract(model, blocks=[key]).blocks], ["wake"])
            solved = model.with_variables({"p": {key: ones}})
            self.assertEqual([b.has_variable("p") for b in solved.blocks], [False, True])
        self.assertEqual(("wake" in model.blocks, "tail" in model.blocks), (True, False))
        self.assertEqual([model.blocks.index(key) for key in ("wake", model.blocks[1])], [1, 1])
        self.assertRaisesRegex(TypeError, "an index or a slice", model.hexas.__getitem__, "wake")
        self.assertIsNone(field.arrays.get("wing"))
        model.close()
        self.assertIs(field.bind("wing"), field.arrays[0])

    def test_a_block_of_another_model_is_refused(self):
        model, other = self.model, pair().finish().blocks[0]
        for use in (bm.Field(bm.Halo(model)).bind, bm.Weld(model, for_solver=False).numbers,
                    model.blocks.__getitem__, lambda block: bm.extract(model, blocks=block),
                    lambda block: pair().add_boundary(block, bm.Face.IMIN),
                    lambda block: bm.Builder.from_model(model).add_variable(block, "p", [1]),
                    lambda block: bm.apply_conditions(model, [{"where": {"block": block}}])):
            self.assertRaisesRegex(bm.ArgumentError, "'wing' belongs to another model", use, other)

    def test_unknown_and_ambiguous_names(self):
        for kind in (KeyError, bm.ArgumentError):
            with self.assertRaises(kind) as caught:
                self.model.blocks["Wings"]
        self.assertEqual(str(caught.exception),
                         "there is no block named 'Wings'; did you mean 'wing'?")
        with self.assertRaisesRegex(bm.UnknownNameError, "the names are 'wing', 'wake'$"):
            self.model.blocks["x"]
        with self.assertRaisesRegex(bm.UnknownNameError, "did you mean 'b-07'"):
            pair(["b-07", "b-47"]).finish().blocks["b-7"]
        with self.assertRaisesRegex(bm.ArgumentError, "more than one .* index: 0, 2$"):
            pair("aba").finish().blocks["a"]
        self.assertRaises(bm.ArgumentError, bm.extract, self.model, blocks=[-1])

    def test_a_builder_takes_names(self):
        builder = pair()
        builder.add_connection("wing", bm.Face.IMAX, "wake", bm.Transform(offset=(-2, 0, 0)))
        builder.add_boundary("wake", bm.Face.IMAX, "outlet")
        with self.assertWarns(bm.GridWarning):
            model = builder.finish()
        self.assertEqual(model.connections[0].donor, model.blocks["wake"])
        outlet = model.conditions["outlet"]
        self.assertEqual(outlet.kind, bm.Kind.OUTFLOW)
        self.assertEqual(bm.extract(model, conditions=outlet).bounds()[0], (2, 0, 0))


class Rules(harness.Case):
    def setUp(self):
        super().setUp()
        self.model = pair().finish(connect=True)

    def test_a_list_is_read_as_a_file_is(self):
        name, wake = 'a "b": #\\\u00e9\U0001f600', self.model.blocks["wake"]
        rules = [
            {"name": "no", "where": {"block": 1, "face": "imin"}},
            {"name": name, "kind": bm.Kind.SLIP_WALL, "id": np.int64(7), "cut": False,
             "where": {"block": [wake], "face": bm.Face.JMIN,
                       "range": bm.Range((0, 0, 0), (1, 0, 2))}},
            {"name": "1", "where": {"plane": {"z": 1.0}, "tolerance": 1e-9,
                                    "box": {"x": (-np.inf, 0.5), "y": [None, np.float32("inf")]}}}]
        for given in (rules, iter(rules), {"conditions": rules}):
            model = bm.apply_conditions(self.model, given)
            self.assertEqual(
                {(b.condition.name, b.block.name, str(b.face), b.cell_count)
                 for b in model.boundaries if b.condition.name != bm.UNSPECIFIED},
                {("no", "wing", "imin", 4), (name, "wake", "jmin", 2), ("1", "wing", "kmax", 2)})
        self.assertEqual(model.conditions[name], bm.Condition(name, "BCWallInviscid", 7))
        self.assertIn("no", bm.apply_conditions(self.model, rules[0]).conditions)

    def test_a_condition_as_the_name_brings_its_type(self):
        wall = bm.Condition("skin", "BCWallViscous", 3, 4)
        for more, expected in [({}, wall), ({"id": 5}, bm.Condition("skin", "BCWallViscous", 5, 4)),
                               ({"type": "own"}, bm.Condition("skin", "own", 3)),
                               ({"kind": "wall"}, bm.Condition("skin", "BCWall", 3))]:
            rule = {"name": wall, "where": {"face": "imin"}, **more}
            self.assertEqual(bm.apply_conditions(self.model, [rule]).conditions["skin"], expected)
        self.assertRaisesRegex(bm.ArgumentError, "either rules", bm.apply_conditions, self.model)

    def test_errors_and_warnings_name_the_entry(self):
        first = {"name": "a", "where": {"face": "imin"}}
        for kind, rule, words in [(bm.DataError, {"nmae": "b"}, "did you mean 'name'"),
                                  (TypeError, "b", "expected a dict"),
                                  (TypeError, {"name": print}, "cannot hold")]:
            self.assertRaisesRegex(kind, rf"^rules\[1\]: .*{words}", bm.apply_conditions,
                                   self.model, [first, rule])
        with self.assertWarnsRegex(bm.GridWarning, r"^rules\[1\] for 'b' .* rules\[0\] for 'a'"):
            bm.apply_conditions(self.model, [first, {"name": "b", "where": {}}])


class BareFaces(harness.Case):
    def walled(self, *bare):
        builder = pair()
        for block in (0, 1):
            for face in set(bm.Face) - {bm.Face(1 - block), *bare}:
                builder.add_boundary(block, face, "wall" if face else None)
        return builder

    def test_faces_that_connect_joins_are_not_warned_of(self):
        models = []
        self.assertEqual(heard(lambda: models.append(self.walled().finish())), [])
        self.assertEqual((len(models[0].connections), len(models[0].repairs)), (0, 2))
        self.assertEqual(len(bm.connect(models[0]).connections), 2)
        periodic = self.walled(bm.Face.KMIN, bm.Face.KMAX)
        self.assertEqual(heard(lambda: periodic.finish(motions=[bm.Motion(shift=(0, 0, 1))])), [])

    def test_the_others_are(self):
        for connect in (False, True):
            self.assertEqual(
                heard(lambda: self.walled(bm.Face.KMAX).finish(connect=connect)),
                [f"block '{name}' kmax (0,0,2)..(2,2,2) has neither a connection nor a condition"
                 for name in ("wing", "wake")])


class Files(harness.Case):
    def assert_fails(self, kind, number, path, call):
        with self.assertRaises(kind) as caught:
            call()
        for error in (caught.exception, pickle.loads(pickle.dumps(caught.exception))):
            self.assertIsInstance(error, kind)
            self.assertIsInstance(error, bm.FileError)
            self.assertEqual((error.errno, error.strerror, error.filename),
                             (number, os.strerror(number), str(path)))
            self.assertTrue(str(error).startswith(f"{error.file}:"), error)

    def test_the_systems_causes(self):
        model, missing = bm.read(BEND), self.folder / "no" / "such.xyz"
        for call in (bm.read, model.write, model.read_solution,
                     lambda path: bm.apply_conditions(model, path)):
            self.assert_fails(FileNotFoundError, errno.ENOENT, missing, lambda: call(missing))
        folder = self.folder / "folder.xyz"
        folder.mkdir()
        for call in (bm.read, model.write):
            self.assert_fails(IsADirectoryError, errno.EISDIR, folder, lambda: call(folder))
        inner = BEND / "x"
        self.assert_fails(NotADirectoryError, errno.ENOTDIR, inner, lambda: bm.read(inner))
        long = self.folder / ("x" * 300)
        self.assert_fails(OSError, errno.ENAMETOOLONG, long, lambda: bm.read(long))

    def test_a_missing_companion(self):
        path, points = self.folder / "a.yaml", self.folder / "a.yaml.bin"
        bm.read(BEND).write(path)
        points.unlink()
        self.assert_fails(FileNotFoundError, errno.ENOENT, points, lambda: bm.read(path))

    @unittest.skipIf(os.geteuid() == 0, "root may read any file")
    def test_no_permission(self):
        path = self.folder / "secret.xyz"
        path.touch(0)
        self.assert_fails(PermissionError, errno.EACCES, path, lambda: bm.read(path))

    def test_plot3d_suffixes(self):
        model = pair().finish()
        for suffix, start in [("p3d", b"2\n"), ("p3dfmt", b"2\n"), ("fmt", b"2\n"),
                              ("g", b"\4\0\0\0\2\0\0\0"), ("G.gz", b"\x1f\x8b")]:
            path = self.folder / f"a.{suffix}"
            model.write(path)
            self.assertEqual(path.read_bytes()[:len(start)], start)
            self.assertEqual(bm.read(path).blocks["wake"].point((2, 2, 2)), (2, 1, 1))


if __name__ == "__main__":
    harness.main()
