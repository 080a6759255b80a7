/* Turns an assignment into a map of blocks: a name for each piece, and a part for each hexa. */
#include "model/derive/derive.h"
#include "model/derive/unsplit.h"
#include "model/hexa_materials.h"
#include "model/hexa_numbers.h"
#include "ops/split/assignment.h"
#include "support/names.h"

typedef struct planner {
    const bm_model *input;
    BMI_LIST(bmi_new_block) blocks;
    BMI_LIST(bmi_part) parts;
    bmi_names taken;
    BMI_LIST(char *) names; /* those of the input's blocks come first */
    bool clips_loose_hexas; /* in the block at hand */
} planner;

static int compare_pieces(const void *left, const void *right)
{
    const bmi_piece *a = left;
    const bmi_piece *b = right;
    return a->block != b->block ? bmi_compare(a->block, b->block)
                                : bmi_compare_corners(&a->box, &b->box);
}

/* Adds `name`, which it takes over, to the names. While it is taken, it gets the block's number. */
static bm_status add_name(planner *self, char *name, int64_t block)
{
    if (!name || BMI_PUSH(&self->names, name) != BM_OK) {
        free(name);
        return BM_ERROR_MEMORY;
    }
    while (bmi_names_find(&self->taken, name) >= 0) {
        char *longer = bmi_format_text("%s~%" PRId64, name, block + 1);
        if (!longer) {
            return BM_ERROR_MEMORY;
        }
        free(name);
        self->names.items[self->names.count - 1] = name = longer;
    }
    return bmi_names_set(&self->taken, name, block);
}

/* Adds what the piece has of a hexa, if that is a cell or more. */
static bm_status add_part(planner *self, const bmi_piece *piece, bm_range hexa)
{
    bm_range common = bmi_range_common(hexa, bmi_box_range(piece->box));
    if (bmi_range_is_empty(common) || bmi_range_dimension(common) < bmi_range_dimension(hexa)) {
        return BM_OK;
    }
    bm_transform to_source = bmi_identity();
    for (int a = 0; a < 3; a++) {
        to_source.offset[a] = piece->box.lo[a];
    }
    bm_range clipped = bmi_map_range(bmi_invert(to_source), common);
    return BMI_PUSH(&self->parts, (bmi_part){piece->block, clipped, to_source});
}

/* Loose hexas that are all alike count as one, which spares a search for each piece. */
static bool has_unlike_loose_hexas(const bm_block *block)
{
    for (int64_t n = 0; bmi_has_loose_hexas(block) && n < bmi_block_hexa_count(block); n++) {
        if (bmi_hexa_stands_out(&block->model->hexas.items[block->first_hexa + n])) {
            return true;
        }
    }
    return false;
}

static bm_status add_loose_parts(planner *self, const bmi_piece *piece)
{
    const bm_block *block = &self->input->blocks.items[piece->block];
    const bm_hexa *hexas = &self->input->hexas.items[block->first_hexa];
    for (int64_t n = 0; n < bmi_block_hexa_count(block); n++) {
        BMI_TRY(add_part(self, piece, bmi_box_range(hexas[n].box)));
    }
    return BM_OK;
}

static bm_status add_parts(planner *self, const bmi_piece *piece)
{
    const bm_block *block = &self->input->blocks.items[piece->block];
    bm_range range = bmi_box_range(piece->box);
    bm_range places;
    for (int a = 0; a < 3; a++) {
        bool flat = range.lo[a] == range.hi[a];
        places.lo[a] = flat ? 0 : bmi_hexa_plane_before(block, a, range.lo[a]);
        places.hi[a] = flat ? 0 : bmi_hexa_plane_before(block, a, range.hi[a] - 1);
    }
    for (int64_t n = 0; n < bmi_range_points(places); n++) {
        int64_t place[3];
        bmi_range_index(places, n, place);
        bm_range hexa;
        for (int a = 0; a < 3; a++) {
            hexa.lo[a] = bmi_hexa_plane(block, a, place[a]);
            hexa.hi[a] = bmi_hexa_plane(block, a, place[a] + 1);
        }
        BMI_TRY(add_part(self, piece, hexa));
    }
    return BM_OK;
}

/* `number` counts the pieces of a block from 1. */
static bm_status add_block(planner *self, const bmi_piece *piece, int64_t number)
{
    bmi_new_block made = {self->parts.count, 0, self->names.items[piece->block], piece->rank};
    bm_range whole = bmi_block_range(&self->input->blocks.items[piece->block]);
    if (!bmi_range_equal(whole, bmi_box_range(piece->box))) {
        BMI_TRY(add_name(self, bmi_format_text("%s.%" PRId64, made.name, number), piece->block));
        made.name = self->names.items[self->names.count - 1];
    }
    if (number == 1) {
        self->clips_loose_hexas = has_unlike_loose_hexas(&self->input->blocks.items[piece->block]);
    }
    BMI_TRY(self->clips_loose_hexas ? add_loose_parts(self, piece) : add_parts(self, piece));
    made.part_count = self->parts.count - made.first_part;
    return BMI_PUSH(&self->blocks, made);
}

static bm_status add_blocks(planner *self, const bmi_pieces *pieces)
{
    self->names.capacity = self->input->blocks.count + pieces->count;
    BMI_TRY(BMI_NEW_ZEROED(self->names.items, self->names.capacity));
    for (int64_t n = 0; n < self->input->blocks.count; n++) {
        BMI_TRY(add_name(self, bmi_copy_text(self->input->blocks.items[n].name), n));
    }
    for (int64_t n = 0, first = 0; n < pieces->count; n++) {
        first = pieces->items[n].block == pieces->items[first].block ? first : n;
        BMI_TRY(add_block(self, &pieces->items[n], n - first + 1));
    }
    return BM_OK;
}

bm_status bmi_split_build(const bm_model *input, bmi_pieces *pieces, const bm_context *context,
                          bm_model **result)
{
    bmi_sort(pieces->items, pieces->count, sizeof *pieces->items, compare_pieces);
    planner self = {.input = input};
    bm_status status = add_blocks(&self, pieces);
    if (status == BM_OK) {
        bmi_block_map map = {.blocks = self.blocks.items,
                             .block_count = self.blocks.count,
                             .parts = self.parts.items,
                             .part_count = self.parts.count};
        status = bmi_derive(&(bmi_derivation){.input = input, .map = &map}, context, result);
    }
    if (status == BM_OK) {
        status = bmi_keep_if_ok(bmi_warn_of_iblank_numbers(input, *result, context), result);
    }
    if (status == BM_OK) {
        status = bmi_keep_if_ok(bmi_remember_split_input(input, *result), result);
    }
    for (int64_t n = 0; n < self.names.count; n++) {
        free(self.names.items[n]);
    }
    free(self.names.items);
    free(self.blocks.items);
    free(self.parts.items);
    bmi_names_free(&self.taken);
    return status;
}
