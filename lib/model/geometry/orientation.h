/* Which way most cells of a block are turned. That tells a left-handed block from an inverted cell.
 */
#ifndef BMI_ORIENTATION_H
#define BMI_ORIENTATION_H

#include "model/geometry/cell.h"

/* A 2-D block is plane if its cells' normals stray from their mean by less than about 0.2 degrees.
 * On a curved surface no direction is the right one, and a cell can only fold in itself. */
#define BMI_PLANE_COSINE_SQUARED (1 - 1e-5)

/* Sums over some cells. Starts zeroed. */
typedef struct bmi_orientations {
    bmi_vec sum;
    bmi_vec moments[3]; /* of the outer product of each orientation with itself */
} bmi_orientations;

static inline void bmi_orientations_add(bmi_orientations *self, const bmi_cell *cell)
{
    bmi_vec orientation = bmi_cell_orientation(cell);
    const double parts[3] = {orientation.x, orientation.y, orientation.z};
    self->sum = bmi_vec_add(self->sum, orientation);
    for (int c = 0; cell->dimension == 2 && c < 3; c++) {
        self->moments[c] = bmi_vec_add(self->moments[c], bmi_vec_scale(orientation, parts[c]));
    }
}

static inline void bmi_orientations_join(bmi_orientations *self, const bmi_orientations *more)
{
    self->sum = bmi_vec_add(self->sum, more->sum);
    for (int c = 0; c < 3; c++) {
        self->moments[c] = bmi_vec_add(self->moments[c], more->moments[c]);
    }
}

/* The orientation of a sound cell; zero for a curved surface. With M the sum of n n^T over the unit
 * normals n, and m their mean direction, m.Mm / trace(M) is the mean squared cosine between n and
 * m. It is 1 on a plane even if some cells there are inverted. */
static inline bmi_vec bmi_usual_orientation(const bmi_orientations *self, int dimension)
{
    if (dimension == 3) {
        return (bmi_vec){self->sum.x < 0 ? -1 : 1, 0, 0};
    }
    const bmi_vec *m = self->moments;
    bmi_vec mean = bmi_vec_unit(self->sum);
    bmi_vec product = {bmi_vec_dot(m[0], mean), bmi_vec_dot(m[1], mean), bmi_vec_dot(m[2], mean)};
    double trace = m[0].x + m[1].y + m[2].z;
    bool is_plane = bmi_vec_dot(product, mean) >= BMI_PLANE_COSINE_SQUARED * trace;
    return is_plane ? mean : (bmi_vec){0, 0, 0};
}

#endif
