/* The peak memory of ranks that open a grid and copy their own points, as a solver would.
 *
 *     peak GRID [apart]
 *
 * With `apart`, each rank reads and splits for itself, as bm_mpi_read() did in release 1.0.
 */
#include "expect.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>

static void report(const char *when, int rank)
{
    struct rusage usage;
    expect(getrusage(RUSAGE_SELF, &usage) == 0);
    double own = (double)usage.ru_maxrss / 1024;
    double others = rank > 0 ? own : 0;
    MPI_Allreduce(MPI_IN_PLACE, &others, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
    if (rank == 0) {
        printf("%s: %.1f %.1f\n", when, own, others);
    }
}

static bm_model *read_apart(const char *path)
{
    int ranks = 0;
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    bm_model *whole;
    bm_model *model;
    expect_ok(bm_model_read(path, NULL, NULL, &whole));
    expect_ok(bm_split(whole, ranks, NULL, NULL, &model));
    bm_model_free(whole);
    return model;
}

static double *copy_own_points(const bm_model *model, int rank)
{
    int64_t count = 0;
    for (int64_t n = 0; n < bm_model_block_count(model); n++) {
        const bm_block *block = bm_model_block(model, n);
        count += bm_block_rank(block) == rank ? bm_block_point_count(block) : 0;
    }
    double *xyz = calloc(3 * (size_t)count + 1, sizeof *xyz);
    expect(xyz);
    for (int64_t n = 0, at = 0; n < bm_model_block_count(model); n++) {
        const bm_block *block = bm_model_block(model, n);
        if (bm_block_rank(block) == rank) {
            double *x = xyz + at;
            expect_ok(
                bm_block_copy_points(block, NULL, &(bm_points){x, x + count, x + 2 * count, {0}}));
            at += bm_block_point_count(block);
        }
    }
    return xyz;
}

int main(int argc, char **argv)
{
    expect(argc >= 2);
    int rank = begin_mpi();
    report("started", rank);
    bm_model *model = argc > 2 ? read_apart(argv[1]) : NULL;
    expect_ok(model ? BM_OK : bm_mpi_read(MPI_COMM_WORLD, argv[1], NULL, NULL, NULL, &model));
    report("read", rank);
    double *xyz = copy_own_points(model, rank);
    report("copied", rank);
    free(xyz);
    end_mpi();
    bm_model_free(model);
    return EXIT_SUCCESS;
}
