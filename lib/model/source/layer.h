/* The layer of cells behind a rectangle of a face, in the rectangle's own indices u and v.
 *
 * The face of a 2-D block has no v, and that of a 1-D block no u either. Such a direction has one
 * cell and the step 0, so that a face cell always has four corners, though some may repeat. */
#ifndef BMI_LAYER_H
#define BMI_LAYER_H

#include "model/source/cache.h"

/* Faces are worked through in tiles of this many cells each way. */
enum { BMI_LAYER_TILE = 128 };

typedef struct bmi_layer {
    const double *x, *y, *z;
    int64_t origin; /* where the point u = v = 0 is in the arrays, or would be */
    int64_t step[2];
    int64_t inward; /* the step into the block */
    int32_t cells[2];
    int dimension; /* of the face */
} bmi_layer;

/* Corner c of a face cell lies at u + (c & 1), v + (c >> 1). */
typedef struct bmi_face_cell {
    bmi_vec corner[4];
} bmi_face_cell;

/* The face cells from `lo` up to, but without, `hi`. */
typedef struct bmi_rect {
    int32_t lo[2];
    int32_t hi[2];
} bmi_rect;

/* The block's axis that u (0) or v (1) runs along. */
static inline int bmi_layer_axis(bm_range range, bm_face face, int direction)
{
    int first = face < BM_FACE_JMIN ? 1 : 0;
    int second = face < BM_FACE_KMIN ? 2 : 1;
    bool swapped = range.lo[first] == range.hi[first] && range.lo[second] < range.hi[second];
    return (direction == 1) != swapped ? second : first;
}

/* A rectangle of a face, with the points one step into the block. */
static inline bm_range bmi_layer_range(bm_range range, bm_face face)
{
    range.lo[bmi_face_axis(face)] -= bmi_face_is_high(face);
    range.hi[bmi_face_axis(face)] += !bmi_face_is_high(face);
    return range;
}

/* The cells behind a rectangle of a face. */
static inline bm_range bmi_cells_behind(bm_range range, bm_face face)
{
    for (int a = 0; a < 3; a++) {
        range.hi[a] -= range.hi[a] > range.lo[a];
    }
    range.lo[face / 2] = range.hi[face / 2] -= bmi_face_is_high(face);
    return range;
}

/* The cache must hold bmi_layer_range(). */
bmi_layer bmi_layer_in(const bmi_point_cache *cache, bm_range range, bm_face face);

/* Loads the cache first. */
bm_status bmi_layer_load(bmi_point_cache *cache, const bm_source *source, bm_range range,
                         bm_face face, bmi_layer *layer);

/* The points of some of the face cells of `range`, in the block's indices. */
bm_range bmi_rect_range(bm_range range, bm_face face, bmi_rect rect);

/* `depth` is 0 on the face and 1 behind it. */
static inline bmi_vec bmi_layer_point(const bmi_layer *layer, int64_t u, int64_t v, int64_t depth)
{
    int64_t n = layer->origin + u * layer->step[0] + v * layer->step[1] + depth * layer->inward;
    return (bmi_vec){layer->x[n], layer->y[n], layer->z[n]};
}

static inline bmi_face_cell bmi_layer_face_cell(const bmi_layer *layer, int64_t u, int64_t v,
                                                int64_t depth)
{
    return (bmi_face_cell){
        {bmi_layer_point(layer, u, v, depth), bmi_layer_point(layer, u + 1, v, depth),
         bmi_layer_point(layer, u, v + 1, depth), bmi_layer_point(layer, u + 1, v + 1, depth)}};
}

static inline bmi_rect bmi_layer_rect(const bmi_layer *layer)
{
    return (bmi_rect){{0, 0}, {layer->cells[0], layer->cells[1]}};
}

static inline bmi_vec bmi_face_cell_centre(const bmi_face_cell *quad)
{
    const bmi_vec *p = quad->corner;
    return bmi_vec_scale(bmi_vec_add(bmi_vec_add(p[0], p[3]), bmi_vec_add(p[1], p[2])), 0.25);
}

/* The mean length of the edges that lead from a face cell into its block. */
double bmi_layer_depth(const bmi_layer *layer, int64_t u, int64_t v);

/* The square of a face cell's width in its narrower direction. Of two opposite edges the longer
 * counts, so that a triangle has a width too. A mere point is infinitely wide. */
static inline double bmi_face_cell_width_squared(const bmi_face_cell *quad, int dimension)
{
    const bmi_vec *p = quad->corner;
    double along_u = bmi_larger(bmi_distance_squared(p[0], p[1]), bmi_distance_squared(p[2], p[3]));
    double along_v = bmi_larger(bmi_distance_squared(p[0], p[2]), bmi_distance_squared(p[1], p[3]));
    return dimension == 2 ? bmi_smaller(along_u, along_v) : dimension == 1 ? along_u : INFINITY;
}

/* An edge has collapsed if it is below this fraction of the opposite edge of its cell. A thin cell
 * in a boundary layer is as thin at one end as at the other, so it is never taken for a pole. */
#define BMI_COLLAPSED_FRACTION 1e-4

/* Rounding in sin and cos leaves an error of up to about this fraction of the coordinates. */
#define BMI_ROUNDING_FRACTION 1e-14

/* Bit d is set if a face cell has collapsed along direction d. With any bit it is part of a pole.
 */
unsigned bmi_layer_collapse(const bmi_layer *layer, int64_t u, int64_t v);

/* A quick look: false only if no face cell has. */
bool bmi_layer_may_have_poles(const bmi_layer *layer);

/* Counts the collapsed face cells of a rectangle of any size, using `cache` for room. */
bm_status bmi_count_pole_cells(bmi_point_cache *cache, const bm_source *source, bm_range range,
                               bm_face face, int64_t *count);

#endif
