"""Wall distance from Python, in a box of unit cells whose wall is y = 0."""

import harness
from package import bm, np


def channel():
    builder = bm.Builder()
    builder.add_block(bm.Source(*np.mgrid[0:4, 0:3, 0:3].astype(float)), name="box")
    builder.add_boundary(0, bm.Range((0, 0, 0), (3, 0, 2)),
                         condition=bm.Condition("plate", "BCWallViscous"))
    return bm.connect(builder.finish(), motions=[bm.Motion(shift=(3, 0, 0))])


class Walls(harness.Case):
    def test_sites(self):
        model = channel()
        walls = bm.Walls(model)
        self.assertEqual(walls.distance("box").tolist(), [[[0.5] * 2, [1.5] * 2]] * 3)
        line = walls.distance(model.blocks[0], bm.Sites.POINTS, bm.Range((3, 0, 2), (3, 2, 2)))
        self.assertEqual(line.tolist(), [[[0], [1], [2]]])
        padded = np.zeros((5, 4, 4))
        walls.distance(0, out=padded[1:-1, 2:0:-1, 1:-1])
        self.assertEqual(padded[2, :, 1].tolist(), [0, 1.5, 0.5, 0])
        nearest = walls.nearest(0)
        self.assertEqual(nearest.cell[2, 1, 1].tolist(), [2, 0, 1])
        self.assertEqual(nearest.point[2, 1, 0].tolist(), [2.5, 0, 0.5])
        self.assertEqual(model.boundaries[nearest.boundary[0, 0, 0]].condition.name, "plate")
        self.assertTrue((nearest.face == bm.Face.JMIN).all() and (nearest.connection == -1).all())

    def test_positions(self):
        model = channel()
        walls = bm.Walls(model, model.boundaries[0].condition, kinds=bm.Kind.SLIP_WALL)
        positions = np.array([[1, 7], [2, 4], [1, 5]]).T
        self.assertEqual(walls.distance_at(positions).tolist(), [2, 5])
        nearest = walls.nearest_at(positions)
        self.assertEqual(nearest.is_image.tolist(), [False, True])
        self.assertEqual(nearest.shift[1].tolist(), [6, 0, 0])
        self.assertEqual(nearest.rotation[1].tolist(), np.eye(3).tolist())
        self.assertEqual(bm.Walls(model, ["pl*"], periodic=False).distance_at((7, 3)), 5)
        self.assertEqual(walls.distance_at(np.zeros((4, 0, 3))).shape, (4, 0))
        self.assertTrue(np.isnan(walls.distance_at([np.inf, 0, 0])))

    def test_refusals(self):
        model = channel()
        walls = bm.Walls(model, kinds=[bm.Kind.VISCOUS_WALL])
        for words, call in (
                ("did you mean 'plate'", lambda: bm.Walls(model, "plat")),
                ("no wall of the kind", lambda: bm.Walls(model, kinds=bm.Kind.WALL)),
                ("another model", lambda: walls.distance(channel().blocks[0])),
                ("not within", lambda: walls.nearest(0, range=bm.Range((0, 0, 0), (10**9,) * 3))),
                ("shape", lambda: walls.distance(0, out=np.zeros((4, 3, 3)))),
                ("shape", lambda: walls.distance_at(np.zeros((3, 5))))):
            with self.assertRaisesRegex(bm.ArgumentError, words):
                call()
        walls.close()
        self.assertRaisesRegex(bm.ArgumentError, "closed", walls.distance, 0)


if __name__ == "__main__":
    harness.main()
