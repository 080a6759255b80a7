! The metrics of the bend, in sections of larger arrays, and the layers at its boundaries.
program test_metrics
    use expectations
    implicit none
    type(bm_model) :: model
    type(bm_block) :: block
    type(bm_context) :: context
    type(bm_boundary_layer) :: layer
    real(dp), allocatable :: volumes(:, :, :), centroids(:, :, :, :), divergence(:, :, :)
    real(dp), allocatable :: areas(:, :, :, :), centres(:, :, :, :), flux(:, :, :)
    real(dp) :: part(2, 1, 1), turned(2, 1, 1, 3)
    integer :: n(3), m(3), e(3), axis, b

    call bm_model_read(example('bend.grd'), model, status)
    call bm_context_new(context, status)
    block = bm_model_block(model, 1)
    n = bm_block_size(block) - 1
    allocate (volumes(0:n(1) + 1, 0:n(2) + 1, 0:n(3) + 1), centroids(n(1), n(2), n(3), 3))
    volumes = 0
    call bm_block_cell_metrics(block, status, volumes(1:n(1), 1:n(2), 1:n(3)), centroids, &
        context=context)
    call expect_ok('cells')
    call expect(count(volumes > 0) == product(n), 'positive volumes, and ghosts left alone')

    call bm_block_cell_metrics(block, status, volumes=part, range=bm_range([1, 2, 1], [2, 2, 1]))
    call expect(all(part(:, 1, 1) == volumes(1:2, 2, 1)), 'a range')
    call bm_block_cell_metrics(block, status, centroids=turned(2:1:-1, :, :, 3:1:-1), &
        range=bm_range([1, 2, 1], [2, 2, 1]))
    call expect(all(turned(:, 1, 1, :) == centroids(2:1:-1, 2, 1, 3:1:-1)), 'reversed sections')
    call bm_block_cell_metrics(block, status, volumes)
    call expect_refused('an array of another shape')
    call bm_block_face_metrics(block, 0, status, centroids)
    call expect_refused('axes count from 1')

    ! The divergence of the position is 3, and the bend's faces are plane.
    allocate (divergence(n(1), n(2), n(3)))
    divergence = 0
    do axis = 1, 3
        e = merge(1, 0, [1, 2, 3] == axis)
        m = n + e
        allocate (areas(m(1), m(2), m(3), 3), centres(m(1), m(2), m(3), 3), flux(m(1), m(2), m(3)))
        call bm_block_face_metrics(block, axis, status, areas, centres, context=context)
        call expect_ok('faces')
        flux = sum(areas * centres, 4)
        divergence = divergence + flux(1 + e(1):, 1 + e(2):, 1 + e(3):) - flux(:n(1), :n(2), :n(3))
        do b = 1, bm_block_boundary_count(block)
            call check_boundary(bm_block_boundary(block, b))
        end do
        deallocate (areas, centres, flux)
    end do
    call expect(all(abs(divergence / volumes(1:n(1), 1:n(2), 1:n(3)) - 3) < 1e-9_dp), 'Gauss')

    layer = bm_boundary_cells(bm_block_boundary(block, 1), 0)
    call expect(layer%axis == 0, 'a depth of 0')
    call bm_context_free(context)
    call bm_model_free(model)
    deallocate (volumes, centroids, divergence)
    call finish()

contains

    subroutine check_boundary(boundary)
        type(bm_boundary), intent(in) :: boundary
        real(dp), allocatable :: normals(:, :, :, :)
        real(dp) :: area(3)
        integer :: f(3), s(3)
        layer = bm_boundary_cells(boundary, 2)
        if (layer%axis /= axis) return
        f = layer%faces%lo
        call expect(f(axis) == merge(1, n(axis) + 1, layer%sign < 0), 'the faces')
        call expect(layer%inside%hi(axis) == merge(2, n(axis) - 1, layer%sign < 0), 'the cells')
        call expect(layer%ghosts%hi(axis) == merge(-1, n(axis) + 2, layer%sign < 0), 'the ghosts')
        call expect(all(layer%inside%lo + layer%step == layer%ghosts%lo), 'the step')
        s = layer%faces%hi - f + 1
        allocate (normals(s(1), s(2), s(3), 3))
        call bm_boundary_normals(boundary, normals, status)
        call expect_ok('normals')
        area = layer%sign * areas(f(1), f(2), f(3), :)
        call expect(all(abs(normals(1, 1, 1, :) - area / sqrt(sum(area**2))) < 1e-14_dp), 'outward')
    end subroutine

end program
