/* Disjoint sets (union-find) in an array of parents. The lowest member stands for its set. */
#ifndef BMI_SETS_H
#define BMI_SETS_H

#include <stdint.h>

static inline void bmi_sets_init(int64_t *parents, int64_t count)
{
    for (int64_t n = 0; n < count; n++) {
        parents[n] = n;
    }
}

static inline int64_t bmi_sets_find(int64_t *parents, int64_t member)
{
    while (parents[member] != member) {
        parents[member] = parents[parents[member]];
        member = parents[member];
    }
    return member;
}

static inline void bmi_sets_unite(int64_t *parents, int64_t a, int64_t b)
{
    a = bmi_sets_find(parents, a);
    b = bmi_sets_find(parents, b);
    parents[a > b ? a : b] = a > b ? b : a;
}

/* Replaces each parent by the number of its set, counted from 0. Returns how many there are. */
static inline int64_t bmi_sets_number(int64_t *parents, int64_t count)
{
    int64_t sets = 0;
    for (int64_t n = 0; n < count; n++) {
        parents[n] = parents[n] == n ? sets++ : parents[parents[n]];
    }
    return sets;
}

#endif
