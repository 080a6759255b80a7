/* Checks a call for metrics, and spreads its tiles over the threads. */
#include "ops/metrics/request.h"
#include "support/parallel.h"

#include <blockmesh/metrics.h>

/* The points of a tile fit in the second-level cache. */
enum { TILE_SITES = 1 << 14, TILE_PLANES = 2, SHORT_ROW = 8 };

typedef struct metrics_job {
    bmi_metrics_request request;
    int64_t tile_size[3];
    bm_range tiles;          /* their numbers along each axis */
    bmi_metrics_room *rooms; /* one for each thread */
} metrics_job;

/* Whether loops should take axis `a` before `b`: the caller's arrays are best filled in the order
 * in which they lie, but a short row is not worth its start. */
static bool runs_faster(const bmi_metrics_request *request, int a, int b)
{
    const bm_points *output =
        bmi_metrics_wanted(&request->centres) ? &request->centres : &request->sizes;
    int64_t length_a = bmi_min(bmi_range_length(request->range, a), SHORT_ROW);
    int64_t length_b = bmi_min(bmi_range_length(request->range, b), SHORT_ROW);
    return length_a != length_b ? length_a > length_b
                                : llabs(output->stride[a]) < llabs(output->stride[b]);
}

static void plan_tiles(metrics_job *job)
{
    int *order = job->request.order;
    for (int a = 0; a < 3; a++) {
        int place = a;
        for (; place > 0 && runs_faster(&job->request, a, order[place - 1]); place--) {
            order[place] = order[place - 1];
        }
        order[place] = a;
    }
    bm_range range = job->request.range;
    int64_t row = bmi_min(bmi_range_length(range, order[0]), BMI_METRICS_ROW);
    int64_t planes = bmi_min(bmi_range_length(range, order[2]), TILE_PLANES);
    job->tile_size[order[0]] = row;
    job->tile_size[order[1]] = TILE_SITES / (row * planes);
    job->tile_size[order[2]] = planes;
    for (int a = 0; a < 3; a++) {
        job->tiles.hi[a] = (bmi_range_length(range, a) - 1) / job->tile_size[a];
    }
}

static bm_range tile_at(const metrics_job *job, int64_t number)
{
    bm_range tile = job->request.range;
    int64_t place[3];
    bmi_range_index(job->tiles, number, place);
    for (int a = 0; a < 3; a++) {
        tile.lo[a] += place[a] * job->tile_size[a];
        tile.hi[a] = bmi_min(tile.lo[a] + job->tile_size[a] - 1, tile.hi[a]);
    }
    return tile;
}

static bm_status measure_tile(int64_t number, int32_t worker, void *payload)
{
    const metrics_job *job = payload;
    const bmi_metrics_request *request = &job->request;
    bmi_metrics_room *room = &job->rooms[worker];
    bm_range tile = tile_at(job, number);
    if (request->axis == BMI_METRICS_OF_CELLS || !bmi_metrics_wanted(&request->sizes)) {
        return bmi_measure_rows(request, tile, true, room);
    }
    bool is_solid = bmi_range_dimension(bmi_block_range(request->block)) == 3;
    bool has_areas = false;
    if (!is_solid) {
        BMI_TRY(bmi_measure_edges(request, tile, &room->cache, &has_areas));
    }
    BMI_TRY(bmi_measure_rows(request, tile, !has_areas, room));
    for (bm_face side = 2 * request->axis; side <= 2 * request->axis + 1; side++) {
        bm_range faces =
            bmi_range_common(tile, bmi_range_side(bmi_block_range(request->block), side));
        if (!bmi_range_is_empty(faces)) {
            BMI_TRY(is_solid ? BM_OK : bmi_match_joins(request, side, faces, &room->cache));
            BMI_TRY(bmi_clear_poles(request, side, faces, &room->cache));
        }
    }
    return BM_OK;
}

static bm_status run_job(metrics_job *job, const bm_context *context)
{
    bmi_metrics_request *request = &job->request;
    if (bmi_metrics_wanted(&request->sizes)) {
        BMI_TRY(bmi_block_reference(request->block, &job->rooms[0].cache, &request->reference));
        BMI_TRY(bmi_find_hidden_curve(request, &job->rooms[0].cache));
    }
    plan_tiles(job);
    return bmi_parallel_for(context, "computing metrics", bmi_range_points(job->tiles),
                            measure_tile, job);
}

static bm_status measure(const bm_block *block, int axis, const bm_range *asked,
                         const bm_context *context, const bm_points *sizes,
                         const bm_points *centres)
{
    BMI_TRY(bmi_require_points(block->model, "computing metrics"));
    bm_range all = bmi_metrics_range(block, axis);
    bm_range range = asked ? *asked : all;
    if (!bmi_range_within(range, all)) {
        static const char *const sites[] = {"cells", "i faces", "j faces", "k faces"};
        return BMI_FAIL(BM_ERROR_ARGUMENT, "the range %s is not within the %s of block '%s', %s",
                        bmi_range_text(range).text, sites[axis + 1], block->name,
                        bmi_range_text(all).text);
    }
    if (!bmi_metrics_wanted(sizes) && !bmi_metrics_wanted(centres)) {
        return BM_OK;
    }
    metrics_job job = {.request = {.block = block,
                                   .axis = axis,
                                   .range = range,
                                   .sizes = bmi_points_or_packed(sizes, range),
                                   .centres = bmi_points_or_packed(centres, range)}};
    int32_t threads = bm_context_threads(context);
    BMI_TRY(BMI_NEW_ZEROED(job.rooms, threads));
    bm_status status = run_job(&job, context);
    for (int32_t n = 0; n < threads; n++) {
        bmi_point_cache_free(&job.rooms[n].cache);
        free(job.rooms[n].points.items);
    }
    free(job.rooms);
    return status;
}

bm_status bm_block_cell_metrics(const bm_block *block, const bm_range *cells,
                                const bm_context *context, double *volumes, const int64_t stride[3],
                                const bm_points *centroids)
{
    BMI_REQUIRE(block);
    bm_points sizes = {0};
    sizes.x = volumes;
    if (stride) {
        memcpy(sizes.stride, stride, sizeof sizes.stride);
    }
    return measure(block, BMI_METRICS_OF_CELLS, cells, context, &sizes, centroids);
}

bm_status bm_block_face_metrics(const bm_block *block, int32_t axis, const bm_range *faces,
                                const bm_context *context, const bm_points *areas,
                                const bm_points *centres)
{
    BMI_REQUIRE(block);
    if (axis < 0 || axis > 2) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "the axis of faces must be that of i, j or k");
    }
    if (block->size[axis] == 1) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "block '%s' is flat along %c, so no faces lie across it",
                        block->name, "ijk"[axis]);
    }
    return measure(block, axis, faces, context, areas, centres);
}
