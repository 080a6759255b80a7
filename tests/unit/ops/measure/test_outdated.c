/* After each operation, stored measures are either those of a fresh measuring, or gone and told. */
#include "ranks.h"
#include "welding.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bm_model *ruled(bm_model *model, const char *rules)
{
    bm_model *result;
    assert_ok(bm_apply_conditions_text(model, rules, NULL, &result));
    bm_model_free(model);
    return result;
}

/* Three blocks in a row along x, with a wall at one end. */
static bm_model *row(bool periodic)
{
    bm_model *box = make_box((sample_box){.blocks = {3, 1, 1}, .cells = 3, .periodic = periodic});
    return ruled(box, "[{kind: farfield, where: {condition: '???*'}},"
                      " {name: plate, kind: wall, where: {block: 1, face: jmin}}]");
}

static bm_model *walled_row(void)
{
    return row(false);
}

static bm_model *periodic_row(void)
{
    return row(true);
}

/* Its cells lean against the plane x = 0. */
static bm_model *half(void)
{
    bm_model *block = make_lattice((lattice){.cells = {3, 2, 4}, .degrees = 40});
    return ruled(block, "[{kind: outflow, where: {condition: '?m*'}},"
                        " {kind: symmetry, where: {condition: imin}},"
                        " {kind: wall, where: {condition: imax}}]");
}

static bm_model *unjoined(void)
{
    bm_model *box = make_box((sample_box){.blocks = {2, 1, 1}, .cells = 3, .bare = true});
    return ruled(box, "[{name: plate, kind: wall, where: {block: 1, face: jmin}}]");
}

typedef bm_status (*edit_fn)(const bm_model *model, const char *text, const bm_context *context,
                             bm_model **result);

/* The text has three factors, a shift and an angle. */
static bm_status place(const bm_model *model, const char *text, const bm_context *context,
                       bm_model **result)
{
    bm_transform_grid_options options;
    assert_ok(bm_transform_grid_options_init(&options, sizeof options));
    double *numbers[] = {options.scale, options.scale + 1, options.scale + 2, options.shift,
                         &options.degrees};
    char *rest = (char *)text;
    for (int n = 0; n < 5; n++) {
        *numbers[n] = strtod(rest, &rest);
    }
    options.mirror = contains(rest, "mirror") ? 1 : options.mirror;
    return bm_transform_grid(model, &options, context, result);
}

static bm_status regroup(const bm_model *model, const char *how, const bm_context *context,
                         bm_model **result)
{
    return !strcmp(how, "merge")     ? bm_merge(model, NULL, context, result)
           : !strcmp(how, "split")   ? bm_split(model, 4, NULL, context, result)
           : !strcmp(how, "repeat")  ? bm_repeat(model, 3, 0, context, result)
           : !strcmp(how, "mirror")  ? bm_repeat_mirrored(model, 0, context, result)
           : !strcmp(how, "connect") ? bm_connect(model, NULL, context, result)
                                     : bm_model_load(model, context, result);
}

static bm_model *measured(const bm_model *model)
{
    bm_model *result;
    assert_ok(bm_add_measures(model, NULL, NULL, NULL, &result));
    return result;
}

static bm_status combine(const bm_model *model, const char *text, const bm_context *context,
                         bm_model **result)
{
    bm_model *moved;
    assert_ok(place(model, text, NULL, &moved));
    bm_model *other = measured(moved);
    bm_status status = bm_combine((const bm_model *[]){model, other}, 2, context, result);
    bm_model_free(moved);
    bm_model_free(other);
    return status;
}

#define CENTROID " CentroidX CentroidY CentroidZ "
#define OF_WALLS " TurbulentDistance FirstCellHeight "
#define OF_JOINS " Growth Stretching NonOrthogonality "

static const struct {
    bm_model *(*make)(void);
    edit_fn edit;
    const char *text;
    const char *dropped;
} CASES[] = {
    {walled_row, place, "1 1 1 0 0", ""},
    {walled_row, place, "1 1 1 5 0", CENTROID},
    {periodic_row, place, "1 1 1 0 30 mirror", CENTROID},
    {walled_row, place, "2 2 2 0 0", "Volume" CENTROID OF_WALLS},
    {walled_row, place, "1 2 1 0 0",
     "Volume ScaledJacobian Skew AspectRatio" CENTROID OF_WALLS OF_JOINS},
    {periodic_row, regroup, "load", ""},
    {periodic_row, regroup, "merge", "Growth"},
    {periodic_row, regroup, "split", "Growth"},
    {periodic_row, regroup, "repeat", CENTROID},
    {half, regroup, "mirror", "NonOrthogonality" CENTROID},
    {periodic_row, regroup, "connect", ""},
    {unjoined, regroup, "connect", OF_JOINS},
    {walled_row, combine, "1 1 1 3 0", "TurbulentDistance"},
    {unjoined, combine, "1 1 1 1 0", "TurbulentDistance" OF_JOINS},
    {walled_row, bm_extract_blocks, "1,2", OF_JOINS},
    {walled_row, bm_extract_blocks, "2,3", "TurbulentDistance" OF_JOINS},
    {periodic_row, bm_extract_blocks, "1,2", "TurbulentDistance" OF_JOINS},
    {walled_row, bm_apply_conditions_text, "[{name: wing, where: {condition: plate}}]", ""},
    {walled_row, bm_apply_conditions_text,
     "[{name: nose, kind: wall, where: {condition: plate, box: {x: [~, 0.2]}}}]", ""},
    {walled_row, bm_apply_conditions_text, "[{kind: inflow, where: {condition: xmin}}]", ""},
    {walled_row, bm_apply_conditions_text, "[{kind: wall, where: {condition: zmax}}]", OF_WALLS},
    {walled_row, bm_apply_conditions_text, "[{kind: slip_wall, where: {condition: plate}}]",
     "TurbulentDistance"},
    {walled_row, bm_apply_conditions_text,
     "[{kind: inflow, where: {condition: plate}},"
     " {name: lid, kind: wall, where: {block: 1, face: jmax}}]",
     OF_WALLS},
};

enum { MOST_CELLS = 81 };

static void read_values(const bm_model *model, int64_t block, const char *name, double *values)
{
    ck_assert_int_le(bm_block_cell_count(bm_model_block(model, block)), MOST_CELLS);
    assert_ok(bm_block_copy_values(bm_model_block(model, block),
                                   bm_model_find_variable(model, "Measures", name), NULL,
                                   BM_VALUE_FLOAT64, values, NULL));
}

static void assert_true_measures(const bm_model *model)
{
    bm_model *fresh = measured(model);
    for (int64_t v = 0; v < bm_model_variable_count(model); v++) {
        const char *name = bm_model_variable(model, v)->name;
        for (int64_t b = 0; b < bm_model_block_count(model); b++) {
            double values[2][MOST_CELLS];
            read_values(model, b, name, values[0]);
            read_values(fresh, b, name, values[1]);
            for (int64_t n = 0; n < bm_block_cell_count(bm_model_block(model, b)); n++) {
                assert_that(fabs(values[0][n] - values[1][n]) < 1e-6, "%s is %g, not %g", name,
                            values[0][n], values[1][n]);
            }
        }
    }
    bm_model_free(fresh);
}

START_TEST(a_measure_is_true_or_is_dropped)
{
    bm_model *grid = CASES[_i].make();
    bm_model *model = measured(grid);
    warning_log log;
    warning_log_open(&log, 1);
    bm_model *result;
    assert_ok(CASES[_i].edit(model, CASES[_i].text, log.context, &result));
    ck_assert_int_eq(bm_model_variable_count(model), 12);
    for (int64_t v = 0; v < 12; v++) {
        const char *name = bm_model_variable(model, v)->name;
        bool is_gone = bm_model_find_variable(result, "Measures", name) < 0;
        assert_that(is_gone == contains(CASES[_i].dropped, name), "%s: %s", name, log.text);
        ck_assert_int_eq(contains(log.text, name), is_gone);
    }
    assert_true_measures(result);
    warning_log_close(&log);
    bm_model_free(result);
    bm_model_free(model);
    bm_model_free(grid);
}
END_TEST

static bm_model *measured_from_blade(const bm_model *grid)
{
    bm_walls_options options;
    assert_ok(bm_walls_options_init(&options, sizeof options));
    options.conditions = &(const char *){"blade"};
    options.condition_count = 1;
    bm_model *model;
    assert_ok(bm_add_measures(grid, "wall-distance", &options, NULL, &model));
    return model;
}

START_TEST(a_wall_that_was_chosen_by_name_may_be_given_its_kind)
{
    bm_model *grid = ruled(make_box((sample_box){.blocks = {1, 1, 1}, .bare = true}),
                           "[{name: blade, where: {face: jmax}}]");
    bm_model *model = ruled(measured_from_blade(grid), "[{kind: wall, where: {condition: blade}}]");
    ck_assert_int_eq(bm_model_variable_count(model), 1);
    bm_model_free(model);
    bm_model_free(grid);
}
END_TEST

START_TEST(a_wall_that_was_chosen_by_name_is_missed)
{
    bm_model *grid = ruled(walled_row(), "[{name: blade, where: {block: 3, face: jmax}}]");
    bm_model *model = measured_from_blade(grid);
    bm_model *part;
    assert_ok(bm_extract_blocks(model, "1,2", NULL, &part));
    ck_assert_int_eq(bm_model_solution_count(part), 0);
    bm_model_free(part);
    bm_model_free(model);
    bm_model_free(grid);
}
END_TEST

START_TEST(dropped_values_do_not_come_back)
{
    bm_model *grid = walled_row();
    bm_model *models[2] = {measured(grid)};
    assert_ok(place(models[0], "1 1 1 3 0", NULL, &models[1]));
    bm_model *both;
    assert_ok(bm_combine((const bm_model **)models, 2, NULL, &both));
    double values[MOST_CELLS];
    read_values(both, 3, "CentroidX", values);
    ck_assert(isnan(values[0]));
    bm_model_free(both);
    bm_model_free(models[0]);
    bm_model_free(models[1]);
    bm_model_free(grid);
}
END_TEST

START_TEST(each_rank_gets_what_its_split_leaves)
{
    bm_model *grid = walled_row();
    bm_model *model = measured(grid);
    assert_ok(bm_model_write(model, "row.yaml", NULL, NULL));
    rank_call call = {.path = "row.yaml"};
    rank_call calls[] = {call, call, call, call};
    assert_ok(read_on_ranks(calls, 4));
    ck_assert_int_gt(bm_model_block_count(calls[1].model), 3);
    ck_assert_int_eq(bm_model_variable_count(calls[1].model), 11);
    assert_true_measures(calls[1].model);
    free_ranks(calls, 4);
    bm_model_free(model);
    bm_model_free(grid);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, each_rank_gets_what_its_split_leaves);
    tcase_add_loop_test(tests, a_measure_is_true_or_is_dropped, 0, sizeof CASES / sizeof *CASES);
    tcase_add_test(tests, a_wall_that_was_chosen_by_name_may_be_given_its_kind);
    tcase_add_test(tests, a_wall_that_was_chosen_by_name_is_missed);
    tcase_add_test(tests, dropped_values_do_not_come_back);
}
