/* Makes a hierarchy, attaches it to a model, finds it there, and carries it through a regrouping.
 */
#include "model/hierarchy/hierarchy.h"

#include "model/builder/builder.h"

#include <math.h>
#include <stdio.h>

/* Leaves room to multiply a domain's width by any index. */
static const double LARGEST_COORDINATE = 1e280;

static bm_status check_axis(const bm_hierarchy_spec *shape, int axis)
{
    char name = bmi_axis_letter(axis);
    int64_t size = shape->size[axis];
    double low = shape->bounds[axis];
    double high = shape->bounds[axis + 3];
    if (size < 1 || size > INT32_MAX) {
        return BMI_FAIL(BM_ERROR_ARGUMENT,
                        "expected 1 to 2^31 - 1 points across the domain along %c, found %" PRId64,
                        name, size);
    }
    if (!(fabs(low) <= LARGEST_COORDINATE && fabs(high) <= LARGEST_COORDINATE)) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "the domain's bounds along %c are not finite, or huge",
                        name);
    }
    if (size > 1 && low >= high) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "the domain's upper %c is not above its lower", name);
    }
    if (size == 1 && shape->periodic[axis]) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "the domain is flat along %c, and so cannot repeat",
                        name);
    }
    return BM_OK;
}

bm_status bmi_hierarchy_check_shape(const bm_hierarchy_spec *shape)
{
    for (int a = 0; a < 3; a++) {
        BMI_TRY(check_axis(shape, a));
    }
    if (shape->level_count < 1 || shape->level_count > BMI_MOST_LEVELS || !shape->ratios) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "expected the ratios of 1 to %d levels, found %d",
                        BMI_MOST_LEVELS, shape->ratios ? shape->level_count : 0);
    }
    for (int32_t level = 0; level < shape->level_count; level++) {
        if (shape->ratios[level] < 1 || shape->ratios[level] > BMI_LARGEST_RATIO) {
            return BMI_FAIL(BM_ERROR_ARGUMENT, "expected a ratio from 1 to 2^28, found %" PRId64,
                            shape->ratios[level]);
        }
    }
    if (shape->fringe < 0) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "expected a fringe of 0 or more, found %d",
                        shape->fringe);
    }
    return BM_OK;
}

bmi_lattice bmi_hierarchy_lattice(const bm_hierarchy_spec *shape, int32_t level)
{
    bmi_lattice lattice = {.cells = {shape->size[0] - 1, shape->size[1] - 1, shape->size[2] - 1},
                           .ratio = shape->ratios[level]};
    memcpy(lattice.bounds, shape->bounds, sizeof lattice.bounds);
    return lattice;
}

bm_status bmi_hierarchy_check_box(const bm_hierarchy_spec *shape, int32_t level, bm_range box)
{
    if (!bmi_exists("level", level, shape->level_count)) {
        return BM_ERROR_ARGUMENT;
    }
    bmi_lattice lattice = bmi_hierarchy_lattice(shape, level);
    BMI_TRY(bmi_lattice_check_range(&lattice, &box));
    for (int a = 0; a < 3; a++) {
        if (lattice.cells[a] > 0 && box.lo[a] == box.hi[a]) {
            return BMI_FAIL(BM_ERROR_ARGUMENT, "the box has no cells along %c", bmi_axis_letter(a));
        }
    }
    return BM_OK;
}

static void release_hierarchy(void *data)
{
    bm_hierarchy *self = data;
    for (int32_t level = 0; self->levels && level < self->shape.level_count; level++) {
        free(self->levels[level].members);
        free(self->levels[level].placed);
        bmi_range_tree_free(&self->levels[level].tree);
    }
    free(self->levels);
    free(self->members);
    free(self->name);
    free(self);
}

static bm_status plant_tree(bmi_level *level)
{
    bm_range *boxes;
    BMI_TRY(BMI_NEW(level->placed, level->count));
    BMI_TRY(BMI_NEW(boxes, level->count));
    for (int64_t n = 0; n < level->count; n++) {
        boxes[n] = level->members[n]->box;
    }
    bm_status status = bmi_range_tree_build(&level->tree, boxes, level->count);
    free(boxes);
    for (int64_t n = 0; status == BM_OK && n < level->count; n++) {
        level->placed[n] = *level->members[bmi_range_tree_renumber(&level->tree, n)];
    }
    return status;
}

static bm_status sort_into_levels(bm_hierarchy *self)
{
    int64_t counts[BMI_MOST_LEVELS] = {0};
    for (int64_t n = 0; n < self->count; n++) {
        counts[self->members[n].level]++;
    }
    BMI_TRY(BMI_NEW_ZEROED(self->levels, self->shape.level_count));
    for (int32_t level = 0; level < self->shape.level_count; level++) {
        self->levels[level].lattice = bmi_hierarchy_lattice(&self->shape, level);
        BMI_TRY(BMI_NEW(self->levels[level].members, counts[level]));
    }
    for (int64_t n = 0; n < self->count; n++) {
        bmi_level *level = &self->levels[self->members[n].level];
        level->members[level->count++] = &self->members[n];
    }
    for (int32_t level = 0; level < self->shape.level_count; level++) {
        BMI_TRY(plant_tree(&self->levels[level]));
    }
    return BM_OK;
}

static bm_status fill_hierarchy(bm_hierarchy *self, const bm_hierarchy_spec *shape,
                                const bmi_member *members, int64_t count)
{
    if (!(self->name = bmi_copy_text(shape->name ? shape->name : ""))) {
        return BM_ERROR_MEMORY;
    }
    self->shape = (bm_hierarchy_spec){.struct_size = sizeof self->shape,
                                      .name = self->name,
                                      .ratios = self->ratios,
                                      .level_count = shape->level_count,
                                      .fringe = shape->fringe};
    memcpy(self->shape.bounds, shape->bounds, sizeof shape->bounds);
    memcpy(self->ratios, shape->ratios, shape->level_count * sizeof *shape->ratios);
    for (int a = 0; a < 3; a++) {
        self->shape.size[a] = shape->size[a];
        self->shape.periodic[a] = shape->periodic[a] != 0;
    }
    BMI_TRY(BMI_NEW(self->members, count));
    for (; self->count < count; self->count++) {
        self->members[self->count] = members[self->count];
    }
    return sort_into_levels(self);
}

static bm_status make_hierarchy(const bm_hierarchy_spec *shape, const bmi_member *members,
                                int64_t count, bm_hierarchy **hierarchy)
{
    bm_hierarchy *self;
    BMI_TRY(BMI_NEW_ZEROED(self, 1));
    bm_status status = fill_hierarchy(self, shape, members, count);
    if (status != BM_OK) {
        release_hierarchy(self);
        return status;
    }
    *hierarchy = self;
    return BM_OK;
}

/* The low corner that one hexa of a regrouped block implies for the whole block. */
static const bmi_member *trace_hexa(const bm_hierarchy *old, const bm_hexa *hexa, int64_t corner[3])
{
    const bmi_member *source = bmi_hierarchy_member(old, hexa->source_block);
    if (!source || hexa->orientation != 0) {
        return NULL;
    }
    for (int a = 0; a < 3; a++) {
        corner[a] = source->box.lo[a] + hexa->source_lo[a] - hexa->box.lo[a];
    }
    return source;
}

/* Leaves the member's block -1 if the block has no part in the hierarchy. */
static bm_status trace_block(const bm_hierarchy *old, const bm_block *block, bmi_member *member)
{
    const bm_hexa *hexas = &block->model->hexas.items[block->first_hexa];
    *member = (bmi_member){.block = -1, .level = block->level};
    if (!bmi_hierarchy_member(old, hexas->source_block)) {
        return BM_OK;
    }
    for (int64_t n = 0; n < bmi_block_hexa_count(block); n++) {
        int64_t corner[3] = {0};
        const bmi_member *source = trace_hexa(old, &hexas[n], corner);
        if (!source || source->level != block->level ||
            (n > 0 && memcmp(corner, member->box.lo, sizeof corner) != 0)) {
            return BMI_FAIL(BM_ERROR_UNSUPPORTED,
                            "block '%s' would not be one box on one level of its hierarchy",
                            block->name);
        }
        member->box = bmi_range_moved(bmi_block_range(block), corner, 1);
    }
    member->block = (int32_t)bmi_block_index(block);
    return BM_OK;
}

static bm_status regroup_hierarchy(const void *data, const bm_change *change, void **carried)
{
    const bm_model *to = change->to;
    const bm_hierarchy *old = data;
    BMI_LIST(bmi_member) members = {0};
    bm_status status = BM_OK;
    for (int64_t n = 0; status == BM_OK && n < to->blocks.count; n++) {
        bmi_member member;
        status = trace_block(old, &to->blocks.items[n], &member);
        if (status == BM_OK && member.block >= 0) {
            status = BMI_PUSH(&members, member);
        }
    }
    bm_hierarchy *made = NULL;
    if (status == BM_OK) {
        status = make_hierarchy(&old->shape, members.items, members.count, &made);
    }
    free(members.items);
    *carried = made;
    return status;
}

static bm_status check_member(const bm_builder *builder, const bm_hierarchy_spec *shape,
                              const bmi_member *member)
{
    const bm_block *block;
    BMI_TRY(bmi_builder_block(builder, member->block, &block));
    BMI_TRY(bmi_explain(bmi_hierarchy_check_box(shape, member->level, member->box), "block '%s'",
                        block->name));
    const bm_hierarchy *other;
    bm_range local = bmi_range_moved(member->box, member->box.lo, -1);
    if (block->level != member->level || !bmi_range_equal(local, bmi_block_range(block)) ||
        bmi_block_member(block, &other)) {
        return BMI_FAIL(BM_ERROR_ARGUMENT,
                        "block '%s' differs from its box in level or size, or has two boxes",
                        block->name);
    }
    return BM_OK;
}

bm_status bmi_builder_attach_hierarchy(bm_builder *builder, const bm_hierarchy_spec *shape,
                                       const bmi_member *members, int64_t count,
                                       const bm_hierarchy **hierarchy)
{
    BMI_TRY(bmi_builder_check_open(builder));
    BMI_TRY(bmi_hierarchy_check_shape(shape));
    if (count < 1) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "a hierarchy needs at least one box");
    }
    for (int64_t n = 0; n < count; n++) {
        BMI_TRY(check_member(builder, shape, &members[n]));
        if (n > 0 && members[n].block <= members[n - 1].block) {
            return BMI_FAIL(BM_ERROR_ARGUMENT, "the blocks of a hierarchy are not in rising order");
        }
    }
    char key[40];
    snprintf(key, sizeof key, BMI_HIERARCHY_KEY " %" PRId64,
             bm_model_hierarchy_count(builder->model));
    bm_attachment_spec spec = {.struct_size = sizeof spec,
                               .key = key,
                               .release = release_hierarchy,
                               .follow = regroup_hierarchy,
                               .follows = BM_CHANGE_REGROUPED,
                               .check = bmi_hierarchy_report_faults};
    bm_hierarchy *made;
    BMI_TRY(make_hierarchy(shape, members, count, &made));
    BMI_TRY(bm_builder_attach_spec(builder, &spec, made));
    if (hierarchy) {
        *hierarchy = made;
    }
    return BM_OK;
}

void bmi_builder_detach_hierarchy(bm_builder *builder)
{
    bmi_attachment *last = builder->model->attachments.items[--builder->model->attachments.count];
    release_hierarchy(last->data);
    free(last);
}

static const bm_hierarchy *attached_hierarchy(const bm_model *model, int64_t n)
{
    const bmi_attachment *attachment = model->attachments.items[n];
    return attachment->spec.release == release_hierarchy ? attachment->data : NULL;
}

int64_t bm_model_hierarchy_count(const bm_model *model)
{
    BMI_REQUIRE_OR(model, -1);
    int64_t count = 0;
    for (int64_t n = 0; n < model->attachments.count; n++) {
        count += attached_hierarchy(model, n) != NULL;
    }
    return count;
}

const bm_hierarchy *bm_model_hierarchy(const bm_model *model, int64_t n)
{
    BMI_REQUIRE_OR(model, NULL);
    int64_t seen = 0;
    for (int64_t m = 0; m < model->attachments.count; m++) {
        const bm_hierarchy *hierarchy = attached_hierarchy(model, m);
        if (hierarchy && seen++ == n) {
            return hierarchy;
        }
    }
    bmi_exists("hierarchy", n, seen);
    return NULL;
}

static int compare_with_member(const void *block, const void *member)
{
    return bmi_compare(*(const int64_t *)block, ((const bmi_member *)member)->block);
}

const bmi_member *bmi_hierarchy_member(const bm_hierarchy *hierarchy, int64_t block)
{
    /* As a rule the blocks follow each other without a gap. */
    int64_t guess = block - hierarchy->members->block;
    if (guess >= 0 && guess < hierarchy->count && hierarchy->members[guess].block == block) {
        return &hierarchy->members[guess];
    }
    return bsearch(&block, hierarchy->members, hierarchy->count, sizeof(bmi_member),
                   compare_with_member);
}

const bmi_member *bmi_block_member(const bm_block *block, const bm_hierarchy **hierarchy)
{
    for (int64_t n = 0; block->level >= 0 && n < block->model->attachments.count; n++) {
        *hierarchy = attached_hierarchy(block->model, n);
        const bmi_member *member =
            *hierarchy ? bmi_hierarchy_member(*hierarchy, bmi_block_index(block)) : NULL;
        if (member) {
            return member;
        }
    }
    *hierarchy = NULL;
    return NULL;
}
