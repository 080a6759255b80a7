! The plain values, and their passage between C's indices and Fortran's.
module blockmesh_values
    use blockmesh_c
    use blockmesh_constants
    use blockmesh_text
    implicit none
    private
    public :: to_c, from_c, wide, narrow, to_zero, to_one, flag, step_between, take_condition
    public :: hold_condition, extents, check_shape

    ! What an index is after a failure.
    integer, parameter, public :: BM_NO_INDEX = -huge(1)
    real(c_double), parameter, public :: not_a_number = transfer(-1_c_int64_t, 1.0_c_double)

    ! Both ends are included. The default is empty, and is what a failed look-up gives.
    type, public :: bm_range
        integer :: lo(3) = 1
        integer :: hi(3) = 0
    end type

    ! q(axis(a)) = sign(a) * p(a) + offset(axis(a)). A failed look-up gives the axes 0.
    type, public :: bm_transform
        integer :: axis(3) = [1, 2, 3]
        integer :: sign(3) = 1
        integer :: offset(3) = 0
    end type

    ! q = matmul(rotation, p) + shift
    type, public :: bm_motion
        real(c_double) :: rotation(3, 3) = reshape([1, 0, 0, 0, 1, 0, 0, 0, 1], [3, 3])
        real(c_double) :: shift(3) = 0
    end type

    type, public :: bm_condition
        character(len=:), allocatable :: name
        character(len=:), allocatable :: type
        integer :: id = 0
        integer :: type_id = 0
    end type

    interface to_c
        module procedure range_to_c, transform_to_c, motion_to_c
    end interface

    ! Ranges and transforms take the status of the call that gave them.
    interface from_c
        module procedure range_from_c, transform_from_c, motion_from_c, index_from_c
    end interface

contains

    elemental integer(c_int64_t) function wide(n)
        integer, intent(in) :: n
        wide = n
    end function

    elemental integer(c_int64_t) function to_zero(n)
        integer, intent(in) :: n
        to_zero = wide(n) - 1
    end function

    ! For a place in a list or in a block, which always fits. C's -1 becomes 0.
    elemental integer function to_one(n)
        integer(c_int64_t), intent(in) :: n
        to_one = int(n + 1)
    end function

    ! For values that may not fit; then all are BM_NO_INDEX.
    function narrow(values)
        integer(c_int64_t), intent(in) :: values(:)
        integer :: narrow(size(values))
        integer :: status
        status = BM_OK
        if (any(values > huge(1) .or. values <= BM_NO_INDEX)) &
            status = refuse('the result is too large for an integer')
        narrow = BM_NO_INDEX
        if (status == BM_OK) narrow = int(values)
    end function

    elemental integer(c_int32_t) function flag(truth)
        logical, intent(in) :: truth
        flag = merge(1, 0, truth)
    end function

    ! How many values of `bytes` each lie from one address to the next.
    integer(c_int64_t) function step_between(first, second, bytes)
        type(c_ptr), intent(in) :: first, second
        integer, intent(in) :: bytes
        step_between = (transfer(second, 0_c_intptr_t) - transfer(first, 0_c_intptr_t)) / bytes
    end function

    pure function extents(range)
        type(c_range_t), intent(in) :: range
        integer(c_int64_t) :: extents(3)
        extents = range%hi - range%lo + 1
    end function

    subroutine check_shape(found, expected, status)
        integer, intent(in) :: found(:)
        integer(c_int64_t), intent(in) :: expected(:)
        integer, intent(inout) :: status
        character(len=100) :: wanted, given
        if (status /= BM_OK .or. all(found == expected .and. found > 0)) return
        write (wanted, '(4(i0, :, " x "))') expected
        write (given, '(4(i0, :, " x "))') found
        status = refuse('expected an array of '//trim(wanted)//' values, found '//trim(given))
    end subroutine

    function index_from_c(index, status) result(own)
        integer(c_int64_t), intent(in) :: index(3)
        integer, intent(in) :: status
        integer :: own(3)
        own = BM_NO_INDEX
        if (status == BM_OK) own = narrow(index + 1)
    end function

    pure type(c_range_t) function range_to_c(range)
        type(bm_range), intent(in) :: range
        range_to_c = c_range_t(to_zero(range%lo), to_zero(range%hi))
    end function

    type(bm_range) function range_from_c(range, status) result(own)
        type(c_range_t), intent(in) :: range
        integer, intent(in) :: status
        own = bm_range(from_c(range%lo, status), from_c(range%hi, status))
        if (own%lo(1) == BM_NO_INDEX .or. own%hi(1) == BM_NO_INDEX) own = bm_range()
    end function

    ! Counting from 1 on both sides adds 2 to the offset of each axis that is reversed.
    pure function offset_change(transform) result(change)
        type(c_transform_t), intent(in) :: transform
        integer(c_int64_t) :: change(3)
        integer :: a
        change = [(2 * count(transform%axis == a .and. transform%sign < 0), a = 0, 2)]
    end function

    pure type(c_transform_t) function transform_to_c(transform) result(c)
        type(bm_transform), intent(in) :: transform
        c = c_transform_t(max(transform%axis, 0) - 1, transform%sign, wide(transform%offset))
        c%offset = c%offset - offset_change(c)
    end function

    type(bm_transform) function transform_from_c(c, status) result(own)
        type(c_transform_t), intent(in) :: c
        integer, intent(in) :: status
        own = bm_transform(c%axis + 1, c%sign, narrow(c%offset + offset_change(c)))
        if (status /= BM_OK .or. own%offset(1) == BM_NO_INDEX) own = bm_transform(0, 0, 0)
    end function

    elemental type(c_motion_t) function motion_to_c(motion)
        type(bm_motion), intent(in) :: motion
        motion_to_c = c_motion_t(transpose(motion%rotation), motion%shift)
    end function

    pure type(bm_motion) function motion_from_c(motion)
        type(c_motion_t), intent(in) :: motion
        motion_from_c = bm_motion(transpose(motion%rotation), motion%shift)
    end function

    ! A null pointer gives an empty name and type.
    subroutine take_condition(pointer, condition)
        type(c_ptr), intent(in) :: pointer
        type(bm_condition), intent(out) :: condition
        type(c_condition_t), target :: none
        type(c_condition_t), pointer :: c
        c => none
        if (c_associated(pointer)) call c_f_pointer(pointer, c)
        call take_text(c%name, condition%name)
        call take_text(c%type, condition%type)
        condition%id = c%id
        condition%type_id = c%type_id
    end subroutine

    ! One that is absent or has no name is unspecified.
    subroutine hold_condition(pool, condition, c)
        type(text_pool), intent(inout) :: pool
        type(bm_condition), intent(in), optional :: condition
        type(c_condition_t), intent(out) :: c
        if (.not. present(condition)) return
        if (.not. allocated(condition%name)) return
        if (len_trim(condition%name) == 0) return
        call hold(pool, condition%name, c%name)
        if (allocated(condition%type)) call hold(pool, condition%type, c%type)
        c%id = condition%id
        c%type_id = condition%type_id
    end subroutine

end module
