! Opens a grid and walks it as a solver would: blocks, then each block's patches.
!
!     gfortran walk.f90 $(pkg-config --cflags --libs blockmesh-fortran) -o walk
!     walk GRID
program walk
    use, intrinsic :: iso_fortran_env, only: error_unit
    use blockmesh
    implicit none
    character(len=*), parameter :: patch = &
        '(2x, a, " (", 2(i0, ","), i0, ")..(", 2(i0, ","), i0, ")"'
    character(len=4096) :: path
    type(bm_model) :: model
    integer :: n, status

    if (command_argument_count() /= 1) then
        write (error_unit, '(a)') 'usage: walk GRID'
        stop 2
    end if
    call get_command_argument(1, path)
    call bm_model_read(path, model, status)
    call check(status)
    do n = 1, bm_model_block_count(model)
        call print_block(bm_model_block(model, n))
    end do
    print '(i0, " blocks, ", i0, " connections, ", i0, " boundaries, ", i0, " points")', &
        bm_model_block_count(model), bm_model_connection_count(model), &
        bm_model_boundary_count(model), bm_model_point_count(model)
    call bm_model_free(model)

contains

    subroutine check(status)
        integer, intent(in) :: status
        if (status == BM_OK) return
        write (error_unit, '(a)') bm_error_message()
        flush (error_unit)
        stop 1
    end subroutine

    subroutine print_connection(connection)
        type(bm_connection), intent(in) :: connection
        print patch//', " meets ", a, " of ", a, ", transform", 3(1x, i0))', &
            bm_face_name(bm_connection_face(connection)), bm_connection_range(connection), &
            bm_face_name(bm_connection_donor_face(connection)), &
            bm_block_name(bm_connection_donor(connection)), &
            bm_transform_to_cgns(bm_connection_transform(connection), 3)
    end subroutine

    subroutine print_boundary(boundary)
        type(bm_boundary), intent(in) :: boundary
        type(bm_condition) :: condition
        condition = bm_boundary_condition(boundary)
        print patch//', " is ", a)', bm_face_name(bm_boundary_face(boundary)), &
            bm_boundary_range(boundary), condition%name
    end subroutine

    subroutine print_block(block)
        type(bm_block), intent(in) :: block
        type(bm_view) :: view
        integer :: n, last, status
        print '(a, ": ", 2(i0, " x "), i0, " points")', bm_block_name(block), bm_block_size(block)
        do n = 1, bm_block_connection_count(block)
            call print_connection(bm_block_connection(block, n))
        end do
        do n = 1, bm_block_boundary_count(block)
            call print_boundary(bm_block_boundary(block, n))
        end do
        if (.not. bm_model_has_points(bm_block_model(block))) return
        call bm_block_borrow_points(block, view, status)
        call check(status)
        last = size(view%x, 1)
        print '("  i runs from", 3es14.5, " to", 3es14.5)', &
            view%x(1, 1, 1), view%y(1, 1, 1), view%z(1, 1, 1), &
            view%x(last, 1, 1), view%y(last, 1, 1), view%z(last, 1, 1)
        call bm_view_release(view)
    end subroutine

end program
