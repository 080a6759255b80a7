/* Choosing walls, exact zeros, accuracy, regions, and what a call reads and refuses. */
#include "brute.h"
#include "model/geometry/motion.h"

#include <fenv.h>
#include <string.h>

static const int64_t CUBE[3] = {3, 3, 3};

/* Unit cells from a corner. */
static bmi_vec from_corner(int64_t i, int64_t j, int64_t k, const void *corner)
{
    return bmi_vec_add(*(const bmi_vec *)corner, (bmi_vec){(double)i, (double)j, (double)k});
}

static bm_builder *start_cube(bmi_vec corner)
{
    bm_builder *builder;
    assert_ok(bm_builder_new(NULL, &builder));
    add_block(builder, CUBE, from_corner, &corner);
    return builder;
}

static void join(bm_builder *builder, int64_t block, bm_face face, int64_t donor,
                 bm_condition condition)
{
    bm_connection_spec spec;
    bm_connection_spec_init(&spec, sizeof spec);
    spec.block = block;
    spec.donor = donor;
    spec.range = bmi_range_side(bmi_whole_range(CUBE), face);
    spec.transform.offset[face / 2] = face % 2 ? -2 : 2;
    spec.condition = condition;
    assert_ok(bm_builder_add_connection(builder, &spec));
}

static bm_walls_options choice(const char *const *name, uint32_t kinds)
{
    bm_walls_options options;
    assert_ok(bm_walls_options_init(&options, sizeof options));
    options.conditions = name;
    options.condition_count = name != NULL;
    options.kinds = kinds;
    return options;
}

static bm_nearest_wall found;

static double distance_at(const bm_model *model, bm_walls_options options,
                          const bm_context *context, bmi_vec p)
{
    bm_walls *walls;
    double distance;
    assert_ok(bm_walls_new(model, &options, context, &walls));
    assert_ok(bm_walls_distance_at(walls, 1, &p.x, &p.y, &p.z, 1, NULL, &distance, &found));
    bm_walls_free(walls);
    return distance;
}

START_TEST(walls_are_chosen_by_kind_or_name)
{
    bm_builder *builder = start_cube((bmi_vec){0, 0, 0});
    add_condition(builder, 0, CUBE, BM_FACE_IMIN, "tunnel", "BCWallInviscid");
    add_condition(builder, 0, CUBE, BM_FACE_JMIN, "upper_wall", "UserDefined");
    add_condition(builder, 0, CUBE, BM_FACE_JMAX, "upper_wall", "UserDefined");
    add_condition(builder, 0, CUBE, BM_FACE_KMIN, "hub", "BCWallViscous");
    add_condition(builder, 0, CUBE, BM_FACE_KMAX, "exit", "BCOutflow");
    bm_model *model = finish(builder);
    const bmi_vec p = {0.125, 0.25, 0.5};
    warning_log log;
    warning_log_open(&log, 1);
    ck_assert(distance_at(model, choice(&(const char *){"upper*"}, 0), log.context, p) == 0.25);
    ck_assert(distance_at(model, choice(NULL, 1U << BM_KIND_VISCOUS_WALL), log.context, p) == 0.5);
    ck_assert(distance_at(model, choice(&(const char *){"exit"}, 1U << BM_KIND_SLIP_WALL),
                          log.context, p) == 0.125);
    ck_assert(distance_at(model, choice(&(const char *){"exit"}, 0), log.context, p) == 1.5);
    ck_assert_int_eq(log.count, 0);
    ck_assert(distance_at(model, choice(NULL, 0), log.context, p) == 0.25);
    ck_assert_int_eq(log.count, 2);
    assert_contains(log.text,
                    "leaves out slip walls, unless they are chosen: 'tunnel' (slip_wall)\n");
    assert_contains(log.text, "conditions: 'upper_wall' is wall;");

    bm_walls *walls;
    bm_walls_options options = choice(&(const char *){"tunel"}, 1U << BM_KIND_WALL);
    assert_fails(bm_walls_new(model, &options, NULL, &walls), BM_ERROR_ARGUMENT,
                 "'exit' (outflow); did you mean 'tunnel'?");
    options = choice(NULL, 1U << BM_KIND_SYMMETRY);
    assert_fails(bm_walls_new(model, &options, NULL, &walls), BM_ERROR_ARGUMENT,
                 "no wall of the kind symmetry; its conditions are 'tunnel'");
    options = choice(NULL, 1U << 20);
    assert_fails(bm_walls_new(model, &options, NULL, &walls), BM_ERROR_ARGUMENT, "no kind's");
    options = choice(&(const char *){NULL}, 0);
    assert_fails(bm_walls_new(model, &options, NULL, &walls), BM_ERROR_ARGUMENT, "is null");
    warning_log_close(&log);
    bm_model_free(model);
}
END_TEST

START_TEST(slip_walls_serve_if_there_are_no_others)
{
    bm_builder *builder = start_cube((bmi_vec){0, 0, 0});
    add_condition(builder, 0, CUBE, BM_FACE_IMAX, "body", _i ? "BCWallInviscid" : "BCFarfield");
    bm_model *model = finish(builder);
    warning_log log;
    warning_log_open(&log, 1);
    bm_walls *walls;
    if (_i) {
        ck_assert(distance_at(model, choice(NULL, 0), log.context, (bmi_vec){0, 0, 0}) == 2);
        assert_contains(log.text, "the only walls are slip walls");
    } else {
        assert_fails(bm_walls_new(model, NULL, NULL, &walls), BM_ERROR_ARGUMENT,
                     "the grid has no wall; its conditions are 'Unspecified' (no kind), 'body' "
                     "(far_field);");
    }
    warning_log_close(&log);
    bm_model_free(model);
}
END_TEST

START_TEST(a_join_is_a_wall_if_it_says_so)
{
    bm_builder *builder = start_cube((bmi_vec){0, 0, 0});
    add_block(builder, CUBE, from_corner, &(bmi_vec){2, 0, 0});
    add_condition(builder, 0, CUBE, BM_FACE_IMIN, "back", "BCWall");
    join(builder, 0, BM_FACE_IMAX, 1,
         (bm_condition){.name = "thin_wall", .type = _i ? "BCWall" : "internal"});
    bm_model *model = finish(builder);
    const bmi_vec p = {3, 1.5, 0.5};
    ck_assert(distance_at(model, choice(NULL, 0), NULL, p) == (_i ? 1 : 3));
    ck_assert(distance_at(model, choice(&(const char *){"thin_wall"}, 0), NULL, p) == 1);
    ck_assert(found.boundary == -1 && found.connection == 0 && found.face == BM_FACE_IMAX);
    ck_assert(found.cell[0] == 1 && found.cell[1] == 1 && found.cell[2] == 0);
    bm_model_free(model);
}
END_TEST

/* Blocks 1 and 2 go round the rim of the wall of block 0, and each is a little out of place. */
START_TEST(twins_of_wall_points_get_zero)
{
    bm_builder *builder = start_cube((bmi_vec){0, 0, 0});
    add_block(builder, CUBE, from_corner, &(bmi_vec){2 + 1e-7, 0, 0});
    add_block(builder, CUBE, from_corner, &(bmi_vec){2 + 2e-7, -2, 0});
    add_condition(builder, 0, CUBE, BM_FACE_JMIN, "plate", "BCWall");
    join(builder, 0, BM_FACE_IMAX, 1, (bm_condition){0});
    join(builder, 1, BM_FACE_JMIN, 2, (bm_condition){0});
    bm_model *model = finish(builder);
    bm_walls *walls;
    assert_ok(bm_walls_new(model, NULL, NULL, &walls));
    for (int b = 0; b < 3; b++) {
        double d[27];
        bm_nearest_wall nearest[27];
        assert_ok(bm_walls_distance(walls, bm_model_block(model, b), BM_SITES_POINTS, NULL, NULL,
                                    NULL, d, nearest));
        for (int n = 0; n < 27; n++) {
            bool is_on_wall = b == 0 ? n % 9 < 3 : n % 9 == (b == 1 ? 0 : 6);
            assert_that(is_on_wall ? d[n] == 0 : d[n] > 0.9, "point %d of block %d has %g", n, b,
                        d[n]);
            assert_that(!is_on_wall || b == 0 || nearest[n].point[0] > 2,
                        "the nearest point is not the point");
        }
    }
    bm_walls_free(walls);
    bm_model_free(model);
}
END_TEST

/* One end of a periodic wall is blanked, so that it lies only on an image of the other end. */
START_TEST(a_periodic_twin_is_on_an_image_of_a_live_face)
{
    const int64_t size[3] = {3, 2, 1};
    double x[6];
    int32_t flags[6];
    for (int n = 0; n < 6; n++) {
        x[n] = n % 3;
        flags[n] = n % 3 != (_i ? 0 : 2);
    }
    bm_arrays arrays = {sizeof arrays, x, (double[6]){0, 0, 0, 1, 1, 1}, .iblank = flags};
    bm_block_spec spec;
    bm_block_spec_init(&spec, sizeof spec);
    memcpy(spec.size, size, sizeof size);
    bm_builder *builder;
    assert_ok(bm_builder_new(NULL, &builder));
    assert_ok(bm_source_copy(size, &arrays, &spec.source));
    assert_ok(bm_builder_add_block(builder, &spec));
    bm_source_release(spec.source);
    add_condition(builder, 0, size, BM_FACE_JMIN, "plate", "BCWall");
    bm_motion shift = bmi_motion_identity();
    shift.shift[0] = 2 + 1e-9;
    add_periodic(builder, 0, size, 0, &shift);
    bm_model *model = finish(builder);
    for (int periodic = 0; periodic < 2; periodic++) {
        bm_walls_options options = choice(NULL, 0);
        options.periodic = periodic;
        bm_walls *walls;
        assert_ok(bm_walls_new(model, &options, NULL, &walls));
        assert_ok(bm_walls_distance(walls, bm_model_block(model, 0), BM_SITES_POINTS, NULL, NULL,
                                    NULL, x, NULL));
        ck_assert(x[_i ? 0 : 2] == !periodic && x[1] == 0 && x[_i ? 2 : 0] == 0);
        bm_walls_free(walls);
    }
    bm_model_free(model);
}
END_TEST

static bm_model *model_from(const bm_source_callbacks *callbacks, void *payload)
{
    bm_builder *builder = start_cube((bmi_vec){2 + 1e-7, 0, 0});
    bm_block_spec spec;
    bm_block_spec_init(&spec, sizeof spec);
    memcpy(spec.size, CUBE, sizeof CUBE);
    assert_ok(bm_source_from_callbacks(CUBE, callbacks, NULL, payload, &spec.source));
    assert_ok(bm_builder_add_block(builder, &spec));
    bm_source_release(spec.source);
    add_condition(builder, 1, CUBE, BM_FACE_JMIN, "plate", "BCWall");
    join(builder, 1, BM_FACE_IMAX, 0, (bm_condition){0});
    add_block(builder, CUBE, from_corner, &(bmi_vec){-2, 0, 0});
    join(builder, 1, BM_FACE_IMIN, 2, (bm_condition){0});
    return finish(builder);
}

/* A block of which only the wall can be read, with a flaw from k = `first` on. If that is blanking,
 * i = 0 is blanked too. */
typedef struct flaw {
    int64_t first;
    bool is_blanked;
} flaw;

static bm_status wall_points(const bm_range *range, const bm_points *points, void *payload)
{
    ck_assert_int_eq(range->hi[1], 0);
    for (int64_t n = 0; n < bmi_range_points(*range); n++) {
        int64_t at[3];
        bmi_range_index(*range, n, at);
        int64_t place = bmi_offset_in(*range, at, points->stride);
        points->x[place] = (double)at[0];
        points->y[place] = at[2] >= ((flaw *)payload)->first ? NAN : 0;
        points->z[place] = (double)at[2];
    }
    return BM_OK;
}

static bm_status wall_iblank(const bm_range *range, int32_t *iblank, const int64_t stride[3],
                             void *payload)
{
    const flaw *own = payload;
    for (int64_t n = 0; n < bmi_range_points(*range); n++) {
        int64_t at[3];
        bmi_range_index(*range, n, at);
        iblank[bmi_offset_in(*range, at, stride)] =
            own->is_blanked && (at[2] >= own->first || at[0] == 0) ? 0 : -1;
    }
    return BM_OK;
}

START_TEST(only_live_wall_faces_count)
{
    flaw own = {2, true};
    bm_model *model = model_from(
        &(bm_source_callbacks){sizeof(bm_source_callbacks), wall_points, wall_iblank, NULL}, &own);
    bm_walls *walls;
    assert_ok(bm_walls_new(model, NULL, NULL, &walls));
    double d[3];
    assert_ok(bm_walls_distance(walls, bm_model_block(model, 0), BM_SITES_POINTS,
                                &(bm_range){{0, 0, 0}, {0, 0, 2}}, NULL, NULL, d, NULL));
    ck_assert(d[0] == 0 && d[1] == 0 && fabs(d[2] - 1) < 1e-12);
    assert_ok(bm_walls_distance(walls, bm_model_block(model, 2), BM_SITES_POINTS,
                                &(bm_range){{2, 0, 0}, {2, 0, 0}}, NULL, NULL, d, NULL));
    ck_assert(d[0] == 1);
    bm_walls_free(walls);
    own.first = 1;
    assert_fails(bm_walls_new(model, NULL, NULL, &walls), BM_ERROR_DATA,
                 "every face of the walls is blanked");
    own.is_blanked = false;
    assert_fails(bm_walls_new(model, NULL, NULL, &walls), BM_ERROR_DATA, "(0,0,1)");
    bm_model_free(model);
}
END_TEST

/* Slivers of aspect 1e6 on a slanted plane. The steps are exact, and (2, 3, 6) / 7 is its normal.
 */
static bmi_vec on_slivers(int64_t i, int64_t j, int64_t k, const void *corner)
{
    bmi_vec point = bmi_vec_add(bmi_vec_scale((bmi_vec){3, -6, 2}, (double)i),
                                bmi_vec_scale((bmi_vec){6, 2, -3}, (double)k * 0x1p-20));
    point = bmi_vec_add(point, bmi_vec_scale((bmi_vec){2, 3, 6}, (double)j * 0x1p-32));
    return bmi_vec_add(point, *(const bmi_vec *)corner);
}

START_TEST(tiny_distances_are_accurate_far_from_the_origin)
{
    bm_builder *builder;
    assert_ok(bm_builder_new(NULL, &builder));
    add_block(builder, CUBE, on_slivers, &(bmi_vec){_i * 1e5, _i * -3e5, 0});
    add_condition(builder, 0, CUBE, BM_FACE_JMIN, "plate", "BCWall");
    bm_model *model = finish(builder);
    bm_walls *walls;
    assert_ok(bm_walls_new(model, NULL, NULL, &walls));
    double d[27];
    assert_ok(bm_walls_distance(walls, bm_model_block(model, 0), BM_SITES_CELLS, NULL, NULL, NULL,
                                d, NULL));
    for (int n = 0; n < 8; n++) {
        ck_assert_double_eq_tol(d[n], 7 * 0x1p-32 * (0.5 + (n >> 1 & 1)), 2e-15);
    }
    assert_ok(bm_walls_distance(walls, bm_model_block(model, 0), BM_SITES_POINTS, NULL, NULL, NULL,
                                d, NULL));
    for (int n = 0; n < 27; n++) {
        int j = n / 3 % 3;
        ck_assert_double_eq_tol(d[n], 7 * 0x1p-32 * j, j ? 2e-15 : 1e-300);
    }
    bm_walls_free(walls);
    bm_model_free(model);
}
END_TEST

static bmi_vec in_sector(int64_t i, int64_t j, int64_t k, const void *row)
{
    const double *own = row; /* its pitch in degrees, and where it starts along z */
    double angle = own[0] * (M_PI / 180) * (double)i / 2;
    double radius = 1 + (double)j;
    return (bmi_vec){radius * cos(angle), radius * sin(angle), own[1] + (double)k};
}

static bm_motion turn_by(double degrees)
{
    bm_motion motion;
    assert_ok(bm_motion_init(&motion, (double[3]){0, 0, 1}, degrees, NULL, NULL));
    return motion;
}

START_TEST(positions_on_walls_and_their_images_get_zero)
{
    bm_builder *builder;
    assert_ok(bm_builder_new(NULL, &builder));
    add_block(builder, CUBE, in_sector, (double[2]){20, 0});
    add_condition(builder, 0, CUBE, BM_FACE_JMIN, "hub", "BCWall");
    bm_motion stored = turn_by(_i ? (float)(M_PI / 9) * (180 / M_PI) : 20);
    add_periodic(builder, 0, CUBE, 0, &stored);
    bm_model *model = finish(builder);
    bmi_random random = {1};
    for (int n = 0; n < 18; n++) {
        bmi_vec p =
            bmi_vec_mix(in_sector(0, 0, 0, (double[2]){20, 0}),
                        in_sector(1, 0, 2, (double[2]){20, 0}), random_between(&random, 0.1, 0.9));
        bm_motion turn = turn_by(20 * n);
        p = bmi_motion_apply(&turn, p);
        ck_assert(distance_at(model, choice(NULL, 0), NULL, p) == 0);
        ck_assert(found.is_image == (n > 0) && found.point[0] == p.x);
        bm_walls_options plain = choice(NULL, 0);
        plain.periodic = 0;
        ck_assert((distance_at(model, plain, NULL, p) > 0.01) == (n > 0));
    }
    bm_model_free(model);
}
END_TEST

static bmi_vec in_slab(int64_t i, int64_t j, int64_t k, const void *payload)
{
    (void)payload;
    return (bmi_vec){0.05 * (double)i, (double)j, (double)k};
}

START_TEST(a_shift_in_single_precision_is_taken_from_the_points)
{
    bm_builder *builder;
    assert_ok(bm_builder_new(NULL, &builder));
    add_block(builder, CUBE, in_slab, NULL);
    add_condition(builder, 0, CUBE, BM_FACE_JMIN, "plate", "BCWall");
    bm_motion stored = bmi_motion_identity();
    stored.shift[0] = 0.1F;
    add_periodic(builder, 0, CUBE, 0, &stored);
    bm_model *model = finish(builder);
    ck_assert(distance_at(model, choice(NULL, 0), NULL, (bmi_vec){-1e6 + 0.025, 1, 1}) == 1);
    ck_assert_double_eq_tol(found.motion.shift[0], -1e6, 1e-9);
    bm_model_free(model);
}
END_TEST

/* Each region is a row, 100 further along the axis. Its wall is a part of its lower end. */
START_TEST(each_region_has_its_own_images)
{
    static const double pitches[3][2] = {{90, 120}, {90, 0}, {90, 0}};
    const double widths[2] = {10, _i == 2 ? 200 : 10};
    bm_builder *builder;
    assert_ok(bm_builder_new(NULL, &builder));
    for (int row = 0; row < 2; row++) {
        add_block(builder, CUBE, in_sector, (double[2]){widths[row], 100 * row});
        add_condition(builder, row, CUBE, BM_FACE_KMIN, "blade", "BCWall");
        bm_motion turn = turn_by(pitches[_i][row]);
        if (pitches[_i][row] != 0) {
            add_periodic(builder, row, CUBE, 0, &turn);
        }
    }
    bm_model *model = finish(builder);
    for (int n = 0; n < 4; n++) {
        int row = n / 2;
        double degrees = n % 2 ? -120 : -90;
        bmi_vec p = in_sector(2, 1, 0, (double[2]){degrees + 5, 100 * row});
        bool is_on_image = row == 0 || _i == 1 ? degrees == -90 : _i == 0 && degrees == -120;
        double distance = distance_at(model, choice(NULL, 0), NULL, p);
        assert_that((distance == 0) == is_on_image, "row %d at %g degrees: %g", row, degrees,
                    distance);
    }
    bm_model_free(model);
}
END_TEST

START_TEST(motions_that_make_no_pattern_are_told)
{
    bm_builder *builder = start_cube((bmi_vec){1, 1, 1});
    add_condition(builder, 0, CUBE, BM_FACE_KMIN, "plate", "BCWall");
    bm_motion turns[2] = {turn_by(100)};
    assert_ok(bm_motion_init(&turns[1], (double[3]){1, 0, 0}, 50, NULL, NULL));
    add_periodic(builder, 0, CUBE, 0, &turns[0]);
    add_periodic(builder, 0, CUBE, 1, &turns[1]);
    bm_model *model = finish(builder);
    warning_log log;
    warning_log_open(&log, 1);
    bm_motion back = turn_by(-100);
    ck_assert(distance_at(model, choice(NULL, 0), log.context,
                          bmi_motion_apply(&back, (bmi_vec){2, 2, 1})) == 0);
    assert_contains(log.text, "no repeating pattern");
    warning_log_close(&log);
    bm_model_free(model);
}
END_TEST

/* The builder fits it, so no grid with points has a motion that is unknown. */
START_TEST(a_motion_need_not_be_stated)
{
    bm_builder *builder = start_cube((bmi_vec){0, 0, 0});
    add_condition(builder, 0, CUBE, BM_FACE_KMIN, "plate", "BCWall");
    add_periodic(builder, 0, CUBE, 0, NULL);
    bm_model *model = finish(builder);
    bm_walls_options options = choice(NULL, 0);
    options.periodic = _i;
    ck_assert_double_eq_tol(distance_at(model, options, NULL, (bmi_vec){5, 1, 4}), 5 - _i, 1e-14);
    bm_model_free(model);
}
END_TEST

/* Rounding that passes for a shift; a real one across the wall; two that it spans 1e8 times. */
START_TEST(tiny_shifts_are_told_from_rounding)
{
    static const double firsts[3][3] = {{1e-7, 0, 0}, {0, 0, 1e-7}, {2e-4, 0, 0}};
    bm_builder *builder = start_cube((bmi_vec){0, 0, 0});
    add_condition(builder, 0, CUBE, BM_FACE_KMIN, "plate", "BCWall");
    bm_motion shifts[2] = {bmi_motion_identity(), bmi_motion_identity()};
    memcpy(shifts[0].shift, firsts[_i], sizeof shifts[0].shift);
    shifts[1].shift[1] = _i == 2 ? 2e-4 : 2;
    add_periodic(builder, 0, CUBE, 0, &shifts[0]);
    add_periodic(builder, 0, CUBE, 1, &shifts[1]);
    bm_model *model = finish(builder);
    warning_log log;
    warning_log_open(&log, 1);
    double distance = distance_at(model, choice(NULL, 0), log.context, (bmi_vec){1, 5, 4});
    ck_assert_double_eq_tol(distance, ((double[3]){4, 0, 5})[_i], 1e-7);
    ck_assert_int_eq(contains(log.text, "too many periods"), _i == 2);
    warning_log_close(&log);
    bm_model_free(model);
}
END_TEST

static int32_t cancel(const char *task, double done, void *payload)
{
    return strcmp(task, payload) == 0 && done > 0;
}

START_TEST(odd_input_is_answered_or_refused)
{
    bm_model *model = make_box((sample_box){.blocks = {1, 1, 1}, .cells = 9, .periodic = true});
    bm_model *other = make_box((sample_box){.blocks = {1, 1, 1}, .no_points = true});
    bm_walls *walls;
    assert_fails(bm_walls_new(other, NULL, NULL, &walls), BM_ERROR_NO_POINTS, "wall distance");
    bm_context *context;
    assert_ok(bm_context_new(&context));
    bm_context_set_progress(context, cancel, "reading walls");
    assert_fails(bm_walls_new(model, NULL, context, &walls), BM_ERROR_CANCELLED, "");
    feclearexcept(FE_ALL_EXCEPT);
    assert_ok(bm_walls_new(model, NULL, NULL, &walls));

    static double d[1000];
    bm_nearest_wall nearest[4];
    const double x[4] = {NAN, 0.5, -INFINITY, 1e300};
    const double y[4] = {0, -1e100, 0, 0};
    assert_ok(bm_walls_distance_at(walls, 4, x, y, NULL, 1, NULL, d, nearest));
    ck_assert(!fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW));
    ck_assert(isnan(d[0]) && fabs(d[1] / 1e100 - 1) < 1e-12 && isnan(d[2]) && isnan(d[3]));
    ck_assert(nearest[0].block == -1 && nearest[0].face == -1 && nearest[1].block == 0);
    assert_ok(bm_walls_distance_at(walls, 0, NULL, NULL, NULL, 1, NULL, NULL, NULL));
    assert_fails(bm_walls_distance_at(walls, -1, x, y, y, 1, NULL, d, NULL), BM_ERROR_ARGUMENT,
                 "negative");

    const bm_block *block = bm_model_block(model, 0);
    const bm_range points = {{0, 0, 0}, {9, 9, 9}};
    assert_fails(bm_walls_distance(walls, block, BM_SITES_CELLS, &points, NULL, NULL, d, NULL),
                 BM_ERROR_ARGUMENT, "not within the cells (0,0,0)..(8,8,8)");
    assert_fails(bm_walls_distance(walls, block, 2, NULL, NULL, NULL, d, NULL), BM_ERROR_ARGUMENT,
                 "sites");
    assert_fails(bm_walls_distance(walls, bm_model_block(other, 0), BM_SITES_CELLS, NULL, NULL,
                                   NULL, d, NULL),
                 BM_ERROR_ARGUMENT, "not of the model");
    bm_context_set_progress(context, cancel, "wall distance");
    assert_fails(bm_walls_distance(walls, block, BM_SITES_POINTS, &points, NULL, context, d, NULL),
                 BM_ERROR_CANCELLED, "");
    bm_model_free(model);
    assert_ok(bm_walls_distance_at(walls, 1, y, NULL, NULL, 1, NULL, d, NULL));
    bm_context_free(context);
    bm_walls_free(walls);
    bm_model_free(other);
}
END_TEST

START_TEST(many_positions_keep_their_places)
{
    enum { COUNT = 17000 };
    static double x[COUNT];
    static double d[COUNT];
    bm_builder *builder;
    assert_ok(bm_builder_new(NULL, &builder));
    add_block(builder, (int64_t[3]){2, 1, 1}, from_corner, &(bmi_vec){0, 0, 0});
    add_condition(builder, 0, (int64_t[3]){2, 1, 1}, BM_FACE_IMIN, "end", "BCWall");
    bm_model *line = finish(builder);
    bm_walls *walls;
    assert_ok(bm_walls_new(line, NULL, NULL, &walls));
    for (int n = 0; n < COUNT; n++) {
        x[n] = n * 7919 % 10007;
    }
    assert_ok(bm_walls_distance_at(walls, COUNT, x, NULL, NULL, 1, NULL, d, NULL));
    for (int n = 0; n < COUNT; n++) {
        assert_that(d[n] == x[n], "position %d has %g", n, d[n]);
    }
    bm_walls_free(walls);
    bm_model_free(line);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, walls_are_chosen_by_kind_or_name);
    tcase_add_loop_test(tests, slip_walls_serve_if_there_are_no_others, 0, 2);
    tcase_add_loop_test(tests, a_join_is_a_wall_if_it_says_so, 0, 2);
    tcase_add_test(tests, twins_of_wall_points_get_zero);
    tcase_add_loop_test(tests, a_periodic_twin_is_on_an_image_of_a_live_face, 0, 2);
    tcase_add_test(tests, only_live_wall_faces_count);
    tcase_add_loop_test(tests, tiny_distances_are_accurate_far_from_the_origin, 0, 2);
    tcase_add_loop_test(tests, positions_on_walls_and_their_images_get_zero, 0, 2);
    tcase_add_test(tests, a_shift_in_single_precision_is_taken_from_the_points);
    tcase_add_loop_test(tests, each_region_has_its_own_images, 0, 3);
    tcase_add_test(tests, motions_that_make_no_pattern_are_told);
    tcase_add_loop_test(tests, a_motion_need_not_be_stated, 0, 2);
    tcase_add_loop_test(tests, tiny_shifts_are_told_from_rounding, 0, 3);
    tcase_add_test(tests, odd_input_is_answered_or_refused);
    tcase_add_test(tests, many_positions_keep_their_places);
}
