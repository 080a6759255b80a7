/* Sets a field up: its options, the layout of each array, and which components are vectors. All is
 * checked here, so that exchange.c can move values without a look at them. */
#include "ops/halo/field.h"

#include "support/sized.h"

#include <blockmesh/transport.h>

#include <math.h>

/* How far a rotation may lean out of the x-y plane, in radians: a hundred times the rounding of
 * one that was stored in single precision. */
static const double IN_PLANE = 1e-5;

static const bm_field_options DEFAULTS = {.struct_size = sizeof(bm_field_options), .components = 1};

bm_status bm_field_options_init(bm_field_options *options, uint64_t struct_size)
{
    return bmi_sized_init(options, struct_size, &DEFAULTS, sizeof DEFAULTS);
}

static bm_status check_options(const bm_field_options *options)
{
    if (options->components < 1) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "expected at least 1 component, found %d",
                        options->components);
    }
    if (options->type < BM_VALUE_FLOAT64 || options->type > BM_VALUE_INT32) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "there is no value type %d", options->type);
    }
    if (options->reserved != 0) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "the reserved option must be 0");
    }
    return BM_OK;
}

bm_status bm_field_new(const bm_halo *halo, const bm_field_options *options, bm_field **field)
{
    BMI_REQUIRE(field);
    *field = NULL;
    BMI_REQUIRE(halo);
    bm_field made = {.halo = (bm_halo *)halo, .options = DEFAULTS};
    BMI_TRY(bmi_sized_accept(&made.options, sizeof made.options, options));
    BMI_TRY(check_options(&made.options));
    bool wide = made.options.type == BM_VALUE_FLOAT64 || made.options.type == BM_VALUE_INT64;
    made.value_size = wide ? 8 : 4;
    BMI_TRY(BMI_NEW_ZEROED(made.arrays, halo->blocks.count));
    if (BMI_NEW(*field, 1) != BM_OK) {
        free(made.arrays);
        return BM_ERROR_MEMORY;
    }
    atomic_fetch_add(&made.halo->references, 1);
    **field = made;
    return BM_OK;
}

void bm_field_free(bm_field *field)
{
    if (field) {
        bm_halo_free(field->halo);
        free(field->arrays);
        free(field->vectors.items);
        free(field);
    }
}

const bm_halo *bm_field_halo(const bm_field *field)
{
    BMI_REQUIRE_OR(field, NULL);
    return field->halo;
}

int32_t bm_field_component_count(const bm_field *field)
{
    BMI_REQUIRE_OR(field, -1);
    return field->options.components;
}

bm_value_type bm_field_type(const bm_field *field)
{
    BMI_REQUIRE_OR(field, -1);
    return field->options.type;
}

int32_t bm_field_is_interleaved(const bm_field *field)
{
    BMI_REQUIRE_OR(field, -1);
    return field->options.interleaved != 0;
}

void bmi_field_packed_steps(const bm_field *field, const bmi_box *sites,
                            int64_t step[BMI_VALUE_AXES])
{
    bool interleaved = field->options.interleaved != 0;
    int64_t bytes = interleaved ? bmi_field_bytes(field, 1) : field->value_size;
    for (int a = 0; a < 3; a++) {
        step[a] = bytes;
        bytes *= (int64_t)sites->hi[a] - sites->lo[a] + 1;
    }
    step[BMI_COMPONENT_AXIS] = interleaved ? field->value_size : bytes;
}

static bm_status take_strides(const bm_field *field, bm_range sites, const int64_t stride[4],
                              int64_t step[BMI_VALUE_AXES])
{
    static const char *const names[] = {"along i", "along j", "along k", "between components"};
    for (int a = 0; a < BMI_VALUE_AXES; a++) {
        int64_t count = a < 3 ? bmi_range_length(sites, a) : field->options.components;
        int64_t most = BMI_INDEX_MAX / field->value_size / count;
        if (count > 1 && (stride[a] == 0 || stride[a] < -most || stride[a] > most)) {
            return BMI_FAIL(BM_ERROR_ARGUMENT, "the stride %s cannot be %" PRId64, names[a],
                            stride[a]);
        }
        step[a] = count > 1 ? stride[a] * field->value_size : 0;
    }
    return BM_OK;
}

bm_status bm_field_bind(bm_field *field, int64_t block, void *values, const int64_t stride[4])
{
    BMI_REQUIRE(field);
    BMI_REQUIRE(values);
    int32_t slot = bmi_halo_slot(field->halo, block);
    if (slot < 0) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "block %" PRId64 " is not one of the plan's own", block);
    }
    const bmi_box *sites = &field->halo->blocks.items[slot].sites;
    if (bmi_field_bytes(field, bmi_range_points(bmi_box_range(*sites))) > BMI_INDEX_MAX) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "no array can hold block %" PRId64, block);
    }
    bmi_values array = {.first = values};
    if (stride) {
        BMI_TRY(take_strides(field, bmi_box_range(*sites), stride, array.step));
    } else {
        bmi_field_packed_steps(field, sites, array.step);
    }
    field->bound_count += !field->arrays[slot].first;
    field->arrays[slot] = array;
    return BM_OK;
}

bm_sites bm_field_sites(const bm_field *field)
{
    BMI_REQUIRE_OR(field, -1);
    return field->halo->options.sites;
}

bm_status bm_field_array(const bm_field *field, int64_t block, bm_range *range, void **values,
                         int64_t stride[4])
{
    BMI_REQUIRE(field);
    BMI_REQUIRE(range);
    BMI_REQUIRE(values);
    BMI_REQUIRE(stride);
    int32_t slot = bmi_halo_slot(field->halo, block);
    if (slot < 0 || !field->arrays[slot].first) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "the block with index %" PRId64 " %s", block,
                        slot < 0 ? "is not one of the plan's own" : "has no array bound");
    }
    *range = bmi_box_range(field->halo->blocks.items[slot].sites);
    *values = field->arrays[slot].first;
    for (int a = 0; a < BMI_VALUE_AXES; a++) {
        stride[a] = field->arrays[slot].step[a] / field->value_size;
    }
    return BM_OK;
}

static bm_status check_components(const bm_field *field, int32_t first, int32_t count)
{
    if (field->options.type != BM_VALUE_FLOAT64 && field->options.type != BM_VALUE_FLOAT32) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "a field of integers cannot hold a vector");
    }
    if (count != 2 && count != 3) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "expected a vector of 2 or 3 components, found %d",
                        count);
    }
    if (first < 0 || first > field->options.components - count) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "%d components from %d on do not fit in a field of %d",
                        count, first, field->options.components);
    }
    for (int64_t n = 0; n < field->vectors.count; n++) {
        const bmi_field_vector *other = &field->vectors.items[n];
        if (first < other->first + other->count && other->first < first + count) {
            return BMI_FAIL(BM_ERROR_ARGUMENT, "the vector overlaps the one at component %d",
                            other->first);
        }
    }
    return BM_OK;
}

static bm_status check_motions(const bm_halo *halo, int32_t count)
{
    for (int64_t n = 0; n < halo->transfers.count; n++) {
        const bmi_transfer *transfer = &halo->transfers.items[n];
        if (transfer->motion == BMI_UNKNOWN_MOTION) {
            return BMI_FAIL(BM_ERROR_NO_POINTS,
                            "the motion of a periodic join next to block %d is unknown",
                            transfer->ghosts.block);
        }
        if (count == 2 && transfer->motion >= 0) {
            const double *z_row = halo->motions.items[transfer->motion].rotation[2];
            if (fabs(z_row[0]) > IN_PLANE || fabs(z_row[1]) > IN_PLANE) {
                return BMI_FAIL(BM_ERROR_ARGUMENT,
                                "a periodic join next to block %d turns out of the x-y plane, so "
                                "a vector needs 3 components",
                                transfer->ghosts.block);
            }
        }
    }
    return BM_OK;
}

bm_status bm_field_add_vector(bm_field *field, int32_t first, int32_t count, bm_vector_kind kind)
{
    BMI_REQUIRE(field);
    if (kind != BM_VECTOR_DIRECTION && kind != BM_VECTOR_POSITION) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "there is no kind of vector %d", kind);
    }
    BMI_TRY(check_components(field, first, count));
    BMI_TRY(check_motions(field->halo, count));
    return BMI_PUSH(&field->vectors, (bmi_field_vector){first, count, kind == BM_VECTOR_POSITION});
}
