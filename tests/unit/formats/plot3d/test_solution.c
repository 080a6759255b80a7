#include "sample_fields.h"
#include "support/memory.h"
#include "testing.h"

#include <math.h>
#include <stdio.h>
#include <unistd.h>

static const char *const flow[] = {
    "Density",           "MomentumX", "MomentumY", "MomentumZ", "EnergyStagnationDensity",
    "SpecificHeatRatio", "Species1",  "Species2",  "Species3",  "Turbulence1",
    "Wall distance"};

/* All values are floats, so that every layout holds them. */
static bm_model *make_flow(bool is_flat, int64_t blocks, int count)
{
    bm_model *model =
        make_box((sample_box){.blocks = {blocks, 1, !is_flat}, .cells = 3, .seed = 4});
    bm_builder *builder;
    assert_ok(bm_builder_from_model(model, 0, NULL, &builder));
    for (int n = 0; n < blocks * count; n++) {
        double values[64];
        for (int p = 0; p < 64; p++) {
            values[p] = p == 5 ? NAN : p == 6 ? -INFINITY : 100 * n + p + 0.5;
        }
        bm_variable_spec spec;
        bm_variable_spec_init(&spec, sizeof spec);
        spec.block = n / count;
        spec.name = flow[n % count];
        spec.sites = BM_SITES_POINTS;
        spec.values = values;
        assert_ok(bm_builder_add_variable(builder, &spec));
        assert_ok(
            bm_builder_set_constant(builder, spec.block, NULL, "Time", 0.5 + (double)spec.block));
    }
    bm_model_free(model);
    assert_ok(bm_builder_finish(builder, &model));
    bm_builder_free(builder);
    return model;
}

static void write_with(const bm_model *model, const char *path, const char *const settings[4],
                       warning_log *log)
{
    bm_write_options options;
    bm_write_options_init(&options, sizeof options);
    options.settings = settings;
    while (settings && options.setting_count < 4 && settings[options.setting_count]) {
        options.setting_count++;
    }
    assert_ok(bm_model_write(model, path, &options, log ? log->context : NULL));
}

static bm_model *add(bm_model *grid, const char *path)
{
    bm_model *result;
    assert_ok(bm_model_read_solution(grid, path, NULL, NULL, &result));
    bm_model_free(grid);
    return result;
}

static bm_model *open_grid(const char *path)
{
    bm_model *grid;
    assert_ok(bm_model_read(path, NULL, NULL, &grid));
    return grid;
}

static void assert_same_flow(const bm_model *model, const bm_model *copy)
{
    ck_assert_int_eq(bm_model_variable_count(copy), bm_model_variable_count(model));
    for (int64_t b = 0; b < bm_model_block_count(model); b++) {
        for (int64_t n = 0; n < bm_model_variable_count(model); n++) {
            double values[2][64] = {{0}};
            int64_t twin = bm_model_find_variable(copy, "FlowSolution", flow[n]);
            assert_ok(bm_block_copy_values(bm_model_block(model, b), n, NULL, BM_VALUE_FLOAT64,
                                           values[0], NULL));
            assert_ok(bm_block_copy_values(bm_model_block(copy, b), twin, NULL, BM_VALUE_FLOAT64,
                                           values[1], NULL));
            ck_assert_mem_eq(values[0], values[1], sizeof *values);
        }
        double time;
        ck_assert_str_eq(bm_block_constant(bm_model_block(copy, b), 0, 3, &time), "Time");
        ck_assert(time == 0.5 + (double)b);
    }
}

static const struct {
    const char *settings[4];
    bool is_flat;
    bool is_single;
} layouts[] = {
    {{NULL}, false, false},
    {{"encoding=text"}, false, false},
    {{"encoding=text", "order=planes", "precision=single"}, false, false},
    {{"encoding=text", "q-header=overflow"}, false, false},
    {{"encoding=text", "dimensions=2", "block-count=no"}, true, true},
    {{"markers=none", "byte-order=big", "precision=single"}, false, false},
    {{"markers=none", "order=planes", "block-count=no"}, false, true},
    {{"markers=8", "order=planes"}, false, false},
    {{"record-limit=40", "q-header=overflow"}, false, false},
    {{"q-header=overflow", "precision=single", "byte-order=big"}, false, false},
    {{"dimensions=2", "order=planes"}, true, false},
    {{"markers=none"}, true, true},
};

START_TEST(every_layout_comes_back)
{
    bm_model *model = make_flow(layouts[_i].is_flat, layouts[_i].is_single ? 1 : 2, 11);
    write_with(model, _i ? "a.x" : "a.x.gz", layouts[_i].settings, NULL);
    bm_model *copy =
        add(add(open_grid(_i ? "a.x" : "a.x.gz"), _i ? "a.q" : "a.q.gz"), _i ? "a.f" : "a.f.gz");
    assert_same_flow(model, copy);
    bm_model_free(model);
    bm_model_free(copy);
}
END_TEST

START_TEST(overflow_keeps_its_header_and_its_arrays)
{
    bm_model *model = make_flow(false, 2, 10);
    write_with(model, "a.x", (const char *[4]){"q-header=overflow"}, NULL);
    model = add(model, "a.q");
    ck_assert_str_eq(bm_model_solution(model, 1)->name, "a.q");
    ck_assert_int_eq(bm_block_constant_count(bm_model_block(model, 1), 1), 17);
    bm_model *copy = add(open_grid("a.x"), "a.q");
    write_with(copy, "b.x", NULL, NULL);
    size_t sizes[2];
    char *files[2] = {read_file("a.q", sizes), read_file("b.q", sizes + 1)};
    ck_assert(sizes[0] == sizes[1] && !file_exists("b.f"));
    ck_assert_mem_eq(files[0], files[1], sizes[0]);
    free(files[0]);
    free(files[1]);
    bm_model_free(model);
    bm_model_free(copy);
}
END_TEST

START_TEST(records_show_planes_beside_a_grid_of_another_order)
{
    bm_model *model = make_flow(false, 2, 5);
    write_with(model, "a.x", (const char *[4]){_i ? "order=planes" : NULL}, NULL);
    write_with(model, "b.x", (const char *[4]){_i ? NULL : "order=planes"}, NULL);
    bm_model *copy = add(open_grid("b.x"), "a.q");
    assert_same_flow(model, copy);
    bm_model_free(model);
    bm_model_free(copy);
}
END_TEST

static bm_status add_to_line(const void *bytes, size_t size, warning_log *log, bm_model **model)
{
    write_text("a.xyz", "2\n2 1 1\n3 1 1\n0 1 0 0 0 0\n2 3 4 0 0 0 0 0 0\n");
    write_bytes("a.f", bytes, size);
    bm_model *grid = open_grid("a.xyz");
    bm_status status = bm_model_read_solution(grid, "a.f", NULL, log ? log->context : NULL, model);
    bm_model_free(grid);
    return status;
}

START_TEST(forms_that_are_only_read)
{
    static const char text[] = "a title\n2\n2 1\n1 2\n3 2\n3 4 5 3*6\nend\n";
    static const struct {
        int64_t header[9];
        double values[9]; /* the last is padding */
    } wide = {{2, 2, 1, 1, 1, 3, 1, 1, 2}, {1, 2, 3, 4, 5, 6, 6, 6}};
    warning_log log;
    warning_log_open(&log, 1);
    write_text("a.nam", _i ? "one name\n" : " u ; Velocity\r\n\r\nu\r\n");
    bm_model *model;
    assert_ok(_i ? add_to_line(&wide, sizeof wide, &log, &model)
                 : add_to_line(text, strlen(text), &log, &model));
    assert_contains(log.text, _i ? "8 zero bytes" : "text on line 1 is ignored");
    assert_contains(log.text, _i ? "has 1 names for 2 arrays" : "");
    ck_assert_str_eq(bm_model_variable(model, 1)->name, _i ? "Function1" : "u 2");
    ck_assert_int_eq(bm_block_has_variable(bm_model_block(model, 0), 1), 0);
    double values[3];
    assert_ok(
        bm_block_copy_values(bm_model_block(model, 1), 0, NULL, BM_VALUE_FLOAT64, values, NULL));
    ck_assert_mem_eq(values, ((double[]){3, 4, 5}), sizeof values);
    bm_model_free(model);
    warning_log_close(&log);
}
END_TEST

static const char *const misfits[][2] = {
    {"2\n2 1 1 1\n2 2 1 1\n6*1.5",
     "block 2 ('block-2') has 2 x 2 x 1 points in the solution, but 3 x 1 x 1"},
    {"1\n2 1 1 1\n2*1.5",
     "has 1 block and the grid 2; block 2, of 3 x 1 x 1 points, is only in the grid"},
    {"2\n2 1 1 1\n3 1 1 1\n4*1.5",
     "it holds 13 numbers, and the nearest, a function file, would hold 14"},
    {"2\n2 1 1 1\n3 1 1 1\n1.5 2\nNot 9\n3 4 5", ":5: expected a number, found 'Not'"},
    {"2\n2 1 1 1\n3 1 1 1\n1.5 2 ***\n4 5", ":4: expected a number, found '***'"},
    {"2\n2 1 1\n3 2 1\n8*1.5", "has 3 x 2 x 1 points in the solution"},
    {"1.5 2.5", "it is neither"},
    {"", "it is empty"},
};

START_TEST(a_misfit_is_explained)
{
    bm_model *model;
    assert_fails(add_to_line(misfits[_i][0], strlen(misfits[_i][0]), NULL, &model), BM_ERROR_DATA,
                 misfits[_i][1]);
}
END_TEST

START_TEST(only_zeros_are_padding)
{
    static const int32_t words[] = {2, 2, 1, 1, 1, 3, 1, 1, 1, 0, 0, 0, 0, 0, 7};
    bm_model *model;
    assert_fails(add_to_line(words, sizeof words, NULL, &model), BM_ERROR_DATA, "holds 60 bytes");
}
END_TEST

START_TEST(a_binary_file_is_read_on_demand)
{
    bm_model *model = make_flow(false, 2, 5);
    write_with(model, "a.x", NULL, NULL);
    bm_model *copy = add(open_grid("a.x"), "a.q");
    ck_assert_int_eq(truncate("a.q", 1000), 0);
    double values[64];
    ck_assert_int_ne(
        bm_block_copy_values(bm_model_block(copy, 1), 0, NULL, BM_VALUE_FLOAT64, values, NULL),
        BM_OK);
    bm_model_free(copy);
    assert_fails(bm_model_read_solution(model, "a.q", NULL, NULL, &copy), BM_ERROR_DATA,
                 "cut short");
    bm_model_free(model);
}
END_TEST

START_TEST(companions_replace_only_their_like)
{
    bm_model *model = make_flow(false, 1, 6);
    write_text("a.f", "      program a\n      end\n");
    write_text("a.nam", "LIST 2 a.lst\n");
    write_text("a.q", "1\n2 1 1\n0 1 0 0 0 0\n");
    write_with(model, "a.x", NULL, NULL);
    ck_assert(file_exists("a.f.orig") && file_exists("a.nam.orig") && file_exists("a.q.orig"));
    int files = count_files(".");
    write_with(model, "a.x", NULL, NULL);
    bm_model_free(model);
    model = open_grid("a.x");
    write_with(model, "a.x", NULL, NULL);
    ck_assert_int_eq(count_files("."), files);
    bm_model_free(model);
}
END_TEST

START_TEST(a_solution_that_outlasts_its_grid_is_told_of)
{
    warning_log log;
    warning_log_open(&log, 1);
    bm_model *model = make_flow(false, 1, 6);
    write_with(model, "a.x", NULL, NULL);
    write_with(model, "a.x", NULL, &log);
    bm_model_free(model);
    model = open_grid("a.x");
    write_text("b.f", "      program b\n      end\n");
    write_with(model, "b.x", NULL, &log);
    write_with(model, "b.x", NULL, &log);
    ck_assert_str_eq(log.text, "");
    write_with(model, "a.x", NULL, &log);
    assert_contains(log.text, "a.q stays as it was");
    assert_contains(log.text, "a.f stays as it was");
    ck_assert(!file_exists("a.x.orig"));
    bm_model_free(model);
    warning_log_close(&log);
}
END_TEST

START_TEST(what_has_no_place_is_warned_of)
{
    warning_log log;
    warning_log_open(&log, 1);
    bm_model *model = with_fields(make_box((sample_box){.blocks = {1, 1, 1}}), 0);
    write_with(model, "a.x", NULL, &log);
    assert_contains(log.text, "not cells: AtCells/Density");
    assert_contains(log.text, "header has them: Mach, Time");
    char *names = read_file("a.nam", NULL);
    assert_contains(names, "AtPoints/Density\nAtPoints/VelocityX\n");
    ck_assert(!file_exists("a.q"));
    free(names);
    bm_model_free(model);
    warning_log_close(&log);
}
END_TEST

START_TEST(an_extruded_plane_flow_is_still_a_q_file)
{
    write_text("flat.xyz", "1\n2 2\n0 1 0 1\n0 0 1 1\n");
    write_text("flat.q", "1\n2 2\n0.5 0 1e6 0\n4*1\n4*2\n4*3\n4*4\n");
    bm_model *flat = add(open_grid("flat.xyz"), "flat.q");
    bm_model *slab;
    assert_ok(bm_extrude(flat, 1, NULL, NULL, &slab));
    warning_log log;
    warning_log_open(&log, 1);
    write_with(slab, "a.x", NULL, &log);
    assert_contains(log.text, "zeros for MomentumZ");
    bm_model *copy = add(open_grid("a.x"), "a.q");
    for (int n = 0; n < 5; n++) {
        double values[8];
        assert_ok(
            bm_block_copy_values(bm_model_block(copy, 0), n, NULL, BM_VALUE_FLOAT64, values, NULL));
        ck_assert(values[7] == "12304"[n] - '0');
    }
    warning_log_close(&log);
    bm_model_free(flat);
    bm_model_free(slab);
    bm_model_free(copy);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_layout_comes_back, 0, BMI_COUNT_OF(layouts));
    tcase_add_test(tests, overflow_keeps_its_header_and_its_arrays);
    tcase_add_loop_test(tests, records_show_planes_beside_a_grid_of_another_order, 0, 2);
    tcase_add_loop_test(tests, forms_that_are_only_read, 0, 2);
    tcase_add_loop_test(tests, a_misfit_is_explained, 0, BMI_COUNT_OF(misfits));
    tcase_add_test(tests, only_zeros_are_padding);
    tcase_add_test(tests, a_binary_file_is_read_on_demand);
    tcase_add_test(tests, companions_replace_only_their_like);
    tcase_add_test(tests, a_solution_that_outlasts_its_grid_is_told_of);
    tcase_add_test(tests, what_has_no_place_is_warned_of);
    tcase_add_test(tests, an_extruded_plane_flow_is_still_a_q_file);
}
