/* One call for the metrics of cells or of faces. It is worked through in tiles. */
#ifndef BMI_METRICS_REQUEST_H
#define BMI_METRICS_REQUEST_H

#include "model/model.h"
#include "model/source/cache.h"

/* In place of the axis that faces lie across. */
enum { BMI_METRICS_OF_CELLS = -1 };

/* The most sites, which are cells or faces, in a row of a tile. */
enum { BMI_METRICS_ROW = 256 };

typedef struct bmi_metrics_request {
    const bm_block *block;
    int axis;
    bm_range range;
    bm_points sizes; /* the area vectors, or the volumes as x */
    bm_points centres;
    bmi_vec reference; /* see bmi_block_reference() */
    bool is_curved;    /* although it has a reference; see bmi_find_hidden_curve() */
    int order[3];      /* the axes as the loops take them, that of the rows first */
} bmi_metrics_request;

/* What a thread keeps from one tile to the next. Starts zeroed. */
typedef struct bmi_metrics_room {
    bmi_point_cache cache;
    BMI_LIST(double) points;
} bmi_metrics_room;

/* -1 for faces across the block's second axis that is not flat, and else 1. The other axes, in
 * their order, turn the wrong way round that one. */
static inline double bmi_metrics_turn(const bmi_metrics_request *request)
{
    int before = 0;
    for (int a = 0; a < request->axis; a++) {
        before += request->block->size[a] > 1;
    }
    return before == 1 ? -1 : 1;
}

static inline bm_range bmi_patch_faces(const bmi_patch *patch)
{
    bm_range faces = bmi_patch_range(patch);
    for (int a = 0; a < 3; a++) {
        faces.hi[a] -= faces.hi[a] > faces.lo[a];
    }
    return faces;
}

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

/* Sets `is_curved` if the request meets a cell that is turned against its reference, and the block
 * as a whole is no plane. Such a cell is not inverted: the surface curls over there. */
bm_status bmi_find_hidden_curve(bmi_metrics_request *request, bmi_point_cache *cache);

/* Fills a tile's centres, and if `with_sizes` its volumes or area vectors. */
bm_status bmi_measure_rows(const bmi_metrics_request *request, bm_range tile, bool with_sizes,
                           bmi_metrics_room *room);

/* Fills the area vectors of a tile of a 2-D or 1-D block, unless it lies in a plane of constant x,
 * y or z. There bmi_measure_rows() gives the same, faster. */
bm_status bmi_measure_edges(const bmi_metrics_request *request, bm_range tile,
                            bmi_point_cache *cache, bool *is_done);

/* These correct the area vectors of `faces`, on a side of the block: where a 2-D or 1-D block bends
 * at a join, and at poles. */
bm_status bmi_match_joins(const bmi_metrics_request *request, bm_face side, bm_range faces,
                          bmi_point_cache *cache);
bm_status bmi_clear_poles(const bmi_metrics_request *request, bm_face side, bm_range faces,
                          bmi_point_cache *cache);

#endif
