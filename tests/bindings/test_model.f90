! Reading, walking, index arithmetic, operations and callbacks.
module listeners
    use expectations
    implicit none
    integer :: reports = 0
    character(len=200) :: warned = ''
contains
    subroutine stop_at_once(task, done, cancel)
        character(len=*), intent(in) :: task
        real(dp), intent(in) :: done
        logical, intent(inout) :: cancel
        reports = reports + 1
        cancel = len(task) > 0 .and. done >= 0
    end subroutine

    subroutine remember(message)
        character(len=*), intent(in) :: message
        warned = message
    end subroutine
end module

program test_model
    use listeners
    implicit none
    type(bm_model) :: bend, merged

    call bm_model_read(example('bend.grd'), bend, status, format='gridpro', &
        settings=['companions=conn'])
    call expect_ok('reading')
    call bm_merge(bend, merged, status, effort=0)
    call expect_ok('merging')
    call expect(bm_model_block_count(merged) < 48, 'fewer blocks')
    call joins_match(bend)
    call joins_match(merged)
    call hexas_lead_back()
    call orientations()
    call points()
    call operations()
    call callbacks()
    call formats()
    call bm_model_free(bend)
    call bm_model_free(merged)
    call finish()

contains

    subroutine joins_match(model)
        type(bm_model), intent(in) :: model
        type(bm_connection) :: join
        type(bm_range) :: range
        type(bm_transform) :: transform
        real(dp) :: here(3), there(3)
        integer :: n, across(3)
        do n = 1, bm_model_connection_count(model)
            join = bm_model_connection(model, n)
            range = bm_connection_range(join)
            transform = bm_connection_transform(join)
            across(transform%axis) = transform%sign * range%hi + transform%offset(transform%axis)
            here = point(bm_connection_block(join), range%hi)
            there = point(bm_connection_donor(join), across)
            call expect(bm_connection_index(join) == n, 'the index of a join')
            call expect(all(abs(here - there) < 1d-9), 'the points of a join')
            call expect(all(bm_transform_apply(transform, range%hi) == across), 'the formula')
            call expect(same(bm_range_map(range, transform), bm_connection_donor_range(join)), &
                'the donor range')
            call expect(bm_range_intersect(range, bm_face_range(bm_connection_face(join), &
                bm_block_size(bm_connection_block(join)))), 'the face')
        end do
    end subroutine

    subroutine hexas_lead_back()
        type(bm_hexa) :: hexa
        type(bm_range) :: range, source
        type(bm_transform) :: transform
        real(dp) :: here(3), there(3)
        integer :: n, block
        do n = 1, bm_model_hexa_count(merged)
            hexa = bm_model_hexa(merged, n)
            range = bm_hexa_range(hexa)
            call bm_hexa_source(hexa, block, source, transform, status)
            here = point(bm_hexa_block(hexa), range%lo)
            there = point(bm_model_block(bend, block), bm_transform_apply(transform, range%lo))
            call expect(all(abs(here - there) < 1d-9), 'the source of a hexa')
        end do
        call expect(bm_hexa_index(bm_superblock_hexa(bm_model_superblock(merged, 1), [1, 1, &
            1])) == 1, 'the first hexa')
    end subroutine

    subroutine orientations()
        type(bm_range), parameter :: box = bm_range([1, 2, 3], [4, 7, 9])
        type(bm_transform) :: turn, back
        integer :: n, matrix(3, 4), mapped(3)
        do n = 1, BM_ORIENTATION_COUNT
            turn = bm_transform_init(n)
            turn%offset = [5, -6, 7]
            mapped = bm_transform_apply(turn, box%hi)
            matrix = bm_transform_to_matrix(turn, 3)
            call expect(all(matmul(matrix, [box%hi, 1]) == mapped), 'the matrix')
            call expect(all(bm_transform_apply(bm_transform_from_matrix(matrix), &
                box%hi) == mapped), 'from the matrix')
            call expect(all(bm_transform_apply(bm_transform_invert(turn), mapped) == box%hi), &
                'the inverse')
            call expect(all(bm_transform_apply_cell(turn, box%hi) == min(mapped, &
                bm_transform_apply(turn, box%hi + 1))), 'a cell')
            back = bm_transform_align(bm_transform_from_cgns(bm_transform_to_cgns(turn, 3)), &
                box, bm_range_map(box, turn))
            call expect(all(back%offset == turn%offset), 'through CGNS')
            back = bm_transform_from_gridpro(1, bm_transform_to_gridpro(turn, 1))
            call expect(all(back%axis == turn%axis .and. back%sign == turn%sign), 'through GridPro')
            call expect(bm_transform_follows(turn, 2) == turn%axis(2), 'follows')
        end do
        call expect(bm_face_name(BM_FACE_IMIN) == 'imin' .and. BM_FACE_KMAX == 6, 'faces')
    end subroutine

    subroutine points()
        type(bm_block) :: block
        type(bm_view) :: view
        real(dp), allocatable :: xyz(:, :, :, :), z(:, :, :)
        integer :: n(3)
        block = bm_model_block(bend, 7)
        n = bm_block_size(block)
        allocate (xyz(2, n(1), n(2), n(3)), z(0:n(1) + 1, n(2), n(3)))
        call bm_block_borrow_points(block, view, status)
        call expect_ok('borrowing')
        call expect(all(point(block, n) == [view%x(n(1), n(2), n(3)), view%y(n(1), n(2), n(3)), &
            view%z(n(1), n(2), n(3))]), &
            'the last point')
        call bm_block_copy_points(block, xyz(1, :, :, :), xyz(2, :, :, :), z(n(1):1:-1, :, :), &
            status)
        call expect_ok('copying')
        call expect(all(xyz(2, :, :, :) == view%y .and. z(n(1):1:-1, :, :) == view%z), 'sections')
        call bm_view_release(view)
    end subroutine

    subroutine operations()
        type(bm_model) :: pieces, schedule, again
        type(bm_report) :: report
        type(bm_quality) :: quality
        real(dp) :: box(6), worst(3)
        type(bm_finding) :: finding
        call bm_merge_schedule(merged, schedule, status)
        call bm_merge(bend, again, status, schedule=schedule)
        call expect(bm_model_block_count(again) == bm_model_block_count(merged), 'a schedule')
        call bm_split(merged, 3, pieces, status, imbalance=1.1d0, uncut=[.true., .false., .false.])
        call expect(bm_model_rank_count(pieces) == 3, 'splitting')
        call bm_model_free(again)
        call bm_unsplit(merged, again, status)
        call expect(status == BM_OK .and. bm_model_block_count(again) == -1, 'nothing to unsplit')
        call bm_unsplit(pieces, again, status)
        call expect(bm_model_block_count(again) == bm_model_block_count(merged), 'unsplitting')
        call bm_model_free(again)
        call bm_merge(pieces, again, status, criteria=ior(BM_MERGE_DEFAULTS, BM_MERGE_RECUT))
        call expect(bm_model_block_count(again) == 2, 'merging back')
        call bm_check(pieces, report, status, max_aspect=1d0)
        finding = bm_report_finding(report, 1)
        quality = bm_report_quality(report, BM_MEASURE_SKEW)
        call expect(finding%is_fault .and. index(finding%kind, 'aspect') > 0, 'a finding')
        call expect(sum(quality%bins) == bm_model_cell_count(bend) .and. quality%name == 'skew', &
            'quality')
        call bm_report_free(report)
        call bm_check_bounds(pieces, [BM_MEASURE_SKEW, BM_MEASURE_STRETCHING], [1d0, 1d0], report, &
            status)
        finding = bm_report_finding(report, 1)
        call expect(bm_report_fault_count(report) == 1 .and. finding%kind == 'stretching', 'bounds')
        call bm_report_free(report)
        call bm_check_bounds(pieces, [BM_MEASURE_NON_ORTHOGONALITY, BM_MEASURE_FIRST_CELL_HEIGHT], &
            [0d0, 0d0], report, status)
        call expect(bm_report_fault_count(report) == 2, 'bounds on faces')
        finding = bm_report_finding(report, 2)
        call bm_block_bounds(bm_model_block(pieces, finding%block), box, status, finding%range)
        worst = bm_report_worst_position(report, BM_MEASURE_NON_ORTHOGONALITY)
        call expect(all(worst > box(1:3) .and. worst < box(4:6)), 'the worst position')
        call bm_report_free(report)
        call bm_check_bounds(pieces, [BM_MEASURE_VOLUME], [1d0], report, status)
        call expect(status == BM_ERROR_ARGUMENT, 'a measure without a bound')
        call bm_check_bounds(pieces, [BM_MEASURE_SKEW], [1d0, 2d0], report, status)
        call expect(status == BM_ERROR_ARGUMENT, 'a bound without a measure')
        call expect(bm_model_found_connection_count(bend) == 0, 'stored joins')
        call bm_model_free(pieces)
        call bm_model_free(schedule)
        call bm_model_free(again)
    end subroutine

    subroutine callbacks()
        type(bm_context) :: context
        type(bm_model) :: other
        type(bm_motion) :: motion
        call bm_context_new(context, status)
        call bm_context_set_warning(context, remember, status)
        call bm_motion_init(motion, status, axis=[0d0, 0d0, 1d0], degrees=90d0, shift=[99d0, &
            0d0, 0d0])
        call expect(all(abs(matmul(motion%rotation, [1d0, 0d0, 0d0]) - [0, 1, 0]) < 1d-15), &
            'a rotation')
        call bm_connect(bend, other, status, motions=[motion], fresh=.true., context=context)
        call expect(bm_model_connection_count(other) == 232 .and. warned /= '', 'a warning')
        call bm_model_free(other)
        call bm_context_set_progress(context, stop_at_once, status)
        call bm_merge(bend, other, status, context=context)
        call expect(status == BM_ERROR_CANCELLED .and. reports > 0, 'cancelling')
        call bm_context_set_progress(context, status=status)
        call bm_context_set_limit(context, BM_LIMIT_BLOCKS, 3_long, status)
        call bm_model_read(example('bend.grd'), other, status, context=context)
        call expect(status == BM_ERROR_LIMIT, 'a limit')
        call bm_context_free(context)
    end subroutine

    subroutine formats()
        type(bm_format) :: found
        character(len=:), allocatable :: name, help
        call bm_format_for_output('a.xyz  ', found, status)
        call expect(bm_format_name(found) == 'plot3d', 'a format')
        name = bm_format_setting(found, 1, help=help)
        call expect(len(name) > 0 .and. len(help) > 0, 'a setting')
        call bm_model_write(bend, 'never.xyz', status, settings=['nonsense=1'])
        call expect(status /= BM_OK .and. index(bm_error_message(), 'nonsense') > 0, &
            'a wrong setting')
    end subroutine

end program
