#include "shapes.h"

#include <stdio.h>

static warning_log heard;

static bm_status try_rules(const bm_model *model, const char *rules, bm_model **result)
{
    char text[2048];
    snprintf(text, sizeof text, "conditions:\n%s", rules);
    write_text("rules.yaml", text);
    warning_log_open(&heard, 1);
    bm_status status = bm_apply_conditions(model, "rules.yaml", heard.context, result);
    warning_log_close(&heard);
    return status;
}

/* Frees the model. */
static bm_model *ruled(bm_model *model, const char *rules)
{
    bm_model *result;
    assert_ok(try_rules(model, rules, &result));
    assert_valid(result);
    ck_assert_int_eq(bm_model_repair_count(result), 0);
    bm_model_free(model);
    return result;
}

static void expect(const bm_model *model, const char *name, const char *type, int64_t boundaries,
                   int64_t cells)
{
    for (int64_t n = 0; n < model->boundaries.count; n++) {
        const bm_boundary *boundary = bm_model_boundary(model, n);
        if (strcmp(bm_boundary_condition(boundary)->name, name) == 0) {
            ck_assert_str_eq(bm_boundary_condition(boundary)->type, type);
            boundaries--;
            cells -= bm_boundary_cell_count(boundary);
        }
    }
    ck_assert_msg(boundaries == 0 && cells == 0, "'%s' lacks %d boundaries and %d cells", name,
                  (int)boundaries, (int)cells);
}

/* Two blocks of 4 x 2 x 1 cells, joined along y = 2. */
static bm_model *channel(void)
{
    shape pair[] = {{{5, 3, 2}, .name = "lower"}, {{5, 3, 2}, {0, 2, 0}, .name = "upper"}};
    return connected(make_shapes(pair, 2), NULL);
}

START_TEST(rules_select_by_block_face_and_range_and_later_ones_win)
{
    bm_model *model =
        ruled(channel(), "- {name: wall, type: BCWall, id: 3, where: {block: 1, face: jmin}}\n"
                         "- {name: slot, where: {block: 'l?w*', face: jmin, range: {i: [1, -2]}}}\n"
                         "- {name: wall, label: lid, where: {block: [upper], face: [jmin, jmax]}}\n"
                         "- {name: far, type: BCFarfield, where: {condition: Unspecified}}\n");
    ck_assert_int_eq(heard.count, 0);
    expect(model, "wall", "BCWall", 3, 6);
    expect(model, "slot", "slot", 1, 2);
    expect(model, "far", "BCFarfield", 8, 40);
    ck_assert_int_eq(bm_model_condition_count(model), 4);
    ck_assert_int_eq(joined_face_cells(model), 8);
    const bm_boundary *lid = bm_block_boundary(bm_model_block(model, 1), 2);
    ck_assert_str_eq(bm_boundary_label(lid), "lid");
    ck_assert_int_eq(bm_boundary_condition(lid)->id, 3);
    bm_model_free(model);
}
END_TEST

START_TEST(a_renamed_condition_keeps_its_type_and_a_replaced_one_does_not)
{
    bm_model *model = ruled(make_box((sample_box){.blocks = {1, 1, 1}}),
                            "- {name: side, where: {condition: 'y*'}}\n"
                            "- {name: inlet, where: {face: imin}}\n"
                            "- {type: BCOutflow, where: {condition: xmax}}\n"
                            "- {name: Unspecified, where: {condition: zmin}}\n");
    expect(model, "side", "Wall", 2, 8);
    expect(model, "inlet", "inlet", 1, 4);
    expect(model, "xmax", "BCOutflow", 1, 4);
    ck_assert_ptr_eq(bm_boundary_condition(bm_model_boundary(model, 4)), &bmi_unspecified);
    bm_model_free(model);
}
END_TEST

/* Turned by 45 degrees about z, with a boundary layer on the plane x + y = 1, and rounded. */
static bmi_vec slanted(double i, double j, double k, double unused)
{
    (void)unused;
    double height = j == 0 ? 0 : 1e-5 * pow(10, j - 1);
    return (bmi_vec){(float)(0.1 + 0.7 * i + height), (float)(0.9 - 0.7 * i + height), k};
}

START_TEST(a_plane_takes_no_thin_cell_that_stands_on_it)
{
    bm_model *model =
        ruled(make_shapes(&(shape){{4, 5, 3}, .place = slanted}, 1),
              "- {name: floor, where: {plane: {point: [1, 0, 0], normal: [2, 2, 0]}}}\n"
              "- {name: front, where: {plane: {z: 2.2}, tolerance: 0.3}}\n");
    expect(model, "floor", "floor", 1, 6);
    expect(model, "front", "front", 1, 12);
    bm_model_free(model);
}
END_TEST

START_TEST(a_box_cuts_boundaries_into_rectangles)
{
    bm_model *model = ruled(make_shapes(&(shape){.size = {300, 6, 2}, .orientation = 27}, 1),
                            "- {name: hole, where: {box: {x: [100, 200], y: [2, 4], z: [0, 0]}}}\n"
                            "- {name: end, where: {box: {x: [298, ~]}, plane: {y: 0}}}\n");
    expect(model, "hole", "hole", 1, 200);
    expect(model, "end", "end", 1, 1);
    ck_assert_int_eq(model->boundaries.count, 6 + 4 + 1);
    bm_model_free(model);
}
END_TEST

START_TEST(a_box_has_its_tolerance_at_both_ends)
{
    bm_model *model =
        ruled(channel(), "- {name: a, where: {box: {x: [0.05, 0.1]}, tolerance: 0.1}}\n"
                         "- {name: b, where: {box: {x: [3.9, 3.95]}, tolerance: 0.1}}\n");
    expect(model, "a", "a", 2, 4);
    expect(model, "b", "b", 2, 4);
    bm_model_free(model);
}
END_TEST

START_TEST(every_listed_face_counts_and_a_star_may_stand_for_nothing)
{
    bm_model *model =
        ruled(channel(), "- {name: a, where: {block: 'lower*', face: [imin, kmax]}}\n");
    expect(model, "a", "a", 2, 2 + 8);
    bm_model_free(model);
}
END_TEST

START_TEST(a_cut_makes_a_thin_wall_that_connect_leaves_alone)
{
    bm_model *model = ruled(channel(), "- {name: plate, where: {plane: {y: 2}}}\n");
    assert_contains(heard.text, "rules.yaml:2: the rule for 'plate' matches no face; joined");
    model = ruled(model,
                  "- {name: plate, cut: yes, where: {block: 2, plane: {y: 2}, box: {x: [1, 3]}}}\n"
                  "- {name: top, where: {block: upper, condition: plate}}\n");
    bm_connect_options options = connect_defaults();
    options.fresh = 1;
    model = connected(model, &options);
    expect(model, "plate", "plate", 1, 2);
    expect(model, "top", "plate", 1, 2);
    ck_assert_int_eq(joined_face_cells(model), 4);
    assert_joins_match(model, 0);
    bm_model_free(model);
}
END_TEST

START_TEST(a_condition_on_a_join_is_renamed_on_both_sides)
{
    shape pair[] = {{.size = {2, 2, 2}}, {{2, 2, 2}, .start = {1, 0, 0}}};
    bm_builder *builder = begin_shapes(pair, 2);
    bm_connection_spec spec = bmi_connection_spec();
    spec.range = (bm_range){{1, 0, 0}, {1, 1, 1}};
    spec.donor = 1;
    spec.transform.offset[0] = -1;
    spec.condition = (bm_condition){.name = "fan", .type = "Jump"};
    spec.surface = 5;
    assert_ok(bm_builder_add_connection(builder, &spec));
    bm_model *model = ruled(finish_shapes(builder), "- {name: disc, where: {condition: fan}}\n");
    for (int side = 0; side < 2; side++) {
        ck_assert_str_eq(bm_connection_condition(bm_model_connection(model, side))->name, "disc");
        ck_assert_int_eq(bm_connection_surface(bm_model_connection(model, side)), side ? -5 : 5);
    }
    bm_model_free(model);
}
END_TEST

START_TEST(a_pole_is_no_part_of_the_rest)
{
    shape disc = {{13, 3, 2}, {0, -4, 0}, ring, .parameter = 1};
    bm_model *model = ruled(connected(make_shapes(&disc, 1), NULL),
                            "- {name: far, where: {condition: Unspecified}}\n");
    expect(model, BM_UNSPECIFIED, BM_UNSPECIFIED, 1, 12);
    model = ruled(model, "- {name: axis, where: {pole: true}}\n");
    expect(model, "axis", "axis", 1, 12);
    ck_assert(bm_model_boundary(model, 0)->patch.info->pole);
    bm_model_free(model);
}
END_TEST

START_TEST(a_mistyped_condition_gets_a_hint)
{
    bm_model_free(ruled(make_box((sample_box){.blocks = {1, 1, 1}}),
                        "- {name: a, where: {condition: zmaxx}}\n"));
    ck_assert_int_eq(heard.count, 1);
    assert_contains(heard.text, "did you mean 'zmax'");
}
END_TEST

START_TEST(bad_rules_are_refused_with_their_line)
{
    static const char *const cases[][2] = {
        {"- {name: a}", "'where' is missing"},
        {"- {where: {face: imin}}", "'name' is missing"},
        {"- {name: '', where: {}}", "cannot be empty"},
        {"- {name: Unspecified, id: 1, where: {}}", "takes no type"},
        {"- {nmae: a, where: {}}", "did you mean 'name'"},
        {"- {name: a, where: {face: top}}", "imin, imax"},
        {"- {name: a, where: {face: []}}", "a list of 0"},
        {"- {name: a, where: {block: 0}}", "from 1 to 2"},
        {"- {name: a, where: {range: {i: [0, 1]}}}", "needs a 'block'"},
        {"- {name: a, where: {block: 1, range: {i: [1, 5]}}}", "has i from 0 to 4, found 5"},
        {"- {name: a, where: {plane: {x: 0, y: 0}}}", "one of x, y and z"},
        {"- {name: a, where: {plane: {point: [0, 0, 0], normal: [0, 0, 0]}}}", "no direction"},
        {"- {name: a, where: {box: {x: [1, 0]}}}", "lowest x first"},
        {"- {name: a, where: {tolerance: 1}}", "a plane or a box"},
        {"  wall", "a list"},
    };
    bm_model *model = channel();
    bm_model *result;
    for (int64_t n = 0; n < BMI_COUNT_OF(cases); n++) {
        assert_fails(try_rules(model, cases[n][0], &result), BM_ERROR_DATA, cases[n][1]);
        ck_assert_int_eq(bm_error_line(), 2);
        ck_assert_ptr_null(result);
    }
    bm_model_free(model);
    model = make_box((sample_box){.blocks = {1, 1, 1}, .no_points = true});
    assert_fails(try_rules(model, "- {name: a, where: {plane: {x: 0}}}", &result),
                 BM_ERROR_NO_POINTS, "rules.yaml:2");
    bm_model_free(model);
}
END_TEST

static void hear_of_text(const bm_model *model, const char *text)
{
    bm_model *result;
    warning_log_open(&heard, 1);
    assert_ok(bm_apply_conditions_text(model, text, heard.context, &result));
    warning_log_close(&heard);
    bm_model_free(result);
}

START_TEST(a_rule_that_overwrites_all_of_an_earlier_one_is_warned_of)
{
    bm_model *model = ruled(channel(), "- {name: wall, where: {face: jmin}}\n"
                                       "- {kind: slip_wall, label: low, where: {face: jmin}}\n"
                                       "- {name: side, where: {face: kmin}}\n"
                                       "- {name: far, where: {block: 1}}\n");
    ck_assert_int_eq(heard.count, 1);
    assert_contains(heard.text, "rules.yaml:5: the rule for 'far' overwrites every face of the "
                                "rule for 'wall' in line 2");
    hear_of_text(model,
                 "[{kind: wall, where: {face: imin}}, {kind: inflow, where: {plane: {x: 0}}}]");
    assert_contains(heard.text, "rule 2 overwrites every face of rule 1");
    hear_of_text(model, "[{name: a, cut: true, where: {plane: {y: 2}}}, {name: b, where: {}}]");
    assert_contains(heard.text, "rule 2 for 'b' overwrites every face of rule 1 for 'a'");
    bm_model_free(model);
}
END_TEST

START_TEST(defaults_renamings_and_resets_are_not_warned_of)
{
    static const char *const texts[] = {
        "[{name: far, where: {}}, {name: wall, where: {face: jmin}}]",
        "[{name: far, where: {}}, {name: a, where: {block: 1}}, {name: b, where: {block: 2}}]",
        "[{name: a, where: {face: imin}}, {name: b, where: {condition: a}}]",
        "[{name: a, where: {face: imin}}, {name: a, kind: wall, where: {}}]",
        "[{name: Unspecified, where: {}}, {name: a, where: {}}]",
        "[{kind: wall, where: {face: imin}}, {label: a, where: {}}]",
        "[{name: a, cut: true, where: {plane: {y: 2}}}, {name: b, where: {block: 2}}]",
    };
    bm_model *model = channel();
    for (int64_t n = 0; n < BMI_COUNT_OF(texts); n++) {
        hear_of_text(model, texts[n]);
        ck_assert_msg(heard.count == 0, "%s: %s", texts[n], heard.text);
    }
    bm_model_free(model);
}
END_TEST

/* Its rim lies in the plane x + z = 0, and its middle is `height` above. */
static bmi_vec dome(double i, double j, double k, double height)
{
    return (bmi_vec){i, j, k - i + (i == 1 && j == 1 ? height : 0)};
}

START_TEST(a_plane_that_holds_the_whole_grid_is_warned_of)
{
    static const char rule[] =
        "- {name: a, where: {plane: {point: [1, 0, -1], normal: [1, 0, 1]}}}";
    bm_model_free(ruled(make_shapes(&(shape){{3, 3, 1}, .place = dome}, 1), rule));
    ck_assert_int_eq(heard.count, 1);
    assert_contains(heard.text, "rules.yaml:2: the rule for 'a' has a plane that holds the whole");
    shape pair[] = {{{3, 3, 1}, .place = dome}, {{3, 3, 1}, .place = dome, .parameter = -0.01}};
    bm_model *model = ruled(make_shapes(pair, 2), rule);
    ck_assert_int_eq(heard.count, 0);
    hear_of_text(model, "[{name: a, where: {plane: {y: 1}, tolerance: 1}}]");
    assert_contains(heard.text, "holds the whole grid");
    bm_model_free(model);
}
END_TEST

START_TEST(rules_in_a_text_are_named_by_their_number)
{
    static const char *const cases[][2] = {
        {"conditions:\n- {name: a, where: {}}\n- {nmae: b}", "rule 2: "},
        {"- {name: a, where: {}}\n\n- {name: b, where: {block: 1, range: {i: [0, 9]}}}",
         "rule 2: "},
        {"[{name: a},\n\n}", "line 3 of the rules: not YAML"},
    };
    bm_model *model = channel();
    bm_model *result;
    for (int64_t n = 0; n < BMI_COUNT_OF(cases); n++) {
        assert_fails(bm_apply_conditions_text(model, cases[n][0], NULL, &result), BM_ERROR_DATA,
                     cases[n][1]);
        ck_assert_int_eq(bm_error_line(), 3);
        ck_assert_str_eq(bm_error_file(), "");
    }
    assert_ok(bm_apply_conditions_text(model, "[{name: a, where: {face: jmin}}]", NULL, &result));
    expect(result, "a", "a", 1, 4);
    bm_model_free(result);
    hear_of_text(model, "[{name: a, where: {}}, {name: b, where: {condition: c}}]");
    assert_contains(heard.text, "rule 2 for 'b' matches no face");
    bm_model_free(model);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_rule_that_overwrites_all_of_an_earlier_one_is_warned_of);
    tcase_add_test(tests, defaults_renamings_and_resets_are_not_warned_of);
    tcase_add_test(tests, a_plane_that_holds_the_whole_grid_is_warned_of);
    tcase_add_test(tests, rules_in_a_text_are_named_by_their_number);
    tcase_add_test(tests, rules_select_by_block_face_and_range_and_later_ones_win);
    tcase_add_test(tests, a_renamed_condition_keeps_its_type_and_a_replaced_one_does_not);
    tcase_add_test(tests, a_plane_takes_no_thin_cell_that_stands_on_it);
    tcase_add_test(tests, a_box_cuts_boundaries_into_rectangles);
    tcase_add_test(tests, a_box_has_its_tolerance_at_both_ends);
    tcase_add_test(tests, every_listed_face_counts_and_a_star_may_stand_for_nothing);
    tcase_add_test(tests, a_cut_makes_a_thin_wall_that_connect_leaves_alone);
    tcase_add_test(tests, a_condition_on_a_join_is_renamed_on_both_sides);
    tcase_add_test(tests, a_pole_is_no_part_of_the_rest);
    tcase_add_test(tests, a_mistyped_condition_gets_a_hint);
    tcase_add_test(tests, bad_rules_are_refused_with_their_line);
}
