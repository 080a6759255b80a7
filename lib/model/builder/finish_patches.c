/* Turns the stated patches, which no longer overlap, into the model's lists of connections and
 * boundaries, face by face, and fills what is left of each face. */
#include "index/tiling.h"
#include "model/builder/builder.h"
#include "model/geometry/motion.h"

/* A patch of the current face, before it has its place in the model. */
typedef struct entry {
    bmi_box box;
    const bmi_patch_info *info;
    int64_t side; /* 2 * join + side; -1 for a boundary */
} entry;

typedef struct layout {
    bm_builder *builder;
    bmi_face_lists lists;
    int32_t *places; /* for each side of a join, the index of its connection */
    const bmi_patch_info *bare;
    BMI_LIST(entry) entries;
    bmi_ranges covered;
    bmi_ranges gaps;
} layout;

static bm_status set_motion(bm_builder *builder, bmi_stated_patch *side, bm_motion motion)
{
    bmi_patch_info info = *side->info;
    info.motion = &motion;
    side->info = bmi_intern_patch_info(&builder->interner, info);
    return side->info ? BM_OK : BM_ERROR_MEMORY;
}

static bm_status complete_join(bm_builder *builder, bmi_join *join)
{
    bmi_stated_patch *sides = join->sides;
    const bm_block *blocks = builder->model->blocks.items;
    if (join->lone) {
        BMI_TRY(bmi_builder_repair(builder, BM_REPAIR_REVERSE_ADDED,
                                   "the connection %s had no reverse in block '%s'; it was added",
                                   bmi_stated_patch_text(builder, &sides[0]).text,
                                   blocks[sides[1].block].name));
    }
    if (!sides[0].info->periodic || sides[0].info->motion || !blocks->source) {
        return BM_OK;
    }
    bm_motion motion;
    BMI_TRY(bmi_motion_fit(blocks[sides[0].block].source, bmi_box_range(sides[0].box),
                           blocks[sides[1].block].source, bmi_join_transform(join, 0), &motion));
    BMI_TRY(set_motion(builder, &sides[0], motion));
    return set_motion(builder, &sides[1], bmi_motion_invert(&motion));
}

static int compare_entries(const void *left, const void *right)
{
    return bmi_compare_corners(&((const entry *)left)->box, &((const entry *)right)->box);
}

static bm_status list_stated(layout *self, int64_t face_number)
{
    const int32_t *first = &self->lists.first[face_number];
    self->entries.count = self->covered.count = 0;
    for (int64_t n = first[0]; n < first[1]; n++) {
        int64_t number = self->lists.numbers[n];
        const bmi_stated_patch *stated = bmi_walk_patches(self->builder, &self->lists, n);
        int64_t side = number < 2 * self->builder->joins.count ? number : -1;
        BMI_TRY(BMI_PUSH(&self->entries, (entry){stated->box, stated->info, side}));
        BMI_TRY(BMI_PUSH(&self->covered, bmi_box_range(stated->box)));
    }
    return BM_OK;
}

static bm_status fill_gaps(layout *self, const bm_block *block, bm_face face)
{
    bm_builder *builder = self->builder;
    BMI_TRY(bmi_tiles_complement(bmi_range_side(bmi_block_range(block), face), self->covered.items,
                                 self->covered.count, &self->gaps));
    for (int64_t n = 0; n < self->gaps.count; n++) {
        bm_range gap = self->gaps.items[n];
        BMI_TRY(BMI_PUSH(&self->entries, (entry){bmi_box_of(gap), self->bare, -1}));
        if (builder->boundaries.count > 0 && !builder->bare_faces_expected) {
            BMI_TRY(bmi_builder_repair(builder, BM_REPAIR_FACE_FILLED,
                                       "%s has neither a connection nor a condition",
                                       bmi_place_text(block, gap).text));
        }
    }
    return BM_OK;
}

static bm_status place_entry(layout *self, const bm_block *block, bm_face face, entry next)
{
    bm_model *model = self->builder->model;
    bmi_patch patch = {block, next.info, next.box};
    if (next.side < 0) {
        return BMI_PUSH(&model->boundaries, (bm_boundary){patch, (uint8_t)face});
    }
    self->places[next.side] = (int32_t)model->connections.count;
    return BMI_PUSH(&model->connections, (bm_connection){.patch = patch, .face = (uint8_t)face});
}

static bm_status lay_out_block(layout *self, bm_block *block)
{
    bm_model *model = self->builder->model;
    for (bm_face face = 0; face <= BMI_FACE_COUNT; face++) {
        block->first_connection[face] = (int32_t)model->connections.count;
        block->first_boundary[face] = (int32_t)model->boundaries.count;
        if (face == BMI_FACE_COUNT || !bmi_block_has_face(block, face)) {
            continue;
        }
        BMI_TRY(list_stated(self, bmi_block_index(block) * BMI_FACE_COUNT + face));
        BMI_TRY(fill_gaps(self, block, face));
        bmi_sort(self->entries.items, self->entries.count, sizeof(entry), compare_entries);
        for (int64_t n = 0; n < self->entries.count; n++) {
            BMI_TRY(place_entry(self, block, face, self->entries.items[n]));
        }
    }
    return BM_OK;
}

static void link_sides(const layout *self, int64_t index)
{
    const bmi_join *join = &self->builder->joins.items[index];
    bm_connection *connections = self->builder->model->connections.items;
    int32_t own = self->places[2 * index];
    int32_t far = self->places[2 * index + 1];
    connections[own].to_reverse = far - own;
    connections[own].orientation = join->orientation;
    connections[far].to_reverse = own - far;
    connections[far].orientation =
        (uint8_t)bmi_orientation_of(bmi_invert(bmi_orientation(join->orientation)));
}

static bm_status lay_out(layout *self)
{
    bm_builder *builder = self->builder;
    bm_model *model = builder->model;
    int64_t kept = 0;
    for (int64_t n = 0; n < builder->joins.count; n++) {
        if (!builder->joins.items[n].sides[0].dropped) {
            builder->joins.items[kept] = builder->joins.items[n];
            BMI_TRY(complete_join(builder, &builder->joins.items[kept++]));
        }
    }
    builder->joins.count = kept;
    self->bare =
        bmi_intern_patch_info(&builder->interner, (bmi_patch_info){.condition = &bmi_unspecified});
    BMI_TRY(self->bare ? bmi_face_lists_gather(builder, &self->lists) : BM_ERROR_MEMORY);
    BMI_TRY(BMI_NEW(self->places, 2 * kept));
    BMI_TRY(BMI_RESERVE(&model->connections, 2 * kept));
    for (int64_t b = 0; b < model->blocks.count; b++) {
        BMI_TRY(lay_out_block(self, &model->blocks.items[b]));
    }
    for (int64_t n = 0; n < kept; n++) {
        link_sides(self, n);
    }
    return BM_OK;
}

bm_status bmi_finish_patches(bm_builder *builder)
{
    layout self = {.builder = builder};
    bm_status status = lay_out(&self);
    bmi_face_lists_free(&self.lists);
    free(self.places);
    free(self.entries.items);
    free(self.covered.items);
    free(self.gaps.items);
    return status;
}
