/* One call for the metrics of cells or of faces. It is worked through in tiles. */
#ifndef BMI_METRICS_REQUEST_H
#define BMI_METRICS_REQUEST_H

#include "model/model.h"
#include "model/source/cache.h"

/* In place of the axis that faces lie across. */
enum { BMI_METRICS_OF_CELLS = -1 };

typedef struct bmi_metrics_request {
    const bm_block *block;
    int axis;
    bm_range range;
    bm_points sizes; /* the area vectors, or the volumes as x */
    bm_points centres;
    bmi_vec reference; /* see bmi_block_reference() */
} bmi_metrics_request;

/* The cells of a block, or its faces across an axis. */
static inline bm_range bmi_metrics_range(const bm_block *block, int axis)
{
    bm_range range = bmi_block_range(block);
    for (int a = 0; a < 3; a++) {
        range.hi[a] -= a != axis && range.hi[a] > 0;
    }
    return range;
}

/* The corners of some cells, or of some faces across an axis. */
static inline bm_range bmi_metrics_corners(const bm_block *block, int axis, bm_range range)
{
    for (int a = 0; a < 3; a++) {
        range.hi[a] += a != axis && block->size[a] > 1;
    }
    return range;
}

/* The caller's arrays with their steps filled in; none for NULL. */
static inline bm_points bmi_points_or_packed(const bm_points *points, bm_range range)
{
    bm_points layout = points ? *points : (bm_points){0};
    if (!layout.stride[0] && !layout.stride[1] && !layout.stride[2]) {
        bmi_packed_strides(range, layout.stride);
    }
    return layout;
}

/* Stores the parts of `value` that are wanted. `points` is laid out for `range`. */
static inline void bmi_metrics_store(const bm_points *points, bm_range range,
                                     const int64_t index[3], bmi_vec value)
{
    int64_t n = bmi_offset_in(range, index, points->stride);
    if (points->x) {
        points->x[n] = value.x;
    }
    if (points->y) {
        points->y[n] = value.y;
    }
    if (points->z) {
        points->z[n] = value.z;
    }
}

static inline bool bmi_metrics_wanted(const bm_points *points)
{
    return points && (points->x || points->y || points->z);
}

/* Scales to length 1, exactly so along x, y or z. The zero vector stays zero. */
static inline bmi_vec bmi_vec_normalised(bmi_vec a)
{
    double length = bmi_vec_length(a);
    double divisor = length > 0 ? length : 1;
    return (bmi_vec){a.x / divisor, a.y / divisor, a.z / divisor};
}

/* The orientation of a sound cell of a block, as bmi_usual_orientation() gives it. */
bm_status bmi_block_reference(const bm_block *block, bmi_point_cache *cache, bmi_vec *reference);

/* Each fills a tile of the request's range: in a 3-D block, and in any other. */
bm_status bmi_measure_solids(const bmi_metrics_request *request, bm_range tile,
                             bmi_point_cache *cache);
bm_status bmi_measure_surfaces(const bmi_metrics_request *request, bm_range tile,
                               bmi_point_cache *cache);

#endif
