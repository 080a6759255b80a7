/* An open input that any number of threads read by offset. It counts its references, so that lazy
 * sources can keep it. Nothing is mapped: a file that shrinks gives an error, not a signal. */
#ifndef BMI_FILE_H
#define BMI_FILE_H

#include "support/context.h"

typedef struct bmi_file bmi_file;

/* A pipe is drained into memory. A gzip file shows its content, which is in memory or a scratch
 * file unless it is a long text; that is best read from start to end. */
bm_status bmi_file_open(const char *path, const bm_context *context, bmi_file **file);

/* Its two steps: the file as it is stored, and then a new reference to its content. */
bm_status bmi_file_open_stored(const char *path, bmi_file **stored);
bm_status bmi_file_content(bmi_file *stored, const bm_context *context, bmi_file **file);

/* For scratch.h. It takes over the descriptor if it succeeds, and is empty until it has a size. */
bm_status bmi_file_from_scratch(const char *path, int descriptor, bmi_file **file);
void bmi_file_set_size(bmi_file *file, int64_t size);

/* Takes over `bytes`, which came from bmi_alloc(), even on failure. */
bm_status bmi_file_from_memory(const char *path, void *bytes, int64_t size, bmi_file **file);

/* A run of bytes in a file. */
typedef struct bmi_extent {
    int64_t offset;
    int64_t size;
} bmi_extent;

/* Shows runs of `base`, which must lie within it and is no view itself, one after the other as a
 * file of their own. It keeps a reference to `base`. */
bm_status bmi_file_view(bmi_file *base, const bmi_extent *extents, int64_t count, bmi_file **view);

/* Where a byte of a view lies in its base, and how many follow it there without a gap. */
bmi_extent bmi_file_locate(const bmi_file *view, int64_t offset);

bmi_file *bmi_file_retain(bmi_file *file);
void bmi_file_release(bmi_file *file);

const char *bmi_file_path(const bmi_file *file);
int64_t bmi_file_size(const bmi_file *file);

/* Whether the content exists in this process alone: inflated, drained or in a scratch file. */
bool bmi_file_is_private(const bmi_file *file);

/* Whether a file from bmi_file_open_stored() has been written to since, under whatever name. */
bool bmi_file_was_overwritten(const bmi_file *stored);

/* Reads exactly `size` bytes, or fails and names the offset. */
bm_status bmi_file_read(const bmi_file *file, int64_t offset, void *buffer, int64_t size);

/* Whether `path` names something other than a folder. */
bool bmi_file_exists(const char *path);

#endif
