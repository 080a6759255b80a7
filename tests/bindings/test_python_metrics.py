"""Metrics and boundary slices from Python."""

import harness
from package import bm, np


def block_of(*coordinates):
    builder = bm.Builder()
    builder.add_block(bm.Source(*coordinates), name="box")
    return builder.finish().blocks[0]


def stretched(ni=5, nj=4, nk=3):
    """A left-handed box whose cell (i, j, k) measures 2i + 1 by 2 by 3."""
    i, j, k = np.mgrid[0:ni, 0:nj, 0:nk].astype(float)
    return block_of(i * i, -2 * j, 3 * k)


class Metrics(harness.Case):
    def test_values(self):
        block = stretched()
        self.assertEqual(block.volumes().shape, (4, 3, 2))
        self.assertEqual(block.volumes()[:, 1, 1].tolist(), [6, 18, 30, 42])
        self.assertEqual(block.centroids()[2, 1, 0].tolist(), [6.5, -3, 1.5])
        self.assertEqual([block.face_areas(axis).shape for axis in range(3)],
                         [(5, 3, 2, 3), (4, 4, 2, 3), (4, 3, 3, 3)])
        self.assertEqual(block.face_areas(1)[2, 3, 1].tolist(), [0, -15, 0])
        self.assertEqual(block.face_centres(1)[2, 3, 1].tolist(), [6.5, -6, 4.5])

    def test_ranges_and_strides(self):
        block, part = stretched(), bm.Range((1, 0, 1), (3, 1, 1))
        calls = [block.volumes, block.centroids, lambda *a, **k: block.face_areas(2, *a, **k),
                 lambda *a, **k: block.face_centres(0, *a, **k)]
        for call in calls:
            expected = call()[part.slices()]
            out = np.flip(np.zeros(expected.shape))
            self.assertIs(call(part, out=out, context=bm.Context(threads=2)), out)
            np.testing.assert_array_equal(out, expected)
            self.assertRaises(bm.ArgumentError, call, out=out)
            self.assertRaises(TypeError, call, part, out=out.astype(np.float32))
            self.assertRaises(bm.ArgumentError, call, bm.Range((0, 0, 0), (10**6,) * 3))
        self.assertRaises(bm.ArgumentError, block.face_areas, 3)
        self.assertRaisesRegex(bm.ArgumentError, "flat along k", stretched(nk=1).face_areas, 2)

    def test_slices_mirror_the_cells_as_numpy_does(self):
        for block, depth in [(stretched(), 1), (stretched(), 2), (stretched(nj=1, nk=5), 3)]:
            values = np.random.default_rng(1).random(block.volumes().shape)
            widths = [(depth * (n > 1),) * 2 for n in block.size]
            expected = np.pad(values, widths, mode="symmetric")
            for boundary in block.boundaries:
                side, u = boundary.cells(depth), np.pad(values, widths)
                u[side.ghosts] = u[side.inside]
                np.testing.assert_array_equal(u[side.ghosts], expected[side.ghosts])
                self.assertEqual(np.count_nonzero(u) - values.size, depth * boundary.cell_count)
                for n in range(depth):
                    one = boundary.cells(depth, layer=n + 1)
                    for whole, layer in zip(side[:2], one[:2]):
                        np.testing.assert_array_equal(u[whole].take([n], side.axis), u[layer])
                np.testing.assert_array_equal(values[one.cells], u[side.inside].take([0], one.axis))
        self.assertRaises(bm.ArgumentError, boundary.cells, 0)
        self.assertRaises(bm.ArgumentError, boundary.cells, 1, layer=2)
        self.assertRaises(bm.ArgumentError, boundary.cells, 1, layer=0)

    def test_normals_point_from_the_cell_to_its_face(self):
        block = stretched()
        for boundary in block.boundaries:
            side = boundary.cells()
            way = block.face_centres(side.axis)[side.faces] - block.centroids()[side.cells]
            for along in way, side.sign * block.face_areas(side.axis)[side.faces]:
                unit = along / np.linalg.norm(along, axis=3, keepdims=True)
                np.testing.assert_allclose(boundary.normals(), unit, atol=1e-15)


if __name__ == "__main__":
    harness.main()
