! mpi.h. A communicator is an integer: that of `use mpi`, or the MPI_VAL of a type(MPI_Comm).
module blockmesh_mpi
    use blockmesh_c
    use blockmesh_constants
    use blockmesh_handles
    use blockmesh_options
    use blockmesh_text
    use blockmesh_values
    implicit none
    private
    public :: bm_mpi_read, bm_mpi_exchange_new, bm_mpi_exchange_free, bm_mpi_exchange_begin
    public :: bm_mpi_exchange_end

    type, extends(handle), public :: bm_mpi_exchange
        type(bm_field), private :: field
    end type

contains

    subroutine bm_mpi_read(comm, path, model, status, format, settings, connect, imbalance, &
        multigrid_levels, min_thickness, uncut, use_metis, context)
        integer, intent(in) :: comm
        character(len=*), intent(in) :: path
        type(bm_model), intent(out) :: model
        integer, intent(out) :: status
        character(len=*), intent(in), optional :: format, settings(:)
        logical, intent(in), optional :: connect, uncut(3), use_metis
        real(c_double), intent(in), optional :: imbalance
        integer, intent(in), optional :: multigrid_levels, min_thickness
        type(bm_context), intent(in), optional :: context
        type(file_options), target :: held
        type(c_read_options_t) :: reading
        type(c_split_options_t) :: splitting
        type(c_ptr) :: c_context, made
        call prepare(model, status, context, c_context)
        call hold_file_options(held, format, settings, status)
        reading = read_options(held, connect)
        splitting = split_options(imbalance, multigrid_levels, min_thickness, uncut, use_metis)
        ! A rank that has failed still takes part, with options that make all fail.
        if (status /= BM_OK) reading%struct_size = 0
        status = c_mpi_read_f(comm, c_text(path), reading, splitting, c_context, made)
        call adopt(model, made, status)
        call drop(held%pool)
    end subroutine

    subroutine bm_mpi_exchange_new(comm, field, exchange, status)
        integer, intent(in) :: comm
        type(bm_field), intent(in) :: field
        type(bm_mpi_exchange), intent(out) :: exchange
        integer, intent(out) :: status
        type(c_ptr) :: c_field, made
        call prepare(exchange, status)
        c_field = c_null_ptr
        if (status == BM_OK) c_field = raw(field)
        status = c_mpi_exchange_new_f(comm, c_field, made)
        call adopt(exchange, made, status)
        exchange%field = field
    end subroutine

    subroutine bm_mpi_exchange_free(exchange)
        type(bm_mpi_exchange), intent(inout) :: exchange
        call c_mpi_exchange_free(retire(exchange))
    end subroutine

    subroutine bm_mpi_exchange_begin(exchange, status)
        type(bm_mpi_exchange), intent(in) :: exchange
        integer, intent(out) :: status
        if (bm_is_valid(exchange%field)) then
            status = c_mpi_exchange_begin(raw(exchange))
        else
            status = refuse('the exchange is null, or its field was freed')
        end if
    end subroutine

    subroutine bm_mpi_exchange_end(exchange, status)
        type(bm_mpi_exchange), intent(in) :: exchange
        integer, intent(out) :: status
        if (bm_is_valid(exchange%field)) then
            status = c_mpi_exchange_end(raw(exchange))
        else
            status = refuse('the exchange is null, or its field was freed')
        end if
    end subroutine

end module
