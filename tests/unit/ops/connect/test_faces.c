/* The checker's measures of faces: non-orthogonality and the height of the first cell. */
#include "shapes.h"

static const double DEGREE = M_PI / 180;

typedef struct quality {
    int64_t count;
    double min, max;
    bmi_vec worst;
} quality;

/* Frees the model. */
static quality quality_of(bm_model *model, bm_measure measure)
{
    bm_report *report;
    assert_ok(bm_check(model, NULL, NULL, &report));
    const bm_quality *found = bm_report_quality(report, measure);
    const double *at = found->worst_position;
    quality copy = {found->count, found->min, found->max, {at[0], at[1], at[2]}};
    bm_report_free(report);
    bm_model_free(model);
    return copy;
}

/* Cells beyond i = 2 lean, so the centroids rise by half the slope there and then by all of it. */
static bmi_vec kinked(double i, double j, double k, double slope)
{
    return (bmi_vec){i, j + slope * fmax(i - 2, 0), k};
}

START_TEST(a_join_counts_like_a_face_inside_a_block)
{
    int64_t nk = _i ? 2 : 1;
    for (int turn = 0; turn < BM_ORIENTATION_COUNT; turn++) {
        shape pair[] = {{{3, 2, nk}, {0}, kinked, 1, .orientation = turn},
                        {{2, 2, nk}, {2, 0, 0}, kinked, 1, .orientation = _i ? 47 - turn : turn}};
        quality found =
            quality_of(connected(make_shapes(pair, 2), NULL), BM_MEASURE_NON_ORTHOGONALITY);
        ck_assert_int_eq(found.count, 2);
        ck_assert_double_eq_tol(found.min, 0, 1e-12);
        ck_assert_double_eq_tol(found.max, atan(0.5) / DEGREE, 1e-12);
    }
}
END_TEST

/* A unit square, and a trapezium beside it. */
static bmi_vec tapered(double i, double j, double k, double unused)
{
    (void)unused;
    return (bmi_vec){i, i == 2 ? 3 * j : j, k};
}

START_TEST(the_line_joins_centroids_and_not_means_of_corners)
{
    /* The trapezium with sides 1 and 3 has its centroid at (1 + 7/12, 13/12). */
    quality found = quality_of(make_shapes(&(shape){{3, 2, 1 + _i}, .place = tapered}, 1),
                               BM_MEASURE_NON_ORTHOGONALITY);
    ck_assert_double_eq_tol(found.max, atan(7.0 / 13) / DEGREE, 1e-12);
    ck_assert_double_eq(found.worst.x, 1.5);
    ck_assert_double_eq(found.worst.y, 1);
    ck_assert_double_eq(found.worst.z, 0.5 * _i);
}
END_TEST

static bmi_vec folded_back(double i, double j, double k, double unused)
{
    (void)unused;
    return (bmi_vec){i < 4 ? i : 1, j, k};
}

START_TEST(a_neighbour_on_the_wrong_side_is_beyond_90_degrees)
{
    shape block = {{5, 2, 1 + _i}, .place = folded_back};
    ck_assert_double_eq(quality_of(make_shapes(&block, 1), BM_MEASURE_NON_ORTHOGONALITY).max, 180);
}
END_TEST

START_TEST(a_periodic_neighbour_is_moved_back_first)
{
    bm_connect_options options = connect_defaults();
    bm_motion turn;
    assert_ok(bm_motion_init(&turn, (double[]){0, 0, 1}, 60, NULL, NULL));
    options.motions = &turn;
    options.motion_count = 1;
    shape sector = {{3, 2, 2}, {0}, ring, 2, .orientation = _i};
    quality found =
        quality_of(connected(make_shapes(&sector, 1), &options), BM_MEASURE_NON_ORTHOGONALITY);
    ck_assert_int_eq(found.count, 2);
    ck_assert_double_lt(found.max, 1e-10);
}
END_TEST

/* The wall j = 0 is tilted, the grid lines lean on it, and the first height grows along i. */
static bmi_vec leaning(double i, double j, double k, double first)
{
    double along = i + 5 * j;
    double height = first * j * j * (1 + i);
    return (bmi_vec){0.6 * along - 0.8 * height, 0.8 * along + 0.6 * height, k};
}

static void add_condition(bm_builder *builder, bm_range range, const char *type)
{
    bm_boundary_spec spec = bmi_boundary_spec();
    spec.range = range;
    spec.condition = (bm_condition){.name = type, .type = type};
    assert_ok(bm_builder_add_boundary(builder, &spec));
}

static int32_t blank_far_end(double i, double j, double k)
{
    (void)k;
    return i < 4 || j != 1;
}

START_TEST(the_first_height_is_along_the_normal_of_walls_alone)
{
    bm_builder *builder =
        begin_shapes(&(shape){{5, 3, 1 + _i}, {0}, leaning, 1e-3, .iblank = blank_far_end}, 1);
    add_condition(builder, (bm_range){{0, 0, 0}, {1, 0, _i}}, "BCSymmetryPlane");
    add_condition(builder, (bm_range){{1, 0, 0}, {2, 0, _i}}, "BCWallInviscid");
    add_condition(builder, (bm_range){{2, 0, 0}, {4, 0, _i}}, "BCWallViscous");
    quality found = quality_of(finish_shapes(builder), BM_MEASURE_FIRST_CELL_HEIGHT);
    ck_assert_int_eq(found.count, 2);
    ck_assert_double_eq_tol(found.min, 2.5e-3, 1e-14);
    ck_assert_double_eq_tol(found.max, 3.5e-3, 1e-14);
    ck_assert_double_eq_tol(found.worst.y, 0.8 * 5 + 0.6 * 1.75e-3, 1e-14);
}
END_TEST

static bmi_vec fan(double i, double j, double k, double rounding)
{
    return (bmi_vec){(j + rounding) * cos(30 * DEGREE * i), (j + rounding) * sin(30 * DEGREE * i),
                     k};
}

START_TEST(a_pole_that_is_called_a_wall_has_no_height)
{
    bm_builder *builder = begin_shapes(&(shape){{3, 3, 1 + _i}, {0}, fan, .parameter = 1e-17}, 1);
    add_condition(builder, (bm_range){{0, 0, 0}, {2, 0, _i}}, "BCWall");
    add_condition(builder, (bm_range){{0, 2, 0}, {2, 2, _i}}, "BCWall");
    quality found = quality_of(finish_shapes(builder), BM_MEASURE_FIRST_CELL_HEIGHT);
    ck_assert_int_eq(found.count, 2);
    ck_assert_double_eq_tol(found.min, cos(15 * DEGREE), 1e-14);
}
END_TEST

static int32_t blank_near_end(double i, double j, double k)
{
    (void)j;
    (void)k;
    return i > 0;
}

START_TEST(blanked_cells_and_lower_blocks_have_no_faces)
{
    shape blocks[] = {{{3, 3, 1}, .start = {0, 0, 5}}, {{4, 2, 2}, .iblank = blank_near_end}};
    for (bm_measure m = BM_MEASURE_NON_ORTHOGONALITY; m <= BM_MEASURE_FIRST_CELL_HEIGHT; m++) {
        bm_builder *builder = begin_shapes(blocks, 2);
        add_wall(builder, 0, (bm_range){{0, 0, 0}, {2, 0, 0}}, "edge");
        add_wall(builder, 1, (bm_range){{3, 0, 0}, {3, 1, 1}}, "end");
        ck_assert_int_eq(quality_of(finish_shapes(builder), m).count, 1);
    }
}
END_TEST

static bmi_vec mirrored(double i, double j, double k, double unused)
{
    (void)unused;
    return (bmi_vec){i, j, -k};
}

/* Their handedness comes from samples. */
START_TEST(normals_point_outwards_in_large_left_handed_blocks)
{
    shape blocks[] = {{.size = {2, 2, 2}}, {{27, 27, 27}, {5, 0, 0}, .place = mirrored}};
    ck_assert_double_eq(quality_of(make_shapes(blocks, 2), BM_MEASURE_NON_ORTHOGONALITY).max, 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_join_counts_like_a_face_inside_a_block, 0, 2);
    tcase_add_loop_test(tests, the_line_joins_centroids_and_not_means_of_corners, 0, 2);
    tcase_add_loop_test(tests, a_neighbour_on_the_wrong_side_is_beyond_90_degrees, 0, 2);
    tcase_add_loop_test(tests, a_periodic_neighbour_is_moved_back_first, 0, 8);
    tcase_add_loop_test(tests, the_first_height_is_along_the_normal_of_walls_alone, 0, 2);
    tcase_add_test(tests, blanked_cells_and_lower_blocks_have_no_faces);
    tcase_add_test(tests, normals_point_outwards_in_large_left_handed_blocks);
    tcase_add_loop_test(tests, a_pole_that_is_called_a_wall_has_no_height, 0, 2);
}
