/* Finite volumes, and conjugate gradients scaled by the diagonal, with one halo exchange a step.
 *
 * An exchange leaves the ghosts beyond a boundary alone. Those of the temperature keep the boundary
 * values, and those of the search direction stay 0, so the steps need no code for boundaries. */
#include "heat.h"

#include <math.h>
#include <stdlib.h>

static const double TOLERANCE = 1e-15;

/* Three quantities in a row, from a cell on, for the library to fill. */
static bm_points vectors_at(const zone *part, quantity first, const int64_t cell[3])
{
    double *x = part->values[first] + offset_of(part, cell);
    const int64_t *step = part->step;
    return (bm_points){x, x + part->size, x + 2 * part->size, {step[0], step[1], step[2]}};
}

static void open_zone(zone *part, const bm_block *block, bm_range padded)
{
    *part = (zone){.block = block, .padded = padded, .size = 1};
    for (int a = 0; a < 3; a++) {
        part->cells.hi[a] = padded.hi[a] + padded.lo[a];
        part->step[a] = padded.lo[a] < 0 ? part->size : 0;
        part->size *= padded.hi[a] - padded.lo[a] + 1;
    }
    double *memory = allocate(QUANTITY_COUNT * part->size, sizeof *memory);
    for (int q = 0; q < QUANTITY_COUNT; q++) {
        part->values[q] = memory + q * part->size;
    }
    bm_points centres = vectors_at(part, CENTRE_X, part->cells.lo);
    check(bm_block_cell_metrics(block, NULL, NULL, NULL, NULL, &centres));
}

bm_field *field_of(const solver *self, quantity first, int32_t components)
{
    bm_field_options options;
    bm_field *field;
    check(bm_field_options_init(&options, sizeof options));
    options.components = components;
    check(bm_field_new(self->halo, &options, &field));
    FOR_EACH_ZONE (part, self) {
        check(bm_field_bind(field, bm_block_index(part->block), part->values[first], NULL));
    }
    return field;
}

static void exchange_centres(const solver *self)
{
    bm_field *field = field_of(self, CENTRE_X, 3);
    bm_mpi_exchange *exchange;
    check(bm_field_add_vector(field, 0, 3, BM_VECTOR_POSITION));
    check(bm_mpi_exchange_new(MPI_COMM_WORLD, field, &exchange));
    check(bm_mpi_exchange_begin(exchange));
    check(bm_mpi_exchange_end(exchange));
    bm_mpi_exchange_free(exchange);
    bm_field_free(field);
}

double exact_temperature(const solver *self, const zone *part, int64_t offset)
{
    const double *low = self->bounds;
    const double *high = self->bounds + 3;
    double scale = fmax(high[0] - low[0], fmax(high[1] - low[1], high[2] - low[2])) / 2;
    double x = (part->values[CENTRE_X][offset] - (low[0] + high[0]) / 2) / scale;
    double y = (part->values[CENTRE_Y][offset] - (low[1] + high[1]) / 2) / scale;
    return exp(x) * cos(y);
}

/* A boundary's ghosts lie on its faces, and have the exact temperature. */
static void set_boundary(const solver *self, const zone *part, const bm_boundary *boundary)
{
    bm_boundary_layer layer;
    check(bm_boundary_cells(boundary, 1, &layer));
    bm_points centres = vectors_at(part, CENTRE_X, layer.ghosts.lo);
    check(bm_block_face_metrics(part->block, layer.axis, &layer.faces, NULL, NULL, &centres));
    FOR_EACH (ghost, layer.ghosts) {
        int64_t n = offset_of(part, ghost);
        part->values[TEMPERATURE][n] = exact_temperature(self, part, n);
    }
}

/* A face conducts by its area over the distance between the centres on its two sides. The area
 * vectors borrow the last three quantities, which are not yet in use. */
static void find_conductances(const zone *part, int axis)
{
    bm_range faces = part->cells;
    faces.hi[axis]++;
    bm_points areas = vectors_at(part, RESIDUAL, faces.lo);
    check(bm_block_face_metrics(part->block, axis, NULL, NULL, &areas, NULL));
    double *const *v = part->values;
    FOR_EACH (face, faces) {
        int64_t n = offset_of(part, face);
        double area = 0;
        double gap = 0;
        for (int a = 0; a < 3; a++) {
            area += pow(v[RESIDUAL + a][n], 2);
            gap += pow(v[CENTRE_X + a][n] - v[CENTRE_X + a][n - part->step[axis]], 2);
            v[RESIDUAL + a][n] = 0;
        }
        v[CONDUCTANCE_I + axis][n] = gap > 0 ? sqrt(area / gap) : 0;
    }
}

/* The heat that leaves each of some cells, if `of` is the temperature. */
static void find_outflow(const zone *part, bm_range cells, quantity of)
{
    const double *t = part->values[of];
    FOR_EACH (cell, cells) {
        int64_t n = offset_of(part, cell);
        double outflow = 0;
        for (int a = 0; a < 3; a++) {
            const double *conductance = part->values[CONDUCTANCE_I + a];
            int64_t step = part->step[a];
            outflow += conductance[n] * (t[n] - t[n - step]);
            outflow += conductance[n + step] * (t[n] - t[n + step]);
        }
        part->values[OUTFLOW][n] = outflow;
    }
}

/* Starts from a temperature of 0 in the cells. */
static void start_zone(const solver *self, const zone *part)
{
    double *const *v = part->values;
    for (int64_t n = 0; n < bm_block_boundary_count(part->block); n++) {
        set_boundary(self, part, bm_block_boundary(part->block, n));
    }
    for (int a = 0; a < 3; a++) {
        if (part->step[a]) {
            find_conductances(part, a);
        }
    }
    find_outflow(part, part->cells, TEMPERATURE);
    FOR_EACH (cell, part->cells) {
        int64_t n = offset_of(part, cell);
        double sum = 0;
        for (int a = 0; a < 3; a++) {
            sum += v[CONDUCTANCE_I + a][n] + v[CONDUCTANCE_I + a][n + part->step[a]];
        }
        v[RESISTANCE][n] = sum > 0 ? 1 / sum : 0;
        v[RESIDUAL][n] = -v[OUTFLOW][n];
        v[DIRECTION][n] = v[RESIDUAL][n] * v[RESISTANCE][n];
    }
}

/* Loops like this one take in the ghosts, where the outflow and the residual are 0. */
static double dot(const solver *self, quantity a, quantity b, bool is_scaled)
{
    double sum = 0;
    FOR_EACH_ZONE (part, self) {
        double *const *v = part->values;
        for (int64_t n = 0; n < part->size; n++) {
            sum += v[a][n] * v[b][n] * (is_scaled ? v[RESISTANCE][n] : 1);
        }
    }
    MPI_Allreduce(MPI_IN_PLACE, &sum, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
    return sum;
}

void solver_open(solver *self, const bm_model *model, int rank)
{
    *self = (solver){.bounds = {INFINITY, INFINITY, INFINITY, -INFINITY, -INFINITY, -INFINITY}};
    bm_halo_options options;
    check(bm_halo_options_init(&options, sizeof options));
    options.rank = rank;
    options.corners = 0;
    check(bm_halo_new(model, &options, NULL, &self->halo));
    self->zones = allocate(bm_halo_block_count(self->halo), sizeof *self->zones);
    self->end = self->zones + bm_halo_block_count(self->halo);
    FOR_EACH_ZONE (part, self) {
        bm_range padded;
        double bounds[6];
        int64_t index = bm_halo_block_index(self->halo, part - self->zones, &padded);
        open_zone(part, bm_model_block(model, index), padded);
        check(bm_block_bounds(part->block, NULL, bounds));
        for (int a = 0; a < 6; a++) {
            self->bounds[a] = (a < 3 ? fmin : fmax)(self->bounds[a], bounds[a]);
        }
    }
    MPI_Allreduce(MPI_IN_PLACE, self->bounds, 3, MPI_DOUBLE, MPI_MIN, MPI_COMM_WORLD);
    MPI_Allreduce(MPI_IN_PLACE, self->bounds + 3, 3, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
    exchange_centres(self);
    FOR_EACH_ZONE (part, self) {
        start_zone(self, part);
    }
    self->goal = dot(self, RESIDUAL, RESIDUAL, true) * TOLERANCE * TOLERANCE;
}

void solver_close(solver *self)
{
    FOR_EACH_ZONE (part, self) {
        free(part->values[0]);
    }
    free(self->zones);
    bm_halo_free(self->halo);
}

/* All cells are done while the messages travel, and those beside a face again once they are in. */
static void apply_to_direction(const solver *self, bm_mpi_exchange *exchange)
{
    check(bm_mpi_exchange_begin(exchange));
    FOR_EACH_ZONE (part, self) {
        find_outflow(part, part->cells, DIRECTION);
    }
    check(bm_mpi_exchange_end(exchange));
    FOR_EACH_ZONE (part, self) {
        for (int face = 0; face < 6; face++) {
            int a = face / 2;
            bm_range layer = part->cells;
            layer.lo[a] = layer.hi[a] = face % 2 ? layer.hi[a] : 0;
            find_outflow(part, layer, DIRECTION);
        }
    }
}

bool solve(solver *self, int64_t most_steps)
{
    bm_field *direction = field_of(self, DIRECTION, 1);
    bm_mpi_exchange *exchange;
    check(bm_mpi_exchange_new(MPI_COMM_WORLD, direction, &exchange));
    double residual = dot(self, RESIDUAL, RESIDUAL, true);
    while (self->steps < (double)most_steps && residual > self->goal) {
        apply_to_direction(self, exchange);
        double distance = residual / dot(self, DIRECTION, OUTFLOW, false);
        FOR_EACH_ZONE (part, self) {
            double *const *v = part->values;
            for (int64_t n = 0; n < part->size; n++) {
                v[TEMPERATURE][n] += distance * v[DIRECTION][n];
                v[RESIDUAL][n] -= distance * v[OUTFLOW][n];
            }
        }
        double last = residual;
        residual = dot(self, RESIDUAL, RESIDUAL, true);
        FOR_EACH_ZONE (part, self) {
            double *const *v = part->values;
            for (int64_t n = 0; n < part->size; n++) {
                v[DIRECTION][n] =
                    v[RESIDUAL][n] * v[RESISTANCE][n] + residual / last * v[DIRECTION][n];
            }
        }
        self->steps++;
    }
    bm_mpi_exchange_free(exchange);
    bm_field_free(direction);
    return residual <= self->goal;
}
