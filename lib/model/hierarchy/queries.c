/* What the public API tells of a hierarchy's levels and blocks. */
#include "model/hierarchy/hierarchy.h"

static const bmi_level *level_at(const bm_hierarchy *hierarchy, int32_t level)
{
    if (!hierarchy) {
        bm_error_set(BM_ERROR_ARGUMENT, NULL, -1, -1, "the hierarchy is null");
        return NULL;
    }
    bool exists = bmi_exists("level", level, hierarchy->shape.level_count);
    return exists ? &hierarchy->levels[level] : NULL;
}

static bm_status lattice_at(const bm_hierarchy *hierarchy, int32_t level,
                            const bmi_lattice **lattice)
{
    const bmi_level *found = level_at(hierarchy, level);
    *lattice = found ? &found->lattice : NULL;
    return found ? BM_OK : BM_ERROR_ARGUMENT;
}

const char *bm_hierarchy_name(const bm_hierarchy *hierarchy)
{
    BMI_REQUIRE_OR(hierarchy, NULL);
    return hierarchy->name;
}

bm_status bm_hierarchy_bounds(const bm_hierarchy *hierarchy, double bounds[6])
{
    BMI_REQUIRE(hierarchy);
    BMI_REQUIRE(bounds);
    memcpy(bounds, hierarchy->shape.bounds, sizeof hierarchy->shape.bounds);
    return BM_OK;
}

int32_t bm_hierarchy_is_periodic(const bm_hierarchy *hierarchy, int32_t axis)
{
    BMI_REQUIRE_OR(hierarchy, -1);
    return bmi_exists("axis", axis, 3) ? hierarchy->shape.periodic[axis] : -1;
}

int32_t bm_hierarchy_fringe(const bm_hierarchy *hierarchy)
{
    BMI_REQUIRE_OR(hierarchy, -1);
    return hierarchy->shape.fringe;
}

int32_t bm_hierarchy_level_count(const bm_hierarchy *hierarchy)
{
    BMI_REQUIRE_OR(hierarchy, -1);
    return hierarchy->shape.level_count;
}

int64_t bm_hierarchy_ratio(const bm_hierarchy *hierarchy, int32_t level)
{
    const bmi_level *found = level_at(hierarchy, level);
    return found ? found->lattice.ratio : -1;
}

bm_status bm_hierarchy_size(const bm_hierarchy *hierarchy, int32_t level, int64_t size[3])
{
    const bmi_lattice *lattice;
    BMI_TRY(lattice_at(hierarchy, level, &lattice));
    BMI_REQUIRE(size);
    for (int a = 0; a < 3; a++) {
        size[a] = bmi_lattice_last(lattice, a) + 1;
    }
    return BM_OK;
}

bm_status bm_hierarchy_spacing(const bm_hierarchy *hierarchy, int32_t level, double spacing[3])
{
    const bmi_lattice *lattice;
    BMI_TRY(lattice_at(hierarchy, level, &lattice));
    BMI_REQUIRE(spacing);
    for (int a = 0; a < 3; a++) {
        int64_t cells = bmi_lattice_last(lattice, a);
        spacing[a] = cells ? (lattice->bounds[a + 3] - lattice->bounds[a]) / (double)cells : 0;
    }
    return BM_OK;
}

int64_t bm_hierarchy_block_count(const bm_hierarchy *hierarchy, int32_t level)
{
    const bmi_level *found = level_at(hierarchy, level);
    return found ? found->count : -1;
}

int64_t bm_hierarchy_block_index(const bm_hierarchy *hierarchy, int32_t level, int64_t n)
{
    const bmi_level *found = level_at(hierarchy, level);
    return found && bmi_exists("block", n, found->count) ? found->members[n]->block : -1;
}

static bm_status check_index(const bmi_lattice *lattice, const int64_t index[3])
{
    BMI_TRY(bmi_check_index(index));
    bm_range point = bmi_range_between(index, index);
    return bmi_lattice_check_range(lattice, &point);
}

bm_status bm_hierarchy_point(const bm_hierarchy *hierarchy, int32_t level, const int64_t index[3],
                             double xyz[3])
{
    const bmi_lattice *lattice;
    BMI_TRY(lattice_at(hierarchy, level, &lattice));
    BMI_TRY(check_index(lattice, index));
    BMI_REQUIRE(xyz);
    for (int a = 0; a < 3; a++) {
        xyz[a] = bmi_lattice_coordinate(lattice, a, index[a]);
    }
    return BM_OK;
}

bm_status bm_hierarchy_map_point(const bm_hierarchy *hierarchy, int32_t from,
                                 const int64_t index[3], int32_t to, int64_t mapped[3],
                                 double fraction[3])
{
    const bmi_lattice *own;
    const bmi_lattice *other;
    BMI_TRY(lattice_at(hierarchy, from, &own));
    BMI_TRY(lattice_at(hierarchy, to, &other));
    BMI_TRY(check_index(own, index));
    BMI_REQUIRE(mapped);
    for (int a = 0; a < 3; a++) {
        bmi_rescaled there = bmi_rescale(index[a], own->ratio, other->ratio);
        mapped[a] = there.below;
        if (fraction) {
            fraction[a] = (double)there.rest / (double)own->ratio;
        }
    }
    return BM_OK;
}

bm_status bm_hierarchy_map_range(const bm_hierarchy *hierarchy, int32_t from, const bm_range *range,
                                 int32_t to, bm_range *mapped)
{
    const bmi_lattice *own;
    const bmi_lattice *other;
    BMI_TRY(lattice_at(hierarchy, from, &own));
    BMI_TRY(lattice_at(hierarchy, to, &other));
    BMI_TRY(bmi_lattice_check_range(own, range));
    BMI_REQUIRE(mapped);
    *mapped = bmi_rescale_range(*range, own->ratio, other->ratio, BMI_ROUND_OUT);
    return BM_OK;
}

const bm_hierarchy *bm_block_hierarchy(const bm_block *block)
{
    BMI_REQUIRE_OR(block, NULL);
    const bm_hierarchy *hierarchy;
    bmi_block_member(block, &hierarchy);
    return hierarchy;
}

bm_status bmi_require_member(const bm_block *block, const bm_hierarchy **hierarchy,
                             const bmi_member **member)
{
    if (!block) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "the block is null");
    }
    if (!(*member = bmi_block_member(block, hierarchy))) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "block '%s' belongs to no hierarchy", block->name);
    }
    return BM_OK;
}

int64_t bmi_block_cut_step(const bm_block *block)
{
    const bm_hierarchy *hierarchy;
    if (!bmi_block_member(block, &hierarchy) || block->level == 0) {
        return 1;
    }
    int64_t ratio = hierarchy->ratios[block->level];
    int64_t divisor = ratio;
    for (int64_t rest = hierarchy->ratios[block->level - 1]; rest != 0;) {
        int64_t next = divisor % rest;
        divisor = rest;
        rest = next;
    }
    return ratio / divisor;
}

bm_status bm_block_box(const bm_block *block, bm_range *box)
{
    const bm_hierarchy *hierarchy;
    const bmi_member *member;
    BMI_TRY(bmi_require_member(block, &hierarchy, &member));
    BMI_REQUIRE(box);
    *box = member->box;
    return BM_OK;
}

bm_status bm_block_fringe_box(const bm_block *block, bm_range *box)
{
    BMI_TRY(bm_block_box(block, box));
    int32_t fringe = bm_block_hierarchy(block)->shape.fringe;
    for (int a = 0; a < 3; a++) {
        box->lo[a] -= block->size[a] > 1 ? fringe : 0;
        box->hi[a] += block->size[a] > 1 ? fringe : 0;
    }
    return BM_OK;
}

typedef struct gathering {
    const bmi_level *level;
    bmi_members *found;
} gathering;

static bm_status gather(int64_t item, void *payload)
{
    const gathering *search = payload;
    return BMI_PUSH(search->found, &search->level->placed[item]);
}

static int compare_members(const void *left, const void *right)
{
    const bmi_member *a = *(const bmi_member *const *)left;
    const bmi_member *b = *(const bmi_member *const *)right;
    return bmi_compare(a->block, b->block);
}

bm_status bmi_level_search(const bmi_level *level, bm_range range, bmi_members *found)
{
    found->count = 0;
    return bmi_range_tree_search(&level->tree, range, gather, &(gathering){level, found});
}

void bmi_members_sort(bmi_members *members)
{
    bmi_sort(members->items, members->count, sizeof(const bmi_member *), compare_members);
}

/* Keeps those that have a cell of `range`, other than `own`. */
static void keep_overlapping(bmi_members *found, bm_range range, const bmi_member *own)
{
    int64_t kept = 0;
    for (int64_t n = 0; n < found->count; n++) {
        if (found->items[n]->block != own->block &&
            bmi_range_overlaps(range, found->items[n]->box)) {
            found->items[kept++] = found->items[n];
        }
    }
    found->count = kept;
}

bm_status bmi_member_overlaps(const bm_hierarchy *hierarchy, const bmi_member *member,
                              int32_t level, bmi_members *found)
{
    bm_range range = bmi_rescale_range(member->box, hierarchy->ratios[member->level],
                                       hierarchy->ratios[level], BMI_ROUND_OUT);
    BMI_TRY(bmi_level_search(&hierarchy->levels[level], range, found));
    keep_overlapping(found, range, member);
    bmi_members_sort(found);
    return BM_OK;
}

int64_t bm_block_overlaps(const bm_block *block, int32_t level, int64_t *blocks, int64_t capacity)
{
    const bm_hierarchy *hierarchy;
    const bmi_member *member;
    if (bmi_require_member(block, &hierarchy, &member) != BM_OK || !level_at(hierarchy, level)) {
        return -1;
    }
    if (capacity < 0 || (capacity > 0 && !blocks)) {
        bm_error_set(BM_ERROR_ARGUMENT, NULL, -1, -1, "the list is null, or its capacity negative");
        return -1;
    }
    bmi_members found = {0};
    int64_t count =
        bmi_member_overlaps(hierarchy, member, level, &found) == BM_OK ? found.count : -1;
    for (int64_t n = 0; n < count && n < capacity; n++) {
        blocks[n] = found.items[n]->block;
    }
    free(found.items);
    return count;
}
