/* Takes in connections and boundaries, and checks each by itself. */
#include "model/builder/builder.h"
#include "model/geometry/motion.h"
#include "support/sized.h"

#include <stdio.h>

bm_connection_spec bmi_connection_spec(void)
{
    return (bm_connection_spec){.struct_size = sizeof(bm_connection_spec),
                                .transform = bmi_identity()};
}

bm_boundary_spec bmi_boundary_spec(void)
{
    return (bm_boundary_spec){.struct_size = sizeof(bm_boundary_spec)};
}

bm_status bm_connection_spec_init(bm_connection_spec *spec, uint64_t struct_size)
{
    bm_connection_spec defaults = bmi_connection_spec();
    return bmi_sized_init(spec, struct_size, &defaults, sizeof defaults);
}

bm_status bm_boundary_spec_init(bm_boundary_spec *spec, uint64_t struct_size)
{
    bm_boundary_spec defaults = bmi_boundary_spec();
    return bmi_sized_init(spec, struct_size, &defaults, sizeof defaults);
}

bmi_stated_patch_words bmi_stated_patch_text(const bm_builder *builder,
                                             const bmi_stated_patch *stated)
{
    bmi_stated_patch_words words;
    const char *name = stated->info ? stated->info->name : "";
    const bm_block *block = &builder->model->blocks.items[stated->block];
    snprintf(words.text, sizeof words.text, "%s%.64s%son %s", *name ? "'" : "", name,
             *name ? "' " : "", bmi_place_text(block, bmi_box_range(stated->box)).text);
    return words;
}

bmi_join bmi_join_clip(const bmi_join *join, bm_range piece)
{
    bmi_join part = *join;
    part.sides[0].box = bmi_box_of(piece);
    part.sides[1].box = bmi_box_of(bmi_map_range(bmi_join_transform(join, 0), piece));
    return part;
}

static bm_status check_flags(uint32_t flags, uint32_t known)
{
    if (flags & ~known) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "unknown flags 0x%" PRIx32, flags & ~known);
    }
    return BM_OK;
}

static bm_status state_patch(const bm_builder *builder, int64_t index, bm_range range,
                             bmi_stated_patch *stated)
{
    const bm_block *block;
    BMI_TRY(bmi_builder_block(builder, index, &block));
    BMI_TRY(bmi_check_range(&range));
    bm_face face = bmi_range_face(range, block->size);
    if (face < 0) {
        return BMI_FAIL(BM_ERROR_ARGUMENT,
                        "the range %s is not on a face of block '%s', which has %" PRId64
                        " x %" PRId64 " x %" PRId64 " points",
                        bmi_range_text(range).text, block->name, block->size[0], block->size[1],
                        block->size[2]);
    }
    *stated = (bmi_stated_patch){
        .box = bmi_box_of(range), .block = (int32_t)index, .face = (uint8_t)face};
    return BM_OK;
}

bm_status bm_builder_add_boundary(bm_builder *builder, const bm_boundary_spec *spec)
{
    BMI_TRY(bmi_builder_check_open(builder));
    BMI_REQUIRE(spec);
    bm_boundary_spec own = bmi_boundary_spec();
    BMI_TRY(bmi_sized_accept(&own, sizeof own, spec));
    BMI_TRY(check_flags(own.flags, BM_BOUNDARY_POLE));
    bmi_stated_patch stated;
    BMI_TRY(state_patch(builder, own.block, own.range, &stated));
    bmi_patch_info info = {.name = own.name,
                           .label = own.label,
                           .condition = &own.condition,
                           .surface = own.surface,
                           .pole = own.flags & BM_BOUNDARY_POLE};
    stated.info = bmi_intern_patch_info(&builder->interner, info);
    return stated.info ? BMI_PUSH(&builder->boundaries, stated) : BM_ERROR_MEMORY;
}

/* Along a face only the stated transform can tell how the axes run. Across it the two faces decide,
 * and along a flat axis there is nothing to decide. */
static void orient(const bm_builder *builder, bm_transform stated, bmi_join *join)
{
    const bmi_stated_patch *own = &join->sides[0];
    const bmi_stated_patch *far = &join->sides[1];
    const int64_t *size = builder->model->blocks.items[own->block].size;
    int normal = bmi_face_axis(own->face);
    bm_transform sound = stated;
    for (int a = 0; a < 3; a++) {
        if (a != normal && stated.axis[a] == bmi_face_axis(far->face)) {
            sound.axis[a] = stated.axis[normal];
        }
        sound.sign[a] = size[a] > 1 ? stated.sign[a] : 1;
    }
    sound.axis[normal] = bmi_face_axis(far->face);
    sound.sign[normal] = bmi_face_is_high(own->face) == bmi_face_is_high(far->face) ? -1 : 1;
    join->orientation = (uint8_t)bmi_orientation_of(sound);
    join->sign_corrected =
        sound.sign[normal] != stated.sign[normal] || sound.axis[normal] != stated.axis[normal];
}

/* A range that lands on itself is sound only as a fold: the halves on either side of its middle
 * swap places. Then the first half says it all. */
static bm_status unfold(const bm_builder *builder, bmi_join *join)
{
    bm_range range = bmi_box_range(join->sides[0].box);
    bm_transform across = bmi_join_transform(join, 0);
    for (int a = 0; a < 3; a++) {
        bm_range low = range;
        bm_range high = range;
        low.hi[a] = high.lo[a] = (range.lo[a] + range.hi[a]) / 2;
        if (low.hi[a] > low.lo[a] && bmi_range_equal(bmi_map_range(across, low), high) &&
            bmi_transform_equal(across, bmi_invert(across))) {
            *join = bmi_join_clip(join, low);
            join->lone = false;
            return BM_OK;
        }
    }
    return BMI_FAIL(BM_ERROR_ARGUMENT, "the connection %s joins face cells to themselves",
                    bmi_stated_patch_text(builder, &join->sides[0]).text);
}

static bool lands_on_itself(const bmi_join *join)
{
    const bmi_stated_patch *sides = join->sides;
    return bmi_stated_face_number(&sides[0]) == bmi_stated_face_number(&sides[1]) &&
           bmi_range_overlaps(bmi_box_range(sides[0].box), bmi_box_range(sides[1].box));
}

static bm_status set_info(bm_builder *builder, const bm_connection_spec *spec, bmi_join *join)
{
    bmi_patch_info info = {.name = spec->name,
                           .label = spec->label,
                           .condition = &spec->condition,
                           .motion = spec->motion,
                           .surface = spec->surface,
                           .periodic = spec->flags & BM_CONNECTION_PERIODIC};
    join->sides[0].info = join->sides[1].info = bmi_intern_patch_info(&builder->interner, info);
    if (info.surface || info.motion) {
        bm_motion back = info.motion ? bmi_motion_invert(info.motion) : bmi_motion_identity();
        info.motion = info.motion ? &back : NULL;
        info.surface = -info.surface;
        join->sides[1].info = bmi_intern_patch_info(&builder->interner, info);
    }
    return join->sides[0].info && join->sides[1].info ? BM_OK : BM_ERROR_MEMORY;
}

static bm_status check_connection(const bm_connection_spec *spec)
{
    BMI_TRY(check_flags(spec->flags, BM_CONNECTION_PERIODIC | BM_CONNECTION_ONE_SIDE));
    BMI_TRY(bmi_check_transform(&spec->transform));
    if (spec->surface == INT32_MIN) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "the surface id is out of range");
    }
    if (spec->motion && !(spec->flags & BM_CONNECTION_PERIODIC)) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "a connection with a motion must be flagged periodic");
    }
    if (spec->motion && !bmi_motion_is_rigid(spec->motion)) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "the motion is no rotation and finite shift");
    }
    return BM_OK;
}

bm_status bm_builder_add_connection(bm_builder *builder, const bm_connection_spec *spec)
{
    BMI_TRY(bmi_builder_check_open(builder));
    BMI_REQUIRE(spec);
    bm_connection_spec own = bmi_connection_spec();
    BMI_TRY(bmi_sized_accept(&own, sizeof own, spec));
    BMI_TRY(check_connection(&own));
    bmi_join join = {.lone = own.flags & BM_CONNECTION_ONE_SIDE};
    BMI_TRY(state_patch(builder, own.block, own.range, &join.sides[0]));
    bm_range far = bmi_map_range(own.transform, own.range);
    BMI_TRY(bmi_explain(state_patch(builder, own.donor, far, &join.sides[1]), "in the donor"));
    orient(builder, own.transform, &join);
    if (lands_on_itself(&join)) {
        BMI_TRY(unfold(builder, &join));
    }
    BMI_TRY(set_info(builder, &own, &join));
    return BMI_PUSH(&builder->joins, join);
}
