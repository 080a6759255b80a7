/* Reads the structures of an HDF5 file with every access checked. BM_ERROR_UNSUPPORTED, which is not
 * recorded, says that the file uses a form that is left to the HDF5 library. */
#ifndef BMI_HDF5_INPUT_H
#define BMI_HDF5_INPUT_H

#include "formats/cgns/file.h"
#include "formats/cgns/hdf5/format.h"

/* Structures are small and lie close together, so they are read through a cache of pages. */
typedef struct bmi_hdf5_input {
    const bmi_cgns_file *file;
    int64_t size;
    int64_t budget; /* bytes that structures may still have; it runs out if they form a loop */
    struct bmi_hdf5_page *pages;
} bmi_hdf5_input;

bm_status bmi_hdf5_input_open(bmi_hdf5_input *input, const bmi_cgns_file *file);
void bmi_hdf5_input_close(bmi_hdf5_input *input);

bm_status bmi_hdf5_copy(bmi_hdf5_input *input, uint64_t address, void *bytes, uint64_t size);

/* Takes fields from bytes in memory. Past the end it gives zeros and remembers that. */
typedef struct bmi_hdf5_cursor {
    const unsigned char *bytes;
    uint64_t size;
    uint64_t used;
    uint64_t address; /* of `bytes`, in the file */
    bool overran;
} bmi_hdf5_cursor;

typedef BMI_LIST(unsigned char) bmi_hdf5_buffer;

/* Loads a structure into `buffer`, and steps over `signature`, which may be empty. */
bm_status bmi_hdf5_load(bmi_hdf5_input *input, uint64_t address, uint64_t size,
                        const char *signature, bmi_hdf5_buffer *buffer, bmi_hdf5_cursor *cursor);

/* The same for one that has a checksum after its `size` bytes. */
bm_status bmi_hdf5_load_sealed(bmi_hdf5_input *input, uint64_t address, uint64_t size,
                               const char *signature, bmi_hdf5_buffer *buffer,
                               bmi_hdf5_cursor *cursor);

#define BMI_HDF5_DAMAGED(input, address, what)                                                     \
    BMI_FAIL_AT_BYTE(BM_ERROR_DATA, (input)->file->path, (int64_t)(address),                       \
                     "the file is damaged: expected %s, found other bytes", what)

/* The next `size` bytes, as a cursor of their own. */
static inline bmi_hdf5_cursor bmi_hdf5_part(bmi_hdf5_cursor *cursor, uint64_t size)
{
    cursor->overran |= size > cursor->size - cursor->used;
    size = cursor->overran ? 0 : size;
    bmi_hdf5_cursor part = {cursor->bytes + cursor->used, size, 0, cursor->address + cursor->used,
                            cursor->overran};
    cursor->used += size;
    return part;
}

static inline void bmi_hdf5_skip(bmi_hdf5_cursor *cursor, uint64_t size)
{
    (void)bmi_hdf5_part(cursor, size);
}

static inline uint64_t bmi_hdf5_take(bmi_hdf5_cursor *cursor, int width)
{
    bmi_hdf5_cursor field = bmi_hdf5_part(cursor, (uint64_t)width);
    uint64_t value = 0;
    for (int n = 0; n < width && !field.overran; n++) {
        value |= (uint64_t)field.bytes[n] << 8 * n;
    }
    return value;
}

#endif
