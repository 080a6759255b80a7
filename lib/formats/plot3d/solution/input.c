#include "formats/plot3d/solution/input.h"

#include "support/integer.h"
#include "support/io/bytes.h"

enum { FIRST_VALUES = 4096, SIZE = sizeof(double) };

typedef BMI_LIST(double) number_list;

/* They go to the scratch file if that is open, and else stay in `numbers`. */
static bm_status read_numbers(bmi_q_input *self, const bm_context *context, number_list *numbers,
                              int64_t *count)
{
    bmi_value_reader reader = {.text = self->text};
    int64_t most = bmi_most_values(bmi_file_size(self->file), context);
    *count = 0;
    BMI_TRY(BMI_RESERVE(numbers, FIRST_VALUES));
    while (reader.repeats_left > 0 || bmi_text_more(self->text)) {
        if (reader.repeats_left > most - *count) {
            return bmi_refuse_repeats(self->text, most);
        }
        if (!bmi_has_value_next(&reader)) {
            BMI_TRY(BMI_PUSH(&self->remarks, (bmi_q_remark){*count, bmi_text_tell(self->text)}));
            bmi_text_skip_line(self->text);
        }
        BMI_TRY(BMI_RESERVE(numbers, numbers->count + FIRST_VALUES));
        int64_t taken = bmi_take_values(&reader, numbers->items + numbers->count,
                                        numbers->capacity - numbers->count);
        if (self->scratch.file) {
            BMI_TRY(bmi_scratch_write(&self->scratch, *count * SIZE, numbers->items, taken * SIZE));
        } else {
            numbers->count += taken;
        }
        *count += taken;
    }
    return BM_OK;
}

/* Where a scratch file cannot be had, or the disk fills up, the numbers go to memory after all. */
static bm_status spill_or_read(bmi_q_input *self, const bm_context *context, number_list *numbers,
                               int64_t *count)
{
    if (bmi_spills(context, bmi_file_size(self->file))) {
        bmi_text_place start = bmi_text_tell(self->text);
        bm_status status = bmi_scratch_open(bmi_file_path(self->file), &self->scratch);
        status = status == BM_OK ? read_numbers(self, context, numbers, count) : status;
        status = status == BM_OK ? bmi_scratch_finish(&self->scratch, *count * SIZE) : status;
        if (status != BM_ERROR_IO) {
            return status;
        }
        bmi_scratch_close(&self->scratch);
        self->remarks.count = 0;
        bmi_text_seek(self->text, start);
    }
    return read_numbers(self, context, numbers, count);
}

static bm_status open_text(bmi_q_input *self, bmi_plot3d_layout requested,
                           const bm_context *context)
{
    static const bmi_syntax syntax = {.comments = {"#", "!"}, .separators = ","};
    requested.marker_size = requested.big_endian = 0;
    requested.real_size = sizeof(double);
    requested.integer_size = sizeof(int32_t);
    BMI_TRY(bmi_text_open(self->file, &syntax, context, &self->text));
    BMI_TRY(bmi_value_store_new(&self->store));
    number_list numbers = {0};
    int64_t count = 0;
    bm_status status = spill_or_read(self, context, &numbers, &count);
    BMI_TRY(bmi_value_store_keep(self->store, numbers.items));
    self->numbers = self->scratch.map ? self->scratch.map : numbers.items;
    self->frames[self->frame_count++] = (bmi_q_frame){requested, .size = count};
    return status;
}

/* Those with records come first, since records do not match by chance. */
static bm_status open_frames(bmi_q_input *self, bmi_plot3d_layout requested,
                             const bm_context *context)
{
    static const int marker_sizes[] = {4, 8, 0};
    for (int n = 0; n < BMI_Q_FRAMES; n++) {
        bmi_plot3d_layout guess = requested;
        guess.marker_size = marker_sizes[n / 2];
        guess.big_endian = n % 2;
        if (!bmi_plot3d_allows(requested.marker_size, guess.marker_size) ||
            !bmi_plot3d_allows(requested.big_endian, guess.big_endian)) {
            continue;
        }
        bmi_q_frame *frame = &self->frames[self->frame_count++];
        *frame = (bmi_q_frame){guess, .content = self->file};
        if (guess.marker_size > 0) {
            BMI_TRY(bmi_records_scan(self->file, guess.marker_size, bmi_plot3d_swaps(&guess),
                                     context, &frame->records));
            frame->content = frame->records.content;
        }
        frame->size = bmi_file_size(frame->content);
    }
    return BM_OK;
}

bm_status bmi_q_open(bmi_q_input *self, const char *path, bmi_plot3d_layout requested,
                     const bm_context *context)
{
    BMI_TRY(bmi_file_open(path, context, &self->file));
    if (requested.text == BMI_PLOT3D_ANY) {
        int64_t size = bmi_min(BMI_PLOT3D_SNIFFED_BYTES, bmi_file_size(self->file));
        BMI_TRY(bmi_file_read(self->file, 0, self->bytes, size));
        requested.text = bmi_plot3d_is_text(self->bytes, size);
    }
    requested.iblank = false;
    requested.order = BMI_ORDER_WHOLE; /* all orders take the same room */
    return (requested.text ? open_text : open_frames)(self, requested, context);
}

bm_status bmi_q_close(bmi_q_input *self, bm_status status)
{
    for (int n = 0; n < self->frame_count; n++) {
        bmi_records_free(&self->frames[n].records);
    }
    free(self->remarks.items);
    bmi_value_store_release(self->store);
    bmi_scratch_close(&self->scratch);
    bmi_file_release(self->file);
    return bmi_text_close(self->text, status);
}

bm_status bmi_q_take(bmi_q_input *self, const bmi_q_frame *frame, int size, bool is_real,
                     int64_t *place, double *value)
{
    int64_t at = *place;
    *place = bmi_add_capped(at, frame->content ? size : 1);
    if (*place > frame->size || !frame->content) {
        *value = *place > frame->size ? 0 : self->numbers[at];
        return BM_OK;
    }
    if (self->window_file != frame->content || at < self->window.offset ||
        *place > self->window.offset + self->window.size) {
        self->window_file = frame->content;
        self->window = (bmi_extent){at, bmi_min(BMI_Q_WINDOW, frame->size - at)};
        BMI_TRY(bmi_file_read(frame->content, at, self->bytes, self->window.size));
    }
    const char *bytes = self->bytes + (at - self->window.offset);
    bool swap = bmi_plot3d_swaps(&frame->requested);
    *value = !is_real    ? (double)bmi_load_integer(bytes, size, swap)
             : size == 4 ? bmi_load_float(bytes, swap)
                         : bmi_load_double(bytes, swap);
    return BM_OK;
}
