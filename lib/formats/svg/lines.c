/* The layers of lines: the mesh, the outlines, and the boundaries of 2-D blocks. */
#include "picture.h"

enum { MOST_SAMPLES = 1025, FEW_CELLS = 8000 };

/* Beyond so many, the edges of volume blocks would be a haze, and only boundaries are outlined. */
enum { MOST_OUTLINED_BLOCKS = 1000 };

/* In pixels. Outlines are set into their block, so that both colours show where two blocks meet.
 * A mesh line that is nowhere further than LINE_GAP from the one before adds nothing. */
static const double INSET = 0.9;
static const double LINE_GAP = 0.25;

static bool lie_apart(const bmi_vec *a, const bmi_vec *b, int64_t count, int64_t step)
{
    for (int64_t n = 0; n < count * step; n += step) {
        if (fabs(a[n].x - b[n].x) + fabs(a[n].y - b[n].y) + fabs(a[n].z - b[n].z) > LINE_GAP) {
            return true;
        }
    }
    return false;
}

/* The rows of a sheet (`way` 0) or its columns (1). */
static void draw_family(bmi_canvas *out, const bmi_sheet *mesh, int way, uint32_t colour)
{
    int64_t lines = way ? mesh->columns : mesh->rows;
    int64_t count = way ? mesh->rows : mesh->columns;
    int64_t step = way ? mesh->columns : 1;
    const bmi_vec *drawn = NULL;
    for (int64_t n = 0; n < lines; n++) {
        const bmi_vec *line = mesh->spots + n * (way ? 1 : mesh->columns);
        if (!drawn || lie_apart(drawn, line, count, step)) {
            bmi_canvas_line(out, line, count, step, colour, BMI_STRETCH_VISIBLE);
            drawn = line;
        }
    }
}

static bm_status draw_mesh(bmi_scene *self, const bmi_scene_part *part)
{
    if (!bmi_is_drawn(part, 2) || (part->boundary && !self->has_mesh)) {
        return BM_OK;
    }
    bmi_sheet mesh;
    BMI_TRY(
        bmi_sheet_sample(&self->view, part->block, part->seen, self->mesh_step, INT32_MAX, &mesh));
    uint32_t colour = part->is_backdrop ? 0xb0b0b0 : bmi_scene_colour(self, part->block);
    /* The outline of a lone cell is its mesh, and many thousands of those would double the file. */
    for (int way = 0; way < 2 && mesh.columns * mesh.rows > 4; way++) {
        draw_family(&self->out, &mesh, way, colour);
    }
    free(mesh.spots);
    return BM_OK;
}

static bm_status draw_boundary_line(bmi_scene *self, const bmi_scene_part *part)
{
    if (!part->boundary || !bmi_is_drawn(part, 1)) {
        return BM_OK;
    }
    bmi_sheet line;
    BMI_TRY(bmi_sheet_sample(&self->view, part->block, part->range, 1, MOST_SAMPLES, &line));
    draw_family(&self->out, &line, 0, bmi_scene_line_colour(self, part));
    free(line.spots);
    return BM_OK;
}

/* The edges of `range` are drawn. */
typedef struct outline {
    const bm_block *block;
    bm_range range;
    bmi_stretch stretch;
} outline;

static void step_towards(bmi_vec *moved, bmi_vec from, bmi_vec to)
{
    *moved = bmi_vec_add(*moved, bmi_vec_scale(bmi_vec_unit(bmi_vec_sub(to, from)), INSET));
}

/* Moves an edge's spots towards those of the next line along `axis`. */
static bm_status set_in(const bmi_scene *self, const outline *shape, bm_range edge, int axis,
                        const bmi_sheet *original, bmi_vec *moved)
{
    if (bmi_range_length(shape->range, axis) == 1) {
        return BM_OK;
    }
    bmi_sheet inner;
    edge.hi[axis] = edge.lo[axis] += edge.lo[axis] > shape->range.lo[axis] ? -1 : 1;
    BMI_TRY(bmi_sheet_sample(&self->view, shape->block, edge, 1, MOST_SAMPLES, &inner));
    for (int64_t n = 0; n < inner.columns; n++) {
        step_towards(&moved[n], original->spots[n], inner.spots[n]);
    }
    free(inner.spots);
    return BM_OK;
}

static bm_status draw_edge(bmi_scene *self, const outline *shape, bm_range edge, int axis)
{
    bmi_sheet line;
    BMI_TRY(bmi_sheet_sample(&self->view, shape->block, edge, 1, MOST_SAMPLES, &line));
    bmi_vec moved[MOST_SAMPLES];
    int64_t last = line.columns - 1;
    memcpy(moved, line.spots, (size_t)line.columns * sizeof *moved);
    step_towards(&moved[0], line.spots[0], line.spots[1]);
    step_towards(&moved[last], line.spots[last], line.spots[last - 1]);
    bm_status status = set_in(self, shape, edge, (axis + 1) % 3, &line, moved);
    if (status == BM_OK) {
        status = set_in(self, shape, edge, (axis + 2) % 3, &line, moved);
    }
    bmi_canvas_line(&self->out, moved, line.columns, 1, bmi_scene_colour(self, shape->block),
                    shape->stretch);
    free(line.spots);
    return status;
}

static bm_status draw_edges(bmi_scene *self, outline shape)
{
    for (int number = 0; number < 12; number++) {
        int axis = number / 4;
        bm_range edge = shape.range;
        bool exists = bmi_range_length(edge, axis) > 1;
        for (int n = 0; n < 2; n++) {
            int across = (axis + 1 + n) % 3;
            int high = number >> n & 1;
            exists = exists && (!high || bmi_range_length(edge, across) > 1);
            edge = bmi_range_side(edge, 2 * across + high);
        }
        if (exists) {
            BMI_TRY(draw_edge(self, &shape, edge, axis));
        }
    }
    return BM_OK;
}

/* Whether volumes get all their edges. If not, the boundaries that are shown get theirs. */
static bool outlines_volumes(const bmi_scene *self)
{
    return !self->is_close_up && (self->model->blocks.count <= MOST_OUTLINED_BLOCKS ||
                                  self->options.key == BMI_BY_LEVEL || self->depth.is_transparent);
}

static bm_status draw_volume_edges(bmi_scene *self, bmi_stretch stretch)
{
    for (int64_t n = 0; outlines_volumes(self) && n < self->model->blocks.count; n++) {
        const bm_block *block = &self->model->blocks.items[n];
        bm_range range = bmi_scene_range(self, block);
        if (bmi_range_dimension(range) == 3) {
            BMI_TRY(draw_edges(self, (outline){block, range, stretch}));
        }
    }
    return BM_OK;
}

static bm_status draw_part_edges(bmi_scene *self, const bmi_scene_part *part)
{
    bool wanted = part->boundary ? bmi_is_drawn(part, 2) && !outlines_volumes(self) : part->shown;
    return wanted ? draw_edges(self, (outline){part->block, part->range, BMI_STRETCH_VISIBLE})
                  : BM_OK;
}

static bm_status draw_parts(bmi_scene *self, int layer,
                            bm_status (*draw)(bmi_scene *self, const bmi_scene_part *part))
{
    for (int64_t n = 0; n < self->parts.count; n++) {
        BMI_TRY(bm_job_progress(self->job, (layer + (double)n / (double)self->parts.count) / 3));
        BMI_TRY(draw(self, &self->parts.items[n]));
    }
    bmi_canvas_end_lines(&self->out);
    return BM_OK;
}

bm_status bmi_scene_draw_lines(bmi_scene *self)
{
    /* Finer levels lie inside coarser ones, so they must show through. */
    bool nested = self->options.key == BMI_BY_LEVEL;
    bmi_canvas_begin_lines(&self->out, "hidden-outlines", 0.7, nested ? 0.75 : 0.13);
    BMI_TRY(draw_volume_edges(self, BMI_STRETCH_HIDDEN));
    bmi_canvas_end_lines(&self->out);
    bmi_canvas_begin_lines(&self->out, "mesh", self->quads.count < FEW_CELLS ? 0.7 : 0.5, 0.7);
    BMI_TRY(draw_parts(self, 0, draw_mesh));
    bmi_canvas_begin_lines(&self->out, "outlines", 1.5, 1);
    BMI_TRY(draw_volume_edges(self, BMI_STRETCH_VISIBLE));
    BMI_TRY(draw_parts(self, 1, draw_part_edges));
    bmi_canvas_begin_lines(&self->out, "boundaries", 3, 1);
    return draw_parts(self, 2, draw_boundary_line);
}
