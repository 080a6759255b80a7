#include "formats/plot3d/output.h"

#include "formats/common/columns.h"
#include "formats/plot3d/paths.h"
#include "model/model.h"
#include "support/io/bytes.h"
#include "support/number/number.h"

#include <blockmesh/block.h>

enum { REALS_PER_LINE = 4, INTEGERS_PER_LINE = 20, GFORTRAN_RECORD_LIMIT = 2147483639 };

static const double ROUNDS_TO_FLT_MAX = 0x1.fffffefffffffp127; /* the largest double that does */

bool bmi_plot3d_has_iblank(const bm_model *model)
{
    for (int64_t n = 0; n < model->blocks.count; n++) {
        if (bm_block_has_iblank(&model->blocks.items[n])) {
            return true;
        }
    }
    return false;
}

static int or_else(int requested, int otherwise)
{
    return requested == BMI_PLOT3D_ANY ? otherwise : requested;
}

static bm_status apply_settings(bmi_plot3d_output *self)
{
    bmi_plot3d_layout requested;
    BMI_TRY(bmi_plot3d_requested_layout(self->job, &requested));
    int text = or_else(requested.text, !bmi_plot3d_is_named_binary(self->job->path));
    self->layout = (bmi_plot3d_layout){
        .text = text,
        .marker_size = or_else(requested.marker_size, text ? 0 : 4),
        .big_endian = or_else(requested.big_endian, false),
        .counted = or_else(requested.counted, true),
        .dimensions = or_else(requested.dimensions, 3),
        .real_size = or_else(requested.real_size, sizeof(double)),
        .iblank = or_else(requested.iblank, bmi_plot3d_has_iblank(self->model)),
        .order = or_else(requested.order, BMI_ORDER_WHOLE),
        .sizes_apart = or_else(requested.sizes_apart, false),
        .integer_size = or_else(requested.integer_size, sizeof(int32_t)),
    };
    self->records.marker_size = self->layout.marker_size;
    self->records.swap = bmi_plot3d_swaps(&self->layout);
    return BM_OK;
}

static bm_status choose_record_limit(bmi_plot3d_output *self)
{
    const char *given = bm_job_setting(self->job, "record-limit");
    int64_t *limit = &self->records.limit;
    *limit = self->layout.marker_size == 4 ? GFORTRAN_RECORD_LIMIT : INT64_MAX;
    const char *end = given ? given + strlen(given) : NULL;
    if (given &&
        (bmi_parse_integer(given, end, limit) != end || *limit < 1 || *limit > INT32_MAX)) {
        return BMI_FAIL(BM_ERROR_ARGUMENT,
                        "the setting record-limit must be from 1 to %d bytes, not '%s'", INT32_MAX,
                        given);
    }
    return BM_OK;
}

static bm_status check_layout(const bmi_plot3d_output *self)
{
    const bm_model *model = self->model;
    if (self->layout.order >= BMI_ORDER_POINTS || self->layout.sizes_apart ||
        self->layout.integer_size != sizeof(int32_t)) {
        return BMI_FAIL(BM_ERROR_UNSUPPORTED, "order=points, order=gridpro, sizes=each and "
                                              "integers=8 are for reading only");
    }
    if (!self->layout.counted && model->blocks.count > 1) {
        return BMI_FAIL(BM_ERROR_UNSUPPORTED,
                        "with block-count=no a file holds one block, but the model has %" PRId64,
                        model->blocks.count);
    }
    if (self->layout.dimensions < model->dimension) {
        return BMI_FAIL(BM_ERROR_UNSUPPORTED, "dimensions=%d cannot hold a model in %d-D",
                        self->layout.dimensions, model->dimension);
    }
    return BM_OK;
}

bm_status bmi_plot3d_choose_layout(bmi_plot3d_output *self)
{
    BMI_TRY(apply_settings(self));
    BMI_TRY(choose_record_limit(self));
    return check_layout(self);
}

bm_status bmi_plot3d_open_output(bmi_plot3d_output *self, const char *path)
{
    BMI_TRY(bmi_job_open_sink(self->job, path, &self->records.sink));
    if (bmi_plot3d_is_named_gzip(path)) {
        (void)bmi_sink_compress(self->records.sink); /* closing tells of a failure */
    }
    return BM_OK;
}

bm_status bmi_plot3d_close_output(bmi_plot3d_output *self, bm_status status)
{
    status = status == BM_OK ? bmi_plot3d_fill_slots(self) : status;
    free(self->slots.items);
    memset(&self->slots, 0, sizeof self->slots);
    return bmi_sink_close(self->records.sink, status);
}

/* Leaves out flat axes, the last first, until the file has room. The points keep their order. */
static void stored_size(const bmi_plot3d_output *self, const bm_block *block, int64_t size[3])
{
    memcpy(size, block->size, sizeof block->size);
    int surplus = 3 - self->layout.dimensions;
    for (int a = 2; a >= 0 && surplus > 0; a--) {
        if (size[a] == 1) {
            memmove(size + a, size + a + 1, (size_t)(2 - a) * sizeof *size);
            size[2] = 1;
            surplus--;
        }
    }
}

void bmi_plot3d_put_integers(bmi_plot3d_output *self, int32_t *values, int64_t count)
{
    for (int64_t n = 0; self->layout.text && n < count; n++) {
        bmi_sink_integer(self->records.sink, values[n]);
        bmi_sink_char(self->records.sink,
                      (n + 1) % INTEGERS_PER_LINE && n + 1 < count ? ' ' : '\n');
    }
    if (!self->layout.text) {
        bmi_swap_array(values, sizeof *values, count, self->records.swap);
        bmi_record_put(&self->records, values, count * (int64_t)sizeof *values);
    }
}

void bmi_plot3d_begin_record(bmi_plot3d_output *self, int64_t size)
{
    if (!self->layout.text) {
        bmi_record_begin(&self->records, size);
    }
}

void bmi_plot3d_put_header(bmi_plot3d_output *self, int32_t variables, int more)
{
    const bm_model *model = self->model;
    if (self->layout.counted) {
        bmi_plot3d_begin_record(self, sizeof(int32_t));
        bmi_plot3d_put_integers(self, &(int32_t){(int32_t)model->blocks.count}, 1);
    }
    int dimensions = (int)bmi_min(3, self->layout.dimensions);
    int columns = dimensions + (variables > 0);
    bmi_plot3d_begin_record(self,
                            (model->blocks.count * columns + more) * (int64_t)sizeof(int32_t));
    for (int64_t n = 0; n < model->blocks.count; n++) {
        int64_t size[3];
        stored_size(self, &model->blocks.items[n], size);
        int32_t row[4] = {(int32_t)size[0], (int32_t)size[1], (int32_t)size[2]};
        row[dimensions] = variables;
        bmi_plot3d_put_integers(self, row, columns);
    }
}

bm_status bmi_plot3d_put_reals(bmi_plot3d_output *self, double *values, int64_t count)
{
    return bmi_plot3d_put_reals_ahead(self, values, count, 0);
}

bm_status bmi_plot3d_put_reals_ahead(bmi_plot3d_output *self, double *values, int64_t count,
                                     int64_t ahead)
{
    bool single = self->layout.real_size == sizeof(float);
    if (self->layout.text && self->has_solution) {
        bmi_sink_values(self->records.sink, values, count, REALS_PER_LINE, single);
        return BM_OK;
    }
    if (self->layout.text) {
        (single ? bmi_sink_reals_as_floats : bmi_sink_reals)(self->records.sink, values, count,
                                                             REALS_PER_LINE);
        return BM_OK;
    }
    const double *huge = single ? bmi_narrow_array(values, count, ROUNDS_TO_FLT_MAX) : NULL;
    if (huge) {
        return BMI_FAIL(BM_ERROR_UNSUPPORTED, "the %s %s is too large for single precision",
                        self->has_solution ? "value" : "coordinate", bmi_show_real(*huge).text);
    }
    bmi_swap_array(values, self->layout.real_size, count, self->records.swap);
    if (ahead > 0) {
        bmi_sink_bytes_ahead(self->records.sink, ahead, values, count * self->layout.real_size);
    } else {
        bmi_record_put(&self->records, values, count * self->layout.real_size);
    }
    return BM_OK;
}

bool bmi_plot3d_record_range(const bmi_plot3d_output *self, const bm_block *block, int64_t n,
                             bm_range *range)
{
    *range = bmi_block_range(block);
    if (self->layout.order != BMI_ORDER_PLANES || self->layout.dimensions < 3) {
        return n == 0;
    }
    range->lo[2] = range->hi[2] = n;
    return n < block->size[2];
}
