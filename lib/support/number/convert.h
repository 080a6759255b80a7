/* The hard part of number conversion. The build takes it from convert_fast.cpp or convert_libc.c. */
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
} bmi_decimal;

/* The shortest decimal that reads back as a value, which is finite and above 0. */
bmi_decimal bmi_shortest_double(double value);
bmi_decimal bmi_shortest_float(float value);

/* A short cut for a real as C writes it. Gives its end, or NULL to decline. */
const char *bmi_convert_quickly(const char *first, const char *last, double *value);

/* The double nearest to "DIGITSeEXPONENT", which is terminated at `last`. With no decimal point in
 * it, that text means the same in every locale. */
double bmi_convert_digits(const char *first, const char *last);

#ifdef __cplusplus
}
#endif

#endif
