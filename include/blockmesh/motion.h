/** @file
 * The rigid motion between the two sides of a periodic join. Any thread may make one.
 */
#ifndef BM_MOTION_H
#define BM_MOTION_H

#include <blockmesh/error.h>

BM_BEGIN_DECLS

/** A rigid motion: point `p` goes to `rotation * p + shift`. The layout is fixed. */
typedef struct bm_motion {
    double rotation[3][3]; /**< A rotation matrix, row first. */
    double shift[3];       /**< Added after the rotation. */
} bm_motion;

/** Makes the motion that first turns and then shifts. Fails with #BM_ERROR_ARGUMENT if a number is
 * not finite, or if there is an angle but no axis.
 * @param motion   gets the result
 * @param axis     the direction to turn about, of any length; may be NULL if `degrees` is 0
 * @param degrees  the angle, by the right-hand rule
 * @param centre   a point on the axis; NULL for the origin
 * @param shift    NULL for none */
BM_API bm_status bm_motion_init(bm_motion *motion, const double axis[3], double degrees,
                                const double centre[3], const double shift[3]);

BM_END_DECLS

#endif
