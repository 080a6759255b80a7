/* Transfinite interpolation of a four-sided patch, blended by arc length. */
#ifndef BMI_COONS_H
#define BMI_COONS_H

#include "ops/mesher/geometry/spline.h"

/* The rims are bottom, top, left and right. Each runs the way that its index rises. */
typedef struct bmi_rims {
    int64_t intervals[2];
    bmi_vec *nodes[4];
    double *shares[4]; /* of the rim's length, at each node */
} bmi_rims;

/* The caller fills the nodes, measures, and in the end frees. */
bm_status bmi_rims_new(const int64_t intervals[2], bmi_rims *rims);
void bmi_rims_measure(bmi_rims *rims);
void bmi_rims_free(bmi_rims *rims);

/* Shares of the length along a row of nodes. False, with even shares, if it has no length. */
bool bmi_measure_row(const bmi_vec *nodes, int64_t intervals, double *shares);

/* The blending parameters of node (i, j), and the point that they give. */
void bmi_rims_blend(const bmi_rims *rims, int64_t i, int64_t j, double uv[2]);
bmi_vec bmi_rims_at(const bmi_rims *rims, int64_t i, int64_t j);

/* Coons's patch, given a point on each rim and the corners in the order of bmi_corners. */
bmi_vec bmi_coons(const bmi_vec on_rims[4], const bmi_vec corners[4], const double uv[2]);

#endif
