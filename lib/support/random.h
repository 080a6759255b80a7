/* A seeded generator (SplitMix64) that gives the same numbers on every machine. */
#ifndef BMI_RANDOM_H
#define BMI_RANDOM_H

#include "support/hash.h"

typedef struct bmi_random {
    uint64_t state; /* any value serves as a seed */
} bmi_random;

static inline uint64_t bmi_random_bits(bmi_random *random)
{
    random->state += 0x9e3779b97f4a7c15U;
    return bmi_hash_step(0, random->state);
}

/* A number from 0 to count - 1, for a count of at most 2^32. */
static inline int64_t bmi_random_below(bmi_random *random, int64_t count)
{
    return (int64_t)(((bmi_random_bits(random) >> 32) * (uint64_t)count) >> 32);
}

#endif
