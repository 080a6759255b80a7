/* The layers and the new sides of an extruded model; sweep.c has its points. */
#include "model/derive/resample.h"
#include "model/geometry/motion.h"
#include "ops/edit/sweep.h"
#include "support/context.h"
#include "support/sized.h"

#include <blockmesh/extrude.h>
#include <blockmesh/plugin.h>

#include <stdio.h>

enum { NAME_ROOM = 32 };

typedef struct extruder {
    const bm_model *input;
    const bm_context *context;
    bm_extrude_options options;
    bmi_sweep sweep;
    bool *is_reversed; /* for each block */
    char side_names[2][NAME_ROOM];
    bmi_resampling map;
    bm_builder *builder;
} extruder;

static const bm_extrude_options defaults = {
    .struct_size = sizeof defaults, .vector = {0, 0, 1}, .periodic = -1};

bm_status bm_extrude_options_init(bm_extrude_options *options, uint64_t struct_size)
{
    return bmi_sized_init(options, struct_size, &defaults, sizeof defaults);
}

static bm_status map_block(extruder *self, const bm_block *block)
{
    const bmi_sweep *sweep = &self->sweep;
    bmi_resampled_block *map = &self->map.blocks[bmi_block_index(block)];
    bool *is_reversed = &self->is_reversed[bmi_block_index(block)];
    BMI_TRY(bmi_sweep_direction(sweep, block, self->context, is_reversed));
    map->axes[bmi_flat_axis(block->size)].cells = sweep->cells;
    map->degrees[*is_reversed] = -sweep->position * sweep->degrees;
    map->degrees[!*is_reversed] = (1 - sweep->position) * sweep->degrees;
    return bmi_source_swept(block->source, sweep, *is_reversed, &map->points);
}

static bm_status add_boundary(const extruder *self, const bmi_patch *patch)
{
    bm_boundary_spec spec = bmi_resampled_boundary(&self->map, patch);
    return bm_builder_add_boundary(self->builder, &spec);
}

/* A periodic motion holds in every layer if it commutes with the sweep. The trial is a radian, or
 * about as long as the motion's own shift, so that a thin layer hides nothing. */
static bool keeps_motion(const bmi_sweep *sweep, const bm_motion *motion)
{
    double size = bmi_vec_length(bmi_motion_apply(motion, (bmi_vec){0, 0, 0})) +
                  bmi_vec_length(sweep->degrees != 0 ? sweep->centre : sweep->vector);
    double share =
        sweep->degrees != 0 ? 180 / M_PI / sweep->degrees : size / bmi_vec_length(sweep->vector);
    bm_motion trial = bmi_sweep_motion(sweep, share);
    bm_motion one_way = bmi_motion_compose(motion, &trial);
    bm_motion other_way = bmi_motion_compose(&trial, motion);
    return bmi_motion_near(&one_way, &other_way, size);
}

static bm_status add_connection(const extruder *self, const bm_connection *join)
{
    const bm_block *block = join->patch.block;
    const bm_connection *leading = join->to_reverse > 0 ? join : bmi_reverse(join);
    if (join->patch.info->periodic && !keeps_motion(&self->sweep, leading->patch.info->motion)) {
        if (join == leading) {
            bmi_warn(self->context,
                     "the periodic join at %s does not hold in the other layers, so its sides "
                     "become boundaries",
                     bmi_place_text(block, bmi_patch_range(&join->patch)).text);
        }
        return add_boundary(self, &join->patch);
    }
    bm_connection_spec spec = bmi_resampled_connection(&self->map, join);
    bool is_against = self->is_reversed[spec.block] != self->is_reversed[spec.donor];
    int axis = bmi_flat_axis(block->size);
    spec.transform.sign[axis] = is_against ? -1 : 1;
    spec.transform.offset[spec.transform.axis[axis]] = is_against ? self->sweep.cells : 0;
    return bm_builder_add_connection(self->builder, &spec);
}

static bm_status add_side(const extruder *self, const bm_block *block, bool is_last)
{
    int axis = bmi_flat_axis(block->size);
    bool is_high = is_last != self->is_reversed[bmi_block_index(block)];
    bool is_closed = bmi_sweep_is_closed(&self->sweep);
    bm_range range = bmi_block_range(block);
    range.lo[axis] = range.hi[axis] = is_high ? self->sweep.cells : 0;
    bm_condition condition = is_last ? self->options.last_side : self->options.first_side;
    if (!is_closed && !self->options.periodic) {
        bm_boundary_spec spec = bmi_boundary_spec();
        spec.block = bmi_block_index(block);
        spec.range = range;
        spec.condition = condition;
        return bm_builder_add_boundary(self->builder, &spec);
    }
    bm_motion motion = bmi_sweep_motion(&self->sweep, is_last ? -1 : 1);
    bm_connection_spec spec = bmi_connection_spec();
    spec.block = spec.donor = bmi_block_index(block);
    spec.range = range;
    spec.transform.offset[axis] = is_high ? -self->sweep.cells : self->sweep.cells;
    spec.flags = BM_CONNECTION_ONE_SIDE;
    if (!is_closed) {
        spec.condition = condition;
        spec.motion = &motion;
        spec.flags |= BM_CONNECTION_PERIODIC;
    }
    return bm_builder_add_connection(self->builder, &spec);
}

static bm_status add_patches(bm_builder *builder, void *payload)
{
    extruder *self = payload;
    const bm_model *input = self->input;
    self->builder = builder;
    for (int64_t n = 0; n < input->blocks.count; n++) {
        BMI_TRY(add_side(self, &input->blocks.items[n], false));
        BMI_TRY(add_side(self, &input->blocks.items[n], true));
    }
    for (int64_t n = 0; n < input->boundaries.count; n++) {
        BMI_TRY(add_boundary(self, &input->boundaries.items[n].patch));
    }
    for (int64_t n = 0; n < input->connections.count; n++) {
        BMI_TRY(add_connection(self, &input->connections.items[n]));
    }
    return BM_OK;
}

static bm_status plan_sweep(extruder *self, int64_t cells)
{
    bm_extrude_options *options = &self->options;
    bmi_vec vector = {options->vector[0], options->vector[1], options->vector[2]};
    bmi_vec centre = {options->centre[0], options->centre[1], options->centre[2]};
    double length = bmi_vec_length(vector);
    if (!(length > 0 && isfinite(length + bmi_vec_length(centre)))) {
        return BMI_FAIL(BM_ERROR_ARGUMENT,
                        "the vector and the centre must be finite, and the vector not zero");
    }
    if (cells < 1 || cells >= INT32_MAX) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "expected 1 to 2^31 - 2 layers, found %" PRId64, cells);
    }
    if (!(fabs(options->degrees) <= 360 && fabs(options->degrees) < 180 * (double)cells)) {
        return BMI_FAIL(BM_ERROR_ARGUMENT,
                        "the angle must be at most 360 degrees, and under 180 for each layer");
    }
    if (!(options->position >= 0 && options->position <= 1) || options->reserved) {
        return BMI_FAIL(BM_ERROR_ARGUMENT,
                        "the position must be from 0 to 1, and the reserved field 0");
    }
    options->periodic = options->periodic < 0 ? options->degrees != 0 : options->periodic;
    self->sweep = (bmi_sweep){options->degrees != 0 ? bmi_vec_unit(vector) : vector, centre,
                              options->degrees, options->position, cells};
    return BM_OK;
}

static bm_status check_input(const bm_model *model)
{
    for (int64_t n = 0; n < model->blocks.count; n++) {
        const bm_block *block = &model->blocks.items[n];
        int dimension = bmi_range_dimension(bmi_block_range(block));
        if (dimension != 2) {
            return BMI_FAIL(BM_ERROR_ARGUMENT,
                            "only 2-D blocks can be extruded, and block '%s' is %d-D", block->name,
                            dimension);
        }
    }
    return bmi_require_points(model, "extruding");
}

/* Gives "front", or "front_2" and so on if the input has a condition of that name. */
static const char *new_name(const bm_model *input, const char *stem, char name[NAME_ROOM])
{
    snprintf(name, NAME_ROOM, "%s", stem);
    for (int64_t n = 0, number = 1; n < input->conditions.count; n++) {
        if (strcmp(input->conditions.items[n]->name, name) == 0) {
            snprintf(name, NAME_ROOM, "%s_%" PRId64, stem, ++number);
            n = -1;
        }
    }
    return name;
}

static bm_status extrude(extruder *self, bm_model **result)
{
    const bm_model *input = self->input;
    bm_condition *sides[2] = {&self->options.first_side, &self->options.last_side};
    for (int n = 0; n < 2; n++) {
        if (!sides[n]->name) {
            sides[n]->name = new_name(input, n ? "front" : "back", self->side_names[n]);
        }
    }
    BMI_TRY(bmi_resampling_begin(&self->map, input, BM_CHANGE_EXTRUDED));
    BMI_TRY(BMI_NEW(self->is_reversed, input->blocks.count));
    bm_motion step = bmi_sweep_motion(&self->sweep, 1 / (double)self->sweep.cells);
    if (self->sweep.degrees != 0) {
        self->map.axis = self->sweep.vector;
        self->map.change |= BM_CHANGE_MOVED;
        self->map.motion = &step;
    }
    for (int64_t n = 0; n < input->blocks.count; n++) {
        BMI_TRY(bmi_progress(self->context, "extruding", n, input->blocks.count));
        BMI_TRY(map_block(self, &input->blocks.items[n]));
    }
    bmi_derivation plan = {
        .input = input, .resampling = &self->map, .add_patches = add_patches, .payload = self};
    return bmi_derive(&plan, self->context, result);
}

bm_status bm_extrude(const bm_model *model, int64_t cells, const bm_extrude_options *options,
                     const bm_context *context, bm_model **result)
{
    BMI_REQUIRE(result);
    *result = NULL;
    BMI_REQUIRE(model);
    extruder self = {.input = model, .context = context, .options = defaults};
    BMI_TRY(bmi_sized_accept(&self.options, sizeof self.options, options));
    BMI_TRY(plan_sweep(&self, cells));
    BMI_TRY(check_input(model));
    bm_status status = extrude(&self, result);
    bmi_resampling_free(&self.map);
    free(self.is_reversed);
    return status;
}
