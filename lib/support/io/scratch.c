#include "support/io/scratch.h"

#include "support/memory.h"
#include "support/system.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/resource.h>

bm_status bmi_scratch_open(const char *path, bmi_scratch *scratch)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_FSIZE, &limit) != 0 || limit.rlim_cur != RLIM_INFINITY) {
        /* To pass it would raise a signal. */
        return BMI_FAIL_IN(BM_ERROR_IO, path, "the size of a scratch file is limited");
    }
    const char *folder = bmi_trusted_getenv("TMPDIR");
    char *name = bmi_format_text("%s/blockmesh-XXXXXX", folder && *folder ? folder : "/tmp");
    if (!name) {
        return BM_ERROR_MEMORY;
    }
    scratch->descriptor = mkostemp(name, O_CLOEXEC);
    bool is_made = scratch->descriptor >= 0 && unlink(name) == 0;
    bm_status status = is_made ? bmi_file_from_scratch(path, scratch->descriptor, &scratch->file)
                               : BMI_FAIL_ERRNO(path, "make a scratch file");
    if (status != BM_OK && scratch->descriptor >= 0) {
        close(scratch->descriptor);
    }
    free(name);
    return status;
}

bm_status bmi_scratch_write(const bmi_scratch *scratch, int64_t offset, const void *bytes,
                            int64_t size)
{
    for (int64_t done = 0; done < size;) {
        ssize_t put = pwrite(scratch->descriptor, (const char *)bytes + done, (size_t)(size - done),
                             offset + done);
        if (put <= 0 && errno != EINTR) {
            return BMI_FAIL_ERRNO(bmi_file_path(scratch->file), "write a scratch file");
        }
        done += put > 0 ? put : 0;
    }
    return BM_OK;
}

bm_status bmi_scratch_finish(bmi_scratch *scratch, int64_t size)
{
    void *map =
        mmap(NULL, (size_t)size, PROT_READ | PROT_WRITE, MAP_SHARED, scratch->descriptor, 0);
    if (map == MAP_FAILED) {
        return BMI_FAIL_ERRNO(bmi_file_path(scratch->file), "map a scratch file");
    }
    scratch->map = map;
    scratch->size = size;
    bmi_file_set_size(scratch->file, size);
    return BM_OK;
}

void bmi_scratch_rest(const bmi_scratch *scratch)
{
#ifdef MADV_DONTNEED
    if (scratch->map) {
        madvise(scratch->map, (size_t)scratch->size, MADV_DONTNEED);
    }
#else
    (void)scratch;
#endif
}

void bmi_scratch_close(bmi_scratch *scratch)
{
    if (scratch->map) {
        munmap(scratch->map, (size_t)scratch->size);
    }
    bmi_file_release(scratch->file);
    *scratch = (bmi_scratch){0};
}
