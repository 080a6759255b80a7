#include "support/io/file.h"

#include "support/integer.h"
#include "support/io/gzip.h"
#include "support/memory.h"
#include "support/system.h"

#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PIPE_CHUNK = 64 << 10 };

typedef struct run {
    int64_t start;  /* in the view */
    int64_t offset; /* in the base */
} run;

/* The content is behind `descriptor`, in `bytes`, in `pages` inflated from `base`, or in runs of
 * `base`. */
struct bmi_file {
    atomic_long references;
    int descriptor; /* or -1 */
    bool is_scratch;
    struct timespec modified; /* when it was opened */
    char *bytes;
    bmi_gzip_pages *pages;
    bmi_file *base;
    run *runs; /* with one more that starts at `size` */
    int64_t run_count;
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

bm_status bmi_file_from_scratch(const char *path, int descriptor, bmi_file **file)
{
    *file = new_file(path, 0);
    if (!*file) {
        return BM_ERROR_MEMORY;
    }
    (*file)->descriptor = descriptor;
    (*file)->is_scratch = true;
    return BM_OK;
}

void bmi_file_set_size(bmi_file *file, int64_t size)
{
    file->size = size;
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
        (*file)->modified = bmi_modified_at(&facts);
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

static bm_status unzip(bmi_file *stored, const bm_context *context, bmi_file **file)
{
    bmi_gzip_content content;
    BMI_TRY(bmi_gzip_open(stored, context, &content));
    if (content.spilled) {
        *file = content.spilled;
        return BM_OK;
    }
    bm_status status = bmi_file_from_memory(stored->path, content.bytes, content.size, file);
    if (status != BM_OK) {
        bmi_gzip_pages_free(content.pages);
    } else if (content.pages) {
        (*file)->pages = content.pages;
        (*file)->base = bmi_file_retain(stored);
    }
    return status;
}

bm_status bmi_file_open_stored(const char *path, bmi_file **stored)
{
    *stored = NULL;
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        return BMI_FAIL_ERRNO(path, "open");
    }
    bm_status status = adopt(path, descriptor, stored);
    if (!*stored || (*stored)->descriptor < 0) {
        close(descriptor);
    }
    return status;
}

bm_status bmi_file_content(bmi_file *stored, const bm_context *context, bmi_file **file)
{
    bool is_zipped = bmi_is_gzip(stored);
    *file = is_zipped ? NULL : bmi_file_retain(stored);
    return is_zipped ? unzip(stored, context, file) : BM_OK;
}

bm_status bmi_file_open(const char *path, const bm_context *context, bmi_file **file)
{
    *file = NULL;
    bmi_file *stored;
    BMI_TRY(bmi_file_open_stored(path, &stored));
    bm_status status = bmi_file_content(stored, context, file);
    bmi_file_release(stored);
    return status;
}

bm_status bmi_file_view(bmi_file *base, const bmi_extent *extents, int64_t count, bmi_file **view)
{
    *view = NULL;
    run *runs;
    BMI_TRY(BMI_NEW(runs, count + 1));
    int64_t size = 0;
    for (int64_t n = 0; n < count; n++) {
        runs[n] = (run){size, extents[n].offset};
        size += extents[n].size;
    }
    runs[count] = (run){size, base->size};
    *view = new_file(base->path, size);
    if (!*view) {
        free(runs);
        return BM_ERROR_MEMORY;
    }
    (*view)->base = bmi_file_retain(base);
    (*view)->runs = runs;
    (*view)->run_count = count;
    return BM_OK;
}

bmi_extent bmi_file_locate(const bmi_file *view, int64_t offset)
{
    if (!view->runs) {
        return (bmi_extent){offset, view->size - offset};
    }
    const run *found = view->runs;
    for (int64_t left = view->run_count; left > 1; left -= left / 2) {
        found += found[left / 2].start <= offset ? left / 2 : 0;
    }
    return (bmi_extent){found->offset + offset - found->start, found[1].start - offset};
}

bmi_file *bmi_file_retain(bmi_file *file)
{
    atomic_fetch_add(&file->references, 1);
    return file;
}

void bmi_file_release(bmi_file *file)
{
    while (file && atomic_fetch_sub(&file->references, 1) == 1) {
        bmi_file *base = file->base;
        if (file->descriptor >= 0) {
            close(file->descriptor);
        }
        bmi_gzip_pages_free(file->pages);
        free(file->bytes);
        free(file->runs);
        free(file);
        file = base;
    }
}

const char *bmi_file_path(const bmi_file *file)
{
    return file->path;
}

int64_t bmi_file_size(const bmi_file *file)
{
    return file->size;
}

bool bmi_file_is_private(const bmi_file *file)
{
    const bmi_file *base = file->runs ? file->base : file;
    return base->descriptor < 0 || base->is_scratch;
}

bool bmi_file_was_overwritten(const bmi_file *stored)
{
    struct stat facts;
    if (stored->descriptor < 0 || fstat(stored->descriptor, &facts) != 0) {
        return false;
    }
    struct timespec modified = bmi_modified_at(&facts);
    return facts.st_size != stored->size || modified.tv_sec != stored->modified.tv_sec ||
           modified.tv_nsec != stored->modified.tv_nsec;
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
    const bmi_file *base = file->runs ? file->base : file;
    for (int64_t done = 0; done < size;) {
        bmi_extent piece = bmi_file_locate(file, offset + done);
        piece.size = bmi_min(piece.size, size - done);
        if (base->descriptor >= 0) {
            BMI_TRY(read_fully(base, piece.offset, (char *)buffer + done, piece.size));
        } else if (base->pages) {
            BMI_TRY(bmi_gzip_read(base->pages, piece.offset, (char *)buffer + done, piece.size));
        } else {
            memcpy((char *)buffer + done, base->bytes + piece.offset, (size_t)piece.size);
        }
        done += piece.size;
    }
    return BM_OK;
}

bool bmi_file_exists(const char *path)
{
    struct stat facts;
    return stat(path, &facts) == 0 && !S_ISDIR(facts.st_mode);
}
