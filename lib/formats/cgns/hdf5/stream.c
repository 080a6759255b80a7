#include "formats/cgns/hdf5/stream.h"

#include "formats/cgns/library.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

/* Data beyond MOST_BUFFERED is not worth copying. */
enum { BUFFER_BYTES = 2 * BMI_HDF5_MOST_STRUCTURE, MOST_BUFFERED = 1 << 16 };

static void fail(bmi_hdf5_stream *stream)
{
    if (stream->status == BM_OK) {
        stream->status = BMI_FAIL_IN(BM_ERROR_IO, stream->path, "cannot write: %s",
                                     errno == ESPIPE ? "CGNS needs a file, not a pipe"
                                                     : bmi_cgns_system_reason().text);
    }
}

static void write_at(bmi_hdf5_stream *stream, int64_t address, const void *bytes, int64_t size)
{
    for (int64_t done = 0; done < size && stream->status == BM_OK;) {
        ssize_t written = pwrite(stream->descriptor, (const char *)bytes + done,
                                 (size_t)(size - done), address + done);
        if (written > 0) {
            done += written;
        } else if (written == 0 || errno != EINTR) {
            fail(stream);
        }
    }
}

static void flush(bmi_hdf5_stream *stream)
{
    write_at(stream, stream->flushed, stream->buffer, stream->end - stream->buffer);
    stream->flushed = bmi_hdf5_here(stream);
    stream->end = stream->buffer;
}

bm_status bmi_hdf5_stream_open(bmi_hdf5_stream *stream, const char *path)
{
    *stream = (bmi_hdf5_stream){.path = path};
    BMI_TRY(BMI_NEW_ZEROED(stream->buffer, BUFFER_BYTES));
    stream->end = stream->buffer;
    stream->descriptor = open(path, O_WRONLY | O_CLOEXEC);
    if (stream->descriptor < 0) {
        fail(stream);
        free(stream->buffer);
        return BM_ERROR_IO;
    }
    return BM_OK;
}

bm_status bmi_hdf5_stream_close(bmi_hdf5_stream *stream)
{
    flush(stream);
    if (close(stream->descriptor) != 0) {
        fail(stream);
    }
    free(stream->buffer);
    return stream->status;
}

int64_t bmi_hdf5_start(bmi_hdf5_stream *stream)
{
    if (stream->end - stream->buffer > BUFFER_BYTES - BMI_HDF5_MOST_STRUCTURE) {
        flush(stream);
    }
    return bmi_hdf5_here(stream);
}

void bmi_hdf5_seal(bmi_hdf5_stream *stream, int64_t address)
{
    const unsigned char *start = bmi_hdf5_at(stream, address);
    bmi_hdf5_put(stream, bmi_hdf5_checksum(start, (size_t)(stream->end - start)),
                 BMI_HDF5_CHECKSUM_BYTES);
}

void bmi_hdf5_pad(bmi_hdf5_stream *stream, int64_t address, int64_t size)
{
    size_t missing = (size_t)(address + size - bmi_hdf5_here(stream));
    memset(stream->end, 0, missing);
    stream->end += missing;
}

int64_t bmi_hdf5_reserve(bmi_hdf5_stream *stream, int64_t size)
{
    int64_t address = bmi_hdf5_start(stream);
    if (size <= MOST_BUFFERED) {
        stream->end += size;
    } else {
        flush(stream);
        stream->flushed += size;
    }
    return address;
}

/* Reserved room is flushed as a whole, so it lies wholly in the buffer or wholly in the file. */
void bmi_hdf5_fill(bmi_hdf5_stream *stream, int64_t address, const void *bytes, int64_t size)
{
    if (address >= stream->flushed) {
        memcpy(bmi_hdf5_at(stream, address), bytes, (size_t)size);
    } else {
        write_at(stream, address, bytes, size);
    }
}
