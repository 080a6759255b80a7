/* bm_transform_grid(): one placed copy of the model. */
#include "model/derive/layout.h"
#include "model/geometry/screw.h"
#include "model/geometry/unit.h"
#include "ops/edit/handedness.h"
#include "support/context.h"
#include "support/sized.h"

#include <blockmesh/edit.h>

static const bm_transform_grid_options defaults = {
    .struct_size = sizeof defaults, .scale = {1, 1, 1}, .mirror = -1, .axis = {0, 0, 1}};

bm_status bm_transform_grid_options_init(bm_transform_grid_options *options, uint64_t struct_size)
{
    return bmi_sized_init(options, struct_size, &defaults, sizeof defaults);
}

static bmi_vec vector_of(const double values[3])
{
    return (bmi_vec){values[0], values[1], values[2]};
}

static bm_status plan_placement(const bm_transform_grid_options *options, double conversion,
                                bmi_placement *placement)
{
    BMI_TRY(bm_motion_init(&(bm_motion){0}, options->axis, options->degrees, options->centre,
                           options->shift));
    if (options->mirror < -1 || options->mirror > 2) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "the axis to mirror must be x, y, z or none");
    }
    bm_motion mirror = bmi_motion_identity();
    for (int a = 0; a < 3; a++) {
        placement->scale[a] = fabs(options->scale[a]) * conversion;
        /* Beyond these, the volume of a cell of unit size would overflow or vanish. */
        if (!(placement->scale[a] >= 1e-100 && placement->scale[a] <= 1e100)) {
            return BMI_FAIL(BM_ERROR_ARGUMENT,
                            "the scale along %c must be finite and not zero: from 1e-100 to 1e100",
                            "xyz"[a]);
        }
        mirror.rotation[a][a] = (options->scale[a] < 0) != (options->mirror == a) ? -1 : 1;
    }
    double length = options->degrees != 0 ? bmi_vec_length(vector_of(options->axis)) : 1;
    bmi_screw screw = {
        {options->axis[0] / length, options->axis[1] / length, options->axis[2] / length},
        options->degrees,
        vector_of(options->centre),
        vector_of(options->shift)};
    bm_motion motion = bmi_screw_motion(&screw, 1);
    placement->motion = bmi_motion_compose(&mirror, &motion);
    return BM_OK;
}

static bm_status check_motions(const bm_model *model, const bmi_placement *placement)
{
    for (int64_t n = 0; n < model->connections.count; n++) {
        const bmi_patch *patch = &model->connections.items[n].patch;
        if (patch->info->motion && !bmi_placement_keeps(placement, patch->info->motion)) {
            bmi_screw screw = bmi_screw_of(patch->info->motion);
            return BMI_FAIL(BM_ERROR_ARGUMENT,
                            "this scale would make the periodic rotation of %s false (%s); the "
                            "directions across its axis need the same factor",
                            bmi_place_text(patch->block, bmi_patch_range(patch)).text,
                            bmi_screw_text(&screw).text);
        }
    }
    return BM_OK;
}

static bm_status lay_out(bmi_layout *layout, const bm_model *model, bmi_placement placement,
                         bool makes_right_handed, const bm_context *context, bool *changes)
{
    bool is_mirrored;
    BMI_TRY(bmi_changes_handedness(model, &placement, context, &is_mirrored));
    BMI_TRY(bmi_layout_add_copy(layout, model, placement));
    *changes = bmi_placement_scales(&placement) || bmi_placement_moves(&placement);
    for (int64_t n = 0; n < model->blocks.count; n++) {
        const bm_block *block = &model->blocks.items[n];
        int sign = 0;
        if (makes_right_handed) {
            BMI_TRY(bmi_progress(context, "finding handedness", n, model->blocks.count));
            BMI_TRY(bmi_placed_handedness(block, &placement, &sign));
        }
        bool is_line = bmi_range_dimension(bmi_block_range(block)) == 1;
        bool is_reversed = sign ? sign < 0 : is_mirrored && !is_line;
        *changes |= is_reversed;
        BMI_TRY(bmi_layout_add_block(layout, block, is_reversed));
    }
    return BM_OK;
}

bm_status bm_transform_grid(const bm_model *model, const bm_transform_grid_options *options,
                            const bm_context *context, bm_model **result)
{
    BMI_REQUIRE(result);
    *result = NULL;
    BMI_REQUIRE(model);
    bm_transform_grid_options own = defaults;
    BMI_TRY(bmi_sized_accept(&own, sizeof own, options));
    double unit = model->length_unit;
    BMI_TRY(own.unit ? bmi_unit_parse(own.unit, &unit) : BM_OK);
    bmi_placement placement;
    BMI_TRY(plan_placement(&own, bmi_unit_ratio(model->length_unit, unit), &placement));
    BMI_TRY(bmi_require_points(model, "transforming"));
    BMI_TRY(check_motions(model, &placement));
    bmi_layout layout = {.length_unit = unit};
    bool changes = false;
    bm_status status = lay_out(&layout, model, placement, own.right_handed, context, &changes);
    if (status == BM_OK) {
        bmi_derivation plan = {.input = model, .layout = changes ? &layout : NULL};
        status = bmi_derive(&plan, context, result);
    }
    if (status == BM_OK) {
        (*result)->length_unit = unit;
    }
    bmi_layout_free(&layout);
    return status;
}
