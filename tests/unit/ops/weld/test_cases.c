/* What the weld keeps apart, names, warns of and refuses. */
#include "model/builder/specs.h"
#include "model/source/source.h"
#include "welding.h"

#include <stdio.h>

static bm_builder *builder;
static warning_log heard;
static bm_weld_options options;
static bm_model *model;
static bm_weld *weld;

static void set_up(void)
{
    assert_ok(bm_builder_new(NULL, &builder));
    assert_ok(bm_weld_options_init(&options, sizeof options));
    warning_log_open(&heard, 2);
    model = NULL;
    weld = NULL;
}

static void tear_down(void)
{
    bm_weld_free(weld);
    bm_model_free(model);
    bm_builder_free(builder);
    warning_log_close(&heard);
}

static bm_status try_weld(void)
{
    if (!model) {
        assert_ok(bm_builder_finish(builder, &model));
    }
    bm_weld_free(weld);
    heard.count = 0;
    *heard.text = '\0';
    return bm_weld_new(model, &options, heard.context, &weld);
}

/* A cube of 2 x 2 x 2 unit cells. */
static void add_cube(double x, double y, const char *zone)
{
    bm_block_spec spec = bmi_block_spec();
    spec.size[0] = spec.size[1] = spec.size[2] = 3;
    spec.condition.name = zone;
    assert_ok(
        bm_source_cartesian(spec.size, (double[3]){x, y, 0}, (double[3]){1, 1, 1}, &spec.source));
    assert_ok(bm_builder_add_block(builder, &spec));
    bm_source_release(spec.source);
}

static void add_side(int64_t block, bm_face face, const char *name, int32_t id)
{
    bm_boundary_spec spec = bmi_boundary_spec();
    spec.block = block;
    spec.range = bmi_range_side((bm_range){{0, 0, 0}, {2, 2, 2}}, face);
    spec.condition = (bm_condition){.name = name, .id = id};
    assert_ok(bm_builder_add_boundary(builder, &spec));
}

/* From the high side of one cube to the low side of another. */
static void add_join(int64_t block, int axis, int64_t donor, uint32_t flags, const char *name)
{
    bm_connection_spec spec = bmi_connection_spec();
    spec.block = block;
    spec.range = bmi_range_side((bm_range){{0, 0, 0}, {2, 2, 2}}, 2 * axis + 1);
    spec.donor = donor;
    spec.transform.offset[axis] = -2;
    spec.flags = flags;
    spec.condition.name = name;
    assert_ok(bm_builder_add_connection(builder, &spec));
}

/* A block of `size` points, whose x, y and z the caller has filled in, i fastest. */
static void add_points(int64_t ni, int64_t nj, int64_t nk, const bmi_vec *points)
{
    bm_block_spec spec = bmi_block_spec();
    memcpy(spec.size, (int64_t[3]){ni, nj, nk}, sizeof spec.size);
    bm_arrays arrays = {sizeof arrays, &points->x, &points->y, &points->z,
                        .stride = {3, 3 * ni, 3 * ni * nj}};
    assert_ok(bm_source_copy(spec.size, &arrays, &spec.source));
    assert_ok(bm_builder_add_block(builder, &spec));
    bm_source_release(spec.source);
}

static void fill_cube(bmi_vec points[27])
{
    for (int n = 0; n < 27; n++) {
        div_t row = div(n, 3);
        div_t plane = div(row.quot, 3);
        points[n] = (bmi_vec){row.rem, plane.rem, plane.quot};
    }
}

static void assert_patch_names(const char *expected)
{
    char names[512] = "";
    for (int64_t n = 0; n < bm_weld_summary(weld)->patches; n++) {
        snprintf(strchr(names, '\0'), 64, "%s%s", n ? " " : "", bm_weld_patch(weld, n)->name);
    }
    ck_assert_str_eq(names, expected);
}

START_TEST(a_thin_wall_stays_open)
{
    add_cube(0, 0, NULL);
    add_cube(2, 0, NULL);
    add_side(0, BM_FACE_IMAX, "plate", 0);
    add_side(1, BM_FACE_IMIN, "plate", 0);
    assert_ok(try_weld());
    judge_weld(model, weld, false);
    ck_assert_int_eq(bm_weld_summary(weld)->points, 54);
    ck_assert_int_eq(bm_weld_summary(weld)->regions, 2);
    assert_patch_names("plate Unspecified");
    assert_contains(heard.text,
                    "40 boundary faces have no condition, first on block 'block-1' imin");
    ck_assert_int_eq(heard.count, 1);
}

START_TEST(zones_can_be_made_runs)
{
    const char *const zones[] = {"steel", NULL, "air", "steel"};
    for (int n = 0; n < 4; n++) {
        add_cube(2 * n, 0, zones[n]);
    }
    for (int n = 0; n < 3; n++) {
        add_join(n, 0, n + 1, 0, NULL);
    }
    assert_ok(try_weld());
    uint64_t hash = judge_weld(model, weld, true);
    ck_assert_int_eq(bm_weld_block(weld, 3)->first_cell, 24);
    options.by_zone = 1;
    assert_ok(try_weld());
    ck_assert(judge_weld(model, weld, true) == hash);
    ck_assert_int_eq(bm_weld_block(weld, 3)->first_cell, 8);
    const char *const names[] = {"steel", "air", "fluid"};
    for (int n = 0; n < 3; n++) {
        ck_assert_str_eq(bm_weld_zone(weld, n)->name, names[n]);
        ck_assert_int_eq(bm_weld_zone(weld, n)->first, n ? 8 + 8 * n : 0);
    }
    ck_assert(!contains(heard.text, "whole blocks"));
    model->hexas.items[3].material = model->blocks.items[2].condition;
    assert_ok(try_weld());
    assert_contains(heard.text, "the cells of 'air' in block 'block-4' go with the rest");
}

START_TEST(names_become_legal_and_distinct)
{
    add_cube(0, 0, "a_b");
    add_side(0, BM_FACE_IMIN, "a b", 0);
    add_side(0, BM_FACE_IMAX, "a_b", 0);
    add_side(0, BM_FACE_JMIN, "1.Inlet", 0);
    add_side(0, BM_FACE_JMAX, "ZoneBC", 0);
    add_join(0, 2, 0, BM_CONNECTION_PERIODIC, "a-very-long-\xc3\xa9\xc3\xa9\xc3\xa9");
    options.punctuation = ".-";
    options.reserved_names = " x ZoneBC";
    assert_ok(try_weld());
    assert_patch_names("a_b a_b_2 patch_1.Inlet ZoneBC_2 a-very-long-______ "
                       "a-very-long-_______shadow");
    ck_assert_str_eq(bm_weld_zone(weld, 0)->name, "a_b_3");
    assert_contains(heard.text, "the patch 'a b' is named 'a_b_2', the patch '1.Inlet' is named");
    ck_assert_int_eq(heard.count, 1);

    options.punctuation = NULL;
    options.name_length = 17;
    options.lower_case = options.shared_names = 1;
    assert_ok(try_weld());
    assert_patch_names("a_b a b 1.inlet zonebc a-very-long-\xc3\xa9\xc3\xa9 a-very-lon_shadow");
    ck_assert_str_eq(bm_weld_zone(weld, 0)->name, "a_b");
}

START_TEST(many_changed_names_are_all_told)
{
    for (int n = 0; n < 60; n++) {
        add_cube(3 * n, 0, NULL);
        add_side(n, BM_FACE_IMIN, "wall", n + 1);
    }
    assert_ok(try_weld());
    ck_assert_str_eq(bm_weld_patch(weld, 59)->name, "wall_60");
    for (int n = 1; n < 60; n++) {
        char words[32];
        snprintf(words, sizeof words, "is named '%s'", bm_weld_patch(weld, n)->name);
        assert_contains(heard.text, words);
    }
    ck_assert_int_lt(heard.count, 6);
}

/* Far from the origin, where the two shifts differ by little beside the coordinates. */
START_TEST(each_motion_has_its_pair_of_patches)
{
    add_cube(1e7, 0, NULL);
    add_cube(1e7 + 2, 0, NULL);
    add_join(0, 0, 1, 0, NULL);
    add_join(1, 0, 0, BM_CONNECTION_PERIODIC, NULL);
    add_join(0, 1, 0, BM_CONNECTION_PERIODIC, NULL);
    add_join(1, 1, 1, BM_CONNECTION_PERIODIC, NULL);
    assert_ok(try_weld());
    assert_patch_names("periodic periodic_shadow periodic_2 periodic_2_shadow Unspecified");
    ck_assert_int_eq(bm_weld_patch(weld, 3)->count, 8);
    ck_assert(bm_weld_patch(weld, 3)->motion.shift[1] == -2);
}

START_TEST(periodic_sides_have_the_name_that_their_joins_share)
{
    const char *const names[2][3] = {{"pitch", "one", "1 span"}, {"pitch", "other", "1 span"}};
    for (int n = 0; n < 6; n++) {
        if (n % 3 == 0) {
            add_cube(n, 0, NULL);
        }
        bm_connection_spec spec = bmi_connection_spec();
        spec.block = spec.donor = n / 3;
        spec.range = bmi_range_side((bm_range){{0, 0, 0}, {2, 2, 2}}, 2 * (n % 3));
        spec.transform.offset[n % 3] = 2;
        spec.flags = BM_CONNECTION_PERIODIC;
        spec.name = names[n / 3][n % 3];
        assert_ok(bm_builder_add_connection(builder, &spec));
    }
    options.punctuation = "";
    assert_ok(try_weld());
    assert_patch_names(
        "pitch pitch_shadow periodic periodic_shadow patch_1_span patch_1_span_shadow");
    assert_contains(heard.text, "the patch '1 span' is named 'patch_1_span'");
    assert_contains(heard.text, "the second side of the patch 'pitch' is named 'pitch_shadow'");
}

START_TEST(a_half_turn_keeps_each_side_in_one_patch)
{
    const double starts[4] = {0, -2, -4, 2};
    for (int n = 0; n < 4; n++) {
        add_cube(starts[n], 0, NULL);
    }
    for (int n = 0; n < 4; n += 2) {
        bm_connection_spec spec = bmi_connection_spec();
        bm_motion motion;
        assert_ok(bm_motion_init(&motion, (double[3]){0, 0, 1}, 180, NULL, NULL));
        spec.block = n;
        spec.donor = n + 1;
        spec.range = (bm_range){{0, 0, 0}, {2, 0, 2}};
        spec.transform.sign[0] = spec.transform.sign[1] = -1;
        spec.transform.offset[0] = 2;
        spec.flags = BM_CONNECTION_PERIODIC;
        spec.motion = &motion;
        assert_ok(bm_builder_add_connection(builder, &spec));
    }
    assert_ok(try_weld());
    assert_patch_names("periodic periodic_shadow Unspecified");
    int64_t owners[8];
    assert_ok(bm_weld_faces(weld, bm_weld_patch(weld, 0)->first, 8, NULL, owners, NULL));
    for (int n = 0; n < 8; n++) {
        ck_assert(starts[owners[n] / 8] >= 0);
    }
}

START_TEST(zones_are_told_of_only_where_they_are_held)
{
    add_cube(0, 0, "hot air");
    options.punctuation = "";
    options.for_solver = 0;
    assert_ok(try_weld());
    assert_contains(heard.text, "the zone 'hot air' is named 'hot_air'");
    options.holds_zones = 0;
    assert_ok(try_weld());
    ck_assert_int_eq(heard.count, 0);
    options.reserved = 1;
    ck_assert_int_eq(try_weld(), BM_ERROR_ARGUMENT);
}

START_TEST(motions_that_fit_alike_share_their_patches)
{
    for (int n = 0; n < 3; n++) {
        add_cube(3 * n, 0, NULL);
        bm_connection_spec spec = bmi_connection_spec();
        bm_motion motion;
        assert_ok(bm_motion_init(&motion, NULL, 0, NULL, (double[3]){0, 2 + 0.002 * n, 0}));
        spec.block = spec.donor = n;
        spec.range = (bm_range){{0, 0, 0}, {2, 0, 2}};
        spec.transform.offset[1] = 2;
        spec.flags = BM_CONNECTION_PERIODIC;
        spec.motion = &motion;
        assert_ok(bm_builder_add_connection(builder, &spec));
    }
    assert_ok(try_weld());
    assert_patch_names("periodic periodic_shadow Unspecified");
}

START_TEST(a_false_join_is_refused_and_a_loose_one_told)
{
    bmi_vec points[27];
    fill_cube(points);
    points[26].y += 0.08;
    points[25].x = 1.9;
    add_points(3, 3, 3, points);
    add_cube(2, 0, NULL);
    add_join(0, 0, 1, 0, NULL);
    if (_i) {
        add_cube(9, 0, NULL);
        add_join(1, 0, 2, 0, NULL);
        assert_fails(try_weld(), BM_ERROR_DATA, "is joined to block 'block-3' imin");
    } else {
        assert_ok(try_weld());
        assert_contains(heard.text, "1 join are apart by over half a cell's width, first at block");
    }
}

START_TEST(a_block_that_folds_back_is_told)
{
    bmi_vec points[27];
    fill_cube(points);
    for (int n = 0; n < 27; n++) {
        points[n].x = 4 - 0.4 * points[n].x;
    }
    add_cube(0, 0, NULL);
    add_cube(2, 0, NULL);
    add_points(3, 3, 3, points);
    add_join(0, 0, 1, 0, NULL);
    add_join(1, 0, 2, 0, NULL);
    assert_ok(try_weld());
    assert_contains(heard.text, "block 'block-3' folds back");
}

START_TEST(overlapping_and_blanked_cells_are_told)
{
    add_cube(0, 0, NULL);
    add_cube(1.25, 0.25, NULL);
    assert_ok(try_weld());
    assert_contains(heard.text,
                    "cell (0,0,0) of block 'block-2' lies in cell (1,0,0) of block 'block-1'");
    bm_model_free(model);
    model = make_box((sample_box){.blocks = {1, 1, 0}, .cells = 3, .iblank = true});
    assert_ok(try_weld());
    assert_contains(heard.text, "6 blanked cells, first cell (0,0,0) of block 'block-1'");
    options.for_solver = 0;
    assert_ok(try_weld());
    ck_assert_int_eq(heard.count, 0);
}

START_TEST(inexact_poles_and_edges_collapse_but_thin_cells_do_not)
{
    bmi_vec points[27];
    fill_cube(points);
    for (int n = 0; n < 27; n++) {
        points[n].z *= _i == 0 && points[n].y == 0 ? 1e-6 : _i == 1 ? 1e-9 : 1;
        points[n].z = _i == 1 ? points[n].z + 1e4 : points[n].z;
    }
    if (_i == 2) {
        points[13].x = nextafter(2, 0);
    }
    add_points(3, 3, 3, points);
    assert_ok(try_weld());
    const bm_shape shapes[] = {BM_SHAPE_PRISM, BM_SHAPE_HEXAHEDRON, BM_SHAPE_POLYHEDRON};
    ck_assert_int_eq(bm_weld_summary(weld)->cell_shapes[shapes[_i]], _i == 1 ? 8 : 4);
}

/* Two edges of one corner leave the counts of a prism, but no prism. */
START_TEST(odd_cells_are_refused_on_request)
{
    bmi_vec points[27];
    fill_cube(points);
    points[25] = points[23] = points[26];
    add_points(3, 3, 3, points);
    assert_ok(try_weld());
    judge_weld(model, weld, true);
    bm_shape last;
    assert_ok(bm_weld_cells(weld, 7, 1, &last, NULL, NULL));
    ck_assert_int_eq(last, BM_SHAPE_POLYHEDRON);
    options.polyhedra = 0;
    assert_fails(try_weld(), BM_ERROR_UNSUPPORTED, "cell (1,1,1) of block 'block-1' has collapsed");
}

START_TEST(unusable_points_are_refused)
{
    bmi_vec points[27];
    fill_cube(points);
    for (int n = 18; n < 27; n++) {
        points[n].z = _i ? 1 : n == 22 ? NAN : 2;
    }
    add_points(3, 3, 3, points);
    assert_fails(try_weld(), BM_ERROR_DATA,
                 _i ? "cell (0,0,1) of block 'block-1' has collapsed and has no volume"
                    : "point (1,1,2) of block 'block-1' is not finite");
}

START_TEST(planes_have_a_normal)
{
    bmi_vec points[27];
    fill_cube(points);
    for (int n = 0; n < 9; n++) {
        bmi_vec p = points[n];
        points[n] = _i == 0   ? (bmi_vec){p.y, 5, p.x}
                    : _i == 1 ? (bmi_vec){-4 * p.x, p.y, 3 * p.x}
                              : (bmi_vec){p.x, p.y, n == 4 ? 1e-3 : 0};
    }
    add_points(1, 3, 3, points);
    assert_ok(try_weld());
    const double normals[3][3] = {{0, -1, 0}, {0.6, 0, 0.8}, {0, 0, 0}};
    for (int c = 0; c < 3; c++) {
        ck_assert_double_eq_tol(bm_weld_summary(weld)->normal[c], normals[_i][c], 1e-15);
    }
    ck_assert_int_eq(bm_weld_block(weld, 0)->is_left_handed, _i < 2);
}

START_TEST(limits_and_arguments_are_checked)
{
    add_cube(0, 0, NULL);
    options.max_elements = 31;
    assert_fails(try_weld(), BM_ERROR_UNSUPPORTED, "32 cells and boundary faces");
    options.max_elements = 32;
    options.max_faces = 35;
    assert_fails(try_weld(), BM_ERROR_UNSUPPORTED,
                 "36 faces, but this output can count only to 35");
    options.max_faces = 36;
    assert_ok(try_weld());
    bm_model_free(model);
    double xyz[3];
    assert_ok(bm_weld_points(weld, 26, 1, xyz));
    ck_assert(xyz[0] == 2 && xyz[1] == 2 && xyz[2] == 2);
    assert_ok(bm_weld_faces(weld, 36, 0, NULL, NULL, NULL));
    assert_ok(bm_weld_cells(weld, 8, 0, NULL, NULL, NULL));
    assert_fails(bm_weld_points(weld, 27, 1, xyz), BM_ERROR_ARGUMENT, "there are 27 points");
    assert_fails(bm_weld_numbers(weld, BM_SITES_CELLS, 0, &(bm_range){{0, 0, 2}, {0, 0, 2}},
                                 (int64_t[1]){0}),
                 BM_ERROR_ARGUMENT, "(0,0,0)..(1,1,1)");
    model = make_box((sample_box){.blocks = {1, 0, 0}});
    assert_fails(try_weld(), BM_ERROR_UNSUPPORTED, "is 1-D");
    bm_model_free(model);
    model = make_box((sample_box){.blocks = {1, 1, 1}, .no_points = true});
    assert_fails(try_weld(), BM_ERROR_NO_POINTS, "an unstructured mesh");
}

/* More cells than the survey reads at once, with a pole that runs through all its chunks. */
START_TEST(a_large_block_is_read_in_chunks)
{
    model = make_lattice((lattice){{52, 52, 52}, .wedge = true, .degrees = 90});
    assert_ok(try_weld());
    ck_assert_int_eq(heard.count, 0);
    ck_assert_int_eq(bm_weld_summary(weld)->points, 53 * 52 * 53 + 53);
    ck_assert_int_eq(bm_weld_summary(weld)->cell_shapes[BM_SHAPE_PRISM], 2704);
    int64_t count = bm_weld_summary(weld)->points;
    bmi_vec *points = malloc((size_t)count * sizeof *points);
    assert_ok(bm_weld_points(weld, 0, count, &points->x));
    ck_assert(points[count - 1].x == 52 && points[count - 1].z == 52 && points[count - 54].z == 51);
    free(points);
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_test(tests, a_thin_wall_stays_open);
    tcase_add_test(tests, zones_can_be_made_runs);
    tcase_add_test(tests, names_become_legal_and_distinct);
    tcase_add_test(tests, many_changed_names_are_all_told);
    tcase_add_test(tests, each_motion_has_its_pair_of_patches);
    tcase_add_test(tests, periodic_sides_have_the_name_that_their_joins_share);
    tcase_add_test(tests, a_half_turn_keeps_each_side_in_one_patch);
    tcase_add_test(tests, zones_are_told_of_only_where_they_are_held);
    tcase_add_test(tests, motions_that_fit_alike_share_their_patches);
    tcase_add_loop_test(tests, a_false_join_is_refused_and_a_loose_one_told, 0, 2);
    tcase_add_test(tests, a_block_that_folds_back_is_told);
    tcase_add_test(tests, overlapping_and_blanked_cells_are_told);
    tcase_add_loop_test(tests, inexact_poles_and_edges_collapse_but_thin_cells_do_not, 0, 3);
    tcase_add_test(tests, odd_cells_are_refused_on_request);
    tcase_add_loop_test(tests, unusable_points_are_refused, 0, 2);
    tcase_add_loop_test(tests, planes_have_a_normal, 0, 3);
    tcase_add_test(tests, limits_and_arguments_are_checked);
    tcase_add_test(tests, a_large_block_is_read_in_chunks);
}
