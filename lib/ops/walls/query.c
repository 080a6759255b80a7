#include "ops/walls/query.h"

#include "support/traps.h"

#include <float.h>

/* Rounding grows with the position's coordinates and with the size of the face. */
static bool is_on_wall(bmi_wall_searcher *searcher, bmi_vec position, const bmi_wall_hit *hit)
{
    const double *bounds = searcher->walls->bounds;
    double widest = bounds[3] - bounds[0] + bounds[4] - bounds[1] + bounds[5] - bounds[2];
    double share = (hit->is_image ? 8 : 2) * DBL_EPSILON;
    double reach = bmi_vec_length(position);
    if (!(hit->distance <= share * (reach + 4 * widest))) {
        return false;
    }
    const bmi_wall_face *face = bmi_wall_searcher_face(searcher, hit->face);
    return hit->distance <= share * (reach + 4 * bmi_vec_length(face->centre));
}

static bm_nearest_wall describe(bmi_wall_searcher *searcher, bmi_vec position,
                                const bmi_wall_hit *hit)
{
    bm_nearest_wall nearest = {-1, {-1, -1, -1}, -1, -1, {NAN, NAN, NAN}, bmi_motion_identity(), -1,
                               0};
    if (hit->face < 0) {
        return nearest;
    }
    const bmi_wall_patch *patch = bmi_wall_patch_of(searcher->walls, hit->face);
    nearest.block = patch->block;
    nearest.boundary = patch->boundary;
    nearest.connection = patch->connection;
    nearest.face = patch->face;
    bmi_range_index(patch->range, hit->face - patch->first_point, nearest.cell);
    nearest.cell[bmi_face_axis(patch->face)] -= bmi_face_is_high(patch->face);
    const bmi_wall_face *face = bmi_wall_searcher_face(searcher, hit->face);
    bmi_vec offset = bmi_wall_face_offset(face, hit->is_image ? hit->moved : position);
    if (hit->is_image) {
        nearest.is_image = 1;
        nearest.motion =
            bmi_image_motion(&searcher->walls->groups.items[patch->group].images, hit->image);
        offset = bmi_motion_turn(&nearest.motion, offset);
    }
    bmi_vec point = hit->distance > 0 ? bmi_vec_sub(position, offset) : position;
    memcpy(nearest.point, &point, sizeof nearest.point);
    return nearest;
}

void bmi_wall_query_answer(const bmi_wall_query *query, bmi_wall_searcher *searcher,
                           const bmi_wall_tile *tile)
{
    bmi_wall_hit hits[BMI_WALL_LANES];
    bmi_wall_search(searcher, tile->positions, tile->count, hits);
    for (int n = 0; n < tile->count; n++) {
        if (query->snaps && is_on_wall(searcher, tile->positions[n], &hits[n])) {
            hits[n].distance = 0;
        }
        if (query->distances) {
            query->distances[tile->places[n]] = hits[n].distance;
        }
        if (query->nearest) {
            query->nearest[tile->places[n]] = describe(searcher, tile->positions[n], &hits[n]);
        }
    }
}

bm_status bmi_wall_query_workspace(const bmi_wall_query *query, int32_t worker, int64_t count,
                                   bmi_wall_workspace **own)
{
    *own = &query->workspaces[worker];
    if (!(*own)->searcher) {
        BMI_TRY(BMI_NEW((*own)->searcher, 1));
        bmi_wall_searcher_init((*own)->searcher, query->walls);
    }
    return BMI_RESERVE(&(*own)->positions, count);
}

bm_status bmi_wall_query_run(bmi_wall_query *query, int64_t batches, bmi_step_fn step,
                             void *payload, const bm_context *context)
{
    int64_t threads = bmi_min(bm_context_threads(context), batches);
    BMI_TRY(BMI_NEW_ZEROED(query->workspaces, threads));
    bm_status status;
    BMI_UNTRAPPED(status, bmi_parallel_for(context, "wall distance", batches, step, payload));
    for (int64_t n = 0; n < threads; n++) {
        free(query->workspaces[n].searcher);
        free(query->workspaces[n].positions.items);
        free(query->workspaces[n].order.items);
    }
    free(query->workspaces);
    return status;
}
