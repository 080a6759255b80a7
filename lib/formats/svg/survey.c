/* Lists the parts of a grid's skin and measures them, from a few points of each. */
#include "picture.h"

#include "model/conditions/kind.h"

enum { LINE_SAMPLES = 129, SURFACE_SAMPLES = 17 };

/* The one axis along which a volume has a single cell; else -1. */
static int thin_axis(const bm_block *block)
{
    const int64_t *size = block->size;
    bool is_thin = (size[0] == 2) + (size[1] == 2) + (size[2] == 2) == 1;
    return !is_thin || bm_block_dimension(block) < 3 ? -1 : size[0] == 2 ? 0 : size[1] == 2 ? 1 : 2;
}

bm_range bmi_scene_range(const bmi_scene *self, const bm_block *block)
{
    bm_range range = bmi_block_range(block);
    return self->is_flattened ? bmi_range_side(range, 2 * thin_axis(block)) : range;
}

/* Adds up how far the block's two sides lie apart along x, y and z, at its corners and between. */
static bm_status add_thickness(const bm_block *block, double sums[3])
{
    bmi_sheet sides[2] = {0};
    bm_status status = BM_OK;
    for (int n = 0; n < 2 && status == BM_OK; n++) {
        bm_range side = bmi_range_side(bmi_block_range(block), 2 * thin_axis(block) + n);
        status = bmi_sheet_sample(NULL, block, side, 1, 4, &sides[n]);
    }
    for (int64_t n = 0; status == BM_OK && n < sides[0].columns * sides[0].rows; n++) {
        bmi_vec across = bmi_vec_sub(sides[1].spots[n], sides[0].spots[n]);
        sums[0] += fabs(across.x);
        sums[1] += fabs(across.y);
        sums[2] += fabs(across.z);
    }
    free(sides[0].spots);
    free(sides[1].spots);
    return status;
}

/* Many solvers take a 2-D grid as a volume that is one cell thick, or as a wedge. Seen from the
 * front, it is drawn as the 2-D grid that it stands for. */
static bm_status find_slab(bmi_scene *self)
{
    double sums[3] = {0};
    for (int64_t n = 0; n < self->model->blocks.count; n++) {
        if (thin_axis(&self->model->blocks.items[n]) < 0) {
            return BM_OK;
        }
        BMI_TRY(add_thickness(&self->model->blocks.items[n], sums));
    }
    self->is_slab = true;
    bmi_camera view = bmi_camera_aim(self->options.azimuth, self->options.elevation, false);
    for (int axis = 0; axis < 3; axis++) {
        if (sums[axis] > 0.9 * (sums[0] + sums[1] + sums[2]) &&
            (!self->options.has_view || fabs(view.rows[2][axis]) > 0.999)) {
            self->flat_axis = axis;
            self->is_flattened = true;
        }
    }
    return BM_OK;
}

static bm_status add_part(bmi_scene *self, bmi_scene_part part)
{
    if (self->is_flattened && part.boundary) {
        int axis = thin_axis(part.block);
        part.is_side = bmi_face_axis(part.boundary->face) == axis;
        part.range.lo[axis] = part.range.hi[axis] = 0;
    }
    bool is_line = bmi_range_dimension(part.range) < 2;
    bmi_sheet sheet;
    BMI_TRY(bmi_sheet_sample(NULL, part.block, part.range, 1,
                             is_line ? LINE_SAMPLES : SURFACE_SAMPLES, &sheet));
    part.seen = part.range;
    part.box = BMI_NO_AABB;
    for (int64_t n = 0; n < sheet.columns * sheet.rows; n++) {
        bmi_aabb_add(&part.box, sheet.spots[n]);
    }
    free(sheet.spots);
    bmi_aabb_join(&self->box, &part.box);
    return BMI_PUSH(&self->parts, part);
}

static bm_status add_boundary(bmi_scene *self, const bm_boundary *boundary)
{
    const bm_condition *condition = boundary->patch.info->condition;
    bmi_scene_part part = {boundary->patch.block, boundary, bmi_patch_range(&boundary->patch),
                           .name = bmi_names_find(&self->names, condition->name), .shown = true};
    if (part.name < 0) {
        part.name = self->names.entries.count;
        BMI_TRY(bmi_names_set(&self->names, condition->name, part.name));
    }
    part.kind = bm_condition_kind(condition);
    if (bmi_is_wall(part.kind)) {
        part.kind = BM_KIND_WALL;
        self->first_wall = self->first_wall < 0 ? part.name : self->first_wall;
    }
    return add_part(self, part);
}

bm_status bmi_scene_survey(bmi_scene *self)
{
    const bm_model *model = self->model;
    self->flat_axis = -1;
    self->first_wall = -1;
    self->box = BMI_NO_AABB;
    BMI_TRY(find_slab(self));
    for (int64_t n = 0; n < model->blocks.count; n++) {
        const bm_block *block = &model->blocks.items[n];
        bm_range range = bmi_scene_range(self, block);
        if (bmi_range_dimension(range) < 3) {
            BMI_TRY(add_part(self, (bmi_scene_part){block, .range = range, .shown = true}));
        }
    }
    for (int64_t n = 0; n < model->boundaries.count; n++) {
        BMI_TRY(add_boundary(self, &model->boundaries.items[n]));
    }
    for (int64_t n = 0; !self->is_flattened && n < model->connections.count; n++) {
        const bmi_patch *patch = &model->connections.items[n].patch;
        if (patch->info->periodic) {
            BMI_TRY(
                add_part(self, (bmi_scene_part){patch->block, .range = bmi_patch_range(patch)}));
        }
    }
    for (int axis = 0; !self->is_flattened && axis < 3; axis++) {
        if (bmi_aabb_width(&self->box, axis) <= 1e-9 * bmi_aabb_size(&self->box)) {
            self->flat_axis = axis;
        }
    }
    return BM_OK;
}
