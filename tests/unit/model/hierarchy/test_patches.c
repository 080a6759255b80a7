/* Making hierarchies: their joins and boundaries, their faults, and their way through operations.
 */
#include "sample_hierarchy.h"
#include "testing.h"

#include <string.h>

#define COUNT(array) ((int64_t)(sizeof(array) / sizeof *(array)))

/* Whether any box of a level has a cell of the level `own`, found by trying them all. */
static bool level_has_cell(const bm_model *model, int32_t level, int32_t own, const int64_t cell[3])
{
    const bm_hierarchy *hierarchy = bm_model_hierarchy(model, 0);
    int64_t step = bm_hierarchy_ratio(hierarchy, own) / bm_hierarchy_ratio(hierarchy, level);
    for (int64_t n = 0; n < bm_hierarchy_block_count(hierarchy, level); n++) {
        bm_range box = box_of(bm_model_block(model, bm_hierarchy_block_index(hierarchy, level, n)));
        bool inside = true;
        for (int a = 0; a < 3; a++) {
            inside &= cell[a] >= step * box.lo[a] && cell[a] < bmi_max(step * box.hi[a], 1);
        }
        if (inside) {
            return true;
        }
    }
    return false;
}

static const char *what_lies_behind(const bm_block *block, bm_face face, int64_t cell[3])
{
    const bm_hierarchy *hierarchy = bm_block_hierarchy(block);
    int32_t level = bm_block_level(block);
    int axis = bmi_face_axis(face);
    int64_t size[3];
    assert_ok(bm_hierarchy_size(hierarchy, level, size));
    cell[axis] -= !bmi_face_is_high(face);
    bool outside = cell[axis] < 0 || cell[axis] >= size[axis] - 1;
    if (outside && !bm_hierarchy_is_periodic(hierarchy, axis)) {
        return bmi_face_is_high(face) ? "outflow" : "inflow";
    }
    cell[axis] = (cell[axis] + size[axis] - 1) % (size[axis] - 1);
    if (level_has_cell(bm_block_model(block), level, level, cell)) {
        return outside ? "periodic join" : "join";
    }
    return level_has_cell(bm_block_model(block), 0, level, cell) ? BM_COARSE_FINE : BM_OPEN_FACE;
}

static void assert_behind(const bm_block *block, bm_face face, bm_range range, const char *name)
{
    bm_range box = box_of(block);
    for (int a = 0; a < 3; a++) {
        range.hi[a] -= range.hi[a] > range.lo[a];
    }
    for (int64_t n = 0; n < bmi_range_points(range); n++) {
        int64_t cell[3];
        bmi_range_index(range, n, cell);
        for (int a = 0; a < 3; a++) {
            cell[a] += box.lo[a];
        }
        const char *expected = what_lies_behind(block, face, cell);
        assert_that(strcmp(expected, name) == 0, "%s %s: %s, not %s", bm_block_name(block),
                    bm_face_name(face), name, expected);
    }
}

static void assert_sound(const bm_model *model)
{
    assert_valid(model);
    assert_joins_match(model, 1e-14);
    ck_assert_int_eq(bm_model_repair_count(model), 0);
    bm_range range;
    for (int64_t n = 0; n < bm_model_boundary_count(model); n++) {
        const bm_boundary *boundary = bm_model_boundary(model, n);
        assert_ok(bm_boundary_range(boundary, &range));
        assert_behind(bm_boundary_block(boundary), bm_boundary_face(boundary), range,
                      bm_boundary_condition(boundary)->type);
    }
    for (int64_t n = 0; n < bm_model_connection_count(model); n++) {
        const bm_connection *connection = bm_model_connection(model, n);
        assert_ok(bm_connection_range(connection, &range));
        assert_behind(bm_connection_block(connection), bm_connection_face(connection), range,
                      bm_connection_is_periodic(connection) ? "periodic join" : "join");
    }
}

START_TEST(each_face_cell_gets_what_lies_behind_it)
{
    for (uint64_t seed = 1; seed <= 40; seed++) {
        bm_model *model = make_random_hierarchy(seed);
        assert_sound(model);
        ck_assert_str_eq(fault_kinds(model), "");
        bm_model_free(model);
    }
}
END_TEST

static void assert_boxes_are_in_place(const bm_model *model)
{
    for (int64_t n = 0; n < bm_model_block_count(model); n++) {
        const bm_block *block = bm_model_block(model, n);
        double own[3];
        double global[3];
        assert_ok(bm_block_point(block, (int64_t[3]){0}, own));
        bm_range box = box_of(block);
        assert_ok(
            bm_hierarchy_point(bm_block_hierarchy(block), bm_block_level(block), box.lo, global));
        assert_that(own[0] == global[0] && own[1] == global[1] && own[2] == global[2], "moved");
    }
}

START_TEST(a_merge_and_a_split_keep_the_hierarchy)
{
    bm_merge_options options;
    assert_ok(bm_merge_options_init(&options, sizeof options));
    options.effort = 0;
    for (uint64_t seed = 1; seed <= 12; seed++) {
        bm_model *model = make_random_hierarchy(seed);
        bm_model *merged;
        bm_model *pieces;
        assert_ok(bm_merge(model, &options, NULL, &merged));
        ck_assert_int_lt(bm_model_block_count(merged), bm_model_block_count(model));
        assert_ok(bm_split(merged, 5, NULL, NULL, &pieces));
        assert_same_cells(model, pieces);
        bm_model_free(model);
        ck_assert_str_eq(fault_kinds(merged), "");
        assert_sound(merged);
        assert_boxes_are_in_place(merged);
        bm_model_free(merged);
        ck_assert_str_eq(fault_kinds(pieces), "");
        assert_sound(pieces);
        assert_boxes_are_in_place(pieces);
        bm_model_free(pieces);
    }
}
END_TEST

START_TEST(a_condition_holds_where_no_coarser_level_is_behind)
{
    /* Level 0 is an L, and the fine box's jmax lies half inside it and half on its step. */
    const bm_condition step[6] = {[BM_FACE_JMAX] = {.name = "step"}};
    const bm_condition plate[6] = {[BM_FACE_JMIN] = {.name = "plate"}};
    bm_box boxes[] = {
        {.range = {{0, 0, 0}, {2, 4, 0}}},
        {.range = {{2, 0, 0}, {4, 2, 0}}, .faces = step},
        {.range = {{2, 2, 0}, {6, 4, 0}}, .level = 1, .faces = step},
        {.range = {{0, 6, 0}, {2, 8, 0}}, .level = 1, .faces = plate},
    };
    bm_hierarchy_spec spec = unit_hierarchy(5, 5, 1, boxes, COUNT(boxes));
    bm_model *model = make_hierarchy(&spec);
    assert_valid(model);
    ck_assert_int_eq(face_cells_named(model, "step"), 2 + 2);
    ck_assert_int_eq(face_cells_named(model, "plate"), 2);
    ck_assert_int_eq(face_cells_named(model, BM_COARSE_FINE), 10 + 2);
    ck_assert_int_eq(face_cells_named(model, BM_OPEN_FACE), 14 + 4);
    bm_model_free(model);
}
END_TEST

START_TEST(a_face_with_many_neighbours_is_cut_round_them)
{
    bm_box boxes[52] = {{.range = {{0, 0, 0}, {10, 10, 1}}}};
    for (int64_t n = 0; n < 50; n++) {
        int64_t j = n / 5;
        int64_t i = 2 * (n % 5) + j % 2;
        boxes[n + 1].range = (bm_range){{i, j, 1}, {i + 1, j + 1, 2}};
    }
    boxes[51].range = (bm_range){{0, 0, 1}, {2, 1, 2}};
    for (int64_t count = 51; count <= 52; count++) {
        bm_hierarchy_spec spec = unit_hierarchy(11, 11, 3, boxes, count);
        bm_model *model = make_hierarchy(&spec);
        assert_valid(model);
        assert_joins_match(model, 0);
        ck_assert_int_eq(contains(fault_kinds(model), "box_overlap"), count == 52);
        ck_assert(count == 52 || joined_face_cells(model) == 100);
        bm_model_free(model);
    }
}
END_TEST

static const struct {
    bm_box extra;
    const char *kinds;
} FAULTY[] = {
    {{.range = {{8, 0, 0}, {10, 2, 2}}, .level = 1}, ""},
    {{.range = {{2, 2, 2}, {6, 6, 6}}, .level = 1}, "box_overlap "},
    {{.range = {{8, 0, 0}, {11, 2, 2}}, .level = 1}, "box_misaligned "},
    {{.range = {{4, 4, 4}, {10, 6, 6}}, .level = 2}, "box_not_nested "},
    {{.range = {{8, 0, 0}, {9, 8, 8}}}, "box_outside_domain "},
};

START_TEST(the_checker_names_each_fault)
{
    bm_box boxes[] = {{.range = {{0, 0, 0}, {8, 8, 8}}},
                      {.range = {{0, 0, 0}, {4, 4, 4}}, .level = 1},
                      FAULTY[_i].extra};
    bm_hierarchy_spec spec = unit_hierarchy(9, 9, 9, boxes, COUNT(boxes));
    bm_model *model = make_hierarchy(&spec);
    assert_valid(model);
    ck_assert_str_eq(fault_kinds(model), FAULTY[_i].kinds);
    bm_model_free(model);
}
END_TEST

START_TEST(ratios_need_not_divide_but_must_rise)
{
    bm_box boxes[] = {{.range = {{0, 0, 0}, {4, 4, 0}}},
                      {.range = {{0, 0, 0}, {3, 8, 0}}, .level = 1},
                      {.range = {{3, 0, 0}, {8, 8, 0}}, .level = 1},
                      {.range = {{3, 3, 0}, {9, 9, 0}}, .level = 2}};
    bm_hierarchy_spec spec = unit_hierarchy(5, 5, 1, boxes, COUNT(boxes));
    spec.ratios = (int64_t[]){1, 2, 3};
    bm_model *model = make_hierarchy(&spec);
    ck_assert_int_eq(face_cells_named(model, BM_COARSE_FINE), 24);
    ck_assert_int_eq(bm_block_boundary_count(bm_model_block(model, 3)), 4);
    bm_model_free(model);
    spec.ratios = (int64_t[]){1, 2, 2};
    model = make_hierarchy(&spec);
    assert_contains(fault_kinds(model), "level_not_finer");
    bm_model_free(model);
}
END_TEST

static int32_t cancel(const char *task, double done, void *payload)
{
    (void)task;
    (void)done;
    return *(const int32_t *)payload;
}

START_TEST(a_refused_hierarchy_leaves_the_builder_as_it_was)
{
    int32_t cancelling = 0;
    bm_context *context;
    bm_builder *builder;
    assert_ok(bm_context_new(&context));
    assert_ok(bm_context_set_progress(context, cancel, &cancelling));
    assert_ok(bm_builder_new(context, &builder));
    bm_box boxes[] = {{.range = {{0, 0, 0}, {2, 2, 0}}}, {.range = {{2, 0, 0}, {2, 2, 0}}}};
    const bm_hierarchy_spec sound = unit_hierarchy(5, 3, 1, boxes, 2);
    assert_fails(bm_builder_add_hierarchy(builder, &sound), BM_ERROR_ARGUMENT,
                 "box 2: the box has no cells along x");
    boxes[1] = (bm_box){.range = {{2, 0, 0}, {4, 2, 1}}};
    assert_fails(bm_builder_add_hierarchy(builder, &sound), BM_ERROR_ARGUMENT, "flat axis");
    boxes[1] = (bm_box){.range = {{2, 0, 0}, {4, 2, 0}}, .level = 3};
    assert_fails(bm_builder_add_hierarchy(builder, &sound), BM_ERROR_ARGUMENT, "level");
    boxes[1].level = 0;
    bm_hierarchy_spec spec = sound;
    spec.bounds[3] = 0;
    assert_fails(bm_builder_add_hierarchy(builder, &spec), BM_ERROR_ARGUMENT, "upper x");
    spec = sound;
    spec.ratios = (int64_t[]){1, 0, 4};
    assert_fails(bm_builder_add_hierarchy(builder, &spec), BM_ERROR_ARGUMENT, "ratio");
    spec = sound;
    spec.periodic[2] = 1;
    assert_fails(bm_builder_add_hierarchy(builder, &spec), BM_ERROR_ARGUMENT, "cannot repeat");
    cancelling = 1;
    ck_assert_int_eq(bm_builder_add_hierarchy(builder, &sound), BM_ERROR_CANCELLED);
    cancelling = 0;
    assert_ok(bm_builder_add_hierarchy(builder, &sound));
    bm_model *model;
    assert_ok(bm_builder_finish(builder, &model));
    ck_assert_int_eq(bm_model_hierarchy_count(model), 1);
    ck_assert_int_eq(bm_model_point_count(model), 18);
    ck_assert_int_eq(bm_model_connection_count(model), 2);
    assert_valid(model);
    bm_model_free(model);
    bm_builder_free(builder);
    bm_context_free(context);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, each_face_cell_gets_what_lies_behind_it);
    tcase_add_test(tests, a_merge_and_a_split_keep_the_hierarchy);
    tcase_add_test(tests, a_condition_holds_where_no_coarser_level_is_behind);
    tcase_add_test(tests, a_face_with_many_neighbours_is_cut_round_them);
    tcase_add_loop_test(tests, the_checker_names_each_fault, 0, COUNT(FAULTY));
    tcase_add_test(tests, ratios_need_not_divide_but_must_rise);
    tcase_add_test(tests, a_refused_hierarchy_leaves_the_builder_as_it_was);
}
