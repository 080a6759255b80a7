/* One cell, and its size: a segment, a quadrilateral or a hexahedron.
 *
 * The formulas multiply edges, each along its own axis, and never diagonals or positions. So a cell
 * that is very thin, or far from the origin, loses no digits. */
#ifndef BMI_CELL_H
#define BMI_CELL_H

#include "model/source/source.h"

/* Bit d of a corner's number tells its end along the block's d-th axis that is not flat. */
typedef struct bmi_cell {
    bmi_vec corner[8];
    int dimension;
} bmi_cell;

/* The cell at `index` of a block of `size` points, from a view that starts at `range`. */
static inline bmi_cell bmi_cell_in(const bm_view *view, bm_range range, const int64_t size[3],
                                   const int64_t index[3])
{
    int64_t places[8] = {bmi_offset_in(range, index, view->stride)};
    int dimension = 0;
    for (int a = 0; a < 3; a++) {
        for (int c = 0; size[a] > 1 && c < 1 << dimension; c++) {
            places[c + (1 << dimension)] = places[c] + view->stride[a];
        }
        dimension += size[a] > 1;
    }
    bmi_cell cell;
    cell.dimension = dimension;
    for (int c = 0; c < 8; c++) {
        int64_t n = places[c];
        cell.corner[c] = (bmi_vec){view->x[n], view->y[n], view->z[n]};
    }
    return cell;
}

static inline double bmi_triple(bmi_vec a, bmi_vec b, bmi_vec c)
{
    return bmi_vec_dot(a, bmi_vec_cross(b, c));
}

/* A vector that is bilinear in s and t, which run from -1 to 1. The terms are four times too large,
 * which saves dividing each. */
typedef struct bmi_bilinear {
    bmi_vec mean, s, t, st;
} bmi_bilinear;

/* Blends the four edges of a hexahedron that run along one axis. The arguments are the corners'
 * bits for that axis and for s and t. */
static inline bmi_bilinear bmi_blend_edges(const bmi_vec *p, int along, int s, int t)
{
    bmi_vec first = bmi_vec_sub(p[along], p[0]);
    bmi_vec second = bmi_vec_sub(p[along + s], p[s]);
    bmi_vec third = bmi_vec_sub(p[along + t], p[t]);
    bmi_vec fourth = bmi_vec_sub(p[7], p[s + t]);
    bmi_vec sums[2] = {bmi_vec_add(second, first), bmi_vec_add(fourth, third)};
    bmi_vec rises[2] = {bmi_vec_sub(second, first), bmi_vec_sub(fourth, third)};
    return (bmi_bilinear){bmi_vec_add(sums[1], sums[0]), bmi_vec_add(rises[1], rises[0]),
                          bmi_vec_sub(sums[1], sums[0]), bmi_vec_sub(rises[1], rises[0])};
}

/* The exact volume of the trilinear cell: of the terms of its Jacobian, only four have an integral.
 */
static inline double bmi_hexahedron_volume(const bmi_vec *p)
{
    bmi_bilinear i = bmi_blend_edges(p, 1, 2, 4);
    bmi_bilinear j = bmi_blend_edges(p, 2, 1, 4);
    bmi_bilinear k = bmi_blend_edges(p, 4, 1, 2);
    double warp =
        bmi_triple(i.mean, j.s, k.s) + bmi_triple(i.s, j.mean, k.t) + bmi_triple(i.t, j.t, k.mean);
    return (bmi_triple(i.mean, j.mean, k.mean) + warp * (1.0 / 3)) / 64;
}

/* The sum of the two edges of a quadrilateral that run along the axis whose bit is `along`. */
static inline bmi_vec bmi_sum_edges(const bmi_vec *p, int along)
{
    return bmi_vec_add(bmi_vec_sub(p[along], p[0]), bmi_vec_sub(p[3], p[3 - along]));
}

/* The cross product of the mean edges, which holds for a warped quadrilateral too. To number the
 * corners another way changes its sign at most, and no other bit. */
static inline bmi_vec bmi_quadrilateral_area(const bmi_vec *p)
{
    return bmi_vec_scale(bmi_vec_cross(bmi_sum_edges(p, 1), bmi_sum_edges(p, 2)), 0.25);
}

/* The unit normal of a quadrilateral, or the sign of a hexahedron's volume as x. It is zero if the
 * cell is flat. */
static inline bmi_vec bmi_cell_orientation(const bmi_cell *cell)
{
    if (cell->dimension == 2) {
        return bmi_vec_unit(bmi_quadrilateral_area(cell->corner));
    }
    double volume = cell->dimension == 3 ? bmi_hexahedron_volume(cell->corner) : 0;
    return (bmi_vec){(volume > 0) - (volume < 0), 0, 0};
}

/* Its volume, area or length, which is negative if it is turned against `reference`: the
 * orientation of a sound cell of its block, or zero. */
static inline double bmi_cell_signed_size(const bmi_cell *cell, bmi_vec reference)
{
    if (cell->dimension == 3) {
        double volume = bmi_hexahedron_volume(cell->corner);
        return reference.x > 0 ? volume : reference.x < 0 ? -volume : fabs(volume);
    }
    if (cell->dimension == 2) {
        bmi_vec area = bmi_quadrilateral_area(cell->corner);
        double size = bmi_vec_length(area);
        return bmi_vec_dot(area, reference) < 0 ? -size : size;
    }
    return cell->dimension == 1 ? bmi_vec_distance(cell->corner[0], cell->corner[1]) : 0;
}

/* The same, whichever way it is turned. */
static inline double bmi_cell_size(const bmi_cell *cell)
{
    return bmi_cell_signed_size(cell, (bmi_vec){0, 0, 0});
}

#endif
