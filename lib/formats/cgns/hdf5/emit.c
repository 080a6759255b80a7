/* Writes CGNS nodes as HDF5 groups, in the file format of HDF5 1.8. A group is written when it ends,
 * after its children, so that every address in it is known; the superblock comes last of all. */
#include "formats/cgns/backend.h"
#include "formats/cgns/hdf5/emit_links.h"
#include "support/bytes.h"

enum { SUPERBLOCK_BYTES = 48, MOST_INLINE_LINKS = 32, MOST_INLINE_DATA = 256, HEADER_HEAD = 8 };

typedef struct group {
    char name[BMI_CGNS_NAME_ROOM];
    char label[BMI_CGNS_NAME_ROOM];
    char type[3];
    int64_t first_child;
} group;

typedef struct emitter {
    bmi_hdf5_stream stream;
    BMI_LIST(bmi_hdf5_child) children; /* of all open groups, the innermost last */
    group groups[BMI_CGNS_MOST_DEPTH];
    int depth;
} emitter;

static int64_t start_header(bmi_hdf5_stream *stream)
{
    int64_t address = bmi_hdf5_start(stream);
    bmi_hdf5_put_bytes(stream, "OHDR\2\1\0\0", HEADER_HEAD); /* no times; the size in two bytes */
    return address;
}

static void finish_header(bmi_hdf5_stream *stream, int64_t address)
{
    unsigned char *body = bmi_hdf5_at(stream, address) + HEADER_HEAD;
    bmi_hdf5_store(body - 2, (uint64_t)(stream->end - body), 2);
    bmi_hdf5_seal(stream, address);
}

/* Gives the message's body, for finish_message() to measure. */
static unsigned char *start_message(bmi_hdf5_stream *stream, int kind)
{
    bmi_hdf5_put(stream, (uint64_t)kind, 4);
    return stream->end;
}

static void finish_message(const bmi_hdf5_stream *stream, unsigned char *body)
{
    bmi_hdf5_store(body - 3, (uint64_t)(stream->end - body), 2);
}

static void put_dataspace(bmi_hdf5_stream *stream, int rank, const int64_t *size)
{
    bmi_hdf5_put_bytes(stream, (unsigned char[]){2, (unsigned char)rank, 0, rank > 0}, 4);
    for (int a = rank - 1; a >= 0; a--) {
        bmi_hdf5_put(stream, (uint64_t)size[a], 8);
    }
}

/* `type` is CGNS's, which ends with the width in bytes. */
static void put_datatype(bmi_hdf5_stream *stream, const char *type)
{
    enum { VERSION = 0x10, SIGNED = 0x08, IMPLIED_BIT = 0x20 };
    uint64_t width = (uint64_t)(type[1] - '0');
    bool is_real = type[0] == 'R';
    bmi_hdf5_put(stream, VERSION | (is_real ? BMI_HDF5_REAL : BMI_HDF5_INTEGER), 1);
    bmi_hdf5_put(stream, (is_real ? IMPLIED_BIT : SIGNED) | BMI_HOST_IS_BIG_ENDIAN, 1);
    bmi_hdf5_put(stream, is_real ? 8 * width - 1 : 0, 2); /* the sign's bit */
    bmi_hdf5_put(stream, width, 4);
    bmi_hdf5_put(stream, 0, 2);
    bmi_hdf5_put(stream, 8 * width, 2);
    if (is_real) { /* where the exponent and the mantissa lie, and the bias */
        static const unsigned char fields[2][8] = {{23, 8, 0, 23, 127}, {52, 11, 0, 52, 255, 3}};
        bmi_hdf5_put_bytes(stream, fields[width == 8], 8);
    }
}

static unsigned char *start_attribute(bmi_hdf5_stream *stream, const char *name, int type_size,
                                      int space_size)
{
    unsigned char *body = start_message(stream, BMI_HDF5_ATTRIBUTE);
    bmi_hdf5_put(stream, 3, 2);
    bmi_hdf5_put(stream, strlen(name) + 1, 2);
    bmi_hdf5_put(stream, (uint64_t)type_size, 2);
    bmi_hdf5_put(stream, (uint64_t)space_size, 2);
    bmi_hdf5_put(stream, 0, 1); /* ASCII */
    bmi_hdf5_put_bytes(stream, name, strlen(name) + 1);
    return body;
}

static void put_text_attribute(bmi_hdf5_stream *stream, const char *name, const char *text,
                               size_t size)
{
    unsigned char *body = start_attribute(stream, name, 8, 4);
    bmi_hdf5_put(stream, 0x10 | BMI_HDF5_STRING, 4);
    bmi_hdf5_put(stream, size, 4);
    put_dataspace(stream, 0, NULL);
    bmi_hdf5_put_bytes(stream, text, size);
    finish_message(stream, body);
}

static void put_attributes(bmi_hdf5_stream *stream, const group *node, bool is_root)
{
    put_text_attribute(stream, "name", node->name, sizeof node->name);
    put_text_attribute(stream, "label", node->label, sizeof node->label);
    put_text_attribute(stream, "type", node->type, sizeof node->type);
    if (!is_root) {
        unsigned char *body = start_attribute(stream, "flags", 12, 12);
        put_datatype(stream, "I4");
        put_dataspace(stream, 1, &(int64_t){1});
        bmi_hdf5_put_bytes(stream, &(int32_t){1}, sizeof(int32_t));
        finish_message(stream, body);
    }
}

static bm_status add_child(emitter *self, const char *name, int64_t address)
{
    bmi_hdf5_child child = {.address = address};
    memcpy(child.name, name, strnlen(name, BMI_CGNS_NAME_LENGTH));
    return self->stream.status != BM_OK ? self->stream.status : BMI_PUSH(&self->children, child);
}

/* `place` gets the address of data that is to be filled in later. */
static bm_status emit_dataset(emitter *self, const char *name, const bmi_cgns_data *data,
                              int64_t *place)
{
    bmi_hdf5_stream *stream = &self->stream;
    int64_t bytes = data->type[1] - '0';
    for (int a = 0; a < data->rank; a++) {
        bytes *= data->size[a];
    }
    bool is_inline = data->values && bytes <= MOST_INLINE_DATA;
    *place = is_inline ? 0 : bmi_hdf5_reserve(stream, bytes);
    if (data->values && !is_inline) {
        bmi_hdf5_fill(stream, *place, data->values, bytes);
    }
    int64_t address = start_header(stream);
    unsigned char *body = start_message(stream, BMI_HDF5_DATASPACE);
    put_dataspace(stream, data->rank, data->size);
    finish_message(stream, body);
    body = start_message(stream, BMI_HDF5_DATATYPE);
    put_datatype(stream, data->type);
    finish_message(stream, body);
    body = start_message(stream, BMI_HDF5_FILL_VALUE);
    bmi_hdf5_put_bytes(stream, "\3\x09", 2); /* room is made at once, and has no fill value */
    finish_message(stream, body);
    body = start_message(stream, BMI_HDF5_LAYOUT);
    bmi_hdf5_put(stream, 3, 1);
    bmi_hdf5_put(stream, is_inline ? BMI_HDF5_COMPACT : BMI_HDF5_CONTIGUOUS, 1);
    if (is_inline) {
        bmi_hdf5_put(stream, (uint64_t)bytes, 2);
        bmi_hdf5_put_bytes(stream, data->values, (size_t)bytes);
    } else {
        bmi_hdf5_put(stream, (uint64_t)*place, 8);
        bmi_hdf5_put(stream, (uint64_t)bytes, 8);
    }
    finish_message(stream, body);
    finish_header(stream, address);
    return add_child(self, name, address);
}

static void put_group_info(bmi_hdf5_stream *stream, int64_t count, bmi_hdf5_index index)
{
    unsigned char *body = start_message(stream, BMI_HDF5_LINK_INFO);
    bmi_hdf5_put_bytes(stream, "\0\3", 2); /* the order of links is kept, and indexed */
    bmi_hdf5_put(stream, (uint64_t)count, 8);
    bmi_hdf5_put(stream, index.heap, 8);
    bmi_hdf5_put(stream, index.by_name, 8);
    bmi_hdf5_put(stream, index.by_order, 8);
    finish_message(stream, body);
    body = start_message(stream, BMI_HDF5_GROUP_INFO);
    bmi_hdf5_put_bytes(stream, "\0\1", 2); /* the counts at which links move out and back in */
    bmi_hdf5_put(stream, MOST_INLINE_LINKS, 2);
    bmi_hdf5_put(stream, MOST_INLINE_LINKS / 2, 2);
    finish_message(stream, body);
}

static bm_status end_node(void *state)
{
    emitter *self = state;
    bmi_hdf5_stream *stream = &self->stream;
    const group *node = &self->groups[--self->depth];
    const bmi_hdf5_child *children = self->children.items + node->first_child;
    int64_t count = self->children.count - node->first_child;
    bmi_hdf5_index index = {BMI_HDF5_NOWHERE, BMI_HDF5_NOWHERE, BMI_HDF5_NOWHERE};
    if (count > MOST_INLINE_LINKS) {
        BMI_TRY(bmi_hdf5_emit_index(stream, children, count, &index));
    }
    int64_t address = start_header(stream);
    put_group_info(stream, count, index);
    put_attributes(stream, node, self->depth == 0);
    for (int64_t n = 0; count <= MOST_INLINE_LINKS && n < count; n++) {
        unsigned char *body = start_message(stream, BMI_HDF5_LINK);
        bmi_hdf5_put_link(stream, &children[n], n);
        finish_message(stream, body);
    }
    finish_header(stream, address);
    self->children.count = node->first_child;
    return add_child(self, node->name, address);
}

static bm_status begin_node(void *state, const char *name, const char *label,
                            const bmi_cgns_data *data, bmi_cgns_place *place)
{
    emitter *self = state;
    group *node = &self->groups[self->depth++];
    *node = (group){.first_child = self->children.count};
    memcpy(node->name, name, strnlen(name, BMI_CGNS_NAME_LENGTH));
    memcpy(node->label, label, strnlen(label, BMI_CGNS_NAME_LENGTH));
    memcpy(node->type, data ? data->type : "MT", 2);
    return data ? emit_dataset(self, BMI_HDF5_DATA, data, &place->address) : BM_OK;
}

static bm_status fill_node(void *state, const bmi_cgns_slot *slot, int64_t first, int64_t count,
                           const void *values)
{
    bmi_hdf5_stream *stream = &((emitter *)state)->stream;
    int64_t width = slot->shape.type[1] - '0';
    bmi_hdf5_fill(stream, slot->place.address + first * width, values, count * width);
    return stream->status;
}

static bm_status open_file(const char *path, void **state)
{
    static const char version[BMI_CGNS_NAME_ROOM] = "HDF5 Version 1.8.0";
    const char *format = BMI_HOST_IS_BIG_ENDIAN ? "IEEE_BIG_32" : "IEEE_LITTLE_32";
    emitter *self;
    BMI_TRY(BMI_NEW_ZEROED(self, 1));
    bm_status status = bmi_hdf5_stream_open(&self->stream, path);
    if (status != BM_OK) {
        free(self);
        return status;
    }
    *state = self;
    bmi_hdf5_reserve(&self->stream, SUPERBLOCK_BYTES);
    BMI_TRY(begin_node(self, "HDF5 MotherNode", "Root Node of HDF5 File", NULL, NULL));
    BMI_TRY(emit_dataset(self, " format",
                         &(bmi_cgns_data){"C1", 1, {(int64_t)strlen(format) + 1}, format},
                         &(int64_t){0}));
    return emit_dataset(self, " hdf5version", &(bmi_cgns_data){"C1", 1, {sizeof version}, version},
                        &(int64_t){0});
}

static void emit_superblock(bmi_hdf5_stream *stream, int64_t root)
{
    unsigned char bytes[SUPERBLOCK_BYTES] = BMI_HDF5_SIGNATURE "\2\10\10"; /* 8-byte addresses */
    bmi_hdf5_store(bytes + 20, BMI_HDF5_NOWHERE, 8);                       /* no extension */
    bmi_hdf5_store(bytes + 28, (uint64_t)bmi_hdf5_here(stream), 8);
    bmi_hdf5_store(bytes + 36, (uint64_t)root, 8);
    bmi_hdf5_store(bytes + 44, bmi_hdf5_checksum(bytes, 44), BMI_HDF5_CHECKSUM_BYTES);
    bmi_hdf5_fill(stream, 0, bytes, sizeof bytes);
}

static bm_status close_file(void *state, bm_status status)
{
    emitter *self = state;
    if (status == BM_OK && (status = end_node(self)) == BM_OK) {
        emit_superblock(&self->stream, self->children.items[0].address);
    }
    self->stream.status = status != BM_OK ? status : self->stream.status;
    status = bmi_hdf5_stream_close(&self->stream);
    free(self->children.items);
    free(self);
    return status;
}

const bmi_cgns_backend bmi_cgns_hdf5_backend = {open_file, close_file, begin_node, end_node,
                                                fill_node};
