/** @file
 * How a long call runs: its threads, its limits, and who hears of warnings and progress.
 *
 * Every call that takes a context also takes NULL, which means one thread, the default limits and
 * no callbacks; only the setters below refuse it. A call does not keep the context after it
 * returns. Any number of threads may share one, as long as none of them changes it. Results never
 * depend on the number of threads.
 *
 * A call that takes a context can fail with #BM_ERROR_CANCELLED or #BM_ERROR_LIMIT. The calls here
 * have only argument and memory errors. A callback's payload stays the caller's, and must last as
 * long as the context, or a builder that was made with it, is in use.
 */
#ifndef BM_CONTEXT_H
#define BM_CONTEXT_H

#include <blockmesh/error.h>

BM_BEGIN_DECLS

/** Threads, limits and callbacks for the calls that it is passed to. */
typedef struct bm_context bm_context;

/** Receives one warning, on the thread that made the call. `message` lasts until it returns. */
typedef void (*bm_warning_fn)(const char *message, void *payload);

/** Hears that a share `done`, from 0 to 1, of `task` is finished, on the thread that made the
 * call. Returns 0 to go on; any other value ends the call with #BM_ERROR_CANCELLED. */
typedef int32_t (*bm_progress_fn)(const char *task, double done, void *payload);

/** Names a bound on what input may ask for. */
typedef int32_t bm_limit;

/** The values of #bm_limit. */
enum bm_limit_value {
    BM_LIMIT_BLOCKS = 0,        /**< Blocks, or hexas, in a model. Default 10^8. */
    BM_LIMIT_POINTS = 1,        /**< Points in a model, stored or not. Default 10^15. */
    BM_LIMIT_NESTING = 2,       /**< Depth of braces or of YAML collections. Default 64. */
    BM_LIMIT_ALIASES = 3,       /**< YAML nodes reached through aliases. Default 10^6. */
    BM_LIMIT_INCLUDES = 4,      /**< Files that a geometry includes. Default 1,000. */
    BM_LIMIT_GZIP_EXPANSION = 5 /**< Bytes inflated over read, beyond 64 MiB. Default 500. */
};

/** Makes a context with the defaults. The caller frees it with bm_context_free(). */
BM_API bm_status bm_context_new(bm_context **context);

/** Frees a context. Does nothing for NULL. */
BM_API void bm_context_free(bm_context *context);

/** Lets calls use up to `threads` threads; 0 means every core that the process may run on. More
 * than 1,024 count as that many. */
BM_API bm_status bm_context_set_threads(bm_context *context, int32_t threads);

/** The most threads that a call with this context uses: at least 1. */
BM_API int32_t bm_context_threads(const bm_context *context);

/** Sends warnings to `callback`, or nowhere if it is NULL. */
BM_API bm_status bm_context_set_warning(bm_context *context, bm_warning_fn callback, void *payload);

/** Sends progress to `callback`, or nowhere if it is NULL. */
BM_API bm_status bm_context_set_progress(bm_context *context, bm_progress_fn callback,
                                         void *payload);

/** Sets a limit to `value`, which is not negative. Input beyond it gets #BM_ERROR_LIMIT. */
BM_API bm_status bm_context_set_limit(bm_context *context, bm_limit limit, int64_t value);

/** The value of a limit, or -1 if there is no such limit. */
BM_API int64_t bm_context_limit(const bm_context *context, bm_limit limit);

BM_END_DECLS

#endif
