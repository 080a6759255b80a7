/** @file
 * Stores volumes, centroids, wall distance and the measures of check.h as variables, so that a
 * viewer can colour a grid by them, or a solver read them. docs/measuring.md defines each.
 */
#ifndef BM_MEASURES_H
#define BM_MEASURES_H

#include <blockmesh/walls.h>

BM_BEGIN_DECLS

/** Makes a model that also has the solution "Measures", at cells. A variable that this solution had
 * is replaced if it is asked for; all others stay. Values are computed whenever they are read, on
 * as many threads as `context` has now. bm_model_load() computes them once, into memory.
 *
 * A cell gets the worst value of its faces, so the worst of each variable is that of bm_check().
 * Where that leaves a cell out, its measures are NaN. A later operation that makes a measure false
 * drops it, with a warning.
 *
 * Fails with #BM_ERROR_ARGUMENT for an unknown name, as bm_walls_new() does if a measure needs
 * walls, and as context.h and points.h say. Any thread may call this.
 * @param model    the grid; it and the result may be freed in any order. If it and `result`
 *                 are both NULL, the call only checks the names
 * @param names    with commas between: "volume", "centroid", "wall-distance", "scaled-jacobian",
 *                 "skew", "aspect", "growth", "stretching", "non-orthogonality" and
 *                 "first-cell-height". Case, `-` and `_` do not count. NULL or "all" gives them
 *                 all, but those that need walls only if there are some
 * @param walls    which faces are walls; NULL for the defaults
 * @param context  may be NULL
 * @param result   gets the model, which the caller frees with bm_model_free() */
BM_API bm_status bm_add_measures(const bm_model *model, const char *names,
                                 const bm_walls_options *walls, const bm_context *context,
                                 bm_model **result);

BM_END_DECLS

#endif
