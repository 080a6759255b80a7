/* Which blocks to reverse when a grid is placed. */
#ifndef BMI_HANDEDNESS_H
#define BMI_HANDEDNESS_H

#include "model/geometry/placement.h"
#include "model/model.h"

/* Whether a placement changes the handedness of a model's blocks. A mirror does; but a 2-D grid
 * that stays in an x-y plane is judged as it looks from above. */
bm_status bmi_changes_handedness(const bm_model *model, const bmi_placement *placement,
                                 const bm_context *context, bool *changes);

/* 1 for a block that is right-handed once it is placed, and -1 for a left-handed one. As in
 * bm_check(), only volumes and i-j blocks in an x-y plane are either; all others give 0. */
bm_status bmi_placed_handedness(const bm_block *block, const bmi_placement *placement, int *sign);

#endif
