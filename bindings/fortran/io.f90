! io.h. Trailing blanks of paths, names and settings are ignored.
module blockmesh_io
    use blockmesh_c
    use blockmesh_constants
    use blockmesh_handles
    use blockmesh_options
    use blockmesh_text
    use blockmesh_values
    implicit none
    private
    public :: bm_model_read, bm_model_write, bm_format_for_output, bm_format_count, bm_format_at
    public :: bm_format_name, bm_format_description, bm_format_suffixes, bm_format_can_read
    public :: bm_model_read_solution
    public :: bm_format_can_write, bm_format_setting_count, bm_format_setting

contains

    subroutine bm_model_read(path, model, status, format, settings, connect, context)
        character(len=*), intent(in) :: path
        type(bm_model), intent(out) :: model
        integer, intent(out) :: status
        character(len=*), intent(in), optional :: format, settings(:)
        logical, intent(in), optional :: connect
        type(bm_context), intent(in), optional :: context
        type(file_options), target :: held
        type(c_ptr) :: c_context, made
        call prepare(model, status, context, c_context)
        call hold_file_options(held, format, settings, status)
        if (status == BM_OK) &
            status = c_model_read(c_text(path), read_options(held, connect), c_context, made)
        call adopt(model, made, status)
        call drop(held%pool)
    end subroutine

    subroutine bm_model_read_solution(model, path, result, status, settings, context)
        type(bm_model), intent(in) :: model
        character(len=*), intent(in) :: path
        type(bm_model), intent(out) :: result
        integer, intent(out) :: status
        character(len=*), intent(in), optional :: settings(:)
        type(bm_context), intent(in), optional :: context
        type(file_options), target :: held
        type(c_ptr) :: c_context, made
        call prepare(result, status, context, c_context)
        call hold_file_options(held, 'plot3d', settings, status)
        if (status == BM_OK) status = c_model_read_solution(raw(model), c_text(path), &
                                                            read_options(held), c_context, made)
        call adopt(result, made, status)
        call drop(held%pool)
    end subroutine

    subroutine bm_model_write(model, path, status, format, settings, context)
        type(bm_model), intent(in) :: model
        character(len=*), intent(in) :: path
        integer, intent(out) :: status
        character(len=*), intent(in), optional :: format, settings(:)
        type(bm_context), intent(in), optional :: context
        type(file_options), target :: held
        type(c_ptr) :: c_context
        status = BM_OK
        c_context = c_null_ptr
        if (present(context)) call unwrap(context, 'context', c_context, status)
        call hold_file_options(held, format, settings, status)
        if (status == BM_OK) &
            status = c_model_write(raw(model), c_text(path), write_options(held), c_context)
        call drop(held%pool)
    end subroutine

    subroutine bm_format_for_output(path, found, status, format, settings, context)
        character(len=*), intent(in) :: path
        type(bm_format), intent(out) :: found
        integer, intent(out) :: status
        character(len=*), intent(in), optional :: format, settings(:)
        type(bm_context), intent(in), optional :: context
        type(file_options), target :: held
        type(c_ptr) :: c_context, c_found
        status = BM_OK
        c_context = c_null_ptr
        if (present(context)) call unwrap(context, 'context', c_context, status)
        call hold_file_options(held, format, settings, status)
        if (status == BM_OK) &
            status = c_format_for_output(c_text(path), write_options(held), c_context, c_found)
        if (status == BM_OK) call lend(found, c_found)
        call drop(held%pool)
    end subroutine

    integer function bm_format_count(context)
        type(bm_context), intent(in), optional :: context
        type(c_ptr) :: c_context
        integer :: status
        status = BM_OK
        c_context = c_null_ptr
        if (present(context)) call unwrap(context, 'context', c_context, status)
        bm_format_count = -1
        if (status == BM_OK) bm_format_count = int(c_format_count(c_context))
    end function

    function bm_format_at(n) result(found)
        integer, intent(in) :: n
        type(bm_format) :: found
        call lend(found, c_format_at(to_zero(n)))
    end function

    function bm_format_name(format) result(text)
        type(bm_format), intent(in) :: format
        character(len=:), allocatable :: text
        call take_text(c_format_name(raw(format)), text)
    end function

    function bm_format_description(format) result(text)
        type(bm_format), intent(in) :: format
        character(len=:), allocatable :: text
        call take_text(c_format_description(raw(format)), text)
    end function

    function bm_format_suffixes(format) result(text)
        type(bm_format), intent(in) :: format
        character(len=:), allocatable :: text
        call take_text(c_format_suffixes(raw(format)), text)
    end function

    function bm_format_can_read(format) result(truth)
        type(bm_format), intent(in) :: format
        logical :: truth
        truth = c_format_can_read(raw(format)) == 1
    end function

    function bm_format_can_write(format) result(truth)
        type(bm_format), intent(in) :: format
        logical :: truth
        truth = c_format_can_write(raw(format)) == 1
    end function

    function bm_format_setting_count(format) result(number)
        type(bm_format), intent(in) :: format
        integer :: number
        number = int(c_format_setting_count(raw(format)))
    end function

    function bm_format_setting(format, n, choices, help) result(name)
        type(bm_format), intent(in) :: format
        integer, intent(in) :: n
        character(len=:), allocatable, intent(out), optional :: choices, help
        character(len=:), allocatable :: name
        type(c_ptr) :: c_choices, c_help
        c_choices = c_null_ptr
        c_help = c_null_ptr
        call take_text(c_format_setting(raw(format), to_zero(n), c_choices, c_help), name)
        if (present(choices)) call take_text(c_choices, choices)
        if (present(help)) call take_text(c_help, help)
    end function

end module
