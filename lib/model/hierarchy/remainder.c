/* Cutting holes out one by one copes with any input, but takes quadratic time. So on a face with
 * many, those that overlap no other go through the sweep of index/tiling.h first. */
#include "model/hierarchy/remainder.h"

#include "index/range_tree.h"

enum { FEW_HOLES = 16 };

static void swap_lists(bmi_remainder *self)
{
    bmi_ranges newer = self->spare;
    self->spare = self->pieces;
    self->pieces = newer;
}

static bm_status cut_each(bmi_remainder *self, const bmi_ranges *holes)
{
    for (int64_t h = 0; h < holes->count && self->pieces.count > 0; h++) {
        self->spare.count = 0;
        for (int64_t n = 0; n < self->pieces.count; n++) {
            BMI_TRY(BMI_RESERVE(&self->spare, self->spare.count + 6));
            self->spare.count += bmi_range_subtract(self->pieces.items[n], holes->items[h],
                                                    &self->spare.items[self->spare.count]);
        }
        swap_lists(self);
    }
    return BM_OK;
}

typedef struct probe {
    const bm_range *holes;
    int64_t current;
} probe;

static bm_status stop_at_overlap(int64_t other, void *payload)
{
    const probe *self = payload;
    bool overlap =
        other < self->current && bmi_range_overlaps(self->holes[other], self->holes[self->current]);
    return overlap ? BM_ERROR_CANCELLED : BM_OK;
}

static bm_status untangle(bmi_remainder *self, const bmi_ranges *holes)
{
    bmi_range_tree tree;
    BMI_TRY(bmi_range_tree_build(&tree, holes->items, holes->count));
    self->apart.count = self->tangled.count = 0;
    bm_status status = BM_OK;
    for (probe at = {holes->items, 0}; status == BM_OK && at.current < holes->count; at.current++) {
        bm_range hole = holes->items[at.current];
        bool apart = bmi_range_tree_search(&tree, hole, stop_at_overlap, &at) == BM_OK;
        bmi_ranges *list = apart ? &self->apart : &self->tangled;
        status = BMI_PUSH(list, hole);
    }
    bmi_range_tree_free(&tree);
    return status;
}

bm_status bmi_remainder_find(bmi_remainder *self, bm_range whole, const bmi_ranges *holes)
{
    bool is_flat = bmi_range_dimension(whole) < 3;
    self->pieces.count = 0;
    if (holes->count == 1 && bmi_range_equal(holes->items[0], whole)) {
        return BM_OK;
    }
    if (is_flat && holes->count > FEW_HOLES) {
        BMI_TRY(untangle(self, holes));
        BMI_TRY(bmi_tiles_complement(whole, self->apart.items, self->apart.count, &self->pieces));
        return cut_each(self, &self->tangled);
    }
    BMI_TRY(BMI_PUSH(&self->pieces, whole));
    BMI_TRY(cut_each(self, holes));
    if (is_flat && self->pieces.count > 1) {
        BMI_TRY(bmi_tiles_fuse(whole, self->pieces.items, self->pieces.count, &self->spare));
        swap_lists(self);
    }
    return BM_OK;
}

void bmi_remainder_free(bmi_remainder *self)
{
    free(self->pieces.items);
    free(self->spare.items);
    free(self->apart.items);
    free(self->tangled.items);
}
