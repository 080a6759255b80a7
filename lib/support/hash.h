/* Hashing, and a table that finds the items of the caller's own array by their hash. */
#ifndef BMI_HASH_H
#define BMI_HASH_H

#include "support/error.h"

/* Folds one more value into a hash. Start from 0. */
static inline uint64_t bmi_hash_step(uint64_t hash, uint64_t value)
{
    uint64_t bits = (hash ^ value) + 0x9e3779b97f4a7c15U;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31);
}

uint64_t bmi_hash_bytes(uint64_t hash, const void *bytes, size_t length);

/* Maps hashes to item numbers, several to a hash if need be. Starts zeroed. */
typedef struct bmi_table {
    struct bmi_table_slot *slots;
    int64_t count;
    int64_t capacity;
} bmi_table;

bm_status bmi_table_reserve(bmi_table *table, int64_t count);
bm_status bmi_table_add(bmi_table *table, uint64_t hash, int64_t item); /* item >= 0 */

/* The next item with this hash, or -1. Start with *cursor = 0, and compare each item yourself. */
int64_t bmi_table_next(const bmi_table *table, uint64_t hash, int64_t *cursor);

void bmi_table_free(bmi_table *table);

#endif
