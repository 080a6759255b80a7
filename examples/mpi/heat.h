/* What the files of the heat solver share. heat.c says what it solves. */
#ifndef HEAT_H
#define HEAT_H

#include <blockmesh/blockmesh.h>
#include <blockmesh/mpi.h>

#include <stdbool.h>

/* The arrays of a zone. Each has a value for every cell and for one layer of ghosts. */
typedef enum quantity {
    CENTRE_X, /* of a cell; for a ghost beyond a boundary, of the face */
    CENTRE_Y,
    CENTRE_Z,
    CONDUCTANCE_I, /* of the face on the cell's low side */
    CONDUCTANCE_J,
    CONDUCTANCE_K,
    RESISTANCE,  /* one over the sum of a cell's conductances */
    TEMPERATURE, /* this and the next two are the state that a restart needs */
    RESIDUAL,
    DIRECTION,
    OUTFLOW,
    QUANTITY_COUNT
} quantity;

/* One of this rank's blocks. */
typedef struct zone {
    const bm_block *block;
    bm_range cells;
    bm_range padded; /* the cells with their ghosts */
    int64_t size;    /* of each array */
    int64_t step[3]; /* from a cell to the next; 0 along a flat axis */
    double *values[QUANTITY_COUNT];
} zone;

typedef struct solver {
    bm_halo *halo;
    zone *zones;
    zone *end;        /* of those */
    double bounds[6]; /* of the whole grid */
    double goal;      /* for the scaled square of the residual */
    double steps;     /* that were taken; a double, like any constant of a solution */
} solver;

/* These run the statement after them for each of a solver's zones, and each index in a range. */
#define FOR_EACH_ZONE(part, self)                                                                  \
    for (zone * (part) = (self)->zones; (part) < (self)->end; (part)++)
#define FOR_EACH(at, range)                                                                        \
    for (int64_t at[3] = {0, 0, (range).lo[2]}; (at)[2] <= (range).hi[2]; (at)[2]++)               \
        for ((at)[1] = (range).lo[1]; (at)[1] <= (range).hi[1]; (at)[1]++)                         \
            for ((at)[0] = (range).lo[0]; (at)[0] <= (range).hi[0]; (at)[0]++)

static inline int64_t offset_of(const zone *self, const int64_t cell[3])
{
    return (cell[0] - self->padded.lo[0]) * self->step[0] +
           (cell[1] - self->padded.lo[1]) * self->step[1] +
           (cell[2] - self->padded.lo[2]) * self->step[2];
}

/* heat.c: these end the program on all ranks unless all is well. */
void check(bm_status status);
void *allocate(int64_t count, size_t size);

/* pipe.c */
bm_model *make_pipe(int64_t cells);

/* solve.c */
void solver_open(solver *self, const bm_model *model, int rank);
bm_field *field_of(const solver *self, quantity first, int32_t components);
double exact_temperature(const solver *self, const zone *part, int64_t offset);
bool solve(solver *self, int64_t most_steps); /* true if it converged */
void solver_close(solver *self);

#endif
