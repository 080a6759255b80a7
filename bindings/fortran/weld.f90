! weld.h. Points, cells, faces, zones and patches count from 1, and 0 stands for none.
module blockmesh_weld
    use blockmesh_c
    use blockmesh_constants
    use blockmesh_handles
    use blockmesh_text
    use blockmesh_values
    implicit none
    private
    public :: bm_weld_new, bm_weld_free, bm_weld_summary, bm_weld_zone, bm_weld_patch
    public :: bm_weld_block, bm_weld_points, bm_weld_cells, bm_weld_faces, bm_weld_numbers
    public :: bm_weld_gather, bm_fetch_fn

    type, public :: bm_weld_totals
        integer(c_int64_t) :: points = 0, cells = 0, faces = 0, internal_faces = 0
        integer(c_int64_t) :: cell_shapes(0:7) = 0, face_shapes(0:7) = 0
        integer :: zones = 0, patches = 0, regions = 0
        real(c_double) :: bounds(6) = 0, normal(3) = 0
        integer :: dimension = 0 ! 0 on failure.
    end type

    type, public :: bm_weld_group
        character(len=:), allocatable :: name ! Empty on failure.
        integer :: condition = 0
        integer(c_int64_t) :: first = 0, count = 0, shapes(0:7) = 0
        integer :: partner = 0
        type(bm_motion) :: motion
    end type

    type, public :: bm_weld_span
        integer(c_int64_t) :: first_point = 0, points = 0, first_cell = 0, cells = 0
        integer(c_int64_t) :: first_face = 0, faces = 0
        integer :: zone = 0 ! 0 on failure.
        logical :: is_left_handed = .false.
    end type

    ! `status` starts out as BM_OK; see bm_error_set().
    abstract interface
        subroutine bm_fetch_fn(block, range, components, values, status)
            import
            integer, intent(in) :: block, components
            type(bm_range), intent(in) :: range
            real(c_double), intent(out) :: values(components, range%lo(1):range%hi(1), &
                range%lo(2):range%hi(2), range%lo(3):range%hi(3))
            integer, intent(inout) :: status
        end subroutine
    end interface

    type :: fetcher
        procedure(bm_fetch_fn), pointer, nopass :: fetch => null()
        integer :: components = 0
    end type

contains

    subroutine bm_weld_new(model, weld, status, punctuation, reserved_names, max_elements, &
        max_faces, name_length, lower_case, shared_names, polyhedra, by_zone, for_solver, &
        holds_zones, context)
        type(bm_model), intent(in) :: model
        type(bm_weld), intent(out) :: weld
        integer, intent(out) :: status
        character(len=*), intent(in), optional :: punctuation, reserved_names
        integer(c_int64_t), intent(in), optional :: max_elements, max_faces
        integer, intent(in), optional :: name_length
        logical, intent(in), optional :: lower_case, shared_names, polyhedra, by_zone, for_solver
        logical, intent(in), optional :: holds_zones
        type(bm_context), intent(in), optional :: context
        type(c_weld_options_t) :: options
        type(text_pool) :: pool
        type(c_ptr) :: c_context, made
        call prepare(weld, status, context, c_context)
        options = default_weld_options()
        if (present(punctuation)) call hold(pool, punctuation, options%punctuation)
        if (present(reserved_names)) call hold(pool, reserved_names, options%reserved_names)
        if (present(max_elements)) options%max_elements = max_elements
        if (present(max_faces)) options%max_faces = max_faces
        if (present(name_length)) options%name_length = name_length
        if (present(lower_case)) options%lower_case = flag(lower_case)
        if (present(shared_names)) options%shared_names = flag(shared_names)
        if (present(polyhedra)) options%polyhedra = flag(polyhedra)
        if (present(by_zone)) options%by_zone = flag(by_zone)
        if (present(for_solver)) options%for_solver = flag(for_solver)
        if (present(holds_zones)) options%holds_zones = flag(holds_zones)
        if (status == BM_OK) status = pool%status
        if (status == BM_OK) status = c_weld_new(raw(model), options, c_context, made)
        call drop(pool)
        call adopt(weld, made, status)
    end subroutine

    subroutine bm_weld_free(weld)
        type(bm_weld), intent(inout) :: weld
        call c_weld_free(retire(weld))
    end subroutine

    type(bm_weld_totals) function bm_weld_summary(weld) result(totals)
        type(bm_weld), intent(in) :: weld
        type(c_weld_totals_t), pointer :: c
        type(c_ptr) :: found
        totals = bm_weld_totals()
        found = c_weld_summary(raw(weld))
        if (.not. c_associated(found)) return
        call c_f_pointer(found, c)
        totals = bm_weld_totals(c%points, c%cells, c%faces, c%internal_faces, c%cell_shapes, &
            c%face_shapes, int(c%zones), int(c%patches), int(c%regions), c%bounds, c%normal, &
            c%dimension)
    end function

    type(bm_weld_group) function group_at(found) result(group)
        type(c_ptr), intent(in) :: found
        type(c_weld_group_t), pointer :: c
        group%name = ''
        if (.not. c_associated(found)) return
        call c_f_pointer(found, c)
        call take_text(c%name, group%name)
        group%condition = to_one(c%condition)
        group%first = c%first + 1
        group%count = c%count
        group%shapes = c%shapes
        group%partner = to_one(c%partner)
        group%motion = from_c(c%motion)
    end function

    type(bm_weld_group) function bm_weld_zone(weld, n) result(group)
        type(bm_weld), intent(in) :: weld
        integer, intent(in) :: n
        group = group_at(c_weld_zone(raw(weld), to_zero(n)))
    end function

    type(bm_weld_group) function bm_weld_patch(weld, n) result(group)
        type(bm_weld), intent(in) :: weld
        integer, intent(in) :: n
        group = group_at(c_weld_patch(raw(weld), to_zero(n)))
    end function

    type(bm_weld_span) function bm_weld_block(weld, n) result(span)
        type(bm_weld), intent(in) :: weld
        integer, intent(in) :: n
        type(c_weld_span_t), pointer :: c
        type(c_ptr) :: found
        span = bm_weld_span()
        found = c_weld_block(raw(weld), to_zero(n))
        if (.not. c_associated(found)) return
        call c_f_pointer(found, c)
        span = bm_weld_span(c%first_point + 1, c%points, c%first_cell + 1, c%cells, &
            c%first_face + 1, c%faces, to_one(c%zone), c%is_left_handed == 1)
    end function

    ! The arrays of these calls say how many are wanted.
    subroutine bm_weld_points(weld, first, points, status)
        type(bm_weld), intent(in) :: weld
        integer(c_int64_t), intent(in) :: first
        real(c_double), intent(out) :: points(:, :)
        integer, intent(out) :: status
        status = BM_OK
        call check_shape([size(points, 1)], [3_c_int64_t], status)
        if (status == BM_OK) &
            status = c_weld_points(raw(weld), first - 1, size(points, 2, c_int64_t), points)
    end subroutine

    subroutine bm_weld_cells(weld, first, shapes, nodes, zones, status)
        type(bm_weld), intent(in) :: weld
        integer(c_int64_t), intent(in) :: first
        integer, intent(out) :: shapes(:)
        integer(c_int64_t), intent(out) :: nodes(:, :), zones(:)
        integer, intent(out) :: status
        integer(c_int64_t) :: n
        n = size(shapes, 1, c_int64_t)
        status = BM_OK
        if (n > 0) call check_shape([shape(nodes), size(zones)], [8_c_int64_t, n, n], status)
        if (status == BM_OK) status = c_weld_cells(raw(weld), first - 1, n, shapes, nodes, zones)
        if (status /= BM_OK .or. n == 0) return
        nodes = nodes + 1
        zones = zones + 1
    end subroutine

    subroutine bm_weld_faces(weld, first, nodes, owners, neighbours, status)
        type(bm_weld), intent(in) :: weld
        integer(c_int64_t), intent(in) :: first
        integer(c_int64_t), intent(out) :: nodes(:, :), owners(:), neighbours(:)
        integer, intent(out) :: status
        integer(c_int64_t) :: n
        n = size(owners, 1, c_int64_t)
        status = BM_OK
        if (n > 0) call check_shape([shape(nodes), size(neighbours)], [4_c_int64_t, n, n], status)
        if (status == BM_OK) &
            status = c_weld_faces(raw(weld), first - 1, n, nodes, owners, neighbours)
        if (status /= BM_OK .or. n == 0) return
        nodes = nodes + 1
        owners = owners + 1
        neighbours = neighbours + 1
    end subroutine

    ! Fills `numbers` from the index `lo` on, by default from (1, 1, 1).
    subroutine bm_weld_numbers(weld, sites, block, numbers, status, lo)
        type(bm_weld), intent(in) :: weld
        integer, intent(in) :: sites, block
        integer(c_int64_t), intent(out) :: numbers(:, :, :)
        integer, intent(out) :: status
        integer, intent(in), optional :: lo(3)
        type(c_range_t) :: range
        range%lo = 0
        if (present(lo)) range%lo = to_zero(lo)
        range%hi = range%lo + shape(numbers) - 1
        status = c_weld_numbers(raw(weld), sites, to_zero(block), range, numbers)
        if (status == BM_OK) numbers = numbers + 1
    end subroutine

    ! `values` has the shape (components, count).
    subroutine bm_weld_gather(weld, sites, first, fetch, values, status)
        type(bm_weld), intent(in) :: weld
        integer, intent(in) :: sites
        integer(c_int64_t), intent(in) :: first
        procedure(bm_fetch_fn) :: fetch
        real(c_double), intent(out) :: values(:, :)
        integer, intent(out) :: status
        type(fetcher), target :: own
        own%fetch => fetch
        own%components = size(values, 1)
        call gather_packed(values, size(values, 2, c_int64_t))
    contains
        subroutine gather_packed(packed, count)
            real(c_double), intent(out), target :: packed(*)
            integer(c_int64_t), intent(in) :: count
            status = c_weld_gather(raw(weld), sites, first - 1, count, 8 * wide(own%components), &
                c_funloc(pass_fetch), c_loc(own), c_loc(packed))
        end subroutine
    end subroutine

    integer(c_int32_t) function pass_fetch(block, range, first, payload) result(status) &
        bind(C, name='bmi_fortran_fetch')
        integer(c_int64_t), value :: block
        type(c_range_t), intent(in) :: range
        type(c_ptr), value :: first, payload
        type(fetcher), pointer :: own
        real(c_double), pointer :: values(:)
        call c_f_pointer(payload, own)
        call c_f_pointer(first, values, [own%components * product(extents(range))])
        status = BM_OK
        call own%fetch(to_one(block), from_c(range, BM_OK), own%components, values, status)
    end function

end module
