#include "periodic.h"

#include "../../support/vector.h"

/* Below this sine of its angle a turn has no axis to speak of, or none that a float can place. */
static const double LEAST_SINE = 1e-3;

static bmi_vec vec_of(const double values[3])
{
    return (bmi_vec){values[0], values[1], values[2]};
}

/* Adding zero turns -0 into 0. */
static void store(bmi_vec v, double values[3])
{
    values[0] = v.x + 0.0;
    values[1] = v.y + 0.0;
    values[2] = v.z + 0.0;
}

bm_motion bmi_periodic_motion(const bmi_periodic *periodic)
{
    const double *angle = periodic->angle;
    bmi_vec c = {cos(angle[0]), cos(angle[1]), cos(angle[2])};
    bmi_vec s = {sin(angle[0]), sin(angle[1]), sin(angle[2])};
    bm_motion motion;
    store((bmi_vec){c.y * c.z, s.x * s.y * c.z - c.x * s.z, c.x * s.y * c.z + s.x * s.z},
          motion.rotation[0]);
    store((bmi_vec){c.y * s.z, s.x * s.y * s.z + c.x * c.z, c.x * s.y * s.z - s.x * c.z},
          motion.rotation[1]);
    store((bmi_vec){-s.y, s.x * c.y, c.x * c.y}, motion.rotation[2]);
    bmi_vec centre = vec_of(periodic->centre);
    bmi_vec turned = {bmi_vec_dot(vec_of(motion.rotation[0]), centre),
                      bmi_vec_dot(vec_of(motion.rotation[1]), centre),
                      bmi_vec_dot(vec_of(motion.rotation[2]), centre)};
    bmi_vec offset = bmi_vec_sub(centre, turned);
    store(bmi_vec_add(offset, vec_of(periodic->shift)), motion.shift);
    return motion;
}

static bmi_vec angles_of(const double r[3][3])
{
    /* Solvers expect one angle for a turn about one axis, also beyond a quarter turn about y. */
    if (hypot(r[0][1], r[2][1]) < 1e-9 && r[1][1] > 0) {
        return (bmi_vec){0, atan2(r[0][2], r[0][0]), 0};
    }
    /* Taking the last angle from what the first leaves holds even where x and z turn alike. */
    double x = atan2(r[2][1], r[2][2]);
    double z = atan2(sin(x) * r[0][2] - cos(x) * r[0][1], cos(x) * r[1][1] - sin(x) * r[1][2]);
    return (bmi_vec){x, atan2(-r[2][0], hypot(r[2][1], r[2][2])), z};
}

bmi_periodic bmi_periodic_of(const bm_motion *motion)
{
    const double(*r)[3] = motion->rotation;
    bmi_periodic periodic = {0};
    store(angles_of(r), periodic.angle);
    bmi_vec shift = vec_of(motion->shift);
    bmi_vec axis = {r[2][1] - r[1][2], r[0][2] - r[2][0], r[1][0] - r[0][1]};
    double sine = bmi_vec_length(axis) / 2;
    if (sine > LEAST_SINE) {
        axis = bmi_vec_unit(axis);
        double cotangent = 1 / tan(atan2(sine, (r[0][0] + r[1][1] + r[2][2] - 1) / 2) / 2);
        bmi_vec along = bmi_vec_scale(axis, bmi_vec_dot(axis, shift));
        bmi_vec across = bmi_vec_sub(shift, along);
        bmi_vec aside = bmi_vec_scale(bmi_vec_cross(axis, across), cotangent);
        store(bmi_vec_scale(bmi_vec_add(across, aside), 0.5), periodic.centre);
        shift = along;
    }
    store(shift, periodic.shift);
    return periodic;
}
