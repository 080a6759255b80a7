/* Conversion by fast_float and Dragonbox. Their namespaces are renamed, so that a program which
 * links this statically can use other versions of them. */
#include "support/number/convert.h"

#ifndef NDEBUG
#define NDEBUG /* their assertions would abort */
#endif
#define fast_float bmi_fast_float
#define jkj bmi_jkj
#include <dragonbox/dragonbox.h>
#include <fast_float/fast_float.h>

bmi_decimal bmi_shortest_double(double value)
{
    auto decimal = jkj::dragonbox::to_decimal(value, jkj::dragonbox::policy::sign::ignore);
    return {decimal.significand, decimal.exponent};
}

bmi_decimal bmi_shortest_float(float value)
{
    auto decimal = jkj::dragonbox::to_decimal(value, jkj::dragonbox::policy::sign::ignore);
    return {decimal.significand, decimal.exponent};
}

const char *bmi_convert_quickly(const char *first, const char *last, double *value)
{
    auto result = fast_float::from_chars(first, last, *value);
    return result.ec == std::errc() ? result.ptr : nullptr;
}

double bmi_convert_digits(const char *first, const char *last)
{
    double value = 0;
    fast_float::from_chars(first, last, value);
    return value;
}
