/* A motion as CGNS and SU2 have it: turn round the centre about x, then y, then z; then shift. */
#ifndef BMI_PERIODIC_H
#define BMI_PERIODIC_H

#include <blockmesh/types.h>

typedef struct bmi_periodic {
    double centre[3];
    double angle[3]; /* in radians */
    double shift[3];
} bmi_periodic;

bm_motion bmi_periodic_motion(const bmi_periodic *periodic);

/* The centre is the point of the axis that is nearest to the origin, and the shift runs along the
 * axis, so that a plain turn has none. */
bmi_periodic bmi_periodic_of(const bm_motion *motion);

#endif
