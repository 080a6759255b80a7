! walls.h. Blocks, cells, faces, boundaries and connections count from 1, and 0 stands for none.
module blockmesh_walls
    use blockmesh_c
    use blockmesh_constants
    use blockmesh_handles
    use blockmesh_layout
    use blockmesh_text
    use blockmesh_values
    implicit none
    private
    public :: bm_walls_new, bm_walls_free, bm_walls_distance, bm_walls_distance_at, bm_add_measures

    type, public :: bm_nearest_wall
        integer :: block = 0, cell(3) = 0, face = 0, boundary = 0, connection = 0
        real(c_double) :: point(3) = 0
        logical :: is_image = .false.
        type(bm_motion) :: motion
    end type

contains

    ! `kinds` is a list, such as [BM_KIND_WALL, BM_KIND_SLIP_WALL].
    subroutine bm_walls_new(model, walls, status, conditions, kinds, periodic, context)
        type(bm_model), intent(in) :: model
        type(bm_walls), intent(out) :: walls
        integer, intent(out) :: status
        character(len=*), intent(in), optional :: conditions(:)
        integer, intent(in), optional :: kinds(:)
        logical, intent(in), optional :: periodic
        type(bm_context), intent(in), optional :: context
        type(c_walls_options_t) :: options
        type(c_ptr), allocatable, target :: list(:)
        type(text_pool) :: pool
        type(c_ptr) :: c_context, made
        call prepare(walls, status, context, c_context)
        if (status == BM_OK) call choose(options, list, pool, status, conditions, kinds, periodic)
        if (status == BM_OK) status = c_walls_new(raw(model), options, c_context, made)
        call drop(pool)
        call adopt(walls, made, status)
    end subroutine

    ! measures.h. The walls are chosen as in bm_walls_new.
    subroutine bm_add_measures(model, result, status, names, conditions, kinds, periodic, context)
        type(bm_model), intent(in) :: model
        type(bm_model), intent(out) :: result
        integer, intent(out) :: status
        character(len=*), intent(in), optional :: names, conditions(:)
        integer, intent(in), optional :: kinds(:)
        logical, intent(in), optional :: periodic
        type(bm_context), intent(in), optional :: context
        type(c_walls_options_t) :: options
        type(c_ptr), allocatable, target :: list(:)
        type(text_pool) :: pool
        type(c_ptr) :: c_context, made
        call prepare(result, status, context, c_context)
        if (status == BM_OK) call choose(options, list, pool, status, conditions, kinds, periodic)
        if (status == BM_OK .and. present(names)) then
            status = c_add_measures(raw(model), c_text(names), options, c_context, made)
        else if (status == BM_OK) then
            status = c_add_measures(raw(model), c_text('all'), options, c_context, made)
        end if
        call drop(pool)
        call adopt(result, made, status)
    end subroutine

    ! The options point into `list` and `pool`.
    subroutine choose(options, list, pool, status, conditions, kinds, periodic)
        type(c_walls_options_t), intent(out) :: options
        type(c_ptr), allocatable, target, intent(inout) :: list(:)
        type(text_pool), intent(inout) :: pool
        integer, intent(out) :: status
        character(len=*), intent(in), optional :: conditions(:)
        integer, intent(in), optional :: kinds(:)
        logical, intent(in), optional :: periodic
        integer :: n, failure
        options = default_walls_options()
        if (present(periodic)) options%periodic = flag(periodic)
        if (present(conditions)) options%condition_count = size(conditions)
        allocate (list(options%condition_count + 1), stat=failure)
        if (failure /= 0) then
            status = out_of_memory()
            return
        end if
        do n = 1, int(options%condition_count)
            call hold(pool, conditions(n), list(n))
        end do
        options%conditions = c_loc(list(1))
        status = pool%status
        if (.not. present(kinds)) return
        if (any(kinds < 0 .or. kinds > 30)) status = refuse('there is no such kind')
        do n = 0, 30
            if (any(kinds == n)) options%kinds = ibset(options%kinds, n)
        end do
    end subroutine

    subroutine bm_walls_free(walls)
        type(bm_walls), intent(inout) :: walls
        call c_walls_free(retire(walls))
    end subroutine

    elemental type(bm_nearest_wall) function nearest_from_c(c)
        type(c_nearest_wall_t), intent(in) :: c
        nearest_from_c = bm_nearest_wall(to_one(c%block), to_one(c%cell), c%face + 1, &
            to_one(c%boundary), to_one(c%connection), c%point, c%is_image == 1, from_c(c%motion))
    end function

    ! The arrays may be any sections of the shape of `range`, or of all the block's sites. Those are
    ! cells unless `sites` says otherwise.
    subroutine bm_walls_distance(walls, block, distances, status, sites, range, nearest, context)
        type(bm_walls), intent(in) :: walls
        type(bm_block), intent(in) :: block
        real(c_double), intent(inout), target :: distances(:, :, :)
        integer, intent(out) :: status
        integer, intent(in), optional :: sites
        type(bm_range), intent(in), optional :: range
        type(bm_nearest_wall), intent(inout), optional :: nearest(:, :, :)
        type(bm_context), intent(in), optional :: context
        type(c_range_t) :: c
        type(c_ptr) :: c_context, first
        integer(c_int64_t) :: stride(3)
        integer :: chosen
        chosen = BM_SITES_CELLS
        if (present(sites)) chosen = sites
        c_context = c_null_ptr
        status = c_block_size(raw(block), c%hi)
        if (present(context)) call unwrap(context, 'context', c_context, status)
        c%hi = max(c%hi - merge(2, 1, chosen == BM_SITES_CELLS), 0_c_int64_t)
        if (present(range)) c = to_c(range)
        call describe(distances, extents(c), first, stride, status)
        if (present(nearest)) then
            call check_shape(shape(nearest), extents(c), status)
            if (status == BM_OK) call find_nearest(distances, extents(c))
        else if (status == BM_OK) then
            status = c_walls_distance(raw(walls), raw(block), chosen, c, stride, c_context, first, &
                c_null_ptr)
        end if
    contains
        ! Both outputs have the same steps in C, so both are packed.
        subroutine find_nearest(packed, n)
            integer(c_int64_t), intent(in) :: n(3)
            real(c_double), intent(inout), target :: packed(n(1), n(2), n(3))
            type(c_nearest_wall_t), allocatable, target :: found(:, :, :)
            integer :: failure
            allocate (found(n(1), n(2), n(3)), stat=failure)
            if (failure /= 0) status = out_of_memory()
            if (status == BM_OK) status = c_walls_distance(raw(walls), raw(block), chosen, c, &
                [1_c_int64_t, n(1), n(1) * n(2)], c_context, c_loc(packed), c_loc(found))
            if (status == BM_OK) nearest = nearest_from_c(found)
        end subroutine
    end subroutine

    ! `positions` has the shape (3, count), or (2, count) if z is 0.
    subroutine bm_walls_distance_at(walls, positions, distances, status, nearest, context)
        type(bm_walls), intent(in) :: walls
        real(c_double), intent(in) :: positions(:, :)
        real(c_double), intent(inout) :: distances(:)
        integer, intent(out) :: status
        type(bm_nearest_wall), intent(inout), optional :: nearest(:)
        type(bm_context), intent(in), optional :: context
        type(c_nearest_wall_t), allocatable, target :: found(:)
        type(c_ptr) :: c_context, c_found
        integer(c_int64_t) :: count, width
        integer :: failure
        count = size(positions, 2, c_int64_t)
        width = merge(2, 3, size(positions, 1) == 2)
        status = BM_OK
        c_context = c_null_ptr
        c_found = c_null_ptr
        if (present(context)) call unwrap(context, 'context', c_context, status)
        if (count == 0) return
        call check_shape(shape(positions), [width, count], status)
        call check_shape(shape(distances), [count], status)
        if (present(nearest)) then
            call check_shape(shape(nearest), [count], status)
            allocate (found(count), stat=failure)
            if (failure /= 0) status = out_of_memory()
            if (status == BM_OK) c_found = c_loc(found)
        end if
        if (status == BM_OK) call search(positions, distances)
        if (status == BM_OK .and. present(nearest)) nearest = nearest_from_c(found)
    contains
        subroutine search(xyz, packed)
            real(c_double), intent(in), target :: xyz(width, count)
            real(c_double), intent(inout), target :: packed(count)
            type(c_ptr) :: z
            z = c_null_ptr
            if (width == 3) z = c_loc(xyz(width, 1))
            status = c_walls_distance_at(raw(walls), count, c_loc(xyz(1, 1)), c_loc(xyz(2, 1)), z, &
                width, c_context, c_loc(packed), c_found)
        end subroutine
    end subroutine

end module
