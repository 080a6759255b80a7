/* Layouts that only the cells, or the words around the numbers, tell apart. */
#include "formats/common/orders.h"
#include "samples.h"
#include "support/io/bytes.h"
#include "support/random.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

typedef enum shape {
    BOX,
    STRETCHED,
    WARPED,
    SECTOR,
    RING,
    WEDGE,
    DUCT /* round along j */,
    SHAPE_COUNT
} shape;
typedef enum encoding { TEXT, RAW, RECORDS, TEXT_SIZES /* before raw values */ } encoding;

typedef struct grid_file {
    int blocks;
    int sizes[3][3];
    shape shape;
    bmi_order order;
    encoding encoding;
    bool flat; /* two sizes and two coordinates */
    bool counted;
    bool sizes_apart;
    bool iblank;
    bool single;
    bool big_endian;
    bool long_integers;
    FILE *stream;
} grid_file;

static double coordinate(const grid_file *file, int block, const int at[3], int axis)
{
    double t[3];
    for (int a = 0; a < 3; a++) {
        t[a] = at[a] / (double)bmi_max(file->sizes[block][a] - 1, 1);
    }
    double angle = t[0] * (file->shape == RING ? 2 * M_PI : 1);
    double radius = file->shape == WEDGE ? t[1] : 1 + 3 * t[1] * t[1];
    const double points[SHAPE_COUNT][3] = {
        {2 * t[0], t[1], t[2]},
        {t[0] - 0.5, 1e-4 * expm1(12 * t[1]), 10 * t[2]},
        {t[0] + 0.1 * sin(3 * t[1] + t[2]), t[1] + 0.1 * sin(2 * t[2] + t[0]),
         t[2] + 0.1 * sin(3 * t[0] + t[1])},
        {radius * cos(angle), radius * sin(angle), t[2]},
        {radius * cos(angle), radius * sin(angle), t[2]},
        {radius * cos(angle), radius * sin(angle), t[2]},
        {t[0], (1 + t[2]) * cos(2 * M_PI * t[1]), (1 + t[2]) * sin(2 * M_PI * t[1])},
    };
    return (float)(points[file->shape][axis] + (axis == 0 ? 10 * block : 0));
}

static int32_t iblank_at(const int at[3])
{
    return sample_iblank(at[0] + 2 * at[1] + at[2] * at[2]);
}

static void put_bits(const grid_file *file, uint64_t bits, int size)
{
    for (int n = 0; n < size; n++) {
        fputc((int)(bits >> 8 * (file->big_endian ? size - 1 - n : n) & 255), file->stream);
    }
}

static void put_integer(const grid_file *file, int64_t value)
{
    if (file->encoding == TEXT || file->encoding == TEXT_SIZES) {
        fprintf(file->stream, "%d ", (int)value);
    } else {
        put_bits(file, (uint64_t)value, file->long_integers ? 8 : 4);
    }
}

static void put_real(const grid_file *file, double value)
{
    if (file->encoding == TEXT) {
        fprintf(file->stream, "%.17g ", value);
    } else if (file->single) {
        put_bits(file, (uint32_t)bmi_load_int32(&(float){(float)value}, false), 4);
    } else {
        put_bits(file, (uint64_t)bmi_load_int64(&value, false), 8);
    }
}

static void put_marker(const grid_file *file, int integers, int reals, bool closing)
{
    if (file->encoding == RECORDS) {
        int size = integers * (file->long_integers ? 8 : 4) + reals * (file->single ? 4 : 8);
        put_bits(file, (uint64_t)size, 4);
    } else if (closing && file->encoding != RAW) {
        fputc('\n', file->stream);
    }
}

static void put_sizes(const grid_file *file, int first, int count)
{
    int columns = 3 - file->flat;
    put_marker(file, count * columns, 0, false);
    for (int n = 0; n < count * columns; n++) {
        put_integer(file, file->sizes[first + n / columns][n % columns]);
    }
    put_marker(file, count * columns, 0, true);
}

/* The loops of each order from the innermost: over i, j, k or, as 3, the arrays. */
static void put_block(const grid_file *file, int block)
{
    static const int loops[][4] = {{0, 1, 2, 3}, {0, 1, 3, 2}, {3, 0, 1, 2}, {3, 2, 1, 0}};
    const int *size = file->sizes[block];
    int reals = 3 - file->flat;
    const int counts[4] = {size[0], size[1], size[2], reals + file->iblank};
    int points = size[0] * size[1] * size[2];
    put_marker(file, points * file->iblank, points * reals, false);
    for (int n = 0; n < points * counts[3]; n++) {
        int at[4];
        for (int depth = 0, rest = n; depth < 4; depth++) {
            at[loops[file->order][depth]] = rest % counts[loops[file->order][depth]];
            rest /= counts[loops[file->order][depth]];
        }
        if (at[3] < reals) {
            put_real(file, coordinate(file, block, at, at[3]));
        } else {
            put_integer(file, iblank_at(at));
        }
        if (file->encoding == TEXT && (n + 1) % counts[3] == 0) {
            fputc('\n', file->stream);
        }
    }
    put_marker(file, points * file->iblank, points * reals, true);
}

static void write_grid(const char *path, grid_file file)
{
    remove(path);
    file.stream = fopen(path, "wb");
    if (file.counted) {
        put_marker(&file, 1, 0, false);
        put_integer(&file, file.blocks);
        put_marker(&file, 1, 0, true);
    }
    for (int block = 0; block < file.blocks; block++) {
        if (file.sizes_apart || block == 0) {
            put_sizes(&file, block, file.sizes_apart ? 1 : file.blocks);
        }
        put_block(&file, block);
    }
    fclose(file.stream);
}

static bool block_is_right(const bm_block *block, int number, const grid_file *file)
{
    const int *wanted = file->sizes[number];
    int64_t size[3];
    assert_ok(bm_block_size(block, size));
    bool right = size[0] == wanted[0] && size[1] == wanted[1] && size[2] == wanted[2];
    int64_t count = bm_block_point_count(block);
    double *values = calloc((size_t)count, 3 * sizeof *values);
    int32_t *iblank = calloc((size_t)count, sizeof *iblank);
    assert_ok(bm_block_copy_points(block, NULL,
                                   &(bm_points){values, values + count, values + 2 * count, {0}}));
    assert_ok(bm_block_copy_iblank(block, NULL, iblank, NULL));
    for (int n = 0; right && n < count; n++) {
        const int at[3] = {n % wanted[0], n / wanted[0] % wanted[1], n / wanted[0] / wanted[1]};
        for (int axis = 0; axis < 3 - file->flat; axis++) {
            right &= values[axis * count + n] == coordinate(file, number, at, axis);
        }
        right &= iblank[n] == (file->iblank ? iblank_at(at) : 1);
    }
    free(values);
    free(iblank);
    return right;
}

/* `warning` is NULL for none. */
static void assert_gives(const char *path, const char *settings, const grid_file *file,
                         const char *format, const char *warning)
{
    warning_log log;
    warning_log_open(&log, 1);
    bm_model *model;
    bm_status status = read_with(path, settings, log.context, &model);
    bool right = status == BM_OK && bm_model_block_count(model) == file->blocks;
    for (int n = 0; right && n < file->blocks; n++) {
        right = block_is_right(bm_model_block(model, n), n, file);
    }
    assert_that(right && (warning ? contains(log.text, warning) : log.count == 0),
                "%s: %d of %d x %d x %d, shape %d, order %d, encoding %d: %s%s",
                right ? "right" : "wrong", file->blocks, file->sizes[0][0], file->sizes[0][1],
                file->sizes[0][2], file->shape, file->order, file->encoding, log.text,
                status ? bm_error_message() : "");
    assert_that(!format || strcmp(bm_model_format(model), format) == 0, "not read as %s", format);
    bm_model_free(model);
    warning_log_close(&log);
}

static int pick(bmi_random *random, int count)
{
    return (int)bmi_random_below(random, count);
}

/* One block is not symmetric, since k fastest would only swap the axes of such a one. */
static void pick_sizes(bmi_random *random, grid_file *file)
{
    bool thin = file->flat || pick(random, 4) == 0;
    for (int n = 0; n < file->blocks; n++) {
        int *size = file->sizes[n];
        size[0] = (file->shape == RING ? 9 : 3) + pick(random, 12);
        size[1] = 3 + pick(random, 6);
        size[2] = thin ? 1 : 2 + pick(random, 5);
        size[0] += n == file->blocks / 2 && size[0] == size[thin ? 1 : 2];
    }
}

START_TEST(any_layout_is_told_by_its_cells)
{
    bmi_random random = {(uint64_t)_i};
    for (int n = 0; n < 150; n++) {
        grid_file file = {.blocks = 1 + pick(&random, 3), .encoding = (encoding)_i};
        file.shape = pick(&random, DUCT);
        file.order = pick(&random, BMI_ORDER_COUNT);
        int bits = pick(&random, 128);
        file.flat = bits & 1;
        file.sizes_apart = bits & 2;
        file.counted = bits & 4 || (file.blocks > 1 && !file.sizes_apart);
        file.iblank = bits & 8 && file.order != BMI_ORDER_GRIDPRO;
        file.single = bits & 16;
        file.big_endian = bits & 32;
        file.long_integers = bits & 64;
        pick_sizes(&random, &file);
        write_grid("grid", file);
        assert_gives("grid", "", &file, NULL, NULL);
    }
}
END_TEST

static const grid_file point_list = {1, {{5, 4, 4}}, .order = BMI_ORDER_POINTS};

START_TEST(a_point_list_is_plot3d_whatever_its_name)
{
    write_grid("list.grd", point_list);
    assert_gives("list.grd", "", &point_list, "plot3d", NULL);
    assert_gives("list.grd", "nmf=no", &point_list, "plot3d", NULL);
    assert_gives("list.grd", "verify=no", &point_list, "gridpro", "read with order=points, since");
    FILE *stream = fopen("list.grd", "a");
    fputs("end of block\n", stream);
    fclose(stream);
    assert_gives("list.grd", "", &point_list, "plot3d", "after the last block, from line 83");
}
END_TEST

START_TEST(only_the_leap_at_the_end_of_a_row_shows_rows_that_are_one_point_off)
{
    grid_file file = {
        1, {{150, 5, 151}}, .shape = DUCT, .order = BMI_ORDER_POINTS, .encoding = TEXT_SIZES};
    write_grid("grid", file);
    assert_gives("grid", "", &file, "gridpro", "read with order=points, since");
}
END_TEST

START_TEST(one_small_block_can_decide_among_cubes)
{
    grid_file file = {3, {{6, 6, 6}, {4, 3, 3}, {5, 5, 5}}, .sizes_apart = true};
    for (file.order = BMI_ORDER_POINTS; file.order <= BMI_ORDER_GRIDPRO; file.order++) {
        write_grid("grid", file);
        assert_gives("grid", "", &file, file.order == BMI_ORDER_POINTS ? "plot3d" : "gridpro",
                     NULL);
    }
}
END_TEST

START_TEST(two_sound_orders_are_both_named_unless_something_decides)
{
    grid_file list = {1, {{4, 3, 4}}, .shape = WARPED, .order = BMI_ORDER_POINTS};
    grid_file own = list;
    own.order = BMI_ORDER_GRIDPRO;
    write_grid("own.tmp", own);
    assert_gives("own.tmp", "", &own, "gridpro", "read setting order=gridpro or points");
    assert_gives("own.tmp", "order=gridpro", &own, "gridpro", NULL);
    write_grid("list.txt", list);
    assert_gives("list.txt", "order=points", &list, "plot3d", NULL);
    write_text("list.nmf", "1\n1 4 3 4\n");
    assert_gives("list.txt", "", &list, "plot3d", NULL);

    write_text("own.nmf", "1\n1 4 3 4\n");
    write_text("own.xyz", "whose map that is");
    assert_gives("own.tmp", "", &own, "gridpro", "read setting order=gridpro or points");
    remove("own.xyz");
    write_text("own.tmp.conn_n", "1 super_blocks\nSB 1 4 3 4 0 000 1 -1\n0 face_patchs\n");
    assert_gives("own.tmp", "", &own, "gridpro", NULL);
    remove("own.nmf");
    assert_refused("own.tmp", "nmf=no", BM_ERROR_ARGUMENT, "gridpro has no setting 'nmf'");
}
END_TEST

START_TEST(a_given_order_is_not_overruled)
{
    grid_file planes = {1, {{5, 4, 4}}, .order = BMI_ORDER_PLANES, .counted = true};
    write_grid("grid", planes);
    bm_model *model = read_quietly("grid", "order=whole");
    ck_assert(!block_is_right(bm_model_block(model, 0), 0, &planes));
    bm_model_free(model);
}
END_TEST

START_TEST(a_tangled_grid_is_read_as_it_stands)
{
    write_text("grid", "1\n3 2 2\n0 2 1 0 1 2 0 1 2 0 1 2\n3*0 3*1 3*0 3*1\n6*0 6*1\n");
    bm_model *model = read_quietly("grid", "");
    double point[3];
    assert_ok(bm_block_point(bm_model_block(model, 0), (int64_t[3]){1, 0, 0}, point));
    ck_assert(point[0] == 2 && point[1] == 0 && point[2] == 0);
    bm_model_free(model);
}
END_TEST

#define VALUES "0 1 2 0 1 2 0 1 2 0 1 2\n0 0 0 1 1 1 0 0 0 1 1 1\n0 0 0 0 0 0 1 1 1 1 1 1\n"

START_TEST(text_around_the_numbers_is_passed_over_and_told)
{
    static const char *const cases[][2] = {
        {"A box from Gridgen\n1\n3 2 2\n" VALUES, "the text on line 1 is ignored"},
        {"Grid 3 of the box\n1\n3 2 2\n" VALUES, "the text on line 1 is ignored"},
        {"NODES\n3 2 2\n" VALUES, "the text on line 1 is ignored"},
        {"Dimension 3\n1\n3 2 2\n" VALUES, "the text on line 1 is ignored"},
        {"title: a box\n1\n3 2 2\n" VALUES, "the text on line 1 is ignored"},
        {"3D box\n*** 12 points ***\n3 2 2\n" VALUES, "line 1 is ignored, and that on 1 more"},
        {"3 element airfoil\n1\n3 2 2\n" VALUES, "the text on line 1 is ignored"},
        {"1 ! nblocks\n3 2 2\n" VALUES, "the text on line 1 is ignored"},
        {"1 block\n3 2 2!ni nj nk\n" VALUES, "line 1 is ignored, and that on 1 more"},
        {"1\n3 2 2\n0 1 2 0 1 2 ! 2 rows\n0 1 2 0 1 2\n3*0 3*1 3*0 3*1 6*0 6*1", "line 3 is"},
        {"1\n3 2 2\n" VALUES "Component numbers:\n 1\n", "after the last block, from line 6"},
        {"1\n3 2 2\n" VALUES "Flags:\n12*1\n", "after the last block, from line 6"},
    };
    static const grid_file box = {1, {{3, 2, 2}}, .shape = BOX};
    for (size_t n = 0; n < sizeof cases / sizeof *cases; n++) {
        write_text("grid", cases[n][0]);
        assert_gives("grid", "", &box, "plot3d", cases[n][1]);
    }
}
END_TEST

START_TEST(text_hides_no_fault)
{
    static const char *const cases[][2] = {
        {"Title\n1\n3 2 3\n" VALUES, "grid:6: the Plot3D header promises 1 block of 3 x 2 x 3"},
        {"1\n3 2 3\n" VALUES "Components:\n18*1\n", "grid:6: expected a finite number, found 'Co"},
        {"1\n3 2 2\n" VALUES "NaN 11*1\n", "grid:6: expected a finite number, found 'NaN'"},
        {"1\n3 2 2\n" VALUES "1x 11*1\n", "grid:6: expected a finite number, found '1x'"},
        {"1\n3 2 2\n-inf 11*0\n" VALUES, "grid:3: expected a finite number, found '-inf'"},
        {"1\n3 2 2\n" VALUES "! iblank\n11*1\n", "but 47 follow it"},
    };
    for (size_t n = 0; n < sizeof cases / sizeof *cases; n++) {
        write_text("grid", cases[n][0]);
        assert_refused("grid", "", BM_ERROR_DATA, cases[n][1]);
    }
}
END_TEST

START_TEST(rare_binary_forms_that_are_cut_short_are_refused)
{
    grid_file file = {2, {{3, 2, 2}, {4, 2, 2}}, .encoding = RECORDS, .counted = _i};
    file.long_integers = _i;
    file.sizes_apart = !_i;
    write_grid("grid", file);
    assert_gives("grid", "", &file, "plot3d", NULL);
    size_t size;
    char *bytes = read_file("grid", &size);
    write_bytes("grid", bytes, size - 20);
    free(bytes);
    assert_refused("grid", "", BM_ERROR_DATA, "cut short");
    assert_contains(bm_error_message(), _i ? "the first has 3 x 2 x 2" : "3 x 2 x 2");
}
END_TEST

START_TEST(an_error_admits_that_the_format_was_a_guess)
{
    write_text("grid", "1\n3 2 3\n" VALUES);
    assert_refused("grid", "", BM_ERROR_DATA, "the format plot3d was a guess; --from names");
    ck_assert_int_eq(bm_error_line(), 5);
    bm_read_options options;
    bm_read_options_init(&options, sizeof options);
    options.format = "plot3d";
    bm_model *model;
    assert_fails(bm_model_read("grid", &options, NULL, &model), BM_ERROR_DATA, "cut short");
    ck_assert(!contains(bm_error_message(), "guess"));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, any_layout_is_told_by_its_cells, TEXT, RECORDS + 1);
    tcase_add_test(tests, a_point_list_is_plot3d_whatever_its_name);
    tcase_add_test(tests, only_the_leap_at_the_end_of_a_row_shows_rows_that_are_one_point_off);
    tcase_add_test(tests, one_small_block_can_decide_among_cubes);
    tcase_add_test(tests, two_sound_orders_are_both_named_unless_something_decides);
    tcase_add_test(tests, a_given_order_is_not_overruled);
    tcase_add_test(tests, a_tangled_grid_is_read_as_it_stands);
    tcase_add_test(tests, text_around_the_numbers_is_passed_over_and_told);
    tcase_add_test(tests, text_hides_no_fault);
    tcase_add_loop_test(tests, rare_binary_forms_that_are_cut_short_are_refused, 0, 2);
    tcase_add_test(tests, an_error_admits_that_the_format_was_a_guess);
}
