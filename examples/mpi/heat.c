/* Steady heat conduction on a multi-block grid, on any number of ranks.
 *
 *     mpirun -n 4 heat [GRID] [--cells N] [--steps N] [--save GRID] [--field PREFIX]
 *                      [--restart FILE] [--result FILE]
 *
 * The boundaries are held at T = exp(x) cos(y), with x and y scaled to the size of the grid. That
 * function solves Laplace's equation, so it is also the exact answer inside. The method is finite
 * volumes with two-point fluxes, which is of second order where grid lines cross at right angles.
 *
 * Without GRID it takes the wall of a pipe, an O-grid of four blocks that is N cells thick.
 * --steps limits the iterations, --save writes the split grid, and --field has each rank write
 * "x y z T" for its cells to PREFIX.RANK. --result writes the solution on the unsplit grid, and
 * --restart goes on from such a file, on any number of ranks. heat.py is the same in Python. */
#include "heat.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

typedef struct arguments {
    const char *grid;
    const char *save;
    const char *field;
    const char *restart;
    const char *result;
    int64_t cells;
    int64_t steps;
} arguments;

static _Noreturn void give_up(const char *why)
{
    fprintf(stderr, "heat: %s\n", why);
    MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
    exit(EXIT_FAILURE);
}

void check(bm_status status)
{
    if (status != BM_OK) {
        give_up(bm_error_message());
    }
}

void *allocate(int64_t count, size_t size)
{
    void *memory = calloc((size_t)count + 1, size);
    if (!memory) {
        give_up("out of memory");
    }
    return memory;
}

static bool parse_count(const char *text, int64_t *count)
{
    char *end;
    *count = strtoll(text, &end, 10);
    return !*end && *count >= 1 && *count <= 100000000;
}

static bool parse(int count, char **words, arguments *given)
{
    bool sound = true;
    for (int n = 1; n < count && sound; n++) {
        const char *word = words[n];
        const char *value = word[0] == '-' && n + 1 < count ? words[++n] : NULL;
        if (!value) {
            sound = word[0] != '-' && !given->grid;
            given->grid = word;
        } else if (strcmp(word, "--save") == 0) {
            given->save = value;
        } else if (strcmp(word, "--field") == 0) {
            given->field = value;
        } else if (strcmp(word, "--restart") == 0) {
            given->restart = value;
        } else if (strcmp(word, "--result") == 0) {
            given->result = value;
        } else {
            sound = (strcmp(word, "--cells") == 0 && parse_count(value, &given->cells)) ||
                    (strcmp(word, "--steps") == 0 && parse_count(value, &given->steps));
        }
    }
    return sound;
}

static bm_status open_grid(const arguments *given, int ranks, bm_model **model)
{
    if (given->grid) {
        return bm_mpi_read(MPI_COMM_WORLD, given->grid, NULL, NULL, NULL, model);
    }
    bm_model *pipe = make_pipe(given->cells);
    bm_status status = bm_split(pipe, ranks, NULL, NULL, model);
    bm_model_free(pipe);
    return status;
}

static void write_field(const solver *self, const char *prefix, int rank)
{
    char path[4096];
    snprintf(path, sizeof path, "%s.%d", prefix, rank);
    FILE *file = fopen(path, "w");
    for (const zone *part = self->zones; file && part < self->end; part++) {
        FOR_EACH (cell, part->cells) {
            int64_t n = offset_of(part, cell);
            fprintf(file, "%.17g %.17g %.17g %.17g\n", part->values[CENTRE_X][n],
                    part->values[CENTRE_Y][n], part->values[CENTRE_Z][n],
                    part->values[TEMPERATURE][n]);
        }
    }
    if (!file || fclose(file) != 0) {
        give_up("cannot write the field");
    }
}

static void report(const solver *self, const bm_model *model, bool converged, int rank)
{
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    double largest[2] = {0, (double)usage.ru_maxrss / 1024};
    FOR_EACH_ZONE (part, self) {
        FOR_EACH (cell, part->cells) {
            int64_t n = offset_of(part, cell);
            double error = fabs(part->values[TEMPERATURE][n] - exact_temperature(self, part, n));
            largest[0] = isnan(error) ? INFINITY : fmax(largest[0], error);
        }
    }
    MPI_Allreduce(MPI_IN_PLACE, largest, 2, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
    if (rank == 0) {
        printf("blocks: %" PRId64 "\ncells: %" PRId64 "\n", bm_model_block_count(model),
               bm_model_cell_count(model));
        printf("steps: %.0f\nconverged: %s\n", self->steps, converged ? "yes" : "no");
        printf("largest error: %.6e\nmost MiB on a rank: %.1f\n", largest[0], largest[1]);
    }
}

/* A collective call fails on all ranks or on none, so its failure needs no abort. */
static bm_status run(const arguments *given, const bm_model *model, int rank)
{
    solver self;
    solver_open(&self, model, rank);
    bm_field *field = field_of(&self, TEMPERATURE, 3);
    bm_mpi_solution_spec state;
    check(bm_mpi_solution_spec_init(&state, sizeof state));
    state.fields = (const bm_field *[]){field};
    state.field_count = 1;
    state.variables = (const char *[]){"Temperature", "Residual", "Direction"};
    state.variable_count = 3;
    state.constants = (const char *[]){"Iteration"};
    state.values = &self.steps;
    state.constant_count = 1;

    bm_status status = BM_OK;
    if (given->restart) {
        status = bm_mpi_read_solution(MPI_COMM_WORLD, model, given->restart, &state, NULL, NULL);
    }
    if (status == BM_OK) {
        report(&self, model, solve(&self, given->steps), rank);
        if (given->field) {
            write_field(&self, given->field, rank);
        }
        if (given->result) {
            status =
                bm_mpi_write_solution(MPI_COMM_WORLD, model, given->result, &state, NULL, NULL);
        }
    }
    bm_field_free(field);
    solver_close(&self);
    return status;
}

int main(int argc, char **argv)
{
    MPI_Init(&argc, &argv);
    int rank;
    int ranks;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    arguments given = {.cells = 8, .steps = 20000};
    bm_model *model = NULL;
    const char *complaint = NULL;
    if (!parse(argc, argv, &given)) {
        complaint = "usage: heat [GRID] [--cells N] [--steps N] [--save GRID] [--field PREFIX] "
                    "[--restart FILE] [--result FILE]";
    } else if (open_grid(&given, ranks, &model) != BM_OK) {
        complaint = bm_error_message();
    } else {
        if (given.save && rank == 0) {
            check(bm_model_write(model, given.save, NULL, NULL));
        }
        complaint = run(&given, model, rank) == BM_OK ? NULL : bm_error_message();
    }
    if (complaint && rank == 0) {
        fprintf(stderr, "heat: %s\n", complaint);
    }
    bm_model_free(model);
    MPI_Finalize();
    return complaint ? EXIT_FAILURE : EXIT_SUCCESS;
}
