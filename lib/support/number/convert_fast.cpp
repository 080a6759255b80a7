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

#include <cmath>
#include <cstring>

template <typename Real> static bmi_decimal shortest(Real value)
{
    namespace policy = jkj::dragonbox::policy;
    auto decimal =
        jkj::dragonbox::to_decimal(value, policy::sign::ignore, policy::trailing_zero::ignore);
    return {decimal.significand, decimal.exponent, 0};
}

bmi_decimal bmi_shortest_double(double value)
{
    return shortest(value);
}

bmi_decimal bmi_shortest_float(float value)
{
    return shortest(value);
}

int bmi_round_decimals(const bmi_decimal *decimals, int count, double *values)
{
    using format = fast_float::binary_format<double>;
    for (int n = 0; n < count; n++) {
        auto rounded = fast_float::compute_float<format>(decimals[n].exponent, decimals[n].digits);
        if (rounded.power2 < 0 || rounded.power2 >= format::infinite_power()) {
            return n;
        }
        uint64_t bits = static_cast<uint64_t>(decimals[n].negative) << 63 |
                        static_cast<uint64_t>(rounded.power2) << 52 | rounded.mantissa;
        std::memcpy(&values[n], &bits, sizeof bits);
    }
    return count;
}

const char *bmi_convert_quickly(const char *first, const char *last, double *value)
{
    auto result = fast_float::from_chars(first, last, *value);
    return result.ec == std::errc() && std::isfinite(*value) ? result.ptr : nullptr;
}

double bmi_convert_digits(const char *first, const char *last)
{
    double value = 0;
    fast_float::from_chars(first, last, value);
    return value;
}
