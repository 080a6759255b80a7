/* What the unit tests share. Each test file defines add_tests(); main() is ours. Each test runs in
 * a process of its own, in an empty folder that is removed afterwards. */
#ifndef TESTING_H
#define TESTING_H

#include "index/transform.h"
#include "sample_box.h"

#include <blockmesh/blockmesh.h>

#include <check.h>
#include <stdbool.h>
#include <stddef.h>

void add_tests(TCase *tests);

/* Like ck_assert_msg(), which writes to a file each time that it passes; this suits inner loops. */
#define assert_that(condition, ...)                                                                \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            ck_abort_msg(__VA_ARGS__);                                                             \
        }                                                                                          \
    } while (0)

/* Asserts success, and shows the library's message if not. */
#define assert_ok(call) assert_that((call) == BM_OK, "%s: %s", #call, bm_error_message())

/* Asserts a failure with this status, whose message contains `words`. */
#define assert_fails(call, status, words)                                                          \
    do {                                                                                           \
        ck_assert_int_eq((call), (status));                                                        \
        assert_contains(bm_error_message(), words);                                                \
    } while (0)

#define assert_equal_ranges(a, b)                                                                  \
    assert_that(bmi_range_equal(a, b), "%s is not %s", bmi_range_text(a).text,                     \
                bmi_range_text(b).text)

#define assert_contains(text, words)                                                               \
    ck_assert_msg(contains(text, words), "\"%s\" lacks \"%s\"", text, words)

bool contains(const char *text, const char *words);

void write_text(const char *path, const char *text);
void write_bytes(const char *path, const void *bytes, size_t size);
char *read_file(const char *path, size_t *size); /* terminated; `size` may be NULL; free it */
bool file_exists(const char *path);
int count_files(const char *folder); /* hidden ones too */

/* A context that collects its warnings, a line each. */
typedef struct warning_log {
    bm_context *context;
    int count;
    char text[16384];
} warning_log;

void warning_log_open(warning_log *log, int32_t threads);
void warning_log_close(warning_log *log);

/* Asserts the invariant, by painting every face cell through the public API: each lies in one
 * patch, reverses match, transforms step into the donor, hexas fill their blocks. */
void assert_valid(const bm_model *model);

/* Asserts that no two points which a connection pairs are further apart, after its motion. */
void assert_joins_match(const bm_model *model, double tolerance);

/* Asserts the same blocks, with the same bits in their points and the same iblank. */
void assert_same_points(const bm_model *a, const bm_model *b);

/* Asserts the same block sizes, patch ranges, donors, transforms and periodic flags. */
void assert_same_topology(const bm_model *a, const bm_model *b);

/* Asserts that the boundaries, which must correspond, have conditions of the same names. */
void assert_same_condition_names(const bm_model *a, const bm_model *b);

/* Asserts the same cells, and the same boundary face cells under each condition name, however they
 * are grouped into blocks. Compares the bits of their corners, so joins must be exact. */
void assert_same_cells(const bm_model *a, const bm_model *b);

int64_t joined_face_cells(const bm_model *model);

#endif
