/* Recording failures. Whoever detects one records it; callers only pass the status up. */
#ifndef BMI_ERROR_H
#define BMI_ERROR_H

#include <blockmesh/error.h>

#include <inttypes.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

#define BMI_PRINTF(format_at, first_at) __attribute__((format(printf, format_at, first_at)))

enum { BMI_PATH_ROOM = 1024, BMI_CAUSE_ROOM = 1024 };

/* A whole record, so that one can move between threads or outlast a clean-up that may fail too. */
typedef struct bmi_error {
    bm_status status;
    int64_t line;
    int64_t offset;
    char file[BMI_PATH_ROOM];
    char cause[BMI_CAUSE_ROOM];
} bmi_error;

void bmi_error_save(bmi_error *saved);
bm_status bmi_error_restore(const bmi_error *saved);

void bmi_error_record(bm_status status, const char *file, int64_t line, int64_t offset,
                      const char *format, ...) BMI_PRINTF(5, 6) __attribute__((cold));
void bmi_error_record_list(bm_status status, const char *file, int64_t line, int64_t offset,
                           const char *format, va_list arguments) BMI_PRINTF(5, 0);

/* Each records a failure and has its status as value. They are macros so that compilers and
 * analysers see which status that is. */
#define BMI_FAIL(status, ...) (bmi_error_record(status, NULL, -1, -1, __VA_ARGS__), (status))
#define BMI_FAIL_IN(status, file, ...)                                                             \
    (bmi_error_record(status, file, -1, -1, __VA_ARGS__), (status))
#define BMI_FAIL_AT_LINE(status, file, line, ...)                                                  \
    (bmi_error_record(status, file, line, -1, __VA_ARGS__), (status))
#define BMI_FAIL_AT_BYTE(status, file, offset, ...)                                                \
    (bmi_error_record(status, file, -1, offset, __VA_ARGS__), (status))

/* "FILE: cannot ACTION: " and the text for errno. */
void bmi_error_record_errno(const char *file, const char *action) __attribute__((cold));
#define BMI_FAIL_ERRNO(file, action) (bmi_error_record_errno(file, action), BM_ERROR_IO)

/* Blames a place in a file for the last failure, unless it names a file already. An argument that
 * a file supplied is bad data, so BM_ERROR_ARGUMENT becomes BM_ERROR_DATA. Returns the status;
 * BM_OK passes through, so a call can be wrapped directly. */
bm_status bmi_blame(bm_status status, const char *file, int64_t line, int64_t offset);

/* Puts "WORDS: " before the cause of the last failure. BM_OK passes through. */
bm_status bmi_explain(bm_status status, const char *format, ...) BMI_PRINTF(2, 3);

/* The last failure without its place. */
const char *bmi_error_cause(void);

#define BMI_TRY(call)                                                                              \
    do {                                                                                           \
        bm_status tried_ = (call);                                                                 \
        if (tried_ != BM_OK) {                                                                     \
            return tried_;                                                                         \
        }                                                                                          \
    } while (0)

/* For public functions: returns `fallback` if an argument is null. */
#define BMI_REQUIRE_OR(argument, fallback)                                                         \
    do {                                                                                           \
        if (!(argument)) {                                                                         \
            bmi_error_record(BM_ERROR_ARGUMENT, NULL, -1, -1, "%s: %s is null", __func__,          \
                             #argument);                                                           \
            return (fallback);                                                                     \
        }                                                                                          \
    } while (0)
#define BMI_REQUIRE(argument) BMI_REQUIRE_OR(argument, BM_ERROR_ARGUMENT)

/* Whether 0 <= n < count. If not, records that there is no such `what`. */
bool bmi_exists(const char *what, int64_t n, int64_t count);

#endif
