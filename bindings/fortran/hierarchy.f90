! hierarchy.h. Levels count from 0 as in C; global indices count from 1, as all others do.
module blockmesh_hierarchy
    use blockmesh_c
    use blockmesh_constants
    use blockmesh_handles
    use blockmesh_text
    use blockmesh_values
    implicit none
    private
    public :: bm_model_hierarchy_count, bm_model_hierarchy, bm_hierarchy_name, bm_hierarchy_bounds
    public :: bm_hierarchy_is_periodic, bm_hierarchy_fringe, bm_hierarchy_level_count
    public :: bm_hierarchy_ratio, bm_hierarchy_size, bm_hierarchy_spacing, bm_hierarchy_block_count
    public :: bm_hierarchy_block_index, bm_hierarchy_point, bm_hierarchy_map_point
    public :: bm_hierarchy_map_range, bm_block_hierarchy, bm_block_box, bm_block_fringe_box
    public :: bm_block_fringe_count
    public :: bm_hierarchy_locate, bm_block_overlaps, bm_block_donors, bm_block_fringe_donors

    type, public :: bm_donor
        integer :: point(3) = 0
        integer :: block = 0 ! 0 if the point has no donor.
        type(bm_range) :: range
        real(c_double) :: weights(8) = 0
        real(c_double) :: shift(3) = 0
        integer :: count = 0
        logical :: is_blanked = .false.
    end type

contains

    function bm_model_hierarchy_count(model) result(number)
        type(bm_model), intent(in) :: model
        integer :: number
        number = int(c_model_hierarchy_count(raw(model)))
    end function

    function bm_model_hierarchy(model, n) result(found)
        type(bm_model), intent(in) :: model
        integer, intent(in) :: n
        type(bm_hierarchy) :: found
        call lend(found, c_model_hierarchy(raw(model), to_zero(n)), model)
    end function

    function bm_hierarchy_name(hierarchy) result(text)
        type(bm_hierarchy), intent(in) :: hierarchy
        character(len=:), allocatable :: text
        call take_text(c_hierarchy_name(raw(hierarchy)), text)
    end function

    function bm_hierarchy_bounds(hierarchy) result(values)
        type(bm_hierarchy), intent(in) :: hierarchy
        real(c_double) :: values(6)
        if (c_hierarchy_bounds(raw(hierarchy), values) /= BM_OK) values = not_a_number
    end function

    function bm_hierarchy_is_periodic(hierarchy, axis) result(truth)
        type(bm_hierarchy), intent(in) :: hierarchy
        integer, intent(in) :: axis
        logical :: truth
        truth = c_hierarchy_is_periodic(raw(hierarchy), axis - 1) == 1
    end function

    function bm_hierarchy_fringe(hierarchy) result(number)
        type(bm_hierarchy), intent(in) :: hierarchy
        integer :: number
        number = c_hierarchy_fringe(raw(hierarchy))
    end function

    function bm_hierarchy_level_count(hierarchy) result(number)
        type(bm_hierarchy), intent(in) :: hierarchy
        integer :: number
        number = c_hierarchy_level_count(raw(hierarchy))
    end function

    function bm_hierarchy_ratio(hierarchy, level) result(number)
        type(bm_hierarchy), intent(in) :: hierarchy
        integer, intent(in) :: level
        integer :: number
        number = int(c_hierarchy_ratio(raw(hierarchy), level))
    end function

    function bm_hierarchy_size(hierarchy, level) result(size)
        type(bm_hierarchy), intent(in) :: hierarchy
        integer, intent(in) :: level
        integer :: size(3)
        integer(c_int64_t) :: c(3)
        size = 0
        if (c_hierarchy_size(raw(hierarchy), level, c) == BM_OK) size = narrow(c)
    end function

    function bm_hierarchy_spacing(hierarchy, level) result(values)
        type(bm_hierarchy), intent(in) :: hierarchy
        integer, intent(in) :: level
        real(c_double) :: values(3)
        if (c_hierarchy_spacing(raw(hierarchy), level, values) /= BM_OK) values = not_a_number
    end function

    function bm_hierarchy_block_count(hierarchy, level) result(number)
        type(bm_hierarchy), intent(in) :: hierarchy
        integer, intent(in) :: level
        integer :: number
        number = int(c_hierarchy_block_count(raw(hierarchy), level))
    end function

    function bm_hierarchy_block_index(hierarchy, level, n) result(place)
        type(bm_hierarchy), intent(in) :: hierarchy
        integer, intent(in) :: level
        integer, intent(in) :: n
        integer :: place
        place = to_one(c_hierarchy_block_index(raw(hierarchy), level, to_zero(n)))
    end function

    function bm_hierarchy_point(hierarchy, level, index) result(values)
        type(bm_hierarchy), intent(in) :: hierarchy
        integer, intent(in) :: level
        integer, intent(in) :: index(3)
        real(c_double) :: values(3)
        if (c_hierarchy_point(raw(hierarchy), level, to_zero(index), &
            values) /= BM_OK) values = not_a_number
    end function

    function bm_hierarchy_map_range(hierarchy, from, range, to) result(mapped)
        type(bm_hierarchy), intent(in) :: hierarchy
        integer, intent(in) :: from
        type(bm_range), intent(in) :: range
        integer, intent(in) :: to
        type(bm_range) :: mapped
        type(c_range_t) :: c
        integer :: status
        status = c_hierarchy_map_range(raw(hierarchy), from, to_c(range), to, c)
        mapped = from_c(c, status)
    end function

    function bm_block_hierarchy(block) result(found)
        type(bm_block), intent(in) :: block
        type(bm_hierarchy) :: found
        call lend(found, c_block_hierarchy(raw(block)), block)
    end function

    function bm_block_box(block) result(box)
        type(bm_block), intent(in) :: block
        type(bm_range) :: box
        type(c_range_t) :: c
        integer :: status
        status = c_block_box(raw(block), c)
        box = from_c(c, status)
    end function

    function bm_block_fringe_box(block) result(box)
        type(bm_block), intent(in) :: block
        type(bm_range) :: box
        type(c_range_t) :: c
        integer :: status
        status = c_block_fringe_box(raw(block), c)
        box = from_c(c, status)
    end function

    function bm_block_fringe_count(block) result(number)
        type(bm_block), intent(in) :: block
        integer(c_int64_t) :: number
        number = c_block_fringe_count(raw(block))
    end function

    function bm_hierarchy_map_point(hierarchy, from, index, to, fraction) result(mapped)
        type(bm_hierarchy), intent(in) :: hierarchy
        integer, intent(in) :: from, index(3), to
        real(c_double), intent(out), optional :: fraction(3)
        integer :: mapped(3), status
        integer(c_int64_t) :: c(3)
        real(c_double) :: share(3)
        share = not_a_number
        status = c_hierarchy_map_point(raw(hierarchy), from, to_zero(index), to, c, share)
        mapped = from_c(c, status)
        if (present(fraction)) fraction = share
    end function

    ! `block` is 0, which is no failure, if none holds the point.
    subroutine bm_hierarchy_locate(hierarchy, xyz, block, status, cell, fraction)
        type(bm_hierarchy), intent(in) :: hierarchy
        real(c_double), intent(in) :: xyz(3)
        integer, intent(out) :: block, status
        integer, intent(out), optional :: cell(3)
        real(c_double), intent(out), optional :: fraction(3)
        integer(c_int64_t) :: c_block, c_cell(3)
        real(c_double) :: share(3)
        c_block = -1
        c_cell = -1
        share = 0
        status = c_hierarchy_locate(raw(hierarchy), xyz, c_block, c_cell, share)
        block = to_one(c_block)
        if (present(cell)) cell = to_one(c_cell)
        if (present(fraction)) fraction = share
    end subroutine

    subroutine bm_block_overlaps(block, level, blocks, status)
        type(bm_block), intent(in) :: block
        integer, intent(in) :: level
        integer, allocatable, intent(out) :: blocks(:)
        integer, intent(out) :: status
        integer(c_int64_t), allocatable :: c(:)
        integer(c_int64_t) :: n, none(1)
        n = c_block_overlaps(raw(block), level, none, wide(0))
        if (n >= 0) then
            allocate (c(n), blocks(n), stat=status)
            if (status /= 0) then
                status = out_of_memory()
                return
            end if
            n = c_block_overlaps(raw(block), level, c, n)
            blocks(:) = to_one(c)
        end if
        if (n < 0) status = c_error_status()
    end subroutine

    ! One donor for each point of the range, with i fastest.
    subroutine bm_block_donors(block, range, donors, status)
        type(bm_block), intent(in) :: block
        type(bm_range), intent(in) :: range
        type(bm_donor), allocatable, intent(out) :: donors(:)
        integer, intent(out) :: status
        type(c_donor_t), allocatable :: c(:)
        call make_room(c_range_count(to_c(range)), c, status)
        if (status == BM_OK) status = c_block_donors(raw(block), to_c(range), c)
        if (status == BM_OK) call take_donors(c, donors, status)
    end subroutine

    subroutine bm_block_fringe_donors(block, donors, status)
        type(bm_block), intent(in) :: block
        type(bm_donor), allocatable, intent(out) :: donors(:)
        integer, intent(out) :: status
        type(c_donor_t), allocatable :: c(:)
        call make_room(c_block_fringe_count(raw(block)), c, status)
        if (status == BM_OK) status = c_block_fringe_donors(raw(block), c, size(c, kind=c_int64_t))
        if (status == BM_OK) call take_donors(c, donors, status)
    end subroutine

    subroutine make_room(count, c, status)
        integer(c_int64_t), intent(in) :: count
        type(c_donor_t), allocatable, intent(out) :: c(:)
        integer, intent(out) :: status
        allocate (c(count), stat=status)
        if (status /= 0) status = out_of_memory()
        if (count < 0) status = c_error_status()
    end subroutine

    subroutine take_donors(c, donors, status)
        type(c_donor_t), intent(in) :: c(:)
        type(bm_donor), allocatable, intent(out) :: donors(:)
        integer, intent(out) :: status
        integer(c_int64_t) :: n
        allocate (donors(size(c, kind=c_int64_t)), stat=status)
        if (status /= 0) then
            status = out_of_memory()
            return
        end if
        do n = 1, size(c, kind=c_int64_t)
            donors(n) = bm_donor(to_one(c(n)%point), to_one(c(n)%block), bm_range(), &
                c(n)%weights, c(n)%shift, c(n)%count, c(n)%is_blanked == 1)
            if (c(n)%block >= 0) donors(n)%range = from_c(c(n)%range, BM_OK)
        end do
    end subroutine

end module
