/* Pairs marks that have the same key, and sorts the pairs by sheet. */
#include "ops/connect/search.h"

/* A seeker tries this many marks, and more as the tolerance draws in the neighbours. More cells
 * than that in one place are no grid, and all their pairs would take quadratic time. */
enum { LEAST_TRIES = 16, TRIES_PER_TOLERANCE = 200 };

typedef struct pairing {
    const bmi_search *search;
    const bmi_mark *marks;
    int tries;
    uint64_t mask;
    uint32_t *heads; /* for each bucket, its first sought mark, counted from 1 */
    uint32_t *next;
    BMI_LIST(bmi_seed) seeds;
} pairing;

static bm_status fill_buckets(pairing *self, int64_t count)
{
    if (count >= UINT32_MAX) {
        return BMI_FAIL(BM_ERROR_UNSUPPORTED, "too many face cells lie close to each other");
    }
    int64_t buckets = 1;
    while (buckets < count) {
        buckets *= 2;
    }
    self->mask = (uint64_t)buckets - 1;
    BMI_TRY(BMI_NEW_ZEROED(self->heads, buckets));
    BMI_TRY(BMI_NEW(self->next, count));
    for (int64_t n = 0; n < count; n++) {
        if (self->marks[n].is_sought) {
            uint32_t *head = &self->heads[self->marks[n].key & self->mask];
            self->next[n] = *head;
            *head = (uint32_t)n + 1;
        }
    }
    return BM_OK;
}

/* Under a motion, side 0 is the one that moves. Otherwise it is the earlier one, so that a pair
 * which is found from both ends is compared once. */
static bm_status add_seed(pairing *self, const bmi_mark *sought, const bmi_mark *seeker)
{
    int order = sought->sheet != seeker->sheet ? bmi_compare(sought->sheet, seeker->sheet)
                                               : bmi_compare(sought->cell, seeker->cell);
    if (order == 0 || (order > 0 && sought->cell == BMI_WHOLE_SHEET)) {
        return BM_OK;
    }
    const bmi_mark *first = order < 0 || self->search->motion >= 0 ? sought : seeker;
    const bmi_mark *second = first == sought ? seeker : sought;
    return BMI_PUSH(&self->seeds,
                    (bmi_seed){{first->sheet, second->sheet}, {first->cell, second->cell}});
}

static bm_status find_partners(pairing *self, const bmi_mark *seeker)
{
    uint32_t at = self->heads[seeker->key & self->mask];
    for (int tried = 0; at && tried < self->tries; at = self->next[at - 1], tried++) {
        if (self->marks[at - 1].key == seeker->key) {
            BMI_TRY(add_seed(self, &self->marks[at - 1], seeker));
        }
    }
    return BM_OK;
}

static bm_status sort_seeds(const pairing *self, bmi_seeds *sorted)
{
    int64_t sheets = self->search->sheets.count;
    BMI_TRY(BMI_NEW_ZEROED(sorted->first, sheets + 1));
    BMI_TRY(BMI_NEW(sorted->items, self->seeds.count));
    for (int64_t n = 0; n < self->seeds.count; n++) {
        sorted->first[self->seeds.items[n].sheet[0]]++;
    }
    for (int64_t n = 0; n < sheets; n++) {
        sorted->first[n + 1] += sorted->first[n];
    }
    for (int64_t n = self->seeds.count - 1; n >= 0; n--) {
        bmi_seed seed = self->seeds.items[n];
        sorted->items[--sorted->first[seed.sheet[0]]] = seed;
    }
    return BM_OK;
}

bm_status bmi_pair_marks(const bmi_search *search, const bmi_mark *marks, int64_t count,
                         bmi_seeds *seeds)
{
    pairing self = {.search = search, .marks = marks};
    self.tries = LEAST_TRIES + (int)(TRIES_PER_TOLERANCE * search->query.tolerance);
    bm_status status = fill_buckets(&self, count);
    for (int64_t n = 0; status == BM_OK && n < count; n++) {
        status = marks[n].seeks ? find_partners(&self, &marks[n]) : BM_OK;
    }
    free(self.heads);
    free(self.next);
    if (status == BM_OK) {
        status = sort_seeds(&self, seeds);
    }
    free(self.seeds.items);
    return status;
}
