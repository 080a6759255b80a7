/* Makes each allocation of a job fail in turn. The job must report that or succeed anyway; the run
 * under the sanitizers shows that it neither leaks nor touches what it has freed. */
#include "parsers.h"
#include "ranks.h"
#include "sample_fields.h"
#include "support/context.h"
#include "support/error.h"
#include "welding.h"

#ifdef HAVE_CGNS
#include "../unit/formats/cgns/odd_file.h"
#endif

#include <stdlib.h>
#include <string.h>

/* The linker sends our calls here; see meson.build. */
/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *memory, size_t size);
void *__wrap_malloc(size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *memory, size_t size);

static int64_t until_failure = -1;

void *__wrap_malloc(size_t size)
{
    return until_failure-- == 0 ? NULL : __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size)
{
    return until_failure-- == 0 ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *memory, size_t size)
{
    return until_failure-- == 0 ? NULL : __real_realloc(memory, size);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

typedef bm_status (*job_fn)(const void *input, bm_model **result);

static void fail_each_allocation(job_fn job, const void *input)
{
    bm_model *expected = NULL;
    assert_ok(job(input, &expected));
    int files = count_files(".");
    int64_t turn = 0;
    for (bool failed = true; failed; turn++) {
        bm_model *result = NULL;
        until_failure = turn;
        bm_status status = job(input, &result);
        failed = until_failure < 0;
        until_failure = -1;
        assert_that(status == BM_OK || (status == BM_ERROR_MEMORY && failed && !result),
                    "allocation %d gave: %s", (int)turn, bm_error_message());
        assert_that(count_files(".") == files, "allocation %d left a file", (int)turn);
        if (result) {
            assert_same_topology(expected, result);
            assert_same_condition_names(expected, result);
            assert_same_solutions(expected, result);
        }
        bm_model_free(result);
    }
    ck_assert_int_gt(turn, 1);
    bm_model_free(expected);
}

static bm_status read_specimen(const void *input, bm_model **result)
{
    bm_model *lazy;
    BMI_TRY(specimen_open(input, NULL, NULL, &lazy));
    bm_status status = bm_model_load(lazy, NULL, result);
    bm_model_free(lazy);
    return status;
}

static const char *output_format;

static bm_status write_copy(const void *input, bm_model **result)
{
    (void)result;
    bm_write_options options;
    bm_write_options_init(&options, sizeof options);
    options.format = output_format;
    bool is_map = strcmp(output_format, "plot3d") == 0 && !bm_model_has_points(input);
    return bm_model_write(input, is_map ? "copy.inp" : "copy", &options, NULL);
}

START_TEST(reading_and_writing_survive)
{
    const specimen *sample = &specimens[_i];
    assert_ok(sample->write(sample));
    fail_each_allocation(read_specimen, sample);
    bm_model *model;
    assert_ok(specimen_open(sample, NULL, NULL, &model));
    output_format = specimen_output_format(sample);
    fail_each_allocation(write_copy, model);
    bm_model_free(model);
}
END_TEST

static bm_status read_copy(const void *input, bm_model **result)
{
    (void)input;
    return read_specimen(&(specimen){.parser = "cgns", .subject = "copy"}, result);
}

START_TEST(the_other_formats_survive)
{
    bm_model *box = make_box((sample_box){.blocks = {2, 1, 1}, .periodic = true, .iblank = true});
    for (int64_t n = 0; n < bm_format_count(NULL); n++) {
        output_format = bm_format_name(bm_format_at(n));
        if (strcmp(output_format, "cgns") == 0 || strcmp(output_format, "vtk") == 0) {
            fail_each_allocation(write_copy, box);
        }
        if (strcmp(output_format, "cgns") == 0) {
            fail_each_allocation(read_copy, NULL);
        }
    }
    bm_model_free(box);
}
END_TEST

static bm_status draw(const void *input, bm_model **result)
{
    (void)result;
    bm_write_options options;
    bm_write_options_init(&options, sizeof options);
    options.settings = (const char *[]){"labels=yes", "size=100"};
    options.setting_count = 2;
    return bm_model_write(input, "copy.svg", &options, NULL);
}

START_TEST(pictures_survive)
{
    bm_model *model = make_lattice((lattice){{2, 2, _i}, .apex = _i == 0});
    fail_each_allocation(draw, model);
    bm_model_free(model);
}
END_TEST

static bm_status find_wall_distance(const void *input, bm_model **result)
{
    (void)result;
    bm_walls *walls;
    BMI_TRY(bm_walls_new(input, NULL, NULL, &walls));
    double values[27];
    bm_status status = bm_walls_distance(walls, bm_model_block(input, 0), BM_SITES_POINTS, NULL,
                                         NULL, NULL, values, NULL);
    if (status == BM_OK) {
        status = bm_walls_distance_at(walls, 1, values, NULL, NULL, 1, NULL, values + 1, NULL);
    }
    bm_walls_free(walls);
    return status;
}

START_TEST(wall_distance_survives)
{
    bm_model *box = make_box((sample_box){.blocks = {2, 1, 1}, .periodic = true});
    fail_each_allocation(find_wall_distance, box);
    bm_model_free(box);
}
END_TEST

/* By way of an extrusion with a pole, and of a weld. */
START_TEST(openfoam_survives)
{
    bm_model *flat =
        _i ? make_box((sample_box){.blocks = {2, 1, 0}, .periodic = true, .iblank = true})
           : make_lattice((lattice){{4, 1, 0}, .apex = true});
    bm_model *split = NULL;
    assert_ok(_i ? bm_split(flat, 2, NULL, NULL, &split) : BM_OK);
    output_format = "openfoam";
    fail_each_allocation(write_copy, split ? split : flat);
    bm_model_free(split);
    bm_model_free(flat);
}
END_TEST

static bm_status write_unstructured(const void *input, bm_model **result)
{
    (void)result;
    bm_write_options options;
    bm_write_options_init(&options, sizeof options);
    options.format = output_format;
    options.settings = (const char *[]){"mesh=unstructured"};
    options.setting_count = strcmp(output_format, "cgns") == 0;
    bool is_map = strcmp(output_format, "plot3d") == 0 && !bm_model_has_points(input);
    return bm_model_write(input, is_map ? "copy.inp" : "copy", &options, NULL);
}

/* UGRID gets a plane grid, which it extrudes. */
START_TEST(the_other_solver_meshes_survive)
{
    bm_model *sector = make_lattice((lattice){{1, 2, 1}, .wedge = true, .degrees = 30});
    bm_model *flat = make_lattice((lattice){{2, 1, 0}, .apex = true});
    for (int64_t n = 0; n < bm_format_count(NULL); n++) {
        output_format = bm_format_name(bm_format_at(n));
        if (contains("su2 fluent gmsh ugrid vtu cgns", output_format)) {
            fail_each_allocation(write_unstructured,
                                 strcmp(output_format, "ugrid") ? sector : flat);
        }
    }
    bm_model_free(sector);
    bm_model_free(flat);
}
END_TEST

/* The blocks get different variables, rind, constants and values on their seam. */
static bm_status add_variables(bm_builder *builder, int64_t block)
{
    static const double values[64] = {1, 2, 3};
    bm_variable_spec specs[] = {
        {sizeof *specs, block, NULL, "uX", BM_SITES_POINTS, .values = values + block},
        {sizeof *specs, block, NULL, "uY", BM_SITES_POINTS, .path = "values"},
        {sizeof *specs, block, "a/b", "n", .type = BM_VALUE_INT32, .rind = {1}, .values = values},
    };
    for (int64_t n = 0; n < 3 - block; n++) {
        BMI_TRY(bm_builder_add_variable(builder, &specs[n]));
    }
    return bm_builder_set_constant(builder, block, NULL, "Time", (double)block);
}

static bm_status solve(const void *input, bm_model **result)
{
    bm_builder *builder;
    BMI_TRY(bm_builder_from_model(input, 1, NULL, &builder));
    bm_status status = add_variables(builder, 0);
    status = status == BM_OK ? add_variables(builder, 1) : status;
    status = status == BM_OK ? bm_builder_finish(builder, result) : status;
    bm_builder_free(builder);
    return status;
}

static bm_status merge_and_load(const void *input, bm_model **result)
{
    bm_model *merged;
    BMI_TRY(bm_merge(input, NULL, NULL, &merged));
    bm_status status = bm_model_load(merged, NULL, result);
    bm_model_free(merged);
    return status;
}

START_TEST(solutions_survive)
{
    write_bytes("values", (double[8]){0}, 64);
    bm_model *box = make_box((sample_box){.blocks = {2, 1, 1}, .cells = 1});
    bm_model *solved;
    assert_ok(solve(box, &solved));
    fail_each_allocation(solve, solved);
    fail_each_allocation(merge_and_load, solved);
    output_format = "vtk";
    fail_each_allocation(write_copy, solved);
#ifdef HAVE_CGNS
    output_format = "cgns";
    fail_each_allocation(write_copy, solved);
    fail_each_allocation(read_copy, NULL);
#endif
    bm_model_free(solved);
    bm_model_free(box);
}
END_TEST

static bm_status connect_afresh(const void *input, bm_model **result)
{
    bm_connect_options options;
    bm_connect_options_init(&options, sizeof options);
    options.fresh = 1;
    return bm_connect(input, &options, NULL, result);
}

static bm_status merge_and_replay(const void *input, bm_model **result)
{
    bm_merge_options options;
    bm_merge_options_init(&options, sizeof options);
    options.max_cells = 16;
    bm_model *merged;
    bm_model *schedule = NULL;
    BMI_TRY(bm_merge(input, &options, NULL, &merged));
    bm_status status = bm_merge_schedule(merged, NULL, &schedule);
    options.schedule = schedule;
    status = status == BM_OK ? bm_merge(input, &options, NULL, result) : status;
    bm_model_free(merged);
    bm_model_free(schedule);
    return status;
}

static bm_status merge_with_recut(const void *input, bm_model **result)
{
    bm_merge_options options;
    bm_merge_options_init(&options, sizeof options);
    options.criteria |= BM_MERGE_RECUT;
    options.max_cells = 40;
    options.effort = 0;
    return bm_merge(input, &options, NULL, result);
}

static bm_status split_in_three(const void *input, bm_model **result)
{
    return bm_split(input, 3, NULL, NULL, result);
}

static bm_status check(const void *input, bm_model **result)
{
    (void)result;
    bm_report *report;
    bm_status status = bm_check(input, NULL, NULL, &report);
    bm_report_free(report);
    return status;
}

static bm_status measure_and_load(const void *input, bm_model **result)
{
    bm_model *lazy;
    BMI_TRY(bm_add_measures(input, "wall-distance,non-orthogonality", NULL, NULL, &lazy));
    bm_status status = bm_model_load(lazy, NULL, result);
    bm_model_free(lazy);
    return status;
}

/* Every measure is read, from what is left when a split has dropped one. */
static bm_status measure_and_split(const void *input, bm_model **result)
{
    bm_model *steps[2] = {0};
    bm_status status = bm_add_measures(input, NULL, NULL, NULL, &steps[0]);
    status = status == BM_OK ? bm_split(steps[0], 2, NULL, NULL, &steps[1]) : status;
    status = status == BM_OK ? bm_model_load(steps[1], NULL, result) : status;
    bm_model_free(steps[0]);
    bm_model_free(steps[1]);
    return status;
}

/* Enough cells that the wall distance is computed ahead of the request. */
static bm_status read_first_distances(const void *input, bm_model **result)
{
    static double values[32 * 130];
    bm_model *lazy;
    (void)result;
    BMI_TRY(bm_add_measures(input, "wall-distance", NULL, NULL, &lazy));
    bm_range rows = {{0, 0, 0}, {129, 31, 0}};
    bm_status status =
        bm_block_copy_values(bm_model_block(lazy, 0), 0, &rows, BM_VALUE_FLOAT64, values, NULL);
    bm_model_free(lazy);
    return status;
}

/* The sector's walls have images under a rotation. */
START_TEST(measures_survive)
{
    bm_model *bare = make_lattice((lattice){.cells = {1, 1, 2}, .degrees = 40});
    bm_model *sector;
    assert_ok(bm_apply_conditions_text(bare, "[{kind: wall, where: {face: jmax}}]", NULL, &sector));
    fail_each_allocation(measure_and_split, sector);
    bm_model *sheet = make_box((sample_box){.blocks = {1, 1, 0}, .cells = 130});
    fail_each_allocation(read_first_distances, sheet);
    bm_model_free(sheet);
    bm_model_free(sector);
    bm_model_free(bare);
}
END_TEST

static bm_status plan_halo(const void *input, bm_model **result)
{
    (void)result;
    bm_halo *halo;
    bm_field *field;
    BMI_TRY(bm_halo_new(input, NULL, NULL, &halo));
    bm_status status = bm_field_new(halo, NULL, &field);
    bm_field_free(field);
    bm_halo_free(halo);
    return status;
}

static bm_status number_vertices(const void *input, bm_model **result)
{
    (void)result;
    bm_model *copy;
    BMI_TRY(bm_model_load(input, NULL, &copy));
    bm_status status = bm_hexa_vertices(bm_model_hexa(copy, 0), (int64_t[8]){0});
    bm_model_free(copy);
    return status;
}

static const job_fn operations[] = {connect_afresh, merge_and_replay, split_in_three,  check,
                                    plan_halo,      number_vertices,  measure_and_load};

START_TEST(operations_survive)
{
    bm_model *box =
        make_box((sample_box){.blocks = {2, 2, 1}, .seed = 9, .bricks = _i % 2, .periodic = true});
    fail_each_allocation(operations[_i / 2], box);
    bm_model_free(box);
}
END_TEST

static bm_status compute_metrics(const void *input, bm_model **result)
{
    (void)result;
    double values[64];
    BMI_TRY(bm_block_cell_metrics(bm_model_block(input, 0), NULL, NULL, values, NULL, NULL));
    for (int64_t n = 0; n < bm_model_boundary_count(input); n++) {
        BMI_TRY(bm_boundary_normals(bm_model_boundary(input, n), &(bm_points){.x = values}));
    }
    return BM_OK;
}

/* The pieces of a split have no arrays of their own, so their points must be copied. */
START_TEST(metrics_survive)
{
    bm_model *box = make_box((sample_box){.blocks = {1, 1, _i}});
    bm_model *pieces;
    assert_ok(bm_split(box, 2, NULL, NULL, &pieces));
    fail_each_allocation(compute_metrics, pieces);
    bm_model_free(pieces);
    bm_model_free(box);
}
END_TEST

/* Each step works on the one before, and loading the last reads through them all. */
static bm_status resample_and_load(const void *input, bm_model **result)
{
    bm_extrude_options options;
    bm_extrude_options_init(&options, sizeof options);
    options.vector[0] = options.degrees = 20;
    options.vector[2] = 0;
    bm_model *steps[3] = {0};
    bm_status status = bm_refine(input, 2, 0, NULL, &steps[0]);
    status = status == BM_OK ? bm_extrude(steps[0], 2, &options, NULL, &steps[1]) : status;
    status = status == BM_OK ? bm_coarsen(steps[1], 2, NULL, &steps[2]) : status;
    status = status == BM_OK ? bm_model_load(steps[2], NULL, result) : status;
    for (int n = 0; n < 3; n++) {
        bm_model_free(steps[n]);
    }
    return status;
}

START_TEST(resampling_survives)
{
    bm_model *flat = with_fields(make_lattice((lattice){{1, 1, 0}}), 0);
    fail_each_allocation(resample_and_load, flat);
    bm_model_free(flat);
}
END_TEST

static bm_status mirror_and_tilt(const void *input, bm_model **result)
{
    bm_transform_grid_options options;
    bm_transform_grid_options_init(&options, sizeof options);
    options.mirror = options.right_handed = 1;
    options.axis[0] = options.degrees = 30;
    return bm_transform_grid(input, &options, NULL, result);
}

static bm_status repeat_twice(const void *input, bm_model **result)
{
    return bm_repeat(input, 2, 0, NULL, result);
}

static bm_status double_by_mirror(const void *input, bm_model **result)
{
    bm_model *bare;
    BMI_TRY(bm_extract_blocks(input, "1", NULL, &bare));
    bm_status status = bm_repeat_mirrored(bare, 2, NULL, result);
    bm_model_free(bare);
    return status;
}

static bm_status take_surface(const void *input, bm_model **result)
{
    return bm_extract_surface(input, (const char *[]){"j*", "imin"}, 2, NULL, result);
}

static bm_status part_and_combine(const void *input, bm_model **result)
{
    bm_model *halves[2] = {NULL, NULL};
    bm_status status = bm_extract_blocks(input, "1", NULL, &halves[0]);
    status = status == BM_OK ? bm_extract_blocks(input, "2", NULL, &halves[1]) : status;
    status = status == BM_OK ? bm_combine((const bm_model **)halves, 2, NULL, result) : status;
    bm_model_free(halves[0]);
    bm_model_free(halves[1]);
    return status;
}

static const job_fn edits[] = {mirror_and_tilt, repeat_twice, double_by_mirror, take_surface,
                               part_and_combine};

START_TEST(edits_survive)
{
    bm_model *sector = make_lattice((lattice){.cells = {1, 1, 4}, .degrees = 40});
    bm_model *model;
    assert_ok(bm_split(sector, 2, NULL, NULL, &model));
    model = with_fields(model, 0);
    fail_each_allocation(edits[_i], model);
    bm_model_free(model);
    bm_model_free(sector);
}
END_TEST

/* No grouping of the hexas meets the limit in so few blocks, so all stages of the recut run. */
START_TEST(a_recut_survives)
{
    bm_model *ring =
        make_box((sample_box){.blocks = {3, 2}, .cells = 5, .bricks = true, .ring = true});
    bm_model *merged;
    assert_ok(merge_with_recut(ring, &merged));
    ck_assert_int_eq(bm_model_block_count(merged), 4);
    fail_each_allocation(merge_with_recut, ring);
    bm_model_free(merged);
    bm_model_free(ring);
}
END_TEST

static bm_status read_on_two_ranks(const void *input, bm_model **result)
{
    bm_context spilling = bmi_context_copy(NULL);
    spilling.spill_above = 1;
    rank_call calls[] = {{.path = input, .context = &spilling}, {.path = input}};
    BMI_TRY(read_on_ranks(calls, 2));
    bm_status status = bm_model_load(calls[1].model, NULL, result);
    free_ranks(calls, 2);
    return status;
}

/* The points are sent with variables, or with riding data; or placed; or opened by each rank. */
START_TEST(a_shared_read_survives)
{
    const char *path = (const char *[]){"a.dat", "a.grd", "a.x", "a.yaml"}[_i];
    bm_model *box = make_box((sample_box){.blocks = {2, 1, 1}, .cells = 1, .iblank = true});
    box = _i == 0 ? with_fields(box, 0) : box;
    assert_ok(bm_model_write(box, path, NULL, NULL));
    fail_each_allocation(read_on_two_ranks, path);
    bm_model_free(box);
}
END_TEST

#ifdef HAVE_CGNS
static bm_status combine_three(const void *input, bm_model **result)
{
    return bm_combine(input, 3, NULL, result);
}

START_TEST(riding_data_survives)
{
    static const double many[10000];
    odd_open("copy", IN_ADF);
    odd_zone("Base/A", 4, 2, 2, 0);
    odd_group("Base/Wing", "Family_t");
    odd_text("Base/Wing/note", "Descriptor_t", "words");
    odd_group("Base/user", "UserDefinedData_t");
    odd_node("Base/user/large", "DataArray_t", "R8", "10000", many);
    odd_boundary("Base/A/BCs/wall", "BCWall", "4 1 1  1 1 2");
    odd_text("Base/A/BCs/wall/FamilyName", "FamilyName_t", "Wing");
    odd_node("Base/A/BCs/wall/heat", "DataArray_t", "R8", "8", many);
    odd_close();
    fail_each_allocation(read_copy, NULL);
    bm_model *model = read_back("copy", NULL);
    fail_each_allocation(split_in_three, model);
    bm_model *other = read_back("copy", NULL);
    fail_each_allocation(combine_three, (bm_model *[]){model, other, model});
    bm_model_free(other);
    output_format = "cgns";
    fail_each_allocation(write_copy, model);
    bm_model_free(model);
}
END_TEST
#endif

void add_tests(TCase *tests)
{
#ifdef HAVE_CGNS
    tcase_add_test(tests, riding_data_survives);
#endif
    tcase_add_loop_test(tests, reading_and_writing_survive, 0, specimen_count);
    tcase_add_test(tests, resampling_survives);
    tcase_add_loop_test(tests, a_shared_read_survives, 0, 4);
    tcase_add_test(tests, the_other_formats_survive);
    tcase_add_test(tests, wall_distance_survives);
    tcase_add_test(tests, measures_survive);
    tcase_add_test(tests, solutions_survive);
    tcase_add_test(tests, a_recut_survives);
    tcase_add_test(tests, the_other_solver_meshes_survive);
    tcase_add_loop_test(tests, openfoam_survives, 0, 2);
    tcase_add_loop_test(tests, pictures_survive, 0, 3);
    tcase_add_loop_test(tests, edits_survive, 0, sizeof edits / sizeof *edits);
    tcase_add_loop_test(tests, operations_survive, 0, 2 * sizeof operations / sizeof *operations);
    tcase_add_loop_test(tests, metrics_survive, 0, 2);
}
