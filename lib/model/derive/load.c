/* Copies of a model: one whose arrays lie in memory, and one that takes more variables. */
#include "model/builder/builder.h"
#include "model/derive/derive.h"
#include "model/solution/solution.h"
#include "support/parallel.h"

typedef struct loading {
    const bm_model *model;
    bm_source **sources;
} loading;

static bm_status load_block(int64_t index, int32_t worker, void *payload)
{
    (void)worker;
    const loading *job = payload;
    bm_source *source = job->model->blocks.items[index].source;
    return source ? bmi_source_in_memory(source, true, &job->sources[index]) : BM_OK;
}

static void use_loaded_source(const bm_block *block, bm_block_spec *spec, void *payload)
{
    spec->source = ((const loading *)payload)->sources[bmi_block_index(block)];
}

/* Counts the arrays that it has made, also if it fails. */
static bm_status load_arrays(const bm_block *block, bmi_block_values values,
                             bmi_value_array *arrays, int64_t *count)
{
    for (int64_t n = 0; n < values.contents->variables.count; n++) {
        const bmi_held_variable *held = &values.contents->variables.items[n];
        const bmi_variable *variable =
            bmi_catalogue_find(block->model->solutions->catalogue, held->key);
        bmi_value_request request;
        BMI_TRY(bmi_value_array_new(held->key, held->sites, bmi_loaded_type(held, variable),
                                    bmi_held_range(held, block->size), &arrays[n], &request));
        ++*count;
        BMI_TRY(bmi_read_values(values.source, variable, &request));
    }
    return BM_OK;
}

/* `payload` is the new model, which no one else has seen yet. */
static bm_status load_values(int64_t index, int32_t worker, void *payload)
{
    (void)worker;
    bm_model *model = payload;
    bmi_block_values *values = &model->solutions->blocks[index];
    if (!values->source || bmi_values_are_in_memory(values->source)) {
        return BM_OK;
    }
    const bm_block *block = &model->blocks.items[index];
    bmi_value_array *arrays;
    int64_t count = 0;
    BMI_TRY(BMI_NEW(arrays, values->contents->variables.count));
    bm_status status = load_arrays(block, *values, arrays, &count);
    bm_source_release(values->source);
    bm_status made = bmi_source_from_arrays(block->size, arrays, count, NULL, &values->source);
    return status == BM_OK ? made : status;
}

bm_status bm_model_load(const bm_model *model, const bm_context *context, bm_model **result)
{
    BMI_REQUIRE(result);
    *result = NULL;
    BMI_REQUIRE(model);
    loading job = {.model = model};
    BMI_TRY(BMI_NEW_ZEROED(job.sources, model->blocks.count));
    bmi_derivation plan = {.input = model, .edit_block = use_loaded_source, .payload = &job};
    bm_status status = bmi_parallel_for(context, "loading", model->blocks.count, load_block, &job);
    status = status == BM_OK ? bmi_derive(&plan, context, result) : status;
    for (int64_t n = 0; n < model->blocks.count; n++) {
        bm_source_release(job.sources[n]);
    }
    free(job.sources);
    if (status == BM_OK && model->solutions) {
        status = bmi_parallel_for(context, "loading solutions", model->blocks.count, load_values,
                                  *result);
    }
    return bmi_keep_if_ok(status, result);
}

bm_status bm_builder_from_model(const bm_model *model, int32_t keep_solutions,
                                const bm_context *context, bm_builder **builder)
{
    BMI_REQUIRE(builder);
    *builder = NULL;
    BMI_REQUIRE(model);
    bm_model *copy;
    BMI_TRY(bmi_derive(&(bmi_derivation){.input = model}, context, &copy));
    if (!keep_solutions && copy->solutions) {
        copy->origin.has_more = true;
        bmi_model_free_solutions(copy);
    }
    if (BMI_NEW(*builder, 1) != BM_OK) {
        bm_model_free(copy);
        return BM_ERROR_MEMORY;
    }
    **builder =
        (bm_builder){.context = bmi_context_copy(context), .model = copy, .is_reopened = true};
    return BM_OK;
}
