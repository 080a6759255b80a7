#include "formats/cgns/output.h"

#include "formats/cgns/backend.h"

#include <string.h>

bool bmi_cgns_check(bmi_cgns_output *out, bm_status status)
{
    out->status = out->status == BM_OK ? status : out->status;
    return out->status == BM_OK;
}

void bmi_cgns_output_open(bmi_cgns_output *out, const char *path, int container)
{
    *out = (bmi_cgns_output){0};
    out->backend = container == CGIO_FILE_ADF ? &bmi_cgns_adf_backend : &bmi_cgns_hdf5_backend;
    out->status = out->backend->open(path, &out->state);
}

bm_status bmi_cgns_output_close(bmi_cgns_output *out)
{
    return out->state ? out->backend->close(out->state, out->status) : out->status;
}

void bmi_cgns_begin(bmi_cgns_output *out, const char *name, const char *label,
                    const bmi_cgns_data *data)
{
    if (out->status == BM_OK) {
        out->status = out->backend->begin(out->state, name, label, data, &(bmi_cgns_place){0});
    }
}

void bmi_cgns_begin_text(bmi_cgns_output *out, const char *name, const char *label,
                         const char *text)
{
    bmi_cgns_begin(out, name, label, &(bmi_cgns_data){"C1", 1, {(int64_t)strlen(text)}, text});
}

void bmi_cgns_end(bmi_cgns_output *out)
{
    if (out->status == BM_OK) {
        out->status = out->backend->end(out->state);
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

bmi_cgns_slot bmi_cgns_put_slot(bmi_cgns_output *out, const char *name, bmi_cgns_data shape)
{
    bmi_cgns_slot slot = {.shape = shape};
    if (out->status == BM_OK) {
        out->status = out->backend->begin(out->state, name, "DataArray_t", &shape, &slot.place);
    }
    bmi_cgns_end(out);
    return slot;
}

void bmi_cgns_fill(bmi_cgns_output *out, bmi_cgns_slot *slot, const void *values, int64_t count)
{
    if (out->status == BM_OK) {
        out->status = out->backend->fill(out->state, slot, slot->filled, count, values);
        slot->filled += count;
    }
}
