#include "model/geometry/motion.h"
#include "model/model.h"
#include "welding.h"

static bm_extrude_options sweep(double x, double y, double z, double degrees)
{
    bm_extrude_options options;
    assert_ok(bm_extrude_options_init(&options, sizeof options));
    memcpy(options.vector, (double[3]){x, y, z}, sizeof options.vector);
    options.degrees = degrees;
    return options;
}

/* Asserts a sound, right-handed result, and gives its welded totals. */
static bm_weld_totals extrude(const bm_model *flat, int64_t cells, bm_extrude_options options,
                              bm_model **kept)
{
    warning_log log;
    warning_log_open(&log, 1);
    bm_model *model;
    assert_ok(bm_extrude(flat, cells, &options, log.context, &model));
    assert_that(log.count == 0, "%s", log.text);
    warning_log_close(&log);
    assert_valid(model);
    assert_joins_match(model, 1e-14);
    bm_weld *weld;
    assert_ok(bm_weld_new(model, NULL, NULL, &weld));
    judge_weld(model, weld, true);
    for (int64_t n = 0; n < bm_model_block_count(model); n++) {
        ck_assert(!bm_weld_block(weld, n)->is_left_handed);
    }
    bm_weld_totals totals = *bm_weld_summary(weld);
    bm_weld_free(weld);
    if (kept) {
        *kept = model;
    } else {
        bm_model_free(model);
    }
    return totals;
}

START_TEST(turned_blocks_come_out_right_handed)
{
    bmi_random random = {(uint64_t)_i};
    sample_box box = {.blocks = {3, 2, 0}, .bricks = true, .periodic = _i & 1, .ring = _i == 2};
    bm_model *flat = scramble(make_box(box), &random);
    bm_extrude_options options = sweep(0.25, 0, _i & 2 ? -3 : 3, 0);
    options.position = 0.5;
    options.periodic = _i > 3;
    bm_weld_totals totals = extrude(flat, 3, options, NULL);
    ck_assert_int_eq(totals.cell_shapes[BM_SHAPE_HEXAHEDRON], 72);
    ck_assert_int_eq(totals.patches, _i == 2 ? 4 : 6);
    ck_assert(totals.bounds[2] == -1.5 && totals.bounds[5] == 1.5);
    bm_model_free(flat);
}

START_TEST(points_on_the_axis_become_poles)
{
    bmi_random random = {(uint64_t)_i};
    bm_model *flat = scramble(make_lattice((lattice){.cells = {3, 2, 0}}), &random);
    bm_model *model;
    bm_weld_totals sector = extrude(flat, 2, sweep(2, 0, 0, _i & 1 ? 90 : -90), &model);
    ck_assert_int_eq(sector.cell_shapes[BM_SHAPE_PRISM], 6);
    ck_assert_int_eq(sector.points, 4 + 3 * 8);
    ck_assert(sector.bounds[1] == 0 && sector.bounds[_i & 1 ? 5 : 2] == (_i & 1 ? 2 : -2));
    for (int64_t n = 0; n < bm_model_boundary_count(model); n++) {
        const bm_boundary *side = bm_model_boundary(model, n);
        ck_assert_int_eq(bm_boundary_is_pole(side),
                         strcmp(bm_boundary_condition(side)->name, "jmin") == 0);
    }
    for (int64_t n = 0; n < 2; n++) {
        const bm_connection *side = bm_model_connection(model, n);
        bm_motion motion;
        assert_ok(bm_connection_motion(side, &motion));
        bool is_first = strcmp(bm_connection_condition(side)->name, "back") == 0;
        ck_assert_double_eq_tol(motion.rotation[2][1], is_first == (_i & 1) ? 1 : -1, 1e-15);
    }
    bm_model_free(model);
    bm_weld_totals ring = extrude(flat, 7, sweep(1, 0, 0, 360), &model);
    assert_joins_match(model, 0);
    ck_assert_int_eq(ring.points, 4 + 7 * 8);
    ck_assert_int_eq(ring.patches, 3);
    bm_model_free(model);
    bm_model_free(flat);
}

START_TEST(rounding_keeps_no_point_off_the_axis)
{
    bm_model *flat = make_lattice((lattice){.cells = {3, 2, 0}});
    bm_extrude_options options = sweep(1, 0, 0, 90);
    options.centre[1] = -1e-16;
    bm_model *model;
    assert_ok(bm_extrude(flat, 1, &options, NULL, &model));
    double p[3];
    assert_ok(bm_block_point(bm_model_block(model, 0), (int64_t[3]){3, 0, 1}, p));
    ck_assert(p[0] == 3 && p[1] == 0 && p[2] == 0);
    bm_model_free(model);
    bm_model_free(flat);
}

START_TEST(iblank_and_unit_follow)
{
    bm_model *flat = make_box((sample_box){.blocks = {1, 0, 1}, .cells = 100, .iblank = true});
    flat->length_unit = 0.001;
    bm_model *model;
    bm_extrude_options options = sweep(0, 2, 0, 0);
    assert_ok(bm_extrude(flat, 2, &options, NULL, &model));
    ck_assert(bm_model_length_unit(model) == 0.001);
    bm_view view;
    assert_ok(bm_block_borrow_points(bm_model_block(model, 0), &view));
    int32_t iblank[3 * 3];
    assert_ok(bm_block_copy_iblank(bm_model_block(model, 0), &(bm_range){{3, 0, 99}, {5, 2, 99}},
                                   iblank, NULL));
    for (int64_t n = 0; n < 9; n++) {
        double p[3];
        assert_ok(bm_block_point(bm_model_block(flat, 0), (int64_t[3]){3 + n % 3, 0, 99}, p));
        bmi_vec swept = bmi_view_at(&view, 3 + n % 3, n / 3, 99);
        ck_assert(swept.x == p[0] && swept.y * 3 == (double)(n - n % 3) && swept.z == p[2]);
        ck_assert_int_eq(iblank[n], n % 3 - 1);
    }
    bm_view_release(&view);
    bm_model_free(model);
    bm_model_free(flat);
}

START_TEST(what_the_sweep_spoils_is_told)
{
    bm_model *flat = make_box((sample_box){.blocks = {2, 1, 0}, .periodic = true});
    warning_log log;
    warning_log_open(&log, 1);
    bm_model *model;
    bm_extrude_options options = sweep(0, 1, 0, 1e-4);
    options.centre[0] = 0.8;
    assert_ok(bm_extrude(flat, 1, &options, log.context, &model));
    assert_contains(log.text, "'block-2' the layers of 2 cells come out flat or inside out, first "
                              "at (1,0,0): the grid crosses the axis");
    assert_contains(log.text, "does not hold in the other layers");
    ck_assert_int_eq(log.count, 2);
    ck_assert_int_eq(bm_model_connection_count(model), 2 + 4);
    bm_model_free(model);
    options = sweep(1, 0, 0, 10);
    options.centre[1] = -1;
    ck_assert_int_eq(extrude(flat, 1, options, NULL).patches, 6);
    warning_log_close(&log);
    bm_model_free(flat);
}

START_TEST(bad_requests_are_refused)
{
    bm_model *flat = make_box((sample_box){.blocks = {1, 1, 0}});
    bm_model *solid;
    bm_model *none;
    assert_ok(bm_extrude(flat, 1, NULL, NULL, &solid));
    assert_fails(bm_extrude(solid, 1, NULL, NULL, &none), BM_ERROR_ARGUMENT, "'block-1' is 3-D");
    assert_fails(bm_extrude(flat, 0, NULL, NULL, &none), BM_ERROR_ARGUMENT, "layers, found 0");
    const bm_extrude_options bad[] = {sweep(1, 1, 0, 0), sweep(0, 0, 1, 5), sweep(0, 0, 0, 0),
                                      sweep(1, 0, 0, 360), sweep(1, 0, 0, NAN)};
    const char *const causes[] = {"no volume", "no volume", "not zero", "under 180", "angle"};
    for (int n = 0; n < 5; n++) {
        assert_fails(bm_extrude(flat, 2, &bad[n], NULL, &none), BM_ERROR_ARGUMENT, causes[n]);
    }
    bm_model_free(solid);
    bm_model_free(flat);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, turned_blocks_come_out_right_handed, 0, 6);
    tcase_add_loop_test(tests, points_on_the_axis_become_poles, 0, 6);
    tcase_add_test(tests, rounding_keeps_no_point_off_the_axis);
    tcase_add_test(tests, iblank_and_unit_follow);
    tcase_add_test(tests, what_the_sweep_spoils_is_told);
    tcase_add_test(tests, bad_requests_are_refused);
}
