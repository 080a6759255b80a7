/* One face of a wall, in the form in which distances to it are quick and accurate. The nearest
 * point lies on one of its four rims or four spokes, or inside one of its four triangles. All sums
 * start from a corner, so that it does not matter how far away the origin is. */
#ifndef BMI_WALLS_FACE_H
#define BMI_WALLS_FACE_H

#include "ops/walls/walls.h"

typedef struct bmi_wall_segment {
    bmi_vec step;
    double inverse; /* of its squared length; 0 if it has none */
} bmi_wall_segment;

/* It has the corners (0, 0), (length, 0) and (skew, height) along the first two axes. */
typedef struct bmi_wall_triangle {
    bmi_vec axes[3];
    double skew;
    double per_length;
    double per_height;
} bmi_wall_triangle;

typedef struct bmi_wall_face {
    int rim_count; /* 1 in 2-D, where there are no spokes; else 4 */
    int spoke_count;
    int triangle_count; /* those that have an area */
    bmi_vec starts[4];  /* of the rims */
    bmi_vec centre;     /* from the first start; spokes and triangles begin here */
    bmi_wall_segment rims[4];
    bmi_wall_segment spokes[4];
    bmi_wall_triangle triangles[4];
} bmi_wall_face;

void bmi_wall_face_prepare(const bm_walls *walls, int64_t number, bmi_wall_face *face);

/* The step from the face's nearest point to `position`. */
bmi_vec bmi_wall_face_offset(const bmi_wall_face *face, bmi_vec position);

/* Unit axes at right angles: the first along `a`, and the second towards `b`. Where those give no
 * direction, being zero, parallel or NaN, any is taken. */
void bmi_axes_along(bmi_vec a, bmi_vec b, bmi_vec axes[3]);

/* The functions below have no branches, so that loops over them become vector code. */

static inline double bmi_positive_part(double value)
{
    return (value + fabs(value)) * 0.5;
}

/* The step from a segment's nearest point to one that lies `from_start`. */
static inline bmi_vec bmi_wall_segment_offset(const bmi_wall_segment *segment, bmi_vec from_start)
{
    double share = bmi_vec_dot(from_start, segment->step) * segment->inverse;
    share = 1 - bmi_positive_part(1 - bmi_positive_part(share));
    return bmi_vec_sub(from_start, bmi_vec_scale(segment->step, share));
}

/* Whether a point lies straight above or below a triangle. */
static inline bool bmi_wall_triangle_covers(const bmi_wall_triangle *triangle, bmi_vec from_centre)
{
    double second = bmi_vec_dot(from_centre, triangle->axes[1]) * triangle->per_height;
    double first = (bmi_vec_dot(from_centre, triangle->axes[0]) - second * triangle->skew) *
                   triangle->per_length;
    return bmi_smaller(bmi_smaller(first, second), 1 - first - second) >= 0;
}

#endif
