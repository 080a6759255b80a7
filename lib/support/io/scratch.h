/* A file without a name, for an array that is better kept out of memory. It lies in TMPDIR, or else
 * in /tmp, and goes when it is closed. */
#ifndef BMI_SCRATCH_H
#define BMI_SCRATCH_H

#include "support/io/file.h"

/* Starts zeroed. */
typedef struct bmi_scratch {
    bmi_file *file; /* NULL unless it is open */
    int descriptor; /* the file's */
    void *map;
    int64_t size;
} bmi_scratch;

/* Whether the context wants the numbers of a text of `size` bytes in a scratch file. */
static inline bool bmi_spills(const bm_context *context, int64_t size)
{
    return context && context->spill_above > 0 && size > context->spill_above;
}

/* Messages name `path`. Fails with BM_ERROR_IO if no such file can be had. */
bm_status bmi_scratch_open(const char *path, bmi_scratch *scratch);

/* Any number of threads may call this, for different bytes. */
bm_status bmi_scratch_write(const bmi_scratch *scratch, int64_t offset, const void *bytes,
                            int64_t size);

/* Ends the writing. The first `size` bytes, which are not 0, can then be read from `file`, and read
 * or changed through `map`. */
bm_status bmi_scratch_finish(bmi_scratch *scratch, int64_t size);

/* Gives back the memory that the use of `map` has taken. No byte changes. */
void bmi_scratch_rest(const bmi_scratch *scratch);

/* Leaves it zeroed. Other references to `file` stay good. */
void bmi_scratch_close(bmi_scratch *scratch);

#endif
