"""Reading, walking, operations and halos from Python."""

import gc
import warnings

import harness
from package import BEND, GRIDS, bm, np


class Bend(harness.Case):
    def setUp(self):
        super().setUp()
        self.model = bm.read(BEND)

    def test_every_property_answers(self):
        model = self.model
        for handle in (model, model.blocks[-1], model.connections[3], model.boundaries[0],
                       model.hexas[0], model.superblocks[0], bm.formats()[0]):
            for name in set(dir(handle)) - {"box", "fringe_box", "fringe_count"}:
                if not name.startswith("_"):
                    self.assertTrue(getattr(type(handle), name).__doc__, name)
                    self.assertTrue(repr(getattr(handle, name)))
        self.assertEqual(model.blocks[2:4], [model.blocks[2], model.superblocks[3].block])
        self.assertEqual(model.blocks[0].model, model)
        self.assertLessEqual({"wall", "inlet", "outlet"}, {each.name for each in model.conditions})

    def test_joins_match(self):
        for join in self.model.connections:
            self.assertEqual(join.range.map(join.transform), join.donor_range)
            self.assertEqual(join.transform.invert(), join.reverse.transform)
            np.testing.assert_allclose(join.block.point(join.range.hi),
                                       join.donor.point(join.transform.apply(join.range.hi)))

    def test_welding(self):
        weld = bm.Weld(self.model, reserved_names=["zone", "patch"])
        totals, block, span = weld.totals, self.model.blocks[2], weld.blocks[2]
        self.assertEqual(totals.points, bm.check(self.model).distinct_points)
        self.assertEqual(totals.cell_shapes, {bm.Shape.HEXAHEDRON: self.model.cell_count})
        self.assertEqual(sum(each.count for each in weld.patches) + totals.internal_faces,
                         totals.faces)
        self.assertEqual((len(weld.zones), weld.patches[0].partner, totals.normal), (1, None, None))
        numbers = weld.numbers(2)
        np.testing.assert_allclose(weld.points()[numbers], np.stack(block.points(), -1), atol=1e-12)
        self.assertCountEqual(weld.cells(span.cells[0], 1).nodes[0], numbers[:2, :2, :2].flat)
        self.assertEqual(weld.numbers(2, bm.Sites.CELLS).ravel("F").tolist(), list(span.cells))
        faces = weld.faces()
        sides = np.bincount(np.concatenate([faces.owners, faces.neighbours]) + 1)
        self.assertEqual(set(sides[1:]), {6})

        def fetch(n, range):
            return np.stack(self.model.blocks[n].points(), -1)[range.slices()]

        np.testing.assert_array_equal(weld.gather(fetch, first=5, components=3), weld.points(5))
        self.assertEqual(weld.gather(lambda n, _: n, bm.Sites.CELLS, dtype="i2")[span.cells[-1]], 2)
        self.assertRaises(ZeroDivisionError, weld.gather, lambda n, _: 1 / n)
        self.assertRaises(bm.ArgumentError, weld.points, 1, totals.points)
        self.assertRaises(bm.ArgumentError, weld.numbers, 2, range=bm.Range((0, 0, 0), (99, 0, 0)))

    def test_extruding(self):
        builder = bm.Builder()
        builder.add_block(bm.Source.cartesian((3, 2, 1)))
        wedge = bm.extrude(builder.finish(), 1, (1, 0, 0), degrees=60, position=0.5, periodic=False,
                           last_side=bm.Condition("near", "wedge"))
        weld = bm.Weld(wedge, for_solver=False)
        self.assertEqual(weld.totals.cell_shapes, {bm.Shape.PRISM: 2})
        self.assertAlmostEqual(weld.totals.bounds[0][2], -0.5)
        self.assertEqual([each.name for each in weld.patches], ["back", "near", bm.UNSPECIFIED])

    def test_transforms(self):
        box = bm.Range((0, 1, 2), [3, 6, 8])
        for n in range(bm.ORIENTATION_COUNT):
            turn = bm.Transform.from_orientation(n)
            moved = turn.compose(bm.Transform(offset=(5, -6, 7)))
            self.assertEqual(tuple(moved.to_matrix() @ [*box.hi, 1]), moved.apply(box.hi))
            self.assertEqual(bm.Transform.from_matrix(moved.to_matrix()), moved)
            self.assertEqual(bm.Transform.from_cgns(turn.to_cgns()), turn)
            self.assertEqual(turn.align(box, box.map(moved)), moved)
            self.assertEqual(bm.Transform.from_gridpro(1, turn.to_gridpro(1)), turn)
            self.assertIn(moved.apply_cell(box.lo), box.map_cells(moved))
            self.assertEqual(turn.is_mirror, np.linalg.det(turn.to_matrix()[:, :3]) < 0)
            self.assertEqual(turn.follows(1), (turn.axis[1], turn.sign[1] < 0))
        self.assertIsNone(box.intersect(bm.Range((9, 9, 9), (9, 9, 9))))
        np.testing.assert_allclose(bm.Motion.about((0, 0, 1), 90).apply([1, 0, 0]), [0, 1, 0],
                                   atol=1e-15)

    def test_values_compare_however_they_were_given(self):
        self.assertEqual({bm.Motion(np.eye(3), [1, 2, 3])}, {bm.Motion(shift=(1, 2, 3))})
        self.assertEqual(f"{bm.Face.JMAX:>5}{bm.Face.JMAX:2d}", " jmax 3")

    def test_values_from_a_later_library_are_kept(self):
        for kind in (bm.RepairKind, bm.GapKind, bm.Association):
            self.assertEqual((kind(99), kind(99).name), (99, "UNKNOWN_99"))

    def test_a_context_tells_its_settings(self):
        context = bm.Context(threads=3, limits={bm.Limit.NESTING: 5})
        self.assertEqual((context.thread_count, context.limit(bm.Limit.NESTING)), (3, 5))
        self.assertEqual(context.limit(bm.Limit.INCLUDES), 1000)

    def test_views_share_memory_and_outlive_the_model(self):
        block = self.model.load().blocks[5]
        copy, points = block.copy_points(), block.points()
        self.assertTrue(np.shares_memory(points.y, block.points().y))
        self.assertEqual(tuple(copy[1, 2, 0]), block.point((1, 2, 0)))
        face = bm.Face.JMAX.range(block.size)
        out = np.empty((*face.shape, 3))[::-1]
        np.testing.assert_array_equal(block.copy_points(face, out=out), copy[face.slices()])
        block.model.close()
        self.model.close()
        gc.collect()
        np.testing.assert_array_equal(np.stack(points, -1), copy)
        self.assertRaises(ValueError, points.x.fill, 0)
        self.assertRaises(ValueError, points.x.setflags, write=True)

    def test_operations(self):
        merged = bm.merge(self.model, effort=0, context=bm.Context(threads=2))
        again = bm.merge(self.model, schedule=bm.merge_schedule(merged))
        self.assertEqual([b.size for b in again.blocks], [b.size for b in merged.blocks])
        self.assertLess(len(merged.blocks), 48)
        back = bm.merge(bm.split(merged, 11), recut=True, effort=0)
        self.assertLessEqual(len(back.blocks), len(merged.blocks))
        self.assertRaisesRegex(bm.ArgumentError, "RECUT", bm.merge_schedule, back)
        hexa = merged.hexas[7]
        self.assertEqual(hexa.range.map(hexa.source.transform), hexa.source.range)
        pieces = bm.split(merged, 3, imbalance=1.2)
        self.assertEqual({block.rank for block in pieces.blocks}, {0, 1, 2})
        self.assertEqual(pieces.blocks[0].source.range.shape, pieces.blocks[0].size)
        report = bm.check(pieces)
        self.assertEqual(report.faults, ())
        self.assertEqual(sum(report.quality[bm.Measure.SKEW].bins), self.model.cell_count)
        self.assertIn("aspect", bm.check(pieces, max_aspect=1).faults[0].kind)
        worst = report.quality[bm.Measure.STRETCHING].max
        self.assertEqual(bm.check(pieces, max_stretching=worst).faults, ())
        self.assertEqual(bm.check(pieces, max_stretching=worst - 1e-9).faults[0].kind, "stretching")
        angle = report.quality[bm.Measure.NON_ORTHOGONALITY]
        self.assertEqual(angle.edges, (0, 20, 40, 60, 70, 90, 180))
        self.assertEqual(bm.check(pieces, max_non_orthogonality=angle.max).faults, ())
        corners = bm.Range(angle.worst_cell, [n + 1 for n in angle.worst_cell])
        points = pieces.blocks[angle.worst_block].copy_points(corners)
        self.assertLess(abs(points.mean(axis=(0, 1, 2)) - angle.worst_position).max(), 1e-12)
        faults = bm.check(pieces, max_non_orthogonality=0, max_first_cell_height=0).faults
        self.assertEqual([each.kind for each in faults], ["first_cell_height", "non_orthogonality"])

    def test_files(self):
        path, rules = self.folder / "bend é.xyz", self.folder / "rules.yaml"
        self.assertEqual(bm.format_for_output(path).name, "plot3d")
        self.model.write(path, context=bm.Context(warning=lambda _: None))
        self.assertEqual(bm.read(path).found_connection_count, 0)
        path.with_suffix(".nmf").unlink()
        self.assertEqual(bm.read(path).found_connection_count, len(self.model.connections))
        bare = bm.read(path, connect=False)
        self.assertEqual((len(bare.connections), len(bm.connect(bare).connections)), (0, 232))
        self.assertEqual(bare.bounds(), self.model.bounds())
        rules.write_text("conditions: [{name: pipe, type: BCWall, where: {condition: wall}}]\n")
        conditions = bm.apply_conditions(self.model, rules).conditions
        self.assertIn(("pipe", "BCWall"), [(each.name, each.type) for each in conditions])
        topology = bm.read(BEND, settings={"companions": "none"}, connect=False)
        self.assertEqual(len(topology.connections), 0)

    def test_meshing(self):
        model = bm.read(GRIDS / "cylinder.yaml")
        hexa, blocking = model.hexas[0], model.blocking
        self.assertIn(blocking.find_vertex(hexa.vertices[0]), blocking.vertices)
        self.assertEqual(blocking.classes[hexa.classes[0]].intervals, hexa.range.shape[0] - 1)
        self.assertEqual((blocking.axis_count, blocking.find_vertex(-5)), (0, None))
        self.assertIn(hexa.material.name, blocking.families)
        self.assertEqual(bm.mesh(model, refine=2).cell_count, model.cell_count << model.dimension)

    def test_warnings_name_the_caller(self):
        with warnings.catch_warnings(record=True) as heard:
            warnings.simplefilter("always")
            bm.connect(self.model, motions=[bm.Motion(shift=(99, 0, 0))])
        self.assertEqual([(each.category, each.filename) for each in heard],
                         [(bm.GridWarning, __file__)])

    def coordinates(self, model, rank, interleaved):
        field = bm.Field(bm.Halo(model, sites=bm.Sites.POINTS, rank=rank), components=3,
                         interleaved=interleaved)
        field.add_vector(kind=bm.VectorKind.POSITION)
        for index, sites in field.halo.blocks.items():
            block = model.blocks[index]
            values = field.bind(index, np.zeros((*sites.shape, 3)) if rank else None)
            block.copy_points(out=values[block.range.slices(sites.lo)])
        return field

    def test_ghosts_get_their_donors_points(self):
        model = bm.split(self.model, 2)
        for interleaved in (False, True):
            fields = [self.coordinates(model, rank, interleaved) for rank in (0, 1)]
            for rank, field in enumerate(fields):
                field.exchange()
                field.unpack(1 - rank, fields[1 - rank].pack(rank).tobytes())
            self.assertEqual(list(fields[0].halo.peers), [1])
            self.assertEqual(fields[0].message_size(1), fields[1].message_size(0)[::-1])
            self.assertEqual((fields[0].component_count, fields[0].is_interleaved),
                             (3, interleaved))
            self.assertEqual(fields[0].halo.gaps[0].kind, bm.GapKind.BOUNDARY)
            self.assertGreater(len(fields[0].halo.transfers), 100)
            for move in fields[0].halo.transfers:
                ghost = fields[move.rank].arrays[move.block][tuple(np.add(move.range.hi, 1))]
                donor = model.blocks[move.donor].point(move.transform.apply(move.range.hi))
                self.assertEqual(tuple(ghost), donor)


if __name__ == "__main__":
    harness.main()
