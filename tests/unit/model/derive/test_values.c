/* What a derived model says of its hexas, patches and seams, value by value. */
#include "model/derive/derive.h"
#include "model/geometry/motion.h"
#include "testing.h"

static bm_builder *builder;

static void begin(void)
{
    assert_ok(bm_builder_new(NULL, &builder));
}

static bm_model *finish(void)
{
    bm_model *model;
    assert_ok(bm_builder_finish(builder, &model));
    bm_builder_free(builder);
    return model;
}

/* A cube of one cell. All its points have the coordinate x, so that a view shows whose they are. */
static void add_cube(double x, const int32_t *iblank)
{
    bm_block_spec spec = bmi_block_spec();
    const double xs[8] = {x, x, x, x, x, x, x, x};
    bm_arrays arrays = {.struct_size = sizeof arrays, .x = xs, .iblank = iblank};
    spec.size[0] = spec.size[1] = spec.size[2] = 2;
    assert_ok(bm_source_copy(spec.size, &arrays, &spec.source));
    assert_ok(bm_builder_add_block(builder, &spec));
    bm_source_release(spec.source);
}

static const bm_range CUBE = {{0, 0, 0}, {1, 1, 1}};

static bm_model *derive(bm_model *input, const bmi_part *parts, int64_t count)
{
    bmi_block_map map = {&(bmi_new_block){0, count, NULL, -1}, 1, parts, .part_count = count};
    bm_model *result;
    assert_ok(bmi_derive(&(bmi_derivation){.input = input, .map = &map}, NULL, &result));
    bm_model_free(input);
    assert_valid(result);
    return result;
}

/* Makes one block of all the cubes, with cube n at place (n * step) % count along i. */
static bm_model *line_up(int64_t step)
{
    bm_model *cubes = finish();
    int64_t count = cubes->blocks.count;
    bmi_part parts[64];
    for (int64_t n = 0; n < count; n++) {
        int64_t i = n * step % count;
        parts[n] = (bmi_part){n, {{i, 0, 0}, {i + 1, 1, 1}}, bmi_identity()};
        parts[n].to_source.offset[0] = -i;
    }
    return derive(cubes, parts, count);
}

static bm_model *numbered_hexa(int64_t cells)
{
    begin();
    bm_block_spec block = bmi_block_spec();
    block.size[0] = cells + 1;
    block.size[1] = block.size[2] = 2;
    assert_ok(bm_builder_add_block(builder, &block));
    bm_hexa_spec hexa = bmi_hexa_spec();
    hexa.range = bmi_whole_range(block.size);
    hexa.output_block = 7;
    for (int n = 0; n < 8; n++) {
        hexa.vertices[n] = 100 + n;
        hexa.classes[n % 3] = 50 + n % 3;
    }
    assert_ok(bm_builder_add_hexa(builder, &hexa));
    return finish();
}

START_TEST(a_turned_hexa_keeps_each_vertex_at_its_corner)
{
    bm_transform turn = bmi_align(bmi_orientation(_i), CUBE, CUBE.lo);
    bm_model *turned = derive(numbered_hexa(1), &(bmi_part){0, CUBE, turn}, 1);
    int64_t vertices[8];
    int64_t classes[3];
    assert_ok(bm_hexa_vertices(bm_model_hexa(turned, 0), vertices));
    assert_ok(bm_hexa_classes(bm_model_hexa(turned, 0), classes));
    for (int n = 0; n < 8; n++) {
        int64_t old[3];
        assert_ok(bm_transform_apply(&turn, (int64_t[3]){n & 1, n >> 1 & 1, n >> 2}, old));
        ck_assert_int_eq(vertices[n], 100 + old[0] + 2 * old[1] + 4 * old[2]);
        ck_assert_int_eq(classes[n % 3], 50 + turn.axis[n % 3]);
    }
    ck_assert_int_eq(bm_hexa_output_block(bm_model_hexa(turned, 0)), 7);
    bm_model_free(turned);
}
END_TEST

START_TEST(the_halves_of_a_hexa_share_four_new_vertices)
{
    const bmi_part halves[] = {{0, CUBE, bmi_identity()},
                               {0, {{1, 0, 0}, {2, 1, 1}}, bmi_identity()}};
    bm_model *cut = derive(numbered_hexa(2), halves, 2);
    int64_t low[8];
    int64_t high[8];
    assert_ok(bm_hexa_vertices(bm_model_hexa(cut, 0), low));
    assert_ok(bm_hexa_vertices(bm_model_hexa(cut, 1), high));
    for (int n = 0; n < 8; n += 2) {
        ck_assert_int_eq(low[n + 1], high[n]);
        ck_assert_int_ne(low[n], high[n]);
    }
    bm_model_free(cut);
}
END_TEST

START_TEST(a_seam_shows_the_later_part)
{
    const int64_t count = (int64_t[]){5, 32, 33, 61}[_i];
    int64_t cube_at[64];
    begin();
    for (int64_t n = 0; n < count; n++) {
        add_cube((double)n, NULL);
        cube_at[n * 7 % count] = n;
    }
    bm_model *row = line_up(7);
    for (int64_t i = 1; i < count; i++) {
        double point[3];
        assert_ok(bm_block_point(bm_model_block(row, 0), (int64_t[3]){i, 0, 0}, point));
        ck_assert_double_eq(point[0], (double)bmi_max(cube_at[i - 1], cube_at[i]));
    }
    bm_model_free(row);
}
END_TEST

START_TEST(one_part_with_iblank_gives_the_block_iblank)
{
    begin();
    add_cube(0, _i == 0 ? (int32_t[8]){0} : NULL);
    add_cube(0, _i == 1 ? (int32_t[8]){0} : NULL);
    bm_model *row = line_up(1);
    int32_t values[2];
    assert_ok(bm_block_iblank(bm_model_block(row, 0), (int64_t[3]){0, 0, 0}, &values[0]));
    assert_ok(bm_block_iblank(bm_model_block(row, 0), (int64_t[3]){2, 0, 0}, &values[1]));
    ck_assert_int_eq(values[_i], 0);
    ck_assert_int_eq(values[1 - _i], 1);
    bm_model_free(row);
}
END_TEST

/* Adds a cube whose jmin is joined to its own jmax, which has the label `far_label`. */
static void add_periodic_cube(int64_t block, double shift, const char *far_label)
{
    add_cube(0, NULL);
    for (int side = 0; side < 2; side++) {
        bm_motion motion = bmi_motion_identity();
        motion.shift[1] = side ? -shift : shift;
        bm_connection_spec spec = bmi_connection_spec();
        spec.block = spec.donor = block;
        spec.range = bmi_range_side(CUBE, BM_FACE_JMIN + side);
        spec.transform.offset[1] = side ? -1 : 1;
        spec.label = side ? far_label : "near";
        spec.motion = &motion;
        spec.flags = BM_CONNECTION_PERIODIC | BM_CONNECTION_ONE_SIDE;
        assert_ok(bm_builder_add_connection(builder, &spec));
    }
}

START_TEST(joins_fuse_only_if_their_motions_and_far_sides_agree)
{
    static const struct {
        double shift;
        const char *far_label;
        int64_t connections;
    } cases[] = {{1, "far", 2}, {1 + 1e-9, "far", 2}, {2, "far", 4}, {1, "other", 4}};
    begin();
    add_periodic_cube(0, 1, "far");
    add_periodic_cube(1, cases[_i].shift, cases[_i].far_label);
    bm_model *row = line_up(1);
    ck_assert_int_eq(bm_model_connection_count(row), cases[_i].connections);
    const bm_connection *last = bm_model_connection(row, cases[_i].connections - 1);
    ck_assert_str_eq(bm_connection_label(last), cases[_i].far_label);
    ck_assert_str_eq(bm_connection_label(bm_connection_reverse(last)), "near");
    bm_motion motion;
    assert_ok(bm_connection_motion(last, &motion));
    ck_assert_double_eq_tol(motion.shift[1], -cases[_i].shift, 1e-8);
    bm_model_free(row);
}
END_TEST

START_TEST(boundaries_fuse_across_names_but_not_with_a_pole)
{
    static const struct {
        const char *name;
        uint32_t flags;
        const char *first_name;
        int64_t boundaries;
    } cases[] = {{"a", 0, "a", 6}, {"b", 0, "", 6}, {"a", BM_BOUNDARY_POLE, "a", 7}};
    begin();
    for (int64_t n = 0; n < 2; n++) {
        add_cube(0, NULL);
        bm_boundary_spec spec = bmi_boundary_spec();
        spec.block = n;
        spec.range = bmi_range_side(CUBE, BM_FACE_JMIN);
        spec.name = n ? cases[_i].name : "a";
        spec.flags = n ? cases[_i].flags : 0;
        assert_ok(bm_builder_add_boundary(builder, &spec));
    }
    bm_model *row = line_up(1);
    ck_assert_int_eq(bm_model_boundary_count(row), cases[_i].boundaries);
    ck_assert_str_eq(bm_boundary_name(bm_model_boundary(row, 2)), cases[_i].first_name);
    bm_model_free(row);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_turned_hexa_keeps_each_vertex_at_its_corner, 0,
                        BM_ORIENTATION_COUNT);
    tcase_add_test(tests, the_halves_of_a_hexa_share_four_new_vertices);
    tcase_add_loop_test(tests, a_seam_shows_the_later_part, 0, 4);
    tcase_add_loop_test(tests, one_part_with_iblank_gives_the_block_iblank, 0, 2);
    tcase_add_loop_test(tests, joins_fuse_only_if_their_motions_and_far_sides_agree, 0, 4);
    tcase_add_loop_test(tests, boundaries_fuse_across_names_but_not_with_a_pole, 0, 3);
}
