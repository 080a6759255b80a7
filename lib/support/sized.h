/* Public structs that begin with their own size, so that they can grow between releases. Such a
 * struct has no padding at its end, because a later field could not be told from it. */
#ifndef BMI_SIZED_H
#define BMI_SIZED_H

#include "support/error.h"

/* The body of an init function: fills the caller's struct, of whatever size, from `defaults`. */
bm_status bmi_sized_init(void *theirs, uint64_t their_size, const void *defaults, size_t our_size);

/* Lays the caller's struct, unless NULL, over `ours`, which holds the defaults. Fails if it was
 * never initialised, or if it sets a field that this release does not know. */
bm_status bmi_sized_accept(void *ours, size_t our_size, const void *theirs);

#endif
