#include "support/file.h"

#include "support/gzip.h"
#include "support/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PIPE_CHUNK = 64 << 10 };

struct bmi_file {
    atomic_long references;
    int descriptor; /* -1 if the content is in `bytes` */
    char *bytes;
    int64_t size;
    char path[];
};

typedef BMI_LIST(char) byte_list;

static bmi_file *new_file(const char *path, int64_t size)
{
    size_t path_size = strlen(path) + 1;
    bmi_file *file = bmi_alloc_zeroed(1, sizeof *file + path_size);
    if (file) {
        atomic_init(&file->references, 1);
        file->descriptor = -1;
        file->size = size;
        memcpy(file->path, path, path_size);
    }
    return file;
}

bm_status bmi_file_from_memory(const char *path, void *bytes, int64_t size, bmi_file **file)
{
    *file = new_file(path, size);
    if (!*file) {
        free(bytes);
        return BM_ERROR_MEMORY;
    }
    (*file)->bytes = bytes;
    return BM_OK;
}

static bm_status drain(const char *path, int descriptor, byte_list *content)
{
    for (;;) {
        BMI_TRY(BMI_RESERVE(content, content->count + PIPE_CHUNK));
        ssize_t got = read(descriptor, content->items + content->count, PIPE_CHUNK);
        if (got == 0) {
            return BM_OK;
        }
        if (got < 0 && errno != EINTR) {
            return BMI_FAIL_ERRNO(path, "read");
        }
        content->count += got > 0 ? got : 0;
    }
}

static bm_status adopt(const char *path, int descriptor, bmi_file **file)
{
    struct stat facts;
    if (fstat(descriptor, &facts) != 0) {
        return BMI_FAIL_ERRNO(path, "read");
    }
    if (S_ISREG(facts.st_mode)) {
        *file = new_file(path, facts.st_size);
        if (!*file) {
            return BM_ERROR_MEMORY;
        }
        (*file)->descriptor = descriptor;
        return BM_OK;
    }
    if (!S_ISFIFO(facts.st_mode)) {
        return BMI_FAIL_IN(BM_ERROR_IO, path, "expected a file, found a %s",
                           S_ISDIR(facts.st_mode) ? "folder" : "device");
    }
    byte_list content = {0};
    bm_status status = drain(path, descriptor, &content);
    if (status != BM_OK) {
        free(content.items);
        return status;
    }
    return bmi_file_from_memory(path, content.items, content.count, file);
}

bm_status bmi_file_open(const char *path, const bm_context *context, bmi_file **file)
{
    *file = NULL;
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        return BMI_FAIL_ERRNO(path, "open");
    }
    bmi_file *stored = NULL;
    bm_status status = adopt(path, descriptor, &stored);
    if (!stored || stored->descriptor < 0) {
        close(descriptor);
    }
    if (status != BM_OK || !bmi_is_gzip(stored)) {
        *file = stored;
        return status;
    }
    status = bmi_gzip_inflate(stored, context, file);
    bmi_file_release(stored);
    return status;
}

bmi_file *bmi_file_retain(bmi_file *file)
{
    atomic_fetch_add(&file->references, 1);
    return file;
}

void bmi_file_release(bmi_file *file)
{
    if (!file || atomic_fetch_sub(&file->references, 1) > 1) {
        return;
    }
    if (file->descriptor >= 0) {
        close(file->descriptor);
    }
    free(file->bytes);
    free(file);
}

const char *bmi_file_path(const bmi_file *file)
{
    return file->path;
}

int64_t bmi_file_size(const bmi_file *file)
{
    return file->size;
}

static bm_status read_fully(const bmi_file *file, int64_t offset, char *buffer, int64_t size)
{
    for (int64_t done = 0; done < size;) {
        ssize_t got = pread(file->descriptor, buffer + done, (size_t)(size - done), offset + done);
        if (got == 0) {
            return BMI_FAIL_AT_BYTE(BM_ERROR_IO, file->path, offset + done,
                                    "the file has shrunk since it was opened");
        }
        if (got < 0 && errno != EINTR) {
            return BMI_FAIL_ERRNO(file->path, "read");
        }
        done += got > 0 ? got : 0;
    }
    return BM_OK;
}

bm_status bmi_file_read(const bmi_file *file, int64_t offset, void *buffer, int64_t size)
{
    if (offset < 0 || size < 0 || offset > file->size || size > file->size - offset) {
        return BMI_FAIL_AT_BYTE(BM_ERROR_DATA, file->path, offset,
                                "expected %" PRId64 " more bytes, but the file ends at %" PRId64,
                                size, file->size);
    }
    if (file->descriptor >= 0) {
        return read_fully(file, offset, buffer, size);
    }
    if (size > 0) {
        memcpy(buffer, file->bytes + offset, (size_t)size);
    }
    return BM_OK;
}

bool bmi_file_exists(const char *path)
{
    struct stat facts;
    return stat(path, &facts) == 0 && !S_ISDIR(facts.st_mode);
}
