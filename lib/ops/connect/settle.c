/* Gives each face cell to at most one match, and turns what is found into few rectangles. */
#include "index/tiling.h"
#include "ops/connect/search.h"

static int32_t rect_cells(bmi_rect rect)
{
    return (rect.hi[0] - rect.lo[0]) * (rect.hi[1] - rect.lo[1]);
}

static bmi_rect map_rect(bmi_overlay overlay, bmi_rect rect)
{
    bmi_rect image = {0};
    for (int d = 0; d < 2; d++) {
        int to = d ^ overlay.swap;
        image.lo[to] = overlay.offset[d] + (overlay.sign[d] > 0 ? rect.lo[d] : 1 - rect.hi[d]);
        image.hi[to] = image.lo[to] + rect.hi[d] - rect.lo[d];
    }
    return image;
}

static bool is_open(const bmi_search *search, const bmi_sheet *sheet, bmi_rect rect)
{
    if (sheet->open == bmi_sheet_cells(sheet) || sheet->open < rect_cells(rect)) {
        return sheet->open >= rect_cells(rect);
    }
    for (int64_t v = rect.lo[1]; v < rect.hi[1]; v++) {
        const uint8_t *row = &search->taken[sheet->first_cell + v * sheet->cells[0]];
        if (memchr(row + rect.lo[0], 1, (size_t)(rect.hi[0] - rect.lo[0]))) {
            return false;
        }
    }
    return true;
}

static void take(bmi_search *search, bmi_sheet *sheet, bmi_rect rect)
{
    sheet->open = (int16_t)(sheet->open - rect_cells(rect));
    for (int64_t v = rect.lo[1]; sheet->open > 0 && v < rect.hi[1]; v++) {
        uint8_t *row = &search->taken[sheet->first_cell + v * sheet->cells[0]];
        memset(row + rect.lo[0], 1, (size_t)(rect.hi[0] - rect.lo[0]));
    }
}

static int orientation_of(const bmi_search *search, const bmi_match *match)
{
    const bmi_sheet *own = &search->sheets.items[match->sheet[0]];
    const bmi_sheet *far = &search->sheets.items[match->sheet[1]];
    bm_face own_face = own->face;
    bm_face far_face = far->face;
    bm_transform turn = bmi_identity();
    for (int d = 0; d < 2; d++) {
        int axis = bmi_layer_axis(bmi_box_range(own->box), own_face, d);
        turn.axis[axis] =
            bmi_layer_axis(bmi_box_range(far->box), far_face, d ^ match->overlay.swap);
        turn.sign[axis] = match->overlay.sign[d] < 0 ? -1 : 1;
    }
    int normal = bmi_face_axis(own_face);
    turn.axis[normal] = bmi_face_axis(far_face);
    turn.sign[normal] = bmi_face_is_high(own_face) == bmi_face_is_high(far_face) ? -1 : 1;
    return bmi_orientation_of(turn);
}

static bm_status add_touch(bmi_search *search, const bmi_match *match, bmi_rect rect)
{
    bmi_touch touch = {.motion = search->motion,
                       .orientation = (uint8_t)orientation_of(search, match),
                       .is_piece = rect_cells(rect) < match->matched,
                       .gap = match->gap,
                       .cover = match->cover};
    for (int side = 0; side < 2; side++) {
        const bmi_sheet *sheet = &search->sheets.items[match->sheet[side]];
        bmi_rect cells = side == 0 ? rect : map_rect(match->overlay, rect);
        touch.block[side] = sheet->block;
        touch.region[side] = sheet->region;
        touch.box[side] = bmi_box_of(bmi_sheet_range(sheet, cells));
        touch.is_piece |= sheet->is_part;
    }
    return BMI_PUSH(&search->finds->touches, touch);
}

/* Takes a rectangle and its image if both are open. Within one sheet they might overlap, as when a
 * wake folds onto itself, so there it goes cell by cell. */
static bool take_both(bmi_search *search, const bmi_match *match, bmi_rect rect)
{
    bmi_sheet *own = &search->sheets.items[match->sheet[0]];
    bmi_sheet *far = &search->sheets.items[match->sheet[1]];
    bmi_rect image = map_rect(match->overlay, rect);
    if ((own == far && (rect_cells(rect) > 1 || memcmp(&rect, &image, sizeof rect) == 0)) ||
        !is_open(search, own, rect) || !is_open(search, far, image)) {
        return false;
    }
    take(search, own, rect);
    take(search, far, image);
    return true;
}

static bm_status settle_match(bmi_search *search, const bmi_match *match)
{
    bmi_rect all = match->rect;
    if (take_both(search, match, all)) {
        return add_touch(search, match, all);
    }
    for (int32_t v = all.lo[1]; v < all.hi[1]; v++) {
        for (int32_t start = all.lo[0], u = start; u <= all.hi[0]; u++) {
            if (u < all.hi[0] && take_both(search, match, (bmi_rect){{u, v}, {u + 1, v + 1}})) {
                continue;
            }
            if (u > start) {
                BMI_TRY(add_touch(search, match, (bmi_rect){{start, v}, {u, v + 1}}));
            }
            start = u + 1;
        }
    }
    return BM_OK;
}

static int compare_ranks(const void *left, const void *right)
{
    uint64_t a = *(const uint64_t *)left;
    uint64_t b = *(const uint64_t *)right;
    return (a > b) - (a < b);
}

/* Where three surfaces meet, the two that lie straightest win. Else the larger match does, and then
 * the earlier one. */
bm_status bmi_settle_matches(bmi_search *search, const bmi_match *matches, int64_t count)
{
    const uint64_t place_bits = ((uint64_t)1 << 40) - 1;
    uint64_t *ranks;
    BMI_TRY(BMI_RESERVE(&search->finds->touches, search->finds->touches.count + count));
    BMI_TRY(BMI_NEW(ranks, count));
    for (int64_t n = 0; n < count; n++) {
        ranks[n] = (uint64_t)matches[n].kink << 56 |
                   (uint64_t)(UINT16_MAX - matches[n].matched) << 40 | (uint64_t)n;
    }
    bmi_sort(ranks, count, sizeof *ranks, compare_ranks);
    bm_status status = BM_OK;
    for (int64_t n = 0; status == BM_OK && n < count; n++) {
        status = settle_match(search, &matches[ranks[n] & place_bits]);
    }
    free(ranks);
    return status;
}

/* Rectangles of one region on their way to being fused. */
typedef struct fusion {
    bmi_ranges pieces;
    bmi_ranges fused;
} fusion;

static bm_status fuse(const bmi_search *search, int32_t region, fusion *self)
{
    bm_range whole = bmi_patch_range(&search->query.regions[region].patch);
    bm_status status = bmi_tiles_fuse(whole, self->pieces.items, self->pieces.count, &self->fused);
    self->pieces.count = 0;
    return status;
}

static bm_status list_closed_runs(const bmi_search *search, const bmi_sheet *sheet, fusion *self)
{
    for (int32_t v = 0; sheet->open < bmi_sheet_cells(sheet) && v < sheet->cells[1]; v++) {
        for (int32_t start = 0, u = 0; u <= sheet->cells[0]; u++) {
            if (u < sheet->cells[0] && !bmi_cell_is_open(search, sheet, u + v * sheet->cells[0])) {
                continue;
            }
            if (u > start) {
                bmi_rect run = {{start, v}, {u, v + 1}};
                BMI_TRY(BMI_PUSH(&self->pieces, bmi_sheet_range(sheet, run)));
            }
            start = u + 1;
        }
    }
    return BM_OK;
}

static bm_status list_poles(bmi_search *search, fusion *self)
{
    const bmi_sheet *end = search->sheets.items + search->sheets.count;
    for (const bmi_sheet *sheet = search->sheets.items; sheet < end; sheet++) {
        BMI_TRY(list_closed_runs(search, sheet, self));
        if (self->pieces.count == 0 || (sheet + 1 < end && sheet[1].region == sheet->region)) {
            continue;
        }
        BMI_TRY(fuse(search, sheet->region, self));
        for (int64_t n = 0; n < self->fused.count; n++) {
            bmi_pole pole = {sheet->region, bmi_box_of(self->fused.items[n])};
            BMI_TRY(BMI_PUSH(&search->finds->poles, pole));
        }
    }
    return BM_OK;
}

static bm_status with_fusion(bmi_search *search, bm_status (*work)(bmi_search *, fusion *))
{
    fusion self = {0};
    bm_status status = work(search, &self);
    free(self.pieces.items);
    free(self.fused.items);
    return status;
}

bm_status bmi_settle_poles(bmi_search *search)
{
    return with_fusion(search, list_poles);
}

/* Pieces of one touch compare equal. */
static int compare_touches(const void *left, const void *right)
{
    const bmi_touch *a = left;
    const bmi_touch *b = right;
    int order = bmi_compare(a->region[0], b->region[0]);
    order = order ? order : bmi_compare(a->region[1], b->region[1]);
    order = order ? order : bmi_compare(a->motion, b->motion);
    order = order ? order : bmi_compare(a->orientation, b->orientation);
    for (int axis = 0; order == 0 && axis < 3; axis++) {
        order =
            bmi_compare(bmi_touch_transform(a).offset[axis], bmi_touch_transform(b).offset[axis]);
    }
    return order;
}

/* Fuses the pieces that start at `*from`, and writes the result, which is no longer, at `*to`. */
static bm_status fuse_touch(bmi_search *search, fusion *self, int64_t *from, int64_t *to)
{
    bmi_touch *touches = search->finds->touches.items;
    bmi_touch touch = touches[*from];
    bm_transform across = bmi_touch_transform(&touch);
    for (; *from < search->finds->touches.count && compare_touches(&touch, &touches[*from]) == 0;
         ++*from) {
        touch.gap = fmaxf(touch.gap, touches[*from].gap);
        touch.cover = fmaxf(touch.cover, touches[*from].cover);
        BMI_TRY(BMI_PUSH(&self->pieces, bmi_box_range(touches[*from].box[0])));
    }
    BMI_TRY(fuse(search, touch.region[0], self));
    touch.is_piece = false;
    for (int64_t n = 0; n < self->fused.count; n++) {
        touch.box[0] = bmi_box_of(self->fused.items[n]);
        touch.box[1] = bmi_box_of(bmi_map_range(across, self->fused.items[n]));
        touches[(*to)++] = touch;
    }
    return BM_OK;
}

static bm_status fuse_touches(bmi_search *search, fusion *self)
{
    bmi_touch *touches = search->finds->touches.items;
    int64_t count = search->finds->touches.count;
    int64_t done = 0;
    for (int64_t n = 0; n < count; n++) {
        if (!touches[n].is_piece) {
            bmi_touch whole = touches[n];
            touches[n] = touches[done];
            touches[done++] = whole;
        }
    }
    if (done < count) {
        bmi_sort(touches + done, count - done, sizeof *touches, compare_touches);
    }
    for (int64_t from = done; from < count;) {
        BMI_TRY(fuse_touch(search, self, &from, &done));
    }
    search->finds->touches.count = done;
    return BM_OK;
}

bm_status bmi_fuse_touches(bmi_search *search)
{
    return with_fusion(search, fuse_touches);
}
