/* How kinds are stated, which codes the formats give them, and what the user is told. */
#include "model/builder/specs.h"
#include "model/conditions/kind.h"
#include "sample_hierarchy.h"
#include "testing.h"

#include <blockmesh/plugin.h>

#include <stdio.h>

/* One block, whose faces have these conditions in the order of bm_face. */
static bm_model *cube(const bm_condition conditions[6])
{
    bm_builder *builder;
    bm_model *model;
    bm_block_spec block = bmi_block_spec();
    memcpy(block.size, (int64_t[]){3, 2, 2}, sizeof block.size);
    assert_ok(bm_source_cartesian(block.size, (double[3]){0}, (double[]){1, 1, 1}, &block.source));
    assert_ok(bm_builder_new(NULL, &builder));
    assert_ok(bm_builder_add_block(builder, &block));
    bm_source_release(block.source);
    for (bm_face face = 0; face < 6; face++) {
        bm_boundary_spec boundary = bmi_boundary_spec();
        assert_ok(bm_face_range(face, block.size, &boundary.range));
        boundary.condition = conditions[face];
        assert_ok(bm_builder_add_boundary(builder, &boundary));
    }
    assert_ok(bm_builder_finish(builder, &model));
    bm_builder_free(builder);
    return model;
}

static const bm_condition *on_face(const bm_model *model, bm_face face)
{
    return bm_boundary_condition(bm_model_boundary(model, face));
}

static warning_log heard;

/* Frees the model, and gives what its file reads as. `heard` gets the warnings of writing. */
static bm_model *through(bm_model *model, const char *path)
{
    warning_log_open(&heard, 1);
    assert_ok(bm_model_write(model, path, NULL, heard.context));
    warning_log_close(&heard);
    bm_model_free(model);
    assert_ok(bm_model_read(path, NULL, NULL, &model));
    return model;
}

static bm_status apply(const bm_model *model, const char *rules, bm_model **result)
{
    char text[512];
    snprintf(text, sizeof text, "conditions: [%s]\n", rules);
    write_text("rules.yaml", text);
    return bm_apply_conditions(model, "rules.yaml", NULL, result);
}

/* Frees the model. */
static bm_model *after(bm_model *model, const char *rules)
{
    bm_model *result;
    assert_ok(apply(model, rules, &result));
    bm_model_free(model);
    return result;
}

#define assert_numbers(model, field, ...)                                                          \
    for (bm_face face = 0; face < 6; face++) {                                                     \
        ck_assert_int_eq(on_face(model, face)->field, ((int32_t[]){__VA_ARGS__})[face]);           \
    }

/* The ids are a mere count, as a blocking gives them. */
static const bm_condition counted[6] = {
    {"mirror", "BCSymmetryPlane", 5, 0}, {"wing", "BCWallViscous", 4, 0}, {"tip", "BCWall", 6, 0},
    {"supply", "BCInflow", 2, 0},        {"far", "BCFarfield", 7, 0},     {"lid", "lid", 8, 0}};

START_TEST(gridpro_properties_follow_the_kind)
{
    bm_model *model = through(cube(counted), "a.grd");
    assert_numbers(model, id, 4, 2, 1002, 5, 7, 13);
    assert_contains(heard.text, "'mirror' 4, 'wing' 2, 'tip' 1002, 'supply' 5, 'lid' 13;");
    ck_assert_int_eq(heard.count, 1);
    model = through(model, "b.grd");
    assert_numbers(model, id, 4, 2, 1002, 5, 7, 13);
    ck_assert_int_eq(heard.count, 0);
    bm_model_free(model);
}

START_TEST(an_id_that_a_rule_gives_stays_through_operations)
{
    bm_model *model =
        after(cube(counted), "{name: a, type: SLIP_WALL, id: 1006, where: {face: imax}}");
    model = after(model, "{name: b, id: 9, where: {face: jmin}}, {id: 2002, where: {face: jmax}}");
    bm_model *merged;
    assert_ok(bm_merge(model, NULL, NULL, &merged));
    bm_model_free(model);
    model = through(merged, "a.grd");
    assert_numbers(model, id, 4, 1006, 9, 5, 7, 13);
    assert_contains(heard.text, "'mirror' 4, 'supply' 5, 'lid' 13; a rule's id gives another");
    bm_model_free(model);
}

START_TEST(the_codes_of_an_inp_do_not_pass_for_another_formats)
{
    bm_model *model = through(cube(counted), "a.inp");
    model = through(model, "a.conn_n");
    ck_assert_int_eq(on_face(model, 0)->id, 4);
    ck_assert_int_eq(on_face(model, 4)->id, 7);
    bm_model_free(model);
}

START_TEST(a_solvers_own_properties_stay_and_no_kind_takes_their_base)
{
    const bm_condition own[6] = {{"SUP_IN", "SUP_IN", 1004, 4}, {"hub", "BOUNDARY", 2, 2},
                                 {"inlet", "user9", 9, 9},      {"a", "SLIP_WALL", 6, 6},
                                 {"b", "user20", 20, 20},       {"c", "user21", 21, 21}};
    bm_model *model = through(through(cube(own), "a.yaml"), "a.grd");
    assert_numbers(model, id, 1004, 2, 9, 6, 20, 21);
    ck_assert_int_eq(heard.count, 0);
    model = after(model, "{kind: symmetry, where: {condition: b}},"
                         "{type: BCInflow, where: {condition: hub}},"
                         "{type: SLIP_WALL, id: 0, type_id: 0, where: {condition: c}}");
    model = through(model, "b.conn_n");
    assert_numbers(model, id, 1004, 5, 9, 6, 13, 1002);
    assert_contains(heard.text, "'hub' 5, 'b' 13, 'c' 1002;");
    model = after(model, "{name: d, type: user9, where: {face: kmax}}");
    model = through(model, "c.conn_n");
    ck_assert_int_eq(on_face(model, 5)->id, 1009);
    bm_model_free(model);
}

START_TEST(avmesh_types_follow_the_kind)
{
    bm_model *model = through(cube(counted), "a.avm");
    assert_numbers(model, type_id, 17, 5, 6, 41, 47, 101);
    assert_contains(heard.text,
                    "'mirror' 17, 'wing' 5, 'tip' 6, 'supply' 41, 'far' 47, 'lid' 101;");
    model = through(after(model, "{name: top, where: {condition: lid}}"), "b.avm");
    assert_numbers(model, type_id, 17, 5, 6, 41, 47, 101);
    ck_assert_int_eq(heard.count, 0);
    bm_model_free(model);
}

START_TEST(an_avmesh_type_id_stays_unless_it_is_false_or_gridpros)
{
    const bm_condition given[6] = {{"a", "BCWall", 0, 7},    {"b", "BCInflow", 0, 5},
                                   {"c", "user5", 1005, 5},  {"d", "BCOutflow", 0, 101},
                                   {"e", "BCOverset", 0, 0}, {"outlet", "outlet", 0, 47}};
    bm_model *model = through(cube(given), "a.avm");
    assert_numbers(model, type_id, 7, 41, 102, 101, 103, 47);
    ck_assert(!contains(heard.text, "guessed"));
    bm_model_free(model);
}

START_TEST(avmeshs_own_numbers_stay_under_any_name)
{
    const bm_condition given[6] = {{"a", "a", 0, 0}};
    bm_model *model = through(cube(given), "a.avm");
    model = after(model, "{name: b, where: {face: imax}},"
                         "{type: Unspecified, where: {condition: b}}");
    model = through(model, "b.avm");
    assert_numbers(model, type_id, 101, 0, 0, 0, 0, 0);
    ck_assert_str_eq(on_face(model, 1)->name, "b");
    bm_model_free(model);

    const bm_box box = {.range = {{0, 0, 0}, {2, 2, 2}}};
    bm_hierarchy_spec spec = unit_hierarchy(3, 3, 3, &box, 1);
    model = after(make_hierarchy(&spec), "{name: inlet, type: code_7, type_id: 7, where: {}},"
                                         "{name: outlet, where: {face: imax}},"
                                         "{name: c, kind: wall, where: {face: jmin}},"
                                         "{name: d, kind: inflow, where: {face: jmax}},"
                                         "{name: e, type: Periodic, where: {face: kmin}}");
    model = through(model, "c.avm");
    assert_numbers(model, type_id, 7, 2, 4, 1, 3, 7);
    assert_contains(heard.text, "words: 'outlet' is outflow; to");
    bm_model_free(model);
}

static bm_status ask_twice(bm_job *job, const bm_model *model)
{
    const char *staged;
    for (int n = 0; n < 12; n++) {
        ck_assert_int_eq(bm_job_kind(job, on_face(model, n % 6)),
                         bm_condition_kind(on_face(model, n % 6)));
    }
    return bm_job_stage(job, bm_job_path(job), &staged);
}

START_TEST(each_guess_is_told_once_by_the_formats_that_use_it)
{
    static const bm_format plugin = {.struct_size = sizeof plugin,
                                     .version = BM_PLUGIN_VERSION,
                                     .holds = UINT32_MAX,
                                     .name = "solver",
                                     .suffixes = ".solver",
                                     .write = ask_twice};
    const bm_condition named[6] = {{"inlet", "inlet", 0, 0},   {"inlet", "inlet", 0, 0},
                                   {"wedge", "wedge", 0, 0},   {"top_wall", "top_wall", 0, 0},
                                   {"outlet", "BCWall", 0, 0}, {"anti-sym", "anti-sym", 0, 0}};
    const char *const paths[] = {"a.solver", "a.grd", "a.avm", "a.yaml"};
    assert_ok(bm_format_register(&plugin));
    bm_model *model = cube(named);
    for (int n = 0; n < 4; n++) {
        warning_log_open(&heard, 1);
        assert_ok(bm_model_write(model, paths[n], NULL, heard.context));
        warning_log_close(&heard);
        ck_assert_int_eq(contains(heard.text, "words: 'inlet' is inflow, 'top_wall' is wall; to"),
                         n < 3);
    }
    bm_model_free(model);
}

START_TEST(a_stated_kind_survives_files)
{
    const char *const paths[] = {"a.yaml", "a.xyz", "a.grd", "a.cgns"};
    const bm_format *cgns;
    int count = bm_format_for_output(paths[3], NULL, NULL, &cgns) == BM_OK ? 4 : 3;
    for (bm_kind kind = 0; kind < BMI_KIND_COUNT; kind++) {
        char rule[128];
        snprintf(rule, sizeof rule, "{name: inlet, kind: %s, where: {face: imin}}",
                 bm_kind_name(kind));
        bm_model *model = after(cube(counted), rule);
        for (int n = 0; n < count; n++) {
            model = through(model, paths[n]);
            assert_that(bmi_states_kind(on_face(model, 0), kind), "%s in %s", rule, paths[n]);
            ck_assert(!contains(heard.text, "guessed"));
        }
        bm_model_free(model);
    }
}

START_TEST(cgns_gets_adflows_word_for_an_overset_boundary)
{
    const bm_format *cgns;
    if (bm_format_for_output("a.cgns", NULL, NULL, &cgns) == BM_OK) {
        bm_model *model = through(cube((bm_condition[6]){{"a", "overset", 0, 0}}), "a.cgns");
        size_t size;
        char *bytes = read_file("a.cgns", &size);
        bool is_there = false;
        for (size_t n = 0; n < size; n++) {
            is_there |= strcmp(bytes + n, "BCOverset") == 0;
        }
        ck_assert(is_there && bmi_states_kind(on_face(model, 0), BM_KIND_OVERSET));
        free(bytes);
        bm_model_free(model);
    }
}

START_TEST(a_rule_changes_only_a_type_that_does_not_state_its_kind)
{
    const bm_condition given[6] = {{"a", "BCWallViscousIsothermal", 1, 9},
                                   {"b", "user7", 7, 7},
                                   {"inlet", "inlet", 0, 0},
                                   {"d", "d", 0, 3}};
    bm_model *model = after(cube(given), "{kind: viscous wall, where: {condition: [a, b]}},"
                                         "{kind: inflow, where: {condition: inlet}},"
                                         "{kind: axis, type_id: 14, where: {condition: d}},"
                                         "{kind: FarField, where: {face: kmin}}");
    const char *const types[] = {"BCWallViscousIsothermal", "BCWallViscous", "BCInflow",
                                 "BCDegenerateLine",        "BCFarfield",    BM_UNSPECIFIED};
    for (bm_face face = 0; face < 6; face++) {
        ck_assert_str_eq(on_face(model, face)->type, types[face]);
    }
    assert_numbers(model, type_id, 9, 0, 0, 14, 0, 0);
    ck_assert_str_eq(on_face(model, 4)->name, "far_field");
    bm_model *none;
    assert_fails(apply(model, "{kind: wal, where: {}}", &none), BM_ERROR_DATA, "mean 'wall'?");
    assert_fails(apply(model, "{kind: wall, type: BCInflow, where: {}}", &none), BM_ERROR_DATA,
                 "rules.yaml:1: 'BCInflow' is no standard type of the kind wall");
    assert_fails(apply(model, "{name: Unspecified, kind: wall, where: {}}", &none), BM_ERROR_DATA,
                 "takes no type, kind");
    bm_model_free(model);
}

START_TEST(yaml_blockings_and_grids_state_kinds)
{
    const char *const texts[] = {
        "blockmesh: 2\nvertices: {1: [0, 0], 2: [1, 0], 3: [1, 1], 4: [0, 1]}\ncells: 1\n"
        "hexas: [[1, 2, 3, 4]]\nfamilies: [{name: b, kind: outflow}]\nconditions:\n"
        "  - {name: a, kind: slip_wall, where: {face: imin}}\n  - {name: b, where: {face: imax}}\n",
        "blockmesh: 2\nconditions: [{name: a, kind: slip_wall}]\nblocks: [{size: [2, 2]}]\n"
        "boundaries:\n  - {block: 1, face: imin, condition: a}\n"
        "  - {block: 1, face: imax, condition: {name: b, kind: outflow}}\nconnections: []\n"};
    for (int n = 0; n < 2; n++) {
        bm_model *model;
        write_text("a.yaml", texts[n]);
        assert_ok(bm_model_read("a.yaml", NULL, NULL, &model));
        ck_assert_str_eq(on_face(model, 0)->type, "BCWallInviscid");
        ck_assert_str_eq(on_face(model, 1)->type, "BCOutflow");
        bm_model_free(model);
    }
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, gridpro_properties_follow_the_kind);
    tcase_add_test(tests, an_id_that_a_rule_gives_stays_through_operations);
    tcase_add_test(tests, the_codes_of_an_inp_do_not_pass_for_another_formats);
    tcase_add_test(tests, a_solvers_own_properties_stay_and_no_kind_takes_their_base);
    tcase_add_test(tests, avmesh_types_follow_the_kind);
    tcase_add_test(tests, an_avmesh_type_id_stays_unless_it_is_false_or_gridpros);
    tcase_add_test(tests, avmeshs_own_numbers_stay_under_any_name);
    tcase_add_test(tests, each_guess_is_told_once_by_the_formats_that_use_it);
    tcase_add_test(tests, a_stated_kind_survives_files);
    tcase_add_test(tests, cgns_gets_adflows_word_for_an_overset_boundary);
    tcase_add_test(tests, a_rule_changes_only_a_type_that_does_not_state_its_kind);
    tcase_add_test(tests, yaml_blockings_and_grids_state_kinds);
}
