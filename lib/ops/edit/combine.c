/* bm_combine(): the inputs side by side in one unit, and then bm_connect(). */
#include "model/derive/layout.h"
#include "model/geometry/unit.h"
#include "ops/edit/periodic.h"
#include "support/context.h"
#include "support/names.h"
#include "support/text/listing.h"

#include <blockmesh/connect.h>
#include <blockmesh/edit.h>

/* A condition, and the first input that has it. */
typedef struct known_condition {
    const bm_condition *condition;
    int64_t input;
} known_condition;

typedef struct combiner {
    const bm_context *context;
    bmi_layout layout;
    BMI_LIST(known_condition) conditions;
    bmi_table by_name[2]; /* of patches, and of volumes */
    bmi_listing retyped;
    bmi_motions motions; /* of periodic joins that bm_extract_blocks() has cut */
    bm_model *apart;
    bm_model *joined;
} combiner;

static uint64_t hash_of(const bm_condition *condition)
{
    return bmi_hash_bytes(0, condition->name, strlen(condition->name));
}

/* The first of an earlier input with that name: best with that type too. `*is_listed` tells whether
 * this very condition has been seen. */
static const bm_condition *find_condition(const combiner *self, int64_t input,
                                          const bm_condition *own, bool is_volume, bool *is_listed)
{
    const known_condition *best = NULL;
    int64_t cursor = 0;
    *is_listed = false;
    for (int64_t n; (n = bmi_table_next(&self->by_name[is_volume], hash_of(own), &cursor)) >= 0;) {
        const known_condition *known = &self->conditions.items[n];
        *is_listed |= known->condition == own;
        if (known->input < input && strcmp(known->condition->name, own->name) == 0) {
            bool fits = strcmp(known->condition->type, own->type) == 0;
            bool best_fits = best && strcmp(best->condition->type, own->type) == 0;
            best = !best || fits > best_fits || (fits == best_fits && known < best) ? known : best;
        }
    }
    return best ? best->condition : own;
}

static const bm_condition *condition_for(const bmi_layout *layout, int64_t copy,
                                         const bm_condition *condition, bool is_volume)
{
    return condition == &bmi_unspecified
               ? condition
               : find_condition(layout->payload, copy, condition, is_volume, &(bool){false});
}

/* One that gives way is listed for its own input alone, so that it is told of once. */
static bm_status note_condition(combiner *self, int64_t input, const bm_condition *own,
                                bool is_volume)
{
    bool is_listed;
    const bm_condition *kept = find_condition(self, input, own, is_volume, &is_listed);
    if (is_listed || own == &bmi_unspecified) {
        return BM_OK;
    }
    if (strcmp(kept->type, own->type) != 0) {
        bmi_listing_add(&self->retyped, "'%s' is %s (%s in input %" PRId64 ")", own->name,
                        kept->type, own->type, input + 1);
    }
    BMI_TRY(bmi_table_add(&self->by_name[is_volume], hash_of(own), self->conditions.count));
    return BMI_PUSH(&self->conditions, (known_condition){own, kept == own ? input : INT64_MAX});
}

static bm_status add_input(combiner *self, const bm_model *model)
{
    int64_t input = self->layout.copies.count;
    double ratio = bmi_unit_ratio(model->length_unit, self->layout.length_unit);
    bmi_placement placement = {{ratio, ratio, ratio}, bmi_motion_identity()};
    BMI_TRY(bmi_layout_add_copy(&self->layout, model, placement));
    for (int64_t n = 0; n < model->blocks.count; n++) {
        BMI_TRY(bmi_layout_add_block(&self->layout, &model->blocks.items[n], false));
        BMI_TRY(note_condition(self, input, model->blocks.items[n].condition, true));
    }
    for (int64_t n = 0; n < model->hexas.count; n++) {
        BMI_TRY(note_condition(self, input, model->hexas.items[n].material, true));
    }
    for (int64_t n = 0; n < model->connections.count; n++) {
        BMI_TRY(
            note_condition(self, input, model->connections.items[n].patch.info->condition, false));
    }
    for (int64_t n = 0; n < model->boundaries.count; n++) {
        const bmi_patch_info *info = model->boundaries.items[n].patch.info;
        BMI_TRY(note_condition(self, input, info->condition, false));
        bm_motion motion;
        if (info->condition == &bmi_unspecified && bmi_motion_of_label(info->label, &motion)) {
            motion = bmi_placed_motion(&placement, &motion);
            BMI_TRY(bmi_motions_add(&self->motions, &motion, 0));
        }
    }
    return BM_OK;
}

static bm_status choose_unit(combiner *self, const bm_model *const *models, int32_t count)
{
    bmi_listing unknown = {0};
    bmi_listing converted = {0};
    double *unit = &self->layout.length_unit;
    for (int32_t n = 0; n < count; n++) {
        BMI_REQUIRE(models[n]);
        if (bm_model_has_points(models[n]) != bm_model_has_points(models[0])) {
            return BMI_FAIL(BM_ERROR_ARGUMENT, "of the inputs 1 and %d, only one has coordinates",
                            n + 1);
        }
        *unit = *unit > 0 ? *unit : models[n]->length_unit;
        if (models[n]->length_unit == 0 || bmi_unit_ratio(models[n]->length_unit, *unit) != 1) {
            bmi_listing_add(models[n]->length_unit > 0 ? &converted : &unknown, "input %d", n + 1);
        }
    }
    const char *symbol = bmi_unit_symbol(*unit) ? bmi_unit_symbol(*unit) : "the first stated unit";
    if (converted.length) {
        bmi_warn(self->context, "converted to %s: %s", symbol, converted.text);
    }
    if (unknown.length && *unit > 0) {
        bmi_warn(self->context, "without a unit, and taken to be in %s: %s", symbol, unknown.text);
    }
    return BM_OK;
}

/* A join has taken over the label that told its motion. */
static bm_status add_unlabelled(bm_builder *builder, void *payload)
{
    const bm_model *model = payload;
    for (int64_t n = 0; n < model->connections.count; n++) {
        bm_connection_spec spec = bmi_describe_connection(&model->connections.items[n]);
        spec.label = bmi_motion_of_label(spec.label, &(bm_motion){0}) ? NULL : spec.label;
        BMI_TRY(bm_builder_add_connection(builder, &spec));
    }
    return bmi_builder_copy_boundaries(builder, model);
}

static bm_status join_faces(combiner *self, bm_model **result)
{
    bm_connect_options options;
    BMI_TRY(bm_connect_options_init(&options, sizeof options));
    options.motions = self->motions.items;
    options.motion_count = (int32_t)self->motions.count;
    BMI_TRY(bm_connect(self->apart, &options, self->context,
                       self->motions.count ? &self->joined : result));
    bmi_derivation plan = {
        .input = self->joined, .add_patches = add_unlabelled, .payload = self->joined};
    return self->joined ? bmi_derive(&plan, self->context, result) : BM_OK;
}

static bm_status run(combiner *self, const bm_model *const *models, int32_t count,
                     bm_model **result)
{
    BMI_TRY(choose_unit(self, models, count));
    for (int32_t n = 0; n < count; n++) {
        BMI_TRY(add_input(self, models[n]));
    }
    if (self->retyped.length) {
        bmi_warn(self->context, "conditions of one name have become one, with the first type: %s",
                 self->retyped.text);
    }
    BMI_TRY(bmi_layout_make_names_distinct(&self->layout));
    bool has_points = bm_model_has_points(models[0]);
    bmi_derivation plan = {.input = models[0], .layout = count > 1 ? &self->layout : NULL};
    BMI_TRY(bmi_derive(&plan, self->context, has_points ? &self->apart : result));
    if (!has_points) {
        bmi_warn(self->context, "the inputs have no coordinates, so no faces are joined");
    }
    return has_points ? join_faces(self, result) : BM_OK;
}

bm_status bm_combine(const bm_model *const *models, int32_t count, const bm_context *context,
                     bm_model **result)
{
    BMI_REQUIRE(result);
    *result = NULL;
    if (count < 1 || !models) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "expected at least one model to combine");
    }
    combiner self = {.context = context, .layout.condition_for = condition_for};
    self.layout.payload = &self;
    bm_status status = run(&self, models, count, result);
    bm_model_free(self.apart);
    bm_model_free(self.joined);
    bmi_layout_free(&self.layout);
    bmi_table_free(&self.by_name[0]);
    bmi_table_free(&self.by_name[1]);
    free(self.conditions.items);
    free(self.motions.items);
    return status;
}
