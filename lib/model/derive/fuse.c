/* Sorts the tiles of a face into sets that say the same, and covers each set with few patches. */
#include "model/builder/builder.h"
#include "model/derive/steps.h"
#include "model/geometry/motion.h"

enum { KEY_LENGTH = 13 };

/* All that two tiles must share to be fused. Interned values compare by address; the order of the
 * sets does not show in the model, whose patches are sorted by place. */
typedef struct keyed_tile {
    int64_t key[KEY_LENGTH];
    const bmi_tile *tile;
} keyed_tile;

typedef struct fuser {
    bm_builder *builder;
    const bmi_block_map *map;
    int64_t block;
    bm_range face;
    keyed_tile *sorted;
    bmi_ranges ranges;
    bmi_ranges fused;
} fuser;

static void key_info(const bmi_block_map *map, const bmi_patch_info *info, int64_t key[4])
{
    key[0] = map->fuse_across_conditions ? 0 : (intptr_t)info->condition;
    key[1] = map->fuse_across_labels || !*info->label ? 0 : (intptr_t)info->label;
    key[2] = map->fuse_across_surfaces ? 0 : info->surface;
    key[3] = 2 * info->periodic + info->pole;
}

static keyed_tile key_tile(const bmi_block_map *map, const bmi_tile *tile)
{
    const int64_t *shift = tile->across.offset;
    keyed_tile keyed = {
        {tile->donor, bmi_orientation_of(tile->across), shift[0], shift[1], shift[2]}, tile};
    key_info(map, tile->info, &keyed.key[5]);
    if (tile->donor_info) {
        key_info(map, tile->donor_info, &keyed.key[9]);
    }
    return keyed;
}

static int compare_tiles(const void *left, const void *right)
{
    const keyed_tile *a = left;
    const keyed_tile *b = right;
    int order = memcmp(a->key, b->key, sizeof a->key);
    return order ? order : bmi_compare(a->tile - b->tile, 0);
}

/* Motions that were fitted patch by patch differ in their last digits. */
static bm_status move_alike(const fuser *self, const bmi_tile *a, const bmi_tile *b, bool *alike)
{
    *alike = a->info->motion == b->info->motion;
    if (*alike || !a->info->motion || !b->info->motion) {
        return BM_OK;
    }
    const bm_source *source = self->builder->model->blocks.items[self->block].source;
    bmi_vec corner = {0, 0, 0};
    if (source) {
        bm_points point = {&corner.x, &corner.y, &corner.z, {0}};
        BMI_TRY(bmi_source_points(source, bmi_range_between(a->range.hi, a->range.hi), &point));
    }
    *alike = bmi_motion_near(a->info->motion, b->info->motion, bmi_vec_length(corner));
    return BM_OK;
}

static bm_status add_side(const fuser *self, const bmi_tile *tile, int64_t block, bool named,
                          bool both_sides)
{
    bm_connection_spec spec = bmi_connection_spec_with(tile->info);
    spec.name = named ? spec.name : NULL;
    spec.block = block;
    spec.range = tile->range;
    spec.donor = tile->donor;
    spec.transform = tile->across;
    spec.flags &= both_sides ? ~(uint32_t)BM_CONNECTION_ONE_SIDE : ~0U;
    return bm_builder_add_connection(self->builder, &spec);
}

static bm_status add_join(const fuser *self, bmi_tile tile, bm_range range, bool named)
{
    bool sides_alike = tile.info == tile.donor_info && !tile.info->surface && !tile.info->motion;
    tile.range = range;
    BMI_TRY(add_side(self, &tile, self->block, named, sides_alike));
    if (sides_alike) {
        return BM_OK;
    }
    bmi_tile far = {bmi_map_range(tile.across, range), tile.donor_info, tile.info, self->block,
                    bmi_invert(tile.across)};
    return add_side(self, &far, tile.donor, named, false);
}

static bm_status add_patch(const fuser *self, const bmi_tile *tile, bm_range range, bool named)
{
    if (tile->donor_info) {
        return add_join(self, *tile, range, named);
    }
    bm_boundary_spec spec = bmi_boundary_spec_with(tile->info);
    spec.name = named ? spec.name : NULL;
    spec.block = self->block;
    spec.range = range;
    return bm_builder_add_boundary(self->builder, &spec);
}

/* A fused patch takes after the first tile under it, and keeps a name that all of them have. */
static bm_status add_fused(const fuser *self, const keyed_tile *set, int64_t count, bm_range range)
{
    const bmi_tile *first = NULL;
    bool named = true;
    for (int64_t n = 0; n < count; n++) {
        if (bmi_range_overlaps(range, set[n].tile->range)) {
            first = first ? first : set[n].tile;
            named = named && strcmp(first->info->name, set[n].tile->info->name) == 0;
        }
    }
    return first ? add_patch(self, first, range, named) : BM_OK;
}

static bm_status add_set(fuser *self, const keyed_tile *set, int64_t count)
{
    self->ranges.count = 0;
    for (int64_t n = 0; n < count; n++) {
        BMI_TRY(BMI_PUSH(&self->ranges, set[n].tile->range));
    }
    BMI_TRY(bmi_tiles_fuse(self->face, self->ranges.items, count, &self->fused));
    for (int64_t n = 0; n < self->fused.count; n++) {
        BMI_TRY(self->fused.count == count ? add_patch(self, set[n].tile, set[n].tile->range, true)
                                           : add_fused(self, set, count, self->fused.items[n]));
    }
    return BM_OK;
}

static bm_status add_sets(fuser *self, const bmi_tiles *tiles)
{
    BMI_TRY(BMI_NEW(self->sorted, tiles->count));
    keyed_tile *sorted = self->sorted;
    for (int64_t n = 0; n < tiles->count; n++) {
        sorted[n] = key_tile(self->map, &tiles->items[n]);
    }
    bmi_sort(sorted, tiles->count, sizeof *sorted, compare_tiles);
    for (int64_t first = 0, end = 1; first < tiles->count; end++) {
        bool alike = end < tiles->count &&
                     memcmp(sorted[first].key, sorted[end].key, sizeof sorted->key) == 0;
        if (alike) {
            BMI_TRY(move_alike(self, sorted[first].tile, sorted[end].tile, &alike));
        }
        if (!alike) {
            BMI_TRY(add_set(self, &sorted[first], end - first));
            first = end;
        }
    }
    return BM_OK;
}

bm_status bmi_add_fused_tiles(bm_builder *builder, const bmi_block_map *map, int64_t block,
                              bm_range face, const bmi_tiles *tiles)
{
    fuser self = {.builder = builder, .map = map, .block = block, .face = face};
    bm_status status = add_sets(&self, tiles);
    free(self.sorted);
    free(self.ranges.items);
    free(self.fused.items);
    return status;
}
