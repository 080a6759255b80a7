! Each rank fills its cells with its number, and finds its neighbours' in the ghosts.
program ranks
    use mpi
    use blockmesh
    use blockmesh_mpi
    implicit none
    type :: storage
        integer, pointer :: q(:, :, :)
    end type
    type(storage), allocatable :: arrays(:)
    type(bm_model) :: model
    type(bm_context) :: null_context
    type(bm_halo) :: halo
    type(bm_field) :: field
    type(bm_mpi_exchange) :: exchange
    type(bm_range) :: r
    type(bm_transfer) :: t
    character(len=4096) :: path
    real(kind(1d0)) :: numbers(2)
    integer :: rank, status, n, b, foreign

    call MPI_Init(status)
    call MPI_Comm_rank(MPI_COMM_WORLD, rank, status)
    call get_command_argument(1, path)
    if (rank == 0) call bm_mpi_read(MPI_COMM_WORLD, path, model, status)
    if (rank /= 0) call bm_mpi_read(MPI_COMM_WORLD, path, model, status, context=null_context)
    if (status /= BM_ERROR_ARGUMENT) stop 1
    call bm_mpi_read(MPI_COMM_WORLD, path, model, status, imbalance=1.1d0)
    call bm_halo_new(model, halo, status, rank=rank)
    call bm_field_new(halo, field, status, type=BM_VALUE_INT32)
    allocate (arrays(bm_model_block_count(model)))
    do n = 1, bm_halo_block_count(halo)
        b = bm_halo_block_index(halo, n, r)
        allocate (arrays(b)%q(r%lo(1):r%hi(1), r%lo(2):r%hi(2), r%lo(3):r%hi(3)))
        arrays(b)%q = rank
        call bm_field_bind(field, b, arrays(b)%q, status)
    end do
    call bm_mpi_exchange_new(MPI_COMM_WORLD, field, exchange, status)
    call bm_mpi_exchange_begin(exchange, status)
    call bm_mpi_exchange_end(exchange, status)
    if (status /= BM_OK) stop 2
    foreign = 0
    do n = 1, bm_halo_transfer_count(halo)
        t = bm_halo_transfer(halo, n)
        if (t%rank /= rank) cycle
        if (arrays(t%block)%q(t%range%lo(1), t%range%lo(2), t%range%lo(3)) /= t%donor_rank) stop 3
        if (t%donor_rank /= rank) foreign = foreign + 1
    end do
    call bm_mpi_write_solution(MPI_COMM_WORLD, model, 'ranks.yaml', [field], ['Rank'], status, &
        ['Time', 'Step'], [0.25d0, 7d0], solution='Dealt')
    if (status /= BM_OK) stop 5
    do n = 1, bm_halo_block_count(halo)
        arrays(bm_halo_block_index(halo, n, r))%q = -1
    end do
    numbers = 0
    call bm_mpi_read_solution(MPI_COMM_WORLD, model, 'ranks.yaml', [field], ['Rank'], status, &
        ['Step', 'Time'], numbers(:1 + min(rank, 1)))
    if (status /= BM_ERROR_ARGUMENT) stop 6
    call bm_mpi_read_solution(MPI_COMM_WORLD, model, 'ranks.yaml', [field], ['Rank'], status, &
        ['Step', 'Time'], numbers, solution='Dealt', moved=.true.)
    if (status /= BM_OK .or. any(nint(4 * numbers) /= [28, 1])) stop 7
    do n = 1, bm_halo_block_count(halo)
        b = bm_halo_block_index(halo, n, r)
        if (count(arrays(b)%q == rank) /= product(r%hi - r%lo - 1)) stop 8
    end do
    call bm_field_free(field)
    call bm_mpi_exchange_begin(exchange, status)
    if (status /= BM_ERROR_ARGUMENT) stop 4
    call bm_mpi_exchange_free(exchange)
    if (foreign > 0) print '(a)', 'exchanged'
    call MPI_Finalize(status)
end program
