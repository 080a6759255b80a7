/* The metrics that a cell's or a face's own corners give, computed a row at a time.
 *
 * Each formula has a loop of its own, in which all arrays have the step 1, so that it becomes
 * vector code. Points that lie otherwise are first copied, a tile at a time; results that must lie
 * otherwise pass through a row on the stack. */
#include "ops/metrics/centroid.h"
#include "ops/metrics/request.h"
#include "support/vectorised.h"

typedef struct row {
    const double *x, *y, *z; /* the first corner of the first site */
    int64_t steps[8];        /* from there to its other corners */
    int64_t count;
    bmi_vec reference;
} row;

typedef void row_fn(const row *sites, double *restrict x, double *restrict y, double *restrict z);

/* Defines a row_fn that stores `value`, an expression of `cell` and `reference`. Only x is stored
 * unless `is_vector`. */
#define ROW_FUNCTION(name, cell_dimension, is_vector, value)                                       \
    BMI_VECTORISED BMI_FLATTENED static void name(const row *sites, double *restrict x,            \
                                                  double *restrict y, double *restrict z)          \
    {                                                                                              \
        const row own = *sites;                                                                    \
        const bmi_vec reference = own.reference;                                                   \
        (void)reference;                                                                           \
        for (int64_t n = 0; n < own.count; n++) {                                                  \
            bmi_cell cell;                                                                         \
            read_corners(&own, n, cell_dimension, &cell);                                          \
            bmi_vec result = (value);                                                              \
            x[n] = result.x;                                                                       \
            if (is_vector) {                                                                       \
                y[n] = result.y;                                                                   \
                z[n] = result.z;                                                                   \
            }                                                                                      \
        }                                                                                          \
    }

static inline void read_corners(const row *sites, int64_t n, int dimension, bmi_cell *cell)
{
    int count = 1 << dimension;
    cell->dimension = dimension;
#pragma GCC unroll 8
    for (int c = 0; c < count; c++) {
        int64_t at = n + sites->steps[c];
        cell->corner[c] = (bmi_vec){sites->x[at], sites->y[at], sites->z[at]};
    }
}

static inline bmi_vec size_as_x(const bmi_cell *cell, bmi_vec reference)
{
    return (bmi_vec){bmi_cell_signed_size(cell, reference), 0, 0};
}

/* NOLINTBEGIN(readability-non-const-parameter) */
ROW_FUNCTION(segment_lengths, 1, false, size_as_x(&cell, reference))
ROW_FUNCTION(quadrilateral_sizes, 2, false, size_as_x(&cell, reference))
ROW_FUNCTION(hexahedron_volumes, 3, false, size_as_x(&cell, reference))
ROW_FUNCTION(segment_areas, 1, true,
             bmi_vec_cross(bmi_vec_sub(cell.corner[1], cell.corner[0]), reference))
ROW_FUNCTION(quadrilateral_areas, 2, true,
             bmi_vec_scale(bmi_quadrilateral_area(cell.corner), reference.x))
ROW_FUNCTION(midpoints, 1, true, bmi_vec_scale(bmi_vec_add(cell.corner[0], cell.corner[1]), 0.5))
ROW_FUNCTION(quadrilateral_centroids, 2, true, bmi_quadrilateral_centroid(cell.corner))
ROW_FUNCTION(hexahedron_centroids, 3, true, bmi_hexahedron_centroid(cell.corner))
/* NOLINTEND(readability-non-const-parameter) */

/* By the dimension of a site. A point is a segment whose ends are the same. */
static row_fn *const SIZES[] = {segment_lengths, segment_lengths, quadrilateral_sizes,
                                hexahedron_volumes};
static row_fn *const AREAS[] = {NULL, segment_areas, quadrilateral_areas, NULL};
static row_fn *const CENTRES[] = {midpoints, midpoints, quadrilateral_centroids,
                                  hexahedron_centroids};

/* `first` is the place of the row's first site in `output`, and `step` that to the next. */
static void fill_row(row_fn *compute, const row *sites, const bm_points *output, int64_t first,
                     int64_t step)
{
    double *const targets[3] = {output->x, output->y, output->z};
    double room[3][BMI_METRICS_ROW];
    double *parts[3];
    for (int c = 0; c < 3; c++) {
        parts[c] = targets[c] && step == 1 ? targets[c] + first : room[c];
    }
    compute(sites, parts[0], parts[1], parts[2]);
    for (int c = 0; step != 1 && c < 3; c++) {
        for (int64_t n = 0; targets[c] && n < sites->count; n++) {
            targets[c][first + n * step] = room[c][n];
        }
    }
}

/* Gives a view of `range` whose step along the rows is 1. */
static bm_status load_points(const bmi_metrics_request *request, bm_range range,
                             bmi_metrics_room *room, bm_view *view)
{
    const bm_source *source = request->block->source;
    const int *order = request->order;
    if (bmi_source_is_in_memory(source) && source->arrays->stride[order[0]] == 1) {
        const bm_arrays *all = source->arrays;
        int64_t n = bmi_offset_in(bmi_whole_range(source->size), range.lo, all->stride);
        *view = (bm_view){.x = all->x + n, .y = all->y + n, .z = all->z + n};
        memcpy(view->stride, all->stride, sizeof view->stride);
        return BM_OK;
    }
    BMI_TRY(BMI_RESERVE(&room->points, 3 * bmi_range_points(range)));
    bm_points points = bmi_points_planar(room->points.items, range);
    for (int64_t n = 0, step = 1; n < 3; step *= bmi_range_length(range, order[n++])) {
        points.stride[order[n]] = step;
    }
    *view = (bm_view){.x = points.x, .y = points.y, .z = points.z};
    memcpy(view->stride, points.stride, sizeof view->stride);
    return bmi_source_points(source, range, &points);
}

/* Fills in the steps to a site's corners, and returns its dimension. */
static int find_corners(const bmi_metrics_request *request, const bm_view *view, row *sites)
{
    int dimension = 0;
    for (int a = 0; a < 3; a++) {
        if (a != request->axis && request->block->size[a] > 1) {
            for (int c = 0; c < 1 << dimension; c++) {
                sites->steps[c + (1 << dimension)] = sites->steps[c] + view->stride[a];
            }
            dimension++;
        }
    }
    return dimension;
}

bm_status bmi_measure_rows(const bmi_metrics_request *request, bm_range tile, bool with_sizes,
                           bmi_metrics_room *room)
{
    bm_view view;
    BMI_TRY(load_points(request, bmi_metrics_corners(request->block, request->axis, tile), room,
                        &view));
    const int *order = request->order;
    row sites = {.count = bmi_range_length(tile, order[0]),
                 .reference = bmi_vec_scale(request->reference, bmi_metrics_turn(request))};
    int dimension = find_corners(request, &view, &sites);
    const bm_points *outputs[2] = {with_sizes ? &request->sizes : NULL, &request->centres};
    row_fn *const formulas[2] = {(request->axis == BMI_METRICS_OF_CELLS ? SIZES : AREAS)[dimension],
                                 CENTRES[dimension]};
    int64_t at[3] = {tile.lo[0], tile.lo[1], tile.lo[2]};
    for (; at[order[2]] <= tile.hi[order[2]]; at[order[2]]++) {
        for (at[order[1]] = tile.lo[order[1]]; at[order[1]] <= tile.hi[order[1]]; at[order[1]]++) {
            int64_t first = bmi_offset_in(tile, at, view.stride);
            sites.x = view.x + first;
            sites.y = view.y + first;
            sites.z = view.z + first;
            for (int n = 0; n < 2; n++) {
                if (bmi_metrics_wanted(outputs[n])) {
                    const int64_t *stride = outputs[n]->stride;
                    fill_row(formulas[n], &sites, outputs[n],
                             bmi_offset_in(request->range, at, stride), stride[order[0]]);
                }
            }
        }
    }
    return BM_OK;
}
