! Turns optional arguments into the options structs that more than one call takes.
module blockmesh_options
    use blockmesh_c
    use blockmesh_text
    use blockmesh_values
    implicit none
    private
    public :: file_options, hold_file_options, read_options, write_options, split_options

    ! drop() its pool after the call.
    type :: file_options
        type(text_pool) :: pool
        type(c_ptr) :: format = c_null_ptr
        type(c_ptr), allocatable :: settings(:)
        type(c_ptr) :: first = c_null_ptr
        integer :: count = 0
    end type

contains

    subroutine hold_file_options(held, format, settings, status)
        type(file_options), intent(out), target :: held
        character(len=*), intent(in), optional :: format, settings(:)
        integer, intent(inout) :: status
        integer :: n, failed
        call hold(held%pool, format, held%format)
        if (present(settings)) held%count = size(settings)
        allocate (held%settings(held%count), stat=failed)
        if (failed /= 0) then
            held%pool%status = out_of_memory()
        else if (held%count > 0) then
            do n = 1, held%count
                call hold(held%pool, settings(n), held%settings(n))
            end do
            held%first = c_loc(held%settings(1))
        end if
        if (held%pool%status /= 0) status = held%pool%status
    end subroutine

    type(c_read_options_t) function read_options(held, connect) result(options)
        type(file_options), intent(in) :: held
        logical, intent(in), optional :: connect
        options = default_read_options()
        options%format = held%format
        options%settings = held%first
        options%setting_count = held%count
        if (present(connect)) options%connect = flag(connect)
    end function

    type(c_write_options_t) function write_options(held) result(options)
        type(file_options), intent(in) :: held
        options = default_write_options()
        options%format = held%format
        options%settings = held%first
        options%setting_count = held%count
    end function

    type(c_split_options_t) function split_options(imbalance, multigrid_levels, min_thickness, &
        uncut, use_metis) result(options)
        real(c_double), intent(in), optional :: imbalance
        integer, intent(in), optional :: multigrid_levels, min_thickness
        logical, intent(in), optional :: uncut(3), use_metis
        options = default_split_options()
        if (present(imbalance)) options%imbalance = imbalance
        if (present(multigrid_levels)) options%multigrid_levels = multigrid_levels
        if (present(min_thickness)) options%min_thickness = min_thickness
        if (present(uncut)) options%uncut = sum([1, 2, 4], mask=uncut)
        if (present(use_metis)) options%use_metis = flag(use_metis)
    end function

end module
