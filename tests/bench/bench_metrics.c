/* All metrics of a grid, on one thread, against a memcpy of as many bytes. */
#include "bench.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { REPEATS = 7, PAGE = 4096 };

typedef struct measuring {
    bm_model *model;
    bool interleaved;
    double *values;
    char *copy;
    int64_t count; /* of the values that are written */
    int shift;
} measuring;

/* Takes room for a vector at each of `size` sites. */
static bm_points take_vectors(measuring *self, const int64_t size[3])
{
    double *first = self->values + self->count;
    int64_t sites = size[0] * size[1] * size[2];
    self->count += 3 * sites;
    return self->interleaved
               ? (bm_points){first, first + 1, first + 2, {3, 3 * size[0], 3 * size[0] * size[1]}}
               : (bm_points){first, first + sites, first + 2 * sites, {0}};
}

static void measure_block(measuring *self, const bm_block *block)
{
    int64_t size[3];
    bench_ok(bm_block_size(block, size));
    for (int a = 0; a < 3; a++) {
        size[a] -= size[a] > 1;
    }
    double *volumes = self->values + self->count;
    self->count += bm_block_cell_count(block);
    bm_points centroids = take_vectors(self, size);
    bench_ok(bm_block_cell_metrics(block, NULL, NULL, volumes, NULL, &centroids));
    for (int axis = 0; axis < bm_block_dimension(block); axis++) {
        size[axis]++;
        bm_points areas = take_vectors(self, size);
        bm_points centres = take_vectors(self, size);
        bench_ok(bm_block_face_metrics(block, axis, NULL, NULL, &areas, &centres));
        size[axis]--;
    }
}

static void measure(void *payload)
{
    measuring *self = payload;
    self->count = 0;
    for (int64_t b = 0; b < bm_model_block_count(self->model); b++) {
        measure_block(self, bm_model_block(self->model, b));
    }
}

static void copy(void *payload)
{
    measuring *self = payload;
    memcpy(self->copy + self->shift, self->values, (size_t)self->count * sizeof(double));
}

static void compare(const char *what, bm_model *model, bool interleaved)
{
    size_t bytes = 22 * (size_t)bm_model_point_count(model) * sizeof(double);
    measuring self = {model, interleaved, .values = malloc(bytes), .copy = malloc(bytes + PAGE)};
    bench_require(self.values && self.copy, "memory for the arrays");
    double measured = bench_best(REPEATS, measure, &self);
    /* Some distances between two buffers make memcpy far slower, which would flatter us. */
    double copied = INFINITY;
    for (self.shift = 0; self.shift < PAGE; self.shift += PAGE / 4 + 16) {
        copied = fmin(copied, bench_best(3, copy, &self));
    }
    for (int64_t n = 0; self.values && n < bm_block_cell_count(bm_model_block(model, 0)); n++) {
        bench_require(self.values[n] > 0, "the volumes are positive");
    }
    char line[128];
    snprintf(line, sizeof line, "%s (%.1f ns a cell), over memcpy", what,
             1e9 * measured / (double)bm_model_cell_count(model));
    bench_at_most(line, measured / copied, 3);
    free(self.values);
    free(self.copy);
}

int main(void)
{
    bm_context_free(bench_begin(1));
    bm_model *model = make_box((sample_box){.blocks = {1, 1, 1}, .cells = 128});
    compare("one block of 128^3", model, false);
    compare("the same, interleaved", model, true);
    bm_model_free(model);
    model = make_box((sample_box){.blocks = {4, 4, 4}, .cells = 32, .seed = 1, .mirrored = true});
    compare("64 blocks of 32^3", model, false);
    bm_model_free(model);
    model = make_box((sample_box){.blocks = {8, 8, 8}, .cells = 16, .seed = 1, .mirrored = true});
    compare("512 blocks of 16^3", model, false);
    bm_model_free(model);
    model = make_box((sample_box){.blocks = {2, 2, 0}, .cells = 700});
    compare("4 plane blocks of 700^2", model, false);
    bm_model_free(model);
    return 0;
}
