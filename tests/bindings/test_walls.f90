! Wall distance in a box of unit cells whose wall is y = 0, and which is periodic along x.
program test_walls
    use expectations
    implicit none
    type(bm_builder) :: builder
    type(bm_source) :: source
    type(bm_model) :: plain, model
    type(bm_block) :: block
    type(bm_walls) :: walls
    type(bm_nearest_wall) :: nearest(3, 2, 2), found(2)
    real(dp) :: d(0:4, 0:3, 0:3), line(1, 3, 1), two(4)

    call bm_builder_new(builder, status)
    call bm_source_cartesian([4, 3, 3], [0.0_dp, 0.0_dp, 0.0_dp], [1.0_dp, 1.0_dp, 1.0_dp], &
        source, status)
    call bm_builder_add_block(builder, [4, 3, 3], status, source=source)
    call bm_builder_add_boundary(builder, 1, bm_range([1, 1, 1], [4, 1, 3]), status, &
        condition=bm_condition('plate', 'BCWallViscous'))
    call bm_builder_finish(builder, plain, status)
    call bm_connect(plain, model, status, motions=[bm_motion(shift=[3, 0, 0])])
    call expect_ok('the model')
    block = bm_model_block(model, 1)

    call bm_walls_new(model, walls, status)
    d = -1
    call bm_walls_distance(walls, block, d(1:3, 2:1:-1, 1:2), status)
    call expect_ok('cells')
    call expect(all(d(1:3, 2, 1:2) == 0.5_dp) .and. all(d(1:3, 1, 1:2) == 1.5_dp), 'a section')
    call expect(count(d > 0) == 12, 'ghosts are left alone')
    call bm_walls_distance(walls, block, d(1:3, 1:2, 1:2), status, nearest=nearest)
    call expect(all(d(1:3, 2, 1:2) == 1.5_dp), 'distances beside faces')
    call expect(all(nearest(3, 2, 2)%cell == [3, 1, 2]) .and. all(nearest%block == 1) .and. &
        all(nearest%face == BM_FACE_JMIN) .and. all(nearest%connection == 0), 'faces count from 1')
    call expect(bm_boundary_face(bm_model_boundary(model, nearest(1, 1, 1)%boundary)) == &
        BM_FACE_JMIN, 'boundaries count from 1')
    call bm_walls_distance(walls, block, line, status, BM_SITES_POINTS, &
        bm_range([4, 1, 3], [4, 3, 3]))
    call expect(all(line(1, :, 1) == [0, 1, 2]), 'a range of points')
    call bm_walls_distance(walls, block, d, status)
    call expect_refused('an array of another shape')

    call bm_walls_distance_at(walls, reshape([1, 2, 1, 7, 4, 5] * 1.0_dp, [3, 2]), two(1:3:2), &
        status, found)
    call expect(all(two(1:3:2) == [2, 5]) .and. all(found(2)%point == [7, 0, 2]), 'positions')
    call expect(found(2)%is_image .and. all(found(2)%motion%shift == [6, 0, 0]) .and. &
        .not. found(1)%is_image, 'an image')
    call bm_walls_free(walls)
    call bm_walls_distance(walls, block, d(1:3, 1:2, 1:2), status)
    call expect_refused('freed walls')

    call bm_walls_new(model, walls, status, ['pl*  ', 'plate'], periodic=.false.)
    call bm_walls_distance_at(walls, reshape([7, 3] * 1.0_dp, [2, 1]), two(:1), status)
    call expect(two(1) == 5, 'by name, without images, in the plane')
    call bm_walls_free(walls)
    call bm_walls_new(model, walls, status, kinds=[BM_KIND_WALL, BM_KIND_SLIP_WALL])
    call expect_refused('kinds that it lacks')
    call bm_walls_new(model, walls, status, kinds=[BM_KIND_VISCOUS_WALL])
    call expect_ok('a kind that it has')

    call bm_walls_free(walls)
    call bm_model_free(model)
    call bm_model_free(plain)
    call bm_source_release(source)
    call bm_builder_free(builder)
    call finish()
end program
