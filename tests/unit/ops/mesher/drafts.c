#include "drafts.h"

#include "support/random.h"

static void *keep(bm_blocking *draft, const void *items, int64_t count, size_t size)
{
    void *copy = bmi_arena_alloc(&draft->arena, count, size);
    return count ? memcpy(copy, items, (size_t)count * size) : copy;
}

bm_blocking *draft_new(int32_t dimension)
{
    bm_blocking *draft;
    assert_ok(bmi_blocking_new("draft", &draft));
    draft->dimension = dimension;
    draft->planar = dimension == 2;
    return draft;
}

void draft_vertex(bm_blocking *draft, int64_t number, bmi_vec position)
{
    assert_ok(BMI_PUSH(&draft->vertices, (bmi_vertex){.number = number, .position = position}));
}

bmi_superblock *draft_block(bm_blocking *draft, const int64_t size[3], const int64_t *vertices)
{
    bmi_superblock block = {.id = draft->superblocks.count, .size = {size[0], size[1], size[2]}};
    block.vertices = keep(draft, vertices, bmi_superblock_vertex_count(&block), sizeof *vertices);
    assert_ok(BMI_PUSH(&draft->superblocks, block));
    return &draft->superblocks.items[block.id];
}

bmi_superblock *draft_hexa(bm_blocking *draft, const int64_t *vertices)
{
    return draft_block(draft, (int64_t[]){2, 2, draft->dimension - 1}, vertices);
}

bmi_shape *draft_shape(bm_blocking *draft, bmi_edge edge, bmi_shape_kind kind, int64_t count,
                       const bmi_vec *points)
{
    bmi_shape shape = {.edge = edge, .kind = kind, .point_count = count};
    shape.points = keep(draft, points, count, sizeof *points);
    assert_ok(BMI_PUSH(&draft->shapes, shape));
    return &draft->shapes.items[draft->shapes.count - 1];
}

bmi_bunching *draft_spacing(bm_blocking *draft, bmi_edge edge, double spacing)
{
    bmi_bunching bunching = {
        .edge = edge, .law = BMI_LAW_GEOMETRIC1, .ends = {{.spacing = spacing}}};
    assert_ok(BMI_PUSH(&draft->bunchings, bunching));
    return &draft->bunchings.items[draft->bunchings.count - 1];
}

void draft_face(bm_blocking *draft, const char *family, const int64_t *vertices)
{
    bmi_face_mark mark = {.size = {2, draft->dimension - 1}};
    mark.vertices = keep(draft, vertices, 2 * mark.size[1], sizeof *vertices);
    assert_ok(bmi_blocking_family(draft, family, &mark.family));
    assert_ok(BMI_PUSH(&draft->faces, mark));
}

void draft_twins(bm_blocking *draft, int64_t count, const bmi_edge *twins)
{
    bmi_periodicity set = {.twins = keep(draft, twins, count, sizeof *twins), .twin_count = count};
    assert_ok(BMI_PUSH(&draft->periodicities, set));
}

bm_blocking *draft_box(int nx, int ny, int nz, uint64_t seed)
{
    bm_blocking *draft = draft_new(nz ? 3 : 2);
    bmi_random random = {seed};
    bm_range all = {{0, 0, 0}, {nx, ny, nz}};
    for (int64_t n = 0; n < bmi_range_points(all); n++) {
        int64_t at[3];
        bmi_range_index(all, n, at);
        int64_t number = at[0] + 10 * at[1] + 100 * at[2];
        draft_vertex(draft, number, (bmi_vec){(double)at[0], (double)at[1], (double)at[2]});
        if (at[0] == nx || at[1] == ny || (nz && at[2] == nz)) {
            continue;
        }
        bm_transform turn = bmi_identity();
        while (seed && (turn = bmi_orientation((int)bmi_random_below(&random, 48)),
                        !nz && (turn.axis[2] != 2 || turn.sign[2] < 0))) {
        }
        int64_t vertices[8];
        for (int c = 0; c < 8; c++) {
            vertices[c] = number;
            for (int a = 0; a < 3; a++) {
                vertices[c] +=
                    ((c >> a & 1) ^ (turn.sign[a] < 0)) * (int64_t[]){1, 10, 100}[turn.axis[a]];
            }
        }
        draft_hexa(draft, vertices);
    }
    return draft;
}

bm_status draft_try(bm_blocking *draft, int64_t intervals, const bm_context *context,
                    bm_model **model)
{
    bm_builder *builder;
    assert_ok(bm_builder_new(context, &builder));
    bm_status status = intervals ? bmi_blocking_find_classes(draft, NULL, 0, intervals) : BM_OK;
    status = status == BM_OK ? bmi_blocking_seal(draft) : status;
    bmi_mesh_recipe recipe = {.blocking = draft};
    status = status == BM_OK ? bmi_mesh_into(builder, &recipe, context) : status;
    status = status == BM_OK ? bm_builder_finish(builder, model) : status;
    bm_builder_free(builder);
    bmi_blocking_release(draft);
    return status;
}

bm_model *draft_mesh(bm_blocking *draft, int64_t intervals, const bm_context *context)
{
    bm_model *model = NULL;
    assert_ok(draft_try(draft, intervals, context, &model));
    assert_valid(model);
    ck_assert_int_eq(bm_model_repair_count(model), 0);
    return model;
}

bmi_vec point_at(const bm_model *model, int64_t block, int64_t i, int64_t j, int64_t k)
{
    double xyz[3];
    assert_ok(bm_block_point(bm_model_block(model, block), (int64_t[]){i, j, k}, xyz));
    return (bmi_vec){xyz[0], xyz[1], xyz[2]};
}
