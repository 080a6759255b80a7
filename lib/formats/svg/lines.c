/* The lines of a block: its mesh, its outline, and the boundaries of a 2-D block. */
#include "picture.h"

#include <math.h>

enum { MOST_SAMPLES = 1025 };

/* In pixels. Outlines are set into their block, so that both colours show where two blocks meet. */
static const double INSET = 0.9;

static bm_status draw_sheet(bmi_scene *self, const bm_block *block, bm_range range, uint32_t colour)
{
    bmi_sheet mesh;
    BMI_TRY(bmi_sheet_sample(&self->view, block, range, MOST_SAMPLES, &mesh));
    for (int64_t row = 0; row < mesh.rows; row++) {
        bmi_canvas_line(&self->out, mesh.spots + row * mesh.columns, mesh.columns, 1, colour,
                        BMI_STRETCH_VISIBLE);
    }
    for (int64_t column = 0; column < mesh.columns; column++) {
        bmi_canvas_line(&self->out, mesh.spots + column, mesh.rows, mesh.columns, colour,
                        BMI_STRETCH_VISIBLE);
    }
    free(mesh.spots);
    return BM_OK;
}

/* `colour` is used unless the boundaries are lines, which take their condition's. */
static bm_status draw_boundaries(bmi_scene *self, const bm_block *block, uint32_t colour)
{
    for (int64_t n = 0; n < bm_block_boundary_count(block); n++) {
        const bm_boundary *boundary = bm_block_boundary(block, n);
        int64_t condition = bmi_scene_condition(self, boundary);
        bm_range range;
        BMI_TRY(bm_boundary_range(boundary, &range));
        if (condition >= 0) {
            bool is_line = bm_block_dimension(block) == 2;
            BMI_TRY(draw_sheet(self, block, range,
                               is_line ? bmi_colour_of_boundary_line(condition) : colour));
        }
    }
    return BM_OK;
}

bm_status bmi_draw_mesh_lines(bmi_scene *self, const bm_block *block)
{
    uint32_t colour = bmi_colour_of_group(bmi_scene_group(self, block));
    if (bm_block_dimension(block) == 2) {
        return draw_sheet(self, block, bmi_block_range(block), colour);
    }
    return self->options->mesh_lines ? draw_boundaries(self, block, colour) : BM_OK;
}

bm_status bmi_draw_boundary_lines(bmi_scene *self, const bm_block *block)
{
    return bm_block_dimension(block) == 2 ? draw_boundaries(self, block, 0) : BM_OK;
}

static void step_towards(bmi_vec *moved, bmi_vec from, bmi_vec to)
{
    bmi_vec way = {to.x - from.x, to.y - from.y, to.z - from.z};
    double length = sqrt(way.x * way.x + way.y * way.y + way.z * way.z);
    double share = length > 0 ? INSET / length : 0;
    *moved =
        (bmi_vec){moved->x + share * way.x, moved->y + share * way.y, moved->z + share * way.z};
}

/* Moves an edge's spots towards those of the next line of the block along `axis`. */
static bm_status set_in(const bmi_scene *self, const bm_block *block, bm_range edge, int axis,
                        const bmi_sheet *original, bmi_vec *moved)
{
    if (bmi_block_range(block).hi[axis] == 0) {
        return BM_OK;
    }
    bmi_sheet inner;
    edge.hi[axis] = edge.lo[axis] += edge.lo[axis] ? -1 : 1;
    BMI_TRY(bmi_sheet_sample(&self->view, block, edge, MOST_SAMPLES, &inner));
    for (int64_t n = 0; n < inner.columns; n++) {
        step_towards(&moved[n], original->spots[n], inner.spots[n]);
    }
    free(inner.spots);
    return BM_OK;
}

static bm_status draw_edge(bmi_scene *self, const bm_block *block, bm_range edge, int axis,
                           bmi_stretch stretch)
{
    bmi_sheet line;
    BMI_TRY(bmi_sheet_sample(&self->view, block, edge, MOST_SAMPLES, &line));
    bmi_vec moved[MOST_SAMPLES] = {{0}};
    int64_t last = line.columns - 1;
    for (int64_t n = 0; n <= last; n++) {
        moved[n] = line.spots[n];
    }
    step_towards(&moved[0], line.spots[0], line.spots[1]);
    step_towards(&moved[last], line.spots[last], line.spots[last - 1]);
    bm_status status = set_in(self, block, edge, (axis + 1) % 3, &line, moved);
    if (status == BM_OK) {
        status = set_in(self, block, edge, (axis + 2) % 3, &line, moved);
    }
    bmi_canvas_line(&self->out, moved, line.columns, 1,
                    bmi_colour_of_group(bmi_scene_group(self, block)), stretch);
    free(line.spots);
    return status;
}

static bm_status draw_edges(bmi_scene *self, const bm_block *block, bmi_stretch stretch)
{
    bm_range whole = bmi_block_range(block);
    for (int number = 0; number < 12; number++) {
        int axis = number / 4;
        bm_range edge = whole;
        bool exists = whole.hi[axis] > 0;
        for (int n = 0; n < 2; n++) {
            int across = (axis + 1 + n) % 3;
            bool high = number >> n & 1;
            exists = exists && (!high || whole.hi[across] > 0);
            edge.lo[across] = edge.hi[across] = high ? whole.hi[across] : 0;
        }
        if (exists) {
            BMI_TRY(draw_edge(self, block, edge, axis, stretch));
        }
    }
    return BM_OK;
}

bm_status bmi_draw_hidden_outline(bmi_scene *self, const bm_block *block)
{
    return bm_block_dimension(block) == 3 ? draw_edges(self, block, BMI_STRETCH_HIDDEN) : BM_OK;
}

bm_status bmi_draw_outline(bmi_scene *self, const bm_block *block)
{
    return draw_edges(self, block, BMI_STRETCH_VISIBLE);
}
