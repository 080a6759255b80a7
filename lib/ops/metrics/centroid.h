/* The centroids of a quadrilateral and of a hexahedron, with corners numbered as in cell.h.
 *
 * Each is the mean of the corners plus a shift, and the shift is a moment over a size. As the size
 * of a tangled cell goes to zero the shift would grow without bound, so the divisor is kept above a
 * floor that no sound cell comes near. That needs no branch, so loops over cells become vector
 * code, and nothing is ever divided by zero. */
#ifndef BMI_CENTROID_H
#define BMI_CENTROID_H

#include "model/geometry/cell.h"

#include <float.h>

/* a + factor * b */
static inline bmi_vec bmi_vec_step(bmi_vec a, bmi_vec b, double factor)
{
    return bmi_vec_add(a, bmi_vec_scale(b, factor));
}

/* The second of a quadrilateral's two edges along an axis, less the first. */
static inline bmi_vec bmi_edge_change(const bmi_vec *p, int along)
{
    return bmi_vec_sub(bmi_vec_sub(p[3], p[3 - along]), bmi_vec_sub(p[along], p[0]));
}

/* Each part of a warped quadrilateral counts by its area as seen along the mean normal. The result
 * is the same to the last bit however the corners are numbered. */
static inline bmi_vec bmi_quadrilateral_centroid(const bmi_vec *p)
{
    bmi_vec i = bmi_sum_edges(p, 1);
    bmi_vec j = bmi_sum_edges(p, 2);
    bmi_vec normal = bmi_vec_cross(i, j);
    double along_i = bmi_triple(normal, i, bmi_edge_change(p, 2));
    double along_j = bmi_triple(normal, bmi_edge_change(p, 1), j);
    double floor = 4 * bmi_larger(fabs(along_i), fabs(along_j)) + DBL_MIN;
    double size = bmi_larger(12 * bmi_vec_dot(normal, normal), floor);
    bmi_vec moment = bmi_vec_step(bmi_vec_scale(i, along_i), j, along_j);
    bmi_vec sum = bmi_vec_add(bmi_vec_add(p[0], p[3]), bmi_vec_add(p[1], p[2]));
    return bmi_vec_step(bmi_vec_scale(sum, 0.25), moment, 1 / size);
}

#define BMI_GAUSS_POINT 0.57735026918962576451 /* the root of 1/3 */

/* The values at the four Gauss points, with s fastest. */
static inline void bmi_at_gauss_points(const bmi_bilinear *f, bmi_vec values[4])
{
    bmi_vec low = bmi_vec_step(f->mean, f->t, -BMI_GAUSS_POINT);
    bmi_vec high = bmi_vec_step(f->mean, f->t, BMI_GAUSS_POINT);
    bmi_vec rise = bmi_vec_scale(f->s, BMI_GAUSS_POINT);
    bmi_vec twist = bmi_vec_scale(f->st, 1.0 / 3);
    values[0] = bmi_vec_sub(low, bmi_vec_sub(rise, twist));
    values[1] = bmi_vec_add(low, bmi_vec_sub(rise, twist));
    values[2] = bmi_vec_sub(high, bmi_vec_add(rise, twist));
    values[3] = bmi_vec_add(high, bmi_vec_add(rise, twist));
}

/* Turns values at the eight Gauss points into sums in which each is signed by the sides that it
 * lies on: sum m takes the side along those axes whose bits are set in m. */
static inline void bmi_signed_sums(double values[8])
{
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; axis++) {
#pragma GCC unroll 4
        for (int n = 0; n < 4; n++) {
            int bit = 1 << axis;
            int low = n + (n & -bit); /* the n-th number that lacks `bit` */
            double sum = values[low + bit] + values[low];
            values[low + bit] -= values[low];
            values[low] = sum;
        }
    }
}

/* Position times the Jacobian is cubic along each axis, so two Gauss points each way are exact. */
static inline bmi_vec bmi_hexahedron_centroid(const bmi_vec *p)
{
    bmi_bilinear i = bmi_blend_edges(p, 1, 2, 4);
    bmi_bilinear j = bmi_blend_edges(p, 2, 1, 4);
    bmi_bilinear k = bmi_blend_edges(p, 4, 1, 2);
    bmi_vec edges[3][4];
    bmi_at_gauss_points(&i, edges[0]);
    bmi_at_gauss_points(&j, edges[1]);
    bmi_at_gauss_points(&k, edges[2]);
    double w[8]; /* the Jacobians, and then their signed sums */
    double unsigned_sum = 2 * DBL_MIN;
#pragma GCC unroll 8
    for (int g = 0; g < 8; g++) {
        w[g] = bmi_triple(edges[0][g >> 1], edges[1][(g & 1) + (g >> 2) * 2], edges[2][g & 3]);
        unsigned_sum += fabs(w[g]);
    }
    bmi_signed_sums(w);
    /* The terms of the position, by their degree in the cell's own coordinates. */
    bmi_vec first = bmi_vec_step(bmi_vec_scale(i.mean, w[1]), j.mean, w[2]);
    first = bmi_vec_step(first, k.mean, w[4]);
    bmi_vec second = bmi_vec_step(bmi_vec_step(bmi_vec_scale(i.s, w[3]), i.t, w[5]), j.t, w[6]);
    second = bmi_vec_step(second, i.st, w[7] * BMI_GAUSS_POINT);
    bmi_vec moment = bmi_vec_step(first, second, BMI_GAUSS_POINT);
    double size = copysign(bmi_larger(fabs(w[0]), unsigned_sum / 2), w[0]);
    /* Eight times the way from the first corner to the mean of the corners. */
    bmi_vec middle = bmi_vec_add(bmi_vec_add(i.mean, j.mean), bmi_vec_add(k.mean, i.st));
    middle = bmi_vec_sub(middle, bmi_vec_add(bmi_vec_add(i.s, i.t), j.t));
    return bmi_vec_step(p[0], bmi_vec_step(middle, moment, BMI_GAUSS_POINT / size), 0.125);
}

#endif
