/* Streaming in chunks: each order by itself, and the writers on blocks of several chunks. */
#include "formats/common/chunks.h"
#include "formats/job.h"
#include "model/model.h"
#include "sample_hierarchy.h"
#include "testing.h"

#include <blockmesh/blockmesh.h>

static bm_model *finish(bm_builder *builder)
{
    bm_model *model;
    assert_ok(bm_builder_finish(builder, &model));
    bm_builder_free(builder);
    return model;
}

/* Point (i, j, k) lies at (x + i, 10 + j, k). */
static bm_model *make_block(int64_t ni, int64_t nj, int64_t nk, double x)
{
    bm_builder *builder;
    assert_ok(bm_builder_new(NULL, &builder));
    bm_block_spec spec = {
        .struct_size = sizeof spec, .size = {ni, nj, nk}, .level = -1, .rank = -1};
    assert_ok(
        bm_source_cartesian(spec.size, (double[]){x, 10, 0}, (double[]){1, 1, 1}, &spec.source));
    assert_ok(bm_builder_add_block(builder, &spec));
    bm_source_release(spec.source);
    return finish(builder);
}

static bm_status write_with(const bm_model *model, const char *path, const char *setting)
{
    bm_write_options options;
    assert_ok(bm_write_options_init(&options, sizeof options));
    options.settings = &setting;
    options.setting_count = setting != NULL;
    return bm_model_write(model, path, &options, NULL);
}

static void assert_comes_back(bm_model *model, const char *path, const char *setting)
{
    bm_model *back;
    assert_ok(write_with(model, path, setting));
    assert_ok(bm_model_read(path, NULL, NULL, &back));
    assert_same_points(model, back);
    bm_model_free(back);
    bm_model_free(model);
}

START_TEST(each_order_holds_across_chunks)
{
    static const double expected[][12] = {
        [BMI_BY_COMPONENT] = {5, 6, 5, 6, 11, 11, 11, 11, 0, 0, 1, 1},
        [BMI_BY_CHUNK] = {5, 6, 11, 11, 0, 0, 5, 6, 11, 11, 1, 1},
        [BMI_BY_POINT] = {5, 11, 0, 6, 11, 0, 5, 11, 1, 6, 11, 1},
        [BMI_BY_POINT_K_FASTEST] = {5, 11, 0, 5, 11, 1, 6, 11, 0, 6, 11, 1},
    };
    bm_model *model = make_block(2, 2, 2, 5);
    bm_job job = {0};
    bmi_chunks chunks = {.job = &job, .most_points = 3};
    bmi_chunks_start(&chunks, bm_model_block(model, 0), (bm_range){{0, 1, 0}, {1, 1, 1}},
                     &bmi_coordinates, (bmi_chunk_order)_i);
    int seen = 0;
    while (bmi_chunks_next(&chunks)) {
        ck_assert(chunks.points == 2 && seen + chunks.count <= 12);
        for (int64_t n = 0; n < chunks.count; n++) {
            ck_assert_double_eq(chunks.values.items[n], expected[_i][seen++]);
        }
    }
    assert_ok(chunks.status);
    ck_assert_int_eq(seen, 12);
    free(chunks.values.items);
    bm_model_free(model);
}

START_TEST(a_large_plane_block_is_written_without_z)
{
    assert_comes_back(make_block(300, 230, 1, 0), "plane.x", "dimensions=2");
}

START_TEST(a_box_whose_chunks_are_live_and_blanked_in_turn_keeps_its_iblank)
{
    enum { PLANE = 256 * 256 }; /* a chunk */
    static int32_t iblank[2 * PLANE];
    for (int n = 0; n < PLANE; n++) {
        iblank[n] = 1;
    }
    bm_box box = {.range = {{0, 0, 0}, {255, 255, 1}}, .iblank = iblank};
    bm_hierarchy_spec spec = unit_hierarchy(256, 256, 2, &box, 1);
    assert_comes_back(make_hierarchy(&spec), "box.avm", NULL);
}

START_TEST(a_coordinate_that_overflows_a_float_is_refused)
{
    bm_model *model = make_block(2, 2, 2, -1e39);
    assert_fails(write_with(model, _i ? "huge.avm" : "huge.x", "precision=single"),
                 BM_ERROR_UNSUPPORTED, "too large for single precision");
    bm_model_free(model);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_order_holds_across_chunks, 0, BMI_BY_POINT_K_FASTEST + 1);
    tcase_add_test(tests, a_large_plane_block_is_written_without_z);
    tcase_add_test(tests, a_box_whose_chunks_are_live_and_blanked_in_turn_keeps_its_iblank);
    tcase_add_loop_test(tests, a_coordinate_that_overflows_a_float_is_refused, 0, 2);
}
