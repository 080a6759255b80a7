! Null, freed and out-of-range arguments give errors. Wrong types do not compile.
program test_safety
    use expectations
    implicit none
    type(bm_model) :: model, twin, other, never
    type(bm_context) :: context
    type(bm_block) :: block
    type(bm_view) :: view, view_twin
    type(bm_condition) :: condition
    type(bm_transform) :: transform
    real(dp) :: xyz(3), x(1, 1, 1), y(1, 1, 1), z(1, 1, 1), before

    call expect(bm_model_block_count(never) == -1, 'a model that was never set')
    call expect(bm_error_status() == BM_ERROR_ARGUMENT, 'its error')
    call bm_model_free(never)
    call bm_model_read('there is no such file', model, status)
    call expect(status == BM_ERROR_IO .and. .not. bm_is_valid(model), 'a missing file')
    call expect(bm_error_file() == 'there is no such file', 'its name')

    call bm_model_read(example('bend.grd'), model, status)
    call expect(.not. bm_is_valid(bm_model_block(model, 0)), 'block 0')
    call expect(.not. bm_is_valid(bm_model_block(model, 49)), 'block 49')
    call expect(.not. bm_is_valid(bm_model_block(model, -huge(1))), 'a wild block')
    block = bm_model_block(model, 48)
    call bm_block_point(block, [0, 1, 1], xyz, status)
    call expect_refused('point 0')
    call bm_block_copy_points(block, x, y, z, status)
    call expect_refused('arrays that are too small')
    call bm_block_copy_points(block, x(:0, :, :), y(:0, :, :), z(:0, :, :), status, bm_range())
    call expect_refused('an empty range')
    call bm_split(model, 0, other, status)
    call expect_refused('no ranks')
    call bm_merge(model, other, status, schedule=never)
    call expect_refused('a null schedule')
    call bm_context_new(context, status)
    call bm_context_free(context)
    call bm_merge(model, other, status, context=context)
    call expect_refused('a freed context')
    call expect(all(bm_transform_apply(bm_transform(axis=[1, 1, 3]), [1, 1, 1]) == BM_NO_INDEX), &
        'no permutation')
    call expect(all(bm_transform_apply(bm_transform(offset=huge(1)), [9, 9, 9]) == BM_NO_INDEX), &
        'an overflow')
    transform = bm_transform_from_cgns([1, 2, 3, 4])
    call expect(all(transform%axis == 0), 'four axes')
    call expect(bm_face_name(0) == '', 'face 0')

    call bm_block_borrow_points(block, view, status)
    before = sum(view%x)
    twin = model
    call bm_model_free(model)
    call bm_model_read(example('bend.grd'), other, status)
    call expect(.not. bm_is_valid(twin), 'a copy of a freed model')
    call bm_model_free(twin)
    call expect(bm_is_valid(other), 'freeing twice')
    call expect(all(bm_block_size(block) == 0), 'the size of a freed block')
    call expect(bm_block_name(block) == '', 'its name')
    condition = bm_block_condition(block)
    call expect(condition%name == '', 'its condition')
    call expect(sum(view%x) == before, 'a view outlives its model')
    view_twin = view
    call bm_view_release(view)
    call bm_view_release(view_twin)
    call expect(.not. associated(view_twin%x), 'releasing twice')
    twin = bm_block_model(bm_model_block(other, 1))
    call bm_model_free(twin)
    call expect(bm_model_block_count(other) == 48, 'a borrowed handle frees nothing')
    call bm_model_free(other)
    deallocate (condition%name, condition%type)
    call finish()
end program
