! Indices in errors, warnings, findings and repairs count from 1, and other numbers stay.
module listener
    implicit none
    character(len=2000) :: heard = ''
contains
    subroutine hear(message)
        character(len=*), intent(in) :: message
        heard = trim(heard)//' '//message
    end subroutine
end module

program test_messages
    use expectations
    use listener
    implicit none
    character(len=*), parameter :: odd = "it's (0,0,0) with index 0"
    type(bm_context) :: context
    type(bm_model) :: model

    call bm_context_new(context, status)
    call bm_context_set_warning(context, hear, status)
    call build()
    call errors()
    call ghosts()
    call edits()
    call rules()
    call own_words()
    call bm_model_free(model)
    call bm_context_free(context)
    call finish()

contains

    subroutine expect_in(text, words)
        character(len=*), intent(in) :: text, words
        call expect(index(text, words) > 0, '"'//words//'" in "'//trim(text)//'"')
    end subroutine

    ! A square of 10 x 3 points, whose second cell is folded, with one boundary.
    subroutine build()
        type(bm_builder) :: builder
        type(bm_source) :: source
        type(bm_report) :: report
        type(bm_finding) :: finding
        real(dp) :: x(10, 3, 1), y(10, 3, 1)
        integer :: i, j
        x = reshape([((i, i = 1, 10), j = 1, 3)], shape(x))
        y = reshape([((j, i = 1, 10), j = 1, 3)], shape(y))
        x(3, :, 1) = 1.5d0
        call bm_source_copy(x, y, 0 * y, source, status)
        call bm_builder_new(builder, status, context=context)
        call bm_builder_add_block(builder, shape(x), status, source=source, name=odd)
        call bm_builder_add_boundary(builder, 2, bm_range([1, 1, 1], [1, 3, 1]), status)
        call expect_in(bm_error_message(), 'no block with index 2 among 1')
        call bm_builder_add_boundary(builder, 1, bm_range([0, 2, 1], [1, 3, 1]), status)
        call expect_in(bm_error_message(), "(0,2,1)..(1,3,1) is not on a face of block '"//odd//"'")
        call bm_builder_add_boundary(builder, 1, bm_range([1, 1, 1], [1, 3, 1]), status)
        call bm_builder_finish(builder, model, status)
        call expect_in(heard, "'"//odd//"' imax (10,1,1)..(10,3,1) has neither")
        call expect_in(bm_model_repair(model, 1), 'imax (10,1,1)..(10,3,1)')
        call bm_check(model, report, status)
        finding = bm_report_finding(report, 1)
        call expect_in(finding%message, '(2,1,1)')
        deallocate (finding%kind, finding%message)
        call bm_report_free(report)
        call bm_builder_free(builder)
        call bm_source_release(source)
    end subroutine

    subroutine errors()
        type(bm_model) :: missing
        type(bm_weld) :: weld
        real(dp) :: xyz(3, 2)
        call expect(.not. bm_is_valid(bm_model_block(model, 0)), 'block 0')
        call expect_in(bm_error_message(), 'no block with index 0 among 1')
        call bm_block_point(bm_model_block(model, 1), [11, 1, 1], xyz(:, 1), status)
        call expect_in(bm_error_message(), '(11,1,1)')
        call expect_in(bm_error_message(), '(1,1,1)..(10,3,1)')
        call expect(bm_context_limit(context, 77) == -1, 'a limit')
        call expect_in(bm_error_message(), 'index 77 ')
        call expect(bm_kind_name(77) == '', 'a kind')
        call expect_in(bm_error_message(), 'index 77 ')
        call bm_model_read('run (1,2,3)', missing, status)
        call expect_in(bm_error_message(), 'run (1,2,3): ')
        call bm_weld_new(model, weld, status)
        call bm_weld_points(weld, 30_long, xyz, status)
        call expect_in(bm_error_message(), 'no 2 from index 30 on')
        call bm_weld_free(weld)
    end subroutine

    subroutine ghosts()
        type(bm_halo) :: halo
        type(bm_field) :: field
        call bm_halo_new(model, halo, status)
        call bm_field_new(halo, field, status, components=4)
        call bm_field_exchange(field, status)
        call expect_in(bm_error_message(), 'bound to block 1')
        call bm_field_add_vector(field, 3, 3, BM_VECTOR_DIRECTION, status)
        call expect_in(bm_error_message(), '3 components from 3 on do not fit in a field of 4')
        call bm_field_add_vector(field, 2, 2, BM_VECTOR_DIRECTION, status)
        call bm_field_add_vector(field, 3, 2, BM_VECTOR_DIRECTION, status)
        call expect_in(bm_error_message(), 'at component 2')
        call bm_field_free(field)
        call bm_halo_free(halo)
    end subroutine

    subroutine edits()
        type(bm_model) :: coarse
        call bm_coarsen(model, 2, coarse, status, context=context)
        call expect_in(heard, ' i 1..10 into ')
        call bm_model_free(coarse)
    end subroutine

    subroutine rules()
        type(bm_model) :: named
        call bm_apply_conditions_text(model, '[{name: a, where: {}}, {nmae: b}]', named, status)
        call expect_in(bm_error_message(), 'rule 2: ')
        call bm_apply_conditions_text(model, '[{name: a, where: {face: jmin}}]  ', named, status)
        call expect(bm_model_condition_count(named) == 2, 'rules as text')
        call bm_model_free(named)
    end subroutine

    subroutine own_words()
        character(len=*), parameter :: cause = 'at (10,0,-9) of the block with index 1'
        status = bm_error_set(BM_ERROR_DATA, cause)
        call expect(bm_error_message() == cause, 'a callback''s own words')
    end subroutine

end program
