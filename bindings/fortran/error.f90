! version.h and error.h.
module blockmesh_error
    use blockmesh_c
    use blockmesh_constants
    use blockmesh_handles
    use blockmesh_text
    use blockmesh_values
    implicit none
    private
    public :: bm_version, bm_version_string, bm_status_text, bm_error_status, bm_error_message
    public :: bm_error_file, bm_error_line, bm_error_offset, bm_error_set

contains

    function bm_version() result(number)
        integer :: number
        number = c_version()
    end function

    function bm_version_string() result(text)
        character(len=:), allocatable :: text
        call take_text(c_version_string(), text)
    end function

    function bm_status_text(status) result(text)
        integer, intent(in) :: status
        character(len=:), allocatable :: text
        call take_text(c_status_text(status), text)
    end function

    function bm_error_status() result(number)
        integer :: number
        number = c_error_status()
    end function

    function bm_error_message() result(text)
        character(len=:), allocatable :: text
        call take_message(c_error_message(), text)
    end function

    function bm_error_file() result(text)
        character(len=:), allocatable :: text
        call take_text(c_error_file(), text)
    end function

    function bm_error_line() result(number)
        integer(c_int64_t) :: number
        number = c_error_line()
    end function

    function bm_error_offset() result(number)
        integer(c_int64_t) :: number
        number = c_error_offset()
    end function

    ! Records a failure, as a callback does before it gives one back, and returns `status`.
    integer function bm_error_set(status, cause, file, line, offset)
        integer, intent(in) :: status
        character(len=*), intent(in) :: cause
        character(len=*), intent(in), optional :: file
        integer(c_int64_t), intent(in), optional :: line, offset
        integer(c_int64_t) :: place(2)
        character(len=:), allocatable :: words
        ! The record counts from 0, and bm_error_message() gives the cause back as it was.
        words = cause
        call shift_indices(words, -1)
        place = -1
        if (present(line)) place(1) = line
        if (present(offset)) place(2) = offset
        if (present(file)) then
            bm_error_set = c_error_set(status, c_text(file), place(1), place(2), c_text(words))
        else
            bm_error_set = c_error_set(status, c_null_char, place(1), place(2), c_text(words))
        end if
    end function

end module
