#include "ops/halo/walk.h"

#include "model/motion.h"

#include <blockmesh/halo.h>

/* Far above the error of fitted motions, and below the pitch of any cascade. */
static const double SAME_ROTATION = 1e-3;

typedef struct bmi_stage {
    bmi_route route;
    int leg;
} bmi_stage;

typedef struct walk {
    bmi_walker *walker;
    bmi_legs legs;
    bmi_routes *ends;
} walk;

void bmi_walker_free(bmi_walker *walker)
{
    free(walker->motions.items);
    free(walker->stack.items);
}

static bm_motion motion_of(const bmi_walker *walker, const bmi_route *route)
{
    return route->motion >= 0 ? walker->motions.items[route->motion] : bmi_motion_identity();
}

/* Two ways round one edge both map that edge's points alike, so equal turns mean equal shifts. */
bool bmi_routes_agree(const bmi_walker *walker, const bmi_route *a, const bmi_route *b)
{
    if (!a->donor || a->donor != b->donor || !bmi_transform_equal(a->transform, b->transform)) {
        return false;
    }
    if (a->motion == b->motion || a->motion == BMI_UNKNOWN_MOTION ||
        b->motion == BMI_UNKNOWN_MOTION) {
        return true;
    }
    bm_motion first = motion_of(walker, a);
    bm_motion second = motion_of(walker, b);
    for (int n = 0; n < 9; n++) {
        if (fabs(first.rotation[n / 3][n % 3] - second.rotation[n / 3][n % 3]) > SAME_ROTATION) {
            return false;
        }
    }
    return true;
}

/* Clips a stage to the ghosts whose way leads through a patch. False if there are none. */
static bool clip(const walk *self, const bmi_patch *patch, bm_transform to_home, bmi_stage *stage)
{
    bm_range window = bmi_map_range(to_home, bmi_solid_of(patch->block, bmi_patch_range(patch)));
    for (int leg = stage->leg; leg < self->legs.count; leg++) {
        bm_face face = self->legs.faces[leg];
        int a = bmi_face_axis(face);
        int64_t layer = bmi_face_is_high(face) ? self->walker->home->size[a] - 2 : 0;
        if (leg > stage->leg && (layer < window.lo[a] || layer >= window.hi[a])) {
            return false;
        }
        window.lo[a] = stage->route.solid.lo[a];
        window.hi[a] = stage->route.solid.hi[a];
    }
    if (!bmi_range_overlaps(stage->route.solid, window)) {
        return false;
    }
    stage->route.solid = bmi_range_common(stage->route.solid, window);
    return true;
}

static bm_status cross(bmi_walker *walker, const bm_connection *connection, bmi_stage stage)
{
    const bmi_tags *tags = connection->patch.tags;
    bmi_route *route = &stage.route;
    route->donor = bmi_reverse(connection)->patch.block;
    route->transform = bmi_compose(route->transform, bmi_connection_transform(connection));
    if (tags->periodic && (!tags->motion || route->motion == BMI_UNKNOWN_MOTION)) {
        route->motion = BMI_UNKNOWN_MOTION;
    } else if (tags->periodic) {
        bm_motion so_far = motion_of(walker, route);
        route->motion = (int32_t)walker->motions.count;
        BMI_TRY(BMI_PUSH(&walker->motions, bmi_motion_compose(&so_far, tags->motion)));
    }
    return BMI_PUSH(&walker->stack, stage);
}

/* Sends ghosts that lie beyond the block which they have reached through the patches of its face. */
static bm_status leave_block(const walk *self, const bmi_stage *beyond, bm_transform to_home)
{
    const bm_block *block = beyond->route.donor;
    bm_face face = bmi_map_face(beyond->route.transform, self->legs.faces[beyond->leg]);
    for (int64_t n = block->first_boundary[face]; n < block->first_boundary[face + 1]; n++) {
        bmi_stage part = *beyond;
        if (clip(self, &block->model->boundaries.items[n].patch, to_home, &part)) {
            bmi_route gap = {.solid = part.route.solid, .gap = BM_GAP_BOUNDARY};
            BMI_TRY(BMI_PUSH(self->ends, gap));
        }
    }
    /* Backwards, so that they come off the stack in their own order. */
    for (int64_t n = block->first_connection[face + 1]; n-- > block->first_connection[face];) {
        const bm_connection *connection = &block->model->connections.items[n];
        bmi_stage part = *beyond;
        if (clip(self, &connection->patch, to_home, &part)) {
            BMI_TRY(cross(self->walker, connection, part));
        }
    }
    return BM_OK;
}

/* What lies within the block that was reached has finished its leg; the rest goes on. */
static bm_status advance(const walk *self, bmi_stage within)
{
    const bm_block *block = within.route.donor;
    bm_transform to_home = bmi_invert(within.route.transform);
    bm_range reached = bmi_map_range(to_home, bmi_block_range(block));
    bm_face face = self->legs.faces[within.leg];
    int a = bmi_face_axis(face);
    bmi_stage beyond = within;
    bm_range *near = &within.route.solid;
    bm_range *far = &beyond.route.solid;
    if (bmi_face_is_high(face)) {
        near->hi[a] = bmi_min(near->hi[a], reached.hi[a]);
        far->lo[a] = bmi_max(far->lo[a], reached.hi[a]);
    } else {
        near->lo[a] = bmi_max(near->lo[a], reached.lo[a]);
        far->hi[a] = bmi_min(far->hi[a], reached.lo[a]);
    }
    if (far->lo[a] < far->hi[a]) {
        BMI_TRY(leave_block(self, &beyond, to_home));
    }
    if (near->lo[a] >= near->hi[a]) {
        return BM_OK;
    }
    return ++within.leg == self->legs.count ? BMI_PUSH(self->ends, within.route)
                                            : BMI_PUSH(&self->walker->stack, within);
}

bm_status bmi_walk(bmi_walker *walker, bmi_route start, bmi_legs legs, bmi_routes *ends)
{
    walk self = {walker, legs, ends};
    BMI_TRY(advance(&self, (bmi_stage){start, 0}));
    while (walker->stack.count > 0) {
        BMI_TRY(advance(&self, walker->stack.items[--walker->stack.count]));
    }
    return BM_OK;
}
