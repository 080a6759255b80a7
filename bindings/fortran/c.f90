! Written by bindings/declare.py from the headers; do not edit.
module blockmesh_c
    use, intrinsic :: iso_c_binding
    implicit none
    type, bind(C) :: c_check_options_t
        integer(c_int64_t) :: struct_size = 0
        real(c_double) :: tolerance = 0
        real(c_double) :: gap_tolerance = 0
        real(c_double) :: min_jacobian = 0
        real(c_double) :: max_skew = 0
        real(c_double) :: max_aspect = 0
        real(c_double) :: max_growth = 0
        real(c_double) :: max_stretching = 0
        real(c_double) :: max_non_orthogonality = 0
        real(c_double) :: max_first_cell_height = 0
    end type
    type, bind(C) :: c_quality_t
        type(c_ptr) :: name = c_null_ptr
        integer(c_int64_t) :: count = 0
        real(c_double) :: min = 0
        real(c_double) :: max = 0
        integer(c_int64_t) :: worst_block = 0
        integer(c_int64_t) :: worst_cell(3) = 0
        integer(c_int64_t) :: bin_count = 0
        type(c_ptr) :: edges = c_null_ptr
        type(c_ptr) :: bins = c_null_ptr
        real(c_double) :: worst_position(3) = 0
    end type
    type, bind(C) :: c_transform_grid_options_t
        integer(c_int64_t) :: struct_size = 0
        real(c_double) :: scale(3) = 0
        type(c_ptr) :: unit = c_null_ptr
        integer(c_int32_t) :: mirror = 0
        integer(c_int32_t) :: right_handed = 0
        real(c_double) :: axis(3) = 0
        real(c_double) :: degrees = 0
        real(c_double) :: centre(3) = 0
        real(c_double) :: shift(3) = 0
    end type
    type, bind(C) :: c_halo_options_t
        integer(c_int64_t) :: struct_size = 0
        integer(c_int32_t) :: depth = 0
        integer(c_int32_t) :: sites = 0
        integer(c_int32_t) :: rank = 0
        integer(c_int32_t) :: corners = 0
    end type
    type, bind(C) :: c_field_options_t
        integer(c_int64_t) :: struct_size = 0
        integer(c_int32_t) :: components = 0
        integer(c_int32_t) :: type = 0
        integer(c_int32_t) :: interleaved = 0
        integer(c_int32_t) :: reserved = 0
    end type
    type, bind(C) :: c_range_t
        integer(c_int64_t) :: lo(3) = 0
        integer(c_int64_t) :: hi(3) = 0
    end type
    type, bind(C) :: c_transform_t
        integer(c_int32_t) :: axis(3) = 0
        integer(c_int32_t) :: sign(3) = 0
        integer(c_int64_t) :: offset(3) = 0
    end type
    type, bind(C) :: c_read_options_t
        integer(c_int64_t) :: struct_size = 0
        type(c_ptr) :: format = c_null_ptr
        type(c_ptr) :: settings = c_null_ptr
        integer(c_int32_t) :: setting_count = 0
        integer(c_int32_t) :: connect = 0
        integer(c_int32_t) :: solutions = 0
        integer(c_int32_t) :: reserved = 0
    end type
    type, bind(C) :: c_write_options_t
        integer(c_int64_t) :: struct_size = 0
        type(c_ptr) :: format = c_null_ptr
        type(c_ptr) :: settings = c_null_ptr
        integer(c_int32_t) :: setting_count = 0
        integer(c_int32_t) :: reserved = 0
    end type
    type, bind(C) :: c_merge_options_t
        integer(c_int64_t) :: struct_size = 0
        type(c_ptr) :: schedule = c_null_ptr
        integer(c_int64_t) :: max_hexas = 0
        integer(c_int64_t) :: max_cells = 0
        integer(c_int64_t) :: seed = 0
        integer(c_int32_t) :: criteria = 0
        integer(c_int32_t) :: effort = 0
    end type
    type, bind(C) :: c_mesh_options_t
        integer(c_int64_t) :: struct_size = 0
        type(c_ptr) :: geometry = c_null_ptr
        real(c_double) :: refine = 0
        integer(c_int32_t) :: blocks = 0
        integer(c_int32_t) :: reserved = 0
    end type
    type, bind(C) :: c_boundary_layer_t
        type(c_range_t) :: faces
        type(c_range_t) :: inside
        type(c_range_t) :: ghosts
        integer(c_int64_t) :: step(3) = 0
        integer(c_int32_t) :: axis = 0
        integer(c_int32_t) :: sign = 0
    end type
    type, bind(C) :: c_motion_t
        real(c_double) :: rotation(3, 3) = 0
        real(c_double) :: shift(3) = 0
    end type
    type, bind(C) :: c_mpi_solution_spec_t
        integer(c_int64_t) :: struct_size = 0
        type(c_ptr) :: name = c_null_ptr
        type(c_ptr) :: fields = c_null_ptr
        type(c_ptr) :: variables = c_null_ptr
        type(c_ptr) :: constants = c_null_ptr
        type(c_ptr) :: values = c_null_ptr
        integer(c_int32_t) :: field_count = 0
        integer(c_int32_t) :: variable_count = 0
        integer(c_int32_t) :: constant_count = 0
        integer(c_int32_t) :: moved = 0
    end type
    type, bind(C) :: c_points_t
        type(c_ptr) :: x = c_null_ptr
        type(c_ptr) :: y = c_null_ptr
        type(c_ptr) :: z = c_null_ptr
        integer(c_int64_t) :: stride(3) = 0
    end type
    type, bind(C) :: c_view_t
        type(c_ptr) :: x = c_null_ptr
        type(c_ptr) :: y = c_null_ptr
        type(c_ptr) :: z = c_null_ptr
        integer(c_int64_t) :: stride(3) = 0
        type(c_ptr) :: owner = c_null_ptr
    end type
    type, bind(C) :: c_solution_t
        type(c_ptr) :: name = c_null_ptr
        integer(c_int64_t) :: first_variable = 0
        integer(c_int64_t) :: variable_count = 0
        integer(c_int32_t) :: sites = 0
    end type
    type, bind(C) :: c_variable_t
        type(c_ptr) :: name = c_null_ptr
        type(c_ptr) :: vector = c_null_ptr
        integer(c_int64_t) :: solution = 0
        integer(c_int64_t) :: components(3) = 0
        integer(c_int32_t) :: sites = 0
        integer(c_int32_t) :: type = 0
    end type
    type, bind(C) :: c_variable_spec_t
        integer(c_int64_t) :: struct_size = 0
        integer(c_int64_t) :: block = 0
        type(c_ptr) :: solution = c_null_ptr
        type(c_ptr) :: name = c_null_ptr
        integer(c_int32_t) :: sites = 0
        integer(c_int32_t) :: type = 0
        integer(c_int32_t) :: rind(6) = 0
        integer(c_int64_t) :: size(3) = 0
        type(c_ptr) :: values = c_null_ptr
        type(c_ptr) :: path = c_null_ptr
        integer(c_int64_t) :: offset = 0
        integer(c_int64_t) :: stride(3) = 0
        type(c_funptr) :: fetch = c_null_funptr
        type(c_funptr) :: release = c_null_funptr
        type(c_ptr) :: payload = c_null_ptr
        integer(c_int32_t) :: borrow = 0
        integer(c_int32_t) :: swap = 0
    end type
    type, bind(C) :: c_arrays_t
        integer(c_int64_t) :: struct_size = 0
        type(c_ptr) :: x = c_null_ptr
        type(c_ptr) :: y = c_null_ptr
        type(c_ptr) :: z = c_null_ptr
        integer(c_int64_t) :: stride(3) = 0
        type(c_ptr) :: iblank = c_null_ptr
        integer(c_int64_t) :: iblank_stride(3) = 0
    end type
    type, bind(C) :: c_source_callbacks_t
        integer(c_int64_t) :: struct_size = 0
        type(c_funptr) :: points = c_null_funptr
        type(c_funptr) :: iblank = c_null_funptr
        type(c_funptr) :: bounds = c_null_funptr
    end type
    type, bind(C) :: c_split_options_t
        integer(c_int64_t) :: struct_size = 0
        real(c_double) :: imbalance = 0
        integer(c_int32_t) :: multigrid_levels = 0
        integer(c_int32_t) :: min_thickness = 0
        integer(c_int32_t) :: uncut = 0
        integer(c_int32_t) :: use_metis = 0
    end type
    type, bind(C) :: c_condition_t
        type(c_ptr) :: name = c_null_ptr
        type(c_ptr) :: type = c_null_ptr
        integer(c_int32_t) :: id = 0
        integer(c_int32_t) :: type_id = 0
    end type
    type, bind(C) :: c_walls_options_t
        integer(c_int64_t) :: struct_size = 0
        type(c_ptr) :: conditions = c_null_ptr
        integer(c_int64_t) :: condition_count = 0
        integer(c_int32_t) :: kinds = 0
        integer(c_int32_t) :: periodic = 0
    end type
    type, bind(C) :: c_nearest_wall_t
        integer(c_int64_t) :: block = 0
        integer(c_int64_t) :: cell(3) = 0
        integer(c_int64_t) :: boundary = 0
        integer(c_int64_t) :: connection = 0
        real(c_double) :: point(3) = 0
        type(c_motion_t) :: motion
        integer(c_int32_t) :: face = 0
        integer(c_int32_t) :: is_image = 0
    end type
    type, bind(C) :: c_weld_options_t
        integer(c_int64_t) :: struct_size = 0
        type(c_ptr) :: punctuation = c_null_ptr
        type(c_ptr) :: reserved_names = c_null_ptr
        integer(c_int64_t) :: max_elements = 0
        integer(c_int64_t) :: max_faces = 0
        integer(c_int32_t) :: name_length = 0
        integer(c_int32_t) :: lower_case = 0
        integer(c_int32_t) :: shared_names = 0
        integer(c_int32_t) :: polyhedra = 0
        integer(c_int32_t) :: by_zone = 0
        integer(c_int32_t) :: for_solver = 0
        integer(c_int32_t) :: holds_zones = 0
        integer(c_int32_t) :: reserved = 0
    end type
    type, bind(C) :: c_weld_totals_t
        integer(c_int64_t) :: points = 0
        integer(c_int64_t) :: cells = 0
        integer(c_int64_t) :: faces = 0
        integer(c_int64_t) :: internal_faces = 0
        integer(c_int64_t) :: cell_shapes(8) = 0
        integer(c_int64_t) :: face_shapes(8) = 0
        integer(c_int64_t) :: zones = 0
        integer(c_int64_t) :: patches = 0
        integer(c_int64_t) :: regions = 0
        real(c_double) :: bounds(6) = 0
        real(c_double) :: normal(3) = 0
        integer(c_int32_t) :: dimension = 0
    end type
    type, bind(C) :: c_weld_group_t
        type(c_ptr) :: name = c_null_ptr
        integer(c_int64_t) :: condition = 0
        integer(c_int64_t) :: first = 0
        integer(c_int64_t) :: count = 0
        integer(c_int64_t) :: shapes(8) = 0
        integer(c_int64_t) :: partner = 0
        type(c_motion_t) :: motion
    end type
    type, bind(C) :: c_weld_span_t
        integer(c_int64_t) :: first_point = 0
        integer(c_int64_t) :: points = 0
        integer(c_int64_t) :: first_cell = 0
        integer(c_int64_t) :: cells = 0
        integer(c_int64_t) :: first_face = 0
        integer(c_int64_t) :: faces = 0
        integer(c_int64_t) :: zone = 0
        integer(c_int32_t) :: is_left_handed = 0
    end type
    type, bind(C) :: c_block_spec_t
        integer(c_int64_t) :: struct_size = 0
        integer(c_int64_t) :: size(3) = 0
        type(c_ptr) :: source = c_null_ptr
        type(c_ptr) :: name = c_null_ptr
        type(c_ptr) :: label = c_null_ptr
        type(c_condition_t) :: condition
        integer(c_int32_t) :: level = 0
        integer(c_int32_t) :: rank = 0
    end type
    type, bind(C) :: c_connection_spec_t
        integer(c_int64_t) :: struct_size = 0
        integer(c_int64_t) :: block = 0
        type(c_range_t) :: range
        integer(c_int64_t) :: donor = 0
        type(c_transform_t) :: transform
        type(c_ptr) :: name = c_null_ptr
        type(c_ptr) :: label = c_null_ptr
        type(c_condition_t) :: condition
        type(c_ptr) :: motion = c_null_ptr
        integer(c_int32_t) :: surface = 0
        integer(c_int32_t) :: flags = 0
    end type
    type, bind(C) :: c_boundary_spec_t
        integer(c_int64_t) :: struct_size = 0
        integer(c_int64_t) :: block = 0
        type(c_range_t) :: range
        type(c_ptr) :: name = c_null_ptr
        type(c_ptr) :: label = c_null_ptr
        type(c_condition_t) :: condition
        integer(c_int32_t) :: surface = 0
        integer(c_int32_t) :: flags = 0
    end type
    type, bind(C) :: c_hexa_spec_t
        integer(c_int64_t) :: struct_size = 0
        integer(c_int64_t) :: block = 0
        type(c_range_t) :: range
        type(c_condition_t) :: material
        integer(c_int64_t) :: output_block = 0
        integer(c_int64_t) :: vertices(8) = 0
        integer(c_int64_t) :: classes(3) = 0
        integer(c_int64_t) :: source_block = 0
        type(c_transform_t) :: to_source
    end type
    type, bind(C) :: c_finding_t
        type(c_ptr) :: kind = c_null_ptr
        type(c_ptr) :: message = c_null_ptr
        integer(c_int64_t) :: block = 0
        type(c_range_t) :: range
        integer(c_int64_t) :: count = 0
        integer(c_int32_t) :: is_fault = 0
    end type
    type, bind(C) :: c_connect_options_t
        integer(c_int64_t) :: struct_size = 0
        real(c_double) :: tolerance = 0
        type(c_ptr) :: motions = c_null_ptr
        integer(c_int32_t) :: motion_count = 0
        integer(c_int32_t) :: fresh = 0
    end type
    type, bind(C) :: c_extrude_options_t
        integer(c_int64_t) :: struct_size = 0
        real(c_double) :: vector(3) = 0
        real(c_double) :: degrees = 0
        real(c_double) :: centre(3) = 0
        real(c_double) :: position = 0
        type(c_condition_t) :: first_side
        type(c_condition_t) :: last_side
        integer(c_int32_t) :: periodic = 0
        integer(c_int32_t) :: reserved = 0
    end type
    type, bind(C) :: c_transfer_t
        integer(c_int64_t) :: block = 0
        type(c_range_t) :: range
        integer(c_int64_t) :: donor = 0
        type(c_range_t) :: donor_range
        type(c_transform_t) :: transform
        type(c_motion_t) :: motion
        integer(c_int32_t) :: rank = 0
        integer(c_int32_t) :: donor_rank = 0
        integer(c_int32_t) :: is_periodic = 0
        integer(c_int32_t) :: motion_known = 0
    end type
    type, bind(C) :: c_donor_t
        integer(c_int64_t) :: point(3) = 0
        integer(c_int64_t) :: block = 0
        type(c_range_t) :: range
        real(c_double) :: weights(8) = 0
        real(c_double) :: shift(3) = 0
        integer(c_int32_t) :: count = 0
        integer(c_int32_t) :: is_blanked = 0
    end type
    type, bind(C) :: c_box_t
        type(c_range_t) :: range
        type(c_ptr) :: iblank = c_null_ptr
        type(c_ptr) :: faces = c_null_ptr
        integer(c_int32_t) :: level = 0
        integer(c_int32_t) :: blanked = 0
    end type
    type, bind(C) :: c_hierarchy_spec_t
        integer(c_int64_t) :: struct_size = 0
        type(c_ptr) :: name = c_null_ptr
        real(c_double) :: bounds(6) = 0
        integer(c_int64_t) :: size(3) = 0
        type(c_ptr) :: ratios = c_null_ptr
        type(c_ptr) :: boxes = c_null_ptr
        integer(c_int64_t) :: box_count = 0
        type(c_condition_t) :: sides(6)
        integer(c_int32_t) :: periodic(3) = 0
        integer(c_int32_t) :: level_count = 0
        integer(c_int32_t) :: fringe = 0
        integer(c_int32_t) :: reserved = 0
    end type
    interface
        function c_block_model(block) bind(C, name='bm_block_model')
            import
            type(c_ptr), value :: block
            type(c_ptr) :: c_block_model
        end function
        function c_block_index(block) bind(C, name='bm_block_index')
            import
            type(c_ptr), value :: block
            integer(c_int64_t) :: c_block_index
        end function
        function c_block_name(block) bind(C, name='bm_block_name')
            import
            type(c_ptr), value :: block
            type(c_ptr) :: c_block_name
        end function
        function c_block_label(block) bind(C, name='bm_block_label')
            import
            type(c_ptr), value :: block
            type(c_ptr) :: c_block_label
        end function
        function c_block_condition(block) bind(C, name='bm_block_condition')
            import
            type(c_ptr), value :: block
            type(c_ptr) :: c_block_condition
        end function
        function c_block_size(block, size) bind(C, name='bm_block_size')
            import
            type(c_ptr), value :: block
            integer(c_int64_t) :: size(*)
            integer(c_int32_t) :: c_block_size
        end function
        function c_block_dimension(block) bind(C, name='bm_block_dimension')
            import
            type(c_ptr), value :: block
            integer(c_int32_t) :: c_block_dimension
        end function
        function c_block_point_count(block) bind(C, name='bm_block_point_count')
            import
            type(c_ptr), value :: block
            integer(c_int64_t) :: c_block_point_count
        end function
        function c_block_cell_count(block) bind(C, name='bm_block_cell_count')
            import
            type(c_ptr), value :: block
            integer(c_int64_t) :: c_block_cell_count
        end function
        function c_block_has_iblank(block) bind(C, name='bm_block_has_iblank')
            import
            type(c_ptr), value :: block
            integer(c_int32_t) :: c_block_has_iblank
        end function
        function c_block_level(block) bind(C, name='bm_block_level')
            import
            type(c_ptr), value :: block
            integer(c_int32_t) :: c_block_level
        end function
        function c_block_rank(block) bind(C, name='bm_block_rank')
            import
            type(c_ptr), value :: block
            integer(c_int32_t) :: c_block_rank
        end function
        function c_block_connection_count(block) bind(C, name='bm_block_connection_count')
            import
            type(c_ptr), value :: block
            integer(c_int64_t) :: c_block_connection_count
        end function
        function c_block_connection(block, n) bind(C, name='bm_block_connection')
            import
            type(c_ptr), value :: block
            integer(c_int64_t), value :: n
            type(c_ptr) :: c_block_connection
        end function
        function c_block_boundary_count(block) bind(C, name='bm_block_boundary_count')
            import
            type(c_ptr), value :: block
            integer(c_int64_t) :: c_block_boundary_count
        end function
        function c_block_boundary(block, n) bind(C, name='bm_block_boundary')
            import
            type(c_ptr), value :: block
            integer(c_int64_t), value :: n
            type(c_ptr) :: c_block_boundary
        end function
        function c_block_hexa_count(block) bind(C, name='bm_block_hexa_count')
            import
            type(c_ptr), value :: block
            integer(c_int64_t) :: c_block_hexa_count
        end function
        function c_block_hexa(block, n) bind(C, name='bm_block_hexa')
            import
            type(c_ptr), value :: block
            integer(c_int64_t), value :: n
            type(c_ptr) :: c_block_hexa
        end function
        function c_block_superblock(block) bind(C, name='bm_block_superblock')
            import
            type(c_ptr), value :: block
            type(c_ptr) :: c_block_superblock
        end function
        function c_block_source(block, source, range) bind(C, name='bm_block_source')
            import
            type(c_ptr), value :: block
            integer(c_int64_t) :: source
            type(c_range_t) :: range
            integer(c_int32_t) :: c_block_source
        end function
        function c_model_blocking(model) bind(C, name='bm_model_blocking')
            import
            type(c_ptr), value :: model
            type(c_ptr) :: c_model_blocking
        end function
        function c_blocking_vertex_count(blocking) bind(C, name='bm_blocking_vertex_count')
            import
            type(c_ptr), value :: blocking
            integer(c_int64_t) :: c_blocking_vertex_count
        end function
        function c_blocking_vertex_number(blocking, n) bind(C, name='bm_blocking_vertex_number')
            import
            type(c_ptr), value :: blocking
            integer(c_int64_t), value :: n
            integer(c_int64_t) :: c_blocking_vertex_number
        end function
        function c_blocking_find_vertex(blocking, number) bind(C, name='bm_blocking_find_vertex')
            import
            type(c_ptr), value :: blocking
            integer(c_int64_t), value :: number
            integer(c_int64_t) :: c_blocking_find_vertex
        end function
        function c_blocking_vertex_position(blocking, n, xyz) bind(C, &
            name='bm_blocking_vertex_position')
            import
            type(c_ptr), value :: blocking
            integer(c_int64_t), value :: n
            real(c_double) :: xyz(*)
            integer(c_int32_t) :: c_blocking_vertex_position
        end function
        function c_blocking_vertex_association(blocking, n, name) bind(C, &
            name='bm_blocking_vertex_association')
            import
            type(c_ptr), value :: blocking
            integer(c_int64_t), value :: n
            type(c_ptr) :: name
            integer(c_int32_t) :: c_blocking_vertex_association
        end function
        function c_blocking_axis_count(blocking) bind(C, name='bm_blocking_axis_count')
            import
            type(c_ptr), value :: blocking
            integer(c_int32_t) :: c_blocking_axis_count
        end function
        function c_blocking_vertex_lattice(blocking, n, axis) bind(C, &
            name='bm_blocking_vertex_lattice')
            import
            type(c_ptr), value :: blocking
            integer(c_int64_t), value :: n
            integer(c_int32_t), value :: axis
            integer(c_int64_t) :: c_blocking_vertex_lattice
        end function
        function c_blocking_class_count(blocking) bind(C, name='bm_blocking_class_count')
            import
            type(c_ptr), value :: blocking
            integer(c_int64_t) :: c_blocking_class_count
        end function
        function c_blocking_class_intervals(blocking, n, axis, index) bind(C, &
            name='bm_blocking_class_intervals')
            import
            type(c_ptr), value :: blocking
            integer(c_int64_t), value :: n
            integer(c_int32_t) :: axis
            integer(c_int64_t) :: index
            integer(c_int64_t) :: c_blocking_class_intervals
        end function
        function c_blocking_family_count(blocking) bind(C, name='bm_blocking_family_count')
            import
            type(c_ptr), value :: blocking
            integer(c_int64_t) :: c_blocking_family_count
        end function
        function c_blocking_family_name(blocking, n) bind(C, name='bm_blocking_family_name')
            import
            type(c_ptr), value :: blocking
            integer(c_int64_t), value :: n
            type(c_ptr) :: c_blocking_family_name
        end function
        function c_boundary_index(boundary) bind(C, name='bm_boundary_index')
            import
            type(c_ptr), value :: boundary
            integer(c_int64_t) :: c_boundary_index
        end function
        function c_boundary_name(boundary) bind(C, name='bm_boundary_name')
            import
            type(c_ptr), value :: boundary
            type(c_ptr) :: c_boundary_name
        end function
        function c_boundary_block(boundary) bind(C, name='bm_boundary_block')
            import
            type(c_ptr), value :: boundary
            type(c_ptr) :: c_boundary_block
        end function
        function c_boundary_face(boundary) bind(C, name='bm_boundary_face')
            import
            type(c_ptr), value :: boundary
            integer(c_int32_t) :: c_boundary_face
        end function
        function c_boundary_range(boundary, range) bind(C, name='bm_boundary_range')
            import
            type(c_ptr), value :: boundary
            type(c_range_t) :: range
            integer(c_int32_t) :: c_boundary_range
        end function
        function c_boundary_cell_count(boundary) bind(C, name='bm_boundary_cell_count')
            import
            type(c_ptr), value :: boundary
            integer(c_int64_t) :: c_boundary_cell_count
        end function
        function c_boundary_condition(boundary) bind(C, name='bm_boundary_condition')
            import
            type(c_ptr), value :: boundary
            type(c_ptr) :: c_boundary_condition
        end function
        function c_boundary_label(boundary) bind(C, name='bm_boundary_label')
            import
            type(c_ptr), value :: boundary
            type(c_ptr) :: c_boundary_label
        end function
        function c_boundary_surface(boundary) bind(C, name='bm_boundary_surface')
            import
            type(c_ptr), value :: boundary
            integer(c_int32_t) :: c_boundary_surface
        end function
        function c_boundary_is_pole(boundary) bind(C, name='bm_boundary_is_pole')
            import
            type(c_ptr), value :: boundary
            integer(c_int32_t) :: c_boundary_is_pole
        end function
        function c_block_spec_init(spec, struct_size) bind(C, name='bm_block_spec_init')
            import
            type(c_block_spec_t) :: spec
            integer(c_int64_t), value :: struct_size
            integer(c_int32_t) :: c_block_spec_init
        end function
        function c_connection_spec_init(spec, struct_size) bind(C, &
            name='bm_connection_spec_init')
            import
            type(c_connection_spec_t) :: spec
            integer(c_int64_t), value :: struct_size
            integer(c_int32_t) :: c_connection_spec_init
        end function
        function c_boundary_spec_init(spec, struct_size) bind(C, name='bm_boundary_spec_init')
            import
            type(c_boundary_spec_t) :: spec
            integer(c_int64_t), value :: struct_size
            integer(c_int32_t) :: c_boundary_spec_init
        end function
        function c_hexa_spec_init(spec, struct_size) bind(C, name='bm_hexa_spec_init')
            import
            type(c_hexa_spec_t) :: spec
            integer(c_int64_t), value :: struct_size
            integer(c_int32_t) :: c_hexa_spec_init
        end function
        function c_builder_new(context, builder) bind(C, name='bm_builder_new')
            import
            type(c_ptr), value :: context
            type(c_ptr) :: builder
            integer(c_int32_t) :: c_builder_new
        end function
        subroutine c_builder_free(builder) bind(C, name='bm_builder_free')
            import
            type(c_ptr), value :: builder
        end subroutine
        function c_builder_add_block(builder, spec) bind(C, name='bm_builder_add_block')
            import
            type(c_ptr), value :: builder
            type(c_block_spec_t), intent(in) :: spec
            integer(c_int32_t) :: c_builder_add_block
        end function
        function c_builder_add_connection(builder, spec) bind(C, &
            name='bm_builder_add_connection')
            import
            type(c_ptr), value :: builder
            type(c_connection_spec_t), intent(in) :: spec
            integer(c_int32_t) :: c_builder_add_connection
        end function
        function c_builder_add_boundary(builder, spec) bind(C, name='bm_builder_add_boundary')
            import
            type(c_ptr), value :: builder
            type(c_boundary_spec_t), intent(in) :: spec
            integer(c_int32_t) :: c_builder_add_boundary
        end function
        function c_builder_add_hexa(builder, spec) bind(C, name='bm_builder_add_hexa')
            import
            type(c_ptr), value :: builder
            type(c_hexa_spec_t), intent(in) :: spec
            integer(c_int32_t) :: c_builder_add_hexa
        end function
        function c_builder_set_length_unit(builder, metres) bind(C, &
            name='bm_builder_set_length_unit')
            import
            type(c_ptr), value :: builder
            real(c_double), value :: metres
            integer(c_int32_t) :: c_builder_set_length_unit
        end function
        function c_builder_finish(builder, model) bind(C, name='bm_builder_finish')
            import
            type(c_ptr), value :: builder
            type(c_ptr) :: model
            integer(c_int32_t) :: c_builder_finish
        end function
        function c_check_options_init(options, struct_size) bind(C, name='bm_check_options_init')
            import
            type(c_check_options_t) :: options
            integer(c_int64_t), value :: struct_size
            integer(c_int32_t) :: c_check_options_init
        end function
        function c_check(model, options, context, report) bind(C, name='bm_check')
            import
            type(c_ptr), value :: model
            type(c_check_options_t), intent(in) :: options
            type(c_ptr), value :: context
            type(c_ptr) :: report
            integer(c_int32_t) :: c_check
        end function
        subroutine c_report_free(report) bind(C, name='bm_report_free')
            import
            type(c_ptr), value :: report
        end subroutine
        function c_report_fault_count(report) bind(C, name='bm_report_fault_count')
            import
            type(c_ptr), value :: report
            integer(c_int64_t) :: c_report_fault_count
        end function
        function c_report_finding_count(report) bind(C, name='bm_report_finding_count')
            import
            type(c_ptr), value :: report
            integer(c_int64_t) :: c_report_finding_count
        end function
        function c_report_finding(report, n) bind(C, name='bm_report_finding')
            import
            type(c_ptr), value :: report
            integer(c_int64_t), value :: n
            type(c_ptr) :: c_report_finding
        end function
        function c_report_quality(report, measure) bind(C, name='bm_report_quality')
            import
            type(c_ptr), value :: report
            integer(c_int32_t), value :: measure
            type(c_ptr) :: c_report_quality
        end function
        function c_report_distinct_points(report) bind(C, name='bm_report_distinct_points')
            import
            type(c_ptr), value :: report
            integer(c_int64_t) :: c_report_distinct_points
        end function
        function c_apply_conditions(model, path, context, result) bind(C, &
            name='bm_apply_conditions')
            import
            type(c_ptr), value :: model
            character(kind=c_char), intent(in) :: path(*)
            type(c_ptr), value :: context
            type(c_ptr) :: result
            integer(c_int32_t) :: c_apply_conditions
        end function
        function c_apply_conditions_text(model, text, context, result) bind(C, &
            name='bm_apply_conditions_text')
            import
            type(c_ptr), value :: model
            character(kind=c_char), intent(in) :: text(*)
            type(c_ptr), value :: context
            type(c_ptr) :: result
            integer(c_int32_t) :: c_apply_conditions_text
        end function
        function c_connect_options_init(options, struct_size) bind(C, &
            name='bm_connect_options_init')
            import
            type(c_connect_options_t) :: options
            integer(c_int64_t), value :: struct_size
            integer(c_int32_t) :: c_connect_options_init
        end function
        function c_connect(model, options, context, result) bind(C, name='bm_connect')
            import
            type(c_ptr), value :: model
            type(c_connect_options_t), intent(in) :: options
            type(c_ptr), value :: context
            type(c_ptr) :: result
            integer(c_int32_t) :: c_connect
        end function
        function c_connection_index(connection) bind(C, name='bm_connection_index')
            import
            type(c_ptr), value :: connection
            integer(c_int64_t) :: c_connection_index
        end function
        function c_connection_name(connection) bind(C, name='bm_connection_name')
            import
            type(c_ptr), value :: connection
            type(c_ptr) :: c_connection_name
        end function
        function c_connection_block(connection) bind(C, name='bm_connection_block')
            import
            type(c_ptr), value :: connection
            type(c_ptr) :: c_connection_block
        end function
        function c_connection_face(connection) bind(C, name='bm_connection_face')
            import
            type(c_ptr), value :: connection
            integer(c_int32_t) :: c_connection_face
        end function
        function c_connection_range(connection, range) bind(C, name='bm_connection_range')
            import
            type(c_ptr), value :: connection
            type(c_range_t) :: range
            integer(c_int32_t) :: c_connection_range
        end function
        function c_connection_transform(connection, transform) bind(C, &
            name='bm_connection_transform')
            import
            type(c_ptr), value :: connection
            type(c_transform_t) :: transform
            integer(c_int32_t) :: c_connection_transform
        end function
        function c_connection_donor(connection) bind(C, name='bm_connection_donor')
            import
            type(c_ptr), value :: connection
            type(c_ptr) :: c_connection_donor
        end function
        function c_connection_donor_face(connection) bind(C, name='bm_connection_donor_face')
            import
            type(c_ptr), value :: connection
            integer(c_int32_t) :: c_connection_donor_face
        end function
        function c_connection_donor_range(connection, range) bind(C, &
            name='bm_connection_donor_range')
            import
            type(c_ptr), value :: connection
            type(c_range_t) :: range
            integer(c_int32_t) :: c_connection_donor_range
        end function
        function c_connection_donor_transform(connection, transform) bind(C, &
            name='bm_connection_donor_transform')
            import
            type(c_ptr), value :: connection
            type(c_transform_t) :: transform
            integer(c_int32_t) :: c_connection_donor_transform
        end function
        function c_connection_reverse(connection) bind(C, name='bm_connection_reverse')
            import
            type(c_ptr), value :: connection
            type(c_ptr) :: c_connection_reverse
        end function
        function c_connection_cell_count(connection) bind(C, name='bm_connection_cell_count')
            import
            type(c_ptr), value :: connection
            integer(c_int64_t) :: c_connection_cell_count
        end function
        function c_connection_condition(connection) bind(C, name='bm_connection_condition')
            import
            type(c_ptr), value :: connection
            type(c_ptr) :: c_connection_condition
        end function
        function c_connection_label(connection) bind(C, name='bm_connection_label')
            import
            type(c_ptr), value :: connection
            type(c_ptr) :: c_connection_label
        end function
        function c_connection_surface(connection) bind(C, name='bm_connection_surface')
            import
            type(c_ptr), value :: connection
            integer(c_int32_t) :: c_connection_surface
        end function
        function c_connection_is_periodic(connection) bind(C, name='bm_connection_is_periodic')
            import
            type(c_ptr), value :: connection
            integer(c_int32_t) :: c_connection_is_periodic
        end function
        function c_connection_motion(connection, motion) bind(C, name='bm_connection_motion')
            import
            type(c_ptr), value :: connection
            type(c_motion_t) :: motion
            integer(c_int32_t) :: c_connection_motion
        end function
        function c_context_new(context) bind(C, name='bm_context_new')
            import
            type(c_ptr) :: context
            integer(c_int32_t) :: c_context_new
        end function
        subroutine c_context_free(context) bind(C, name='bm_context_free')
            import
            type(c_ptr), value :: context
        end subroutine
        function c_context_set_threads(context, threads) bind(C, name='bm_context_set_threads')
            import
            type(c_ptr), value :: context
            integer(c_int32_t), value :: threads
            integer(c_int32_t) :: c_context_set_threads
        end function
        function c_context_threads(context) bind(C, name='bm_context_threads')
            import
            type(c_ptr), value :: context
            integer(c_int32_t) :: c_context_threads
        end function
        function c_context_set_warning(context, callback, payload) bind(C, &
            name='bm_context_set_warning')
            import
            type(c_ptr), value :: context
            type(c_funptr), value :: callback
            type(c_ptr), value :: payload
            integer(c_int32_t) :: c_context_set_warning
        end function
        function c_context_set_progress(context, callback, payload) bind(C, &
            name='bm_context_set_progress')
            import
            type(c_ptr), value :: context
            type(c_funptr), value :: callback
            type(c_ptr), value :: payload
            integer(c_int32_t) :: c_context_set_progress
        end function
        function c_context_set_limit(context, limit, value) bind(C, name='bm_context_set_limit')
            import
            type(c_ptr), value :: context
            integer(c_int32_t), value :: limit
            integer(c_int64_t), value :: value
            integer(c_int32_t) :: c_context_set_limit
        end function
        function c_context_limit(context, limit) bind(C, name='bm_context_limit')
            import
            type(c_ptr), value :: context
            integer(c_int32_t), value :: limit
            integer(c_int64_t) :: c_context_limit
        end function
        function c_transform_grid_options_init(options, struct_size) bind(C, &
            name='bm_transform_grid_options_init')
            import
            type(c_transform_grid_options_t) :: options
            integer(c_int64_t), value :: struct_size
            integer(c_int32_t) :: c_transform_grid_options_init
        end function
        function c_transform_grid(model, options, context, result) bind(C, &
            name='bm_transform_grid')
            import
            type(c_ptr), value :: model
            type(c_transform_grid_options_t), intent(in) :: options
            type(c_ptr), value :: context
            type(c_ptr) :: result
            integer(c_int32_t) :: c_transform_grid
        end function
        function c_repeat(model, copies, motion, context, result) bind(C, name='bm_repeat')
            import
            type(c_ptr), value :: model
            integer(c_int64_t), value :: copies
            integer(c_int32_t), value :: motion
            type(c_ptr), value :: context
            type(c_ptr) :: result
            integer(c_int32_t) :: c_repeat
        end function
        function c_repeat_mirrored(model, axis, context, result) bind(C, &
            name='bm_repeat_mirrored')
            import
            type(c_ptr), value :: model
            integer(c_int32_t), value :: axis
            type(c_ptr), value :: context
            type(c_ptr) :: result
            integer(c_int32_t) :: c_repeat_mirrored
        end function
        function c_extract_blocks(model, list, context, result) bind(C, name='bm_extract_blocks')
            import
            type(c_ptr), value :: model
            character(kind=c_char), intent(in) :: list(*)
            type(c_ptr), value :: context
            type(c_ptr) :: result
            integer(c_int32_t) :: c_extract_blocks
        end function
        function c_extract_surface(model, conditions, count, context, result) bind(C, &
            name='bm_extract_surface')
            import
            type(c_ptr), value :: model
            type(c_ptr) :: conditions(*)
            integer(c_int32_t), value :: count
            type(c_ptr), value :: context
            type(c_ptr) :: result
            integer(c_int32_t) :: c_extract_surface
        end function
        function c_combine(models, count, context, result) bind(C, name='bm_combine')
            import
            type(c_ptr) :: models(*)
            integer(c_int32_t), value :: count
            type(c_ptr), value :: context
            type(c_ptr) :: result
            integer(c_int32_t) :: c_combine
        end function
        function c_coarsen(model, factor, context, result) bind(C, name='bm_coarsen')
            import
            type(c_ptr), value :: model
            integer(c_int32_t), value :: factor
            type(c_ptr), value :: context
            type(c_ptr) :: result
            integer(c_int32_t) :: c_coarsen
        end function
        function c_refine(model, factor, linear, context, result) bind(C, name='bm_refine')
            import
            type(c_ptr), value :: model
            integer(c_int32_t), value :: factor
            integer(c_int32_t), value :: linear
            type(c_ptr), value :: context
            type(c_ptr) :: result
            integer(c_int32_t) :: c_refine
        end function
        function c_status_text(status) bind(C, name='bm_status_text')
            import
            integer(c_int32_t), value :: status
            type(c_ptr) :: c_status_text
        end function
        function c_error_status() bind(C, name='bm_error_status')
            import
            integer(c_int32_t) :: c_error_status
        end function
        function c_error_message() bind(C, name='bm_error_message')
            import
            type(c_ptr) :: c_error_message
        end function
        function c_error_file() bind(C, name='bm_error_file')
            import
            type(c_ptr) :: c_error_file
        end function
        function c_error_line() bind(C, name='bm_error_line')
            import
            integer(c_int64_t) :: c_error_line
        end function
        function c_error_offset() bind(C, name='bm_error_offset')
            import
            integer(c_int64_t) :: c_error_offset
        end function
        function c_error_set(status, file, line, offset, cause) bind(C, name='bm_error_set')
            import
            integer(c_int32_t), value :: status
            character(kind=c_char), intent(in) :: file(*)
            integer(c_int64_t), value :: line
            integer(c_int64_t), value :: offset
            character(kind=c_char), intent(in) :: cause(*)
            integer(c_int32_t) :: c_error_set
        end function
        function c_extrude_options_init(options, struct_size) bind(C, &
            name='bm_extrude_options_init')
            import
            type(c_extrude_options_t) :: options
            integer(c_int64_t), value :: struct_size
            integer(c_int32_t) :: c_extrude_options_init
        end function
        function c_extrude(model, cells, options, context, result) bind(C, name='bm_extrude')
            import
            type(c_ptr), value :: model
            integer(c_int64_t), value :: cells
            type(c_extrude_options_t), intent(in) :: options
            type(c_ptr), value :: context
            type(c_ptr) :: result
            integer(c_int32_t) :: c_extrude
        end function
        function c_halo_options_init(options, struct_size) bind(C, name='bm_halo_options_init')
            import
            type(c_halo_options_t) :: options
            integer(c_int64_t), value :: struct_size
            integer(c_int32_t) :: c_halo_options_init
        end function
        function c_halo_new(model, options, context, halo) bind(C, name='bm_halo_new')
            import
            type(c_ptr), value :: model
            type(c_halo_options_t), intent(in) :: options
            type(c_ptr), value :: context
            type(c_ptr) :: halo
            integer(c_int32_t) :: c_halo_new
        end function
        subroutine c_halo_free(halo) bind(C, name='bm_halo_free')
            import
            type(c_ptr), value :: halo
        end subroutine
        function c_halo_rank(halo) bind(C, name='bm_halo_rank')
            import
            type(c_ptr), value :: halo
            integer(c_int32_t) :: c_halo_rank
        end function
        function c_halo_block_count(halo) bind(C, name='bm_halo_block_count')
            import
            type(c_ptr), value :: halo
            integer(c_int64_t) :: c_halo_block_count
        end function
        function c_halo_block_index(halo, n, range) bind(C, name='bm_halo_block_index')
            import
            type(c_ptr), value :: halo
            integer(c_int64_t), value :: n
            type(c_range_t) :: range
            integer(c_int64_t) :: c_halo_block_index
        end function
        function c_halo_transfer_count(halo) bind(C, name='bm_halo_transfer_count')
            import
            type(c_ptr), value :: halo
            integer(c_int64_t) :: c_halo_transfer_count
        end function
        function c_halo_transfer(halo, n, transfer) bind(C, name='bm_halo_transfer')
            import
            type(c_ptr), value :: halo
            integer(c_int64_t), value :: n
            type(c_transfer_t) :: transfer
            integer(c_int32_t) :: c_halo_transfer
        end function
        function c_halo_gap_count(halo) bind(C, name='bm_halo_gap_count')
            import
            type(c_ptr), value :: halo
            integer(c_int64_t) :: c_halo_gap_count
        end function
        function c_halo_gap(halo, n, block, range, kind) bind(C, name='bm_halo_gap')
            import
            type(c_ptr), value :: halo
            integer(c_int64_t), value :: n
            integer(c_int64_t) :: block
            type(c_range_t) :: range
            integer(c_int32_t) :: kind
            integer(c_int32_t) :: c_halo_gap
        end function
        function c_halo_peer_count(halo) bind(C, name='bm_halo_peer_count')
            import
            type(c_ptr), value :: halo
            integer(c_int64_t) :: c_halo_peer_count
        end function
        function c_halo_peer(halo, n) bind(C, name='bm_halo_peer')
            import
            type(c_ptr), value :: halo
            integer(c_int64_t), value :: n
            integer(c_int32_t) :: c_halo_peer
        end function
        function c_field_options_init(options, struct_size) bind(C, name='bm_field_options_init')
            import
            type(c_field_options_t) :: options
            integer(c_int64_t), value :: struct_size
            integer(c_int32_t) :: c_field_options_init
        end function
        function c_field_new(halo, options, field) bind(C, name='bm_field_new')
            import
            type(c_ptr), value :: halo
            type(c_field_options_t), intent(in) :: options
            type(c_ptr) :: field
            integer(c_int32_t) :: c_field_new
        end function
        subroutine c_field_free(field) bind(C, name='bm_field_free')
            import
            type(c_ptr), value :: field
        end subroutine
        function c_field_halo(field) bind(C, name='bm_field_halo')
            import
            type(c_ptr), value :: field
            type(c_ptr) :: c_field_halo
        end function
        function c_field_component_count(field) bind(C, name='bm_field_component_count')
            import
            type(c_ptr), value :: field
            integer(c_int32_t) :: c_field_component_count
        end function
        function c_field_type(field) bind(C, name='bm_field_type')
            import
            type(c_ptr), value :: field
            integer(c_int32_t) :: c_field_type
        end function
        function c_field_is_interleaved(field) bind(C, name='bm_field_is_interleaved')
            import
            type(c_ptr), value :: field
            integer(c_int32_t) :: c_field_is_interleaved
        end function
        function c_field_bind(field, block, values, stride) bind(C, name='bm_field_bind')
            import
            type(c_ptr), value :: field
            integer(c_int64_t), value :: block
            type(c_ptr), value :: values
            integer(c_int64_t), intent(in) :: stride(*)
            integer(c_int32_t) :: c_field_bind
        end function
        function c_field_add_vector(field, first, count, kind) bind(C, &
            name='bm_field_add_vector')
            import
            type(c_ptr), value :: field
            integer(c_int32_t), value :: first
            integer(c_int32_t), value :: count
            integer(c_int32_t), value :: kind
            integer(c_int32_t) :: c_field_add_vector
        end function
        function c_field_exchange(field) bind(C, name='bm_field_exchange')
            import
            type(c_ptr), value :: field
            integer(c_int32_t) :: c_field_exchange
        end function
        function c_field_message_size(field, peer_index, send_bytes, receive_bytes) bind(C, &
            name='bm_field_message_size')
            import
            type(c_ptr), value :: field
            integer(c_int64_t), value :: peer_index
            integer(c_int64_t) :: send_bytes
            integer(c_int64_t) :: receive_bytes
            integer(c_int32_t) :: c_field_message_size
        end function
        function c_field_pack(field, peer_index, buffer, bytes) bind(C, name='bm_field_pack')
            import
            type(c_ptr), value :: field
            integer(c_int64_t), value :: peer_index
            integer(c_int8_t) :: buffer(*)
            integer(c_int64_t), value :: bytes
            integer(c_int32_t) :: c_field_pack
        end function
        function c_field_unpack(field, peer_index, buffer, bytes) bind(C, name='bm_field_unpack')
            import
            type(c_ptr), value :: field
            integer(c_int64_t), value :: peer_index
            integer(c_int8_t) :: buffer(*)
            integer(c_int64_t), value :: bytes
            integer(c_int32_t) :: c_field_unpack
        end function
        function c_hexa_index(hexa) bind(C, name='bm_hexa_index')
            import
            type(c_ptr), value :: hexa
            integer(c_int64_t) :: c_hexa_index
        end function
        function c_hexa_block(hexa) bind(C, name='bm_hexa_block')
            import
            type(c_ptr), value :: hexa
            type(c_ptr) :: c_hexa_block
        end function
        function c_hexa_range(hexa, range) bind(C, name='bm_hexa_range')
            import
            type(c_ptr), value :: hexa
            type(c_range_t) :: range
            integer(c_int32_t) :: c_hexa_range
        end function
        function c_hexa_vertices(hexa, vertices) bind(C, name='bm_hexa_vertices')
            import
            type(c_ptr), value :: hexa
            integer(c_int64_t) :: vertices(*)
            integer(c_int32_t) :: c_hexa_vertices
        end function
        function c_hexa_classes(hexa, classes) bind(C, name='bm_hexa_classes')
            import
            type(c_ptr), value :: hexa
            integer(c_int64_t) :: classes(*)
            integer(c_int32_t) :: c_hexa_classes
        end function
        function c_hexa_material(hexa) bind(C, name='bm_hexa_material')
            import
            type(c_ptr), value :: hexa
            type(c_ptr) :: c_hexa_material
        end function
        function c_hexa_output_block(hexa) bind(C, name='bm_hexa_output_block')
            import
            type(c_ptr), value :: hexa
            integer(c_int64_t) :: c_hexa_output_block
        end function
        function c_hexa_source(hexa, source, range, transform) bind(C, name='bm_hexa_source')
            import
            type(c_ptr), value :: hexa
            integer(c_int64_t) :: source
            type(c_range_t) :: range
            type(c_transform_t) :: transform
            integer(c_int32_t) :: c_hexa_source
        end function
        function c_model_hierarchy_count(model) bind(C, name='bm_model_hierarchy_count')
            import
            type(c_ptr), value :: model
            integer(c_int64_t) :: c_model_hierarchy_count
        end function
        function c_model_hierarchy(model, n) bind(C, name='bm_model_hierarchy')
            import
            type(c_ptr), value :: model
            integer(c_int64_t), value :: n
            type(c_ptr) :: c_model_hierarchy
        end function
        function c_hierarchy_name(hierarchy) bind(C, name='bm_hierarchy_name')
            import
            type(c_ptr), value :: hierarchy
            type(c_ptr) :: c_hierarchy_name
        end function
        function c_hierarchy_bounds(hierarchy, bounds) bind(C, name='bm_hierarchy_bounds')
            import
            type(c_ptr), value :: hierarchy
            real(c_double) :: bounds(*)
            integer(c_int32_t) :: c_hierarchy_bounds
        end function
        function c_hierarchy_is_periodic(hierarchy, axis) bind(C, &
            name='bm_hierarchy_is_periodic')
            import
            type(c_ptr), value :: hierarchy
            integer(c_int32_t), value :: axis
            integer(c_int32_t) :: c_hierarchy_is_periodic
        end function
        function c_hierarchy_fringe(hierarchy) bind(C, name='bm_hierarchy_fringe')
            import
            type(c_ptr), value :: hierarchy
            integer(c_int32_t) :: c_hierarchy_fringe
        end function
        function c_hierarchy_level_count(hierarchy) bind(C, name='bm_hierarchy_level_count')
            import
            type(c_ptr), value :: hierarchy
            integer(c_int32_t) :: c_hierarchy_level_count
        end function
        function c_hierarchy_ratio(hierarchy, level) bind(C, name='bm_hierarchy_ratio')
            import
            type(c_ptr), value :: hierarchy
            integer(c_int32_t), value :: level
            integer(c_int64_t) :: c_hierarchy_ratio
        end function
        function c_hierarchy_size(hierarchy, level, size) bind(C, name='bm_hierarchy_size')
            import
            type(c_ptr), value :: hierarchy
            integer(c_int32_t), value :: level
            integer(c_int64_t) :: size(*)
            integer(c_int32_t) :: c_hierarchy_size
        end function
        function c_hierarchy_spacing(hierarchy, level, spacing) bind(C, &
            name='bm_hierarchy_spacing')
            import
            type(c_ptr), value :: hierarchy
            integer(c_int32_t), value :: level
            real(c_double) :: spacing(*)
            integer(c_int32_t) :: c_hierarchy_spacing
        end function
        function c_hierarchy_block_count(hierarchy, level) bind(C, &
            name='bm_hierarchy_block_count')
            import
            type(c_ptr), value :: hierarchy
            integer(c_int32_t), value :: level
            integer(c_int64_t) :: c_hierarchy_block_count
        end function
        function c_hierarchy_block_index(hierarchy, level, n) bind(C, &
            name='bm_hierarchy_block_index')
            import
            type(c_ptr), value :: hierarchy
            integer(c_int32_t), value :: level
            integer(c_int64_t), value :: n
            integer(c_int64_t) :: c_hierarchy_block_index
        end function
        function c_hierarchy_point(hierarchy, level, index, xyz) bind(C, &
            name='bm_hierarchy_point')
            import
            type(c_ptr), value :: hierarchy
            integer(c_int32_t), value :: level
            integer(c_int64_t), intent(in) :: index(*)
            real(c_double) :: xyz(*)
            integer(c_int32_t) :: c_hierarchy_point
        end function
        function c_hierarchy_map_point(hierarchy, from, index, to, mapped, fraction) bind(C, &
            name='bm_hierarchy_map_point')
            import
            type(c_ptr), value :: hierarchy
            integer(c_int32_t), value :: from
            integer(c_int64_t), intent(in) :: index(*)
            integer(c_int32_t), value :: to
            integer(c_int64_t) :: mapped(*)
            real(c_double) :: fraction(*)
            integer(c_int32_t) :: c_hierarchy_map_point
        end function
        function c_hierarchy_map_range(hierarchy, from, range, to, mapped) bind(C, &
            name='bm_hierarchy_map_range')
            import
            type(c_ptr), value :: hierarchy
            integer(c_int32_t), value :: from
            type(c_range_t), intent(in) :: range
            integer(c_int32_t), value :: to
            type(c_range_t) :: mapped
            integer(c_int32_t) :: c_hierarchy_map_range
        end function
        function c_hierarchy_locate(hierarchy, xyz, block, cell, fraction) bind(C, &
            name='bm_hierarchy_locate')
            import
            type(c_ptr), value :: hierarchy
            real(c_double), intent(in) :: xyz(*)
            integer(c_int64_t) :: block
            integer(c_int64_t) :: cell(*)
            real(c_double) :: fraction(*)
            integer(c_int32_t) :: c_hierarchy_locate
        end function
        function c_block_hierarchy(block) bind(C, name='bm_block_hierarchy')
            import
            type(c_ptr), value :: block
            type(c_ptr) :: c_block_hierarchy
        end function
        function c_block_box(block, box) bind(C, name='bm_block_box')
            import
            type(c_ptr), value :: block
            type(c_range_t) :: box
            integer(c_int32_t) :: c_block_box
        end function
        function c_block_fringe_box(block, box) bind(C, name='bm_block_fringe_box')
            import
            type(c_ptr), value :: block
            type(c_range_t) :: box
            integer(c_int32_t) :: c_block_fringe_box
        end function
        function c_block_overlaps(block, level, blocks, capacity) bind(C, &
            name='bm_block_overlaps')
            import
            type(c_ptr), value :: block
            integer(c_int32_t), value :: level
            integer(c_int64_t) :: blocks(*)
            integer(c_int64_t), value :: capacity
            integer(c_int64_t) :: c_block_overlaps
        end function
        function c_block_donors(block, range, donors) bind(C, name='bm_block_donors')
            import
            type(c_ptr), value :: block
            type(c_range_t), intent(in) :: range
            type(c_donor_t) :: donors(*)
            integer(c_int32_t) :: c_block_donors
        end function
        function c_block_fringe_count(block) bind(C, name='bm_block_fringe_count')
            import
            type(c_ptr), value :: block
            integer(c_int64_t) :: c_block_fringe_count
        end function
        function c_block_fringe_donors(block, donors, capacity) bind(C, &
            name='bm_block_fringe_donors')
            import
            type(c_ptr), value :: block
            type(c_donor_t) :: donors(*)
            integer(c_int64_t), value :: capacity
            integer(c_int32_t) :: c_block_fringe_donors
        end function
        function c_hierarchy_spec_init(spec, struct_size) bind(C, name='bm_hierarchy_spec_init')
            import
            type(c_hierarchy_spec_t) :: spec
            integer(c_int64_t), value :: struct_size
            integer(c_int32_t) :: c_hierarchy_spec_init
        end function
        function c_builder_add_hierarchy(builder, spec) bind(C, name='bm_builder_add_hierarchy')
            import
            type(c_ptr), value :: builder
            type(c_hierarchy_spec_t), intent(in) :: spec
            integer(c_int32_t) :: c_builder_add_hierarchy
        end function
        function c_face_name(face) bind(C, name='bm_face_name')
            import
            integer(c_int32_t), value :: face
            type(c_ptr) :: c_face_name
        end function
        function c_face_range(face, size, range) bind(C, name='bm_face_range')
            import
            integer(c_int32_t), value :: face
            integer(c_int64_t), intent(in) :: size(*)
            type(c_range_t) :: range
            integer(c_int32_t) :: c_face_range
        end function
        function c_range_contains(range, index) bind(C, name='bm_range_contains')
            import
            type(c_range_t), intent(in) :: range
            integer(c_int64_t), intent(in) :: index(*)
            integer(c_int32_t) :: c_range_contains
        end function
        function c_range_intersect(a, b, common) bind(C, name='bm_range_intersect')
            import
            type(c_range_t), intent(in) :: a
            type(c_range_t), intent(in) :: b
            type(c_range_t) :: common
            integer(c_int32_t) :: c_range_intersect
        end function
        function c_range_count(range) bind(C, name='bm_range_count')
            import
            type(c_range_t), intent(in) :: range
            integer(c_int64_t) :: c_range_count
        end function
        function c_range_map(range, transform, mapped) bind(C, name='bm_range_map')
            import
            type(c_range_t), intent(in) :: range
            type(c_transform_t), intent(in) :: transform
            type(c_range_t) :: mapped
            integer(c_int32_t) :: c_range_map
        end function
        function c_range_map_cells(range, transform, mapped) bind(C, name='bm_range_map_cells')
            import
            type(c_range_t), intent(in) :: range
            type(c_transform_t), intent(in) :: transform
            type(c_range_t) :: mapped
            integer(c_int32_t) :: c_range_map_cells
        end function
        function c_transform_init(transform, orientation) bind(C, name='bm_transform_init')
            import
            type(c_transform_t) :: transform
            integer(c_int32_t), value :: orientation
            integer(c_int32_t) :: c_transform_init
        end function
        function c_transform_align(transform, from, to) bind(C, name='bm_transform_align')
            import
            type(c_transform_t) :: transform
            type(c_range_t), intent(in) :: from
            type(c_range_t), intent(in) :: to
            integer(c_int32_t) :: c_transform_align
        end function
        function c_transform_apply(transform, point, mapped) bind(C, name='bm_transform_apply')
            import
            type(c_transform_t), intent(in) :: transform
            integer(c_int64_t), intent(in) :: point(*)
            integer(c_int64_t) :: mapped(*)
            integer(c_int32_t) :: c_transform_apply
        end function
        function c_transform_apply_cell(transform, cell, mapped) bind(C, &
            name='bm_transform_apply_cell')
            import
            type(c_transform_t), intent(in) :: transform
            integer(c_int64_t), intent(in) :: cell(*)
            integer(c_int64_t) :: mapped(*)
            integer(c_int32_t) :: c_transform_apply_cell
        end function
        function c_transform_invert(transform, inverse) bind(C, name='bm_transform_invert')
            import
            type(c_transform_t), intent(in) :: transform
            type(c_transform_t) :: inverse
            integer(c_int32_t) :: c_transform_invert
        end function
        function c_transform_compose(first, second, both) bind(C, name='bm_transform_compose')
            import
            type(c_transform_t), intent(in) :: first
            type(c_transform_t), intent(in) :: second
            type(c_transform_t) :: both
            integer(c_int32_t) :: c_transform_compose
        end function
        function c_transform_follows(transform, axis, reversed) bind(C, &
            name='bm_transform_follows')
            import
            type(c_transform_t), intent(in) :: transform
            integer(c_int32_t), value :: axis
            integer(c_int32_t) :: reversed
            integer(c_int32_t) :: c_transform_follows
        end function
        function c_transform_is_mirror(transform) bind(C, name='bm_transform_is_mirror')
            import
            type(c_transform_t), intent(in) :: transform
            integer(c_int32_t) :: c_transform_is_mirror
        end function
        function c_transform_to_matrix(transform, dimension, matrix) bind(C, &
            name='bm_transform_to_matrix')
            import
            type(c_transform_t), intent(in) :: transform
            integer(c_int32_t), value :: dimension
            integer(c_int64_t) :: matrix(*)
            integer(c_int32_t) :: c_transform_to_matrix
        end function
        function c_transform_from_matrix(transform, dimension, matrix) bind(C, &
            name='bm_transform_from_matrix')
            import
            type(c_transform_t) :: transform
            integer(c_int32_t), value :: dimension
            integer(c_int64_t), intent(in) :: matrix(*)
            integer(c_int32_t) :: c_transform_from_matrix
        end function
        function c_transform_to_cgns(transform, dimension, vector) bind(C, &
            name='bm_transform_to_cgns')
            import
            type(c_transform_t), intent(in) :: transform
            integer(c_int32_t), value :: dimension
            integer(c_int32_t) :: vector(*)
            integer(c_int32_t) :: c_transform_to_cgns
        end function
        function c_transform_from_cgns(transform, dimension, vector) bind(C, &
            name='bm_transform_from_cgns')
            import
            type(c_transform_t) :: transform
            integer(c_int32_t), value :: dimension
            integer(c_int32_t), intent(in) :: vector(*)
            integer(c_int32_t) :: c_transform_from_cgns
        end function
        function c_transform_to_gridpro(transform, base, digits) bind(C, &
            name='bm_transform_to_gridpro')
            import
            type(c_transform_t), intent(in) :: transform
            integer(c_int32_t), value :: base
            character(kind=c_char) :: digits(*)
            integer(c_int32_t) :: c_transform_to_gridpro
        end function
        function c_transform_from_gridpro(transform, base, digits) bind(C, &
            name='bm_transform_from_gridpro')
            import
            type(c_transform_t) :: transform
            integer(c_int32_t), value :: base
            character(kind=c_char), intent(in) :: digits(*)
            integer(c_int32_t) :: c_transform_from_gridpro
        end function
        function c_read_options_init(options, struct_size) bind(C, name='bm_read_options_init')
            import
            type(c_read_options_t) :: options
            integer(c_int64_t), value :: struct_size
            integer(c_int32_t) :: c_read_options_init
        end function
        function c_write_options_init(options, struct_size) bind(C, name='bm_write_options_init')
            import
            type(c_write_options_t) :: options
            integer(c_int64_t), value :: struct_size
            integer(c_int32_t) :: c_write_options_init
        end function
        function c_model_read(path, options, context, model) bind(C, name='bm_model_read')
            import
            character(kind=c_char), intent(in) :: path(*)
            type(c_read_options_t), intent(in) :: options
            type(c_ptr), value :: context
            type(c_ptr) :: model
            integer(c_int32_t) :: c_model_read
        end function
        function c_model_read_solution(model, path, options, context, result) bind(C, &
            name='bm_model_read_solution')
            import
            type(c_ptr), value :: model
            character(kind=c_char), intent(in) :: path(*)
            type(c_read_options_t), intent(in) :: options
            type(c_ptr), value :: context
            type(c_ptr) :: result
            integer(c_int32_t) :: c_model_read_solution
        end function
        function c_model_write(model, path, options, context) bind(C, name='bm_model_write')
            import
            type(c_ptr), value :: model
            character(kind=c_char), intent(in) :: path(*)
            type(c_write_options_t), intent(in) :: options
            type(c_ptr), value :: context
            integer(c_int32_t) :: c_model_write
        end function
        function c_format_for_output(path, options, context, format) bind(C, &
            name='bm_format_for_output')
            import
            character(kind=c_char), intent(in) :: path(*)
            type(c_write_options_t), intent(in) :: options
            type(c_ptr), value :: context
            type(c_ptr) :: format
            integer(c_int32_t) :: c_format_for_output
        end function
        function c_format_count(context) bind(C, name='bm_format_count')
            import
            type(c_ptr), value :: context
            integer(c_int64_t) :: c_format_count
        end function
        function c_format_at(n) bind(C, name='bm_format_at')
            import
            integer(c_int64_t), value :: n
            type(c_ptr) :: c_format_at
        end function
        function c_format_name(format) bind(C, name='bm_format_name')
            import
            type(c_ptr), value :: format
            type(c_ptr) :: c_format_name
        end function
        function c_format_description(format) bind(C, name='bm_format_description')
            import
            type(c_ptr), value :: format
            type(c_ptr) :: c_format_description
        end function
        function c_format_suffixes(format) bind(C, name='bm_format_suffixes')
            import
            type(c_ptr), value :: format
            type(c_ptr) :: c_format_suffixes
        end function
        function c_format_can_read(format) bind(C, name='bm_format_can_read')
            import
            type(c_ptr), value :: format
            integer(c_int32_t) :: c_format_can_read
        end function
        function c_format_can_write(format) bind(C, name='bm_format_can_write')
            import
            type(c_ptr), value :: format
            integer(c_int32_t) :: c_format_can_write
        end function
        function c_format_setting_count(format) bind(C, name='bm_format_setting_count')
            import
            type(c_ptr), value :: format
            integer(c_int64_t) :: c_format_setting_count
        end function
        function c_format_setting(format, n, choices, help) bind(C, name='bm_format_setting')
            import
            type(c_ptr), value :: format
            integer(c_int64_t), value :: n
            type(c_ptr) :: choices
            type(c_ptr) :: help
            type(c_ptr) :: c_format_setting
        end function
        function c_condition_kind(condition) bind(C, name='bm_condition_kind')
            import
            type(c_condition_t), intent(in) :: condition
            integer(c_int32_t) :: c_condition_kind
        end function
        function c_condition_is_guessed(condition) bind(C, name='bm_condition_is_guessed')
            import
            type(c_condition_t), intent(in) :: condition
            integer(c_int32_t) :: c_condition_is_guessed
        end function
        function c_kind_name(kind) bind(C, name='bm_kind_name')
            import
            integer(c_int32_t), value :: kind
            type(c_ptr) :: c_kind_name
        end function
        function c_add_measures(model, names, walls, context, result) bind(C, &
            name='bm_add_measures')
            import
            type(c_ptr), value :: model
            character(kind=c_char), intent(in) :: names(*)
            type(c_walls_options_t), intent(in) :: walls
            type(c_ptr), value :: context
            type(c_ptr) :: result
            integer(c_int32_t) :: c_add_measures
        end function
        function c_merge_options_init(options, struct_size) bind(C, name='bm_merge_options_init')
            import
            type(c_merge_options_t) :: options
            integer(c_int64_t), value :: struct_size
            integer(c_int32_t) :: c_merge_options_init
        end function
        function c_merge(model, options, context, result) bind(C, name='bm_merge')
            import
            type(c_ptr), value :: model
            type(c_merge_options_t), intent(in) :: options
            type(c_ptr), value :: context
            type(c_ptr) :: result
            integer(c_int32_t) :: c_merge
        end function
        function c_merge_schedule(merged, context, schedule) bind(C, name='bm_merge_schedule')
            import
            type(c_ptr), value :: merged
            type(c_ptr), value :: context
            type(c_ptr) :: schedule
            integer(c_int32_t) :: c_merge_schedule
        end function
        function c_mesh_options_init(options, struct_size) bind(C, name='bm_mesh_options_init')
            import
            type(c_mesh_options_t) :: options
            integer(c_int64_t), value :: struct_size
            integer(c_int32_t) :: c_mesh_options_init
        end function
        function c_mesh(model, options, context, result) bind(C, name='bm_mesh')
            import
            type(c_ptr), value :: model
            type(c_mesh_options_t), intent(in) :: options
            type(c_ptr), value :: context
            type(c_ptr) :: result
            integer(c_int32_t) :: c_mesh
        end function
        function c_block_cell_metrics(block, cells, context, volumes, stride, centroids) bind(C, &
            name='bm_block_cell_metrics')
            import
            type(c_ptr), value :: block
            type(c_range_t), intent(in) :: cells
            type(c_ptr), value :: context
            type(c_ptr), value :: volumes
            integer(c_int64_t), intent(in) :: stride(*)
            type(c_points_t), intent(in) :: centroids
            integer(c_int32_t) :: c_block_cell_metrics
        end function
        function c_block_face_metrics(block, axis, faces, context, areas, centres) bind(C, &
            name='bm_block_face_metrics')
            import
            type(c_ptr), value :: block
            integer(c_int32_t), value :: axis
            type(c_range_t), intent(in) :: faces
            type(c_ptr), value :: context
            type(c_points_t), intent(in) :: areas
            type(c_points_t), intent(in) :: centres
            integer(c_int32_t) :: c_block_face_metrics
        end function
        function c_boundary_cells(boundary, depth, layer) bind(C, name='bm_boundary_cells')
            import
            type(c_ptr), value :: boundary
            integer(c_int32_t), value :: depth
            type(c_boundary_layer_t) :: layer
            integer(c_int32_t) :: c_boundary_cells
        end function
        function c_boundary_normals(boundary, normals) bind(C, name='bm_boundary_normals')
            import
            type(c_ptr), value :: boundary
            type(c_points_t), intent(in) :: normals
            integer(c_int32_t) :: c_boundary_normals
        end function
        subroutine c_model_free(model) bind(C, name='bm_model_free')
            import
            type(c_ptr), value :: model
        end subroutine
        function c_model_format(model) bind(C, name='bm_model_format')
            import
            type(c_ptr), value :: model
            type(c_ptr) :: c_model_format
        end function
        function c_model_dimension(model) bind(C, name='bm_model_dimension')
            import
            type(c_ptr), value :: model
            integer(c_int32_t) :: c_model_dimension
        end function
        function c_model_has_points(model) bind(C, name='bm_model_has_points')
            import
            type(c_ptr), value :: model
            integer(c_int32_t) :: c_model_has_points
        end function
        function c_model_point_count(model) bind(C, name='bm_model_point_count')
            import
            type(c_ptr), value :: model
            integer(c_int64_t) :: c_model_point_count
        end function
        function c_model_cell_count(model) bind(C, name='bm_model_cell_count')
            import
            type(c_ptr), value :: model
            integer(c_int64_t) :: c_model_cell_count
        end function
        function c_model_rank_count(model) bind(C, name='bm_model_rank_count')
            import
            type(c_ptr), value :: model
            integer(c_int32_t) :: c_model_rank_count
        end function
        function c_model_length_unit(model) bind(C, name='bm_model_length_unit')
            import
            type(c_ptr), value :: model
            real(c_double) :: c_model_length_unit
        end function
        function c_model_bounds(model, context, bounds) bind(C, name='bm_model_bounds')
            import
            type(c_ptr), value :: model
            type(c_ptr), value :: context
            real(c_double) :: bounds(*)
            integer(c_int32_t) :: c_model_bounds
        end function
        function c_model_load(model, context, result) bind(C, name='bm_model_load')
            import
            type(c_ptr), value :: model
            type(c_ptr), value :: context
            type(c_ptr) :: result
            integer(c_int32_t) :: c_model_load
        end function
        function c_model_block_count(model) bind(C, name='bm_model_block_count')
            import
            type(c_ptr), value :: model
            integer(c_int64_t) :: c_model_block_count
        end function
        function c_model_block(model, n) bind(C, name='bm_model_block')
            import
            type(c_ptr), value :: model
            integer(c_int64_t), value :: n
            type(c_ptr) :: c_model_block
        end function
        function c_model_connection_count(model) bind(C, name='bm_model_connection_count')
            import
            type(c_ptr), value :: model
            integer(c_int64_t) :: c_model_connection_count
        end function
        function c_model_found_connection_count(model) bind(C, &
            name='bm_model_found_connection_count')
            import
            type(c_ptr), value :: model
            integer(c_int64_t) :: c_model_found_connection_count
        end function
        function c_model_connection(model, n) bind(C, name='bm_model_connection')
            import
            type(c_ptr), value :: model
            integer(c_int64_t), value :: n
            type(c_ptr) :: c_model_connection
        end function
        function c_model_boundary_count(model) bind(C, name='bm_model_boundary_count')
            import
            type(c_ptr), value :: model
            integer(c_int64_t) :: c_model_boundary_count
        end function
        function c_model_boundary(model, n) bind(C, name='bm_model_boundary')
            import
            type(c_ptr), value :: model
            integer(c_int64_t), value :: n
            type(c_ptr) :: c_model_boundary
        end function
        function c_model_hexa_count(model) bind(C, name='bm_model_hexa_count')
            import
            type(c_ptr), value :: model
            integer(c_int64_t) :: c_model_hexa_count
        end function
        function c_model_hexa(model, n) bind(C, name='bm_model_hexa')
            import
            type(c_ptr), value :: model
            integer(c_int64_t), value :: n
            type(c_ptr) :: c_model_hexa
        end function
        function c_model_superblock_count(model) bind(C, name='bm_model_superblock_count')
            import
            type(c_ptr), value :: model
            integer(c_int64_t) :: c_model_superblock_count
        end function
        function c_model_superblock(model, n) bind(C, name='bm_model_superblock')
            import
            type(c_ptr), value :: model
            integer(c_int64_t), value :: n
            type(c_ptr) :: c_model_superblock
        end function
        function c_model_condition_count(model) bind(C, name='bm_model_condition_count')
            import
            type(c_ptr), value :: model
            integer(c_int64_t) :: c_model_condition_count
        end function
        function c_model_condition(model, n) bind(C, name='bm_model_condition')
            import
            type(c_ptr), value :: model
            integer(c_int64_t), value :: n
            type(c_ptr) :: c_model_condition
        end function
        function c_model_repair_count(model) bind(C, name='bm_model_repair_count')
            import
            type(c_ptr), value :: model
            integer(c_int64_t) :: c_model_repair_count
        end function
        function c_model_repair(model, n, kind) bind(C, name='bm_model_repair')
            import
            type(c_ptr), value :: model
            integer(c_int64_t), value :: n
            integer(c_int32_t) :: kind
            type(c_ptr) :: c_model_repair
        end function
        function c_motion_init(motion, axis, degrees, centre, shift) bind(C, &
            name='bm_motion_init')
            import
            type(c_motion_t) :: motion
            real(c_double), intent(in) :: axis(*)
            real(c_double), value :: degrees
            real(c_double), intent(in) :: centre(*)
            real(c_double), intent(in) :: shift(*)
            integer(c_int32_t) :: c_motion_init
        end function
        function c_mpi_read_f(comm, path, read_options, split_options, context, model) bind(C, &
            name='bm_mpi_read_f')
            import
            integer(c_int32_t), value :: comm
            character(kind=c_char), intent(in) :: path(*)
            type(c_read_options_t), intent(in) :: read_options
            type(c_split_options_t), intent(in) :: split_options
            type(c_ptr), value :: context
            type(c_ptr) :: model
            integer(c_int32_t) :: c_mpi_read_f
        end function
        function c_mpi_exchange_new_f(comm, field, exchange) bind(C, &
            name='bm_mpi_exchange_new_f')
            import
            integer(c_int32_t), value :: comm
            type(c_ptr), value :: field
            type(c_ptr) :: exchange
            integer(c_int32_t) :: c_mpi_exchange_new_f
        end function
        subroutine c_mpi_exchange_free(exchange) bind(C, name='bm_mpi_exchange_free')
            import
            type(c_ptr), value :: exchange
        end subroutine
        function c_mpi_exchange_begin(exchange) bind(C, name='bm_mpi_exchange_begin')
            import
            type(c_ptr), value :: exchange
            integer(c_int32_t) :: c_mpi_exchange_begin
        end function
        function c_mpi_exchange_end(exchange) bind(C, name='bm_mpi_exchange_end')
            import
            type(c_ptr), value :: exchange
            integer(c_int32_t) :: c_mpi_exchange_end
        end function
        function c_mpi_solution_spec_init(spec, struct_size) bind(C, &
            name='bm_mpi_solution_spec_init')
            import
            type(c_mpi_solution_spec_t) :: spec
            integer(c_int64_t), value :: struct_size
            integer(c_int32_t) :: c_mpi_solution_spec_init
        end function
        function c_mpi_write_solution_f(comm, model, path, spec, options, context) bind(C, &
            name='bm_mpi_write_solution_f')
            import
            integer(c_int32_t), value :: comm
            type(c_ptr), value :: model
            character(kind=c_char), intent(in) :: path(*)
            type(c_mpi_solution_spec_t), intent(in) :: spec
            type(c_write_options_t), intent(in) :: options
            type(c_ptr), value :: context
            integer(c_int32_t) :: c_mpi_write_solution_f
        end function
        function c_mpi_read_solution_f(comm, model, path, spec, options, context) bind(C, &
            name='bm_mpi_read_solution_f')
            import
            integer(c_int32_t), value :: comm
            type(c_ptr), value :: model
            character(kind=c_char), intent(in) :: path(*)
            type(c_mpi_solution_spec_t), intent(in) :: spec
            type(c_read_options_t), intent(in) :: options
            type(c_ptr), value :: context
            integer(c_int32_t) :: c_mpi_read_solution_f
        end function
        function c_block_point(block, index, xyz) bind(C, name='bm_block_point')
            import
            type(c_ptr), value :: block
            integer(c_int64_t), intent(in) :: index(*)
            real(c_double) :: xyz(*)
            integer(c_int32_t) :: c_block_point
        end function
        function c_block_iblank(block, index, iblank) bind(C, name='bm_block_iblank')
            import
            type(c_ptr), value :: block
            integer(c_int64_t), intent(in) :: index(*)
            type(c_ptr), value :: iblank
            integer(c_int32_t) :: c_block_iblank
        end function
        function c_block_copy_points(block, range, points) bind(C, name='bm_block_copy_points')
            import
            type(c_ptr), value :: block
            type(c_range_t), intent(in) :: range
            type(c_points_t), intent(in) :: points
            integer(c_int32_t) :: c_block_copy_points
        end function
        function c_block_copy_iblank(block, range, iblank, stride) bind(C, &
            name='bm_block_copy_iblank')
            import
            type(c_ptr), value :: block
            type(c_range_t), intent(in) :: range
            type(c_ptr), value :: iblank
            integer(c_int64_t), intent(in) :: stride(*)
            integer(c_int32_t) :: c_block_copy_iblank
        end function
        function c_block_bounds(block, range, bounds) bind(C, name='bm_block_bounds')
            import
            type(c_ptr), value :: block
            type(c_range_t), intent(in) :: range
            real(c_double) :: bounds(*)
            integer(c_int32_t) :: c_block_bounds
        end function
        function c_block_borrow_points(block, view) bind(C, name='bm_block_borrow_points')
            import
            type(c_ptr), value :: block
            type(c_view_t) :: view
            integer(c_int32_t) :: c_block_borrow_points
        end function
        subroutine c_view_release(view) bind(C, name='bm_view_release')
            import
            type(c_view_t) :: view
        end subroutine
        function c_model_solution_count(model) bind(C, name='bm_model_solution_count')
            import
            type(c_ptr), value :: model
            integer(c_int64_t) :: c_model_solution_count
        end function
        function c_model_solution(model, n) bind(C, name='bm_model_solution')
            import
            type(c_ptr), value :: model
            integer(c_int64_t), value :: n
            type(c_ptr) :: c_model_solution
        end function
        function c_model_variable_count(model) bind(C, name='bm_model_variable_count')
            import
            type(c_ptr), value :: model
            integer(c_int64_t) :: c_model_variable_count
        end function
        function c_model_variable(model, n) bind(C, name='bm_model_variable')
            import
            type(c_ptr), value :: model
            integer(c_int64_t), value :: n
            type(c_ptr) :: c_model_variable
        end function
        function c_model_find_variable(model, solution, name) bind(C, &
            name='bm_model_find_variable')
            import
            type(c_ptr), value :: model
            type(c_ptr), value :: solution
            character(kind=c_char), intent(in) :: name(*)
            integer(c_int64_t) :: c_model_find_variable
        end function
        function c_block_has_variable(block, variable) bind(C, name='bm_block_has_variable')
            import
            type(c_ptr), value :: block
            integer(c_int64_t), value :: variable
            integer(c_int32_t) :: c_block_has_variable
        end function
        function c_block_variable_range(block, variable, with_rind, range) bind(C, &
            name='bm_block_variable_range')
            import
            type(c_ptr), value :: block
            integer(c_int64_t), value :: variable
            integer(c_int32_t), value :: with_rind
            type(c_range_t) :: range
            integer(c_int32_t) :: c_block_variable_range
        end function
        function c_block_copy_values(block, variable, range, type, values, stride) bind(C, &
            name='bm_block_copy_values')
            import
            type(c_ptr), value :: block
            integer(c_int64_t), value :: variable
            type(c_range_t), intent(in) :: range
            integer(c_int32_t), value :: type
            type(c_ptr), value :: values
            integer(c_int64_t), intent(in) :: stride(*)
            integer(c_int32_t) :: c_block_copy_values
        end function
        function c_block_constant_count(block, solution) bind(C, name='bm_block_constant_count')
            import
            type(c_ptr), value :: block
            integer(c_int64_t), value :: solution
            integer(c_int64_t) :: c_block_constant_count
        end function
        function c_block_constant(block, solution, n, value) bind(C, name='bm_block_constant')
            import
            type(c_ptr), value :: block
            integer(c_int64_t), value :: solution
            integer(c_int64_t), value :: n
            real(c_double) :: value
            type(c_ptr) :: c_block_constant
        end function
        function c_variable_spec_init(spec, struct_size) bind(C, name='bm_variable_spec_init')
            import
            type(c_variable_spec_t) :: spec
            integer(c_int64_t), value :: struct_size
            integer(c_int32_t) :: c_variable_spec_init
        end function
        function c_builder_add_variable(builder, spec) bind(C, name='bm_builder_add_variable')
            import
            type(c_ptr), value :: builder
            type(c_variable_spec_t), intent(in) :: spec
            integer(c_int32_t) :: c_builder_add_variable
        end function
        function c_builder_set_constant(builder, block, solution, name, value) bind(C, &
            name='bm_builder_set_constant')
            import
            type(c_ptr), value :: builder
            integer(c_int64_t), value :: block
            type(c_ptr), value :: solution
            character(kind=c_char), intent(in) :: name(*)
            real(c_double), value :: value
            integer(c_int32_t) :: c_builder_set_constant
        end function
        function c_builder_from_model(model, keep_solutions, context, builder) bind(C, &
            name='bm_builder_from_model')
            import
            type(c_ptr), value :: model
            integer(c_int32_t), value :: keep_solutions
            type(c_ptr), value :: context
            type(c_ptr) :: builder
            integer(c_int32_t) :: c_builder_from_model
        end function
        function c_arrays_init(arrays, struct_size) bind(C, name='bm_arrays_init')
            import
            type(c_arrays_t) :: arrays
            integer(c_int64_t), value :: struct_size
            integer(c_int32_t) :: c_arrays_init
        end function
        function c_source_callbacks_init(callbacks, struct_size) bind(C, &
            name='bm_source_callbacks_init')
            import
            type(c_source_callbacks_t) :: callbacks
            integer(c_int64_t), value :: struct_size
            integer(c_int32_t) :: c_source_callbacks_init
        end function
        function c_source_copy(size, arrays, source) bind(C, name='bm_source_copy')
            import
            integer(c_int64_t), intent(in) :: size(*)
            type(c_arrays_t), intent(in) :: arrays
            type(c_ptr) :: source
            integer(c_int32_t) :: c_source_copy
        end function
        function c_source_wrap(size, arrays, release, payload, source) bind(C, &
            name='bm_source_wrap')
            import
            integer(c_int64_t), intent(in) :: size(*)
            type(c_arrays_t), intent(in) :: arrays
            type(c_funptr), value :: release
            type(c_ptr), value :: payload
            type(c_ptr) :: source
            integer(c_int32_t) :: c_source_wrap
        end function
        function c_source_cartesian(size, origin, spacing, source) bind(C, &
            name='bm_source_cartesian')
            import
            integer(c_int64_t), intent(in) :: size(*)
            real(c_double), intent(in) :: origin(*)
            real(c_double), intent(in) :: spacing(*)
            type(c_ptr) :: source
            integer(c_int32_t) :: c_source_cartesian
        end function
        function c_source_from_callbacks(size, callbacks, release, payload, source) bind(C, &
            name='bm_source_from_callbacks')
            import
            integer(c_int64_t), intent(in) :: size(*)
            type(c_source_callbacks_t), intent(in) :: callbacks
            type(c_funptr), value :: release
            type(c_ptr), value :: payload
            type(c_ptr) :: source
            integer(c_int32_t) :: c_source_from_callbacks
        end function
        subroutine c_source_release(source) bind(C, name='bm_source_release')
            import
            type(c_ptr), value :: source
        end subroutine
        function c_split_options_init(options, struct_size) bind(C, name='bm_split_options_init')
            import
            type(c_split_options_t) :: options
            integer(c_int64_t), value :: struct_size
            integer(c_int32_t) :: c_split_options_init
        end function
        function c_split(model, ranks, options, context, result) bind(C, name='bm_split')
            import
            type(c_ptr), value :: model
            integer(c_int32_t), value :: ranks
            type(c_split_options_t), intent(in) :: options
            type(c_ptr), value :: context
            type(c_ptr) :: result
            integer(c_int32_t) :: c_split
        end function
        function c_unsplit(model, context, result) bind(C, name='bm_unsplit')
            import
            type(c_ptr), value :: model
            type(c_ptr), value :: context
            type(c_ptr) :: result
            integer(c_int32_t) :: c_unsplit
        end function
        function c_superblock_block(superblock) bind(C, name='bm_superblock_block')
            import
            type(c_ptr), value :: superblock
            type(c_ptr) :: c_superblock_block
        end function
        function c_superblock_size(superblock, size) bind(C, name='bm_superblock_size')
            import
            type(c_ptr), value :: superblock
            integer(c_int64_t) :: size(*)
            integer(c_int32_t) :: c_superblock_size
        end function
        function c_superblock_hexa(superblock, place) bind(C, name='bm_superblock_hexa')
            import
            type(c_ptr), value :: superblock
            integer(c_int64_t), intent(in) :: place(*)
            type(c_ptr) :: c_superblock_hexa
        end function
        function c_version() bind(C, name='bm_version')
            import
            integer(c_int32_t) :: c_version
        end function
        function c_version_string() bind(C, name='bm_version_string')
            import
            type(c_ptr) :: c_version_string
        end function
        function c_walls_options_init(options, struct_size) bind(C, name='bm_walls_options_init')
            import
            type(c_walls_options_t) :: options
            integer(c_int64_t), value :: struct_size
            integer(c_int32_t) :: c_walls_options_init
        end function
        function c_walls_new(model, options, context, walls) bind(C, name='bm_walls_new')
            import
            type(c_ptr), value :: model
            type(c_walls_options_t), intent(in) :: options
            type(c_ptr), value :: context
            type(c_ptr) :: walls
            integer(c_int32_t) :: c_walls_new
        end function
        subroutine c_walls_free(walls) bind(C, name='bm_walls_free')
            import
            type(c_ptr), value :: walls
        end subroutine
        function c_walls_distance(walls, block, sites, range, stride, context, distances, &
            nearest) bind(C, name='bm_walls_distance')
            import
            type(c_ptr), value :: walls
            type(c_ptr), value :: block
            integer(c_int32_t), value :: sites
            type(c_range_t), intent(in) :: range
            integer(c_int64_t), intent(in) :: stride(*)
            type(c_ptr), value :: context
            type(c_ptr), value :: distances
            type(c_ptr), value :: nearest
            integer(c_int32_t) :: c_walls_distance
        end function
        function c_walls_distance_at(walls, count, x, y, z, step, context, distances, nearest) &
            bind(C, name='bm_walls_distance_at')
            import
            type(c_ptr), value :: walls
            integer(c_int64_t), value :: count
            type(c_ptr), value :: x
            type(c_ptr), value :: y
            type(c_ptr), value :: z
            integer(c_int64_t), value :: step
            type(c_ptr), value :: context
            type(c_ptr), value :: distances
            type(c_ptr), value :: nearest
            integer(c_int32_t) :: c_walls_distance_at
        end function
        function c_weld_options_init(options, struct_size) bind(C, name='bm_weld_options_init')
            import
            type(c_weld_options_t) :: options
            integer(c_int64_t), value :: struct_size
            integer(c_int32_t) :: c_weld_options_init
        end function
        function c_weld_new(model, options, context, weld) bind(C, name='bm_weld_new')
            import
            type(c_ptr), value :: model
            type(c_weld_options_t), intent(in) :: options
            type(c_ptr), value :: context
            type(c_ptr) :: weld
            integer(c_int32_t) :: c_weld_new
        end function
        subroutine c_weld_free(weld) bind(C, name='bm_weld_free')
            import
            type(c_ptr), value :: weld
        end subroutine
        function c_weld_summary(weld) bind(C, name='bm_weld_summary')
            import
            type(c_ptr), value :: weld
            type(c_ptr) :: c_weld_summary
        end function
        function c_weld_zone(weld, n) bind(C, name='bm_weld_zone')
            import
            type(c_ptr), value :: weld
            integer(c_int64_t), value :: n
            type(c_ptr) :: c_weld_zone
        end function
        function c_weld_patch(weld, n) bind(C, name='bm_weld_patch')
            import
            type(c_ptr), value :: weld
            integer(c_int64_t), value :: n
            type(c_ptr) :: c_weld_patch
        end function
        function c_weld_block(weld, n) bind(C, name='bm_weld_block')
            import
            type(c_ptr), value :: weld
            integer(c_int64_t), value :: n
            type(c_ptr) :: c_weld_block
        end function
        function c_weld_points(weld, first, count, xyz) bind(C, name='bm_weld_points')
            import
            type(c_ptr), value :: weld
            integer(c_int64_t), value :: first
            integer(c_int64_t), value :: count
            real(c_double) :: xyz(*)
            integer(c_int32_t) :: c_weld_points
        end function
        function c_weld_cells(weld, first, count, shapes, nodes, zones) bind(C, &
            name='bm_weld_cells')
            import
            type(c_ptr), value :: weld
            integer(c_int64_t), value :: first
            integer(c_int64_t), value :: count
            integer(c_int32_t) :: shapes(*)
            integer(c_int64_t) :: nodes(*)
            integer(c_int64_t) :: zones(*)
            integer(c_int32_t) :: c_weld_cells
        end function
        function c_weld_faces(weld, first, count, nodes, owners, neighbours) bind(C, &
            name='bm_weld_faces')
            import
            type(c_ptr), value :: weld
            integer(c_int64_t), value :: first
            integer(c_int64_t), value :: count
            integer(c_int64_t) :: nodes(*)
            integer(c_int64_t) :: owners(*)
            integer(c_int64_t) :: neighbours(*)
            integer(c_int32_t) :: c_weld_faces
        end function
        function c_weld_numbers(weld, sites, block, range, numbers) bind(C, &
            name='bm_weld_numbers')
            import
            type(c_ptr), value :: weld
            integer(c_int32_t), value :: sites
            integer(c_int64_t), value :: block
            type(c_range_t), intent(in) :: range
            integer(c_int64_t) :: numbers(*)
            integer(c_int32_t) :: c_weld_numbers
        end function
        function c_weld_gather(weld, sites, first, count, size, fetch, payload, values) bind(C, &
            name='bm_weld_gather')
            import
            type(c_ptr), value :: weld
            integer(c_int32_t), value :: sites
            integer(c_int64_t), value :: first
            integer(c_int64_t), value :: count
            integer(c_int64_t), value :: size
            type(c_funptr), value :: fetch
            type(c_ptr), value :: payload
            type(c_ptr), value :: values
            integer(c_int32_t) :: c_weld_gather
        end function
    end interface
contains
    function default_check_options() result(struct)
        type(c_check_options_t) :: struct
        integer(c_int64_t) :: bytes
        bytes = size(transfer(struct, [0_c_int8_t]))
        if (c_check_options_init(struct, bytes) /= 0) struct%struct_size = 0
    end function
    function default_transform_grid_options() result(struct)
        type(c_transform_grid_options_t) :: struct
        integer(c_int64_t) :: bytes
        bytes = size(transfer(struct, [0_c_int8_t]))
        if (c_transform_grid_options_init(struct, bytes) /= 0) struct%struct_size = 0
    end function
    function default_halo_options() result(struct)
        type(c_halo_options_t) :: struct
        integer(c_int64_t) :: bytes
        bytes = size(transfer(struct, [0_c_int8_t]))
        if (c_halo_options_init(struct, bytes) /= 0) struct%struct_size = 0
    end function
    function default_field_options() result(struct)
        type(c_field_options_t) :: struct
        integer(c_int64_t) :: bytes
        bytes = size(transfer(struct, [0_c_int8_t]))
        if (c_field_options_init(struct, bytes) /= 0) struct%struct_size = 0
    end function
    function default_read_options() result(struct)
        type(c_read_options_t) :: struct
        integer(c_int64_t) :: bytes
        bytes = size(transfer(struct, [0_c_int8_t]))
        if (c_read_options_init(struct, bytes) /= 0) struct%struct_size = 0
    end function
    function default_write_options() result(struct)
        type(c_write_options_t) :: struct
        integer(c_int64_t) :: bytes
        bytes = size(transfer(struct, [0_c_int8_t]))
        if (c_write_options_init(struct, bytes) /= 0) struct%struct_size = 0
    end function
    function default_merge_options() result(struct)
        type(c_merge_options_t) :: struct
        integer(c_int64_t) :: bytes
        bytes = size(transfer(struct, [0_c_int8_t]))
        if (c_merge_options_init(struct, bytes) /= 0) struct%struct_size = 0
    end function
    function default_mesh_options() result(struct)
        type(c_mesh_options_t) :: struct
        integer(c_int64_t) :: bytes
        bytes = size(transfer(struct, [0_c_int8_t]))
        if (c_mesh_options_init(struct, bytes) /= 0) struct%struct_size = 0
    end function
    function default_variable_spec() result(struct)
        type(c_variable_spec_t) :: struct
        integer(c_int64_t) :: bytes
        bytes = size(transfer(struct, [0_c_int8_t]))
        if (c_variable_spec_init(struct, bytes) /= 0) struct%struct_size = 0
    end function
    function default_arrays() result(struct)
        type(c_arrays_t) :: struct
        integer(c_int64_t) :: bytes
        bytes = size(transfer(struct, [0_c_int8_t]))
        if (c_arrays_init(struct, bytes) /= 0) struct%struct_size = 0
    end function
    function default_source_callbacks() result(struct)
        type(c_source_callbacks_t) :: struct
        integer(c_int64_t) :: bytes
        bytes = size(transfer(struct, [0_c_int8_t]))
        if (c_source_callbacks_init(struct, bytes) /= 0) struct%struct_size = 0
    end function
    function default_split_options() result(struct)
        type(c_split_options_t) :: struct
        integer(c_int64_t) :: bytes
        bytes = size(transfer(struct, [0_c_int8_t]))
        if (c_split_options_init(struct, bytes) /= 0) struct%struct_size = 0
    end function
    function default_walls_options() result(struct)
        type(c_walls_options_t) :: struct
        integer(c_int64_t) :: bytes
        bytes = size(transfer(struct, [0_c_int8_t]))
        if (c_walls_options_init(struct, bytes) /= 0) struct%struct_size = 0
    end function
    function default_weld_options() result(struct)
        type(c_weld_options_t) :: struct
        integer(c_int64_t) :: bytes
        bytes = size(transfer(struct, [0_c_int8_t]))
        if (c_weld_options_init(struct, bytes) /= 0) struct%struct_size = 0
    end function
    function default_block_spec() result(struct)
        type(c_block_spec_t) :: struct
        integer(c_int64_t) :: bytes
        bytes = size(transfer(struct, [0_c_int8_t]))
        if (c_block_spec_init(struct, bytes) /= 0) struct%struct_size = 0
    end function
    function default_connection_spec() result(struct)
        type(c_connection_spec_t) :: struct
        integer(c_int64_t) :: bytes
        bytes = size(transfer(struct, [0_c_int8_t]))
        if (c_connection_spec_init(struct, bytes) /= 0) struct%struct_size = 0
    end function
    function default_boundary_spec() result(struct)
        type(c_boundary_spec_t) :: struct
        integer(c_int64_t) :: bytes
        bytes = size(transfer(struct, [0_c_int8_t]))
        if (c_boundary_spec_init(struct, bytes) /= 0) struct%struct_size = 0
    end function
    function default_hexa_spec() result(struct)
        type(c_hexa_spec_t) :: struct
        integer(c_int64_t) :: bytes
        bytes = size(transfer(struct, [0_c_int8_t]))
        if (c_hexa_spec_init(struct, bytes) /= 0) struct%struct_size = 0
    end function
    function default_connect_options() result(struct)
        type(c_connect_options_t) :: struct
        integer(c_int64_t) :: bytes
        bytes = size(transfer(struct, [0_c_int8_t]))
        if (c_connect_options_init(struct, bytes) /= 0) struct%struct_size = 0
    end function
    function default_extrude_options() result(struct)
        type(c_extrude_options_t) :: struct
        integer(c_int64_t) :: bytes
        bytes = size(transfer(struct, [0_c_int8_t]))
        if (c_extrude_options_init(struct, bytes) /= 0) struct%struct_size = 0
    end function
    function default_hierarchy_spec() result(struct)
        type(c_hierarchy_spec_t) :: struct
        integer(c_int64_t) :: bytes
        bytes = size(transfer(struct, [0_c_int8_t]))
        if (c_hierarchy_spec_init(struct, bytes) /= 0) struct%struct_size = 0
    end function
end module
