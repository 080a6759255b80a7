! The handle types. One that was never set, or whose owner was freed, reaches C as a null pointer.
module blockmesh_handles
    use blockmesh_c
    use blockmesh_constants
    use blockmesh_text
    implicit none
    private
    public :: bm_is_valid, raw, lend, prepare, adopt, retire, unwrap

    type, abstract, public :: handle
        private
        type(c_ptr) :: pointer = c_null_ptr
        type(c_ptr) :: life = c_null_ptr ! The owner's counter (see life.c); null for a format.
        integer(c_int64_t) :: count = 0
        logical :: is_owner = .false.
    end type

    type, extends(handle), public :: bm_context
    end type
    type, extends(handle), public :: bm_format
    end type
    type, extends(handle), public :: bm_model
    end type
    type, extends(handle), public :: bm_block
    end type
    type, extends(handle), public :: bm_connection
    end type
    type, extends(handle), public :: bm_boundary
    end type
    type, extends(handle), public :: bm_hexa
    end type
    type, extends(handle), public :: bm_superblock
    end type
    type, extends(handle), public :: bm_blocking
    end type
    type, extends(handle), public :: bm_hierarchy
    end type
    type, extends(handle), public :: bm_source
    end type
    type, extends(handle), public :: bm_builder
    end type
    type, extends(handle), public :: bm_report
    end type
    type, extends(handle), public :: bm_halo
    end type
    type, extends(handle), public :: bm_field
    end type
    type, extends(handle), public :: bm_walls
    end type
    type, extends(handle), public :: bm_weld
    end type

    interface
        function life_begin() bind(C, name='bmi_life_begin')
            import
            type(c_ptr) :: life_begin
        end function
        subroutine life_end(life) bind(C, name='bmi_life_end')
            import
            type(c_ptr), value :: life
        end subroutine
    end interface

contains

    ! Whether a handle is set, and what it refers to has not been freed.
    logical function bm_is_valid(object)
        class(handle), intent(in) :: object
        bm_is_valid = c_associated(raw(object))
    end function

    type(c_ptr) function raw(object)
        class(handle), intent(in) :: object
        integer(c_int64_t), pointer :: count
        raw = object%pointer
        if (.not. c_associated(object%life)) return
        call c_f_pointer(object%life, count)
        if (count /= object%count) raw = c_null_ptr
    end function

    ! For an optional argument, where C would take a null pointer to mean that there is none.
    subroutine unwrap(object, name, pointer, status)
        class(handle), intent(in) :: object
        character(len=*), intent(in) :: name
        type(c_ptr), intent(out) :: pointer
        integer, intent(inout) :: status
        pointer = raw(object)
        if (.not. c_associated(pointer)) status = refuse('the '//name//' is null or was freed')
    end subroutine

    ! Makes a handle that lasts as long as `owner` does, or for ever without one.
    subroutine lend(object, pointer, owner)
        class(handle), intent(inout) :: object
        type(c_ptr), intent(in) :: pointer
        class(handle), intent(in), optional :: owner
        object%pointer = pointer
        if (.not. present(owner)) return
        object%life = owner%life
        object%count = owner%count
    end subroutine

    ! Begins a call that makes `object`, and gives it its counter first, so that nothing can fail
    ! once C has made it. adopt() must follow.
    subroutine prepare(object, status, context, c_context)
        class(handle), intent(inout) :: object
        integer, intent(out) :: status
        type(bm_context), intent(in), optional :: context
        type(c_ptr), intent(out), optional :: c_context
        status = BM_OK
        object%life = life_begin()
        if (.not. c_associated(object%life)) status = out_of_memory()
        if (present(c_context)) c_context = c_null_ptr
        if (present(context)) call unwrap(context, 'context', c_context, status)
    end subroutine

    subroutine adopt(object, pointer, status)
        class(handle), intent(inout) :: object
        type(c_ptr), intent(in) :: pointer
        integer, intent(in) :: status
        integer(c_int64_t), pointer :: count
        if (status == BM_OK) then
            call c_f_pointer(object%life, count)
            object%pointer = pointer
            object%count = count
            object%is_owner = .true.
        else if (c_associated(object%life)) then
            call life_end(object%life)
            object%life = c_null_ptr
        end if
    end subroutine

    ! Clears a handle, and gives the pointer to free: null if it is borrowed or was freed before.
    type(c_ptr) function retire(object)
        class(handle), intent(inout) :: object
        retire = c_null_ptr
        if (object%is_owner) retire = raw(object)
        if (c_associated(retire)) call life_end(object%life)
        object%pointer = c_null_ptr
        object%life = c_null_ptr
    end function

end module
