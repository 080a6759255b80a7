/* Opens a grid and walks it as a solver would: blocks, then each block's patches.
 *
 *     walk GRID
 */
#include <blockmesh/blockmesh.h>

#include <inttypes.h>
#include <stdio.h>

static void print_range(bm_face face, const bm_range *range)
{
    printf("  %s (%" PRId64 ",%" PRId64 ",%" PRId64 ")..(%" PRId64 ",%" PRId64 ",%" PRId64 ")",
           bm_face_name(face), range->lo[0], range->lo[1], range->lo[2], range->hi[0], range->hi[1],
           range->hi[2]);
}

static void print_connection(const bm_connection *connection)
{
    bm_range range;
    bm_transform transform;
    int32_t cgns[3];
    bm_connection_range(connection, &range);
    bm_connection_transform(connection, &transform);
    bm_transform_to_cgns(&transform, 3, cgns);
    print_range(bm_connection_face(connection), &range);
    printf(" meets %s of %s, transform %d %d %d\n",
           bm_face_name(bm_connection_donor_face(connection)),
           bm_block_name(bm_connection_donor(connection)), cgns[0], cgns[1], cgns[2]);
}

static void print_boundary(const bm_boundary *boundary)
{
    bm_range range;
    bm_boundary_range(boundary, &range);
    print_range(bm_boundary_face(boundary), &range);
    printf(" is %s\n", bm_boundary_condition(boundary)->name);
}

static bm_status print_block(const bm_block *block)
{
    int64_t size[3];
    bm_block_size(block, size);
    printf("%s: %" PRId64 " x %" PRId64 " x %" PRId64 " points\n", bm_block_name(block), size[0],
           size[1], size[2]);
    for (int64_t n = 0; n < bm_block_connection_count(block); n++) {
        print_connection(bm_block_connection(block, n));
    }
    for (int64_t n = 0; n < bm_block_boundary_count(block); n++) {
        print_boundary(bm_block_boundary(block, n));
    }
    if (!bm_model_has_points(bm_block_model(block))) {
        return BM_OK;
    }
    bm_view view;
    bm_status status = bm_block_borrow_points(block, &view);
    if (status == BM_OK) {
        int64_t last = (size[0] - 1) * view.stride[0];
        printf("  i runs from (%g, %g, %g) to (%g, %g, %g)\n", view.x[0], view.y[0], view.z[0],
               view.x[last], view.y[last], view.z[last]);
        bm_view_release(&view);
    }
    return status;
}

int main(int argc, char **argv)
{
    if (argc != 2) {
        fputs("usage: walk GRID\n", stderr);
        return 2;
    }
    bm_model *model;
    bm_status status = bm_model_read(argv[1], NULL, NULL, &model);
    for (int64_t n = 0; status == BM_OK && n < bm_model_block_count(model); n++) {
        status = print_block(bm_model_block(model, n));
    }
    if (status == BM_OK) {
        printf("%" PRId64 " blocks, %" PRId64 " connections, %" PRId64 " boundaries, %" PRId64
               " points\n",
               bm_model_block_count(model), bm_model_connection_count(model),
               bm_model_boundary_count(model), bm_model_point_count(model));
    } else {
        fprintf(stderr, "%s\n", bm_error_message());
    }
    bm_model_free(model);
    return status != BM_OK;
}
