/* Covers the faces of a hierarchy's boxes, by integer arithmetic alone.
 *
 * Of each face, the parts that meet a box of the same level become connections, across the domain
 * too if it repeats there. Of the rest, the parts with a coarser level just behind them become
 * coarse-fine boundaries, and what remains gets the condition that the face was given. All ranges
 * are in global indices until they go to the builder. */
#include "model/builder/builder.h"
#include "model/geometry/motion.h"
#include "model/hierarchy/hierarchy.h"
#include "model/hierarchy/remainder.h"

enum { BOXES_PER_PROGRESS = 1024 };

static const bm_condition coarse_fine = {BM_COARSE_FINE, BM_COARSE_FINE, 0, 0};
static const bm_condition open_face = {BM_OPEN_FACE, BM_OPEN_FACE, 0, 0};

typedef struct patcher {
    bm_builder *builder;
    const bm_hierarchy *hierarchy;
    bmi_face_condition_fn condition;
    void *payload;
    int64_t done;

    const bmi_member *own;
    const bmi_level *level;
    bmi_members neighbours[BMI_FACE_COUNT]; /* those that touch each face, and not just an edge */

    bm_face face;
    bm_range side;
    int64_t wrap[3]; /* carries the face to the other side of a domain that repeats; or 0 */

    bmi_members found;
    bmi_ranges joined;
    bmi_ranges holes;
    bmi_remainder unjoined;
    bmi_remainder exposed;
    bmi_remainder backed;
} patcher;

bool bmi_is_given_condition(const bm_condition *condition)
{
    return condition != &bmi_unspecified && strcmp(condition->type, BM_COARSE_FINE) != 0 &&
           strcmp(condition->type, BM_OPEN_FACE) != 0;
}

static const bm_condition *given(const patcher *self, const bmi_member *member, bm_face face)
{
    const bmi_member *original = bmi_hierarchy_member(self->hierarchy, member->block);
    return self->condition(original - self->hierarchy->members, face, self->payload);
}

static bool wraps(const patcher *self)
{
    return self->wrap[bmi_face_axis(self->face)] != 0;
}

static bm_status add_join(const patcher *self, const bmi_member *other, bm_range range)
{
    bm_connection_spec spec = bmi_connection_spec();
    spec.block = self->own->block;
    spec.donor = other->block;
    spec.range = bmi_range_moved(range, self->own->box.lo, -1);
    for (int a = 0; a < 3; a++) {
        spec.transform.offset[a] = self->own->box.lo[a] + self->wrap[a] - other->box.lo[a];
    }
    bm_motion motion;
    if (wraps(self)) {
        int axis = bmi_face_axis(self->face);
        const double *bounds = self->hierarchy->shape.bounds;
        motion = bmi_motion_identity();
        motion.shift[axis] = bounds[axis] - bounds[axis + 3];
        spec.motion = &motion;
        spec.flags = BM_CONNECTION_PERIODIC;
    }
    return bm_builder_add_connection(self->builder, &spec);
}

/* Lists what the boxes in `others` cover of the face. The high side of each pair adds the join. */
static bm_status join_with(patcher *self, const bmi_members *others)
{
    int axis = bmi_face_axis(self->face);
    bool high = bmi_face_is_high(self->face);
    bm_face opposite = self->face ^ 1;
    int64_t plane = self->side.lo[axis] + self->wrap[axis];
    for (int64_t n = 0; n < others->count; n++) {
        const bmi_member *other = others->items[n];
        if ((high ? other->box.lo[axis] : other->box.hi[axis]) != plane) {
            continue;
        }
        bm_range far = bmi_range_moved(bmi_range_side(other->box, opposite), self->wrap, -1);
        if (!bmi_range_overlaps(self->side, far) || (wraps(self) && given(self, other, opposite))) {
            continue;
        }
        bm_range common = bmi_range_common(self->side, far);
        BMI_TRY(BMI_PUSH(&self->joined, common));
        BMI_TRY(high ? add_join(self, other, common) : BM_OK);
    }
    return BM_OK;
}

static bm_status join_face(patcher *self)
{
    self->joined.count = 0;
    if (!wraps(self)) {
        return join_with(self, &self->neighbours[self->face]);
    }
    BMI_TRY(
        bmi_level_search(self->level, bmi_range_moved(self->side, self->wrap, 1), &self->found));
    return join_with(self, &self->found);
}

/* Adds to the holes what a coarser level covers of the cells behind `piece`. Both ends of its boxes
 * are rounded down, so that boxes that touch leave no gap even if the ratios do not divide. */
static bm_status list_backing(patcher *self, const bmi_level *coarse, bm_range piece)
{
    int axis = bmi_face_axis(self->face);
    int64_t ratio = self->level->lattice.ratio;
    bm_range behind = bmi_range_moved(piece, self->wrap, 1);
    behind.lo[axis] -= !bmi_face_is_high(self->face);
    behind.hi[axis] += bmi_face_is_high(self->face);
    bm_range query = bmi_rescale_range(behind, ratio, coarse->lattice.ratio, BMI_ROUND_OUT);
    BMI_TRY(bmi_level_search(coarse, query, &self->found));
    for (int64_t n = 0; n < self->found.count; n++) {
        bm_range box = bmi_rescale_range(self->found.items[n]->box, coarse->lattice.ratio, ratio,
                                         BMI_ROUND_DOWN);
        if (bmi_range_overlaps(behind, box)) {
            bm_range hole = bmi_range_common(behind, box);
            hole.lo[axis] = hole.hi[axis] = piece.lo[axis];
            BMI_TRY(BMI_PUSH(&self->holes, hole));
        }
    }
    return BM_OK;
}

/* Sets `exposed` to the parts of `piece` that have no coarser level behind them. */
static bm_status find_exposed(patcher *self, bm_range piece)
{
    self->holes.count = 0;
    BMI_TRY(bmi_remainder_find(&self->exposed, piece, &self->holes));
    for (int32_t level = self->own->level - 1; level >= 0 && self->exposed.pieces.count; level--) {
        BMI_TRY(list_backing(self, &self->hierarchy->levels[level], piece));
        BMI_TRY(bmi_remainder_find(&self->exposed, piece, &self->holes));
    }
    return BM_OK;
}

static bm_status add_boundaries(const patcher *self, const bmi_ranges *pieces,
                                const bm_condition *condition)
{
    bm_boundary_spec spec = bmi_boundary_spec();
    spec.block = self->own->block;
    spec.condition = *condition;
    for (int64_t n = 0; n < pieces->count; n++) {
        spec.range = bmi_range_moved(pieces->items[n], self->own->box.lo, -1);
        BMI_TRY(bm_builder_add_boundary(self->builder, &spec));
    }
    return BM_OK;
}

static bm_status bound_face(patcher *self)
{
    const bmi_ranges *unjoined = &self->unjoined.pieces;
    const bm_condition *condition = given(self, self->own, self->face);
    bool any_exposed = false;
    for (int64_t n = 0; condition && !any_exposed && n < unjoined->count; n++) {
        BMI_TRY(find_exposed(self, unjoined->items[n]));
        any_exposed = self->exposed.pieces.count > 0;
    }
    if (condition && !any_exposed) {
        return add_boundaries(self, unjoined, condition);
    }
    for (int64_t n = 0; n < unjoined->count; n++) {
        BMI_TRY(find_exposed(self, unjoined->items[n]));
        BMI_TRY(bmi_remainder_find(&self->backed, unjoined->items[n], &self->exposed.pieces));
        BMI_TRY(add_boundaries(self, &self->backed.pieces, &coarse_fine));
        BMI_TRY(add_boundaries(self, &self->exposed.pieces, condition ? condition : &open_face));
    }
    return BM_OK;
}

static bm_status cover_face(patcher *self, bm_face face)
{
    const bmi_lattice *lattice = &self->level->lattice;
    int axis = bmi_face_axis(face);
    self->face = face;
    self->side = bmi_range_side(self->own->box, face);
    memset(self->wrap, 0, sizeof self->wrap);
    if (self->hierarchy->shape.periodic[axis] && bmi_lattice_on_side(lattice, self->side, face) &&
        !given(self, self->own, face)) {
        self->wrap[axis] = (bmi_face_is_high(face) ? -1 : 1) * bmi_lattice_last(lattice, axis);
    }
    BMI_TRY(join_face(self));
    BMI_TRY(bmi_remainder_find(&self->unjoined, self->side, &self->joined));
    return self->unjoined.pieces.count > 0 ? bound_face(self) : BM_OK;
}

/* Files a box that meets the current one under the face that they share, if it is just one. */
static bm_status sort_neighbour(int64_t item, void *payload)
{
    patcher *self = payload;
    const bmi_member *other = &self->level->placed[item];
    const bm_range *box = &self->own->box;
    unsigned faces = 0;
    for (int a = 0; a < 3; a++) {
        unsigned sides = (other->box.hi[a] == box->lo[a]) + 2U * (other->box.lo[a] == box->hi[a]);
        faces |= (box->lo[a] < box->hi[a] ? sides : 0) << 2 * a;
    }
    if (faces == 0 || (faces & (faces - 1)) != 0) {
        return BM_OK;
    }
    bmi_members *list = &self->neighbours[__builtin_ctz(faces)];
    return BMI_PUSH(list, other);
}

static bm_status cover_box(patcher *self, const bmi_member *member)
{
    const bm_hierarchy *hierarchy = self->hierarchy;
    if (self->done++ % BOXES_PER_PROGRESS == 0) {
        const bm_context *context = &self->builder->context;
        BMI_TRY(bmi_progress(context, "joining boxes", self->done - 1, hierarchy->count));
    }
    self->own = member;
    for (bm_face face = 0; face < BMI_FACE_COUNT; face++) {
        self->neighbours[face].count = 0;
    }
    BMI_TRY(bmi_range_tree_search(&self->level->tree, self->own->box, sort_neighbour, self));
    for (bm_face face = 0; face < BMI_FACE_COUNT; face++) {
        BMI_TRY(hierarchy->shape.size[bmi_face_axis(face)] > 1 ? cover_face(self, face) : BM_OK);
    }
    return BM_OK;
}

/* In the tree's order each box follows a neighbour, so what it needs is still in the cache. */
static bm_status cover_boxes(patcher *self)
{
    for (int32_t level = 0; level < self->hierarchy->shape.level_count; level++) {
        self->level = &self->hierarchy->levels[level];
        for (int64_t n = 0; n < self->level->count; n++) {
            BMI_TRY(cover_box(self, &self->level->placed[n]));
        }
    }
    return BM_OK;
}

bm_status bmi_builder_add_box_patches(bm_builder *builder, const bm_hierarchy *hierarchy,
                                      bmi_face_condition_fn condition, void *payload)
{
    patcher self = {
        .builder = builder, .hierarchy = hierarchy, .condition = condition, .payload = payload};
    bm_status status = cover_boxes(&self);
    for (bm_face face = 0; face < BMI_FACE_COUNT; face++) {
        free(self.neighbours[face].items);
    }
    free(self.found.items);
    free(self.joined.items);
    free(self.holes.items);
    bmi_remainder_free(&self.unjoined);
    bmi_remainder_free(&self.exposed);
    bmi_remainder_free(&self.backed);
    return status;
}
