/* The shape of one cell: a segment, a quadrilateral or a hexahedron. */
#ifndef BMI_SHAPE_H
#define BMI_SHAPE_H

#include "model/geometry/cell.h"

#include <blockmesh/check.h>

/* A measure that the cell does not have is not a number. */
typedef struct bmi_cell_shape {
    double volume;
    double jacobian;
    double skew;
    double aspect;
    double extent[3]; /* the mean length of its edges along each axis that is not flat */
} bmi_cell_shape;

/* `measure` is one of the first four. */
static inline double bmi_shape_value(const bmi_cell_shape *shape, bm_measure measure)
{
    const double values[] = {[BM_MEASURE_VOLUME] = shape->volume,
                             [BM_MEASURE_JACOBIAN] = shape->jacobian,
                             [BM_MEASURE_SKEW] = shape->skew,
                             [BM_MEASURE_ASPECT] = shape->aspect};
    return values[measure];
}

/* One of the extents of bmi_cell_shape. */
double bmi_cell_extent(const bmi_cell *cell, int axis);

/* `reference` is the orientation of a sound cell of its block; zero to take the cell's own. */
bmi_cell_shape bmi_measure_cell(const bmi_cell *cell, bmi_vec reference);

/* Below, `face` is numbered like a bm_face, but among the axes that are not flat. A face without
 * size gives NaN. */

/* The angle between a face's outward normal and `way`, which leads from the cell's centroid to its
 * neighbour's. `reference` is as above. Degrees cost too much to find for each face, so this gives
 * a key that rises with them: the squared sine, and beyond 90 degrees 2 less that. */
double bmi_non_orthogonality(const bmi_cell *cell, int face, bmi_vec way, bmi_vec reference);
double bmi_degrees_of_key(double key);

/* How far the middle of the opposite face lies above this one, along its normal. */
double bmi_cell_height(const bmi_cell *cell, int face);

#endif
