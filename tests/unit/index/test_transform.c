#include "support/random.h"
#include "testing.h"

static bm_transform random_transform(int orientation, bmi_random *random)
{
    bm_transform transform;
    assert_ok(bm_transform_init(&transform, orientation));
    for (int a = 0; a < 3; a++) {
        transform.offset[a] = bmi_random_below(random, 41) - 20;
    }
    return transform;
}

static void assert_maps(const bm_transform *transform, const int64_t from[3], const int64_t to[3])
{
    int64_t mapped[3];
    assert_ok(bm_transform_apply(transform, from, mapped));
    assert_equal_ranges(bmi_range_between(mapped, mapped), bmi_range_between(to, to));
}

static int64_t determinant(const int64_t m[12])
{
    return m[0] * (m[5] * m[10] - m[6] * m[9]) - m[1] * (m[4] * m[10] - m[6] * m[8]) +
           m[2] * (m[4] * m[9] - m[5] * m[8]);
}

START_TEST(orientations_are_distinct_and_half_are_mirrors)
{
    int mirrors = 0;
    for (int n = 0; n < BM_ORIENTATION_COUNT; n++) {
        bm_transform transform;
        int64_t matrix[12];
        assert_ok(bm_transform_init(&transform, n));
        assert_ok(bm_transform_to_matrix(&transform, 3, matrix));
        ck_assert_int_eq(bmi_orientation_of(transform), n);
        ck_assert_int_eq(bm_transform_is_mirror(&transform), determinant(matrix) < 0);
        mirrors += bm_transform_is_mirror(&transform);
    }
    ck_assert_int_eq(mirrors, 24);
    ck_assert(bmi_transform_equal(bmi_orientation(0), bmi_identity()));
}
END_TEST

START_TEST(apply_agrees_with_the_matrix_and_with_follows)
{
    bm_transform transform = random_transform(_i, &(bmi_random){(uint64_t)_i});
    int64_t m[12];
    assert_ok(bm_transform_to_matrix(&transform, 3, m));
    int64_t expected[3];
    for (int64_t row = 0; row < 3; row++) {
        expected[row] = m[4 * row] * 3 - m[4 * row + 1] * 5 + m[4 * row + 2] * 11 + m[4 * row + 3];
    }
    assert_maps(&transform, (int64_t[]){3, -5, 11}, expected);
    for (int axis = 0; axis < 3; axis++) {
        int32_t reversed;
        int32_t row = bm_transform_follows(&transform, axis, &reversed);
        ck_assert_int_eq(m[4 * row + axis], reversed ? -1 : 1);
    }
}
END_TEST

START_TEST(compose_and_invert_act_on_points_as_they_say)
{
    bmi_random random = {(uint64_t)_i};
    bm_transform first = random_transform(_i, &random);
    for (int n = 0; n < BM_ORIENTATION_COUNT; n++) {
        bm_transform both = random_transform(n, &random);
        int64_t start[3] = {2, 7, -13};
        int64_t end[3];
        assert_ok(bm_transform_apply(&first, start, end));
        assert_ok(bm_transform_apply(&both, end, end));
        assert_ok(bm_transform_compose(&first, &both, &both));
        assert_maps(&both, start, end);
        assert_ok(bm_transform_invert(&both, &both));
        assert_maps(&both, end, start);
    }
}
END_TEST

START_TEST(a_cell_goes_where_its_corners_go)
{
    bm_transform transform = random_transform(_i, &(bmi_random){(uint64_t)_i});
    bm_range corners = {{4, -2, 9}, {5, -1, 10}};
    int64_t cell[3];
    assert_ok(bm_transform_apply_cell(&transform, corners.lo, cell));
    assert_ok(bm_range_map(&corners, &transform, &corners));
    ck_assert_mem_eq(cell, corners.lo, sizeof cell);

    bm_range cells = {{0, 1, 2}, {3, 5, 7}};
    bm_range points = {{0, 1, 2}, {4, 6, 8}};
    assert_ok(bm_range_map_cells(&cells, &transform, &cells));
    assert_ok(bm_range_map(&points, &transform, &points));
    for (int a = 0; a < 3; a++) {
        ck_assert(cells.lo[a] == points.lo[a] && cells.hi[a] == points.hi[a] - 1);
    }
}
END_TEST

START_TEST(every_notation_comes_back)
{
    bm_transform transform = random_transform(_i, &(bmi_random){(uint64_t)_i});
    bm_transform back;
    int64_t matrix[12];
    assert_ok(bm_transform_to_matrix(&transform, 3, matrix));
    assert_ok(bm_transform_from_matrix(&back, 3, matrix));
    ck_assert(bmi_transform_equal(transform, back));

    bm_range from = {{1, 2, 3}, {4, 7, 9}};
    bm_range to = bmi_map_range(transform, from);
    int32_t vector[3];
    assert_ok(bm_transform_to_cgns(&transform, 3, vector));
    assert_ok(bm_transform_from_cgns(&back, 3, vector));
    assert_ok(bm_transform_align(&back, &from, &to));
    ck_assert(bmi_transform_equal(transform, back));

    for (int base = 0; base < 2; base++) {
        char digits[4];
        assert_ok(bm_transform_to_gridpro(&transform, base, digits));
        assert_ok(bm_transform_from_gridpro(&back, base, digits));
        ck_assert_int_eq(bmi_orientation_of(back), _i);
    }
}
END_TEST

START_TEST(notations_mean_what_their_programs_mean)
{
    /* i runs along j, j against i, k along k. */
    bm_transform turn = {{1, 0, 2}, {1, -1, 1}, {0}};
    char digits[4];
    int32_t vector[3];
    assert_ok(bm_transform_to_gridpro(&turn, 1, digits));
    ck_assert_str_eq(digits, "243");
    assert_ok(bm_transform_to_gridpro(&turn, 0, digits));
    ck_assert_str_eq(digits, "132");
    assert_ok(bm_transform_to_cgns(&turn, 3, vector));
    ck_assert(vector[0] == 2 && vector[1] == -1 && vector[2] == 3);

    bm_transform parsed;
    assert_ok(bm_transform_from_cgns(&parsed, 3, (int32_t[]){0, -1, 3}));
    ck_assert(bmi_transform_equal(parsed, turn));
    assert_ok(bm_transform_from_cgns(&parsed, 2, (int32_t[]){2, -1}));
    ck_assert(bmi_transform_equal(parsed, turn));
}
END_TEST

/* The 2-D pair of blocks by which Pointwise explains its grid model: imax meets jmax. */
START_TEST(the_pointwise_example)
{
    bm_transform there;
    assert_ok(bm_transform_from_matrix(&there, 2, (int64_t[]){0, 1, 0, -1, 0, 4}));
    assert_maps(&there, (int64_t[]){2, 1, 0}, (int64_t[]){1, 2, 0});
    assert_maps(&there, (int64_t[]){3, 1, 0}, (int64_t[]){1, 1, 0});

    int32_t reversed;
    ck_assert(bm_transform_follows(&there, 0, &reversed) == 1 && reversed);
    ck_assert(bm_transform_follows(&there, 1, &reversed) == 0 && !reversed);
    ck_assert(bm_transform_follows(&there, 2, NULL) == 2);

    int64_t matrix[12];
    assert_ok(bm_transform_to_matrix(&there, 3, matrix));
    ck_assert_mem_eq(matrix, ((int64_t[]){0, 1, 0, 0, -1, 0, 0, 4, 0, 0, 1, 0}), sizeof matrix);
    assert_ok(bm_transform_invert(&there, &there));
    assert_ok(bm_transform_to_matrix(&there, 2, matrix));
    ck_assert_mem_eq(matrix, ((int64_t[]){0, -1, 4, 1, 0, 0}), 6 * sizeof *matrix);
}
END_TEST

START_TEST(nonsense_is_refused)
{
    bm_transform t = {{0, 0, 2}, {1, 1, 1}, {0}};
    int64_t out[12] = {0};
    assert_fails(bm_transform_apply(&t, out, out), BM_ERROR_ARGUMENT, "each of the three axes");
    assert_fails(bm_transform_init(&t, 48), BM_ERROR_ARGUMENT, "orientation");
    assert_fails(bm_transform_from_gridpro(&t, 1, "012"), BM_ERROR_ARGUMENT, "'012'");
    assert_fails(bm_transform_from_gridpro(&t, 1, "124"), BM_ERROR_ARGUMENT, "'124'");
    assert_fails(bm_transform_from_gridpro(&t, 0, "01"), BM_ERROR_ARGUMENT, "'01'");
    assert_fails(bm_transform_from_gridpro(&t, 0, "0123"), BM_ERROR_ARGUMENT, "'0123'");
    assert_fails(bm_transform_from_cgns(&t, 2, (int32_t[]){3, 1}), BM_ERROR_ARGUMENT, "entry 3");
    assert_fails(bm_transform_from_cgns(&t, 3, (int32_t[]){0, 0, 3}), BM_ERROR_ARGUMENT, "axes");
    assert_fails(bm_transform_from_matrix(&t, 2, (int64_t[]){1, 1, 0, 1, 0, 0}), BM_ERROR_ARGUMENT,
                 "axes");
    t = (bm_transform){{2, 1, 0}, {1, 1, 1}, {0}};
    assert_fails(bm_transform_to_matrix(&t, 2, out), BM_ERROR_ARGUMENT, "no 2-D form");
    assert_fails(bm_transform_apply(&t, (int64_t[]){INT64_MAX, 0, 0}, out), BM_ERROR_ARGUMENT,
                 "too large");
    bm_range flat = {{0, 0, 0}, {3, 2, 0}};
    assert_fails(bm_transform_align(&t, &flat, &flat), BM_ERROR_ARGUMENT, "does not fit");
    ck_assert_int_eq(bm_transform_follows(&t, 3, NULL), -1);
}
END_TEST

void add_tests(TCase *tests)
{
    const int all = BM_ORIENTATION_COUNT;
    tcase_add_test(tests, orientations_are_distinct_and_half_are_mirrors);
    tcase_add_loop_test(tests, apply_agrees_with_the_matrix_and_with_follows, 0, all);
    tcase_add_loop_test(tests, compose_and_invert_act_on_points_as_they_say, 0, all);
    tcase_add_loop_test(tests, a_cell_goes_where_its_corners_go, 0, all);
    tcase_add_loop_test(tests, every_notation_comes_back, 0, all);
    tcase_add_test(tests, notations_mean_what_their_programs_mean);
    tcase_add_test(tests, the_pointwise_example);
    tcase_add_test(tests, nonsense_is_refused);
}
