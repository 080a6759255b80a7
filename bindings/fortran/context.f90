! context.h. A callback's payload is the address of the Fortran procedure itself, so that nothing
! needs to outlive the context when a builder copies it.
module blockmesh_context
    use blockmesh_c
    use blockmesh_constants
    use blockmesh_handles
    use blockmesh_text
    use blockmesh_values
    implicit none
    private
    public :: bm_context_new, bm_context_free, bm_context_set_threads, bm_context_threads
    public :: bm_context_set_limit, bm_context_limit, bm_context_set_warning
    public :: bm_context_set_progress
    public :: bm_warning_fn, bm_progress_fn

    abstract interface
        subroutine bm_warning_fn(message)
            character(len=*), intent(in) :: message
        end subroutine

        ! `cancel` starts out false.
        subroutine bm_progress_fn(task, done, cancel)
            import
            character(len=*), intent(in) :: task
            real(c_double), intent(in) :: done
            logical, intent(inout) :: cancel
        end subroutine
    end interface

    type :: warning_payload
        procedure(bm_warning_fn), pointer, nopass :: callback
    end type

    type :: progress_payload
        procedure(bm_progress_fn), pointer, nopass :: callback
    end type

contains

    subroutine bm_context_new(context, status)
        type(bm_context), intent(out) :: context
        integer, intent(out) :: status
        type(c_ptr) :: made
        call prepare(context, status)
        if (status == BM_OK) status = c_context_new(made)
        call adopt(context, made, status)
    end subroutine

    subroutine bm_context_free(context)
        type(bm_context), intent(inout) :: context
        call c_context_free(retire(context))
    end subroutine

    subroutine bm_context_set_threads(context, threads, status)
        type(bm_context), intent(in) :: context
        integer, intent(in) :: threads
        integer, intent(out) :: status
        status = c_context_set_threads(raw(context), threads)
    end subroutine

    integer function bm_context_threads(context)
        type(bm_context), intent(in) :: context
        type(c_ptr) :: c_context
        integer :: status
        status = BM_OK
        call unwrap(context, 'context', c_context, status)
        bm_context_threads = merge(c_context_threads(c_context), -1, status == BM_OK)
    end function

    subroutine bm_context_set_limit(context, limit, value, status)
        type(bm_context), intent(in) :: context
        integer, intent(in) :: limit
        integer(c_int64_t), intent(in) :: value
        integer, intent(out) :: status
        status = c_context_set_limit(raw(context), limit, value)
    end subroutine

    integer(c_int64_t) function bm_context_limit(context, limit)
        type(bm_context), intent(in) :: context
        integer, intent(in) :: limit
        type(c_ptr) :: c_context
        integer :: status
        status = BM_OK
        call unwrap(context, 'context', c_context, status)
        bm_context_limit = -1
        if (status == BM_OK) bm_context_limit = c_context_limit(c_context, limit)
    end function

    ! Without `callback`, nobody hears.
    subroutine bm_context_set_warning(context, callback, status)
        type(bm_context), intent(in) :: context
        procedure(bm_warning_fn), optional :: callback
        integer, intent(out) :: status
        type(warning_payload) :: own
        if (present(callback)) then
            own%callback => callback
            status = c_context_set_warning(raw(context), c_funloc(pass_warning), transfer(own, &
                c_null_ptr))
        else
            status = c_context_set_warning(raw(context), c_null_funptr, c_null_ptr)
        end if
    end subroutine

    ! Without `callback`, nobody hears.
    subroutine bm_context_set_progress(context, callback, status)
        type(bm_context), intent(in) :: context
        procedure(bm_progress_fn), optional :: callback
        integer, intent(out) :: status
        type(progress_payload) :: own
        if (present(callback)) then
            own%callback => callback
            status = c_context_set_progress(raw(context), c_funloc(pass_progress), transfer(own, &
                c_null_ptr))
        else
            status = c_context_set_progress(raw(context), c_null_funptr, c_null_ptr)
        end if
    end subroutine

    subroutine pass_warning(c_message, payload) bind(C, name='bmi_fortran_warning')
        type(c_ptr), value :: c_message, payload
        type(warning_payload) :: own
        character(len=:), allocatable :: message
        own = transfer(payload, own)
        call take_message(c_message, message)
        call own%callback(message)
    end subroutine

    integer(c_int32_t) function pass_progress(c_task, done, payload) &
        bind(C, name='bmi_fortran_progress')
        type(c_ptr), value :: c_task, payload
        real(c_double), value :: done
        type(progress_payload) :: own
        character(len=:), allocatable :: task
        logical :: cancel
        own = transfer(payload, own)
        call take_text(c_task, task)
        cancel = .false.
        call own%callback(task, done, cancel)
        pass_progress = flag(cancel)
    end function

end module
