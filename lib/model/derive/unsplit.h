/* What a split model remembers of its input, for bm_unsplit(). */
#ifndef BMI_UNSPLIT_H
#define BMI_UNSPLIT_H

#include "model/model.h"

#define BMI_SPLIT_INPUT_KEY "split.input"

/* Attaches the outline of `input` to `pieces`, which no one else has seen yet. The outline has all
 * but the points and the solutions, so it keeps no array alive. */
bm_status bmi_remember_split_input(const bm_model *input, bm_model *pieces);

/* The same for a ready outline, which it takes over, even on failure. */
bm_status bmi_attach_split_input(bm_model *outline, bm_model *pieces);

#endif
