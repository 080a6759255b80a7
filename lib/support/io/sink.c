/* Output gathers in a batch: plain bytes, and runs of reals that belong between them. A batch with
 * reals is cut into pieces that the threads turn into text, while one of them writes out the text
 * of the batch before. */
#include "support/io/sink.h"

#include "support/integer.h"
#include "support/io/deflate.h"
#include "support/memory.h"
#include "support/number/number.h"
#include "support/parallel.h"
#include "support/system.h"

#include <errno.h>
#include <fcntl.h>
#include <float.h>
#include <math.h>
#include <poll.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/vfs.h>
#endif

enum {
    BATCH_BYTES = 256 << 10,
    PIECE_VALUES = 4096,
    PIECES_PER_THREAD = 32,
    MOST_PIECES = 128,
    FORMAT_ROOM = 256
};

typedef BMI_LIST(char) byte_list;

/* Reals that follow the batch's first `after_bytes` bytes. No run straddles two pieces. */
typedef struct run {
    int64_t after_bytes;
    int64_t first;
    int32_t count;
    int32_t per_line;
    int32_t column; /* of the first */
    bool is_last;
    bool is_plain; /* each row, the last too, ends in a line feed; if not, `between` parts them */
    bool single;
    char between[BMI_LONGEST_ROW_BREAK + 1];
} run;

struct bmi_sink {
    int descriptor;
    bmi_deflater *deflater; /* NULL unless it compresses */
    bm_context context;
    byte_list bytes;
    BMI_LIST(double) values;
    BMI_LIST(run) runs;
    int64_t most_values;
    int64_t first_runs[MOST_PIECES + 1]; /* of each piece */
    byte_list texts[2][MOST_PIECES];     /* one set is filled while the other is written */
    int filling;
    bmi_error failure;
    char path[];
};

static bool succeeds(bmi_sink *sink, bm_status status)
{
    if (status != BM_OK && sink->failure.status == BM_OK) {
        bmi_error_save(&sink->failure);
    }
    return sink->failure.status == BM_OK;
}

/* ext4 books room page by page, which costs nearly as much as the copy, unless it is asked for in
 * one piece. On other file systems the request may cost more than it saves. */
static void book_room(int descriptor, int64_t size)
{
#ifdef __linux__
    enum { EXT4_MAGIC = 0xef53 };
    struct statfs facts;
    if (size >= BATCH_BYTES && fstatfs(descriptor, &facts) == 0 && facts.f_type == EXT4_MAGIC) {
        (void)fallocate(descriptor, FALLOC_FL_KEEP_SIZE, lseek(descriptor, 0, SEEK_CUR), size);
    }
#else
    (void)descriptor;
    (void)size;
#endif
}

static bm_status write_to_file(const void *bytes, int64_t size, void *payload)
{
    const bmi_sink *sink = payload;
    book_room(sink->descriptor, size);
    for (int64_t done = 0; done < size;) {
        ssize_t wrote = write(sink->descriptor, (const char *)bytes + done, (size_t)(size - done));
        if (wrote < 0 && errno == EAGAIN) { /* the caller's descriptor does not block */
            poll(&(struct pollfd){.fd = sink->descriptor, .events = POLLOUT}, 1, -1);
        } else if (wrote < 0 && errno != EINTR) {
            return BMI_FAIL_ERRNO(sink->path, "write");
        }
        done += wrote > 0 ? wrote : 0;
    }
    return BM_OK;
}

static bm_status write_fully(bmi_sink *sink, const char *bytes, int64_t size)
{
    return sink->deflater && size > 0 ? bmi_deflater_write(sink->deflater, bytes, size)
                                      : write_to_file(bytes, size, sink);
}

static bm_status write_waiting(bmi_sink *sink)
{
    for (int n = 0; n < MOST_PIECES; n++) {
        byte_list *text = &sink->texts[!sink->filling][n];
        BMI_TRY(write_fully(sink, text->items, text->count));
        text->count = 0;
    }
    return BM_OK;
}

static bm_status refuse_real(const bmi_sink *sink, double value)
{
    return BMI_FAIL_IN(BM_ERROR_UNSUPPORTED, sink->path, "cannot write the value %s as text",
                       bmi_show_real(value).text);
}

/* Moves lines down to `out`, with `between` for each line feed, and gives their new end. */
static char *part_rows(char *out, const char *lines, const char *end, const char *between)
{
    for (const char *stop; (stop = memchr(lines, '\n', (size_t)(end - lines))); lines = stop + 1) {
        out = (char *)memmove(out, lines, (size_t)(stop - lines)) + (stop - lines);
        for (const char *next = between; *next;) {
            *out++ = *next++;
        }
    }
    return (char *)memmove(out, lines, (size_t)(end - lines)) + (end - lines);
}

static bm_status format_run(const bmi_sink *sink, run reals, char **out)
{
    const double *values = sink->values.items + reals.first;
    double largest = reals.single ? FLT_MAX : DBL_MAX;
    for (int32_t n = 0; n < reals.count; n++) {
        if (!(fabs(values[n]) <= largest)) {
            return refuse_real(sink, values[n]);
        }
    }
    char *lines = *out + (reals.is_plain ? 0 : reals.count * BMI_LONGEST_ROW_BREAK);
    char *end = bmi_format_reals(lines, values, reals.count, reals.single,
                                 reals.per_line - reals.column, reals.per_line);
    if (reals.is_last) {
        end[-1] = '\n';
    }
    *out = reals.is_plain ? end : part_rows(*out, lines, end - reals.is_last, reals.between);
    return BM_OK;
}

static char *copy_bytes(const bmi_sink *sink, char *out, int64_t from, int64_t to)
{
    return to > from ? bmi_copy_bytes(out, sink->bytes.items + from, (size_t)(to - from)) : out;
}

static bm_status format_piece(bmi_sink *sink, int64_t piece)
{
    const run *first = sink->runs.items + sink->first_runs[piece];
    const run *end = sink->runs.items + sink->first_runs[piece + 1];
    int64_t done = piece > 0 ? first[-1].after_bytes : 0;
    int64_t last =
        end < sink->runs.items + sink->runs.count ? end[-1].after_bytes : sink->bytes.count;
    byte_list *text = &sink->texts[sink->filling][piece];
    BMI_TRY(BMI_RESERVE(
        text, last - done + (int64_t)PIECE_VALUES * (BMI_LONGEST_REAL + 1 + BMI_LONGEST_ROW_BREAK) +
                  BMI_NUMBER_ROOM));
    char *out = text->items;
    for (const run *reals = first; reals < end; done = reals->after_bytes, reals++) {
        out = copy_bytes(sink, out, done, reals->after_bytes);
        BMI_TRY(format_run(sink, *reals, &out));
    }
    text->count = copy_bytes(sink, out, done, last) - text->items;
    return BM_OK;
}

static bm_status run_step(int64_t index, int32_t worker, void *payload)
{
    (void)worker;
    return index == 0 ? write_waiting(payload) : format_piece(payload, index - 1);
}

static bm_status end_batch(bmi_sink *sink)
{
    int64_t pieces = bmi_divide_up(sink->values.count, PIECE_VALUES);
    sink->first_runs[pieces] = sink->runs.count;
    BMI_TRY(bmi_parallel_for(&sink->context, NULL, pieces + 1, run_step, sink));
    if (pieces == 0) {
        BMI_TRY(write_fully(sink, sink->bytes.items, sink->bytes.count));
    }
    sink->filling = !sink->filling;
    sink->bytes.count = sink->values.count = sink->runs.count = 0;
    return BM_OK;
}

static bm_status flush(bmi_sink *sink)
{
    BMI_TRY(end_batch(sink));
    return write_waiting(sink);
}

/* Room for `size` more bytes, at most BATCH_BYTES; NULL after a failure. */
static inline char *reserve(bmi_sink *sink, int64_t size)
{
    if (sink->failure.status != BM_OK ||
        (sink->bytes.count + size > BATCH_BYTES && !succeeds(sink, end_batch(sink)))) {
        return NULL;
    }
    return sink->bytes.items + sink->bytes.count;
}

bm_status bmi_sink_adopt(int descriptor, const char *path, const bm_context *context,
                         bmi_sink **sink)
{
    *sink = NULL;
    size_t path_size = strlen(path) + 1;
    bmi_sink *self = bmi_alloc_zeroed(1, sizeof *self + path_size);
    if (!self) {
        close(descriptor);
        return BM_ERROR_MEMORY;
    }
    memcpy(self->path, path, path_size);
    self->descriptor = descriptor;
    self->context = bmi_context_copy(context);
    self->context.progress = NULL; /* writing may happen on any thread */
    int64_t threads = bm_context_threads(context);
    self->most_values =
        PIECE_VALUES * (threads > 1 ? bmi_min(threads * PIECES_PER_THREAD, MOST_PIECES) : 4);
    if (BMI_RESERVE(&self->bytes, BATCH_BYTES) != BM_OK) {
        return bmi_sink_close(self, BM_ERROR_MEMORY);
    }
    *sink = self;
    return BM_OK;
}

/* Truncating a file, even an empty one, makes ext4 write it all to the disk when it is closed. */
static bool make_empty(int descriptor)
{
    struct stat facts;
    return fstat(descriptor, &facts) == 0 &&
           (!S_ISREG(facts.st_mode) || facts.st_size == 0 || ftruncate(descriptor, 0) == 0);
}

bm_status bmi_sink_open(const char *staged, const char *path, const bm_context *context,
                        bmi_sink **sink)
{
    *sink = NULL;
    int descriptor = open(staged, O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
    if (descriptor >= 0 && make_empty(descriptor)) {
        return bmi_sink_adopt(descriptor, path, context, sink);
    }
    bm_status status = BMI_FAIL_ERRNO(path, "create");
    if (descriptor >= 0) {
        close(descriptor);
    }
    return status;
}

bm_status bmi_sink_compress(bmi_sink *sink)
{
    return bmi_sink_fail(sink,
                         bmi_deflater_open(&sink->context, write_to_file, sink, &sink->deflater));
}

bm_status bmi_sink_fail(bmi_sink *sink, bm_status status)
{
    succeeds(sink, status);
    return bmi_sink_status(sink);
}

bm_status bmi_sink_status(const bmi_sink *sink)
{
    return sink->failure.status == BM_OK ? BM_OK : bmi_error_restore(&sink->failure);
}

bm_status bmi_sink_close(bmi_sink *sink, bm_status status)
{
    if (!sink) {
        return status;
    }
    status = status == BM_OK ? bmi_sink_status(sink) : status;
    status = status == BM_OK ? flush(sink) : status;
    status = bmi_deflater_close(sink->deflater, status);
    if (close(sink->descriptor) != 0 && status == BM_OK) {
        status = BMI_FAIL_ERRNO(sink->path, "write");
    }
    for (int n = 0; n < MOST_PIECES; n++) {
        free(sink->texts[0][n].items);
        free(sink->texts[1][n].items);
    }
    free(sink->bytes.items);
    free(sink->values.items);
    free(sink->runs.items);
    free(sink);
    return status;
}

/* Batches are filled to the last byte, since writes that start at a round offset let the system
 * cache them in large pages, which takes a third less time. */
void bmi_sink_bytes(bmi_sink *sink, const void *bytes, int64_t size)
{
    for (int64_t done = 0, part = 0; done < size && reserve(sink, 1); done += part) {
        const char *next = (const char *)bytes + done;
        part = bmi_min(size - done, BATCH_BYTES - sink->bytes.count);
        if (part < BATCH_BYTES) {
            memcpy(sink->bytes.items + sink->bytes.count, next, (size_t)part);
            sink->bytes.count += part;
        } else if (succeeds(sink, flush(sink))) {
            part = (size - done) / BATCH_BYTES * BATCH_BYTES;
            succeeds(sink, write_fully(sink, next, part));
        }
    }
}

bool bmi_sink_can_skip(const bmi_sink *sink)
{
    struct stat facts;
    return !sink->deflater && fstat(sink->descriptor, &facts) == 0 && S_ISREG(facts.st_mode) &&
           !(fcntl(sink->descriptor, F_GETFL) & O_APPEND);
}

void bmi_sink_skip(bmi_sink *sink, int64_t size)
{
    if (sink->failure.status == BM_OK && succeeds(sink, flush(sink)) &&
        lseek(sink->descriptor, size, SEEK_CUR) < 0) {
        succeeds(sink, BMI_FAIL_ERRNO(sink->path, "write"));
    }
}

int64_t bmi_sink_offset(const bmi_sink *sink)
{
    return lseek(sink->descriptor, 0, SEEK_CUR);
}

void bmi_sink_bytes_ahead(bmi_sink *sink, int64_t distance, const void *bytes, int64_t size)
{
    bmi_sink_skip(sink, distance);
    bmi_sink_bytes(sink, bytes, size);
    bmi_sink_skip(sink, -distance - size);
}

void bmi_sink_text(bmi_sink *sink, const char *text)
{
    bmi_sink_bytes(sink, text, (int64_t)strlen(text));
}

void bmi_sink_char(bmi_sink *sink, char character)
{
    char *out = reserve(sink, 1);
    if (out) {
        *out = character;
        sink->bytes.count++;
    }
}

void bmi_sink_integer(bmi_sink *sink, int64_t value)
{
    char *out = reserve(sink, BMI_NUMBER_ROOM);
    if (out) {
        sink->bytes.count += bmi_format_integer(out, value) - out;
    }
}

void bmi_sink_padded(bmi_sink *sink, int64_t value, int width)
{
    char digits[BMI_NUMBER_ROOM];
    int64_t length = bmi_format_integer(digits, value) - digits;
    for (int64_t n = length; n < width; n++) {
        bmi_sink_char(sink, ' ');
    }
    bmi_sink_bytes(sink, digits, length);
}

void bmi_sink_format(bmi_sink *sink, const char *format, ...)
{
    char small[FORMAT_ROOM];
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(small, sizeof small, format, arguments);
    va_end(arguments);
    if (length >= 0 && length < FORMAT_ROOM) {
        bmi_sink_bytes(sink, small, length);
        return;
    }
    char *large;
    if (succeeds(sink, BMI_NEW(large, length < 0 ? -1 : (int64_t)length + 1))) {
        va_start(arguments, format);
        vsnprintf(large, (size_t)length + 1, format, arguments);
        va_end(arguments);
        bmi_sink_bytes(sink, large, length);
    }
    free(large);
}

void bmi_sink_real(bmi_sink *sink, double value)
{
    char *out = reserve(sink, BMI_NUMBER_ROOM);
    if (out && succeeds(sink, isfinite(value) ? BM_OK : refuse_real(sink, value))) {
        sink->bytes.count += bmi_format_real(out, value) - out;
    }
}

/* `form` is a run but for its place. */
static bm_status add_reals(bmi_sink *sink, const double *values, int64_t count, run form)
{
    BMI_TRY(BMI_RESERVE(&sink->values, sink->most_values));
    for (int64_t done = 0; done < count; done += form.count) {
        if (sink->values.count == sink->most_values) {
            BMI_TRY(end_batch(sink));
        }
        form.after_bytes = sink->bytes.count;
        form.first = sink->values.count;
        form.count = (int32_t)bmi_min(count - done, PIECE_VALUES - form.first % PIECE_VALUES);
        form.column = (int32_t)(done % form.per_line);
        form.is_last = done + form.count == count;
        if (form.first % PIECE_VALUES == 0) {
            sink->first_runs[form.first / PIECE_VALUES] = sink->runs.count;
        }
        BMI_TRY(BMI_PUSH(&sink->runs, form));
        memcpy(sink->values.items + form.first, values + done, (size_t)form.count * sizeof *values);
        sink->values.count += form.count;
    }
    return BM_OK;
}

static void put_reals(bmi_sink *sink, const double *values, int64_t count, run form)
{
    if (sink->failure.status == BM_OK) {
        succeeds(sink, add_reals(sink, values, count, form));
    }
}

void bmi_sink_reals(bmi_sink *sink, const double *values, int64_t count, int per_line)
{
    put_reals(sink, values, count, (run){.per_line = per_line, .is_plain = true});
}

void bmi_sink_reals_as_floats(bmi_sink *sink, const double *values, int64_t count, int per_line)
{
    put_reals(sink, values, count, (run){.per_line = per_line, .is_plain = true, .single = true});
}

void bmi_sink_rows(bmi_sink *sink, const double *values, int64_t count, int per_row, bool single,
                   const char *between)
{
    run form = {.per_line = per_row, .single = single};
    memcpy(form.between, between, strnlen(between, BMI_LONGEST_ROW_BREAK));
    put_reals(sink, values, count, form);
}
