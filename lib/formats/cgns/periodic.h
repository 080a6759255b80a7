/* A motion as Periodic_t has it: turn round the centre about x, then y, then z; then shift. */
#ifndef BMI_CGNS_PERIODIC_H
#define BMI_CGNS_PERIODIC_H

#include <blockmesh/types.h>

typedef struct bmi_cgns_periodic {
    double centre[3];
    double angle[3]; /* in radians */
    double shift[3];
} bmi_cgns_periodic;

bm_motion bmi_cgns_motion_of(const bmi_cgns_periodic *periodic);

/* The centre is the point of the axis that is nearest to the origin, and the shift runs along the
 * axis, so that a plain turn has none. */
bmi_cgns_periodic bmi_cgns_periodic_of(const bm_motion *motion);

#endif
