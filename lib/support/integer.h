/* Small integer helpers. */
#ifndef BMI_INTEGER_H
#define BMI_INTEGER_H

#include <stdint.h>

static inline int64_t bmi_min(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

static inline int64_t bmi_max(int64_t a, int64_t b)
{
    return a > b ? a : b;
}

/* -1, 0 or 1, for sorting. */
static inline int bmi_compare(int64_t a, int64_t b)
{
    return (a > b) - (a < b);
}

/* Sum and product of counts that stop at INT64_MAX, which no size check then lets through. */
static inline int64_t bmi_add_capped(int64_t a, int64_t b)
{
    int64_t sum;
    return __builtin_add_overflow(a, b, &sum) ? INT64_MAX : sum;
}

static inline int64_t bmi_multiply_capped(int64_t a, int64_t b)
{
    int64_t product;
    return __builtin_mul_overflow(a, b, &product) ? INT64_MAX : product;
}

/* For a >= 0 and b > 0. */
static inline int64_t bmi_divide_up(int64_t a, int64_t b)
{
    return a / b + (a % b != 0);
}

#endif
