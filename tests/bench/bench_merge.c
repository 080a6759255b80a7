/* How the time to merge a shuffled box grows with its blocks. Linear growth gives a ratio of 1. */
#include "bench.h"

#include <stdio.h>

static void merge_to_one(void *model)
{
    bm_model *merged;
    bench_ok(bm_merge(model, NULL, NULL, &merged));
    bench_require(bm_model_block_count(merged) == 1, "a box to become one block");
    bm_model_free(merged);
}

static double seconds_per_block(int64_t along, bool bricks)
{
    bm_model *box =
        make_box((sample_box){.blocks = {along, along, along}, .seed = 1, .bricks = bricks});
    double seconds = bench_best(3, merge_to_one, box);
    int64_t blocks = bm_model_block_count(box);
    printf("%d blocks%s: %.3f s\n", (int)blocks, bricks ? ", staggered" : "", seconds);
    bm_model_free(box);
    return seconds / (double)blocks;
}

int main(void)
{
    bm_context_free(bench_begin(1));
    for (int bricks = 0; bricks < 2; bricks++) {
        double small = seconds_per_block(16, bricks);
        bench_at_most("  time per block, at 32^3 blocks over 16^3",
                      seconds_per_block(32, bricks) / small, 2);
    }
    return 0;
}
