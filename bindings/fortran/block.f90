! block.h and superblock.h.
module blockmesh_block
    use blockmesh_c
    use blockmesh_constants
    use blockmesh_handles
    use blockmesh_text
    use blockmesh_values
    implicit none
    private
    public :: bm_block_model, bm_block_index, bm_block_name, bm_block_label, bm_block_condition
    public :: bm_block_size, bm_block_dimension, bm_block_point_count, bm_block_cell_count
    public :: bm_block_has_iblank, bm_block_level, bm_block_rank, bm_block_connection_count
    public :: bm_block_connection, bm_block_boundary_count, bm_block_boundary, bm_block_hexa_count
    public :: bm_block_hexa, bm_block_superblock, bm_superblock_block, bm_superblock_size
    public :: bm_superblock_hexa, bm_block_source

contains

    function bm_block_model(block) result(found)
        type(bm_block), intent(in) :: block
        type(bm_model) :: found
        call lend(found, c_block_model(raw(block)), block)
    end function

    function bm_block_index(block) result(place)
        type(bm_block), intent(in) :: block
        integer :: place
        place = to_one(c_block_index(raw(block)))
    end function

    function bm_block_name(block) result(text)
        type(bm_block), intent(in) :: block
        character(len=:), allocatable :: text
        call take_text(c_block_name(raw(block)), text)
    end function

    function bm_block_label(block) result(text)
        type(bm_block), intent(in) :: block
        character(len=:), allocatable :: text
        call take_text(c_block_label(raw(block)), text)
    end function

    function bm_block_condition(block) result(condition)
        type(bm_block), intent(in) :: block
        type(bm_condition) :: condition
        call take_condition(c_block_condition(raw(block)), condition)
    end function

    function bm_block_size(block) result(size)
        type(bm_block), intent(in) :: block
        integer :: size(3)
        integer(c_int64_t) :: c(3)
        size = 0
        if (c_block_size(raw(block), c) == BM_OK) size = narrow(c)
    end function

    function bm_block_dimension(block) result(number)
        type(bm_block), intent(in) :: block
        integer :: number
        number = c_block_dimension(raw(block))
    end function

    function bm_block_point_count(block) result(number)
        type(bm_block), intent(in) :: block
        integer(c_int64_t) :: number
        number = c_block_point_count(raw(block))
    end function

    function bm_block_cell_count(block) result(number)
        type(bm_block), intent(in) :: block
        integer(c_int64_t) :: number
        number = c_block_cell_count(raw(block))
    end function

    function bm_block_has_iblank(block) result(truth)
        type(bm_block), intent(in) :: block
        logical :: truth
        truth = c_block_has_iblank(raw(block)) == 1
    end function

    function bm_block_level(block) result(number)
        type(bm_block), intent(in) :: block
        integer :: number
        number = c_block_level(raw(block))
    end function

    function bm_block_rank(block) result(number)
        type(bm_block), intent(in) :: block
        integer :: number
        number = c_block_rank(raw(block))
    end function

    function bm_block_connection_count(block) result(number)
        type(bm_block), intent(in) :: block
        integer :: number
        number = int(c_block_connection_count(raw(block)))
    end function

    function bm_block_connection(block, n) result(found)
        type(bm_block), intent(in) :: block
        integer, intent(in) :: n
        type(bm_connection) :: found
        call lend(found, c_block_connection(raw(block), to_zero(n)), block)
    end function

    function bm_block_boundary_count(block) result(number)
        type(bm_block), intent(in) :: block
        integer :: number
        number = int(c_block_boundary_count(raw(block)))
    end function

    function bm_block_boundary(block, n) result(found)
        type(bm_block), intent(in) :: block
        integer, intent(in) :: n
        type(bm_boundary) :: found
        call lend(found, c_block_boundary(raw(block), to_zero(n)), block)
    end function

    function bm_block_hexa_count(block) result(number)
        type(bm_block), intent(in) :: block
        integer :: number
        number = int(c_block_hexa_count(raw(block)))
    end function

    function bm_block_hexa(block, n) result(found)
        type(bm_block), intent(in) :: block
        integer, intent(in) :: n
        type(bm_hexa) :: found
        call lend(found, c_block_hexa(raw(block), to_zero(n)), block)
    end function

    function bm_block_superblock(block) result(found)
        type(bm_block), intent(in) :: block
        type(bm_superblock) :: found
        call lend(found, c_block_superblock(raw(block)), block)
    end function

    subroutine bm_block_source(block, source, range, status)
        type(bm_block), intent(in) :: block
        integer, intent(out) :: source, status
        type(bm_range), intent(out) :: range
        integer(c_int64_t) :: c_source
        type(c_range_t) :: c_range
        status = c_block_source(raw(block), c_source, c_range)
        source = 0
        if (status == BM_OK) source = to_one(c_source)
        range = from_c(c_range, status)
    end subroutine

    function bm_superblock_block(superblock) result(found)
        type(bm_superblock), intent(in) :: superblock
        type(bm_block) :: found
        call lend(found, c_superblock_block(raw(superblock)), superblock)
    end function

    function bm_superblock_size(superblock) result(size)
        type(bm_superblock), intent(in) :: superblock
        integer :: size(3)
        integer(c_int64_t) :: c(3)
        size = 0
        if (c_superblock_size(raw(superblock), c) == BM_OK) size = narrow(c)
    end function

    function bm_superblock_hexa(superblock, place) result(found)
        type(bm_superblock), intent(in) :: superblock
        integer, intent(in) :: place(3)
        type(bm_hexa) :: found
        call lend(found, c_superblock_hexa(raw(superblock), to_zero(place)), superblock)
    end function

end module
