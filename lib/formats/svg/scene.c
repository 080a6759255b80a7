/* Frames the model, gathers its surfaces, and draws the layers from the bottom up. */
#include "picture.h"

#include <math.h>

enum { QUAD_BUDGET = 60000, FEWEST_SAMPLES = 3, MOST_SAMPLES = 1025 };

int64_t bmi_scene_group(const bmi_scene *self, const bm_block *block)
{
    bmi_colour_key key = self->options->key;
    return key == BMI_PLOT_BY_BLOCK   ? bm_block_index(block)
           : key == BMI_PLOT_BY_LEVEL ? bm_block_level(block)
                                      : bm_block_rank(block);
}

static int by_name(const void *left, const void *right)
{
    return strcmp(((const bmi_scene_name *)left)->name, ((const bmi_scene_name *)right)->name);
}

static bmi_scene_name *find_name(const bmi_scene *self, const bm_boundary *boundary)
{
    bmi_scene_name key = {bm_boundary_condition(boundary)->name, -1};
    return bsearch(&key, self->names, self->name_count, sizeof key, by_name);
}

int64_t bmi_scene_condition(const bmi_scene *self, const bm_boundary *boundary)
{
    return find_name(self, boundary)->place;
}

static void sort_names(bmi_scene *self, int64_t count)
{
    for (int64_t n = 0; n < count; n++) {
        self->names[n] = (bmi_scene_name){bm_model_condition(self->model, n)->name, -1};
    }
    bmi_sort(self->names, count, sizeof *self->names, by_name);
    for (int64_t n = 0; n < count; n++) {
        if (n == 0 || by_name(&self->names[self->name_count - 1], &self->names[n]) != 0) {
            self->names[self->name_count++] = self->names[n];
        }
    }
}

static bm_status list_conditions(bmi_scene *self)
{
    int64_t count = bm_model_condition_count(self->model);
    self->conditions = bmi_alloc_zeroed(count, sizeof(void *));
    self->names = bmi_alloc_zeroed(count, sizeof *self->names);
    if (!self->conditions || !self->names) {
        return BM_ERROR_MEMORY;
    }
    sort_names(self, count);
    for (int64_t n = 0; n < bm_model_boundary_count(self->model); n++) {
        const bm_boundary *boundary = bm_model_boundary(self->model, n);
        bmi_scene_name *entry = find_name(self, boundary);
        bool is_new = bm_block_dimension(bm_boundary_block(boundary)) > 1 && entry->place < 0;
        is_new = is_new && !bmi_picture_hides(self->options, entry->name);
        if (is_new) {
            entry->place = self->condition_count++;
            self->conditions[entry->place] = bm_boundary_condition(boundary);
        }
    }
    return BM_OK;
}

/* The most samples along a side of a face. Each face gets an even share of the quads, or a share
 * by its size if that is more, and a long, narrow one spends it on its length. */
static int64_t samples_of(const bmi_scene *self, bm_range range)
{
    double points = 1;
    double length = 1;
    for (int axis = 0; axis < 3; axis++) {
        points *= (double)(range.hi[axis] - range.lo[axis] + 1);
        length = fmax(length, (double)(range.hi[axis] - range.lo[axis] + 1));
    }
    double faces =
        (double)(bm_model_boundary_count(self->model) + bm_model_block_count(self->model));
    double share = QUAD_BUDGET * fmax(1 / faces, fmin(points / self->face_points, 1));
    double samples = fmax(sqrt(share), share / (points / length));
    return (int64_t)fmin(fmax(samples, FEWEST_SAMPLES), MOST_SAMPLES);
}

static double count_face_points(const bm_model *model)
{
    double total = 0;
    for (int64_t n = 0; n < bm_model_block_count(model); n++) {
        int64_t size[3];
        bm_block_size(bm_model_block(model, n), size);
        double i = (double)size[0];
        double j = (double)size[1];
        double k = (double)size[2];
        total += 2 * (i * j + j * k + k * i);
    }
    return total;
}

static void widen(bmi_vec bounds[2], bmi_vec point)
{
    if (isfinite(point.x + point.y + point.z)) {
        bounds[0] = (bmi_vec){fmin(bounds[0].x, point.x), fmin(bounds[0].y, point.y),
                              fmin(bounds[0].z, point.z)};
        bounds[1] = (bmi_vec){fmax(bounds[1].x, point.x), fmax(bounds[1].y, point.y), 0};
    }
}

static bm_status widen_by_block(const bmi_scene *self, const bm_block *block, bmi_vec bounds[2])
{
    bm_range whole = bmi_block_range(block);
    int sides = bm_block_dimension(block) == 3 ? 6 : 1;
    for (int side = 0; side < sides; side++) {
        bm_range range = whole;
        if (sides > 1) {
            range.lo[side / 2] = range.hi[side / 2] = side % 2 * whole.hi[side / 2];
        }
        bmi_sheet skin;
        BMI_TRY(bmi_sheet_sample(&self->view, block, range, samples_of(self, range), &skin));
        for (int64_t n = 0; n < skin.columns * skin.rows; n++) {
            widen(bounds, skin.spots[n]);
        }
        free(skin.spots);
    }
    return BM_OK;
}

static bm_status frame(bmi_scene *self)
{
    const double *box = self->options->window;
    bmi_vec bounds[2] = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, 0}};
    self->view = bmi_camera_aim(self->options);
    for (int corner = 0; self->options->has_window && corner < 8; corner++) {
        double xyz[3] = {box[corner & 1 ? 3 : 0], box[corner & 2 ? 4 : 1], box[corner & 4 ? 5 : 2]};
        widen(bounds, bmi_camera_project(&self->view, xyz));
    }
    for (int64_t n = 0; !self->options->has_window && n < bm_model_block_count(self->model); n++) {
        BMI_TRY(widen_by_block(self, bm_model_block(self->model, n), bounds));
    }
    bmi_camera_fit(&self->view, bounds[0], bounds[1], self->options->size);
    return BM_OK;
}

static double facing(const bmi_vec corners[4])
{
    bmi_vec a = {corners[2].x - corners[0].x, corners[2].y - corners[0].y,
                 corners[2].z - corners[0].z};
    bmi_vec b = {corners[3].x - corners[1].x, corners[3].y - corners[1].y,
                 corners[3].z - corners[1].z};
    double towards = fabs(a.x * b.y - a.y * b.x);
    double area = hypot(towards, hypot(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z));
    return area > 0 && isfinite(area) ? towards / area : 0;
}

static bm_status add_quads(bmi_scene *self, const bmi_sheet *skin, bool filled, uint32_t colour)
{
    int64_t needed = self->quad_count + skin->columns * skin->rows;
    if (needed > self->quad_room) {
        bmi_seen_quad *grown = bmi_grow(self->quads, &self->quad_room, needed, sizeof *grown);
        if (needed > self->quad_room) {
            return BM_ERROR_MEMORY;
        }
        self->quads = grown;
    }
    for (int64_t row = 1; row < skin->rows; row++) {
        for (int64_t column = 1; column < skin->columns; column++) {
            const bmi_vec *here = skin->spots + row * skin->columns + column;
            bmi_seen_quad face = {
                {here[0], here[-1], here[-1 - skin->columns], here[-skin->columns]},
                .filled = filled};
            face.colour = bmi_colour_of_face(colour, facing(face.corners));
            self->quads[self->quad_count++] = face;
        }
    }
    return BM_OK;
}

static bm_status add_surface(bmi_scene *self, const bm_block *block, bm_range range,
                             uint32_t colour)
{
    bmi_sheet skin;
    BMI_TRY(bmi_sheet_sample(&self->view, block, range, samples_of(self, range), &skin));
    bm_status status = add_quads(self, &skin, bm_block_dimension(block) == 3, colour);
    free(skin.spots);
    return status;
}

static bm_status add_surfaces(bmi_scene *self, const bm_block *block)
{
    if (self->options->fill == BMI_PLOT_FILL_NONE || bm_block_dimension(block) == 1) {
        return BM_OK;
    }
    if (bm_block_dimension(block) == 2) {
        return add_surface(self, block, bmi_block_range(block), 0);
    }
    for (int64_t n = 0; n < bm_block_boundary_count(block); n++) {
        const bm_boundary *boundary = bm_block_boundary(block, n);
        int64_t condition = bmi_scene_condition(self, boundary);
        bm_range range;
        BMI_TRY(bm_boundary_range(boundary, &range));
        if (condition >= 0) {
            bool by_block = self->options->fill == BMI_PLOT_FILL_BLOCK;
            BMI_TRY(add_surface(self, block, range,
                                by_block ? bmi_colour_of_group(bmi_scene_group(self, block))
                                         : bmi_colour_of_condition(condition)));
        }
    }
    return BM_OK;
}

static bm_status draw_layers(bmi_scene *self, const bm_job *job)
{
    /* Finer levels lie inside coarser ones, so they must show through. */
    bool nested = self->options->key == BMI_PLOT_BY_LEVEL;
    const struct {
        const char *name;
        double width, opacity;
        bm_status (*draw)(bmi_scene *self, const bm_block *block);
    } layers[] = {
        {"hidden-outlines", 0.7, nested ? 0.75 : 0.13, bmi_draw_hidden_outline},
        {"mesh", 0.45, 0.6, bmi_draw_mesh_lines},
        {"outlines", 1.5, 1, bmi_draw_outline},
        {"boundaries", 3.5, 1, bmi_draw_boundary_lines},
    };
    int64_t blocks = bm_model_block_count(self->model);
    for (int n = 0; n < 4; n++) {
        bmi_canvas_begin_lines(&self->out, layers[n].name, layers[n].width, layers[n].opacity);
        for (int64_t b = 0; b < blocks; b++) {
            BMI_TRY(bm_job_progress(job, (n + (double)b / (double)blocks) / 4));
            BMI_TRY(layers[n].draw(self, bm_model_block(self->model, b)));
        }
        bmi_canvas_end_lines(&self->out);
    }
    return BM_OK;
}

static bm_status draw(bmi_scene *self, const bm_job *job)
{
    self->face_points = count_face_points(self->model);
    BMI_TRY(list_conditions(self));
    BMI_TRY(frame(self));
    for (int64_t n = 0; n < bm_model_block_count(self->model); n++) {
        BMI_TRY(add_surfaces(self, bm_model_block(self->model, n)));
    }
    BMI_TRY(bmi_depth_render(&self->depth, &self->view, self->quads, self->quad_count));
    int width;
    int height;
    bmi_legend_size(self, &width, &height);
    bmi_canvas_begin(&self->out, self->view.width, self->view.height, self->view.width + width,
                     height > self->view.height ? height : self->view.height);
    bmi_canvas_quads(&self->out, self->quads, self->quad_count);
    BMI_TRY(draw_layers(self, job));
    bmi_canvas_end(&self->out);
    bmi_legend_draw(self);
    bmi_canvas_end(&self->out);
    return BM_OK;
}

bm_status bmi_scene_draw(const bm_model *model, const bmi_picture_options *options,
                         const bm_job *job, bmi_sink *sink)
{
    bmi_scene self = {.model = model, .options = options, .out = {.sink = sink}};
    self.out.depth = &self.depth;
    bm_status status = draw(&self, job);
    bmi_depth_free(&self.depth);
    free(self.conditions);
    free(self.names);
    free(self.quads);
    return status;
}
