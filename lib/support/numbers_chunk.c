#include "support/numbers_chunk.h"

#include "support/integer.h"
#include "support/number/number.h"

enum { TAIL_BYTES = 256 };

/* A chunk in memory. Its words start before `limit`; at `end` stands a zero. */
typedef struct span {
    const char *first;
    const char *limit;
    const char *end;
    int64_t offset; /* of `first` */
} span;

static inline bool is_blank(char character, bool fortran)
{
    const uint64_t plain = 1ULL << ' ' | 1ULL << '\t' | 1ULL << '\n' | 1ULL << '\v' | 1ULL << '\f' |
                           1ULL << '\r' | 1ULL << 0x1a;
    unsigned char code = (unsigned char)character;
    return code < 64 && ((plain | (uint64_t)fortran << ',') >> code & 1);
}

static int64_t find_blank(const bmi_byte_list *bytes, int64_t from, bool fortran)
{
    while (from < bytes->count && !is_blank(bytes->items[from], fortran)) {
        from++;
    }
    return from;
}

static bm_status load_more(const bmi_file *file, int64_t offset, int64_t more, bmi_byte_list *bytes)
{
    more = bmi_min(more, bmi_file_size(file) - offset - bytes->count);
    BMI_TRY(BMI_RESERVE(bytes, bytes->count + more + 1));
    BMI_TRY(bmi_file_read(file, offset + bytes->count, bytes->items + bytes->count, more));
    bytes->count += more;
    bytes->items[bytes->count] = '\0';
    return BM_OK;
}

/* Each chunk runs from the first blank in its stretch to the first blank after it. */
static bm_status load(const bmi_number_text *text, int64_t n, bmi_byte_list *bytes, span *loaded)
{
    bool fortran = text->style == BMI_FORTRAN_NUMBERS;
    int64_t offset = text->start + n * BMI_CHUNK_BYTES;
    bytes->count = 0;
    BMI_TRY(load_more(text->file, offset, BMI_CHUNK_BYTES + TAIL_BYTES, bytes));
    int64_t first = n > 0 ? find_blank(bytes, 0, fortran) : 0;
    int64_t limit = bmi_min(BMI_CHUNK_BYTES, bytes->count);
    if (first >= limit) {
        limit = first;
    } else {
        while ((limit = find_blank(bytes, limit, fortran)) == bytes->count &&
               offset + bytes->count < bmi_file_size(text->file)) {
            BMI_TRY(load_more(text->file, offset, BMI_CHUNK_BYTES, bytes));
        }
    }
    *loaded = (span){bytes->items + first, bytes->items + limit, bytes->items + bytes->count,
                     offset + first};
    return BM_OK;
}

static const char *skip_comment(const char *at, const span *text, bmi_chunk *chunk)
{
    while (at < text->limit && *at != '\n' && *at != '\r') {
        at++;
    }
    chunk->ends_in_comment = at == text->limit;
    return at;
}

/* Numbers of a fixed width touch where a sign takes the place of the blank. They have a point or
 * an exponent, which a date or a range such as "1-5" has not. */
static bool touches_next(const char *first, const char *end, const span *text)
{
    if (*end != '-' && *end != '+') {
        return false;
    }
    size_t length = (size_t)(end - first);
    int64_t integer;
    return memchr(first, '.', length) || *first == '-' ||
           bmi_parse_integer(first, text->end, &integer) != end;
}

/* Parses a word that does not simply end at a blank. Gives its end, or NULL if it is no number. */
static const char *parse_odd_word(const char *at, const span *text, bool fortran, double *value,
                                  int64_t *times)
{
    const char *star = fortran ? bmi_parse_integer(at, text->end, times) : NULL;
    if (star && *star == '*' && *times > 0) {
        at = star + 1;
    } else {
        *times = 1;
    }
    const char *end = (fortran ? bmi_parse_fortran_real : bmi_parse_real)(at, text->end, value);
    bool is_sound = end && (end == text->end || is_blank(*end, fortran) || *end == '#' ||
                            (fortran && touches_next(at, end, text)));
    return is_sound ? end : NULL;
}

static inline bm_status parse_span(const span *text, const char *at, bool fortran, int64_t most,
                                   bmi_chunk *chunk)
{
    double *values = chunk->values.items;
    int64_t stored = 0;
    int64_t count = 0;
    while (at < text->limit) {
        if (is_blank(*at, fortran)) {
            at++;
            continue;
        }
        const char *end = bmi_parse_real(at, text->end, &values[stored]);
        if (end && is_blank(*end, fortran) && count < most) {
            at = end + 1;
            stored++;
            count++;
            continue;
        }
        if (*at == '#') {
            at = skip_comment(at, text, chunk);
            continue;
        }
        int64_t times;
        end = parse_odd_word(at, text, fortran, &values[stored], &times);
        if (!end || times > most - count) {
            chunk->stopped_at = text->offset + (at - text->first);
            count = end ? bmi_add_capped(count, times) : count;
            break;
        }
        if (times > 1) {
            BMI_TRY(BMI_PUSH(&chunk->repeats, (bmi_repeat){stored, times}));
        }
        at = end;
        stored++;
        count += times;
    }
    chunk->values.count = stored;
    chunk->count = count;
    return BM_OK;
}

bm_status bmi_chunk_parse(const bmi_number_text *text, int64_t n, bool in_comment, int64_t most,
                          bmi_byte_list *bytes, bmi_chunk *chunk)
{
    span loaded;
    BMI_TRY(load(text, n, bytes, &loaded));
    /* A number and what parts it from the next take two bytes. Unused room is never touched. */
    BMI_TRY(BMI_RESERVE(&chunk->values, (loaded.limit - loaded.first) / 2 + 2));
    chunk->repeats.count = 0;
    chunk->stopped_at = -1;
    chunk->ends_in_comment = false;
    const char *at = in_comment ? skip_comment(loaded.first, &loaded, chunk) : loaded.first;
    return text->style == BMI_FORTRAN_NUMBERS ? parse_span(&loaded, at, true, most, chunk)
                                              : parse_span(&loaded, at, false, most, chunk);
}

void bmi_chunk_expand(const bmi_chunk *chunk, double *values)
{
    const double *stored = chunk->values.items;
    int64_t done = 0;
    for (int64_t n = 0; n < chunk->repeats.count; n++) {
        bmi_repeat repeat = chunk->repeats.items[n];
        values = mempcpy(values, stored + done, (size_t)(repeat.index - done) * sizeof *values);
        for (int64_t copy = 0; copy < repeat.times; copy++) {
            *values++ = stored[repeat.index];
        }
        done = repeat.index + 1;
    }
    memcpy(values, stored + done, (size_t)(chunk->values.count - done) * sizeof *values);
}

void bmi_chunk_free(bmi_chunk *chunk)
{
    free(chunk->values.items);
    free(chunk->repeats.items);
}
