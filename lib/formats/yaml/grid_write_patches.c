/* Writes a grid's boundaries, and each of its joins once. */
#include "formats/yaml/grid.h"

#include "model/geometry/motion.h"

/* Bit for bit, so that -0 is not 0. */
static bool same_reals(const void *a, const void *b, size_t bytes)
{
    return memcmp(a, b, bytes) == 0;
}

static void write_motion(bmi_emitter *out, const bm_motion *motion)
{
    bm_motion rest = bmi_motion_identity();
    bmi_emit_open(out, "periodic", '{');
    if (!same_reals(motion->rotation, rest.rotation, sizeof rest.rotation)) {
        bmi_emit_open(out, "rotation", '[');
        for (int row = 0; row < 3; row++) {
            bmi_emit_reals(out, NULL, motion->rotation[row], 3);
        }
        bmi_emit_close(out, ']');
    }
    if (!same_reals(motion->shift, rest.shift, sizeof rest.shift)) {
        bmi_emit_reals(out, "shift", motion->shift, 3);
    }
    bmi_emit_close(out, '}');
}

static void write_patch_info(const bmi_grid_writer *self, const bmi_patch_info *info)
{
    bmi_emitter *out = self->out;
    if (info->condition != &bmi_unspecified) {
        bmi_grid_write_condition(self, "condition", info->condition);
    }
    bmi_emit_text(out, "name", *info->name ? info->name : NULL);
    bmi_emit_text(out, "label", *info->label ? info->label : NULL);
    bmi_emit_unless(out, "surface", info->surface, 0);
    bmi_emit_flag(out, "pole", info->pole);
    bmi_emit_flag(out, "periodic", info->periodic && !info->motion);
    if (info->motion) {
        write_motion(out, info->motion);
    }
}

static void write_place(bmi_emitter *out, const bmi_patch *patch, bm_face face, bool is_donor)
{
    bmi_emit_integer(out, is_donor ? "donor" : "block", bmi_block_index(patch->block) + 1);
    bmi_emit_word(out, is_donor ? "donor_face" : "face", bmi_yaml_faces[face]);
    bmi_grid_write_range(out, is_donor ? "donor_range" : "range", bmi_patch_range(patch),
                         bmi_range_side(bmi_block_range(patch->block), face));
}

/* Whether the builder, given one side, makes exactly this of the other. */
static bool implies(const bmi_patch_info *own, const bmi_patch_info *far)
{
    if (own->name != far->name || own->label != far->label || own->condition != far->condition ||
        own->surface != -far->surface || !own->motion != !far->motion) {
        return false;
    }
    if (!own->motion) {
        return true;
    }
    bm_motion back = bmi_motion_invert(own->motion);
    return same_reals(&back, far->motion, sizeof back);
}

static void write_join(const bmi_grid_writer *self, const bm_connection *own)
{
    const bm_connection *far = bmi_reverse(own);
    bmi_emitter *out = self->out;
    bmi_emit_break(out, 4);
    bmi_emit_open(out, NULL, '{');
    write_place(out, &own->patch, own->face, false);
    write_place(out, &far->patch, far->face, true);
    bmi_grid_write_axes(out, own->orientation);
    write_patch_info(self, own->patch.info);
    if (!implies(own->patch.info, far->patch.info)) {
        bmi_emit_open(out, "reverse", '{');
        write_patch_info(self, far->patch.info);
        bmi_emit_close(out, '}');
    }
    bmi_emit_close(out, '}');
}

bm_status bmi_grid_write_patches(const bmi_grid_writer *self)
{
    const bm_model *model = self->model;
    bmi_emitter *out = self->out;
    for (int64_t n = 0; n < model->boundaries.count; n++) {
        const bm_boundary *boundary = &model->boundaries.items[n];
        bmi_emit_record(out, "boundaries", n);
        bmi_emit_open(out, NULL, '{');
        write_place(out, &boundary->patch, boundary->face, false);
        write_patch_info(self, boundary->patch.info);
        bmi_emit_close(out, '}');
        BMI_TRY(bmi_grid_write_progress(self, "boundaries", n, model->boundaries.count));
    }
    bmi_emit_section(out, "connections");
    bmi_emit_open(out, NULL, '[');
    for (int64_t n = 0; n < model->connections.count; n++) {
        if (model->connections.items[n].to_reverse > 0) {
            write_join(self, &model->connections.items[n]);
        }
        BMI_TRY(bmi_grid_write_progress(self, "connections", n, model->connections.count));
    }
    bmi_emit_last_bracket(out);
    return BM_OK;
}
