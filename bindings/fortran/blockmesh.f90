! All of libblockmesh, under the names of the C API. docs/bindings.md has the rules that turn a C
! call into its Fortran form.
module blockmesh
    use blockmesh_constants
    use blockmesh_values, only: bm_range, bm_transform, bm_motion, bm_condition, BM_NO_INDEX
    use blockmesh_handles, only: bm_is_valid, bm_context, bm_format, bm_model, bm_block, &
        bm_connection, bm_boundary, bm_hexa, bm_superblock, bm_blocking, bm_hierarchy, bm_source, &
        bm_builder, bm_report, bm_halo, bm_field, bm_walls, bm_weld
    use blockmesh_error
    use blockmesh_context
    use blockmesh_index
    use blockmesh_model
    use blockmesh_block
    use blockmesh_patches
    use blockmesh_hexa
    use blockmesh_points
    use blockmesh_metrics
    use blockmesh_io
    use blockmesh_operations
    use blockmesh_edit
    use blockmesh_check
    use blockmesh_source
    use blockmesh_builder
    use blockmesh_hierarchy
    use blockmesh_halo
    use blockmesh_field
    use blockmesh_walls
    use blockmesh_weld
    use blockmesh_solution
    implicit none
end module
