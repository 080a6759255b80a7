#include "formats/cgns/output.h"

#include "index/range.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

bool bmi_cgns_check(bmi_cgns_output *out, bm_status status)
{
    out->status = out->status == BM_OK ? status : out->status;
    return out->status == BM_OK;
}

static void start_call(void)
{
    bmi_cgns_enter();
    errno = 0;
}

static bool finish_call(bmi_cgns_output *out, int failed)
{
    if (failed && out->status == BM_OK) {
        bmi_cgns_words reason = errno ? bmi_cgns_system_reason() : bmi_cgns_reason();
        out->status = BMI_FAIL_IN(BM_ERROR_IO, out->path, "cannot write: %s", reason.text);
    }
    bmi_cgns_leave();
    return !failed;
}

void bmi_cgns_output_open(bmi_cgns_output *out, const char *path, int container)
{
    *out = (bmi_cgns_output){.path = path, .container = container};
    /* libcgns removes what is there and makes a new file, which must not happen to a device. */
    struct stat file;
    if (stat(path, &file) != 0 || !S_ISREG(file.st_mode)) {
        out->status = BMI_FAIL_IN(BM_ERROR_IO, path, "CGNS cannot be written to a pipe or device");
        return;
    }
    out->mode = file.st_mode & 0777;
    start_call();
    finish_call(out, cgio_open_file(path, CGIO_MODE_WRITE, container, &out->handle) ||
                         cgio_get_root_id(out->handle, &out->parents[0]));
}

bm_status bmi_cgns_output_close(bmi_cgns_output *out)
{
    if (out->handle > 0) {
        start_call();
        finish_call(out, cgio_close_file(out->handle));
        (void)chmod(out->path, out->mode);
    }
    return out->status;
}

static bool create(bmi_cgns_output *out, const char *name, const char *label,
                   const bmi_cgns_data *data, double *id)
{
    if (out->status != BM_OK) {
        return false;
    }
    cgsize_t size[3] = {0};
    for (int a = 0; data && a < data->rank; a++) {
        size[a] = (cgsize_t)data->size[a];
    }
    int handle = out->handle;
    start_call();
    return finish_call(
        out, cgio_create_node(handle, out->parents[out->depth], name, id) ||
                 cgio_set_label(handle, *id, label) ||
                 (data && cgio_set_dimensions(handle, *id, data->type, data->rank, size)) ||
                 (data && data->values && cgio_write_all_data(handle, *id, data->values)));
}

static void release(bmi_cgns_output *out, double id)
{
    start_call();
    finish_call(out, cgio_release_id(out->handle, id));
}

void bmi_cgns_begin(bmi_cgns_output *out, const char *name, const char *label,
                    const bmi_cgns_data *data)
{
    out->depth += create(out, name, label, data, &out->parents[out->depth + 1]);
}

void bmi_cgns_begin_text(bmi_cgns_output *out, const char *name, const char *label,
                         const char *text)
{
    bmi_cgns_begin(out, name, label, &(bmi_cgns_data){"C1", 1, {(int64_t)strlen(text)}, text});
}

/* After a failure, closing the file releases what is left. */
void bmi_cgns_end(bmi_cgns_output *out)
{
    if (out->status == BM_OK) {
        release(out, out->parents[out->depth--]);
    }
}

void bmi_cgns_put(bmi_cgns_output *out, const char *name, const char *label,
                  const bmi_cgns_data *data)
{
    bmi_cgns_begin(out, name, label, data);
    bmi_cgns_end(out);
}

void bmi_cgns_put_text(bmi_cgns_output *out, const char *name, const char *label, const char *text)
{
    bmi_cgns_begin_text(out, name, label, text);
    bmi_cgns_end(out);
}

bmi_cgns_slot bmi_cgns_slot_open(bmi_cgns_output *out, const char *name, bmi_cgns_data shape)
{
    bmi_cgns_slot slot = {.shape = shape};
    slot.is_open = create(out, name, "DataArray_t", &shape, &slot.id);
    return slot;
}

/* ADF is fast only with runs of values, and HDF5 only with boxes. */
void bmi_cgns_slot_fill(bmi_cgns_output *out, const bmi_cgns_slot *slot, bm_range piece,
                        const void *values)
{
    static const cgsize_t ones[3] = {1, 1, 1};
    if (out->status != BM_OK) {
        return;
    }
    cgsize_t first[3];
    cgsize_t last[3];
    cgsize_t length[3];
    int64_t start = 0;
    for (int a = slot->shape.rank - 1; a >= 0; a--) {
        first[a] = (cgsize_t)(piece.lo[a] + 1);
        last[a] = (cgsize_t)(piece.hi[a] + 1);
        length[a] = (cgsize_t)bmi_range_length(piece, a);
        start = start * slot->shape.size[a] + piece.lo[a];
    }
    start_call();
    finish_call(out, out->container == CGIO_FILE_ADF
                         ? cgio_write_block_data(out->handle, slot->id, (cgsize_t)(start + 1),
                                                 (cgsize_t)(start + bmi_range_points(piece)),
                                                 (void *)values)
                         : cgio_write_data(out->handle, slot->id, first, last, ones,
                                           slot->shape.rank, length, ones, length, ones, values));
}

void bmi_cgns_slot_close(bmi_cgns_output *out, bmi_cgns_slot *slot)
{
    if (slot->is_open) {
        release(out, slot->id);
    }
    slot->is_open = false;
}
