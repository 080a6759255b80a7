#include "model/attachment.h"
#include "shapes.h"

#include <blockmesh/plugin.h>

static bm_check_options check_defaults(void)
{
    bm_check_options options;
    assert_ok(bm_check_options_init(&options, sizeof options));
    return options;
}

/* Frees the model, which the report must outlive. */
static bm_report *checked(bm_model *model, const bm_check_options *options)
{
    bm_report *report;
    assert_ok(bm_check(model, options, NULL, &report));
    bm_model_free(model);
    return report;
}

static const bm_finding *find(const bm_report *report, const char *kind)
{
    for (int64_t n = 0; n < bm_report_finding_count(report); n++) {
        if (strcmp(bm_report_finding(report, n)->kind, kind) == 0) {
            return bm_report_finding(report, n);
        }
    }
    return NULL;
}

/* Asserts a finding, which is the only fault if it is one, and frees the report. */
static void expect(bm_report *report, const char *kind, bool is_fault, int64_t count,
                   const char *words)
{
    const bm_finding *finding = find(report, kind);
    assert_that(finding, "there is no finding '%s'", kind);
    ck_assert_int_eq(finding->is_fault, is_fault);
    ck_assert_int_eq(finding->count, count);
    assert_contains(finding->message, words);
    ck_assert_int_eq(bm_report_fault_count(report), is_fault);
    bm_report_free(report);
}

static int64_t distinct_points(bm_model *model)
{
    bm_report *report = checked(model, NULL);
    int64_t count = bm_report_distinct_points(report);
    bm_report_free(report);
    return count;
}

START_TEST(random_boxes_have_no_fault_and_a_lattice_of_points)
{
    for (int trial = 0; trial < 96; trial++) {
        int dimension = 1 + trial % 3;
        sample_box box = {{3, dimension > 1 ? 2 : 0, dimension > 2 ? 2 : 0},
                          .cells = 4,
                          .seed = 1 + trial,
                          .mirrored = trial & 1,
                          .bricks = trial & 2,
                          .ring = (trial & 12) == 4,
                          .periodic = (trial & 12) == 8,
                          .no_points = trial & 16};
        bm_report *report = checked(make_box(box), NULL);
        ck_assert_int_eq(bm_report_fault_count(report), 0);
        ck_assert_int_eq(bm_report_distinct_points(report),
                         (13 - box.ring) * (4 * box.blocks[1] + 1) * (4 * box.blocks[2] + 1));
        ck_assert_int_eq(bm_report_quality(report, BM_MEASURE_VOLUME)->count > 0, !box.no_points);
        bm_report_free(report);
    }
}
END_TEST

static bmi_vec sheared(double i, double j, double k, double by)
{
    return (bmi_vec){2 * i + by * j, j, 20 * k};
}

START_TEST(a_sheared_cell_has_the_measures_of_its_formula)
{
    for (int64_t planes = 1; planes <= 2; planes++) {
        shape one = {{3, 3, planes}, {0}, sheared, .parameter = 1};
        bm_report *report = checked(make_shapes(&one, 1), NULL);
        const double wanted[] = {planes == 2 ? 40 : 2, M_SQRT1_2, 0.5,
                                 (planes == 2 ? 20 : 2) / M_SQRT2};
        for (bm_measure measure = 0; measure <= BM_MEASURE_ASPECT; measure++) {
            const bm_quality *quality = bm_report_quality(report, measure);
            ck_assert_int_eq(quality->count, 4);
            ck_assert_double_eq_tol(quality->min, wanted[measure], 1e-13);
            ck_assert_double_eq_tol(quality->max, wanted[measure], 1e-13);
            for (int64_t n = 0; n < quality->bin_count; n++) {
                bool holds =
                    quality->min >= quality->edges[n] && quality->min < quality->edges[n + 1];
                ck_assert_int_eq(quality->bins[n], holds ? 4 : 0);
            }
        }
        bm_report_free(report);
    }
}
END_TEST

START_TEST(a_shear_between_any_two_axes_is_a_skew)
{
    for (int turn = 0; turn < BM_ORIENTATION_COUNT; turn++) {
        shape one = {{2, 2, 2}, {0}, sheared, 1, .orientation = turn};
        bm_report *report = checked(make_shapes(&one, 1), NULL);
        ck_assert_double_eq_tol(bm_report_quality(report, BM_MEASURE_SKEW)->max, 0.5, 1e-13);
        bm_report_free(report);
    }
}
END_TEST

/* Moves one corner of the unit cube by d, which adds (d.x + d.y + d.z) / 4 to its volume. */
static bmi_vec warped(double i, double j, double k, double by)
{
    double d = by * i * j * k;
    return (bmi_vec){i + d, j + 2 * d, k + 5 * d};
}

START_TEST(a_warped_cell_has_its_trilinear_volume)
{
    for (int turn = 0; turn < BM_ORIENTATION_COUNT; turn++) {
        shape one = {{2, 2, 2}, {0}, warped, 0.1, .orientation = turn};
        bm_report *report = checked(make_shapes(&one, 1), NULL);
        ck_assert_double_eq_tol(bm_report_quality(report, BM_MEASURE_VOLUME)->max, 1.2, 1e-14);
        bm_report_free(report);
    }
}
END_TEST

static bmi_vec stretched(double i, double j, double k, double factor)
{
    return (bmi_vec){i * factor, j, k};
}

START_TEST(a_bound_makes_a_fault_of_the_cells_beyond_it)
{
    shape pair[] = {{{3, 3, 2}, .start = {-2, 0, 0}}, {{3, 3, 2}, {0}, stretched, 3, .name = "b"}};
    bm_check_options options = check_defaults();
    options.max_growth = 2;
    options.max_aspect = 3;
    expect(checked(connected(make_shapes(pair, 2), NULL), &options), "growth", true, 2,
           "above 2 at 2 faces; the worst has 3, at (1,0,0) in block 'block-1'");
    options.max_growth = 3;
    options.max_aspect = 2.5;
    expect(checked(connected(make_shapes(pair, 2), NULL), &options), "aspect", true, 4,
           "block 'b'");
    options = check_defaults();
    options.min_jacobian = 0.8;
    expect(checked(make_shapes(&(shape){{2, 2, 2}, {0}, sheared, .parameter = 1}, 1), &options),
           "scaled_jacobian", true, 1, "below 0.8 in 1 cell; the worst has 0.707");
}
END_TEST

START_TEST(growth_is_the_same_whichever_side_is_deeper)
{
    shape pair[] = {{{3, 3, 2}, {-2, 0, 0}, stretched, .parameter = _i ? 3 : 1},
                    {{3, 3, 2}, {0}, stretched, .parameter = _i ? 1 : 3}};
    bm_report *report = checked(connected(make_shapes(pair, 2), NULL), NULL);
    ck_assert_double_eq_tol(bm_report_quality(report, BM_MEASURE_GROWTH)->max, 3, 1e-14);
    bm_report_free(report);
}
END_TEST

/* Moves the plane i = 3 along x. */
static bmi_vec pushed(double i, double j, double k, double by)
{
    return (bmi_vec){i == 3 ? i + by : i, j, k};
}

START_TEST(inverted_cells_are_told_from_a_left_handed_block)
{
    for (int64_t planes = 1; planes <= 2; planes++) {
        shape one = {{6, 3, planes}, {0}, pushed, .parameter = -1.5};
        expect(checked(make_shapes(&one, 1), NULL), "inverted_cells", true, 2, "at (2,0,0)");
        one.orientation = 1;
        expect(checked(make_shapes(&one, 1), NULL), "inverted_cells", true, 2, "at (2,0,0)");
        one.parameter = 0;
        expect(checked(make_shapes(&one, 1), NULL), "left_handed", false, 10, "is left-handed");
        one.parameter = -1;
        expect(checked(make_shapes(&one, 1), NULL), "flat_cells", true, 2, "of size zero");
    }
}
END_TEST

START_TEST(only_an_i_j_surface_has_a_handedness)
{
    for (int number = 0; number < BM_ORIENTATION_COUNT; number++) {
        bm_transform turn = bmi_orientation(number);
        bool is_mirrored = (turn.sign[0] != turn.sign[1]) != (turn.axis[0] > turn.axis[1]);
        shape one = {{3, 3, 1}, .orientation = number};
        bm_report *report = checked(make_shapes(&one, 1), NULL);
        ck_assert_int_eq(find(report, "left_handed") != NULL, turn.axis[2] == 2 && is_mirrored);
        bm_report_free(report);
    }
}
END_TEST

static bmi_vec dented(double i, double j, double k, double by)
{
    return i == 1 && j == 1 ? (bmi_vec){by, by, k} : (bmi_vec){i, j, k};
}

START_TEST(a_concave_cell_is_a_remark)
{
    shape one = {{3, 3, 2}, {0}, dented, .parameter = 0.4};
    expect(checked(make_shapes(&one, 1), NULL), "twisted_cells", false, 1, "at (0,0,0)");
}
END_TEST

START_TEST(a_curved_surface_has_no_wrong_side)
{
    shape tube = {{13, 1, 3}, {0}, ring, .parameter = 1};
    expect(checked(connected(make_shapes(&tube, 1), NULL), NULL), "no_condition", false, 12,
           "kmin");
}
END_TEST

static int32_t hole_at_3(double i, double j, double k)
{
    (void)j, (void)k;
    return i != 3;
}

START_TEST(points_that_are_not_finite_are_a_fault_unless_blanked)
{
    for (int n = 0; n < 2; n++) {
        shape one = {{6, 3, 2}, {0}, pushed, .parameter = n ? INFINITY : NAN};
        expect(checked(make_shapes(&one, 1), NULL), "not_finite", true, 4, "at (2,0,0)");
        one.iblank = hole_at_3;
        bm_report *report = checked(make_shapes(&one, 1), NULL);
        ck_assert_int_eq(bm_report_fault_count(report), 0);
        ck_assert_int_eq(bm_report_quality(report, BM_MEASURE_SKEW)->count, 6);
        bm_report_free(report);
    }
}
END_TEST

static bm_builder *begin_pair(double gap)
{
    shape pair[] = {{{3, 4, 2}, .name = "left"}, {{3, 4, 2}, {2 + gap, 0, 0}, .name = "right"}};
    return begin_shapes(pair, 2);
}

static bm_model *finish_joined(bm_builder *builder, const bm_motion *motion)
{
    bm_connection_spec spec = bmi_connection_spec();
    spec.range = (bm_range){{2, 0, 0}, {2, 3, 1}};
    spec.donor = 1;
    spec.transform.offset[0] = -2;
    spec.name = "seam";
    spec.motion = motion;
    spec.flags = motion ? BM_CONNECTION_PERIODIC : 0;
    assert_ok(bm_builder_add_connection(builder, &spec));
    return finish_shapes(builder);
}

static bm_model *joined_pair(double gap, const bm_motion *motion)
{
    return finish_joined(begin_pair(gap), motion);
}

START_TEST(a_join_whose_points_differ_is_named)
{
    expect(checked(joined_pair(0.05, NULL), NULL), "join_mismatch", true, 3,
           "'seam' from block 'left' imax (2,0,0)..(2,3,1) to block 'right' imin (0,0,0)..(0,3,1) "
           "has points up to 0.05 apart");
    bm_check_options options = check_defaults();
    options.tolerance = 0.06;
    expect(checked(joined_pair(0.05, NULL), &options), "no_condition", false, 3, "'left' imin");
    bm_motion shift;
    assert_ok(bm_motion_init(&shift, NULL, 0, NULL, (double[3]){5, 0, 0}));
    expect(checked(joined_pair(5, &shift), NULL), "no_condition", false, 3, "'left' imin");
    expect(checked(joined_pair(6, &shift), NULL), "join_mismatch", true, 3, "periodic join");
}
END_TEST

static int32_t holes_at_1_and_3(double i, double j, double k)
{
    (void)j, (void)k;
    return (int)i % 2 == 0;
}

START_TEST(a_join_is_not_compared_where_either_side_is_blanked)
{
    shape pair[] = {{.size = {3, 4, 2}}, {{3, 4, 2}, .start = {2.05, 0, 0}}};
    pair[_i].iblank = holes_at_1_and_3;
    bm_report *report = checked(finish_joined(begin_shapes(pair, 2), NULL), NULL);
    ck_assert_int_eq(bm_report_fault_count(report), 0);
    ck_assert_int_eq(bm_report_quality(report, BM_MEASURE_GROWTH)->count, 0);
    bm_report_free(report);
}
END_TEST

static bm_model *walled_pair(double gap)
{
    bm_builder *builder = begin_pair(gap);
    add_wall(builder, 0, (bm_range){{2, 0, 0}, {2, 3, 1}}, "plate");
    add_wall(builder, 1, (bm_range){{0, 0, 0}, {0, 3, 1}}, "plate");
    return finish_shapes(builder);
}

START_TEST(faces_that_touch_are_a_fault_unless_they_have_conditions)
{
    expect(checked(finish_shapes(begin_pair(0.1)), NULL), "gap", true, 3, "up to 0.1 of the");
    expect(checked(finish_shapes(begin_pair(0)), NULL), "missing_join", true, 3, "'right' imin");
    expect(checked(finish_shapes(begin_pair(0.5)), NULL), "separate_parts", false, 0, "2 parts");
    expect(checked(walled_pair(0), NULL), "thin_wall", false, 3, "('plate')");
    expect(checked(walled_pair(0.1), NULL), "gap", false, 3, "nearly touch");
    ck_assert_int_eq(distinct_points(walled_pair(0)), 40);
    ck_assert_int_eq(distinct_points(walled_pair(0.1)), 48);
}
END_TEST

START_TEST(a_condition_on_either_side_makes_a_thin_wall)
{
    bm_builder *builder = begin_pair(0);
    int64_t i = _i ? 0 : 2;
    add_wall(builder, _i, (bm_range){{i, 0, 0}, {i, 3, 1}}, "plate");
    expect(checked(finish_shapes(builder), NULL), "thin_wall", false, 3, "('plate')");
}
END_TEST

static bmi_vec lifted(double i, double j, double k, double most_at)
{
    return (bmi_vec){i, j + (i == most_at ? 0.1 : 0.05), k};
}

START_TEST(a_gap_longer_than_a_tile_is_told_at_its_widest)
{
    shape pair[] = {{.size = {141, 2, 2}}, {{141, 2, 2}, {0, 1, 0}, lifted, .parameter = 140 * _i}};
    expect(checked(make_shapes(pair, 2), NULL), "gap", true, 140, "up to 0.1 of the");
}
END_TEST

START_TEST(a_coarse_face_against_a_fine_one_is_no_gap)
{
    bm_builder *builder = begin_shapes(NULL, 0);
    for (int level = 0; level < 2; level++) {
        bm_block_spec spec = bmi_block_spec();
        double h = level ? 0.5 : 1;
        spec.size[0] = spec.size[1] = spec.size[2] = level ? 5 : 3;
        spec.level = level;
        assert_ok(bm_source_cartesian(spec.size, (double[3]){2 * level}, (double[3]){h, h, h},
                                      &spec.source));
        assert_ok(bm_builder_add_block(builder, &spec));
        bm_source_release(spec.source);
    }
    bm_report *report = checked(finish_shapes(builder), NULL);
    ck_assert_int_eq(bm_report_finding_count(report), 12);
    ck_assert_int_eq(bm_report_distinct_points(report), 27 + 125);
    expect(report, "no_condition", false, 4, "imin");
}
END_TEST

START_TEST(a_pole_is_a_remark_and_its_points_count_once)
{
    shape disc = {{13, 4, 3}, {0, -4, 0}, ring, .parameter = 1};
    bm_report *report = checked(connected(make_shapes(&disc, 1), NULL), NULL);
    ck_assert_int_eq(bm_report_distinct_points(report), (1 + 12 * 3) * 3L);
    ck_assert_double_gt(bm_report_quality(report, BM_MEASURE_JACOBIAN)->min, 0.9);
    expect(report, "pole", false, 24, "jmin (0,0,0)..(12,0,2)");
}
END_TEST

START_TEST(blocks_that_share_only_an_edge_share_its_points)
{
    shape pair[] = {{.size = {3, 3, 4}}, {{3, 3, 4}, .start = {2, 2, 0}}};
    ck_assert_int_eq(distinct_points(make_shapes(pair, 2)), 72 - 4);
}
END_TEST

static bm_status complain(const void *data, const bm_model *model, bm_fault_fn report,
                          void *payload)
{
    (void)data, (void)model;
    return report("not_nested", 1, "it sticks out", payload);
}

START_TEST(repairs_and_attachments_are_heard)
{
    bm_builder *builder = begin_pair(1);
    assert_ok(bm_builder_add_repair(builder, BM_REPAIR_CONNECTION_DROPPED, "no such donor"));
    expect(checked(finish_shapes(builder), NULL), "dropped_join", true, 0, "no such donor");
    builder = begin_pair(1);
    assert_ok(bm_builder_add_repair(builder, BM_REPAIR_SIGN_CORRECTED, "a wrong sign"));
    expect(checked(finish_shapes(builder), NULL), "repair", false, 0, "a wrong sign");
    builder = begin_pair(1);
    bm_attachment_spec spec = {sizeof spec, "a", .check = complain};
    assert_ok(bm_builder_attach_spec(builder, &spec, "data"));
    expect(checked(finish_shapes(builder), NULL), "not_nested", true, 0, "it sticks out");
}
END_TEST

START_TEST(threads_do_not_change_the_figures)
{
    bm_model *model = make_box((sample_box){{2, 1, 1}, .cells = 42, .seed = 9, .mirrored = true});
    bm_report *reports[2];
    for (int n = 0; n < 2; n++) {
        warning_log log;
        warning_log_open(&log, n ? 5 : 1);
        assert_ok(bm_check(model, NULL, log.context, &reports[n]));
        warning_log_close(&log);
    }
    ck_assert_int_eq(bm_report_quality(reports[0], BM_MEASURE_VOLUME)->count, model->cell_count);
    for (bm_measure measure = 0; measure <= BM_MEASURE_GROWTH; measure++) {
        const bm_quality *a = bm_report_quality(reports[0], measure);
        const bm_quality *b = bm_report_quality(reports[1], measure);
        ck_assert_mem_eq(&a->count, &b->count, offsetof(bm_quality, edges) - sizeof a->name);
        ck_assert_mem_eq(a->bins, b->bins, (size_t)a->bin_count * sizeof *a->bins);
    }
    bm_report_free(reports[0]);
    bm_report_free(reports[1]);
    bm_model_free(model);
}
END_TEST

START_TEST(bad_arguments_are_refused)
{
    bm_model *model = make_box((sample_box){.blocks = {1, 1, 1}});
    bm_check_options options = check_defaults();
    bm_report *report;
    options.gap_tolerance = 0.5;
    assert_fails(bm_check(model, &options, NULL, &report), BM_ERROR_ARGUMENT, "0 to 0.4");
    options = check_defaults();
    options.max_skew = NAN;
    assert_fails(bm_check(model, &options, NULL, &report), BM_ERROR_ARGUMENT, "not a number");
    assert_fails(bm_check(NULL, NULL, NULL, &report), BM_ERROR_ARGUMENT, "null");
    report = checked(model, NULL);
    ck_assert_ptr_null(bm_report_finding(report, 0));
    ck_assert_ptr_null(bm_report_quality(report, 99));
    ck_assert_int_eq(bm_report_fault_count(NULL), -1);
    bm_report_free(report);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, random_boxes_have_no_fault_and_a_lattice_of_points);
    tcase_add_test(tests, a_sheared_cell_has_the_measures_of_its_formula);
    tcase_add_test(tests, a_shear_between_any_two_axes_is_a_skew);
    tcase_add_test(tests, a_warped_cell_has_its_trilinear_volume);
    tcase_add_test(tests, a_bound_makes_a_fault_of_the_cells_beyond_it);
    tcase_add_loop_test(tests, growth_is_the_same_whichever_side_is_deeper, 0, 2);
    tcase_add_test(tests, inverted_cells_are_told_from_a_left_handed_block);
    tcase_add_test(tests, only_an_i_j_surface_has_a_handedness);
    tcase_add_test(tests, a_concave_cell_is_a_remark);
    tcase_add_test(tests, a_curved_surface_has_no_wrong_side);
    tcase_add_test(tests, points_that_are_not_finite_are_a_fault_unless_blanked);
    tcase_add_test(tests, a_join_whose_points_differ_is_named);
    tcase_add_loop_test(tests, a_join_is_not_compared_where_either_side_is_blanked, 0, 2);
    tcase_add_test(tests, faces_that_touch_are_a_fault_unless_they_have_conditions);
    tcase_add_loop_test(tests, a_condition_on_either_side_makes_a_thin_wall, 0, 2);
    tcase_add_loop_test(tests, a_gap_longer_than_a_tile_is_told_at_its_widest, 0, 2);
    tcase_add_test(tests, a_coarse_face_against_a_fine_one_is_no_gap);
    tcase_add_test(tests, a_pole_is_a_remark_and_its_points_count_once);
    tcase_add_test(tests, blocks_that_share_only_an_edge_share_its_points);
    tcase_add_test(tests, repairs_and_attachments_are_heard);
    tcase_add_test(tests, threads_do_not_change_the_figures);
    tcase_add_test(tests, bad_arguments_are_refused);
}
