/* Splits, and checks what every split promises. */
#ifndef OUTCOME_H
#define OUTCOME_H

#include "testing.h"

typedef struct outcome {
    int64_t blocks;
    int64_t peak;
    double imbalance;
    int64_t between_ranks; /* face cells */
    int64_t thinnest;      /* across a cut */
} outcome;

bm_split_options default_options(void);

/* Blocks without points or joins, of so many cells along each axis. `names` may be NULL. */
bm_model *make_loose_blocks(int count, int64_t cells[][3], const char *const *names);

outcome assess(const bm_model *input, const bm_model *pieces, int32_t ranks,
               const bm_split_options *options);

/* Splits and assesses. */
outcome split_of(const bm_model *input, int32_t ranks, bm_split_options options);

#endif
