/* Writes ADF files through libcgns. Their nodes need no closing. */
#include "formats/cgns/backend.h"
#include "support/memory.h"

#include <errno.h>
#include <sys/stat.h>

typedef struct adf_file {
    const char *path;
    int handle;
    mode_t mode;
    int depth;
    double parents[BMI_CGNS_MOST_DEPTH];
} adf_file;

static void start_call(void)
{
    bmi_cgns_enter();
    errno = 0;
}

static bm_status finish_call(const adf_file *self, int failed)
{
    bm_status status = BM_OK;
    if (failed) {
        bmi_cgns_words reason = errno ? bmi_cgns_system_reason() : bmi_cgns_reason();
        status = BMI_FAIL_IN(BM_ERROR_IO, self->path, "cannot write: %s", reason.text);
    }
    bmi_cgns_leave();
    return status;
}

static bm_status open_file(const char *path, void **state)
{
    /* libcgns removes what is there and makes a new file, which must not happen to a device. */
    struct stat old;
    if (stat(path, &old) != 0 || !S_ISREG(old.st_mode)) {
        return BMI_FAIL_IN(BM_ERROR_IO, path, "cannot write: ADF needs a file, not a pipe or device");
    }
    adf_file *self;
    BMI_TRY(BMI_NEW(self, 1));
    *self = (adf_file){.path = path, .mode = old.st_mode & 0777};
    *state = self;
    start_call();
    return finish_call(self, cgio_open_file(path, CGIO_MODE_WRITE, CGIO_FILE_ADF, &self->handle) ||
                                 cgio_get_root_id(self->handle, &self->parents[0]));
}

static bm_status close_file(void *state, bm_status status)
{
    adf_file *self = state;
    if (self->handle > 0) {
        start_call();
        bm_status closed = finish_call(self, cgio_close_file(self->handle) && status == BM_OK);
        status = status == BM_OK ? closed : status;
        (void)chmod(self->path, self->mode);
    }
    free(self);
    return status;
}

static bm_status begin_node(void *state, const char *name, const char *label,
                            const bmi_cgns_data *data, bmi_cgns_place *place)
{
    adf_file *self = state;
    cgsize_t size[3] = {0};
    for (int a = 0; data && a < data->rank; a++) {
        size[a] = (cgsize_t)data->size[a];
    }
    int handle = self->handle;
    start_call();
    int failed = cgio_create_node(handle, self->parents[self->depth], name, &place->id) ||
                 cgio_set_label(handle, place->id, label) ||
                 (data && cgio_set_dimensions(handle, place->id, data->type, data->rank, size)) ||
                 (data && data->values && cgio_write_all_data(handle, place->id, data->values));
    self->parents[++self->depth] = place->id;
    return finish_call(self, failed);
}

static bm_status end_node(void *state)
{
    ((adf_file *)state)->depth--;
    return BM_OK;
}

static bm_status fill_node(void *state, const bmi_cgns_slot *slot, int64_t first, int64_t count,
                           const void *values)
{
    const adf_file *self = state;
    start_call();
    return finish_call(self, cgio_write_block_data(self->handle, slot->place.id, (cgsize_t)(first + 1),
                                                   (cgsize_t)(first + count), (void *)values));
}

const bmi_cgns_backend bmi_cgns_adf_backend = {open_file, close_file, begin_node, end_node,
                                               fill_node};
