/* From the motions that periodic joins state to the turns and shifts of images.h. */
#ifndef BMI_WALLS_SYMMETRY_H
#define BMI_WALLS_SYMMETRY_H

#include "ops/walls/images.h"

typedef BMI_LIST(bmi_screw) bmi_screws;

/* Motions are compared by what they do to the corners of a box round the walls. */
typedef struct bmi_probes {
    bmi_vec corners[8];
} bmi_probes;

bmi_probes bmi_probes_round(const double bounds[6]);

/* Whether two motions are the same, or one undoes the other, but for the error of a fit. */
bool bmi_probes_agree(const bmi_probes *probes, const bm_motion *a, const bm_motion *b);

/* Sets the screw, turns, shifts and duals. If the motions fit no repeating pattern `is_complete`
 * gets false, and each turn is taken just once in either direction. */
bm_status bmi_images_from(const bmi_screws *motions, const bmi_probes *probes, bmi_images *images,
                          bool *is_complete);

#endif
