! connection.h and boundary.h.
module blockmesh_patches
    use blockmesh_c
    use blockmesh_constants
    use blockmesh_handles
    use blockmesh_text
    use blockmesh_values
    implicit none
    private
    public :: bm_connection_index, bm_connection_name, bm_connection_block, bm_connection_face
    public :: bm_connection_range, bm_connection_transform, bm_connection_donor
    public :: bm_connection_donor_face, bm_connection_donor_range, bm_connection_donor_transform
    public :: bm_connection_reverse, bm_connection_cell_count, bm_connection_condition
    public :: bm_connection_label, bm_connection_surface, bm_connection_is_periodic
    public :: bm_connection_motion, bm_boundary_index, bm_boundary_name, bm_boundary_block
    public :: bm_boundary_face, bm_boundary_range, bm_boundary_cell_count, bm_boundary_condition
    public :: bm_boundary_label, bm_boundary_surface, bm_boundary_is_pole

contains

    function bm_connection_index(connection) result(place)
        type(bm_connection), intent(in) :: connection
        integer :: place
        place = to_one(c_connection_index(raw(connection)))
    end function

    function bm_connection_name(connection) result(text)
        type(bm_connection), intent(in) :: connection
        character(len=:), allocatable :: text
        call take_text(c_connection_name(raw(connection)), text)
    end function

    function bm_connection_block(connection) result(found)
        type(bm_connection), intent(in) :: connection
        type(bm_block) :: found
        call lend(found, c_connection_block(raw(connection)), connection)
    end function

    function bm_connection_face(connection) result(face)
        type(bm_connection), intent(in) :: connection
        integer :: face
        face = c_connection_face(raw(connection)) + 1
    end function

    function bm_connection_range(connection) result(range)
        type(bm_connection), intent(in) :: connection
        type(bm_range) :: range
        type(c_range_t) :: c
        integer :: status
        status = c_connection_range(raw(connection), c)
        range = from_c(c, status)
    end function

    function bm_connection_transform(connection) result(transform)
        type(bm_connection), intent(in) :: connection
        type(bm_transform) :: transform
        type(c_transform_t) :: c
        integer :: status
        status = c_connection_transform(raw(connection), c)
        transform = from_c(c, status)
    end function

    function bm_connection_donor(connection) result(found)
        type(bm_connection), intent(in) :: connection
        type(bm_block) :: found
        call lend(found, c_connection_donor(raw(connection)), connection)
    end function

    function bm_connection_donor_face(connection) result(face)
        type(bm_connection), intent(in) :: connection
        integer :: face
        face = c_connection_donor_face(raw(connection)) + 1
    end function

    function bm_connection_donor_range(connection) result(range)
        type(bm_connection), intent(in) :: connection
        type(bm_range) :: range
        type(c_range_t) :: c
        integer :: status
        status = c_connection_donor_range(raw(connection), c)
        range = from_c(c, status)
    end function

    function bm_connection_donor_transform(connection) result(transform)
        type(bm_connection), intent(in) :: connection
        type(bm_transform) :: transform
        type(c_transform_t) :: c
        integer :: status
        status = c_connection_donor_transform(raw(connection), c)
        transform = from_c(c, status)
    end function

    function bm_connection_reverse(connection) result(found)
        type(bm_connection), intent(in) :: connection
        type(bm_connection) :: found
        call lend(found, c_connection_reverse(raw(connection)), connection)
    end function

    function bm_connection_cell_count(connection) result(number)
        type(bm_connection), intent(in) :: connection
        integer(c_int64_t) :: number
        number = c_connection_cell_count(raw(connection))
    end function

    function bm_connection_condition(connection) result(condition)
        type(bm_connection), intent(in) :: connection
        type(bm_condition) :: condition
        call take_condition(c_connection_condition(raw(connection)), condition)
    end function

    function bm_connection_label(connection) result(text)
        type(bm_connection), intent(in) :: connection
        character(len=:), allocatable :: text
        call take_text(c_connection_label(raw(connection)), text)
    end function

    function bm_connection_surface(connection) result(number)
        type(bm_connection), intent(in) :: connection
        integer :: number
        number = c_connection_surface(raw(connection))
    end function

    function bm_connection_is_periodic(connection) result(truth)
        type(bm_connection), intent(in) :: connection
        logical :: truth
        truth = c_connection_is_periodic(raw(connection)) == 1
    end function

    subroutine bm_connection_motion(connection, motion, status)
        type(bm_connection), intent(in) :: connection
        type(bm_motion), intent(out) :: motion
        integer, intent(out) :: status
        type(c_motion_t) :: c
        status = c_connection_motion(raw(connection), c)
        if (status == BM_OK) motion = from_c(c)
    end subroutine

    function bm_boundary_index(boundary) result(place)
        type(bm_boundary), intent(in) :: boundary
        integer :: place
        place = to_one(c_boundary_index(raw(boundary)))
    end function

    function bm_boundary_name(boundary) result(text)
        type(bm_boundary), intent(in) :: boundary
        character(len=:), allocatable :: text
        call take_text(c_boundary_name(raw(boundary)), text)
    end function

    function bm_boundary_block(boundary) result(found)
        type(bm_boundary), intent(in) :: boundary
        type(bm_block) :: found
        call lend(found, c_boundary_block(raw(boundary)), boundary)
    end function

    function bm_boundary_face(boundary) result(face)
        type(bm_boundary), intent(in) :: boundary
        integer :: face
        face = c_boundary_face(raw(boundary)) + 1
    end function

    function bm_boundary_range(boundary) result(range)
        type(bm_boundary), intent(in) :: boundary
        type(bm_range) :: range
        type(c_range_t) :: c
        integer :: status
        status = c_boundary_range(raw(boundary), c)
        range = from_c(c, status)
    end function

    function bm_boundary_cell_count(boundary) result(number)
        type(bm_boundary), intent(in) :: boundary
        integer(c_int64_t) :: number
        number = c_boundary_cell_count(raw(boundary))
    end function

    function bm_boundary_condition(boundary) result(condition)
        type(bm_boundary), intent(in) :: boundary
        type(bm_condition) :: condition
        call take_condition(c_boundary_condition(raw(boundary)), condition)
    end function

    function bm_boundary_label(boundary) result(text)
        type(bm_boundary), intent(in) :: boundary
        character(len=:), allocatable :: text
        call take_text(c_boundary_label(raw(boundary)), text)
    end function

    function bm_boundary_surface(boundary) result(number)
        type(bm_boundary), intent(in) :: boundary
        integer :: number
        number = c_boundary_surface(raw(boundary))
    end function

    function bm_boundary_is_pole(boundary) result(truth)
        type(bm_boundary), intent(in) :: boundary
        logical :: truth
        truth = c_boundary_is_pole(raw(boundary)) == 1
    end function

end module
