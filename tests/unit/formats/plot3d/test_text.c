#include "samples.h"

#include <stdlib.h>
#include <string.h>

#define SQUARE "0 1 0 1\n0 0 1.5 1.5\n"

static bm_model *read_text(const char *text, const char *settings)
{
    write_text("grid", text);
    return read_quietly("grid", settings);
}

static void assert_size(const bm_model *model, int64_t block, int64_t ni, int64_t nj, int64_t nk)
{
    int64_t size[3];
    assert_ok(bm_block_size(bm_model_block(model, block), size));
    ck_assert_mem_eq(size, ((int64_t[]){ni, nj, nk}), sizeof size);
}

static void assert_text_refused(const char *text, const char *words, int64_t line)
{
    write_text("grid", text);
    assert_refused("grid", "", BM_ERROR_DATA, words);
    ck_assert_int_eq(bm_error_line(), line);
}

START_TEST(every_spelling_gives_the_same_grid)
{
    static const char *const texts[] = {
        "2 2 1\n1 -1.5e-101 0.5 0.5\n0.5 -1.5 -2 3\n0 0 0 0\n",
        "1\n2 2\n1 -1.5e-101 0.5 0.5\n0.5 -1.5 -2 3",
        "2 2\r\n1\r\n-1.5e-101\r\n0.5\r\n0.5\r\n0.5\r\n-1.5\r\n-2\r\n3\r\n\r\n",
        "1\n2\n2\n1\n1 -1.5e-101 0.5 0.5 0.5 -1.5 -2 3 0 0 0 0\n",
        "1 2 2 1 1 -1.5e-101 0.5 0.5 0.5 -1.5 -2 3 0 0 0 0",
        " 1\n 2*2,  1\n 0.1D+01, -0.15-100, 3*0.5,\n-.15000E+01-.20000E+01 3., 4*0.\n",
        "\xef\xbb\xbf# a comment\n2\t2\n1 -1.5e-101 0.5 0.5\n0.5 -1.5 -2 +3\n",
    };
    bm_model *model = read_text(texts[_i], "");
    assert_size(model, 0, 2, 2, 1);
    double values[12];
    assert_ok(bm_block_copy_points(bm_model_block(model, 0), NULL,
                                   &(bm_points){values, values + 4, values + 8, {0}}));
    static const double wanted[12] = {1, -1.5e-101, 0.5, 0.5, 0.5, -1.5, -2, 3};
    ck_assert_mem_eq(values, wanted, sizeof wanted);
    bm_model_free(model);
}
END_TEST

START_TEST(utf16_is_text)
{
    const char *text = "2 2\n" SQUARE;
    char wide[128] = "\xff\xfe";
    for (size_t n = 0; text[n]; n++) {
        wide[2 + 2 * n] = text[n];
    }
    write_bytes("grid", wide, 2 + 2 * strlen(text));
    bm_model *model = read_quietly("grid", "");
    assert_size(model, 0, 2, 2, 1);
    bm_model_free(model);
}
END_TEST

static void assert_iblank(const bm_model *model, const int32_t *wanted, size_t size)
{
    int32_t iblank[8];
    ck_assert(bm_block_has_iblank(bm_model_block(model, 0)));
    assert_ok(bm_block_copy_iblank(bm_model_block(model, 0), NULL, iblank, NULL));
    ck_assert_mem_eq(iblank, wanted, size);
}

START_TEST(iblank_is_detected_and_survives)
{
    static const int32_t wanted[8] = {1, 0, -2, 1, 0, 0, 1, -2};
    bm_model *model =
        read_text("1\n2 2 2\n0 1 0 1 0 1 0 1\n0 0 1 1 0 0 1 1\n4*0 4*1\n1 0 -2 1 0 0 1 -2\n", "");
    assert_iblank(model, wanted, sizeof wanted);
    assert_ok(write_with(model, "again.xyz", "", NULL));
    bm_model *again = read_quietly("again.xyz", "");
    assert_iblank(again, wanted, sizeof wanted);
    bm_model_free(again);
    bm_model *planes = read_text(
        "2 2 2\n0 1 0 1 0 0 1 1 4*0 1 0 -2 1\n0 1 0 1 0 0 1 1 4*1 0 0 1 -2\n", "order=planes");
    assert_same_points(model, planes);
    bm_model_free(planes);
    bm_model_free(model);
}
END_TEST

START_TEST(one_block_in_2d_with_iblank_is_told_from_one_flat_in_i)
{
    bm_model *model = read_text("1\n2 2\n" SQUARE "1 0 1 1\n", "");
    assert_size(model, 0, 2, 2, 1);
    assert_iblank(model, (int32_t[]){1, 0, 1, 1}, 16);
    bm_model_free(model);
    model = read_text("1 2 2\n" SQUARE "1 0.5 1 1\n", "");
    assert_size(model, 0, 1, 2, 2);
    bm_model_free(model);
    write_text("grid", "1 2 2\n" SQUARE "1 0 1 1\n");
    assert_refused("grid", "", BM_ERROR_DATA, "block-count=no or block-count=yes");
    model = read_quietly("grid", "dimensions=3");
    assert_size(model, 0, 1, 2, 2);
    bm_model_free(model);
}
END_TEST

START_TEST(files_in_one_dimension_read)
{
    bm_model *model = read_text("2\n3\n2\n0 0.5 1\n1 2\n", "");
    assert_size(model, 0, 3, 1, 1);
    assert_size(model, 1, 2, 1, 1);
    bm_model_free(model);
}
END_TEST

START_TEST(no_cut_goes_unnoticed)
{
    bm_model *box = make_box((sample_box){{1 + _i, 1, 1}, .cells = 1 + _i % 2, .bare = true});
    assert_ok(write_with(box, "whole.xyz", "", NULL));
    bm_model_free(box);
    size_t size;
    char *text = read_file("whole.xyz", &size);
    for (size_t end = 2 + 6 * (size_t)(1 + _i); end + 1 < size; end++) {
        if (text[end] == ' ' || text[end] == '\n') {
            write_bytes("grid", text, end);
            bm_model *model;
            assert_that(read_with("grid", "", NULL, &model) != BM_OK, "%zu bytes were read", end);
            assert_that(contains(bm_error_message(), "cut short"), "%s", bm_error_message());
        }
    }
    free(text);
}
END_TEST

START_TEST(faults_are_named_with_their_line)
{
    assert_text_refused("1\n3 2 2\n" SQUARE "1 2\n",
                        "promises 1 block of 3 x 2 x 2 points, which makes 36 "
                        "numbers, or 48 with iblank; but 10 follow it",
                        5);
    assert_text_refused("2 2\n" SQUARE "7.5\n", "but 9 follow it", 4);
    assert_text_refused("2\n2 2 2\n2 0 2\n" SQUARE,
                        "expected the size of a block in the Plot3D header, found 0", 3);
    assert_text_refused("1\n2 2.5 2\n" SQUARE, "found 2.5", 2);
    assert_text_refused("5\n2 2 2\n2 2 2\n", "the sizes of 5 blocks", 3);
    assert_text_refused("1\n2 2 1\n" SQUARE "0 0 NaN 0\n", "NaN", 5);
    assert_text_refused("1\n2 2 1\n" SQUARE "0 0 ****** 0\n", "******", 5);
    assert_text_refused("1\n2 2 1\n" SQUARE "0 0 0 0\n1 1\n1 0.5\n", "iblank, found 0.5", 7);
    assert_text_refused("1\n2 2 1\n0,5 1,5 0,5 1,5\n0 0 1,5 1,5\n0 0 0 0\n", "comma", 3);
    assert_text_refused("1\n2 2 1\n0 1 0 1\n0 0 1,5 1,5\n0,5 0,5 0 0\n", "comma", 4);
    assert_text_refused("1\n2, 2, 1\n0, 1,5, 0, 1,5,\n0, 0, 1, 1,\n4*0,\n", "comma", 3);
    assert_text_refused("1\n2 2 1\n0 1 0 1\n2*0 2*1,5\n4*0\n", "comma", 4);
    assert_text_refused("1\n2 2 1\n0 1,5 0 1,5\n0 0 1 1\n4*0,E+0\n", "comma", 3);
    assert_text_refused("1\n60000 60000 60000\n" SQUARE, "cut short", 4);
}
END_TEST

START_TEST(solutions_and_functions_are_refused)
{
    write_text("fields", "1\n3 2 2\n0.8 1.25 1e6 0\n60*0.5\n");
    assert_refused("fields", "", BM_ERROR_UNSUPPORTED, "solution (q) file");
    write_text("fields", "2\n3 2 2 4\n2 2 2 4\n80*0.5\n");
    assert_refused("fields", "", BM_ERROR_UNSUPPORTED, "function file");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_spelling_gives_the_same_grid, 0, 7);
    tcase_add_test(tests, utf16_is_text);
    tcase_add_test(tests, iblank_is_detected_and_survives);
    tcase_add_test(tests, one_block_in_2d_with_iblank_is_told_from_one_flat_in_i);
    tcase_add_test(tests, files_in_one_dimension_read);
    tcase_add_loop_test(tests, no_cut_goes_unnoticed, 0, 3);
    tcase_add_test(tests, faults_are_named_with_their_line);
    tcase_add_test(tests, solutions_and_functions_are_refused);
}
