/* Reading AVMesh files, sound and faulty. */
#include "handmade.h"
#include "support/random.h"

static void assert_point(const bm_block *block, int64_t i, int64_t j, int64_t k, double x, double y,
                         double z)
{
    double xyz[3];
    assert_ok(bm_block_point(block, (int64_t[]){i, j, k}, xyz));
    assert_that(xyz[0] == x && xyz[1] == y && xyz[2] == z, "found (%g, %g, %g)", xyz[0], xyz[1],
                xyz[2]);
}

static int32_t iblank_at(const bm_model *model, int64_t block, int64_t i, int64_t j, int64_t k)
{
    int32_t value;
    assert_ok(bm_block_iblank(bm_model_block(model, block), (int64_t[]){i, j, k}, &value));
    return value;
}

START_TEST(a_mixed_file_gives_a_hierarchy_and_a_block)
{
    handmade file;
    warning_log log;
    make_mixed_file(&file);
    warning_log_open(&log, 1);
    bm_model *model = read_handmade(&file, &log);
    assert_valid(model);
    assert_joins_match(model, 0);
    ck_assert_int_eq(log.count, 2);
    assert_contains(log.text, "block 2 has 2 x 1 x 3 values for 3 x 3 x 3 points");
    assert_contains(log.text, "patch 2, 'odd', of block 'wing'");
    const bm_hierarchy *hierarchy = bm_model_hierarchy(model, 0);
    ck_assert_str_eq(bm_hierarchy_name(hierarchy), "boxes");
    ck_assert(bm_hierarchy_is_periodic(hierarchy, 1) && !bm_hierarchy_is_periodic(hierarchy, 2));
    assert_point(bm_model_block(model, 2), 0, 0, 0, 2, 0, 1);
    assert_point(bm_model_block(model, 2), 4, 2, 2, 4, 1, 2);
    assert_point(bm_model_block(model, 3), 1, 0, 1, 11, 10, 11);
    ck_assert_int_eq(iblank_at(model, 0, 2, 1, 0), 3 + 5 * 2 + 25 * 1);
    ck_assert_int_eq(iblank_at(model, 1, 0, 0, 0), 1);
    ck_assert_int_eq(iblank_at(model, 2, 1, 1, 1), 0);
    ck_assert_int_eq(iblank_at(model, 3, 1, 0, 1), -4);
    ck_assert_int_eq(joined_face_cells(model), 2 * 4 + 4 * 4);
    ck_assert_int_eq(face_cells_named(model, "inflow"), 4);
    ck_assert_int_eq(face_cells_named(model, "code_9"), 16);
    ck_assert_int_eq(face_cells_named(model, BM_COARSE_FINE), 32);
    ck_assert_int_eq(face_cells_named(model, BM_OPEN_FACE), 8);
    const bm_boundary *tip = bm_block_boundary(bm_model_block(model, 3), 1);
    ck_assert_str_eq(bm_boundary_condition(tip)->name, "tip");
    ck_assert(bm_boundary_face(tip) == BM_FACE_IMAX && bm_boundary_condition(tip)->type_id == 47);
    bm_model_free(model);
    warning_log_close(&log);
}
END_TEST

/* Two boxes, and whether they count cells. */
static const struct {
    int32_t boxes[2][7];
    int32_t cells;
} SIGNS[] = {
    {{{1, 1, 1, 3, 3, 3, 1}, {3, 1, 1, 5, 3, 3, 1}}, 0}, /* how they touch */
    {{{1, 1, 1, 2, 2, 2, 1}, {3, 1, 1, 4, 2, 2, 1}}, 1},
    {{{1, 1, 1, 5, 3, 3, 1}, {3, 1, 1, 5, 3, 3, 2}}, 0}, /* alignment */
    {{{1, 1, 1, 4, 2, 2, 1}, {3, 1, 1, 4, 2, 2, 2}}, 1},
    {{{1, 1, 1, 1, 2, 2, 1}, {2, 1, 1, 4, 2, 2, 1}}, 1}, /* one cell thick */
    {{{1, 1, 1, 4, 5, 5, 2}, {4, 1, 1, 9, 5, 5, 2}}, 0}, /* cut between coarse points */
};

START_TEST(the_boxes_show_their_convention)
{
    handmade file;
    begin_file(&file, 1, 3);
    begin_cart(&file, 2, SIGNS[_i].cells);
    for (int n = 0; n < 2; n++) {
        put_integers(&file, SIGNS[_i].boxes[n], 7);
        PUT(&file, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
    }
    warning_log log;
    warning_log_open(&log, 1);
    bm_model *model = read_handmade(&file, &log);
    double spacing[3];
    assert_ok(bm_hierarchy_spacing(bm_model_hierarchy(model, 0), 0, spacing));
    ck_assert(spacing[0] == 1 && spacing[1] == 1 && spacing[2] == 1);
    ck_assert_str_eq(log.text, "");
    bm_model_free(model);
    warning_log_close(&log);
}
END_TEST

START_TEST(a_setting_states_the_convention)
{
    handmade file;
    begin_file(&file, 1, 3);
    begin_cart(&file, 1, 1);
    PUT(&file, 1, 1, 1, 4, 2, 2, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
    bm_model *model = read_handmade(&file, NULL);
    ck_assert_int_eq(bm_model_cell_count(model), 3);
    bm_model_free(model);
    assert_ok(read_with("in.avm", SETTINGS("convention=cells"), NULL, &model));
    ck_assert_int_eq(bm_model_cell_count(model), 16);
    warning_log log;
    warning_log_open(&log, 1);
    write_with(model, "out.avm", NULL, &log);
    assert_same_bytes("in.avm", "out.avm");
    assert_contains(log.text, "read the file with the setting convention=cells");
    bm_model_free(model);
    warning_log_close(&log);
}
END_TEST

START_TEST(other_types_of_mesh_are_skipped)
{
    handmade file;
    begin_file(&file, 3, 3);
    begin_mesh(&file, "tets", "unstruc");
    PUT(&file, 4, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
    put_text(&file, "patch", 52);
    begin_mesh(&file, "hairs", "strand");
    PUT(&file, 0, 2, 1, 0, 0, 0, 0, 0, 3, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
    put_text(&file, "edge", 124);
    begin_cart(&file, 1, 0);
    PUT(&file, 1, 1, 1, 2, 2, 2, 1, 2, 0, 2, 2, 2, 0, 0, 0, 0, 0, 0);
    put_text(&file, "", 4 * 24 + 20 + 2 * 24 + 32 + 3 * 8);
    PUT(&file, 11, 12, 13, 14, 15, 16, 17, 18, 0);
    warning_log log;
    warning_log_open(&log, 1);
    bm_model *model = read_handmade(&file, &log);
    ck_assert_int_eq(iblank_at(model, 0, 1, 1, 1), 18);
    assert_contains(log.text, "mesh 1, 'tets', of type unstruc");
    assert_contains(log.text, "mesh 2, 'hairs', of type strand");
    assert_contains(log.text, "the 4 bytes after it are ignored");
    write_with(model, "out.avm", NULL, &log);
    assert_contains(log.text, "skipped on reading: the strand mesh 'hairs'");
    bm_model_free(model);
    warning_log_close(&log);
}
END_TEST

static const struct {
    int64_t offset;
    int32_t value;
    const char *words;
    int64_t blamed; /* if not the offset itself */
} FAULTS[] = {
    {6, 2, "magicNumber", 0},
    {10, 2, "revision 2", 0},
    {10, -1, "revision 0 or 1", 0},
    {14, INT32_MAX, "meshCount is 2147483647", 0},
    {146, 4, "precision 1 or 2, found 4", 0},
    {150, 0, "dimensions", 0},
    {154, INT32_MAX, "descriptionSize", 0},
    {FILE_HEADER + 128, 0x78787878, "found 'xxxx'", 0},
    {CART, INT32_MAX, "nLevels", 0},
    {CART + 4, INT32_MAX, "nBlocks is 2147483647", 0},
    {CART + 4, -1, "nBlocks to be 0 or more", 0},
    {CART + 8, -1, "nFringe", 0},
    {CART + 12, 0, "nxc", CART},
    {CART + 28, 0x7ff80000, "not finite", CART},
    {CART + 76, 0, "ratio", 0},
    {BOXES + 72 + 24, 3, "block 2: expected a level from 1 to 2, found 3", 0},
    {BOXES + 24, 0, "level", 0},
    {BOXES + 28, 3, "iblFlag", 0},
    {BOXES + 4, 9, "ilo <= ihi along y", 0},
    {BOXES + 16, 1, "two or more nodes along y", BOXES},
    {BOXES + 40, -5, "iblDim", 0},
    {BOXES + 40, INT32_MAX, "block 1: expected 214748364700 bytes for its iblank array", DATA},
    {WING + 4, 0, "kmax", 0},
    {WING + 8, INT32_MAX, "lmax is", 0},
    {WING + 16, 1 << 20, "nPatches", 0},
    {WING + 28, INT32_MAX, "parameters", 0},
};

START_TEST(a_fault_is_named_with_its_offset)
{
    handmade file;
    bm_model *model;
    make_mixed_file(&file);
    set_integer(&file, FAULTS[_i].offset, FAULTS[_i].value);
    write_bytes("bad.avm", file.bytes, file.size);
    bool is_newer = FAULTS[_i].offset == 10 && FAULTS[_i].value == 2;
    assert_fails(read_with("bad.avm", NULL, NULL, &model),
                 is_newer ? BM_ERROR_UNSUPPORTED : BM_ERROR_DATA, FAULTS[_i].words);
    ck_assert_int_eq(bm_error_offset(), FAULTS[_i].blamed ? FAULTS[_i].blamed : FAULTS[_i].offset);
    ck_assert_str_eq(bm_error_file(), "bad.avm");
}
END_TEST

START_TEST(a_file_that_is_cut_short_is_refused)
{
    handmade file;
    make_mixed_file(&file);
    for (int64_t size = (int64_t)file.size - 1; size >= 0; size -= 7) {
        bm_model *model;
        write_bytes("short.avm", file.bytes, size);
        assert_that(read_with("short.avm", NULL, NULL, &model) == BM_ERROR_DATA &&
                        bm_error_offset() >= 0 && bm_error_offset() <= size,
                    "%s", bm_error_message());
    }
}
END_TEST

/* Whatever numbers a file has, it is either refused, or written back as it was. */
START_TEST(odd_numbers_are_refused_or_kept)
{
    static const int32_t odd[] = {0, 1, 2, 3, 4, 5, -1, -2, 100, INT32_MAX, INT32_MIN};
    bmi_random random = {6};
    int kept = 0;
    for (int trial = 0; trial < 1500; trial++) {
        handmade file;
        make_mixed_file(&file);
        for (int n = 0; n <= trial % 3; n++) {
            bool in_wing = bmi_random_below(&random, 4) == 0;
            int64_t place = bmi_random_below(&random, in_wing ? 16 : 74);
            set_integer(&file, (in_wing ? WING : CART) + 4 * place,
                        odd[bmi_random_below(&random, sizeof odd / sizeof *odd)]);
        }
        write_bytes("odd.avm", file.bytes, file.size);
        warning_log log;
        warning_log_open(&log, 1);
        bm_model *model;
        if (read_with("odd.avm", NULL, &log, &model) == BM_OK && !contains(log.text, "ignored")) {
            write_with(model, "out.avm", NULL, NULL);
            assert_same_bytes("odd.avm", "out.avm");
            kept++;
        }
        bm_model_free(model);
        warning_log_close(&log);
    }
    ck_assert_int_gt(kept, 300);
}
END_TEST

START_TEST(a_periodic_face_without_a_match_gets_a_warning)
{
    handmade file;
    begin_file(&file, 1, 3);
    begin_cart(&file, 3, 0);
    PUT(&file, 1, 1, 1, 3, 3, 3, 1, 1, 1, 0, 0, 0, 3, 1, 1, 0, 2, 2);
    PUT(&file, 3, 1, 1, 5, 2, 3, 1, 1, 1, 0, 0, 0, 0, 1, 1, 3, 0, 2);
    PUT(&file, 3, 2, 1, 5, 3, 3, 1, 1, 1, 0, 0, 0, 0, 0, 1, _i ? 7 : 3, 2, 2);
    warning_log log;
    warning_log_open(&log, 1);
    bm_model *model = read_handmade(&file, &log);
    ck_assert_int_eq(log.count, _i);
    ck_assert_int_eq(face_cells_named(model, BM_OPEN_FACE), _i ? 2 : 0);
    ck_assert_int_eq(contains(log.text, "one is on block 'block-1' imin (0,1,0)..(0,2,2)"), _i);
    warning_log_close(&log);
    bm_model_free(model);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_periodic_face_without_a_match_gets_a_warning, 0, 2);
    tcase_add_test(tests, a_mixed_file_gives_a_hierarchy_and_a_block);
    tcase_add_loop_test(tests, the_boxes_show_their_convention, 0, sizeof SIGNS / sizeof *SIGNS);
    tcase_add_test(tests, a_setting_states_the_convention);
    tcase_add_test(tests, other_types_of_mesh_are_skipped);
    tcase_add_loop_test(tests, a_fault_is_named_with_its_offset, 0, sizeof FAULTS / sizeof *FAULTS);
    tcase_add_test(tests, a_file_that_is_cut_short_is_refused);
    tcase_add_test(tests, odd_numbers_are_refused_or_kept);
}
