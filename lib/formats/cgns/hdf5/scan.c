/* Goes through the groups depth first, which is about the order in which they lie in the file. */
#include "formats/cgns/hdf5/scan.h"

#include "formats/cgns/hdf5/scan_object.h"
#include "support/integer.h"

enum { PROGRESS_NODES = 4096 };

typedef struct visit {
    int64_t node;
    uint64_t address;
} visit;

typedef struct scanner {
    bmi_hdf5_outline *outline;
    bmi_hdf5_object object;
    BMI_LIST(visit) pending;
} scanner;

static bm_status scan_superblock(scanner *self, uint64_t *root)
{
    bmi_hdf5_input *input = &self->outline->input;
    unsigned char start[16];
    BMI_TRY(bmi_hdf5_copy(input, 0, start, sizeof start));
    bool is_old = start[8] < 2;
    const unsigned char *widths = start + (is_old ? 13 : 9);
    if (start[8] > 3 || widths[0] != 8 || widths[1] != 8) {
        return BM_ERROR_UNSUPPORTED;
    }
    bmi_hdf5_cursor bytes;
    BMI_TRY(is_old ? bmi_hdf5_load(input, 0, 96, "", &self->object.buffer, &bytes)
                   : bmi_hdf5_load_sealed(input, 0, 44, "", &self->object.buffer, &bytes));
    bytes.used = 16U + (is_old ? 24U + 4U * start[8] : 12U); /* past two addresses of no concern */
    uint64_t end = bmi_hdf5_take(&bytes, 8);
    bmi_hdf5_skip(&bytes, is_old ? 16 : 0);
    *root = bmi_hdf5_take(&bytes, 8);
    if (end > (uint64_t)input->size) {
        return BMI_FAIL(BM_ERROR_DATA,
                        "the file is cut short: expected %" PRIu64 " bytes, found %" PRId64, end,
                        input->size);
    }
    return BM_OK;
}

static bm_status scan_data(scanner *self, uint64_t address, bmi_hdf5_node *node)
{
    const bmi_hdf5_facts *facts = &self->object.facts;
    BMI_TRY(bmi_hdf5_scan_object(&self->object, address));
    if (facts->is_foreign || facts->is_shared) {
        return BM_ERROR_UNSUPPORTED;
    }
    node->layout = facts->layout;
    uint64_t size = (uint64_t)self->outline->input.size;
    uint64_t bytes = (uint64_t)bmi_cgns_byte_count(&facts->layout);
    if (bytes <= facts->data_size && facts->data <= size && bytes <= size - facts->data) {
        node->data = (int64_t)facts->data;
    }
    return BM_OK;
}

/* Names that begin with a blank are not nodes. Gives the address of the data. */
static bm_status add_children(scanner *self, int64_t parent, uint64_t *data)
{
    bmi_hdf5_outline *outline = self->outline;
    const bmi_hdf5_links *links = &self->object.links;
    int64_t first = outline->nodes.count;
    for (const bmi_hdf5_link *link = links->items; link && link < links->items + links->count; link++) {
        *data = strcmp(link->name, BMI_HDF5_DATA) == 0 ? link->address : *data;
        if (link->name[0] != ' ') {
            bmi_hdf5_node child = {.layout.size = {1, 1, 1}, .data = -1};
            memcpy(child.name, link->name, sizeof child.name);
            BMI_TRY(BMI_PUSH(&self->pending, (visit){outline->nodes.count, link->address}));
            BMI_TRY(BMI_PUSH(&outline->nodes, child));
        }
    }
    outline->nodes.items[parent].first_child = first;
    outline->nodes.items[parent].child_count =
        (int32_t)bmi_min(outline->nodes.count - first, INT32_MAX);
    return BM_OK;
}

static bm_status scan_node(scanner *self, visit next)
{
    const bmi_hdf5_facts *facts = &self->object.facts;
    BMI_TRY(bmi_hdf5_scan_object(&self->object, next.address));
    if (facts->is_shared || (facts->is_group && facts->is_foreign)) {
        return BM_ERROR_UNSUPPORTED;
    }
    memcpy(self->outline->nodes.items[next.node].label, facts->label, sizeof facts->label);
    uint64_t data = BMI_HDF5_NOWHERE;
    BMI_TRY(add_children(self, next.node, &data));
    return data == BMI_HDF5_NOWHERE ? BM_OK
                                    : scan_data(self, data, &self->outline->nodes.items[next.node]);
}

static bm_status scan_nodes(scanner *self, const bm_job *job, double share)
{
    visit root = {0};
    BMI_TRY(scan_superblock(self, &root.address));
    BMI_TRY(BMI_PUSH(&self->outline->nodes, (bmi_hdf5_node){.data = -1}));
    BMI_TRY(BMI_PUSH(&self->pending, root));
    for (int64_t n = 1; self->pending.count > 0; n++) {
        BMI_TRY(scan_node(self, self->pending.items[--self->pending.count]));
        if (n % PROGRESS_NODES == 0) { /* the total is not known; a node has some 400 bytes */
            double seen = 400 * (double)n / (double)self->outline->input.size;
            BMI_TRY(bm_job_progress(job, seen < 1 ? share * seen : share));
        }
    }
    return BM_OK;
}

bm_status bmi_hdf5_scan(const bmi_cgns_file *file, const bm_job *job, double share,
                        bmi_hdf5_outline *outline)
{
    BMI_TRY(bmi_hdf5_input_open(&outline->input, file));
    scanner self = {.outline = outline, .object.input = &outline->input};
    bm_status status = scan_nodes(&self, job, share);
    bmi_hdf5_object_free(&self.object);
    free(self.pending.items);
    if (status == BM_ERROR_UNSUPPORTED) {
        bmi_hdf5_outline_free(outline);
        return BM_OK;
    }
    return status;
}

void bmi_hdf5_outline_free(bmi_hdf5_outline *outline)
{
    bmi_hdf5_input_close(&outline->input);
    free(outline->nodes.items);
    *outline = (bmi_hdf5_outline){0};
}
