/** @file
 * Where a block's coordinates come from: memory, a formula, or the caller's own functions.
 *
 * A source describes one block, and counts its references. Whoever makes one releases it once; each
 * builder, model and view that uses it holds a reference of its own, so they can be freed in any
 * order and on any thread. Any thread may make these calls. They ask for no points, so their only
 * errors are those of arguments, memory and `struct_size` (see version.h).
 */
#ifndef BM_SOURCE_H
#define BM_SOURCE_H

#include <blockmesh/points.h>

BM_BEGIN_DECLS

/** The coordinates, and the iblank values if any, of one block. */
typedef struct bm_source bm_source;

/** Frees a payload that the library no longer needs, on the thread that drops the last
 * reference. */
typedef void (*bm_release_fn)(void *payload);

/** The caller's arrays for one block. Begin with bm_arrays_init(). */
typedef struct bm_arrays {
    uint64_t struct_size;     /**< Set by bm_arrays_init(). */
    const double *x;          /**< The x of point (0, 0, 0). */
    const double *y;          /**< Its y; NULL if y is 0 everywhere. */
    const double *z;          /**< Its z; NULL if z is 0 everywhere. */
    int64_t stride[3];        /**< Steps as in #bm_points; all 0 for packed with i fastest. */
    const int32_t *iblank;    /**< The iblank of point (0, 0, 0); NULL if there is none. */
    int64_t iblank_stride[3]; /**< Its steps; all 0 for packed with i fastest. */
} bm_arrays;

/** Functions that produce a block's points on demand. Begin with bm_source_callbacks_init().
 * Several threads may call them at once, always with a range inside the block. One that fails
 * calls bm_error_set() and returns its status. */
typedef struct bm_source_callbacks {
    uint64_t struct_size; /**< Set by bm_source_callbacks_init(). */
    /** Fills `points`, leaving out each coordinate whose pointer is NULL. Required. */
    bm_status (*points)(const bm_range *range, const bm_points *points, void *payload);
    /** Fills `iblank`, whose steps are `stride`. NULL if the block has no iblank. */
    bm_status (*iblank)(const bm_range *range, int32_t *iblank, const int64_t stride[3],
                        void *payload);
    /** Gives the exact bounds, as bm_model_bounds() does. NULL to find them from the points. */
    bm_status (*bounds)(const bm_range *range, double bounds[6], void *payload);
} bm_source_callbacks;

/** Clears `arrays`. Pass `sizeof(bm_arrays)` as `struct_size`. */
BM_API bm_status bm_arrays_init(bm_arrays *arrays, uint64_t struct_size);

/** Clears `callbacks`. Pass `sizeof(bm_source_callbacks)` as `struct_size`. */
BM_API bm_status bm_source_callbacks_init(bm_source_callbacks *callbacks, uint64_t struct_size);

/** Makes a source of `size` points from a copy of the caller's arrays. */
BM_API bm_status bm_source_copy(const int64_t size[3], const bm_arrays *arrays, bm_source **source);

/** Makes a source that reads the caller's arrays in place. They must stay, unchanged, until
 * `release` is called with `payload`. That happens exactly once, even if this call fails.
 * `release` may be NULL. */
BM_API bm_status bm_source_wrap(const int64_t size[3], const bm_arrays *arrays,
                                bm_release_fn release, void *payload, bm_source **source);

/** Makes a source whose point (i, j, k) is `origin + (i, j, k) * spacing`. It stores no points. */
BM_API bm_status bm_source_cartesian(const int64_t size[3], const double origin[3],
                                     const double spacing[3], bm_source **source);

/** Makes a source that asks `callbacks`, which are copied. `release` is as in bm_source_wrap(). */
BM_API bm_status bm_source_from_callbacks(const int64_t size[3],
                                          const bm_source_callbacks *callbacks,
                                          bm_release_fn release, void *payload, bm_source **source);

/** Gives up the caller's reference. Does nothing for NULL. */
BM_API void bm_source_release(bm_source *source);

BM_END_DECLS

#endif
