/* Fills the node rows: first those on lines, then those inside superfaces, which follow the patch
 * between the superface's borders. A hidden vertex lies where the first node row or superface to
 * reach it puts it, and any later node row is bent to end there. */
#include "model/geometry/motion.h"
#include "ops/mesher/mesh.h"
#include "ops/mesher/nodes/coons.h"
#include "support/parallel.h"

static bool is_projected(const bmi_line *line)
{
    return line->shape && line->shape->kind == BMI_SHAPE_PROJECTED;
}

bm_status bmi_line_nodes(const bmi_mesh *mesh, const bmi_line *line, const double *fractions,
                         int64_t intervals, bmi_vec *nodes)
{
    nodes[0] = bmi_line_endpoint(mesh, line, 0)->at;
    nodes[intervals] = bmi_line_endpoint(mesh, line, 1)->at;
    if (is_projected(line)) {
        return bmi_project_chord(&line->curve.onto, fractions, intervals, nodes);
    }
    for (int64_t n = 1; n < intervals; n++) {
        nodes[n] = bmi_line_at(mesh, line, fractions[n]);
    }
    return BM_OK;
}

/* The nodes of a projected line depend on each other, so they are placed together. */
static bm_status place_projected(const bmi_mesh *mesh, const bmi_line *line, bool against,
                                 bmi_node_row *row)
{
    BMI_TRY(bmi_line_nodes(mesh, line, line->fractions, row->intervals, row->nodes));
    if (against) {
        bmi_reverse_row(row->nodes, row->intervals);
    }
    return BM_OK;
}

static bm_status place_on_line(int64_t n, int32_t worker, void *payload)
{
    (void)worker;
    const bmi_mesh *mesh = payload;
    bmi_node_row *row = &mesh->node_rows.items[n];
    BMI_TRY(row->nodes ? BM_OK : BMI_NEW_ZEROED(row->nodes, row->intervals + 1));
    const bmi_segment *segment = row->segment >= 0 ? &mesh->segments.items[row->segment] : NULL;
    row->filled = segment && segment->line >= 0;
    if (!row->filled) {
        return BM_OK;
    }
    const bmi_line *line = &mesh->lines.items[segment->line];
    if (is_projected(line) && line->vertex_count == 2 && row->intervals == line->intervals) {
        return place_projected(mesh, line, segment->against, row);
    }
    for (int64_t k = 0; k <= row->intervals; k++) {
        double node = (double)segment->first +
                      (double)(k * bmi_segment_intervals(mesh, segment)) / (double)row->intervals;
        row->nodes[segment->against ? row->intervals - k : k] =
            bmi_line_at(mesh, line, bmi_line_fraction(line, node));
    }
    return BM_OK;
}

/* Places the ends if they are hidden, and otherwise bends the node row to them. */
static void fit_ends(const bmi_mesh *mesh, bmi_node_row *row)
{
    bmi_vec *nodes = row->nodes;
    int64_t last = row->intervals;
    bmi_vec gaps[2];
    for (int end = 0; end < 2; end++) {
        bmi_mesh_vertex *vertex = &mesh->vertices.items[row->ends[end]];
        vertex->at = vertex->placed ? vertex->at : nodes[end * last];
        vertex->placed = true;
        gaps[end] = bmi_vec_sub(vertex->at, nodes[end * last]);
    }
    double length = 0;
    for (int64_t k = 0; k < last; k++) {
        length += bmi_vec_distance(nodes[k], nodes[k + 1]);
    }
    double walked = 0;
    bmi_vec behind = nodes[0];
    for (int64_t k = 1; k < last; k++) {
        walked += bmi_vec_distance(behind, nodes[k]);
        behind = nodes[k];
        double fraction = length > 0 ? walked / length : (double)k / (double)last;
        nodes[k] = bmi_vec_add(nodes[k], bmi_vec_mix(gaps[0], gaps[1], fraction));
    }
    nodes[0] = mesh->vertices.items[row->ends[0]].at;
    nodes[last] = mesh->vertices.items[row->ends[1]].at;
}

/* Fits the ends of every filled node row, and fills the collapsed ones whose vertex is placed. */
static void fit_all_ends(const bmi_mesh *mesh)
{
    for (int64_t n = 0; n < mesh->node_rows.count; n++) {
        if (mesh->node_rows.items[n].filled) {
            fit_ends(mesh, &mesh->node_rows.items[n]);
        }
    }
    for (int64_t n = 0; n < mesh->node_rows.count; n++) {
        bmi_node_row *row = &mesh->node_rows.items[n];
        for (int64_t k = 0; row->segment < 0 && k <= row->intervals; k++) {
            row->nodes[k] = mesh->vertices.items[row->ends[0]].at;
        }
    }
}

/* The segment from vertex (p, q) of a superface along its first or second direction. */
static void fill_inner(const bmi_mesh *mesh, const bmi_superface *face, const bmi_borders *borders,
                       const int64_t at[2], int along)
{
    const int64_t *planes[2] = {face->block->planes[face->axes[0]],
                                face->block->planes[face->axes[1]]};
    int64_t from = bmi_superface_vertex(face, at[0], at[1]);
    int64_t to = bmi_superface_vertex(face, at[0] + !along, at[1] + along);
    int64_t count = planes[along][at[along] + 1] - planes[along][at[along]];
    bmi_node_row *row = bmi_mesh_node_row(mesh, from, to, count);
    if (row->filled || row->segment < 0) {
        return;
    }
    const bmi_target *target = mesh->segments.items[row->segment].target;
    for (int64_t k = 0; k <= count; k++) {
        bmi_vec point =
            bmi_borders_at(borders, planes[0][at[0]] + k * !along, planes[1][at[1]] + k * along);
        row->nodes[from == row->ends[0] ? k : count - k] =
            target ? bmi_project(target, point, NULL) : point;
    }
    row->filled = true;
    fit_ends(mesh, row);
}

static bm_status fill_superface(const bmi_mesh *mesh, const bmi_superface *face)
{
    const bmi_mesh_block *block = face->block;
    bmi_borders borders;
    BMI_TRY(bmi_borders_new(
        (int64_t[]){block->size[face->axes[0]] - 1, block->size[face->axes[1]] - 1}, &borders));
    for (int border = 0; border < 4; border++) {
        int along = border / 2;
        const int64_t *planes = block->planes[face->axes[along]];
        for (int64_t n = 0; n + 1 < face->size[along]; n++) {
            int64_t from = bmi_border_vertex(face, border, n);
            int64_t to = bmi_border_vertex(face, border, n + 1);
            bmi_copy_node_row(mesh, from, to, planes[n + 1] - planes[n],
                              borders.nodes[border] + planes[n]);
        }
    }
    bmi_borders_measure(&borders);
    for (int64_t n = 0; n < 2 * face->size[0] * face->size[1]; n++) {
        int64_t at[2] = {n / 2 % face->size[0], n / 2 / face->size[0]};
        if (at[n % 2] + 1 < face->size[n % 2]) {
            fill_inner(mesh, face, &borders, at, (int)(n % 2));
        }
    }
    bmi_borders_free(&borders);
    return BM_OK;
}

/* How much the blocking says of a node row. Of two twins, the one with more is the original. */
static uint8_t priority_of(const bmi_mesh *mesh, const bmi_node_row *row)
{
    int64_t line = row->segment >= 0 ? mesh->segments.items[row->segment].line : -1;
    return line < 0 ? 0
                    : (uint8_t)(1 + mesh->lines.items[line].bunched +
                                2 * (mesh->lines.items[line].shape != NULL));
}

static void copy_image(const bmi_mesh *mesh, const bmi_node_row *from, bmi_node_row *to,
                       bool against, bm_motion motion)
{
    for (int64_t k = 0; k <= to->intervals; k++) {
        to->nodes[k] = bmi_motion_apply(&motion, from->nodes[against ? to->intervals - k : k]);
    }
    for (int end = 0; end < 2; end++) {
        bmi_mesh_vertex *vertex = &mesh->vertices.items[to->ends[end]];
        vertex->at = vertex->stated ? vertex->at : to->nodes[end * to->intervals];
    }
}

static void match_borders(const bmi_mesh *mesh, const bmi_side *side, uint8_t *priorities)
{
    static const int64_t one_cell[2] = {1, 1};
    const bmi_side_use *use = &side->uses[0];
    int64_t intervals[2];
    bmi_side_intervals(mesh, side, intervals);
    bmi_corners image;
    for (int c = 0; c < 4; c++) {
        int64_t there = bmi_oriented_node(side->to_twin, one_cell, c & 1, c >> 1);
        image.at[c] = mesh->sides.items[side->twin].uses[0].corners.at[there];
    }
    bm_motion motion = mesh->motions.items[side->motion].motion;
    for (int border = 0; border < (mesh->blocking->dimension == 3 ? 4 : 1); border++) {
        int64_t starts[2] = {bmi_border_end(use->corners, border, 0),
                             bmi_border_end(image, border, 0)};
        bmi_node_row *own = bmi_mesh_node_row(
            mesh, starts[0], bmi_border_end(use->corners, border, 1), intervals[border / 2]);
        bmi_node_row *far = bmi_mesh_node_row(mesh, starts[1], bmi_border_end(image, border, 1),
                                              intervals[border / 2]);
        if (own == far || !own->filled || !far->filled) {
            continue;
        }
        bool against = (starts[0] == own->ends[0]) != (starts[1] == far->ends[0]);
        uint8_t *own_priority = &priorities[own - mesh->node_rows.items];
        uint8_t *far_priority = &priorities[far - mesh->node_rows.items];
        if (*own_priority >= *far_priority) {
            copy_image(mesh, own, far, against, motion);
        } else {
            copy_image(mesh, far, own, against, bmi_motion_invert(&motion));
        }
        *own_priority = *far_priority = (uint8_t)bmi_max(*own_priority, *far_priority);
    }
}

static bm_status match_twins(const bmi_mesh *mesh)
{
    if (mesh->motions.count == 0 || mesh->blocking->from_edges) {
        return BM_OK;
    }
    uint8_t *priorities;
    BMI_TRY(BMI_NEW(priorities, mesh->node_rows.count));
    for (int64_t n = 0; n < mesh->node_rows.count; n++) {
        priorities[n] = priority_of(mesh, &mesh->node_rows.items[n]);
    }
    for (int64_t motion = 0; motion < mesh->motions.count; motion++) {
        for (int64_t n = 0; n < mesh->sides.count; n++) {
            if (mesh->sides.items[n].motion == motion && !mesh->sides.items[n].unequal) {
                match_borders(mesh, &mesh->sides.items[n], priorities);
            }
        }
    }
    free(priorities);
    fit_all_ends(mesh);
    return BM_OK;
}

/* After a failure, another call starts afresh and gives the same bits. */
static bm_status fill_node_rows(bmi_mesh *mesh, const bm_context *context)
{
    for (int64_t n = 0; n < mesh->vertices.count; n++) {
        if (!mesh->vertices.items[n].stated) {
            mesh->vertices.items[n].placed = false;
        }
    }
    BMI_TRY(bmi_distribute_lines(mesh, context));
    BMI_TRY(bmi_parallel_for(context, "meshing edges", mesh->node_rows.count, place_on_line, mesh));
    fit_all_ends(mesh);
    BMI_TRY(match_twins(mesh));
    for (int64_t n = 0; n < bmi_mesh_superface_count(mesh); n++) {
        bmi_superface face = bmi_mesh_superface(mesh, n);
        BMI_TRY(face.size[0] * face.size[1] > 4 ? fill_superface(mesh, &face) : BM_OK);
    }
    fit_all_ends(mesh);
    return match_twins(mesh);
}

bm_status bmi_need_node_rows(bmi_mesh *mesh, const bm_context *context)
{
    if (atomic_load(&mesh->has_node_rows)) {
        return BM_OK;
    }
    pthread_mutex_lock(&mesh->lock);
    bm_status status = atomic_load(&mesh->has_node_rows) ? BM_OK : fill_node_rows(mesh, context);
    atomic_store(&mesh->has_node_rows, status == BM_OK);
    pthread_mutex_unlock(&mesh->lock);
    return status;
}
