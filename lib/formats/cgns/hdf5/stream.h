/* An HDF5 file in the making: structures are appended through a buffer. After a failure, which
 * `status` keeps, nothing more reaches the file. */
#ifndef BMI_HDF5_STREAM_H
#define BMI_HDF5_STREAM_H

#include "formats/cgns/hdf5/format.h"
#include "support/memory.h"

/* No structure is larger. */
enum { BMI_HDF5_MOST_STRUCTURE = 1 << 18 };

typedef struct bmi_hdf5_stream {
    bm_status status;
    const char *path;
    int descriptor;
    unsigned char *buffer;
    unsigned char *end; /* of what the buffer holds */
    int64_t flushed;    /* the address of the buffer's start */
} bmi_hdf5_stream;

/* Closing follows only if opening succeeds. */
bm_status bmi_hdf5_stream_open(bmi_hdf5_stream *stream, const char *path);
bm_status bmi_hdf5_stream_close(bmi_hdf5_stream *stream);

static inline int64_t bmi_hdf5_here(const bmi_hdf5_stream *stream)
{
    return stream->flushed + (stream->end - stream->buffer);
}

/* Makes room for a structure, and gives its address. Its fields are then put one by one. */
int64_t bmi_hdf5_start(bmi_hdf5_stream *stream);

static inline unsigned char *bmi_hdf5_at(const bmi_hdf5_stream *stream, int64_t address)
{
    return stream->buffer + (address - stream->flushed);
}

static inline void bmi_hdf5_store(unsigned char *bytes, uint64_t value, int width)
{
    for (int n = 0; n < width; n++) {
        bytes[n] = (unsigned char)(value >> 8 * n);
    }
}

static inline void bmi_hdf5_put(bmi_hdf5_stream *stream, uint64_t value, int width)
{
    unsigned char *field = stream->end;
    stream->end = field + width;
    bmi_hdf5_store(field, value, width);
}

static inline void bmi_hdf5_put_bytes(bmi_hdf5_stream *stream, const void *bytes, size_t size)
{
    stream->end = mempcpy(stream->end, bytes, size);
}

/* Puts the checksum of, or fills with zeros up to `size`, the structure that starts at `address`. */
void bmi_hdf5_seal(bmi_hdf5_stream *stream, int64_t address);
void bmi_hdf5_pad(bmi_hdf5_stream *stream, int64_t address, int64_t size);

/* Leaves room for data of any size, all of which must be filled later, and gives its address. */
int64_t bmi_hdf5_reserve(bmi_hdf5_stream *stream, int64_t size);
void bmi_hdf5_fill(bmi_hdf5_stream *stream, int64_t address, const void *bytes, int64_t size);

#endif
