/* Buffered output, text or binary. After a failure the calls do nothing, and closing reports it.
 *
 *     bmi_sink *sink;
 *     BMI_TRY(bmi_job_open_sink(job, path, &sink));
 *     return bmi_sink_close(sink, write_records(sink, model));
 */
#ifndef BMI_SINK_H
#define BMI_SINK_H

#include "support/context.h"

typedef struct bmi_sink bmi_sink;

/* Writes to the file `staged`, and calls it `path` in messages. `context` gives the threads. */
bm_status bmi_sink_open(const char *staged, const char *path, const bm_context *context,
                        bmi_sink **sink);

/* The same for an open file, from where it stands. Takes over `descriptor`, even on failure. */
bm_status bmi_sink_adopt(int descriptor, const char *path, const bm_context *context,
                         bmi_sink **sink);

/* Makes the file a gzip file. Call it before any output. A failure also stays with the sink. */
bm_status bmi_sink_compress(bmi_sink *sink);

/* Writes what is left and frees the sink, if any. Gives `status` if that is a failure, and
 * otherwise the sink's first, such as a full disk. */
bm_status bmi_sink_close(bmi_sink *sink, bm_status status);

/* The first failure so far, so that a long loop can stop early. */
bm_status bmi_sink_status(const bmi_sink *sink);

/* Makes a failure that was just recorded the sink's own, unless it has one. Gives its status. */
bm_status bmi_sink_fail(bmi_sink *sink, bm_status status);

void bmi_sink_bytes(bmi_sink *sink, const void *bytes, int64_t size);
void bmi_sink_text(bmi_sink *sink, const char *text);
void bmi_sink_char(bmi_sink *sink, char character);
void bmi_sink_integer(bmi_sink *sink, int64_t value);
void bmi_sink_padded(bmi_sink *sink, int64_t value, int width); /* as "%*d" */

/* A plain file can be written out of order: some bytes `distance` beyond the present place, which
 * stays; and later a skip over what was written so. Use these two only if the first says so. */
bool bmi_sink_can_skip(const bmi_sink *sink);
void bmi_sink_bytes_ahead(bmi_sink *sink, int64_t distance, const void *bytes, int64_t size);
void bmi_sink_skip(bmi_sink *sink, int64_t size);
int64_t bmi_sink_offset(const bmi_sink *sink); /* just after a skip */

/* Writes a blank and a padded number. */
static inline void bmi_sink_field(bmi_sink *sink, int64_t value, int width)
{
    bmi_sink_char(sink, ' ');
    bmi_sink_padded(sink, value, width);
}

/* Not for reals, which printf would write in the user's locale. */
void bmi_sink_format(bmi_sink *sink, const char *format, ...) BMI_PRINTF(2, 3);

/* As bmi_format_real(). Here and below, a value that is not finite is a failure, because no reader
 * would take it back. */
void bmi_sink_real(bmi_sink *sink, double value);

/* Writes `per_line` values to a line with blanks between, and ends the last line. The values are
 * copied and later formatted in batches on several threads, so short runs with other output in
 * between are as fast as long ones. The second rounds each to a float, which needs fewer digits. */
void bmi_sink_reals(bmi_sink *sink, const double *values, int64_t count, int per_line);
void bmi_sink_reals_as_floats(bmi_sink *sink, const double *values, int64_t count, int per_line);

/* The same with a short text between the rows, and nothing after the last. */
enum { BMI_LONGEST_ROW_BREAK = 8 };
void bmi_sink_rows(bmi_sink *sink, const double *values, int64_t count, int per_row, bool single,
                   const char *between);

#endif
