/* The source of a block in a binary file.
 *
 * The wanted range is turned so that its axes come in the file's order, and then cut into spans
 * that are each read with one call. A span takes in the gaps between its rows while those are
 * short, because skipping a page costs more than reading it. If file and caller both pack the same
 * values, the read goes straight to the caller; otherwise through a small buffer. */
#include "model/source/values.h"
#include "support/io/bytes.h"
#include "support/memory.h"

enum { BUFFER_BYTES = 128 << 10, GAP_BYTES = 4096 };

typedef struct stored {
    bmi_file *file;
    bmi_file_layout layout;
    int64_t size[3];
} stored;

/* One array of the file, a range of it, and where that goes. Axes are in the file's order. */
typedef struct transfer {
    const bmi_file *file;
    int64_t offset; /* of the range's first value */
    int64_t length[3];
    int64_t file_stride[3];
    int64_t stride[3];
    int64_t value_size;
    bool swap;
    int64_t columns; /* values that lie side by side in the file, and are fetched together */
    double *reals[3];
    char *unconverted; /* in place of those: gets the values in their own type */
} transfer;

static void sort_axes(transfer *self)
{
    for (int pass = 0; pass < 3; pass++) {
        int a = pass % 2;
        if (self->file_stride[a] > self->file_stride[a + 1]) {
            int64_t *rows[] = {self->length, self->file_stride, self->stride};
            for (int n = 0; n < 3; n++) {
                int64_t moved = rows[n][a];
                rows[n][a] = rows[n][a + 1];
                rows[n][a + 1] = moved;
            }
        }
    }
}

static int64_t span_bytes(const transfer *self, const int64_t length[3])
{
    int64_t bytes = self->columns * self->value_size;
    for (int a = 0; a < 3; a++) {
        bytes += (length[a] - 1) * self->file_stride[a];
    }
    return bytes;
}

/* The most values along each axis that one buffered read takes in. */
static void choose_span(const transfer *self, int64_t length[3])
{
    length[0] = length[1] = length[2] = 1;
    for (int a = 0; a < 3; a++) {
        int64_t bytes = span_bytes(self, length);
        if (self->length[a] > 1 && self->file_stride[a] - bytes > GAP_BYTES) {
            return;
        }
        length[a] = bmi_min(self->length[a], 1 + (BUFFER_BYTES - bytes) / self->file_stride[a]);
        if (length[a] < self->length[a]) {
            return;
        }
    }
}

static void convert_row(const transfer *self, const char *bytes, int64_t start, int64_t count)
{
    int64_t from = self->file_stride[0];
    int64_t to = self->stride[0];
    bool swap = self->swap;
    char *same = self->unconverted ? self->unconverted + start * self->value_size : NULL;
    for (int64_t n = 0; same && self->value_size == 4 && n < count; n++) {
        bmi_store_int32(same + 4 * n * to, bmi_load_int32(bytes + n * from, swap), false);
    }
    for (int64_t n = 0; same && self->value_size == 8 && n < count; n++) {
        bmi_store_int64(same + 8 * n * to, bmi_load_int64(bytes + n * from, swap), false);
    }
    for (int64_t c = 0; c < self->columns; c++, bytes += self->value_size) {
        double *reals = self->reals[c];
        if (reals && self->value_size == sizeof(float)) {
            for (int64_t n = 0; n < count; n++) {
                reals[start + n * to] = bmi_load_float(bytes + n * from, swap);
            }
        } else if (reals) {
            for (int64_t n = 0; n < count; n++) {
                reals[start + n * to] = bmi_load_double(bytes + n * from, swap);
            }
        }
    }
}

static bm_status fetch_span(const transfer *self, const int64_t first[3], const int64_t most[3],
                            char *buffer)
{
    static const bm_range origin = {{0, 0, 0}, {0, 0, 0}};
    int64_t length[3];
    for (int a = 0; a < 3; a++) {
        length[a] = bmi_min(most[a], self->length[a] - first[a]);
    }
    BMI_TRY(bmi_file_read(self->file,
                          self->offset + bmi_offset_in(origin, first, self->file_stride), buffer,
                          span_bytes(self, length)));
    int64_t start = bmi_offset_in(origin, first, self->stride);
    for (int64_t k = 0; k < length[2]; k++) {
        for (int64_t j = 0; j < length[1]; j++) {
            convert_row(self, buffer + j * self->file_stride[1] + k * self->file_stride[2],
                        start + j * self->stride[1] + k * self->stride[2], length[0]);
        }
    }
    return BM_OK;
}

static bm_status fetch_spans(const transfer *self, const int64_t most[3], char *buffer)
{
    for (int64_t k = 0; k < self->length[2]; k += most[2]) {
        for (int64_t j = 0; j < self->length[1]; j += most[1]) {
            for (int64_t i = 0; i < self->length[0]; i += most[0]) {
                BMI_TRY(fetch_span(self, (int64_t[3]){i, j, k}, most, buffer));
            }
        }
    }
    return BM_OK;
}

static bool is_direct(const transfer *self)
{
    int64_t packed = 1;
    for (int a = 0; a < 3; a++) {
        if (self->length[a] > 1 &&
            (self->stride[a] != packed || self->file_stride[a] != packed * self->value_size)) {
            return false;
        }
        packed *= self->length[a];
    }
    return !self->swap && self->columns == 1 &&
           (self->unconverted || self->value_size == sizeof(double));
}

static bm_status fetch(transfer self, bm_range range, const int64_t file_stride[3],
                       const int64_t stride[3])
{
    for (int a = 0; a < 3; a++) {
        self.offset += range.lo[a] * file_stride[a];
        self.length[a] = bmi_range_length(range, a);
        self.file_stride[a] = file_stride[a];
        self.stride[a] = stride[a];
    }
    sort_axes(&self);
    if (is_direct(&self)) {
        void *values = self.unconverted ? (void *)self.unconverted : self.reals[0];
        return bmi_file_read(self.file, self.offset, values, span_bytes(&self, self.length));
    }
    int64_t most[3];
    choose_span(&self, most);
    char *buffer;
    BMI_TRY(BMI_NEW(buffer, span_bytes(&self, most)));
    bm_status status = fetch_spans(&self, most, buffer);
    free(buffer);
    return status;
}

bm_status bmi_file_array_read(const bmi_file_array *array, bm_range range, int64_t value_size,
                              void *values, const int64_t stride[3])
{
    transfer job = {.file = array->file,
                    .offset = array->offset,
                    .value_size = value_size,
                    .swap = array->swap,
                    .columns = 1,
                    .unconverted = values};
    return fetch(job, range, array->stride, stride);
}

/* Whether the whole block is one run of bytes in the file and at the caller's, x, y and z alike. */
static bool is_one_run(const stored *self, bm_range range, const bm_points *points)
{
    const bmi_file_layout *layout = &self->layout;
    int64_t count = 1;
    for (int a = 0; a < 3; a++) {
        if (bmi_range_length(range, a) != self->size[a] || points->stride[a] != count ||
            layout->stride[a] != count * (int64_t)sizeof(double)) {
            return false;
        }
        count *= self->size[a];
    }
    int64_t bytes = count * (int64_t)sizeof(double);
    return !layout->swap && layout->real_size == sizeof(double) && layout->offset[0] >= 0 &&
           layout->offset[1] == layout->offset[0] + bytes &&
           layout->offset[2] == layout->offset[1] + bytes && points->x &&
           points->y == points->x + count && points->z == points->y + count;
}

static bm_status read_points(const bm_range *range, const bm_points *points, void *payload)
{
    const stored *self = payload;
    const bmi_file_layout *layout = &self->layout;
    if (is_one_run(self, *range, points)) {
        return bmi_file_read(self->file, layout->offset[0], points->x,
                             3 * (layout->offset[1] - layout->offset[0]));
    }
    double *const targets[3] = {points->x, points->y, points->z};
    for (int c = 0; c < 3; c++) {
        if (targets[c] && layout->offset[c] < 0) {
            bmi_copy_reals(*range, targets[c], points->stride, &(double){0}, (int64_t[3]){0});
        } else if (targets[c]) {
            transfer job = {.file = self->file,
                            .offset = layout->offset[c],
                            .value_size = layout->real_size,
                            .swap = layout->swap,
                            .columns = 1,
                            .reals = {targets[c]}};
            while (c < 2 && layout->offset[c + 1] == layout->offset[c] + layout->real_size) {
                job.reals[job.columns++] = targets[++c];
            }
            BMI_TRY(fetch(job, *range, layout->stride, points->stride));
        }
    }
    return BM_OK;
}

static int64_t iblank_i_step(const bmi_file_layout *layout)
{
    return layout->iblank_step ? layout->iblank_step : (int64_t)sizeof(int32_t);
}

static int64_t iblank_k_step(const bmi_file_layout *layout, const int64_t size[3])
{
    return layout->iblank_plane_stride ? layout->iblank_plane_stride
                                       : size[0] * size[1] * iblank_i_step(layout);
}

static bm_status read_iblank(const bm_range *range, int32_t *iblank, const int64_t stride[3],
                             void *payload)
{
    const stored *self = payload;
    int64_t step = iblank_i_step(&self->layout);
    bmi_file_array array = {self->file,
                            self->layout.iblank_offset,
                            {step, step * self->size[0], iblank_k_step(&self->layout, self->size)},
                            self->layout.swap};
    return bmi_file_array_read(&array, *range, sizeof *iblank, iblank, stride);
}

static void release_stored(void *payload)
{
    bmi_file_release(((stored *)payload)->file);
    free(payload);
}

static bm_status check_extent(const bmi_file *file, int64_t offset, int64_t bytes)
{
    if (offset >= 0 && bmi_add_capped(offset, bytes) > bmi_file_size(file)) {
        return BMI_FAIL_AT_BYTE(BM_ERROR_DATA, bmi_file_path(file), offset,
                                "expected %" PRId64
                                " bytes of a block, but the file ends at %" PRId64,
                                bytes, bmi_file_size(file));
    }
    return BM_OK;
}

static int64_t bytes_spanned(bm_range range, const int64_t stride[3], int64_t value_size)
{
    int64_t bytes = value_size;
    for (int a = 0; a < 3; a++) {
        bytes = bmi_add_capped(bytes, bmi_multiply_capped(range.hi[a] - range.lo[a], stride[a]));
    }
    return bytes;
}

bm_status bmi_file_array_check(const bmi_file_array *array, bm_range range, int64_t value_size)
{
    return check_extent(array->file, array->offset,
                        bytes_spanned(range, array->stride, value_size));
}

bm_status bmi_source_from_file(const int64_t size[3], bmi_file *file, const bmi_file_layout *layout,
                               bm_source **source)
{
    *source = NULL;
    BMI_TRY(bmi_check_size(size));
    int64_t bytes = bytes_spanned(bmi_whole_range(size), layout->stride, layout->real_size);
    for (int c = 0; c < 3; c++) {
        BMI_TRY(check_extent(file, layout->offset[c], bytes));
    }
    bytes =
        bmi_add_capped(bmi_multiply_capped(size[2] - 1, iblank_k_step(layout, size)),
                       (size[0] * size[1] - 1) * iblank_i_step(layout) + (int64_t)sizeof(int32_t));
    BMI_TRY(check_extent(file, layout->iblank_offset, bytes));
    stored *self;
    BMI_TRY(BMI_NEW(self, 1));
    *self = (stored){bmi_file_retain(file), *layout, {size[0], size[1], size[2]}};
    bm_source_callbacks callbacks = {.points = read_points,
                                     .iblank = layout->iblank_offset >= 0 ? read_iblank : NULL};
    return bmi_source_new(size, callbacks, release_stored, self, source);
}

const bmi_file *bmi_source_file(const bm_source *source, bmi_file_layout *layout)
{
    if (source->callbacks.points != read_points) {
        return NULL;
    }
    const stored *self = source->payload;
    *layout = self->layout;
    return self->file;
}
