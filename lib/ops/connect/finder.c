/* The search goes in rounds, each on the face cells that the ones before left open.
 *
 * A round gives hash keys to places in space (keys.c, marks.c) and pairs equal keys into seeds
 * (seeds.c). A seed whose corners match fixes how one sheet lies over the other, and all points of
 * that overlap are then compared (match.c). Last, rival claims on a cell are decided (settle.c).
 *
 * The rounds differ only in what gets a key. The first has one for each sheet, which finds whole
 * faces. The second looks for the corners of sheets among all cells, which finds nearly all partial
 * faces. The third compares all cells with all, so that nothing is missed, and one more does the
 * same for each periodic motion.
 *
 * Points are read again for each pass unless they are few (sheets.c), so a grid need not fit into
 * memory. */
#include "ops/connect/search.h"

typedef bm_status (*mark_fn)(bmi_search *search, bmi_harvest *marks);

bm_status bmi_check_tolerance(double tolerance)
{
    if (!(tolerance >= 0 && tolerance <= 0.4)) {
        return BMI_FAIL(BM_ERROR_ARGUMENT,
                        "a tolerance is a share of the local edge length, from 0 to 0.4");
    }
    return BM_OK;
}

static bm_status find_seeds(bmi_search *search, mark_fn mark, bmi_seeds *seeds)
{
    bmi_harvest marks = {.item_size = sizeof(bmi_mark)};
    bm_status status = mark(search, &marks);
    if (status == BM_OK) {
        status = bmi_pair_marks(search, marks.items, marks.count, seeds);
    }
    free(marks.items);
    return status;
}

static bm_status run_round(bmi_search *search, mark_fn mark)
{
    bmi_search_take_stock(search);
    if (search->open == 0) {
        return BM_OK;
    }
    bmi_seeds seeds = {0};
    bmi_harvest matches = {.item_size = sizeof(bmi_match)};
    bm_status status = find_seeds(search, mark, &seeds);
    if (status == BM_OK) {
        status = bmi_match_seeds(search, &seeds, &matches);
    }
    free(seeds.items);
    free(seeds.first);
    if (status == BM_OK) {
        status = bmi_settle_matches(search, matches.items, matches.count);
    }
    free(matches.items);
    return status;
}

static bm_status run_rounds(bmi_search *search)
{
    BMI_TRY(bmi_search_begin(search));
    BMI_TRY(run_round(search, bmi_mark_whole_sheets));
    BMI_TRY(run_round(search, bmi_mark_corners));
    BMI_TRY(run_round(search, bmi_mark_all_cells));
    for (search->motion = 0; search->motion < search->query.motion_count; search->motion++) {
        BMI_TRY(run_round(search, bmi_mark_moved_cells));
    }
    return bmi_fuse_touches(search);
}

bm_status bmi_find_touches(const bmi_finder_query *query, const bm_context *context,
                           bmi_finds *finds)
{
    bmi_search search = {.query = *query, .context = context, .finds = finds, .motion = -1};
    bm_status status = run_rounds(&search);
    bmi_search_end(&search);
    return status;
}

void bmi_finds_free(bmi_finds *finds)
{
    free(finds->touches.items);
    free(finds->poles.items);
    *finds = (bmi_finds){0};
}
