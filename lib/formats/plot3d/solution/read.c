/* Adds the arrays of a q or function file to a model. Those of a binary file stay in it. */
#include "formats/plot3d/plot3d.h"
#include "formats/plot3d/solution/names.h"
#include "formats/plot3d/solution/solution.h"
#include "model/builder/builder.h"
#include "model/solution/solution.h"
#include "support/io/path.h"
#include "support/sized.h"

#include <stdio.h>

enum { TAPE_BLOCK = 512, NAME_ROOM = 256 };

static const char ORDER_KEY[] = "plot3d.order";

typedef struct reader {
    bm_job job;
    const bm_model *grid;
    bmi_q_input input;
    bmi_q_fit fit;
    bmi_names names;
    char solution[NAME_ROOM];
    bm_builder *builder;
} reader;

bm_status bmi_plot3d_note_order(bm_builder *builder, bmi_order order)
{
    static const bmi_order orders[BMI_ORDER_COUNT] = {0, 1, 2, 3};
    return order == BMI_ORDER_WHOLE
               ? BM_OK
               : bm_builder_attach(builder, ORDER_KEY, NULL, (void *)&orders[order]);
}

/* The length of the record in which a block's values start, from there on. */
static int64_t first_record(const bmi_q_fit *fit, const bmi_q_block *block)
{
    const int64_t *end = fit->frame->records.ends.items;
    while (*end <= block->stored.start) {
        end++;
    }
    return *end - block->stored.start;
}

/* Records overrule the grid if they can be only planes, only points, or only arrays. */
static bmi_order find_order(const reader *self)
{
    const bmi_q_fit *fit = &self->fit;
    const bmi_order *noted = bm_model_attachment(self->grid, ORDER_KEY);
    bmi_order order = noted ? *noted : BMI_ORDER_WHOLE;
    const bmi_q_block *block = fit->blocks.items;
    while (block < fit->blocks.items + fit->blocks.count - 1 &&
           (block->stored.size[2] == 1 || block->stored.size[2] == block->arrays)) {
        block++;
    }
    const int64_t *size = block->stored.size;
    if (fit->layout.marker_size == 0 || block->arrays == size[2] || block->arrays == 1) {
        return order;
    }
    int64_t values = first_record(fit, block) / fit->layout.real_size;
    int64_t plane = size[0] * size[1];
    if (values == plane * size[2] ||
        (values == plane * size[2] * block->arrays && size[2] > 1 && order == BMI_ORDER_PLANES)) {
        return BMI_ORDER_WHOLE;
    }
    if (order >= BMI_ORDER_POINTS) {
        return order;
    }
    return values == block->arrays           ? BMI_ORDER_POINTS
           : values == plane * block->arrays ? BMI_ORDER_PLANES
                                             : order;
}

static bool has_any_array(const reader *self)
{
    const bmi_solutions *solutions = self->grid->solutions;
    for (int64_t n = 0; solutions && n < self->names.entries.count; n++) {
        const char *name = self->names.entries.items[n].name;
        if (bmi_catalogue_find(solutions->catalogue,
                               bmi_variable_key(self->solution, name, BM_SITES_POINTS))) {
            return true;
        }
    }
    return false;
}

/* Nothing is replaced: if a name is taken, the file makes a solution that is named after it. */
static void name_solution(reader *self)
{
    const char *file = bmi_path_name(self->job.path);
    snprintf(self->solution, NAME_ROOM, BMI_DEFAULT_SOLUTION);
    for (int n = 1; has_any_array(self); n++) {
        snprintf(self->solution, NAME_ROOM, n > 1 ? "%.200s %d" : "%.200s", file, n);
    }
}

static bm_status add_array(reader *self, int64_t block, int array)
{
    const bmi_q_fit *fit = &self->fit;
    bmi_stored_block stored = fit->blocks.items[block].stored;
    /* A file in 2-D leaves out the flat axis, whichever that is. */
    memcpy(stored.size, self->grid->blocks.items[block].size, sizeof stored.size);
    bmi_stored_grid storage = bmi_plot3d_storage(&fit->layout);
    storage.blocks = &(bmi_stored_blocks){&stored, 1, 1};
    storage.arrays = (int)fit->blocks.items[block].arrays;
    bmi_array_place place = bmi_place_array(&storage, 0, array);

    bm_variable_spec spec = bmi_variable_spec();
    spec.block = block;
    spec.solution = self->solution;
    spec.name = self->names.entries.items[array].name;
    spec.sites = BM_SITES_POINTS;
    spec.type = fit->layout.real_size == sizeof(float) ? BM_VALUE_FLOAT32 : BM_VALUE_FLOAT64;
    bmi_file *file = fit->layout.text ? self->input.scratch.file : fit->frame->content;
    if (file) {
        int64_t unit = fit->layout.text ? sizeof(double) : 1;
        bmi_file_array in_file = {
            file,
            unit * place.start,
            {unit * place.stride[0], unit * place.stride[1], unit * place.stride[2]},
            .swap = !fit->layout.text && storage.swap};
        return bmi_builder_add_variable(self->builder, &spec, &in_file);
    }
    spec.values = self->input.numbers + place.start;
    memcpy(spec.stride, place.stride, sizeof place.stride);
    spec.borrow = 1;
    spec.release = bmi_value_store_release;
    spec.payload = bmi_value_store_retain(self->input.store);
    return bmi_builder_add_variable(self->builder, &spec, NULL);
}

static bm_status add_constants(reader *self, int64_t block)
{
    const bmi_q_fit *fit = &self->fit;
    int64_t place = fit->blocks.items[block].constants;
    for (int64_t n = 0; n < bmi_q_constant_count(fit->kind, fit->species); n++) {
        bool is_real = n != BMI_Q_INTEGER_CONSTANT;
        double value;
        BMI_TRY(bmi_q_take(&self->input, fit->frame,
                           is_real ? fit->layout.real_size : fit->layout.integer_size, is_real,
                           &place, &value));
        BMI_TRY(bm_builder_set_constant(self->builder, block, self->solution,
                                        bmi_q_constant_name(fit->species, n).text, value));
    }
    return BM_OK;
}

static bm_status add_blocks(reader *self)
{
    const bmi_q_fit *fit = &self->fit;
    int64_t most = 0;
    for (int64_t n = 0; n < fit->blocks.count; n++) {
        most = bmi_max(most, fit->blocks.items[n].arrays);
    }
    BMI_TRY(bmi_q_name_arrays(&self->job, fit, most, &self->names));
    name_solution(self);
    BMI_TRY(bm_builder_from_model(self->grid, 1, self->job.context, &self->builder));
    for (int64_t n = 0; n < fit->blocks.count; n++) {
        for (int array = 0; array < fit->blocks.items[n].arrays; array++) {
            BMI_TRY(add_array(self, n, array));
        }
        BMI_TRY(add_constants(self, n));
    }
    return BM_OK;
}

static bm_status read_file(reader *self, bm_model **result)
{
    bmi_q_fit *fit = &self->fit;
    bmi_plot3d_layout requested;
    BMI_TRY(bmi_job_check_settings(&self->job, &bmi_plot3d_format));
    BMI_TRY(bmi_plot3d_requested_layout(&self->job, &requested));
    BMI_TRY(bmi_q_open(&self->input, self->job.path, requested, self->job.context));
    BMI_TRY(bmi_q_search(&self->input, self->grid, fit));
    BMI_TRY(fit->grade >= BMI_Q_PADDED ? BM_OK : bmi_q_explain(&self->input, self->grid, fit));
    BMI_TRY(bmi_q_check_remarks(&self->input, fit, &self->job));
    if (fit->grade == BMI_Q_PADDED && fit->layout.marker_size == 0 &&
        fit->frame->size % TAPE_BLOCK != 0) {
        bmi_job_warn(&self->job,
                     "%" PRId64 " zero bytes after the last block were taken as padding",
                     fit->frame->size - fit->end);
    }
    int order = requested.order == BMI_PLOT3D_ANY ? (int)find_order(self) : requested.order;
    fit->layout.order =
        order == BMI_ORDER_PLANES && fit->layout.dimensions < 3 ? BMI_ORDER_WHOLE : order;
    BMI_TRY(add_blocks(self));
    BMI_TRY(bm_builder_finish(self->builder, result));
    (*result)->as_read = self->grid->as_read;
    (*result)->joins_meet = self->grid->joins_meet;
    (*result)->found_connections = self->grid->found_connections;
    return BM_OK;
}

bm_status bm_model_read_solution(const bm_model *model, const char *path,
                                 const bm_read_options *options, const bm_context *context,
                                 bm_model **result)
{
    BMI_REQUIRE(result);
    *result = NULL;
    BMI_REQUIRE(model);
    BMI_REQUIRE(path);
    bm_read_options own;
    BMI_TRY(bm_read_options_init(&own, sizeof own));
    BMI_TRY(bmi_sized_accept(&own, sizeof own, options));
    if (own.reserved) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "the reserved field of the read options is not 0");
    }
    if (own.format && strcmp(own.format, bmi_plot3d_format.name) != 0) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "only plot3d has solution files, not '%s'", own.format);
    }
    if (model->blocks.count == 0) {
        return BMI_FAIL_IN(BM_ERROR_DATA, path, "the grid has no blocks for a solution");
    }
    reader self = {.job = {.path = path,
                           .context = context,
                           .settings = own.settings,
                           .setting_count = own.setting_count},
                   .grid = model};
    bm_status status = bmi_q_close(&self.input, read_file(&self, result));
    bm_builder_free(self.builder);
    bmi_names_free(&self.names);
    free(self.fit.blocks.items);
    return bmi_keep_if_ok(status, result);
}
