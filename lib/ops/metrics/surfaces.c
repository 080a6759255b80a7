/* The metrics of a 2-D or 1-D block.
 *
 * A face there is an edge or a point, and does not tell by itself which way it looks. It takes that
 * from the *directions* of the cells on its two sides: their normals on a surface, their tangents
 * on a line. All cells of a plane get the very same normal, so that their area vectors sum to zero.
 */
#include "ops/metrics/centroid.h"
#include "ops/metrics/request.h"

/* A cell lies in its block's plane if the sine of the angle between them is below this. */
static const double IN_PLANE = 1e-6;

static bmi_vec centroid_of(const bmi_cell *cell)
{
    const bmi_vec *p = cell->corner;
    return cell->dimension == 2 ? bmi_quadrilateral_centroid(p)
                                : bmi_vec_scale(bmi_vec_add(p[0], p[1]), 0.5);
}

static bmi_vec direction_of(const bmi_cell *cell, bmi_vec reference)
{
    if (cell->dimension == 1) {
        return bmi_vec_normalised(bmi_vec_sub(cell->corner[1], cell->corner[0]));
    }
    bmi_vec area = bmi_quadrilateral_area(cell->corner);
    double along = bmi_vec_dot(area, reference);
    if (along * along >= (1 - IN_PLANE * IN_PLANE) * bmi_vec_dot(area, area)) {
        return reference;
    }
    return bmi_vec_normalised(along < 0 ? bmi_vec_scale(area, -1) : area);
}

static bmi_vec area_of(const bmi_metrics_request *request, const bmi_point_cache *cache,
                       const bmi_cell *face, const int64_t index[3])
{
    const int64_t *size = request->block->size;
    int axis = request->axis;
    bmi_vec direction = {0, 0, 0};
    for (int side = -1; side <= 0; side++) {
        int64_t at[3] = {index[0], index[1], index[2]};
        at[axis] = bmi_min(bmi_max(at[axis] + side, 0), size[axis] - 2);
        bmi_cell cell = bmi_cell_in(&cache->view, cache->range, size, at);
        direction = bmi_vec_add(direction, direction_of(&cell, request->reference));
    }
    if (face->dimension == 0) {
        return bmi_vec_normalised(direction);
    }
    bmi_vec edge = bmi_vec_sub(face->corner[1], face->corner[0]);
    bmi_vec area = bmi_vec_cross(edge, bmi_vec_normalised(direction));
    double length = bmi_vec_length(area);
    bool is_first_axis = axis == 0 || (axis == 1 && size[0] == 1);
    double stretch = bmi_vec_length(edge) / (length > 0 ? length : 1);
    return bmi_vec_scale(area, is_first_axis ? stretch : -stretch);
}

bm_status bmi_measure_surfaces(const bmi_metrics_request *request, bm_range tile,
                               bmi_point_cache *cache)
{
    const bm_block *block = request->block;
    int axis = request->axis;
    bm_range points = bmi_metrics_corners(block, axis, tile);
    int64_t size[3] = {block->size[0], block->size[1], block->size[2]};
    if (axis != BMI_METRICS_OF_CELLS) {
        points.lo[axis] = bmi_max(points.lo[axis] - 1, 0);
        points.hi[axis] = bmi_min(points.hi[axis] + 1, size[axis] - 1);
        size[axis] = 1;
    }
    BMI_TRY(bmi_point_cache_load(cache, block->source, points));
    for (int64_t n = 0; n < bmi_range_points(tile); n++) {
        int64_t at[3];
        bmi_range_index(tile, n, at);
        bmi_cell site = bmi_cell_in(&cache->view, cache->range, size, at);
        bmi_vec extent = axis == BMI_METRICS_OF_CELLS
                             ? (bmi_vec){bmi_cell_signed_size(&site, request->reference), 0, 0}
                             : area_of(request, cache, &site, at);
        bmi_metrics_store(&request->sizes, request->range, at, extent);
        bmi_metrics_store(&request->centres, request->range, at, centroid_of(&site));
    }
    return BM_OK;
}
