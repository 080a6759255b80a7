/* Shares a model's variables out: the flow of one solution goes into the q file, and all others at
 * points into the function file, with their names in the .nam. */
#include "formats/common/columns.h"
#include "formats/plot3d/paths.h"
#include "formats/plot3d/solution/names.h"
#include "formats/plot3d/solution/solution.h"
#include "model/solution/solution.h"
#include "support/text/listing.h"
#include "support/text/words.h"

#include <math.h>

enum { VTK_MARKER_SIZE = 4 };

typedef BMI_LIST(int64_t) variable_list; /* -1 stands for zeros */

typedef struct writer {
    bmi_plot3d_output *out;
    const bm_model *model;
    int64_t solution; /* that the q file has; -1 for none */
    bmi_q_kind kind;
    int64_t species;
    variable_list flow;
    variable_list functions;
    bmi_names names;
} writer;

static int64_t find_in(const bm_model *model, int64_t solution, const char *name)
{
    const bm_solution *own = bm_model_solution(model, solution);
    for (int64_t n = own->first_variable; n < own->first_variable + own->variable_count; n++) {
        if (bmi_equal_ignoring_case(bm_model_variable(model, n)->name, name)) {
            return n;
        }
    }
    return -1;
}

static bool find_constant(const bm_block *block, int64_t solution, const char *name, double *value)
{
    for (int64_t n = 0; n < bm_block_constant_count(block, solution); n++) {
        if (strcmp(bm_block_constant(block, solution, n, value), name) == 0) {
            return true;
        }
    }
    *value = 0;
    return false;
}

/* Lists the flow if a solution has it all. A flow in a plane may lack some of the momentum, also
 * once its grid is extruded. */
static bm_status try_solution(writer *self, int64_t solution)
{
    int dimensions = self->out->layout.dimensions;
    int components = 0;
    bool is_whole = bm_model_solution(self->model, solution)->sites == BM_SITES_POINTS;
    for (int n = 0; is_whole && n < dimensions + 2; n++) {
        int64_t variable = find_in(self->model, solution, bmi_q_array_name(dimensions, 0, n).text);
        if (variable < 0 && n > dimensions) {
            variable = find_in(self->model, solution, "StagnationEnergy"); /* VTK's name */
        }
        bool is_momentum = n > 0 && n <= dimensions;
        components += is_momentum && variable >= 0;
        is_whole = is_momentum || variable >= 0;
        BMI_TRY(BMI_PUSH(&self->flow, variable));
    }
    is_whole = is_whole && components >= bmi_min(self->model->dimension, 2);
    for (int n = 1; is_whole && components < self->model->dimension && n <= dimensions; n++) {
        if (self->flow.items[n] < 0) {
            bmi_job_remark(self->out->job, "the q file has zeros for %s, which the solution lacks",
                           bmi_q_array_name(dimensions, 0, n).text);
        }
    }
    self->solution = is_whole ? solution : -1;
    self->flow.count = is_whole ? self->flow.count : 0;
    return BM_OK;
}

static bm_status add_overflow_arrays(writer *self)
{
    enum { FIRST_SPECIES = BMI_Q_FLOW_ARRAYS + 1 };
    while (find_in(self->model, self->solution,
                   bmi_q_array_name(3, INT32_MAX, FIRST_SPECIES + self->species).text) >= 0) {
        self->species++;
    }
    for (int64_t variable;
         (variable = find_in(self->model, self->solution,
                             bmi_q_array_name(3, self->species, self->flow.count).text)) >= 0;) {
        BMI_TRY(BMI_PUSH(&self->flow, variable));
    }
    self->species = self->flow.count > FIRST_SPECIES ? self->species : 0;
    return BM_OK;
}

/* By default a solution keeps OVERFLOW's header, in the layouts where other readers know it. */
static bm_status choose_kind(writer *self)
{
    const bmi_plot3d_layout *layout = &self->out->layout;
    const char *asked = bm_job_setting(self->out->job, "q-header");
    bool is_overflow =
        asked ? strcmp(asked, "overflow") == 0
              : layout->marker_size == VTK_MARKER_SIZE && layout->dimensions == 3 &&
                    find_constant(self->model->blocks.items, self->solution,
                                  bmi_q_constant_name(0, BMI_Q_PLAIN_CONSTANTS).text, &(double){0});
    if (is_overflow && layout->dimensions < 3) {
        return BMI_FAIL(BM_ERROR_UNSUPPORTED, "q-header=overflow needs dimensions=3");
    }
    self->kind = is_overflow ? BMI_Q_OVERFLOW : BMI_Q_PLAIN;
    return is_overflow ? add_overflow_arrays(self) : BM_OK;
}

static bool is_in_flow(const writer *self, int64_t variable)
{
    for (int64_t n = 0; n < self->flow.count; n++) {
        if (self->flow.items[n] == variable) {
            return true;
        }
    }
    return false;
}

static bm_status share_out(writer *self)
{
    const bm_model *model = self->model;
    for (int64_t n = bm_model_solution_count(model) - 1; n >= 0 && self->solution < 0; n--) {
        BMI_TRY(try_solution(self, n));
    }
    BMI_TRY(self->solution >= 0 ? choose_kind(self) : BM_OK);
    bmi_listing at_cells = {0};
    bmi_listing unfit = {0};
    for (int64_t n = 0; n < bm_model_variable_count(model); n++) {
        if (bm_model_variable(model, n)->sites == BM_SITES_CELLS) {
            bmi_listing_add(&at_cells, "%s",
                            bmi_variable_text(model, bmi_variable_at(model, n)).text);
        } else if (!is_in_flow(self, n)) {
            BMI_TRY(BMI_PUSH(&self->functions, n));
            BMI_TRY(bmi_add_column_for(&self->names, model, n, false));
            const char *name = bm_model_variable(model, n)->name;
            bmi_list_unfit_name(&unfit, name, ";", SIZE_MAX);
            BMI_TRY(self->out->job->fill ? bmi_require_own_name(&self->names, name, ";", SIZE_MAX)
                                         : BM_OK);
        }
    }
    if (*unfit.text) {
        bmi_job_warn(
            self->out->job,
            "a .nam cannot hold these names, so ';' becomes ',' and a control code '?': %s",
            unfit.text);
    }
    if (*at_cells.text && self->out->job->fill) {
        return BMI_FAIL(BM_ERROR_UNSUPPORTED,
                        "Plot3D has values at points only; write CGNS (.cgns) for these, which lie "
                        "in cells: %s",
                        at_cells.text);
    }
    if (*at_cells.text) {
        bmi_job_warn(self->out->job,
                     "left out, because Plot3D's solutions have values at points, not cells: %s",
                     at_cells.text);
    }
    return BM_OK;
}

static bool has_place_for(const writer *self, int64_t solution, const char *constant)
{
    for (int64_t n = 0;
         solution == self->solution && n < bmi_q_constant_count(self->kind, self->species); n++) {
        if (strcmp(bmi_q_constant_name(self->species, n).text, constant) == 0) {
            return true;
        }
    }
    return false;
}

static bm_status list_lost_constants(const writer *self, const bm_block *block, bmi_names *lost)
{
    for (int64_t s = 0; s < bm_model_solution_count(self->model); s++) {
        bool is_written = bm_model_solution(self->model, s)->sites == BM_SITES_POINTS;
        for (int64_t n = 0; is_written && n < bm_block_constant_count(block, s); n++) {
            const char *name = bm_block_constant(block, s, n, NULL);
            BMI_TRY(has_place_for(self, s, name) ? BM_OK : bmi_names_set(lost, name, 0));
        }
    }
    return BM_OK;
}

static bm_status warn_of_constants(const writer *self)
{
    bmi_names lost = {0};
    bm_status status = BM_OK;
    for (int64_t n = 0; status == BM_OK && n < self->model->blocks.count; n++) {
        status = list_lost_constants(self, &self->model->blocks.items[n], &lost);
    }
    bmi_listing list = {0};
    for (int64_t n = 0; n < lost.entries.count; n++) {
        bmi_listing_add(&list, "%s", lost.entries.items[n].name);
    }
    if (status == BM_OK && *list.text && self->out->job->fill) {
        status = BMI_FAIL(BM_ERROR_UNSUPPORTED,
                          "Plot3D has no constants but Mach, Alpha, Reynolds and Time, and those "
                          "only beside density, momentum and energy; write CGNS (.cgns), or leave "
                          "out: %s",
                          list.text);
    } else if (status == BM_OK && *list.text) {
        bmi_job_warn(self->out->job, "left out, because no q file's header has them: %s",
                     list.text);
    }
    bmi_names_free(&lost);
    return status;
}

static bm_status write_constants(const writer *self, const bm_block *block)
{
    bmi_plot3d_output *out = self->out;
    int64_t count = bmi_q_constant_count(self->kind, self->species);
    int64_t integers = self->kind == BMI_Q_OVERFLOW;
    bmi_plot3d_begin_record(out, (count - integers) * out->layout.real_size +
                                     integers * (int64_t)sizeof(int32_t));
    double values[BMI_Q_PLAIN_CONSTANTS];
    for (int64_t n = 0; n < count; n++) {
        /* The first four share a line of text. */
        double *value = &values[n < BMI_Q_PLAIN_CONSTANTS ? n : 0];
        find_constant(block, self->solution, bmi_q_constant_name(self->species, n).text, value);
        if (n == BMI_Q_INTEGER_CONSTANT) {
            bool fits = isfinite(*value) && fabs(*value) <= INT32_MAX;
            bmi_plot3d_put_integers(out, &(int32_t){fits ? (int32_t)*value : 0}, 1);
        } else if (n + 1 >= BMI_Q_PLAIN_CONSTANTS) {
            BMI_TRY(bmi_plot3d_put_reals(out, values, n < BMI_Q_PLAIN_CONSTANTS ? n + 1 : 1));
        }
    }
    return BM_OK;
}

static bm_status write_record(bmi_plot3d_output *out, const bm_block *block, bm_range range,
                              const variable_list *variables)
{
    bmi_chunks *chunks = &out->chunks;
    bmi_plot3d_begin_record(out,
                            bmi_range_points(range) * variables->count * out->layout.real_size);
    for (int64_t n = 0; n < variables->count; n++) {
        if (variables->items[n] >= 0 && bmi_plot3d_leaves_slots(out)) {
            BMI_TRY(bmi_plot3d_leave_array(out, block, variables->items[n]));
            continue;
        }
        bmi_block_array array = bmi_array_of_variable(variables->items[n], BM_VALUE_FLOAT64);
        bmi_chunks_start(chunks, block, range, &array, BMI_BY_COMPONENT);
        while (bmi_chunks_next(chunks)) {
            BMI_TRY(bmi_plot3d_put_reals(out, chunks->values.items, chunks->count));
            BMI_TRY(bmi_sink_status(out->records.sink));
        }
    }
    return chunks->status;
}

static bm_status write_content(const writer *self, const variable_list *variables)
{
    bmi_plot3d_output *out = self->out;
    bool is_q = variables == &self->flow;
    int counts = is_q && self->kind == BMI_Q_OVERFLOW ? 2 : 0;
    bmi_plot3d_put_header(out, is_q ? 0 : (int32_t)variables->count, counts);
    bmi_plot3d_put_integers(out, (int32_t[]){(int32_t)variables->count, (int32_t)self->species},
                            counts);
    for (int64_t n = 0; n < self->model->blocks.count; n++) {
        const bm_block *block = &self->model->blocks.items[n];
        BMI_TRY(is_q ? write_constants(self, block) : BM_OK);
        bm_range range;
        for (int64_t k = 0; bmi_plot3d_record_range(out, block, k, &range); k++) {
            BMI_TRY(write_record(out, block, range, variables));
        }
    }
    return BM_OK;
}

static bm_status write_q(const writer *self)
{
    return write_content(self, &self->flow);
}

static bm_status write_functions(const writer *self)
{
    return write_content(self, &self->functions);
}

static bm_status write_names(const writer *self)
{
    for (int64_t n = 0; n < self->names.entries.count; n++) {
        for (const char *at = self->names.entries.items[n].name; *at; at++) {
            bmi_sink_char(self->out->records.sink, (char)(*at == ';' ? ',' : *at));
        }
        bmi_sink_char(self->out->records.sink, '\n');
    }
    return BM_OK;
}

/* Only its whole length tells a solution from a grid, so these probes open the file again. */
static int32_t probe_q(const char *path, const char *head, int64_t head_size, int64_t file_size)
{
    (void)head, (void)head_size, (void)file_size;
    return bmi_q_count_arrays(path, false) > 0 ? BM_PROBE_LIKELY : BM_PROBE_NO;
}

static int32_t probe_f(const char *path, const char *head, int64_t head_size, int64_t file_size)
{
    (void)head, (void)head_size, (void)file_size;
    return bmi_q_count_arrays(path, true) > 0 ? BM_PROBE_LIKELY : BM_PROBE_NO;
}

/* Any text may be a list of names. It is ours if it fits the function file beside it. */
static int32_t probe_nam(const char *path, const char *head, int64_t head_size, int64_t file_size)
{
    static const char *const suffixes[] = {".f", ".f.gz"};
    (void)head, (void)head_size, (void)file_size;
    bmi_names names = {0};
    bool fits = false;
    bool is_read = bmi_q_read_names(path, NULL, &names) == BM_OK && names.entries.count > 0;
    for (int n = 0; is_read && !fits && n < BMI_COUNT_OF(suffixes); n++) {
        char *other = bmi_plot3d_companion(path, suffixes[n]);
        fits = other && bmi_file_exists(other) &&
               bmi_q_count_arrays(other, true) == names.entries.count;
        free(other);
    }
    bmi_names_free(&names);
    return fits ? BM_PROBE_LIKELY : BM_PROBE_NO;
}

static bm_status write_at(const writer *self, const char *path, bm_probe_fn probe,
                          bm_status (*write)(const writer *))
{
    bmi_plot3d_output *out = self->out;
    if (strcmp(path, out->job->path) == 0) {
        return BMI_FAIL_IN(BM_ERROR_ARGUMENT, path,
                           "the solution goes beside the grid under this name; give the grid "
                           "another suffix, such as .x");
    }
    BMI_TRY(bm_job_protect(out->job, path, probe));
    BMI_TRY(bmi_plot3d_open_output(out, path));
    return bmi_plot3d_close_output(out, write(self));
}

static bm_status write_companion(const writer *self, const char *suffix, bm_probe_fn probe,
                                 bm_status (*write)(const writer *))
{
    char *path = bmi_plot3d_companion(self->out->job->path, suffix);
    bm_status status = path ? write_at(self, path, probe, write) : BM_ERROR_MEMORY;
    free(path);
    return status;
}

/* A solution that was not read is not ours to remove, but it belongs to the grid that we replace.
 */
static bm_status remark_on_old(const bm_job *job, const char *suffix, bm_probe_fn probe)
{
    char *path = bmi_plot3d_companion(job->path, suffix);
    if (!path) {
        return BM_ERROR_MEMORY;
    }
    if (bmi_file_exists(job->path) && bmi_file_exists(path) && probe(path, NULL, 0, 0)) {
        bmi_job_remark(job,
                       "%s stays as it was, and may not fit the new grid; read it with the old "
                       "grid (--solution) to carry it along",
                       path);
    }
    free(path);
    return BM_OK;
}

static bm_status write_files(writer *self)
{
    const bm_job *job = self->out->job;
    bool zips = bmi_plot3d_is_named_gzip(job->path);
    const char *q = zips ? ".q.gz" : ".q";
    const char *f = zips ? ".f.gz" : ".f";
    if (self->out->has_solution) {
        BMI_TRY(share_out(self));
        BMI_TRY(warn_of_constants(self));
    }
    BMI_TRY(self->flow.count > 0 ? write_companion(self, q, probe_q, write_q)
                                 : remark_on_old(job, q, probe_q));
    if (self->functions.count == 0) {
        return remark_on_old(job, f, probe_f);
    }
    BMI_TRY(write_companion(self, f, probe_f, write_functions));
    return write_companion(self, ".nam", probe_nam, write_names);
}

bm_status bmi_plot3d_write_solutions(bmi_plot3d_output *out)
{
    if (bm_job_is_stream(out->job) && out->job->fill) {
        return BMI_FAIL(BM_ERROR_UNSUPPORTED, "no solution file can lie beside a stream");
    }
    if (bm_job_is_stream(out->job)) {
        if (out->model->solutions) {
            bmi_job_warn(out->job,
                         "left out, because no file can lie beside a stream: the solutions");
        }
        return BM_OK;
    }
    out->has_solution = out->model->solutions != NULL;
    writer self = {.out = out, .model = out->model, .solution = -1};
    bm_status status = write_files(&self);
    free(self.flow.items);
    free(self.functions.items);
    bmi_names_free(&self.names);
    return status;
}
