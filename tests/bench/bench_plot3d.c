/* Plot3D of four million points on two threads, against the C library. */
#include "bench.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { THREADS = 2, REPEATS = 7 };

typedef struct trial {
    const bm_context *context;
    const bm_model *model;
    const char *path;
    double checksum;
} trial;

static int64_t file_size(const char *path)
{
    struct stat facts;
    bench_require(stat(path, &facts) == 0, "a file is missing");
    return facts.st_size;
}

/* Gives the block's x, y and z one after the other, and returns their end. */
static double *copy_block(const bm_block *block, double *values)
{
    int64_t count = bm_block_point_count(block);
    bm_points points = {values, values + count, values + 2 * count, {0}};
    bench_ok(bm_block_copy_points(block, NULL, &points));
    return values + 3 * count;
}

static void write_with_fprintf(void *payload)
{
    const trial *self = payload;
    FILE *stream = fopen(self->path, "w");
    bench_require(stream, "cannot create a file");
    for (int64_t n = 0; n < bm_model_block_count(self->model); n++) {
        const bm_block *block = bm_model_block(self->model, n);
        double *values = malloc((size_t)bm_block_point_count(block) * 3 * sizeof *values);
        for (int64_t v = 0, count = copy_block(block, values) - values; v < count; v++) {
            fprintf(stream, v % 4 == 3 ? "%.17g\n" : "%.17g ", values[v]);
        }
        free(values);
    }
    bench_require(fclose(stream) == 0, "cannot write a file");
}

static void write_with_library(void *payload)
{
    const trial *self = payload;
    bench_ok(bm_model_write(self->model, self->path, NULL, self->context));
}

static void read_with_fread(void *payload)
{
    const trial *self = payload;
    size_t size = (size_t)file_size(self->path);
    char *bytes = malloc(size);
    FILE *stream = fopen(self->path, "rb");
    bench_require(stream && fread(bytes, 1, size, stream) == size, "cannot read a file");
    fclose(stream);
    free(bytes);
}

static bm_model *open_model(const trial *self)
{
    bm_read_options options;
    bm_read_options_init(&options, sizeof options);
    options.connect = 0;
    bm_model *model;
    bench_ok(bm_model_read(self->path, &options, self->context, &model));
    return model;
}

/* As a solver would, on its own thread and into its own fresh memory. */
static void read_with_library(void *payload)
{
    trial *self = payload;
    bm_model *model = open_model(self);
    double *values = malloc((size_t)bm_model_point_count(model) * 3 * sizeof *values);
    double *end = values;
    self->checksum = 0;
    for (int64_t n = 0; n < bm_model_block_count(model); n++) {
        end = copy_block(bm_model_block(model, n), end);
        self->checksum += end[-1];
    }
    free(values);
    bm_model_free(model);
}

static void load_with_library(void *payload)
{
    const trial *self = payload;
    bm_model *model = open_model(self);
    bm_model *loaded;
    bench_ok(bm_model_load(model, self->context, &loaded));
    bm_model_free(loaded);
    bm_model_free(model);
}

static double checksum_of(const bm_model *model)
{
    double sum = 0;
    for (int64_t n = 0; n < bm_model_block_count(model); n++) {
        int64_t size[3];
        double point[3];
        bench_ok(bm_block_size(bm_model_block(model, n), size));
        bench_ok(bm_block_point(bm_model_block(model, n),
                                (int64_t[]){size[0] - 1, size[1] - 1, size[2] - 1}, point));
        sum += point[2];
    }
    return sum;
}

static void measure_binary(const bm_context *context, int64_t blocks, int64_t cells)
{
    bm_model *model =
        make_box((sample_box){{blocks, blocks, blocks}, cells, .seed = 1, .bare = true});
    trial binary = {context, model, "box.x", 0};
    write_with_library(&binary);
    unlink("box.nmf");
    /* In turns, so that a busy spell of the machine hits them alike. */
    double plain = INFINITY;
    double copying = INFINITY;
    double loading = INFINITY;
    for (int n = 0; n < REPEATS; n++) {
        plain = fmin(plain, bench_best(1, read_with_fread, &binary));
        copying = fmin(copying, bench_best(1, read_with_library, &binary));
        loading = fmin(loading, bench_best(1, load_with_library, &binary));
    }
    char what[80];
    snprintf(what, sizeof what, "binary, %d blocks: copy out / fread",
             (int)bm_model_block_count(model));
    bench_at_most(what, copying / plain, 1.2);
    bench_require(binary.checksum == checksum_of(model), "the points differ");
    snprintf(what, sizeof what, "binary, %d blocks: bm_model_load / fread",
             (int)bm_model_block_count(model));
    bench_at_most(what, loading / plain, 1.2);
    bm_model_free(model);
}

/* Replacing a file costs the file system more than making one, which is all that fprintf does. */
static void write_afresh(void *payload)
{
    trial *self = payload;
    static const char *const paths[] = {"a.xyz", "b.xyz", "c.xyz"};
    self->path = paths[self->path == paths[0] ? 1 : self->path == paths[1] ? 2 : 0];
    write_with_library(self);
}

static void measure_text(const bm_context *context)
{
    bm_model *model = make_box((sample_box){{4, 4, 4}, 39, .seed = 1});
    trial text = {context, model, "plain.txt", 0};
    double plain = bench_best(1, write_with_fprintf, &text);
    unlink(text.path);
    bench_at_least("text: fprintf / write", plain / bench_best(3, write_afresh, &text), 8);
    read_with_library(&text);
    bench_require(text.checksum == checksum_of(model), "the points differ");
    bm_model_free(model);
}

int main(void)
{
    bm_context *context = bench_begin(THREADS);
    measure_binary(context, 4, 39);
    measure_binary(context, 18, 8);
    measure_text(context);
    bm_context_free(context);
    return 0;
}
