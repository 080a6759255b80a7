/* Carries a cell field onto a merged grid and back, as a solver does with a restart file.
 *
 *     carry_field [GRID]
 *
 * Each hexa of the merged grid knows its source block and the transform that leads there. The field
 * here is a function of the cell's centre, so it can be checked on the merged grid too. Without a
 * file the grid is two blocks whose axes run different ways. */
#include <blockmesh/blockmesh.h>

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* One value for each cell: block by block, with i fastest. */
typedef struct field {
    const bm_model *model;
    int64_t *first; /* for each block */
    double *values;
} field;

static void check(bm_status status)
{
    if (status != BM_OK) {
        fprintf(stderr, "%s\n", bm_error_message());
        exit(EXIT_FAILURE);
    }
}

static field new_field(const bm_model *model)
{
    field made = {model, calloc((size_t)bm_model_block_count(model), sizeof(int64_t)),
                  calloc((size_t)bm_model_cell_count(model), sizeof(double))};
    if (!made.first || !made.values) {
        fputs("out of memory\n", stderr);
        exit(EXIT_FAILURE);
    }
    for (int64_t b = 1; b < bm_model_block_count(model); b++) {
        made.first[b] = made.first[b - 1] + bm_block_cell_count(bm_model_block(model, b - 1));
    }
    return made;
}

static double *value_at(const field *values, int64_t block, const int64_t cell[3])
{
    int64_t size[3];
    check(bm_block_size(bm_model_block(values->model, block), size));
    int64_t n = 0;
    for (int a = 2; a >= 0; a--) {
        n = n * (size[a] > 1 ? size[a] - 1 : 1) + cell[a];
    }
    return &values->values[values->first[block] + n];
}

/* Gives cell `n` of a range of points, and returns 0 after the last. */
static int nth_cell(const bm_range *points, int64_t n, int64_t cell[3])
{
    for (int a = 0; a < 3; a++) {
        int64_t count = points->hi[a] > points->lo[a] ? points->hi[a] - points->lo[a] : 1;
        cell[a] = points->lo[a] + n % count;
        n /= count;
    }
    return n == 0;
}

/* Copies every cell from the input's field to the merged grid's, or the other way. */
static void carry(const field *input, const field *merged, int backwards)
{
    for (int64_t h = 0; h < bm_model_hexa_count(merged->model); h++) {
        const bm_hexa *hexa = bm_model_hexa(merged->model, h);
        bm_range range;
        int64_t source;
        bm_transform to_source;
        check(bm_hexa_range(hexa, &range));
        check(bm_hexa_source(hexa, &source, NULL, &to_source));
        int64_t cell[3];
        for (int64_t n = 0; nth_cell(&range, n, cell); n++) {
            int64_t source_cell[3];
            check(bm_transform_apply_cell(&to_source, cell, source_cell));
            double *here = value_at(merged, bm_block_index(bm_hexa_block(hexa)), cell);
            double *there = value_at(input, source, source_cell);
            *(backwards ? there : here) = *(backwards ? here : there);
        }
    }
}

/* The mean of x + 2y + 3z over a cell's corners. */
static double sample(const bm_view *points, const int64_t size[3], const int64_t cell[3])
{
    double sum = 0;
    for (int corner = 0; corner < 8; corner++) {
        int64_t n = 0;
        for (int a = 0; a < 3; a++) {
            n += (cell[a] + (size[a] > 1 && corner >> a & 1)) * points->stride[a];
        }
        sum += points->x[n] + 2 * points->y[n] + 3 * points->z[n];
    }
    return sum / 8;
}

static field sample_field(const bm_model *model)
{
    field made = new_field(model);
    for (int64_t b = 0; b < bm_model_block_count(model); b++) {
        int64_t size[3];
        int64_t cell[3];
        bm_view points;
        check(bm_block_size(bm_model_block(model, b), size));
        check(bm_block_borrow_points(bm_model_block(model, b), &points));
        bm_range whole = {{0, 0, 0}, {size[0] - 1, size[1] - 1, size[2] - 1}};
        for (int64_t n = 0; nth_cell(&whole, n, cell); n++) {
            *value_at(&made, b, cell) = sample(&points, size, cell);
        }
        bm_view_release(&points);
    }
    return made;
}

/* The largest difference, as a share of the largest value. Frees both fields. */
static double compare(field a, field b)
{
    double gap = 0;
    double largest = 0;
    for (int64_t n = 0; n < bm_model_cell_count(a.model); n++) {
        gap = fmax(gap, fabs(a.values[n] - b.values[n]));
        largest = fmax(largest, fabs(a.values[n]));
    }
    free(a.first);
    free(a.values);
    free(b.first);
    free(b.values);
    return gap > 0 ? gap / largest : 0;
}

static bm_model *build_pair(void)
{
    static const double origins[2][3] = {{0, 0, 0}, {8, 3, 0}};
    static const double spacings[2][3] = {{1, 1, 1}, {-1, -1, 1}};
    bm_builder *builder;
    check(bm_builder_new(NULL, &builder));
    for (int n = 0; n < 2; n++) {
        bm_block_spec block;
        check(bm_block_spec_init(&block, sizeof block));
        for (int a = 0; a < 3; a++) {
            block.size[a] = 5 - a;
        }
        check(bm_source_cartesian(block.size, origins[n], spacings[n], &block.source));
        check(bm_builder_add_block(builder, &block));
        bm_source_release(block.source);
    }
    bm_connection_spec join;
    check(bm_connection_spec_init(&join, sizeof join));
    join.range = (bm_range){{4, 0, 0}, {4, 3, 2}};
    join.donor = 1;
    join.transform = (bm_transform){{0, 1, 2}, {-1, -1, 1}, {8, 3, 0}};
    check(bm_builder_add_connection(builder, &join));
    bm_model *model;
    check(bm_builder_finish(builder, &model));
    bm_builder_free(builder);
    return model;
}

int main(int argc, char **argv)
{
    bm_model *model;
    bm_model *merged;
    if (argc > 1) {
        check(bm_model_read(argv[1], NULL, NULL, &model));
    } else {
        model = build_pair();
    }
    check(bm_merge(model, NULL, NULL, &merged));

    field before = sample_field(model);
    field carried = new_field(merged);
    field after = new_field(model);
    carry(&before, &carried, 0);
    carry(&after, &carried, 1);

    /* The two copies of a seam may differ a little, and the merged grid has only one. */
    int in_place = compare(sample_field(merged), carried) < 1e-4;
    int unchanged = compare(before, after) == 0;
    printf("%" PRId64 " cells went from %" PRId64 " blocks to %" PRId64 " (%s) and back (%s)\n",
           bm_model_cell_count(model), bm_model_block_count(model), bm_model_block_count(merged),
           in_place ? "each in its place" : "MISPLACED", unchanged ? "unchanged" : "CHANGED");
    bm_model_free(model);
    bm_model_free(merged);
    return in_place && unchanged ? EXIT_SUCCESS : EXIT_FAILURE;
}
