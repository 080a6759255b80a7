/* What a hierarchy tells of its levels, blocks and points. */
#include "sample_hierarchy.h"
#include "support/random.h"
#include "testing.h"

#include <math.h>

static bm_model *make_three_levels(void)
{
    static const int32_t iblank[15] = {[7] = -1, [14] = 1};
    const bm_box boxes[] = {{.range = {{4, 2, 0}, {8, 4, 0}}, .level = 1, .iblank = iblank},
                            {.range = {{0, 0, 0}, {6, 3, 0}}},
                            {.range = {{16, 8, 0}, {24, 12, 0}}, .level = 2, .blanked = 1}};
    bm_hierarchy_spec spec = unit_hierarchy(7, 4, 1, boxes, 3);
    spec.name = "three";
    spec.ratios = (int64_t[]){1, 2, 8};
    spec.fringe = 2;
    spec.bounds[0] = -3;
    return make_hierarchy(&spec);
}

START_TEST(levels_and_boxes_are_as_given)
{
    bm_model *model = make_three_levels();
    const bm_hierarchy *hierarchy = bm_model_hierarchy(model, 0);
    ck_assert_str_eq(bm_hierarchy_name(hierarchy), "three");
    ck_assert_int_eq(bm_hierarchy_level_count(hierarchy), 3);
    ck_assert_int_eq(bm_hierarchy_ratio(hierarchy, 2), 8);
    ck_assert_int_eq(bm_hierarchy_block_index(hierarchy, 0, 0), 1);
    int64_t size[3];
    double spacing[3];
    assert_ok(bm_hierarchy_size(hierarchy, 2, size));
    assert_ok(bm_hierarchy_spacing(hierarchy, 1, spacing));
    ck_assert(size[0] == 49 && size[1] == 25 && size[2] == 1);
    ck_assert(spacing[0] == 0.75 && spacing[1] == 0.5 && spacing[2] == 0);
    const bm_block *block = bm_model_block(model, 0);
    bm_range grown;
    assert_ok(bm_block_fringe_box(block, &grown));
    assert_equal_ranges(grown, ((bm_range){{2, 0, 0}, {10, 6, 0}}));
    ck_assert_int_eq(bm_block_fringe_count(block), 9 * 7 - 5 * 3);
    const int32_t expected[3] = {-1, 1, 0};
    for (int n = 0; n < 3; n++) {
        int32_t iblank;
        assert_ok(bm_block_iblank(bm_model_block(model, n), (int64_t[]){2, 1, 0}, &iblank));
        ck_assert_int_eq(iblank, expected[n]);
    }
    bm_model_free(model);
}
END_TEST

START_TEST(indices_map_between_any_two_levels)
{
    bm_model *model = make_three_levels();
    const bm_hierarchy *hierarchy = bm_model_hierarchy(model, 0);
    int64_t at[3];
    double fraction[3];
    assert_ok(bm_hierarchy_map_point(hierarchy, 1, (int64_t[]){5, -1, 0}, 2, at, fraction));
    ck_assert(at[0] == 20 && at[1] == -4 && fraction[0] == 0 && fraction[1] == 0);
    assert_ok(bm_hierarchy_map_point(hierarchy, 2, (int64_t[]){21, -1, 0}, 1, at, fraction));
    ck_assert(at[0] == 5 && at[1] == -1 && fraction[0] == 0.25 && fraction[1] == 0.75);
    bm_range range = {{-1, 8, 0}, {17, 16, 0}};
    assert_ok(bm_hierarchy_map_range(hierarchy, 2, &range, 0, &range));
    assert_equal_ranges(range, ((bm_range){{-1, 1, 0}, {3, 2, 0}}));
    bm_model_free(model);
}
END_TEST

START_TEST(wrong_arguments_are_errors)
{
    bm_model *model = make_three_levels();
    bm_model *plain = make_box((sample_box){.blocks = {1, 1, 1}});
    const bm_hierarchy *hierarchy = bm_model_hierarchy(model, 0);
    const bm_block *block = bm_model_block(model, 0);
    int64_t at[3];
    double xyz[3] = {NAN, 0, 0};
    bm_range range;
    bm_donor donor;
    ck_assert(!bm_model_hierarchy(model, 1) && !bm_model_hierarchy(NULL, 0));
    ck_assert(bm_model_hierarchy_count(plain) == 0 &&
              !bm_block_hierarchy(bm_model_block(plain, 0)));
    ck_assert(bm_hierarchy_ratio(hierarchy, 3) == -1 && bm_hierarchy_ratio(NULL, 0) == -1);
    ck_assert(bm_hierarchy_block_index(hierarchy, 0, 1) == -1 && bm_block_fringe_count(NULL) == -1);
    ck_assert(bm_block_overlaps(block, 0, NULL, 1) == -1 &&
              bm_block_overlaps(block, 3, at, 1) == -1);
    assert_fails(bm_block_box(bm_model_block(plain, 0), &range), BM_ERROR_ARGUMENT, "no hierarchy");
    assert_fails(bm_hierarchy_locate(hierarchy, xyz, at, NULL, NULL), BM_ERROR_ARGUMENT, "finite");
    assert_fails(bm_hierarchy_map_point(hierarchy, 0, (int64_t[]){1LL << 59, 0, 0}, 2, at, NULL),
                 BM_ERROR_ARGUMENT, "too far");
    assert_fails(bm_hierarchy_point(hierarchy, 0, (int64_t[]){0, 0, 1}, xyz), BM_ERROR_ARGUMENT,
                 "flat axis");
    assert_fails(bm_block_fringe_donors(block, &donor, 1), BM_ERROR_ARGUMENT, "48 fringe points");
    assert_fails(bm_block_fringe_donors(block, NULL, 48), BM_ERROR_ARGUMENT, "null");
    bm_model_free(model);
    bm_model_free(plain);
}
END_TEST

START_TEST(points_that_coincide_have_the_same_bits)
{
    const bm_box boxes[] = {{.range = {{0, 0, 0}, {49, 1, 0}}},
                            {.range = {{6, 0, 0}, {294, 6, 0}}, .level = 1},
                            {.range = {{0, 0, 0}, {735, 15, 0}}, .level = 2}};
    bm_hierarchy_spec spec = unit_hierarchy(50, 2, 1, boxes, 3);
    spec.ratios = (int64_t[]){1, 6, 15};
    spec.bounds[0] = 0.1;
    spec.bounds[3] = 0.7;
    bm_model *model = make_hierarchy(&spec);
    static double x[3][736];
    for (int n = 0; n < 3; n++) {
        bm_range row = {{0, 0, 0}, {bmi_range_length(boxes[n].range, 0) - 1, 0, 0}};
        assert_ok(bm_block_copy_points(bm_model_block(model, n), &row, &(bm_points){.x = x[n]}));
    }
    for (int64_t third = 3; third <= 147; third++) {
        assert_that(x[1][2 * third - 6] == x[2][5 * third], "levels 1 and 2 differ");
        assert_that(third % 3 || x[0][third / 3] == x[2][5 * third], "levels 0 and 2 differ");
    }
    ck_assert(x[2][0] == 0.1 && x[2][735] == 0.7);
    bm_model_free(model);
}
END_TEST

START_TEST(bounds_need_no_points)
{
    const bm_box box = {.range = {{0, 0, 4}, {80000, 80000, 80000}}, .level = 2};
    bm_hierarchy_spec spec = unit_hierarchy(20001, 20001, 20001, &box, 1);
    bm_model *model = make_hierarchy(&spec);
    double bounds[6];
    assert_ok(bm_model_bounds(model, NULL, bounds));
    ck_assert(bounds[0] == 0 && bounds[2] == 1 && bounds[5] == 20000);
    bm_model_free(model);
}
END_TEST

static void corners_of(const bm_block *block, double low[3], double high[3])
{
    int64_t size[3];
    assert_ok(bm_block_size(block, size));
    assert_ok(bm_block_point(block, (int64_t[3]){0}, low));
    assert_ok(bm_block_point(block, (int64_t[3]){size[0] - 1, size[1] - 1, size[2] - 1}, high));
}

static bool share_volume(const bm_block *a, const bm_block *b)
{
    double low[2][3];
    double high[2][3];
    corners_of(a, low[0], high[0]);
    corners_of(b, low[1], high[1]);
    bool share = a != b;
    for (int c = 0; c < bm_block_dimension(a); c++) {
        share &= fmax(low[0][c], low[1][c]) < fmin(high[0][c], high[1][c]);
    }
    return share;
}

static void assert_overlaps(const bm_model *model, const bm_block *block, int32_t level)
{
    int64_t found[32];
    int64_t count = bm_block_overlaps(block, level, found, 32);
    int64_t expected = 0;
    for (int64_t n = 0; n < bm_model_block_count(model); n++) {
        const bm_block *other = bm_model_block(model, n);
        if (bm_block_level(other) == level && share_volume(block, other)) {
            assert_that(expected < count && found[expected++] == n, "an overlap is missing");
        }
    }
    assert_that(count == expected && bm_block_overlaps(block, level, NULL, 0) == count, "too many");
}

static int64_t finest_block_at(const bm_model *model, const double xyz[3])
{
    int64_t best = -1;
    for (int64_t n = 0; n < bm_model_block_count(model); n++) {
        const bm_block *block = bm_model_block(model, n);
        double low[3];
        double high[3];
        corners_of(block, low, high);
        bool holds =
            best < 0 || bm_block_level(block) > bm_block_level(bm_model_block(model, best));
        for (int c = 0; c < bm_block_dimension(block); c++) {
            holds &= low[c] <= xyz[c] && xyz[c] <= high[c];
        }
        best = holds ? n : best;
    }
    return best;
}

static void assert_located(const bm_model *model, const double xyz[3])
{
    int64_t found;
    int64_t cell[3];
    double fraction[3];
    assert_ok(bm_hierarchy_locate(bm_model_hierarchy(model, 0), xyz, &found, cell, fraction));
    assert_that(found == finest_block_at(model, xyz), "the wrong block");
    for (int c = 0; found >= 0 && c < bm_model_dimension(model); c++) {
        double low[3];
        double high[3];
        int64_t next[3] = {cell[0] + (c == 0), cell[1] + (c == 1), cell[2] + (c == 2)};
        assert_ok(bm_block_point(bm_model_block(model, found), cell, low));
        assert_ok(bm_block_point(bm_model_block(model, found), next, high));
        assert_that(fabs(low[c] + fraction[c] * (high[c] - low[c]) - xyz[c]) < 1e-14, "misplaced");
    }
}

START_TEST(overlaps_and_locations_agree_with_the_coordinates)
{
    for (uint64_t seed = 1; seed <= 25; seed++) {
        bm_model *model = make_random_hierarchy(seed);
        bmi_random random = {seed};
        for (int64_t n = 0; n < bm_model_block_count(model); n++) {
            double low[3];
            double high[3];
            corners_of(bm_model_block(model, n), low, high);
            assert_located(model, low);
            assert_located(model, high);
            for (int c = 0; c < 3; c++) {
                low[c] += (high[c] - low[c]) * (double)(bmi_random_below(&random, 140) - 20) / 100;
            }
            assert_located(model, low);
            for (int32_t level = 0; level < 3; level++) {
                assert_overlaps(model, bm_model_block(model, n), level);
            }
        }
        assert_located(model, (double[]){1e308, -1e308, 0});
        bm_model_free(model);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, levels_and_boxes_are_as_given);
    tcase_add_test(tests, indices_map_between_any_two_levels);
    tcase_add_test(tests, wrong_arguments_are_errors);
    tcase_add_test(tests, points_that_coincide_have_the_same_bits);
    tcase_add_test(tests, bounds_need_no_points);
    tcase_add_test(tests, overlaps_and_locations_agree_with_the_coordinates);
}
