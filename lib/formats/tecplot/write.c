/* Writes a zone in BLOCK packing for each block: x, y and z, perhaps iblank, and the variables. */
#include "formats/common/chunks.h"
#include "formats/common/columns.h"
#include "formats/tecplot/records.h"
#include "support/number/number.h"
#include "support/text/listing.h"
#include "support/text/words.h"

#include <blockmesh/block.h>

#include <math.h>

enum { CHUNK_POINTS = 1 << 16, PER_LINE = 5, ITEMS_PER_LINE = 16, LONGEST_STRING = 1000 };

typedef struct writer {
    bm_job *job;
    const bm_model *model;
    bmi_sink *sink;
    bmi_chunks chunks;
    bmi_names names;
    bool has_iblank;
    int64_t first_variable; /* its number in the file */
    int64_t solution;       /* whose constants are written; -1 for none */
    bmi_names lost_constants;
} writer;

static void put_string(bmi_sink *sink, const char *text)
{
    bmi_sink_char(sink, '"');
    for (const char *at = text; *at && (at - text < LONGEST_STRING || (*at & 0xc0) == 0x80); at++) {
        bmi_sink_text(sink, *at == '"' || *at == '\\' ? "\\" : "");
        bmi_sink_char(sink, (char)((unsigned char)*at < ' ' ? '?' : *at));
    }
    bmi_sink_char(sink, '"');
}

static void warn_of_names(const writer *self)
{
    bmi_listing unfit = {0};
    for (int64_t n = 0; n < bm_model_variable_count(self->model); n++) {
        bmi_list_unfit_name(&unfit, bm_model_variable(self->model, n)->name, "", LONGEST_STRING);
    }
    for (int64_t n = 0; n < bm_model_block_count(self->model); n++) {
        bmi_list_unfit_name(&unfit, bm_block_name(bm_model_block(self->model, n)), "",
                            LONGEST_STRING);
    }
    if (*unfit.text) {
        bmi_job_warn(self->job,
                     "these names are cut to %d bytes, and a control code becomes '?': %s",
                     LONGEST_STRING, unfit.text);
    }
}

static bm_status name_variables(writer *self)
{
    warn_of_names(self);
    static const char *const own[] = {"X", "Y", "Z", BMI_TECPLOT_IBLANK};
    for (int n = 0; n < 3 + self->has_iblank; n++) {
        BMI_TRY(bmi_add_column(&self->names, own[n]));
    }
    self->first_variable = self->names.entries.count + 1;
    for (int64_t n = 0; n < bm_model_variable_count(self->model); n++) {
        const char *name = bm_model_variable(self->model, n)->name;
        bool is_plain;
        bool is_reserved = (bmi_tecplot_axis_of(name, &is_plain) >= 0 && is_plain) ||
                           bmi_equal_ignoring_case(name, BMI_TECPLOT_IBLANK);
        BMI_TRY(bmi_add_column_for(&self->names, self->model, n, is_reserved));
        BMI_TRY(self->job->fill ? bmi_require_own_name(&self->names, name, "", LONGEST_STRING)
                                : BM_OK);
    }
    return BM_OK;
}

static bool has_constant(const writer *self, const bm_block *block, const char *name, double value)
{
    for (int64_t n = 0; n < bm_block_constant_count(block, self->solution); n++) {
        double own;
        if (strcmp(bm_block_constant(block, self->solution, n, &own), name) == 0) {
            return isfinite(own) && own == value;
        }
    }
    return false;
}

static bool is_common(const writer *self, const char *name, double value)
{
    for (int64_t n = 0; n < self->model->blocks.count; n++) {
        if (!has_constant(self, &self->model->blocks.items[n], name, value)) {
            return false;
        }
    }
    return true;
}

static bool is_writable(const char *name, double value)
{
    static const char legal[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_.0123456789";
    return isfinite(value) && !name[strspn(name, legal)] && !strchr(".0123456789", *name);
}

static void put_auxiliary(const writer *self, const char *keyword, const char *name, double value)
{
    bmi_sink_format(self->sink, "%s %s=\"%s\"\n", keyword, bmi_tecplot_constant_name(name, false),
                    bmi_show_real(value).text);
}

/* Those that all blocks agree on go before the zones, where more programs can read them. */
static bm_status write_common_constants(writer *self, bmi_names *common)
{
    const bm_block *first = self->model->blocks.items;
    for (int64_t n = 0; self->solution >= 0 && n < bm_block_constant_count(first, self->solution);
         n++) {
        double value;
        const char *name = bm_block_constant(first, self->solution, n, &value);
        if (strcmp(name, "Time") != 0 && is_writable(name, value) && is_common(self, name, value)) {
            put_auxiliary(self, "DATASETAUXDATA", name, value);
            BMI_TRY(bmi_names_set(common, name, 0));
        }
    }
    return BM_OK;
}

/* A zone has one set of constants, and solutions of one name share theirs. */
static bm_status write_own_constants(writer *self, const bm_block *block, const bmi_names *common)
{
    for (int64_t s = 0; s < bm_model_solution_count(self->model); s++) {
        for (int64_t n = 0; n < bm_block_constant_count(block, s); n++) {
            double value;
            const char *name = bm_block_constant(block, s, n, &value);
            if (!is_writable(name, value) || !has_constant(self, block, name, value)) {
                BMI_TRY(bmi_names_set(&self->lost_constants, name, 0));
            } else if (s == self->solution && strcmp(name, "Time") == 0) {
                bmi_sink_format(self->sink, " SOLUTIONTIME=%s\n", bmi_show_real(value).text);
            } else if (s == self->solution && bmi_names_find(common, name) < 0) {
                put_auxiliary(self, " AUXDATA", name, value);
            }
        }
    }
    return BM_OK;
}

static bool is_at_cells(const bm_block *block, int64_t variable)
{
    return bm_model_variable(block->model, variable)->sites == BM_SITES_CELLS;
}

static bool is_passive(const bm_block *block, int64_t variable)
{
    return !bm_block_has_variable(block, variable);
}

/* Writes the numbers of the variables that pass a test, as in "4,6-9", if there are any. */
static void write_set(const writer *self, const bm_block *block, const char *before,
                      bool (*test)(const bm_block *, int64_t), const char *after)
{
    int64_t count = bm_model_variable_count(self->model);
    bool is_open = false;
    for (int64_t first = 0, end = 0; first < count; first = ++end) {
        while (end < count && test(block, end)) {
            end++;
        }
        if (end > first) {
            bmi_sink_format(self->sink, "%s%" PRId64, is_open ? "," : before,
                            self->first_variable + first);
            is_open = true;
        }
        if (end > first + 1) {
            bmi_sink_format(self->sink, "-%" PRId64, self->first_variable + end - 1);
        }
    }
    bmi_sink_text(self->sink, is_open ? after : "");
}

/* Without these, Tecplot would round all to single precision. */
static void write_types(const writer *self)
{
    bmi_sink_format(self->sink, " DT=(DOUBLE DOUBLE DOUBLE%s", self->has_iblank ? " LONGINT" : "");
    for (int64_t n = 0; n < bm_model_variable_count(self->model); n++) {
        bool is_integer = bm_model_variable(self->model, n)->type == BM_VALUE_INT32;
        bmi_sink_text(self->sink, (n + 1) % ITEMS_PER_LINE ? " " : "\n ");
        bmi_sink_text(self->sink, is_integer ? "LONGINT" : "DOUBLE");
    }
    bmi_sink_text(self->sink, ")\n");
}

static bm_status write_array(writer *self, const bm_block *block, bm_sites sites,
                             const bmi_block_array *array)
{
    bmi_chunks *chunks = &self->chunks;
    bmi_chunks_start(chunks, block, bmi_sites_in(bmi_block_range(block), sites), array,
                     BMI_BY_COMPONENT);
    while (bmi_chunks_next(chunks)) {
        const int32_t *integers = (const void *)chunks->values.items;
        for (int64_t n = 0; array->type == BM_VALUE_INT32 && n < chunks->count; n++) {
            bmi_sink_integer(self->sink, integers[n]);
            bmi_sink_char(self->sink,
                          (n + 1) % ITEMS_PER_LINE && n + 1 < chunks->count ? ' ' : '\n');
        }
        for (int c = 0; array->type != BM_VALUE_INT32 && c < chunks->components; c++) {
            const double *values = chunks->values.items + c * chunks->points;
            if (array == &bmi_coordinates) {
                bmi_sink_reals(self->sink, values, chunks->points, PER_LINE);
            } else {
                bmi_sink_values(self->sink, values, chunks->points, PER_LINE, false);
            }
        }
        BMI_TRY(bmi_sink_status(self->sink));
    }
    return chunks->status;
}

static bm_status write_zone(writer *self, const bm_block *block, const bmi_names *common)
{
    bmi_sink_text(self->sink, "ZONE T=");
    put_string(self->sink, block->name);
    bmi_sink_format(self->sink,
                    ", I=%" PRId64 ", J=%" PRId64 ", K=%" PRId64 ", DATAPACKING=BLOCK\n",
                    block->size[0], block->size[1], block->size[2]);
    write_set(self, block, " VARLOCATION=([", is_at_cells, "]=CELLCENTERED)\n");
    write_set(self, block, " PASSIVEVARLIST=[", is_passive, "]\n");
    BMI_TRY(write_own_constants(self, block, common));
    write_types(self);
    BMI_TRY(write_array(self, block, BM_SITES_POINTS, &bmi_coordinates));
    BMI_TRY(self->has_iblank ? write_array(self, block, BM_SITES_POINTS, &bmi_iblank) : BM_OK);
    for (int64_t n = 0; n < bm_model_variable_count(self->model); n++) {
        const bm_variable *variable = bm_model_variable(self->model, n);
        bmi_block_array array = bmi_array_of_variable(
            n, variable->type == BM_VALUE_INT32 ? BM_VALUE_INT32 : BM_VALUE_FLOAT64);
        BMI_TRY(is_passive(block, n) ? BM_OK : write_array(self, block, variable->sites, &array));
    }
    return BM_OK;
}

static bm_status write_records(writer *self, bmi_names *common)
{
    const char *title = bm_model_attachment(self->model, BMI_TECPLOT_TITLE_KEY);
    BMI_TRY(name_variables(self));
    if (title) {
        bmi_sink_text(self->sink, "TITLE = ");
        put_string(self->sink, title);
        bmi_sink_char(self->sink, '\n');
    }
    bmi_sink_text(self->sink, "VARIABLES =");
    for (int64_t n = 0; n < self->names.entries.count; n++) {
        bmi_sink_text(self->sink, n == 0 ? " " : n % ITEMS_PER_LINE ? ", " : ",\n");
        put_string(self->sink, self->names.entries.items[n].name);
    }
    bmi_sink_char(self->sink, '\n');
    BMI_TRY(write_common_constants(self, common));
    for (int64_t n = 0; n < self->model->blocks.count; n++) {
        BMI_TRY(write_zone(self, &self->model->blocks.items[n], common));
    }
    bmi_listing lost = {0};
    for (int64_t n = 0; n < self->lost_constants.entries.count; n++) {
        bmi_listing_add(&lost, "%s", self->lost_constants.entries.items[n].name);
    }
    if (*lost.text && self->job->fill) {
        return BMI_FAIL(BM_ERROR_UNSUPPORTED,
                        "a zone has no place for these constants; write CGNS (.cgns): %s",
                        lost.text);
    }
    if (*lost.text) {
        bmi_job_warn(self->job, "left out, because a zone has no place for these constants: %s",
                     lost.text);
    }
    return BM_OK;
}

bm_status bmi_tecplot_write(bm_job *job, const bm_model *model)
{
    writer self = {.job = job,
                   .model = model,
                   .chunks = {.job = job,
                              .most_points = CHUNK_POINTS,
                              .total = model->point_count,
                              .total_values = bmi_count_values(model, false)},
                   .solution = -1};
    BMI_TRY(bmi_require_points(model, "writing Tecplot"));
    for (int64_t n = 0; n < model->blocks.count; n++) {
        const bm_block *block = &model->blocks.items[n];
        self.has_iblank |= bm_block_has_iblank(block) == 1;
        for (int64_t s = bm_model_solution_count(model) - 1; s > self.solution; s--) {
            self.solution = bm_block_constant_count(block, s) > 0 ? s : self.solution;
        }
    }
    bmi_names common = {0};
    BMI_TRY(bmi_job_open_sink(job, job->path, &self.sink));
    bm_status status = bmi_sink_close(self.sink, write_records(&self, &common));
    free(self.chunks.values.items);
    bmi_names_free(&self.names);
    bmi_names_free(&self.lost_constants);
    bmi_names_free(&common);
    return status;
}
