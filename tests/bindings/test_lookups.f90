! What goes into a builder comes out of the look-ups, counted from 1.
program test_lookups
    use expectations
    implicit none
    integer, parameter :: n(3) = [3, 4, 2]
    type(bm_model) :: model
    type(bm_block) :: left, right

    call build()
    left = bm_model_block(model, 1)
    right = bm_model_block(model, 2)
    call totals()
    call blocks()
    call hexas()
    call connections()
    call boundaries()
    call operations()
    call conditions()
    call plan()
    call vectors()
    call bm_model_free(model)
    call indices()
    call longest_block()
    call library()
    call finish()

contains

    ! Two blocks side by side along x, on two ranks. The left one repeats along y.
    subroutine build()
        type(bm_builder) :: builder
        type(bm_source) :: copied, formula
        real(dp) :: x(3, 4, 2), y(3, 4, 2), z(3, 4, 2)
        integer :: i, j, k
        x = reshape([(((i, i = 0, 2), j = 0, 3), k = 0, 1)], n)
        y = reshape([(((j, i = 0, 2), j = 0, 3), k = 0, 1)], n)
        z = reshape([(((k, i = 0, 2), j = 0, 3), k = 0, 1)], n)
        call bm_source_copy(x, y, z, copied, status)
        x = -1
        call bm_source_cartesian(n, [2d0, 0d0, 0d0], [1d0, 1d0, 1d0], formula, status)
        call bm_builder_new(builder, status)
        call bm_builder_add_block(builder, n, status, copied, label='near', rank=0)
        call bm_builder_add_block(builder, n, status, formula, rank=1)
        call bm_builder_add_connection(builder, 1, bm_face_range(BM_FACE_IMAX, n), 2, &
            bm_transform(offset=[-2, 0, 0]), status, name='seam', label='inner', &
            condition=bm_condition('fan', 'FAN'), surface=7)
        call bm_builder_add_connection(builder, 1, bm_face_range(BM_FACE_JMIN, n), 1, &
            bm_transform(offset=[0, 3, 0]), status, periodic=.true.)
        call bm_builder_add_boundary(builder, 2, bm_face_range(BM_FACE_IMAX, n), status, &
            name='tip', label='far', surface=9, pole=.true.)
        call bm_builder_add_hexa(builder, 2, bm_range([1, 1, 1], [3, 2, 2]), status, &
            material=bm_condition('air', 'Fluid'), output_block=5_long)
        call bm_builder_add_hexa(builder, 2, bm_range([1, 2, 1], n), status)
        call bm_builder_finish(builder, model, status)
        call expect_ok('building')
        call bm_builder_free(builder)
        call bm_source_release(copied)
        call bm_source_release(formula)
    end subroutine

    subroutine totals()
        type(bm_condition) :: last
        real(dp) :: bounds(6)
        integer :: repair
        call expect(bm_model_format(model) == '' .and. bm_model_has_points(model), 'the origin')
        call expect(bm_model_dimension(model) == 3 .and. bm_model_point_count(model) == 48 &
            .and. bm_model_superblock_count(model) == 2, 'the totals')
        call expect(bm_model_connection_count(model) == 4 &
            .and. bm_model_boundary_count(model) == 8, 'the patches')
        call bm_model_bounds(model, bounds, status)
        call expect(all(bounds == [0, 0, 0, 4, 3, 1]), 'the bounds')
        call bm_block_bounds(bm_model_block(model, 1), bounds, status, &
            bm_range([2, 1, 1], [2, 2, 1]))
        call expect(all(bounds == [1, 0, 0, 1, 1, 0]), 'the bounds of a range')
        last = bm_model_condition(model, bm_model_condition_count(model))
        call expect(last%name == 'fan', 'the last condition')
        call expect(bm_model_repair(model, bm_model_repair_count(model), repair) /= '', 'a repair')
        call expect(repair == BM_REPAIR_FACE_FILLED, 'its kind')
        call expect(bm_model_repair(model, 0, repair) == '', 'repair 0')
        deallocate (last%name, last%type)
    end subroutine

    subroutine blocks()
        call expect(bm_block_index(right) == 2 .and. bm_block_rank(right) == 1, 'index and rank')
        call expect(bm_block_label(left) == 'near' .and. bm_block_level(left) == -1, 'a label')
        call expect(bm_block_dimension(left) == 3 .and. bm_block_point_count(left) == 24 &
            .and. bm_block_cell_count(left) == 6, 'the counts')
        call expect(bm_block_connection_count(left) == 3 .and. bm_block_boundary_count(left) == 3, &
            'the patches of a block')
        call expect(.not. bm_block_has_iblank(left), 'no iblank')
        call expect(all(point(left, n) == [2, 3, 1] .and. point(right, [1, 1, 1]) == [2, 0, 0]), &
            'the points of a copy and of a formula')
    end subroutine

    subroutine hexas()
        type(bm_superblock) :: array
        type(bm_condition) :: material
        array = bm_block_superblock(right)
        call expect(all(bm_superblock_size(array) == [1, 2, 1]), 'a superblock')
        call expect(bm_block_index(bm_superblock_block(array)) == 2, 'its block')
        call expect(bm_block_hexa_count(right) == 2, 'its hexas')
        call expect(same(bm_hexa_range(bm_block_hexa(right, 2)), bm_range([1, 2, 1], n)), 'a hexa')
        material = bm_hexa_material(bm_block_hexa(right, 1))
        call expect(material%name == 'air', 'a material')
        call expect(bm_hexa_output_block(bm_block_hexa(right, 1)) == 5, 'an output block')
        deallocate (material%name, material%type)
    end subroutine

    subroutine connections()
        type(bm_connection) :: seam, periodic
        type(bm_condition) :: condition
        type(bm_motion) :: motion
        seam = bm_block_connection(left, 1)
        periodic = bm_block_connection(left, 2)
        condition = bm_connection_condition(seam)
        call expect(bm_connection_name(seam) == 'seam' .and. condition%type == 'FAN', 'a join')
        call expect(bm_connection_label(seam) == 'inner', 'its label')
        call expect(bm_connection_cell_count(seam) == 3, 'its cells')
        call expect(bm_connection_surface(bm_connection_reverse(seam)) == -7, 'its other side')
        call expect(all(bm_transform_apply(bm_connection_donor_transform(seam), [1, 2, 2]) &
            == [3, 2, 2]), 'from the donor')
        call expect(bm_connection_is_periodic(periodic) &
            .and. .not. bm_connection_is_periodic(seam), 'which is periodic')
        call bm_connection_motion(periodic, motion, status)
        call expect(all(abs(motion%shift - [0, 3, 0]) < 1d-12), 'a fitted motion')
        deallocate (condition%name, condition%type)
    end subroutine

    subroutine boundaries()
        type(bm_boundary) :: tip
        tip = bm_block_boundary(right, 1)
        call expect(bm_boundary_index(tip) == 4 .and. bm_block_index(bm_boundary_block(tip)) == 2, &
            'the place of a boundary')
        call expect(bm_boundary_face(tip) == BM_FACE_IMAX &
            .and. same(bm_boundary_range(tip), bm_range([3, 1, 1], n)), 'its points')
        call expect(bm_boundary_name(tip) == 'tip', 'its name')
        call expect(bm_boundary_label(tip) == 'far' .and. bm_boundary_surface(tip) == 9, 'its tags')
        call expect(bm_boundary_cell_count(tip) == 3 .and. bm_boundary_is_pole(tip), 'a pole')
    end subroutine

    subroutine operations()
        type(bm_model) :: loaded, pieces
        type(bm_report) :: report
        type(bm_range) :: r
        integer :: source
        call bm_model_load(model, loaded, status)
        call bm_split(loaded, 4, pieces, status, uncut=[.false., .true., .true.])
        call bm_block_source(bm_model_block(pieces, 4), source, r, status)
        call expect(source == 2 .and. same(r, bm_range([2, 1, 1], n)), 'the source of a piece')
        call bm_check(model, report, status)
        call expect(bm_report_fault_count(report) == 0 .and. bm_report_finding_count(report) > 0, &
            'remarks alone')
        call expect(bm_report_distinct_points(report) == 40, 'distinct points')
        call bm_report_free(report)
        call bm_model_free(pieces)
        call bm_model_free(loaded)
    end subroutine

    subroutine conditions()
        type(bm_model) :: named
        call bm_apply_conditions(model, example('cylinder.yaml'), named, status)
        call expect(status == BM_ERROR_DATA .and. bm_error_line() > 0, 'malformed rules')
        call bm_apply_conditions(model, example('../../tests/bindings/rules.yaml'), named, status)
        call expect(bm_model_condition_count(named) == bm_model_condition_count(model) + 1, 'rules')
        call bm_model_free(named)
    end subroutine

    subroutine plan()
        type(bm_halo) :: halo
        type(bm_gap) :: gap
        call bm_halo_new(model, halo, status, rank=1, corners=.false.)
        call expect(bm_halo_rank(halo) == 1 .and. bm_halo_peer_count(halo) == 1, 'a rank''s plan')
        gap = bm_halo_gap(halo, bm_halo_gap_count(halo))
        call expect(gap%block == 2 .and. all(gap%range%lo >= 0 .and. gap%range%hi <= n), 'a gap')
        gap = bm_halo_gap(halo, 0)
        call expect(gap%block == 0, 'gap 0')
        call bm_halo_free(halo)
    end subroutine

    subroutine vectors()
        type(bm_halo) :: halo
        type(bm_field) :: field
        real(dp), target :: q(4, 0:4, 0:5, 0:3, 2)
        call bm_halo_new(model, halo, status, sites=BM_SITES_POINTS)
        call bm_field_new(halo, field, status, components=4, interleaved=.true.)
        call bm_halo_free(halo)
        call expect(bm_field_component_count(field) == 4 .and. bm_field_is_interleaved(field) &
            .and. bm_field_type(field) == BM_VALUE_FLOAT64, 'a field')
        call bm_field_add_vector(field, 3, 3, BM_VECTOR_POSITION, status)
        call expect_refused('a vector beyond the components')
        call bm_field_add_vector(field, 2, 3, BM_VECTOR_POSITION, status)
        q = 0
        call bm_field_bind(field, 1, q(:, :, :, :, 1), status)
        call bm_field_bind(field, 2, q(:, :, :, :, 2), status)
        call bm_field_exchange(field, status)
        call expect(all(abs(q(:, 1, 0, 1, 1) - [0, 0, -3, 0]) < 1d-12), 'a shifted ghost')
        call bm_field_free(field)
        call bm_field_bind(field, 1, q(:, :, :, :, 1), status)
        call expect_refused('a freed field')
    end subroutine

    subroutine indices()
        type(bm_transform) :: mirror
        type(bm_range) :: cells
        mirror = bm_transform(sign=[-1, 1, 1], offset=[6, 0, 0])
        cells = bm_range([1, 1, 1], [2, 3, 1])
        call expect(bm_range_count(cells) == 6 .and. bm_range_count(bm_range()) == -1, 'counting')
        call expect(bm_range_contains(cells, [2, 3, 1]) &
            .and. .not. bm_range_contains(cells, [0, 1, 1]), 'containing')
        call expect(same(bm_range_map_cells(cells, mirror), bm_range([3, 1, 1], [4, 3, 1])), &
            'mirrored cells')
        call expect(bm_transform_is_mirror(mirror), 'a mirror')
        call expect(all(bm_transform_apply(bm_transform_compose(mirror, bm_transform(offset=1)), &
            [1, 1, 1]) == [6, 2, 2]), 'composing')
    end subroutine

    subroutine longest_block()
        type(bm_builder) :: builder
        type(bm_model) :: line
        call bm_builder_new(builder, status)
        call bm_builder_add_block(builder, [huge(1), 1, 1], status)
        call bm_builder_finish(builder, line, status)
        call expect(all(bm_block_size(bm_model_block(line, 1)) == [huge(1), 1, 1]), 'a long block')
        call bm_builder_free(builder)
        call bm_model_free(line)
    end subroutine

    subroutine library()
        type(bm_context) :: context
        type(bm_format) :: first
        call expect(bm_version() / 1000000 == 1, 'the version')
        call expect(index(bm_version_string(), '1.') == 1, 'as text')
        call expect(bm_status_text(BM_ERROR_MEMORY) == 'out of memory', 'a status')
        status = bm_error_set(BM_ERROR_DATA, 'wrong', 'a file', offset=12_long)
        call expect(bm_error_offset() == 12 .and. bm_error_line() == -1, 'the place of an error')
        call bm_context_new(context, status)
        call bm_context_set_threads(context, 3, status)
        call expect(bm_context_threads(context) == 3, 'threads')
        call expect(bm_context_limit(context, BM_LIMIT_NESTING) == 64, 'a limit')
        call bm_context_free(context)
        call expect(bm_context_threads(context) == -1, 'a freed context')
        first = bm_format_at(1)
        call expect(index(bm_format_suffixes(first), '.grd') == 1, 'the first format')
        call expect(bm_format_description(first) /= '', 'its description')
        call expect(bm_format_can_read(first) .and. bm_format_can_write(first) &
            .and. bm_format_setting_count(first) > 0, 'what it can do')
        call expect(bm_is_valid(bm_format_at(bm_format_count())), 'the last format')
        call expect(.not. bm_is_valid(bm_format_at(0)), 'format 0')
    end subroutine

end program
