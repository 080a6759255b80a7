/* Compares the two sides of every join: their points, the cells behind them, and
 * the normals of surfaces. */
#include "model/geometry/motion.h"
#include "ops/check/checker.h"
#include "ops/connect/stored.h"
#include "support/parallel.h"

typedef struct mismatch {
    int64_t cells;
    double fraction; /* the largest gap, as a fraction of the local edge */
    double distance; /* the largest gap */
} mismatch;

typedef struct join_check {
    bmi_checker *checker;
    mismatch *mismatches; /* for each connection */
} join_check;

static void add_mismatch(const bmi_twins *twins, int32_t u, int32_t v, double fraction,
                         mismatch *found)
{
    bmi_face_cell own = bmi_layer_face_cell(&twins->own, u, v, 0);
    bmi_face_cell far = bmi_layer_face_cell(&twins->far, u, v, 0);
    for (int c = 0; c < 4; c++) {
        bmi_vec moved =
            twins->motion ? bmi_motion_apply(twins->motion, own.corner[c]) : own.corner[c];
        found->distance = fmax(found->distance, bmi_vec_distance(moved, far.corner[c]));
    }
    found->fraction = fmax(found->fraction, fraction);
    found->cells++;
}

static bm_status compare_cells(const bmi_checker *checker, const bmi_join_tile *tile, int32_t u,
                               int32_t v, mismatch *found)
{
    bool blanked;
    BMI_TRY(bmi_join_tile_is_blanked(tile, u, v, &blanked));
    if (blanked) {
        return BM_OK;
    }
    double fraction = bmi_twins_gap(&tile->twins, u, v);
    if (fraction > checker->options.tolerance) {
        add_mismatch(&tile->twins, u, v, fraction, found);
    }
    return BM_OK;
}

static bm_status check_join(int64_t number, int32_t worker, void *payload)
{
    const join_check *all = payload;
    const bm_connection *join = &all->checker->model->connections.items[number];
    bmi_check_workspace *workspace = &all->checker->workspaces[worker];
    bm_range range = bmi_patch_range(&join->patch);
    bmi_join_tile tile = {.join = join, .twins.motion = join->patch.info->motion};
    tile.twins.rounding = tile.twins.motion ? BMI_SINGLE_ROUNDING : BMI_ROUNDING_FRACTION;
    for (int64_t n = 0; join->to_reverse > 0 && n < bmi_tile_count(range, BMI_LAYER_TILE); n++) {
        tile.range = bmi_tile_at(range, BMI_LAYER_TILE, n);
        BMI_TRY(bmi_join_tile_load(&tile, workspace->caches));
        for (int32_t v = 0; v < tile.twins.own.cells[1]; v++) {
            for (int32_t u = 0; u < tile.twins.own.cells[0]; u++) {
                BMI_TRY(compare_cells(all->checker, &tile, u, v, &all->mismatches[number]));
            }
        }
        if (!bmi_is_lower_block(join->patch.block)) {
            bmi_measurer *measurer = bmi_checker_measurer(all->checker, worker, join->patch.block);
            BMI_TRY(bmi_measure_join(measurer, join, bmi_cells_behind(tile.range, join->face)));
        }
    }
    return BM_OK;
}

/* A surface's normal is the cross product of its two axes, in their order. It turns over with each
 * of them that the join reverses, and if the join swaps them. */
static bool flips_normal(const bm_connection *join)
{
    const bm_block *block = join->patch.block;
    if (bmi_range_dimension(bmi_block_range(block)) != 2 ||
        bmi_range_dimension(bmi_block_range(bmi_reverse(join)->patch.block)) != 2) {
        return false;
    }
    bm_transform turn = bmi_orientation(join->orientation);
    int first = block->size[0] > 1 ? 0 : 1;
    int second = block->size[2] > 1 ? 2 : 1;
    return (turn.sign[first] != turn.sign[second]) != (turn.axis[first] > turn.axis[second]);
}

static bm_status report_flip(bm_report *report, const bm_connection *join)
{
    bm_range range = bmi_patch_range(&join->patch);
    return bmi_report_add(
        report, bmi_remark("flipped_normal", join->patch.block, range, bmi_range_cells(range)),
        "the normal of the surface flips across %s", bmi_join_text(join).text);
}

static bm_status report_mismatch(bm_report *report, const bm_connection *join, mismatch found)
{
    bm_range range = bmi_patch_range(&join->patch);
    return bmi_report_add(report, bmi_fault("join_mismatch", join->patch.block, range, found.cells),
                          "%s has points up to %s apart (%s of the local edge), on %" PRId64
                          " of its %s",
                          bmi_join_text(join).text, bmi_rounded(found.distance).text,
                          bmi_rounded(found.fraction).text, found.cells,
                          bmi_counted(bmi_range_cells(range), "face cell").text);
}

bm_status bmi_check_joins(bmi_checker *checker)
{
    const bm_model *model = checker->model;
    join_check all = {.checker = checker};
    BMI_TRY(BMI_NEW_ZEROED(all.mismatches, model->connections.count));
    bm_status status = bmi_parallel_for(checker->context, "comparing joins",
                                        model->connections.count, check_join, &all);
    for (int64_t n = 0; status == BM_OK && n < model->connections.count; n++) {
        const bm_connection *join = &model->connections.items[n];
        if (all.mismatches[n].cells > 0) {
            status = report_mismatch(checker->report, join, all.mismatches[n]);
        } else if (join->to_reverse > 0 && flips_normal(join)) {
            status = report_flip(checker->report, join);
        }
    }
    free(all.mismatches);
    return status;
}
