"""Pickles and copies of models, pickles of exceptions, and the picture for notebooks."""

import base64
import concurrent.futures
import copy
import importlib
import multiprocessing
import operator
import pickle
import shutil
import unittest
import warnings
import xml.dom.minidom

import harness
from package import BEND, GRIDS, bm, np

DATA = harness.SOURCE / "tests/data"
with_riding_data = importlib.import_module("blockmesh._pickling")._with_riding_data
QUIET = bm.Context(warning=lambda _: None)


def again(value):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        return pickle.loads(pickle.dumps(value))


def stored_pickle(name):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        return pickle.loads(base64.b64decode((DATA / f"pickle-v1/{name}.base64").read_text()))


def facts(model):
    """All that the API shows of a model."""
    def fields(items, names):
        return list(map(operator.attrgetter(*names.split()), items))

    patch = "name label surface condition block.index face range "
    return [
        fields([model], "format length_unit rank_count found_connection_count has_points"),
        list(model.repairs), list(model.solutions), list(model.conditions),
        fields(model.blocks, "name label condition size level rank has_iblank superblock.size"),
        fields(model.boundaries, patch),
        fields(model.connections, patch + "donor.index transform is_periodic"),
        fields(model.hexas, "block.index range material output_block vertices classes"),
        fields(model.hierarchies, "name bounds fringe"),
        model.blocking and (list(model.blocking.vertices), list(model.blocking.classes)),
        [(block.copy_points().tobytes(), block.copy_iblank().tobytes())
         for block in model.blocks if model.has_points],
        [block.values(variable, rind=True).tobytes()
         for block in model.blocks for variable in model.variables]]


class Pickles(harness.Case):
    def test_all_of_a_model_is_kept(self):
        paths = [BEND, GRIDS / "cylinder.yaml", DATA / "yaml-v2/solutions.yaml",
                 *(DATA / f"yaml-v1/{name}.yaml" for name in ("grid", "levels", "topology"))]
        for path in paths:
            with self.subTest(path.name):
                model = bm.read(path, context=QUIET)
                self.assertEqual(facts(again(model)), facts(model))

    def test_a_merge_and_a_split_keep_their_origins(self):
        model = bm.split(bm.merge(bm.read(BEND), effort=0), 4)
        twin = again(model)
        self.assertEqual(facts(twin), facts(model))
        self.assertEqual([h.source for h in twin.hexas], [h.source for h in model.hexas])

    def test_a_blocking_meshes_again_without_its_files(self):
        sources = shutil.copytree(harness.SOURCE / "examples/blockings", self.folder / "a b")
        (sources / "outer.tin").write_text('include "pipe.tin"\n')
        model = bm.read(sources / "pipe.blk", settings={"geometry": sources / "outer.tin"})
        model = bm.apply_conditions(model, [{"name": "own", "where": {"face": "imin"}}])
        stored = pickle.dumps(model)
        shutil.rmtree(sources)
        twin = pickle.loads(stored)
        self.assertEqual(facts(twin), facts(model))
        self.assertEqual(facts(again(twin)), facts(model))
        self.assertEqual(bm.mesh(twin, refine=2).blocks[0].copy_points().tobytes(),
                         bm.mesh(model, refine=2).blocks[0].copy_points().tobytes())
        with self.assertWarnsRegex(bm.GridWarning, "the blocking's geometry"):
            stored = pickle.dumps(model)
        self.assertEqual(facts(pickle.loads(stored)), facts(model))

    def test_riding_data_is_kept(self):
        path = self.folder / "a.avm"
        bm.read(DATA / "yaml-v1/levels.yaml").write(path, context=QUIET)
        twin = again(again(bm.read(path)))
        with self.assertWarnsRegex(bm.GridWarning, "AVMesh headers"):
            twin.write(self.folder / "b.yaml")
        twin.write(self.folder / "b.avm")
        self.assertEqual((self.folder / "b.avm").read_bytes(), path.read_bytes())

    def test_riding_data_that_no_warning_tells_of_is_kept(self):
        for path in GRIDS.glob("bend.grd*"):
            shutil.copy(path, self.folder)
        properties = self.folder / "bend.grd.pty"
        properties.write_text(properties.read_text().replace("2D properties", "2D properties 'X'"))
        again(bm.read(self.folder / "bend.grd")).write(self.folder / "b.grd")
        self.assertIn("'X'", (self.folder / "b.grd.pty").read_text())

    def test_riding_data_needs_the_same_blocks(self):
        model = bm.read(BEND)
        for other, words in [(bm.extract(model, blocks=[0]), "model's 1 blocks, found 48"),
                             (bm.refine(model), "another size")]:
            self.assertRaisesRegex(bm.ArgumentError, words, with_riding_data, other, model)

    def test_a_hierarchy_is_no_riding_data(self):
        levels, builder = bm.read(DATA / "yaml-v1/levels.yaml"), bm.Builder()
        for block in levels.blocks:
            builder.add_block(size=block.size)
        self.assertEqual(len(with_riding_data(builder.finish(), levels).hierarchies), 0)

    def test_a_blocking_in_output_blocks_is_kept(self):
        path = self.folder / "pair.yaml"
        path.write_text("""blockmesh: 1
vertices: {1: [0, 0], 2: [1, 0], 3: [2, 0], 4: [0, 1], 5: [1, 1], 6: [2, 1]}
cells: 2
hexas: [{vertices: [1, 2, 5, 4], output_block: 1}, {vertices: [2, 3, 6, 5], output_block: 1}]""")
        model = bm.read(path, settings={"blocks": "output"})
        self.assertEqual((len(model.blocks), facts(again(model))), (1, facts(model)))

    def test_a_stored_pickle_opens(self):
        model = stored_pickle("blocking")
        self.assertEqual([block.size for block in model.blocks], [(3, 4, 1)])
        self.assertEqual(model.blocks[0].point((2, 3, 0)), (2, 1, 0))
        self.assertEqual(model.conditions["floor"].kind, bm.Kind.WALL)
        self.assertEqual(bm.mesh(model, refine=2).cell_count, 24)
        restore, (version, *rest) = model.__reduce__()
        self.assertRaisesRegex(bm.UnsupportedError, "later", restore, version + 1, *rest)

    def test_a_stored_pickle_keeps_solutions_riding_data_and_errors(self):
        solved, boxes, error = stored_pickle("models")
        self.assertEqual(facts(solved), facts(bm.read(DATA / "yaml-v2/solutions.yaml")))
        self.assertEqual((boxes.format, len(boxes.hierarchies)), ("avmesh", 1))
        with self.assertWarnsRegex(bm.GridWarning, "AVMesh headers"):
            boxes.write(self.folder / "a.yaml")
        self.assertIsInstance(error, FileNotFoundError)
        self.assertEqual((error.filename, error.file), ("absent.xyz", "absent.xyz"))

    def test_another_process_takes_and_gives_models_and_errors(self):
        spawn = multiprocessing.get_context("spawn")
        with concurrent.futures.ProcessPoolExecutor(1, spawn) as pool:
            self.assertEqual(pool.submit(bm.split, bm.read(BEND), 2).result().rank_count, 2)
            self.assertRaises(FileNotFoundError, pool.submit(bm.read, self.folder / "no").result)

    def test_a_deep_copy_is_closed_by_itself(self):
        model = bm.read(BEND)
        twin, block = copy.deepcopy([model, model.blocks[3]])
        self.assertEqual((twin, twin.blocks[block]), (model, block))
        model.close()
        self.assertEqual(twin.cell_count, 576)

    def test_exceptions_pickle(self):
        kinds = [kind for kind in map(vars(bm).get, bm.__all__)
                 if isinstance(kind, type) and issubclass(kind, bm.Error)]
        self.assertEqual(len(kinds), 10)
        for kind in kinds:
            error = again(kind("cause", "file", 3, 4))
            self.assertEqual((type(error), str(error), error.file, error.line, error.offset),
                             (kind, "cause", "file", 3, 4))


class Pictures(unittest.TestCase):
    def test_a_model_has_a_picture(self):
        picture = xml.dom.minidom.parseString(bm.read(BEND)._repr_svg_())
        self.assertEqual(picture.documentElement.tagName, "svg")

    def test_no_picture_is_no_failure(self):
        closed, builder = bm.read(BEND), bm.Builder()
        closed.close()
        builder.add_block(bm.Source.from_callbacks((2, 2, 2), lambda _: 1 / 0))
        for model in (closed, builder.finish(), bm.read(DATA / "yaml-v1/topology.yaml")):
            self.assertIsNone(model._repr_svg_())

    def test_a_large_grid_has_a_small_picture(self):
        builder = bm.Builder()
        x, y = np.meshgrid(np.arange(1500.), np.arange(1000.), indexing="ij")
        builder.add_block(bm.Source(x + 9 * np.sin(y / 30), y + 9 * np.sin(x / 30)))
        self.assertLess(len(builder.finish()._repr_svg_()), 2 << 20)


if __name__ == "__main__":
    harness.main()
