/* A face whose corners coincide has no area by the formula alone. But on the axis of a sphere
 * sin(pi) leaves them apart by a rounding error, and the area vector then points anywhere. Such a
 * face gets zero. A wider gap keeps its area, without which its cell would not close. */
#include "model/source/layer.h"
#include "ops/metrics/request.h"

static bool is_rounded_pole(const bmi_layer *layer, int64_t u, int64_t v)
{
    if (!bmi_layer_collapse(layer, u, v)) {
        return false;
    }
    bmi_face_cell face = bmi_layer_face_cell(layer, u, v, 0);
    double rounding = BMI_ROUNDING_FRACTION *
                      (bmi_vec_length(bmi_face_cell_centre(&face)) + bmi_layer_depth(layer, u, v));
    return bmi_face_cell_width_squared(&face, layer->dimension) <= rounding * rounding;
}

bm_status bmi_clear_poles(const bmi_metrics_request *request, bm_face side, bm_range faces,
                          bmi_point_cache *cache)
{
    const bm_block *block = request->block;
    if (block->first_boundary[side] == block->first_boundary[side + 1]) {
        return BM_OK;
    }
    bm_range corners = bmi_metrics_corners(block, request->axis, faces);
    bmi_layer layer;
    BMI_TRY(bmi_layer_load(cache, block->source, corners, side, &layer));
    int64_t rows = bmi_layer_may_have_poles(&layer) ? layer.cells[1] : 0;
    for (int64_t v = 0; v < rows; v++) {
        for (int64_t u = 0; u < layer.cells[0]; u++) {
            int64_t at[3] = {faces.lo[0], faces.lo[1], faces.lo[2]};
            at[bmi_layer_axis(corners, side, 0)] += u;
            at[bmi_layer_axis(corners, side, 1)] += v;
            if (is_rounded_pole(&layer, u, v)) {
                bmi_metrics_store(&request->sizes, request->range, at, (bmi_vec){0, 0, 0});
            }
        }
    }
    return BM_OK;
}
