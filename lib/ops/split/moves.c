/* The moves that one order of a task's pieces offers.
 *
 * The order can be broken between any two pieces, without a cut. Or a fair share of the ranks is
 * chosen first, and the piece in which their cells end is cut. */
#include "ops/split/scout.h"

enum { MOST_SHARES = 10 };

static void try_break(bmi_scout *self, int32_t taken)
{
    bmi_amount halves[2] = {self->prefixes[taken].before, bmi_scout_amount_from(self, taken)};
    bmi_move move = {.order = self->order,
                     .taken = taken,
                     .cost = BMI_COST_BETWEEN_RANKS * (double)self->prefixes[taken].area};
    bmi_merit merit;
    if (bmi_scout_choose_ranks(self, halves, &move, &merit)) {
        bmi_scout_offer(self, &move, merit);
    }
}

/* Half of the ranks; one more or fewer, which cuts elsewhere; and the shares that let a box become
 * three, five or seven even layers. */
static int list_shares(int64_t ranks, int64_t shares[MOST_SHARES])
{
    int64_t wanted[5] = {ranks / 2, ranks / 2 - 1};
    for (int64_t layers = 3; layers <= 7; layers += 2) {
        wanted[layers / 2 + 1] = ranks % layers ? 0 : ranks / layers * (layers / 2);
    }
    int count = 0;
    for (int n = 0; n < 10; n++) {
        int64_t share = n % 2 ? ranks - wanted[n / 2] : wanted[n / 2];
        bool skip = share < 1 || share >= ranks;
        for (int earlier = 0; earlier < count; earlier++) {
            skip = skip || shares[earlier] == share;
        }
        shares[count] = share;
        count += !skip;
    }
    return count;
}

static bm_status try_moves(bmi_scout *self)
{
    BMI_TRY(bmi_scout_survey(self));
    if (self->task->pieces.count == 1) {
        BMI_TRY(bmi_scout_try_lattice(self));
    }
    /* Breaks far from the middle would make the tree of tasks deep, and the search slow. */
    int32_t count = (int32_t)self->task->pieces.count;
    int64_t fifth = self->total.cells / 5;
    for (int32_t taken = 1; taken < count; taken++) {
        if (self->prefixes[taken + 1].before.cells > fifth &&
            bmi_scout_amount_from(self, taken - 1).cells > fifth) {
            try_break(self, taken);
        }
    }
    int64_t shares[MOST_SHARES];
    int share_count = list_shares(self->task->ranks, shares);
    for (int n = 0; n < share_count; n++) {
        BMI_TRY(bmi_scout_try_share(self, shares[n], false));
    }
    for (int n = 0; n < share_count && (!self->settled || self->list->room > 1); n++) {
        BMI_TRY(bmi_scout_try_share(self, shares[n], true));
    }
    return BM_OK;
}

bm_status bmi_shortlist_try_order(bmi_shortlist *list, const bmi_task *task,
                                  const bmi_split_rules *rules, const int32_t *order)
{
    bmi_scout self = {.list = list, .task = task, .rules = rules, .order = order, .taken = -1};
    bm_status status = try_moves(&self);
    free(self.places);
    free(self.prefixes);
    free(self.touches.items);
    return status;
}
