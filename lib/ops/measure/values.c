/* Computes a range of one variable. For the checker's measures, that is cut into pieces for the
 * threads, and each piece keeps what the measurer finds in its cells and on their faces. */
#include "model/source/strided.h"
#include "ops/measure/measure.h"
#include "support/parallel.h"
#include "support/traps.h"

#include <blockmesh/metrics.h>

/* Less is not worth a thread. */
enum { LEAST_PIECE = 1 << 12 };

/* Some cells of a block, and their packed values. */
typedef struct stored_range {
    const bmi_measured_grid *grid;
    const bm_block *block;
    bm_measure measure;
    bm_range cells;
    double *values;
    int64_t stride[3];
} stored_range;

typedef struct fetching {
    stored_range whole;
    int64_t piece_cells;
    bmi_measurer *measurers; /* for each thread */
} fetching;

/* NULL for a cell outside the range. */
static double *value_at(const stored_range *self, const bmi_cell_place *place)
{
    bool is_inside = place->block == bmi_block_index(self->block);
    for (int a = 0; a < 3; a++) {
        is_inside &= place->cell[a] >= self->cells.lo[a] && place->cell[a] <= self->cells.hi[a];
    }
    return is_inside ? self->values + bmi_offset_in(self->cells, place->cell, self->stride) : NULL;
}

/* A measure of faces starts at its best value, which stays if the cell has no such face. */
static void take_cell(const bmi_cell_shape *shape, const bmi_cell_place *place, void *payload)
{
    const stored_range *self = payload;
    double *value = value_at(self, place);
    if (value && self->measure <= BM_MEASURE_ASPECT) {
        *value = bmi_shape_value(shape, self->measure);
    } else if (value && !isnan(shape->volume)) {
        *value = self->measure == BM_MEASURE_GROWTH || self->measure == BM_MEASURE_STRETCHING;
    }
}

static void take_face(bm_measure measure, double found, const bmi_cell_place *place,
                      const bmi_cell_place *neighbour, void *payload)
{
    const stored_range *self = payload;
    for (int side = 0; measure == self->measure && side < 2; side++) {
        double *value = value_at(self, side ? neighbour : place);
        if (value && found > *value) {
            *value = found;
        }
    }
}

/* The faces on the range's high sides are measured with the cells beyond. */
static bm_status measure_cells(const stored_range *self, bmi_measurer *measurer)
{
    bm_range cells = self->cells;
    for (int a = 0; measurer->wanted & BMI_INNER_FACE_MEASURES && a < 3; a++) {
        cells.hi[a] += cells.hi[a] + 2 < self->block->size[a];
    }
    return bmi_measure_cells(measurer, self->block, cells);
}

static bm_range cells_on(const stored_range *self, const bmi_patch *patch, bm_face face)
{
    return bmi_range_common(bmi_cells_behind(bmi_patch_range(patch), face), self->cells);
}

/* Each join is measured from the side that the checker takes, so that the bits are the same. */
static bm_status measure_joins(const stored_range *self, bmi_measurer *measurer)
{
    const int32_t *first = self->block->first_connection;
    for (int32_t n = first[0]; n < first[BMI_FACE_COUNT]; n++) {
        const bm_connection *join = &self->grid->model->connections.items[n];
        bm_range cells = cells_on(self, &join->patch, join->face);
        if (bmi_range_is_empty(cells)) {
            continue;
        }
        BMI_TRY(join->to_reverse > 0
                    ? bmi_measure_join(measurer, join, cells)
                    : bmi_measure_join(measurer, bmi_reverse(join),
                                       bmi_map_range(bmi_to_cell_across(join), cells)));
    }
    return BM_OK;
}

static bm_status measure_walls(const stored_range *self, bmi_measurer *measurer)
{
    const int32_t *first = self->block->first_boundary;
    for (int32_t n = first[0]; n < first[BMI_FACE_COUNT]; n++) {
        const bm_boundary *boundary = &self->grid->model->boundaries.items[n];
        bm_range cells = cells_on(self, &boundary->patch, boundary->face);
        if (self->grid->is_wall[n] && !bmi_range_is_empty(cells)) {
            BMI_TRY(bmi_measure_wall(measurer, self->block, boundary->face, cells));
        }
    }
    return BM_OK;
}

static bm_status fill_piece(int64_t number, int32_t worker, void *payload)
{
    const fetching *job = payload;
    stored_range piece = job->whole;
    bmi_range_chunk(job->whole.cells, job->piece_cells, number, &piece.cells);
    piece.values += bmi_offset_in(job->whole.cells, piece.cells.lo, piece.stride);
    bmi_copy_range(piece.cells, sizeof(double), piece.values, piece.stride, &(double){NAN},
                   (int64_t[3]){0});
    bmi_measurer *measurer = &job->measurers[worker];
    measurer->wanted = 1U << piece.measure;
    measurer->references = piece.grid->orientations;
    measurer->take_cell = take_cell;
    measurer->take_face = take_face;
    measurer->payload = &piece;
    bm_status status = measure_cells(&piece, measurer);
    if (status == BM_OK && measurer->wanted & BMI_JOIN_MEASURES) {
        status = measure_joins(&piece, measurer);
    } else if (status == BM_OK && piece.measure == BM_MEASURE_FIRST_CELL_HEIGHT) {
        status = measure_walls(&piece, measurer);
    }
    measurer->payload = NULL;
    int64_t keys =
        piece.measure == BM_MEASURE_NON_ORTHOGONALITY ? bmi_range_points(piece.cells) : 0;
    for (int64_t n = 0; n < keys; n++) {
        piece.values[n] = bmi_degrees_of_key(piece.values[n]);
    }
    return status;
}

static bm_status fill_pieces(stored_range whole)
{
    const bm_context *context = &whole.grid->context;
    int64_t share = bmi_divide_up(bmi_range_points(whole.cells), bm_context_threads(context));
    fetching job = {.whole = whole,
                    .piece_cells = bmi_min(bmi_max(share, LEAST_PIECE), BMI_CHUNK_CELLS)};
    bmi_packed_strides(whole.cells, job.whole.stride);
    int64_t count = 0;
    for (bm_range piece; bmi_range_chunk(whole.cells, job.piece_cells, count, &piece);) {
        count++;
    }
    int64_t threads = bmi_min(bm_context_threads(context), count);
    BMI_TRY(BMI_NEW_ZEROED(job.measurers, threads));
    bm_status status;
    BMI_UNTRAPPED(status, bmi_parallel_for(context, NULL, count, fill_piece, &job));
    for (int64_t n = 0; n < threads; n++) {
        bmi_measurer_free(&job.measurers[n]);
    }
    free(job.measurers);
    return status;
}

bm_status bmi_fetch_measure(int64_t block, const bm_range *range, void *values, void *payload)
{
    const bmi_stored_measure *variable = payload;
    const bmi_measured_grid *grid = variable->grid;
    const bm_block *own = &grid->model->blocks.items[block];
    if (variable->number == BMI_WALL_DISTANCE) {
        return bmi_fetch_distances(variable->grid, block, *range, values);
    }
    if (variable->number >= BMI_CENTROID_X) {
        double *parts[3] = {NULL};
        parts[variable->number - BMI_CENTROID_X] = values;
        return bm_block_cell_metrics(own, range, &grid->context, NULL, NULL,
                                     &(bm_points){parts[0], parts[1], parts[2], {0}});
    }
    return fill_pieces((stored_range){grid, own, variable->number, *range, values, {0}});
}
