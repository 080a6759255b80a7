/* Opens an AVMesh hierarchy of 100,000 boxes and one of a tenth as many, with all their joins and
 * overlaps. The boxes lie like bricks, so most faces are partial. They come once level by level and
 * row by row, as generators write them, and once in random order, which defeats the caches. */
#include "bench.h"
#include "support/random.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { LEVELS = 4, BOX_CELLS = 48, REPEATS = 3 };

typedef struct sample {
    const char *path;
    int64_t counts[3]; /* of a level's boxes along each axis */
    bool shuffled;
    bm_context *context;
    int64_t points, connections, overlaps;
} sample;

static const int64_t RATIOS[LEVELS] = {1, 2, 4, 8};

/* Each level fills the middle of the one before. */
static bm_box make_brick(const sample *self, int64_t n)
{
    bm_box box = {.level = (int32_t)(n / (self->counts[0] * self->counts[1] * self->counts[2]))};
    int64_t at[3];
    for (int a = 0; a < 3; a++) {
        at[a] = n % self->counts[a];
        n /= self->counts[a];
        int64_t start = self->counts[a] * BOX_CELLS * (RATIOS[box.level] - 1) / 2;
        box.range.lo[a] = start + at[a] * BOX_CELLS;
        box.range.hi[a] = box.range.lo[a] + BOX_CELLS;
    }
    int64_t stagger = (at[1] + at[2]) % 2 * BOX_CELLS / 2;
    box.range.lo[0] += at[0] > 0 ? stagger : 0;
    box.range.hi[0] += at[0] + 1 < self->counts[0] ? stagger : 0;
    return box;
}

static void write_sample(const sample *self)
{
    bm_hierarchy_spec spec;
    bench_ok(bm_hierarchy_spec_init(&spec, sizeof spec));
    spec.box_count = LEVELS * self->counts[0] * self->counts[1] * self->counts[2];
    bm_box *boxes = calloc(spec.box_count, sizeof *boxes);
    bench_require(boxes, "memory for the boxes");
    bmi_random random = {1};
    for (int64_t n = 0; boxes && n < spec.box_count; n++) {
        int64_t other = self->shuffled ? bmi_random_below(&random, n + 1) : n;
        boxes[n] = boxes[other];
        boxes[other] = make_brick(self, n);
    }
    for (int a = 0; a < 3; a++) {
        spec.size[a] = self->counts[a] * BOX_CELLS + 1;
        spec.bounds[a + 3] = (double)self->counts[a];
    }
    spec.boxes = boxes;
    spec.ratios = RATIOS;
    spec.level_count = LEVELS;
    spec.fringe = 3;
    spec.periodic[1] = 1;
    bm_builder *builder;
    bm_model *model;
    bench_ok(bm_builder_new(NULL, &builder));
    bench_ok(bm_builder_add_hierarchy(builder, &spec));
    bench_ok(bm_builder_finish(builder, &model));
    bench_ok(bm_model_write(model, self->path, NULL, NULL));
    bm_model_free(model);
    bm_builder_free(builder);
    free(boxes);
}

/* All that `blockmesh info` asks of the library, and each block's overlaps up and down. */
static void open_sample(void *payload)
{
    sample *self = payload;
    bm_model *model;
    bench_ok(bm_model_read(self->path, NULL, self->context, &model));
    double bounds[6];
    bench_ok(bm_model_bounds(model, self->context, bounds));
    int64_t finer = 0;
    int64_t coarser = 0;
    for (int64_t n = 0; n < bm_model_block_count(model); n++) {
        const bm_block *block = bm_model_block(model, n);
        int32_t level = bm_block_level(block);
        int64_t found[64];
        coarser += level > 0 ? bm_block_overlaps(block, level - 1, found, 64) : 0;
        finer += level + 1 < LEVELS ? bm_block_overlaps(block, level + 1, found, 64) : 0;
    }
    bench_require(finer == coarser && finer > 0 && bm_model_repair_count(model) == 0 &&
                      bounds[3] == (double)self->counts[0],
                  "a sound hierarchy");
    self->points = bm_model_point_count(model);
    self->connections = bm_model_connection_count(model);
    self->overlaps = finer;
    bm_model_free(model);
}

/* On one thread, with the file in the cache, this is the elapsed time of an idle machine. */
static double processor_seconds(sample *self)
{
    clock_t start = clock();
    open_sample(self);
    return (double)(clock() - start) / CLOCKS_PER_SEC;
}

static void measure(bm_context *context, bool shuffled)
{
    sample small = {"small.avm", {10, 10, 25}, shuffled, .context = context};
    sample large = {"large.avm", {20, 25, 50}, shuffled, .context = context};
    write_sample(&small);
    write_sample(&large);
    double bytes = bench_peak_bytes(open_sample, &large);
    double small_time = INFINITY;
    double large_time = INFINITY;
    double elapsed = INFINITY;
    for (int n = 0; n < REPEATS; n++) {
        small_time = fmin(small_time, processor_seconds(&small));
        double start = bench_now();
        large_time = fmin(large_time, processor_seconds(&large));
        elapsed = fmin(elapsed, bench_now() - start);
    }
    printf("100,000 boxes in %s order: %" PRId64 " points, %" PRId64 " connections, %" PRId64
           " overlaps\n",
           shuffled ? "random" : "row", large.points, large.connections, large.overlaps);
    bench_at_most("  opening with joins, overlaps and bounds: seconds", elapsed, 2);
    bench_at_most("  the same in processor seconds", large_time, 2);
    bench_at_most("  peak memory in MB", bytes / 1e6, 300);
    bench_at_most("  processor time over that for 10,000 boxes", large_time / small_time, 15);
}

int main(void)
{
    bm_context *context = bench_begin(1);
    measure(context, false);
    measure(context, true);
    bm_context_free(context);
    return 0;
}
