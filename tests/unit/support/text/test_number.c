#include "support/memory.h"
#include "support/number/number.h"
#include "support/random.h"
#include "testing.h"

#include <float.h>
#include <locale.h>
#include <math.h>
#include <stdio.h>

static uint64_t bits_of(double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static double random_real(bmi_random *random)
{
    uint64_t bits = bmi_random_bits(random);
    double value;
    memcpy(&value, &bits, sizeof value);
    if (bmi_random_below(random, 2) || !isfinite(value)) {
        return ldexp((double)(int64_t)bits, (int)bmi_random_below(random, 90) - 90);
    }
    return value;
}

static int taken_by_runs;

/* The short cut may decline a word, but must not take it for anything else. */
static void assert_run_agrees(const char *word)
{
    char padded[2300];
    memset(padded, 'e', BMI_RUN_MARGIN);
    char *first = padded + BMI_RUN_MARGIN;
    int length = snprintf(first, 2100, "%s\n%0*d", word, BMI_RUN_MARGIN, 0) - BMI_RUN_MARGIN;
    for (int fortran = 0; fortran < 2 && !strchr(word, ' '); fortran++) {
        double values[BMI_RUN_VALUES];
        double expected = 0;
        int count;
        const char *end = bmi_parse_run(first, first + length, fortran, values, &count);
        const char *expected_end =
            (fortran ? bmi_parse_fortran_real : bmi_parse_real)(first, first + length, &expected);
        assert_that(count == 0 || (end == expected_end && bits_of(values[0]) == bits_of(expected)),
                    "a run takes %s for %.17g", word, values[0]);
        taken_by_runs += count;
    }
}

static void assert_parses_like_strtod(const char *text)
{
    char *end;
    double expected = strtod(text, &end);
    double value = 0;
    const char *found = bmi_parse_real(text, text + strlen(text), &value);
    assert_that(found == (isfinite(expected) ? end : NULL), "%s ends elsewhere", text);
    assert_that(!found || bits_of(value) == bits_of(expected), "%s gives %.17g", text, value);
    assert_run_agrees(text);
}

START_TEST(reals_are_read_as_strtod_reads_them)
{
    static const char *const texts[] = {
        "0",
        "-0",
        "+1.5",
        ".5",
        "5.",
        "1e5",
        "1E+010",
        "4.94e-324",
        "2e-324",
        "1e-9999",
        "1.8e308",
        "1e",
        "1e+",
        "1.5x",
        "1d5",
        "0e99999999999999",
        "00.001",
        "1e23",
        "-.0e-0 1",
        "1.5-10",
        "1.2.3",
        "1e9999",
        "9007199254740993",
        "1.8e+308",
        "2.2250738585072011e-308",
        "2.2250738585072014e-308",
        "1e-999",
        "1e+0100",
        "18446744.073709551616",
        "0.000018446744073709551616",
    };
    for (int64_t n = 0; n < BMI_COUNT_OF(texts); n++) {
        assert_parses_like_strtod(texts[n]);
    }
    bmi_random random = {1};
    for (int n = 0; n < 100000; n++) {
        char text[400];
        snprintf(text, sizeof text, n % 3 ? "%.*g" : "%.*f", (int)bmi_random_below(&random, 28),
                 random_real(&random));
        assert_parses_like_strtod(text);
    }
}
END_TEST

START_TEST(runs_take_only_what_is_a_number)
{
    static const char letters[] = "0000123456789..--+eEdD/:*";
    bmi_random random = {6};
    for (int n = 0; n < 200000; n++) {
        char word[40] = "";
        for (int64_t at = bmi_random_below(&random, n % 2 ? 8 : 36); at >= 0; at--) {
            bool is_odd = bmi_random_below(&random, n % 2 ? 1 : 8) == 0;
            word[at] =
                letters[bmi_random_below(&random, is_odd ? (int)sizeof letters - 1 : 3 + n % 11)];
        }
        assert_run_agrees(word);
    }
#ifdef __SSE2__
    ck_assert_int_gt(taken_by_runs, 50000);
#endif
}
END_TEST

START_TEST(a_far_digit_decides_a_tie)
{
    char text[2000];
    snprintf(text, sizeof text, "+9007199254740993.%0*d", 1500, 1);
    assert_parses_like_strtod(text);
    snprintf(text, sizeof text, "+9007199254740993%0*de-1500", 1500, 0);
    assert_parses_like_strtod(text);
}
END_TEST

START_TEST(words_are_no_numbers)
{
    static const char *const texts[] = {"", "-", ".", "+.e1", "nan", "-inf", "e5", "--1", " 1"};
    for (int64_t n = 0; n < BMI_COUNT_OF(texts); n++) {
        const char *last = texts[n] + strlen(texts[n]);
        ck_assert_ptr_null(bmi_parse_real(texts[n], last, &(double){0}));
        ck_assert_ptr_null(bmi_parse_fortran_real(texts[n], last, &(double){0}));
        ck_assert_ptr_null(bmi_parse_integer(texts[n], last, &(int64_t){0}));
    }
}
END_TEST

START_TEST(fortran_exponents)
{
    static const struct {
        const char *text;
        double value;
        int length;
    } cases[] = {
        {"0.1D+01", 1, 7},           {"-0.15-100", -0.15e-100, 9},
        {"2.5d0,", 2.5, 5},          {"-1.5-100.25", -1.5, 4},
        {"-1.5-2", -1.5, 4},         {"-.15E+01-.2E+01", -1.5, 8},
        {"0.1+101-0.2", 0.1e101, 7}, {"7-100", 7, 1},
    };
    for (int64_t n = 0; n < BMI_COUNT_OF(cases); n++) {
        const char *text = cases[n].text;
        double value;
        ck_assert_ptr_eq(bmi_parse_fortran_real(text, text + strlen(text), &value),
                         text + cases[n].length);
        ck_assert_double_eq(value, cases[n].value);
    }
}
END_TEST

START_TEST(reals_are_laid_out_plainly)
{
    static const struct {
        double value;
        const char *text;
    } cases[] = {
        {0, "0"},        {-0.0, "-0"},        {100, "100"},
        {-1.5, "-1.5"},  {1e-4, "0.0001"},    {1e-5, "1e-05"},
        {1e16, "1e+16"}, {5e-324, "5e-324"},  {1e15, "1000000000000000"},
        {NAN, "nan"},    {-INFINITY, "-inf"}, {0.1 + 0.2, "0.30000000000000004"},
        {1e23, "1e+23"}, {123.25, "123.25"},  {-DBL_MAX, "-1.7976931348623157e+308"},
    };
    for (int64_t n = 0; n < BMI_COUNT_OF(cases); n++) {
        bmi_shown_real shown = bmi_show_real(cases[n].value);
        ck_assert_str_eq(shown.text, cases[n].text);
    }
    char text[BMI_NUMBER_ROOM];
    bmi_format_float(text, 0.1F);
    ck_assert_str_eq(text, "0.1");
}
END_TEST

static int significant_digits(const char *text)
{
    int count = 0;
    int zeros = 0;
    for (text += strspn(text, "-0."); *text && *text != 'e'; text++) {
        count += *text != '.';
        zeros = *text == '0' ? zeros + 1 : *text == '.' ? zeros : 0;
    }
    return count - zeros;
}

START_TEST(reals_read_back_and_have_no_spare_digit)
{
    bmi_random random = {2};
    for (int n = 0; n < 30000; n++) {
        double value = n < 2098 ? ldexp(1, n - 1074) : random_real(&random);
        char text[BMI_NUMBER_ROOM];
        char *end = bmi_format_real(text, value);
        assert_that(end == text + strlen(text) && strtod(text, NULL) == value, "%s", text);
        int digits = significant_digits(text);
        char shorter[400];
        snprintf(shorter, sizeof shorter, "%.*g", digits - 1, value);
        assert_that(digits == 1 || strtod(shorter, NULL) != value, "%s is too long", text);
        bmi_format_float(text, (float)value);
        assert_that(strtof(text, NULL) == (float)value, "%s as a float", text);
    }
}
END_TEST

START_TEST(integers_go_both_ways)
{
    bmi_random random = {3};
    for (int n = 0; n < 20000; n++) {
        int64_t value = n ? (int64_t)bmi_random_bits(&random) / (INT64_C(1) << n % 63) : INT64_MIN;
        char text[BMI_NUMBER_ROOM];
        char expected[BMI_NUMBER_ROOM];
        snprintf(expected, sizeof expected, "%" PRId64, value);
        char *end = bmi_format_integer(text, value);
        int64_t back = 0;
        assert_that(strcmp(text, expected) == 0, "%s is not %s", text, expected);
        assert_that(bmi_parse_integer(text, end, &back) == end && back == value, "%s", text);
    }
    const char *over = "9223372036854775808";
    ck_assert_ptr_null(bmi_parse_integer(over, over + strlen(over), &(int64_t){0}));
}
END_TEST

/* Few machines have a locale with a decimal comma, so the test compiles its own. */
static bool use_comma_locale(void)
{
    write_text("comma", "LC_NUMERIC\ndecimal_point \",\"\nthousands_sep \"\"\ngrouping -1\n"
                        "END LC_NUMERIC\n");
    write_text("map", "<escape_char> /\nCHARMAP\n<U0000>..<U007F> /x00\nEND CHARMAP\n");
    /* NOLINTNEXTLINE(cert-env33-c) */
    bool ran = system("localedef -c -f ./map -i ./comma ./commas >log 2>&1") != -1;
    return ran && setenv("LOCPATH", ".", 1) == 0 && setlocale(LC_NUMERIC, "commas");
}

START_TEST(the_locale_is_ignored)
{
    if (!use_comma_locale()) {
        fputs("the_locale_is_ignored: skipped, for lack of localedef\n", stderr);
        return;
    }
    char text[BMI_NUMBER_ROOM];
    snprintf(text, sizeof text, "%g", 1.25);
    ck_assert_str_eq(text, "1,25");
    char *end = bmi_format_real(text, 1.25);
    ck_assert_str_eq(text, "1.25");
    double value;
    ck_assert_ptr_eq(bmi_parse_real(text, end, &value), end);
    ck_assert_double_eq(value, 1.25);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, reals_are_read_as_strtod_reads_them);
    tcase_add_test(tests, runs_take_only_what_is_a_number);
    tcase_add_test(tests, a_far_digit_decides_a_tie);
    tcase_add_test(tests, words_are_no_numbers);
    tcase_add_test(tests, fortran_exponents);
    tcase_add_test(tests, reals_are_laid_out_plainly);
    tcase_add_test(tests, reals_read_back_and_have_no_spare_digit);
    tcase_add_test(tests, integers_go_both_ways);
    tcase_add_test(tests, the_locale_is_ignored);
}
