#include "support/context.h"

#include "support/memory.h"
#include "support/text/words.h"

#include <sched.h>
#include <stdio.h>
#include <unistd.h>

enum { MOST_THREADS = 1024 };

static const bm_context defaults = {
    .threads = 1,
    .limits = {[BM_LIMIT_BLOCKS] = 100000000,
               [BM_LIMIT_POINTS] = 1000000000000000,
               [BM_LIMIT_NESTING] = 64,
               [BM_LIMIT_ALIASES] = 1000000,
               [BM_LIMIT_INCLUDES] = 1000,
               [BM_LIMIT_GZIP_EXPANSION] = 500},
};

/* The command line's --limit uses the same names. */
static const char *const limit_names[BMI_LIMIT_COUNT] = {
    "blocks", "points", "nesting", "aliases", "includes", "gzip-expansion",
};

static int32_t usable_cores(void)
{
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
        return CPU_COUNT(&allowed);
    }
#endif
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (int32_t)online : 1;
}

bm_context bmi_context_copy(const bm_context *context)
{
    return context ? *context : defaults;
}

bm_context bmi_spilling_context(const bm_context *context)
{
    enum { SPILL_ABOVE = 4 << 20 }; /* a shorter text is not worth a scratch file */
    bm_context copy = bmi_context_copy(context);
    copy.spill_above = copy.spill_above ? copy.spill_above : SPILL_ABOVE;
    return copy;
}

static void note_warning(const char *message, void *payload)
{
    bmi_watch *watch = payload;
    watch->warned = true;
    if (watch->outer && watch->outer->warning) {
        watch->outer->warning(message, watch->outer->warning_payload);
    }
}

const bm_context *bmi_watch_start(bmi_watch *watch, const bm_context *outer)
{
    *watch = (bmi_watch){.context = bmi_context_copy(outer), .outer = outer};
    watch->context.warning = note_warning;
    watch->context.warning_payload = watch;
    return &watch->context;
}

const bm_context *bmi_unwatched(const bm_context *context)
{
    while (context && context->warning == note_warning) {
        context = ((const bmi_watch *)context->warning_payload)->outer;
    }
    return context;
}

bm_status bm_context_new(bm_context **context)
{
    BMI_REQUIRE(context);
    BMI_TRY(BMI_NEW(*context, 1));
    **context = defaults;
    return BM_OK;
}

void bm_context_free(bm_context *context)
{
    free(context);
}

bm_status bm_context_set_threads(bm_context *context, int32_t threads)
{
    BMI_REQUIRE(context);
    if (threads < 0) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "the thread count %" PRId32 " is negative", threads);
    }
    threads = threads ? threads : usable_cores();
    context->threads = threads < MOST_THREADS ? threads : MOST_THREADS;
    return BM_OK;
}

int32_t bm_context_threads(const bm_context *context)
{
    return context ? context->threads : defaults.threads;
}

bm_status bm_context_set_warning(bm_context *context, bm_warning_fn callback, void *payload)
{
    BMI_REQUIRE(context);
    context->warning = callback;
    context->warning_payload = payload;
    return BM_OK;
}

bm_status bm_context_set_progress(bm_context *context, bm_progress_fn callback, void *payload)
{
    BMI_REQUIRE(context);
    context->progress = callback;
    context->progress_payload = payload;
    return BM_OK;
}

bm_status bm_context_set_limit(bm_context *context, bm_limit limit, int64_t value)
{
    BMI_REQUIRE(context);
    if (!bmi_exists("limit", limit, BMI_LIMIT_COUNT)) {
        return BM_ERROR_ARGUMENT;
    }
    if (value < 0) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "the limit on %s cannot be negative",
                        limit_names[limit]);
    }
    context->limits[limit] = value;
    return BM_OK;
}

int64_t bm_context_limit(const bm_context *context, bm_limit limit)
{
    if (!bmi_exists("limit", limit, BMI_LIMIT_COUNT)) {
        return -1;
    }
    return (context ? context : &defaults)->limits[limit];
}

bm_status bmi_check_limit(const bm_context *context, bm_limit limit, int64_t value)
{
    int64_t most = bm_context_limit(context, limit);
    if (value <= most) {
        return BM_OK;
    }
    return BMI_FAIL(BM_ERROR_LIMIT, "%" PRId64 " is above the adjustable limit '%s' of %" PRId64,
                    value, limit_names[limit], most);
}

void bmi_warn(const bm_context *context, const char *format, ...)
{
    if (!context || !context->warning) {
        return;
    }
    char message[BMI_PATH_ROOM + BMI_CAUSE_ROOM];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    bmi_make_printable(message);
    context->warning(message, context->warning_payload);
}

bm_status bmi_progress(const bm_context *context, const char *task, int64_t done, int64_t total)
{
    if (!context || !context->progress) {
        return BM_OK;
    }
    double fraction = done < total ? (double)done / (double)total : 1;
    if (context->progress(task, fraction, context->progress_payload) != 0) {
        return BMI_FAIL(BM_ERROR_CANCELLED, "cancelled while %s", task);
    }
    return BM_OK;
}
