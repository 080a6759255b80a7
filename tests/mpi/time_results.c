/* Times a flow on one block of N x N x N points on its way to a file and back.
 *
 *     time_results N FILE
 *
 * The baseline is the least that a solver could do: each rank dumps as many bytes to a file of its
 * own, and reads its values back. */
#include "expect.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>

enum { VARIABLES = 5, COORDINATES = 3, ROUNDS = 3 };

static int rank;

static double largest(double own)
{
    MPI_Allreduce(MPI_IN_PLACE, &own, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
    return own;
}

/* Keeps the shortest time, and starts the next. */
static void lap(double *start, double *best)
{
    *best = fmin(*best, largest(MPI_Wtime() - *start));
    *start = MPI_Wtime();
}

static double peak_mebibytes(void)
{
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return (double)usage.ru_maxrss / 1024;
}

static bm_model *make_box(int64_t points, int ranks)
{
    bm_builder *builder;
    bm_block_spec block;
    bm_model *whole;
    bm_model *model;
    expect_ok(bm_builder_new(NULL, &builder));
    expect_ok(bm_block_spec_init(&block, sizeof block));
    block.size[0] = block.size[1] = block.size[2] = points;
    expect_ok(bm_source_cartesian(block.size, (double[3]){0}, (double[]){1, 1, 1}, &block.source));
    expect_ok(bm_builder_add_block(builder, &block));
    expect_ok(bm_builder_finish(builder, &whole));
    expect_ok(bm_split(whole, ranks, NULL, NULL, &model));
    bm_source_release(block.source);
    bm_builder_free(builder);
    bm_model_free(whole);
    return model;
}

/* Gives the field one allocation for all own blocks, of `count` values for each variable. */
static double *bind_arrays(bm_field *field, size_t *count)
{
    const bm_halo *halo = bm_field_halo(field);
    bm_range padded;
    for (int64_t n = 0; n < bm_halo_block_count(halo); n++) {
        bm_halo_block_index(halo, n, &padded);
        *count += (size_t)bm_range_count(&padded);
    }
    double *values = malloc((VARIABLES * *count + 1) * sizeof *values);
    expect(values);
    for (int64_t n = 0, used = 0; n < bm_halo_block_count(halo); n++) {
        expect_ok(bm_field_bind(field, bm_halo_block_index(halo, n, &padded), values + used, NULL));
        used += VARIABLES * bm_range_count(&padded);
    }
    for (size_t n = 0; n < VARIABLES * *count; n++) {
        values[n] = (double)n;
    }
    return values;
}

static void time_baseline(double *values, size_t count, double best[2])
{
    char name[32];
    snprintf(name, sizeof name, "dump.%d", rank);
    double start = MPI_Wtime();
    FILE *file = fopen(name, "wb");
    expect(file && fwrite(values, 8 * count, VARIABLES, file) == VARIABLES);
    expect(fwrite(values, 8 * count, COORDINATES, file) == COORDINATES && fclose(file) == 0);
    lap(&start, &best[0]);
    file = fopen(name, "rb");
    expect(file && fread(values, 8 * count, VARIABLES, file) == VARIABLES && fclose(file) == 0);
    lap(&start, &best[1]);
    remove(name);
}

int main(int argc, char **argv)
{
    rank = begin_mpi();
    expect(argc == 3);
    int ranks = 0;
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    bm_model *model = make_box(strtoll(argv[1], NULL, 10), ranks);
    bm_halo *halo;
    bm_field *field;
    bm_halo_options plan = {sizeof plan, .depth = 1, .sites = BM_SITES_POINTS, .rank = rank};
    bm_field_options layout = {sizeof layout, .components = VARIABLES};
    expect_ok(bm_halo_new(model, &plan, NULL, &halo));
    expect_ok(bm_field_new(halo, &layout, &field));
    size_t count = 0;
    double *values = bind_arrays(field, &count);
    bm_mpi_solution_spec spec = {
        sizeof spec, .fields = (const bm_field *[]){field}, .field_count = 1,
        .variables = (const char *[]){"Density", "MomentumX", "MomentumY", "MomentumZ",
                                      "EnergyStagnationDensity"},
        .variable_count = VARIABLES};

    double before = peak_mebibytes();
    double best[4] = {INFINITY, INFINITY, INFINITY, INFINITY};
    for (int round = 0; round < ROUNDS; round++) {
        time_baseline(values, count, &best[2]);
        double start = (MPI_Barrier(MPI_COMM_WORLD), MPI_Wtime());
        expect_ok(bm_mpi_write_solution(MPI_COMM_WORLD, model, argv[2], &spec, NULL, NULL));
        lap(&start, &best[0]);
        expect_ok(bm_mpi_read_solution(MPI_COMM_WORLD, model, argv[2], &spec, NULL, NULL));
        lap(&start, &best[1]);
        /* To replace them would wait for the disk. */
        for (const char *const *name = (const char *[]){argv[2], "box.q", "box.nmf", NULL};
             rank == 0 && *name; name++) {
            remove(*name);
        }
        MPI_Barrier(MPI_COMM_WORLD);
    }
    double growth = largest(peak_mebibytes() - before);
    if (rank == 0) {
        printf("write: %g\nread: %g\nplain write: %g\nplain read: %g\nMiB: %g\n", best[0], best[1],
               best[2], best[3], growth);
    }
    free(values);
    bm_field_free(field);
    bm_halo_free(halo);
    bm_model_free(model);
    end_mpi();
    return 0;
}
