/* A read on several ranks gives each what one process gets by reading and splitting. */
#include "../yaml/same.h"
#include "formats/share/arrays.h"
#include "ranks.h"
#include "sample_fields.h"
#include "sample_hierarchy.h"
#include "support/context.h"

#include <blockmesh/plugin.h>
#include <blockmesh/transport.h>

#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

enum { RANKS = 3 };

static rank_call calls[MOST_RANKS];

static void prepare(const char *path, const bm_context *context)
{
    for (int n = 0; n < MOST_RANKS; n++) {
        calls[n] = (rank_call){.path = path, .context = context};
    }
}

static void read_all(const char *path, int ranks)
{
    prepare(path, NULL);
    assert_ok(read_on_ranks(calls, ranks));
}

static void save_and_free(bm_model *model, const char *path)
{
    save_as(model, path, NULL);
    bm_model_free(model);
}

static bm_model *read_alone(const char *path, int ranks)
{
    bm_model *whole = open_file(path);
    bm_model *pieces;
    assert_ok(bm_split(whole, ranks, NULL, NULL, &pieces));
    bm_model_free(whole);
    return pieces;
}

/* Whoever falls back on the file after this fails. */
static void spoil(const char *path)
{
    write_text(path, "spoilt");
}

/* Counts the blocks of which a range, or all points, are as in `expected`. Others must fail. */
static int64_t count_readable(const bm_model *model, const bm_model *expected, int64_t n,
                              const bm_range *range)
{
    const bm_block *blocks[] = {bm_model_block(model, n), bm_model_block(expected, n)};
    int64_t count = range ? bm_range_count(range) : bm_block_point_count(blocks[0]);
    double *xyz = calloc(8 * (size_t)count, sizeof *xyz);
    bm_status status = BM_OK;
    for (int64_t side = 0; side < 2 && status == BM_OK; side++) {
        double *x = xyz + side * 4 * count;
        status = bm_block_copy_points(blocks[side], range,
                                      &(bm_points){x, x + count, x + 2 * count, {0}});
        assert_that(bm_block_copy_iblank(blocks[side], range, (void *)(x + 3 * count), NULL) ==
                            status ||
                        !bm_block_has_iblank(blocks[side]),
                    "iblank differs from the points in being at hand");
    }
    ck_assert(status == BM_ERROR_IO || !memcmp(xyz, xyz + 4 * count, 4 * count * sizeof *xyz));
    free(xyz);
    return status == BM_OK;
}

static void assert_has_just_its_own(const bm_model *model, const bm_model *expected, int rank)
{
    for (int64_t n = 0; n < bm_model_block_count(model); n++) {
        ck_assert_int_eq(count_readable(model, expected, n, NULL),
                         rank == 0 || bm_block_rank(bm_model_block(model, n)) == rank);
    }
}

static int64_t count_readable_boundaries(const bm_model *model, const bm_model *expected)
{
    int64_t count = 0;
    for (int64_t n = 0; n < model->boundaries.count; n++) {
        const bmi_patch *patch = &model->boundaries.items[n].patch;
        bm_range range = bmi_patch_range(patch);
        for (int a = 0; a < 3; a++) {
            range.lo[a] += range.lo[a] < range.hi[a]; /* not where the face starts */
        }
        count += count_readable(model, expected, bmi_block_index(patch->block), &range);
    }
    return count;
}

static void assert_same_files(const bm_model *model, const bm_model *expected, const char *path)
{
    char paths[2][64];
    char *bytes[2];
    size_t sizes[2];
    warning_log logs[2];
    for (int side = 0; side < 2; side++) {
        snprintf(paths[side], sizeof paths[side], "out/%s", path);
        mkdir("out", 0777);
        warning_log_open(&logs[side], 1);
        assert_ok(bm_model_write(side ? expected : model, paths[side], NULL, logs[side].context));
        bytes[side] = read_file(paths[side], &sizes[side]);
    }
    ck_assert_str_eq(logs[0].text, logs[1].text);
    ck_assert(sizes[0] == sizes[1] &&
              (contains(path, "cgns") || !memcmp(*bytes, bytes[1], *sizes)));
    for (int side = 0; side < 2; side++) {
        free(bytes[side]);
        warning_log_close(&logs[side]);
    }
}

static void assert_same_unsplit(const bm_model *model, const bm_model *whole, const char *path)
{
    bm_model *again;
    assert_ok(bm_unsplit(model, NULL, &again));
    assert_same_model(again, whole);
    ck_assert_int_eq(bm_model_variable_count(again), 0);
    ck_assert_str_eq(bm_model_format(again), bm_model_format(whole));
    if (!whole->solutions) {
        assert_same_files(again, whole, path);
    }
    bm_model_free(again);
}

static const char *const paths[] = {"a.xyz", "a.xyz.gz", "a.x",   "a.x.gz",   "a.grd",
                                    "a.dat", "a.yaml",   "a.avm", "a.conn_n", "a.cgns"};

/* The file is gone by the time that the ranks are asked. */
START_TEST(each_rank_has_what_one_process_gets)
{
    const char *path = paths[_i % BMI_COUNT_OF(paths)];
    bool is_odd = _i >= BMI_COUNT_OF(paths);
    int ranks = 2 + _i % 3;
    if (bm_format_for_output(path, NULL, NULL, &(const bm_format *){0}) != BM_OK) {
        ck_assert_str_eq(path, "a.cgns");
        return;
    }
    bm_model *box = make_box((sample_box){.blocks = {3, 2, 1},
                                          .cells = 4,
                                          .seed = (uint64_t)_i,
                                          .periodic = is_odd,
                                          .iblank = is_odd,
                                          .bare = !is_odd && contains(path, ".x")});
    save_and_free(is_odd ? with_fields(box, 1) : box, path);
    bm_model *whole = open_file(path);
    bm_model *expected = read_alone(path, ranks);
    bm_context context = bmi_context_copy(NULL);
    context.spill_above = is_odd;
    prepare(path, &context);
    assert_ok(read_on_ranks(calls, ranks));
    ck_assert_int_eq(unlink(path), 0);
    for (int rank = 0; rank < ranks; rank++) {
        const bm_model *model = calls[rank].model;
        assert_valid(model);
        assert_same_model(model, expected);
        assert_same_solutions(model, expected);
        assert_same_files(model, expected, path);
        assert_same_unsplit(model, whole, path);
    }
    free_ranks(calls, ranks);
    bm_model_free(expected);
    bm_model_free(whole);
}
END_TEST

/* Its blocks take several messages each, and their iblank has an odd length. */
START_TEST(a_rank_is_sent_its_blocks_and_the_boundaries)
{
    save_and_free(make_box((sample_box){.blocks = {3, 1, 1}, .cells = 34, .iblank = true}), "a.x");
    bm_model *expected = read_alone("a.x", RANKS);
    mkdir("elsewhere", 0777);
    prepare("a.x", NULL);
    calls[1].folder = calls[2].folder = "elsewhere";
    assert_ok(read_on_ranks(calls, RANKS));
    double bounds[2][6];
    assert_ok(bm_model_bounds(expected, NULL, bounds[0]));
    for (int rank = 0; rank < RANKS; rank++) {
        const bm_model *model = calls[rank].model;
        assert_has_just_its_own(model, expected, rank);
        ck_assert_int_eq(count_readable_boundaries(model, expected), model->boundaries.count);
        assert_ok(bm_model_bounds(model, NULL, bounds[1]));
        ck_assert_mem_eq(bounds[0], bounds[1], sizeof *bounds);
        bm_range corner = bmi_patch_range(&model->boundaries.items->patch);
        memcpy(corner.hi, corner.lo, sizeof corner.hi);
        assert_ok(bm_block_bounds(model->blocks.items, &corner, bounds[1]));
        ck_assert_mem_eq(bounds[1], bounds[1] + 3, 3 * sizeof(double));
        ck_assert_int_lt(calls[rank].received, 28 * model->point_count / 2);
    }
    free_ranks(calls, RANKS);
    bm_model_free(expected);
}
END_TEST

START_TEST(what_rank_0_had_to_parse_or_inflate_is_sent)
{
    const char *path = (const char *[]){"a.xyz", "a.grd", "a.x.gz", "a.xyz.gz"}[_i];
    save_and_free(make_box((sample_box){.blocks = {3, 1, 1}}), path);
    bm_model *expected = read_alone(path, RANKS);
    bm_context context = bmi_context_copy(NULL);
    context.spill_above = _i % 2;
    prepare(path, &context);
    assert_ok(read_on_ranks(calls, RANKS));
    spoil(path);
    assert_has_just_its_own(calls[1].model, expected, 1);
    free_ranks(calls, RANKS);
    bm_model_free(expected);
}
END_TEST

/* One face has two walls. */
START_TEST(walls_and_metrics_need_no_file)
{
    save_and_free(make_box((sample_box){.blocks = {1, 1, 1}, .cells = 6}), "a.xyz");
    write_text("a.nmf", "1\n1 7 7 7\nwall 1 1 1 3 1 7\nwall 1 1 5 7 1 7\nwall 1 2 1 7 1 7\n");
    bm_model *models[] = {read_alone("a.xyz", 2), NULL};
    read_all("a.xyz", 2);
    spoil("a.xyz");
    models[1] = calls[1].model;
    double values[2][2 * 216] = {0};
    for (int side = 0; side < 2; side++) {
        const bm_block *own = &models[side]->blocks.items[models[side]->blocks.items->rank != 1];
        bm_walls *walls;
        assert_ok(bm_walls_new(models[side], NULL, NULL, &walls));
        assert_ok(
            bm_walls_distance(walls, own, BM_SITES_CELLS, NULL, NULL, NULL, values[side], NULL));
        assert_ok(bm_block_cell_metrics(own, NULL, NULL, values[side] + 216, NULL, NULL));
        bm_walls_free(walls);
    }
    ck_assert_mem_eq(values[0], values[1], sizeof *values);
    ck_assert_int_eq(count_readable_boundaries(models[1], *models), models[1]->boundaries.count);
    free_ranks(calls, 2);
    bm_model_free(*models);
}
END_TEST

START_TEST(of_a_binary_file_only_the_places_are_sent)
{
    save_and_free(make_box((sample_box){.blocks = {3, 1, 1}, .cells = 20}), "a.x");
    bm_model *expected = read_alone("a.x", RANKS);
    mkdir("elsewhere", 0777); /* where a reader would fail on the map */
    ck_assert_int_eq(link("a.x", "elsewhere/a.x"), 0);
    spoil("elsewhere/a.nmf");
    prepare("a.x", NULL);
    calls[1].folder = "elsewhere";
    assert_ok(read_on_ranks(calls, RANKS));
    ck_assert_int_lt(calls[1].received, 10000);
    assert_same_points(calls[1].model, expected);
    free_ranks(calls, RANKS);
    bm_model_free(expected);
}
END_TEST

/* A slab of one cell, whose kmin is a wall if `wall` says so. Its rim is periodic along i. */
static bm_model *make_slab(const char *wall)
{
    bm_builder *builder;
    bm_block_spec block = {sizeof block, {260, 260, 2}, .level = -1, .rank = -1};
    assert_ok(bm_builder_new(NULL, &builder));
    assert_ok(bm_source_cartesian(block.size, (double[3]){0}, (double[]){1, 1, 1}, &block.source));
    assert_ok(bm_builder_add_block(builder, &block));
    bm_source_release(block.source);
    bm_boundary_spec side = {sizeof side, .condition = {.name = wall, .type = wall}};
    side.range = (bm_range){{0}, {259, 259, 0}};
    assert_ok(bm_builder_add_boundary(builder, &side));
    bm_connection_spec rim;
    assert_ok(bm_connection_spec_init(&rim, sizeof rim));
    rim.range = (bm_range){{0}, {0, 259, 1}};
    rim.transform.offset[0] = 259;
    rim.flags = BM_CONNECTION_PERIODIC;
    assert_ok(bm_builder_add_connection(builder, &rim));
    bm_model *model;
    assert_ok(bm_builder_finish(builder, &model));
    bm_builder_free(builder);
    return model;
}

START_TEST(the_sides_of_a_thin_grid_are_sent_only_if_they_are_walls)
{
    save_and_free(make_slab(_i ? "BCWall" : "BCSymmetryPlane"), "a.yaml");
    bm_model *expected = read_alone("a.yaml", 2);
    mkdir("elsewhere", 0777);
    prepare("a.yaml", NULL);
    calls[1].folder = "elsewhere";
    assert_ok(read_on_ranks(calls, 2));
    const bm_model *model = calls[1].model;
    ck_assert_int_eq(model->blocks.count, 2);
    ck_assert_int_eq(count_readable_boundaries(model, expected), model->boundaries.count - 2 + _i);
    for (int64_t n = 0; n < model->connections.count; n++) {
        const bmi_patch *patch = &model->connections.items[n].patch;
        bm_range range = bmi_patch_range(patch);
        ck_assert_int_eq(count_readable(model, expected, bmi_block_index(patch->block), &range),
                         patch->info->periodic || patch->block->rank == 1);
    }
    free_ranks(calls, 2);
    bm_model_free(expected);
}
END_TEST

/* Each piece is as thin along i as the slab is along k, but the slab itself is not. */
START_TEST(a_cut_makes_no_block_thin)
{
    bm_model *slab = make_slab("BCSymmetryPlane");
    bm_split_options options;
    assert_ok(bm_split_options_init(&options, sizeof options));
    options.uncut = BM_UNCUT_J;
    bm_model *pieces;
    assert_ok(bm_split(slab, 129, &options, NULL, &pieces));
    bmi_parcels faces = {0};
    assert_ok(bmi_list_shared_faces(pieces, &faces));
    ck_assert_int_eq(faces.count, 2 + 2 * pieces->blocks.count);
    free(faces.items);
    bm_model_free(pieces);
    bm_model_free(slab);
}
END_TEST

static void assert_own_values(const bm_model *model, const bm_model *expected, int rank)
{
    for (int64_t b = 0; b < model->blocks.count; b++) {
        for (int64_t v = 0; v < bm_model_variable_count(model); v++) {
            uint64_t bits[2][1000] = {0};
            const bm_block *blocks[] = {bm_model_block(model, b), bm_model_block(expected, b)};
            bm_range range;
            assert_ok(bm_block_variable_range(blocks[1], v, 1, &range));
            assert_ok(bm_block_copy_values(blocks[1], v, &range, BM_VALUE_FLOAT64, bits[1], NULL));
            bm_status status =
                bm_block_copy_values(blocks[0], v, &range, BM_VALUE_FLOAT64, bits[0], NULL);
            ck_assert_int_eq(status, blocks[0]->rank == rank ? BM_OK : BM_ERROR_IO);
            ck_assert(status != BM_OK || memcmp(bits[0], bits[1], sizeof *bits) == 0);
        }
    }
}

START_TEST(a_restart_in_a_text_comes_with_the_points)
{
    save_and_free(with_fields(make_box((sample_box){.blocks = {2, 1, 1}, .cells = 6}), 0), "a.dat");
    bm_model *expected = read_alone("a.dat", RANKS);
    read_all("a.dat", RANKS);
    spoil("a.dat");
    ck_assert_int_gt(bm_model_variable_count(calls[2].model), 1);
    assert_own_values(calls[2].model, expected, 2);
    assert_has_just_its_own(calls[2].model, expected, 2);
    assert_contains(bm_error_message(), "has changed since it was opened");
    free_ranks(calls, RANKS);
    bm_model_free(expected);
}
END_TEST

static void write_cube(const char *path, int height, long nanoseconds)
{
    FILE *file = fopen(path, "w");
    fprintf(file, "1\n7 7 7\n");
    for (int n = 0; n < 3 * 343; n++) {
        fprintf(file, "%3d\n", n < 343 ? n % 7 : n < 686 ? n / 7 % 7 : n / 49 % 7 * height);
    }
    fclose(file);
    struct timespec time = {1000, nanoseconds};
    ck_assert_int_eq(utimensat(AT_FDCWD, path, (struct timespec[]){time, time}, 0), 0);
}

/* With the same size, in the same second; and then under another name. */
START_TEST(an_overwritten_text_is_never_read_again)
{
    write_cube("a.xyz", 1, 100000000);
    read_all("a.xyz", 2);
    ck_assert(_i == 0 || rename("a.xyz", "b.xyz") == 0);
    write_cube(_i ? "b.xyz" : "a.xyz", 2, 200000000);
    const bm_block *block = bm_model_block(calls[1].model, 0);
    block += block->rank;
    assert_fails(bm_block_point(block, (int64_t[]){1, 1, 1}, (double[3]){0}), BM_ERROR_IO,
                 "has changed since it was opened");
    free_ranks(calls, 2);
}
END_TEST

/* The file is dealt to the ranks already, so its variables keep their rind. */
START_TEST(only_rank_0_need_see_the_file)
{
    bm_model *box = make_box((sample_box){.blocks = {2, 1, 1}, .cells = 4, .no_points = _i});
    bm_model *dealt;
    assert_ok(bm_split(box, RANKS, NULL, NULL, &dealt));
    bm_model_free(box);
    save_and_free(_i ? dealt : with_fields(dealt, 2), "a.yaml");
    bm_model *expected = open_file("a.yaml");
    mkdir("elsewhere", 0777);
    prepare("a.yaml", NULL);
    calls[1].folder = "elsewhere";
    assert_ok(read_on_ranks(calls, RANKS));
    assert_same_topology(calls[1].model, expected);
    if (_i == 0) {
        assert_has_just_its_own(calls[1].model, expected, 1);
        assert_own_values(calls[1].model, expected, 1);
        assert_fails(bm_model_write(calls[1].model, "b.x", NULL, NULL), BM_ERROR_IO,
                     "all ranks see");
    }
    assert_same_model(calls[2].model, expected);
    assert_same_solutions(calls[2].model, expected);
    bm_model *whole;
    assert_ok(bm_unsplit(calls[2].model, NULL, &whole));
    ck_assert_ptr_null(whole);
    free_ranks(calls, RANKS);
    bm_model_free(expected);
}
END_TEST

START_TEST(the_fallback_finds_companions_from_another_folder)
{
    save_and_free(make_box((sample_box){.blocks = {3, 1, 1}}), "a.grd");
    bm_model *expected = read_alone("a.grd", RANKS);
    read_all("a.grd", RANKS);
    ck_assert(mkdir("elsewhere", 0777) == 0 && chdir("elsewhere") == 0);
    bm_view view;
    assert_ok(bm_block_borrow_points(bm_model_block(calls[1].model, 0), &view));
    ck_assert_ptr_nonnull(bm_model_attachment(calls[1].model, "gridpro"));
    ck_assert_int_eq(chdir(".."), 0);
    free_ranks(calls, RANKS);
    double corner[3];
    assert_ok(bm_block_point(bm_model_block(expected, 0), (int64_t[3]){0}, corner));
    ck_assert(*view.x == corner[0] && *view.z == corner[2]);
    bm_view_release(&view);
    bm_model_free(expected);
}
END_TEST

static int reads;
static int64_t line_points;

/* The data is the number of blocks that the model has. */
static bm_status count_blocks(const void *data, const bm_change *change, void **carried)
{
    ck_assert_int_eq(*(const int64_t *)data, bm_model_block_count(change->from));
    ck_assert_int_eq(bm_model_has_points(change->from), 1);
    int64_t *count = *carried = malloc(sizeof *count);
    *count = bm_model_block_count(change->to);
    return BM_OK;
}

static bm_status complain(const void *data, const bm_model *model, bm_fault_fn report,
                          void *payload)
{
    ck_assert_int_eq(*(const int64_t *)data, bm_model_block_count(model));
    return report("counted", -1, "as ever", payload);
}

static bm_status read_line(bm_job *job, bm_builder *builder)
{
    reads++;
    bm_job_warn(job, bm_job_setting(job, "say"));
    const double x[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9};
    bm_block_spec block = {sizeof block, {line_points, 1, 1}, .level = -1, .rank = -1};
    assert_ok(bm_source_copy(block.size, &(bm_arrays){sizeof(bm_arrays), .x = x}, &block.source));
    assert_ok(bm_builder_add_block(builder, &block));
    bm_source_release(block.source);
    bm_attachment_spec spec = {sizeof spec,         "line",  "the count", free, count_blocks,
                               BM_CHANGE_REGROUPED, complain};
    int64_t *count = malloc(sizeof *count);
    *count = 1;
    assert_ok(bm_builder_set_length_unit(builder, 0.5));
    return bm_builder_attach_spec(builder, &spec, count);
}

static void read_by_plugin(warning_log *logs)
{
    static const bm_setting settings[] = {{"say", NULL, ""}, {0}};
    static const bm_format format = {sizeof format,     BM_PLUGIN_VERSION, .name = "line",
                                     .description = "", .suffixes = "",    .settings = settings,
                                     .read = read_line};
    bm_format_register(&format);
    write_text("a", "anything");
    char texts[2][16] = {"line", "say=hello"};
    bm_read_options options = {sizeof options, texts[0], &(const char *){texts[1]}, 1, 1, 1, 0};
    prepare("a", NULL);
    for (int n = 0; n < RANKS; n++) {
        warning_log_open(&logs[n], 1);
        calls[n].context = logs[n].context;
        calls[n].read_options = &options;
    }
    reads = 0;
    line_points = 10;
    assert_ok(read_on_ranks(calls, RANKS));
    memset(texts, 0, sizeof texts);
    for (int n = 0; n < RANKS; n++) {
        ck_assert_str_eq(logs[n].text, "a: hello\n");
        warning_log_close(&logs[n]);
    }
}

START_TEST(a_plugin_reads_once_until_its_riding_data_is_needed)
{
    warning_log logs[RANKS];
    read_by_plugin(logs);
    bm_model *derived[3];
    assert_ok(bm_unsplit(calls[1].model, NULL, &derived[0]));
    assert_ok(bm_coarsen(calls[1].model, 3, NULL, &derived[1]));
    ck_assert_ptr_null(bm_model_attachment(derived[1], "line"));
    ck_assert_double_eq(bm_model_length_unit(derived[0]), 0.5);
    ck_assert_int_eq(reads, 1);
    assert_ok(bm_merge(calls[2].model, NULL, NULL, &derived[2]));
    ck_assert_int_eq(*(const int64_t *)bm_model_attachment(derived[2], "line"), 1);
    bm_report *report;
    assert_ok(bm_check(calls[1].model, NULL, NULL, &report));
    ck_assert_int_eq(bm_report_fault_count(report), 1);
    bm_report_free(report);
    ck_assert_int_eq(*(const int64_t *)bm_model_attachment(calls[1].model, "line"), RANKS);
    free_ranks(calls, RANKS);
    ck_assert_int_eq(*(const int64_t *)bm_model_attachment(derived[0], "line"), 1);
    ck_assert_int_eq(reads, 3);
    ck_assert_int_eq(logs[1].count, 1);
    for (int n = 0; n < 3; n++) {
        bm_model_free(derived[n]);
    }
}
END_TEST

START_TEST(riding_data_that_cannot_be_loaded_is_an_error)
{
    warning_log logs[RANKS];
    read_by_plugin(logs);
    line_points = 9;
    bm_model *whole;
    assert_ok(bm_unsplit(calls[1].model, NULL, &whole));
    assert_fails(bm_model_write(whole, "b.svg", NULL, NULL), BM_ERROR_IO, "has changed");
    ck_assert_ptr_null(bm_model_attachment(whole, "line"));
    bm_model_free(whole);
    assert_fails(bm_split(calls[1].model, 2, NULL, NULL, &whole), BM_ERROR_IO, "has changed");
    free_ranks(calls, RANKS);
}
END_TEST

START_TEST(every_rank_has_the_hierarchy)
{
    save_and_free(make_random_hierarchy(1), "a.avm");
    bm_model *expected = read_alone("a.avm", 2);
    read_all("a.avm", 2);
    ck_assert_int_eq(bm_model_hierarchy_count(expected), 1);
    assert_same_model(calls[1].model, expected);
    free_ranks(calls, 2);
    bm_model_free(expected);
    mkdir("elsewhere", 0777);
    calls[1].folder = "elsewhere";
    assert_fails(read_on_ranks(calls, 2), BM_ERROR_IO, "all ranks see");
}
END_TEST

START_TEST(ranks_with_other_inputs_read_for_themselves)
{
    save_and_free(make_box((sample_box){.blocks = {3, 1, 1}, .cells = 4}), "a.xyz");
    save_and_free(make_box((sample_box){.blocks = {3, 1, 1}, .cells = 4, .iblank = true}), "b.xyz");
    prepare("a.xyz", NULL);
    calls[2].path = "b.xyz";
    assert_ok(read_on_ranks(calls, RANKS));
    ck_assert_int_eq(bm_block_has_iblank(bm_model_block(calls[2].model, 0)), 1);
    free_ranks(calls, RANKS);
    calls[2].path = "absent.xyz";
    assert_fails(read_on_ranks(calls, RANKS), BM_ERROR_IO, "absent.xyz: cannot open");
    bm_split_options options;
    assert_ok(bm_split_options_init(&options, sizeof options));
    options.uncut = BM_UNCUT_I | BM_UNCUT_J | BM_UNCUT_K;
    prepare("a.xyz", NULL);
    calls[1].split_options = &options;
    assert_fails(read_on_ranks(calls, 2), BM_ERROR_ARGUMENT, "different blocks");
    prepare("a.xyz", NULL);
    calls[1].read_options = &(bm_read_options){sizeof(bm_read_options), .format = "gridpro",
                                               .connect = 1, .solutions = 1};
    ck_assert_int_eq(read_on_ranks(calls, 2), BM_ERROR_DATA);
}
END_TEST

static int32_t count_down(const char *task, double done, void *payload)
{
    (void)task;
    (void)done;
    return --*(int *)payload < 0;
}

START_TEST(a_failure_on_one_rank_is_returned_on_all)
{
    save_and_free(make_box((sample_box){.blocks = {1, 1, 1}}), "a.xyz");
    bm_context context = bmi_context_copy(NULL);
    prepare("a.xyz", NULL);
    calls[_i].context = &context;
    int turns = 0;
    for (bm_status status = BM_ERROR_CANCELLED; status != BM_OK; turns++) {
        int left = turns;
        assert_ok(bm_context_set_progress(&context, count_down, &left));
        status = read_on_ranks(calls, RANKS);
        ck_assert(status == BM_OK || status == BM_ERROR_CANCELLED);
    }
    ck_assert_int_gt(turns, 3);
    free_ranks(calls, RANKS);
    context = bmi_context_copy(NULL);
    context.limits[BM_LIMIT_POINTS] = 10;
    ck_assert_int_eq(read_on_ranks(calls, RANKS), BM_ERROR_LIMIT);
    calls[_i] = (rank_call){0};
    assert_fails(read_on_ranks(calls, RANKS), BM_ERROR_ARGUMENT, "path is null");
}
END_TEST

START_TEST(there_may_be_too_many_ranks_or_no_transport)
{
    save_and_free(make_box((sample_box){.blocks = {2, 1, 1}, .cells = 1}), "a.xyz");
    prepare("a.xyz", NULL);
    ck_assert_int_eq(read_on_ranks(calls, RANKS), BM_ERROR_ARGUMENT);
    bm_transport empty = {sizeof empty, .rank_count = 1};
    assert_fails(bm_transport_read(&empty, "a.xyz", NULL, NULL, NULL, &calls->model),
                 BM_ERROR_ARGUMENT, "all four");
}
END_TEST

static void use_scratch_folder(const char *folder)
{
    ck_assert_int_eq(folder ? setenv("TMPDIR", folder, 1) : unsetenv("TMPDIR"), 0);
}

/* Rank 0 keeps a long text out of memory if it can. */
START_TEST(a_text_is_spilled_where_there_is_room)
{
    const char *path = _i / 2 ? "a.grd" : "a.xyz";
    bm_model *box =
        make_box((sample_box){.blocks = {2, 1, _i > 0}, .cells = _i ? 12 : 50, .iblank = _i < 2});
    save_as(box, path, _i == 1 ? "order=planes" : NULL);
    bm_model_free(box);
    mkdir("room", 0777);
    bm_context context = bmi_context_copy(NULL);
    context.threads = 1 + _i;
    context.spill_above = 1;
    bm_model *models[2];
    char *old = getenv("TMPDIR") ? strdup(getenv("TMPDIR")) : NULL;
    for (int n = 0; n < 2; n++) {
        use_scratch_folder(n ? "absent" : "room");
        assert_ok(bm_model_read(path, NULL, &context, &models[n]));
        ck_assert_int_eq(models[n]->blocks.items->source->arrays != NULL, n);
    }
    use_scratch_folder(old);
    free(old);
    ck_assert_int_eq(count_files("room"), 0);
    assert_same_model(models[0], models[1]);
    bm_model_free(models[0]);
    bm_model_free(models[1]);
}
END_TEST

static bool are_in_memory(const bm_model *model)
{
    return bmi_values_are_in_memory(bmi_values_of(model->blocks.items).source);
}

START_TEST(results_are_spilled_where_there_is_room)
{
    bm_model *grid = make_box((sample_box){.blocks = {2, 1, 1}, .cells = 14});
    bm_builder *builder;
    bm_model *solved;
    double values[15 * 15 * 15];
    for (int n = 0; n < BMI_COUNT_OF(values); n++) {
        values[n] = n / 7.0;
    }
    bm_variable_spec spec;
    assert_ok(bm_variable_spec_init(&spec, sizeof spec));
    spec.name = "Temperature";
    spec.sites = BM_SITES_POINTS;
    spec.values = values;
    assert_ok(bm_builder_from_model(grid, 0, NULL, &builder));
    for (spec.block = 0; spec.block < 2; spec.block++) {
        assert_ok(bm_builder_add_variable(builder, &spec));
    }
    assert_ok(bm_builder_finish(builder, &solved));
    bm_builder_free(builder);
    save_as(solved, "a.xyz", NULL);

    bm_context context = bmi_context_copy(NULL);
    context.spill_above = 1;
    char *old = getenv("TMPDIR") ? strdup(getenv("TMPDIR")) : NULL;
    for (int has_room = 0; has_room < 2; has_room++) {
        bm_model *read;
        use_scratch_folder(has_room ? "." : "absent");
        assert_ok(bm_model_read_solution(grid, "a.f", NULL, &context, &read));
        ck_assert(are_in_memory(read) != has_room);
        assert_same_solutions(read, solved);
        bm_model_free(read);
    }
    use_scratch_folder(old);
    free(old);
    bm_model_free(solved);
    bm_model_free(grid);
}
END_TEST

static bool has_open_file_of_size(int64_t size)
{
    struct stat facts;
    for (int descriptor = 0; descriptor < 256; descriptor++) {
        if (fstat(descriptor, &facts) == 0 && facts.st_size == size) {
            return true;
        }
    }
    return false;
}

START_TEST(a_large_binary_is_inflated_into_a_scratch_file_or_else_into_memory)
{
    enum { SIZE = (11 << 20) + 5, STEP = 1 << 19 };
    char *bytes = calloc(2, SIZE);
    for (int n = 0; n < SIZE; n += STEP) {
        bytes[n + 4] = (char)(1 + n / STEP);
    }
    gzFile zipped = gzopen("a.gz", "w1");
    ck_assert(gzwrite(zipped, bytes, SIZE) == SIZE && gzclose(zipped) == Z_OK);
    bm_context *context;
    assert_ok(bm_context_new_for_rank(NULL, 0, &context));
    char *old = getenv("TMPDIR") ? strdup(getenv("TMPDIR")) : NULL;
    for (int has_room = 0; has_room < 2; has_room++) {
        bmi_file *file;
        use_scratch_folder(has_room ? "." : "absent");
        assert_ok(bmi_file_open("a.gz", context, &file));
        ck_assert(has_open_file_of_size(SIZE) == has_room);
        ck_assert(bmi_file_size(file) == SIZE && bmi_file_is_private(file));
        assert_ok(bmi_file_read(file, 0, bytes + SIZE, SIZE));
        ck_assert(memcmp(bytes, bytes + SIZE, SIZE) == 0);
        bmi_file_release(file);
    }
    use_scratch_folder(old);
    free(old);
    free(bytes);
    bm_context_free(context);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_rank_has_what_one_process_gets, 0, 2 * BMI_COUNT_OF(paths));
    tcase_add_test(tests, a_rank_is_sent_its_blocks_and_the_boundaries);
    tcase_add_loop_test(tests, what_rank_0_had_to_parse_or_inflate_is_sent, 0, 4);
    tcase_add_test(tests, walls_and_metrics_need_no_file);
    tcase_add_test(tests, of_a_binary_file_only_the_places_are_sent);
    tcase_add_loop_test(tests, the_sides_of_a_thin_grid_are_sent_only_if_they_are_walls, 0, 2);
    tcase_add_test(tests, a_cut_makes_no_block_thin);
    tcase_add_test(tests, a_restart_in_a_text_comes_with_the_points);
    tcase_add_loop_test(tests, an_overwritten_text_is_never_read_again, 0, 2);
    tcase_add_loop_test(tests, only_rank_0_need_see_the_file, 0, 2);
    tcase_add_test(tests, the_fallback_finds_companions_from_another_folder);
    tcase_add_test(tests, a_plugin_reads_once_until_its_riding_data_is_needed);
    tcase_add_test(tests, riding_data_that_cannot_be_loaded_is_an_error);
    tcase_add_test(tests, every_rank_has_the_hierarchy);
    tcase_add_test(tests, ranks_with_other_inputs_read_for_themselves);
    tcase_add_loop_test(tests, a_failure_on_one_rank_is_returned_on_all, 0, 2);
    tcase_add_test(tests, there_may_be_too_many_ranks_or_no_transport);
    tcase_add_loop_test(tests, a_text_is_spilled_where_there_is_room, 0, 3);
    tcase_add_test(tests, results_are_spilled_where_there_is_room);
    tcase_add_test(tests, a_large_binary_is_inflated_into_a_scratch_file_or_else_into_memory);
}
