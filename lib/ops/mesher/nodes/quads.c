/* The faces of hexas: which there are, and their nodes. Those are interpolated from the four
 * borders and then projected, or are the periodic image of another quad's. */
#include "model/geometry/motion.h"
#include "ops/mesher/nodes/coons.h"
#include "ops/mesher/nodes/frame.h"

bmi_quad *bmi_mesh_quad(const bmi_mesh *mesh, bmi_corners corners, const int64_t intervals[2],
                        bmi_quad_orientation *orientation)
{
    uint64_t hash = bmi_corners_hash(corners);
    int64_t cursor = 0;
    for (int64_t n; (n = bmi_table_next(&mesh->quad_table, hash, &cursor)) >= 0;) {
        bmi_quad *quad = &mesh->quads.items[n];
        for (*orientation = -1;
             (*orientation = bmi_corners_match(corners, quad->corners, *orientation)) >= 0;) {
            int swap = *orientation >> 2;
            if (quad->intervals[swap] == intervals[0] && quad->intervals[!swap] == intervals[1]) {
                return quad;
            }
        }
    }
    return NULL;
}

static bm_status add_quads(bmi_mesh *mesh, const bmi_superface *face, int64_t number)
{
    for (int64_t n = 0; n < (face->size[0] - 1) * (face->size[1] - 1); n++) {
        bmi_quad quad = {.original = -1, .last_superface = number};
        quad.corners = bmi_superface_corners(face, n % (face->size[0] - 1), n / (face->size[0] - 1),
                                             quad.intervals);
        bmi_quad_orientation orientation;
        bmi_quad *known = bmi_mesh_quad(mesh, quad.corners, quad.intervals, &orientation);
        if (known) {
            known->last_superface = number;
            continue;
        }
        if (mesh->blocking->dimension == 2) {
            quad.target = bmi_mesh_target(mesh, 0);
        } else {
            const bmi_side *side = bmi_mesh_side(mesh, quad.corners);
            quad.target = side ? side->target : NULL;
        }
        BMI_TRY(BMI_PUSH(&mesh->quads, quad));
        BMI_TRY(bmi_table_add(&mesh->quad_table, bmi_corners_hash(quad.corners),
                              mesh->quads.count - 1));
    }
    return BM_OK;
}

/* In a surface blocking, marks say what the hexas themselves lie on. */
static void mark_surface(const bmi_mesh *mesh, const bmi_face_mark *mark)
{
    for (int64_t n = 0; n < bmi_marked_count(mark); n++) {
        bmi_corners corners = bmi_marked_corners(mesh, mark, n);
        uint64_t hash = bmi_corners_hash(corners);
        int64_t cursor = 0;
        for (int64_t q; (q = bmi_table_next(&mesh->quad_table, hash, &cursor)) >= 0;) {
            if (bmi_corners_match(corners, mesh->quads.items[q].corners, -1) >= 0) {
                mesh->quads.items[q].target = bmi_marked_target(mesh, mark);
            }
        }
    }
}

static bmi_quad *quad_of_side(const bmi_mesh *mesh, const bmi_side *side)
{
    int64_t intervals[2];
    bmi_side_intervals(mesh, side, intervals);
    return bmi_mesh_quad(mesh, side->uses[0].corners, intervals, &(bmi_quad_orientation){0});
}

/* A side with a twin has one use, so its quad has the same corners in the same order. */
static void link_image(const bmi_mesh *mesh, const bmi_side *side)
{
    const bmi_side *twin = &mesh->sides.items[side->twin];
    bmi_quad *image = quad_of_side(mesh, twin);
    image->original = quad_of_side(mesh, side) - mesh->quads.items;
    image->to_original = twin->to_twin;
    image->motion = side->motion;
}

/* A segment between quads of two families may go to any surface. */
static void pass_target_to_borders(const bmi_mesh *mesh, const bmi_quad *quad)
{
    for (int border = 0; border < 4 && quad->target; border++) {
        bmi_segment *segment = bmi_border_segment(mesh, quad->corners, border);
        if (segment) {
            bool agree = !segment->target || segment->target == quad->target;
            segment->target = agree ? quad->target : bmi_mesh_target(mesh, 0);
        }
    }
}

bm_status bmi_find_quads(bmi_mesh *mesh)
{
    const bm_blocking *blocking = mesh->blocking;
    for (int64_t n = 0; n < bmi_mesh_superface_count(mesh); n++) {
        bmi_superface face = bmi_mesh_superface(mesh, n);
        BMI_TRY(add_quads(mesh, &face, n));
    }
    for (int64_t n = 0; blocking->dimension == 2 && n < blocking->faces.count; n++) {
        mark_surface(mesh, &blocking->faces.items[n]);
    }
    for (int64_t n = 0; blocking->dimension == 3 && !blocking->from_edges && n < mesh->sides.count;
         n++) {
        if (mesh->sides.items[n].motion >= 0 && !mesh->sides.items[n].unequal) {
            link_image(mesh, &mesh->sides.items[n]);
        }
    }
    for (int64_t n = 0; n < mesh->quads.count; n++) {
        pass_target_to_borders(mesh, &mesh->quads.items[n]);
    }
    return BM_OK;
}

void bmi_copy_node_row(const bmi_mesh *mesh, int64_t from, int64_t to, int64_t intervals,
                       bmi_vec *nodes)
{
    const bmi_node_row *row = bmi_mesh_node_row(mesh, from, to, intervals);
    for (int64_t n = 0; n <= intervals; n++) {
        nodes[n] = row->nodes[from == row->ends[0] ? n : intervals - n];
    }
}

/* A border that follows a curve is seldom exactly on the surface. Fading its offset into the quad
 * keeps the thin cells beside it from folding. */
static bm_status project_inside(const bmi_quad *quad, const bmi_borders *borders, bmi_vec *nodes)
{
    bmi_borders offsets;
    BMI_TRY(bmi_borders_new(quad->intervals, &offsets));
    for (int border = 0; border < 4; border++) {
        for (int64_t n = 0; n <= quad->intervals[border / 2]; n++) {
            bmi_vec node = borders->nodes[border][n];
            offsets.nodes[border][n] = bmi_vec_sub(node, bmi_project(quad->target, node, NULL));
            offsets.fractions[border][n] = borders->fractions[border][n];
        }
    }
    for (int64_t j = 1; j < quad->intervals[1]; j++) {
        for (int64_t i = 1; i < quad->intervals[0]; i++) {
            bmi_vec *node = &nodes[i + (quad->intervals[0] + 1) * j];
            *node =
                bmi_vec_add(bmi_project(quad->target, *node, NULL), bmi_borders_at(&offsets, i, j));
        }
    }
    bmi_borders_free(&offsets);
    return BM_OK;
}

/* The inner nodes of a quad are those of the last block that has it. */
static bm_status blend_inside(const bmi_mesh *mesh, const bmi_quad *quad, bmi_vec *nodes)
{
    bmi_superface face = bmi_mesh_superface(mesh, quad->last_superface);
    const bmi_frame *frame;
    BMI_TRY(
        bmi_need_frame(mesh, &mesh->blocks.items[quad->last_superface / BMI_FACE_COUNT], &frame));
    int64_t last[2];
    bmi_quad_orientation orientation = 0;
    bmi_mesh_quad(mesh, bmi_superface_corners(&face, 0, 0, last), last, &orientation);
    for (int64_t q = 1; q < last[1]; q++) {
        for (int64_t p = 1; p < last[0]; p++) {
            nodes[bmi_oriented_node(orientation, last, p, q)] =
                bmi_frame_on_face(frame, (bm_face)(quad->last_superface % BMI_FACE_COUNT), p, q, 3);
        }
    }
    return BM_OK;
}

static bm_status fill(const bmi_mesh *mesh, const bmi_quad *quad, bmi_borders *borders,
                      bmi_vec *nodes)
{
    const int64_t *last = quad->intervals;
    const int64_t *corners = quad->corners.at;
    const bmi_vec *original =
        quad->original >= 0 ? atomic_load(&mesh->quads.items[quad->original].nodes) : NULL;
    bool is_line = corners[0] == corners[1] && corners[2] == corners[3];
    bool is_flat = corners[0] == corners[2] && corners[1] == corners[3];
    bool from_edges = mesh->blocking->from_edges;
    for (int border = 0; border < 4; border++) {
        bmi_copy_node_row(mesh, bmi_border_end(quad->corners, border, 0),
                          bmi_border_end(quad->corners, border, 1), last[border / 2],
                          borders->nodes[border]);
    }
    bmi_borders_measure(borders);
    for (int64_t j = 0; j <= last[1]; j++) {
        for (int64_t i = 0; i <= last[0]; i++) {
            bmi_vec *node = &nodes[i + (last[0] + 1) * j];
            if (j == 0 || j == last[1]) {
                *node = borders->nodes[j > 0][i];
            } else if (i == 0 || i == last[0] || is_line) {
                *node = borders->nodes[2 + (i > 0)][j];
            } else if (original) {
                *node =
                    bmi_motion_apply(&mesh->motions.items[quad->motion].motion,
                                     original[bmi_oriented_node(quad->to_original, last, i, j)]);
            } else {
                *node = from_edges ? borders->nodes[0][i] : bmi_borders_at(borders, i, j);
            }
        }
    }
    if (from_edges && !is_line && !is_flat) {
        return blend_inside(mesh, quad, nodes);
    }
    return quad->target && !original && !is_line ? project_inside(quad, borders, nodes) : BM_OK;
}

/* Two threads may both do the work. They get the same bits, and one result is dropped. */
static bm_status compute(const bmi_mesh *mesh, bmi_quad *quad)
{
    if (atomic_load(&quad->nodes)) {
        return BM_OK;
    }
    bmi_borders borders;
    bmi_vec *nodes;
    BMI_TRY(bmi_borders_new(quad->intervals, &borders));
    bm_status status = BMI_NEW(nodes, (quad->intervals[0] + 1) * (quad->intervals[1] + 1));
    status = status == BM_OK ? fill(mesh, quad, &borders, nodes) : status;
    bmi_borders_free(&borders);
    bmi_vec *none = NULL;
    if (status != BM_OK || !atomic_compare_exchange_strong(&quad->nodes, &none, nodes)) {
        free(nodes);
    }
    return status;
}

bm_status bmi_need_quad(bmi_mesh *mesh, bmi_quad *quad)
{
    BMI_TRY(quad->original >= 0 ? compute(mesh, &mesh->quads.items[quad->original]) : BM_OK);
    return compute(mesh, quad);
}
