/* Ranges, layouts, threads and errors of the calls for metrics, and the layers at a boundary. */
#include "measured.h"
#include "support/random.h"

static const double UNTOUCHED = -77;

/* In 2-D it is level up to i = 200, and has a pole at j = 0 that only rounding opens. */
static bmi_vec wavy(double i, double j, double k, double height)
{
    double wave = i > 200 ? height * sin(i + j) : 0;
    return (bmi_vec){(j + 1e-15) * cos(i / 99) + 5, j * sin(i / 99), k + wave * j};
}

static bm_range random_part(bmi_random *random, bm_range whole)
{
    int64_t ends[2][3];
    for (int n = 0; n < 6; n++) {
        ends[n / 3][n % 3] = bmi_random_below(random, whole.hi[n % 3] + 1);
    }
    return bmi_range_between(ends[0], ends[1]);
}

/* Any order of the axes, with either sign, padding, and some components left out. */
static bm_points random_layout(bmi_random *random, bm_range range, double *values)
{
    bm_transform turn;
    assert_ok(bm_transform_init(&turn, (int32_t)bmi_random_below(random, BM_ORIENTATION_COUNT)));
    bool interleaved = bmi_random_below(random, 2);
    bm_points points = {0};
    int64_t step = interleaved ? 3 : 1;
    for (int n = 0; n < 3; n++) {
        int a = turn.axis[n];
        points.stride[a] = turn.sign[n] * step;
        values += turn.sign[n] < 0 ? step * (range.hi[a] - range.lo[a]) : 0;
        step *= bmi_range_length(range, a) + (n == 0);
    }
    double **parts[3] = {&points.x, &points.y, &points.z};
    for (int c = 0; c < 3; c++) {
        *parts[c] = bmi_random_below(random, 4) ? values + c * (interleaved ? 1 : step) : NULL;
    }
    return points;
}

/* Compares what was written, and puts UNTOUCHED back. */
static void take_back(const measured *whole, const bmi_vec *expected, bm_range range,
                      const bm_points *points)
{
    double *const parts[3] = {points->x, points->y, points->z};
    for (int64_t n = 0; n < bmi_range_points(range); n++) {
        int64_t at[3];
        bmi_range_index(range, n, at);
        bmi_vec value = expected[place_in(whole, at)];
        const double wanted[3] = {value.x, value.y, value.z};
        for (int c = 0; c < 3; c++) {
            double *found = parts[c] ? parts[c] + bmi_offset_in(range, at, points->stride) : NULL;
            if (found) {
                assert_that(*found == wanted[c] && signbit(*found) == signbit(wanted[c]),
                            "site %d of %s differs", (int)n, bmi_range_text(range).text);
                *found = UNTOUCHED;
            }
        }
    }
}

static void assert_parts_match(const bm_block *block, int axis, const bm_context *context,
                               bmi_random *random)
{
    measured whole = measure(block, axis);
    int64_t room = 6 * whole.count;
    double *values = malloc(2 * (size_t)room * sizeof *values);
    for (int64_t n = 0; n < 2 * room; n++) {
        values[n] = UNTOUCHED;
    }
    for (int trial = 0; trial < 12; trial++) {
        bm_range part = trial ? random_part(random, whole.range) : whole.range;
        bm_points sizes = random_layout(random, part, values);
        bm_points centres = random_layout(random, part, values + room);
        if (axis == CELLS) {
            sizes.y = sizes.z = NULL;
            assert_ok(
                bm_block_cell_metrics(block, &part, context, sizes.x, sizes.stride, &centres));
        } else {
            assert_ok(bm_block_face_metrics(block, axis, &part, context, &sizes, &centres));
        }
        take_back(&whole, whole.sizes, part, &sizes);
        take_back(&whole, whole.centres, part, &centres);
    }
    for (int64_t n = 0; n < 2 * room; n++) {
        assert_that(values[n] == UNTOUCHED, "a value beside the range was written");
    }
    free(values);
    measured_free(&whole);
}

START_TEST(any_range_and_layout_gives_the_same_bits)
{
    static const int64_t sizes[][3] = {
        {270, 3, 3}, {4, 11, 12}, {270, 6, 1}, {300, 1, 1}, {12, 1500, 1}};
    shape grid = {.start = {0, _i % 5 == 3}, .place = wavy, .orientation = 11 * _i % 48};
    grid.parameter = _i < 5 ? 1e-4 : 0.2;
    memcpy(grid.size, sizes[_i % 5], sizeof grid.size);
    bm_model *model = make_shapes(&grid, 1);
    const bm_block *block = bm_model_block(model, 0);
    bm_context *context;
    assert_ok(bm_context_new(&context));
    assert_ok(bm_context_set_threads(context, 1 + _i % 3));
    bmi_random random = {(uint64_t)_i};
    for (int axis = CELLS; axis < 3; axis++) {
        if (axis == CELLS || block->size[axis] > 1) {
            assert_parts_match(block, axis, context, &random);
        }
    }
    bm_context_free(context);
    bm_model_free(model);
}
END_TEST

/* A left-handed lattice that counts the points that it gives, and fails once that is negative. */
static bm_status counted_points(const bm_range *range, const bm_points *points, void *payload)
{
    int64_t *count = payload;
    if (*count < 0) {
        return bm_error_set(BM_ERROR_IO, NULL, -1, -1, "the disk is gone");
    }
    for (int64_t n = 0; n < bmi_range_points(*range); n++, ++*count) {
        int64_t at[3];
        bmi_range_index(*range, n, at);
        int64_t place = bmi_offset_in(*range, at, points->stride);
        points->x[place] = (double)at[0];
        points->y[place] = -2 * (double)at[1];
        points->z[place] = (double)at[2];
    }
    return BM_OK;
}

START_TEST(a_range_of_a_huge_block_reads_few_points)
{
    int64_t count = 0;
    bm_block_spec spec = {sizeof spec, .size = {50000, 50000, 50000}};
    bm_source_callbacks callbacks = {sizeof callbacks, .points = counted_points};
    bm_builder *builder;
    assert_ok(bm_source_from_callbacks(spec.size, &callbacks, NULL, &count, &spec.source));
    assert_ok(bm_builder_new(NULL, &builder));
    assert_ok(bm_builder_add_block(builder, &spec));
    bm_source_release(spec.source);
    bm_model *model = finish_shapes(builder);
    const bm_block *block = bm_model_block(model, 0);
    bm_range two = {{40000, 7, 9}, {40001, 7, 9}};
    double values[2];
    count = 0;
    assert_ok(bm_block_cell_metrics(block, &two, NULL, NULL, NULL, &(bm_points){.x = values}));
    ck_assert(count == 12 && values[1] == 40001.5);
    assert_ok(bm_block_cell_metrics(block, &two, NULL, values, NULL, NULL));
    ck_assert(count <= 24 + 27 * 8 && values[1] == 2);
    count = -1;
    assert_fails(bm_block_cell_metrics(block, &two, NULL, values, NULL, NULL), BM_ERROR_IO, "gone");
    assert_fails(bm_block_face_metrics(block, 1, &two, NULL, NULL, &(bm_points){.y = values}),
                 BM_ERROR_IO, "gone");
    bm_model_free(model);
}
END_TEST

START_TEST(wrong_arguments_are_explained)
{
    bm_model *model = make_shapes(&(shape){{3, 1, 4}, .name = "sheet"}, 1);
    const bm_block *block = bm_model_block(model, 0);
    bm_range points = {{0, 0, 0}, {2, 0, 3}};
    bm_boundary_layer layer;
    assert_fails(bm_block_cell_metrics(block, &points, NULL, NULL, NULL, NULL), BM_ERROR_ARGUMENT,
                 "cells of block 'sheet', (0,0,0)..(1,0,2)");
    assert_fails(bm_block_face_metrics(block, 2, &points, NULL, NULL, NULL), BM_ERROR_ARGUMENT,
                 "k faces of block 'sheet', (0,0,0)..(1,0,3)");
    assert_fails(bm_block_face_metrics(block, 1, NULL, NULL, NULL, NULL), BM_ERROR_ARGUMENT,
                 "flat along j");
    assert_fails(bm_block_face_metrics(block, -1, NULL, NULL, NULL, NULL), BM_ERROR_ARGUMENT,
                 "axis");
    assert_fails(bm_boundary_cells(bm_model_boundary(model, 0), 0, &layer), BM_ERROR_ARGUMENT,
                 "at least 1");
    bm_model_free(model);

    model = make_box((sample_box){.blocks = {1, 1, 1}, .no_points = true});
    assert_ok(bm_boundary_cells(bm_model_boundary(model, 0), 1, &layer));
    assert_fails(bm_boundary_normals(bm_model_boundary(model, 0), &(bm_points){0}),
                 BM_ERROR_NO_POINTS, "metrics");
    bm_model_free(model);
}
END_TEST

/* The ghosts of all layers must be just those that a halo plan leaves to the solver. */
START_TEST(layers_fill_the_gaps_of_a_halo)
{
    enum { DEPTH = 3 };
    sample_box box = {{2, 2, _i % 2}, 3, .seed = 1 + _i, .mirrored = true, .bricks = true};
    bm_model *model = make_box(box);
    bm_halo *halo;
    bm_halo_options options = {sizeof options, DEPTH, BM_SITES_CELLS, -1, 0};
    assert_ok(bm_halo_new(model, &options, NULL, &halo));
    for (int64_t n = 0; n < DEPTH * bm_model_boundary_count(model); n++) {
        const bm_boundary *boundary = bm_model_boundary(model, n / DEPTH);
        bm_boundary_layer layer;
        assert_ok(bm_boundary_cells(boundary, 1 + n % DEPTH, &layer));
        int64_t in_gaps = 0;
        for (int64_t g = 0; g < bm_halo_gap_count(halo); g++) {
            int64_t block;
            bm_range gap;
            assert_ok(bm_halo_gap(halo, g, &block, &gap, NULL));
            if (block == bm_block_index(bm_boundary_block(boundary)) &&
                bm_range_intersect(&gap, &layer.ghosts, &gap)) {
                in_gaps += bm_range_count(&gap);
            }
        }
        ck_assert_int_eq(in_gaps, bm_boundary_cell_count(boundary));
        ck_assert_int_eq(bm_range_count(&layer.faces), in_gaps);
        for (int a = 0; a < 3; a++) {
            int64_t across = a == bm_boundary_face(boundary) / 2;
            ck_assert_int_eq(layer.step[a], across * layer.sign * (2 * (n % DEPTH) + 1));
            ck_assert_int_eq(layer.inside.hi[a] + layer.step[a], layer.ghosts.hi[a]);
            ck_assert_int_eq(layer.inside.lo[a] + layer.ghosts.lo[a] + across,
                             2 * layer.faces.lo[a]);
        }
    }
    bm_halo_free(halo);
    bm_model_free(model);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, any_range_and_layout_gives_the_same_bits, 0, 9);
    tcase_add_test(tests, a_range_of_a_huge_block_reads_few_points);
    tcase_add_test(tests, wrong_arguments_are_explained);
    tcase_add_loop_test(tests, layers_fill_the_gaps_of_a_halo, 0, 4);
}
