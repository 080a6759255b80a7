/* Numbers to and from text, whatever the locale. None of these allocates or records a failure. */
#ifndef BMI_NUMBER_H
#define BMI_NUMBER_H

#include <stdbool.h>
#include <stdint.h>

/* The room that a formatter needs. It may scribble on all of it. */
enum { BMI_NUMBER_ROOM = 48 };

/* Each reads the number that starts at `first`, and gives its end, at most `last`. They give NULL
 * if there is none or it is out of range. A real is decimal, as in C, and correctly rounded; one
 * too small for a double is 0, and "nan" and "inf" are no numbers. A plus sign is allowed. */
const char *bmi_parse_real(const char *first, const char *last, double *value);
const char *bmi_parse_integer(const char *first, const char *last, int64_t *value);

/* Also takes Fortran's exponents: "0.1D+01", and "-0.15-100" without a letter. */
const char *bmi_parse_fortran_real(const char *first, const char *last, double *value);

/* A short cut through a text of many reals, which starts with one or with a blank. It takes up to
 * BMI_RUN_VALUES usual ones that each end in a blank before `last`, perhaps none, and gives the end
 * of the last. BMI_RUN_MARGIN bytes on either side of the text must be readable. */
enum { BMI_RUN_VALUES = 512, BMI_RUN_MARGIN = 64 };
const char *bmi_parse_run(const char *first, const char *last, bool fortran, double *values,
                          int *count);

/* Whether a word is a real but for a comma in place of its point. As in Fortran's lists, it may
 * have a repeat count before it and a comma after it. */
bool bmi_has_decimal_comma(const char *word);

/* Each writes a number and a terminator, and gives the terminator's address. Reals get the fewest
 * digits that read back bit for bit: "0", "-0", "1.5", "100", "0.001", "1e-07", "1.25e+20", and
 * "nan", "inf" or "-inf". */
char *bmi_format_real(char *out, double value);
char *bmi_format_float(char *out, float value);
char *bmi_format_integer(char *out, int64_t value);

/* Writes finite reals, rounded to floats if `single`, each with a blank after it, and gives the
 * end. After `line_left` of them, and then after each `per_line`, the blank is a line feed. `out`
 * has room for BMI_LONGEST_REAL + 1 bytes each, and BMI_NUMBER_ROOM more. */
enum { BMI_LONGEST_REAL = 24 };
char *bmi_format_reals(char *out, const double *values, int64_t count, bool single, int line_left,
                       int per_line);

/* A real for a message: bmi_warn(context, "a gap of %s", bmi_show_real(gap).text). */
typedef struct bmi_shown_real {
    char text[BMI_NUMBER_ROOM];
} bmi_shown_real;

static inline bmi_shown_real bmi_show_real(double value)
{
    bmi_shown_real shown;
    bmi_format_real(shown.text, value);
    return shown;
}

#endif
