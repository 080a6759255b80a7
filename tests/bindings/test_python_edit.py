"""The edits from Python."""

import harness
from package import bm, np


def square():
    builder = bm.Builder()
    builder.add_block(bm.Source(*np.mgrid[0:4, 0:3]), name="square")
    return builder.finish()


class Edits(harness.Case):
    def test_transform(self):
        moved = bm.transform(square(), scale=2, unit="mm", axis="z", degrees=90, shift=(0, 0, 1))
        self.assertEqual((moved.bounds(), moved.length_unit), (((-4, 0, 1), (0, 6, 1)), 0.001))
        moved = bm.transform(square(), scale=(1, 3, 1), mirror="y")
        self.assertEqual(moved.bounds()[0], (0, -6, 0))
        self.assertRaises(bm.ArgumentError, bm.transform, square(), mirror="w")

    def test_add_measures(self):
        model = bm.add_measures(square(), ["volume", "wall_distance"], conditions="Unspec*")
        self.assertEqual([each.name for each in model.variables], ["Volume", "TurbulentDistance"])
        self.assertEqual(model.blocks[0].values("Volume").sum(), 6)
        self.assertEqual(model.blocks[0].values("TurbulentDistance").tolist(), [[[.5]] * 2] * 3)
        self.assertRaisesRegex(bm.ArgumentError, "slip_wall", bm.add_measures, square(),
                               kinds=bm.Kind.SLIP_WALL)

    def test_refine_and_coarsen(self):
        builder = bm.Builder()
        builder.add_block(bm.Source(2.0 ** np.mgrid[0:4, 0:3][0], np.mgrid[0:4, 0:3][1]))
        stretched = builder.finish()
        smooth, linear = bm.refine(stretched), bm.refine(stretched, 4, linear=True)
        self.assertAlmostEqual(smooth.blocks[0].point((1, 0, 0))[0], 2 ** 0.5)
        self.assertEqual(linear.blocks[0].point((1, 0, 0))[0], 1.25)
        self.assertEqual([bm.coarsen(smooth).cell_count, bm.coarsen(linear, 4).cell_count], [6, 6])
        self.assertRaises(bm.ArgumentError, bm.coarsen, smooth, 0)

    def test_repeat_extract_and_combine(self):
        whole = bm.repeat(square(), mirror="x")
        halves = bm.extract(whole, blocks=[0]), bm.extract(whole, blocks="square_*")
        self.assertEqual([half.bounds()[0][0] for half in halves], [0, -3])
        self.assertEqual(len(bm.combine(halves).connections), 2)
        slab = bm.extrude(whole, 2, periodic=True)
        self.assertEqual(bm.repeat(slab, 3).bounds()[1], (3, 2, 3))
        self.assertEqual(bm.extract(bm.extrude(whole, 2), conditions="front").cell_count, 12)
        self.assertRaises(bm.ArgumentError, bm.repeat, slab)
        self.assertRaises(bm.ArgumentError, bm.extract, slab)
        self.assertRaises(bm.ArgumentError, bm.combine, [])
        self.assertRaises(TypeError, bm.combine, [slab, None])


if __name__ == "__main__":
    harness.main()
