/* Parses many numbers at once. Taken one by one, each is a long chain of steps that wait for each
 * other, and the next cannot start before its end is known. So the work is done in three short
 * loops, whose rounds the processor overlaps: find where the words start and end, add up each
 * word's digits, and round the sums. This needs SSE2, which every x86-64 has. */
#include "support/number/convert.h"
#include "support/number/number.h"

#ifdef __SSE2__

#include <emmintrin.h>

enum { WINDOW = 2 * BMI_RUN_VALUES, STRIDE = 64, WIDEST = 32 };

static inline __m128i load(const void *bytes)
{
    return _mm_loadu_si128((const __m128i *)bytes);
}

static inline __m128i equals(__m128i bytes, char character)
{
    return _mm_cmpeq_epi8(bytes, _mm_set1_epi8(character));
}

static inline uint64_t bits_of(__m128i flags)
{
    return (uint32_t)_mm_movemask_epi8(flags);
}

/* Lists the offsets at which words start and end, in turn, and gives the count of whole words. */
static int find_words(const char *first, int size, char separator, uint16_t edges[WINDOW + 1])
{
    int count = 0;
    uint64_t after_blank = 1;
    for (int offset = 0; offset < size; offset += STRIDE) {
        uint64_t blanks = 0;
        for (int part = 0; part < STRIDE; part += 16) {
            __m128i bytes = load(first + offset + part);
            __m128i spaces = _mm_or_si128(equals(bytes, ' '), equals(bytes, separator));
            __m128i line_ends = _mm_or_si128(equals(bytes, '\n'), equals(bytes, '\r'));
            blanks |= bits_of(_mm_or_si128(_mm_or_si128(spaces, line_ends), equals(bytes, '\t')))
                      << part;
        }
        uint64_t changes = blanks ^ (blanks << 1 | after_blank);
        after_blank = blanks >> (STRIDE - 1);
        changes &= size - offset < STRIDE ? (UINT64_C(1) << (size - offset)) - 1 : UINT64_MAX;
        for (; changes; changes &= changes - 1) {
            edges[count++] = (uint16_t)(offset + __builtin_ctzll(changes));
        }
    }
    return count / 2;
}

/* Takes an exponent with a sign and two or three digits off the end of a word. */
static inline const char *cut_exponent(const char *first, const char *end, char other_letter,
                                       int *exponent)
{
    for (int digits = 2; digits <= 3; digits++) {
        const char *sign = end - digits - 1;
        int letter = sign[-1] | ('a' - 'A');
        if ((letter != 'e' && letter != other_letter) || sign <= first) {
            continue;
        }
        unsigned hundreds = digits == 3 ? (unsigned)end[-3] - '0' : 0;
        unsigned tens = (unsigned)end[-2] - '0';
        unsigned ones = (unsigned)end[-1] - '0';
        if ((*sign == '-' || *sign == '+') && hundreds <= 9 && tens <= 9 && ones <= 9) {
            *exponent = (int)(100 * hundreds + 10 * tens + ones) * (*sign == '-' ? -1 : 1);
            return sign - 1;
        }
    }
    *exponent = 0;
    return end;
}

/* Half of the WIDEST digits that end at `end`. The `kept` last ones are the number's, the others
 * become 0; all but the `unmoved` last ones move up, to close the gap of the point. */
static inline __m128i gather(const char *end, int half, int kept, int unmoved)
{
    static const uint64_t ramp[] = {0, 0, 0, 0, UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX};
    const char *masks = (const char *)ramp + half;
    const char *at = end - WIDEST + half;
    __m128i stays = load(masks + unmoved);
    __m128i text =
        _mm_or_si128(_mm_and_si128(stays, load(at)), _mm_andnot_si128(stays, load(at - 1)));
    return _mm_and_si128(_mm_sub_epi8(text, _mm_set1_epi8('0')), load(masks + kept));
}

static inline __m128i add_up_fours(__m128i digits)
{
    __m128i pairs = _mm_srli_epi16(_mm_mullo_epi16(digits, _mm_set1_epi16(10 * 256 + 1)), 8);
    return _mm_madd_epi16(pairs, _mm_set1_epi32(0x10000 + 100));
}

/* False unless the word is a plain decimal whose digits fit 64 bits. */
static inline bool add_up(const char *first, const char *end, char other_letter, bmi_decimal *sum)
{
    int exponent;
    end = cut_exponent(first, end, other_letter, &exponent);
    int length = (int)(end - first);
    if (length >= WIDEST) {
        return false;
    }
    uint64_t points = bits_of(equals(load(end - 32), '.')) | bits_of(equals(load(end - 16), '.'))
                                                                 << 16;
    int point = __builtin_ctzll((points | UINT64_C(1) << WIDEST) >> (WIDEST - length));
    int has_point = point < length;
    int fraction = length - point - has_point;
    int count = length - has_point - ((*first == '-') | (*first == '+'));
    int unmoved = has_point ? fraction : WIDEST;
    __m128i high = gather(end, 0, count, unmoved);
    __m128i low = gather(end, 16, count, unmoved);
    __m128i fours = _mm_packs_epi32(add_up_fours(high), add_up_fours(low));
    uint32_t eights[4];
    _mm_storeu_si128((__m128i *)eights, _mm_madd_epi16(fours, _mm_set1_epi32(0x10000 + 10000)));
    *sum = (bmi_decimal){eights[1] * UINT64_C(10000000000000000) + eights[2] * UINT64_C(100000000) +
                             eights[3],
                         exponent - fraction, *first == '-'};
    __m128i above_nine = _mm_adds_epu8(_mm_max_epu8(high, low), _mm_set1_epi8(127 - 9));
    return count > 0 && !bits_of(above_nine) && eights[0] == 0 && eights[1] < 1844;
}

const char *bmi_parse_run(const char *first, const char *last, bool fortran, double *values,
                          int *count)
{
    uint16_t edges[WINDOW + 1];
    bmi_decimal sums[BMI_RUN_VALUES];
    int size = last - first < WINDOW ? (int)(last - first) : WINDOW;
    int words = find_words(first, size, fortran ? ',' : ' ', edges);
    int added = 0;
    for (const uint16_t *edge = edges; added < words; edge += 2, added++) {
        if (!add_up(first + edge[0], first + edge[1], fortran ? 'd' : 'e', &sums[added])) {
            break;
        }
    }
    *count = bmi_round_decimals(sums, added, values);
    return *count > 0 ? first + edges[2 * *count - 1] : first;
}

#else

const char *bmi_parse_run(const char *first, const char *last, bool fortran, double *values,
                          int *count)
{
    (void)last;
    (void)fortran;
    (void)values;
    *count = 0;
    return first;
}

#endif
