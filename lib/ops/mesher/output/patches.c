/* Makes the model's connections and boundaries. Each side of a hexa becomes a tile, a rectangle
 * on a block's face; the tiles are sorted, and those that agree in all but their place are
 * fused. */
#include "index/tiling.h"
#include "model/derive/derive.h"
#include "model/geometry/motion.h"
#include "model/source/strided.h"
#include "ops/mesher/output/blocks.h"

/* All that must be equal for two tiles to be fused. It has no padding, so its bytes compare. */
typedef struct tile_key {
    int64_t block;
    int64_t face;
    int64_t donor; /* -1 for a boundary */
    int64_t family;
    int64_t twin_family; /* across a periodic join */
    int64_t found;
    int64_t motion;
    int64_t kind;
    bm_transform across;
} tile_key;

enum { PLAIN, NAMED, POLE, UNEQUAL };

typedef struct tile {
    tile_key key;
    bm_range range;
} tile;

typedef struct assembler {
    bmi_mesh *mesh;
    bm_builder *builder;
    bool by_hexa;
    int64_t *first_blocks; /* of the model, for each live superblock */
    int64_t *family_ids;   /* for each of the geometry's families */
    BMI_LIST(tile) tiles;
    bmi_ranges run;
    bmi_ranges fused;
} assembler;

/* A boundary tile for a use. */
static tile tile_of(const assembler *self, const bmi_side_use *use)
{
    const bmi_mesh_block *block = &self->mesh->blocks.items[use->block];
    bm_range whole = bmi_mesh_hexa_range(block, use->hexa);
    tile made = {.key = {.block = self->first_blocks[use->block],
                         .face = use->face,
                         .donor = -1,
                         .found = -1,
                         .motion = -1},
                 .range = bmi_range_side(whole, use->face)};
    if (self->by_hexa) {
        int64_t stride[3];
        bmi_packed_strides(bmi_mesh_all_hexas(block), stride);
        made.key.block += bmi_offset_in(bmi_mesh_all_hexas(block), use->hexa, stride);
        made.range = bmi_range_from(made.range, whole.lo);
    }
    return made;
}

/* Makes `own` a connection to `far`; false if their counts differ. */
static bool join(tile *own, const tile *far, bmi_quad_orientation orientation)
{
    int normals[2] = {bmi_face_axis((bm_face)own->key.face), bmi_face_axis((bm_face)far->key.face)};
    bm_transform across = bmi_identity();
    across.axis[normals[0]] = normals[1];
    across.sign[normals[0]] = own->key.face % 2 == far->key.face % 2 ? -1 : 1;
    for (int d = 0; d < 2; d++) {
        int from = d == 0 ? normals[0] == 0 : normals[0] == 2 ? 1 : 2;
        across.axis[from] = d == orientation >> 2 ? normals[1] == 0 : normals[1] == 2 ? 1 : 2;
        across.sign[from] = orientation >> d & 1 ? -1 : 1;
    }
    across = bmi_align(across, own->range, far->range.lo);
    if (!bmi_range_equal(bmi_map_range(across, own->range), far->range)) {
        return false;
    }
    own->key.donor = far->key.block;
    own->key.across = across;
    return true;
}

static bm_status add_unequal(assembler *self, const bmi_side *side, tile pair[2])
{
    bmi_mesh *mesh = self->mesh;
    const bmi_side_use *far = side->twin >= 0 ? mesh->sides.items[side->twin].uses : &side->uses[1];
    if (bmi_mesh_may_warn(mesh, BMI_MESH_WARNING_SIDE)) {
        bmi_mesh_warn(mesh,
                      "the blocks %" PRId64 " and %" PRId64 " meet with unequal refinement, so the "
                      "face between them becomes two boundaries named " BMI_UNEQUAL_NAME,
                      mesh->blocks.items[side->uses[0].block].stated->id,
                      mesh->blocks.items[far->block].stated->id);
    }
    for (int s = 0; s < 2; s++) {
        pair[s].key = (tile_key){
            .block = pair[s].key.block, .face = pair[s].key.face, .donor = -1, .kind = UNEQUAL};
        BMI_TRY(BMI_PUSH(&self->tiles, pair[s]));
    }
    return BM_OK;
}

static bm_status add_side(assembler *self, const bmi_side *side)
{
    const bmi_side *twin = side->twin >= 0 ? &self->mesh->sides.items[side->twin] : NULL;
    if (twin && side->motion < 0) {
        return BM_OK;
    }
    tile pair[2] = {tile_of(self, &side->uses[0])};
    pair[0].key.family = side->family;
    pair[0].key.twin_family = twin ? twin->family : 0;
    pair[0].key.found = side->found;
    pair[0].key.motion = side->motion;
    pair[0].key.kind = side->pole ? POLE : side->named ? NAMED : PLAIN;
    if (twin || side->use_count == 2) {
        pair[1] = tile_of(self, twin ? &twin->uses[0] : &side->uses[1]);
        bmi_quad_orientation orientation =
            twin ? side->to_twin
                 : bmi_corners_match(side->uses[0].corners, side->uses[1].corners, -1);
        if (!join(&pair[0], &pair[1], orientation)) {
            return add_unequal(self, side, pair);
        }
    }
    return BMI_PUSH(&self->tiles, pair[0]);
}

/* Where each hexa is a block, those of one superblock need joins too. */
static bm_status add_inner_joins(assembler *self, int64_t b)
{
    bm_range hexas = bmi_mesh_all_hexas(&self->mesh->blocks.items[b]);
    for (int64_t n = 0; n < 3 * bmi_range_points(hexas); n++) {
        int axis = (int)(n % 3);
        bmi_side_use use = {.block = b, .face = 2 * axis + 1};
        bmi_range_index(hexas, n / 3, use.hexa);
        if (use.hexa[axis] < hexas.hi[axis]) {
            tile own = tile_of(self, &use);
            use.hexa[axis]++;
            use.face--;
            tile far = tile_of(self, &use);
            join(&own, &far, 0);
            BMI_TRY(BMI_PUSH(&self->tiles, own));
        }
    }
    return BM_OK;
}

/* A family that only the geometry has gets an id after the blocking's. */
static bm_condition condition_of(const assembler *self, const tile_key *key)
{
    const bm_blocking *blocking = self->mesh->blocking;
    if (key->kind == UNEQUAL) {
        return (bm_condition){BMI_UNEQUAL_NAME, BM_UNSPECIFIED, 0, 0};
    }
    if (key->found < 0 || self->family_ids[key->found] > 0) {
        return bmi_mesh_family_condition(blocking, key->found < 0 ? key->family
                                                                  : self->family_ids[key->found]);
    }
    return (bm_condition){self->mesh->recipe.geometry->families.items[key->found].name,
                          BM_UNSPECIFIED, (int32_t)(blocking->families.count + key->found + 1), 0};
}

/* The reverse is left to the builder, unless its side has a family of its own. */
static bm_status add_periodic(const assembler *self, const tile_key *key, bm_connection_spec spec)
{
    const bm_blocking *blocking = self->mesh->blocking;
    const bmi_mesh_motion *stated = &self->mesh->motions.items[key->motion];
    bm_motion motion = stated->motion;
    if (!bmi_transform_motion(blocking, &motion)) {
        return BMI_BLOCKING_FAIL(blocking, blocking->periodicities.items[stated->periodicity].line,
                                 "after the transform, no rigid motion joins these periodic twins");
    }
    spec.name = blocking->periodicities.items[stated->periodicity].name;
    spec.motion = &motion;
    bool has_two_names = key->twin_family != key->family;
    spec.flags = BM_CONNECTION_PERIODIC | (has_two_names ? BM_CONNECTION_ONE_SIDE : 0);
    BMI_TRY(bm_builder_add_connection(self->builder, &spec));
    if (!has_two_names) {
        return BM_OK;
    }
    motion = bmi_motion_invert(&motion);
    spec.block = key->donor;
    spec.donor = key->block;
    spec.range = bmi_map_range(key->across, spec.range);
    spec.transform = bmi_invert(key->across);
    spec.condition = bmi_mesh_family_condition(blocking, key->twin_family);
    return bm_builder_add_connection(self->builder, &spec);
}

static bm_status add_patch(const assembler *self, const tile_key *key, bm_range range)
{
    bm_condition condition = condition_of(self, key);
    if (key->donor < 0) {
        bm_boundary_spec spec = bmi_boundary_spec();
        spec.block = key->block;
        spec.range = range;
        spec.condition = condition;
        spec.flags = key->kind == POLE ? BM_BOUNDARY_POLE : 0;
        return bm_builder_add_boundary(self->builder, &spec);
    }
    bm_connection_spec spec = bmi_connection_spec();
    spec.block = key->block;
    spec.range = range;
    spec.donor = key->donor;
    spec.transform = key->across;
    spec.condition = condition;
    if (key->motion >= 0) {
        return add_periodic(self, key, spec);
    }
    if (condition.name) {
        spec.surface = condition.id;
        spec.condition.type =
            strcmp(condition.type, BM_UNSPECIFIED) ? condition.type : BM_INTERBLOCK;
    }
    return bm_builder_add_connection(self->builder, &spec);
}

static int compare_tiles(const void *left, const void *right)
{
    const tile *a = left;
    const tile *b = right;
    int order = memcmp(&a->key, &b->key, sizeof a->key);
    return order ? order : memcmp(&a->range, &b->range, sizeof a->range);
}

static bm_status add_fused(assembler *self, const tile *tiles, int64_t count)
{
    bm_range around = tiles->range;
    self->run.count = 0;
    for (int64_t n = 0; n < count; n++) {
        BMI_TRY(BMI_PUSH(&self->run, tiles[n].range));
        for (int a = 0; a < 3; a++) {
            around.lo[a] = bmi_min(around.lo[a], tiles[n].range.lo[a]);
            around.hi[a] = bmi_max(around.hi[a], tiles[n].range.hi[a]);
        }
    }
    BMI_TRY(bmi_tiles_fuse(around, self->run.items, count, &self->fused));
    for (int64_t n = 0; n < self->fused.count; n++) {
        BMI_TRY(add_patch(self, &tiles->key, self->fused.items[n]));
    }
    return BM_OK;
}

static bm_status match_families(assembler *self)
{
    const bmi_geometry *geometry = self->mesh->recipe.geometry;
    const bm_blocking *blocking = self->mesh->blocking;
    BMI_TRY(BMI_NEW_ZEROED(self->family_ids, geometry ? geometry->families.count : 0));
    for (int64_t id = blocking->families.count; geometry && id > 0; id--) {
        int32_t found = bmi_geometry_family_named(geometry, blocking->families.items[id - 1].name);
        if (found >= 0) {
            self->family_ids[found] = id;
        }
    }
    return BM_OK;
}

static bm_status assemble(assembler *self)
{
    const bmi_mesh *mesh = self->mesh;
    BMI_TRY(BMI_NEW(self->first_blocks, mesh->blocks.count));
    BMI_TRY(match_families(self));
    BMI_TRY(bmi_add_bare_blocks(self->mesh, self->by_hexa, self->builder, self->first_blocks));
    for (int64_t n = 0; n < mesh->sides.count; n++) {
        BMI_TRY(add_side(self, &mesh->sides.items[n]));
    }
    for (int64_t b = 0; self->by_hexa && b < mesh->blocks.count; b++) {
        BMI_TRY(add_inner_joins(self, b));
    }
    const tile *tiles = self->tiles.items;
    bmi_sort(self->tiles.items, self->tiles.count, sizeof(tile), compare_tiles);
    for (int64_t first = 0, end = 0; first < self->tiles.count; first = end) {
        while (end < self->tiles.count &&
               memcmp(&tiles[end].key, &tiles[first].key, sizeof(tile_key)) == 0) {
            end++;
        }
        BMI_TRY(add_fused(self, &tiles[first], end - first));
    }
    return BM_OK;
}

bm_status bmi_add_blocks(bmi_mesh *mesh, bool by_hexa, bm_builder *builder)
{
    assembler self = {.mesh = mesh, .builder = builder, .by_hexa = by_hexa};
    bm_status status = assemble(&self);
    free(self.first_blocks);
    free(self.family_ids);
    free(self.tiles.items);
    free(self.run.items);
    free(self.fused.items);
    return status;
}
