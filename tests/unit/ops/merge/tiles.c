#include "merge_testing.h"

#include <stdio.h>

static bm_range range_of(const int64_t box[4])
{
    return (bm_range){{box[0], box[1], 0}, {box[0] + box[2], box[1] + box[3], 1}};
}

static void add_tile(bm_builder *builder, const int64_t box[4], int number, int32_t level)
{
    char name[16];
    snprintf(name, sizeof name, "%c", 'a' + number);
    bm_block_spec spec = bmi_block_spec();
    memcpy(spec.size, (int64_t[3]){box[2] + 1, box[3] + 1, 2}, sizeof spec.size);
    spec.name = name;
    spec.level = level < 0 ? -1 : number >= level;
    spec.rank = number;
    double origin[3] = {(double)box[0], (double)box[1], 0};
    assert_ok(bm_source_cartesian(spec.size, origin, (double[3]){1, 1, level < 0 ? 1 : -1},
                                  &spec.source));
    assert_ok(bm_builder_add_block(builder, &spec));
    bm_source_release(spec.source);
}

static void join_tiles(bm_builder *builder, const int64_t (*boxes)[4], int near, int far)
{
    bm_range shared = bmi_range_common(range_of(boxes[near]), range_of(boxes[far]));
    if (bmi_range_is_empty(shared) || bmi_range_dimension(shared) != 2) {
        return;
    }
    bm_connection_spec spec = bmi_connection_spec();
    spec.block = near;
    spec.donor = far;
    spec.range = shared;
    for (int a = 0; a < 2; a++) {
        spec.range.lo[a] -= boxes[near][a];
        spec.range.hi[a] -= boxes[near][a];
        spec.transform.offset[a] = boxes[near][a] - boxes[far][a];
    }
    assert_ok(bm_builder_add_connection(builder, &spec));
}

bm_model *make_tiles(const int64_t (*boxes)[4], int count, int32_t first_fine)
{
    bm_builder *builder;
    assert_ok(bm_builder_new(NULL, &builder));
    for (int n = 0; n < count; n++) {
        add_tile(builder, boxes[n], n, first_fine);
        for (int earlier = 0; earlier < n; earlier++) {
            join_tiles(builder, boxes, earlier, n);
        }
    }
    bm_model *model;
    assert_ok(bm_builder_finish(builder, &model));
    bm_builder_free(builder);
    return model;
}
