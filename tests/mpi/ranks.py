"""The promises of blockmesh.mpi, on three ranks:  ranks.py GRID MALFORMED_GRID GRID_WITH_A_TITLE"""

import sys
import unittest
import warnings

import numpy as np
from mpi4py import MPI

import blockmesh as bm
import blockmesh.mpi

COMM = MPI.COMM_WORLD
GRID, MALFORMED, TITLED = sys.argv[1:]
check = unittest.TestCase()


def the_split_is_that_of_one_process():
    model = bm.mpi.read(COMM, GRID, uncut="i", imbalance=1.2)
    whole = bm.read(GRID)
    serial = bm.split(whole, COMM.size, uncut="i", imbalance=1.2)
    for block, twin in zip(model.blocks, serial.blocks, strict=True):
        check.assertEqual((block.name, block.rank), (twin.name, twin.rank))
        check.assertTrue(np.array_equal(block.points(), twin.points()))
    check.assertEqual([block.size for block in bm.unsplit(model).blocks],
                      [block.size for block in whole.blocks])
    check.assertIsNone(bm.unsplit(whole))


def a_rank_finds_its_distances_to_all_walls():
    model, whole = bm.mpi.read(COMM, GRID), bm.read(GRID)
    walls, serial = bm.Walls(model, "wall"), bm.Walls(whole, "wall")
    for block in (block for block in model.blocks if block.rank == COMM.rank):
        source, points = block.source
        check.assertTrue(np.array_equal(walls.distance(block, bm.Sites.POINTS),
                                        serial.distance(source, bm.Sites.POINTS, points)))


def ghosts_arrive_on_a_communicator_of_the_callers():
    comm = COMM.Split(COMM.rank // 2, -COMM.rank)
    field = bm.Field(bm.Halo(bm.mpi.read(comm, GRID), rank=comm.rank))
    for block in field.halo.blocks:
        field.bind(block)[...] = block
    transfers, arrays, rank = list(field.halo.transfers), dict(field.arrays), comm.rank
    with bm.mpi.Exchange(comm, field) as exchange:
        comm.Free()
        field.close()
        check.assertRaisesRegex(bm.ArgumentError, "not begun", exchange.end)
        exchange.begin()
        exchange.end()
    check.assertRaisesRegex(bm.ArgumentError, "closed", exchange.begin)
    received = [transfer for transfer in transfers if transfer.rank == rank]
    check.assertEqual(any(each.donor_rank != rank for each in received), COMM.rank < 2)
    for transfer in received:
        check.assertEqual(arrays[transfer.block][tuple(np.add(transfer.range.hi, 1))],
                          transfer.donor)


def one_ranks_exception_is_raised_on_all():
    last = COMM.rank == COMM.size - 1
    check.assertRaisesRegex(bm.DataError, "oops", bm.mpi.read, COMM, MALFORMED)
    check.assertRaisesRegex(TypeError, "found int", bm.mpi.read, COMM, 7 if last else GRID)
    check.assertRaisesRegex(bm.ArgumentError, "uncut", bm.mpi.read, COMM, GRID, uncut="x" * last)
    check.assertRaisesRegex(TypeError, "Context", bm.mpi.read, COMM, GRID, context=last or None)
    check.assertRaisesRegex(TypeError, "Intracomm", bm.mpi.read, 0, GRID)
    check.assertRaisesRegex(bm.ArgumentError, "null", bm.mpi.read, MPI.Intracomm(), GRID)

    class Local(Exception):
        """It cannot be pickled."""

    def refuse(*details):
        raise Local("no time")

    with check.assertRaises(bm.CancelledError if COMM.rank else Local):
        bm.mpi.read(COMM, GRID, context=bm.Context(progress=None if COMM.rank else refuse))
    with check.assertRaises(Local if last else bm.Error):
        bm.mpi.read(COMM, TITLED, context=bm.Context(warning=refuse if last else len))
    with warnings.catch_warnings(), check.assertRaisesRegex(bm.GridWarning, "is ignored"):
        warnings.simplefilter("error" if last else "ignore")
        bm.mpi.read(COMM, TITLED)

    field = bm.Field(bm.Halo(bm.mpi.read(COMM, GRID), rank=COMM.rank))
    for block in [] if last else field.halo.blocks:
        field.bind(block)
    check.assertRaisesRegex(bm.ArgumentError, "on rank 2", bm.mpi.Exchange, COMM, field)
    check.assertRaisesRegex(TypeError, "Field", bm.mpi.Exchange, COMM, None if last else field)


def results_come_back():
    model = bm.mpi.read(COMM, GRID)
    halo = bm.Halo(model, rank=COMM.rank, sites=bm.Sites.POINTS)
    place, owner = bm.Field(halo, components=3), bm.Field(halo, dtype=np.int32)
    for block in halo.blocks:
        place.bind(block)[1:-1, 1:-1, 1:-1] = np.stack(model.blocks[block].points(), axis=3)
        owner.bind(block)[...] = COMM.rank
    names = {("Across", None, "Up"): place, "Owner": owner}
    bm.mpi.write_solution(COMM, model, "out.yaml", names, constants={"Time": 2}, solution="Late")
    for block in bm.read("out.yaml").blocks:
        check.assertTrue(np.array_equal(block.values("Up", solution="Late"), block.points().z))
    for block in halo.blocks:
        place.bind(block)
    with warnings.catch_warnings(record=True) as heard:
        warnings.simplefilter("always")
        found = bm.mpi.read_solution(COMM, model, "out.yaml", names,
                                     constants={"Time": 0, "CFL": 5})
    check.assertEqual((found, len(heard)), ({"Time": 2, "CFL": 5}, COMM.rank == 0))
    for block, values in place.arrays.items():
        check.assertTrue((values[1:-1, 1:-1, 1:-1, 0] == model.blocks[block].points().x).all())
        check.assertFalse(values[..., 1].any())
    check.assertRaisesRegex(bm.DataError, "'Early'", bm.mpi.read_solution, COMM, model, "out.yaml",
                            names, solution="Early")
    check.assertRaisesRegex(bm.ArgumentError, "each of 3", bm.mpi.write_solution, COMM, model,
                            "out.yaml", {"Place": place} if COMM.rank == 1 else names)


def a_restart_file_may_have_its_blocks_in_another_order():
    def boxes(order, solved=""):
        builder = bm.Builder()
        for name in order:
            block = builder.add_block(bm.Source.cartesian((5, 3, 3), (4 * ord(name), 0, 0)),
                                      name=name)
            if name in solved:
                builder.add_variable(block, "Letter", np.full((4, 2, 2), float(ord(name))))
        return builder.finish()

    if COMM.rank == 0:
        boxes("cxab", "abc").write("sorted.yaml")
        boxes("abc", "ac").write("partial.yaml")
    model = bm.split(boxes("abc"), COMM.size)
    field = bm.Field(bm.Halo(model, rank=COMM.rank))
    arrays = {block: field.bind(block) for block in field.halo.blocks}
    bm.mpi.read_solution(COMM, model, "sorted.yaml", {"letter": field})
    for block, values in arrays.items():
        check.assertEqual(values[1, 1, 1], ord(model.blocks[block].name[0]))
    check.assertRaisesRegex(bm.DataError, "block 'b' has no values of 'Letter'",
                            bm.mpi.read_solution, COMM, model, "partial.yaml", {"Letter": field})


the_split_is_that_of_one_process()
a_restart_file_may_have_its_blocks_in_another_order()
results_come_back()
a_rank_finds_its_distances_to_all_walls()
ghosts_arrive_on_a_communicator_of_the_callers()
one_ranks_exception_is_raised_on_all()
