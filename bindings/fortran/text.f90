! Strings on their way to and from C, and failures that the module itself detects.
module blockmesh_text
    use blockmesh_c
    use blockmesh_constants
    implicit none
    private
    public :: text_pool, c_text, take_text, take_message, hold, drop, refuse, out_of_memory
    public :: shift_indices

    type :: held_text
        character(kind=c_char), pointer :: chars(:) => null()
        type(held_text), pointer :: next => null()
    end type

    ! Keeps the C strings that a struct points to, until drop().
    type :: text_pool
        type(held_text), pointer :: first => null()
        integer :: status = BM_OK
    end type

    interface
        function strlen(text) bind(C, name='strlen')
            import
            type(c_ptr), value :: text
            integer(c_size_t) :: strlen
        end function
        function renumber(message, by) bind(C, name='bmi_renumber')
            import
            character(kind=c_char), intent(in) :: message(*)
            integer(c_int), value :: by
            type(c_ptr) :: renumber
        end function
        subroutine free(pointer) bind(C, name='free')
            import
            type(c_ptr), value :: pointer
        end subroutine
    end interface

contains

    pure function c_text(text)
        character(len=*), intent(in) :: text
        character(len=len_trim(text) + 1) :: c_text
        c_text = text
        c_text(len(c_text):) = c_null_char
    end function

    ! A subroutine, because gfortran keeps the length of a function's result in a static variable.
    subroutine take_text(pointer, text)
        type(c_ptr), intent(in) :: pointer
        character(len=:), allocatable, intent(out) :: text
        character(kind=c_char), pointer :: chars(:)
        integer :: n, failed
        if (c_associated(pointer)) then
            call c_f_pointer(pointer, chars, [strlen(pointer)])
            allocate (character(len=size(chars)) :: text, stat=failed)
            if (failed == 0) then
                do n = 1, size(chars)
                    text(n:n) = chars(n)
                end do
                return
            end if
            failed = out_of_memory()
        end if
        allocate (character(len=0) :: text, stat=failed)
    end subroutine

    ! An error, a warning, a finding or a repair, with indices that count from 1.
    subroutine take_message(pointer, text)
        type(c_ptr), intent(in) :: pointer
        character(len=:), allocatable, intent(out) :: text
        call take_text(pointer, text)
        call shift_indices(text, 1)
    end subroutine

    ! See renumber.c. If memory has run out, the text stays as it is.
    subroutine shift_indices(text, by)
        character(len=:), allocatable, intent(inout) :: text
        integer, intent(in) :: by
        type(c_ptr) :: shifted
        shifted = renumber(c_text(text), by)
        if (c_associated(shifted)) call take_text(shifted, text)
        call free(shifted)
    end subroutine

    ! The text as a C string; null if it is absent.
    subroutine hold(pool, text, pointer)
        type(text_pool), intent(inout) :: pool
        character(len=*), intent(in), optional :: text
        type(c_ptr), intent(out) :: pointer
        type(held_text), pointer :: held
        integer :: n, failed
        pointer = c_null_ptr
        if (.not. present(text)) return
        allocate (held, stat=failed)
        if (failed == 0) then
            held%next => pool%first
            pool%first => held
            allocate (held%chars(len_trim(text) + 1), stat=failed)
        end if
        if (failed /= 0) then
            pool%status = out_of_memory()
            return
        end if
        held%chars = c_null_char
        do n = 1, len_trim(text)
            held%chars(n) = text(n:n)
        end do
        pointer = c_loc(held%chars(1))
    end subroutine

    subroutine drop(pool)
        type(text_pool), intent(inout) :: pool
        type(held_text), pointer :: held
        do while (associated(pool%first))
            held => pool%first
            pool%first => held%next
            if (associated(held%chars)) deallocate (held%chars)
            deallocate (held)
        end do
    end subroutine

    integer function refuse(cause)
        character(len=*), intent(in) :: cause
        refuse = c_error_set(BM_ERROR_ARGUMENT, c_null_char, -1_c_int64_t, -1_c_int64_t, &
            c_text(cause))
    end function

    integer function out_of_memory()
        out_of_memory = c_error_set(BM_ERROR_MEMORY, c_null_char, -1_c_int64_t, -1_c_int64_t, &
            c_text('out of memory'))
    end function

end module
