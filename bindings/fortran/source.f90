! source.h.
module blockmesh_source
    use blockmesh_c
    use blockmesh_constants
    use blockmesh_handles
    use blockmesh_layout
    use blockmesh_text
    use blockmesh_values
    implicit none
    private
    public :: bm_source_copy, bm_source_wrap, bm_source_cartesian, bm_source_from_callbacks
    public :: bm_source_release
    public :: bm_points_fn, bm_iblank_fn, bm_bounds_fn

    ! Several threads may call these at once. `status` starts out as BM_OK; see bm_error_set().
    abstract interface
        subroutine bm_points_fn(tag, range, xyz, status)
            import
            integer, intent(in) :: tag
            type(bm_range), intent(in) :: range
            real(c_double), intent(out) :: xyz(3, range%lo(1):range%hi(1), &
                range%lo(2):range%hi(2), range%lo(3):range%hi(3))
            integer, intent(inout) :: status
        end subroutine
        subroutine bm_iblank_fn(tag, range, iblank, status)
            import
            integer, intent(in) :: tag
            type(bm_range), intent(in) :: range
            integer, intent(out) :: iblank(range%lo(1):range%hi(1), range%lo(2):range%hi(2), &
                range%lo(3):range%hi(3))
            integer, intent(inout) :: status
        end subroutine
        subroutine bm_bounds_fn(tag, range, bounds, status)
            import
            integer, intent(in) :: tag
            type(bm_range), intent(in) :: range
            real(c_double), intent(out) :: bounds(6)
            integer, intent(inout) :: status
        end subroutine
    end interface

    type :: formula
        procedure(bm_points_fn), pointer, nopass :: points => null()
        procedure(bm_iblank_fn), pointer, nopass :: iblank => null()
        procedure(bm_bounds_fn), pointer, nopass :: bounds => null()
        integer :: tag = 0
    end type

contains

    subroutine describe_arrays(x, y, z, iblank, arrays, status)
        real(c_double), intent(in), target :: x(:, :, :)
        real(c_double), intent(in), target, optional :: y(:, :, :), z(:, :, :)
        integer, intent(in), target, optional :: iblank(:, :, :)
        type(c_arrays_t), intent(out) :: arrays
        integer, intent(inout) :: status
        integer(c_int64_t) :: n(3), y_stride(3), z_stride(3)
        arrays = default_arrays()
        n = shape(x)
        call describe(x, n, arrays%x, arrays%stride, status)
        y_stride = arrays%stride
        z_stride = arrays%stride
        if (present(y)) call describe(y, n, arrays%y, y_stride, status)
        if (present(z)) call describe(z, n, arrays%z, z_stride, status)
        if (present(iblank)) call describe(iblank, n, arrays%iblank, arrays%iblank_stride, status)
        if (status == BM_OK .and. any(y_stride /= arrays%stride .or. z_stride /= arrays%stride)) &
            then
            status = refuse('x, y and z must be laid out alike, but their strides differ')
        end if
    end subroutine

    ! Copies the arrays. Without y or z, that coordinate is 0.
    subroutine bm_source_copy(x, y, z, source, status, iblank)
        real(c_double), intent(in), target :: x(:, :, :)
        real(c_double), intent(in), target, optional :: y(:, :, :), z(:, :, :)
        type(bm_source), intent(out) :: source
        integer, intent(out) :: status
        integer, intent(in), target, optional :: iblank(:, :, :)
        type(c_arrays_t) :: arrays
        type(c_ptr) :: made
        call prepare(source, status)
        call describe_arrays(x, y, z, iblank, arrays, status)
        if (status == BM_OK) status = c_source_copy(wide(shape(x)), arrays, made)
        call adopt(source, made, status)
    end subroutine

    ! The arrays must be targets, and stay unchanged while any model or view uses them.
    subroutine bm_source_wrap(x, y, z, source, status, iblank)
        real(c_double), intent(in), target :: x(:, :, :)
        real(c_double), intent(in), target, optional :: y(:, :, :), z(:, :, :)
        type(bm_source), intent(out) :: source
        integer, intent(out) :: status
        integer, intent(in), target, optional :: iblank(:, :, :)
        type(c_arrays_t) :: arrays
        type(c_ptr) :: made
        call prepare(source, status)
        call describe_arrays(x, y, z, iblank, arrays, status)
        if (status == BM_OK) &
            status = c_source_wrap(wide(shape(x)), arrays, c_null_funptr, c_null_ptr, made)
        call adopt(source, made, status)
    end subroutine

    ! Point (1, 1, 1) lies at `origin`.
    subroutine bm_source_cartesian(size, origin, spacing, source, status)
        integer, intent(in) :: size(3)
        real(c_double), intent(in) :: origin(3), spacing(3)
        type(bm_source), intent(out) :: source
        integer, intent(out) :: status
        type(c_ptr) :: made
        call prepare(source, status)
        if (status == BM_OK) status = c_source_cartesian(wide(size), origin, spacing, made)
        call adopt(source, made, status)
    end subroutine

    ! The callbacks get `tag`, by which one procedure can serve many blocks.
    subroutine bm_source_from_callbacks(size, points, source, status, iblank, bounds, tag)
        integer, intent(in) :: size(3)
        procedure(bm_points_fn) :: points
        type(bm_source), intent(out) :: source
        integer, intent(out) :: status
        procedure(bm_iblank_fn), optional :: iblank
        procedure(bm_bounds_fn), optional :: bounds
        integer, intent(in), optional :: tag
        type(c_source_callbacks_t) :: callbacks
        type(formula), pointer :: own
        type(c_ptr) :: made
        call prepare(source, status)
        if (status == BM_OK) allocate (own, stat=status)
        if (status == BM_OK) then
            callbacks = default_source_callbacks()
            own%points => points
            callbacks%points = c_funloc(pass_points)
            if (present(iblank)) own%iblank => iblank
            if (present(iblank)) callbacks%iblank = c_funloc(pass_iblank)
            if (present(bounds)) own%bounds => bounds
            if (present(bounds)) callbacks%bounds = c_funloc(pass_bounds)
            if (present(tag)) own%tag = tag
            status = c_source_from_callbacks(wide(size), callbacks, c_funloc(release), &
                c_loc(own), made)
        else
            status = out_of_memory()
        end if
        call adopt(source, made, status)
    end subroutine

    subroutine bm_source_release(source)
        type(bm_source), intent(inout) :: source
        call c_source_release(retire(source))
    end subroutine

    subroutine release(payload) bind(C, name='bmi_fortran_release')
        type(c_ptr), value :: payload
        type(formula), pointer :: own
        call c_f_pointer(payload, own)
        deallocate (own)
    end subroutine

    type(c_ptr) function address(first, stride, index, bytes)
        type(c_ptr), intent(in) :: first
        integer(c_int64_t), intent(in) :: stride(3)
        integer, intent(in) :: index(3), bytes
        address = transfer(transfer(first, &
            0_c_intptr_t) + int(bytes * sum(stride * to_zero(index)), c_intptr_t), first)
    end function

    integer(c_int32_t) function pass_points(range, points, payload) result(status) &
        bind(C, name='bmi_fortran_points')
        type(c_range_t), intent(in) :: range
        type(c_points_t), intent(in) :: points
        type(c_ptr), value :: payload
        type(formula), pointer :: own
        real(c_double), allocatable :: xyz(:, :, :, :)
        real(c_double), pointer :: value
        type(c_ptr) :: first(3)
        integer :: n(3), a, i, j, k
        call c_f_pointer(payload, own)
        n = int(extents(range))
        allocate (xyz(3, n(1), n(2), n(3)), stat=status)
        if (status /= 0) status = out_of_memory()
        if (status == BM_OK) call own%points(own%tag, from_c(range, BM_OK), xyz, status)
        first = [points%x, points%y, points%z]
        do a = 1, 3
            if (status /= BM_OK .or. .not. c_associated(first(a))) cycle
            do k = 1, n(3); do j = 1, n(2); do i = 1, n(1)
                call c_f_pointer(address(first(a), points%stride, [i, j, k], 8), value)
                value = xyz(a, i, j, k)
            end do; end do; end do
        end do
    end function

    integer(c_int32_t) function pass_iblank(range, first, stride, payload) result(status) &
        bind(C, name='bmi_fortran_iblank')
        type(c_range_t), intent(in) :: range
        type(c_ptr), value :: first, payload
        integer(c_int64_t), intent(in) :: stride(3)
        type(formula), pointer :: own
        integer, allocatable :: iblank(:, :, :)
        integer(c_int32_t), pointer :: value
        integer :: n(3), i, j, k
        call c_f_pointer(payload, own)
        n = int(extents(range))
        allocate (iblank(n(1), n(2), n(3)), stat=status)
        if (status /= 0) status = out_of_memory()
        if (status == BM_OK) call own%iblank(own%tag, from_c(range, BM_OK), iblank, status)
        if (status /= BM_OK) return
        do k = 1, n(3); do j = 1, n(2); do i = 1, n(1)
            call c_f_pointer(address(first, stride, [i, j, k], 4), value)
            value = iblank(i, j, k)
        end do; end do; end do
    end function

    integer(c_int32_t) function pass_bounds(range, bounds, payload) result(status) &
        bind(C, name='bmi_fortran_bounds')
        type(c_range_t), intent(in) :: range
        real(c_double), intent(out) :: bounds(6)
        type(c_ptr), value :: payload
        type(formula), pointer :: own
        call c_f_pointer(payload, own)
        status = BM_OK
        call own%bounds(own%tag, from_c(range, BM_OK), bounds, status)
    end function

end module
