/* Checks a call for metrics, and spreads its tiles over the threads. */
#include "ops/metrics/request.h"
#include "support/parallel.h"

#include <blockmesh/metrics.h>

enum { TILE_SITES = 1 << 14 };

typedef struct metrics_job {
    bmi_metrics_request request;
    bmi_point_cache *caches; /* one for each thread */
} metrics_job;

static bm_status measure_tile(int64_t number, int32_t worker, void *payload)
{
    const metrics_job *job = payload;
    const bmi_metrics_request *request = &job->request;
    bm_range tile;
    bmi_range_chunk(request->range, TILE_SITES, number, &tile);
    return bmi_range_dimension(bmi_block_range(request->block)) == 3
               ? bmi_measure_solids(request, tile, &job->caches[worker])
               : bmi_measure_surfaces(request, tile, &job->caches[worker]);
}

static bm_status run_job(metrics_job *job, const bm_context *context)
{
    bmi_metrics_request *request = &job->request;
    if (bmi_metrics_wanted(&request->sizes)) {
        BMI_TRY(bmi_block_reference(request->block, job->caches, &request->reference));
    }
    int64_t count = 0;
    for (bm_range tile; bmi_range_chunk(request->range, TILE_SITES, count, &tile);) {
        count++;
    }
    return bmi_parallel_for(context, "computing metrics", count, measure_tile, job);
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
    BMI_TRY(BMI_NEW_ZEROED(job.caches, threads));
    bm_status status = run_job(&job, context);
    for (int32_t n = 0; n < threads; n++) {
        bmi_point_cache_free(&job.caches[n]);
    }
    free(job.caches);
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
