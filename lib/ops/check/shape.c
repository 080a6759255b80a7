/* The measures of a cell's quality. The scaled Jacobian is the least determinant of the unit edges
 * at a corner, as in the Verdict library (Sandia report SAND2007-1751). The skew is the equiangle
 * skew: the largest |angle - 90| / 90 between two edges at a corner, in degrees, where |angle -
 * 90| = asin |cos angle|. The aspect ratio compares the mean edge lengths along the axes. */
#include "ops/check/shape.h"

#include "model/source/layer.h"
#include "support/vectorised.h"

/* The edges along one axis, in the order of their corners. An array for each coordinate lets the
 * compiler work on all of them at once. */
typedef struct edges {
    double x[4], y[4], z[4]; /* of length 1 */
    unsigned collapsed;      /* a bit for each corner */
    double extent;           /* their mean length */
} edges;

/* The n-th corner whose number lacks the bit of `axis`, and the reverse. */
static inline int corner_of_edge(int n, int axis)
{
    return n + (n & -(1 << axis));
}

static inline bmi_vec edge_at_corner(const edges *along, int corner, int axis)
{
    int low = (1 << axis) - 1;
    int n = (corner & low) | (corner >> 1 & ~low);
    return (bmi_vec){along[axis].x[n], along[axis].y[n], along[axis].z[n]};
}

__attribute__((always_inline)) static inline void measure_edges(const bmi_vec *corner, int corners,
                                                                int axis, edges *along)
{
    int bit = 1 << axis;
    int count = corners / 2;
    double lengths[4];
#pragma GCC unroll 4
    for (int n = 0; n < count; n++) {
        int c = corner_of_edge(n, axis);
        along->x[n] = corner[c + bit].x - corner[c].x;
        along->y[n] = corner[c + bit].y - corner[c].y;
        along->z[n] = corner[c + bit].z - corner[c].z;
    }
#pragma GCC unroll 1
    for (int n = 0; n < count; n++) {
        lengths[n] = bmi_vec_length((bmi_vec){along->x[n], along->y[n], along->z[n]});
        along->x[n] *= 1 / lengths[n];
        along->y[n] *= 1 / lengths[n];
        along->z[n] *= 1 / lengths[n];
    }
    double longest = 0;
    along->extent = 0;
    along->collapsed = 0;
    for (int n = 0; n < count; n++) {
        along->extent += lengths[n] * (2.0 / corners);
        longest = bmi_larger(lengths[n], longest);
    }
    for (int n = 0; n < count; n++) {
        if (lengths[n] <= BMI_COLLAPSED_FRACTION * longest) {
            along->collapsed |= (1U | 1U << bit) << corner_of_edge(n, axis);
        }
    }
}

/* A corner on a collapsed edge has no angles, so a sound wedge at a pole is judged by its others.
 */
__attribute__((always_inline)) static inline void
measure_corners(const bmi_cell *cell, int dimension, bmi_vec reference, bmi_cell_shape *shape)
{
    edges along[3];
    unsigned collapsed = 0;
    double shortest = INFINITY;
    double longest = 0;
#pragma GCC unroll 3
    for (int axis = 0; axis < dimension; axis++) {
        measure_edges(cell->corner, 1 << dimension, axis, &along[axis]);
        collapsed |= along[axis].collapsed;
        shape->extent[axis] = along[axis].extent;
        shortest = bmi_smaller(along[axis].extent, shortest);
        longest = bmi_larger(along[axis].extent, longest);
    }
    double jacobian = INFINITY;
    double cosine = 0;
    int corners = 1 << dimension; /* UBSan's check of a shift in the loop would undo the pragma */
#pragma GCC unroll 8
    for (int c = 0; c < corners; c++) {
        if (collapsed >> c & 1) {
            continue;
        }
        bmi_vec i = edge_at_corner(along, c, 0);
        bmi_vec j = edge_at_corner(along, c, 1);
        bmi_vec k =
            dimension == 3 ? bmi_vec_scale(edge_at_corner(along, c, 2), reference.x) : reference;
        jacobian = bmi_smaller(bmi_triple(i, j, k), jacobian);
        cosine = bmi_larger(fabs(bmi_vec_dot(i, j)), cosine);
        if (dimension == 3) {
            cosine =
                bmi_larger(bmi_larger(fabs(bmi_vec_dot(i, k)), fabs(bmi_vec_dot(j, k))), cosine);
        }
    }
    bool has_corners = jacobian < INFINITY;
    shape->jacobian = has_corners ? bmi_larger(bmi_smaller(jacobian, 1), -1) : 0;
    shape->skew = has_corners ? asin(bmi_smaller(cosine, 1)) * M_2_PI : 1;
    shape->aspect = shortest > 0 ? longest / shortest : NAN;
}

double bmi_cell_extent(const bmi_cell *cell, int axis)
{
    edges along;
    measure_edges(cell->corner, 1 << cell->dimension, axis, &along);
    return along.extent;
}

BMI_VECTORISED static bmi_cell_shape measure_cell(const bmi_cell *cell, bmi_vec reference)
{
    bmi_cell_shape shape = {NAN, NAN, NAN, NAN, {NAN, NAN, NAN}};
    shape.volume = bmi_cell_signed_size(cell, reference);
    if (cell->dimension == 1) {
        shape.extent[0] = shape.volume;
        return shape;
    }
    reference = bmi_vec_dot(reference, reference) > 0 ? reference : bmi_cell_orientation(cell);
    if (cell->dimension == 2) {
        measure_corners(cell, 2, reference, &shape);
    } else {
        measure_corners(cell, 3, reference, &shape);
    }
    return shape;
}

bmi_cell_shape bmi_measure_cell(const bmi_cell *cell, bmi_vec reference)
{
    return measure_cell(cell, reference);
}

/* A face's area vector, which points towards the rising index in a right-handed cell. */
static inline bmi_vec face_area(const bmi_cell *cell, int face)
{
    static const int corners[6][4] = {{0, 2, 4, 6}, {1, 3, 5, 7}, {0, 4, 1, 5},
                                      {2, 6, 3, 7}, {0, 1, 2, 3}, {4, 5, 6, 7}};
    const bmi_vec *p = cell->corner;
    const int *c = corners[face];
    return bmi_quadrilateral_area((bmi_vec[4]){p[c[0]], p[c[1]], p[c[2]], p[c[3]]});
}

/* A side of a quadrilateral, running anticlockwise round it. */
static bmi_vec face_edge(const bmi_cell *cell, int face)
{
    static const int ends[4][2] = {{2, 0}, {1, 3}, {0, 1}, {3, 2}};
    return bmi_vec_sub(cell->corner[ends[face][1]], cell->corner[ends[face][0]]);
}

/* In 2-D the normal is taken in the plane of the edge and the way, so a bend in a surface does not
 * count. The sine, unlike the cosine, keeps its digits near 0. */
double bmi_non_orthogonality(const bmi_cell *cell, int face, bmi_vec way, bmi_vec reference)
{
    if (cell->dimension < 2) {
        return NAN;
    }
    bool is_solid = cell->dimension == 3;
    bmi_vec span = is_solid ? face_area(cell, face) : face_edge(cell, face);
    bmi_vec cross = bmi_vec_cross(way, span);
    double dot = bmi_vec_dot(way, span);
    double squares[2] = {dot * dot, bmi_vec_dot(cross, cross)};
    double sine_squared = (is_solid ? squares[1] : squares[0]) / (squares[0] + squares[1]);
    double ahead =
        is_solid ? dot * (face & 1 ? reference.x : -reference.x) : bmi_vec_dot(cross, reference);
    return ahead < 0 ? 2 - sine_squared : sine_squared;
}

double bmi_degrees_of_key(double key)
{
    double degrees = asin(sqrt(key > 1 ? 2 - key : key)) * (180 / M_PI);
    return key > 1 ? 180 - degrees : degrees;
}

double bmi_cell_height(const bmi_cell *cell, int face)
{
    int bit = 1 << face / 2;
    int corners = 1 << cell->dimension;
    bmi_vec rise = {0, 0, 0};
    for (int c = 0; c < corners; c++) {
        bmi_vec edge = bmi_vec_sub(cell->corner[c | bit], cell->corner[c]);
        rise = bmi_vec_add(rise, bmi_vec_scale(edge, 2.0 / corners));
    }
    if (cell->dimension == 1) {
        return bmi_vec_length(rise);
    }
    bmi_vec (*span_of)(const bmi_cell *, int) = cell->dimension == 3 ? face_area : face_edge;
    bmi_vec span = span_of(cell, face);
    double size = bmi_vec_length(span);
    if (size <= BMI_COLLAPSED_FRACTION * bmi_vec_length(span_of(cell, face ^ 1))) {
        return NAN;
    }
    return (cell->dimension == 3 ? fabs(bmi_vec_dot(rise, span))
                                 : bmi_vec_length(bmi_vec_cross(rise, span))) /
           size;
}
