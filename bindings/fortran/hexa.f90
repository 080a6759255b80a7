! hexa.h and blocking.h. The numbers of vertices and of output blocks are names, and stay as in C.
module blockmesh_hexa
    use blockmesh_c
    use blockmesh_constants
    use blockmesh_handles
    use blockmesh_text
    use blockmesh_values
    implicit none
    private
    public :: bm_hexa_index, bm_hexa_block, bm_hexa_range, bm_hexa_material, bm_hexa_output_block
    public :: bm_hexa_vertices, bm_hexa_classes, bm_hexa_source, bm_model_blocking
    public :: bm_blocking_vertex_count, bm_blocking_vertex_number, bm_blocking_vertex_position
    public :: bm_blocking_axis_count, bm_blocking_vertex_lattice, bm_blocking_class_count
    public :: bm_blocking_family_count, bm_blocking_family_name, bm_blocking_find_vertex
    public :: bm_blocking_vertex_association, bm_blocking_class_intervals

contains

    function bm_hexa_index(hexa) result(place)
        type(bm_hexa), intent(in) :: hexa
        integer :: place
        place = to_one(c_hexa_index(raw(hexa)))
    end function

    function bm_hexa_block(hexa) result(found)
        type(bm_hexa), intent(in) :: hexa
        type(bm_block) :: found
        call lend(found, c_hexa_block(raw(hexa)), hexa)
    end function

    function bm_hexa_range(hexa) result(range)
        type(bm_hexa), intent(in) :: hexa
        type(bm_range) :: range
        type(c_range_t) :: c
        integer :: status
        status = c_hexa_range(raw(hexa), c)
        range = from_c(c, status)
    end function

    function bm_hexa_material(hexa) result(condition)
        type(bm_hexa), intent(in) :: hexa
        type(bm_condition) :: condition
        call take_condition(c_hexa_material(raw(hexa)), condition)
    end function

    function bm_hexa_output_block(hexa) result(number)
        type(bm_hexa), intent(in) :: hexa
        integer(c_int64_t) :: number
        number = c_hexa_output_block(raw(hexa))
    end function

    function bm_hexa_vertices(hexa) result(vertices)
        type(bm_hexa), intent(in) :: hexa
        integer(c_int64_t) :: vertices(8)
        if (c_hexa_vertices(raw(hexa), vertices) /= BM_OK) vertices = -1
    end function

    ! 0 along a flat axis.
    function bm_hexa_classes(hexa) result(classes)
        type(bm_hexa), intent(in) :: hexa
        integer :: classes(3)
        integer(c_int64_t) :: c(3)
        classes = 0
        if (c_hexa_classes(raw(hexa), c) == BM_OK) classes = narrow(c + 1)
    end function

    subroutine bm_hexa_source(hexa, source, range, transform, status)
        type(bm_hexa), intent(in) :: hexa
        integer, intent(out) :: source, status
        type(bm_range), intent(out) :: range
        type(bm_transform), intent(out) :: transform
        integer(c_int64_t) :: c_block
        type(c_range_t) :: c_range
        type(c_transform_t) :: c_transform
        c_block = -1
        status = c_hexa_source(raw(hexa), c_block, c_range, c_transform)
        source = to_one(c_block)
        range = from_c(c_range, status)
        transform = from_c(c_transform, status)
    end subroutine

    function bm_model_blocking(model) result(found)
        type(bm_model), intent(in) :: model
        type(bm_blocking) :: found
        call lend(found, c_model_blocking(raw(model)), model)
    end function

    function bm_blocking_vertex_count(blocking) result(number)
        type(bm_blocking), intent(in) :: blocking
        integer :: number
        number = int(c_blocking_vertex_count(raw(blocking)))
    end function

    function bm_blocking_vertex_number(blocking, n) result(number)
        type(bm_blocking), intent(in) :: blocking
        integer, intent(in) :: n
        integer(c_int64_t) :: number
        number = c_blocking_vertex_number(raw(blocking), to_zero(n))
    end function

    function bm_blocking_vertex_position(blocking, n) result(values)
        type(bm_blocking), intent(in) :: blocking
        integer, intent(in) :: n
        real(c_double) :: values(3)
        if (c_blocking_vertex_position(raw(blocking), to_zero(n), &
            values) /= BM_OK) values = not_a_number
    end function

    function bm_blocking_axis_count(blocking) result(number)
        type(bm_blocking), intent(in) :: blocking
        integer :: number
        number = c_blocking_axis_count(raw(blocking))
    end function

    function bm_blocking_vertex_lattice(blocking, n, axis) result(number)
        type(bm_blocking), intent(in) :: blocking
        integer, intent(in) :: n
        integer, intent(in) :: axis
        integer :: number
        number = int(c_blocking_vertex_lattice(raw(blocking), to_zero(n), axis - 1))
    end function

    function bm_blocking_class_count(blocking) result(number)
        type(bm_blocking), intent(in) :: blocking
        integer :: number
        number = int(c_blocking_class_count(raw(blocking)))
    end function

    function bm_blocking_family_count(blocking) result(number)
        type(bm_blocking), intent(in) :: blocking
        integer :: number
        number = int(c_blocking_family_count(raw(blocking)))
    end function

    function bm_blocking_family_name(blocking, n) result(text)
        type(bm_blocking), intent(in) :: blocking
        integer, intent(in) :: n
        character(len=:), allocatable :: text
        call take_text(c_blocking_family_name(raw(blocking), to_zero(n)), text)
    end function

    integer function bm_blocking_find_vertex(blocking, number)
        type(bm_blocking), intent(in) :: blocking
        integer(c_int64_t), intent(in) :: number
        bm_blocking_find_vertex = to_one(c_blocking_find_vertex(raw(blocking), number))
    end function

    integer function bm_blocking_vertex_association(blocking, n, name) result(association)
        type(bm_blocking), intent(in) :: blocking
        integer, intent(in) :: n
        character(len=:), allocatable, intent(out), optional :: name
        type(c_ptr) :: c_name
        c_name = c_null_ptr
        association = c_blocking_vertex_association(raw(blocking), to_zero(n), c_name)
        if (present(name)) call take_text(c_name, name)
    end function

    ! Without a lattice, `axis` is 0 and `index` is -1.
    integer function bm_blocking_class_intervals(blocking, n, axis, index) result(intervals)
        type(bm_blocking), intent(in) :: blocking
        integer, intent(in) :: n
        integer, intent(out), optional :: axis, index
        integer(c_int32_t) :: c_axis
        integer(c_int64_t) :: c_index
        c_axis = -1
        c_index = -1
        intervals = int(c_blocking_class_intervals(raw(blocking), to_zero(n), c_axis, c_index))
        if (present(axis)) axis = c_axis + 1
        if (present(index)) index = int(c_index)
    end function

end module
