/* Warnings, progress and limits. Every function takes a null context. */
#ifndef BMI_CONTEXT_H
#define BMI_CONTEXT_H

#include "support/error.h"

#include <blockmesh/context.h>

enum { BMI_LIMIT_COUNT = BM_LIMIT_GZIP_EXPANSION + 1 };

struct bm_context {
    int32_t threads;
    bm_warning_fn warning;
    void *warning_payload;
    bm_progress_fn progress;
    void *progress_payload;
    int64_t limits[BMI_LIMIT_COUNT];
    /* Unless 0, the numbers of a text with more bytes go to a scratch file if there can be one; and
     * so does a large binary file that is inflated. */
    int64_t spill_above;
};

/* A copy to keep or to change; the defaults for NULL. */
bm_context bmi_context_copy(const bm_context *context);

/* A copy that lets large files be spilled. */
bm_context bmi_spilling_context(const bm_context *context);

/* A context like another, which also notes whether a warning has passed. It must not move. */
typedef struct bmi_watch {
    bm_context context;
    const bm_context *outer;
    bool warned;
} bmi_watch;

const bm_context *bmi_watch_start(bmi_watch *watch, const bm_context *outer);

/* For a warning that no watch on `context` is to note. */
const bm_context *bmi_unwatched(const bm_context *context);

/* Only for the thread that the user called on, so that their order never depends on timing. */
void bmi_warn(const bm_context *context, const char *format, ...) BMI_PRINTF(2, 3);
bm_status bmi_progress(const bm_context *context, const char *task, int64_t done, int64_t total);

/* Fails with BM_ERROR_LIMIT if `value` is above the limit. */
bm_status bmi_check_limit(const bm_context *context, bm_limit limit, int64_t value);

#endif
