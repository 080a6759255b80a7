/* The faces between ranks against those of perfect cubes, with and without METIS, and the time. */
#include "bench.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static int64_t faces_between_ranks(const bm_model *pieces)
{
    int64_t faces = 0;
    for (int64_t n = 0; n < bm_model_connection_count(pieces); n++) {
        const bm_connection *join = bm_model_connection(pieces, n);
        if (bm_block_rank(bm_connection_block(join)) < bm_block_rank(bm_connection_donor(join))) {
            faces += bm_connection_cell_count(join);
        }
    }
    return faces;
}

static double imbalance_of(const bm_model *pieces)
{
    int32_t ranks = bm_model_rank_count(pieces);
    double *loads = calloc((size_t)ranks, sizeof *loads);
    bench_require(loads, "memory for the loads");
    double peak = 0;
    for (int64_t n = 0; loads && n < bm_model_block_count(pieces); n++) {
        const bm_block *piece = bm_model_block(pieces, n);
        peak = fmax(peak, loads[bm_block_rank(piece)] += (double)bm_block_cell_count(piece));
    }
    free(loads);
    return peak * ranks / (double)bm_model_cell_count(pieces);
}

static void measure(const bm_model *cube, int32_t ranks, bool use_metis)
{
    bm_split_options options;
    bench_ok(bm_split_options_init(&options, sizeof options));
    options.use_metis = use_metis;
    bm_model *pieces;
    double start = bench_now();
    bench_ok(bm_split(cube, ranks, &options, NULL, &pieces));
    printf("%d blocks, %d ranks%s: %d pieces in %.2f s\n", (int)bm_model_block_count(cube), ranks,
           use_metis ? "" : ", no METIS", (int)bm_model_block_count(pieces), bench_now() - start);
    double edge = cbrt((double)bm_model_cell_count(cube));
    double ideal = 3 * (cbrt(ranks) - 1) * edge * edge;
    bench_at_most("  largest load over the mean", imbalance_of(pieces), 1.03);
    bench_at_most("  faces between ranks over those of perfect cubes",
                  (double)faces_between_ranks(pieces) / ideal, 1.3);
    bm_model_free(pieces);
}

int main(void)
{
    bm_context_free(bench_begin(1));
    for (int64_t along = 1; along <= 18; along += 17) {
        bm_model *cube = make_box((sample_box){
            .blocks = {along, along, along}, .cells = 936 / along, .seed = 1, .no_points = true});
        for (int32_t ranks = 100; ranks <= 10000; ranks *= 10) {
            measure(cube, ranks, true);
            if (along > 1) {
                measure(cube, ranks, false);
            }
        }
        bm_model_free(cube);
    }
    return 0;
}
