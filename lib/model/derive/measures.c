/* Drops those of the stored measures that measuring again would no longer give.
 *
 * What has changed is found by comparing the models, so no operation has to say it. A file does not
 * tell which walls were chosen. They are taken to be the faces of a wall's kind, and perhaps those
 * without any kind, which is what gets chosen by name. */
#include "model/conditions/kind.h"
#include "model/derive/layout.h"
#include "model/derive/steps.h"
#include "model/solution/solution.h"
#include "support/context.h"
#include "support/text/listing.h"

/* A variable that is false for several of these is told of with the first. */
enum { SHAPES, LENGTHS, PLACE, OWN_WALLS, NEAREST_WALLS, JOINS, MIRRORED, CUTS, CHANGE_COUNT };

static const char *const CAUSES[CHANGE_COUNT] = {
    [SHAPES] = "the cells have other shapes",
    [LENGTHS] = "the lengths have changed",
    [PLACE] = "the grid has moved",
    [OWN_WALLS] = "the walls have changed",
    [NEAREST_WALLS] = "other walls or periodic images may be nearest",
    [JOINS] = "the joins have changed",
    [MIRRORED] = "there are new joins",
    [CUTS] = "blocks are merged or split",
};

/* The changes that make a variable false, a bit for each. One of another name may hold lengths. */
static unsigned outdated_by(const char *name)
{
    static const struct {
        const char *name;
        unsigned changes;
    } known[] = {
        {"CentroidX", 1 << LENGTHS | 1 << PLACE},
        {"CentroidY", 1 << LENGTHS | 1 << PLACE},
        {"CentroidZ", 1 << LENGTHS | 1 << PLACE},
        {"TurbulentDistance", 1 << LENGTHS | 1 << OWN_WALLS | 1 << NEAREST_WALLS},
        {"FirstCellHeight", 1 << LENGTHS | 1 << OWN_WALLS},
        {"ScaledJacobian", 1 << SHAPES},
        {"Skew", 1 << SHAPES},
        {"AspectRatio", 1 << SHAPES},
        {"Growth", 1 << SHAPES | 1 << JOINS | 1 << CUTS},
        {"Stretching", 1 << SHAPES | 1 << JOINS},
        {"NonOrthogonality", 1 << SHAPES | 1 << JOINS | 1 << MIRRORED},
    };
    for (int n = 0; n < BMI_COUNT_OF(known); n++) {
        if (strcmp(name, known[n].name) == 0) {
            return known[n].changes;
        }
    }
    return 1 << LENGTHS;
}

/* Sums over sets of face cells, which do not depend on how patches divide those. */
typedef struct census {
    uint64_t joined;
    uint64_t periodic;
    uint64_t walls;
    uint64_t slip_walls;
    uint64_t without_kind;
} census;

typedef struct comparison {
    const bmi_derivation *plan;
    bool has_wall_kinds; /* in the input; if not, even faces without a condition may be its walls */
    bool is_repeated;    /* by a periodic motion or a mirror, so that no new wall is nearer */
    unsigned changes;
} comparison;

static uint64_t mark_of(int axis, int64_t index)
{
    return bmi_hash_step(bmi_hash_step(0, (uint64_t)axis), (uint64_t)index);
}

/* Each face cell has a number that tells its place in the old block, or 1 without `to_old`. */
static uint64_t sum_over(const bmi_patch *patch, const bm_transform *to_old)
{
    if (!to_old) {
        return (uint64_t)bmi_range_cells(bmi_patch_range(patch));
    }
    bm_range range = bmi_map_range(*to_old, bmi_patch_range(patch));
    uint64_t product = 1;
    for (int a = 0; a < 3; a++) {
        product *= mark_of(a, range.hi[a]) -
                   (range.lo[a] < range.hi[a] ? mark_of(a, range.lo[a]) : mark_of(a, -1));
    }
    return product;
}

static void count_block(const comparison *self, const bm_block *block, const bm_transform *to_old,
                        census *sums)
{
    for (int32_t n = block->first_connection[0]; n < block->first_connection[BMI_FACE_COUNT]; n++) {
        const bmi_patch *patch = &block->model->connections.items[n].patch;
        const bm_condition *condition = patch->info->condition;
        bm_kind kind = bm_condition_kind(condition);
        uint64_t sum = sum_over(patch, to_old);
        sums->joined += sum;
        sums->periodic += patch->info->motion ? sum : 0;
        sums->walls += bmi_is_wall(kind) && bmi_states_kind(condition, kind) ? sum : 0;
    }
    for (int32_t n = block->first_boundary[0]; n < block->first_boundary[BMI_FACE_COUNT]; n++) {
        const bmi_patch *patch = &block->model->boundaries.items[n].patch;
        bm_kind kind = bm_condition_kind(patch->info->condition);
        bool may_be_named = patch->info->condition != &bmi_unspecified || !self->has_wall_kinds;
        uint64_t sum = sum_over(patch, to_old);
        sums->walls += bmi_is_wall(kind) ? sum : 0;
        sums->slip_walls += kind == BM_KIND_SLIP_WALL ? sum : 0;
        sums->without_kind += kind == BM_KIND_NONE && may_be_named ? sum : 0;
    }
}

static census count_model(const comparison *self, const bm_model *model)
{
    census sums = {0};
    for (int64_t n = 0; n < model->blocks.count; n++) {
        count_block(self, &model->blocks.items[n], NULL, &sums);
    }
    return sums;
}

static void note(comparison *self, int change, bool has_happened)
{
    self->changes |= (unsigned)has_happened << change;
}

/* A face that was chosen by name is the same wall with any other condition, until it is joined. */
static void compare(comparison *self, census before, census after, int change_of_joins)
{
    bool has_other_joins = before.joined != after.joined;
    note(self, change_of_joins, has_other_joins);
    note(self, OWN_WALLS, self->has_wall_kinds && before.walls != after.walls);
    note(self, OWN_WALLS, has_other_joins && before.without_kind != after.without_kind);
    note(self, NEAREST_WALLS, self->has_wall_kinds && before.slip_walls != after.slip_walls);
    note(self, NEAREST_WALLS, !self->is_repeated && before.periodic != after.periodic);
}

static void compare_blocks(comparison *self, const bm_block *old, const bm_block *block,
                           bm_transform to_old)
{
    bm_transform identity = bmi_identity();
    census before = {0};
    census after = {0};
    count_block(self, old, &identity, &before);
    count_block(self, block, &to_old, &after);
    compare(self, before, after, self->is_repeated ? MIRRORED : JOINS);
}

static bool has_measures(const bm_model *model)
{
    return model->solutions &&
           bmi_catalogue_has_solution(model->solutions->catalogue, BMI_MEASURES_SOLUTION);
}

static void compare_copy(comparison *self, int64_t index, const bm_model *result)
{
    const bmi_layout *layout = self->plan->layout;
    const bmi_copy *copy = &layout->copies.items[index];
    const double *scale = copy->placement.scale;
    note(self, SHAPES, scale[0] != scale[1] || scale[0] != scale[2]);
    note(self, LENGTHS, bmi_placement_scales(&copy->placement));
    note(self, PLACE, bmi_placement_moves(&copy->placement));
    for (int64_t n = 0; n < copy->model->blocks.count; n++) {
        const bm_block *old = &copy->model->blocks.items[n];
        int64_t laid = bmi_layout_find(layout, index, old);
        if (laid >= 0) {
            compare_blocks(self, old, &result->blocks.items[laid],
                           layout->blocks.items[laid].to_source);
        } else {
            census lost = {0};
            count_block(self, old, NULL, &lost);
            note(self, NEAREST_WALLS, lost.walls || lost.without_kind || lost.periodic);
        }
    }
}

/* Faces show the cells behind them, which are as they were. */
static void compare_layout(comparison *self, const bm_model *result)
{
    const bmi_layout *layout = self->plan->layout;
    bool has_one_input = true;
    for (int64_t n = 1; n < layout->copies.count; n++) {
        has_one_input &= layout->copies.items[n].model == self->plan->input;
    }
    self->is_repeated = has_one_input && layout->copies.count > 1;
    note(self, NEAREST_WALLS, !has_one_input);
    for (int64_t n = 0; !layout->blocks.items->face && n < layout->copies.count; n++) {
        if (has_measures(layout->copies.items[n].model)) {
            compare_copy(self, n, result);
        }
    }
}

static unsigned find_changes(const bmi_derivation *plan, const bm_model *result)
{
    comparison self = {.plan = plan};
    self.has_wall_kinds = count_model(&self, plan->input).walls > 0;
    if (plan->layout) {
        compare_layout(&self, result);
    } else if (plan->map) {
        compare(&self, count_model(&self, plan->input), count_model(&self, result), CUTS);
        note(&self, CUTS, result->blocks.count != plan->input->blocks.count);
    } else {
        for (int64_t n = 0; n < result->blocks.count; n++) {
            compare_blocks(&self, &plan->input->blocks.items[n], &result->blocks.items[n],
                           bmi_identity());
        }
    }
    return self.changes;
}

/* The first of the changes that makes it false; -1 if none does. */
static int cause_for(const bmi_variable *variable, unsigned changes)
{
    bool is_measure = variable->solution_key == bmi_solution_key(BMI_MEASURES_SOLUTION);
    return __builtin_ffs((int)(is_measure ? changes & outdated_by(variable->shown.name) : 0)) - 1;
}

static bool is_outdated(const bmi_variable *variable, const void *changes)
{
    return cause_for(variable, *(const unsigned *)changes) >= 0;
}

bm_status bmi_drop_outdated_measures(const bmi_derivation *plan, bm_model *result,
                                     const bm_context *context)
{
    bool may_change = plan->layout || plan->map || plan->add_patches;
    unsigned changes = may_change && has_measures(result) ? find_changes(plan, result) : 0;
    bool drops = false;
    for (int change = 0; changes && change < CHANGE_COUNT; change++) {
        bmi_listing names = {0};
        for (int64_t n = 0; n < bm_model_variable_count(result); n++) {
            if (cause_for(bmi_variable_at(result, n), changes) == change) {
                bmi_listing_add(&names, "%s", bmi_variable_at(result, n)->shown.name);
            }
        }
        if (names.length) {
            bmi_warn(context, "left out of the solution 'Measures', because %s: %s", CAUSES[change],
                     names.text);
            drops = true;
        }
    }
    result->origin.has_more |= drops;
    return drops ? bmi_model_drop_variables(result, is_outdated, &changes) : BM_OK;
}
