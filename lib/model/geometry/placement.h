/* Where a grid is put: first stretched along x, y and z, and then moved. Points take both steps,
 * and vectors only the turn. */
#ifndef BMI_PLACEMENT_H
#define BMI_PLACEMENT_H

#include "model/geometry/motion.h"

typedef struct bmi_placement {
    double scale[3];  /* positive */
    bm_motion motion; /* its matrix may be a mirror too */
} bmi_placement;

/* The placement that changes nothing. */
bmi_placement bmi_in_place(void);

bool bmi_placement_scales(const bmi_placement *placement);
bool bmi_placement_turns(const bmi_placement *placement);
bool bmi_placement_moves(const bmi_placement *placement); /* turns or shifts */
bool bmi_placement_mirrors(const bmi_placement *placement);

bmi_vec bmi_placement_apply(const bmi_placement *placement, bmi_vec point);

/* Whether a periodic motion is still rigid in the placed grid, and what it is there. */
bool bmi_placement_keeps(const bmi_placement *placement, const bm_motion *periodic);
bm_motion bmi_placed_motion(const bmi_placement *placement, const bm_motion *periodic);

/* Sets each value of a range to `constant` plus the sum of the packed `terms` times their factors.
 * A term whose factor is 0 is not read, so that a NaN stays in its own component. */
void bmi_mix_reals(bm_range range, double *const terms[3], const double factors[3], double constant,
                   double *to, const int64_t stride[3]);

/* A view of the placed points, which keeps a reference to `points`. */
bm_status bmi_source_placed(bm_source *points, const bmi_placement *placement, bm_source **source);

#endif
