/* The hard part of number conversion. The build takes it from convert_fast.cpp or convert_libc.c.
 */
#ifndef BMI_CONVERT_H
#define BMI_CONVERT_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* digits * 10^exponent */
typedef struct bmi_decimal {
    uint64_t digits;
    int exponent;
    int negative;
} bmi_decimal;

/* The shortest decimal that reads back as a value, which is finite and above 0. Its digits, at
 * most 17, may end in zeros that it does not need. */
bmi_decimal bmi_shortest_double(double value);
bmi_decimal bmi_shortest_float(float value);

/* Rounds decimals to doubles until one is too large or too hard, and gives how many it did. */
int bmi_round_decimals(const bmi_decimal *decimals, int count, double *values);

/* A short cut for a finite real as C writes it. Gives its end, or NULL to decline. */
const char *bmi_convert_quickly(const char *first, const char *last, double *value);

/* The double nearest to "DIGITSeEXPONENT", which is terminated at `last`. With no decimal point in
 * it, that text means the same in every locale. */
double bmi_convert_digits(const char *first, const char *last);

#ifdef __cplusplus
}
#endif

#endif
