/* Frames the parts, shades the surfaces, and draws the layers from the bottom up. */
#include "picture.h"

/* The cells that are shaded, and those whose lines are drawn, in a picture of the usual size. A
 * larger grid is thinned to them, which bounds the time and the file. */
enum { MOST_QUADS = 30000, MOST_MESH_CELLS = 80000 };
enum { MARGIN = 14, FRAME_SAMPLES = 65 };

int64_t bmi_scene_group(const bmi_scene *self, const bm_block *block)
{
    bmi_colour_key key = self->options.key;
    return key == BMI_BY_BLOCK   ? bmi_block_index(block)
           : key == BMI_BY_LEVEL ? block->level
                                 : block->rank;
}

static bm_status widen(const bmi_scene *self, const bmi_scene_part *part, bmi_aabb *bounds)
{
    bmi_sheet skin;
    BMI_TRY(bmi_sheet_sample(&self->view, part->block, part->range, 1, FRAME_SAMPLES, &skin));
    for (int64_t n = 0; n < skin.columns * skin.rows; n++) {
        bmi_aabb_add(bounds, skin.spots[n]);
    }
    free(skin.spots);
    return BM_OK;
}

static bmi_aabb project_box(const bmi_camera *view, const bmi_aabb *box)
{
    bmi_aabb seen = BMI_NO_AABB;
    for (int corner = 0; corner < 8; corner++) {
        double xyz[3];
        for (int axis = 0; axis < 3; axis++) {
            xyz[axis] = corner >> axis & 1 ? box->hi[axis] : box->lo[axis];
        }
        bmi_aabb_add(&seen, bmi_camera_project(view, xyz));
    }
    return seen;
}

/* Takes in some of the mesh round a close-up, but nothing beyond the grid. */
static void add_surroundings(const bmi_scene *self, bmi_aabb *bounds)
{
    bool is_flat = self->flat_axis >= 0;
    bmi_aabb whole = project_box(&self->view, &self->box);
    double size = fmax(bmi_aabb_width(bounds, 0), bmi_aabb_width(bounds, 1));
    for (int axis = 0; axis < 2; axis++) {
        double more = is_flat         ? fmax(0.3 * size, (size - bmi_aabb_width(bounds, axis)) / 2)
                      : self->subject ? 0.08 * size
                                      : 0;
        bounds->lo[axis] = fmin(bounds->lo[axis], fmax(bounds->lo[axis] - more, whole.lo[axis]));
        bounds->hi[axis] = fmax(bounds->hi[axis], fmin(bounds->hi[axis] + more, whole.hi[axis]));
    }
}

static void warn_of_an_empty_window(const bmi_scene *self, const bmi_aabb *window)
{
    bmi_aabb whole = project_box(&self->view, &self->box);
    if (window->hi[0] < whole.lo[0] || whole.hi[0] < window->lo[0] || window->hi[1] < whole.lo[1] ||
        whole.hi[1] < window->lo[1]) {
        bm_job_warn(self->job, "the window lies beside the grid; give it as X0,Y0,Z0,X1,Y1,Z1, "
                               "within the grid's bounds");
    }
}

static bm_status frame(bmi_scene *self)
{
    bool has_window = self->options.has_window;
    bmi_aabb bounds = has_window ? project_box(&self->view, &self->options.window) : BMI_NO_AABB;
    for (int64_t n = 0; !has_window && n < self->parts.count; n++) {
        if (self->parts.items[n].framed || !self->is_close_up) {
            BMI_TRY(widen(self, &self->parts.items[n], &bounds));
        }
    }
    if (has_window) {
        warn_of_an_empty_window(self, &bounds);
    } else if (self->is_close_up) {
        add_surroundings(self, &bounds);
    }
    int size = self->options.size;
    bmi_camera_fit(&self->view, (bmi_vec){bounds.lo[0], bounds.lo[1], bounds.lo[2]},
                   (bmi_vec){bounds.hi[0], bounds.hi[1], bounds.hi[2]}, size,
                   bmi_job_setting_is(self->job, "labels", "yes") ? (int)bmi_min(68, size / 6)
                                                                  : MARGIN);
    for (int64_t n = 0; (has_window || self->is_close_up) && n < self->parts.count; n++) {
        bmi_scene_part *part = &self->parts.items[n];
        if (bmi_is_drawn(part, 2)) {
            BMI_TRY(bmi_sheet_crop(&self->view, part->block, &part->seen));
        }
    }
    return BM_OK;
}

/* The step between grid lines that leaves about `most` cells in the picture. */
static int64_t step_for(const bmi_scene *self, double most)
{
    double scale = fmax((double)self->options.size / BMI_USUAL_PICTURE_SIZE, 1);
    for (int64_t step = 1;; step += 1 + step / 4) {
        double cells = 0; /* beyond the one that each part keeps */
        for (int64_t n = 0; n < self->parts.count; n++) {
            const bmi_scene_part *part = &self->parts.items[n];
            bm_range thinned = {0};
            for (int axis = 0; bmi_is_drawn(part, 2) && axis < 3; axis++) {
                thinned.hi[axis] = (part->seen.hi[axis] - part->seen.lo[axis] + step - 1) / step;
            }
            cells += (double)(bmi_range_cells(thinned) - 1);
        }
        if (cells <= most * scale * scale) {
            return step;
        }
    }
}

static double facing(const bmi_vec corners[4])
{
    bmi_vec normal =
        bmi_vec_cross(bmi_vec_sub(corners[2], corners[0]), bmi_vec_sub(corners[3], corners[1]));
    double area = bmi_vec_length(normal);
    return area > 0 && isfinite(area) ? fabs(normal.z) / area : 0;
}

static bm_status add_quads(bmi_scene *self, int64_t number, const bmi_sheet *skin)
{
    const bmi_scene_part *part = &self->parts.items[number];
    uint32_t colour = part->boundary && !self->is_filled_by_block
                          ? bmi_colour_of_condition(part->name)
                          : bmi_scene_colour(self, part->block);
    bool filled = !bmi_job_setting_is(self->job, "fill", "none") &&
                  (self->flat_axis < 0 || bmi_job_setting_is(self->job, "fill", "color"));
    for (int64_t row = 1; row < skin->rows; row++) {
        for (int64_t column = 1; column < skin->columns; column++) {
            const bmi_vec *here = skin->spots + row * skin->columns + column;
            bmi_seen_quad quad = {
                {here[0], here[-1], here[-1 - skin->columns], here[-skin->columns]},
                number,
                .filled = filled,
                .is_backdrop = part->is_backdrop};
            quad.colour = part->is_backdrop ? BMI_BACKDROP_COLOUR
                                            : bmi_colour_of_face(colour, facing(quad.corners));
            BMI_TRY(BMI_PUSH(&self->quads, quad));
        }
    }
    return BM_OK;
}

static bm_status add_surfaces(bmi_scene *self)
{
    int64_t step = step_for(self, MOST_QUADS);
    for (int64_t n = 0; n < self->parts.count; n++) {
        const bmi_scene_part *part = &self->parts.items[n];
        if (bmi_is_drawn(part, 2)) {
            bmi_sheet skin;
            BMI_TRY(bmi_sheet_sample(&self->view, part->block, part->seen, step, INT32_MAX, &skin));
            bm_status status = add_quads(self, n, &skin);
            free(skin.spots);
            BMI_TRY(status);
        }
    }
    BMI_TRY(bmi_depth_render(&self->depth, &self->view, self->quads.items, self->quads.count));
    self->depth.is_transparent =
        self->flat_axis >= 0 || bmi_job_setting_is(self->job, "fill", "none");
    return BM_OK;
}

/* One colour for all boundaries would tell nothing, so those of a bare grid take their block's. */
static void choose_style(bmi_scene *self)
{
    const char *fill = bm_job_setting(self->job, "fill");
    const char *mesh = bm_job_setting(self->job, "mesh-lines");
    bool is_bare =
        self->names.entries.count == 1 && bmi_names_find(&self->names, BM_UNSPECIFIED) == 0;
    self->is_filled_by_block = fill ? strcmp(fill, "condition") != 0 : is_bare;
    self->has_mesh = mesh ? strcmp(mesh, "yes") == 0 : self->is_slab || self->is_close_up;
    self->mesh_step = step_for(self, MOST_MESH_CELLS);
}

bm_status bmi_scene_draw(bmi_scene *self)
{
    BMI_TRY(frame(self));
    choose_style(self);
    BMI_TRY(add_surfaces(self));
    if (bmi_job_setting_is(self->job, "labels", "yes")) {
        BMI_TRY(bmi_scene_place_labels(self));
    }
    int width;
    int height;
    bmi_legend_size(self, &width, &height);
    self->out.depth = &self->depth;
    bmi_canvas_begin(&self->out, self->view.width, self->view.height, self->view.width + width,
                     (int)bmi_max(height, self->view.height));
    bmi_canvas_quads(&self->out, self->quads.items, self->quads.count);
    BMI_TRY(bmi_scene_draw_lines(self));
    bmi_canvas_callouts(&self->out, self->labels.items, self->labels.count);
    bmi_canvas_end(&self->out);
    bmi_legend_draw(self);
    bmi_canvas_end(&self->out);
    return BM_OK;
}

void bmi_scene_free(bmi_scene *self)
{
    bmi_depth_free(&self->depth);
    bmi_names_free(&self->names);
    free(self->parts.items);
    free(self->quads.items);
    free(self->labels.items);
}
