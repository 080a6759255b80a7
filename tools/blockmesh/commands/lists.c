/* Places are printed as a conditions file states them, so that they can be pasted into a rule:
 * blocks count from 1, and points from 0. */
#include "lists.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_COLUMNS = 5, WIDEST_COLUMN = 72 };

/* Bounds are flat along an axis if they are thinner than this fraction of their widest side. */
static const double FLAT_FRACTION = 1e-12;

static int read_blocks(cli_lists *lists)
{
    int64_t count = bm_model_block_count(lists->model);
    if (!(lists->blocks = calloc((size_t)count, sizeof *lists->blocks))) {
        return cli_fail("out of memory");
    }
    for (int64_t n = 0; lists->bounds && n < count; n++) {
        const bm_block *block = bm_model_block(lists->model, n);
        CLI_TRY(cli_check(bm_block_bounds(block, NULL, lists->blocks[n])));
    }
    return CLI_SUCCESS;
}

static int read_boundaries(cli_lists *lists)
{
    int64_t count = bm_model_boundary_count(lists->model);
    lists->boundaries = calloc((size_t)count + 1, sizeof *lists->boundaries);
    lists->poles = calloc((size_t)count + 1, sizeof *lists->poles);
    if (!lists->boundaries || !lists->poles) {
        return cli_fail("out of memory");
    }
    for (int64_t n = 0; n < count; n++) {
        const bm_boundary *boundary = bm_model_boundary(lists->model, n);
        const bm_block *block = bm_boundary_block(boundary);
        bm_range range;
        bm_boundary_range(boundary, &range);
        CLI_TRY(cli_check(lists->bounds ? bm_block_bounds(block, &range, lists->boundaries[n])
                                        : BM_OK));
        int32_t is_pole = bm_boundary_is_pole(boundary);
        CLI_TRY(cli_check(is_pole < 0 ? BM_ERROR_IO : BM_OK));
        lists->poles[n] = is_pole;
    }
    return CLI_SUCCESS;
}

int cli_lists_read(const cli_call *call, cli_lists *lists)
{
    CLI_TRY(cli_has(call, "--blocks") ? read_blocks(lists) : CLI_SUCCESS);
    return cli_has(call, "--boundaries") ? read_boundaries(lists) : CLI_SUCCESS;
}

void cli_lists_free(cli_lists *lists)
{
    free(lists->blocks);
    free(lists->boundaries);
    free(lists->poles);
}

void cli_print_bounds_json(json *out, const double *bounds)
{
    if (!bounds) {
        json_null(out, "bbox");
        return;
    }
    json_begin_list(out, "bbox");
    for (int n = 0; n < 6; n++) {
        json_real(out, NULL, bounds[n]);
    }
    json_end_list(out);
}

static void print_integers_json(json *out, const char *key, const int64_t *values, int count)
{
    json_begin_list(out, key);
    for (int n = 0; n < count; n++) {
        json_integer(out, NULL, values[n]);
    }
    json_end_list(out);
}

static void print_optional_json(json *out, const char *key, int32_t value)
{
    if (value >= 0) {
        json_integer(out, key, value);
    } else {
        json_null(out, key);
    }
}

static void print_block_json(json *out, const cli_lists *lists, int64_t n)
{
    const bm_block *block = bm_model_block(lists->model, n);
    int64_t size[3];
    bm_block_size(block, size);
    json_begin_object(out, NULL);
    json_integer(out, "number", n + 1);
    json_text(out, "name", bm_block_name(block));
    print_integers_json(out, "size", size, 3);
    json_integer(out, "cells", bm_block_cell_count(block));
    cli_print_bounds_json(out, lists->bounds ? lists->blocks[n] : NULL);
    json_text(out, "label", bm_block_label(block));
    json_text(out, "condition", bm_block_condition(block)->name);
    print_optional_json(out, "rank", bm_block_rank(block));
    print_optional_json(out, "level", bm_block_level(block));
    json_end_object(out);
}

/* Gives the axes that the boundary runs along, as bits. */
static unsigned range_of(const bm_boundary *boundary, bm_range *range)
{
    unsigned axes = 0;
    bm_boundary_range(boundary, range);
    for (int a = 0; a < 3; a++) {
        axes |= (unsigned)(range->hi[a] > range->lo[a]) << a;
    }
    return axes;
}

static void print_where_json(json *out, const bm_boundary *boundary)
{
    bm_range range;
    unsigned axes = range_of(boundary, &range);
    json_begin_object(out, "where");
    json_integer(out, "block", bm_block_index(bm_boundary_block(boundary)) + 1);
    json_text(out, "face", bm_face_name(bm_boundary_face(boundary)));
    json_begin_object(out, "range");
    for (int a = 0; a < 3; a++) {
        if (axes >> a & 1) {
            print_integers_json(out, (char[]){"ijk"[a], '\0'},
                                (int64_t[]){range.lo[a], range.hi[a]}, 2);
        }
    }
    json_end_object(out);
    json_end_object(out);
}

static void print_boundary_json(json *out, const cli_lists *lists, int64_t n)
{
    const bm_boundary *boundary = bm_model_boundary(lists->model, n);
    const bm_condition *condition = bm_boundary_condition(boundary);
    json_begin_object(out, NULL);
    print_where_json(out, boundary);
    json_text(out, "block_name", bm_block_name(bm_boundary_block(boundary)));
    json_integer(out, "face_cells", bm_boundary_cell_count(boundary));
    cli_print_bounds_json(out, lists->bounds ? lists->boundaries[n] : NULL);
    json_text(out, "condition", condition->name);
    json_text(out, "type", condition->type);
    json_text(out, "kind", bm_kind_name(bm_condition_kind(condition)));
    json_text(out, "name", bm_boundary_name(boundary));
    json_text(out, "label", bm_boundary_label(boundary));
    json_bool(out, "pole", lists->poles[n]);
    json_end_object(out);
}

void cli_lists_print_json(json *out, const cli_lists *lists)
{
    if (lists->blocks) {
        json_begin_list(out, "block_list");
        for (int64_t n = 0; n < bm_model_block_count(lists->model); n++) {
            print_block_json(out, lists, n);
        }
        json_end_list(out);
    }
    if (lists->boundaries) {
        json_begin_list(out, "boundary_list");
        for (int64_t n = 0; n < bm_model_boundary_count(lists->model); n++) {
            print_boundary_json(out, lists, n);
        }
        json_end_list(out);
    }
}

/* The text of one column in one row. */
typedef struct entry {
    char text[sizeof(cli_shown) + sizeof " (a pole)"];
} entry;

__attribute__((format(printf, 2, 3))) static void append(entry *to, const char *format, ...)
{
    size_t used = strlen(to->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(to->text + used, sizeof to->text - used, format, arguments);
    va_end(arguments);
}

/* The axes along which bounds are flat, as bits. */
static unsigned flat_axes(const double *b)
{
    double widest = fmax(b[3] - b[0], fmax(b[4] - b[1], b[5] - b[2]));
    unsigned axes = 0;
    for (int a = 0; a < 3; a++) {
        axes |= (unsigned)(b[a + 3] - b[a] <= FLAT_FRACTION * widest) << a;
    }
    return axes;
}

/* Enough digits to tell the ends apart, however far from the origin they are. */
static int digits_for(double low, double high)
{
    double magnitude = fmax(fabs(low), fabs(high));
    int digits = 6;
    while (digits < 10 && !(high - low >= magnitude * pow(10, 5 - digits))) {
        digits++;
    }
    return digits;
}

/* Leaves out the axes along which the whole grid is flat, since they would select all of it. */
static void append_bounds(entry *to, const cli_lists *lists, const double *b)
{
    if (!lists->bounds) {
        return;
    }
    unsigned wanted = 7 & ~flat_axes(lists->bounds);
    unsigned flat = flat_axes(b) & wanted;
    for (int a = 0; a < 3; a++) {
        if (flat == 1U << a && flat != wanted) {
            double height = b[a] <= 0 && b[a + 3] >= 0 ? 0 : b[a];
            append(to, "plane: {%c: %.10g}, ", "xyz"[a], height);
            wanted &= ~flat;
        }
    }
    for (int a = 0; a < 3; a++) {
        int digits = digits_for(b[a], b[a + 3]);
        if (wanted >> a & 1) {
            append(to, "%s%c: [%.*g, %.*g]%s", wanted & ((1U << a) - 1) ? ", " : "box: {", "xyz"[a],
                   digits, b[a] + 0.0, digits, b[a + 3] + 0.0, wanted >> a > 1 ? "" : "}");
        }
    }
}

static void describe_block(const cli_lists *lists, int64_t n, entry row[MOST_COLUMNS])
{
    const bm_block *block = bm_model_block(lists->model, n);
    int64_t size[3];
    bm_block_size(block, size);
    append(&row[0], "%" PRId64, n + 1);
    append(&row[1], "%s", cli_show(bm_block_name(block)).text);
    append(&row[2], "%" PRId64 " x %" PRId64 " x %" PRId64, size[0], size[1], size[2]);
    append(&row[3], "%" PRId64, bm_block_cell_count(block));
    append_bounds(&row[4], lists, lists->blocks[n]);
}

static void describe_boundary(const cli_lists *lists, int64_t n, entry row[MOST_COLUMNS])
{
    const bm_boundary *boundary = bm_model_boundary(lists->model, n);
    bm_range range;
    unsigned axes = range_of(boundary, &range);
    append(&row[0], "{block: %" PRId64 ", face: %s",
           bm_block_index(bm_boundary_block(boundary)) + 1,
           bm_face_name(bm_boundary_face(boundary)));
    for (int a = 0; a < 3; a++) {
        if (axes >> a & 1) {
            append(&row[0], "%s%c: [%" PRId64 ", %" PRId64 "]",
                   axes & ((1U << a) - 1) ? ", " : ", range: {", "ijk"[a], range.lo[a],
                   range.hi[a]);
        }
    }
    append(&row[0], "%s", axes ? "}}" : "}");
    append(&row[1], "%s%s", cli_show(bm_boundary_condition(boundary)->name).text,
           lists->poles[n] ? " (a pole)" : "");
    append(&row[2], "%" PRId64, bm_boundary_cell_count(boundary));
    append_bounds(&row[3], lists, lists->boundaries[n]);
}

/* Its last column is the bounds, and the one before that a count. */
typedef struct table {
    int columns;
    entry heads[MOST_COLUMNS];
    void (*describe)(const cli_lists *lists, int64_t n, entry row[MOST_COLUMNS]);
} table;

static void print_row(const cli_lists *lists, const table *form, const int *widths,
                      const entry *row)
{
    int last = form->columns - 1;
    for (int c = 0; c < last - 1; c++) {
        cli_print_padded(row[c].text, widths[c]);
        cli_print("  ");
    }
    cli_print("%*s%s%s\n", widths[last - 1], row[last - 1].text, lists->bounds ? "  " : "",
              lists->bounds ? row[last].text : "");
}

/* Describes each row twice, first to find the widths. */
static void print_table(const cli_lists *lists, const table *form, int64_t rows)
{
    int widths[MOST_COLUMNS] = {0};
    cli_print("\n");
    for (int pass = 0; pass < 2; pass++) {
        for (int64_t n = -1; n < rows; n++) {
            entry described[MOST_COLUMNS] = {0};
            const entry *row = n < 0 ? form->heads : described;
            if (n >= 0) {
                form->describe(lists, n, described);
            }
            for (int c = 0; c < form->columns; c++) {
                int width = cli_width(row[c].text);
                widths[c] = width > widths[c] && width <= WIDEST_COLUMN ? width : widths[c];
            }
            if (pass == 1) {
                print_row(lists, form, widths, row);
            }
        }
    }
}

void cli_lists_print(const cli_lists *lists)
{
    static const table blocks = {
        5, {{"block"}, {"name"}, {"points"}, {"cells"}, {"bounds"}}, describe_block};
    static const table boundaries = {
        4, {{"where"}, {"condition"}, {"face cells"}, {"bounds"}}, describe_boundary};
    if (lists->blocks) {
        print_table(lists, &blocks, bm_model_block_count(lists->model));
    }
    if (lists->boundaries) {
        print_table(lists, &boundaries, bm_model_boundary_count(lists->model));
    }
}
