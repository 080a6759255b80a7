/* The solutions and attachments of a resampled model. Rind and measures are no longer true. Vectors
 * turn with the layers of a sweep round an axis, and gain the components that they turn into. */
#include "model/attachment.h"
#include "model/derive/resample.h"
#include "model/derive/turning.h"
#include "model/geometry/screw.h"
#include "support/context.h"

#include <blockmesh/blocking.h>
#include <blockmesh/hierarchy.h>

typedef struct revolved {
    bmi_block_values unturned;
    bmi_catalogue *catalogue; /* the new model's */
    bmi_vec axis;
    double degrees[2];
    int across; /* the index that counts layers */
} revolved;

/* A cell turns as far as its middle does. */
static bmi_placement placement_of(const revolved *self, int64_t layer, bm_sites sites)
{
    double layers = (double)(self->unturned.source->size[self->across] - 1);
    double share = ((double)layer + (sites == BM_SITES_CELLS ? 0.5 : 0)) / layers;
    bmi_screw turn = {.axis = self->axis,
                      .degrees = self->degrees[0] * (1 - share) + self->degrees[1] * share};
    return (bmi_placement){{1, 1, 1}, bmi_screw_motion(&turn, 1)};
}

static bm_status read_revolved(const bmi_value_request *request, void *payload)
{
    const revolved *self = payload;
    const bmi_variable *wanted = bmi_catalogue_find(self->catalogue, request->key);
    if (!wanted || !*wanted->shown.vector) {
        return bmi_source_values(self->unturned.source, request);
    }
    bm_range layer = request->range;
    for (int a = self->across; layer.lo[a] <= request->range.hi[a]; layer.lo[a]++) {
        layer.hi[a] = layer.lo[a];
        bmi_placement placement = placement_of(self, layer.lo[a], request->sites);
        bmi_value_request piece = bmi_request_piece(request, layer);
        BMI_TRY(bmi_read_turned(self->unturned, self->catalogue, &placement, wanted, &piece));
    }
    return BM_OK;
}

static void release_revolved(void *payload)
{
    revolved *self = payload;
    bm_source_release(self->unturned.source);
    bmi_catalogue_release(self->catalogue);
    bmi_contents_release(self->unturned.contents);
    free(self);
}

typedef struct carrier {
    const bm_model *input;
    const bmi_resampling *map;
    bm_model *result;
    bmi_catalogue *catalogue;
    bmi_contents_draft draft;
    bool lost_rind;
    bool lost_measures;
} carrier;

static bm_status add_variable(carrier *self, bmi_held_variable held)
{
    if (held.solution == bmi_solution_key(BMI_MEASURES_SOLUTION)) {
        self->lost_measures = true;
        return BM_OK;
    }
    for (bm_face face = 0; face < BMI_FACE_COUNT; face++) {
        self->lost_rind |= held.rind[face] > 0;
        held.rind[face] = 0;
    }
    /* A radian reaches every component that any angle does. */
    bm_motion turn =
        self->map->motion ? bmi_motion_about(self->map->axis, 1) : bmi_motion_identity();
    return bmi_draft_add_turned(&self->draft, self->catalogue, self->input, held, &turn,
                                &self->lost_rind);
}

/* Puts a source that turns vectors in front of a block's own. */
static bm_status revolve(carrier *self, const bm_block *from, bmi_block_values *values)
{
    const bmi_resampled_block *map = &self->map->blocks[bmi_block_index(from)];
    revolved *view;
    BMI_TRY(BMI_NEW(view, 1));
    atomic_fetch_add(&self->catalogue->references, 1);
    *view =
        (revolved){.unturned = {bmi_contents_retain(bmi_values_of(from).contents), values->source},
                   .catalogue = self->catalogue,
                   .axis = self->map->axis,
                   .degrees = {map->degrees[0], map->degrees[1]},
                   .across = bmi_flat_axis(from->size)};
    return bmi_source_of_values(values->source->size, read_revolved, release_revolved, view,
                                &values->source);
}

static bm_status carry_block(carrier *self, int64_t index)
{
    const bm_block *from = &self->input->blocks.items[index];
    const bmi_contents *old = bmi_values_of(from).contents;
    bmi_block_values *values = &self->result->solutions->blocks[index];
    for (int64_t n = 0; old && n < old->variables.count; n++) {
        BMI_TRY(add_variable(self, old->variables.items[n]));
    }
    for (int64_t n = 0; old && n < old->constants.count; n++) {
        bmi_constant *kept;
        BMI_TRY(bmi_draft_add_constant(&self->draft, &old->constants.items[n], &kept));
    }
    BMI_TRY(
        bmi_draft_finish(&self->draft, index > 0 ? values[-1].contents : NULL, &values->contents));
    if (!values->contents) {
        return BM_OK;
    }
    BMI_TRY(bmi_resampled_values(from, &self->map->blocks[index], &values->source));
    return self->map->motion ? revolve(self, from, values) : BM_OK;
}

static bm_status carry_blocks(carrier *self)
{
    BMI_TRY(bmi_catalogue_new(&self->catalogue));
    BMI_TRY(bmi_catalogue_add_model(self->catalogue, self->input));
    BMI_TRY(bmi_model_begin_solutions(self->result, self->catalogue));
    for (int64_t n = 0; n < self->input->blocks.count; n++) {
        BMI_TRY(carry_block(self, n));
    }
    return bmi_model_list_variables(self->result);
}

bm_status bmi_carry_resampled_data(const bm_model *input, const bmi_resampling *map,
                                   bm_model *result, const bm_context *context)
{
    carrier self = {.input = input, .map = map, .result = result};
    bm_status status = input->solutions ? carry_blocks(&self) : BM_OK;
    bmi_draft_free(&self.draft);
    bmi_catalogue_release(self.catalogue);
    BMI_TRY(status);
    if (self.lost_rind) {
        bmi_warn(context, "left out, because the cells have changed: the rind (ghost layers) of "
                          "the solutions");
    }
    if (self.lost_measures) {
        bmi_warn(context, "left out, because the cells have changed: the solution 'Measures'");
    }
    bm_change change = {
        .what = map->change, .from = input, .context = context, .motion = map->motion};
    if (bm_model_blocking(input)) {
        bmi_warn(context, "left out, because the cells have changed: the blocking");
    }
    if (bm_model_hierarchy_count(input) > 0) {
        bmi_warn(context, "left out, because the cells have changed: the level hierarchy");
    }
    BMI_TRY(bmi_attachments_move(change, result));
    result->origin.has_more |= self.lost_rind || self.lost_measures;
    return BM_OK;
}
