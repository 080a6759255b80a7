! points.h. Arrays may be any sections, but must have the shape of the range.
module blockmesh_points
    use blockmesh_c
    use blockmesh_constants
    use blockmesh_handles
    use blockmesh_layout
    use blockmesh_text
    use blockmesh_values
    implicit none
    private
    public :: bm_block_point, bm_block_copy_points, bm_block_copy_iblank, bm_block_iblank
    public :: bm_block_borrow_points, bm_view_release, bm_block_bounds

    ! A block's coordinates, to be read only.
    type, extends(handle), public :: bm_view
        real(c_double), pointer :: x(:, :, :) => null(), y(:, :, :) => null(), z(:, :, :) => null()
        real(c_double), pointer, private :: copy(:, :, :, :) => null()
    end type

contains

    subroutine bm_block_point(block, index, xyz, status)
        type(bm_block), intent(in) :: block
        integer, intent(in) :: index(3)
        real(c_double), intent(out) :: xyz(3)
        integer, intent(out) :: status
        status = c_block_point(raw(block), to_zero(index), xyz)
    end subroutine

    subroutine choose_range(block, range, c, status)
        type(bm_block), intent(in) :: block
        type(bm_range), intent(in), optional :: range
        type(c_range_t), intent(out) :: c
        integer, intent(out) :: status
        status = c_block_size(raw(block), c%hi)
        c%hi = c%hi - 1
        if (present(range)) c = to_c(range)
    end subroutine

    subroutine bm_block_bounds(block, bounds, status, range)
        type(bm_block), intent(in) :: block
        real(c_double), intent(out) :: bounds(6)
        integer, intent(out) :: status
        type(bm_range), intent(in), optional :: range
        type(c_range_t) :: c
        call choose_range(block, range, c, status)
        if (status == BM_OK) status = c_block_bounds(raw(block), c, bounds)
    end subroutine

    subroutine bm_block_copy_points(block, x, y, z, status, range)
        type(bm_block), intent(in) :: block
        real(c_double), intent(inout), target :: x(:, :, :), y(:, :, :), z(:, :, :)
        integer, intent(out) :: status
        type(bm_range), intent(in), optional :: range
        type(c_range_t) :: c
        type(c_points_t) :: parts(3)
        integer :: n
        call choose_range(block, range, c, status)
        call describe(x, extents(c), parts(1)%x, parts(1)%stride, status)
        call describe(y, extents(c), parts(2)%y, parts(2)%stride, status)
        call describe(z, extents(c), parts(3)%z, parts(3)%stride, status)
        if (status /= BM_OK) return
        if (all(parts(1)%stride == parts(2)%stride .and. parts(1)%stride == parts(3)%stride)) then
            status = c_block_copy_points(raw(block), c, c_points_t(parts(1)%x, parts(2)%y, &
                parts(3)%z, parts(1)%stride))
            return
        end if
        do n = 1, 3
            if (status == BM_OK) status = c_block_copy_points(raw(block), c, parts(n))
        end do
    end subroutine

    subroutine bm_block_copy_iblank(block, iblank, status, range)
        type(bm_block), intent(in) :: block
        integer, intent(inout), target :: iblank(:, :, :)
        integer, intent(out) :: status
        type(bm_range), intent(in), optional :: range
        type(c_range_t) :: c
        type(c_ptr) :: first
        integer(c_int64_t) :: stride(3)
        call choose_range(block, range, c, status)
        call describe(iblank, extents(c), first, stride, status)
        if (status == BM_OK) status = c_block_copy_iblank(raw(block), c, first, stride)
    end subroutine

    subroutine bm_block_iblank(block, index, iblank, status)
        type(bm_block), intent(in) :: block
        integer, intent(in) :: index(3)
        integer, intent(out), target :: iblank
        integer, intent(out) :: status
        status = c_block_iblank(raw(block), to_zero(index), c_loc(iblank))
    end subroutine

    ! The view outlives the model. It is a copy only where C's is, or where i does not run fastest.
    subroutine bm_block_borrow_points(block, view, status)
        type(bm_block), intent(in) :: block
        type(bm_view), intent(out) :: view
        integer, intent(out) :: status
        type(c_view_t) :: c
        integer(c_int64_t) :: n(3), step
        call prepare(view, status)
        if (status == BM_OK) status = c_block_size(raw(block), n)
        if (status == BM_OK) status = c_block_borrow_points(raw(block), c)
        call adopt(view, c%owner, status)
        if (status /= BM_OK) return
        step = max(c%stride(1), 1_c_int64_t)
        if (all(c%stride == step * [1_c_int64_t, n(1), n(1) * n(2)] .or. n == 1)) then
            view%x => every(step, c%x, n)
            view%y => every(step, c%y, n)
            view%z => every(step, c%z, n)
        else
            call view_copy(block, n, view, status)
        end if
    end subroutine

    function every(step, first, n) result(values)
        integer(c_int64_t), intent(in) :: step, n(3)
        type(c_ptr), intent(in) :: first
        real(c_double), pointer :: values(:, :, :), with_gaps(:, :, :, :)
        call c_f_pointer(first, with_gaps, [step, n])
        values => with_gaps(1, :, :, :)
    end function

    subroutine view_copy(block, n, view, status)
        type(bm_block), intent(in) :: block
        integer(c_int64_t), intent(in) :: n(3)
        type(bm_view), intent(inout) :: view
        integer, intent(out) :: status
        allocate (view%copy(n(1), n(2), n(3), 3), stat=status)
        if (status == 0) then
            view%x => view%copy(:, :, :, 1)
            view%y => view%copy(:, :, :, 2)
            view%z => view%copy(:, :, :, 3)
            call bm_block_copy_points(block, view%x, view%y, view%z, status)
        else
            status = out_of_memory()
        end if
        if (status /= BM_OK) call bm_view_release(view)
    end subroutine

    subroutine bm_view_release(view)
        type(bm_view), intent(inout) :: view
        type(c_view_t) :: c
        c%owner = retire(view)
        if (c_associated(c%owner) .and. associated(view%copy)) deallocate (view%copy)
        call c_view_release(c)
        nullify (view%x, view%y, view%z, view%copy)
    end subroutine

end module
