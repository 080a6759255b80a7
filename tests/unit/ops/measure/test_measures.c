/* bm_add_measures(), against the checker, the metrics and the walls. */
#include "testing.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *const NAMES[] = {"Volume",           "ScaledJacobian", "Skew",
                                    "AspectRatio",      "Growth",         "Stretching",
                                    "NonOrthogonality", "FirstCellHeight"};

/* Frees `model`, which the result must outlive. */
static bm_model *measured(bm_model *model, const char *names, const bm_walls_options *walls)
{
    bm_model *result;
    assert_ok(bm_add_measures(model, names, walls, NULL, &result));
    bm_model_free(model);
    return result;
}

static double *values_of(const bm_model *model, int64_t block, const char *name)
{
    const bm_block *own = bm_model_block(model, block);
    double *values = calloc((size_t)bm_block_cell_count(own), sizeof *values);
    assert_ok(bm_block_copy_values(own, bm_model_find_variable(model, "Measures", name), NULL,
                                   BM_VALUE_FLOAT64, values, NULL));
    return values;
}

static double value_at(const bm_model *model, int64_t block, const char *name,
                       const int64_t cell[3])
{
    double value;
    bm_range one = bmi_range_between(cell, cell);
    assert_ok(bm_block_copy_values(bm_model_block(model, block),
                                   bm_model_find_variable(model, "Measures", name), &one,
                                   BM_VALUE_FLOAT64, &value, NULL));
    return value;
}

typedef struct totals {
    double min, max, sum;
    int64_t count; /* of those that are numbers */
} totals;

static totals totals_of(const bm_model *model, const char *name)
{
    totals all = {INFINITY, -INFINITY, 0, 0};
    for (int64_t b = 0; b < bm_model_block_count(model); b++) {
        double *values = values_of(model, b, name);
        for (int64_t n = 0; n < bm_block_cell_count(bm_model_block(model, b)); n++) {
            if (!isnan(values[n])) {
                all = (totals){fmin(all.min, values[n]), fmax(all.max, values[n]),
                               all.sum + values[n], all.count + 1};
            }
        }
        free(values);
    }
    return all;
}

static sample_box some_box(int n)
{
    return (sample_box){.blocks = {3, 2, n % 2 ? 2 : 0},
                        .cells = 3,
                        .seed = 1 + (uint64_t)n,
                        .mirrored = true,
                        .bricks = n % 3 == 0,
                        .periodic = n % 4 < 2,
                        .iblank = n >= 6};
}

START_TEST(extremes_are_those_of_the_report)
{
    bm_model *model = measured(make_box(some_box(_i)), NULL, NULL);
    bm_report *report;
    assert_ok(bm_check(model, NULL, NULL, &report));
    for (bm_measure measure = 0; measure <= BM_MEASURE_FIRST_CELL_HEIGHT; measure++) {
        const bm_quality *quality = bm_report_quality(report, measure);
        totals found = totals_of(model, NAMES[measure]);
        ck_assert_int_eq(found.count, bm_report_quality(report, BM_MEASURE_VOLUME)->count);
        ck_assert(_i >= 6 ? found.count < bm_model_cell_count(model) : quality->count > 0);
        if (quality->count > 0) {
            ck_assert_double_eq(found.max, quality->max);
            ck_assert(measure > BM_MEASURE_ASPECT || found.min == quality->min);
            ck_assert_double_eq(
                value_at(model, quality->worst_block, NAMES[measure], quality->worst_cell),
                measure <= BM_MEASURE_JACOBIAN ? quality->min : quality->max);
        }
    }
    bm_report_free(report);
    bm_model_free(model);
}
END_TEST

START_TEST(a_value_is_the_same_in_any_range)
{
    bm_model *model = measured(make_box(some_box(_i)), "all", NULL);
    for (int64_t v = 0; v < bm_model_variable_count(model); v++) {
        const char *name = bm_model_variable(model, v)->name;
        double *values = values_of(model, 1, name);
        bm_range cells;
        assert_ok(bm_block_variable_range(bm_model_block(model, 1), v, 0, &cells));
        for (int64_t n = 0; n < bmi_range_points(cells); n++) {
            int64_t at[3];
            bmi_range_index(cells, n, at);
            double alone = value_at(model, 1, name, at);
            assert_that(alone == values[n] || (isnan(alone) && isnan(values[n])), "%s", name);
        }
        free(values);
    }
    bm_model_free(model);
}
END_TEST

/* Both cells of a face get its value, whether or not it is a join. */
START_TEST(a_merge_leaves_the_values_of_faces_as_they_are)
{
    sample_box box = some_box(_i);
    box.mirrored = false;
    bm_model *pieces = measured(make_box(box), NULL, NULL);
    bm_model *whole;
    assert_ok(bm_merge(pieces, NULL, NULL, &whole));
    whole = measured(whole, NULL, NULL);
    ck_assert_int_lt(bm_model_block_count(whole), bm_model_block_count(pieces));
    for (bm_measure m = BM_MEASURE_STRETCHING; m <= BM_MEASURE_FIRST_CELL_HEIGHT; m++) {
        ck_assert_double_eq_tol(totals_of(whole, NAMES[m]).sum, totals_of(pieces, NAMES[m]).sum,
                                1e-8);
    }
    ck_assert_double_eq(totals_of(whole, "Growth").min, 1);
    ck_assert_double_eq(totals_of(whole, "FirstCellHeight").min, 0);
    bm_model_free(whole);
    bm_model_free(pieces);
}
END_TEST

START_TEST(threads_change_nothing)
{
    bm_model *box = make_box((sample_box){.blocks = {1, 1, 0}, .cells = 100, .periodic = true});
    bm_model *models[2];
    for (int n = 0; n < 2; n++) {
        warning_log log;
        warning_log_open(&log, n ? 3 : 1);
        assert_ok(bm_add_measures(box, "volume,non-orthogonality", NULL, log.context, &models[n]));
        warning_log_close(&log);
    }
    for (int64_t v = 0; v < 2; v++) {
        const char *name = bm_model_variable(models[0], v)->name;
        double *values[2] = {values_of(models[0], 0, name), values_of(models[1], 0, name)};
        ck_assert_mem_eq(values[0], values[1], sizeof(double[100][100]));
        free(values[0]);
        free(values[1]);
    }
    bm_model_free(models[0]);
    bm_model_free(models[1]);
    bm_model_free(box);
}
END_TEST

static bm_walls_options walls_named(const char *const *name)
{
    bm_walls_options options;
    assert_ok(bm_walls_options_init(&options, sizeof options));
    options.conditions = name;
    options.condition_count = 1;
    return options;
}

START_TEST(centroids_and_distances_are_those_that_a_solver_gets)
{
    bm_walls_options options = walls_named(&(const char *){"ym?n"});
    bm_model *model = measured(make_box(some_box(1)), NULL, &options);
    const bm_block *block = bm_model_block(model, 2);
    double expected[4][27];
    bm_walls *walls;
    assert_ok(bm_walls_new(model, &options, NULL, &walls));
    assert_ok(bm_walls_distance(walls, block, BM_SITES_CELLS, NULL, NULL, NULL, expected[3], NULL));
    assert_ok(bm_block_cell_metrics(block, NULL, NULL, NULL, NULL,
                                    &(bm_points){expected[0], expected[1], expected[2], {0}}));
    const char *const names[] = {"CentroidX", "CentroidY", "CentroidZ", "TurbulentDistance"};
    for (int n = 0; n < 4; n++) {
        double *values = values_of(model, 2, names[n]);
        ck_assert_mem_eq(values, expected[n], sizeof expected[n]);
        free(values);
    }
    /* One side has 9 x 6 cells, each about a sixth high. */
    ck_assert_double_eq_tol(totals_of(model, "FirstCellHeight").sum, 9, 2);
    bm_walls_free(walls);
    bm_model_free(model);
}
END_TEST

START_TEST(measuring_again_replaces_only_what_is_asked_for)
{
    bm_model *model = measured(make_box(some_box(1)), "Wall_Distance, skew", NULL);
    double before = totals_of(model, "TurbulentDistance").sum;
    double skew = totals_of(model, "Skew").sum;
    bm_walls_options options = walls_named(&(const char *){"zmax"});
    model = measured(model, "volume,TurbulentDistance", &options);
    ck_assert_int_eq(bm_model_variable_count(model), 3);
    ck_assert_double_gt(totals_of(model, "TurbulentDistance").sum, 2 * before);
    ck_assert_double_eq(totals_of(model, "Skew").sum, skew);
    bm_model_free(model);
}
END_TEST

/* One block of two slabs, read in chunks that straddle them; and many blocks on three threads. */
START_TEST(distances_that_are_computed_ahead_keep_their_places)
{
    bm_model *box = make_box(_i ? (sample_box){.blocks = {4, 3, 2}, .cells = 2, .seed = 3}
                                : (sample_box){.blocks = {1, 1, 0}, .cells = 380});
    bm_walls_options options = walls_named(&(const char *){"xmin"});
    bm_walls *walls;
    bm_model *model;
    warning_log log;
    warning_log_open(&log, 3);
    assert_ok(bm_walls_new(box, &options, NULL, &walls));
    assert_ok(bm_add_measures(box, "wall-distance", &options, log.context, &model));
    warning_log_close(&log);
    for (int64_t b = 0; b < bm_model_block_count(box); b++) {
        bm_range whole;
        bm_range chunk;
        assert_ok(bm_block_variable_range(bm_model_block(model, b), 0, 0, &whole));
        for (int64_t n = 0; bmi_range_chunk(whole, 5000, n, &chunk); n++) {
            static double found[5000];
            static double expected[5000];
            assert_ok(bm_block_copy_values(bm_model_block(model, b), 0, &chunk, BM_VALUE_FLOAT64,
                                           found, NULL));
            if (n < 2 || n > 25) {
                assert_ok(bm_walls_distance(walls, bm_model_block(box, b), BM_SITES_CELLS, &chunk,
                                            NULL, NULL, expected, NULL));
                ck_assert(!memcmp(found, expected, sizeof *found * bmi_range_points(chunk)));
            }
        }
    }
    bm_walls_free(walls);
    bm_model_free(model);
    bm_model_free(box);
}
END_TEST

START_TEST(walls_are_needed_only_by_name)
{
    bm_model *bare = make_box((sample_box){.blocks = {1, 1, 1}, .bare = true});
    bm_model *result;
    warning_log log;
    warning_log_open(&log, 1);
    assert_ok(bm_add_measures(bare, NULL, NULL, log.context, &result));
    ck_assert_int_eq(bm_model_variable_count(result), 10);
    assert_contains(log.text, "no condition is a wall");
    warning_log_close(&log);
    bm_model_free(result);
    assert_fails(bm_add_measures(bare, "all,wall-distance", NULL, NULL, &result), BM_ERROR_ARGUMENT,
                 "Unspecified");
    assert_fails(bm_add_measures(bare, "first-cell-height", NULL, NULL, &result), BM_ERROR_ARGUMENT,
                 "Unspecified");
    bm_walls_options options = walls_named(&(const char *){"wing"});
    assert_fails(bm_add_measures(bare, NULL, &options, NULL, &result), BM_ERROR_ARGUMENT, "wing");
    bm_model_free(bare);
}
END_TEST

START_TEST(bad_requests_are_refused)
{
    static const char *const cases[][2] = {{"volume,wal-distance", "mean 'wall-distance'?"},
                                           {"skewness", "mean 'skew'?"},
                                           {"Jacobian", "mean 'scaled-jacobian'?"},
                                           {"volume,", "'' is none of the measures (volume, cen"},
                                           {"y+", "first-cell-height, all)"}};
    bm_model *bare = make_box((sample_box){.blocks = {1, 1, 1}, .no_points = true});
    bm_model *result;
    for (int n = 0; n < 5; n++) {
        assert_fails(bm_add_measures(bare, cases[n][0], NULL, NULL, &result), BM_ERROR_ARGUMENT,
                     cases[n][1]);
    }
    assert_fails(bm_add_measures(bare, NULL, NULL, NULL, &result), BM_ERROR_NO_POINTS, "measuring");
    ck_assert_ptr_null(result);
    bm_model_free(bare);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, extremes_are_those_of_the_report, 0, 10);
    tcase_add_loop_test(tests, a_value_is_the_same_in_any_range, 4, 8);
    tcase_add_loop_test(tests, a_merge_leaves_the_values_of_faces_as_they_are, 0, 4);
    tcase_add_test(tests, threads_change_nothing);
    tcase_add_test(tests, centroids_and_distances_are_those_that_a_solver_gets);
    tcase_add_test(tests, measuring_again_replaces_only_what_is_asked_for);
    tcase_add_loop_test(tests, distances_that_are_computed_ahead_keep_their_places, 0, 2);
    tcase_add_test(tests, walls_are_needed_only_by_name);
    tcase_add_test(tests, bad_requests_are_refused);
}
