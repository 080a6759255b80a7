! Exchanges the coordinates themselves, within one plan and as messages between two.
program test_halo
    use expectations
    implicit none
    type :: storage
        real(dp), pointer :: q(:, :, :, :) => null()
    end type
    type(bm_model) :: bend, model
    type(storage), allocatable :: arrays(:)

    call bm_model_read(example('bend.grd'), bend, status)
    call bm_split(bend, 2, model, status)
    allocate (arrays(bm_model_block_count(model)))
    call between_ranks(.false.)
    call between_ranks(.true.)
    call wrong_arrays()
    deallocate (arrays)
    call bm_model_free(model)
    call bm_model_free(bend)
    call finish()

contains

    subroutine set_up(rank, interleaved, field)
        integer, intent(in) :: rank
        logical, intent(in) :: interleaved
        type(bm_field), intent(out) :: field
        type(bm_halo) :: halo
        type(bm_range) :: r
        real(dp), pointer :: q(:, :, :, :)
        integer :: n, b, s(3)
        call bm_halo_new(model, halo, status, sites=BM_SITES_POINTS, rank=rank)
        call bm_field_new(halo, field, status, components=3, interleaved=interleaved)
        do n = 1, bm_halo_block_count(halo)
            b = bm_halo_block_index(halo, n, r)
            s = bm_block_size(bm_model_block(model, b))
            call expect(same(r, bm_range(0, s + 1)), 'the sites')
            if (interleaved) then
                allocate (q(3, 0:s(1) + 1, 0:s(2) + 1, 0:s(3) + 1))
                q = -99
                call bm_block_copy_points(bm_model_block(model, b), q(1, 1:s(1), 1:s(2), 1:s(3)), &
                    q(2, 1:s(1), 1:s(2), 1:s(3)), q(3, 1:s(1), 1:s(2), 1:s(3)), status)
            else
                allocate (q(0:s(1) + 1, 0:s(2) + 1, 0:s(3) + 1, 3))
                q = -99
                call bm_block_copy_points(bm_model_block(model, b), q(1:s(1), 1:s(2), 1:s(3), 1), &
                    q(1:s(1), 1:s(2), 1:s(3), 2), q(1:s(1), 1:s(2), 1:s(3), 3), status)
            end if
            arrays(b)%q => q
            call bm_field_bind(field, b, q, status)
            call expect_ok('binding')
        end do
        call bm_halo_free(halo)
    end subroutine

    subroutine between_ranks(interleaved)
        logical, intent(in) :: interleaved
        type(bm_field) :: fields(0:1)
        integer(byte), allocatable :: message(:)
        integer(long) :: sent, received
        integer :: rank, n
        call set_up(0, interleaved, fields(0))
        call set_up(1, interleaved, fields(1))
        do rank = 0, 1
            call bm_field_exchange(fields(rank), status)
            call bm_field_message_size(fields(rank), 1, sent, received, status)
            allocate (message(sent))
            call bm_field_pack(fields(rank), 1, message, status)
            call bm_field_unpack(fields(1 - rank), 1, message, status)
            call expect_ok('a message')
            deallocate (message)
        end do
        call check_ghosts(bm_field_halo(fields(0)), interleaved)
        call bm_field_free(fields(0))
        call bm_field_free(fields(1))
        do n = 1, size(arrays)
            deallocate (arrays(n)%q)
        end do
    end subroutine

    subroutine check_ghosts(halo, interleaved)
        type(bm_halo), intent(in) :: halo
        logical, intent(in) :: interleaved
        type(bm_transfer) :: t
        real(dp) :: ghost(3), donor(3)
        integer :: n, p(3)
        call expect(bm_halo_transfer_count(halo) > 100 .and. bm_halo_peer(halo, 1) == 1, 'the plan')
        do n = 1, bm_halo_transfer_count(halo)
            t = bm_halo_transfer(halo, n)
            p = t%range%hi
            if (interleaved) ghost = arrays(t%block)%q(:, p(1), p(2), p(3))
            if (.not. interleaved) ghost = arrays(t%block)%q(p(1), p(2), p(3), :)
            donor = point(bm_model_block(model, t%donor), bm_transform_apply(t%transform, p))
            call expect(all(ghost == donor), 'a ghost')
        end do
    end subroutine

    subroutine wrong_arrays()
        type(bm_halo) :: halo
        type(bm_field) :: field
        type(bm_range) :: r
        integer, allocatable, target :: numbers(:, :, :)
        real(dp), target :: reals(2, 2, 2)
        integer :: block
        call bm_halo_new(bend, halo, status)
        call bm_field_new(halo, field, status, type=BM_VALUE_INT32)
        block = bm_halo_block_index(halo, 5, r)
        allocate (numbers(r%lo(1):r%hi(1), r%lo(2):r%hi(2), r%lo(3):r%hi(3)))
        call bm_field_bind(field, block, numbers, status)
        call expect_ok('integers')
        call bm_field_bind(field, block, reals, status)
        call expect_refused('another type')
        call bm_field_bind(field, block, numbers(1:, :, :), status)
        call expect_refused('another shape')
        call bm_field_bind(field, 49, numbers, status)
        call expect_refused('another block')
        call bm_field_free(field)
        call bm_field_bind(field, block, numbers, status)
        call expect_refused('a freed field')
        call bm_halo_free(halo)
    end subroutine

end program
