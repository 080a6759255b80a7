"""Wall distance on other people's grids, against VTK's on a sample of their cells."""

import warnings

import harness
from package import bm, np

try:
    import vtk_walls
except ImportError:
    harness.skip("this needs VTK")

SAMPLE = 60
WALLS = (bm.Kind.WALL, bm.Kind.VISCOUS_WALL, bm.Kind.SLIP_WALL)


def solid(model):
    """VTK measures to triangles, so a plane grid's walls are drawn out to either side."""
    if model.dimension == 3:
        return model
    plane = bm.extract(model, blocks=[each.index for each in model.blocks if each.dimension == 2])
    size = np.ptp(plane.bounds(), axis=0)
    return bm.extrude(plane, 1, vector=(size == size.min()) * size.max() / 100, position=0.5)


def grids_with_walls():
    for row in harness.expected("grids"):
        try:
            model = bm.read(harness.CORPUS / "grids" / row["file"], connect=False)
        except bm.Error:
            continue
        if any(each.condition.kind in WALLS for each in model.boundaries):
            yield row["file"], model


class Walls(harness.Case):
    def compare(self, model):
        walls = bm.Walls(model, kinds=WALLS, periodic=False)
        centres = np.concatenate([vtk_walls.cell_centres(block) for block in model.blocks])
        sample = centres[np.random.default_rng(1).choice(len(centres), SAMPLE)]
        surface = vtk_walls.triangles(
            each for each in solid(model).boundaries if each.condition.kind in WALLS)
        theirs, _ = vtk_walls.distances(surface, sample)
        np.testing.assert_allclose(walls.distance_at(sample), theirs, rtol=1e-9, atol=1e-12)
        for wall in model.boundaries:
            if wall.condition.kind in WALLS and not wall.block.has_iblank:
                self.assertFalse(walls.distance(wall.block, bm.Sites.POINTS, wall.range).any())

    def test_every_grid_with_walls(self):
        warnings.simplefilter("ignore", bm.GridWarning)
        count = 0
        for count, (name, model) in enumerate(grids_with_walls(), 1):
            with self.subTest(name):
                self.compare(model)
        self.assertGreater(count, 15)


if __name__ == "__main__":
    harness.main(needs_corpus=True, needs_formats=["cgns"])
