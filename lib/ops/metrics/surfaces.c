/* The area vectors of a 2-D or 1-D block.
 *
 * A face there is an edge or a point, and does not tell by itself which way it looks. It takes that
 * from the *directions* of the cells on its two sides: their normals on a surface, their tangents
 * on a line. All cells of a plane get the very same normal, so that their area vectors sum to zero.
 * At a join one of the two cells is the donor's, so that both blocks arrive at one vector. */
#include "model/geometry/cell.h"
#include "model/geometry/motion.h"
#include "ops/metrics/request.h"
#include "support/vectorised.h"

/* A cell lies in a plane if the sine of the angle between them is below this. */
static const double IN_PLANE = 1e-6;

/* Whether a vector runs along the unit vector `normal`, either way. */
static bool is_parallel(bmi_vec a, bmi_vec normal)
{
    double along = bmi_vec_dot(a, normal);
    return along * along >= (1 - IN_PLANE * IN_PLANE) * bmi_vec_dot(a, a);
}

/* A cell's direction by its own corners alone. */
static bmi_vec own_direction(const bmi_cell *cell)
{
    return bmi_vec_normalised(cell->dimension == 1 ? bmi_vec_sub(cell->corner[1], cell->corner[0])
                                                   : bmi_quadrilateral_area(cell->corner));
}

/* The same in its block, where an inverted cell looks the way that the others do. */
static bmi_vec direction_of(const bmi_metrics_request *request, const bmi_cell *cell)
{
    if (cell->dimension == 1) {
        return own_direction(cell);
    }
    bmi_vec area = bmi_quadrilateral_area(cell->corner);
    bool is_turned = bmi_vec_dot(area, request->reference) < 0;
    if (is_turned && request->is_curved) {
        return bmi_vec_normalised(area);
    }
    return is_parallel(area, request->reference)
               ? request->reference
               : bmi_vec_normalised(is_turned ? bmi_vec_scale(area, -1) : area);
}

/* The cell before a face (`side` -1) or after it (0), or else the one that there is. */
static bmi_cell cell_beside(const bmi_metrics_request *request, const bmi_point_cache *cache,
                            const int64_t face[3], int side)
{
    const int64_t *size = request->block->size;
    int64_t at[3] = {face[0], face[1], face[2]};
    at[request->axis] = bmi_min(bmi_max(at[request->axis] + side, 0), size[request->axis] - 2);
    return bmi_cell_in(&cache->view, cache->range, size, at);
}

static void store_area(const bmi_metrics_request *request, const bmi_point_cache *cache,
                       const int64_t at[3], bmi_vec direction)
{
    int64_t size[3] = {request->block->size[0], request->block->size[1], request->block->size[2]};
    size[request->axis] = 1;
    bmi_cell face = bmi_cell_in(&cache->view, cache->range, size, at);
    bmi_vec area = bmi_vec_normalised(direction);
    if (face.dimension == 1) {
        bmi_vec edge = bmi_vec_sub(face.corner[1], face.corner[0]);
        area = bmi_vec_cross(edge, bmi_vec_scale(area, bmi_metrics_turn(request)));
        double length = bmi_vec_length(area);
        area = bmi_vec_scale(area, bmi_vec_length(edge) / (length > 0 ? length : 1));
    }
    bmi_metrics_store(&request->sizes, request->range, at, area);
}

/* The points of the cells on both sides of some faces. */
static bm_range points_round(const bmi_metrics_request *request, bm_range faces)
{
    bm_range points = bmi_metrics_corners(request->block, request->axis, faces);
    points.lo[request->axis]--;
    points.hi[request->axis]++;
    return bmi_range_common(points, bmi_block_range(request->block));
}

/* Whether the points of `range` have one x, y or z, and `normal` runs along that axis. */
BMI_VECTORISED static bool is_level(const bmi_point_cache *cache, bm_range range, bmi_vec normal)
{
    const bm_view *view = &cache->view;
    const double *heights = normal.x != 0 ? view->x : normal.y != 0 ? view->y : view->z;
    if ((normal.x != 0) + (normal.y != 0) + (normal.z != 0) != 1) {
        return false;
    }
    heights += bmi_offset_in(cache->range, range.lo, view->stride);
    int64_t others = 0;
    for (int64_t k = 0; k < bmi_range_length(range, 2); k++) {
        for (int64_t j = 0; j < bmi_range_length(range, 1); j++) {
            const double *line = heights + j * view->stride[1] + k * view->stride[2];
            for (int64_t i = 0; i < bmi_range_length(range, 0); i++) {
                others += line[i * view->stride[0]] != heights[0];
            }
        }
    }
    return others == 0;
}

bm_status bmi_measure_edges(const bmi_metrics_request *request, bm_range tile,
                            bmi_point_cache *cache, bool *is_done)
{
    bm_range points = points_round(request, tile);
    BMI_TRY(bmi_point_cache_load(cache, request->block->source, points));
    *is_done = request->is_curved || !is_level(cache, points, request->reference);
    for (int64_t n = 0; *is_done && n < bmi_range_points(tile); n++) {
        int64_t at[3];
        bmi_range_index(tile, n, at);
        bmi_cell before = cell_beside(request, cache, at, -1);
        bmi_cell after = cell_beside(request, cache, at, 0);
        store_area(request, cache, at,
                   bmi_vec_add(direction_of(request, &before), direction_of(request, &after)));
    }
    return BM_OK;
}

/* Whether the donor's corners lie in the plane, of this normal, of the join's own block. Those of
 * its cells that lie in the plane then keep to it; so in a plane grid no block reads more of
 * another than these corners. */
static bm_status keeps_plane(const bm_connection *join, bmi_vec normal, bool *keeps)
{
    const bm_block *donor = bmi_reverse(join)->patch.block;
    normal = join->patch.info->motion ? bmi_motion_turn(join->patch.info->motion, normal) : normal;
    *keeps = bmi_vec_length(normal) > 0;
    bmi_vec corners[8];
    for (int c = 0; *keeps && c < 8; c++) {
        int64_t at[3];
        for (int a = 0; a < 3; a++) {
            at[a] = c >> a & 1 ? donor->size[a] - 1 : 0;
        }
        bm_range point = bmi_range_between(at, at);
        bm_points room = bmi_points_interleaved((double *)&corners[c], point);
        BMI_TRY(bmi_source_points(donor->source, point, &room));
        bmi_vec way = bmi_vec_sub(corners[c], corners[0]);
        *keeps = fabs(bmi_vec_dot(way, normal)) <= IN_PLANE * bmi_vec_length(way);
    }
    return BM_OK;
}

/* The direction of the donor's cell behind a face, as if it continued the join's own block. */
static bm_status direction_beyond(const bm_connection *join, const int64_t face[3],
                                  bmi_vec *direction)
{
    const bm_block *block = join->patch.block;
    const bmi_patch *far = &bmi_reverse(join)->patch;
    int64_t at[3] = {face[0], face[1], face[2]};
    at[bmi_face_axis(join->face)] -= !bmi_face_is_high(join->face);
    bm_range ghost = bmi_metrics_corners(block, BMI_METRICS_OF_CELLS, bmi_range_between(at, at));
    bmi_cell cell = {.dimension = bmi_range_dimension(ghost)};
    bm_points room = bmi_points_interleaved((double *)cell.corner, ghost);
    BMI_TRY(bmi_source_points_through(far->block->source, bmi_connection_transform(join), ghost,
                                      &room));
    *direction = own_direction(&cell);
    *direction = far->info->motion ? bmi_motion_turn(far->info->motion, *direction) : *direction;
    return BM_OK;
}

/* Whether the cells behind some faces on a side of the block lie in its plane. */
static bool are_in_plane(const bmi_metrics_request *request, const bmi_point_cache *cache,
                         bm_range faces)
{
    for (int64_t n = 0; n < bmi_range_points(faces); n++) {
        int64_t at[3];
        bmi_range_index(faces, n, at);
        bmi_cell inside = cell_beside(request, cache, at, 0);
        if (!is_parallel(bmi_quadrilateral_area(inside.corner), request->reference)) {
            return false;
        }
    }
    return true;
}

/* The normal of the plane that the donor keeps to, as the join's own block sees it; else zero. */
static bm_status find_donor_plane(const bm_connection *join, bmi_point_cache *cache,
                                  bmi_vec *normal)
{
    const bm_connection *back = bmi_reverse(join);
    const bm_motion *motion = back->patch.info->motion;
    bool keeps;
    BMI_TRY(bmi_block_reference(back->patch.block, cache, normal));
    BMI_TRY(keeps_plane(back, *normal, &keeps));
    *normal = bmi_vec_scale(motion ? bmi_motion_turn(motion, *normal) : *normal, keeps);
    return BM_OK;
}

static bm_status match_join(const bmi_metrics_request *request, const bm_connection *join,
                            bm_range faces, bmi_point_cache *cache)
{
    const bm_source *source = request->block->source;
    bool keeps;
    BMI_TRY(keeps_plane(join, request->reference, &keeps));
    BMI_TRY(bmi_point_cache_load(cache, source, points_round(request, faces)));
    if (keeps && are_in_plane(request, cache, faces)) {
        return BM_OK;
    }
    bmi_vec donor_normal;
    BMI_TRY(find_donor_plane(join, cache, &donor_normal));
    BMI_TRY(bmi_point_cache_load(cache, source, points_round(request, faces)));
    for (int64_t n = 0; n < bmi_range_points(faces); n++) {
        int64_t at[3];
        bmi_range_index(faces, n, at);
        if (keeps && are_in_plane(request, cache, bmi_range_between(at, at))) {
            continue;
        }
        bmi_vec beyond;
        BMI_TRY(direction_beyond(join, at, &beyond));
        bmi_cell inside = cell_beside(request, cache, at, 0);
        bmi_vec own = own_direction(&inside);
        bool donor_keeps = bmi_vec_length(donor_normal) > 0 && is_parallel(beyond, donor_normal);
        store_area(request, cache, at, donor_keeps ? beyond : bmi_vec_add(own, beyond));
    }
    return BM_OK;
}

bm_status bmi_match_joins(const bmi_metrics_request *request, bm_face side, bm_range faces,
                          bmi_point_cache *cache)
{
    const bm_block *block = request->block;
    for (int32_t n = block->first_connection[side]; n < block->first_connection[side + 1]; n++) {
        const bm_connection *join = &block->model->connections.items[n];
        bm_range joined = bmi_range_common(faces, bmi_patch_faces(&join->patch));
        if (!bmi_range_is_empty(joined)) {
            BMI_TRY(match_join(request, join, joined, cache));
        }
    }
    return BM_OK;
}
