/* The rigid motions of periodic joins. */
#ifndef BMI_MOTION_H
#define BMI_MOTION_H

#include "model/source/source.h"

bm_motion bmi_motion_identity(void);
bm_motion bmi_motion_invert(const bm_motion *motion);
bm_motion bmi_motion_compose(const bm_motion *first, const bm_motion *second);

/* A right-handed turn about a direction through the origin. */
bm_motion bmi_motion_about(bmi_vec axis, double radians);

bool bmi_motion_is_rigid(const bm_motion *motion);

/* Whether two motions agree but for the error of a fit, near points of about this magnitude. */
bool bmi_motion_near(const bm_motion *a, const bm_motion *b, double magnitude);

static inline bmi_vec bmi_motion_turn(const bm_motion *motion, bmi_vec v)
{
    const double(*r)[3] = motion->rotation;
    return (bmi_vec){r[0][0] * v.x + r[0][1] * v.y + r[0][2] * v.z,
                     r[1][0] * v.x + r[1][1] * v.y + r[1][2] * v.z,
                     r[2][0] * v.x + r[2][1] * v.y + r[2][2] * v.z};
}

static inline bmi_vec bmi_motion_apply(const bm_motion *motion, bmi_vec point)
{
    const double *shift = motion->shift;
    return bmi_vec_add(bmi_motion_turn(motion, point), (bmi_vec){shift[0], shift[1], shift[2]});
}

/* Fits the motion that takes `range`, on a face of `own`, to its image in `donor`. */
bm_status bmi_motion_fit(const bm_source *own, bm_range range, const bm_source *donor,
                         bm_transform transform, bm_motion *motion);

#endif
