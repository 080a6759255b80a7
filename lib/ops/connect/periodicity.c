/* Many programs store a periodic join as an ordinary one, and leave the motion to the solver. Such
 * joins are found here, when a file is opened, and so with as few points as will do.
 *
 * The centre of one face cell is read on each side of a join, block by block. Only where those lie
 * apart is a motion fitted to the whole join, and it must then bring all points together. Sides
 * that have merely slid or turned within their surface are a wrong join, and so are sides that lie
 * on a third face: among like blocks, a wrong donor fits a motion too. Wrong joins stay as they
 * are, for the check to fault. */
#include "model/builder/builder.h"
#include "model/derive/derive.h"
#include "model/geometry/motion.h"
#include "ops/connect/finder.h"
#include "ops/connect/stored.h"
#include "support/traps.h"

#include <stdio.h>

/* A read costs about as much as this many more points in it. */
enum { POINTS_PER_READ = 128 };

/* A period spans a cell at least; this is half of its depth. */
static const double LEAST_PERIOD = 0.5;

/* The gap that the motion may leave, as a fraction of the local edge. The check is stricter. */
static const double WIDEST_GAP = 0.1;

/* A direction lies within a plane if its cosine with the normal is less. */
static const double IN_PLANE = 0.01;

typedef struct fitted_join {
    const bm_connection *join; /* the earlier of its sides */
    bm_motion motion;
} fitted_join;

typedef struct survey {
    const bm_model *model;
    const char *file;
    bmi_vec *centres; /* for each connection; not a number where it is not in question */
    bmi_point_cache caches[2];
    BMI_LIST(fitted_join) fitted;
    BMI_LIST(bm_boundary) regions; /* where third faces are looked for */
    BMI_LIST(int64_t) sides;       /* for each region, its connection; -1 for a boundary */
    bmi_finder_result found;
} survey;

static bm_range middle_cell(const bm_connection *join)
{
    bm_range cell = bmi_patch_range(&join->patch);
    for (int a = 0; a < 3; a++) {
        int64_t width = cell.hi[a] - cell.lo[a];
        cell.lo[a] += width / 2;
        cell.hi[a] = cell.lo[a] + (width > 0);
    }
    return cell;
}

static bm_status read_centre(survey *self, const bm_connection *side, bmi_vec *centre)
{
    const bm_connection *join = side->to_reverse > 0 ? side : bmi_reverse(side);
    bm_range cell = middle_cell(join);
    cell = side == join ? cell : bmi_map_range(bmi_connection_transform(join), cell);
    bmi_point_cache *cache = &self->caches[0];
    BMI_TRY(bmi_point_cache_load(cache, side->patch.block->source, cell));
    bmi_layer layer = bmi_layer_in(cache, cell, side->face);
    bmi_face_cell face = bmi_layer_face_cell(&layer, 0, 0, 0);
    *centre = bmi_face_cell_centre(&face);
    return BM_OK;
}

static bm_status read_centres(survey *self, const bm_block *block)
{
    int64_t first = block->first_connection[0];
    int64_t end = block->first_connection[BMI_FACE_COUNT];
    bm_range whole = bmi_block_range(block);
    if (bmi_range_points(whole) <= POINTS_PER_READ * (end - first)) {
        BMI_TRY(bmi_point_cache_load(&self->caches[0], block->source, whole));
    }
    for (int64_t n = first; n < end; n++) {
        const bm_connection *side = &self->model->connections.items[n];
        BMI_TRY(side->patch.info->periodic ? BM_OK : read_centre(self, side, &self->centres[n]));
    }
    return BM_OK;
}

static bool is_in_plane(bmi_vec direction, bmi_vec normal)
{
    return fabs(bmi_vec_dot(bmi_vec_unit(direction), bmi_vec_unit(normal))) < IN_PLANE;
}

/* Whether two face cells lie a period apart, and not side by side in one surface. */
static bool are_a_period_apart(const bmi_spot *own, const bmi_spot *far)
{
    bmi_vec way = bmi_vec_sub(far->centre, own->centre);
    bool have_slid = bmi_vec_dot(own->inward, far->inward) < 0 &&
                     is_in_plane(way, bmi_vec_sub(far->inward, own->inward));
    return !have_slid && bmi_vec_length(way) >= LEAST_PERIOD * bmi_smaller(own->depth, far->depth);
}

/* A half turn can lay a plane grid on its back, where it is its own mirror image. */
static bool turns_plane_over(const bmi_twins *twins, const bmi_spot *own, const bmi_spot *far)
{
    bmi_vec along = bmi_vec_sub(bmi_layer_point(&twins->own, 1, 0, 0), own->centre);
    bmi_vec normal = bmi_vec_unit(bmi_vec_cross(along, own->inward));
    return twins->own.dimension == 1 &&
           is_in_plane(bmi_vec_sub(far->centre, own->centre), normal) &&
           bmi_vec_dot(bmi_motion_turn(twins->motion, normal), normal) < IN_PLANE - 1;
}

static bm_status try_join(survey *self, const bm_connection *join)
{
    bmi_join_tile middle = {.join = join, .range = middle_cell(join)};
    BMI_TRY(bmi_join_tile_load(&middle, self->caches));
    bmi_spot own = bmi_spot_at(&middle.twins.own, 0, 0);
    bmi_spot far = bmi_spot_at(&middle.twins.far, 0, 0);
    if (!are_a_period_apart(&own, &far)) {
        return BM_OK;
    }
    fitted_join fitted = {.join = join};
    BMI_TRY(bmi_motion_fit(join->patch.block->source, bmi_patch_range(&join->patch),
                           bmi_reverse(join)->patch.block->source, bmi_connection_transform(join),
                           &fitted.motion));
    middle.twins.motion = &fitted.motion;
    if (bmi_twins_straightness(&middle.twins, 0, 0) <= 0 ||
        turns_plane_over(&middle.twins, &own, &far)) {
        return BM_OK;
    }
    double gap;
    BMI_TRY(bmi_join_widest_gap(join, &fitted.motion, self->caches, &gap));
    return gap <= WIDEST_GAP ? BMI_PUSH(&self->fitted, fitted) : BM_OK;
}

static bool is_apart(const survey *self, int64_t n)
{
    const bmi_vec *centre = &self->centres[n];
    return bmi_vec_distance(*centre, centre[self->model->connections.items[n].to_reverse]) >
           BMI_SINGLE_ROUNDING / 4 * bmi_vec_length(*centre);
}

/* The sides of the joins that lie apart, and the faces that have neither a join nor a condition. */
static bm_status list_regions(survey *self, const bm_block *block)
{
    const bm_model *model = self->model;
    for (int64_t n = block->first_connection[0]; n < block->first_connection[BMI_FACE_COUNT]; n++) {
        const bm_connection *side = &model->connections.items[n];
        if (is_apart(self, n)) {
            BMI_TRY(BMI_PUSH(&self->regions, (bm_boundary){side->patch, side->face}));
            BMI_TRY(BMI_PUSH(&self->sides, n));
        }
    }
    for (int64_t n = block->first_boundary[0]; n < block->first_boundary[BMI_FACE_COUNT]; n++) {
        if (model->boundaries.items[n].patch.info->condition == &bmi_unspecified) {
            BMI_TRY(BMI_PUSH(&self->regions, model->boundaries.items[n]));
            BMI_TRY(BMI_PUSH(&self->sides, -1));
        }
    }
    return BM_OK;
}

/* Takes back the motion of each join that has a side on a third face. */
static bm_status drop_wrong_donors(survey *self)
{
    const bm_connection *connections = self->model->connections.items;
    for (int64_t b = 0; b < self->model->blocks.count; b++) {
        BMI_TRY(list_regions(self, &self->model->blocks.items[b]));
    }
    bmi_finder_query query = {self->regions.items, self->regions.count,
                              .tolerance = BMI_DEFAULT_TOLERANCE};
    BMI_TRY(bmi_find_contacts(&query, NULL, &self->found));
    for (int64_t n = 0; n < 2 * self->found.contacts.count; n++) {
        const bmi_face_contact *contact = &self->found.contacts.items[n / 2];
        int64_t side = self->sides.items[contact->region[n % 2]];
        if (side >= 0 && !contact->is_stray) {
            self->centres[side].x = NAN;
        }
    }
    int64_t kept = 0;
    for (int64_t n = 0; n < self->fitted.count; n++) {
        if (is_apart(self, self->fitted.items[n].join - connections)) {
            self->fitted.items[kept++] = self->fitted.items[n];
        }
    }
    self->fitted.count = kept;
    return BM_OK;
}

/* Points that are damaged are an error only to whoever asks for them. */
static bm_status unless_damaged(bm_status status)
{
    return status == BM_ERROR_MEMORY || status == BM_ERROR_CANCELLED ? status : BM_OK;
}

static bm_status find_motions(survey *self)
{
    const bm_model *model = self->model;
    BMI_TRY(BMI_NEW(self->centres, model->connections.count));
    for (int64_t n = 0; n < model->connections.count; n++) {
        self->centres[n] = (bmi_vec){NAN, NAN, NAN};
    }
    for (int64_t b = 0; b < model->blocks.count; b++) {
        /* The joins of a level hierarchy come from its indices. */
        const bm_block *block = &model->blocks.items[b];
        BMI_TRY(block->level < 0 ? unless_damaged(read_centres(self, block)) : BM_OK);
    }
    for (int64_t n = 0; n < model->connections.count; n++) {
        const bm_connection *join = &model->connections.items[n];
        if (join->to_reverse > 0 && is_apart(self, n)) {
            BMI_TRY(unless_damaged(try_join(self, join)));
        }
    }
    return self->fitted.count > 0 ? unless_damaged(drop_wrong_donors(self)) : BM_OK;
}

/* The caller frees the list of fitted joins. */
static bm_status take_survey(survey *self)
{
    bm_status status;
    BMI_UNTRAPPED(status, find_motions(self));
    bmi_point_cache_free(&self->caches[0]);
    bmi_point_cache_free(&self->caches[1]);
    bmi_finder_result_free(&self->found);
    free(self->centres);
    free(self->regions.items);
    free(self->sides.items);
    return status;
}

static bm_status add_side(bm_builder *builder, const bm_connection *side, const bm_motion *motion)
{
    bm_connection_spec spec = bmi_describe_connection(side);
    if (motion) {
        spec.flags |= BM_CONNECTION_PERIODIC;
        spec.motion = motion;
    }
    return bm_builder_add_connection(builder, &spec);
}

static bm_status record_repair(bm_builder *builder, const survey *self)
{
    char others[64] = "";
    if (self->fitted.count > 1) {
        snprintf(others, sizeof others, ", like %" PRId64 " more", self->fitted.count - 1);
    }
    builder->file = self->file;
    return bmi_builder_repair(builder, BM_REPAIR_MOTION_FITTED,
                              "%s is not stored as periodic, but its sides differ by a rigid "
                              "motion; it is now periodic%s",
                              bmi_join_text(self->fitted.items->join).text, others);
}

static bm_status add_patches(bm_builder *builder, void *payload)
{
    const survey *self = payload;
    for (int64_t n = 0, next = 0; n < self->model->connections.count; n++) {
        const bm_connection *join = &self->model->connections.items[n];
        bool is_fitted = next < self->fitted.count && self->fitted.items[next].join == join;
        const bm_motion *motion = is_fitted ? &self->fitted.items[next++].motion : NULL;
        if (join->to_reverse > 0) {
            bm_motion back = motion ? bmi_motion_invert(motion) : bmi_motion_identity();
            BMI_TRY(add_side(builder, join, motion));
            BMI_TRY(add_side(builder, bmi_reverse(join), motion ? &back : NULL));
        }
    }
    BMI_TRY(bmi_builder_copy_boundaries(builder, self->model));
    return record_repair(builder, self);
}

bm_status bmi_find_unstated_periodicity(const char *file, const bm_context *context,
                                        bm_model **model)
{
    bm_model *stored = *model;
    if (stored->joins_meet || stored->connections.count == 0 || !bm_model_has_points(stored)) {
        return BM_OK;
    }
    survey self = {.model = stored, .file = file};
    bm_status status = take_survey(&self);
    if (status != BM_OK || self.fitted.count > 0) {
        bmi_derivation plan = {.input = stored, .add_patches = add_patches, .payload = &self};
        *model = NULL;
        status = status == BM_OK ? bmi_derive(&plan, context, model) : status;
        bm_model_free(stored);
    }
    free(self.fitted.items);
    return status;
}

static bm_status add_doubted(bm_builder *builder, void *payload)
{
    const bmi_doubted_joins *doubted = payload;
    for (int64_t n = 0; n < doubted->block_count; n++) {
        bm_block_spec spec = bmi_block_spec();
        spec.source = doubted->blocks[n];
        memcpy(spec.size, spec.source->size, sizeof spec.size);
        BMI_TRY(bm_builder_add_block(builder, &spec));
    }
    for (int64_t n = 0; n < doubted->joins.count; n++) {
        const bm_connection_spec *join = &doubted->joins.items[n];
        if (join->block != join->donor && !doubted->others_meet) {
            return BM_ERROR_DATA;
        }
        bm_connection_spec spec = bmi_connection_spec();
        spec.block = join->block;
        spec.donor = join->donor;
        spec.range = join->range;
        spec.transform = join->transform;
        spec.flags = BM_CONNECTION_ONE_SIDE;
        BMI_TRY(bm_builder_add_connection(builder, &spec));
    }
    return BM_OK;
}

bm_status bmi_joins_are_periodic(bmi_doubted_joins *doubted, bool *all)
{
    bm_model *model = NULL;
    bm_status status = bmi_build_model(add_doubted, doubted, NULL, &model);
    survey self = {.model = model};
    status = status == BM_OK ? take_survey(&self) : status;
    *all = status == BM_OK && self.fitted.count > 0 &&
           2 * self.fitted.count == model->connections.count;
    free(self.fitted.items);
    bm_model_free(model);
    return unless_damaged(status);
}
