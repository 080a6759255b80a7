/* Finds a deal by dividing tasks until each has one rank.
 *
 * A move has at most two cuts and there is one move fewer than there are ranks, which bounds the
 * number of pieces. The move that looks best may turn out badly further down, so small tasks
 * rehearse each move on their shortlist to the end, and take the one that ends best. How small is
 * small depends on the work that a first deal, without rehearsals, took. If the limit on the load
 * is out of reach, further deals look for one that is not: chasing the impossible wastes cuts. */
#include "ops/split/deal.h"
#include "ops/split/shortlist.h"
#include "support/context.h"

/* Work is counted in steps of some tens of nanoseconds. */
enum { SPARE_WORK = 16000000, RETRY_WORK = 16000000, MOST_RETRIES = 5 };
enum { MANY_BLOCKS = 100, MOST_BISECTIONS = 6 };

typedef BMI_LIST(bmi_task) task_stack;

typedef struct search {
    bmi_split_rules rules;
    const bm_context *context;
    int64_t rehearsed_ranks; /* tasks with up to this many ranks rehearse */
    int64_t work;
    int64_t ranks_done; /* over all deals, for the progress */
    int64_t ranks_planned;
} search;

static void free_stack(task_stack *stack)
{
    for (int64_t n = 0; n < stack->count; n++) {
        bmi_task_free(&stack->items[n]);
    }
    free(stack->items);
}

static bool ends_better(const bmi_deal *a, const bmi_deal *b, int64_t limit)
{
    int order = bmi_compare(bmi_max(a->peak, limit), bmi_max(b->peak, limit));
    return order ? order < 0 : a->cost < b->cost;
}

static bm_status push_halves(task_stack *stack, const bmi_task *task, const bmi_move *move,
                             bmi_deal *deal)
{
    BMI_TRY(BMI_RESERVE(stack, stack->count + 2));
    bmi_task *halves = memset(&stack->items[stack->count], 0, 2 * sizeof *halves);
    stack->count += 2;
    deal->cost += move->cost;
    return bmi_task_divide(task, move, halves);
}

static bm_status divide_greedily(search *self, task_stack *stack, const bmi_task *task,
                                 bmi_deal *deal)
{
    bmi_shortlist list = {.room = 1};
    bm_status status = bmi_shortlist_fill(&list, task, &self->rules);
    if (status == BM_OK) {
        status = push_halves(stack, task, &list.moves[0], deal);
    }
    self->work += list.work;
    free(list.orders);
    return status;
}

/* Gives the peak and the cost that a move leads to, or stops once it cannot beat `rival`. */
static bm_status rehearse(search *self, const bmi_task *task, const bmi_move *move,
                          const bmi_deal *rival, bmi_deal *outcome)
{
    task_stack stack = {0};
    bm_status status = push_halves(&stack, task, move, outcome);
    while (status == BM_OK && stack.count > 0 && ends_better(outcome, rival, self->rules.limit)) {
        bmi_task next = stack.items[--stack.count];
        outcome->peak = bmi_max(outcome->peak, bmi_divide_up(bmi_task_cells(&next), next.ranks));
        status = next.ranks > 1 ? divide_greedily(self, &stack, &next, outcome) : BM_OK;
        bmi_task_free(&next);
    }
    free_stack(&stack);
    return status;
}

static bm_status divide_after_rehearsals(search *self, task_stack *stack, const bmi_task *task,
                                         bmi_deal *deal)
{
    bmi_shortlist list = {.room = BMI_MOST_MOVES};
    bm_status status = bmi_shortlist_fill(&list, task, &self->rules);
    bmi_deal best = {.peak = INT64_MAX};
    int chosen = 0;
    for (int n = 0; status == BM_OK && n < list.count; n++) {
        bmi_deal outcome = {0};
        status = rehearse(self, task, &list.moves[n], &best, &outcome);
        if (ends_better(&outcome, &best, self->rules.limit)) {
            best = outcome;
            chosen = n;
        }
    }
    if (status == BM_OK) {
        status = push_halves(stack, task, &list.moves[chosen], deal);
    }
    self->work += list.work;
    free(list.orders);
    return status;
}

static bm_status advance(search *self, task_stack *stack, const bmi_task *task, bmi_deal *deal)
{
    BMI_TRY(bmi_progress(self->context, "splitting", self->ranks_done, self->ranks_planned));
    if (task->ranks > 1) {
        return task->ranks <= self->rehearsed_ranks
                   ? divide_after_rehearsals(self, stack, task, deal)
                   : divide_greedily(self, stack, task, deal);
    }
    for (int64_t n = 0; n < task->pieces.count; n++) {
        bmi_piece piece = task->pieces.items[n];
        piece.rank = task->first_rank;
        BMI_TRY(BMI_PUSH(&deal->pieces, piece));
    }
    deal->peak = bmi_max(deal->peak, bmi_task_cells(task));
    self->ranks_done += self->ranks_done < self->ranks_planned;
    return BM_OK;
}

static bm_status make_deal(search *self, const bmi_task *whole, bmi_deal *deal)
{
    task_stack stack = {0};
    bm_status status = advance(self, &stack, whole, deal);
    while (status == BM_OK && stack.count > 0) {
        bmi_task next = stack.items[--stack.count];
        status = advance(self, &stack, &next, deal);
        bmi_task_free(&next);
    }
    free_stack(&stack);
    return status == BM_OK ? bmi_deal_level(deal, whole->ranks, self->rules.limit) : status;
}

/* Makes another deal, and keeps it if it is better, given the limit that the caller `wanted`. */
static bm_status try_again(search *self, const bmi_task *task, int64_t wanted, bmi_deal *best)
{
    bmi_deal deal = {0};
    bm_status status = make_deal(self, task, &deal);
    if (status == BM_OK && ends_better(&deal, best, wanted)) {
        bmi_deal beaten = *best;
        *best = deal;
        deal = beaten;
    }
    free(deal.pieces.items);
    return status;
}

bm_status bmi_deal_find(const bmi_task *task, const bmi_split_rules *rules,
                        const bm_context *context, bmi_deal *deal)
{
    search self = {.rules = *rules, .context = context, .ranks_planned = 2 * (int64_t)task->ranks};
    BMI_TRY(make_deal(&self, task, deal));
    /* Spare work goes first into more bisections. Rehearsing one more level of the tree then takes
     * about one deal's work for each move. */
    int64_t deals = SPARE_WORK / (self.work + 1);
    if (task->pieces.count >= MANY_BLOCKS && deals > 1) {
        self.rules.bisections = (int32_t)bmi_min(deals, MOST_BISECTIONS);
        deals /= self.rules.bisections;
    }
    int64_t levels = deals / BMI_MOST_MOVES;
    if (levels > 0 || self.rules.bisections > 1) {
        self.rehearsed_ranks = (int64_t)1 << bmi_min(levels, 31);
        BMI_TRY(try_again(&self, task, rules->limit, deal));
    }
    int64_t quantum = rules->quantum;
    int64_t missed = rules->limit;
    int64_t most_work = self.work + RETRY_WORK;
    for (int n = 0; n < MOST_RETRIES && deal->peak > missed && self.work < most_work; n++) {
        self.rules.limit = missed + bmi_divide_up((deal->peak - missed) / quantum, 2) * quantum;
        BMI_TRY(try_again(&self, task, rules->limit, deal));
        missed = deal->peak >= self.rules.limit ? self.rules.limit : missed;
    }
    return bmi_progress(context, "splitting", 1, 1);
}
