/* The shape of one cell: a segment, a quadrilateral or a hexahedron. */
#ifndef BMI_SHAPE_H
#define BMI_SHAPE_H

#include "model/cell.h"

/* A measure that the cell does not have is not a number. */
typedef struct bmi_cell_shape {
    double volume;
    double jacobian;
    double skew;
    double aspect;
    double extent[3]; /* the mean length of its edges along each axis that is not flat */
} bmi_cell_shape;

/* One of the extents of bmi_cell_shape. */
double bmi_cell_extent(const bmi_cell *cell, int axis);

/* `reference` is the orientation of a sound cell of its block; zero to take the cell's own. */
bmi_cell_shape bmi_measure_cell(const bmi_cell *cell, bmi_vec reference);

#endif
