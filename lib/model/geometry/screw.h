/* A rigid motion as people state it: a turn about a line, and then a shift. In this form it can be
 * repeated without rounding that builds up, and quarter turns are exact. */
#ifndef BMI_SCREW_H
#define BMI_SCREW_H

#include "model/geometry/motion.h"

typedef struct bmi_screw {
    bmi_vec axis; /* of length 1 */
    double degrees;
    bmi_vec centre;
    bmi_vec shift;
} bmi_screw;

void bmi_sine_and_cosine(double degrees, double *sine, double *cosine);

/* Gives an angle from 0 to 180 degrees, and a shift that is along the axis unless the angle is 0.
 * What differs from zero only by the error of a fit is made zero. */
bmi_screw bmi_screw_of(const bm_motion *motion);

/* The motion of `times` such turns and shifts. */
bm_motion bmi_screw_motion(const bmi_screw *screw, double times);

/* "15 degrees about x", for messages: pass bmi_screw_text(...).text. */
typedef struct bmi_screw_words {
    char text[256];
} bmi_screw_words;
bmi_screw_words bmi_screw_text(const bmi_screw *screw);

#endif
