/* What is left of a face or a box when others, which may overlap each other, are cut out of it. */
#ifndef BMI_REMAINDER_H
#define BMI_REMAINDER_H

#include "index/tiling.h"

/* Starts zeroed, and may serve for many cuts. */
typedef struct bmi_remainder {
    bmi_ranges pieces; /* the result */
    bmi_ranges spare;
    bmi_ranges apart;
    bmi_ranges tangled;
} bmi_remainder;

/* Sets the pieces to the cells of `whole` that no hole covers. Each hole has cells, and lies within
 * `whole`. */
bm_status bmi_remainder_find(bmi_remainder *self, bm_range whole, const bmi_ranges *holes);

void bmi_remainder_free(bmi_remainder *self);

#endif
