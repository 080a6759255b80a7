! connect.h, conditions.h, merge.h, split.h and mesh.h. An optional argument has the name, the
! meaning and the default of the field in the call's options struct.
module blockmesh_operations
    use blockmesh_c
    use blockmesh_constants
    use blockmesh_handles
    use blockmesh_options
    use blockmesh_text
    use blockmesh_values
    implicit none
    private
    public :: bm_connect, bm_apply_conditions, bm_merge, bm_merge_schedule, bm_split
    public :: bm_mesh, bm_extrude, bm_apply_conditions_text, bm_unsplit

contains

    subroutine bm_connect(model, result, status, tolerance, motions, fresh, context)
        type(bm_model), intent(in) :: model
        type(bm_model), intent(out) :: result
        integer, intent(out) :: status
        type(bm_context), intent(in), optional :: context
        real(c_double), intent(in), optional :: tolerance
        type(bm_motion), intent(in), optional :: motions(:)
        logical, intent(in), optional :: fresh
        type(c_motion_t), allocatable, target :: c_motions(:)
        integer :: failed
        type(c_connect_options_t) :: options
        type(c_ptr) :: c_context, made
        call prepare(result, status, context, c_context)
        options = default_connect_options()
        if (present(tolerance)) options%tolerance = tolerance
        if (present(fresh)) options%fresh = flag(fresh)
        if (present(motions)) options%motion_count = size(motions)
        allocate (c_motions(options%motion_count), stat=failed)
        if (failed /= 0) then
            status = out_of_memory()
        else if (options%motion_count > 0) then
            c_motions(:) = to_c(motions)
            options%motions = c_loc(c_motions)
        end if
        if (status == BM_OK) status = c_connect(raw(model), options, c_context, made)
        call adopt(result, made, status)
    end subroutine

    subroutine bm_apply_conditions(model, path, result, status, context)
        type(bm_model), intent(in) :: model
        type(bm_model), intent(out) :: result
        integer, intent(out) :: status
        type(bm_context), intent(in), optional :: context
        character(len=*), intent(in) :: path
        type(c_ptr) :: c_context, made
        call prepare(result, status, context, c_context)
        if (status == BM_OK) status = c_apply_conditions(raw(model), c_text(path), c_context, made)
        call adopt(result, made, status)
    end subroutine

    subroutine bm_apply_conditions_text(model, text, result, status, context)
        type(bm_model), intent(in) :: model
        type(bm_model), intent(out) :: result
        integer, intent(out) :: status
        type(bm_context), intent(in), optional :: context
        character(len=*), intent(in) :: text
        type(c_ptr) :: c_context, made
        call prepare(result, status, context, c_context)
        if (status == BM_OK) &
            status = c_apply_conditions_text(raw(model), c_text(text), c_context, made)
        call adopt(result, made, status)
    end subroutine

    subroutine bm_merge(model, result, status, schedule, max_hexas, max_cells, seed, criteria, &
        effort, context)
        type(bm_model), intent(in) :: model
        type(bm_model), intent(out) :: result
        integer, intent(out) :: status
        type(bm_context), intent(in), optional :: context
        type(bm_model), intent(in), optional :: schedule
        integer, intent(in), optional :: max_hexas, criteria, effort
        integer(c_int64_t), intent(in), optional :: max_cells, seed
        type(c_merge_options_t) :: options
        type(c_ptr) :: c_context, made
        call prepare(result, status, context, c_context)
        options = default_merge_options()
        if (present(schedule)) call unwrap(schedule, 'schedule', options%schedule, status)
        if (present(max_hexas)) options%max_hexas = max_hexas
        if (present(max_cells)) options%max_cells = max_cells
        if (present(seed)) options%seed = seed
        if (present(criteria)) options%criteria = criteria
        if (present(effort)) options%effort = effort
        if (status == BM_OK) status = c_merge(raw(model), options, c_context, made)
        call adopt(result, made, status)
    end subroutine

    subroutine bm_merge_schedule(merged, schedule, status, context)
        type(bm_model), intent(in) :: merged
        type(bm_model), intent(out) :: schedule
        integer, intent(out) :: status
        type(bm_context), intent(in), optional :: context
        type(c_ptr) :: c_context, made
        call prepare(schedule, status, context, c_context)
        if (status == BM_OK) status = c_merge_schedule(raw(merged), c_context, made)
        call adopt(schedule, made, status)
    end subroutine

    subroutine bm_split(model, ranks, result, status, imbalance, multigrid_levels, &
        min_thickness, uncut, use_metis, context)
        type(bm_model), intent(in) :: model
        type(bm_model), intent(out) :: result
        integer, intent(out) :: status
        type(bm_context), intent(in), optional :: context
        integer, intent(in) :: ranks
        real(c_double), intent(in), optional :: imbalance
        integer, intent(in), optional :: multigrid_levels, min_thickness
        logical, intent(in), optional :: uncut(3), use_metis
        type(c_split_options_t) :: options
        type(c_ptr) :: c_context, made
        call prepare(result, status, context, c_context)
        options = split_options(imbalance, multigrid_levels, min_thickness, uncut, use_metis)
        if (status == BM_OK) status = c_split(raw(model), ranks, options, c_context, made)
        call adopt(result, made, status)
    end subroutine

    ! If no split made the model, the result is null and the status BM_OK.
    subroutine bm_unsplit(model, result, status, context)
        type(bm_model), intent(in) :: model
        type(bm_model), intent(out) :: result
        integer, intent(out) :: status
        type(bm_context), intent(in), optional :: context
        type(c_ptr) :: c_context, made
        made = c_null_ptr
        call prepare(result, status, context, c_context)
        if (status == BM_OK) status = c_unsplit(raw(model), c_context, made)
        call adopt(result, made, merge(status, BM_ERROR_ARGUMENT, c_associated(made)))
    end subroutine

    subroutine bm_mesh(model, result, status, geometry, refine, blocks, context)
        type(bm_model), intent(in) :: model
        type(bm_model), intent(out) :: result
        integer, intent(out) :: status
        type(bm_context), intent(in), optional :: context
        character(len=*), intent(in), optional :: geometry
        real(c_double), intent(in), optional :: refine
        integer, intent(in), optional :: blocks
        type(text_pool) :: pool
        type(c_mesh_options_t) :: options
        type(c_ptr) :: c_context, made
        call prepare(result, status, context, c_context)
        options = default_mesh_options()
        if (present(refine)) options%refine = refine
        if (present(blocks)) options%blocks = blocks
        call hold(pool, geometry, options%geometry)
        if (status == BM_OK) status = pool%status
        if (status == BM_OK) status = c_mesh(raw(model), options, c_context, made)
        call adopt(result, made, status)
        call drop(pool)
    end subroutine

    subroutine bm_extrude(model, cells, result, status, vector, degrees, centre, position, &
        first_side, last_side, periodic, context)
        type(bm_model), intent(in) :: model
        integer, intent(in) :: cells
        type(bm_model), intent(out) :: result
        integer, intent(out) :: status
        real(c_double), intent(in), optional :: vector(3), degrees, centre(3), position
        type(bm_condition), intent(in), optional :: first_side, last_side
        logical, intent(in), optional :: periodic
        type(bm_context), intent(in), optional :: context
        type(c_extrude_options_t) :: options
        type(text_pool) :: pool
        type(c_ptr) :: c_context, made
        call prepare(result, status, context, c_context)
        options = default_extrude_options()
        if (present(vector)) options%vector = vector
        if (present(degrees)) options%degrees = degrees
        if (present(centre)) options%centre = centre
        if (present(position)) options%position = position
        if (present(periodic)) options%periodic = flag(periodic)
        call hold_condition(pool, first_side, options%first_side)
        call hold_condition(pool, last_side, options%last_side)
        if (status == BM_OK) status = pool%status
        if (status == BM_OK) status = c_extrude(raw(model), wide(cells), options, c_context, made)
        call drop(pool)
        call adopt(result, made, status)
    end subroutine

end module
