/* Models go to CGNS and come back the same, and libcgns understands the files in between. */
#include "formats/cgns/bc_types.h"
#include "formats/common/periodic.h"
#include "model/builder/builder.h"
#include "model/geometry/motion.h"
#include "odd_file.h"

#include <cgnslib.h>
#include <stdio.h>

static void assert_same_condition(const bm_condition *a, const bm_condition *b)
{
    assert_that(strcmp(a->name, b->name) == 0 && strcmp(a->type, b->type) == 0 && a->id == b->id &&
                    a->type_id == b->type_id,
                "%s of type %s is not %s of type %s", a->name, a->type, b->name, b->type);
}

static void assert_same_tags(const bmi_patch_info *a, const bmi_patch_info *b)
{
    assert_that(strcmp(a->name, b->name) == 0, "'%s' is not '%s'", a->name, b->name);
    assert_that(strcmp(a->label, b->label) == 0 && a->surface == b->surface, "a label differs");
    assert_same_condition(a->condition, b->condition);
    assert_that(!a->periodic || bmi_hash_bytes(0, a->motion, sizeof *a->motion) ==
                                    bmi_hash_bytes(0, b->motion, sizeof *b->motion),
                "a motion differs");
}

static void assert_survives(const bm_model *model, int kind)
{
    bm_model *back = round_trip(model, "out.cgns", kind);
    assert_same_points(model, back);
    assert_same_topology(model, back);
    for (int64_t n = 0; n < model->blocks.count; n++) {
        const bm_block *a = &model->blocks.items[n];
        const bm_block *b = &back->blocks.items[n];
        assert_that(strcmp(a->name, b->name) == 0 && strcmp(a->label, b->label) == 0 &&
                        a->level == b->level && a->rank == b->rank &&
                        bm_block_has_iblank(a) == bm_block_has_iblank(b),
                    "block %s is not %s", a->name, b->name);
        assert_same_condition(a->condition, b->condition);
    }
    for (int64_t n = 0; n < model->boundaries.count; n++) {
        assert_same_tags(model->boundaries.items[n].patch.info,
                         back->boundaries.items[n].patch.info);
    }
    for (int64_t n = 0; n < model->connections.count; n++) {
        assert_same_tags(model->connections.items[n].patch.info,
                         back->connections.items[n].patch.info);
    }
    bm_model_free(back);
}

/* Through the library that solvers use. Gives the zones of all bases. */
static int count_zones(const char *path)
{
    int file = 0;
    int bases = 0;
    int total = 0;
    assert_that(!cg_open(path, CG_MODE_READ, &file) && !cg_nbases(file, &bases), "%s",
                cg_get_error());
    for (int base = 1, zones = 0; base <= bases; base++, total += zones) {
        ck_assert(!cg_nzones(file, base, &zones));
    }
    ck_assert(!cg_close(file));
    return total;
}

START_TEST(boxes_keep_their_bits)
{
    for (uint64_t seed = 1; seed <= 16; seed++) {
        uint64_t bits = bmi_hash_step(0, seed);
        sample_box box = {
            .blocks = {3, seed % 8 == 7 ? 0 : 2, seed % 4 == 3 ? 0 : 1 + (int64_t)(bits & 1)},
            .seed = seed,
            .mirrored = bits & 2,
            .bricks = bits & 4,
            .periodic = bits & 8,
            .iblank = bits & 16,
            .bare = seed % 5 == 0};
        bm_model *model = make_box(box);
        assert_survives(model, _i);
        bm_model_free(model);
    }
}

START_TEST(blocks_larger_than_the_buffers_keep_their_bits)
{
    bm_model *model = make_box((sample_box){.blocks = {2, 1, 1}, .cells = 44, .iblank = true});
    assert_survives(model, _i);
    bm_model_free(model);
}

static void add_block(bm_builder *builder, bm_block_spec spec, const int64_t size[3], double x)
{
    memcpy(spec.size, size, sizeof spec.size);
    assert_ok(bm_source_cartesian(size, (double[3]){x, 0, 0}, (double[3]){1, 1, 1}, &spec.source));
    assert_ok(bm_builder_add_block(builder, &spec));
    bm_source_release(spec.source);
}

static bm_model *finish(bm_builder *builder)
{
    bm_model *model;
    assert_ok(bm_builder_finish(builder, &model));
    bm_builder_free(builder);
    return model;
}

static const char *const odd_names[] = {
    "twin",
    "twin",
    "twin~2",
    "a/b",
    "a_b",
    ".",
    "..",
    " data",
    "tail ",
    "line\nbreak\\n",
    "imin#1",
    "<&\"#>",
    "Fl\xc3\xbcgel",
    "BlockMesh",
    "name=x",
    "exactly_thirty_two_characters_32",
    "exactly_thirty_two_characters_32_and_more",
    "exactly_thirty_two_characters_32_and_others",
};

/* A row of blocks in which every text is odd and every number is set. */
static bm_model *make_odd_row(void)
{
    static const int64_t size[3] = {2, 3, 2};
    int32_t count = BMI_COUNT_OF(odd_names);
    bm_builder *builder;
    assert_ok(bm_builder_new(NULL, &builder));
    for (int32_t n = 0; n < count; n++) {
        const char *name = odd_names[n];
        const char *other = odd_names[(n + 5) % count];
        bm_block_spec block = (bm_block_spec){sizeof block,          {0},   NULL, name, other,
                                              {other, "BULK", n, 1}, n - 1, n % 3};
        add_block(builder, block, size, n);
        for (bm_face face = BM_FACE_JMIN; face < BM_FACE_KMAX; face++) {
            bm_boundary_spec wall = {
                sizeof wall, n,     bmi_range_side(bmi_whole_range(size), face),
                name,        other, {name, face % 2 ? other : "BCWall", -n, face / 4},
                n,           0};
            assert_ok(bm_builder_add_boundary(builder, &wall));
        }
        bm_connection_spec join = {sizeof join,
                                   n,
                                   {{0, 0, 0}, {0, 2, 1}},
                                   n - 1,
                                   bmi_identity(),
                                   name,
                                   other,
                                   {n % 2 ? name : "fan", "FAN", 7, n / 4},
                                   NULL,
                                   -n,
                                   0};
        join.transform.offset[0] = 1;
        assert_ok(n > 0 ? bm_builder_add_connection(builder, &join) : BM_OK);
    }
    return finish(builder);
}

START_TEST(odd_names_and_all_tags_survive)
{
    bm_model *model = make_odd_row();
    assert_survives(model, _i);
    ck_assert_int_eq(count_zones("out.cgns"), BMI_COUNT_OF(odd_names));
    bm_model_free(model);
}

START_TEST(pieces_of_a_zone_with_the_longest_name_get_distinct_nodes)
{
    odd_open("in.cgns", _i);
    odd_zone("Base/exactly_thirty_two_characters_32", 9, 9, 3, 0);
    odd_close();
    bm_model *model = read_back("in.cgns", NULL);
    bm_model *pieces;
    assert_ok(bm_split(model, 4, NULL, NULL, &pieces));
    assert_survives(pieces, _i);
    ck_assert_int_ge(bm_model_block_count(pieces), 4);
    ck_assert_int_eq(count_zones("out.cgns"), bm_model_block_count(pieces));
    bm_model_free(pieces);
    bm_model_free(model);
}

START_TEST(blocks_of_every_shape_keep_their_axes_and_order)
{
    bm_builder *builder;
    assert_ok(bm_builder_new(NULL, &builder));
    for (int flat = 6; flat >= 0; flat--) {
        add_block(builder, bmi_block_spec(),
                  (int64_t[3]){flat & 1 ? 1 : 2, flat & 2 ? 1 : 3, flat & 4 ? 1 : 4}, 5 * flat);
    }
    bm_model *model = finish(builder);
    assert_survives(model, _i);
    ck_assert_int_eq(count_zones("out.cgns"), 7);
    bm_model_free(model);
}

static double random_real(uint64_t *state)
{
    *state = bmi_hash_step(*state, 1);
    return (double)(*state >> 11) * 0x1p-52 - 1;
}

START_TEST(any_motion_has_angles_and_a_centre)
{
    uint64_t state = 0;
    for (int n = 0; n < 3000; n++) {
        bmi_vec axis = {random_real(&state), random_real(&state), random_real(&state)};
        axis = n % 4 < 3 ? (bmi_vec){n % 4 == 0, n % 4 == 1, n % 4 == 2} : axis;
        double angle = n % 3 ? M_PI * random_real(&state) : M_PI / 2 * (n % 5);
        bm_motion motion = bmi_motion_about(axis, angle);
        if (n % 7 == 0) { /* after a quarter turn about y, x and z turn alike */
            bm_motion quarter = bmi_motion_about((bmi_vec){0, 1, 0}, M_PI / 2);
            motion = bmi_motion_compose(&motion, &quarter);
        }
        for (int c = 0; c < 3; c++) {
            motion.shift[c] = random_real(&state);
        }
        bmi_periodic periodic = bmi_periodic_of(&motion);
        bm_motion back = bmi_periodic_motion(&periodic);
        assert_that(bmi_motion_near(&motion, &back, 1e-3), "motion %d differs", n);
        int angles = (periodic.angle[0] != 0) + (periodic.angle[1] != 0) + (periodic.angle[2] != 0);
        assert_that(n % 4 == 3 || n % 7 == 0 || angles <= 1, "motion %d has %d angles", n, angles);
    }
}

START_TEST(the_words_of_other_formats_become_standard_types)
{
    static const char *const rows[][3] = {
        {"a", "BCTunnelInflow", "BCTunnelInflow"},
        {"a", "WALL", "BCWall"},
        {"a", "WALL_SLIP", "BCWallInviscid"},
        {"a", "noSlipWall", "BCWallViscous"},
        {"a", "WALL_FIXED_T", "BCWallViscousIsothermal"},
        {"a", "viscous_solid", "BCWallViscous"},
        {"a", "symmetry_y_strong", "BCSymmetryPlane"},
        {"a", "farfield_riem", "BCFarfield"},
        {"a", "subsonic_inflow_pt", "BCInflowSubsonic"},
        {"a", "SUP_IN", "BCInflowSupersonic"},
        {"a", "back_pressure", "BCOutflowSubsonic"},
        {"a", "EXTRAPOLATE_OUT", "BCExtrapolate"},
        {"a", "singular_axis", "BCDegenerateLine"},
        {"inlet", "wall", "BCWall"},
        {"upper_wall2", "BOUNDARY", "BCWall"},
        {"OUTLET", BM_UNSPECIFIED, "BCOutflow"},
        {"inlet_lip", "user7", "UserDefined"},
        {"a", "firewall", "UserDefined"},
        {"wall", "UserDefined", "UserDefined"},
        {"inviscid_outflow", "inviscid_outflow", "BCOutflow"},
        {"isothermal_inlet", "isothermal_inlet", "BCInflow"},
        {"anti-symmetry", "anti-symmetry", "UserDefined"},
        {"wedge", "wedge", "UserDefined"},
        {"non_viscous_wall", "non_viscous_wall", "UserDefined"},
        {"adiabatic_wall", BM_UNSPECIFIED, "BCWallViscousHeatFlux"},
        {"subsonic_exit", "outflow", "BCOutflow"},
    };
    for (int64_t n = 0; n < BMI_COUNT_OF(rows); n++) {
        ck_assert_str_eq(bmi_cgns_bc_type(NULL, &(bm_condition){rows[n][0], rows[n][1], 0, 0}),
                         rows[n][2]);
    }
}

/* Past the first few, the children of a node are made in another way. */
START_TEST(many_zones_keep_their_order_and_are_found_by_libcgns)
{
    bm_builder *builder;
    assert_ok(bm_builder_new(NULL, &builder));
    for (int n = 0; n < 60; n++) {
        char name[24];
        bm_block_spec block = bmi_block_spec();
        block.name = name;
        snprintf(name, sizeof name, "dom-%d", 100 - n);
        add_block(builder, block, (int64_t[3]){2, 1, 1}, 2 * n);
    }
    bm_model *model = finish(builder);
    assert_survives(model, _i);
    ck_assert_int_eq(count_zones("out.cgns"), 60);
    bm_model_free(model);
}

START_TEST(a_model_without_points_is_refused)
{
    bm_model *model = make_box((sample_box){.blocks = {1, 1, 1}, .no_points = true});
    assert_fails(bm_model_write(model, "out.cgns", NULL, NULL), BM_ERROR_NO_POINTS, "coordinates");
    ck_assert_int_eq(count_files("."), 0);
    bm_model_free(model);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, boxes_keep_their_bits, 0, KIND_COUNT);
    tcase_add_loop_test(tests, blocks_larger_than_the_buffers_keep_their_bits, 0, KIND_COUNT);
    tcase_add_loop_test(tests, odd_names_and_all_tags_survive, 0, KIND_COUNT);
    tcase_add_loop_test(tests, pieces_of_a_zone_with_the_longest_name_get_distinct_nodes, 0,
                        KIND_COUNT);
    tcase_add_loop_test(tests, blocks_of_every_shape_keep_their_axes_and_order, 0, KIND_COUNT);
    tcase_add_test(tests, any_motion_has_angles_and_a_centre);
    tcase_add_test(tests, the_words_of_other_formats_become_standard_types);
    tcase_add_loop_test(tests, many_zones_keep_their_order_and_are_found_by_libcgns, 0, KIND_COUNT);
    tcase_add_test(tests, a_model_without_points_is_refused);
}
