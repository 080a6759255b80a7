/* The public calls: from options to rules, and what the caller should know about the result. */
#include <blockmesh/hexa.h>
#include <blockmesh/split.h>

#include "ops/split/deal.h"
#include "support/context.h"
#include "support/sized.h"

#include <math.h>

enum { MOST_LEVELS = 31, ALL_AXES = BM_UNCUT_I | BM_UNCUT_J | BM_UNCUT_K };

/* A balance that misses its aim by less than this is not worth a warning. */
static const double NEAR_MISS = 0.02;

static const bm_split_options DEFAULTS = {.struct_size = sizeof(bm_split_options),
                                          .imbalance = 1.01,
                                          .multigrid_levels = 1,
                                          .use_metis = 1};

bm_status bm_split_options_init(bm_split_options *options, uint64_t struct_size)
{
    return bmi_sized_init(options, struct_size, &DEFAULTS, sizeof DEFAULTS);
}

static bm_status check_options(const bm_split_options *options, int32_t ranks)
{
    if (ranks < 1) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "expected at least 1 rank, found %d", ranks);
    }
    if (!(options->imbalance >= 1)) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "the imbalance must be at least 1");
    }
    if (options->multigrid_levels < 1 || options->multigrid_levels > MOST_LEVELS) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "expected 1 to %d multigrid levels, found %d",
                        MOST_LEVELS, options->multigrid_levels);
    }
    if (options->min_thickness < 0) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "the least thickness, %d, is negative",
                        options->min_thickness);
    }
    if (options->uncut & ~(uint32_t)ALL_AXES) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "uncut is %u, which is no set of axes", options->uncut);
    }
    return BM_OK;
}

static bool is_coarsened(const bmi_split_rules *rules, const bm_block *block, int axis)
{
    return block->size[axis] > 2 && !(rules->uncut >> axis & 1);
}

static bm_status check_levels(const bm_model *model, const bmi_split_rules *rules, int32_t levels)
{
    for (int64_t n = 0; n < model->blocks.count; n++) {
        const bm_block *block = &model->blocks.items[n];
        for (int a = 0; a < 3; a++) {
            int64_t cells = block->size[a] - 1;
            if (is_coarsened(rules, block, a) && cells % rules->step != 0) {
                return BMI_FAIL(BM_ERROR_ARGUMENT,
                                "block '%s' has %" PRId64 " cells along %c, but %d multigrid levels "
                                "need a multiple of %" PRId64,
                                block->name, cells, "ijk"[a], levels, rules->step);
            }
        }
    }
    return BM_OK;
}

static int64_t capacity_of(const bmi_task *task, const bmi_split_rules *rules)
{
    int64_t capacity = 0;
    for (int64_t n = 0; n < task->pieces.count; n++) {
        capacity += bmi_box_capacity(rules, &task->pieces.items[n].box);
    }
    return capacity;
}

static bm_status choose_thickness(const bmi_task *task, int32_t wanted, bmi_split_rules *rules)
{
    rules->thickness = bmi_divide_up(wanted ? wanted : 2, rules->step) * rules->step;
    if (!wanted && capacity_of(task, rules) < task->ranks) {
        rules->thickness = rules->step;
    }
    int64_t capacity = capacity_of(task, rules);
    int64_t cells = bmi_task_cells(task);
    if (cells < task->ranks) {
        return BMI_FAIL(BM_ERROR_ARGUMENT,
                        "cannot split for %d ranks: the grid has only %" PRId64 " cell%s",
                        task->ranks, cells, cells == 1 ? "" : "s");
    }
    if (capacity < task->ranks) {
        return BMI_FAIL(BM_ERROR_ARGUMENT,
                        "cannot split for %d ranks: the multigrid levels, least thickness and "
                        "uncut axes allow only %" PRId64 " piece%s",
                        task->ranks, capacity, capacity == 1 ? "" : "s");
    }
    return BM_OK;
}

/* The largest number that divides the cells of every possible piece. */
static int64_t quantum_of(const bmi_task *task, const bmi_split_rules *rules)
{
    int64_t quantum = 0;
    for (int64_t n = 0; n < task->pieces.count; n++) {
        const bmi_box *box = &task->pieces.items[n].box;
        int64_t cells = 1;
        for (int a = 0; a < 3; a++) {
            cells *= bmi_may_cut(rules, box, a) ? rules->step : bmi_max(bmi_box_width(box, a), 1);
        }
        while (cells != 0) {
            int64_t rest = quantum % cells;
            quantum = cells;
            cells = rest;
        }
    }
    return bmi_max(quantum, 1);
}

static int64_t allowed_load(int64_t cells, int32_t ranks, double imbalance)
{
    int64_t allowed = (int64_t)fmin(imbalance * (double)cells / ranks, (double)cells);
    return bmi_max(allowed, bmi_divide_up(cells, ranks));
}

static bm_status find_deal(const bm_model *model, const bmi_task *task,
                           const bm_split_options *options, const bm_context *context,
                           bmi_split_rules *rules, bmi_deal *deal)
{
    BMI_TRY(check_levels(model, rules, options->multigrid_levels));
    BMI_TRY(choose_thickness(task, options->min_thickness, rules));
    BMI_TRY(bmi_check_limit(context, BM_LIMIT_BLOCKS, task->ranks));
    int64_t quantum = quantum_of(task, rules);
    int64_t allowed = allowed_load(model->cell_count, task->ranks, options->imbalance);
    int64_t least = bmi_divide_up(model->cell_count / quantum, task->ranks);
    rules->limit = bmi_max(allowed / quantum, least) * quantum;
    BMI_TRY(bmi_deal_find(task, rules, quantum, context, deal));
    if (deal->peak > allowed_load(model->cell_count, task->ranks, options->imbalance + NEAR_MISS)) {
        bmi_warn(context,
                 "the largest load is %" PRId64 " cells, above the %" PRId64 " aimed at; finer "
                 "balance needs thinner pieces, fewer ranks or freer cuts",
                 deal->peak, allowed);
    }
    return BM_OK;
}

static bool ends_on_coarse_points(const bmi_split_rules *rules, const bmi_patch *patch)
{
    for (int a = 0; a < 3; a++) {
        if (is_coarsened(rules, patch->block, a) &&
            (patch->box.lo[a] % rules->step || patch->box.hi[a] % rules->step)) {
            return false;
        }
    }
    return true;
}

/* Cuts lie on coarse points, and so do their images across every join that ends on such points. */
static void warn_of_fine_joins(const bm_model *model, const bmi_split_rules *rules,
                               const bm_context *context)
{
    for (int64_t n = 0; rules->step > 1 && n < model->connections.count; n++) {
        const bmi_patch *patch = &model->connections.items[n].patch;
        if (!ends_on_coarse_points(rules, patch)) {
            bmi_warn(context,
                     "the input's join at %s ends between the points of the coarsest level, so "
                     "some joins of the pieces do too",
                     bmi_place_text(patch->block, bmi_patch_range(patch)).text);
            return;
        }
    }
}

bm_status bm_split(const bm_model *model, int32_t ranks, const bm_split_options *options,
                         const bm_context *context, bm_model **result)
{
    BMI_REQUIRE(result);
    *result = NULL;
    BMI_REQUIRE(model);
    bm_split_options wanted = DEFAULTS;
    BMI_TRY(bmi_sized_accept(&wanted, sizeof wanted, options));
    BMI_TRY(check_options(&wanted, ranks));
    bmi_split_rules rules = {.step = (int64_t)1 << (wanted.multigrid_levels - 1),
                             .uncut = wanted.uncut,
                             .use_metis = wanted.use_metis != 0};
    bmi_task task = {0};
    bmi_deal deal = {0};
    bm_status status = bmi_task_of_model(model, ranks, &task);
    if (status == BM_OK) {
        status = find_deal(model, &task, &wanted, context, &rules, &deal);
    }
    bmi_task_free(&task);
    if (status == BM_OK) {
        warn_of_fine_joins(model, &rules, context);
        status = bmi_deal_build(model, &deal.pieces, context, result);
    }
    free(deal.pieces.items);
    return status;
}

bm_status bm_split_source(const bm_block *piece, int64_t *block, bm_range *range)
{
    BMI_REQUIRE(piece);
    const bm_hexa *hexas = &piece->model->hexas.items[piece->first_hexa];
    int64_t first_source;
    bm_transform shift;
    BMI_TRY(bm_hexa_source(hexas, &first_source, NULL, &shift));
    for (int64_t n = 0; n < bmi_block_hexa_count(piece); n++) {
        int64_t source;
        bm_transform to_source;
        BMI_TRY(bm_hexa_source(&hexas[n], &source, NULL, &to_source));
        if (source != first_source || !bmi_transform_equal(to_source, shift) ||
            bmi_orientation_of(shift) != 0) {
            return BMI_FAIL(BM_ERROR_ARGUMENT,
                            "block '%s' is no piece of one block; ask each of its hexas instead",
                            piece->name);
        }
    }
    if (block) {
        *block = first_source;
    }
    if (range) {
        *range = bmi_map_range(shift, bmi_block_range(piece));
    }
    return BM_OK;
}
