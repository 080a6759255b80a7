/* The faces of hexas: which there are, and their nodes. */
#include "model/motion.h"
#include "ops/mesher/coons.h"
#include "ops/mesher/mesh.h"

bmi_quad *bmi_mesh_quad(const bmi_mesh *mesh, bmi_corners corners, const int64_t intervals[2],
                        bmi_turn *turn)
{
    uint64_t hash = bmi_corners_hash(corners);
    int64_t cursor = 0;
    for (int64_t n; (n = bmi_table_next(&mesh->quad_table, hash, &cursor)) >= 0;) {
        bmi_quad *quad = &mesh->quads.items[n];
        for (*turn = -1; (*turn = bmi_corners_match(corners, quad->corners, *turn)) >= 0;) {
            int swap = *turn >> 2;
            if (quad->intervals[swap] == intervals[0] && quad->intervals[!swap] == intervals[1]) {
                return quad;
            }
        }
    }
    return NULL;
}

static bm_status add_quads(bmi_mesh *mesh, const bmi_panel *panel)
{
    for (int64_t n = 0; n < (panel->size[0] - 1) * (panel->size[1] - 1); n++) {
        bmi_quad quad = {.original = -1};
        quad.corners = bmi_panel_corners(panel, n % (panel->size[0] - 1), n / (panel->size[0] - 1),
                                         quad.intervals);
        bmi_turn turn;
        if (bmi_mesh_quad(mesh, quad.corners, quad.intervals, &turn)) {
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
    const bmi_side_use *use = &side->uses[0];
    bmi_panel panel = bmi_block_side(&mesh->blocks.items[use->block], use->face);
    int64_t intervals[2];
    bmi_turn turn;
    bmi_panel_corners(&panel, use->hexa[panel.axes[0]], use->hexa[panel.axes[1]], intervals);
    return bmi_mesh_quad(mesh, use->corners, intervals, &turn);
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
static void pass_target_to_rims(const bmi_mesh *mesh, const bmi_quad *quad)
{
    for (int rim = 0; rim < 4 && quad->target; rim++) {
        bmi_segment *segment = bmi_mesh_segment(mesh, bmi_rim_end(quad->corners, rim, 0),
                                                bmi_rim_end(quad->corners, rim, 1));
        if (segment) {
            bool agree = !segment->target || segment->target == quad->target;
            segment->target = agree ? quad->target : bmi_mesh_target(mesh, 0);
        }
    }
}

bm_status bmi_find_quads(bmi_mesh *mesh)
{
    const bm_blocking *blocking = mesh->blocking;
    for (int64_t n = 0; n < bmi_mesh_panel_count(mesh); n++) {
        bmi_panel panel = bmi_mesh_panel(mesh, n);
        BMI_TRY(add_quads(mesh, &panel));
    }
    for (int64_t n = 0; blocking->dimension == 2 && n < blocking->faces.count; n++) {
        mark_surface(mesh, &blocking->faces.items[n]);
    }
    for (int64_t n = 0; blocking->dimension == 3 && n < mesh->sides.count; n++) {
        if (mesh->sides.items[n].motion >= 0 && !mesh->sides.items[n].unequal) {
            link_image(mesh, &mesh->sides.items[n]);
        }
    }
    for (int64_t n = 0; n < mesh->quads.count; n++) {
        pass_target_to_rims(mesh, &mesh->quads.items[n]);
    }
    return BM_OK;
}

void bmi_copy_strand(const bmi_mesh *mesh, int64_t from, int64_t to, int64_t intervals,
                     bmi_vec *nodes)
{
    const bmi_strand *strand = bmi_mesh_strand(mesh, from, to, intervals);
    for (int64_t n = 0; n <= intervals; n++) {
        nodes[n] = strand->nodes[from == strand->ends[0] ? n : intervals - n];
    }
}

/* A rim that follows a curve is seldom exactly on the surface. Fading its offset into the quad
 * keeps the thin cells beside it from folding. */
static bm_status project_inside(const bmi_quad *quad, const bmi_rims *rims, bmi_vec *nodes)
{
    bmi_rims offsets;
    BMI_TRY(bmi_rims_new(quad->intervals, &offsets));
    for (int rim = 0; rim < 4; rim++) {
        for (int64_t n = 0; n <= quad->intervals[rim / 2]; n++) {
            bmi_vec node = rims->nodes[rim][n];
            offsets.nodes[rim][n] = bmi_vec_sub(node, bmi_project(quad->target, node, NULL));
            offsets.shares[rim][n] = rims->shares[rim][n];
        }
    }
    for (int64_t j = 1; j < quad->intervals[1]; j++) {
        for (int64_t i = 1; i < quad->intervals[0]; i++) {
            bmi_vec *node = &nodes[i + (quad->intervals[0] + 1) * j];
            *node =
                bmi_vec_add(bmi_project(quad->target, *node, NULL), bmi_rims_at(&offsets, i, j));
        }
    }
    bmi_rims_free(&offsets);
    return BM_OK;
}

static bm_status fill(const bmi_mesh *mesh, const bmi_quad *quad, bmi_rims *rims, bmi_vec *nodes)
{
    const int64_t *last = quad->intervals;
    const int64_t *corners = quad->corners.at;
    const bmi_vec *original =
        quad->original >= 0 ? atomic_load(&mesh->quads.items[quad->original].nodes) : NULL;
    bool is_line = corners[0] == corners[1] && corners[2] == corners[3];
    for (int rim = 0; rim < 4; rim++) {
        bmi_copy_strand(mesh, bmi_rim_end(quad->corners, rim, 0),
                        bmi_rim_end(quad->corners, rim, 1), last[rim / 2], rims->nodes[rim]);
    }
    bmi_rims_measure(rims);
    for (int64_t j = 0; j <= last[1]; j++) {
        for (int64_t i = 0; i <= last[0]; i++) {
            bmi_vec *node = &nodes[i + (last[0] + 1) * j];
            if (j == 0 || j == last[1]) {
                *node = rims->nodes[j > 0][i];
            } else if (i == 0 || i == last[0] || is_line) {
                *node = rims->nodes[2 + (i > 0)][j];
            } else if (original) {
                *node = bmi_motion_apply(&mesh->motions.items[quad->motion].motion,
                                         original[bmi_turned_node(quad->to_original, last, i, j)]);
            } else {
                *node = bmi_rims_at(rims, i, j);
            }
        }
    }
    return quad->target && !original && !is_line ? project_inside(quad, rims, nodes) : BM_OK;
}

/* Two threads may both do the work. They get the same bits, and one result is dropped. */
static bm_status compute(const bmi_mesh *mesh, bmi_quad *quad)
{
    if (atomic_load(&quad->nodes)) {
        return BM_OK;
    }
    bmi_rims rims;
    bmi_vec *nodes;
    BMI_TRY(bmi_rims_new(quad->intervals, &rims));
    bm_status status = BMI_NEW(nodes, (quad->intervals[0] + 1) * (quad->intervals[1] + 1));
    status = status == BM_OK ? fill(mesh, quad, &rims, nodes) : status;
    bmi_rims_free(&rims);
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
