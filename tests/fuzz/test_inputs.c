/* Damaged files: each specimen cut short, and the inputs with which a fuzzer once found a fault. */
#include "parsers.h"
#include "testing.h"

#include <fenv.h>
#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { MOST_CUTS = 150 };

START_TEST(a_file_that_is_cut_short_is_no_harm)
{
    const specimen *sample = &specimens[_i];
    bm_context *context = small_context();
    assert_ok(sample->write(sample));
    assert_ok(specimen_exercise(sample, context));
    size_t size;
    char *bytes = get_file(sample->subject, &size);
    int refused = 0;
    for (size_t cut = 0; cut < size; cut += 1 + size / MOST_CUTS) {
        put_file(sample->subject, bytes, cut);
        refused += specimen_exercise(sample, context) != BM_OK;
    }
    ck_assert_int_gt(refused, 0);
    free(bytes);
    bm_context_free(context);
}
END_TEST

/* Solvers are often built to trap these. */
START_TEST(a_sound_file_raises_no_floating_point_exception)
{
    const specimen *sample = &specimens[_i];
    feclearexcept(FE_ALL_EXCEPT);
    assert_ok(sample->write(sample));
    assert_ok(specimen_exercise(sample, NULL));
    ck_assert_int_eq(fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW), 0);
}
END_TEST

START_TEST(an_input_that_shrinks_while_open_is_an_error)
{
    const specimen *sample = &specimens[_i];
    bm_model *model;
    bm_model *before;
    assert_ok(sample->write(sample));
    assert_ok(specimen_open(sample, NULL, NULL, &model));
    assert_ok(bm_model_load(model, NULL, &before));
    ck_assert_int_eq(truncate(sample->subject, 10), 0);
    bm_model *after;
    if (bm_model_load(model, NULL, &after) != BM_OK) {
        assert_contains(bm_error_message(), "has shrunk");
    } else if (bm_model_has_points(model)) {
        assert_same_points(before, after); /* they had been read already */
    }
    bm_model_free(model);
    bm_model_free(before);
    bm_model_free(after);
}
END_TEST

static const specimen *specimen_for(const char *input)
{
    for (const specimen *sample = specimens; sample < specimens + specimen_count; sample++) {
        char folder[PATH_MAX];
        snprintf(folder, sizeof folder, "/inputs/%s/", sample->parser);
        if (strstr(input, folder)) {
            return sample;
        }
    }
    ck_abort_msg("%s is in no parser's folder", input);
    return specimens;
}

START_TEST(what_the_fuzzers_found_stays_mended)
{
    bm_context *context = small_context();
    glob_t found;
    ck_assert_int_eq(glob(SOURCE_ROOT "/tests/fuzz/inputs/*/*", 0, NULL, &found), 0);
    for (size_t n = 0; n < found.gl_pathc; n++) {
        const specimen *sample = specimen_for(found.gl_pathv[n]);
        assert_ok(sample->write(sample));
        size_t size;
        char *bytes = get_file(found.gl_pathv[n], &size);
        put_file(sample->subject, bytes, size);
        ck_assert_int_ne(specimen_exercise(sample, context), BM_ERROR_MEMORY);
        free(bytes);
    }
    globfree(&found);
    bm_context_free(context);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_file_that_is_cut_short_is_no_harm, 0, specimen_count);
    tcase_add_loop_test(tests, a_sound_file_raises_no_floating_point_exception, 0, specimen_count);
    tcase_add_loop_test(tests, an_input_that_shrinks_while_open_is_an_error, 0, specimen_count);
    tcase_add_test(tests, what_the_fuzzers_found_stays_mended);
}
