/* Ghosts without a single donor, value types, and arguments that are refused. */
#include "lattice.h"
#include "model/derive/derive.h"
#include "model/geometry/motion.h"

enum { CELLS = 4, HAS_DONOR = -1 };

/* Blocks without points, square in i and j. */
static bm_builder *begin_with_planes(int blocks, int64_t planes)
{
    bm_builder *builder;
    assert_ok(bm_builder_new(NULL, &builder));
    bm_block_spec spec = bmi_block_spec();
    spec.size[0] = spec.size[1] = CELLS + 1;
    spec.size[2] = planes;
    for (int n = 0; n < blocks; n++) {
        assert_ok(bm_builder_add_block(builder, &spec));
    }
    return builder;
}

static bm_builder *begin(int blocks)
{
    return begin_with_planes(blocks, 1);
}

static bm_model *finish(bm_builder *builder)
{
    bm_model *model;
    assert_ok(bm_builder_finish(builder, &model));
    bm_builder_free(builder);
    return model;
}

static void join(bm_builder *builder, int64_t block, bm_range range, int64_t donor,
                 bm_transform transform, uint32_t flags, const bm_motion *motion)
{
    bm_connection_spec spec = bmi_connection_spec();
    spec.block = block;
    spec.range = range;
    spec.donor = donor;
    spec.transform = transform;
    spec.flags = flags;
    spec.motion = motion;
    assert_ok(bm_builder_add_connection(builder, &spec));
}

static const bm_range IMIN = {{0, 0, 0}, {0, CELLS, 0}};
static const bm_transform ONTO_JMIN = {{1, 0, 2}, {-1, 1, 1}, {0, 0, 0}};

/* Blocks round their common point (0, 0), each one's imin on the next one's jmin. */
static bm_model *make_fan(int blocks, bool closed)
{
    bm_builder *builder = begin(blocks);
    for (int n = 0; n < blocks - !closed; n++) {
        join(builder, n, IMIN, (n + 1) % blocks, ONTO_JMIN, 0, NULL);
    }
    return finish(builder);
}

static bm_halo *plan_with(bm_model *model, bm_halo_options options)
{
    options.struct_size = sizeof options;
    options.rank = -1;
    bm_halo *halo;
    assert_ok(bm_halo_new(model, &options, NULL, &halo));
    bm_model_free(model);
    return halo;
}

static bm_halo *plan(bm_model *model, int32_t sites)
{
    return plan_with(model, (bm_halo_options){.depth = 2, .sites = sites, .corners = 1});
}

/* The kind of gap that a ghost of block 0 lies in, or HAS_DONOR. It must be listed just once. */
static int32_t fate_at(const bm_halo *halo, const int64_t site[3])
{
    int listed = 0;
    int32_t fate = HAS_DONOR;
    for (int64_t n = 0; n < bm_halo_transfer_count(halo); n++) {
        bm_transfer transfer;
        assert_ok(bm_halo_transfer(halo, n, &transfer));
        listed += transfer.block == 0 && bm_range_contains(&transfer.range, site);
    }
    for (int64_t n = 0; n < bm_halo_gap_count(halo); n++) {
        int64_t block;
        bm_range range;
        int32_t kind;
        assert_ok(bm_halo_gap(halo, n, &block, &range, &kind));
        if (block == 0 && bm_range_contains(&range, site)) {
            listed++;
            fate = kind;
        }
    }
    ck_assert_int_eq(listed, 1);
    return fate;
}

static int32_t fate_of(const bm_halo *halo, int64_t i, int64_t j)
{
    return fate_at(halo, (int64_t[3]){i, j, 0});
}

START_TEST(only_four_blocks_round_a_point_fill_the_corner)
{
    for (int blocks = 2; blocks <= 8; blocks++) {
        bm_halo *halo = plan(make_fan(blocks, true), _i);
        /* With two blocks both ways lead back home, and to the same site. */
        bool regular = blocks == 4 || blocks == 2;
        ck_assert_int_eq(fate_of(halo, -1, -2), regular ? HAS_DONOR : BM_GAP_IRREGULAR);
        ck_assert_int_eq(fate_of(halo, -2, 0), HAS_DONOR);
        ck_assert_int_eq(fate_of(halo, -1, CELLS + 1), BM_GAP_BOUNDARY);
        bm_halo_free(halo);
    }
}
END_TEST

START_TEST(a_corner_that_one_way_cannot_reach_is_irregular)
{
    bm_halo *halo = plan(make_fan(3, false), _i);
    ck_assert_int_eq(fate_of(halo, -1, -1), BM_GAP_IRREGULAR);
    ck_assert_int_eq(fate_of(halo, 1, -1), BM_GAP_BOUNDARY);
    bm_halo_free(halo);
}
END_TEST

START_TEST(a_sector_fills_its_axis_only_if_four_make_a_circle)
{
    for (int sectors = 3; sectors <= 6; sectors++) {
        bm_builder *builder = begin(1);
        bm_motion turn = bmi_motion_about((bmi_vec){0, 0, 1}, -2 * M_PI / sectors);
        join(builder, 0, IMIN, 0, ONTO_JMIN, BM_CONNECTION_PERIODIC, &turn);
        bm_halo *halo = plan(finish(builder), _i);
        ck_assert_int_eq(fate_of(halo, -1, -1), sectors == 4 ? HAS_DONOR : BM_GAP_IRREGULAR);
        bm_halo_free(halo);
    }
}
END_TEST

START_TEST(a_corner_that_is_left_out_is_a_skipped_gap)
{
    bm_halo *halo = plan_with(make_fan(4, true), (bm_halo_options){.depth = 1});
    ck_assert_int_eq(fate_of(halo, -1, -1), BM_GAP_SKIPPED);
    ck_assert_int_eq(fate_of(halo, -1, 0), HAS_DONOR);
    bm_halo_free(halo);
}
END_TEST

/* Joins a part of a block's high face along `axis` to the donor's low one. */
static void join_upwards(bm_builder *builder, int64_t block, bm_range part, int axis, int64_t donor,
                         uint32_t flags, const bm_motion *motion)
{
    bm_transform shift = bmi_identity();
    shift.offset[axis] = -CELLS;
    join(builder, block, bmi_range_side(part, 2 * axis + 1), donor, shift, flags, motion);
}

static const bm_range SQUARE = {{0, 0, 0}, {CELLS, CELLS, 0}};

/* Four blocks round the high corner of block 0, whose imax is a wall but for its last cell. */
START_TEST(the_way_to_a_corner_keeps_close_to_it)
{
    bm_builder *builder = begin(4);
    join_upwards(builder, 0, (bm_range){{0, CELLS - 1, 0}, {CELLS, CELLS, 0}}, 0, 1, 0, NULL);
    join_upwards(builder, 0, SQUARE, 1, 2, 0, NULL);
    join_upwards(builder, 1, SQUARE, 1, 3, 0, NULL);
    join_upwards(builder, 2, SQUARE, 0, 3, 0, NULL);
    bm_halo *halo = plan(finish(builder), BM_SITES_CELLS);
    ck_assert_int_eq(fate_of(halo, CELLS, CELLS), HAS_DONOR);
    ck_assert_int_eq(fate_of(halo, CELLS, CELLS - 2), BM_GAP_BOUNDARY);
    bm_halo_free(halo);
}
END_TEST

/* Eight cubes round a point have twelve joins, and each lies on some way to the opposite cube. */
START_TEST(a_wall_on_any_way_to_a_corner_makes_it_irregular)
{
    const bm_range cube = {{0, 0, 0}, {CELLS, CELLS, CELLS}};
    for (int wall = 0; wall <= 12; wall++) {
        bm_builder *builder = begin_with_planes(8, CELLS + 1);
        for (int n = 0, joins = 0; n < 8 * 3; n++) {
            int block = n / 3;
            int axis = n % 3;
            if (!(block >> axis & 1) && joins++ != wall) {
                join_upwards(builder, block, cube, axis, block | 1 << axis, 0, NULL);
            }
        }
        bm_halo *halo = plan(finish(builder), BM_SITES_CELLS);
        ck_assert_int_eq(fate_at(halo, cube.hi), wall == 12 ? HAS_DONOR : BM_GAP_IRREGULAR);
        bm_halo_free(halo);
    }
}
END_TEST

/* The ghosts of block 0 that lie in block 2, two periodic joins away. */
static bm_transfer transfer_across(const bm_motion *first, const bm_motion *second)
{
    bm_builder *builder = begin(3);
    join_upwards(builder, 0, SQUARE, 0, 1, BM_CONNECTION_PERIODIC, first);
    join_upwards(builder, 1, SQUARE, 0, 2, BM_CONNECTION_PERIODIC, second);
    bm_halo *halo = plan_with(finish(builder), (bm_halo_options){.depth = CELLS + 1});
    bm_transfer transfer = {0};
    for (int64_t n = 0; transfer.block != 0 || transfer.donor != 2; n++) {
        assert_ok(bm_halo_transfer(halo, n, &transfer));
    }
    bm_halo_free(halo);
    return transfer;
}

START_TEST(motions_apply_in_the_order_of_their_joins)
{
    bm_motion turn = bmi_motion_about((bmi_vec){0, 0, 1}, M_PI / 2);
    bm_motion shift = bmi_motion_identity();
    shift.shift[0] = 3;
    /* The turn takes (1, 2, 0) to (-2, 1, 0), and the shift takes that to (1, 1, 0). */
    bm_transfer transfer = transfer_across(&turn, &shift);
    bmi_vec ghost = bmi_motion_apply(&transfer.motion, (bmi_vec){1, 1, 0});
    ck_assert_double_lt(bmi_vec_distance(ghost, (bmi_vec){1, 2, 0}), 1e-14);
    ck_assert_int_eq(transfer.motion_known, 1);
    ck_assert_int_eq(transfer_across(NULL, &shift).motion_known, 0);
    ck_assert_int_eq(transfer_across(&turn, NULL).motion_known, 0);
}
END_TEST

/* Block 0 lies ahead of two others, which are joined to each other or have a body between them. */
START_TEST(points_behind_a_leading_edge_have_no_single_donor)
{
    bm_builder *builder = begin(3);
    bm_transform shift = {{0, 1, 2}, {1, 1, 1}, {-CELLS, 2, 0}};
    join(builder, 0, (bm_range){{CELLS, 0, 0}, {CELLS, 2, 0}}, 1, shift, 0, NULL);
    shift.offset[1] = -2;
    join(builder, 0, (bm_range){{CELLS, 2, 0}, {CELLS, CELLS, 0}}, 2, shift, 0, NULL);
    if (_i > 0) {
        bm_transform up = {{0, 1, 2}, {1, 1, 1}, {0, -CELLS, 0}};
        join(builder, 1, (bm_range){{0, CELLS, 0}, {_i, CELLS, 0}}, 2, up, 0, NULL);
    }
    bm_halo *halo = plan(finish(builder), BM_SITES_POINTS);
    for (int layer = 1; layer <= 2; layer++) {
        ck_assert_int_eq(fate_of(halo, CELLS + layer, 1), HAS_DONOR);
        ck_assert_int_eq(fate_of(halo, CELLS + layer, 2),
                         layer <= _i ? HAS_DONOR : BM_GAP_IRREGULAR);
        ck_assert_int_eq(fate_of(halo, CELLS + layer, 3), HAS_DONOR);
    }
    bm_halo_free(halo);
}
END_TEST

START_TEST(a_wake_cut_fills_up_to_the_trailing_edge)
{
    bm_builder *builder = begin(1);
    bm_transform fold = {{0, 1, 2}, {-1, -1, 1}, {CELLS, 0, 0}};
    join(builder, 0, (bm_range){{0, 0, 0}, {1, 0, 0}}, 0, fold, 0, NULL);
    bm_halo *halo = plan(finish(builder), BM_SITES_POINTS);
    for (int i = 0; i <= CELLS; i++) {
        ck_assert_int_eq(fate_of(halo, i, -2), i == 2 ? BM_GAP_BOUNDARY : HAS_DONOR);
    }
    bm_halo_free(halo);
}
END_TEST

static bm_field *field_of(const bm_halo *halo, int32_t type, int32_t components, bool interleaved)
{
    bm_field_options options;
    assert_ok(bm_field_options_init(&options, sizeof options));
    options.type = type;
    options.components = components;
    options.interleaved = interleaved;
    bm_field *field;
    assert_ok(bm_field_new(halo, &options, &field));
    return field;
}

START_TEST(packed_arrays_of_each_type)
{
    bm_halo *halo = plan(make_lattice(&(lattice){{3, 0, 0}, .sectors = 4}), BM_SITES_CELLS);
    int32_t small[2][7] = {{0, 0, 1, 2, 3, 0, 0}, {0, 0, 4, 5, 6, 0, 0}};
    int64_t large[7] = {0, 0, INT64_MAX, 2, INT64_MIN, 0, 0};
    float pairs[7][2] = {{0}, {0}, {1, 0}, {2, 0}, {0, 3}};
    bm_field *fields[] = {field_of(halo, BM_VALUE_INT32, 2, false),
                          field_of(halo, BM_VALUE_INT64, 1, false),
                          field_of(halo, BM_VALUE_FLOAT32, 2, true)};
    assert_ok(bm_field_add_vector(fields[2], 0, 2, BM_VECTOR_DIRECTION));
    for (int n = 0; n < 3; n++) {
        assert_ok(bm_field_bind(fields[n], 0, ((void *[]){small, large, pairs})[n], NULL));
        assert_ok(bm_field_exchange(fields[n]));
        bm_field_free(fields[n]);
    }
    ck_assert_mem_eq(small, ((int32_t[]){2, 3, 1, 2, 3, 1, 2, 5, 6, 4, 5, 6, 4, 5}), sizeof small);
    ck_assert(large[1] == INT64_MIN && large[5] == INT64_MAX);
    float turned[7][2] = {{0, -2}, {3, 0}, {1, 0}, {2, 0}, {0, 3}, {0, 1}, {0, 2}};
    for (int n = 0; n < 14; n++) {
        ck_assert_float_eq_tol(pairs[n / 2][n % 2], turned[n / 2][n % 2], 1e-6);
    }
    bm_halo_free(halo);
}
END_TEST

START_TEST(vectors_need_motions_that_suit_them)
{
    bm_builder *builder = begin(1);
    bm_motion turn = bmi_motion_about((bmi_vec){_i != 2, _i == 2, 0}, 1);
    join(builder, 0, IMIN, 0, ONTO_JMIN, BM_CONNECTION_PERIODIC, _i ? &turn : NULL);
    bm_halo *halo = plan(finish(builder), BM_SITES_CELLS);
    bm_transfer transfer;
    assert_ok(bm_halo_transfer(halo, 0, &transfer));
    ck_assert_int_eq(transfer.is_periodic, 1);
    ck_assert_int_eq(transfer.motion_known, _i > 0);
    bm_field *field = field_of(halo, BM_VALUE_FLOAT64, 3, false);
    assert_fails(bm_field_add_vector(field, 0, 2, BM_VECTOR_DIRECTION),
                 _i ? BM_ERROR_ARGUMENT : BM_ERROR_NO_POINTS, _i ? "x-y plane" : "unknown");
    bm_field_free(field);
    bm_halo_free(halo);
}
END_TEST

START_TEST(bad_plans_are_refused)
{
    bm_model *model = make_fan(4, true);
    bm_halo *halo;
    bm_halo_options good;
    assert_ok(bm_halo_options_init(&good, sizeof good));
    bm_halo_options bad[] = {good, good, good, good, good};
    bad[0].depth = 0;
    bad[1].sites = 2;
    bad[2].rank = 1;
    bad[3].rank = -2;
    bad[4].struct_size = 0;
    const char *words[] = {"depth", "sites", "not been split", "no rank -2", "struct_size"};
    for (int n = 0; n < 5; n++) {
        assert_fails(bm_halo_new(model, &bad[n], NULL, &halo), BM_ERROR_ARGUMENT, words[n]);
        ck_assert_ptr_null(halo);
    }
    good.depth = INT32_MAX;
    assert_fails(bm_halo_new(model, &good, NULL, &halo), BM_ERROR_UNSUPPORTED, "too long");
    assert_fails(bm_halo_new(NULL, NULL, NULL, &halo), BM_ERROR_ARGUMENT, "null");
    halo = plan(model, BM_SITES_CELLS);
    ck_assert_int_eq(bm_halo_block_index(halo, 4, NULL), -1);
    ck_assert_int_eq(bm_halo_peer(halo, 0), -1);
    assert_fails(bm_halo_transfer(halo, -1, &(bm_transfer){0}), BM_ERROR_ARGUMENT, "transfer");
    assert_fails(bm_halo_gap(halo, 1000, NULL, NULL, NULL), BM_ERROR_ARGUMENT, "gap");
    bm_halo_free(halo);
}
END_TEST

START_TEST(bad_fields_are_refused)
{
    bm_model *model = make_lattice(&(lattice){{9, 9, 9}, .cuts = 1, .ranks = 2});
    bm_halo *halo;
    assert_ok(
        bm_halo_new(model, &(bm_halo_options){sizeof(bm_halo_options), .depth = 1}, NULL, &halo));
    bm_field *field = field_of(halo, BM_VALUE_FLOAT64, 4, false);
    static double values[4 * 11 * 11 * 11];
    static double message[4 * 81];
    assert_fails(bm_field_exchange(field), BM_ERROR_ARGUMENT, "no array is bound to block 0");
    assert_fails(bm_field_bind(field, 1, values, NULL), BM_ERROR_ARGUMENT, "plan's own");
    assert_fails(bm_field_bind(field, 0, values, (int64_t[]){1, 0, 9, 9}), BM_ERROR_ARGUMENT, "j");
    assert_fails(bm_field_bind(field, 0, values, (int64_t[]){1, 9, INT64_MIN, 9}),
                 BM_ERROR_ARGUMENT, "along k");
    assert_ok(bm_field_bind(field, 0, values, NULL));
    assert_ok(bm_field_pack(field, 0, message, sizeof message));
    assert_fails(bm_field_pack(field, 0, message, sizeof message - 1), BM_ERROR_ARGUMENT, "2592");
    assert_fails(bm_field_pack(field, 1, message, sizeof message), BM_ERROR_ARGUMENT, "peer");
    assert_fails(bm_field_unpack(field, 0, NULL, sizeof message), BM_ERROR_ARGUMENT, "found 0");
    assert_fails(bm_field_unpack(field, 0, values, sizeof values), BM_ERROR_ARGUMENT, "2592");
    assert_fails(bm_field_add_vector(field, 2, 3, 0), BM_ERROR_ARGUMENT, "do not fit");
    assert_ok(bm_field_add_vector(field, 2, 2, 0));
    assert_fails(bm_field_add_vector(field, 0, 3, 0), BM_ERROR_ARGUMENT, "overlaps");
    bm_field_free(field);
    bm_halo_free(halo);
    bm_model_free(model);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, only_four_blocks_round_a_point_fill_the_corner, 0, 2);
    tcase_add_loop_test(tests, a_corner_that_one_way_cannot_reach_is_irregular, 0, 2);
    tcase_add_loop_test(tests, a_sector_fills_its_axis_only_if_four_make_a_circle, 0, 2);
    tcase_add_test(tests, a_corner_that_is_left_out_is_a_skipped_gap);
    tcase_add_test(tests, the_way_to_a_corner_keeps_close_to_it);
    tcase_add_test(tests, a_wall_on_any_way_to_a_corner_makes_it_irregular);
    tcase_add_test(tests, motions_apply_in_the_order_of_their_joins);
    tcase_add_loop_test(tests, points_behind_a_leading_edge_have_no_single_donor, 0, 3);
    tcase_add_test(tests, a_wake_cut_fills_up_to_the_trailing_edge);
    tcase_add_test(tests, packed_arrays_of_each_type);
    tcase_add_loop_test(tests, vectors_need_motions_that_suit_them, 0, 3);
    tcase_add_test(tests, bad_plans_are_refused);
    tcase_add_test(tests, bad_fields_are_refused);
}
