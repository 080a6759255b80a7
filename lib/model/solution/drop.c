/* Takes variables from a model. Its sources still have them, and would fill the gaps if a model
 * with the same names were combined with this one. So each gets a view that hides them. */
#include "model/solution/solution.h"

typedef struct remainder_view {
    bm_source *source;
    bmi_catalogue *catalogue;
} remainder_view;

static bm_status read_remainder(const bmi_value_request *request, void *payload)
{
    const remainder_view *self = payload;
    return bmi_catalogue_find(self->catalogue, request->key)
               ? bmi_source_values(self->source, request)
               : BM_OK;
}

static void release_remainder(void *payload)
{
    remainder_view *self = payload;
    bm_source_release(self->source);
    bmi_catalogue_release(self->catalogue);
    free(self);
}

typedef struct dropper {
    bm_model *model;
    bmi_catalogue *catalogue;
    bmi_variable_test is_dropped;
    const void *payload;
    bmi_contents_draft draft;
} dropper;

static bm_status keep_rest(dropper *self, int64_t index, bmi_block_values old)
{
    for (int64_t n = 0; n < old.contents->variables.count; n++) {
        const bmi_held_variable *held = &old.contents->variables.items[n];
        if (!self->is_dropped(bmi_catalogue_find(self->catalogue, held->key), self->payload)) {
            BMI_TRY(bmi_draft_add_variable(&self->draft, held, &(bmi_held_variable *){0}));
        }
    }
    for (int64_t n = 0; n < old.contents->constants.count; n++) {
        BMI_TRY(bmi_draft_add_constant(&self->draft, &old.contents->constants.items[n],
                                       &(bmi_constant *){0}));
    }
    bmi_block_values *values = &self->model->solutions->blocks[index];
    BMI_TRY(
        bmi_draft_finish(&self->draft, index > 0 ? values[-1].contents : NULL, &values->contents));
    if (!values->contents) {
        return BM_OK;
    }
    remainder_view *view;
    BMI_TRY(BMI_NEW(view, 1));
    atomic_fetch_add(&self->catalogue->references, 1);
    *view = (remainder_view){bmi_source_retain(old.source), self->catalogue};
    return bmi_source_of_values(self->model->blocks.items[index].size, read_remainder,
                                release_remainder, view, &values->source);
}

static bm_status rebuild(dropper *self, const bm_model *old)
{
    BMI_TRY(bmi_catalogue_new(&self->catalogue));
    BMI_TRY(bmi_catalogue_add_model(self->catalogue, old));
    BMI_TRY(bmi_model_begin_solutions(self->model, self->catalogue));
    for (int64_t n = 0; n < old->blocks.count; n++) {
        bmi_block_values values = old->solutions->blocks[n];
        BMI_TRY(values.contents ? keep_rest(self, n, values) : BM_OK);
    }
    return bmi_model_list_variables(self->model);
}

bm_status bmi_model_drop_variables(bm_model *model, bmi_variable_test is_dropped,
                                   const void *payload)
{
    bm_model old = {.blocks = model->blocks, .solutions = model->solutions};
    dropper self = {.model = model, .is_dropped = is_dropped, .payload = payload};
    model->solutions = NULL;
    bm_status status = rebuild(&self, &old);
    bmi_draft_free(&self.draft);
    bmi_catalogue_release(self.catalogue);
    bmi_model_free_solutions(&old);
    return status;
}
