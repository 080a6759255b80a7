#include "shapes.h"

static void add_shape(bm_builder *builder, const shape *form)
{
    bm_range whole = bmi_whole_range(form->size);
    bm_transform turn = bmi_align(bmi_orientation(form->orientation), whole, (int64_t[3]){0});
    bm_block_spec spec = bmi_block_spec();
    for (int a = 0; a < 3; a++) {
        spec.size[turn.axis[a]] = form->size[a];
    }
    int64_t count = bmi_range_points(whole);
    bmi_vec *points = bmi_alloc_zeroed(count, sizeof *points);
    int32_t *iblank = bmi_alloc_zeroed(count, sizeof *iblank);
    for (int64_t n = 0; n < count; n++) {
        int64_t own[3];
        int64_t index[3] = {0};
        bmi_range_index(bmi_whole_range(spec.size), n, own);
        bmi_map_point(bmi_invert(turn), own, index);
        bmi_vec at = {(double)index[0] + form->start[0], (double)index[1] + form->start[1],
                      (double)index[2] + form->start[2]};
        points[n] = form->place ? form->place(at.x, at.y, at.z, form->parameter) : at;
        iblank[n] = form->iblank ? form->iblank(at.x, at.y, at.z) : 1;
    }
    bm_arrays arrays = {sizeof arrays,
                        &points->x,
                        &points->y,
                        &points->z,
                        {3, 3 * spec.size[0], 3 * spec.size[0] * spec.size[1]},
                        form->iblank ? iblank : NULL,
                        {0}};
    assert_ok(bm_source_copy(spec.size, &arrays, &spec.source));
    spec.name = form->name;
    assert_ok(bm_builder_add_block(builder, &spec));
    bm_source_release(spec.source);
    free(points);
    free(iblank);
}

bm_builder *begin_shapes(const shape *shapes, int count)
{
    bm_builder *builder;
    assert_ok(bm_builder_new(NULL, &builder));
    for (int n = 0; n < count; n++) {
        add_shape(builder, &shapes[n]);
    }
    return builder;
}

bm_model *finish_shapes(bm_builder *builder)
{
    bm_model *model;
    assert_ok(bm_builder_finish(builder, &model));
    bm_builder_free(builder);
    return model;
}

bm_model *make_shapes(const shape *shapes, int count)
{
    return finish_shapes(begin_shapes(shapes, count));
}

bm_model *connected(bm_model *model, const bm_connect_options *options)
{
    bm_model *result;
    assert_ok(bm_connect(model, options, NULL, &result));
    bm_model_free(model);
    assert_valid(result);
    return result;
}

void add_wall(bm_builder *builder, int64_t block, bm_range range, const char *name)
{
    bm_boundary_spec spec = bmi_boundary_spec();
    spec.block = block;
    spec.range = range;
    spec.condition = (bm_condition){.name = name, .type = "BCWall"};
    assert_ok(bm_builder_add_boundary(builder, &spec));
}

bm_connect_options connect_defaults(void)
{
    bm_connect_options options;
    assert_ok(bm_connect_options_init(&options, sizeof options));
    return options;
}

bmi_vec ring(double i, double j, double k, double radius)
{
    double r = radius * (1 + j / 4);
    return (bmi_vec){r * sin(i * M_PI / 6), r * cos(i * M_PI / 6), radius * k / 4};
}
