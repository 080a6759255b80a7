#include "formats/cgns/hdf5/scan_links.h"

enum { SYMBOL_BYTES = 40, SOFT_SYMBOL = 2 };

static bm_status add_link(const bmi_hdf5_input *input, bmi_hdf5_link link, bmi_hdf5_cursor name,
                          bmi_hdf5_links *links)
{
    if (name.overran || name.size == 0 || name.size > BMI_CGNS_NAME_LENGTH) {
        return BMI_FAIL_AT_BYTE(BM_ERROR_DATA, input->file->path, (int64_t)name.address,
                                "expected a name of 1 to 32 characters, found %" PRIu64, name.size);
    }
    memcpy(link.name, name.bytes, name.size);
    return BMI_PUSH(links, link);
}

bm_status bmi_hdf5_scan_link(const bmi_hdf5_input *input, bmi_hdf5_cursor message,
                             bmi_hdf5_links *links)
{
    enum { HAS_ORDER = 4, HAS_KIND = 8, HAS_ENCODING = 16 };
    uint64_t version = bmi_hdf5_take(&message, 1);
    uint64_t flags = bmi_hdf5_take(&message, 1);
    uint64_t kind = bmi_hdf5_take(&message, flags & HAS_KIND ? 1 : 0);
    bmi_hdf5_link link = {.order = bmi_hdf5_take(&message, flags & HAS_ORDER ? 8 : 0)};
    bmi_hdf5_skip(&message, flags & HAS_ENCODING ? 1 : 0);
    bmi_hdf5_cursor name = bmi_hdf5_part(&message, bmi_hdf5_take(&message, 1 << (flags & 3)));
    if (version == 1 && !message.overran && (kind == 1 || kind == 64)) {
        return BM_ERROR_UNSUPPORTED; /* to a path, in this file or in another */
    }
    link.address = bmi_hdf5_take(&message, 8);
    if (version != 1 || kind != 0 || message.overran) {
        return BMI_HDF5_DAMAGED(input, message.address, "a link");
    }
    return add_link(input, link, name, links);
}

typedef struct symbol_scan {
    bmi_hdf5_input *input;
    bmi_hdf5_links *links;
    bmi_hdf5_buffer buffer;
    bmi_hdf5_buffer name_buffer;
    bmi_hdf5_cursor names;
    BMI_LIST(uint64_t) pending; /* nodes of the tree */
} symbol_scan;

static bm_status scan_leaf(symbol_scan *self, uint64_t address)
{
    bmi_hdf5_cursor leaf;
    bmi_hdf5_buffer buffer = {0};
    unsigned char head[8];
    BMI_TRY(bmi_hdf5_copy(self->input, address, head, sizeof head));
    uint64_t count = head[6] + 256U * head[7];
    bm_status status = bmi_hdf5_load(self->input, address, sizeof head + count * SYMBOL_BYTES,
                                     "SNOD", &buffer, &leaf);
    for (uint64_t n = 0; n < count && status == BM_OK; n++) {
        leaf.used = sizeof head + n * SYMBOL_BYTES;
        bmi_hdf5_cursor name = self->names;
        bmi_hdf5_skip(&name, bmi_hdf5_take(&leaf, 8));
        size_t length = strnlen((const char *)name.bytes + name.used, name.size - name.used);
        bmi_hdf5_link link = {.address = bmi_hdf5_take(&leaf, 8)};
        status = bmi_hdf5_take(&leaf, 4) == SOFT_SYMBOL
                     ? BM_ERROR_UNSUPPORTED
                     : add_link(self->input, link, bmi_hdf5_part(&name, length), self->links);
    }
    free(buffer.items);
    return status;
}

static bm_status scan_branch(symbol_scan *self, uint64_t address)
{
    enum { HEAD_BYTES = 24 };
    bmi_hdf5_cursor node;
    BMI_TRY(bmi_hdf5_load(self->input, address, HEAD_BYTES, "TREE", &self->buffer, &node));
    bmi_hdf5_skip(&node, 1);
    uint64_t level = bmi_hdf5_take(&node, 1);
    uint64_t count = bmi_hdf5_take(&node, 2);
    BMI_TRY(bmi_hdf5_load(self->input, address + HEAD_BYTES, 16 * count, "", &self->buffer, &node));
    for (uint64_t n = 0; n < count; n++) {
        bmi_hdf5_skip(&node, 8); /* the key */
        uint64_t child = bmi_hdf5_take(&node, 8);
        BMI_TRY(level > 0 ? BMI_PUSH(&self->pending, child) : scan_leaf(self, child));
    }
    return BM_OK;
}

static bm_status scan_symbols(symbol_scan *self, uint64_t heap, uint64_t tree)
{
    bmi_hdf5_cursor header;
    BMI_TRY(bmi_hdf5_load(self->input, heap, 32, "HEAP", &self->buffer, &header));
    bmi_hdf5_skip(&header, 4);
    uint64_t size = bmi_hdf5_take(&header, 8);
    bmi_hdf5_skip(&header, 8); /* the free list */
    BMI_TRY(bmi_hdf5_load(self->input, bmi_hdf5_take(&header, 8), size, "", &self->name_buffer,
                          &self->names));
    BMI_TRY(BMI_PUSH(&self->pending, tree));
    while (self->pending.count > 0) {
        BMI_TRY(scan_branch(self, self->pending.items[--self->pending.count]));
    }
    return BM_OK;
}

bm_status bmi_hdf5_scan_symbols(bmi_hdf5_input *input, uint64_t heap, uint64_t tree,
                                bmi_hdf5_links *links)
{
    symbol_scan self = {.input = input, .links = links};
    bm_status status = scan_symbols(&self, heap, tree);
    free(self.buffer.items);
    free(self.name_buffer.items);
    free(self.pending.items);
    return status;
}
