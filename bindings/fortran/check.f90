! check.h.
module blockmesh_check
    use blockmesh_c
    use blockmesh_constants
    use blockmesh_handles
    use blockmesh_text
    use blockmesh_values
    implicit none
    private
    public :: bm_check, bm_report_free, bm_report_fault_count, bm_report_finding_count
    public :: bm_report_distinct_points, bm_report_finding, bm_report_quality, bm_check_bounds
    public :: bm_report_worst_position

    type, public :: bm_finding
        character(len=:), allocatable :: kind, message ! Empty on failure.
        integer :: block = 0
        type(bm_range) :: range
        integer(c_int64_t) :: count = 0
        logical :: is_fault = .false.
    end type

    type, public :: bm_quality
        character(len=:), allocatable :: name ! Empty on failure.
        integer(c_int64_t) :: count = 0
        real(c_double) :: min = 0, max = 0
        integer :: worst_block = 0
        integer :: worst_cell(3) = 0
        real(c_double), allocatable :: edges(:) ! Bin n goes from edges(n) up to edges(n + 1).
        integer(c_int64_t), allocatable :: bins(:)
    end type

contains

    subroutine bm_check(model, report, status, tolerance, gap_tolerance, min_jacobian, max_skew, &
        max_aspect, max_growth, context)
        type(bm_model), intent(in) :: model
        type(bm_report), intent(out) :: report
        integer, intent(out) :: status
        type(bm_context), intent(in), optional :: context
        real(c_double), intent(in), optional :: tolerance, gap_tolerance, min_jacobian
        real(c_double), intent(in), optional :: max_skew, max_aspect, max_growth
        type(c_check_options_t) :: options
        type(c_ptr) :: c_context, made
        call prepare(report, status, context, c_context)
        options = default_check_options()
        if (present(tolerance)) options%tolerance = tolerance
        if (present(gap_tolerance)) options%gap_tolerance = gap_tolerance
        if (present(min_jacobian)) options%min_jacobian = min_jacobian
        if (present(max_skew)) options%max_skew = max_skew
        if (present(max_aspect)) options%max_aspect = max_aspect
        if (present(max_growth)) options%max_growth = max_growth
        if (status == BM_OK) status = c_check(raw(model), options, c_context, made)
        call adopt(report, made, status)
    end subroutine

    ! Like bm_check, with a bound on any measures: bounds(n) is that on measures(n).
    subroutine bm_check_bounds(model, measures, bounds, report, status, tolerance, gap_tolerance, &
        context)
        type(bm_model), intent(in) :: model
        integer, intent(in) :: measures(:)
        real(c_double), intent(in) :: bounds(:)
        type(bm_report), intent(out) :: report
        integer, intent(out) :: status
        real(c_double), intent(in), optional :: tolerance, gap_tolerance
        type(bm_context), intent(in), optional :: context
        type(c_check_options_t) :: options
        type(c_ptr) :: c_context, made
        integer :: n
        call prepare(report, status, context, c_context)
        options = default_check_options()
        if (present(tolerance)) options%tolerance = tolerance
        if (present(gap_tolerance)) options%gap_tolerance = gap_tolerance
        if (size(bounds) /= size(measures)) status = refuse('expected one bound for each measure')
        do n = 1, min(size(measures), size(bounds))
            select case (measures(n))
            case (BM_MEASURE_JACOBIAN)
                options%min_jacobian = bounds(n)
            case (BM_MEASURE_SKEW)
                options%max_skew = bounds(n)
            case (BM_MEASURE_ASPECT)
                options%max_aspect = bounds(n)
            case (BM_MEASURE_GROWTH)
                options%max_growth = bounds(n)
            case (BM_MEASURE_STRETCHING)
                options%max_stretching = bounds(n)
            case (BM_MEASURE_NON_ORTHOGONALITY)
                options%max_non_orthogonality = bounds(n)
            case (BM_MEASURE_FIRST_CELL_HEIGHT)
                options%max_first_cell_height = bounds(n)
            case default
                status = refuse('expected a measure that takes a bound')
            end select
        end do
        if (status == BM_OK) status = c_check(raw(model), options, c_context, made)
        call adopt(report, made, status)
    end subroutine

    subroutine bm_report_free(report)
        type(bm_report), intent(inout) :: report
        call c_report_free(retire(report))
    end subroutine

    function bm_report_fault_count(report) result(number)
        type(bm_report), intent(in) :: report
        integer :: number
        number = int(c_report_fault_count(raw(report)))
    end function

    function bm_report_finding_count(report) result(number)
        type(bm_report), intent(in) :: report
        integer :: number
        number = int(c_report_finding_count(raw(report)))
    end function

    function bm_report_distinct_points(report) result(number)
        type(bm_report), intent(in) :: report
        integer(c_int64_t) :: number
        number = c_report_distinct_points(raw(report))
    end function

    type(bm_finding) function bm_report_finding(report, n) result(finding)
        type(bm_report), intent(in) :: report
        integer, intent(in) :: n
        type(c_finding_t), pointer :: c
        type(c_ptr) :: found
        found = c_report_finding(raw(report), to_zero(n))
        finding%kind = ''
        finding%message = ''
        if (.not. c_associated(found)) return
        call c_f_pointer(found, c)
        call take_text(c%kind, finding%kind)
        call take_message(c%message, finding%message)
        finding%block = to_one(c%block)
        if (c%block >= 0) finding%range = from_c(c%range, BM_OK)
        finding%count = c%count
        finding%is_fault = c%is_fault == 1
    end function

    type(bm_quality) function bm_report_quality(report, measure) result(quality)
        type(bm_report), intent(in) :: report
        integer, intent(in) :: measure
        type(c_quality_t), pointer :: c
        type(c_ptr) :: found
        real(c_double), pointer :: edges(:)
        integer(c_int64_t), pointer :: bins(:)
        found = c_report_quality(raw(report), measure)
        quality%name = ''
        allocate (quality%edges(0), quality%bins(0))
        if (.not. c_associated(found)) return
        call c_f_pointer(found, c)
        call take_text(c%name, quality%name)
        if (c%count == 0) return
        quality%count = c%count
        quality%min = c%min
        quality%max = c%max
        quality%worst_block = to_one(c%worst_block)
        quality%worst_cell = to_one(c%worst_cell)
        call c_f_pointer(c%edges, edges, [c%bin_count + 1])
        call c_f_pointer(c%bins, bins, [c%bin_count])
        quality%edges = edges
        quality%bins = bins
    end function

    ! The x, y and z of a measure's worst cell; 0 if it has none. bm_quality cannot grow to hold it.
    function bm_report_worst_position(report, measure) result(xyz)
        type(bm_report), intent(in) :: report
        integer, intent(in) :: measure
        real(c_double) :: xyz(3)
        type(c_quality_t), pointer :: c
        type(c_ptr) :: found
        found = c_report_quality(raw(report), measure)
        xyz = 0
        if (.not. c_associated(found)) return
        call c_f_pointer(found, c)
        xyz = c%worst_position
    end function

end module
