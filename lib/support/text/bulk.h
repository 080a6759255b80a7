/* Reads a text that is all numbers into one array, on the context's threads. Sizes and counts come
 * as reals among the rest, so many small blocks cost no more than one large one. */
#ifndef BMI_BULK_H
#define BMI_BULK_H

#include "support/io/scratch.h"
#include "support/memory.h"
#include "support/text/text.h"

/* Either way, blanks and line ends part the numbers, and `#` starts a comment. */
typedef enum bmi_number_style {
    BMI_PLAIN_NUMBERS,
    /* Also commas, "3*0.5", "0.1D+01", "-0.15-100" and "-1.5-2.5". Repeats may expand the file as
     * far as BM_LIMIT_GZIP_EXPANSION lets gzip. */
    BMI_FORTRAN_NUMBERS,
    /* The same, but a word that is no number hides the rest of its line, and is listed. */
    BMI_ANNOTATED_NUMBERS
} bmi_number_style;

typedef enum bmi_remark_kind {
    BMI_REMARK_COMMENT, /* starts with `!` */
    BMI_REMARK_TEXT,
    BMI_REMARK_BAD_NUMBER /* such as "NaN", "*****" or "1.5e" */
} bmi_remark_kind;

typedef struct bmi_text_remark {
    int64_t index;  /* of the value that follows it */
    int64_t offset; /* in the text */
    bmi_remark_kind kind;
} bmi_text_remark;

typedef BMI_LIST(bmi_text_remark) bmi_remark_list;

typedef struct bmi_numbers {
    double *values; /* all finite; the owner may change them in place */
    int64_t count;
    bmi_remark_list remarks;
    /* Open if the context had them spilled. `values` is then its map, so whoever reads many of them
     * reads its file instead, or lets it rest now and then. */
    bmi_scratch scratch;
} bmi_numbers;

/* Reads from the text's place to its end, and leaves the text where it is. The values, and the
 * failure if a word is no number, are the same for any number of threads. */
bm_status bmi_numbers_read(const bmi_text *text, bmi_number_style style, const bm_context *context,
                           bmi_numbers **numbers);

/* They count their references, so that each block's source can wrap its part of the array:
 * bm_source_wrap(size, &arrays, bmi_numbers_release, bmi_numbers_retain(numbers), &source). */
bmi_numbers *bmi_numbers_retain(bmi_numbers *numbers);
void bmi_numbers_release(void *numbers);

/* Whether there is a value `index`, and it is a whole number from `least` to `most`. */
bool bmi_numbers_integer(const bmi_numbers *numbers, int64_t index, int64_t least, int64_t most,
                         int64_t *value);

/* For messages: the line of value `index`, or of the last value if there are fewer. It reads the
 * text again, which must be the one that the numbers came from. -1 if that fails. */
int64_t bmi_numbers_line(const bmi_numbers *numbers, const bmi_text *text, int64_t index);

/* For messages too: moves the text to an offset, such as a remark's, and counts the lines up to it.
 */
void bmi_numbers_seek(const bmi_numbers *numbers, bmi_text *text, int64_t offset);

/* In the Fortran style "0,5" is two numbers. When the count then fits nothing, call this: it fails,
 * and says why, if the text from its place on seems to have decimal commas. It moves the text. */
bm_status bmi_numbers_check_commas(bmi_text *text);

#endif
