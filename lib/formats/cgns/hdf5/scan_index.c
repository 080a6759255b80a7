/* The links of a large group. All blocks of its heap are loaded, and then each record of its B-tree
 * of names points at one link in them. The heap is a table whose rows, after the first two, have
 * blocks of twice the size of the row before; one that is too large is a table again. */
#include "formats/cgns/hdf5/scan_links.h"
#include "support/integer.h"

enum { RECORD_BYTES = 4 + BMI_HDF5_HEAP_ID_BYTES, MOST_DEPTH = 12, HAS_CHECKSUMS = 2 };

typedef struct heap_block {
    uint64_t address;
    uint64_t offset; /* in the heap */
    uint64_t size;
    uint64_t rows; /* 0 if it holds links, not further blocks */
    bmi_hdf5_buffer content;
} heap_block;

typedef struct tree_node {
    uint64_t address;
    uint64_t count;
    uint64_t depth;
} tree_node;

typedef struct index_scan {
    bmi_hdf5_input *input;
    bmi_hdf5_links *links;
    bmi_hdf5_buffer buffer;
    uint64_t heap_flags;
    uint64_t width;
    uint64_t least_block;
    uint64_t most_block;
    BMI_LIST(heap_block) blocks;
    BMI_LIST(tree_node) pending;
    int count_width;                  /* of a child's number of records */
    int total_widths[MOST_DEPTH + 1]; /* of the number below a child, by its depth */
} index_scan;

static bool is_power_of_two(uint64_t value)
{
    return value > 0 && value <= UINT32_MAX && (value & (value - 1)) == 0;
}

static bm_status scan_heap_header(index_scan *self, uint64_t address)
{
    bmi_hdf5_cursor header;
    BMI_TRY(bmi_hdf5_load_sealed(self->input, address, 142, "FRHP", &self->buffer, &header));
    bmi_hdf5_skip(&header, 1);
    uint64_t id_bytes = bmi_hdf5_take(&header, 2);
    bmi_hdf5_skip(&header, 2);
    self->heap_flags = bmi_hdf5_take(&header, 1);
    bmi_hdf5_skip(&header, 100); /* totals */
    self->width = bmi_hdf5_take(&header, 2);
    self->least_block = bmi_hdf5_take(&header, 8);
    self->most_block = bmi_hdf5_take(&header, 8);
    uint64_t bits = bmi_hdf5_take(&header, 2);
    bmi_hdf5_skip(&header, 2);
    heap_block root = {.address = bmi_hdf5_take(&header, 8), .size = self->least_block};
    root.rows = bmi_hdf5_take(&header, 2);
    if (id_bytes != BMI_HDF5_HEAP_ID_BYTES || bits != BMI_HDF5_HEAP_BITS || root.rows > bits ||
        !is_power_of_two(self->width) || !is_power_of_two(self->least_block) || root.size < 32) {
        return BMI_HDF5_DAMAGED(self->input, address, "a heap of links");
    }
    return root.address == BMI_HDF5_NOWHERE ? BM_OK : BMI_PUSH(&self->blocks, root);
}

static bm_status scan_table(index_scan *self, heap_block table)
{
    bmi_hdf5_cursor entries;
    uint64_t size = BMI_HDF5_HEAP_BLOCK_HEAD + 8 * table.rows * self->width;
    BMI_TRY(bmi_hdf5_load_sealed(self->input, table.address, size, "FHIB", &self->buffer, &entries));
    entries.used = BMI_HDF5_HEAP_BLOCK_HEAD;
    uint64_t offset = table.offset;
    for (uint64_t n = 0; n < table.rows * self->width; n++) {
        uint64_t row = n / self->width;
        heap_block block = {.address = bmi_hdf5_take(&entries, 8), .offset = offset};
        block.size = self->least_block << (row > 0 ? row - 1 : 0);
        for (uint64_t span = block.size / self->least_block / self->width;
             block.size > self->most_block && span > 0; span /= 2) {
            block.rows++;
        }
        offset += block.size;
        BMI_TRY(block.address == BMI_HDF5_NOWHERE ? BM_OK : BMI_PUSH(&self->blocks, block));
    }
    return BM_OK;
}

static bm_status load_block(index_scan *self, heap_block *block)
{
    bmi_hdf5_cursor bytes;
    BMI_TRY(bmi_hdf5_load(self->input, block->address, block->size, "FHDB", &block->content, &bytes));
    if (self->heap_flags & HAS_CHECKSUMS) {
        bytes.used = BMI_HDF5_HEAP_BLOCK_HEAD;
        uint64_t checksum = bmi_hdf5_take(&bytes, BMI_HDF5_CHECKSUM_BYTES);
        memset(block->content.items + BMI_HDF5_HEAP_BLOCK_HEAD, 0, BMI_HDF5_CHECKSUM_BYTES);
        if (checksum != bmi_hdf5_checksum(block->content.items, block->size)) {
            return BMI_HDF5_DAMAGED(self->input, block->address, "links that match their checksum");
        }
    }
    return BM_OK;
}

static int compare_offsets(const void *left, const void *right)
{
    uint64_t a = ((const heap_block *)left)->offset;
    uint64_t b = ((const heap_block *)right)->offset;
    return (a > b) - (a < b);
}

static bm_status scan_heap(index_scan *self, uint64_t address)
{
    BMI_TRY(scan_heap_header(self, address));
    for (int64_t n = 0; n < self->blocks.count; n++) {
        heap_block *block = &self->blocks.items[n];
        BMI_TRY(block->rows > 0 ? scan_table(self, *block) : load_block(self, block));
    }
    int64_t kept = 0;
    for (int64_t n = 0; n < self->blocks.count; n++) {
        self->blocks.items[kept] = self->blocks.items[n];
        kept += self->blocks.items[kept].rows == 0;
    }
    self->blocks.count = kept;
    bmi_sort(self->blocks.items, kept, sizeof(heap_block), compare_offsets);
    return BM_OK;
}

static int locate_offset(const void *offset, const void *item)
{
    const heap_block *block = item;
    uint64_t at = *(const uint64_t *)offset;
    return at < block->offset ? -1 : at - block->offset >= block->size;
}

static bm_status scan_record(index_scan *self, bmi_hdf5_cursor record)
{
    bmi_hdf5_skip(&record, 4); /* the hash of the name */
    uint64_t kind = bmi_hdf5_take(&record, 1);
    uint64_t offset = bmi_hdf5_take(&record, 4);
    const heap_block *block = kind != 0 || self->blocks.count == 0
                                  ? NULL
                                  : bsearch(&offset, self->blocks.items, (size_t)self->blocks.count,
                                            sizeof *block, locate_offset);
    if (!block) {
        return BMI_HDF5_DAMAGED(self->input, record.address, "the place of a link");
    }
    bmi_hdf5_cursor bytes = {block->content.items, block->size, offset - block->offset,
                             block->address, false};
    return bmi_hdf5_scan_link(self->input, bmi_hdf5_part(&bytes, bmi_hdf5_take(&record, 2)),
                              self->links);
}

static uint64_t pointer_bytes(const index_scan *self, uint64_t depth)
{
    return depth > 0 ? (uint64_t)(8 + self->count_width + self->total_widths[depth - 1]) : 0;
}

static bm_status scan_tree_header(index_scan *self, uint64_t address)
{
    bmi_hdf5_cursor header;
    BMI_TRY(bmi_hdf5_load_sealed(self->input, address, 34, "BTHD", &self->buffer, &header));
    bmi_hdf5_skip(&header, 2);
    int64_t room = (int64_t)bmi_hdf5_take(&header, 4) - BMI_HDF5_TREE_NODE_FRAME;
    uint64_t record_bytes = bmi_hdf5_take(&header, 2);
    tree_node root = {.depth = bmi_hdf5_take(&header, 2)};
    bmi_hdf5_skip(&header, 2);
    root.address = bmi_hdf5_take(&header, 8);
    root.count = bmi_hdf5_take(&header, 2);
    if (record_bytes != RECORD_BYTES || root.depth > MOST_DEPTH || room < 64) {
        return BMI_HDF5_DAMAGED(self->input, address, "an index of links");
    }
    int64_t total = room / RECORD_BYTES;
    self->count_width = bmi_hdf5_count_width((uint64_t)total);
    for (uint64_t depth = 1; depth <= root.depth; depth++) {
        int64_t pointer = (int64_t)pointer_bytes(self, depth);
        int64_t most = (room - pointer) / (RECORD_BYTES + pointer);
        total = bmi_add_capped(bmi_multiply_capped(most + 1, total), most);
        self->total_widths[depth] = bmi_hdf5_count_width((uint64_t)total);
    }
    return root.address == BMI_HDF5_NOWHERE ? BM_OK : BMI_PUSH(&self->pending, root);
}

static bm_status scan_node(index_scan *self, tree_node node)
{
    enum { HEAD_BYTES = 6 };
    bmi_hdf5_cursor bytes;
    uint64_t size =
        HEAD_BYTES + node.count * RECORD_BYTES + (node.count + 1) * pointer_bytes(self, node.depth);
    BMI_TRY(bmi_hdf5_load_sealed(self->input, node.address, size, node.depth ? "BTIN" : "BTLF",
                                 &self->buffer, &bytes));
    bytes.used = HEAD_BYTES;
    for (uint64_t n = 0; n < node.count; n++) {
        BMI_TRY(scan_record(self, bmi_hdf5_part(&bytes, RECORD_BYTES)));
    }
    for (uint64_t n = 0; node.depth > 0 && n <= node.count; n++) {
        tree_node child = {.address = bmi_hdf5_take(&bytes, 8), .depth = node.depth - 1};
        child.count = bmi_hdf5_take(&bytes, self->count_width);
        bmi_hdf5_skip(&bytes, (uint64_t)self->total_widths[child.depth]);
        BMI_TRY(BMI_PUSH(&self->pending, child));
    }
    return BM_OK;
}

bm_status bmi_hdf5_scan_index(bmi_hdf5_input *input, uint64_t heap, uint64_t tree,
                              bmi_hdf5_links *links)
{
    index_scan self = {.input = input, .links = links};
    bm_status status = scan_heap(&self, heap);
    status = status == BM_OK ? scan_tree_header(&self, tree) : status;
    while (status == BM_OK && self.pending.count > 0) {
        status = scan_node(&self, self.pending.items[--self.pending.count]);
    }
    for (int64_t n = 0; n < self.blocks.count; n++) {
        free(self.blocks.items[n].content.items);
    }
    free(self.blocks.items);
    free(self.pending.items);
    free(self.buffer.items);
    return status;
}
