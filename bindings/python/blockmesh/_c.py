"""Written by bindings/declare.py from the headers; do not edit."""

from ctypes import POINTER, c_char, c_char_p, c_double, c_int32, c_int64, c_uint32, c_uint64
from ctypes import c_void_p
from typing import Any

from ._values import Status, Struct


class bm_check_options(Struct):
    _fields_ = [
        ("struct_size", c_uint64),
        ("tolerance", c_double),
        ("gap_tolerance", c_double),
        ("min_jacobian", c_double),
        ("max_skew", c_double),
        ("max_aspect", c_double),
        ("max_growth", c_double),
        ("max_stretching", c_double),
        ("max_non_orthogonality", c_double),
        ("max_first_cell_height", c_double),
    ]


class bm_quality(Struct):
    _fields_ = [
        ("name", c_char_p),
        ("count", c_int64),
        ("min", c_double),
        ("max", c_double),
        ("worst_block", c_int64),
        ("worst_cell", c_int64 * 3),
        ("bin_count", c_int64),
        ("edges", c_void_p),
        ("bins", c_void_p),
        ("worst_position", c_double * 3),
    ]


class bm_transform_grid_options(Struct):
    _fields_ = [
        ("struct_size", c_uint64),
        ("scale", c_double * 3),
        ("unit", c_char_p),
        ("mirror", c_int32),
        ("right_handed", c_int32),
        ("axis", c_double * 3),
        ("degrees", c_double),
        ("centre", c_double * 3),
        ("shift", c_double * 3),
    ]


class bm_halo_options(Struct):
    _fields_ = [
        ("struct_size", c_uint64),
        ("depth", c_int32),
        ("sites", c_int32),
        ("rank", c_int32),
        ("corners", c_int32),
    ]


class bm_field_options(Struct):
    _fields_ = [
        ("struct_size", c_uint64),
        ("components", c_int32),
        ("type", c_int32),
        ("interleaved", c_int32),
        ("reserved", c_int32),
    ]


class bm_range(Struct):
    _fields_ = [
        ("lo", c_int64 * 3),
        ("hi", c_int64 * 3),
    ]


class bm_transform(Struct):
    _fields_ = [
        ("axis", c_int32 * 3),
        ("sign", c_int32 * 3),
        ("offset", c_int64 * 3),
    ]


class bm_read_options(Struct):
    _fields_ = [
        ("struct_size", c_uint64),
        ("format", c_char_p),
        ("settings", c_void_p),
        ("setting_count", c_int32),
        ("connect", c_int32),
        ("solutions", c_int32),
        ("reserved", c_int32),
    ]


class bm_write_options(Struct):
    _fields_ = [
        ("struct_size", c_uint64),
        ("format", c_char_p),
        ("settings", c_void_p),
        ("setting_count", c_int32),
        ("reserved", c_int32),
    ]


class bm_merge_options(Struct):
    _fields_ = [
        ("struct_size", c_uint64),
        ("schedule", c_void_p),
        ("max_hexas", c_int64),
        ("max_cells", c_int64),
        ("seed", c_uint64),
        ("criteria", c_uint32),
        ("effort", c_int32),
    ]


class bm_mesh_options(Struct):
    _fields_ = [
        ("struct_size", c_uint64),
        ("geometry", c_char_p),
        ("refine", c_double),
        ("blocks", c_int32),
        ("reserved", c_int32),
    ]


class bm_boundary_layer(Struct):
    _fields_ = [
        ("faces", bm_range),
        ("inside", bm_range),
        ("ghosts", bm_range),
        ("step", c_int64 * 3),
        ("axis", c_int32),
        ("sign", c_int32),
    ]


class bm_motion(Struct):
    _fields_ = [
        ("rotation", c_double * 3 * 3),
        ("shift", c_double * 3),
    ]


class bm_mpi_solution_spec(Struct):
    _fields_ = [
        ("struct_size", c_uint64),
        ("name", c_char_p),
        ("fields", c_void_p),
        ("variables", c_void_p),
        ("constants", c_void_p),
        ("values", c_void_p),
        ("field_count", c_int32),
        ("variable_count", c_int32),
        ("constant_count", c_int32),
        ("moved", c_int32),
    ]


class bm_points(Struct):
    _fields_ = [
        ("x", c_void_p),
        ("y", c_void_p),
        ("z", c_void_p),
        ("stride", c_int64 * 3),
    ]


class bm_view(Struct):
    _fields_ = [
        ("x", c_void_p),
        ("y", c_void_p),
        ("z", c_void_p),
        ("stride", c_int64 * 3),
        ("owner", c_void_p),
    ]


class bm_solution(Struct):
    _fields_ = [
        ("name", c_char_p),
        ("first_variable", c_int64),
        ("variable_count", c_int64),
        ("sites", c_int32),
    ]


class bm_variable(Struct):
    _fields_ = [
        ("name", c_char_p),
        ("vector", c_char_p),
        ("solution", c_int64),
        ("components", c_int64 * 3),
        ("sites", c_int32),
        ("type", c_int32),
    ]


class bm_variable_spec(Struct):
    _fields_ = [
        ("struct_size", c_uint64),
        ("block", c_int64),
        ("solution", c_char_p),
        ("name", c_char_p),
        ("sites", c_int32),
        ("type", c_int32),
        ("rind", c_int32 * 6),
        ("size", c_int64 * 3),
        ("values", c_void_p),
        ("path", c_char_p),
        ("offset", c_int64),
        ("stride", c_int64 * 3),
        ("fetch", c_void_p),
        ("release", c_void_p),
        ("payload", c_void_p),
        ("borrow", c_int32),
        ("swap", c_int32),
    ]


class bm_arrays(Struct):
    _fields_ = [
        ("struct_size", c_uint64),
        ("x", c_void_p),
        ("y", c_void_p),
        ("z", c_void_p),
        ("stride", c_int64 * 3),
        ("iblank", c_void_p),
        ("iblank_stride", c_int64 * 3),
    ]


class bm_source_callbacks(Struct):
    _fields_ = [
        ("struct_size", c_uint64),
        ("points", c_void_p),
        ("iblank", c_void_p),
        ("bounds", c_void_p),
    ]


class bm_split_options(Struct):
    _fields_ = [
        ("struct_size", c_uint64),
        ("imbalance", c_double),
        ("multigrid_levels", c_int32),
        ("min_thickness", c_int32),
        ("uncut", c_uint32),
        ("use_metis", c_int32),
    ]


class bm_condition(Struct):
    _fields_ = [
        ("name", c_char_p),
        ("type", c_char_p),
        ("id", c_int32),
        ("type_id", c_int32),
    ]


class bm_walls_options(Struct):
    _fields_ = [
        ("struct_size", c_uint64),
        ("conditions", c_void_p),
        ("condition_count", c_int64),
        ("kinds", c_uint32),
        ("periodic", c_int32),
    ]


class bm_nearest_wall(Struct):
    _fields_ = [
        ("block", c_int64),
        ("cell", c_int64 * 3),
        ("boundary", c_int64),
        ("connection", c_int64),
        ("point", c_double * 3),
        ("motion", bm_motion),
        ("face", c_int32),
        ("is_image", c_int32),
    ]


class bm_weld_options(Struct):
    _fields_ = [
        ("struct_size", c_uint64),
        ("punctuation", c_char_p),
        ("reserved_names", c_char_p),
        ("max_elements", c_int64),
        ("max_faces", c_int64),
        ("name_length", c_int32),
        ("lower_case", c_int32),
        ("shared_names", c_int32),
        ("polyhedra", c_int32),
        ("by_zone", c_int32),
        ("for_solver", c_int32),
        ("holds_zones", c_int32),
        ("reserved", c_int32),
    ]


class bm_weld_totals(Struct):
    _fields_ = [
        ("points", c_int64),
        ("cells", c_int64),
        ("faces", c_int64),
        ("internal_faces", c_int64),
        ("cell_shapes", c_int64 * 8),
        ("face_shapes", c_int64 * 8),
        ("zones", c_int64),
        ("patches", c_int64),
        ("regions", c_int64),
        ("bounds", c_double * 6),
        ("normal", c_double * 3),
        ("dimension", c_int32),
    ]


class bm_weld_group(Struct):
    _fields_ = [
        ("name", c_char_p),
        ("condition", c_int64),
        ("first", c_int64),
        ("count", c_int64),
        ("shapes", c_int64 * 8),
        ("partner", c_int64),
        ("motion", bm_motion),
    ]


class bm_weld_span(Struct):
    _fields_ = [
        ("first_point", c_int64),
        ("points", c_int64),
        ("first_cell", c_int64),
        ("cells", c_int64),
        ("first_face", c_int64),
        ("faces", c_int64),
        ("zone", c_int64),
        ("is_left_handed", c_int32),
    ]


class bm_block_spec(Struct):
    _fields_ = [
        ("struct_size", c_uint64),
        ("size", c_int64 * 3),
        ("source", c_void_p),
        ("name", c_char_p),
        ("label", c_char_p),
        ("condition", bm_condition),
        ("level", c_int32),
        ("rank", c_int32),
    ]


class bm_connection_spec(Struct):
    _fields_ = [
        ("struct_size", c_uint64),
        ("block", c_int64),
        ("range", bm_range),
        ("donor", c_int64),
        ("transform", bm_transform),
        ("name", c_char_p),
        ("label", c_char_p),
        ("condition", bm_condition),
        ("motion", c_void_p),
        ("surface", c_int32),
        ("flags", c_uint32),
    ]


class bm_boundary_spec(Struct):
    _fields_ = [
        ("struct_size", c_uint64),
        ("block", c_int64),
        ("range", bm_range),
        ("name", c_char_p),
        ("label", c_char_p),
        ("condition", bm_condition),
        ("surface", c_int32),
        ("flags", c_uint32),
    ]


class bm_hexa_spec(Struct):
    _fields_ = [
        ("struct_size", c_uint64),
        ("block", c_int64),
        ("range", bm_range),
        ("material", bm_condition),
        ("output_block", c_int64),
        ("vertices", c_int64 * 8),
        ("classes", c_int64 * 3),
        ("source_block", c_int64),
        ("to_source", bm_transform),
    ]


class bm_finding(Struct):
    _fields_ = [
        ("kind", c_char_p),
        ("message", c_char_p),
        ("block", c_int64),
        ("range", bm_range),
        ("count", c_int64),
        ("is_fault", c_int32),
    ]


class bm_connect_options(Struct):
    _fields_ = [
        ("struct_size", c_uint64),
        ("tolerance", c_double),
        ("motions", c_void_p),
        ("motion_count", c_int32),
        ("fresh", c_int32),
    ]


class bm_extrude_options(Struct):
    _fields_ = [
        ("struct_size", c_uint64),
        ("vector", c_double * 3),
        ("degrees", c_double),
        ("centre", c_double * 3),
        ("position", c_double),
        ("first_side", bm_condition),
        ("last_side", bm_condition),
        ("periodic", c_int32),
        ("reserved", c_int32),
    ]


class bm_transfer(Struct):
    _fields_ = [
        ("block", c_int64),
        ("range", bm_range),
        ("donor", c_int64),
        ("donor_range", bm_range),
        ("transform", bm_transform),
        ("motion", bm_motion),
        ("rank", c_int32),
        ("donor_rank", c_int32),
        ("is_periodic", c_int32),
        ("motion_known", c_int32),
    ]


class bm_donor(Struct):
    _fields_ = [
        ("point", c_int64 * 3),
        ("block", c_int64),
        ("range", bm_range),
        ("weights", c_double * 8),
        ("shift", c_double * 3),
        ("count", c_int32),
        ("is_blanked", c_int32),
    ]


class bm_box(Struct):
    _fields_ = [
        ("range", bm_range),
        ("iblank", c_void_p),
        ("faces", c_void_p),
        ("level", c_int32),
        ("blanked", c_int32),
    ]


class bm_hierarchy_spec(Struct):
    _fields_ = [
        ("struct_size", c_uint64),
        ("name", c_char_p),
        ("bounds", c_double * 6),
        ("size", c_int64 * 3),
        ("ratios", c_void_p),
        ("boxes", c_void_p),
        ("box_count", c_int64),
        ("sides", bm_condition * 6),
        ("periodic", c_int32 * 3),
        ("level_count", c_int32),
        ("fringe", c_int32),
        ("reserved", c_int32),
    ]


# The result, then the parameters.
SIGNATURES: dict[str, list[Any]] = {
    "bm_block_model": [c_void_p, c_void_p],
    "bm_block_index": [c_int64, c_void_p],
    "bm_block_name": [c_char_p, c_void_p],
    "bm_block_label": [c_char_p, c_void_p],
    "bm_block_condition": [POINTER(bm_condition), c_void_p],
    "bm_block_size": [Status, c_void_p, POINTER(c_int64)],
    "bm_block_dimension": [c_int32, c_void_p],
    "bm_block_point_count": [c_int64, c_void_p],
    "bm_block_cell_count": [c_int64, c_void_p],
    "bm_block_has_iblank": [c_int32, c_void_p],
    "bm_block_level": [c_int32, c_void_p],
    "bm_block_rank": [c_int32, c_void_p],
    "bm_block_connection_count": [c_int64, c_void_p],
    "bm_block_connection": [c_void_p, c_void_p, c_int64],
    "bm_block_boundary_count": [c_int64, c_void_p],
    "bm_block_boundary": [c_void_p, c_void_p, c_int64],
    "bm_block_hexa_count": [c_int64, c_void_p],
    "bm_block_hexa": [c_void_p, c_void_p, c_int64],
    "bm_block_superblock": [c_void_p, c_void_p],
    "bm_block_source": [Status, c_void_p, POINTER(c_int64), POINTER(bm_range)],
    "bm_model_blocking": [c_void_p, c_void_p],
    "bm_blocking_vertex_count": [c_int64, c_void_p],
    "bm_blocking_vertex_number": [c_int64, c_void_p, c_int64],
    "bm_blocking_find_vertex": [c_int64, c_void_p, c_int64],
    "bm_blocking_vertex_position": [Status, c_void_p, c_int64, POINTER(c_double)],
    "bm_blocking_vertex_association": [c_int32, c_void_p, c_int64, POINTER(c_void_p)],
    "bm_blocking_axis_count": [c_int32, c_void_p],
    "bm_blocking_vertex_lattice": [c_int64, c_void_p, c_int64, c_int32],
    "bm_blocking_class_count": [c_int64, c_void_p],
    "bm_blocking_class_intervals": [c_int64, c_void_p, c_int64, POINTER(c_int32), POINTER(c_int64)],
    "bm_blocking_family_count": [c_int64, c_void_p],
    "bm_blocking_family_name": [c_char_p, c_void_p, c_int64],
    "bm_boundary_index": [c_int64, c_void_p],
    "bm_boundary_name": [c_char_p, c_void_p],
    "bm_boundary_block": [c_void_p, c_void_p],
    "bm_boundary_face": [c_int32, c_void_p],
    "bm_boundary_range": [Status, c_void_p, POINTER(bm_range)],
    "bm_boundary_cell_count": [c_int64, c_void_p],
    "bm_boundary_condition": [POINTER(bm_condition), c_void_p],
    "bm_boundary_label": [c_char_p, c_void_p],
    "bm_boundary_surface": [c_int32, c_void_p],
    "bm_boundary_is_pole": [c_int32, c_void_p],
    "bm_block_spec_init": [Status, POINTER(bm_block_spec), c_uint64],
    "bm_connection_spec_init": [Status, POINTER(bm_connection_spec), c_uint64],
    "bm_boundary_spec_init": [Status, POINTER(bm_boundary_spec), c_uint64],
    "bm_hexa_spec_init": [Status, POINTER(bm_hexa_spec), c_uint64],
    "bm_builder_new": [Status, c_void_p, POINTER(c_void_p)],
    "bm_builder_free": [None, c_void_p],
    "bm_builder_add_block": [Status, c_void_p, POINTER(bm_block_spec)],
    "bm_builder_add_connection": [Status, c_void_p, POINTER(bm_connection_spec)],
    "bm_builder_add_boundary": [Status, c_void_p, POINTER(bm_boundary_spec)],
    "bm_builder_add_hexa": [Status, c_void_p, POINTER(bm_hexa_spec)],
    "bm_builder_set_length_unit": [Status, c_void_p, c_double],
    "bm_builder_finish": [Status, c_void_p, POINTER(c_void_p)],
    "bm_check_options_init": [Status, POINTER(bm_check_options), c_uint64],
    "bm_check": [Status, c_void_p, POINTER(bm_check_options), c_void_p, POINTER(c_void_p)],
    "bm_report_free": [None, c_void_p],
    "bm_report_fault_count": [c_int64, c_void_p],
    "bm_report_finding_count": [c_int64, c_void_p],
    "bm_report_finding": [POINTER(bm_finding), c_void_p, c_int64],
    "bm_report_quality": [POINTER(bm_quality), c_void_p, c_int32],
    "bm_report_distinct_points": [c_int64, c_void_p],
    "bm_apply_conditions": [Status, c_void_p, c_char_p, c_void_p, POINTER(c_void_p)],
    "bm_apply_conditions_text": [Status, c_void_p, c_char_p, c_void_p, POINTER(c_void_p)],
    "bm_connect_options_init": [Status, POINTER(bm_connect_options), c_uint64],
    "bm_connect": [Status, c_void_p, POINTER(bm_connect_options), c_void_p, POINTER(c_void_p)],
    "bm_connection_index": [c_int64, c_void_p],
    "bm_connection_name": [c_char_p, c_void_p],
    "bm_connection_block": [c_void_p, c_void_p],
    "bm_connection_face": [c_int32, c_void_p],
    "bm_connection_range": [Status, c_void_p, POINTER(bm_range)],
    "bm_connection_transform": [Status, c_void_p, POINTER(bm_transform)],
    "bm_connection_donor": [c_void_p, c_void_p],
    "bm_connection_donor_face": [c_int32, c_void_p],
    "bm_connection_donor_range": [Status, c_void_p, POINTER(bm_range)],
    "bm_connection_donor_transform": [Status, c_void_p, POINTER(bm_transform)],
    "bm_connection_reverse": [c_void_p, c_void_p],
    "bm_connection_cell_count": [c_int64, c_void_p],
    "bm_connection_condition": [POINTER(bm_condition), c_void_p],
    "bm_connection_label": [c_char_p, c_void_p],
    "bm_connection_surface": [c_int32, c_void_p],
    "bm_connection_is_periodic": [c_int32, c_void_p],
    "bm_connection_motion": [Status, c_void_p, POINTER(bm_motion)],
    "bm_context_new": [Status, POINTER(c_void_p)],
    "bm_context_free": [None, c_void_p],
    "bm_context_set_threads": [Status, c_void_p, c_int32],
    "bm_context_threads": [c_int32, c_void_p],
    "bm_context_set_warning": [Status, c_void_p, c_void_p, c_void_p],
    "bm_context_set_progress": [Status, c_void_p, c_void_p, c_void_p],
    "bm_context_set_limit": [Status, c_void_p, c_int32, c_int64],
    "bm_context_limit": [c_int64, c_void_p, c_int32],
    "bm_transform_grid_options_init": [Status, POINTER(bm_transform_grid_options), c_uint64],
    "bm_transform_grid": [
        Status, c_void_p, POINTER(bm_transform_grid_options), c_void_p, POINTER(c_void_p)],
    "bm_repeat": [Status, c_void_p, c_int64, c_int32, c_void_p, POINTER(c_void_p)],
    "bm_repeat_mirrored": [Status, c_void_p, c_int32, c_void_p, POINTER(c_void_p)],
    "bm_extract_blocks": [Status, c_void_p, c_char_p, c_void_p, POINTER(c_void_p)],
    "bm_extract_surface": [
        Status, c_void_p, POINTER(c_void_p), c_int32, c_void_p, POINTER(c_void_p)],
    "bm_combine": [Status, POINTER(c_void_p), c_int32, c_void_p, POINTER(c_void_p)],
    "bm_coarsen": [Status, c_void_p, c_int32, c_void_p, POINTER(c_void_p)],
    "bm_refine": [Status, c_void_p, c_int32, c_int32, c_void_p, POINTER(c_void_p)],
    "bm_status_text": [c_char_p, c_int32],
    "bm_error_status": [Status],
    "bm_error_message": [c_char_p],
    "bm_error_file": [c_char_p],
    "bm_error_line": [c_int64],
    "bm_error_offset": [c_int64],
    "bm_error_set": [Status, c_int32, c_char_p, c_int64, c_int64, c_char_p],
    "bm_extrude_options_init": [Status, POINTER(bm_extrude_options), c_uint64],
    "bm_extrude": [
        Status, c_void_p, c_int64, POINTER(bm_extrude_options), c_void_p, POINTER(c_void_p)],
    "bm_halo_options_init": [Status, POINTER(bm_halo_options), c_uint64],
    "bm_halo_new": [Status, c_void_p, POINTER(bm_halo_options), c_void_p, POINTER(c_void_p)],
    "bm_halo_free": [None, c_void_p],
    "bm_halo_rank": [c_int32, c_void_p],
    "bm_halo_block_count": [c_int64, c_void_p],
    "bm_halo_block_index": [c_int64, c_void_p, c_int64, POINTER(bm_range)],
    "bm_halo_transfer_count": [c_int64, c_void_p],
    "bm_halo_transfer": [Status, c_void_p, c_int64, POINTER(bm_transfer)],
    "bm_halo_gap_count": [c_int64, c_void_p],
    "bm_halo_gap": [
        Status, c_void_p, c_int64, POINTER(c_int64), POINTER(bm_range), POINTER(c_int32)],
    "bm_halo_peer_count": [c_int64, c_void_p],
    "bm_halo_peer": [c_int32, c_void_p, c_int64],
    "bm_field_options_init": [Status, POINTER(bm_field_options), c_uint64],
    "bm_field_new": [Status, c_void_p, POINTER(bm_field_options), POINTER(c_void_p)],
    "bm_field_free": [None, c_void_p],
    "bm_field_halo": [c_void_p, c_void_p],
    "bm_field_component_count": [c_int32, c_void_p],
    "bm_field_type": [c_int32, c_void_p],
    "bm_field_is_interleaved": [c_int32, c_void_p],
    "bm_field_bind": [Status, c_void_p, c_int64, c_void_p, POINTER(c_int64)],
    "bm_field_add_vector": [Status, c_void_p, c_int32, c_int32, c_int32],
    "bm_field_exchange": [Status, c_void_p],
    "bm_field_message_size": [Status, c_void_p, c_int64, POINTER(c_int64), POINTER(c_int64)],
    "bm_field_pack": [Status, c_void_p, c_int64, c_void_p, c_int64],
    "bm_field_unpack": [Status, c_void_p, c_int64, c_void_p, c_int64],
    "bm_hexa_index": [c_int64, c_void_p],
    "bm_hexa_block": [c_void_p, c_void_p],
    "bm_hexa_range": [Status, c_void_p, POINTER(bm_range)],
    "bm_hexa_vertices": [Status, c_void_p, POINTER(c_int64)],
    "bm_hexa_classes": [Status, c_void_p, POINTER(c_int64)],
    "bm_hexa_material": [POINTER(bm_condition), c_void_p],
    "bm_hexa_output_block": [c_int64, c_void_p],
    "bm_hexa_source": [
        Status, c_void_p, POINTER(c_int64), POINTER(bm_range), POINTER(bm_transform)],
    "bm_model_hierarchy_count": [c_int64, c_void_p],
    "bm_model_hierarchy": [c_void_p, c_void_p, c_int64],
    "bm_hierarchy_name": [c_char_p, c_void_p],
    "bm_hierarchy_bounds": [Status, c_void_p, POINTER(c_double)],
    "bm_hierarchy_is_periodic": [c_int32, c_void_p, c_int32],
    "bm_hierarchy_fringe": [c_int32, c_void_p],
    "bm_hierarchy_level_count": [c_int32, c_void_p],
    "bm_hierarchy_ratio": [c_int64, c_void_p, c_int32],
    "bm_hierarchy_size": [Status, c_void_p, c_int32, POINTER(c_int64)],
    "bm_hierarchy_spacing": [Status, c_void_p, c_int32, POINTER(c_double)],
    "bm_hierarchy_block_count": [c_int64, c_void_p, c_int32],
    "bm_hierarchy_block_index": [c_int64, c_void_p, c_int32, c_int64],
    "bm_hierarchy_point": [Status, c_void_p, c_int32, POINTER(c_int64), POINTER(c_double)],
    "bm_hierarchy_map_point": [
        Status, c_void_p, c_int32, POINTER(c_int64), c_int32, POINTER(c_int64), POINTER(c_double)],
    "bm_hierarchy_map_range": [
        Status, c_void_p, c_int32, POINTER(bm_range), c_int32, POINTER(bm_range)],
    "bm_hierarchy_locate": [
        Status, c_void_p, POINTER(c_double), POINTER(c_int64), POINTER(c_int64), POINTER(c_double)],
    "bm_block_hierarchy": [c_void_p, c_void_p],
    "bm_block_box": [Status, c_void_p, POINTER(bm_range)],
    "bm_block_fringe_box": [Status, c_void_p, POINTER(bm_range)],
    "bm_block_overlaps": [c_int64, c_void_p, c_int32, POINTER(c_int64), c_int64],
    "bm_block_donors": [Status, c_void_p, POINTER(bm_range), POINTER(bm_donor)],
    "bm_block_fringe_count": [c_int64, c_void_p],
    "bm_block_fringe_donors": [Status, c_void_p, POINTER(bm_donor), c_int64],
    "bm_hierarchy_spec_init": [Status, POINTER(bm_hierarchy_spec), c_uint64],
    "bm_builder_add_hierarchy": [Status, c_void_p, POINTER(bm_hierarchy_spec)],
    "bm_face_name": [c_char_p, c_int32],
    "bm_face_range": [Status, c_int32, POINTER(c_int64), POINTER(bm_range)],
    "bm_range_contains": [c_int32, POINTER(bm_range), POINTER(c_int64)],
    "bm_range_intersect": [c_int32, POINTER(bm_range), POINTER(bm_range), POINTER(bm_range)],
    "bm_range_count": [c_int64, POINTER(bm_range)],
    "bm_range_map": [Status, POINTER(bm_range), POINTER(bm_transform), POINTER(bm_range)],
    "bm_range_map_cells": [Status, POINTER(bm_range), POINTER(bm_transform), POINTER(bm_range)],
    "bm_transform_init": [Status, POINTER(bm_transform), c_int32],
    "bm_transform_align": [Status, POINTER(bm_transform), POINTER(bm_range), POINTER(bm_range)],
    "bm_transform_apply": [Status, POINTER(bm_transform), POINTER(c_int64), POINTER(c_int64)],
    "bm_transform_apply_cell": [Status, POINTER(bm_transform), POINTER(c_int64), POINTER(c_int64)],
    "bm_transform_invert": [Status, POINTER(bm_transform), POINTER(bm_transform)],
    "bm_transform_compose": [
        Status, POINTER(bm_transform), POINTER(bm_transform), POINTER(bm_transform)],
    "bm_transform_follows": [c_int32, POINTER(bm_transform), c_int32, POINTER(c_int32)],
    "bm_transform_is_mirror": [c_int32, POINTER(bm_transform)],
    "bm_transform_to_matrix": [Status, POINTER(bm_transform), c_int32, POINTER(c_int64)],
    "bm_transform_from_matrix": [Status, POINTER(bm_transform), c_int32, POINTER(c_int64)],
    "bm_transform_to_cgns": [Status, POINTER(bm_transform), c_int32, POINTER(c_int32)],
    "bm_transform_from_cgns": [Status, POINTER(bm_transform), c_int32, POINTER(c_int32)],
    "bm_transform_to_gridpro": [Status, POINTER(bm_transform), c_int32, POINTER(c_char)],
    "bm_transform_from_gridpro": [Status, POINTER(bm_transform), c_int32, c_char_p],
    "bm_read_options_init": [Status, POINTER(bm_read_options), c_uint64],
    "bm_write_options_init": [Status, POINTER(bm_write_options), c_uint64],
    "bm_model_read": [Status, c_char_p, POINTER(bm_read_options), c_void_p, POINTER(c_void_p)],
    "bm_model_read_solution": [
        Status, c_void_p, c_char_p, POINTER(bm_read_options), c_void_p, POINTER(c_void_p)],
    "bm_model_write": [Status, c_void_p, c_char_p, POINTER(bm_write_options), c_void_p],
    "bm_format_for_output": [
        Status, c_char_p, POINTER(bm_write_options), c_void_p, POINTER(c_void_p)],
    "bm_format_count": [c_int64, c_void_p],
    "bm_format_at": [c_void_p, c_int64],
    "bm_format_name": [c_char_p, c_void_p],
    "bm_format_description": [c_char_p, c_void_p],
    "bm_format_suffixes": [c_char_p, c_void_p],
    "bm_format_can_read": [c_int32, c_void_p],
    "bm_format_can_write": [c_int32, c_void_p],
    "bm_format_setting_count": [c_int64, c_void_p],
    "bm_format_setting": [c_char_p, c_void_p, c_int64, POINTER(c_void_p), POINTER(c_void_p)],
    "bm_condition_kind": [c_int32, POINTER(bm_condition)],
    "bm_condition_is_guessed": [c_int32, POINTER(bm_condition)],
    "bm_kind_name": [c_char_p, c_int32],
    "bm_add_measures": [
        Status, c_void_p, c_char_p, POINTER(bm_walls_options), c_void_p, POINTER(c_void_p)],
    "bm_merge_options_init": [Status, POINTER(bm_merge_options), c_uint64],
    "bm_merge": [Status, c_void_p, POINTER(bm_merge_options), c_void_p, POINTER(c_void_p)],
    "bm_merge_schedule": [Status, c_void_p, c_void_p, POINTER(c_void_p)],
    "bm_mesh_options_init": [Status, POINTER(bm_mesh_options), c_uint64],
    "bm_mesh": [Status, c_void_p, POINTER(bm_mesh_options), c_void_p, POINTER(c_void_p)],
    "bm_block_cell_metrics": [
        Status, c_void_p, POINTER(bm_range), c_void_p, POINTER(c_double), POINTER(c_int64),
        POINTER(bm_points)],
    "bm_block_face_metrics": [
        Status, c_void_p, c_int32, POINTER(bm_range), c_void_p, POINTER(bm_points),
        POINTER(bm_points)],
    "bm_boundary_cells": [Status, c_void_p, c_int32, POINTER(bm_boundary_layer)],
    "bm_boundary_normals": [Status, c_void_p, POINTER(bm_points)],
    "bm_model_free": [None, c_void_p],
    "bm_model_format": [c_char_p, c_void_p],
    "bm_model_dimension": [c_int32, c_void_p],
    "bm_model_has_points": [c_int32, c_void_p],
    "bm_model_point_count": [c_int64, c_void_p],
    "bm_model_cell_count": [c_int64, c_void_p],
    "bm_model_rank_count": [c_int32, c_void_p],
    "bm_model_length_unit": [c_double, c_void_p],
    "bm_model_bounds": [Status, c_void_p, c_void_p, POINTER(c_double)],
    "bm_model_load": [Status, c_void_p, c_void_p, POINTER(c_void_p)],
    "bm_model_block_count": [c_int64, c_void_p],
    "bm_model_block": [c_void_p, c_void_p, c_int64],
    "bm_model_connection_count": [c_int64, c_void_p],
    "bm_model_found_connection_count": [c_int64, c_void_p],
    "bm_model_connection": [c_void_p, c_void_p, c_int64],
    "bm_model_boundary_count": [c_int64, c_void_p],
    "bm_model_boundary": [c_void_p, c_void_p, c_int64],
    "bm_model_hexa_count": [c_int64, c_void_p],
    "bm_model_hexa": [c_void_p, c_void_p, c_int64],
    "bm_model_superblock_count": [c_int64, c_void_p],
    "bm_model_superblock": [c_void_p, c_void_p, c_int64],
    "bm_model_condition_count": [c_int64, c_void_p],
    "bm_model_condition": [POINTER(bm_condition), c_void_p, c_int64],
    "bm_model_repair_count": [c_int64, c_void_p],
    "bm_model_repair": [c_char_p, c_void_p, c_int64, POINTER(c_int32)],
    "bm_motion_init": [
        Status, POINTER(bm_motion), POINTER(c_double), c_double, POINTER(c_double),
        POINTER(c_double)],
    "bm_mpi_read_f": [
        Status, c_int32, c_char_p, POINTER(bm_read_options), POINTER(bm_split_options), c_void_p,
        POINTER(c_void_p)],
    "bm_mpi_exchange_new_f": [Status, c_int32, c_void_p, POINTER(c_void_p)],
    "bm_mpi_exchange_free": [None, c_void_p],
    "bm_mpi_exchange_begin": [Status, c_void_p],
    "bm_mpi_exchange_end": [Status, c_void_p],
    "bm_mpi_solution_spec_init": [Status, POINTER(bm_mpi_solution_spec), c_uint64],
    "bm_mpi_write_solution_f": [
        Status, c_int32, c_void_p, c_char_p, POINTER(bm_mpi_solution_spec),
        POINTER(bm_write_options), c_void_p],
    "bm_mpi_read_solution_f": [
        Status, c_int32, c_void_p, c_char_p, POINTER(bm_mpi_solution_spec),
        POINTER(bm_read_options), c_void_p],
    "bm_block_point": [Status, c_void_p, POINTER(c_int64), POINTER(c_double)],
    "bm_block_iblank": [Status, c_void_p, POINTER(c_int64), POINTER(c_int32)],
    "bm_block_copy_points": [Status, c_void_p, POINTER(bm_range), POINTER(bm_points)],
    "bm_block_copy_iblank": [
        Status, c_void_p, POINTER(bm_range), POINTER(c_int32), POINTER(c_int64)],
    "bm_block_bounds": [Status, c_void_p, POINTER(bm_range), POINTER(c_double)],
    "bm_block_borrow_points": [Status, c_void_p, POINTER(bm_view)],
    "bm_view_release": [None, POINTER(bm_view)],
    "bm_model_solution_count": [c_int64, c_void_p],
    "bm_model_solution": [POINTER(bm_solution), c_void_p, c_int64],
    "bm_model_variable_count": [c_int64, c_void_p],
    "bm_model_variable": [POINTER(bm_variable), c_void_p, c_int64],
    "bm_model_find_variable": [c_int64, c_void_p, c_char_p, c_char_p],
    "bm_block_has_variable": [c_int32, c_void_p, c_int64],
    "bm_block_variable_range": [Status, c_void_p, c_int64, c_int32, POINTER(bm_range)],
    "bm_block_copy_values": [
        Status, c_void_p, c_int64, POINTER(bm_range), c_int32, c_void_p, POINTER(c_int64)],
    "bm_block_constant_count": [c_int64, c_void_p, c_int64],
    "bm_block_constant": [c_char_p, c_void_p, c_int64, c_int64, POINTER(c_double)],
    "bm_variable_spec_init": [Status, POINTER(bm_variable_spec), c_uint64],
    "bm_builder_add_variable": [Status, c_void_p, POINTER(bm_variable_spec)],
    "bm_builder_set_constant": [Status, c_void_p, c_int64, c_char_p, c_char_p, c_double],
    "bm_builder_from_model": [Status, c_void_p, c_int32, c_void_p, POINTER(c_void_p)],
    "bm_arrays_init": [Status, POINTER(bm_arrays), c_uint64],
    "bm_source_callbacks_init": [Status, POINTER(bm_source_callbacks), c_uint64],
    "bm_source_copy": [Status, POINTER(c_int64), POINTER(bm_arrays), POINTER(c_void_p)],
    "bm_source_wrap": [
        Status, POINTER(c_int64), POINTER(bm_arrays), c_void_p, c_void_p, POINTER(c_void_p)],
    "bm_source_cartesian": [
        Status, POINTER(c_int64), POINTER(c_double), POINTER(c_double), POINTER(c_void_p)],
    "bm_source_from_callbacks": [
        Status, POINTER(c_int64), POINTER(bm_source_callbacks), c_void_p, c_void_p,
        POINTER(c_void_p)],
    "bm_source_release": [None, c_void_p],
    "bm_split_options_init": [Status, POINTER(bm_split_options), c_uint64],
    "bm_split": [Status, c_void_p, c_int32, POINTER(bm_split_options), c_void_p, POINTER(c_void_p)],
    "bm_unsplit": [Status, c_void_p, c_void_p, POINTER(c_void_p)],
    "bm_superblock_block": [c_void_p, c_void_p],
    "bm_superblock_size": [Status, c_void_p, POINTER(c_int64)],
    "bm_superblock_hexa": [c_void_p, c_void_p, POINTER(c_int64)],
    "bm_version": [c_int32],
    "bm_version_string": [c_char_p],
    "bm_walls_options_init": [Status, POINTER(bm_walls_options), c_uint64],
    "bm_walls_new": [Status, c_void_p, POINTER(bm_walls_options), c_void_p, POINTER(c_void_p)],
    "bm_walls_free": [None, c_void_p],
    "bm_walls_distance": [
        Status, c_void_p, c_void_p, c_int32, POINTER(bm_range), POINTER(c_int64), c_void_p,
        POINTER(c_double), POINTER(bm_nearest_wall)],
    "bm_walls_distance_at": [
        Status, c_void_p, c_int64, POINTER(c_double), POINTER(c_double), POINTER(c_double), c_int64,
        c_void_p, POINTER(c_double), POINTER(bm_nearest_wall)],
    "bm_weld_options_init": [Status, POINTER(bm_weld_options), c_uint64],
    "bm_weld_new": [Status, c_void_p, POINTER(bm_weld_options), c_void_p, POINTER(c_void_p)],
    "bm_weld_free": [None, c_void_p],
    "bm_weld_summary": [POINTER(bm_weld_totals), c_void_p],
    "bm_weld_zone": [POINTER(bm_weld_group), c_void_p, c_int64],
    "bm_weld_patch": [POINTER(bm_weld_group), c_void_p, c_int64],
    "bm_weld_block": [POINTER(bm_weld_span), c_void_p, c_int64],
    "bm_weld_points": [Status, c_void_p, c_int64, c_int64, POINTER(c_double)],
    "bm_weld_cells": [
        Status, c_void_p, c_int64, c_int64, POINTER(c_int32), POINTER(c_int64), POINTER(c_int64)],
    "bm_weld_faces": [
        Status, c_void_p, c_int64, c_int64, POINTER(c_int64), POINTER(c_int64), POINTER(c_int64)],
    "bm_weld_numbers": [Status, c_void_p, c_int32, c_int64, POINTER(bm_range), POINTER(c_int64)],
    "bm_weld_gather": [
        Status, c_void_p, c_int32, c_int64, c_int64, c_int64, c_void_p, c_void_p, c_void_p],
}
