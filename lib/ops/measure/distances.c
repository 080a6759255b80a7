/* Computes the wall distance ahead of a writer, which asks for too little at a time.
 *
 * Of a large block it asks for a plane or three, but the search is quickest on whole cubes of
 * cells. So a slab of planes is computed when the first of them is asked for. A small block is not
 * worth several threads, so those that follow it are computed with it, each on one. Requests that
 * are not in a writer's order are computed as they come. */
#include "model/source/strided.h"
#include "model/source/values.h"
#include "ops/measure/measure.h"
#include "ops/walls/query.h"
#include "support/parallel.h"

/* Counts of cells. */
enum { LEAST_CHUNK = 1 << 12, SMALL_BLOCK = 1 << 14, USUAL_AHEAD = 1 << 17, MOST_AHEAD = 1 << 23 };

static bm_range cells_of(const bmi_measured_grid *grid, int64_t block)
{
    return bmi_sites_in(bmi_block_range(&grid->model->blocks.items[block]), BM_SITES_CELLS);
}

static bm_status search(const bmi_measured_grid *grid, int64_t block, bm_range cells,
                        const bm_context *context, double *values)
{
    return bm_walls_distance(grid->walls, &grid->model->blocks.items[block], BM_SITES_CELLS, &cells,
                             NULL, context, values, NULL);
}

static bm_status search_piece(int64_t index, int32_t worker, void *payload)
{
    (void)worker;
    const bmi_measured_grid *grid = payload;
    const bmi_distances_ahead *ahead = &grid->ahead;
    const bmi_distance_piece *piece = &ahead->pieces.items[index];
    return search(grid, ahead->first_block + index, piece->cells,
                  ahead->pieces.count == 1 ? &grid->context : NULL,
                  ahead->values.items + piece->start);
}

static bool is_small(const bmi_measured_grid *grid, int64_t block)
{
    return block < grid->model->blocks.count &&
           bmi_range_points(cells_of(grid, block)) <= SMALL_BLOCK;
}

/* Computes `cells`, and if those are a small block, the small ones after it. */
static bm_status compute_ahead(bmi_measured_grid *grid, int64_t block, bm_range cells)
{
    bmi_distances_ahead *ahead = &grid->ahead;
    ahead->first_block = block;
    BMI_TRY(BMI_PUSH(&ahead->pieces, (bmi_distance_piece){cells, 0}));
    int64_t count = bmi_range_points(cells);
    for (; count < USUAL_AHEAD && is_small(grid, block) && is_small(grid, block + 1); block++) {
        BMI_TRY(BMI_PUSH(&ahead->pieces, (bmi_distance_piece){cells_of(grid, block + 1), count}));
        count += bmi_range_points(cells_of(grid, block + 1));
    }
    BMI_TRY(BMI_RESERVE(&ahead->values, count));
    return bmi_parallel_for(&grid->context, NULL, ahead->pieces.count, search_piece, grid);
}

/* NULL unless these cells have been computed. */
static const bmi_distance_piece *find_piece(const bmi_distances_ahead *ahead, int64_t block,
                                            bm_range cells)
{
    int64_t n = block - ahead->first_block;
    return n >= 0 && n < ahead->pieces.count &&
                   bmi_range_within(cells, ahead->pieces.items[n].cells)
               ? &ahead->pieces.items[n]
               : NULL;
}

/* A block's slabs lie one after the other along its last axis that has several cells. */
static int slab_axis(bm_range whole)
{
    return whole.hi[2] > 0 ? 2 : whole.hi[1] > 0;
}

static bm_range slab_at(bm_range whole, int64_t plane)
{
    int axis = slab_axis(whole);
    int64_t plane_cells = bmi_range_points(whole) / bmi_range_length(whole, axis);
    int64_t planes = BMI_WALL_CUBE * bmi_max(USUAL_AHEAD / BMI_WALL_CUBE / plane_cells, 1);
    while (planes > 1 && planes * plane_cells > MOST_AHEAD) {
        planes /= 2;
    }
    whole.lo[axis] = plane - plane % planes;
    whole.hi[axis] = bmi_min(whole.hi[axis], whole.lo[axis] + planes - 1);
    return whole;
}

/* Whether a request, of which `part` lies in `slab`, shows that more will be asked for. */
static bool starts_run(const bmi_measured_grid *grid, int64_t block, bm_range asked, bm_range part,
                       bm_range slab)
{
    if (is_small(grid, block)) {
        int64_t step = block - grid->ahead.last_block;
        int32_t threads = bm_context_threads(&grid->context);
        return threads > 1 && step > 0 && step <= threads && bmi_range_equal(asked, slab);
    }
    /* Whole rows of one plane, or whole planes; and not the cells along a face. */
    bool is_chunk =
        asked.hi[0] == slab.hi[0] && (asked.lo[2] == asked.hi[2] || asked.hi[1] == slab.hi[1]);
    return is_chunk && memcmp(part.lo, slab.lo, sizeof part.lo) == 0 &&
           !bmi_range_equal(part, slab) && bmi_range_points(asked) >= LEAST_CHUNK &&
           bmi_range_points(slab) <= MOST_AHEAD;
}

/* Copies that part of a request which lies in one slab, if it is computed ahead. */
static bm_status take_ahead(bmi_measured_grid *grid, int64_t block, bm_range asked, bm_range slab,
                            double *values, bool *is_taken)
{
    bmi_distances_ahead *ahead = &grid->ahead;
    bm_range part = bmi_range_common(asked, slab);
    bm_status status = BM_OK;
    if (!find_piece(ahead, block, part) && starts_run(grid, block, asked, part, slab)) {
        ahead->pieces.count = 0;
        status = compute_ahead(grid, block, slab);
        ahead->pieces.count = status == BM_OK ? ahead->pieces.count : 0;
    }
    ahead->last_block = block;
    const bmi_distance_piece *piece = find_piece(ahead, block, part);
    if (piece) {
        int64_t strides[2][3];
        bmi_packed_strides(part, strides[0]);
        bmi_packed_strides(piece->cells, strides[1]);
        int64_t first = piece->start + bmi_offset_in(piece->cells, part.lo, strides[1]);
        bmi_copy_range(part, sizeof(double), values, strides[0], ahead->values.items + first,
                       strides[1]);
    }
    *is_taken = piece != NULL;
    return status;
}

bm_status bmi_fetch_distances(bmi_measured_grid *grid, int64_t block, bm_range cells,
                              double *values)
{
    bm_range whole = cells_of(grid, block);
    int axis = slab_axis(whole);
    for (int64_t plane = cells.lo[axis]; plane <= cells.hi[axis];) {
        bm_range slab = slab_at(whole, plane);
        bm_range part = bmi_range_common(cells, slab);
        bool is_taken;
        pthread_mutex_lock(&grid->ahead.lock);
        bm_status status = take_ahead(grid, block, cells, slab, values, &is_taken);
        pthread_mutex_unlock(&grid->ahead.lock);
        BMI_TRY(status);
        BMI_TRY(is_taken ? BM_OK : search(grid, block, part, &grid->context, values));
        values += bmi_range_points(part);
        plane = slab.hi[axis] + 1;
    }
    return BM_OK;
}
