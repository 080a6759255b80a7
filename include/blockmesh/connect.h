/** @file
 * Finds the joins between blocks from their coordinates.
 *
 * Two face cells are joined if their corners match and their blocks lie on opposite sides. That
 * covers whole and partial faces, joins of a block to itself, left-handed blocks, surfaces, 2-D and
 * 1-D grids. Face cells that have collapsed to a line or a point become boundaries that are flagged
 * as poles. A boundary with a stated condition, such as a thin wall, is left alone.
 *
 * Any thread may make these calls.
 */
#ifndef BM_CONNECT_H
#define BM_CONNECT_H

#include <blockmesh/context.h>
#include <blockmesh/types.h>

BM_BEGIN_DECLS

/** How to find joins. Begin with bm_connect_options_init(). */
typedef struct bm_connect_options {
    uint64_t struct_size; /**< Set by bm_connect_options_init(). */
    /** How far apart two points may be, as a share of the shortest cell edge next to them: from 0
     * to 0.4, and by default 0.01. */
    double tolerance;
    /** Motions that take one periodic side onto the other, in either direction. They are tried in
     * turn on the faces that are still open. One that joins nothing gets a warning. */
    const bm_motion *motions;
    int32_t motion_count; /**< How many there are; by default none. */
    /** 0, the default, keeps the stored joins. 1 drops them and searches their faces too, also with
     * the motions of the periodic ones. A join that is found again keeps its name, condition, label
     * and surface id; one that is not gets a warning. */
    int32_t fresh;
} bm_connect_options;

/** Gives the options their defaults. Pass `sizeof(bm_connect_options)` as `struct_size`. */
BM_API bm_status bm_connect_options_init(bm_connect_options *options, uint64_t struct_size);

/** Makes a model with the same blocks and the joins that their points show. `options` and `context`
 * may be NULL. The caller frees the result with bm_model_free(), before or after the input.
 *
 * Fails with #BM_ERROR_NO_POINTS if the model has no coordinates, with #BM_ERROR_UNSUPPORTED if its
 * faces are too large or too crowded to search, and as context.h and points.h say. */
BM_API bm_status bm_connect(const bm_model *model, const bm_connect_options *options,
                            const bm_context *context, bm_model **result);

BM_END_DECLS

#endif
