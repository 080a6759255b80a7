! index.h, on indices, axes, faces and orientations that count from 1.
module blockmesh_index
    use blockmesh_c
    use blockmesh_constants
    use blockmesh_handles
    use blockmesh_text
    use blockmesh_values
    implicit none
    private
    public :: bm_face_name, bm_face_range, bm_range_contains, bm_range_count, bm_range_map
    public :: bm_range_map_cells, bm_transform_apply, bm_transform_apply_cell, bm_transform_invert
    public :: bm_transform_compose, bm_transform_is_mirror, bm_transform_init
    public :: bm_transform_from_gridpro, bm_range_intersect, bm_transform_align
    public :: bm_transform_follows, bm_transform_to_matrix, bm_transform_from_matrix
    public :: bm_transform_to_cgns, bm_transform_from_cgns, bm_transform_to_gridpro, bm_motion_init

contains

    function bm_face_name(face) result(text)
        integer, intent(in) :: face
        character(len=:), allocatable :: text
        call take_text(c_face_name(face - 1), text)
    end function

    function bm_face_range(face, size) result(range)
        integer, intent(in) :: face
        integer, intent(in) :: size(3)
        type(bm_range) :: range
        type(c_range_t) :: c
        integer :: status
        status = c_face_range(face - 1, wide(size), c)
        range = from_c(c, status)
    end function

    function bm_range_contains(range, index) result(truth)
        type(bm_range), intent(in) :: range
        integer, intent(in) :: index(3)
        logical :: truth
        truth = c_range_contains(to_c(range), to_zero(index)) == 1
    end function

    function bm_range_count(range) result(number)
        type(bm_range), intent(in) :: range
        integer(c_int64_t) :: number
        number = c_range_count(to_c(range))
    end function

    function bm_range_map(range, transform) result(mapped)
        type(bm_range), intent(in) :: range
        type(bm_transform), intent(in) :: transform
        type(bm_range) :: mapped
        type(c_range_t) :: c
        integer :: status
        status = c_range_map(to_c(range), to_c(transform), c)
        mapped = from_c(c, status)
    end function

    function bm_range_map_cells(range, transform) result(mapped)
        type(bm_range), intent(in) :: range
        type(bm_transform), intent(in) :: transform
        type(bm_range) :: mapped
        type(c_range_t) :: c
        integer :: status
        status = c_range_map_cells(to_c(range), to_c(transform), c)
        mapped = from_c(c, status)
    end function

    function bm_transform_apply(transform, point) result(mapped)
        type(bm_transform), intent(in) :: transform
        integer, intent(in) :: point(3)
        integer :: mapped(3)
        integer(c_int64_t) :: c(3)
        integer :: status
        status = c_transform_apply(to_c(transform), to_zero(point), c)
        mapped = from_c(c, status)
    end function

    function bm_transform_apply_cell(transform, cell) result(mapped)
        type(bm_transform), intent(in) :: transform
        integer, intent(in) :: cell(3)
        integer :: mapped(3)
        integer(c_int64_t) :: c(3)
        integer :: status
        status = c_transform_apply_cell(to_c(transform), to_zero(cell), c)
        mapped = from_c(c, status)
    end function

    function bm_transform_invert(transform) result(inverse)
        type(bm_transform), intent(in) :: transform
        type(bm_transform) :: inverse
        type(c_transform_t) :: c
        integer :: status
        status = c_transform_invert(to_c(transform), c)
        inverse = from_c(c, status)
    end function

    function bm_transform_compose(first, second) result(both)
        type(bm_transform), intent(in) :: first
        type(bm_transform), intent(in) :: second
        type(bm_transform) :: both
        type(c_transform_t) :: c
        integer :: status
        status = c_transform_compose(to_c(first), to_c(second), c)
        both = from_c(c, status)
    end function

    function bm_transform_is_mirror(transform) result(truth)
        type(bm_transform), intent(in) :: transform
        logical :: truth
        truth = c_transform_is_mirror(to_c(transform)) == 1
    end function

    function bm_transform_init(orientation) result(transform)
        integer, intent(in) :: orientation
        type(bm_transform) :: transform
        type(c_transform_t) :: c
        integer :: status
        status = c_transform_init(c, orientation - 1)
        transform = from_c(c, status)
    end function

    function bm_transform_from_gridpro(base, digits) result(transform)
        integer, intent(in) :: base
        character(len=*), intent(in) :: digits
        type(bm_transform) :: transform
        type(c_transform_t) :: c
        integer :: status
        status = c_transform_from_gridpro(c, base, c_text(digits))
        transform = from_c(c, status)
    end function

    ! Whether two ranges share an index. `common` is empty if they do not.
    logical function bm_range_intersect(a, b, common)
        type(bm_range), intent(in) :: a, b
        type(bm_range), intent(out), optional :: common
        type(c_range_t) :: c
        bm_range_intersect = c_range_intersect(to_c(a), to_c(b), c) == 1
        if (present(common) .and. bm_range_intersect) common = from_c(c, BM_OK)
    end function

    ! The same orientation, shifted so that `from` goes onto `to`.
    type(bm_transform) function bm_transform_align(transform, from, to)
        type(bm_transform), intent(in) :: transform
        type(bm_range), intent(in) :: from, to
        type(c_transform_t) :: c
        integer :: status
        c = to_c(transform)
        status = c_transform_align(c, to_c(from), to_c(to))
        bm_transform_align = from_c(c, status)
    end function

    integer function bm_transform_follows(transform, axis, reversed)
        type(bm_transform), intent(in) :: transform
        integer, intent(in) :: axis
        logical, intent(out), optional :: reversed
        integer(c_int32_t) :: backwards
        backwards = 0
        bm_transform_follows = c_transform_follows(to_c(transform), axis - 1, backwards) + 1
        if (present(reversed)) reversed = backwards == 1
    end function

    ! q = matmul(matrix, [p, 1]); all 0 on failure.
    function bm_transform_to_matrix(transform, dimension) result(matrix)
        type(bm_transform), intent(in) :: transform
        integer, intent(in) :: dimension
        integer :: matrix(min(max(dimension, 0), 3), min(max(dimension, 0), 3) + 1)
        integer(c_int64_t) :: rows(12)
        matrix = 0
        if (c_transform_to_matrix(to_c(transform), dimension, rows) /= BM_OK) return
        matrix = int(reshape(rows, shape(matrix), order=[2, 1]))
        matrix(:, dimension + 1) = transform%offset(:dimension)
    end function

    type(bm_transform) function bm_transform_from_matrix(matrix) result(transform)
        integer, intent(in) :: matrix(:, :)
        type(c_transform_t) :: c
        integer :: status, rows
        rows = size(matrix, 1)
        status = BM_OK
        call check_shape(shape(matrix), wide([min(rows, 3), min(rows, 3) + 1]), status)
        if (status == BM_OK) status = c_transform_from_matrix(c, rows, wide([transpose(matrix)]))
        transform = from_c(c, status)
        if (status == BM_OK) transform%offset(:rows) = matrix(:, rows + 1)
    end function

    ! All 0 on failure.
    function bm_transform_to_cgns(transform, dimension) result(vector)
        type(bm_transform), intent(in) :: transform
        integer, intent(in) :: dimension
        integer :: vector(min(max(dimension, 0), 3))
        if (c_transform_to_cgns(to_c(transform), dimension, vector) /= BM_OK) vector = 0
    end function

    type(bm_transform) function bm_transform_from_cgns(vector)
        integer, intent(in) :: vector(:)
        type(c_transform_t) :: c
        integer :: status
        status = c_transform_from_cgns(c, size(vector), vector)
        bm_transform_from_cgns = from_c(c, status)
    end function

    ! Blank on failure.
    character(len=3) function bm_transform_to_gridpro(transform, base) result(digits)
        type(bm_transform), intent(in) :: transform
        integer, intent(in) :: base
        character(kind=c_char, len=4) :: c
        digits = ''
        if (c_transform_to_gridpro(to_c(transform), base, c) == BM_OK) digits = c(:3)
    end function

    ! The motion that turns by `degrees` about `axis` through `centre`, and then shifts.
    subroutine bm_motion_init(motion, status, axis, degrees, centre, shift)
        type(bm_motion), intent(out) :: motion
        integer, intent(out) :: status
        real(c_double), intent(in), optional :: axis(3), degrees, centre(3), shift(3)
        real(c_double) :: vectors(3, 3), angle
        type(c_motion_t) :: c
        vectors = 0
        angle = 0
        if (present(axis)) vectors(:, 1) = axis
        if (present(centre)) vectors(:, 2) = centre
        if (present(shift)) vectors(:, 3) = shift
        if (present(degrees)) angle = degrees
        status = c_motion_init(c, vectors(:, 1), angle, vectors(:, 2), vectors(:, 3))
        if (status == BM_OK) motion = from_c(c)
    end subroutine

end module
