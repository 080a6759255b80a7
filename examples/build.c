/* Makes a model from the program's own arrays, and writes it: the flow over a bump, in two blocks.
 *
 *     build [OUT]
 */
#include <blockmesh/blockmesh.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { NI = 17, NJ = 9 };

static const int64_t SIZE[3] = {NI, NJ, 1};

static void check(bm_status status)
{
    if (status != BM_OK) {
        fprintf(stderr, "%s\n", bm_error_message());
        exit(EXIT_FAILURE);
    }
}

static void add_block(bm_builder *builder, const char *name, double start)
{
    double x[NJ][NI];
    double y[NJ][NI];
    for (int j = 0; j < NJ; j++) {
        for (int i = 0; i < NI; i++) {
            x[j][i] = start + 2.0 * i / (NI - 1);
            double floor = 0.2 * exp(-4 * x[j][i] * x[j][i]);
            y[j][i] = floor + (1 - floor) * j / (NJ - 1);
        }
    }
    bm_arrays arrays;
    bm_arrays_init(&arrays, sizeof arrays);
    arrays.x = &x[0][0];
    arrays.y = &y[0][0];

    bm_block_spec block;
    bm_block_spec_init(&block, sizeof block);
    block.name = name;
    for (int a = 0; a < 3; a++) {
        block.size[a] = SIZE[a];
    }
    check(bm_source_copy(SIZE, &arrays, &block.source));
    check(bm_builder_add_block(builder, &block));
    bm_source_release(block.source);
}

static void add_boundary(bm_builder *builder, int64_t block, bm_face face, bm_condition condition)
{
    bm_boundary_spec boundary;
    bm_boundary_spec_init(&boundary, sizeof boundary);
    boundary.block = block;
    boundary.condition = condition;
    check(bm_face_range(face, SIZE, &boundary.range));
    check(bm_builder_add_boundary(builder, &boundary));
}

/* One call states both sides. The transform starts as the identity, and needs only its shift. */
static void join_blocks(bm_builder *builder)
{
    bm_connection_spec join;
    bm_range donor_range;
    bm_connection_spec_init(&join, sizeof join);
    join.block = 0;
    join.donor = 1;
    check(bm_face_range(BM_FACE_IMAX, SIZE, &join.range));
    check(bm_face_range(BM_FACE_IMIN, SIZE, &donor_range));
    check(bm_transform_align(&join.transform, &join.range, &donor_range));
    check(bm_builder_add_connection(builder, &join));
}

int main(int argc, char **argv)
{
    bm_builder *builder;
    check(bm_builder_new(NULL, &builder));
    add_block(builder, "upstream", -2);
    add_block(builder, "downstream", 0);
    join_blocks(builder);
    add_boundary(builder, 0, BM_FACE_IMIN, (bm_condition){.name = "inlet", .type = "BCInflow"});
    add_boundary(builder, 1, BM_FACE_IMAX, (bm_condition){.name = "outlet", .type = "BCOutflow"});
    for (int block = 0; block < 2; block++) {
        add_boundary(builder, block, BM_FACE_JMIN,
                     (bm_condition){.name = "bump", .type = "BCWall"});
        add_boundary(builder, block, BM_FACE_JMAX,
                     (bm_condition){.name = "roof", .type = "BCWall"});
    }
    bm_model *model;
    check(bm_builder_finish(builder, &model));
    bm_builder_free(builder);

    const char *path = argc > 1 ? argv[1] : "bump.grd";
    check(bm_model_write(model, path, NULL, NULL));
    printf("wrote %s\n", path);
    bm_model_free(model);
    return EXIT_SUCCESS;
}
