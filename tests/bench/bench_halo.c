/* Packing against memcpy, and a rank's plan against the whole one. */
#include "bench.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { DEPTH = 2, COMPONENTS = 5, REPEATS = 200, RANKS = 512, PAGE = 4096 };

typedef struct packing {
    bm_field *field;
    double *values;
    char *message;
    char *copy;
    int64_t bytes;
    int shift;
} packing;

static void pack(void *payload)
{
    packing *self = payload;
    bench_ok(bm_field_pack(self->field, 0, self->message, self->bytes));
}

static void unpack(void *payload)
{
    packing *self = payload;
    bench_ok(bm_field_unpack(self->field, 0, self->message, self->bytes));
}

static void copy(void *payload)
{
    packing *self = payload;
    memcpy(self->copy + self->shift, self->message, (size_t)self->bytes);
}

static bm_model *split_box(sample_box box, int32_t ranks)
{
    box.no_points = true;
    bm_model *whole = make_box(box);
    bm_model *pieces;
    bench_ok(bm_split(whole, ranks, NULL, NULL, &pieces));
    bm_model_free(whole);
    return pieces;
}

/* Two cubes on two ranks, which meet across `axis`. */
static packing open_packing(int64_t cells, int axis, bool interleaved)
{
    sample_box box = {.blocks = {1, 1, 1}, .cells = cells};
    box.blocks[axis] = 2;
    bm_model *model = split_box(box, 2);
    bm_halo *halo;
    bm_halo_options options = {sizeof options, DEPTH, BM_SITES_CELLS, 0, 1};
    bench_ok(bm_halo_new(model, &options, NULL, &halo));
    packing self = {0};
    bm_field_options layout = {sizeof layout, COMPONENTS, .interleaved = interleaved};
    bench_ok(bm_field_new(halo, &layout, &self.field));
    bench_ok(bm_field_message_size(self.field, 0, &self.bytes, NULL));
    bench_require(self.bytes == cells * cells * DEPTH * COMPONENTS * 8, "one whole face is sent");
    bm_range sites;
    int64_t block = bm_halo_block_index(halo, 0, &sites);
    size_t bytes = (size_t)bm_range_count(&sites) * COMPONENTS * sizeof(double);
    self.values = malloc(bytes);
    self.message = malloc((size_t)self.bytes);
    self.copy = malloc((size_t)self.bytes + PAGE);
    bench_require(self.values && self.message && self.copy, "memory for the arrays");
    for (size_t n = 0; self.values && n < bytes / sizeof(double); n++) {
        self.values[n] = 1;
    }
    bench_ok(bm_field_bind(self.field, block, self.values, NULL));
    bm_halo_free(halo);
    bm_model_free(model);
    return self;
}

static void measure_packing(int64_t cells, int axis, bool interleaved)
{
    packing self = open_packing(cells, axis, interleaved);
    double packed = bench_best(REPEATS, pack, &self);
    double last;
    memcpy(&last, self.message + self.bytes - sizeof last, sizeof last);
    bench_require(last == 1, "the message holds the values");
    double unpacked = bench_best(REPEATS, unpack, &self);
    /* Some distances between two buffers make memcpy ten times slower, which would flatter us. */
    double copied = INFINITY;
    for (self.shift = 0; self.shift < PAGE; self.shift += PAGE / 4 + 16) {
        copied = fmin(copied, bench_best(REPEATS, copy, &self));
    }
    char what[96];
    snprintf(what, sizeof what, "%c face of %d^2, %s: pack over memcpy (unpack %.2f)", "ijk"[axis],
             (int)cells, interleaved ? "interleaved" : "planar", unpacked / copied);
    if (axis > 0) {
        bench_at_most(what, packed / copied, 2);
    } else {
        printf("%-64s %9.3g  not contiguous\n", what, packed / copied);
    }
    bm_field_free(self.field);
    free(self.values);
    free(self.message);
    free(self.copy);
}

typedef struct planning {
    bm_model *model;
    int32_t rank;
} planning;

static void plan(void *payload)
{
    planning *self = payload;
    bm_halo_options options = {sizeof options, DEPTH, BM_SITES_CELLS, self->rank, 1};
    bm_halo *halo;
    bench_ok(bm_halo_new(self->model, &options, NULL, &halo));
    bm_halo_free(halo);
}

int main(void)
{
    bm_context_free(bench_begin(1));
    for (int64_t cells = 32; cells <= 128; cells *= 2) {
        for (int n = 0; n < 6; n++) {
            measure_packing(cells, 2 - n / 2, n % 2);
        }
    }
    bm_model *model = split_box((sample_box){.blocks = {32, 32, 32}, .cells = 4, .seed = 1}, RANKS);
    double all = bench_best(2, plan, &(planning){model, -1});
    double one = bench_best(10, plan, &(planning){model, RANKS / 2});
    printf("plan for 32,768 blocks: %.3f s; for one of 512 ranks: %.4f s\n", all, one);
    bench_at_most("one rank's plan over its share of the whole", one / all * RANKS, 5);
    bm_model_free(model);
    return 0;
}
