/* The metrics that a cell's or a face's own corners give, computed a row at a time.
 *
 * In the innermost loop all arrays have the step 1, so that it becomes vector code. Points that lie
 * otherwise are first copied, a tile at a time; results that must lie otherwise pass through a row
 * on the stack. */
#include "ops/metrics/centroid.h"
#include "ops/metrics/request.h"
#include "support/vectorised.h"

typedef struct row {
    const double *x, *y, *z; /* the first corner of the first site */
    int64_t steps[8];        /* from there to its other corners */
    int64_t count;
    bmi_vec reference;
} row;

/* What a loop computes, as bits. */
enum { VOLUMES = 1, AREAS = 2, CENTRES = 4 };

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

static inline bmi_vec area_of(const bmi_cell *face, bmi_vec reference)
{
    const bmi_vec *p = face->corner;
    return face->dimension == 2 ? bmi_vec_scale(bmi_quadrilateral_area(p), reference.x)
                                : bmi_vec_cross(bmi_vec_sub(p[1], p[0]), reference);
}

static inline bmi_vec centre_of(const bmi_cell *site)
{
    const bmi_vec *p = site->corner;
    return site->dimension == 3   ? bmi_hexahedron_centroid(p)
           : site->dimension == 2 ? bmi_quadrilateral_centroid(p)
                                  : bmi_vec_scale(bmi_vec_add(p[0], p[1]), 0.5);
}

__attribute__((always_inline)) static inline void
run_loop(row sites, int dimension, int wanted, double *restrict size_x, double *restrict size_y,
         double *restrict size_z, double *restrict x, double *restrict y, double *restrict z)
{
    BMI_INDEPENDENT_STEPS
    for (int64_t n = 0; n < sites.count; n++) {
        bmi_cell site;
        read_corners(&sites, n, dimension, &site);
        if (wanted & VOLUMES) {
            size_x[n] = bmi_cell_signed_size(&site, sites.reference);
        }
        if (wanted & AREAS) {
            bmi_vec area = area_of(&site, sites.reference);
            size_x[n] = area.x;
            size_y[n] = area.y;
            size_z[n] = area.z;
        }
        if (wanted & CENTRES) {
            bmi_vec centre = centre_of(&site);
            x[n] = centre.x;
            y[n] = centre.y;
            z[n] = centre.z;
        }
    }
}

/* Each call of run_loop() has constant arguments, and so becomes a loop of its own. In a 3-D block
 * sizes and centres share one, since they share their edges and their wait for memory. */
BMI_VECTORISED BMI_FLATTENED static void compute_row(const row *sites, int dimension, int wanted,
                                                     double *const out[6])
{
#define RUN_IF(d, parts)                                                                           \
    if (dimension == (d) && (wanted & (parts)) == (parts)) {                                       \
        run_loop(*sites, d, parts, out[0], out[1], out[2], out[3], out[4], out[5]);                \
        wanted -= (parts);                                                                         \
    }
    RUN_IF(3, VOLUMES | CENTRES)
    RUN_IF(3, VOLUMES)
    RUN_IF(3, CENTRES)
    RUN_IF(2, AREAS | CENTRES)
    RUN_IF(2, VOLUMES)
    RUN_IF(2, AREAS)
    RUN_IF(2, CENTRES)
    RUN_IF(1, VOLUMES)
    RUN_IF(1, AREAS)
    RUN_IF(1, CENTRES)
#undef RUN_IF
}

BMI_VECTORISED static void interleave(double room[3][BMI_METRICS_ROW], int64_t count,
                                      double *restrict triples)
{
    for (int64_t n = 0; n < count; n++) {
        triples[3 * n] = room[0][n];
        triples[3 * n + 1] = room[1][n];
        triples[3 * n + 2] = room[2][n];
    }
}

static bool is_interleaved(const bm_points *output, int along)
{
    return output->stride[along] == 3 && output->x && output->y == output->x + 1 &&
           output->z == output->x + 2;
}

/* Moves a row from `room` to `output`, from place `first` on along an axis. */
static void spread(double room[3][BMI_METRICS_ROW], int64_t count, const bm_points *output,
                   int64_t first, int along)
{
    if (is_interleaved(output, along)) {
        interleave(room, count, output->x + first);
        return;
    }
    double *const targets[3] = {output->x, output->y, output->z};
    int64_t step = output->stride[along];
    for (int c = 0; c < 3; c++) {
        for (int64_t n = 0; targets[c] && n < count; n++) {
            targets[c][first + n * step] = room[c][n];
        }
    }
}

static void fill_row(const bmi_metrics_request *request, const row *sites, int dimension,
                     int wanted, const int64_t at[3])
{
    const bm_points *outputs[2] = {&request->sizes, &request->centres};
    _Alignas(64) double room[2][3][BMI_METRICS_ROW];
    double *parts[6];
    int64_t firsts[2];
    int along = request->order[0];
    for (int n = 0; n < 2; n++) {
        double *const targets[3] = {outputs[n]->x, outputs[n]->y, outputs[n]->z};
        firsts[n] = bmi_offset_in(request->range, at, outputs[n]->stride);
        for (int c = 0; c < 3; c++) {
            bool is_direct = targets[c] && outputs[n]->stride[along] == 1;
            parts[3 * n + c] = is_direct ? targets[c] + firsts[n] : room[n][c];
        }
        if (is_interleaved(outputs[n], along)) {
            /* So that memory is fetched while the row is computed, as it is for direct stores. */
            for (int64_t v = 0; v < 3 * sites->count; v += 8) {
                __builtin_prefetch(outputs[n]->x + firsts[n] + v, 1);
            }
        }
    }
    compute_row(sites, dimension, wanted, parts);
    for (int n = 0; n < 2; n++) {
        if (wanted & (n ? CENTRES : VOLUMES | AREAS) && outputs[n]->stride[along] != 1) {
            spread(room[n], sites->count, outputs[n], firsts[n], along);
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
    row sites = {.count = bmi_range_length(tile, order[0])};
    if (!request->is_curved) {
        sites.reference = bmi_vec_scale(request->reference, bmi_metrics_turn(request));
    }
    /* A point counts as a segment whose ends are the same. */
    int dimension = (int)bmi_max(find_corners(request, &view, &sites), 1);
    int wanted = bmi_metrics_wanted(&request->centres) ? CENTRES : 0;
    if (with_sizes && bmi_metrics_wanted(&request->sizes)) {
        wanted |= request->axis == BMI_METRICS_OF_CELLS ? VOLUMES : AREAS;
    }
    int64_t at[3] = {tile.lo[0], tile.lo[1], tile.lo[2]};
    for (; at[order[2]] <= tile.hi[order[2]]; at[order[2]]++) {
        for (at[order[1]] = tile.lo[order[1]]; at[order[1]] <= tile.hi[order[1]]; at[order[1]]++) {
            int64_t first = bmi_offset_in(tile, at, view.stride);
            sites.x = view.x + first;
            sites.y = view.y + first;
            sites.z = view.z + first;
            fill_row(request, &sites, dimension, wanted, at);
        }
    }
    return BM_OK;
}
