/* The walk, depth first and with a stack of its own. Along the current direction, the part of a
 * box that lies within the block reached so far goes on to the next direction. The part beyond
 * that block is divided among the patches of the face in the way: a boundary ends the walk in a
 * gap, and a connection leads into its donor, with the transform and the motion composed. */
#include "ops/halo/walk.h"

#include "model/geometry/motion.h"

#include <blockmesh/halo.h>

/* For the entries of two rotation matrices, so about 0.06 degrees: far above the error of fitted
 * motions, and below the pitch of any cascade. */
static const double SAME_ROTATION = 1e-3;

/* A box on its way, whose `donor` is the block that it has reached. */
typedef struct bmi_walk_state {
    bmi_ghost_box box;
    int step; /* the direction that it is following, as a place in the walk's order */
} bmi_walk_state;

typedef struct walk {
    bmi_walker *walker;
    bmi_walk_order order;
    bmi_ghost_boxes *ends;
    int step_of_axis[3];    /* for each axis, its place in the order; -1 if it has none */
    int64_t inner_layer[3]; /* where the walk keeps on an axis that it has still to follow */
} walk;

typedef struct span {
    int64_t lo;
    int64_t hi;
} span;

void bmi_walker_free(bmi_walker *walker)
{
    free(walker->motions.items);
    free(walker->stack.items);
}

static bm_motion motion_of(const bmi_walker *walker, const bmi_ghost_box *box)
{
    return box->motion >= 0 ? walker->motions.items[box->motion] : bmi_motion_identity();
}

/* Two ways round one edge both map that edge's points alike, so equal rotations mean equal shifts.
 */
bool bmi_ghost_boxes_agree(const bmi_walker *walker, const bmi_ghost_box *a, const bmi_ghost_box *b)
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

/* Maps an interval in the block that a box has reached back onto an axis of the owner. Going axis
 * by axis is faster than inverting the transform. */
static span span_of(const bm_transform *transform, int axis, int64_t lo, int64_t hi)
{
    int64_t offset = transform->offset[transform->axis[axis]];
    return transform->sign[axis] > 0 ? (span){lo - offset, hi - offset}
                                     : (span){offset - hi, offset - lo};
}

/* Gives the ghosts of a box whose way leads through a patch. False if there are none. On an axis
 * that is done with, or not followed at all, the ghosts have their final index, so the box is cut
 * to the patch. On an axis still to come they all travel in one layer of cells, which the patch
 * has or has not. The current axis is normal to the patch, and does not matter. */
static bool clip(const walk *self, const bmi_patch *patch, const bmi_walk_state *state,
                 bm_range *part)
{
    const bmi_ghost_box *box = &state->box;
    for (int a = 0; a < 3; a++) {
        int there = box->transform.axis[a];
        span window = span_of(&box->transform, a, patch->box.lo[there],
                              patch->box.hi[there] + (patch->block->size[there] == 1));
        bool walked = self->step_of_axis[a] < state->step;
        part->lo[a] = walked ? bmi_max(box->extent.lo[a], window.lo) : box->extent.lo[a];
        part->hi[a] = walked ? bmi_min(box->extent.hi[a], window.hi) : box->extent.hi[a];
        if (part->lo[a] >= part->hi[a] ||
            (self->step_of_axis[a] > state->step &&
             (self->inner_layer[a] < window.lo || self->inner_layer[a] >= window.hi))) {
            return false;
        }
    }
    return true;
}

/* The join's motion applies after those of the joins crossed before. One unknown motion makes the
 * whole unknown. */
static bm_status add_motion(bmi_walker *walker, const bmi_patch_info *info, bmi_ghost_box *box)
{
    if (!info->motion || box->motion == BMI_UNKNOWN_MOTION) {
        box->motion = BMI_UNKNOWN_MOTION;
        return BM_OK;
    }
    bm_motion so_far = motion_of(walker, box);
    box->motion = (int32_t)walker->motions.count;
    return BMI_PUSH(&walker->motions, bmi_motion_compose(&so_far, info->motion));
}

static bm_status cross(bmi_walker *walker, const bm_connection *connection,
                       const bmi_walk_state *state, const bm_range *part)
{
    BMI_TRY(BMI_PUSH(&walker->stack, *state));
    bmi_ghost_box *box = &walker->stack.items[walker->stack.count - 1].box;
    box->extent = *part;
    box->donor = bmi_reverse(connection)->patch.block;
    box->transform = bmi_compose(state->box.transform, bmi_connection_transform(connection));
    const bmi_patch_info *info = connection->patch.info;
    return info->periodic ? add_motion(walker, info, box) : BM_OK;
}

/* Sends ghosts that lie beyond the block which they have reached through its patches. */
static bm_status leave_block(const walk *self, const bmi_walk_state *beyond)
{
    const bm_block *block = beyond->box.donor;
    bm_face face = bmi_map_face(beyond->box.transform, self->order.faces[beyond->step]);
    bm_range part;
    for (int64_t n = block->first_boundary[face]; n < block->first_boundary[face + 1]; n++) {
        if (clip(self, &block->model->boundaries.items[n].patch, beyond, &part)) {
            BMI_TRY(BMI_PUSH(self->ends, (bmi_ghost_box){.extent = part, .gap = BM_GAP_BOUNDARY}));
        }
    }
    /* Backwards, so that they come off the stack in their own order. */
    for (int64_t n = block->first_connection[face + 1]; n-- > block->first_connection[face];) {
        const bm_connection *connection = &block->model->connections.items[n];
        if (clip(self, &connection->patch, beyond, &part)) {
            BMI_TRY(cross(self->walker, connection, beyond, &part));
        }
    }
    return BM_OK;
}

/* Direction by direction, what lies beyond the block that was reached leaves it, and the rest goes
 * on. */
static bm_status advance(const walk *self, bmi_walk_state *state)
{
    bmi_ghost_box *box = &state->box;
    for (; state->step < self->order.count; state->step++) {
        bm_face face = self->order.faces[state->step];
        int a = bmi_face_axis(face);
        span block = span_of(&box->transform, a, 0, box->donor->size[box->transform.axis[a]] - 1);
        span ghosts = {box->extent.lo[a], box->extent.hi[a]};
        box->extent.lo[a] = bmi_face_is_high(face) ? bmi_max(ghosts.lo, block.hi) : ghosts.lo;
        box->extent.hi[a] = bmi_face_is_high(face) ? ghosts.hi : bmi_min(ghosts.hi, block.lo);
        if (box->extent.lo[a] < box->extent.hi[a]) {
            BMI_TRY(leave_block(self, state));
        }
        box->extent.lo[a] = bmi_max(ghosts.lo, block.lo);
        box->extent.hi[a] = bmi_min(ghosts.hi, block.hi);
        if (box->extent.lo[a] >= box->extent.hi[a]) {
            return BM_OK;
        }
    }
    return BMI_PUSH(self->ends, *box);
}

bm_status bmi_walk(bmi_walker *walker, bmi_ghost_box start, bmi_walk_order order,
                   bmi_ghost_boxes *ends)
{
    walk self = {walker, order, ends, .step_of_axis = {-1, -1, -1}};
    for (int step = 0; step < order.count; step++) {
        int a = bmi_face_axis(order.faces[step]);
        self.step_of_axis[a] = step;
        self.inner_layer[a] = bmi_face_is_high(order.faces[step]) ? walker->owner->size[a] - 2 : 0;
    }
    bmi_walk_state state = {start, 0};
    BMI_TRY(advance(&self, &state));
    while (walker->stack.count > 0) {
        state = walker->stack.items[--walker->stack.count];
        BMI_TRY(advance(&self, &state));
    }
    return BM_OK;
}
