! Blockings, their hexas, and meshing.
program test_blocking
    use expectations
    implicit none
    type(bm_model) :: pipe, cylinder, sector

    call bm_model_read(example('../blockings/pipe.blk'), pipe, status)
    call bm_model_read(example('../blockings/sector.blk'), sector, status)
    call bm_model_read(example('cylinder.yaml'), cylinder, status)
    call hexas_lead_to_the_blocking(pipe)
    call hexas_lead_to_the_blocking(cylinder)
    call lattice(bm_model_blocking(sector))
    call no_lattice(bm_model_blocking(cylinder))
    call associations(bm_model_blocking(pipe))
    call meshing()
    call beyond_the_lists(bm_model_blocking(pipe))
    call bm_model_free(sector)
    call bm_model_free(cylinder)
    call freed()
    call finish()

contains

    subroutine hexas_lead_to_the_blocking(model)
        type(bm_model), intent(in) :: model
        type(bm_blocking) :: blocking
        type(bm_hexa) :: hexa
        type(bm_range) :: r
        type(bm_condition) :: material
        integer(long) :: vertices(8)
        integer :: n, a, corner, classes(3)
        blocking = bm_model_blocking(model)
        call expect(bm_model_hexa_count(model) > 0, 'hexas')
        do n = 1, bm_model_hexa_count(model)
            hexa = bm_model_hexa(model, n)
            r = bm_hexa_range(hexa)
            classes = bm_hexa_classes(hexa)
            vertices = bm_hexa_vertices(hexa)
            material = bm_hexa_material(hexa)
            call expect(all(classes == 0 .eqv. r%hi == r%lo), 'no class along a flat axis')
            do a = 1, bm_model_dimension(model)
                call expect(bm_blocking_class_intervals(blocking, classes(a)) &
                    == r%hi(a) - r%lo(a), 'the intervals of a class')
            end do
            ! The pipe's middle layer of vertices is hidden.
            corner = merge(1, 8, r%lo(3) == 1)
            a = bm_blocking_find_vertex(blocking, vertices(corner))
            call expect(bm_blocking_vertex_number(blocking, a) == vertices(corner), 'a corner')
            call expect(bm_blocking_family_name(blocking, material%id) == material%name, 'a family')
        end do
    end subroutine

    subroutine lattice(blocking)
        type(bm_blocking), intent(in) :: blocking
        integer :: axis, start, n
        call expect(bm_blocking_vertex_count(blocking) == 8 .and. bm_blocking_axis_count(blocking) &
            == 3 .and. bm_blocking_class_count(blocking) == 5, 'the counts')
        call expect(bm_blocking_family_count(blocking) == 3, 'the families')
        n = bm_blocking_find_vertex(blocking, 6_long)
        call expect(all(bm_blocking_vertex_position(blocking, n) == [0, 2, 0]), 'a position')
        call expect(all([(bm_blocking_vertex_lattice(blocking, n, axis), axis = 1, 3)] &
            == [3, 1, 0]), 'lattice indices are those of the file')
        n = bm_blocking_class_intervals(blocking, 4, axis, start)
        call expect(all([n, axis, start] == [12, 2, 0]), 'where a class starts')
    end subroutine

    subroutine no_lattice(blocking)
        type(bm_blocking), intent(in) :: blocking
        integer :: axis, start, n
        n = bm_blocking_class_intervals(blocking, 1, axis, start)
        call expect(all([n, axis, start] == [40, 0, -1]), 'a class without a lattice')
        call expect(bm_blocking_vertex_lattice(blocking, 1, 1) == -1, 'a vertex without one')
    end subroutine

    subroutine associations(blocking)
        type(bm_blocking), intent(in) :: blocking
        character(len=:), allocatable :: name
        integer :: n, on_curves
        call expect(bm_blocking_vertex_association(blocking, 1) == BM_ON_SURFACE, 'on a surface')
        on_curves = 0
        do n = 1, bm_blocking_vertex_count(blocking)
            if (bm_blocking_vertex_association(blocking, n, name) /= BM_ON_CURVE) cycle
            call expect(len(name) > 0, 'the name of a curve')
            on_curves = on_curves + 1
        end do
        call expect(on_curves > 0, 'on curves')
    end subroutine

    subroutine meshing()
        type(bm_model) :: grid, merged
        character(len=20), parameter :: none = 'none'
        call bm_mesh(pipe, grid, status, geometry=none, refine=2d0)
        call expect(bm_model_cell_count(grid) == 8 * bm_model_cell_count(pipe), 'refining')
        call bm_model_free(grid)
        call bm_mesh(pipe, grid, status, blocks=BM_MESH_OUTPUT_BLOCKS)
        call expect(bm_model_block_count(grid) == 2, 'output blocks')
        call expect(bm_hexa_output_block(bm_model_hexa(pipe, 1)) == 1, 'the number of one')
        call expect(bm_hexa_output_block(bm_model_hexa(cylinder, 1)) == -1, 'none')
        call bm_model_free(grid)
        call bm_mesh(pipe, grid, status, refine=0d0)
        call expect_refused('no factor')
        call bm_mesh(pipe, grid, status, geometry='there is no such file')
        call expect(status == BM_ERROR_IO .and. .not. bm_is_valid(grid), 'a missing geometry')
        call bm_merge(pipe, merged, status, effort=0)
        call expect(.not. bm_is_valid(bm_model_blocking(merged)), 'a merge has no blocking')
        call bm_mesh(merged, grid, status)
        call expect(status == BM_ERROR_UNSUPPORTED, 'nothing to mesh')
        call bm_model_free(merged)
    end subroutine

    subroutine beyond_the_lists(blocking)
        type(bm_blocking), intent(in) :: blocking
        character(len=:), allocatable :: name
        real(dp) :: xyz(3)
        integer :: n
        do n = 0, 17, 17
            xyz = bm_blocking_vertex_position(blocking, n)
            call expect(all(xyz /= xyz), 'no position')
            call expect(bm_blocking_vertex_number(blocking, n) == -1, 'no number')
            call expect(bm_blocking_vertex_association(blocking, n, name) == -1, 'no association')
            call expect(len(name) == 0, 'no name')
            call expect(bm_blocking_vertex_lattice(blocking, 1, n) == -1, 'no axis')
            call expect(bm_blocking_class_intervals(blocking, n) == -1, 'no class')
            call expect(bm_blocking_family_name(blocking, n) == '', 'no family')
        end do
        call expect(bm_blocking_find_vertex(blocking, 999_long) == 0, 'no such vertex')
    end subroutine

    subroutine freed()
        type(bm_blocking) :: blocking
        type(bm_hexa) :: hexa
        type(bm_model) :: grid
        blocking = bm_model_blocking(pipe)
        hexa = bm_model_hexa(pipe, 1)
        call bm_model_free(pipe)
        call expect(bm_blocking_vertex_count(blocking) == -1, 'a freed blocking')
        call expect(all(bm_hexa_vertices(hexa) == -1) .and. all(bm_hexa_classes(hexa) == 0), &
            'a freed hexa')
        call bm_mesh(pipe, grid, status)
        call expect_refused('meshing a freed model')
    end subroutine

end program
