/* Conjugate gradients, scaled by the diagonal, with one halo exchange a step.
 *
 * An exchange leaves the ghosts beyond a boundary alone. Those of the temperature keep the boundary
 * values, and those of the search direction stay 0, so boundaries need no code of their own. */
#include "heat.h"

#include <math.h>
#include <stdlib.h>

static const double TOLERANCE = 1e-15;

/* A quantity on all of this rank's zones, ready to be exchanged. */
typedef struct shared {
    bm_field *field;
    bm_mpi_exchange *exchange;
    quantity first;
} shared;

static shared share(const solver *self, quantity first)
{
    shared made = {.first = first};
    bm_field_options options;
    check(bm_field_options_init(&options, sizeof options));
    options.components = first == CENTRE_X ? 3 : 1;
    check(bm_field_new(self->halo, &options, &made.field));
    if (first == CENTRE_X) {
        check(bm_field_add_vector(made.field, 0, 3, BM_VECTOR_POSITION));
    }
    for (int64_t z = 0; z < self->zone_count; z++) {
        const zone *part = &self->zones[z];
        check(bm_field_bind(made.field, bm_block_index(part->block), part->values[first], NULL));
    }
    check(bm_mpi_exchange_new(MPI_COMM_WORLD, made.field, &made.exchange));
    return made;
}

static void unshare(shared done)
{
    bm_mpi_exchange_free(done.exchange);
    bm_field_free(done.field);
}

void solver_open(solver *self, const bm_model *model, int rank)
{
    *self = (solver){.bounds = {INFINITY, INFINITY, INFINITY, -INFINITY, -INFINITY, -INFINITY}};
    bm_halo_options options;
    check(bm_halo_options_init(&options, sizeof options));
    options.rank = rank;
    options.corners = 0;
    check(bm_halo_new(model, &options, NULL, &self->halo));
    self->zone_count = bm_halo_block_count(self->halo);
    self->zones = allocate(self->zone_count, sizeof *self->zones);
    for (int64_t z = 0; z < self->zone_count; z++) {
        bm_range padded;
        int64_t index = bm_halo_block_index(self->halo, z, &padded);
        zone_open(&self->zones[z], bm_model_block(model, index), padded, self->bounds);
    }
    MPI_Allreduce(MPI_IN_PLACE, self->bounds, 3, MPI_DOUBLE, MPI_MIN, MPI_COMM_WORLD);
    MPI_Allreduce(MPI_IN_PLACE, self->bounds + 3, 3, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);

    shared centres = share(self, CENTRE_X);
    check(bm_mpi_exchange_begin(centres.exchange));
    check(bm_mpi_exchange_end(centres.exchange));
    unshare(centres);
    for (int64_t z = 0; z < self->zone_count; z++) {
        zone_find_conductances(&self->zones[z]);
    }
}

void solver_close(solver *self)
{
    for (int64_t z = 0; z < self->zone_count; z++) {
        zone_close(&self->zones[z]);
    }
    free(self->zones);
    bm_halo_free(self->halo);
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

/* The heat that leaves each of some cells, if `of` is the temperature. */
static void find_outflow_in(const zone *part, bm_range cells, quantity of)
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

/* The cells that touch no ghost are done while the messages travel. */
static void find_outflow(const solver *self, shared of)
{
    check(bm_mpi_exchange_begin(of.exchange));
    for (int64_t z = 0; z < self->zone_count; z++) {
        const zone *part = &self->zones[z];
        bm_range inner = part->cells;
        for (int a = 0; a < 3; a++) {
            inner.lo[a] += part->step[a] != 0;
            inner.hi[a] -= part->step[a] != 0;
        }
        find_outflow_in(part, inner, of.first);
    }
    check(bm_mpi_exchange_end(of.exchange));
    for (int64_t z = 0; z < self->zone_count; z++) {
        const zone *part = &self->zones[z];
        for (int face = 0; face < 6; face++) {
            int a = face / 2;
            bm_range layer = part->cells;
            layer.lo[a] = layer.hi[a] = face % 2 ? layer.hi[a] : layer.lo[a];
            if (part->step[a]) {
                find_outflow_in(part, layer, of.first);
            }
        }
    }
}

static double sum_over_ranks(double own)
{
    double sum = 0;
    MPI_Allreduce(&own, &sum, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
    return sum;
}

/* The loops below run over ghosts too, where the outflow and the residual are 0. */
static double curvature(const solver *self)
{
    double sum = 0;
    for (int64_t z = 0; z < self->zone_count; z++) {
        double *const *v = self->zones[z].values;
        for (int64_t n = 0; n < self->zones[z].size; n++) {
            sum += v[DIRECTION][n] * v[OUTFLOW][n];
        }
    }
    return sum_over_ranks(sum);
}

/* Goes along the direction, and returns the scaled square of the new residual. */
static double advance(const solver *self, double distance)
{
    double sum = 0;
    for (int64_t z = 0; z < self->zone_count; z++) {
        double *const *v = self->zones[z].values;
        for (int64_t n = 0; n < self->zones[z].size; n++) {
            v[TEMPERATURE][n] += distance * v[DIRECTION][n];
            v[RESIDUAL][n] -= distance * v[OUTFLOW][n];
            sum += v[RESIDUAL][n] * v[RESIDUAL][n] * v[RESISTANCE][n];
        }
    }
    return sum_over_ranks(sum);
}

static void turn(const solver *self, double kept)
{
    for (int64_t z = 0; z < self->zone_count; z++) {
        double *const *v = self->zones[z].values;
        for (int64_t n = 0; n < self->zones[z].size; n++) {
            v[DIRECTION][n] = v[RESIDUAL][n] * v[RESISTANCE][n] + kept * v[DIRECTION][n];
        }
    }
}

/* Starts from 0 in the cells and the exact values on the boundaries, and returns as advance(). */
static double start(const solver *self)
{
    for (int64_t z = 0; z < self->zone_count; z++) {
        const zone *part = &self->zones[z];
        FOR_EACH (cell, part->padded) {
            int64_t n = offset_of(part, cell);
            bool ghost = !bm_range_contains(&part->cells, cell);
            part->values[TEMPERATURE][n] = ghost ? exact_temperature(self, part, n) : 0;
        }
    }
    shared temperature = share(self, TEMPERATURE);
    find_outflow(self, temperature);
    unshare(temperature);
    return advance(self, 1);
}

bool solve(const solver *self, int64_t most_steps, int64_t *steps)
{
    double residual = start(self);
    double goal = residual * TOLERANCE * TOLERANCE;
    double kept = 0;
    shared direction = share(self, DIRECTION);
    for (*steps = 0; *steps < most_steps && residual > goal; ++*steps) {
        turn(self, kept);
        find_outflow(self, direction);
        double next = advance(self, residual / curvature(self));
        kept = next / residual;
        residual = next;
    }
    unshare(direction);
    return residual <= goal;
}
