#include "formats/gridpro/grid.h"
#include "formats/common/judge.h"
#include "formats/gridpro/companions.h"
#include "formats/gridpro/jobs.h"
#include "support/io/bytes.h"
#include "support/number/number.h"
#include "support/text/bulk.h"

enum { POINT_BYTES = 3 * sizeof(double), SAMPLE_BYTES = 20 * POINT_BYTES };

bool bmi_gp_accept_size(bmi_text *text, int64_t size[3])
{
    bmi_text_more(text);
    for (int a = 0; a < 3; a++) {
        if (!bmi_text_accept_integer(text, &size[a]) || size[a] < 1 || size[a] > INT32_MAX) {
            return false;
        }
    }
    bool is_all = bmi_text_at_line_end(text);
    bmi_text_skip_line(text);
    return is_all;
}

static int64_t take_sample(const bmi_text *text, int64_t most, unsigned char sample[SAMPLE_BYTES])
{
    int64_t size = bmi_min(bmi_min(most, SAMPLE_BYTES), bmi_text_remaining(text));
    return bmi_file_read(bmi_text_file(text), bmi_text_tell(text).offset, sample, size) == BM_OK
               ? size
               : 0;
}

bool bmi_gp_binary_follows(bmi_text *text)
{
    unsigned char sample[SAMPLE_BYTES];
    int64_t size = take_sample(text, SAMPLE_BYTES, sample);
    int64_t odd = 0;
    bool in_comment = false;
    for (int64_t n = 0; n < size; n++) {
        unsigned char byte = sample[n];
        in_comment = byte == '#' || (in_comment && byte != '\n' && byte != '\r');
        odd += byte < '\t' || (byte > '\r' && byte < ' ') || (byte > '~' && !in_comment);
    }
    return 8 * odd > size && odd > 2;
}

static bm_status add_block(const bm_context *context, bmi_stored_block block,
                           bmi_stored_blocks *blocks)
{
    if (bmi_range_dimension(bmi_whole_range(block.size)) == 0) {
        return BMI_FAIL(BM_ERROR_DATA, "expected a block, found the sizes of a single point");
    }
    BMI_TRY(bmi_check_limit(context, BM_LIMIT_BLOCKS, blocks->count + 1));
    return BMI_PUSH(blocks, block);
}

/* Read in the wrong byte order, most coordinates are absurdly large or small. */
static bool is_swapped(const bmi_text *text, int64_t bytes)
{
    unsigned char sample[SAMPLE_BYTES];
    int64_t size = take_sample(text, bytes, sample);
    int64_t sane[2] = {0};
    for (int64_t at = 0; at + (int64_t)sizeof(double) <= size; at += sizeof(double)) {
        for (int swap = 0; swap < 2; swap++) {
            double value = fabs(bmi_load_double(sample + at, swap));
            sane[swap] += value > 1e-20 && value < 1e20;
        }
    }
    return sane[1] > 2 * sane[0] + 1;
}

static bm_status read_binary_block(bmi_text *text, const bm_context *context, bool *swap,
                                   bmi_stored_blocks *blocks)
{
    const char *path = bmi_text_path(text);
    int64_t start = bmi_text_tell(text).offset;
    int64_t size[3];
    if (!bmi_gp_accept_size(text, size)) {
        return BMI_FAIL_AT_BYTE(BM_ERROR_DATA, path, start,
                                "expected the line 'I J K' of block %" PRId64
                                " after the doubles of the block before, found other bytes",
                                blocks->count + 1);
    }
    bmi_text_place place = bmi_text_tell(text);
    int64_t bytes = bmi_multiply_capped(bmi_range_points(bmi_whole_range(size)), POINT_BYTES);
    if (bytes > bmi_text_remaining(text)) {
        return BMI_FAIL_AT_BYTE(BM_ERROR_DATA, path, place.offset,
                                "expected %" PRId64 " bytes of doubles for block %" PRId64
                                ", found the end of the file after %" PRId64,
                                bytes, blocks->count + 1, bmi_text_remaining(text));
    }
    *swap = blocks->count == 0 ? is_swapped(text, bytes) : *swap;
    bmi_stored_block block = {{size[0], size[1], size[2]}, place.offset};
    BMI_TRY(bmi_blame(add_block(context, block, blocks), path, -1, start));

    /* One byte, which need not be a line end, parts the doubles from the next block. */
    char separator = '\n';
    place.offset += bytes;
    if (place.offset < bmi_file_size(bmi_text_file(text))) {
        BMI_TRY(bmi_file_read(bmi_text_file(text), place.offset, &separator, 1));
    }
    place.offset += separator != '#' && (separator < '0' || separator > '9');
    bmi_text_seek(text, place);
    return BM_OK;
}

static bm_status read_binary(bmi_text *text, const bm_context *context, bmi_stored_grid *stored,
                             bmi_stored_blocks *blocks)
{
    stored->file = bmi_text_file(text);
    stored->real_size = sizeof(double);
    while (bmi_text_more(text)) {
        BMI_TRY(read_binary_block(text, context, &stored->swap, blocks));
    }
    return BM_OK;
}

/* A lost or extra number shows only at the end of its block. Where the lines before it had three
 * each, this finds the line itself, unless that is `last_line`. */
static bm_status find_odd_line(bmi_text *text, int64_t last_line)
{
    for (int64_t sound = 0; bmi_text_more(text) && bmi_text_line(text) < last_line; sound++) {
        int64_t count = 0;
        while (bmi_text_next(text)) {
            count++;
        }
        if (count != 3 && sound >= 2) {
            return BMI_TEXT_FAIL(text, "expected three numbers on the line, found %" PRId64, count);
        }
        if (count != 3) {
            break;
        }
    }
    return BM_OK;
}

/* `at` is the number that should be one of a block's sizes. */
static bm_status refuse_size(bmi_text *text, const bmi_numbers *numbers, int64_t at, int64_t block)
{
    int64_t line = bmi_numbers_line(numbers, text, at);
    BMI_TRY(find_odd_line(text, line));
    return BMI_FAIL_AT_LINE(
        BM_ERROR_DATA, bmi_text_path(text), line,
        "expected the counts of points 'I J K' of block %" PRId64 ", found %s%s", block,
        at < numbers->count ? bmi_show_real(numbers->values[at]).text : "the end of the file",
        at < numbers->count && block > 1 ? "; the block before has other counts than it says" : "");
}

static bm_status refuse_short_block(bmi_text *text, const bmi_numbers *numbers, int64_t first,
                                    int64_t block)
{
    int64_t line = bmi_numbers_line(numbers, text, numbers->count);
    BMI_TRY(find_odd_line(text, line));
    const double *size = numbers->values + first - 3;
    return BMI_FAIL_AT_LINE(
        BM_ERROR_DATA, bmi_text_path(text), line,
        "expected %" PRId64 " x %" PRId64 " x %" PRId64 " points for block %" PRId64
        ", found the end of the file after %" PRId64,
        (int64_t)size[0], (int64_t)size[1], (int64_t)size[2], block, (numbers->count - first) / 3);
}

static bm_status take_text_block(bmi_text *text, bmi_numbers *numbers, const bm_context *context,
                                 int64_t *at, bmi_stored_blocks *blocks)
{
    int64_t size[3];
    for (int a = 0; a < 3; a++, ++*at) {
        if (!bmi_numbers_integer(numbers, *at, 1, INT32_MAX, &size[a])) {
            return refuse_size(text, numbers, *at, blocks->count + 1);
        }
    }
    int64_t count = bmi_multiply_capped(bmi_range_points(bmi_whole_range(size)), 3);
    if (count > numbers->count - *at) {
        return refuse_short_block(text, numbers, *at, blocks->count + 1);
    }
    bm_status status =
        add_block(context, (bmi_stored_block){{size[0], size[1], size[2]}, *at}, blocks);
    if (status != BM_OK) {
        return bmi_blame(status, bmi_text_path(text), bmi_numbers_line(numbers, text, *at - 1), -1);
    }
    *at += count;
    return BM_OK;
}

static bm_status read_text(bmi_text *text, const bm_context *context, bmi_stored_grid *stored,
                           bmi_stored_blocks *blocks)
{
    stored->real_size = 1;
    BMI_TRY(bmi_numbers_read(text, BMI_PLAIN_NUMBERS, context, &stored->numbers));
    int64_t at = 0;
    do {
        BMI_TRY(take_text_block(text, stored->numbers, context, &at, blocks));
    } while (at < stored->numbers->count);
    return BM_OK;
}

/* Other programs write the same sizes and as many values, but in one of Plot3D's orders. */
static bm_status judge_order(bmi_stored_grid *stored, bmi_order *rival)
{
    static const bmi_order others[] = {BMI_ORDER_POINTS, BMI_ORDER_WHOLE, BMI_ORDER_PLANES};
    bmi_stored_grid guesses[BMI_ORDER_COUNT] = {*stored};
    int count = 1;
    for (int n = 0; n < BMI_COUNT_OF(others); n++) {
        guesses[count] = *stored;
        guesses[count].order = others[n];
        count += !bmi_order_is_same(&guesses[count - 1], others[n]);
    }
    bmi_verdict verdict;
    BMI_TRY(bmi_judge_guesses(guesses, count, true, &verdict));
    *stored = guesses[verdict.chosen];
    for (int n = count - 1; verdict.sound && n >= 0; n--) {
        *rival = verdict.tied[n] ? guesses[n].order : *rival;
    }
    return BM_OK;
}

static bm_status take_points(bm_job *job, bool is_signed, bmi_stored_grid *stored,
                             bmi_gp_grid *grid, bmi_order *rival)
{
    bool is_given = bm_job_setting(job, "order");
    for (bmi_order order = 0; order < BMI_ORDER_COUNT; order++) {
        bool named = bmi_job_setting_is(job, "order", bmi_order_names[order]);
        stored->order = named ? order : stored->order;
    }
    BMI_TRY(is_given || is_signed || stored->blocks->count == 0 ? BM_OK
                                                                : judge_order(stored, rival));
    if (stored->order == BMI_ORDER_GRIDPRO) {
        return bmi_stored_sources(stored, grid);
    }
    *rival = BMI_ORDER_COUNT;
    if (stored->numbers && bmi_job_pass_on(job, "plot3d")) {
        return BM_OK;
    }
    if (!is_given) {
        bmi_job_remark(job,
                       "read with order=%s, since the cells are scrambled in GridPro's order; the "
                       "read setting order=gridpro insists on that",
                       bmi_order_names[stored->order]);
    }
    return bmi_stored_sources(stored, grid);
}

bm_status bmi_gp_read_grid(bm_job *job, bmi_text *text, bmi_gp_grid *grid, bmi_order *rival)
{
    *rival = BMI_ORDER_COUNT;
    bool is_signed = bmi_gp_read_heading(text);
    if (bmi_gp_is_conn_or_pty(text)) {
        return BMI_TEXT_FAIL(text, "expected a grid, found a GridPro .conn or .pty, which has "
                                   "neither points nor block sizes; open the grid that it lies "
                                   "beside, whose name lacks the last suffix, and it is read with "
                                   "that");
    }
    bmi_text_place start = bmi_text_tell(text);
    bool is_binary = bmi_gp_accept_size(text, (int64_t[3]){0}) && bmi_gp_binary_follows(text);
    bmi_text_seek(text, start);
    const char *encoding = bm_job_setting(job, "encoding");
    is_binary = encoding ? strcmp(encoding, "binary") == 0 : is_binary;
    bmi_stored_blocks blocks = {0};
    bmi_stored_grid stored = {.blocks = &blocks, .order = BMI_ORDER_GRIDPRO, .arrays = 3};
    bm_status status = (is_binary ? read_binary : read_text)(text, job->context, &stored, &blocks);
    if (status == BM_OK) {
        status = take_points(job, is_signed, &stored, grid, rival);
    } else if (status == BM_ERROR_DATA && !is_binary && !is_signed &&
               !bmi_gp_has_companion(job->path)) {
        bmi_job_pass_on(job, "plot3d"); /* which takes remarks, commas and Fortran's exponents */
    }
    bmi_numbers_release(stored.numbers);
    free(blocks.items);
    return status;
}
