/** @file
 * A block: its size, its names, and the patches on its faces. points.h has its coordinates.
 *
 * A block's connections and boundaries are sorted by face, then by the k, j and i of their low
 * corner.
 *
 * Handles, conditions and strings belong to the model, and last until it is freed. Any number of
 * threads may make these calls at once. A number is -1, and a pointer NULL, on error, which is an
 * argument error unless the call says otherwise.
 */
#ifndef BM_BLOCK_H
#define BM_BLOCK_H

#include <blockmesh/index.h>
#include <blockmesh/types.h>

BM_BEGIN_DECLS

/** The model that owns the block. */
BM_API const bm_model *bm_block_model(const bm_block *block);

/** The block's place in the model's list. */
BM_API int64_t bm_block_index(const bm_block *block);

/** The block's name: never empty, but not always unique. */
BM_API const char *bm_block_name(const bm_block *block);

/** The label that groups the block with others; empty if it has none. */
BM_API const char *bm_block_label(const bm_block *block);

/** The volume condition. */
BM_API const bm_condition *bm_block_condition(const bm_block *block);

/** Gives the numbers of points along i, j and k. */
BM_API bm_status bm_block_size(const bm_block *block, int64_t size[3]);

/** The number of axes with more than one point. */
BM_API int32_t bm_block_dimension(const bm_block *block);

/** The number of points. */
BM_API int64_t bm_block_point_count(const bm_block *block);

/** The number of cells: hexahedra, quadrilaterals or segments, by the block's dimension. */
BM_API int64_t bm_block_cell_count(const bm_block *block);

/** 1 if the block has iblank values, 0 if not. */
BM_API int32_t bm_block_has_iblank(const bm_block *block);

/** The refinement level, 0 being the coarsest; -1 also if the block has none. */
BM_API int32_t bm_block_level(const bm_block *block);

/** The rank that the block is dealt to; -1 also if the model has no ranks. */
BM_API int32_t bm_block_rank(const bm_block *block);

/** The number of connections that start on this block. A join to itself counts twice. */
BM_API int64_t bm_block_connection_count(const bm_block *block);

/** The block's connection number `n`. */
BM_API const bm_connection *bm_block_connection(const bm_block *block, int64_t n);

/** The number of boundaries on this block. */
BM_API int64_t bm_block_boundary_count(const bm_block *block);

/** The block's boundary number `n`. */
BM_API const bm_boundary *bm_block_boundary(const bm_block *block, int64_t n);

/** The number of hexas that fill this block. */
BM_API int64_t bm_block_hexa_count(const bm_block *block);

/** The block's hexa number `n`, counted with i fastest. */
BM_API const bm_hexa *bm_block_hexa(const bm_block *block, int64_t n);

/** The block seen as an array of hexas. */
BM_API const bm_superblock *bm_block_superblock(const bm_block *block);

/** Tells where a block lay in the input of the split that made it: its point (0, 0, 0) is the low
 * corner of `range`. A block that no split or merge made gives itself. Fails with
 * #BM_ERROR_ARGUMENT if a merge joined or turned it; bm_hexa_source() then has the answer. Either
 * output may be NULL.
 * @param block   the block
 * @param source  gets the index of the block in that input
 * @param range   gets the points in that block */
BM_API bm_status bm_block_source(const bm_block *block, int64_t *source, bm_range *range);

BM_END_DECLS

#endif
