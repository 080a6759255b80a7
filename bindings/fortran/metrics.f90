! metrics.h. Arrays may be any sections of the range's shape; vectors have x, y and z last.
module blockmesh_metrics
    use blockmesh_c
    use blockmesh_constants
    use blockmesh_handles
    use blockmesh_layout
    use blockmesh_values
    implicit none
    private
    public :: bm_block_cell_metrics, bm_block_face_metrics, bm_boundary_cells, bm_boundary_normals

    type, public :: bm_boundary_layer
        type(bm_range) :: faces
        type(bm_range) :: inside
        type(bm_range) :: ghosts
        integer :: step(3) = 0
        integer :: axis = 0 ! 0 on failure.
        integer :: sign = 0
    end type

contains

    ! `range`, or else all faces across `axis`, or all cells if that is 0.
    subroutine choose_sites(block, axis, range, c, status)
        type(bm_block), intent(in) :: block
        integer, intent(in) :: axis
        type(bm_range), intent(in), optional :: range
        type(c_range_t), intent(out) :: c
        integer, intent(inout) :: status
        if (status == BM_OK) status = c_block_size(raw(block), c%hi)
        c%hi = max(c%hi - merge(1, 2, [1, 2, 3] == axis), 0_c_int64_t)
        if (present(range)) c = to_c(range)
    end subroutine

    subroutine describe_vectors(vectors, range, points, status)
        real(c_double), intent(in), optional, target :: vectors(:, :, :, :)
        type(c_range_t), intent(in) :: range
        type(c_points_t), intent(out) :: points
        integer, intent(inout) :: status
        integer(c_int64_t) :: stride(4)
        if (.not. present(vectors)) return
        call describe(vectors, [extents(range), 3_c_int64_t], points%x, stride, status)
        if (status /= BM_OK) return
        points%y = c_loc(vectors(1, 1, 1, 2))
        points%z = c_loc(vectors(1, 1, 1, 3))
        points%stride = stride(1:3)
    end subroutine

    subroutine bm_block_cell_metrics(block, status, volumes, centroids, range, context)
        type(bm_block), intent(in) :: block
        integer, intent(out) :: status
        real(c_double), intent(inout), optional, target :: volumes(:, :, :), centroids(:, :, :, :)
        type(bm_range), intent(in), optional :: range
        type(bm_context), intent(in), optional :: context
        type(c_range_t) :: c
        type(c_points_t) :: sizes, centres
        type(c_ptr) :: c_context
        status = BM_OK
        c_context = c_null_ptr
        if (present(context)) call unwrap(context, 'context', c_context, status)
        call choose_sites(block, 0, range, c, status)
        if (present(volumes)) call describe(volumes, extents(c), sizes%x, sizes%stride, status)
        call describe_vectors(centroids, c, centres, status)
        if (status == BM_OK) &
            status = c_block_cell_metrics(raw(block), c, c_context, sizes%x, sizes%stride, centres)
    end subroutine

    subroutine bm_block_face_metrics(block, axis, status, areas, centres, range, context)
        type(bm_block), intent(in) :: block
        integer, intent(in) :: axis
        integer, intent(out) :: status
        real(c_double), intent(inout), optional, target :: areas(:, :, :, :), centres(:, :, :, :)
        type(bm_range), intent(in), optional :: range
        type(bm_context), intent(in), optional :: context
        type(c_range_t) :: c
        type(c_points_t) :: c_areas, c_centres
        type(c_ptr) :: c_context
        status = BM_OK
        c_context = c_null_ptr
        if (present(context)) call unwrap(context, 'context', c_context, status)
        call choose_sites(block, axis, range, c, status)
        ! A call without outputs checks the axis and the range, on which the shapes depend.
        if (status == BM_OK) status = c_block_face_metrics(raw(block), max(axis, 0) - 1, c, &
            c_null_ptr, c_points_t(), c_points_t())
        call describe_vectors(areas, c, c_areas, status)
        call describe_vectors(centres, c, c_centres, status)
        if (status == BM_OK) &
            status = c_block_face_metrics(raw(block), axis - 1, c, c_context, c_areas, c_centres)
    end subroutine

    function bm_boundary_cells(boundary, depth) result(layer)
        type(bm_boundary), intent(in) :: boundary
        integer, intent(in) :: depth
        type(bm_boundary_layer) :: layer
        type(c_boundary_layer_t) :: c
        integer :: status
        status = c_boundary_cells(raw(boundary), depth, c)
        if (status /= BM_OK) return
        layer = bm_boundary_layer(from_c(c%faces, status), from_c(c%inside, status), &
            from_c(c%ghosts, status), narrow(c%step), c%axis + 1, c%sign)
    end function

    subroutine bm_boundary_normals(boundary, normals, status)
        type(bm_boundary), intent(in) :: boundary
        real(c_double), intent(inout), target :: normals(:, :, :, :)
        integer, intent(out) :: status
        type(c_boundary_layer_t) :: layer
        type(c_points_t) :: c
        status = c_boundary_cells(raw(boundary), 1, layer)
        call describe_vectors(normals, layer%faces, c, status)
        if (status == BM_OK) status = c_boundary_normals(raw(boundary), c)
    end subroutine

end module
