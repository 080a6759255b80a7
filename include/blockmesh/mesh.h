/** @file
 * Meshes a blocking.
 *
 * bm_model_read() already gives a blocking's grid, and computes each point when it is asked for.
 * bm_mesh() does the costly part, the edges and faces, at once and on the context's threads. It can
 * also take another geometry, or make the finer and coarser grids of a convergence study.
 *
 * Any thread may make these calls.
 */
#ifndef BM_MESH_H
#define BM_MESH_H

#include <blockmesh/context.h>
#include <blockmesh/types.h>

BM_BEGIN_DECLS

/** Says what a block of the grid is. */
typedef int32_t bm_mesh_blocks;

/** The values of #bm_mesh_blocks. */
enum bm_mesh_blocks_value {
    BM_MESH_AS_READ = 0,      /**< Whichever of the two below the model has. */
    BM_MESH_SUPERBLOCKS = 1,  /**< Each live block of the blocking. */
    BM_MESH_OUTPUT_BLOCKS = 2 /**< Each output block, in as few boxes as its shape allows. */
};

/** How to mesh. Begin with bm_mesh_options_init(). */
typedef struct bm_mesh_options {
    uint64_t struct_size; /**< Set by bm_mesh_options_init(). */
    /** The path of an ICEM `.tin` file to project onto, or "none" for the stored shapes alone. By
     * default NULL, for the geometry that the model was read with. */
    const char *geometry;
    /** Multiplies the intervals of every edge, and divides its spacings. From 1e-9 to 1e9; by
     * default 1. */
    double refine;
    bm_mesh_blocks blocks; /**< By default #BM_MESH_AS_READ. */
    int32_t reserved;      /**< Must be 0. */
} bm_mesh_options;

/** Gives mesh options their defaults. Pass `sizeof(bm_mesh_options)` as `struct_size`. */
BM_API bm_status bm_mesh_options_init(bm_mesh_options *options, uint64_t struct_size);

/** Meshes the blocking of `model`; see bm_model_blocking(). If the options change anything, the
 * result is made from the blocking alone, without conditions that were applied to `model` since.
 * Points inside blocks are still computed on demand, and take no memory. `options` and `context`
 * may be NULL. The caller frees `result` with bm_model_free(), before or after the input.
 *
 * Fails with #BM_ERROR_UNSUPPORTED if the model has no blocking, as bm_model_read() does on the
 * geometry's file, and as context.h says. */
BM_API bm_status bm_mesh(const bm_model *model, const bm_mesh_options *options,
                         const bm_context *context, bm_model **result);

BM_END_DECLS

#endif
