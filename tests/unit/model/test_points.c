/* Sources, the ways to get at their points, and the motions that are fitted to them. */
#include "model/derive/derive.h"
#include "model/geometry/motion.h"
#include "testing.h"

static const int64_t SIZE[3] = {4, 3, 2};

/* Takes over the source. */
static bm_model *model_of(bm_source *source, const bm_connection_spec *join)
{
    bm_builder *builder;
    bm_model *model;
    bm_block_spec spec = bmi_block_spec();
    memcpy(spec.size, source->size, sizeof spec.size);
    spec.source = source;
    assert_ok(bm_builder_new(NULL, &builder));
    assert_ok(bm_builder_add_block(builder, &spec));
    bm_source_release(source);
    if (join) {
        assert_ok(bm_builder_add_connection(builder, join));
    }
    assert_ok(bm_builder_finish(builder, &model));
    bm_builder_free(builder);
    return model;
}

static void count_release(void *counter)
{
    ++*(int *)counter;
}

/* Triples in C order, with k fastest: x = i, y = 10 j, z = 100 k. */
static bm_arrays lattice_arrays(void)
{
    static double xyz[4][3][2][3];
    static int32_t iblank[24];
    for (int n = 0; n < 24; n++) {
        int64_t at[3];
        bmi_range_index(bmi_whole_range(SIZE), n, at);
        double point[3] = {(double)at[0], 10 * (double)at[1], 100 * (double)at[2]};
        memcpy(xyz[at[0]][at[1]][at[2]], point, sizeof point);
        iblank[n] = n;
    }
    const double *first = (const double *)xyz;
    return (bm_arrays){sizeof(bm_arrays), first, first + 1, first + 2, {18, 6, 3}, iblank, {0}};
}

static bm_model *lattice(int kind)
{
    bm_source *source;
    bm_arrays arrays = lattice_arrays();
    assert_ok(kind == 0 ? bm_source_wrap(SIZE, &arrays, NULL, NULL, &source)
              : kind == 1
                  ? bm_source_copy(SIZE, &arrays, &source)
                  : bm_source_cartesian(SIZE, (double[3]){0}, (double[]){1, 10, 100}, &source));
    return model_of(source, NULL);
}

START_TEST(every_source_gives_the_same_points)
{
    bm_model *model = lattice(_i);
    const bm_block *block = bm_model_block(model, 0);
    double xyz[3];
    assert_ok(bm_block_point(block, (int64_t[]){3, 1, 1}, xyz));
    ck_assert(xyz[0] == 3 && xyz[1] == 10 && xyz[2] == 100);

    /* Backwards along i, into rows with a gap between them, and without z. */
    double x[6] = {-1, -1, -1, -1, -1, -1};
    double y[6] = {0};
    bm_range range = {{1, 1, 1}, {2, 2, 1}};
    assert_ok(bm_block_copy_points(block, &range, &(bm_points){x + 1, y + 1, NULL, {-1, 3, 0}}));
    const double expected[6] = {2, 1, -1, 2, 1, -1};
    for (int n = 0; n < 6; n++) {
        ck_assert(x[n] == expected[n]);
    }
    ck_assert(y[0] == 10 && y[4] == 20);

    int32_t iblank[4];
    assert_ok(bm_block_copy_iblank(block, &range, iblank, NULL));
    ck_assert_int_eq(bm_block_has_iblank(block), _i < 2);
    ck_assert(iblank[0] == (_i < 2 ? 17 : 1) && iblank[3] == (_i < 2 ? 22 : 1));

    double bounds[6];
    assert_ok(bm_model_bounds(model, NULL, bounds));
    ck_assert(bounds[0] == 0 && bounds[3] == 3 && bounds[4] == 20 && bounds[5] == 100);

    bm_view view;
    assert_ok(bm_block_borrow_points(block, &view));
    bm_model_free(model);
    ck_assert(bmi_view_at(&view, 2, 2, 1).y == 20);
    bm_view_release(&view);
    bm_view_release(&view);
}
END_TEST

START_TEST(wrapped_arrays_are_lent_in_place_and_released_last)
{
    int released = 0;
    bm_source *source;
    bm_arrays arrays = lattice_arrays();
    assert_ok(bm_source_wrap(SIZE, &arrays, count_release, &released, &source));
    bm_model *model = model_of(source, NULL);
    bm_view view;
    assert_ok(bm_block_borrow_points(bm_model_block(model, 0), &view));
    ck_assert(view.x == arrays.x && view.stride[0] == 18);
    bm_model_free(model);
    ck_assert_int_eq(released, 0);
    bm_view_release(&view);
    ck_assert_int_eq(released, 1);
    assert_fails(bm_source_wrap((int64_t[3]){0}, &arrays, count_release, &released, &source),
                 BM_ERROR_ARGUMENT, "0 x 0 x 0");
    ck_assert(released == 2 && !source);
}
END_TEST

START_TEST(a_missing_coordinate_is_zero)
{
    bm_source *source;
    bm_arrays arrays = lattice_arrays();
    arrays.z = NULL;
    assert_ok(bm_source_wrap(SIZE, &arrays, NULL, NULL, &source));
    bm_model *model = model_of(source, NULL);
    bm_view view;
    assert_ok(bm_block_borrow_points(bm_model_block(model, 0), &view));
    ck_assert(bmi_view_at(&view, 3, 2, 1).z == 0 && bmi_view_at(&view, 3, 2, 1).y == 20);
    bm_view_release(&view);
    bm_model_free(model);
}
END_TEST

static bm_status refuse(const bm_range *range, const bm_points *points, void *payload)
{
    (void)range;
    (void)points;
    return bm_error_set(BM_ERROR_IO, payload, -1, 8, "unplugged");
}

START_TEST(failures_reach_the_caller)
{
    bm_source_callbacks callbacks;
    bm_source *source;
    assert_ok(bm_source_callbacks_init(&callbacks, sizeof callbacks));
    assert_fails(bm_source_from_callbacks(SIZE, &callbacks, NULL, NULL, &source), BM_ERROR_ARGUMENT,
                 "callback");
    callbacks.points = refuse;
    assert_ok(bm_source_from_callbacks(SIZE, &callbacks, NULL, "tape", &source));
    bm_model *model = model_of(source, NULL);
    double values[6];
    const bm_block *block = bm_model_block(model, 0);
    assert_fails(bm_block_borrow_points(block, &(bm_view){0}), BM_ERROR_IO, "tape: byte 8");
    assert_fails(bm_model_bounds(model, NULL, values), BM_ERROR_IO, "unplugged");
    assert_fails(bm_block_point(block, SIZE, values), BM_ERROR_ARGUMENT, "not within");
    bm_model_free(model);

    model = make_box((sample_box){.blocks = {1, 1, 1}, .no_points = true});
    assert_fails(bm_block_point(bm_model_block(model, 0), (int64_t[3]){0}, values),
                 BM_ERROR_NO_POINTS, "only topology");
    bm_model_free(model);
}
END_TEST

START_TEST(a_loaded_model_is_the_same_and_lends_without_copying)
{
    bm_model *model = _i ? lattice(2) : make_box((sample_box){.blocks = {2, 2, 1}, .iblank = true});
    bm_model *loaded;
    assert_ok(bm_model_load(model, NULL, &loaded));
    assert_same_points(model, loaded);
    assert_same_topology(model, loaded);
    assert_same_condition_names(model, loaded);
    bm_view views[2];
    assert_ok(bm_block_borrow_points(bm_model_block(loaded, 0), &views[0]));
    assert_ok(bm_block_borrow_points(bm_model_block(loaded, 0), &views[1]));
    ck_assert_ptr_eq(views[0].x, views[1].x);
    bm_view_release(&views[0]);
    bm_view_release(&views[1]);
    bm_model_free(model);
    bm_model_free(loaded);
}
END_TEST

/* A block that `step` sweeps out along i, so that imin goes to imax by three steps. */
static bm_model *swept_block(bm_motion step, int64_t nk, double bend)
{
    int64_t size[3] = {4, 3, nk};
    bmi_vec points[4 * 3 * 3];
    for (int64_t n = 0; n < 12 * nk; n++) {
        int64_t at[3];
        bmi_range_index(bmi_whole_range(size), n, at);
        double j = (double)at[1];
        points[n] = at[0] ? bmi_motion_apply(&step, points[n - 1])
                          : (bmi_vec){2 + j, bend * j * j, (double)at[2]};
    }
    bm_points layout = bmi_points_interleaved((double *)points, bmi_whole_range(size));
    bm_arrays arrays = {sizeof arrays, layout.x, layout.y, layout.z, {3, 12, 36}, NULL, {0}};
    bm_source *source;
    assert_ok(bm_source_copy(size, &arrays, &source));
    bm_connection_spec join = bmi_connection_spec();
    join.range = bmi_range_side(bmi_whole_range(size), BM_FACE_IMIN);
    join.transform.offset[0] = 3;
    join.flags = BM_CONNECTION_PERIODIC;
    return model_of(source, &join);
}

START_TEST(a_periodic_motion_is_fitted)
{
    const double angles[] = {0, 1e-4, 0.3, M_PI / 3};
    bool is_flat = _i / 4 % 2;
    bm_motion step = bmi_motion_about((bmi_vec){0, is_flat ? 0 : 0.2, 1}, angles[_i % 4]);
    step.shift[1] = _i % 4 ? 0 : 0.5;
    bm_model *model = swept_block(step, is_flat ? 1 : 3, _i / 8 ? 0.1 : 0);
    assert_joins_match(model, 1e-13);
    bm_motion fitted;
    bm_motion expected = bmi_motion_compose(&step, &step);
    expected = bmi_motion_compose(&expected, &step);
    assert_ok(bm_connection_motion(bm_model_connection(model, 0), &fitted));
    ck_assert(bmi_motion_near(&fitted, &expected, 1));
    ck_assert(_i % 4 || (fitted.rotation[0][0] == 1 && fitted.rotation[0][1] == 0));
    bm_model_free(model);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_source_gives_the_same_points, 0, 3);
    tcase_add_test(tests, wrapped_arrays_are_lent_in_place_and_released_last);
    tcase_add_test(tests, a_missing_coordinate_is_zero);
    tcase_add_loop_test(tests, a_loaded_model_is_the_same_and_lends_without_copying, 0, 2);
    tcase_add_test(tests, failures_reach_the_caller);
    tcase_add_loop_test(tests, a_periodic_motion_is_fitted, 0, 16);
}
