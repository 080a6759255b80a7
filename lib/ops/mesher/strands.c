/* Fills the strands: first those on lines, then those inside panels, which follow the patch between
 * the panel's rims. A hidden vertex lies where the first strand or panel to reach it puts it, and
 * any later strand is bent to end there. */
#include "model/motion.h"
#include "ops/mesher/coons.h"
#include "ops/mesher/mesh.h"
#include "support/parallel.h"

static bm_status place_on_line(int64_t n, int32_t worker, void *payload)
{
    (void)worker;
    const bmi_mesh *mesh = payload;
    bmi_strand *strand = &mesh->strands.items[n];
    BMI_TRY(strand->nodes ? BM_OK : BMI_NEW_ZEROED(strand->nodes, strand->intervals + 1));
    const bmi_segment *segment =
        strand->segment >= 0 ? &mesh->segments.items[strand->segment] : NULL;
    strand->filled = segment && segment->line >= 0;
    if (!strand->filled) {
        return BM_OK;
    }
    const bmi_line *line = &mesh->lines.items[segment->line];
    for (int64_t k = 0; k <= strand->intervals; k++) {
        double node = (double)segment->first + (double)(k * bmi_segment_intervals(mesh, segment)) /
                                                   (double)strand->intervals;
        strand->nodes[segment->against ? strand->intervals - k : k] =
            bmi_line_at(mesh, line, bmi_line_share(line, node));
    }
    return BM_OK;
}

/* Places the ends if they are hidden, and otherwise bends the strand to them. */
static void tie_ends(const bmi_mesh *mesh, bmi_strand *strand)
{
    bmi_vec *nodes = strand->nodes;
    int64_t last = strand->intervals;
    bmi_vec gaps[2];
    for (int end = 0; end < 2; end++) {
        bmi_mesh_vertex *vertex = &mesh->vertices.items[strand->ends[end]];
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
        double share = length > 0 ? walked / length : (double)k / (double)last;
        nodes[k] = bmi_vec_add(nodes[k], bmi_vec_mix(gaps[0], gaps[1], share));
    }
    nodes[0] = mesh->vertices.items[strand->ends[0]].at;
    nodes[last] = mesh->vertices.items[strand->ends[1]].at;
}

/* Ties every filled strand, and fills the collapsed ones whose vertex is placed. */
static void tie_all(const bmi_mesh *mesh)
{
    for (int64_t n = 0; n < mesh->strands.count; n++) {
        if (mesh->strands.items[n].filled) {
            tie_ends(mesh, &mesh->strands.items[n]);
        }
    }
    for (int64_t n = 0; n < mesh->strands.count; n++) {
        bmi_strand *strand = &mesh->strands.items[n];
        for (int64_t k = 0; strand->segment < 0 && k <= strand->intervals; k++) {
            strand->nodes[k] = mesh->vertices.items[strand->ends[0]].at;
        }
    }
}

/* The segment from vertex (p, q) of a panel along its first or second direction. */
static void fill_inner(const bmi_mesh *mesh, const bmi_panel *panel, const bmi_rims *rims,
                       const int64_t at[2], int along)
{
    const int64_t *planes[2] = {panel->block->planes[panel->axes[0]],
                                panel->block->planes[panel->axes[1]]};
    int64_t from = bmi_panel_vertex(panel, at[0], at[1]);
    int64_t to = bmi_panel_vertex(panel, at[0] + !along, at[1] + along);
    int64_t count = planes[along][at[along] + 1] - planes[along][at[along]];
    bmi_strand *strand = bmi_mesh_strand(mesh, from, to, count);
    if (strand->filled || strand->segment < 0) {
        return;
    }
    const bmi_target *target = mesh->segments.items[strand->segment].target;
    for (int64_t k = 0; k <= count; k++) {
        bmi_vec point =
            bmi_rims_at(rims, planes[0][at[0]] + k * !along, planes[1][at[1]] + k * along);
        strand->nodes[from == strand->ends[0] ? k : count - k] =
            target ? bmi_project(target, point, NULL) : point;
    }
    strand->filled = true;
    tie_ends(mesh, strand);
}

static bm_status fill_panel(const bmi_mesh *mesh, const bmi_panel *panel)
{
    const bmi_mesh_block *block = panel->block;
    bmi_rims rims;
    BMI_TRY(bmi_rims_new(
        (int64_t[]){block->size[panel->axes[0]] - 1, block->size[panel->axes[1]] - 1}, &rims));
    for (int rim = 0; rim < 4; rim++) {
        int along = rim / 2;
        const int64_t *planes = block->planes[panel->axes[along]];
        int64_t across = rim % 2 * (panel->size[!along] - 1);
        for (int64_t n = 0; n + 1 < panel->size[along]; n++) {
            int64_t from = bmi_panel_vertex(panel, along ? across : n, along ? n : across);
            int64_t to = bmi_panel_vertex(panel, along ? across : n + 1, along ? n + 1 : across);
            bmi_copy_strand(mesh, from, to, planes[n + 1] - planes[n], rims.nodes[rim] + planes[n]);
        }
    }
    bmi_rims_measure(&rims);
    for (int64_t n = 0; n < 2 * panel->size[0] * panel->size[1]; n++) {
        int64_t at[2] = {n / 2 % panel->size[0], n / 2 / panel->size[0]};
        if (at[n % 2] + 1 < panel->size[n % 2]) {
            fill_inner(mesh, panel, &rims, at, (int)(n % 2));
        }
    }
    bmi_rims_free(&rims);
    return BM_OK;
}

/* How much the blocking says of a strand. Of two twins, the one with more is the original. */
static uint8_t rank_of(const bmi_mesh *mesh, const bmi_strand *strand)
{
    int64_t line = strand->segment >= 0 ? mesh->segments.items[strand->segment].line : -1;
    return line < 0 ? 0
                    : (uint8_t)(1 + mesh->lines.items[line].bunched +
                                2 * (mesh->lines.items[line].shape != NULL));
}

static void copy_image(const bmi_mesh *mesh, const bmi_strand *from, bmi_strand *to, bool against,
                       bm_motion motion)
{
    for (int64_t k = 0; k <= to->intervals; k++) {
        to->nodes[k] = bmi_motion_apply(&motion, from->nodes[against ? to->intervals - k : k]);
    }
    for (int end = 0; end < 2; end++) {
        bmi_mesh_vertex *vertex = &mesh->vertices.items[to->ends[end]];
        vertex->at = vertex->stated ? vertex->at : to->nodes[end * to->intervals];
    }
}

static void match_rims(const bmi_mesh *mesh, const bmi_side *side, uint8_t *ranks)
{
    static const int64_t one_cell[2] = {1, 1};
    const bmi_side_use *use = &side->uses[0];
    bmi_panel panel = bmi_block_side(&mesh->blocks.items[use->block], use->face);
    int64_t intervals[2];
    bmi_panel_corners(&panel, use->hexa[panel.axes[0]], use->hexa[panel.axes[1]], intervals);
    bmi_corners image;
    for (int c = 0; c < 4; c++) {
        int64_t there = bmi_turned_node(side->to_twin, one_cell, c & 1, c >> 1);
        image.at[c] = mesh->sides.items[side->twin].uses[0].corners.at[there];
    }
    bm_motion motion = mesh->motions.items[side->motion].motion;
    for (int rim = 0; rim < (mesh->blocking->dimension == 3 ? 4 : 1); rim++) {
        int64_t starts[2] = {bmi_rim_end(use->corners, rim, 0), bmi_rim_end(image, rim, 0)};
        bmi_strand *own =
            bmi_mesh_strand(mesh, starts[0], bmi_rim_end(use->corners, rim, 1), intervals[rim / 2]);
        bmi_strand *far =
            bmi_mesh_strand(mesh, starts[1], bmi_rim_end(image, rim, 1), intervals[rim / 2]);
        if (own == far || !own->filled || !far->filled) {
            continue;
        }
        bool against = (starts[0] == own->ends[0]) != (starts[1] == far->ends[0]);
        uint8_t *own_rank = &ranks[own - mesh->strands.items];
        uint8_t *far_rank = &ranks[far - mesh->strands.items];
        if (*own_rank >= *far_rank) {
            copy_image(mesh, own, far, against, motion);
        } else {
            copy_image(mesh, far, own, against, bmi_motion_invert(&motion));
        }
        *own_rank = *far_rank = (uint8_t)bmi_max(*own_rank, *far_rank);
    }
}

static bm_status match_twins(const bmi_mesh *mesh)
{
    if (mesh->motions.count == 0) {
        return BM_OK;
    }
    uint8_t *ranks;
    BMI_TRY(BMI_NEW(ranks, mesh->strands.count));
    for (int64_t n = 0; n < mesh->strands.count; n++) {
        ranks[n] = rank_of(mesh, &mesh->strands.items[n]);
    }
    for (int64_t motion = 0; motion < mesh->motions.count; motion++) {
        for (int64_t n = 0; n < mesh->sides.count; n++) {
            if (mesh->sides.items[n].motion == motion && !mesh->sides.items[n].unequal) {
                match_rims(mesh, &mesh->sides.items[n], ranks);
            }
        }
    }
    free(ranks);
    tie_all(mesh);
    return BM_OK;
}

/* After a failure, another call starts afresh and gives the same bits. */
static bm_status fill_strands(bmi_mesh *mesh, const bm_context *context)
{
    for (int64_t n = 0; n < mesh->vertices.count; n++) {
        if (!mesh->vertices.items[n].stated) {
            mesh->vertices.items[n].placed = false;
        }
    }
    BMI_TRY(bmi_spread_lines(mesh, context));
    BMI_TRY(bmi_parallel_for(context, "meshing edges", mesh->strands.count, place_on_line, mesh));
    tie_all(mesh);
    BMI_TRY(match_twins(mesh));
    for (int64_t n = 0; n < bmi_mesh_panel_count(mesh); n++) {
        bmi_panel panel = bmi_mesh_panel(mesh, n);
        BMI_TRY(panel.size[0] * panel.size[1] > 4 ? fill_panel(mesh, &panel) : BM_OK);
    }
    tie_all(mesh);
    return match_twins(mesh);
}

bm_status bmi_need_strands(bmi_mesh *mesh, const bm_context *context)
{
    if (atomic_load(&mesh->has_strands)) {
        return BM_OK;
    }
    pthread_mutex_lock(&mesh->lock);
    bm_status status = atomic_load(&mesh->has_strands) ? BM_OK : fill_strands(mesh, context);
    atomic_store(&mesh->has_strands, status == BM_OK);
    pthread_mutex_unlock(&mesh->lock);
    return status;
}
