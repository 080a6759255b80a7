"""Sources, the builder and hierarchies from Python."""

import gc
import weakref

import harness
from package import bm, np


def lattice(points):
    return np.stack(np.mgrid[points.slices()], -1).astype(float)


def one_block(source):
    builder = bm.Builder()
    builder.add_block(source)
    return builder.finish().blocks[0]


class Building(harness.Case):
    def test_kinds_and_the_length_unit(self):
        guessed, stated = bm.Condition("inviscid_outflow"), bm.Condition("inlet", "BCFarfield")
        self.assertEqual((guessed.kind, guessed.is_guessed), (bm.Kind.OUTFLOW, True))
        self.assertEqual((str(stated.kind), stated.is_guessed), ("far_field", False))
        for metres in 0.001, None:
            builder = bm.Builder()
            builder.add_block(size=(2, 2, 2))
            self.assertRaises(bm.ArgumentError, builder.set_length_unit, -1)
            builder.set_length_unit(metres)
            self.assertEqual(builder.finish().length_unit, metres)

    def test_patches(self):
        x, y = np.mgrid[0:3, 0:4]
        heard = []
        builder = bm.Builder(context=bm.Context(warning=heard.append))
        left = builder.add_block(bm.Source(x, y, iblank=x), name="left", label="é")
        right = builder.add_block(bm.Source.cartesian((3, 4, 1), origin=(2, 0, 0)))
        builder.add_connection(left, bm.Face.IMAX, right, bm.Transform(offset=(-2, 0, 0)))
        builder.add_connection(left, bm.Face.JMIN, left, bm.Transform(offset=(0, 3, 0)),
                               motion=bm.Motion(shift=(0, 3, 0)))
        builder.add_boundary(left, bm.Face.IMIN, bm.Condition("inlet", "BCInflow", 4), surface=2)
        builder.add_hexa(right, bm.Range((0, 0, 0), (2, 3, 0)), material=bm.Condition("air"))
        model = builder.finish()
        self.assertEqual(model.boundaries[0].condition, bm.Condition("inlet", "BCInflow", 4))
        self.assertEqual([join.motion.shift[1] for join in model.connections], [0, 3, -3, 0])
        self.assertEqual((model.blocks[0].label, model.hexas[1].material.name), ("é", "air"))
        np.testing.assert_array_equal(model.blocks[0].copy_iblank()[..., 0], x)
        np.testing.assert_array_equal(model.blocks[0].points().z, 0)
        self.assertEqual(model.repairs[0].kind, bm.RepairKind.FACE_FILLED)
        self.assertTrue(heard)
        self.assertRaises(bm.ArgumentError, builder.finish)
        field = bm.Field(bm.Halo(model), dtype=np.int32)
        for block in (left, right):
            field.bind(block)[1:-1, 1:-1] = block + 5
        field.exchange()
        self.assertEqual(list(field.arrays[left][:, 1, 0]), [0, 5, 5, 6])

    def test_wrapped_arrays_live_as_long_as_they_are_used(self):
        xyz = np.random.default_rng(1).random((2, 3, 4, 3))
        watch = weakref.ref(xyz)
        points = one_block(bm.Source(*np.moveaxis(xyz[::-1], -1, 0), copy=False)).points()
        self.assertTrue(np.shares_memory(points.y, xyz))
        del xyz
        gc.collect()
        np.testing.assert_array_equal(points.y, watch()[::-1, ..., 1])
        del points
        gc.collect()
        self.assertIsNone(watch())

    def test_callbacks(self):
        block = one_block(bm.Source.from_callbacks(
            (3, 4, 5), lattice, iblank=lambda points: np.full(points.shape, 7),
            bounds=lambda points: (points.lo, points.hi)))
        np.testing.assert_array_equal(block.copy_points(), lattice(block.range))
        self.assertEqual((block.point((1, 2, 3)), block.iblank((0, 0, 0))), ((1, 2, 3), 7))
        self.assertEqual(block.model.bounds(), ((0, 0, 0), (2, 3, 4)))
        self.assertEqual(block.bounds(bm.Range((1, 0, 2), (2, 0, 3))), ((1, 0, 2), (2, 0, 3)))

    def test_an_exception_in_a_source_reaches_the_caller(self):
        block = one_block(bm.Source.from_callbacks((3, 4, 5), lambda _: 1 / 0))
        self.assertRaises(ZeroDivisionError, block.points)
        self.assertRaises(ZeroDivisionError, bm.check, block.model, context=bm.Context(threads=2))
        self.assertRaises(bm.ArgumentError,
                          one_block(bm.Source.from_callbacks((3, 4, 5), lambda _: [1])).points)

    def test_a_hierarchy(self):
        iblank = np.ones((5, 5, 5), int)
        iblank[1, 2, 3] = 0
        boxes = [bm.Box(0, bm.Range((0, 0, 0), (8, 8, 8)), faces={bm.Face.JMIN: bm.Condition("a")}),
                 bm.Box(1, bm.Range((4, 4, 4), (8, 8, 8)), iblank)]
        builder = bm.Builder()
        builder.add_hierarchy(((0, 0, 0), (8, 8, 8)), (9, 9, 9), (1, 2), boxes, name="cube",
                              sides={bm.Face.JMAX: bm.Condition("b")}, fringe=1,
                              periodic=(True, False, False))
        coarse, fine = builder.finish().blocks
        cube = fine.hierarchy
        self.assertEqual((cube.name, cube.fringe), ("cube", 1))
        self.assertEqual([cube.is_periodic(axis) for axis in range(3)], [True, False, False])
        self.assertRaises(bm.ArgumentError, cube.is_periodic, 3)
        self.assertEqual(fine.donors(bm.Range((-1, 0, 0), (-1, 0, 0)))[0].weights, (0.5, 0.5))
        self.assertRaises(bm.OutOfMemoryError, fine.donors, bm.Range((0, 0, 0), [10**6] * 3))
        self.assertEqual([each.condition.name for each in coarse.boundaries[:2]], ["a", "b"])
        self.assertEqual(cube.levels[1][:3], (2, (17, 17, 17), (0.5, 0.5, 0.5)))
        self.assertEqual((fine.box, fine.overlaps(0)), (boxes[1].range, [coarse]))
        self.assertEqual(cube.locate((2.1, 2.6, 3.9))[:2], (1, (0, 1, 3)))
        self.assertIsNone(cube.locate((0, 99, 0)))
        self.assertEqual(cube.map_point(1, (3, 0, 2), 0), ((1, 0, 1), (0.5, 0, 0)))
        self.assertEqual(cube.map_range(1, fine.box, 0), bm.Range((2, 2, 2), (4, 4, 4)))
        np.testing.assert_array_equal(fine.copy_iblank(), iblank)
        self.assertEqual(len(fine.fringe_donors()), 7**3 - 5**3)
        for donor in fine.fringe_donors():
            points = coarse.copy_points(donor.range).reshape((-1, 3), order="F")
            expected = cube.point(1, np.add(donor.point, fine.box.lo))
            np.testing.assert_allclose(donor.weights @ points, expected)


if __name__ == "__main__":
    harness.main()
