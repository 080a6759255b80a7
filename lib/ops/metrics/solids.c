/* The metrics of a 3-D block. */
#include "ops/metrics/centroid.h"
#include "ops/metrics/request.h"

bm_status bmi_measure_solids(const bmi_metrics_request *request, bm_range tile,
                             bmi_point_cache *cache)
{
    const bm_block *block = request->block;
    int axis = request->axis;
    BMI_TRY(bmi_point_cache_load(cache, block->source, bmi_metrics_corners(block, axis, tile)));
    int64_t size[3] = {axis != 0 ? 2 : 1, axis != 1 ? 2 : 1, axis != 2 ? 2 : 1};
    double sign = axis == 1 ? -request->reference.x : request->reference.x;
    for (int64_t n = 0; n < bmi_range_points(tile); n++) {
        int64_t at[3];
        bmi_range_index(tile, n, at);
        bmi_cell cell = bmi_cell_in(&cache->view, cache->range, size, at);
        const bmi_vec *p = cell.corner;
        bmi_vec extent =
            axis < 0 ? (bmi_vec){bmi_hexahedron_volume(p), 0, 0} : bmi_quadrilateral_area(p);
        bmi_metrics_store(&request->sizes, request->range, at, bmi_vec_scale(extent, sign));
        bmi_metrics_store(&request->centres, request->range, at,
                          axis < 0 ? bmi_hexahedron_centroid(p) : bmi_quadrilateral_centroid(p));
    }
    return BM_OK;
}
