/* Variables that turn with the grid. A vector that lacks a component has 0 there, and gains the
 * component if it turns that way. `catalogue` is the new model's. */
#ifndef BMI_TURNING_H
#define BMI_TURNING_H

#include "model/geometry/placement.h"
#include "model/solution/solution.h"

/* Adds a variable of `model` to a new block, with each component that the turn gives a share of it.
 * They all get the rind that they have in common. */
bm_status bmi_draft_add_turned(bmi_contents_draft *draft, bmi_catalogue *catalogue,
                               const bm_model *model, bmi_held_variable held,
                               const bm_motion *motion, bool *lost_rind);

/* Reads a component of a vector, from the values as they were before the turn. */
bm_status bmi_read_turned(bmi_block_values old, const bmi_catalogue *catalogue,
                          const bmi_placement *placement, const bmi_variable *wanted,
                          const bmi_value_request *request);

#endif
