/* What a boundary condition needs: the cells on both sides of a boundary, and its normals. */
#include "ops/metrics/request.h"

#include <blockmesh/metrics.h>

enum { CHUNK_FACES = 1 << 14 };

bm_status bm_boundary_cells(const bm_boundary *boundary, int32_t depth, bm_boundary_layer *layer)
{
    BMI_REQUIRE(boundary);
    BMI_REQUIRE(layer);
    if (depth < 1) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "the depth of a layer is at least 1, not %d", depth);
    }
    bm_range faces = bmi_patch_faces(&boundary->patch);
    int axis = bmi_face_axis(boundary->face);
    bool is_high = bmi_face_is_high(boundary->face);
    int64_t below = faces.lo[axis] - depth;
    int64_t above = faces.lo[axis] + depth - 1;
    *layer = (bm_boundary_layer){faces, faces, faces, {0, 0, 0}, axis, is_high ? 1 : -1};
    layer->inside.lo[axis] = layer->inside.hi[axis] = is_high ? below : above;
    layer->ghosts.lo[axis] = layer->ghosts.hi[axis] = is_high ? above : below;
    layer->step[axis] = layer->sign * (above - below);
    return BM_OK;
}

/* `areas` has room for a chunk, since the caller may want only a part of each normal. */
static bm_status fill_normals(const bm_block *block, const bm_boundary_layer *layer, bmi_vec *areas,
                              const bm_points *normals)
{
    bm_range chunk;
    for (int64_t c = 0; bmi_range_chunk(layer->faces, CHUNK_FACES, c, &chunk); c++) {
        bm_points room = bmi_points_interleaved((double *)areas, chunk);
        BMI_TRY(bm_block_face_metrics(block, layer->axis, &chunk, NULL, &room, NULL));
        for (int64_t n = 0; n < bmi_range_points(chunk); n++) {
            int64_t at[3];
            bmi_range_index(chunk, n, at);
            bmi_metrics_store(normals, layer->faces, at,
                              bmi_vec_scale(bmi_vec_normalised(areas[n]), layer->sign));
        }
    }
    return BM_OK;
}

bm_status bm_boundary_normals(const bm_boundary *boundary, const bm_points *normals)
{
    BMI_REQUIRE(boundary);
    BMI_REQUIRE(normals);
    bm_boundary_layer layer;
    BMI_TRY(bm_boundary_cells(boundary, 1, &layer));
    bm_points layout = bmi_points_or_packed(normals, layer.faces);
    bmi_vec *areas;
    BMI_TRY(BMI_NEW(areas, bmi_min(bmi_range_points(layer.faces), CHUNK_FACES)));
    bm_status status = fill_normals(boundary->patch.block, &layer, areas, &layout);
    free(areas);
    return status;
}
