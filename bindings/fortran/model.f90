! model.h and kind.h.
module blockmesh_model
    use blockmesh_c
    use blockmesh_constants
    use blockmesh_handles
    use blockmesh_text
    use blockmesh_values
    implicit none
    private
    public :: bm_model_free, bm_model_format, bm_model_dimension, bm_model_has_points
    public :: bm_model_point_count, bm_model_cell_count, bm_model_rank_count, bm_model_block_count
    public :: bm_model_block, bm_model_connection_count, bm_model_connection
    public :: bm_model_boundary_count, bm_model_boundary, bm_model_hexa_count, bm_model_hexa
    public :: bm_model_superblock_count, bm_model_superblock, bm_model_condition_count
    public :: bm_model_condition, bm_model_repair_count, bm_model_repair, bm_model_bounds
    public :: bm_model_load, bm_model_found_connection_count
    public :: bm_model_length_unit, bm_condition_kind, bm_condition_is_guessed, bm_kind_name

contains

    subroutine bm_model_free(model)
        type(bm_model), intent(inout) :: model
        call c_model_free(retire(model))
    end subroutine

    function bm_model_format(model) result(text)
        type(bm_model), intent(in) :: model
        character(len=:), allocatable :: text
        call take_text(c_model_format(raw(model)), text)
    end function

    function bm_model_dimension(model) result(number)
        type(bm_model), intent(in) :: model
        integer :: number
        number = c_model_dimension(raw(model))
    end function

    function bm_model_has_points(model) result(truth)
        type(bm_model), intent(in) :: model
        logical :: truth
        truth = c_model_has_points(raw(model)) == 1
    end function

    function bm_model_point_count(model) result(number)
        type(bm_model), intent(in) :: model
        integer(c_int64_t) :: number
        number = c_model_point_count(raw(model))
    end function

    function bm_model_cell_count(model) result(number)
        type(bm_model), intent(in) :: model
        integer(c_int64_t) :: number
        number = c_model_cell_count(raw(model))
    end function

    function bm_model_rank_count(model) result(number)
        type(bm_model), intent(in) :: model
        integer :: number
        number = c_model_rank_count(raw(model))
    end function

    function bm_model_found_connection_count(model) result(number)
        type(bm_model), intent(in) :: model
        integer :: number
        number = int(c_model_found_connection_count(raw(model)))
    end function

    function bm_model_length_unit(model) result(metres)
        type(bm_model), intent(in) :: model
        real(c_double) :: metres
        metres = c_model_length_unit(raw(model))
    end function

    function bm_model_block_count(model) result(number)
        type(bm_model), intent(in) :: model
        integer :: number
        number = int(c_model_block_count(raw(model)))
    end function

    function bm_model_block(model, n) result(found)
        type(bm_model), intent(in) :: model
        integer, intent(in) :: n
        type(bm_block) :: found
        call lend(found, c_model_block(raw(model), to_zero(n)), model)
    end function

    function bm_model_connection_count(model) result(number)
        type(bm_model), intent(in) :: model
        integer :: number
        number = int(c_model_connection_count(raw(model)))
    end function

    function bm_model_connection(model, n) result(found)
        type(bm_model), intent(in) :: model
        integer, intent(in) :: n
        type(bm_connection) :: found
        call lend(found, c_model_connection(raw(model), to_zero(n)), model)
    end function

    function bm_model_boundary_count(model) result(number)
        type(bm_model), intent(in) :: model
        integer :: number
        number = int(c_model_boundary_count(raw(model)))
    end function

    function bm_model_boundary(model, n) result(found)
        type(bm_model), intent(in) :: model
        integer, intent(in) :: n
        type(bm_boundary) :: found
        call lend(found, c_model_boundary(raw(model), to_zero(n)), model)
    end function

    function bm_model_hexa_count(model) result(number)
        type(bm_model), intent(in) :: model
        integer :: number
        number = int(c_model_hexa_count(raw(model)))
    end function

    function bm_model_hexa(model, n) result(found)
        type(bm_model), intent(in) :: model
        integer, intent(in) :: n
        type(bm_hexa) :: found
        call lend(found, c_model_hexa(raw(model), to_zero(n)), model)
    end function

    function bm_model_superblock_count(model) result(number)
        type(bm_model), intent(in) :: model
        integer :: number
        number = int(c_model_superblock_count(raw(model)))
    end function

    function bm_model_superblock(model, n) result(found)
        type(bm_model), intent(in) :: model
        integer, intent(in) :: n
        type(bm_superblock) :: found
        call lend(found, c_model_superblock(raw(model), to_zero(n)), model)
    end function

    function bm_model_condition_count(model) result(number)
        type(bm_model), intent(in) :: model
        integer :: number
        number = int(c_model_condition_count(raw(model)))
    end function

    function bm_model_condition(model, n) result(condition)
        type(bm_model), intent(in) :: model
        integer, intent(in) :: n
        type(bm_condition) :: condition
        call take_condition(c_model_condition(raw(model), to_zero(n)), condition)
    end function

    function bm_condition_kind(condition) result(number)
        type(bm_condition), intent(in) :: condition
        integer :: number
        type(c_condition_t) :: c
        type(text_pool) :: pool
        call hold_condition(pool, condition, c)
        number = -1
        if (pool%status == BM_OK) number = c_condition_kind(c)
        call drop(pool)
    end function

    function bm_condition_is_guessed(condition) result(is_guessed)
        type(bm_condition), intent(in) :: condition
        logical :: is_guessed
        type(c_condition_t) :: c
        type(text_pool) :: pool
        call hold_condition(pool, condition, c)
        is_guessed = .false.
        if (pool%status == BM_OK) is_guessed = c_condition_is_guessed(c) == 1
        call drop(pool)
    end function

    function bm_kind_name(kind) result(text)
        integer, intent(in) :: kind
        character(len=:), allocatable :: text
        call take_text(c_kind_name(kind), text)
    end function

    function bm_model_repair_count(model) result(number)
        type(bm_model), intent(in) :: model
        integer :: number
        number = int(c_model_repair_count(raw(model)))
    end function

    function bm_model_repair(model, n, kind) result(text)
        type(bm_model), intent(in) :: model
        integer, intent(in) :: n
        integer, intent(out), optional :: kind
        character(len=:), allocatable :: text
        integer(c_int32_t) :: found
        found = -1
        call take_message(c_model_repair(raw(model), to_zero(n), found), text)
        if (present(kind)) kind = found
    end function

    subroutine bm_model_bounds(model, bounds, status, context)
        type(bm_model), intent(in) :: model
        real(c_double), intent(out) :: bounds(6)
        integer, intent(out) :: status
        type(bm_context), intent(in), optional :: context
        type(c_ptr) :: c_context
        status = BM_OK
        c_context = c_null_ptr
        if (present(context)) call unwrap(context, 'context', c_context, status)
        if (status == BM_OK) status = c_model_bounds(raw(model), c_context, bounds)
    end subroutine

    subroutine bm_model_load(model, result, status, context)
        type(bm_model), intent(in) :: model
        type(bm_model), intent(out) :: result
        integer, intent(out) :: status
        type(bm_context), intent(in), optional :: context
        type(c_ptr) :: c_context, made
        call prepare(result, status, context, c_context)
        if (status == BM_OK) status = c_model_load(raw(model), c_context, made)
        call adopt(result, made, status)
    end subroutine

end module
