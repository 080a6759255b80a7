! The plans of halo.h. With n sites along an axis, ghosts are 1 - depth to 0 and n + 1 to n + depth.
module blockmesh_halo
    use blockmesh_c
    use blockmesh_constants
    use blockmesh_handles
    use blockmesh_text
    use blockmesh_values
    implicit none
    private
    public :: bm_halo_new, bm_halo_free, bm_halo_rank, bm_halo_block_count, bm_halo_transfer_count
    public :: bm_halo_gap_count, bm_halo_peer_count, bm_halo_peer, bm_halo_block_index
    public :: bm_halo_transfer, bm_halo_gap

    type, public :: bm_transfer
        integer :: block = 0 ! 0 on failure.
        type(bm_range) :: range
        integer :: donor = 0
        type(bm_range) :: donor_range
        type(bm_transform) :: transform
        type(bm_motion) :: motion
        integer :: rank = -1
        integer :: donor_rank = -1
        logical :: is_periodic = .false.
        logical :: motion_known = .false.
    end type

    type, public :: bm_gap
        integer :: block = 0 ! 0 on failure.
        type(bm_range) :: range
        integer :: kind = -1
    end type

contains

    subroutine bm_halo_new(model, halo, status, depth, sites, rank, corners, context)
        type(bm_model), intent(in) :: model
        type(bm_halo), intent(out) :: halo
        integer, intent(out) :: status
        type(bm_context), intent(in), optional :: context
        integer, intent(in), optional :: depth, sites, rank
        logical, intent(in), optional :: corners
        type(c_halo_options_t) :: options
        type(c_ptr) :: c_context, made
        call prepare(halo, status, context, c_context)
        options = default_halo_options()
        if (present(depth)) options%depth = depth
        if (present(sites)) options%sites = sites
        if (present(rank)) options%rank = rank
        if (present(corners)) options%corners = flag(corners)
        if (status == BM_OK) status = c_halo_new(raw(model), options, c_context, made)
        call adopt(halo, made, status)
    end subroutine

    subroutine bm_halo_free(halo)
        type(bm_halo), intent(inout) :: halo
        call c_halo_free(retire(halo))
    end subroutine

    function bm_halo_rank(halo) result(number)
        type(bm_halo), intent(in) :: halo
        integer :: number
        number = c_halo_rank(raw(halo))
    end function

    function bm_halo_block_count(halo) result(number)
        type(bm_halo), intent(in) :: halo
        integer :: number
        number = int(c_halo_block_count(raw(halo)))
    end function

    function bm_halo_transfer_count(halo) result(number)
        type(bm_halo), intent(in) :: halo
        integer :: number
        number = int(c_halo_transfer_count(raw(halo)))
    end function

    function bm_halo_gap_count(halo) result(number)
        type(bm_halo), intent(in) :: halo
        integer :: number
        number = int(c_halo_gap_count(raw(halo)))
    end function

    function bm_halo_peer_count(halo) result(number)
        type(bm_halo), intent(in) :: halo
        integer :: number
        number = int(c_halo_peer_count(raw(halo)))
    end function

    function bm_halo_peer(halo, n) result(number)
        type(bm_halo), intent(in) :: halo
        integer, intent(in) :: n
        integer :: number
        number = c_halo_peer(raw(halo), to_zero(n))
    end function

    ! `range` gets the bounds with which to allocate the block's array.
    integer function bm_halo_block_index(halo, n, range) result(block)
        type(bm_halo), intent(in) :: halo
        integer, intent(in) :: n
        type(bm_range), intent(out), optional :: range
        type(c_range_t) :: c
        block = to_one(c_halo_block_index(raw(halo), to_zero(n), c))
        if (present(range) .and. block > 0) range = from_c(c, BM_OK)
    end function

    type(bm_transfer) function bm_halo_transfer(halo, n) result(own)
        type(bm_halo), intent(in) :: halo
        integer, intent(in) :: n
        type(c_transfer_t) :: c
        own = bm_transfer(range=bm_range(), donor_range=bm_range(), transform=bm_transform(), &
            motion=bm_motion())
        if (c_halo_transfer(raw(halo), to_zero(n), c) /= BM_OK) return
        own = bm_transfer(to_one(c%block), from_c(c%range, BM_OK), to_one(c%donor), &
            from_c(c%donor_range, BM_OK), from_c(c%transform, BM_OK), from_c(c%motion), c%rank, &
            c%donor_rank, c%is_periodic == 1, c%motion_known == 1)
    end function

    type(bm_gap) function bm_halo_gap(halo, n) result(gap)
        type(bm_halo), intent(in) :: halo
        integer, intent(in) :: n
        type(c_range_t) :: range
        integer(c_int64_t) :: block
        integer :: status, kind
        block = -1
        kind = -1
        status = c_halo_gap(raw(halo), to_zero(n), block, range, kind)
        gap = bm_gap(to_one(block), from_c(range, status), kind)
    end function

end module
