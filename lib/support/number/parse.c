/* The grammar of numbers. What the short cut declines is rewritten as bare digits and a power of
 * ten, and converted from that. */
#include "support/number/convert.h"
#include "support/number/number.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

enum {
    /* No double lies halfway between two decimals that agree in more digits than these. */
    DECIDING_DIGITS = 768,
    HUGE_EXPONENT = 1000000000
};

typedef struct rewritten {
    char text[DECIDING_DIGITS + 2 + BMI_NUMBER_ROOM];
    int length;
    int64_t exponent;
} rewritten;

static bool is_digit(const char *at, const char *last)
{
    return at < last && *at >= '0' && *at <= '9';
}

static bool is_sign(const char *at, const char *last)
{
    return at < last && (*at == '-' || *at == '+');
}

static const char *take_digits(const char *at, const char *last, bool fraction, rewritten *number)
{
    for (; is_digit(at, last); at++) {
        number->exponent -= fraction;
        if (number->length > DECIDING_DIGITS) {
            /* One more digit stands for all the rest: it only matters whether they are 0. */
            number->exponent++;
            if (*at != '0') {
                number->text[DECIDING_DIGITS] = '1';
            }
        } else if (number->length > 0 || *at != '0') {
            number->text[number->length++] = *at;
        }
    }
    return at;
}

static bool is_exponent_letter(char letter, bool fortran)
{
    letter |= 'a' - 'A';
    return letter == 'e' || (fortran && (letter == 'd' || letter == 'q'));
}

/* Fortran drops the letter to fit three digits. "-1.5-100.25" is two numbers that touch. */
static bool is_bare_exponent(const char *at, const char *last)
{
    return last - at >= 4 && is_sign(at, last) && is_digit(at + 1, last) &&
           is_digit(at + 2, last) && is_digit(at + 3, last) && !is_digit(at + 4, last) &&
           (last - at == 4 || at[4] != '.');
}

static const char *take_exponent(const char *first, const char *last, bool fortran, bool has_point,
                                 rewritten *number)
{
    const char *at = first;
    if (at < last && is_exponent_letter(*at, fortran)) {
        at++;
    } else if (!fortran || !has_point || !is_bare_exponent(at, last)) {
        return first;
    }
    bool negative = at < last && *at == '-';
    at += is_sign(at, last);
    if (!is_digit(at, last)) {
        return first;
    }
    int64_t exponent = 0;
    for (; is_digit(at, last); at++) {
        exponent = exponent < HUGE_EXPONENT ? 10 * exponent + (*at - '0') : exponent;
    }
    number->exponent += negative ? -exponent : exponent;
    return at;
}

static const char *parse_any(const char *first, const char *last, bool fortran, double *value)
{
    rewritten number;
    number.length = 0;
    number.exponent = 0;
    const char *digits = first + is_sign(first, last);
    const char *at = take_digits(digits, last, false, &number);
    bool has_point = at < last && *at == '.';
    at = has_point ? take_digits(at + 1, last, true, &number) : at;
    if (at - digits == has_point) {
        return NULL;
    }
    at = take_exponent(at, last, fortran, has_point, &number);
    double size = 0;
    if (number.length > 0) {
        number.text[number.length] = 'e';
        char *end = bmi_format_integer(number.text + number.length + 1, number.exponent);
        size = bmi_convert_digits(number.text, end);
    }
    *value = *first == '-' ? -size : size;
    return isfinite(size) ? at : NULL;
}

const char *bmi_parse_real(const char *first, const char *last, double *value)
{
    const char *end = bmi_convert_quickly(first, last, value);
    return end ? end : parse_any(first, last, false, value);
}

const char *bmi_parse_fortran_real(const char *first, const char *last, double *value)
{
    const char *end = bmi_convert_quickly(first, last, value);
    bool is_whole = end && (end == last || *end <= ' ' || *end == ',');
    return is_whole ? end : parse_any(first, last, true, value);
}

const char *bmi_parse_integer(const char *first, const char *last, int64_t *value)
{
    const char *at = first + is_sign(first, last);
    if (!is_digit(at, last)) {
        return NULL;
    }
    int sign = *first == '-' ? -1 : 1;
    int64_t sum = 0;
    for (; is_digit(at, last); at++) {
        if (__builtin_mul_overflow(sum, 10, &sum) ||
            __builtin_add_overflow(sum, sign * (*at - '0'), &sum)) {
            return NULL;
        }
    }
    *value = sum;
    return at;
}

bool bmi_has_decimal_comma(const char *word)
{
    const char *star = strchr(word, '*');
    word = star ? star + 1 : word;
    const char *comma = strchr(word, ',');
    int64_t whole;
    double fraction;
    const char *end = word + strlen(word);
    end -= comma && end[-1] == ',';
    return comma && bmi_parse_integer(word, comma, &whole) == comma && comma[1] >= '0' &&
           !strchr(comma, '.') && bmi_parse_real(comma + 1, end, &fraction) == end;
}
