/* Lays digits out as text. Copies have fixed lengths and may run past the number, which is what
 * BMI_NUMBER_ROOM allows for: that is much faster than counting. */
#include "support/bytes.h"
#include "support/number/convert.h"
#include "support/number/number.h"

#include <math.h>

enum {
    FIELD = 24,       /* digits in a field, zeros on the left included */
    LOWEST_PLAIN = -4, /* the powers of ten that are written without an exponent */
    HIGHEST_PLAIN = 15
};

/* Splits a number below 10^8 into halves, quarters and digits, all at once in one word. */
static void put_eight_digits(char *out, uint64_t value)
{
    uint64_t halves = value / 10000 | (value % 10000) << 32;
    uint64_t hundreds = (halves * 10486 >> 20) & 0x0000007f0000007fU;
    uint64_t quarters = hundreds | (halves - 100 * hundreds) << 16;
    uint64_t tens = (quarters * 103 >> 10) & 0x000f000f000f000fU;
    uint64_t digits = tens | (quarters - 10 * tens) << 8;
    bmi_store_int64(out, (int64_t)(digits | 0x3030303030303030U), BMI_HOST_IS_BIG_ENDIAN);
}

static int digit_count(uint64_t value)
{
    static const uint64_t powers[] = {
        1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,
        1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
    };
    int estimate = (64 - __builtin_clzll(value | 1)) * 1233 >> 12; /* bits times log10(2) */
    return estimate + ((value | 1) >= powers[estimate]);
}

/* Fills the first FIELD characters with the value, and the next FIELD with zeros. */
static void fill_field(char field[2 * FIELD], uint64_t value)
{
    const uint64_t eight = 100000000;
    put_eight_digits(field, value / eight / eight);
    put_eight_digits(field + 8, value / eight % eight);
    put_eight_digits(field + 16, value % eight);
    memset(field + FIELD, '0', FIELD);
}

static char *finish(char *end)
{
    *end = '\0';
    return end;
}

static char *put_exponent(char *out, int power)
{
    *out++ = 'e';
    *out++ = power < 0 ? '-' : '+';
    power = power < 0 ? -power : power;
    if (power >= 100) {
        *out++ = (char)('0' + power / 100);
    }
    *out++ = (char)('0' + power / 10 % 10);
    *out++ = (char)('0' + power % 10);
    return out;
}

static char *put_decimal(char *out, bmi_decimal decimal)
{
    char field[2 * FIELD];
    fill_field(field, decimal.digits);
    int count = digit_count(decimal.digits);
    const char *digits = field + FIELD - count;
    int power = decimal.exponent + count - 1;
    bool is_plain = power >= LOWEST_PLAIN && power <= HIGHEST_PLAIN;
    if (is_plain && power < 0) {
        memset(out, '0', 8);
        out[1] = '.';
        memcpy(out + 1 - power, digits, FIELD);
        return out + 1 - power + count;
    }
    int whole = is_plain ? power + 1 : 1;
    memcpy(out, digits, FIELD);
    char *end = out + whole;
    if (count > whole) {
        *end = '.';
        memcpy(end + 1, digits + whole, FIELD);
        end = out + count + 1;
    }
    return is_plain ? end : put_exponent(end, power);
}

static char *put_real(char *out, double value, bool single)
{
    *out = '-';
    out += signbit(value) && !isnan(value);
    double size = fabs(value);
    if (size == 0) {
        *out = '0';
        return finish(out + 1);
    }
    if (!isfinite(size)) {
        return stpcpy(out, isnan(size) ? "nan" : "inf");
    }
    return finish(
        put_decimal(out, single ? bmi_shortest_float((float)size) : bmi_shortest_double(size)));
}

char *bmi_format_real(char *out, double value)
{
    return put_real(out, value, false);
}

char *bmi_format_float(char *out, float value)
{
    return put_real(out, value, true);
}

char *bmi_format_integer(char *out, int64_t value)
{
    *out = '-';
    out += value < 0;
    uint64_t size = value < 0 ? -(uint64_t)value : (uint64_t)value;
    int count = digit_count(size);
    if (count <= 4) {
        for (int n = count - 1; n >= 0; n--, size /= 10) {
            out[n] = (char)('0' + size % 10);
        }
    } else {
        char field[2 * FIELD];
        fill_field(field, size);
        memcpy(out, field + FIELD - count, FIELD);
    }
    return finish(out + count);
}
