/* bm_transform_grid(), bm_repeat() and bm_repeat_mirrored(). */
#include "model/builder/specs.h"
#include "model/geometry/screw.h"
#include "sample_fields.h"
#include "welding.h"

#include <stdio.h>

static bm_transform_grid_options nothing(void)
{
    bm_transform_grid_options options;
    assert_ok(bm_transform_grid_options_init(&options, sizeof options));
    return options;
}

static bm_transform_grid_options turn(int axis, double degrees)
{
    bm_transform_grid_options options = nothing();
    options.axis[2] = 0;
    options.axis[axis] = 3;
    options.degrees = degrees;
    return options;
}

/* Frees the input, which the result must outlast. */
static bm_model *transformed(bm_model *model, bm_transform_grid_options options)
{
    bm_model *result;
    assert_ok(bm_transform_grid(model, &options, NULL, &result));
    bm_model_free(model);
    assert_valid(result);
    assert_joins_match(result, 1e-13);
    ck_assert_int_eq(bm_model_repair_count(result), 0);
    return result;
}

static int64_t count_findings(const bm_model *model, const char *kind)
{
    bm_report *report;
    assert_ok(bm_check(model, NULL, NULL, &report));
    int64_t count = 0;
    for (int64_t n = 0; n < bm_report_finding_count(report); n++) {
        bm_finding finding = *bm_report_finding(report, n);
        count += kind ? strcmp(finding.kind, kind) == 0 : finding.is_fault;
    }
    bm_report_free(report);
    return count;
}

static bmi_vec point_at(const bm_block *block, const int64_t at[3])
{
    double xyz[3];
    assert_ok(bm_block_point(block, at, xyz));
    return (bmi_vec){xyz[0], xyz[1], xyz[2]};
}

static void assert_near_points(const bm_model *a, const bm_model *b, double tolerance)
{
    assert_same_topology(a, b);
    for (int64_t n = 0; n < a->blocks.count; n++) {
        bm_range whole = bmi_block_range(&a->blocks.items[n]);
        for (int64_t p = 0; p < bmi_range_points(whole); p++) {
            int64_t at[3];
            bmi_range_index(whole, p, at);
            double gap = bmi_vec_distance(point_at(&a->blocks.items[n], at),
                                          point_at(&b->blocks.items[n], at));
            assert_that(gap <= tolerance, "a point is off by %g", gap);
        }
    }
}

/* Frees the model, and gives it variables that hold the coordinates of their own points. */
static bm_model *with_position(bm_model *model, const char *solution, const char *const names[3])
{
    bm_builder *builder;
    assert_ok(bm_builder_from_model(model, 1, NULL, &builder));
    for (int64_t n = 0; n < 3 * model->blocks.count; n++) {
        const bm_block *block = &model->blocks.items[n / 3];
        bm_range whole = bmi_block_range(block);
        double *values = calloc((size_t)bmi_range_points(whole), sizeof *values);
        bm_points to = bmi_points_planar(values, whole);
        to.x = n % 3 == 0 ? values : NULL;
        to.y = n % 3 == 1 ? values : NULL;
        to.z = n % 3 == 2 ? values : NULL;
        assert_ok(bm_block_copy_points(block, &whole, &to));
        bm_variable_spec spec = bmi_variable_spec();
        spec.block = n / 3;
        spec.solution = solution;
        spec.name = names[n % 3];
        spec.sites = BM_SITES_POINTS;
        spec.values = values;
        assert_ok(spec.name ? bm_builder_add_variable(builder, &spec) : BM_OK);
        free(values);
    }
    bm_model_free(model);
    assert_ok(bm_builder_finish(builder, &model));
    bm_builder_free(builder);
    return model;
}

static const char *const PLACE[3] = {"place_x", "place_y", "place_z"};
static const char *const VORTICITY[3] = {"VorticityX", "VorticityY", "VorticityZ"};

static void assert_position(const bm_model *model, const char *const names[3], double factor)
{
    for (int64_t n = 0; n < 3 * model->blocks.count; n++) {
        const bm_block *block = &model->blocks.items[n / 3];
        int64_t variable = bm_model_find_variable(model, NULL, names[n % 3]);
        assert_that(variable >= 0, "%s", bm_error_message());
        bm_range whole = bmi_block_range(block);
        double *values = calloc((size_t)bmi_range_points(whole), sizeof *values);
        assert_ok(bm_block_copy_values(block, variable, &whole, BM_VALUE_FLOAT64, values, NULL));
        for (int64_t p = 0; p < bmi_range_points(whole); p++) {
            int64_t at[3];
            double xyz[3];
            bmi_range_index(whole, p, at);
            assert_ok(bm_block_point(block, at, xyz));
            assert_that(fabs(values[p] - factor * xyz[n % 3]) < 1e-13, "%s is off", names[n % 3]);
        }
        free(values);
    }
}

static sample_box odd_box(int seed)
{
    return (sample_box){.blocks = {3, 2, seed % 3 ? 2 : 0},
                        .cells = 3,
                        .seed = (uint64_t)seed + 1,
                        .bricks = seed & 1,
                        .periodic = seed & 2};
}

START_TEST(a_transform_is_undone_and_keeps_the_handedness)
{
    bmi_random random = {(uint64_t)_i};
    bm_model *start = make_box(odd_box(_i));
    bm_transform_grid_options there = turn(_i % 3 ? _i % 2 : 2, 37 + 50.0 * _i);
    bm_transform_grid_options back = nothing();
    there.mirror = _i % 4 - 1;
    for (int a = 0; a < 3; a++) {
        there.scale[a] = 0.5 + (double)bmi_random_below(&random, 100) / 50;
        there.shift[a] = a + 1;
        back.shift[a] = -there.shift[a];
    }
    bm_model *model = transformed(make_box(odd_box(_i)), there);
    ck_assert_int_eq(count_findings(model, NULL), 0);
    ck_assert_int_eq(count_findings(model, "left_handed"), count_findings(start, "left_handed"));
    model = transformed(transformed(model, back), turn(_i % 3 ? _i % 2 : 2, -there.degrees));
    back = nothing();
    for (int a = 0; a < 3; a++) {
        back.scale[a] = (a == there.mirror ? -1 : 1) / there.scale[a];
    }
    model = transformed(model, back);
    assert_near_points(model, start, 1e-14);
    assert_same_condition_names(model, start);
    bm_model_free(model);
    bm_model_free(start);
}

START_TEST(quarter_turns_and_mirrors_are_exact)
{
    sample_box box = odd_box(_i);
    box.iblank = true;
    bm_model *start = make_box(box);
    bm_model *model = make_box(box);
    for (int n = 0; n < 4; n++) {
        bm_transform_grid_options options = turn(2, _i & 1 ? -90 : 450);
        options.mirror = _i % 3 ? 2 : -1;
        model = transformed(model, options);
    }
    assert_same_points(model, start);
    assert_same_topology(model, start);
    bm_model_free(model);
    bm_model_free(start);
}

START_TEST(values_and_rind_follow_reversed_indices)
{
    sample_box box = odd_box(_i);
    bm_transform_grid_options options = nothing();
    options.right_handed = true;
    box.mirrored = true;
    bm_model *model = with_fields(make_box(box), 2);
    ck_assert(count_findings(model, "left_handed") > 0 || _i % 3 == 0);
    model = transformed(model, options);
    ck_assert_int_eq(count_findings(model, "left_handed"), 0);
    assert_fields(model);
    bm_model_free(model);

    bm_model *start = with_fields(make_box(odd_box(1)), 2);
    options = nothing();
    options.mirror = 2;
    model = transformed(with_fields(make_box(odd_box(1)), 2), options);
    bm_range before;
    bm_range after;
    assert_ok(bm_block_variable_range(start->blocks.items, 0, 1, &before));
    assert_ok(bm_block_variable_range(model->blocks.items, 0, 1, &after));
    ck_assert(before.lo[0] == 0 && after.lo[0] == -1 && after.hi[0] == before.hi[0] - 1);
    model = transformed(model, options);
    assert_same_solutions(model, start);
    bm_model_free(model);
    bm_model_free(start);
}

START_TEST(vectors_turn_and_are_not_scaled)
{
    bm_transform_grid_options options = turn(_i % 3, 25 + 65 * _i);
    options.mirror = _i % 4 - 1;
    options.scale[0] = options.scale[1] = options.scale[2] = 4;
    bm_model *model = with_position(make_box(odd_box(_i)), "Flow", PLACE);
    model = transformed(with_position(model, "Flow", VORTICITY), options);
    assert_position(model, PLACE, 0.25);
    assert_position(model, VORTICITY, options.mirror < 0 ? 0.25 : -0.25);
    bm_model_free(model);
}

START_TEST(a_vector_gains_the_component_that_it_turns_into)
{
    const char *const two[3] = {"place_x", "place_y", NULL};
    bm_model *model = with_position(make_lattice((lattice){.cells = {3, 2, 0}}), "Flow", two);
    model = transformed(model, turn(2, 30));
    ck_assert_int_eq(bm_model_variable_count(model), 2);
    model = transformed(model, turn(0, 30));
    assert_position(model, PLACE, 1);
    bm_model_free(model);
}

START_TEST(a_plane_grid_is_judged_from_above)
{
    bm_transform_grid_options options = _i < 3 ? nothing() : turn(_i - 3, 180);
    options.mirror = _i < 3 ? _i : -1;
    bm_model *model = transformed(make_lattice((lattice){.cells = {3, 2, 0}}), options);
    ck_assert_int_eq(count_findings(model, "left_handed"), 0);
    bm_model_free(model);
}

START_TEST(a_surface_in_space_is_mirrored_with_its_normal)
{
    bm_transform_grid_options options = nothing();
    options.mirror = 2;
    bm_model *model = transformed(make_lattice((lattice){.cells = {3, 2, 0}}), turn(0, 30));
    model = transformed(model, options);
    ck_assert(point_at(model->blocks.items, (int64_t[3]){0}).x == 3);
    bm_model_free(model);
}

START_TEST(a_unit_is_stated_and_then_converted)
{
    bm_transform_grid_options options = nothing();
    options.unit = "ft";
    bm_model *model = with_position(make_lattice((lattice){.cells = {3, 2, 1}}), "Measures", PLACE);
    model = transformed(model, options);
    double box[6];
    assert_ok(bm_model_bounds(model, NULL, box));
    ck_assert(box[3] == 3 && bm_model_length_unit(model) == 0.3048);
    ck_assert_int_eq(bm_model_variable_count(model), 3);
    options.unit = "in";
    options.shift[0] = 1;
    warning_log log;
    warning_log_open(&log, 1);
    bm_model *result;
    assert_ok(bm_transform_grid(model, &options, log.context, &result));
    assert_ok(bm_model_bounds(result, NULL, box));
    ck_assert(box[3] == 37 && bm_model_length_unit(result) == 0.0254);
    assert_contains(log.text, "the solution 'Measures'");
    ck_assert_int_eq(bm_model_variable_count(result), 0);
    warning_log_close(&log);
    bm_model_free(result);
    bm_model_free(model);
}

START_TEST(scales_that_make_no_grid_are_refused)
{
    bm_model *model = make_lattice((lattice){.cells = {2, 2, 3}, .degrees = 30});
    bm_model *result;
    bm_transform_grid_options options = nothing();
    options.scale[1] = 0;
    assert_fails(bm_transform_grid(model, &options, NULL, &result), BM_ERROR_ARGUMENT, "along y");
    options.scale[1] = 2;
    assert_fails(bm_transform_grid(model, &options, NULL, &result), BM_ERROR_ARGUMENT,
                 "degrees about");
    options.mirror = 3;
    assert_fails(bm_transform_grid(model, &options, NULL, &result), BM_ERROR_ARGUMENT, "x, y, z");
    options.mirror = -1;
    options.scale[2] = -2;
    options.shift[1] = 5;
    bm_model_free(transformed(model, options));
}

static int64_t count_periodic(const bm_model *model)
{
    int64_t cells = 0;
    for (int64_t n = 0; n < model->connections.count; n++) {
        const bmi_patch *patch = &model->connections.items[n].patch;
        cells += patch->info->periodic ? bmi_box_cells(&patch->box) : 0;
    }
    return cells;
}

/* Asserts a sound grid without coincident points, and frees it. */
static void assert_welds(bm_model *model)
{
    assert_valid(model);
    assert_joins_match(model, 1e-13);
    ck_assert_int_eq(bm_model_repair_count(model) + count_findings(model, NULL), 0);
    bm_weld *weld;
    assert_ok(bm_weld_new(model, NULL, NULL, &weld));
    judge_weld(model, weld, true);
    bm_weld_free(weld);
    bm_model_free(model);
}

START_TEST(passages_stay_periodic_until_they_close)
{
    static const int angles[] = {72, -120, 180, 90, 40, 170};
    bmi_random random = {(uint64_t)_i};
    int degrees = angles[_i];
    int fitting = 360 / abs(degrees);
    bm_model *whole =
        make_lattice((lattice){.cells = {3, 3, 5}, .degrees = degrees, .wedge = _i == 3});
    bm_model *sector;
    assert_ok(bm_split(whole, 3, NULL, NULL, &sector));
    bm_model_free(whole);
    bm_transform_grid_options tilt = turn(1, 25.0 * _i);
    tilt.shift[1] = _i & 1;
    sector = with_position(transformed(scramble(sector, &random), tilt), "Flow", PLACE);
    bm_model *model;
    for (int copies = 1; copies <= fitting; copies++) {
        assert_ok(bm_repeat(sector, copies, 0, NULL, &model));
        ck_assert_int_eq(model->cell_count, (int64_t)45 * copies);
        ck_assert_int_eq(count_periodic(model), copies * abs(degrees) == 360 ? 0 : 18);
        if (!(_i & 1)) {
            assert_position(model, PLACE, 1);
        }
        assert_welds(model);
    }
    assert_fails(bm_repeat(sector, fitting + 1, 0, NULL, &model), BM_ERROR_ARGUMENT,
                 "would overlap");
    bm_model_free(sector);
}

/* The one block of a sector, with its motion in single precision. */
static bm_status add_rounded(bm_builder *builder, void *payload)
{
    const bm_model *model = payload;
    bm_block_spec block = bmi_describe_block(model->blocks.items);
    assert_ok(bm_builder_add_block(builder, &block));
    bm_connection_spec spec = bmi_describe_connection(model->connections.items);
    bm_motion rounded = *spec.motion;
    for (int n = 0; n < 9; n++) {
        rounded.rotation[n / 3][n % 3] = (float)rounded.rotation[n / 3][n % 3];
    }
    spec.motion = &rounded;
    spec.flags = BM_CONNECTION_PERIODIC;
    return bm_builder_add_connection(builder, &spec);
}

START_TEST(a_motion_in_single_precision_leaves_no_gap)
{
    bm_model *exact = make_lattice((lattice){.cells = {2, 2, 3}, .degrees = _i ? 24 : 23});
    bm_model *rounded;
    bm_model *model;
    assert_ok(bmi_build_model(add_rounded, exact, NULL, &rounded));
    assert_ok(bm_repeat(rounded, 15, 1, NULL, &model));
    ck_assert_int_eq(count_periodic(model), _i ? 0 : 8);
    assert_welds(model);
    bm_model_free(rounded);
    bm_model_free(exact);
}

START_TEST(one_of_several_motions_is_chosen)
{
    bm_model *bare = make_box((sample_box){.blocks = {2, 2, 1}, .cells = 3, .bare = true});
    bm_model *model;
    assert_fails(bm_repeat(bare, 2, 0, NULL, &model), BM_ERROR_ARGUMENT, "no periodic motion");
    bm_model_free(bare);
    bm_extrude_options sweep;
    assert_ok(bm_extrude_options_init(&sweep, sizeof sweep));
    sweep.periodic = 1;
    bm_model *flat = make_box((sample_box){.blocks = {3, 1, 0}, .cells = 3, .periodic = true});
    bm_model *twice;
    assert_ok(bm_extrude(flat, 3, &sweep, NULL, &twice));
    assert_fails(bm_repeat(twice, 2, 0, NULL, &model), BM_ERROR_ARGUMENT,
                 "motion 1 is a shift by (1, 0, 0), motion 2 is a shift by (0, 0, 1)");
    assert_fails(bm_repeat(twice, 2, 3, NULL, &model), BM_ERROR_ARGUMENT, "of that number");
    assert_fails(bm_repeat(twice, INT64_MAX, 1, NULL, &model), BM_ERROR_LIMIT, "blocks");
    assert_ok(bm_repeat(twice, 3, 2, NULL, &model));
    double box[6];
    assert_ok(bm_model_bounds(model, NULL, box));
    ck_assert(box[2] == 0 && box[5] == 3);
    ck_assert_int_eq(count_periodic(model), 2 * 27 + 3 * 2 * 9);
    assert_welds(model);
    bm_model_free(twice);
    bm_model_free(flat);
}

static bm_model *with_rules(bm_model *model, const char *rules)
{
    char text[400];
    snprintf(text, sizeof text, "conditions: [%s]\n", rules);
    write_text("rules.yaml", text);
    bm_model *result;
    assert_ok(bm_apply_conditions(model, "rules.yaml", NULL, &result));
    bm_model_free(model);
    return result;
}

START_TEST(a_symmetry_plane_becomes_a_join)
{
    bmi_random random = {(uint64_t)_i};
    bm_model *whole = make_lattice((lattice){.cells = {5, 3, _i % 3 ? 3 : 0}});
    bm_model *half;
    assert_ok(bm_split(whole, 3, NULL, NULL, &half));
    bm_model_free(whole);
    half = scramble(half, &random);
    bm_model *model;
    assert_fails(bm_repeat_mirrored(half, 1, NULL, &model), BM_ERROR_ARGUMENT,
                 "that plane: 'jmin'");
    half = with_rules(half, "{name: s, type: BCSymmetryPlane, where: {plane: {y: 0}}},"
                            "{name: t, type: BCSymmetryPlane, where: {plane: {x: 5}}}");
    assert_fails(bm_repeat_mirrored(half, 0, NULL, &model), BM_ERROR_ARGUMENT, "'t'");
    half = with_position(half, "Flow", PLACE);
    assert_ok(bm_repeat_mirrored(half, 1, NULL, &model));
    ck_assert_int_eq(joined_face_cells(model), 2 * joined_face_cells(half) + (_i % 3 ? 30 : 10));
    ck_assert_int_eq(count_findings(model, "left_handed"), 2 * count_findings(half, "left_handed"));
    assert_position(model, PLACE, 1);
    assert_welds(model);
    bm_model_free(half);
}

/* A bare 2-D block whose low j side leaves the plane y = 0 for its last two cells. */
static bm_status add_bump(bm_builder *builder, void *payload)
{
    static const double x[] = {0, 1, 2, 3, 4, 0, 1, 2, 3, 4};
    static const double y[] = {0, 0, 0, 0.01, 0, 9, 9, 9, 9, 9};
    (void)payload;
    bm_block_spec block = bmi_block_spec();
    memcpy(block.size, (int64_t[3]){5, 2, 1}, sizeof block.size);
    block.name = "wing";
    bm_arrays arrays = {.struct_size = sizeof arrays, .x = x, .y = y};
    assert_ok(bm_source_wrap(block.size, &arrays, NULL, NULL, &block.source));
    bm_status status = bm_builder_add_block(builder, &block);
    bm_source_release(block.source);
    return status;
}

START_TEST(only_what_lies_in_the_plane_is_joined)
{
    bm_model *half;
    bm_model *model;
    assert_ok(bmi_build_model(add_bump, NULL, NULL, &half));
    assert_ok(bm_repeat_mirrored(half, 1, NULL, &model));
    ck_assert_int_eq(joined_face_cells(model), 4);
    ck_assert_str_eq(model->blocks.items[1].name, "wing_2");
    bm_model *again;
    assert_fails(bm_repeat_mirrored(model, 1, NULL, &again), BM_ERROR_ARGUMENT, "from y = -9 to 9");
    assert_fails(bm_repeat_mirrored(half, 2, NULL, &again), BM_ERROR_ARGUMENT, "plane: none");
    bm_model_free(model);

    warning_log log;
    warning_log_open(&log, 1);
    half = with_rules(half, "{name: plate, type: BCWall, where: {box: {x: [1, 2], y: [0, 0]}}}");
    assert_ok(bm_repeat_mirrored(half, 1, log.context, &model));
    ck_assert_int_eq(joined_face_cells(model), 2);
    assert_contains(log.text, "kept on both sides of the plane y = 0: 'plate'");
    bm_model_free(model);
    half = with_rules(half, "{name: p7, where: {condition: Unspecified}}");
    assert_ok(bm_repeat_mirrored(half, 1, log.context, &model));
    ck_assert_int_eq(joined_face_cells(model), 2);
    assert_contains(log.text, "and joined: 'p7'");
    warning_log_close(&log);
    bm_model_free(model);
    bm_model_free(half);
}

START_TEST(a_pole_is_no_symmetry_plane)
{
    bm_model *wedge = with_rules(make_lattice((lattice){.cells = {2, 2, 2}, .wedge = true}),
                                 "{name: Unspecified, where: {face: jmin}}");
    bm_model *model;
    assert_fails(bm_repeat_mirrored(wedge, 1, NULL, &model), BM_ERROR_ARGUMENT, "plane: none");
    bm_model_free(wedge);
}

START_TEST(a_screw_gives_its_motion_back)
{
    static const double angles[] = {0, 0.5, 89, 91, 179.99, 180};
    bmi_screw screw = {bmi_vec_unit((bmi_vec){-1, 2, _i - 3}), angles[_i], {4, 5, 6}, {1, -2, 0.5}};
    bm_motion motion = bmi_screw_motion(&screw, 1);
    bmi_screw found = bmi_screw_of(&motion);
    bm_motion twice = bmi_motion_compose(&motion, &motion);
    bm_motion again = bmi_screw_motion(&found, 2);
    bmi_vec point = {7, -8, 9};
    ck_assert(bmi_vec_distance(bmi_motion_apply(&twice, point), bmi_motion_apply(&again, point)) <
              1e-11);
    ck_assert(fabs(found.degrees - screw.degrees) < 1e-12);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_transform_is_undone_and_keeps_the_handedness, 0, 12);
    tcase_add_loop_test(tests, quarter_turns_and_mirrors_are_exact, 0, 4);
    tcase_add_loop_test(tests, values_and_rind_follow_reversed_indices, 0, 3);
    tcase_add_loop_test(tests, vectors_turn_and_are_not_scaled, 0, 6);
    tcase_add_test(tests, a_vector_gains_the_component_that_it_turns_into);
    tcase_add_loop_test(tests, a_plane_grid_is_judged_from_above, 0, 6);
    tcase_add_test(tests, a_surface_in_space_is_mirrored_with_its_normal);
    tcase_add_test(tests, a_pole_is_no_symmetry_plane);
    tcase_add_test(tests, a_unit_is_stated_and_then_converted);
    tcase_add_test(tests, scales_that_make_no_grid_are_refused);
    tcase_add_loop_test(tests, passages_stay_periodic_until_they_close, 0, 6);
    tcase_add_loop_test(tests, a_motion_in_single_precision_leaves_no_gap, 0, 2);
    tcase_add_test(tests, one_of_several_motions_is_chosen);
    tcase_add_loop_test(tests, a_symmetry_plane_becomes_a_join, 0, 9);
    tcase_add_test(tests, only_what_lies_in_the_plane_is_joined);
    tcase_add_loop_test(tests, a_screw_gives_its_motion_back, 0, 6);
}
