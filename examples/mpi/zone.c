/* The geometry of one block, in one, two or three dimensions. */
#include "heat.h"

#include <math.h>
#include <stdlib.h>

static void point_at(const bm_view *view, int64_t n, double point[3])
{
    point[0] = view->x[n];
    point[1] = view->y[n];
    point[2] = view->z[n];
}

static double length_of(const double v[3])
{
    return sqrt(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]);
}

/* Where the corners of a cell, or of its low face across an axis, lie in a view. Returns their
 * number. `across` is -1 for the cell. */
static int corners_of(const zone *self, const bm_view *view, const int64_t cell[3], int across,
                      int64_t corners[8])
{
    int count = 1;
    corners[0] = cell[0] * view->stride[0] + cell[1] * view->stride[1] + cell[2] * view->stride[2];
    for (int a = 0; a < 3; a++) {
        if (a != across && self->step[a]) {
            for (int n = 0; n < count; n++) {
                corners[count + n] = corners[n] + view->stride[a];
            }
            count *= 2;
        }
    }
    return count;
}

static void set_centre(zone *self, int64_t offset, const bm_view *view, const int64_t *corners,
                       int count)
{
    for (int n = 0; n < count; n++) {
        double point[3];
        point_at(view, corners[n], point);
        for (int a = 0; a < 3; a++) {
            self->values[CENTRE_X + a][offset] += point[a] / count;
        }
    }
}

/* The area of a face: by its diagonals in 3-D, its length in 2-D, and 1 in 1-D. */
static double area_of(const bm_view *view, const int64_t *corners, int count)
{
    double diagonals[2][3] = {{0}};
    for (int n = 0; n < count / 2; n++) {
        double far[3];
        point_at(view, corners[n], diagonals[n]);
        point_at(view, corners[count - 1 - n], far);
        for (int a = 0; a < 3; a++) {
            diagonals[n][a] -= far[a];
        }
    }
    const double *u = diagonals[0];
    const double *v = diagonals[1];
    double normal[3] = {u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2],
                        u[0] * v[1] - u[1] * v[0]};
    return count == 4 ? length_of(normal) / 2 : count == 2 ? length_of(u) : 1;
}

/* The low faces of the cells, and of the ghosts at the high end. */
static bm_range faces_across(const zone *self, int axis)
{
    bm_range faces = self->cells;
    faces.hi[axis]++;
    return faces;
}

/* Leaves the areas where the conductances will be, and puts each ghost on its face. */
static void measure_faces(zone *self, const bm_view *view, int axis)
{
    bm_range faces = faces_across(self, axis);
    FOR_EACH (cell, faces) {
        int64_t corners[8];
        int count = corners_of(self, view, cell, axis, corners);
        int64_t n = offset_of(self, cell);
        self->values[CONDUCTANCE_I + axis][n] = area_of(view, corners, count);
        if (cell[axis] == 0 || cell[axis] == faces.hi[axis]) {
            set_centre(self, cell[axis] ? n : n - self->step[axis], view, corners, count);
        }
    }
}

static void measure_cells(zone *self, const bm_view *view, double bounds[6])
{
    FOR_EACH (cell, self->cells) {
        int64_t corners[8];
        int count = corners_of(self, view, cell, -1, corners);
        set_centre(self, offset_of(self, cell), view, corners, count);
        for (int n = 0; n < count; n++) {
            double point[3];
            point_at(view, corners[n], point);
            for (int a = 0; a < 3; a++) {
                bounds[a] = fmin(bounds[a], point[a]);
                bounds[3 + a] = fmax(bounds[3 + a], point[a]);
            }
        }
    }
}

void zone_open(zone *self, const bm_block *block, bm_range padded, double bounds[6])
{
    *self = (zone){.block = block, .padded = padded, .size = 1};
    for (int a = 0; a < 3; a++) {
        bool flat = padded.lo[a] == padded.hi[a];
        self->cells.hi[a] = flat ? 0 : padded.hi[a] - 1;
        self->step[a] = flat ? 0 : self->size;
        self->size *= padded.hi[a] - padded.lo[a] + 1;
    }
    bm_view view;
    check(bm_block_borrow_points(block, &view));
    /* One allocation, so that the three centres are the components of one field. */
    double *memory = allocate(QUANTITY_COUNT * self->size, sizeof *memory);
    for (int q = 0; q < QUANTITY_COUNT; q++) {
        self->values[q] = memory + q * self->size;
    }
    measure_cells(self, &view, bounds);
    for (int a = 0; a < 3; a++) {
        if (self->step[a]) {
            measure_faces(self, &view, a);
        }
    }
    bm_view_release(&view);
}

static void divide_by_distances(zone *self, int axis)
{
    bm_range faces = faces_across(self, axis);
    FOR_EACH (cell, faces) {
        int64_t n = offset_of(self, cell);
        double gap[3];
        for (int a = 0; a < 3; a++) {
            const double *centre = self->values[CENTRE_X + a];
            gap[a] = centre[n] - centre[n - self->step[axis]];
        }
        double *conductance = &self->values[CONDUCTANCE_I + axis][n];
        *conductance = length_of(gap) > 0 ? *conductance / length_of(gap) : 0;
    }
}

void zone_find_conductances(zone *self)
{
    for (int a = 0; a < 3; a++) {
        if (self->step[a]) {
            divide_by_distances(self, a);
        }
    }
    FOR_EACH (cell, self->cells) {
        int64_t n = offset_of(self, cell);
        double sum = 0;
        for (int a = 0; a < 3; a++) {
            const double *conductance = self->values[CONDUCTANCE_I + a];
            sum += conductance[n] + conductance[n + self->step[a]];
        }
        self->values[RESISTANCE][n] = sum > 0 ? 1 / sum : 0;
    }
}

void zone_close(zone *self)
{
    free(self->values[0]);
}
