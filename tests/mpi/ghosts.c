/* Exchanges the coordinates of grids, and judges the ghosts by geometry alone.
 *
 *     ghosts GRID...
 *
 * Points and cell centres travel apart. A ghost cell's centre must then be the mean of its corners,
 * and since the first layer has corners on the block's own face, a wrong donor cannot pass. For
 * each grid it prints the ghost cells that were judged, those that failed, and how many more face
 * cells are joined than have a filled ghost behind them. */
#include "expect.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { DEPTH = 2, JUDGED = 0, WRONG = 1, UNFILLED = 2 };

/* A share of a cell's diagonal, for joins that match to single precision. */
static const double TOLERANCE = 1e-2;

typedef struct array {
    bm_range sites;
    int64_t stride[3];
    double *xyz;
} array;

typedef struct coordinates {
    bm_field *field;
    array *arrays; /* for each own block */
} coordinates;

static double *at(const array *self, const int64_t site[3])
{
    double *xyz = self->xyz;
    for (int a = 0; a < 3; a++) {
        xyz += (site[a] - self->sites.lo[a]) * self->stride[a];
    }
    return xyz;
}

static void site_number(const array *self, int64_t n, int64_t site[3])
{
    for (int a = 0; a < 3; a++) {
        int64_t length = self->sites.hi[a] - self->sites.lo[a] + 1;
        site[a] = self->sites.lo[a] + n % length;
        n /= length;
    }
}

/* Not a number if a corner is unset. Returns the greatest distance of a corner along an axis. */
static double mean_of_corners(const array *points, const int64_t cell[3], double mean[3])
{
    double extent = 0;
    mean[0] = mean[1] = mean[2] = 0;
    for (int corner = 0; corner < 8; corner++) {
        int64_t site[3];
        for (int a = 0; a < 3; a++) {
            site[a] = cell[a] + (corner >> a & 1 && points->sites.lo[a] < 0);
        }
        for (int a = 0; a < 3; a++) {
            mean[a] += at(points, site)[a] / 8;
            extent = fmax(extent, fabs(at(points, site)[a] - at(points, cell)[a]));
        }
    }
    return extent;
}

static coordinates make_coordinates(const bm_model *model, int rank, int32_t sites)
{
    bm_halo_options options = {sizeof options, DEPTH, sites, rank, 1};
    bm_halo *halo;
    expect_ok(bm_halo_new(model, &options, NULL, &halo));
    coordinates self = {.arrays = calloc((size_t)bm_halo_block_count(halo), sizeof(array))};
    bm_field_options triples = {sizeof triples, .components = 3, .interleaved = 1};
    expect_ok(bm_field_new(halo, &triples, &self.field));
    expect_ok(bm_field_add_vector(self.field, 0, 3, BM_VECTOR_POSITION));
    for (int64_t n = 0; n < bm_halo_block_count(halo); n++) {
        array *next = &self.arrays[n];
        int64_t block = bm_halo_block_index(halo, n, &next->sites);
        int64_t size = 3;
        for (int a = 0; a < 3; a++) {
            next->stride[a] = size;
            size *= next->sites.hi[a] - next->sites.lo[a] + 1;
        }
        next->xyz = malloc((size_t)size * sizeof(double));
        expect(next->xyz);
        memset(next->xyz, 0xff, (size_t)size * sizeof(double)); /* not a number */
        expect_ok(bm_field_bind(self.field, block, next->xyz, NULL));
    }
    bm_halo_free(halo);
    return self;
}

static void free_coordinates(coordinates self)
{
    for (int64_t n = 0; n < bm_halo_block_count(bm_field_halo(self.field)); n++) {
        free(self.arrays[n].xyz);
    }
    free(self.arrays);
    bm_field_free(self.field);
}

static void exchange(coordinates self)
{
    bm_mpi_exchange *messages;
    expect_ok(bm_mpi_exchange_new(MPI_COMM_WORLD, self.field, &messages));
    expect_ok(bm_mpi_exchange_begin(messages));
    expect_ok(bm_mpi_exchange_end(messages));
    bm_mpi_exchange_free(messages);
}

static void load(const bm_block *block, const array *points, const array *centres)
{
    double *first = at(points, (int64_t[]){0, 0, 0});
    bm_points layout = {first, first + 1, first + 2, {0}};
    memcpy(layout.stride, points->stride, sizeof layout.stride);
    expect_ok(bm_block_copy_points(block, NULL, &layout));
    for (int64_t n = 0; n < bm_range_count(&centres->sites); n++) {
        int64_t cell[3];
        site_number(centres, n, cell);
        mean_of_corners(points, cell, at(centres, cell));
    }
}

static void judge(const bm_block *block, const array *points, const array *centres, int64_t *tally)
{
    for (int64_t n = 0; n < bm_range_count(&centres->sites); n++) {
        int64_t cell[3];
        site_number(centres, n, cell);
        int64_t steps_out = 0;
        for (int a = 0; a < 3; a++) {
            int64_t beyond = cell[a] - (centres->sites.hi[a] + centres->sites.lo[a]);
            steps_out += cell[a] < 0 ? -cell[a] : beyond > 0 ? beyond : 0;
        }
        const double *centre = at(centres, cell);
        double mean[3];
        double extent = mean_of_corners(points, cell, mean);
        tally[UNFILLED] -= steps_out == 1 && !isnan(centre[0]);
        if (steps_out > 0 && !isnan(centre[0]) && !isnan(mean[0])) {
            double miss =
                hypot(hypot(centre[0] - mean[0], centre[1] - mean[1]), centre[2] - mean[2]);
            tally[JUDGED]++;
            tally[WRONG] += miss > TOLERANCE * extent;
        }
    }
    for (int64_t n = 0; n < bm_block_connection_count(block); n++) {
        tally[UNFILLED] += bm_connection_cell_count(bm_block_connection(block, n));
    }
}

static void examine(const char *path, int rank)
{
    bm_model *model;
    expect_ok(bm_mpi_read(MPI_COMM_WORLD, path, NULL, NULL, NULL, &model));
    coordinates points = make_coordinates(model, rank, BM_SITES_POINTS);
    coordinates centres = make_coordinates(model, rank, BM_SITES_CELLS);
    const bm_halo *halo = bm_field_halo(points.field);
    for (int64_t n = 0; n < bm_halo_block_count(halo); n++) {
        load(bm_model_block(model, bm_halo_block_index(halo, n, NULL)), &points.arrays[n],
             &centres.arrays[n]);
    }
    exchange(points);
    exchange(centres);
    int64_t tally[3] = {0};
    for (int64_t n = 0; n < bm_halo_block_count(halo); n++) {
        judge(bm_model_block(model, bm_halo_block_index(halo, n, NULL)), &points.arrays[n],
              &centres.arrays[n], tally);
    }
    MPI_Allreduce(MPI_IN_PLACE, tally, 3, MPI_INT64_T, MPI_SUM, MPI_COMM_WORLD);
    if (rank == 0) {
        printf("%s: %" PRId64 " %" PRId64 " %" PRId64 "\n", path, tally[JUDGED], tally[WRONG],
               tally[UNFILLED]);
    }
    free_coordinates(points);
    free_coordinates(centres);
    bm_model_free(model);
}

int main(int argc, char **argv)
{
    int rank = begin_mpi();
    for (int n = 1; n < argc; n++) {
        examine(argv[n], rank);
    }
    end_mpi();
    return EXIT_SUCCESS;
}
