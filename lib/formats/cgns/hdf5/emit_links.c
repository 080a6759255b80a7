/* A large group keeps its links in a fractal heap, and finds them through two B-trees. Here all
 * links are known beforehand, so each gets its simplest shape: the heap is one row of equal blocks,
 * as wide as need be, and a tree has nodes so large that a root and its leaves hold everything.
 * Other programs can go on adding to both. */
#include "formats/cgns/hdf5/emit_links.h"

#include "support/integer.h"

enum {
    LINK_FRAME = 19, /* the bytes of a link, without its name */
    BLOCK_HEAD = BMI_HDF5_HEAP_BLOCK_HEAD + BMI_HDF5_CHECKSUM_BYTES,
    LEAST_BLOCK = 1 << 13,
    MOST_BLOCK = 1 << 16,
    MOST_ROW = 1 << 14,
    MOST_OBJECT = 4096,
    HEAP_HEADER_BYTES = 146,
    LEAST_NODE = 512
};

typedef struct entry {
    const char *name;
    uint32_t hash;
    uint32_t order;
    uint32_t offset; /* in the heap */
} entry;

typedef struct heap_shape {
    int64_t block_size;
    int64_t block_count;
    int64_t width; /* of the row: a power of two */
} heap_shape;

static int64_t link_size(const char *name)
{
    return LINK_FRAME + (int64_t)strlen(name);
}

void bmi_hdf5_put_link(bmi_hdf5_stream *stream, const bmi_hdf5_child *child, int64_t order)
{
    size_t length = strlen(child->name);
    bmi_hdf5_put_bytes(stream, "\1\4", 2); /* the version, and "has an order" */
    bmi_hdf5_put(stream, (uint64_t)order, 8);
    bmi_hdf5_put(stream, length, 1);
    bmi_hdf5_put_bytes(stream, child->name, length);
    bmi_hdf5_put(stream, (uint64_t)child->address, 8);
}

static heap_shape place_links(const bmi_hdf5_child *children, int64_t count, entry *entries)
{
    heap_shape shape = {.block_size = count < 1000 ? LEAST_BLOCK : MOST_BLOCK, .width = 4};
    int64_t offset = 0;
    for (int64_t n = 0; n < count; n++) {
        const char *name = children[n].name;
        if (offset + link_size(name) > shape.block_count * shape.block_size) {
            offset = shape.block_count++ * shape.block_size + BLOCK_HEAD;
        }
        entries[n] =
            (entry){name, bmi_hdf5_checksum(name, strlen(name)), (uint32_t)n, (uint32_t)offset};
        offset += link_size(name);
    }
    while (shape.width < shape.block_count) {
        shape.width *= 2;
    }
    return shape;
}

/* The blocks follow the header, and their row follows them. */
static int64_t emit_heap_header(bmi_hdf5_stream *stream, heap_shape shape, int64_t count)
{
    int64_t address = bmi_hdf5_start(stream);
    uint64_t filled = (uint64_t)(shape.block_count * shape.block_size);
    const uint64_t totals[] = {
        0, BMI_HDF5_NOWHERE, /* huge objects */
        (uint64_t)((shape.width - shape.block_count) * (shape.block_size - BLOCK_HEAD)),
        BMI_HDF5_NOWHERE, /* the free space above is that of unmade blocks, and has no manager */
        (uint64_t)(shape.width * shape.block_size), filled, filled, (uint64_t)count, 0, 0, 0, 0};
    bmi_hdf5_put_bytes(stream, "FRHP\0", 5);
    bmi_hdf5_put(stream, BMI_HDF5_HEAP_ID_BYTES, 2);
    bmi_hdf5_put_bytes(stream, "\0\0\2", 3); /* no filters; blocks have checksums */
    bmi_hdf5_put(stream, MOST_OBJECT, 4);
    for (int64_t n = 0; n < BMI_COUNT_OF(totals); n++) {
        bmi_hdf5_put(stream, totals[n], 8);
    }
    bmi_hdf5_put(stream, (uint64_t)shape.width, 2);
    bmi_hdf5_put(stream, (uint64_t)shape.block_size, 8);
    bmi_hdf5_put(stream, MOST_BLOCK, 8);
    bmi_hdf5_put(stream, BMI_HDF5_HEAP_BITS, 2);
    bmi_hdf5_put(stream, 1, 2); /* rows at the start */
    bmi_hdf5_put(stream, (uint64_t)address + HEAP_HEADER_BYTES + filled, 8);
    bmi_hdf5_put(stream, 1, 2); /* rows now */
    bmi_hdf5_seal(stream, address);
    return address;
}

static int64_t start_block(bmi_hdf5_stream *stream, const char *signature, int64_t heap,
                           int64_t offset)
{
    int64_t address = bmi_hdf5_start(stream);
    bmi_hdf5_put_bytes(stream, signature, 5); /* its terminator is the version */
    bmi_hdf5_put(stream, (uint64_t)heap, 8);
    bmi_hdf5_put(stream, (uint64_t)offset, BMI_HDF5_HEAP_BITS / 8);
    return address;
}

static int64_t emit_heap(bmi_hdf5_stream *stream, heap_shape shape, const bmi_hdf5_child *children,
                         const entry *entries, int64_t count)
{
    int64_t heap = emit_heap_header(stream, shape, count);
    for (int64_t block = 0, n = 0; block < shape.block_count; block++) {
        int64_t address = start_block(stream, "FHDB", heap, block * shape.block_size);
        bmi_hdf5_put(stream, 0, BMI_HDF5_CHECKSUM_BYTES);
        for (; n < count && entries[n].offset / shape.block_size == block; n++) {
            bmi_hdf5_put_link(stream, &children[n], n);
        }
        bmi_hdf5_pad(stream, address, shape.block_size);
        unsigned char *bytes = bmi_hdf5_at(stream, address);
        bmi_hdf5_store(bytes + BMI_HDF5_HEAP_BLOCK_HEAD,
                       bmi_hdf5_checksum(bytes, (size_t)shape.block_size), BMI_HDF5_CHECKSUM_BYTES);
    }
    int64_t row = start_block(stream, "FHIB", heap, 0);
    for (int64_t block = 0; block < shape.width; block++) {
        uint64_t address = (uint64_t)(heap + HEAP_HEADER_BYTES + block * shape.block_size);
        bmi_hdf5_put(stream, block < shape.block_count ? address : BMI_HDF5_NOWHERE, 8);
    }
    bmi_hdf5_seal(stream, row);
    return heap;
}

typedef struct tree_shape {
    int type;
    int64_t count;
    int64_t record_size;
    int64_t node_size;
    int64_t leaf_count;
    int count_width;
} tree_shape;

static tree_shape shape_tree(int type, int64_t count)
{
    tree_shape shape = {.type = type, .count = count};
    shape.record_size = (type == BMI_HDF5_BY_NAME ? 4 : 8) + BMI_HDF5_HEAP_ID_BYTES;
    for (shape.node_size = LEAST_NODE;; shape.node_size *= 2) {
        int64_t room = shape.node_size - BMI_HDF5_TREE_NODE_FRAME;
        shape.leaf_count = bmi_divide_up(count + 1, room / shape.record_size + 1);
        shape.count_width = bmi_hdf5_count_width((uint64_t)(room / shape.record_size));
        if (shape.leaf_count * (shape.record_size + 8 + shape.count_width) <= room) {
            return shape;
        }
    }
}

/* The entry before each leaf but the first goes into the root. */
static int64_t leaf_start(const tree_shape *shape, int64_t leaf)
{
    return leaf * (shape->count + 1) / shape->leaf_count;
}

static int64_t start_node(bmi_hdf5_stream *stream, const char *signature, const tree_shape *shape)
{
    int64_t address = bmi_hdf5_start(stream);
    bmi_hdf5_put_bytes(stream, signature, 5);
    bmi_hdf5_put(stream, (uint64_t)shape->type, 1);
    return address;
}

static void put_record(bmi_hdf5_stream *stream, const tree_shape *shape, const entry *link)
{
    bool by_name = shape->type == BMI_HDF5_BY_NAME;
    bmi_hdf5_put(stream, by_name ? link->hash : link->order, by_name ? 4 : 8);
    bmi_hdf5_put(stream, 0, 1);
    bmi_hdf5_put(stream, link->offset, 4);
    bmi_hdf5_put(stream, (uint64_t)link_size(link->name), 2);
}

static int64_t emit_root(bmi_hdf5_stream *stream, const tree_shape *shape, const entry *entries,
                         int64_t leaves)
{
    int64_t address = start_node(stream, "BTIN", shape);
    for (int64_t leaf = 1; leaf < shape->leaf_count; leaf++) {
        put_record(stream, shape, &entries[leaf_start(shape, leaf) - 1]);
    }
    for (int64_t leaf = 0; leaf < shape->leaf_count; leaf++) {
        int64_t records = leaf_start(shape, leaf + 1) - 1 - leaf_start(shape, leaf);
        bmi_hdf5_put(stream, (uint64_t)(leaves + leaf * shape->node_size), 8);
        bmi_hdf5_put(stream, (uint64_t)records, shape->count_width);
    }
    bmi_hdf5_seal(stream, address);
    bmi_hdf5_pad(stream, address, shape->node_size);
    return address;
}

static int64_t emit_tree(bmi_hdf5_stream *stream, tree_shape shape, const entry *entries)
{
    int64_t leaves = bmi_hdf5_here(stream);
    for (int64_t leaf = 0; leaf < shape.leaf_count; leaf++) {
        int64_t address = start_node(stream, "BTLF", &shape);
        for (int64_t n = leaf_start(&shape, leaf); n < leaf_start(&shape, leaf + 1) - 1; n++) {
            put_record(stream, &shape, &entries[n]);
        }
        bmi_hdf5_seal(stream, address);
        bmi_hdf5_pad(stream, address, shape.node_size);
    }
    bool is_deep = shape.leaf_count > 1;
    int64_t root = is_deep ? emit_root(stream, &shape, entries, leaves) : leaves;
    int64_t header = start_node(stream, "BTHD", &shape);
    bmi_hdf5_put(stream, (uint64_t)shape.node_size, 4);
    bmi_hdf5_put(stream, (uint64_t)shape.record_size, 2);
    bmi_hdf5_put(stream, is_deep, 2);
    bmi_hdf5_put(stream, 100, 1); /* a node splits, and merges, at these percentages */
    bmi_hdf5_put(stream, 40, 1);
    bmi_hdf5_put(stream, (uint64_t)root, 8);
    bmi_hdf5_put(stream, (uint64_t)(is_deep ? shape.leaf_count - 1 : shape.count), 2);
    bmi_hdf5_put(stream, (uint64_t)shape.count, 8);
    bmi_hdf5_seal(stream, header);
    return header;
}

static int compare_names(const void *left, const void *right)
{
    const entry *a = left;
    const entry *b = right;
    return a->hash != b->hash ? bmi_compare(a->hash, b->hash) : strcmp(a->name, b->name);
}

bm_status bmi_hdf5_emit_index(bmi_hdf5_stream *stream, const bmi_hdf5_child *children,
                              int64_t count, bmi_hdf5_index *index)
{
    entry *entries;
    BMI_TRY(BMI_NEW(entries, count));
    heap_shape shape = place_links(children, count, entries);
    if (shape.width > MOST_ROW) {
        free(entries);
        return BMI_FAIL(BM_ERROR_UNSUPPORTED, "a node cannot have %" PRId64 " children", count);
    }
    index->heap = (uint64_t)emit_heap(stream, shape, children, entries, count);
    index->by_order = (uint64_t)emit_tree(stream, shape_tree(BMI_HDF5_BY_ORDER, count), entries);
    bmi_sort(entries, count, sizeof *entries, compare_names);
    index->by_name = (uint64_t)emit_tree(stream, shape_tree(BMI_HDF5_BY_NAME, count), entries);
    free(entries);
    return BM_OK;
}
