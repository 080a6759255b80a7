#include "formats/cgns/hdf5/scan_object.h"

#include "support/bytes.h"
#include "support/integer.h"

enum { SHARED_MESSAGE = 2, REFERENCE_COUNT = 0x16, OLD_HEAD_BYTES = 16 };

struct bmi_hdf5_extent {
    uint64_t address;
    uint64_t size;
};

/* The two versions of a header differ in what stands before each message. */
typedef struct framing {
    bool is_old;
    uint64_t spare_bytes; /* after the flags */
} framing;

static void scan_dataspace(bmi_hdf5_cursor *message, bmi_cgns_layout *layout)
{
    enum { EMPTY_SPACE = 2 };
    uint64_t version = bmi_hdf5_take(message, 1);
    layout->rank = (int)bmi_hdf5_take(message, 1);
    bmi_hdf5_skip(message, 1);
    layout->count = bmi_hdf5_take(message, version == 1 ? 5 : 1) != EMPTY_SPACE;
    for (int a = layout->rank - 1; a >= 0; a--) {
        uint64_t size = bmi_hdf5_take(message, 8);
        layout->size[a % 3] = size > INT64_MAX ? INT64_MAX : (int64_t)size;
        layout->count = bmi_multiply_capped(layout->count, layout->size[a % 3]);
    }
}

static void scan_datatype(bmi_hdf5_cursor *message, bmi_hdf5_facts *facts)
{
    uint64_t class = bmi_hdf5_take(message, 1) & 15;
    bool is_big_endian = bmi_hdf5_take(message, 3) & 1;
    uint64_t width = bmi_hdf5_take(message, 4);
    if (class == BMI_HDF5_INTEGER && width == 1) {
        facts->layout.type = BMI_CGNS_C1;
    } else if (class <= BMI_HDF5_REAL && (width == 4 || width == 8)) {
        facts->layout.type = (class == BMI_HDF5_REAL ? BMI_CGNS_R4 : BMI_CGNS_I4) + (width == 8);
        facts->is_foreign |= is_big_endian != BMI_HOST_IS_BIG_ENDIAN;
    }
}

static void scan_layout(bmi_hdf5_cursor *message, bmi_hdf5_facts *facts)
{
    uint64_t version = bmi_hdf5_take(message, 1);
    uint64_t class = bmi_hdf5_take(message, 1);
    if (version == 0 || version > 4 || (version >= 3 && class > 3)) {
        message->overran = true;
    } else if (version < 3 || class > BMI_HDF5_CONTIGUOUS) {
        facts->is_foreign = true;
    } else if (class == BMI_HDF5_COMPACT) {
        bmi_hdf5_cursor data = bmi_hdf5_part(message, bmi_hdf5_take(message, 2));
        facts->data = data.address;
        facts->data_size = data.size;
    } else {
        facts->data = bmi_hdf5_take(message, 8);
        facts->data_size = bmi_hdf5_take(message, 8);
    }
}

/* The label is all that a node's attributes say and its link and data do not. */
static bm_status scan_attribute(bmi_hdf5_object *self, bmi_hdf5_cursor *message)
{
    uint64_t version = bmi_hdf5_take(message, 2) & 255;
    uint64_t sizes[3]; /* of the name, the datatype and the dataspace */
    for (int n = 0; n < 3; n++) {
        sizes[n] = bmi_hdf5_take(message, 2);
        sizes[n] += version == 1 ? -sizes[n] % 8 : 0;
    }
    bmi_hdf5_skip(message, version == 3);
    bmi_hdf5_cursor name = bmi_hdf5_part(message, sizes[0]);
    if (name.size < sizeof "label" || memcmp(name.bytes, "label", sizeof "label") != 0) {
        return BM_OK;
    }
    bmi_hdf5_cursor type = bmi_hdf5_part(message, sizes[1]);
    bmi_hdf5_skip(message, sizes[2]);
    if ((bmi_hdf5_take(&type, 4) & 15) != BMI_HDF5_STRING) {
        return BMI_FAIL_AT_BYTE(BM_ERROR_DATA, self->input->file->path, (int64_t)type.address,
                                "expected a label of fixed length, found another type");
    }
    bmi_hdf5_cursor text = bmi_hdf5_part(message, bmi_hdf5_take(&type, 4));
    memcpy(self->facts.label, text.bytes, (size_t)bmi_min((int64_t)text.size, BMI_CGNS_NAME_LENGTH));
    return BM_OK;
}

/* Link info and attribute info both begin so, and go on with a heap's address. */
static uint64_t scan_info(bmi_hdf5_cursor *message, uint64_t order_bytes)
{
    bmi_hdf5_skip(message, 1);
    bmi_hdf5_skip(message, bmi_hdf5_take(message, 1) & 1 ? order_bytes : 0);
    return bmi_hdf5_take(message, 8);
}

static bm_status scan_group(bmi_hdf5_object *self, uint64_t kind, bmi_hdf5_cursor *message)
{
    self->facts.is_group = true;
    uint64_t first = kind == BMI_HDF5_LINK_INFO ? scan_info(message, 8) : bmi_hdf5_take(message, 8);
    uint64_t second = bmi_hdf5_take(message, 8);
    if (kind == BMI_HDF5_SYMBOL_TABLE) {
        return bmi_hdf5_scan_symbols(self->input, second, first, &self->links);
    }
    return first == BMI_HDF5_NOWHERE ? BM_OK
                                     : bmi_hdf5_scan_index(self->input, first, second, &self->links);
}

static bm_status scan_message(bmi_hdf5_object *self, uint64_t kind, bmi_hdf5_cursor *message)
{
    switch (kind) {
    case BMI_HDF5_DATASPACE:
        scan_dataspace(message, &self->facts.layout);
        return BM_OK;
    case BMI_HDF5_DATATYPE:
        scan_datatype(message, &self->facts);
        return BM_OK;
    case BMI_HDF5_LAYOUT:
        scan_layout(message, &self->facts);
        return BM_OK;
    case BMI_HDF5_EXTERNAL_DATA:
        self->facts.is_foreign = true;
        return BM_OK;
    case REFERENCE_COUNT:
        self->facts.is_shared = bmi_hdf5_take(message, 5) >> 8 > 1;
        return BM_OK;
    case BMI_HDF5_ATTRIBUTE:
        return scan_attribute(self, message);
    case BMI_HDF5_ATTRIBUTE_INFO:
        return scan_info(message, 2) == BMI_HDF5_NOWHERE ? BM_OK : BM_ERROR_UNSUPPORTED;
    case BMI_HDF5_LINK:
        return bmi_hdf5_scan_link(self->input, *message, &self->links);
    case BMI_HDF5_LINK_INFO:
    case BMI_HDF5_SYMBOL_TABLE:
        return scan_group(self, kind, message);
    case BMI_HDF5_CONTINUATION: {
        struct bmi_hdf5_extent more = {.address = bmi_hdf5_take(message, 8)};
        more.size = bmi_hdf5_take(message, 8);
        return BMI_PUSH(&self->continuations, more);
    }
    default:
        return BM_OK;
    }
}

static bm_status scan_messages(bmi_hdf5_object *self, bmi_hdf5_cursor bytes, framing frame)
{
    int kind_bytes = frame.is_old ? 2 : 1;
    while (bytes.size - bytes.used >= (uint64_t)kind_bytes + 3 + frame.spare_bytes) {
        uint64_t kind = bmi_hdf5_take(&bytes, kind_bytes);
        uint64_t size = bmi_hdf5_take(&bytes, 2);
        bool is_elsewhere = bmi_hdf5_take(&bytes, 1) & SHARED_MESSAGE;
        bmi_hdf5_skip(&bytes, frame.spare_bytes);
        bmi_hdf5_cursor message = bmi_hdf5_part(&bytes, size);
        self->facts.is_foreign |= is_elsewhere;
        BMI_TRY(is_elsewhere || message.overran ? BM_OK : scan_message(self, kind, &message));
        if (message.overran) {
            return BMI_HDF5_DAMAGED(self->input, message.address, "a whole message");
        }
    }
    return BM_OK;
}

static bm_status load_header(bmi_hdf5_object *self, uint64_t address, bmi_hdf5_cursor *bytes,
                             framing *frame)
{
    enum { HAS_ORDERS = 4, HAS_LIMITS = 16, HAS_TIMES = 32 };
    unsigned char start[OLD_HEAD_BYTES];
    BMI_TRY(bmi_hdf5_copy(self->input, address, start, sizeof start));
    bmi_hdf5_cursor head = {start, sizeof start, 4, address, false};
    if (start[0] == 1) {
        *frame = (framing){true, 3};
        self->facts.is_shared = bmi_hdf5_take(&head, 4) > 1;
        return bmi_hdf5_load(self->input, address + sizeof start, bmi_hdf5_take(&head, 4), "",
                             &self->buffer, bytes);
    }
    unsigned flags = start[5];
    *frame = (framing){false, flags & HAS_ORDERS ? 2 : 0};
    uint64_t size_at = 6U + (flags & HAS_TIMES ? 16 : 0) + (flags & HAS_LIMITS ? 4 : 0);
    int width = 1 << (flags & 3);
    BMI_TRY(bmi_hdf5_copy(self->input, address + size_at, start, (uint64_t)width));
    head.used = 0;
    uint64_t size = bmi_hdf5_take(&head, width) % ((uint64_t)1 << 62);
    BMI_TRY(bmi_hdf5_load_sealed(self->input, address, size_at + (uint64_t)width + size, "OHDR",
                                 &self->buffer, bytes));
    bytes->used = size_at + (uint64_t)width;
    return BM_OK;
}

static int compare_links(const void *left, const void *right)
{
    const bmi_hdf5_link *a = left;
    const bmi_hdf5_link *b = right;
    return a->order != b->order ? (a->order > b->order) * 2 - 1 : strcmp(a->name, b->name);
}

bm_status bmi_hdf5_scan_object(bmi_hdf5_object *self, uint64_t address)
{
    self->facts = (bmi_hdf5_facts){.layout.size = {1, 1, 1}, .data = BMI_HDF5_NOWHERE};
    self->links.count = self->continuations.count = 0;
    bmi_hdf5_cursor bytes;
    framing frame;
    BMI_TRY(load_header(self, address, &bytes, &frame));
    BMI_TRY(scan_messages(self, bytes, frame));
    while (self->continuations.count > 0) {
        struct bmi_hdf5_extent more = self->continuations.items[--self->continuations.count];
        BMI_TRY(frame.is_old
                    ? bmi_hdf5_load(self->input, more.address, more.size, "", &self->buffer, &bytes)
                    : bmi_hdf5_load_sealed(self->input, more.address,
                                           more.size - BMI_HDF5_CHECKSUM_BYTES, "OCHK",
                                           &self->buffer, &bytes));
        BMI_TRY(scan_messages(self, bytes, frame));
    }
    bmi_sort(self->links.items, self->links.count, sizeof(bmi_hdf5_link), compare_links);
    return BM_OK;
}

void bmi_hdf5_object_free(bmi_hdf5_object *object)
{
    free(object->links.items);
    free(object->buffer.items);
    free(object->continuations.items);
}
