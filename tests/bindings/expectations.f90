! What the Fortran tests share.
module expectations
    use blockmesh
    implicit none
    integer, parameter :: dp = kind(1d0), long = selected_int_kind(18), byte = selected_int_kind(2)
    integer :: status = BM_OK
    integer, private :: failures = 0

contains

    subroutine expect(truth, what)
        logical, intent(in) :: truth
        character(len=*), intent(in) :: what
        if (truth) return
        print '(4a)', 'FAILED: ', what, '; the last error is: ', bm_error_message()
        failures = failures + 1
    end subroutine

    subroutine expect_ok(what)
        character(len=*), intent(in) :: what
        call expect(status == BM_OK, what)
    end subroutine

    subroutine expect_refused(what)
        character(len=*), intent(in) :: what
        call expect(status == BM_ERROR_ARGUMENT, what)
    end subroutine

    logical function same(a, b)
        type(bm_range), intent(in) :: a, b
        same = all(a%lo == b%lo .and. a%hi == b%hi)
    end function

    function example(name) result(path)
        character(len=*), intent(in) :: name
        character(len=4096) :: path
        call get_environment_variable('BLOCKMESH_SOURCE', path)
        path = trim(path)//'/examples/grids/'//name
    end function

    function point(block, index) result(xyz)
        type(bm_block), intent(in) :: block
        integer, intent(in) :: index(3)
        real(dp) :: xyz(3)
        call bm_block_point(block, index, xyz, status)
        call expect_ok('a point')
    end function

    subroutine finish()
        if (failures > 0) stop 1
    end subroutine

end module
