#include "merge_testing.h"

enum {
    CASES_PER_TEST = 10,
    FACE_CRITERIA =
        BM_MERGE_FACE_CONDITION | BM_MERGE_FACE_SURFACE | BM_MERGE_FACE_LABEL | BM_MERGE_FACE_SIDE
};

static bm_merge_options random_options(bmi_random *random)
{
    bm_merge_options options = default_options();
    uint64_t bits = bmi_random_bits(random);
    options.criteria ^= (uint32_t)(bits & bits >> 10 & 1023);
    options.max_hexas = bmi_random_below(random, 3) ? 0 : 1 + bmi_random_below(random, 12);
    options.max_cells = bmi_random_below(random, 3) ? 0 : 1 + bmi_random_below(random, 100);
    options.effort = bmi_random_below(random, 4) == 0;
    options.seed = bits;
    return options;
}

static bm_model *replayed(const bm_model *model, bm_merge_options options, const bm_model *merged)
{
    bm_model *schedule;
    assert_ok(bm_merge_schedule(merged, NULL, &schedule));
    assert_valid(schedule);
    assert_that(schedule->cell_count == merged->hexas.count, "a schedule has a cell for each hexa");
    assert_that(schedule->repairs.count == 0, "%s", bm_model_repair(schedule, 0, NULL));
    options.schedule = schedule;
    bm_model *again = merge_checked(model, &options);
    bm_model_free(schedule);
    return again;
}

START_TEST(random_merges_keep_cells_conditions_and_criteria)
{
    bmi_random random = {(uint64_t)_i};
    for (int n = 0; n < CASES_PER_TEST; n++) {
        bm_model *model = make_maze(random_maze(&random));
        bm_merge_options options = random_options(&random);
        bm_model *merged = merge_checked(model, &options);
        bool may_cut = options.max_cells || options.max_hexas || options.criteria & FACE_CRITERIA;
        assert_that(may_cut || merged->blocks.count <= model->blocks.count, "blocks were added");
        bm_model *again = replayed(model, options, merged);
        assert_same_merge(merged, again);
        assert_same_topology(merged, again);
        bm_model_free(model);
        bm_model_free(merged);
        bm_model_free(again);
    }
}
END_TEST

START_TEST(schedules_serve_any_density)
{
    bmi_random random = {(uint64_t)_i + 1000};
    for (int n = 0; n < CASES_PER_TEST; n++) {
        maze shape = random_maze(&random);
        bm_model *coarse = make_maze(shape);
        shape.density = 2;
        bm_model *fine = make_maze(shape);
        bm_merge_options options = random_options(&random);
        bm_model *merged;
        assert_ok(bm_merge(coarse, &options, NULL, &merged));
        options.max_cells = 0;
        bm_model *again = replayed(fine, options, merged);
        assert_that(again->blocks.count == merged->blocks.count, "the counts differ");
        bm_model_free(coarse);
        bm_model_free(fine);
        bm_model_free(merged);
        bm_model_free(again);
    }
}
END_TEST

START_TEST(merging_again_is_never_worse)
{
    bmi_random random = {(uint64_t)_i + 2000};
    for (int n = 0; n < CASES_PER_TEST; n++) {
        bm_model *model = make_maze(random_maze(&random));
        bm_merge_options options = random_options(&random);
        options.criteria |=
            BM_MERGE_PATCH_CONDITION | BM_MERGE_PATCH_SURFACE | BM_MERGE_PATCH_LABEL;
        bm_model *merged;
        assert_ok(bm_merge(model, &options, NULL, &merged));
        options.effort = 0;
        options.max_hexas = 0;
        assert_that(merged_count(merged, options) <= merged->blocks.count, "blocks were added");
        bm_model_free(model);
        bm_model_free(merged);
    }
}
END_TEST

START_TEST(threads_change_nothing)
{
    bm_model *model =
        make_maze((maze){.seed = (uint64_t)_i, .sectors = 5, .size = {3, 3, 4}, .hole_percent = 8});
    bm_merge_options options = default_options();
    options.max_cells = _i % 2 ? 90 : 0;
    warning_log log;
    warning_log_open(&log, 3);
    bm_model *alone;
    bm_model *together;
    assert_ok(bm_merge(model, &options, NULL, &alone));
    assert_ok(bm_merge(model, &options, log.context, &together));
    assert_same_merge(alone, together);
    warning_log_close(&log);
    bm_model_free(model);
    bm_model_free(alone);
    bm_model_free(together);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, random_merges_keep_cells_conditions_and_criteria, 0, 30);
    tcase_add_loop_test(tests, schedules_serve_any_density, 0, 6);
    tcase_add_loop_test(tests, merging_again_is_never_worse, 0, 6);
    tcase_add_loop_test(tests, threads_change_nothing, 0, 2);
}
