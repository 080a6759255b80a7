/* Wall distance against a search of everything, on seeded grids. */
#include "brute.h"
#include "model/geometry/motion.h"
#include "support/memory.h"

static bm_walls *walls_named(const bm_model *model, const char *name)
{
    bm_walls_options options = {sizeof options, &name, 1, 0, 1};
    bm_walls *walls;
    assert_ok(bm_walls_new(model, &options, NULL, &walls));
    return walls;
}

static void assert_positions(const brute *judge, const bm_walls *walls, bmi_random *random,
                             bmi_vec centre, double reach)
{
    enum { COUNT = 27 };
    bmi_vec p[COUNT];
    double distances[COUNT];
    bm_nearest_wall nearest[COUNT];
    for (int n = 0; n < COUNT; n++) {
        p[n].x = centre.x + random_between(random, -reach, reach);
        p[n].y = centre.y + random_between(random, -reach, reach);
        p[n].z = centre.z + random_between(random, -reach, reach);
    }
    assert_ok(bm_walls_distance_at(walls, COUNT, &p->x, &p->y, &p->z, 3, NULL, distances, nearest));
    for (int n = 0; n < COUNT; n++) {
        brute_assert(judge, p[n], distances[n], &nearest[n]);
    }
}

START_TEST(boxes_agree_with_brute_force)
{
    bmi_random random = {(uint64_t)_i};
    bool has_iblank = _i % 6 == 5;
    bm_model *model = make_box((sample_box){.blocks = {3, 2, _i % 4 == 3 ? 0 : 1 + _i % 2},
                                            .cells = has_iblank ? 4 : 2 + _i / 6 % 2,
                                            .seed = (uint64_t)_i + 1,
                                            .mirrored = true,
                                            .bricks = _i % 3 == 0,
                                            .ring = _i % 3 == 1,
                                            .periodic = _i % 3 == 2,
                                            .iblank = has_iblank});
    const char *name = _i % 2 ? "ymin" : "ymax";
    brute *judge = brute_new(model, name);
    bm_motion shift = bmi_motion_identity();
    shift.shift[0] = 1;
    brute_repeat(judge, &shift, _i % 3 == 2 ? 4 : 0);
    bm_walls *walls = walls_named(model, name);
    for (int64_t n = _i % 2; n < bm_model_block_count(model); n += has_iblank ? 5 : 2) {
        brute_assert_block(judge, walls, bm_model_block(model, n), BM_SITES_CELLS);
        brute_assert_block(judge, walls, bm_model_block(model, n), BM_SITES_POINTS);
    }
    assert_positions(judge, walls, &random, (bmi_vec){0, 0, 0}, 2);
    bm_walls_free(walls);
    brute_free(judge);
    bm_model_free(model);
}
END_TEST

typedef struct motion_case {
    double axis[3];
    double degrees;
    double centre[3];
    double shift[3];
    int times; /* enough for the brute force */
} motion_case;

typedef struct periodic_case {
    motion_case motions[3];
    bmi_vec corner; /* of the wall, which spans `sides` from there */
    bmi_vec sides[2];
    double reach;
} periodic_case;

static const periodic_case periodic_cases[] = {
    /* A thin slab with a wall that slants over many periods. */
    {{{.shift = {0.02, 0, 0.01}, .times = 170}}, {0, 0, 0}, {{0.02, 0, 0.01}, {1, 0.3, 0}}, 1},
    /* Two and three shifts, skewed; one that the others give; one that is another's double. */
    {{{.shift = {1, 0, 0}, .times = 14}, {.shift = {2.3, 0.9, 0}, .times = 4}},
     {0, 0, 0},
     {{0.5, 0.1, 0.2}, {0, 0.4, 0.1}},
     2},
    {{{.shift = {1, 0, 0}, .times = 4},
      {.shift = {0.5, 0.8, 0}, .times = 3},
      {.shift = {0.45, 0.3, 0.7}, .times = 3}},
     {0, 0, 0},
     {{0.2, 0.1, 0.1}, {0, 0.1, 0.2}},
     1},
    {{{.shift = {1, 0, 0}, .times = 4},
      {.shift = {-0.5, 0.875, 0}, .times = 4},
      {.shift = {0.5, 0.875, 0}}},
     {0, 0, 0},
     {{0.1, 0, 0.2}, {0, 0.1, 0}},
     2},
    {{{.shift = {0, 2, 0}}, {.shift = {0, -1, 0}, .times = 7}},
     {0, 0, 0},
     {{0.3, 0.3, 0}, {0, 0, 1}},
     5},
    /* Skewed shifts of unlike lengths, where the nearest image may be over half a step away. */
    {{{.shift = {1, 0, 0}, .times = 10}, {.shift = {0.5, 3, 0}, .times = 3}},
     {0, 0, 0},
     {{0.01, 0, 0.01}, {0, 0.01, 0}},
     6},
    /* A slanted plate through the axis, whose highest part lies between the angles of its points.
     */
    {{{{0, 1, 0}, 4, .times = 45}}, {-0.4, -0.3, -0.2}, {{1, 0.6, 0}, {0, 0.3, 1}}, 0.4},
    /* A narrow sector with a wall that winds over many pitches, and one that touches the axis. */
    {{{{1, 0, 0}, 2, .times = 90}}, {0, 1, 0}, {{0, 0.5, 0}, {1, 0, 0.8}}, 2},
    {{{{0, 0, 1}, -10, .times = 18}}, {0, 0, 0}, {{-1, 0.1, 0.3}, {0, 0, 1}}, 2},
    /* A tilted axis that misses the origin; walls all round it; a half turn. */
    {{{{1, 2, 3}, 360.0 / 7, {0.3, -1, 0.2}, .times = 3}},
     {1, 0, 0},
     {{0.4, 0, 0.1}, {0, 0.3, 0}},
     2},
    {{{{0, 1, 0}, 72, .times = 2}}, {-0.4, 0, -0.2}, {{1, 0.5, 0}, {0, 0.2, 1}}, 2},
    {{{{0, 0, 1}, 180, .times = 1}}, {0.2, 0, 0}, {{1, 0, 0}, {0, 0.2, 1}}, 2},
    /* A rotation with its own double, and a shift along the axis. */
    {{{{0, 0, 1}, 60, .times = 0},
      {{0, 0, 1}, -30, .times = 6},
      {.shift = {0, 0, 0.7}, .times = 5}},
     {1, 0, 0},
     {{0.3, 0.1, 0.1}, {0, 0.2, 0.3}},
     2},
    /* Helices, whose angles need not divide a turn. */
    {{{{0, 0, 1}, 37, .shift = {0, 0, 0.1}, .times = 45}},
     {1, 0, 0},
     {{0.2, 0, 0.1}, {0, 0.1, 0.2}},
     2},
    {{{{0, 0, 1}, 90, .shift = {0, 0, -0.05}, .times = 60}},
     {1, 0, 0},
     {{0.2, 0, 0.1}, {0, 0.1, 0.2}},
     2},
    /* Motions that do not commute: a half turn across a shift, and half turns on two axes. */
    {{{{0, 0, 1}, 180, {0.25, 0, 0}, .times = 1}, {.shift = {1, 0, 0}, .times = 4}},
     {0.3, 0.2, 0},
     {{0.2, 0.1, 0}, {0, 0.1, 0.5}},
     2},
    {{{{0, 0, 1}, 180, .times = 1}, {{1, 0, 0}, 180, .times = 1}},
     {0.3, 0.2, 0.4},
     {{0.2, 0.1, 0}, {0, 0.1, 0.5}},
     2},
};

static bmi_vec on_rough_wall(int64_t i, int64_t j, int64_t k, const void *payload)
{
    const periodic_case *own = payload;
    bmi_random random = {(uint64_t)(i + 10 * k)};
    double u = (double)i / 2;
    double v = (double)k / 3 + (i ? random_between(&random, 0, 0.2) : 0);
    bmi_vec point = bmi_vec_add(bmi_vec_scale(own->sides[0], u), bmi_vec_scale(own->sides[1], v));
    point.y += i ? random_between(&random, 0, 0.02) : 0;
    return bmi_vec_add(bmi_vec_add(point, own->corner),
                       bmi_vec_scale((bmi_vec){0.2, 0.3, -0.1}, (double)j));
}

static bm_model *periodic_model(const periodic_case *own, bm_motion motions[3])
{
    const int64_t size[3] = {3, 3, 4};
    bm_builder *builder;
    assert_ok(bm_builder_new(NULL, &builder));
    add_block(builder, size, on_rough_wall, own);
    add_condition(builder, 0, size, BM_FACE_JMIN, "blade", "BCWall");
    for (int n = 0; n < 3; n++) {
        const motion_case *one = &own->motions[n];
        assert_ok(bm_motion_init(&motions[n], one->axis, one->degrees, one->centre, one->shift));
        if (one->degrees != 0 ||
            fabs(one->shift[0]) + fabs(one->shift[1]) + fabs(one->shift[2]) > 0) {
            add_periodic(builder, 0, size, n, &motions[n]);
        }
    }
    return finish(builder);
}

START_TEST(images_agree_with_brute_force)
{
    const periodic_case *own = &periodic_cases[_i];
    bm_motion motions[3];
    bm_model *model = periodic_model(own, motions);
    brute *judge = brute_new(model, "blade");
    for (int n = 0; n < 3; n++) {
        brute_repeat(judge, &motions[n], own->motions[n].times);
    }
    bm_walls *walls = walls_named(model, "blade");
    brute_assert_block(judge, walls, bm_model_block(model, 0), BM_SITES_CELLS);
    bmi_random random = {(uint64_t)_i};
    assert_positions(judge, walls, &random, (bmi_vec){0, 0, 0}, own->reach);
    assert_positions(judge, walls, &random, own->corner, own->reach / 4);
    bm_walls_free(walls);
    brute_free(judge);
    bm_model_free(model);
}
END_TEST

/* Two half turns about parallel axes make a shift that no join states. */
START_TEST(turns_combine_into_shifts)
{
    const periodic_case own = {
        {{{0, 0, 1}, 180, .times = 1}, {{0, 0, 1}, 180, {0.5, 0, 0}, .times = 1}},
        {0.1, 0.2, 0},
        {{0.2, 0.1, 0}, {0, 0.1, 0.5}},
        4};
    bm_motion motions[3];
    bm_model *model = periodic_model(&own, motions);
    brute *judge = brute_new(model, "blade");
    bm_motion both = bmi_motion_compose(&motions[0], &motions[1]);
    brute_repeat(judge, &motions[0], 1);
    brute_repeat(judge, &both, 6);
    bm_walls *walls = walls_named(model, "blade");
    assert_positions(judge, walls, &(bmi_random){1}, (bmi_vec){0, 0, 0}, own.reach);
    bm_walls_free(walls);
    brute_free(judge);
    bm_model_free(model);
}
END_TEST

/* A nose with a pole, whose faces are triangles, and a face that has collapsed to a line. */
static bmi_vec on_nose(int64_t i, int64_t j, int64_t k, const void *payload)
{
    (void)payload;
    double radius = 1 + (double)j;
    double polar = 0.4 * (double)i;
    return (bmi_vec){-radius * cos(polar), radius * sin(polar) * cos((double)k),
                     radius * sin(polar) * sin((double)k)};
}

START_TEST(collapsed_faces_agree_with_brute_force)
{
    const int64_t size[3] = {4, 3, 5};
    bm_builder *builder;
    assert_ok(bm_builder_new(NULL, &builder));
    add_block(builder, size, on_nose, NULL);
    add_condition(builder, 0, size, _i ? BM_FACE_IMIN : BM_FACE_JMIN, "nose", "BCWall");
    bm_model *model = finish(builder);
    brute *judge = brute_new(model, "nose");
    bm_walls *walls = walls_named(model, "nose");
    brute_assert_block(judge, walls, bm_model_block(model, 0), BM_SITES_POINTS);
    assert_positions(judge, walls, &(bmi_random){1}, (bmi_vec){-1, 0, 0}, 1);
    bm_walls_free(walls);
    brute_free(judge);
    bm_model_free(model);
}
END_TEST

static bmi_vec over_hills(int64_t i, int64_t j, int64_t k, const void *payload)
{
    (void)payload;
    double x = (double)i / 70;
    double z = pow((double)k / 65, 2);
    return (bmi_vec){x, (double)j + sin(9 * x * z) / 5, z};
}

START_TEST(threads_share_a_large_patch)
{
    const int64_t size[3] = {71, 2, 66};
    bm_builder *builder;
    assert_ok(bm_builder_new(NULL, &builder));
    add_block(builder, size, over_hills, NULL);
    add_condition(builder, 0, size, BM_FACE_JMIN, "hills", "BCWall");
    bm_model *model = finish(builder);
    brute *judge = brute_new(model, "hills");
    warning_log log;
    warning_log_open(&log, 2);
    bm_walls *walls;
    assert_ok(bm_walls_new(model, NULL, log.context, &walls));
    assert_positions(judge, walls, &(bmi_random){1}, (bmi_vec){0.5, 0, 0.5}, 0.6);
    warning_log_close(&log);
    bm_walls_free(walls);
    brute_free(judge);
    bm_model_free(model);
}
END_TEST

static bmi_vec in_square_duct(int64_t i, int64_t j, int64_t k, const void *payload)
{
    (void)payload;
    return (bmi_vec){(double)i, (double)j, (double)k};
}

static void assert_same_answer(double a, const bm_nearest_wall *of_a, double b,
                               const bm_nearest_wall *of_b)
{
    assert_that(a == b && of_a->boundary == of_b->boundary && of_a->is_image == of_b->is_image &&
                    memcmp(of_a->cell, of_b->cell, sizeof of_a->cell) == 0,
                "the answer depends on how it is asked for");
}

/* Nearly every point of this grid has several nearest faces. */
START_TEST(ties_depend_on_the_position_alone)
{
    enum { N = 11, COUNT = N * N * N };
    const int64_t size[3] = {N, N, N};
    bm_builder *builder;
    assert_ok(bm_builder_new(NULL, &builder));
    add_block(builder, size, in_square_duct, NULL);
    for (bm_face face = BM_FACE_JMIN; face <= BM_FACE_KMAX; face++) {
        add_condition(builder, 0, size, face, "duct", "BCWall");
    }
    bm_motion shift = bmi_motion_identity();
    shift.shift[0] = N - 1;
    add_periodic(builder, 0, size, 0, &shift);
    bm_model *model = finish(builder);
    bm_walls *walls = walls_named(model, "duct");
    static double distances[2][COUNT];
    static bm_nearest_wall nearest[2][COUNT];
    static bmi_vec p[COUNT];
    warning_log log;
    warning_log_open(&log, 3);
    const bm_block *block = bm_model_block(model, 0);
    assert_ok(bm_walls_distance(walls, block, BM_SITES_POINTS, NULL, NULL, log.context,
                                distances[0], nearest[0]));
    for (int n = 0; n < COUNT; n++) {
        p[n] = in_square_duct(n % N, n / N % N, n / N / N, NULL);
        assert_that(nearest[0][n].cell[0] == bmi_max(n % N - 1, 0) && !nearest[0][n].is_image,
                    "a tie went to a later face");
    }
    ck_assert_int_eq(nearest[0][COUNT / 2].face, BM_FACE_JMIN);

    const bmi_vec *last = &p[COUNT - 1];
    assert_ok(bm_walls_distance_at(walls, COUNT, &last->x, &last->y, &last->z, -3, NULL,
                                   distances[1], nearest[1]));
    for (int n = 0; n < COUNT; n++) {
        assert_same_answer(distances[0][n], &nearest[0][n], distances[1][COUNT - 1 - n],
                           &nearest[1][COUNT - 1 - n]);
    }

    const bm_range part = {{1, 3, 2}, {N - 1, 7, N - 1}};
    const int64_t stride[3] = {(int64_t)N * N, -N, 1};
    enum { FIRST = 5 * N };
    assert_ok(bm_walls_distance(walls, block, BM_SITES_POINTS, &part, stride, NULL,
                                distances[1] + FIRST, nearest[1] + FIRST));
    for (int64_t n = 0; n < bmi_range_points(part); n++) {
        int64_t at[3];
        bmi_range_index(part, n, at);
        int64_t a = at[0] + N * (at[1] + N * at[2]);
        int64_t b = FIRST + bmi_offset_in(part, at, stride);
        assert_same_answer(distances[0][a], &nearest[0][a], distances[1][b], &nearest[1][b]);
    }
    warning_log_close(&log);
    bm_walls_free(walls);
    bm_model_free(model);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, boxes_agree_with_brute_force, 0, 12);
    tcase_add_loop_test(tests, images_agree_with_brute_force, 0, (int)BMI_COUNT_OF(periodic_cases));
    tcase_add_test(tests, turns_combine_into_shifts);
    tcase_add_loop_test(tests, collapsed_faces_agree_with_brute_force, 0, 2);
    tcase_add_test(tests, threads_share_a_large_patch);
    tcase_add_test(tests, ties_depend_on_the_position_alone);
}
