/* Tries every layout and kind of file. Each gives a header, and from that the place where the file
 * should end. The grid's sizes rule out nearly all of them at the first block. */
#include "formats/plot3d/solution/input.h"

#include "formats/plot3d/solution/names.h"
#include "model/model.h"
#include "support/integer.h"

#include <math.h>

typedef struct walk {
    bmi_q_input *input;
    const bm_model *grid;
    bmi_q_fit *fit;
    int64_t place;
    bool is_sound;
} walk;

/* Gives a whole number in a range, or makes the walk unsound. */
static bm_status take_count(walk *self, int64_t least, int64_t most, int64_t *count)
{
    double value;
    BMI_TRY(bmi_q_take(self->input, self->fit->frame, self->fit->layout.integer_size, false,
                       &self->place, &value));
    self->is_sound = self->is_sound && isfinite(value) && value >= (double)least &&
                     value <= (double)most && value == floor(value);
    *count = self->is_sound ? (int64_t)value : least;
    return BM_OK;
}

bool bmi_q_has_size(const bmi_q_fit *fit, const int64_t stored[3], const int64_t size[3])
{
    if (fit->layout.dimensions == 3) {
        return memcmp(stored, size, 3 * sizeof *size) == 0;
    }
    int64_t long_axes[2][3] = {{0}};
    for (int a = 0, ours = 0, theirs = 0; a < 3; a++) {
        long_axes[0][ours] = stored[a] > 1 ? stored[a] : 0;
        long_axes[1][theirs] = size[a] > 1 ? size[a] : 0;
        ours += stored[a] > 1;
        theirs += size[a] > 1;
    }
    return memcmp(long_axes[0], long_axes[1], sizeof *long_axes) == 0;
}

static bm_status take_sizes(walk *self)
{
    bmi_q_fit *fit = self->fit;
    bmi_q_block block = {.stored.size = {1, 1, 1}, .arrays = fit->layout.dimensions + 2};
    for (int a = 0; a < bmi_min(3, fit->layout.dimensions); a++) {
        BMI_TRY(take_count(self, 1, INT32_MAX, &block.stored.size[a]));
    }
    BMI_TRY(fit->kind == BMI_Q_FUNCTION ? take_count(self, 1, BMI_Q_MOST_ARRAYS, &block.arrays)
                                        : BM_OK);
    if (self->grid && self->is_sound) {
        const bm_block *own = &self->grid->blocks.items[fit->blocks.count];
        self->is_sound = bmi_q_has_size(fit, block.stored.size, own->size);
    }
    return BMI_PUSH(&fit->blocks, block);
}

static bm_status take_overflow_counts(walk *self)
{
    bmi_q_fit *fit = self->fit;
    int64_t arrays;
    BMI_TRY(take_count(self, BMI_Q_FLOW_ARRAYS, BMI_Q_MOST_ARRAYS, &arrays));
    BMI_TRY(take_count(self, 0, arrays, &fit->species));
    for (int64_t n = 0; n < fit->blocks.count; n++) {
        fit->blocks.items[n].arrays = arrays;
    }
    return BM_OK;
}

static void pass_values(walk *self, bmi_q_block *block)
{
    const bmi_q_fit *fit = self->fit;
    int64_t real = fit->layout.text ? 1 : fit->layout.real_size;
    int64_t header = real * bmi_q_constant_count(fit->kind, fit->species);
    header += fit->kind == BMI_Q_OVERFLOW ? bmi_plot3d_word_size(&fit->layout) - real : 0;
    block->constants = self->place;
    block->stored.start = bmi_add_capped(self->place, header);
    int64_t length = real * block->arrays;
    for (int a = 0; a < 3; a++) {
        length = bmi_multiply_capped(length, block->stored.size[a]);
    }
    self->place = bmi_add_capped(block->stored.start, length);
}

static bm_status walk_blocks(walk *self)
{
    bmi_q_fit *fit = self->fit;
    bool apart = fit->layout.sizes_apart;
    int64_t count = apart && self->grid ? self->grid->blocks.count : 1;
    BMI_TRY(fit->layout.counted ? take_count(self, 1, INT32_MAX, &count) : BM_OK);
    self->is_sound = self->is_sound && (!self->grid || count == self->grid->blocks.count);
    while (self->is_sound && fit->blocks.count < count) {
        BMI_TRY(take_sizes(self));
        if (apart) {
            pass_values(self, &fit->blocks.items[fit->blocks.count - 1]);
        }
    }
    BMI_TRY(fit->kind == BMI_Q_OVERFLOW ? take_overflow_counts(self) : BM_OK);
    for (int64_t n = 0; !apart && n < fit->blocks.count; n++) {
        pass_values(self, &fit->blocks.items[n]);
    }
    fit->end = self->place;
    return BM_OK;
}

static bm_status grade(const bmi_q_input *input, bmi_q_fit *fit)
{
    const bmi_q_frame *frame = fit->frame;
    bool is_raw = frame->content == input->file;
    int64_t stop = is_raw ? fit->end : frame->records.stop;
    fit->grade = BMI_Q_WRONG_LENGTH;
    if (is_raw ? fit->end > frame->size : fit->end != frame->size) {
        return BM_OK;
    }
    if (fit->layout.text || stop == bmi_file_size(input->file)) {
        fit->grade = BMI_Q_EXACT;
        return BM_OK;
    }
    bool is_padded;
    BMI_TRY(bmi_is_padding(input->file, stop, &is_padded));
    fit->grade = is_padded ? BMI_Q_PADDED : fit->grade;
    return BM_OK;
}

/* Of two that are not exact, the better has more sizes in its header, or else ends nearer to the
 * end of the file. So doubles that end in zeros are not taken for padded floats. */
static bool is_better(const bmi_q_fit *fit, const bmi_q_fit *best)
{
    if (fit->grade != best->grade) {
        return fit->grade > best->grade;
    }
    if (fit->frame != best->frame) {
        return false;
    }
    int ours = fit->layout.dimensions + fit->layout.counted;
    int theirs = best->layout.dimensions + best->layout.counted;
    return ours != theirs
               ? ours > theirs
               : llabs(fit->end - fit->frame->size) < llabs(best->end - fit->frame->size);
}

static bm_status try_kinds(bmi_q_input *input, const bm_model *grid, bmi_q_fit *fit,
                           bmi_q_fit *best)
{
    for (bmi_q_kind kind = 0; kind < BMI_Q_KINDS; kind++) {
        if (kind == BMI_Q_OVERFLOW && (fit->layout.dimensions < 3 || fit->layout.sizes_apart)) {
            continue;
        }
        fit->kind = kind;
        fit->species = fit->blocks.count = 0;
        walk self = {input, grid, fit, .is_sound = true};
        BMI_TRY(walk_blocks(&self));
        BMI_TRY(self.is_sound ? grade(input, fit) : BM_OK);
        if (self.is_sound && is_better(fit, best)) {
            bmi_q_fit former = *best;
            *best = *fit;
            fit->blocks = former.blocks;
        }
    }
    return BM_OK;
}

bm_status bmi_q_search(bmi_q_input *self, const bm_model *grid, bmi_q_fit *best)
{
    bmi_q_fit fit = {0};
    bm_status status = BM_OK;
    for (int n = 0; n < self->frame_count && best->grade < BMI_Q_EXACT; n++) {
        fit.frame = &self->frames[n];
        for (int cursor = 0; status == BM_OK &&
                             bmi_plot3d_next_layout(&fit.frame->requested, &cursor, &fit.layout);) {
            status = try_kinds(self, grid, &fit, best);
        }
    }
    free(fit.blocks.items);
    return status;
}

int64_t bmi_q_count_arrays(const char *path, bool is_function)
{
    bmi_plot3d_layout any;
    (void)bmi_plot3d_requested_layout(&(bm_job){0}, &any);
    bmi_q_input input = {0};
    bmi_q_fit fit = {0};
    bm_context context = bmi_spilling_context(NULL); /* a write streams, and so must this look */
    bm_status status = bmi_q_open(&input, path, any, &context);
    status = status == BM_OK ? bmi_q_search(&input, NULL, &fit) : status;
    /* A program that has a few numbers among its words is no solution. */
    bool is_sound = bmi_q_close(&input, status) == BM_OK && fit.grade >= BMI_Q_PADDED &&
                    (fit.kind == BMI_Q_FUNCTION) == is_function && input.remarks.count == 0;
    int64_t most = 0;
    for (int64_t n = 0; is_sound && n < fit.blocks.count; n++) {
        most = bmi_max(most, fit.blocks.items[n].arrays);
    }
    free(fit.blocks.items);
    return most;
}
