/* Finds what lies behind each face of each new block.
 *
 * Each part that touches the face shows a rectangle of its input block. On that block's skin the
 * rectangle is clipped against the input's patches; anywhere else it is a cut, which acts like a
 * connection from the block to itself. A connection leads to a layer of cells in some input block,
 * and the parts that hold those cells give the donors. Both sides of a join find the same pieces,
 * so only the side that comes first keeps them. */
#include "ops/regroup/patches.h"

#include "index/range_tree.h"

enum { FEW_PARTS = 16 };

static const bmi_tags CUT = {.name = "", .label = "", .condition = &bmi_unspecified};

typedef struct tracer {
    const bm_model *input;
    const bmi_regroup_plan *plan;
    int64_t *group_of;   /* for each part */
    int64_t *first_held; /* for each input block, and one more: its parts in `held` */
    int64_t *held;
    bm_range *held_ranges; /* in the input block's indices */
    bmi_range_tree *trees; /* for input blocks with many parts */
    int64_t group;
    bm_face face;
    bmi_tiles tiles;
} tracer;

/* A rectangle of the current face, on its way into an input block. */
typedef struct crossing {
    tracer *tracer;
    bmi_tile tile;
    int64_t first_held;
    bm_range layer; /* the cells beyond it */
} crossing;

static bm_status index_parts(tracer *self)
{
    const bmi_regroup_plan *plan = self->plan;
    int64_t blocks = self->input->blocks.count;
    BMI_TRY(BMI_NEW(self->group_of, plan->part_count));
    BMI_TRY(BMI_NEW(self->held, plan->part_count));
    BMI_TRY(BMI_NEW(self->held_ranges, plan->part_count));
    BMI_TRY(BMI_NEW_ZEROED(self->first_held, blocks + 1));
    for (int64_t g = 0; g < plan->group_count; g++) {
        for (int64_t n = 0; n < plan->groups[g].part_count; n++) {
            self->group_of[plan->groups[g].first_part + n] = g;
            self->first_held[plan->parts[plan->groups[g].first_part + n].source]++;
        }
    }
    for (int64_t b = 0; b < blocks; b++) {
        self->first_held[b + 1] += self->first_held[b];
    }
    for (int64_t n = plan->part_count - 1; n >= 0; n--) {
        int64_t at = --self->first_held[plan->parts[n].source];
        self->held[at] = n;
        self->held_ranges[at] = bmi_map_range(plan->parts[n].to_source, plan->parts[n].range);
    }
    return BM_OK;
}

static bm_status plant_trees(tracer *self)
{
    BMI_TRY(BMI_NEW_ZEROED(self->trees, self->input->blocks.count));
    for (int64_t b = 0; b < self->input->blocks.count; b++) {
        int64_t first = self->first_held[b];
        int64_t count = self->first_held[b + 1] - first;
        if (count > FEW_PARTS) {
            BMI_TRY(bmi_range_tree_build(&self->trees[b], &self->held_ranges[first], count));
        }
    }
    return BM_OK;
}

static bool comes_first(const tracer *self, const bmi_tile *tile)
{
    bm_face donor_face = bmi_map_face(tile->across, self->face) ^ 1;
    if (tile->donor != self->group || donor_face != self->face) {
        return tile->donor != self->group ? self->group < tile->donor : self->face < donor_face;
    }
    bmi_box own = bmi_box_of(tile->range);
    bmi_box far = bmi_box_of(bmi_map_range(tile->across, tile->range));
    return bmi_compare_corners(&own, &far) < 0;
}

static bm_status meet_part(int64_t item, void *payload)
{
    const crossing *way = payload;
    tracer *self = way->tracer;
    bm_range held = self->held_ranges[way->first_held + item];
    if (!bmi_range_overlaps(way->layer, held)) {
        return BM_OK;
    }
    int64_t part = self->held[way->first_held + item];
    bmi_tile tile = way->tile;
    tile.range = bmi_range_common(tile.range, bmi_map_range(bmi_invert(tile.across), held));
    tile.across = bmi_compose(tile.across, bmi_invert(self->plan->parts[part].to_source));
    tile.donor = self->group_of[part];
    return comes_first(self, &tile) ? BMI_PUSH(&self->tiles, tile) : BM_OK;
}

/* The tile's transform leads into the input block `target` so far. */
static bm_status find_donors(tracer *self, bmi_tile tile, int64_t target)
{
    bm_range beyond = tile.range;
    int normal = bmi_face_axis(self->face);
    beyond.lo[normal] -= !bmi_face_is_high(self->face);
    beyond.hi[normal] += bmi_face_is_high(self->face);
    crossing way = {self, tile, self->first_held[target], bmi_map_range(tile.across, beyond)};
    if (self->trees[target].count) {
        return bmi_range_tree_search(&self->trees[target], way.layer, meet_part, &way);
    }
    for (int64_t n = 0; n < self->first_held[target + 1] - way.first_held; n++) {
        BMI_TRY(meet_part(n, &way));
    }
    return BM_OK;
}

/* Starts a tile from the part of an input patch that a part's side shows, if there is any. */
static bool clip(const bmi_patch *patch, const bmi_part *part, bm_range shown, bmi_tile *tile)
{
    bm_range range = bmi_patch_range(patch);
    if (!bmi_range_overlaps(shown, range)) {
        return false;
    }
    *tile = (bmi_tile){
        .range = bmi_map_range(bmi_invert(part->to_source), bmi_range_common(shown, range)),
        .tags = patch->tags,
        .donor = -1,
        .across = bmi_identity()};
    return true;
}

static bm_status trace_side(tracer *self, const bmi_part *part)
{
    const bm_model *input = self->input;
    const bm_block *block = &input->blocks.items[part->source];
    bm_range side = bmi_range_side(part->range, self->face);
    bm_range shown = bmi_map_range(part->to_source, side);
    bm_face face = bmi_map_face(part->to_source, self->face);
    bmi_tile tile = {.range = side, .tags = &CUT, .donor_tags = &CUT, .across = part->to_source};
    if (bmi_range_face(shown, block->size) != face) {
        return find_donors(self, tile, part->source);
    }
    for (int64_t n = block->first_boundary[face]; n < block->first_boundary[face + 1]; n++) {
        if (clip(&input->boundaries.items[n].patch, part, shown, &tile)) {
            BMI_TRY(BMI_PUSH(&self->tiles, tile));
        }
    }
    for (int64_t n = block->first_connection[face]; n < block->first_connection[face + 1]; n++) {
        const bm_connection *connection = &input->connections.items[n];
        if (clip(&connection->patch, part, shown, &tile)) {
            const bmi_patch *far = &bmi_reverse(connection)->patch;
            tile.donor_tags = far->tags;
            tile.across = bmi_compose(part->to_source, bmi_connection_transform(connection));
            BMI_TRY(find_donors(self, tile, bmi_block_index(far->block)));
        }
    }
    return BM_OK;
}

static bm_status trace_face(tracer *self, bm_builder *builder, bm_range face)
{
    const bmi_group *group = &self->plan->groups[self->group];
    self->tiles.count = 0;
    for (int64_t n = 0; n < group->part_count; n++) {
        const bmi_part *part = &self->plan->parts[group->first_part + n];
        if (bmi_range_within(bmi_range_side(part->range, self->face), face)) {
            BMI_TRY(trace_side(self, part));
        }
    }
    return bmi_add_fused_tiles(builder, self->plan, self->group, face, &self->tiles);
}

static bm_status trace_all(tracer *self, bm_builder *builder)
{
    BMI_TRY(index_parts(self));
    BMI_TRY(plant_trees(self));
    for (self->group = 0; self->group < self->plan->group_count; self->group++) {
        bm_range whole = bmi_group_range(self->plan, self->group);
        for (self->face = 0; self->face < BMI_FACE_COUNT; self->face++) {
            if (whole.hi[bmi_face_axis(self->face)] > 0) {
                BMI_TRY(trace_face(self, builder, bmi_range_side(whole, self->face)));
            }
        }
    }
    return BM_OK;
}

bm_status bmi_regroup_patches(bm_builder *builder, const bm_model *input,
                              const bmi_regroup_plan *plan)
{
    tracer self = {.input = input, .plan = plan};
    bm_status status = trace_all(&self, builder);
    for (int64_t b = 0; self.trees && b < input->blocks.count; b++) {
        bmi_range_tree_free(&self.trees[b]);
    }
    free(self.trees);
    free(self.group_of);
    free(self.first_held);
    free(self.held);
    free(self.held_ranges);
    free(self.tiles.items);
    return status;
}
