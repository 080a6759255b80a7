/* The text is cut into chunks of a fixed size, which the threads parse a round at a time, each into
 * a slot of its own. Between rounds one thread goes through the slots in order: it gives each its
 * place in the array and raises the first error. A chunk that turns out to start inside a comment
 * is parsed again then. The next round begins by copying each slot to its place, so the threads
 * share that work too, and the text is read once and never held whole. If the numbers are spilled,
 * their place is in a scratch file. */
#include "support/text/bulk.h"

#include "support/integer.h"
#include "support/number/number.h"
#include "support/parallel.h"
#include "support/text/bulk_chunk.h"
#include "support/text/values.h"

#include <stdatomic.h>

enum { SLOTS_PER_THREAD = 32, MOST_SLOTS = 128, COMMA_SAMPLE_WORDS = 2000 };

/* How a chunk starts. */
typedef struct landmark {
    int64_t first_value;
    bool in_comment;
} landmark;

typedef struct owned_numbers {
    bmi_numbers numbers;
    atomic_long references;
    bmi_text_place start;
    bmi_number_style style;
    int64_t chunk_count;
    landmark landmarks[]; /* one for each chunk, and one for the end */
} owned_numbers;

typedef struct slot {
    bmi_bulk_chunk chunk;
    int64_t place; /* where its values go */
    bool is_waiting;
} slot;

typedef struct reading {
    owned_numbers *result;
    bmi_number_text text;
    const bm_context *context;
    int64_t most_values;
    int64_t capacity;
    int64_t first_chunk; /* of this round */
    int64_t slot_count;
    slot slots[MOST_SLOTS];
    bmi_byte_list *bytes; /* for each thread */
} reading;

static const bmi_syntax plain_syntax = {.comments = {"#"}};

static bm_status put_in_place(bmi_numbers *numbers, const slot *own)
{
    if (!numbers->scratch.file) {
        bmi_bulk_chunk_expand(&own->chunk, numbers->values + own->place);
        return BM_OK;
    }
    double *values;
    BMI_TRY(BMI_NEW(values, own->chunk.count));
    bmi_bulk_chunk_expand(&own->chunk, values);
    bm_status status = bmi_scratch_write(&numbers->scratch, own->place * (int64_t)sizeof *values,
                                         values, own->chunk.count * (int64_t)sizeof *values);
    free(values);
    return status;
}

static bm_status run_slot(int64_t index, int32_t worker, void *payload)
{
    reading *self = payload;
    slot *own = &self->slots[index];
    BMI_TRY(own->is_waiting ? put_in_place(&self->result->numbers, own) : BM_OK);
    own->is_waiting = false;
    int64_t n = self->first_chunk + index;
    return n < self->result->chunk_count
               ? bmi_bulk_chunk_parse(&self->text, n, false, self->most_values,
                                      &self->bytes[worker], &own->chunk)
               : BM_OK;
}

static void seek_from(bmi_text *text, bmi_text_place start, int64_t offset)
{
    bmi_text_seek(text, start);
    bmi_text_place place = start;
    while (bmi_text_remaining(text) > 0 && bmi_text_tell(text).offset <= offset) {
        place = bmi_text_tell(text);
        bmi_text_skip_line(text);
    }
    bmi_text_seek(text, (bmi_text_place){offset, place.line});
}

void bmi_numbers_seek(const bmi_numbers *numbers, bmi_text *text, int64_t offset)
{
    seek_from(text, ((const owned_numbers *)numbers)->start, offset);
}

static bm_status open_at(bmi_file *file, bmi_text_place start, int64_t offset, bmi_text **text)
{
    BMI_TRY(bmi_text_open(file, &plain_syntax, NULL, text));
    seek_from(*text, start, offset);
    return BM_OK;
}

static bm_status refuse_word(const reading *self, int64_t offset, bool too_many)
{
    bmi_text *text;
    BMI_TRY(open_at(self->text.file, self->result->start, offset, &text));
    if (!too_many) {
        return bmi_text_close(text, bmi_text_expected(text, "a finite number"));
    }
    return bmi_text_close(text, bmi_refuse_repeats(text, self->most_values));
}

static bm_status accept_chunk(reading *self, int64_t n, bmi_bulk_chunk *chunk)
{
    landmark *mark = &self->result->landmarks[n];
    int64_t most = self->most_values - mark->first_value;
    if (mark->in_comment || chunk->count > most) {
        BMI_TRY(bmi_bulk_chunk_parse(&self->text, n, mark->in_comment, most, self->bytes, chunk));
    }
    if (chunk->stopped_at >= 0) {
        return refuse_word(self, chunk->stopped_at, chunk->count > most);
    }
    for (int64_t r = 0; r < chunk->remarks.count; r++) {
        bmi_text_remark remark = chunk->remarks.items[r];
        remark.index += mark->first_value;
        BMI_TRY(BMI_PUSH(&self->result->numbers.remarks, remark));
    }
    mark[1] = (landmark){mark->first_value + chunk->count, chunk->ends_in_comment};
    return BM_OK;
}

static bm_status resize(reading *self, int64_t capacity)
{
    bmi_numbers *numbers = &self->result->numbers;
    int64_t granted = 0;
    numbers->values = bmi_grow(numbers->values, &granted, bmi_max(capacity, 1), sizeof(double));
    if (granted == 0) {
        return BM_ERROR_MEMORY;
    }
    self->capacity = granted;
    bmi_advise_bulk(numbers->values, (size_t)granted * sizeof(double));
    return BM_OK;
}

/* Makes room for the chunks before `done`, and for the rest as far as those foretell it. */
static bm_status reserve_output(reading *self, int64_t done)
{
    int64_t count = self->result->landmarks[done].first_value;
    if (count <= self->capacity || self->result->numbers.scratch.file) {
        return BM_OK;
    }
    int64_t per_chunk = bmi_min(count / done + count / done / 8, BMI_CHUNK_BYTES / 2);
    int64_t foretold = (self->result->chunk_count - done) * per_chunk;
    return resize(self, count + bmi_min(foretold, bmi_multiply_capped(count, 64)));
}

static bm_status run_round(reading *self)
{
    owned_numbers *result = self->result;
    BMI_TRY(bmi_progress(self->context, "reading", self->first_chunk, result->chunk_count));
    BMI_TRY(bmi_parallel_for(self->context, NULL, self->slot_count, run_slot, self));
    int64_t count = bmi_min(self->slot_count, result->chunk_count - self->first_chunk);
    for (int64_t n = 0; n < count; n++) {
        BMI_TRY(accept_chunk(self, self->first_chunk + n, &self->slots[n].chunk));
    }
    BMI_TRY(reserve_output(self, self->first_chunk + count));
    for (int64_t n = 0; n < count; n++) {
        self->slots[n].place = result->landmarks[self->first_chunk + n].first_value;
        self->slots[n].is_waiting = self->slots[n].chunk.count > 0;
    }
    self->first_chunk += count;
    return BM_OK;
}

/* One value more than there are, since no map can be empty. */
static bm_status map_scratch(bmi_numbers *numbers)
{
    int64_t size = numbers->count * (int64_t)sizeof(double);
    BMI_TRY(bmi_scratch_write(&numbers->scratch, size, &(double){0}, sizeof(double)));
    BMI_TRY(bmi_scratch_finish(&numbers->scratch, size + (int64_t)sizeof(double)));
    numbers->values = numbers->scratch.map;
    return BM_OK;
}

static bm_status run_rounds(reading *self)
{
    owned_numbers *result = self->result;
    while (self->first_chunk < result->chunk_count) {
        BMI_TRY(run_round(self));
    }
    BMI_TRY(bmi_parallel_for(self->context, NULL, self->slot_count, run_slot, self));
    result->numbers.count = result->landmarks[result->chunk_count].first_value;
    return result->numbers.scratch.file ? map_scratch(&result->numbers)
                                        : resize(self, result->numbers.count);
}

static bm_status read_into(owned_numbers *result, bmi_file *file, const bm_context *context)
{
    int64_t threads = bm_context_threads(context);
    reading self = {
        .result = result,
        .text = {file, result->start.offset, result->style},
        .context = context,
        .most_values = bmi_most_values(bmi_file_size(file), context),
        .slot_count = bmi_min(result->chunk_count,
                              threads > 1 ? bmi_min(threads * SLOTS_PER_THREAD, MOST_SLOTS) : 1),
    };
    BMI_TRY(BMI_NEW_ZEROED(self.bytes, threads));
    bm_status status = run_rounds(&self);
    for (int64_t n = 0; n < self.slot_count; n++) {
        bmi_bulk_chunk_free(&self.slots[n].chunk);
    }
    for (int64_t n = 0; n < threads; n++) {
        free(self.bytes[n].items);
    }
    free(self.bytes);
    return status;
}

/* Where a scratch file cannot be had, or the disk fills up, the numbers go to memory after all. */
static bm_status spill_or_read(owned_numbers *result, bmi_file *file, const bm_context *context)
{
    if (bmi_spills(context, bmi_file_size(file))) {
        bm_status status = bmi_scratch_open(bmi_file_path(file), &result->numbers.scratch);
        status = status == BM_OK ? read_into(result, file, context) : status;
        if (status != BM_ERROR_IO) {
            return status;
        }
        bmi_scratch_close(&result->numbers.scratch);
        result->numbers.remarks.count = 0;
    }
    return read_into(result, file, context);
}

bm_status bmi_numbers_read(const bmi_text *text, bmi_number_style style, const bm_context *context,
                           bmi_numbers **numbers)
{
    *numbers = NULL;
    int64_t chunk_count = bmi_divide_up(bmi_text_remaining(text), BMI_CHUNK_BYTES);
    owned_numbers *result =
        bmi_alloc_zeroed(1, sizeof *result + (size_t)(chunk_count + 1) * sizeof(landmark));
    if (!result) {
        return BM_ERROR_MEMORY;
    }
    atomic_init(&result->references, 1);
    result->start = bmi_text_tell(text);
    result->style = style;
    result->chunk_count = chunk_count;
    bm_status status = spill_or_read(result, bmi_text_file(text), context);
    if (status != BM_OK) {
        bmi_numbers_release(result);
        return status;
    }
    *numbers = &result->numbers;
    return BM_OK;
}

bmi_numbers *bmi_numbers_retain(bmi_numbers *numbers)
{
    atomic_fetch_add(&((owned_numbers *)numbers)->references, 1);
    return numbers;
}

void bmi_numbers_release(void *numbers)
{
    owned_numbers *self = numbers;
    if (self && atomic_fetch_sub(&self->references, 1) == 1) {
        free(self->numbers.scratch.file ? NULL : self->numbers.values);
        bmi_scratch_close(&self->numbers.scratch);
        free(self->numbers.remarks.items);
        free(self);
    }
}

bool bmi_numbers_integer(const bmi_numbers *numbers, int64_t index, int64_t least, int64_t most,
                         int64_t *value)
{
    if (index < 0 || index >= numbers->count) {
        return false;
    }
    double real = numbers->values[index];
    if (real < -0x1p62 || real > 0x1p62) {
        return false;
    }
    int64_t whole = (int64_t)real;
    if ((double)whole != real || whole < least || whole > most) {
        return false;
    }
    *value = whole;
    return true;
}

int64_t bmi_numbers_line(const bmi_numbers *numbers, const bmi_text *text, int64_t index)
{
    const owned_numbers *self = (const owned_numbers *)numbers;
    index = bmi_min(index, numbers->count - 1);
    if (index < 0) {
        return self->start.line;
    }
    const landmark *mark = self->landmarks;
    while (mark[1].first_value <= index) {
        mark++;
    }
    bmi_number_text whole = {bmi_text_file(text), self->start.offset, self->style};
    bmi_byte_list bytes = {0};
    bmi_bulk_chunk chunk = {0};
    bmi_text *found = NULL;
    if (bmi_bulk_chunk_parse(&whole, mark - self->landmarks, mark->in_comment,
                             index - mark->first_value, &bytes, &chunk) == BM_OK &&
        chunk.stopped_at >= 0) {
        (void)open_at(whole.file, self->start, chunk.stopped_at, &found);
    }
    int64_t line = found ? bmi_text_line(found) : -1;
    free(bytes.items);
    bmi_bulk_chunk_free(&chunk);
    return bmi_text_close(found, BM_OK) == BM_OK ? line : -1;
}

bm_status bmi_numbers_check_commas(bmi_text *text)
{
    bmi_text_set_syntax(text, &plain_syntax);
    bmi_text_place first = {-1, 0};
    for (int n = 0; n < COMMA_SAMPLE_WORDS && bmi_text_more(text); n++) {
        bmi_text_place place = bmi_text_tell(text);
        const char *word = bmi_text_next(text);
        if (!word || strchr(word, '.')) {
            return BM_OK;
        }
        first = first.offset < 0 && bmi_has_decimal_comma(word) ? place : first;
    }
    if (first.offset < 0) {
        return BM_OK;
    }
    bmi_text_seek(text, first);
    return bmi_text_expected(text, "a number");
}
