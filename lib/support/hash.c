/* Open addressing with linear probing, at most half full. */
#include "support/hash.h"

#include "support/memory.h"

struct bmi_table_slot {
    uint64_t hash;
    int64_t item_plus_one; /* so that zeroed memory is empty */
};

uint64_t bmi_hash_bytes(uint64_t hash, const void *bytes, size_t length)
{
    const unsigned char *next = bytes;
    for (; length >= sizeof(uint64_t); length -= sizeof(uint64_t), next += sizeof(uint64_t)) {
        uint64_t word;
        memcpy(&word, next, sizeof word);
        hash = bmi_hash_step(hash, word);
    }
    uint64_t tail = length;
    for (size_t n = 0; n < length; n++) {
        tail = tail << 8 | next[n];
    }
    return bmi_hash_step(hash, tail);
}

static void place(bmi_table *table, struct bmi_table_slot slot)
{
    uint64_t mask = (uint64_t)table->capacity - 1;
    uint64_t at = slot.hash & mask;
    while (table->slots[at].item_plus_one) {
        at = (at + 1) & mask;
    }
    table->slots[at] = slot;
    table->count++;
}

bm_status bmi_table_reserve(bmi_table *table, int64_t count)
{
    if (count <= table->capacity / 2) {
        return BM_OK;
    }
    bmi_table larger = {.capacity = 16};
    while (larger.capacity / 2 < count && larger.capacity <= INT64_MAX / 2) {
        larger.capacity *= 2;
    }
    BMI_TRY(BMI_NEW_ZEROED(larger.slots, larger.capacity));
    for (int64_t n = 0; n < table->capacity; n++) {
        if (table->slots[n].item_plus_one) {
            place(&larger, table->slots[n]);
        }
    }
    free(table->slots);
    *table = larger;
    return BM_OK;
}

bm_status bmi_table_add(bmi_table *table, uint64_t hash, int64_t item)
{
    BMI_TRY(bmi_table_reserve(table, table->count + 1));
    place(table, (struct bmi_table_slot){hash, item + 1});
    return BM_OK;
}

int64_t bmi_table_next(const bmi_table *table, uint64_t hash, int64_t *cursor)
{
    uint64_t mask = (uint64_t)table->capacity - 1;
    while (*cursor < table->capacity) {
        struct bmi_table_slot slot = table->slots[(hash + (uint64_t)*cursor) & mask];
        if (!slot.item_plus_one) {
            break;
        }
        ++*cursor;
        if (slot.hash == hash) {
            return slot.item_plus_one - 1;
        }
    }
    return -1;
}

void bmi_table_free(bmi_table *table)
{
    free(table->slots);
    *table = (bmi_table){0};
}
