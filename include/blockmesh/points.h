/** @file
 * Coordinates and iblank values: one point, a copy of any range, or a borrowed array.
 *
 * A block's points may lie in memory, in a file or behind a formula, so these calls can fail with
 * #BM_ERROR_IO or #BM_ERROR_DATA, or with the status of a source's callback. A block without
 * coordinates gives #BM_ERROR_NO_POINTS, also for iblank. A range must lie within its block.
 *
 * Any number of threads may make these calls at once, each with its own output. Only a view needs
 * to be given back. Both structs have a fixed layout.
 */
#ifndef BM_POINTS_H
#define BM_POINTS_H

#include <blockmesh/index.h>
#include <blockmesh/types.h>

BM_BEGIN_DECLS

/** Room for the coordinates of a range. The point that lies (i, j, k) past the range's low corner
 * goes to `x[n]`, `y[n]` and `z[n]`, with `n = i * stride[0] + j * stride[1] + k * stride[2]`. That
 * describes separate arrays, interleaved triples, C or Fortran order, and arrays with ghosts. */
typedef struct bm_points {
    double *x;         /**< Where the first x goes; NULL to leave x out. */
    double *y;         /**< Likewise for y. */
    double *z;         /**< Likewise for z. */
    int64_t stride[3]; /**< Steps in doubles, of either sign; all 0 for packed with i fastest. */
} bm_points;

/** The coordinates of a whole block, to be read only. They are laid out as in #bm_points. */
typedef struct bm_view {
    const double *x;   /**< The x of point (0, 0, 0). */
    const double *y;   /**< Its y. */
    const double *z;   /**< Its z. */
    int64_t stride[3]; /**< Steps along i, j and k, counted in doubles. */
    void *owner;       /**< For bm_view_release() alone. */
} bm_view;

/** Gives one point. For many, a copy or a view is far faster. */
BM_API bm_status bm_block_point(const bm_block *block, const int64_t index[3], double xyz[3]);

/** Gives one iblank value: 0 is blanked, and 1 is live or unstated. For many, a copy is faster. */
BM_API bm_status bm_block_iblank(const bm_block *block, const int64_t index[3], int32_t *iblank);

/** Copies the points of `range`, or of the whole block if it is NULL, into the caller's arrays. */
BM_API bm_status bm_block_copy_points(const bm_block *block, const bm_range *range,
                                      const bm_points *points);

/** Copies the iblank values of `range`, or of the whole block if it is NULL. `stride` counts values
 * as in #bm_points; NULL packs them with i fastest. A block without iblank gives 1 everywhere. */
BM_API bm_status bm_block_copy_iblank(const bm_block *block, const bm_range *range, int32_t *iblank,
                                      const int64_t stride[3]);

/** Gives the lowest x, y and z of `range`, or of the whole block if it is NULL, and then the
 * highest. It reads the points, unless they follow a formula. Since 1.1. */
BM_API bm_status bm_block_bounds(const bm_block *block, const bm_range *range, double bounds[6]);

/** Lends a block's points: the model's own arrays if it has them in memory, else a private copy.
 * The view stays valid, even after the model is freed, until bm_view_release(). Release it once,
 * however often the struct was copied. A failure clears it. */
BM_API bm_status bm_block_borrow_points(const bm_block *block, bm_view *view);

/** Gives a borrowed view back and clears it. Does nothing for NULL or for a cleared view. */
BM_API void bm_view_release(bm_view *view);

BM_END_DECLS

#endif
