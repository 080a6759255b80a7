/* A reading plugin that uses only the public headers: its input, and the data that it attaches. */
#include "testing.h"

#include <blockmesh/plugin.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

static bm_status (*reader)(bm_job *job, bm_builder *builder);
static warning_log heard;

static bm_status read_any(bm_job *job, bm_builder *builder)
{
    return reader(job, builder);
}

static bm_status write_any(bm_job *job, const bm_model *model)
{
    (void)model;
    assert_fails(bm_job_read(job, 0, (char[1]){0}, 1), BM_ERROR_ARGUMENT, "a job that is reading");
    return BM_OK;
}

static bm_status read_by(bm_status (*function)(bm_job *, bm_builder *), const char *path,
                         bm_model **model)
{
    static const bm_format any = {sizeof any,         BM_PLUGIN_VERSION, UINT32_MAX,        "any",
                                  .suffixes = ".any", .read = read_any,  .write = write_any};
    if (!reader) {
        assert_ok(bm_format_register(&any));
    }
    reader = function;
    bm_read_options options = {sizeof options, "any", .connect = 1};
    return bm_model_read(path, &options, heard.context, model);
}

static void write_zipped(const char *path, const void *bytes, unsigned size)
{
    gzFile file = gzopen(path, "wb");
    ck_assert(gzwrite(file, bytes, size) == (int)size && gzclose(file) == Z_OK);
}

static bm_status add_block(bm_builder *builder, const char *name, const int64_t size[3],
                           bm_source *source)
{
    bm_block_spec block;
    assert_ok(bm_block_spec_init(&block, sizeof block));
    memcpy(block.size, size, sizeof block.size);
    block.name = name;
    block.source = source;
    bm_status status = bm_builder_add_block(builder, &block);
    bm_source_release(source);
    return status;
}

static void add_cube(bm_builder *builder, const char *name, double x)
{
    bm_source *source;
    const int64_t size[] = {3, 3, 3};
    assert_ok(bm_source_cartesian(size, (double[]){x, 0, 0}, (double[]){1, 1, 1}, &source));
    assert_ok(add_block(builder, name, size, source));
}

/* A cube for each line: its lowest x, and then its name if it has one. */
static bm_status read_cubes(bm_job *job, bm_builder *builder)
{
    const char *line;
    while (bm_job_read_line(job, &line) == BM_OK && line) {
        double x;
        ck_assert_int_eq(bm_parse_reals(line, &x, 1, &line), 1);
        add_cube(builder, *line ? line : NULL, x);
    }
    return bm_job_read_line(job, &line) != BM_OK || line ? BM_ERROR_DATA : BM_OK;
}

START_TEST(lines_come_unzipped_and_in_utf8)
{
    static const char text[] = "0 Fl\xfcgel\r\n2\r0.4D1 block_3";
    write_zipped("in", text, sizeof text - 1);
    bm_model *model;
    assert_ok(read_by(read_cubes, "in", &model));
    ck_assert_str_eq(bm_block_name(bm_model_block(model, 0)), "Fl\xc3\xbcgel");
    for (int n = 0; n < 3; n++) {
        ck_assert_int_eq(bm_block_has_name(bm_model_block(model, n)), n != 1);
    }
    ck_assert_int_eq(bm_model_connection_count(model), 4);
    bm_model_free(model);
}
END_TEST

START_TEST(numbers_end_at_what_is_none)
{
    static const struct {
        const char *text;
        int count;
        double last;
        const char *rest;
    } cases[] = {
        {" 1\t-2.5e1 \n", 2, -25, ""}, {"1 2 3  4", 3, 3, "4"},    {"1 2x", 1, 1, "2x"},
        {"1.5) 2", 1, 1.5, ") 2"},     {"0,5", 1, 0, ",5"},        {"+.5 nan", 1, 0.5, "nan"},
        {"7 1e999", 1, 7, "1e999"},    {"7 1.2.3", 1, 7, "1.2.3"}, {"7 1-2", 1, 7, "1-2"},
    };
    for (size_t n = 0; n < sizeof cases / sizeof *cases; n++) {
        double values[3];
        const char *rest;
        ck_assert_int_eq(bm_parse_reals(cases[n].text, values, 3, &rest), cases[n].count);
        ck_assert(values[cases[n].count - 1] == cases[n].last);
        ck_assert_str_eq(rest, cases[n].rest);
    }
}
END_TEST

static bm_file_layout layout;

/* Two bytes give the sizes of one plane block. */
static bm_status read_binary(bm_job *job, bm_builder *builder)
{
    char counts[2];
    ck_assert_int_eq(bm_job_size(job), 50);
    assert_fails(bm_job_read(job, 49, counts, 2), BM_ERROR_DATA, "ends at 50");
    assert_ok(bm_job_read(job, 0, counts, 2));
    const int64_t size[] = {counts[0], counts[1], 1};
    bm_source *source;
    bm_status status = bm_job_source(job, size, &layout, &source);
    return status == BM_OK ? add_block(builder, NULL, size, source) : status;
}

static void expect_point(const bm_file_layout given, double x, double y, int32_t iblank)
{
    bm_model *model;
    layout = given;
    assert_ok(read_by(read_binary, "in", &model));
    double xyz[3];
    int32_t found;
    assert_ok(bm_block_point(bm_model_block(model, 0), (int64_t[]){0, 1, 0}, xyz));
    assert_ok(bm_block_iblank(bm_model_block(model, 0), (int64_t[]){0, 1, 0}, &found));
    ck_assert(xyz[0] == x && xyz[1] == y && xyz[2] == 0 && found == iblank);
    bm_model_free(model);
}

START_TEST(a_source_reads_the_input_after_the_job)
{
    unsigned char bytes[50] = {2, 2};
    for (int n = 0; n < 8; n++) { /* the big-endian floats 8 to 15 */
        bytes[2 + 4 * n] = 0x41;
        bytes[3 + 4 * n] = 0x10 * n;
    }
    bytes[34 + 2 * 4 + 3] = 5;
    write_zipped("in", bytes, sizeof bytes);
    expect_point((bm_file_layout){sizeof layout, {2, 18, -1}, {0}, 34, 4, 1}, 10, 14, 5);
    expect_point((bm_file_layout){sizeof layout, {2, 6, -1}, {16, 8}, 0, 4, 1}, 10, 11, 1);
    bm_model *model;
    layout.offset[1] = 23;
    assert_fails(read_by(read_binary, "in", &model), BM_ERROR_DATA, "the file ends at 50");
    layout.stride[1] = 0;
    assert_fails(read_by(read_binary, "in", &model), BM_ERROR_DATA, "stride below");
    layout.real_size = 2;
    assert_fails(read_by(read_binary, "in", &model), BM_ERROR_DATA, "4 or 8");
}
END_TEST

static bool asks_for_joins;

static bm_status read_one_join(bm_job *job, bm_builder *builder)
{
    for (int n = 0; n < 3; n++) {
        add_cube(builder, NULL, 2 * n);
    }
    bm_connection_spec join;
    assert_ok(bm_connection_spec_init(&join, sizeof join));
    join.block = 0;
    join.donor = 1;
    join.range = (bm_range){{2, 0, 0}, {2, 2, 2}};
    join.transform.offset[0] = -2;
    if (asks_for_joins) {
        bm_job_find_joins(job);
    }
    return bm_builder_add_connection(builder, &join);
}

START_TEST(a_reader_may_ask_for_more_joins)
{
    bm_model *model;
    write_text("in", "x");
    asks_for_joins = _i;
    assert_ok(read_by(read_one_join, "in", &model));
    ck_assert_int_eq(bm_model_connection_count(model), _i ? 4 : 2);
    bm_model_free(model);
}
END_TEST

/* The data is a letter for each block, and a new block gets that of its first hexa. */
static bm_status follow_letters(const void *data, const bm_change *change, void **carried)
{
    ck_assert(change->what == BM_CHANGE_REGROUPED && bm_model_block_count(change->from) == 2);
    int64_t count = bm_model_block_count(change->to);
    char *letters = *carried = calloc(count + 1, 1);
    for (int64_t n = 0; n < count; n++) {
        int64_t source;
        const bm_hexa *first = bm_block_hexa(bm_model_block(change->to, n), 0);
        assert_ok(bm_hexa_source(first, &source, NULL, NULL));
        letters[n] = ((const char *)data)[source];
    }
    bm_context_warn(change->context, "letters moved");
    return BM_OK;
}

static bm_status stay(const void *data, const bm_change *change, void **carried)
{
    (void)change;
    *carried = (void *)data;
    return BM_OK;
}

static bm_status read_with_data(bm_job *job, bm_builder *builder)
{
    (void)job;
    add_cube(builder, NULL, 0);
    add_cube(builder, NULL, 10);
    enum { SIZE = sizeof(bm_attachment_spec) };
    const bm_attachment_spec specs[] = {
        {SIZE, "any", "the letters", free, follow_letters, .follows = BM_CHANGE_REGROUPED},
        {SIZE, "any.title", "the title", free, stay, .follows = BM_CHANGE_REGROUPED},
        {SIZE, "any.later", "the future", free, stay, .follows = 1ULL << 63},
        {SIZE, "anyone", "the notes", .release = free},
    };
    for (int n = 0; n < 4; n++) {
        assert_ok(bm_builder_attach_spec(builder, &specs[n], strdup("ab")));
    }
    bm_attachment_spec vague = {SIZE, "vague", .release = free, .follow = stay};
    assert_fails(bm_builder_attach_spec(builder, &vague, strdup("")), BM_ERROR_ARGUMENT, "follows");
    return bm_builder_attach(builder, "plain", free, strdup("ab"));
}

START_TEST(data_follows_or_is_warned_of)
{
    bm_model *model;
    bm_model *split;
    write_text("in", "x");
    assert_ok(read_by(read_with_data, "in", &model));
    assert_ok(bm_split(model, 4, NULL, heard.context, &split));
    ck_assert_str_eq(heard.text, "letters moved\n"
                                 "left out, because the blocks have changed: the future\n"
                                 "left out, because the blocks have changed: the notes\n");
    ck_assert_ptr_eq(bm_model_attachment(split, "any.title"),
                     bm_model_attachment(model, "any.title"));
    ck_assert(!bm_model_attachment(split, "any.later") && !bm_model_attachment(split, "plain"));
    assert_ok(bm_model_write(model, "out.any", NULL, heard.context));
    assert_contains(heard.text, "the format any cannot hold them: the notes\n");
    bm_model_free(model);
    ck_assert_str_eq(bm_model_attachment(split, "any"), "aabb");
    assert_ok(bm_model_write(split, "out.x", NULL, heard.context));
    assert_contains(heard.text, "the format plot3d cannot hold them: the letters, the title\n");
    bm_model_free(split);
}
END_TEST

START_TEST(data_is_given_to_the_same_grid)
{
    bm_model *rich;
    bm_model *bare;
    bm_model *both;
    bm_model *split;
    write_text("in", "x");
    assert_ok(read_by(read_with_data, "in", &rich));
    assert_ok(bm_model_write(rich, "bare.x", NULL, NULL));
    assert_ok(bm_model_read("bare.x", NULL, NULL, &bare));
    assert_ok(bm_split(bare, 4, NULL, NULL, &split));
    assert_fails(bm_model_with_attachments(split, rich, NULL, &both), BM_ERROR_ARGUMENT, "found 2");
    assert_fails(bm_model_with_attachments(bare, NULL, NULL, &both), BM_ERROR_ARGUMENT, "other");
    assert_ok(bm_model_with_attachments(bare, rich, NULL, &both));
    ck_assert_ptr_null(bm_model_attachment(bare, "plain"));
    bm_model_free(split);
    bm_model_free(bare);
    bm_model_free(rich);
    ck_assert_str_eq(bm_model_attachment(both, "plain"), "ab");
    bm_model_free(both);
}
END_TEST

START_TEST(text_is_cleaned_for_xml)
{
    char out[22];
    assert_ok(bm_clean_text("a\t\xe4\xef\xbf\xbe<", out, sizeof out));
    ck_assert_str_eq(out, "a?\xc3\xa4\xef\xbf\xbd<");
    assert_fails(bm_clean_text("seven..", out, 21), BM_ERROR_ARGUMENT, "room for 22");
}
END_TEST

static void set_up(void)
{
    warning_log_open(&heard, 1);
}

static void tear_down(void)
{
    warning_log_close(&heard);
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_test(tests, lines_come_unzipped_and_in_utf8);
    tcase_add_test(tests, numbers_end_at_what_is_none);
    tcase_add_test(tests, a_source_reads_the_input_after_the_job);
    tcase_add_loop_test(tests, a_reader_may_ask_for_more_joins, 0, 2);
    tcase_add_test(tests, data_follows_or_is_warned_of);
    tcase_add_test(tests, data_is_given_to_the_same_grid);
    tcase_add_test(tests, text_is_cleaned_for_xml);
}
