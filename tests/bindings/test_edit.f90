! The edits, on the bend and on a ring.
program test_edit
    use expectations
    implicit none
    type(bm_model) :: model, moved, halves(2), whole, wall, ring
    real(dp) :: before(3), after(3)

    call bm_model_read(example('bend.grd'), model, status)
    call bm_transform_grid(model, moved, status, scale=[2.0_dp, 2.0_dp, 2.0_dp], unit='mm', &
        axis=[0.0_dp, 0.0_dp, 1.0_dp], degrees=90.0_dp, shift=[0.0_dp, 0.0_dp, 1.0_dp])
    call expect_ok('transforming')
    before = point(bm_model_block(model, 1), [2, 2, 2])
    after = point(bm_model_block(moved, 1), [2, 2, 2])
    call expect(all(after == [-2*before(2), 2*before(1), 2*before(3) + 1]), 'the moved point')
    call expect(bm_model_length_unit(moved) == 0.001_dp, 'the unit')
    call bm_model_free(moved)
    call bm_transform_grid(model, moved, status, mirror=4)
    call expect_refused('a fourth axis')

    call bm_refine(model, 3, moved, status, linear=.true.)
    call expect_ok('refining')
    before = (2*point(bm_model_block(model, 1), [1, 1, 1]) + &
        point(bm_model_block(model, 1), [2, 1, 1]))/3
    after = point(bm_model_block(moved, 1), [2, 1, 1])
    call expect(all(abs(after - before) < 1e-14_dp), 'a third of an edge')
    call bm_coarsen(moved, 3, whole, status)
    call expect(bm_model_cell_count(whole) == bm_model_cell_count(model), 'coarsening')
    call bm_model_free(whole)
    call bm_model_free(moved)

    call bm_add_measures(model, moved, status, names='skew,centroid')
    call expect(bm_model_variable_count(moved) == 4, 'some measures')
    call bm_add_measures(moved, whole, status, conditions=['inlet ', 'outlet'])
    call expect(bm_model_variable_count(whole) == 12, 'all measures')
    call bm_model_free(whole)
    call bm_add_measures(moved, whole, status, conditions=['inlet', 'other'])
    call expect_refused('a wall that is not there')
    call bm_model_free(moved)

    call bm_extract_blocks(model, '1', halves(1), status)
    call bm_extract_blocks(model, '*', halves(2), status)
    call expect_ok('extracting')
    call bm_combine(halves, whole, status)
    call expect(bm_model_block_count(whole) == bm_model_block_count(model) + 1, 'combining')
    call bm_model_free(whole)
    call bm_model_free(halves(2))
    call bm_combine(halves, whole, status)
    call expect_refused('a freed model')
    call bm_model_free(halves(1))

    call bm_extract_surface(model, ['inlet ', 'outlet'], wall, status)
    call expect(bm_model_dimension(wall) == 2, 'a surface')
    call bm_model_free(wall)
    call bm_extract_surface(model, ['inlet'], wall, status)
    call bm_extrude(wall, 2, ring, status, vector=[1.0_dp, 1.0_dp, 1.0_dp], periodic=.true.)
    call bm_repeat(ring, 3, whole, status, motion=1)
    call expect_ok('repeating')
    call expect(bm_model_cell_count(whole) == 3*bm_model_cell_count(ring), 'three passages')
    call bm_model_free(whole)
    call bm_repeat_mirrored(ring, 0, whole, status)
    call expect_refused('an axis before the first')
    call bm_model_free(ring)
    call bm_model_free(wall)
    call bm_model_free(model)
    call finish()
end program
