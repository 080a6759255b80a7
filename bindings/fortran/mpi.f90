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
    public :: bm_mpi_exchange_end, bm_mpi_write_solution, bm_mpi_read_solution

    type, extends(handle), public :: bm_mpi_exchange
        type(bm_field), private :: field
    end type

    ! What a spec and the options point to. drop() the pool of `file` after the call.
    type :: held_solution
        type(file_options) :: file
        type(c_mpi_solution_spec_t) :: spec
        type(c_ptr) :: context = c_null_ptr
        type(c_ptr), allocatable :: fields(:), names(:)
        real(c_double), allocatable :: values(:)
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

    type(c_mpi_solution_spec_t) function default_mpi_solution_spec() result(spec)
        integer(c_int64_t) :: bytes
        bytes = size(transfer(spec, [0_c_int8_t]))
        if (c_mpi_solution_spec_init(spec, bytes) /= BM_OK) spec%struct_size = 0
    end function

    ! A rank that fails here still takes part in the call, with a spec that makes all fail.
    subroutine hold_solution(held, fields, variables, solution, constants, values, format, &
        settings, context)
        type(held_solution), intent(out), target :: held
        type(bm_field), intent(in) :: fields(:)
        character(len=*), intent(in) :: variables(:)
        character(len=*), intent(in), optional :: solution, constants(:), format, settings(:)
        real(c_double), intent(in), optional :: values(:)
        type(bm_context), intent(in), optional :: context
        integer :: n, count, status, failed
        status = BM_OK
        count = 0
        if (present(constants)) count = size(constants)
        if (present(context)) call unwrap(context, 'context', held%context, status)
        call hold_file_options(held%file, format, settings, status)
        allocate (held%fields(size(fields) + 1), held%names(size(variables) + count + 1), &
            held%values(count + 1), stat=failed)
        if (failed /= 0) return
        held%spec = default_mpi_solution_spec()
        call hold(held%file%pool, solution, held%spec%name)
        do n = 1, size(fields)
            held%fields(n) = raw(fields(n))
        end do
        do n = 1, size(variables)
            call hold(held%file%pool, variables(n), held%names(n))
        end do
        do n = 1, count
            call hold(held%file%pool, constants(n), held%names(size(variables) + n))
        end do
        held%spec%fields = c_loc(held%fields(1))
        held%spec%field_count = size(fields)
        held%spec%variables = c_loc(held%names(1))
        held%spec%variable_count = size(variables)
        held%spec%constants = c_loc(held%names(size(variables) + 1))
        held%spec%constant_count = count
        if (present(values)) then
            if (size(values) == count) then
                held%values(:count) = values
                held%spec%values = c_loc(held%values(1))
            else
                held%spec%constant_count = -1
            end if
        end if
        if (status /= BM_OK .or. held%file%pool%status /= BM_OK) held%spec%struct_size = 0
    end subroutine

    ! `variables` has a name for each component, field by field; a blank one is left out.
    subroutine bm_mpi_write_solution(comm, model, path, fields, variables, status, constants, &
        values, solution, format, settings, context)
        integer, intent(in) :: comm
        type(bm_model), intent(in) :: model
        character(len=*), intent(in) :: path, variables(:)
        type(bm_field), intent(in) :: fields(:)
        integer, intent(out) :: status
        character(len=*), intent(in), optional :: constants(:), solution, format, settings(:)
        real(c_double), intent(in), optional :: values(:)
        type(bm_context), intent(in), optional :: context
        type(held_solution), target :: held
        call hold_solution(held, fields, variables, solution, constants, values, format, settings, &
            context)
        status = c_mpi_write_solution_f(comm, raw(model), c_text(path), held%spec, &
            write_options(held%file), held%context)
        call drop(held%file%pool)
    end subroutine

    subroutine bm_mpi_read_solution(comm, model, path, fields, variables, status, constants, &
        values, solution, moved, format, settings, context)
        integer, intent(in) :: comm
        type(bm_model), intent(in) :: model
        character(len=*), intent(in) :: path, variables(:)
        type(bm_field), intent(in) :: fields(:)
        integer, intent(out) :: status
        character(len=*), intent(in), optional :: constants(:), solution, format, settings(:)
        real(c_double), intent(inout), optional :: values(:)
        logical, intent(in), optional :: moved
        type(bm_context), intent(in), optional :: context
        type(held_solution), target :: held
        call hold_solution(held, fields, variables, solution, constants, values, format, settings, &
            context)
        if (present(moved)) held%spec%moved = flag(moved)
        status = c_mpi_read_solution_f(comm, raw(model), c_text(path), held%spec, &
            read_options(held%file), held%context)
        if (status == BM_OK .and. present(values)) values = held%values(:size(values))
        call drop(held%file%pool)
    end subroutine

end module
