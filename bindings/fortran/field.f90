! The fields of halo.h, on the caller's own arrays.
module blockmesh_field
    use blockmesh_c
    use blockmesh_constants
    use blockmesh_handles
    use blockmesh_layout
    use blockmesh_text
    use blockmesh_values
    implicit none
    private
    public :: bm_field_new, bm_field_free, bm_field_halo, bm_field_add_vector, bm_field_exchange
    public :: bm_field_message_size, bm_field_pack, bm_field_unpack
    public :: bm_field_bind, bm_field_component_count, bm_field_type, bm_field_is_interleaved

    ! The array must be a target, of the field's type and with the sites of bm_halo_block_index():
    ! q(i, j, k), q(i, j, k, component), or q(component, i, j, k) if the field is interleaved.
    interface bm_field_bind
        module procedure bind_real64_3, bind_real32_3, bind_int64_3, bind_int32_3
        module procedure bind_real64_4, bind_real32_4, bind_int64_4, bind_int32_4
    end interface

contains

    subroutine bm_field_new(halo, field, status, components, type, interleaved)
        type(bm_halo), intent(in) :: halo
        type(bm_field), intent(out) :: field
        integer, intent(out) :: status
        integer, intent(in), optional :: components, type
        logical, intent(in), optional :: interleaved
        type(c_field_options_t) :: options
        type(c_ptr) :: made
        options = default_field_options()
        if (present(components)) options%components = components
        if (present(type)) options%type = type
        if (present(interleaved)) options%interleaved = flag(interleaved)
        call prepare(field, status)
        if (status == BM_OK) status = c_field_new(raw(halo), options, made)
        call adopt(field, made, status)
    end subroutine

    subroutine bm_field_free(field)
        type(bm_field), intent(inout) :: field
        call c_field_free(retire(field))
    end subroutine

    function bm_field_halo(field) result(found)
        type(bm_field), intent(in) :: field
        type(bm_halo) :: found
        call lend(found, c_field_halo(raw(field)), field)
    end function

    function bm_field_component_count(field) result(number)
        type(bm_field), intent(in) :: field
        integer :: number
        number = c_field_component_count(raw(field))
    end function

    function bm_field_type(field) result(number)
        type(bm_field), intent(in) :: field
        integer :: number
        number = c_field_type(raw(field))
    end function

    function bm_field_is_interleaved(field) result(truth)
        type(bm_field), intent(in) :: field
        logical :: truth
        truth = c_field_is_interleaved(raw(field)) == 1
    end function

    ! Gives the extents of a block's sites with their ghosts.
    subroutine find_sites(field, block, sites, status)
        type(bm_field), intent(in) :: field
        integer, intent(in) :: block
        integer(c_int64_t), intent(out) :: sites(3)
        integer, intent(out) :: status
        type(c_range_t) :: range
        integer(c_int64_t) :: low, high, middle, found
        type(c_ptr) :: pointer
        sites = 0
        status = BM_OK
        call unwrap(field, 'field', pointer, status)
        if (status /= BM_OK) return
        low = 0
        high = c_halo_block_count(c_field_halo(pointer)) - 1
        do while (low <= high)
            middle = (low + high) / 2
            found = c_halo_block_index(c_field_halo(pointer), middle, range)
            sites = extents(range)
            if (found == to_zero(block)) return
            if (found < to_zero(block)) low = middle + 1
            if (found > to_zero(block)) high = middle - 1
        end do
        status = refuse('the block is not one of the plan''s own')
    end subroutine

    ! Gives the shape that an array of `rank` dimensions must have.
    subroutine expect(field, block, type, rank, expected, status)
        type(bm_field), intent(in) :: field
        integer, intent(in) :: block, type, rank
        integer(c_int64_t), intent(out) :: expected(4)
        integer, intent(out) :: status
        call find_sites(field, block, expected(:3), status)
        expected(4) = 0
        if (status /= BM_OK) return
        expected(4) = bm_field_component_count(field)
        if (type /= bm_field_type(field)) then
            status = refuse('the array does not have the type that the field was made for')
        else if (rank == 3 .and. expected(4) > 1) then
            status = refuse('a field of several components needs an array of four dimensions')
        else if (rank == 4) then
            expected = cshift(expected, -c_field_is_interleaved(raw(field)))
        end if
    end subroutine

    subroutine bind_real64_3(field, block, values, status)
        real(c_double), intent(inout), target :: values(:, :, :)
        integer, parameter :: type = BM_VALUE_FLOAT64, rank = 3
        include 'bind.inc'
    end subroutine

    subroutine bind_real64_4(field, block, values, status)
        real(c_double), intent(inout), target :: values(:, :, :, :)
        integer, parameter :: type = BM_VALUE_FLOAT64, rank = 4
        include 'bind.inc'
    end subroutine

    subroutine bind_real32_3(field, block, values, status)
        real(c_float), intent(inout), target :: values(:, :, :)
        integer, parameter :: type = BM_VALUE_FLOAT32, rank = 3
        include 'bind.inc'
    end subroutine

    subroutine bind_real32_4(field, block, values, status)
        real(c_float), intent(inout), target :: values(:, :, :, :)
        integer, parameter :: type = BM_VALUE_FLOAT32, rank = 4
        include 'bind.inc'
    end subroutine

    subroutine bind_int64_3(field, block, values, status)
        integer(c_int64_t), intent(inout), target :: values(:, :, :)
        integer, parameter :: type = BM_VALUE_INT64, rank = 3
        include 'bind.inc'
    end subroutine

    subroutine bind_int64_4(field, block, values, status)
        integer(c_int64_t), intent(inout), target :: values(:, :, :, :)
        integer, parameter :: type = BM_VALUE_INT64, rank = 4
        include 'bind.inc'
    end subroutine

    subroutine bind_int32_3(field, block, values, status)
        integer(c_int32_t), intent(inout), target :: values(:, :, :)
        integer, parameter :: type = BM_VALUE_INT32, rank = 3
        include 'bind.inc'
    end subroutine

    subroutine bind_int32_4(field, block, values, status)
        integer(c_int32_t), intent(inout), target :: values(:, :, :, :)
        integer, parameter :: type = BM_VALUE_INT32, rank = 4
        include 'bind.inc'
    end subroutine

    subroutine bm_field_add_vector(field, first, count, kind, status)
        type(bm_field), intent(in) :: field
        integer, intent(in) :: first, count, kind
        integer, intent(out) :: status
        status = c_field_add_vector(raw(field), first - 1, count, kind)
    end subroutine

    subroutine bm_field_exchange(field, status)
        type(bm_field), intent(in) :: field
        integer, intent(out) :: status
        status = c_field_exchange(raw(field))
    end subroutine

    subroutine bm_field_message_size(field, peer_index, send_bytes, receive_bytes, status)
        type(bm_field), intent(in) :: field
        integer, intent(in) :: peer_index
        integer(c_int64_t), intent(out) :: send_bytes, receive_bytes
        integer, intent(out) :: status
        status = c_field_message_size(raw(field), to_zero(peer_index), send_bytes, receive_bytes)
    end subroutine

    subroutine bm_field_pack(field, peer_index, buffer, status)
        type(bm_field), intent(in) :: field
        integer, intent(in) :: peer_index
        integer(c_int8_t), intent(inout) :: buffer(:)
        integer, intent(out) :: status
        status = c_field_pack(raw(field), to_zero(peer_index), buffer, &
            size(buffer, kind=c_int64_t))
    end subroutine

    subroutine bm_field_unpack(field, peer_index, buffer, status)
        type(bm_field), intent(in) :: field
        integer, intent(in) :: peer_index
        integer(c_int8_t), intent(in) :: buffer(:)
        integer, intent(out) :: status
        status = c_field_unpack(raw(field), to_zero(peer_index), buffer, &
            size(buffer, kind=c_int64_t))
    end subroutine

end module
