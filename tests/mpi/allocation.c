/* Makes each allocation of a write and of a read of results fail in turn, on each rank. All ranks
 * must report that or succeed anyway, and the old result must stay whole. The run under the
 * sanitizers shows that nothing leaks. */
#include "expect.h"

#include "support/context.h"

#include <stdlib.h>

/* The linker sends our calls here, but not MPI's; see meson.build. */
/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *memory, size_t size);
void *__wrap_malloc(size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *memory, size_t size);

static int64_t until_failure = -1;

void *__wrap_malloc(size_t size)
{
    return until_failure-- == 0 ? NULL : __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size)
{
    return until_failure-- == 0 ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *memory, size_t size)
{
    return until_failure-- == 0 ? NULL : __real_realloc(memory, size);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

enum { RANKS = 2, ROOM = 256 };

static int rank;
static bm_context *context;
static bm_model *model;
static bm_mpi_solution_spec spec;
static double values[ROOM];

static void open_model(void)
{
    bm_builder *builder;
    bm_block_spec block;
    bm_model *box;
    expect_ok(bm_builder_new(NULL, &builder));
    expect_ok(bm_block_spec_init(&block, sizeof block));
    memcpy(block.size, (int64_t[]){5, 3, 2}, sizeof block.size);
    expect_ok(bm_source_cartesian(block.size, (double[3]){0}, (double[]){1, 1, 1}, &block.source));
    expect_ok(bm_builder_add_block(builder, &block));
    expect_ok(bm_builder_finish(builder, &box));
    expect_ok(bm_split(box, RANKS, NULL, NULL, &model));
    bm_source_release(block.source);
    bm_builder_free(builder);
    bm_model_free(box);
}

static bm_field *make_field(void)
{
    bm_halo_options plan;
    bm_halo *halo;
    bm_field *field;
    bm_range sites;
    expect_ok(bm_halo_options_init(&plan, sizeof plan));
    plan.rank = rank;
    plan.sites = BM_SITES_POINTS;
    expect_ok(bm_halo_new(model, &plan, NULL, &halo));
    expect_ok(bm_field_new(halo, NULL, &field));
    expect_ok(bm_field_bind(field, bm_halo_block_index(halo, 0, &sites), values, NULL));
    expect(bm_halo_block_count(halo) == 1 && bm_range_count(&sites) <= ROOM);
    bm_halo_free(halo);
    return field;
}

static void set_values(double value)
{
    for (int n = 0; n < ROOM; n++) {
        values[n] = value;
    }
}

static bm_status save(const char *path, double value)
{
    set_values(value);
    return bm_mpi_write_solution(MPI_COMM_WORLD, model, path, &spec, NULL, context);
}

/* If it succeeds, each of the 3 x 3 x 2 points of this rank has `value`. */
static bm_status restore(const char *path, double value)
{
    set_values(-1);
    bm_status status = bm_mpi_read_solution(MPI_COMM_WORLD, model, path, &spec, NULL, context);
    int count = 0;
    for (int n = 0; n < ROOM; n++) {
        count += values[n] == value;
    }
    expect(status != BM_OK || count == 3 * 3 * 2);
    return status;
}

static void fail_each_allocation(bool writes, const char *path, int culprit)
{
    double stored = 0.5;
    expect_ok(save(path, stored));
    int turn = 0;
    for (int failed = true; failed; turn++) {
        until_failure = rank == culprit ? turn : -1;
        bm_status status = writes ? save(path, turn) : restore(path, stored);
        failed = until_failure < 0;
        until_failure = -1;
        MPI_Bcast(&failed, 1, MPI_INT, culprit, MPI_COMM_WORLD);
        expect(status == BM_OK || (status == BM_ERROR_MEMORY && failed));
        stored = writes && status == BM_OK ? turn : stored;
        expect_ok(writes ? restore(path, stored) : BM_OK);
    }
    expect(turn > 5);
}

int main(void)
{
    rank = begin_mpi();
    expect_ok(bm_context_new(&context));
    context->spill_above = 1;
    open_model();
    const bm_field *field = make_field();
    expect_ok(bm_mpi_solution_spec_init(&spec, sizeof spec));
    spec.fields = &field;
    spec.variables = (const char *[]){"Temperature"};
    spec.field_count = spec.variable_count = 1;
    const char *paths[] = {"flow.x", "text.xyz"};
    for (int n = 0; n < 2 * 2 * RANKS; n++) {
        fail_each_allocation(n % 2, paths[n / 2 % 2], n / 4);
    }
    bm_field_free((bm_field *)field);
    bm_model_free(model);
    bm_context_free(context);
    end_mpi();
    return EXIT_SUCCESS;
}
