/* The wall of a pipe, as four blocks in a ring: i runs outwards, j round the axis and k along it.
 * The points come from a formula, so a rank computes only those of its own pieces. */
#include "heat.h"

#include <math.h>
#include <stdlib.h>

enum { SECTORS = 4 };

static const double PI = 3.14159265358979323846;

typedef struct sector {
    int64_t number;
    int64_t cells[3];
} sector;

static bm_status compute_points(const bm_range *range, const bm_points *points, void *payload)
{
    const sector *self = payload;
    int64_t round = SECTORS * self->cells[1];
    double *outputs[3] = {points->x, points->y, points->z};
    FOR_EACH (at, *range) {
        double radius = 1 + (double)at[0] / (double)self->cells[0];
        int64_t turn = (self->number * self->cells[1] + at[1]) % round;
        double angle = 2 * PI * (double)turn / (double)round;
        double xyz[3] = {radius * cos(angle), radius * sin(angle),
                         (double)at[2] / (double)self->cells[2]};
        int64_t n = 0;
        for (int a = 0; a < 3; a++) {
            n += (at[a] - range->lo[a]) * points->stride[a];
        }
        for (int a = 0; a < 3; a++) {
            if (outputs[a]) {
                outputs[a][n] = xyz[a];
            }
        }
    }
    return BM_OK;
}

static void add_sector(bm_builder *builder, int64_t number, const int64_t size[3])
{
    sector *shape = allocate(1, sizeof *shape);
    *shape = (sector){number, {size[0] - 1, size[1] - 1, size[2] - 1}};
    bm_source_callbacks callbacks;
    check(bm_source_callbacks_init(&callbacks, sizeof callbacks));
    callbacks.points = compute_points;
    bm_block_spec block;
    check(bm_block_spec_init(&block, sizeof block));
    for (int a = 0; a < 3; a++) {
        block.size[a] = size[a];
    }
    check(bm_source_from_callbacks(size, &callbacks, free, shape, &block.source));
    check(bm_builder_add_block(builder, &block));
    bm_source_release(block.source);
}

static void join_to_next(bm_builder *builder, int64_t number, const int64_t size[3])
{
    bm_connection_spec join;
    check(bm_connection_spec_init(&join, sizeof join));
    join.block = number;
    join.donor = (number + 1) % SECTORS;
    join.transform.offset[1] = -(size[1] - 1);
    check(bm_face_range(BM_FACE_JMAX, size, &join.range));
    check(bm_builder_add_connection(builder, &join));
}

bm_model *make_pipe(int64_t cells)
{
    int64_t size[3] = {cells + 1, 2 * cells + 1, cells + 1};
    bm_builder *builder;
    check(bm_builder_new(NULL, &builder));
    for (int n = 0; n < SECTORS; n++) {
        add_sector(builder, n, size);
    }
    for (int n = 0; n < SECTORS; n++) {
        join_to_next(builder, n, size);
    }
    bm_model *model;
    check(bm_builder_finish(builder, &model));
    bm_builder_free(builder);
    return model;
}
