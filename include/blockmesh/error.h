/** @file
 * Statuses, and the detail of the last failure.
 *
 * A call that does work returns a #bm_status. A call that only looks a value up returns the value,
 * and fails with -1 or NULL. Either way a failure is recorded for the calling thread. Look at
 * the record at once: the thread's next call may replace it, even one that succeeds, unless it only
 * frees something. After a failure, a handle that was to be made is NULL, and other outputs are
 * undefined.
 *
 * Any call can fail with #BM_ERROR_ARGUMENT, as for a null or out-of-range argument, or with
 * #BM_ERROR_MEMORY; each header names the other errors of its calls. A handle that was freed cannot
 * be detected. Unless it says so, a call keeps no pointer that it was given.
 *
 * The calls here never fail, leave other threads' records alone, and give text that the caller does
 * not free.
 */
#ifndef BM_ERROR_H
#define BM_ERROR_H

#include <blockmesh/version.h>

BM_BEGIN_DECLS

/** The outcome of a call: #BM_OK or one of the errors. Later releases may add errors. */
typedef int32_t bm_status;

/** The values of #bm_status. */
enum bm_status_value {
    BM_OK = 0,                /**< Success. */
    BM_ERROR_ARGUMENT = 1,    /**< An argument is null, out of range, or at odds with another. */
    BM_ERROR_MEMORY = 2,      /**< Memory ran out. */
    BM_ERROR_IO = 3,          /**< A file could not be opened, read or written. */
    BM_ERROR_DATA = 4,        /**< The input is malformed, cut short or inconsistent. */
    BM_ERROR_UNSUPPORTED = 5, /**< The input is sound, but this format or call cannot take it. */
    BM_ERROR_NO_POINTS = 6,   /**< The call needs coordinates, and the model has none. */
    BM_ERROR_LIMIT = 7,       /**< The input exceeds a limit; see bm_context_set_limit(). */
    BM_ERROR_CANCELLED = 8    /**< The progress callback asked to stop. */
};

/** A few words for a status, such as "out of memory". Static text. */
BM_API const char *bm_status_text(bm_status status);

/** The status of this thread's last failure; #BM_OK if there was none. */
BM_API bm_status bm_error_status(void);

/** This thread's last failure as one line: the file and the place, where known, then the cause.
 * Empty if there was none. The text is valid until the thread calls this again or ends. */
BM_API const char *bm_error_message(void);

/** The file that this thread's last failure is about, or empty. It lasts as the record does. */
BM_API const char *bm_error_file(void);

/** The line of bm_error_file(), counted from 1, or -1 if no line is known. */
BM_API int64_t bm_error_line(void);

/** The byte offset in bm_error_file(), or -1 if no offset is known. */
BM_API int64_t bm_error_offset(void);

/** Records a failure for this thread, as a callback or a plugin does before it returns one.
 * @param status  the error
 * @param file    the file concerned, or NULL
 * @param line    the line in it, or -1
 * @param offset  the byte offset in it, or -1
 * @param cause   what was expected and what was found; copied
 * @return `status` */
BM_API bm_status bm_error_set(bm_status status, const char *file, int64_t line, int64_t offset,
                              const char *cause);

BM_END_DECLS

#endif
