/* Which patches are walls, and what the user is told about that. */
#include "model/conditions/kind.h"
#include "ops/walls/walls.h"
#include "support/context.h"
#include "support/hash.h"
#include "support/text/listing.h"
#include "support/text/words.h"

static const uint32_t NO_SLIP = 1U << BM_KIND_WALL | 1U << BM_KIND_VISCOUS_WALL;
static const uint32_t SLIP = 1U << BM_KIND_SLIP_WALL;

/* A condition that some face has. */
typedef struct candidate {
    const bm_condition *condition;
    bm_kind kind;
    bool is_guessed;
    bool is_named;
    bool is_on_boundary;
} candidate;

typedef struct chooser {
    bm_walls *walls;
    BMI_LIST(candidate) candidates;
    bmi_table by_address;
    uint32_t kinds;
} chooser;

typedef bm_status (*patch_fn)(chooser *self, const bmi_patch *patch, bmi_wall_patch wall);

/* The edges of a surface beside volumes bound no cell, and a plain join is no face of anything. */
static bm_status for_each_patch(chooser *self, patch_fn visit)
{
    const bm_model *model = self->walls->model;
    for (int64_t n = 0; n < model->boundaries.count; n++) {
        const bm_boundary *boundary = &model->boundaries.items[n];
        if (!bmi_is_lower_block(boundary->patch.block)) {
            BMI_TRY(
                visit(self, &boundary->patch,
                      (bmi_wall_patch){.boundary = n, .connection = -1, .face = boundary->face}));
        }
    }
    for (int64_t n = 0; n < model->connections.count; n++) {
        const bm_connection *join = &model->connections.items[n];
        if (!bmi_is_lower_block(join->patch.block) && !bmi_is_plain(join->patch.info) &&
            join->patch.info->condition != &bmi_unspecified) {
            BMI_TRY(visit(self, &join->patch,
                          (bmi_wall_patch){.boundary = -1, .connection = n, .face = join->face}));
        }
    }
    return BM_OK;
}

static bm_status find_candidate(chooser *self, const bm_condition *condition, candidate **found)
{
    uint64_t hash = bmi_hash_step(0, (uint64_t)(uintptr_t)condition);
    int64_t cursor = 0;
    int64_t n = self->candidates.items ? bmi_table_next(&self->by_address, hash, &cursor) : -1;
    while (n >= 0 && self->candidates.items[n].condition != condition) {
        n = bmi_table_next(&self->by_address, hash, &cursor);
    }
    if (n < 0) {
        n = self->candidates.count;
        candidate first = {.condition = condition,
                           .kind = bm_condition_kind(condition),
                           .is_guessed = bm_condition_is_guessed(condition)};
        BMI_TRY(BMI_PUSH(&self->candidates, first));
        BMI_TRY(bmi_table_add(&self->by_address, hash, n));
    }
    *found = &self->candidates.items[n];
    return BM_OK;
}

static bm_status note_condition(chooser *self, const bmi_patch *patch, bmi_wall_patch wall)
{
    candidate *found;
    BMI_TRY(find_candidate(self, patch->info->condition, &found));
    found->is_on_boundary |= wall.boundary >= 0;
    return BM_OK;
}

/* A guess is too little to close a join that the flow may pass through. */
static bool has_kind(const candidate *one, uint32_t kinds, bool on_boundary)
{
    return kinds >> one->kind & 1 && (on_boundary || !one->is_guessed);
}

static bm_status add_if_chosen(chooser *self, const bmi_patch *patch, bmi_wall_patch wall)
{
    candidate *found;
    BMI_TRY(find_candidate(self, patch->info->condition, &found));
    if (!found->is_named && !has_kind(found, self->kinds, wall.boundary >= 0)) {
        return BM_OK;
    }
    wall.block = bmi_block_index(patch->block);
    wall.range = bmi_patch_range(patch);
    int normal = bmi_face_axis(wall.face);
    int along[2] = {normal == 0 ? 1 : 0, normal == 2 ? 1 : 2};
    int first = bmi_range_length(wall.range, along[0]) == 1;
    for (int side = 0; side < 2; side++) {
        wall.axes[side] = along[side ^ first];
        wall.size[side] = bmi_range_length(wall.range, wall.axes[side]);
    }
    return BMI_PUSH(&self->walls->patches, wall);
}

/* The conditions that `kinds` would choose and no name does; empty if there are none. */
static bmi_listing list_kinds(const chooser *self, uint32_t kinds, bool only_guessed)
{
    bmi_listing list = {0};
    for (int64_t n = 0; n < self->candidates.count; n++) {
        const candidate *one = &self->candidates.items[n];
        if (has_kind(one, kinds, one->is_on_boundary) && !one->is_named &&
            (one->is_guessed || !only_guessed)) {
            bmi_listing_add(&list, only_guessed ? "'%.64s' is %s" : "'%.64s' (%s)",
                            one->condition->name, bm_kind_name(one->kind));
        }
    }
    return list;
}

static bmi_listing list_all(const chooser *self)
{
    bmi_listing list = {0};
    for (int64_t n = 0; n < self->candidates.count; n++) {
        const candidate *one = &self->candidates.items[n];
        const char *kind = one->kind == BM_KIND_NONE ? "no kind" : bm_kind_name(one->kind);
        bmi_listing_add(&list, "'%.64s' (%s)", one->condition->name, kind);
    }
    if (self->candidates.count == 0) {
        bmi_listing_add(&list, "none, as all faces are joined");
    }
    return list;
}

static bm_status choose_by_name(const chooser *self, const char *pattern)
{
    bool found = false;
    bmi_suggestion suggestion = {.typed = pattern};
    for (int64_t n = 0; n < self->candidates.count; n++) {
        candidate *one = &self->candidates.items[n];
        if (bmi_matches_pattern(pattern, one->condition->name)) {
            one->is_named = found = true;
        } else if (!found) {
            bmi_suggest(&suggestion, one->condition->name);
        }
    }
    return found ? BM_OK
                 : BMI_FAIL(BM_ERROR_ARGUMENT,
                            "no face has the condition '%.200s'; the conditions are %s%s", pattern,
                            list_all(self).text, suggestion.hint);
}

static void choose_by_default(chooser *self, const bm_context *context)
{
    bmi_listing slip = list_kinds(self, SLIP, false);
    self->kinds = *list_kinds(self, NO_SLIP, false).text ? NO_SLIP : SLIP;
    if (*slip.text && self->kinds == SLIP) {
        bmi_warn(context, "the only walls are slip walls, so the distance is to those: %s",
                 slip.text);
    } else if (*slip.text) {
        bmi_warn(context, "the wall distance leaves out slip walls, unless they are chosen: %s",
                 slip.text);
    }
}

static bm_status refuse(const chooser *self, uint32_t kinds)
{
    bmi_listing asked = {0};
    for (bm_kind kind = 0; kind < BMI_KIND_COUNT; kind++) {
        if (kinds >> kind & 1) {
            bmi_listing_add(&asked, "%s", bm_kind_name(kind));
        }
    }
    return BMI_FAIL(BM_ERROR_ARGUMENT,
                    "the grid has no wall%s%s; its conditions are %s; choose walls by name, or "
                    "give a condition the kind of a wall",
                    kinds ? " of the kind " : "", asked.text, list_all(self).text);
}

static bm_status choose(chooser *self, const bm_walls_options *options, const bm_context *context)
{
    BMI_TRY(for_each_patch(self, note_condition));
    for (int64_t n = 0; n < options->condition_count; n++) {
        if (!options->conditions || !options->conditions[n]) {
            return BMI_FAIL(BM_ERROR_ARGUMENT, "the name of a wall's condition is null");
        }
        BMI_TRY(choose_by_name(self, options->conditions[n]));
    }
    if (!options->kinds && !options->condition_count) {
        choose_by_default(self, context);
    }
    BMI_TRY(for_each_patch(self, add_if_chosen));
    if (self->walls->patches.count == 0) {
        return refuse(self, options->kinds);
    }
    bmi_listing guessed = list_kinds(self, self->kinds, true);
    if (*guessed.text) {
        bmi_warn(context,
                 "guessed the walls from the words of their conditions: %s; to be sure, choose "
                 "them by name",
                 guessed.text);
    }
    return BM_OK;
}

bm_status bmi_walls_choice(bm_walls *walls, const bm_walls_options *options,
                           const bm_context *context)
{
    if (options->condition_count < 0) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "the number of conditions is negative");
    }
    if (options->kinds >> BMI_KIND_COUNT) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "the kinds of walls have a bit that is no kind's");
    }
    chooser self = {.walls = walls, .kinds = options->kinds};
    bm_status status = choose(&self, options, context);
    free(self.candidates.items);
    bmi_table_free(&self.by_address);
    return status;
}
