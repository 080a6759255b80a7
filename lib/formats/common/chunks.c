#include "formats/common/chunks.h"

#include "model/source/values.h"

#include <blockmesh/model.h>

static bm_status copy_coordinates(const bmi_block_array *array, const bm_block *block,
                                  const bm_range *range, const bm_points *to)
{
    (void)array;
    return bm_block_copy_points(block, range, to);
}

static bm_status copy_iblank(const bmi_block_array *array, const bm_block *block,
                             const bm_range *range, const bm_points *to)
{
    (void)array;
    return bm_block_copy_iblank(block, range, (void *)to->x, to->stride);
}

const bmi_block_array bmi_coordinates = {3, copy_coordinates, .type = BM_VALUE_FLOAT64};
const bmi_block_array bmi_iblank = {1, copy_iblank, .type = BM_VALUE_INT32};

static bm_status copy_variables(const bmi_block_array *array, const bm_block *block,
                                const bm_range *range, const bm_points *to)
{
    void *const targets[3] = {to->x, to->y, to->z};
    for (int c = 0; c < 3; c++) {
        if (targets[c] && array->variables[c] < 0) {
            bmi_copy_range(*range, bmi_value_size(array->type), targets[c], to->stride,
                           &(int64_t){0}, (int64_t[3]){0});
        } else if (targets[c]) {
            BMI_TRY(bm_block_copy_values(block, array->variables[c], range, array->type, targets[c],
                                         to->stride));
        }
    }
    return BM_OK;
}

bmi_block_array bmi_array_of_variable(int64_t variable, bm_value_type type)
{
    return (bmi_block_array){1, copy_variables, type, {variable}};
}

bmi_block_array bmi_array_of_vector(const bm_variable *component, bm_value_type type)
{
    const int64_t *all = component->components;
    return (bmi_block_array){3, copy_variables, type, {all[0], all[1], all[2]}};
}

int64_t bmi_count_values(const bm_model *model, bool with_rind)
{
    int64_t count = 0;
    for (int64_t b = 0; bm_model_variable_count(model) > 0 && b < bm_model_block_count(model);
         b++) {
        const bm_block *block = bm_model_block(model, b);
        for (int64_t n = 0; n < bm_model_variable_count(model); n++) {
            bm_range range;
            bm_block_variable_range(block, n, with_rind, &range);
            count += bm_block_has_variable(block, n) ? bmi_range_points(range) : 0;
        }
    }
    return count;
}

void bmi_chunks_start(bmi_chunks *chunks, const bm_block *block, bm_range range,
                      const bmi_block_array *array, bmi_chunk_order order)
{
    chunks->block = block;
    chunks->array = array;
    chunks->order = order;
    chunks->whole = range;
    chunks->next = chunks->first_component = 0;
    /* Where all components fit, a source that computes its points does so only once. */
    bool one_by_one = order == BMI_BY_COMPONENT && bmi_range_points(range) > chunks->most_points;
    chunks->components = one_by_one ? 1 : array->components;
}

static bm_range with_fastest_axis_first(const bmi_chunks *chunks, bm_range r)
{
    bm_range swapped = {{r.lo[2], r.lo[1], r.lo[0]}, {r.hi[2], r.hi[1], r.hi[0]}};
    return chunks->order == BMI_BY_POINT_K_FASTEST ? swapped : r;
}

static bool advance(bmi_chunks *chunks)
{
    bm_range whole = with_fastest_axis_first(chunks, chunks->whole);
    bm_range range;
    while (!bmi_range_chunk(whole, chunks->most_points, chunks->next++, &range)) {
        chunks->next = 0;
        chunks->first_component += chunks->components;
        if (chunks->first_component >= chunks->array->components) {
            return false;
        }
    }
    chunks->range = with_fastest_axis_first(chunks, range);
    chunks->points = bmi_range_points(range);
    chunks->count = chunks->points * chunks->components;
    return true;
}

static bm_status fetch(bmi_chunks *chunks)
{
    BMI_TRY(BMI_RESERVE(&chunks->values, chunks->count));
    bool by_point = chunks->order >= BMI_BY_POINT;
    double *starts[3] = {NULL};
    for (int c = 0; c < chunks->components; c++) {
        int64_t offset = (by_point ? c : c * chunks->points) * bmi_value_size(chunks->array->type);
        starts[chunks->first_component + c] = (void *)((char *)chunks->values.items + offset);
    }
    bm_points to = {starts[0], starts[1], starts[2], {0}};
    int64_t step = by_point ? chunks->components : 1;
    for (int n = 0; n < 3; n++) {
        int axis = chunks->order == BMI_BY_POINT_K_FASTEST ? 2 - n : n;
        to.stride[axis] = step;
        step *= bmi_range_length(chunks->range, axis);
    }
    BMI_TRY(chunks->array->copy(chunks->array, chunks->block, &chunks->range, &to));
    bool counts = chunks->array == &bmi_coordinates ||
                  (chunks->array->copy == copy_variables && chunks->total_values > 0);
    chunks->done += counts ? chunks->count : 0;
    double total = 3 * (double)chunks->total + (double)chunks->total_values;
    return bm_job_progress(chunks->job, total > 0 ? fmin((double)chunks->done / total, 1) : 0);
}

bool bmi_chunks_next(bmi_chunks *chunks)
{
    return chunks->status == BM_OK && advance(chunks) && (chunks->status = fetch(chunks)) == BM_OK;
}
