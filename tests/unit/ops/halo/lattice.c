#include "lattice.h"

#include "model/derive/derive.h"
#include "model/geometry/motion.h"
#include "support/random.h"

enum { MOST_PIECES = 64 };

static double angle_of(const lattice *shape)
{
    return shape->sectors ? 2 * M_PI / shape->sectors : 1;
}

static bmi_vec place_at(const lattice *shape, const double index[3])
{
    double angle = angle_of(shape) * index[0] / (double)bmi_max(shape->cells[0], 1);
    return (bmi_vec){(20 + index[1]) * cos(angle), (20 + index[1]) * sin(angle), index[2]};
}

static void add_block(bm_builder *builder, const lattice *shape, bm_range whole)
{
    bmi_vec *points;
    assert_ok(BMI_NEW(points, bmi_range_points(whole)));
    for (int64_t n = 0; n < bmi_range_points(whole); n++) {
        int64_t at[3];
        bmi_range_index(whole, n, at);
        points[n] = place_at(shape, (double[]){(double)at[0], (double)at[1], (double)at[2]});
    }
    bm_block_spec spec = bmi_block_spec();
    for (int a = 0; a < 3; a++) {
        spec.size[a] = shape->cells[a] + 1;
    }
    bm_arrays arrays = {sizeof arrays, &points->x, &points->y, &points->z,
                        .stride = {3, 3 * spec.size[0], 3 * spec.size[0] * spec.size[1]}};
    assert_ok(bm_source_wrap(spec.size, &arrays, free, points, &spec.source));
    assert_ok(bm_builder_add_block(builder, &spec));
    bm_source_release(spec.source);
}

static void join_sides(bm_builder *builder, bm_range whole, int axis, const bm_motion *motion)
{
    bm_connection_spec spec = bmi_connection_spec();
    spec.range = bmi_range_side(whole, 2 * axis);
    spec.transform.offset[axis] = whole.hi[axis];
    spec.motion = motion;
    spec.flags = motion ? BM_CONNECTION_PERIODIC : 0;
    assert_ok(bm_builder_add_connection(builder, &spec));
}

static bm_model *make_whole(const lattice *shape, bm_range whole)
{
    bm_builder *builder;
    assert_ok(bm_builder_new(NULL, &builder));
    add_block(builder, shape, whole);
    bm_motion turn = bmi_motion_about((bmi_vec){0, 0, 1}, angle_of(shape));
    bm_motion shift = bmi_motion_identity();
    shift.shift[2] = (double)shape->cells[2];
    if (shape->sectors && shape->cells[0]) {
        join_sides(builder, whole, 0, shape->sectors > 1 ? &turn : NULL);
    }
    if (shape->stacked && shape->cells[2]) {
        join_sides(builder, whole, 2, &shift);
    }
    bm_model *model;
    assert_ok(bm_builder_finish(builder, &model));
    bm_builder_free(builder);
    return model;
}

static int cut_at_random(bm_range ranges[MOST_PIECES], int cuts, bmi_random *random)
{
    int count = 1;
    for (int n = 0; n < cuts && count < MOST_PIECES; n++) {
        bm_range *range = &ranges[bmi_random_below(random, count)];
        int64_t a = bmi_random_below(random, 3);
        if (range->hi[a] - range->lo[a] > 1) {
            ranges[count] = *range;
            ranges[count++].hi[a] = range->lo[a] +=
                1 + bmi_random_below(random, range->hi[a] - range->lo[a] - 1);
        }
    }
    return count;
}

bm_model *make_lattice(const lattice *shape)
{
    bm_range ranges[MOST_PIECES] = {{{0}, {shape->cells[0], shape->cells[1], shape->cells[2]}}};
    bm_model *whole = make_whole(shape, ranges[0]);
    bmi_random random = {shape->seed};
    int count = cut_at_random(ranges, shape->cuts, &random);
    bmi_part parts[MOST_PIECES];
    bmi_new_block blocks[MOST_PIECES];
    for (int n = 0; n < count; n++) {
        /* The first two pieces go through all orientations to each other as the seed counts up. */
        uint64_t number = n < 2 ? n * shape->seed : bmi_random_bits(&random);
        bm_transform turn = bmi_orientation((int)(number % BM_ORIENTATION_COUNT));
        for (int a = 0; a < 3; a++) {
            turn.sign[a] = shape->cells[a] ? turn.sign[a] : 1;
        }
        turn = bmi_align(turn, ranges[n], (int64_t[3]){0});
        parts[n] = (bmi_part){0, bmi_map_range(turn, ranges[n]), bmi_invert(turn)};
        blocks[n] = (bmi_new_block){n, 1, NULL, shape->ranks ? n % shape->ranks : -1};
    }
    bmi_block_map map = {blocks, count, parts, .part_count = count};
    bm_model *pieces;
    assert_ok(bmi_derive(&(bmi_derivation){.input = whole, .map = &map}, NULL, &pieces));
    bm_model_free(whole);
    return pieces;
}

bool lattice_place(const lattice *shape, const bm_block *piece, const int64_t site[3], bool cells,
                   bmi_vec *place)
{
    bm_transform to_whole;
    assert_ok(bm_hexa_source(bm_block_hexa(piece, 0), NULL, NULL, &to_whole));
    int64_t at[3] = {0};
    bmi_map_point(cells ? bmi_for_cells(to_whole) : to_whole, site, at);
    bool wraps[3] = {shape->sectors > 0, false, shape->stacked};
    bool inside = true;
    double index[3];
    for (int a = 0; a < 3; a++) {
        bool between = cells && shape->cells[a] > 0;
        index[a] = (double)at[a] + 0.5 * between;
        inside = inside && (wraps[a] || (at[a] >= 0 && at[a] <= shape->cells[a] - between));
    }
    *place = place_at(shape, index);
    return inside;
}
