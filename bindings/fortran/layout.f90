! Describes an array section to C by its first address and its strides, so that none is copied.
module blockmesh_layout
    use blockmesh_c
    use blockmesh_constants
    use blockmesh_values
    implicit none
    private
    public :: describe

    ! `first` is null, and `status` an error, unless the array has the shape `expected`.
    interface describe
        module procedure real64_3, real32_3, int64_3, int32_3, real64_4, real32_4, int64_4, int32_4
    end interface

contains

    subroutine real64_3(a, expected, first, stride, status)
        real(c_double), intent(in), target :: a(:, :, :)
        integer, parameter :: bytes = 8
        include 'layout_3.inc'
    end subroutine

    subroutine real64_4(a, expected, first, stride, status)
        real(c_double), intent(in), target :: a(:, :, :, :)
        integer, parameter :: bytes = 8
        include 'layout_4.inc'
    end subroutine

    subroutine real32_3(a, expected, first, stride, status)
        real(c_float), intent(in), target :: a(:, :, :)
        integer, parameter :: bytes = 4
        include 'layout_3.inc'
    end subroutine

    subroutine real32_4(a, expected, first, stride, status)
        real(c_float), intent(in), target :: a(:, :, :, :)
        integer, parameter :: bytes = 4
        include 'layout_4.inc'
    end subroutine

    subroutine int64_3(a, expected, first, stride, status)
        integer(c_int64_t), intent(in), target :: a(:, :, :)
        integer, parameter :: bytes = 8
        include 'layout_3.inc'
    end subroutine

    subroutine int64_4(a, expected, first, stride, status)
        integer(c_int64_t), intent(in), target :: a(:, :, :, :)
        integer, parameter :: bytes = 8
        include 'layout_4.inc'
    end subroutine

    subroutine int32_3(a, expected, first, stride, status)
        integer(c_int32_t), intent(in), target :: a(:, :, :)
        integer, parameter :: bytes = 4
        include 'layout_3.inc'
    end subroutine

    subroutine int32_4(a, expected, first, stride, status)
        integer(c_int32_t), intent(in), target :: a(:, :, :, :)
        integer, parameter :: bytes = 4
        include 'layout_4.inc'
    end subroutine

end module
