/* The solutions of a layout. Values follow the indices, rind included, and vectors turn. */
#include "model/derive/layout.h"

#include "model/derive/turning.h"
#include "support/context.h"

typedef struct turned {
    bmi_block_values old;
    bmi_catalogue *catalogue; /* the new model's */
    bm_range whole;
    bm_transform to_source;
    bmi_placement placement;
} turned;

/* A face gets the cells behind it. */
static bmi_value_request in_source(const turned *self, const bmi_value_request *request)
{
    bm_range there = bmi_map_range(self->to_source, self->whole);
    bm_range all = bmi_sites_in(bmi_whole_range(self->old.source->size), request->sites);
    for (int a = 0; a < 3; a++) {
        there.lo[a] = bmi_min(there.lo[a], all.hi[a]);
    }
    bm_range own = bmi_sites_in(self->whole, request->sites);
    return bmi_request_through(request, bmi_align(self->to_source, own, there.lo));
}

static bm_status read_turned(const bmi_value_request *request, void *payload)
{
    const turned *self = payload;
    const bmi_variable *wanted = bmi_catalogue_find(self->catalogue, request->key);
    if (!wanted) {
        return BM_OK;
    }
    bmi_value_request there = in_source(self, request);
    return *wanted->shown.vector
               ? bmi_read_turned(self->old, self->catalogue, &self->placement, wanted, &there)
               : bmi_source_values(self->old.source, &there);
}

static void release_turned(void *payload)
{
    turned *self = payload;
    bmi_contents_release(self->old.contents);
    bm_source_release(self->old.source);
    bmi_catalogue_release(self->catalogue);
    free(self);
}

typedef struct carrier {
    const bmi_layout *layout;
    bm_model *result;
    bmi_catalogue *catalogue;
    bmi_contents_draft draft;
    bool lost_rind;
} carrier;

static bm_status add_variable(carrier *self, const bmi_laid_block *laid,
                              const bmi_held_variable *old)
{
    const bmi_placement *placement = &self->layout->copies.items[laid->copy].placement;
    bmi_held_variable held = *old;
    for (bm_face face = 0; face < BMI_FACE_COUNT; face++) {
        held.rind[face] = laid->face ? 0 : old->rind[bmi_map_face(laid->to_source, face)];
        self->lost_rind |= laid->face && old->rind[face] > 0;
    }
    return bmi_draft_add_turned(&self->draft, self->catalogue, laid->from->model, held,
                                &placement->motion, &self->lost_rind);
}

static bm_status carry_contents(carrier *self, int64_t index)
{
    const bmi_laid_block *laid = &self->layout->blocks.items[index];
    const bmi_contents *old = bmi_values_of(laid->from).contents;
    bmi_block_values *values = &self->result->solutions->blocks[index];
    for (int64_t n = 0; n < old->variables.count; n++) {
        BMI_TRY(add_variable(self, laid, &old->variables.items[n]));
    }
    for (int64_t n = 0; n < old->constants.count; n++) {
        bmi_constant *kept;
        BMI_TRY(bmi_draft_add_constant(&self->draft, &old->constants.items[n], &kept));
    }
    return bmi_draft_finish(&self->draft, index > 0 ? values[-1].contents : NULL,
                            &values->contents);
}

static bm_status carry_block(carrier *self, int64_t index)
{
    const bmi_laid_block *laid = &self->layout->blocks.items[index];
    const bmi_placement *placement = &self->layout->copies.items[laid->copy].placement;
    bmi_block_values old = bmi_values_of(laid->from);
    bmi_block_values *values = &self->result->solutions->blocks[index];
    BMI_TRY(old.contents ? carry_contents(self, index) : BM_OK);
    if (!values->contents) {
        return BM_OK;
    }
    if (!laid->face && bmi_orientation_of(laid->to_source) == 0 &&
        !bmi_placement_turns(placement)) {
        values->source = bmi_source_retain(old.source);
        return BM_OK;
    }
    turned *view;
    BMI_TRY(BMI_NEW(view, 1));
    atomic_fetch_add(&self->catalogue->references, 1);
    *view = (turned){{bmi_contents_retain(old.contents), bmi_source_retain(old.source)},
                     self->catalogue,
                     bmi_whole_range(laid->size),
                     laid->to_source,
                     *placement};
    return bmi_source_of_values(laid->size, read_turned, release_turned, view, &values->source);
}

static bm_status carry_blocks(carrier *self)
{
    const bmi_layout *layout = self->layout;
    for (int64_t n = 0; n < layout->copies.count; n++) {
        BMI_TRY(bmi_catalogue_add_model(self->catalogue, layout->copies.items[n].model));
    }
    if (self->catalogue->variables.count == 0) {
        return BM_OK;
    }
    BMI_TRY(bmi_model_begin_solutions(self->result, self->catalogue));
    for (int64_t n = 0; n < layout->blocks.count; n++) {
        BMI_TRY(carry_block(self, n));
    }
    return bmi_model_list_variables(self->result);
}

bm_status bmi_carry_laid_solutions(const bmi_layout *layout, bm_model *result,
                                   const bm_context *context)
{
    carrier self = {.layout = layout, .result = result};
    BMI_TRY(bmi_catalogue_new(&self.catalogue));
    bm_status status = carry_blocks(&self);
    bmi_draft_free(&self.draft);
    bmi_catalogue_release(self.catalogue);
    if (status == BM_OK && self.lost_rind) {
        bmi_warn(
            context,
            "left out where the blocks have changed: the rind (ghost layers) of the solutions");
    }
    return status;
}
