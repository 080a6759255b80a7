/* The most promising moves for one task. */
#ifndef BMI_SPLIT_SHORTLIST_H
#define BMI_SPLIT_SHORTLIST_H

#include "ops/split/task.h"

enum { BMI_MOST_MOVES = 8 };

/* A face between ranks costs twice as much as a face that a cut makes; one may be both. */
enum { BMI_COST_BETWEEN_RANKS = 2, BMI_COST_NEW_FACE = 1 };

/* Lower is better, and the first field counts first. */
typedef struct bmi_merit {
    double overload; /* cells for each rank beyond the limit, in the heavier half */
    double price;
} bmi_merit;

typedef struct bmi_shortlist {
    int room; /* set by the caller, who zeroes the rest */
    int count;
    bmi_move moves[BMI_MOST_MOVES]; /* the best first */
    bmi_merit merits[BMI_MOST_MOVES];
    int32_t *orders; /* what the moves point into; the caller frees it */
    int64_t work;    /* a measure of the time taken that is the same on every machine */
} bmi_shortlist;

static inline bool bmi_merit_beats(bmi_merit a, bmi_merit b)
{
    return a.overload != b.overload ? a.overload < b.overload : a.price < b.price;
}

/* Finds at least one move for a task of two or more ranks that can be cut into as many pieces.
 * Each move leaves halves that can be, too. */
bm_status bmi_shortlist_fill(bmi_shortlist *list, const bmi_task *task,
                             const bmi_split_rules *rules);

/* Adds the moves that one order of the pieces offers. */
bm_status bmi_shortlist_try_order(bmi_shortlist *list, const bmi_task *task,
                                  const bmi_split_rules *rules, const int32_t *order);

/* Whether a move of this merit would get onto the list. */
static inline bool bmi_shortlist_admits(const bmi_shortlist *list, bmi_merit merit)
{
    return list->count < list->room || bmi_merit_beats(merit, list->merits[list->count - 1]);
}

/* Adds a move that the list admits, unless a better one of the same sort is there. */
void bmi_shortlist_add(bmi_shortlist *list, const bmi_move *move, bmi_merit merit);

/* Gives the slab that starts to cut a box into an even array, a piece to a rank. False if there is
 * no such array within the limit whose pieces are nearly cubes. */
bool bmi_lattice_cut(const bmi_box *box, int32_t ranks, const bmi_split_rules *rules, int *axis,
                     int64_t *width);

/* The share of a task's slack that a half with this many ranks may use up. It must leave the rest
 * to later moves, which need more of it because their pieces are smaller. */
double bmi_slack_share(int64_t ranks);

#endif
