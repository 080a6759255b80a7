/* Finds which way a block's sound cells are turned, without reading all of it. A few cells, spread
 * over the block, nearly always agree. If they do not, all cells vote, as they do in bm_check().
 * They also do before a cell of a surface is called inverted, as it may curve between the samples.
 */
#include "model/geometry/orientation.h"
#include "ops/metrics/request.h"
#include "support/vectorised.h"

enum { SAMPLES = 3, CHUNK_CELLS = 1 << 14 };

/* Cells with a corner that is not finite have no vote. */
static bm_status add_cells(const bm_block *block, bm_range cells, bmi_point_cache *cache,
                           bmi_orientations *votes)
{
    bm_range corners = bmi_metrics_corners(block, BMI_METRICS_OF_CELLS, cells);
    BMI_TRY(bmi_point_cache_load(cache, block->source, corners));
    for (int64_t n = 0; n < bmi_range_points(cells); n++) {
        int64_t index[3];
        bmi_range_index(cells, n, index);
        bmi_cell cell = bmi_cell_in(&cache->view, cache->range, block->size, index);
        if (isfinite(bmi_cell_size(&cell))) {
            bmi_orientations_add(votes, &cell);
        }
    }
    return BM_OK;
}

static bm_status add_samples(const bm_block *block, bmi_point_cache *cache, bmi_orientations *votes,
                             int64_t *count)
{
    bm_range cells = bmi_metrics_range(block, BMI_METRICS_OF_CELLS);
    bm_range samples =
        bmi_range_common(cells, bmi_whole_range((int64_t[]){SAMPLES, SAMPLES, SAMPLES}));
    *count = bmi_range_points(samples);
    for (int64_t n = 0; n < *count; n++) {
        int64_t at[3];
        bmi_range_index(samples, n, at);
        for (int a = 0; a < 3; a++) {
            at[a] =
                (2 * at[a] + 1) * bmi_range_length(cells, a) / (2 * bmi_range_length(samples, a));
        }
        BMI_TRY(add_cells(block, bmi_range_between(at, at), cache, votes));
    }
    return BM_OK;
}

/* Whether normals stray from one line. If they do not, the squares of their moments add up to the
 * square of the trace. This needs no mean normal, which a closed surface lacks. */
static bool are_curved(const bmi_orientations *votes)
{
    const bmi_vec *m = votes->moments;
    double squares = bmi_vec_dot(m[0], m[0]) + bmi_vec_dot(m[1], m[1]) + bmi_vec_dot(m[2], m[2]);
    double trace = (m[0].x + m[1].y + m[2].z) * BMI_PLANE_COSINE_SQUARED;
    return squares < trace * trace;
}

static bm_status let_all_vote(const bm_block *block, bmi_point_cache *cache, bmi_vec *reference)
{
    bmi_orientations votes = {0};
    bm_range cells = bmi_metrics_range(block, BMI_METRICS_OF_CELLS);
    bm_range chunk;
    for (int64_t n = 0; bmi_range_chunk(cells, CHUNK_CELLS, n, &chunk); n++) {
        BMI_TRY(add_cells(block, chunk, cache, &votes));
    }
    int dimension = bmi_range_dimension(bmi_block_range(block));
    *reference = bmi_vec_normalised(bmi_usual_orientation(&votes, dimension));
    return BM_OK;
}

bm_status bmi_block_reference(const bm_block *block, bmi_point_cache *cache, bmi_vec *reference)
{
    int dimension = bmi_range_dimension(bmi_block_range(block));
    *reference = (bmi_vec){0, 0, 0};
    if (dimension < 2) {
        return BM_OK;
    }
    bmi_orientations votes = {0};
    int64_t count;
    BMI_TRY(add_samples(block, cache, &votes, &count));
    if (are_curved(&votes)) {
        return BM_OK;
    }
    if (bmi_vec_length(votes.sum) > (double)count - 0.5) {
        *reference = bmi_vec_normalised(bmi_usual_orientation(&votes, dimension));
        return BM_OK;
    }
    return let_all_vote(block, cache, reference);
}

/* Whether any of these cells of a 2-D block, whose corners the cache holds, is turned against
 * `normal`. */
BMI_VECTORISED BMI_FLATTENED static bool
has_turned_cell(const bm_block *block, bm_range cells, const bmi_point_cache *cache, bmi_vec normal)
{
    const bm_view *view = &cache->view;
    int u = block->size[0] > 1 ? 0 : 1;
    int v = block->size[2] > 1 ? 2 : 1;
    const int64_t steps[4] = {0, view->stride[u], view->stride[v],
                              view->stride[u] + view->stride[v]};
    int64_t first = bmi_offset_in(cache->range, cells.lo, view->stride);
    int64_t length = bmi_range_length(cells, u);
    int64_t turned = 0;
    for (int64_t row = 0; row < bmi_range_length(cells, v); row++) {
        for (int64_t n = 0; n < length; n++) {
            bmi_vec corners[4];
#pragma GCC unroll 4
            for (int c = 0; c < 4; c++) {
                int64_t at = first + row * steps[2] + n * steps[1] + steps[c];
                corners[c] = (bmi_vec){view->x[at], view->y[at], view->z[at]};
            }
            turned += bmi_vec_dot(bmi_quadrilateral_area(corners), normal) < 0;
        }
    }
    return turned > 0;
}

bm_status bmi_find_hidden_curve(bmi_metrics_request *request, bmi_point_cache *cache)
{
    const bm_block *block = request->block;
    if (bmi_range_dimension(bmi_block_range(block)) != 2 ||
        bmi_vec_length(request->reference) == 0) {
        return BM_OK;
    }
    bm_range cells = request->range;
    if (request->axis != BMI_METRICS_OF_CELLS) {
        cells.lo[request->axis]--;
        cells = bmi_range_common(cells, bmi_metrics_range(block, BMI_METRICS_OF_CELLS));
    }
    bm_range chunk;
    for (int64_t n = 0; bmi_range_chunk(cells, CHUNK_CELLS, n, &chunk); n++) {
        bm_range corners = bmi_metrics_corners(block, BMI_METRICS_OF_CELLS, chunk);
        BMI_TRY(bmi_point_cache_load(cache, block->source, corners));
        if (has_turned_cell(block, chunk, cache, request->reference)) {
            bmi_vec normal;
            BMI_TRY(let_all_vote(block, cache, &normal));
            request->is_curved = bmi_vec_length(normal) == 0;
            break;
        }
    }
    return BM_OK;
}
