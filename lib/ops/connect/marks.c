/* Gives each round its marks. Most open cells have no twin, and listing them all would take more
 * memory than their points. So one pass counts keys in a sieve of a few bits for each, and the next
 * lists only the cells that find company there. */
#include "ops/connect/search.h"

#include <stdatomic.h>

enum { SLOTS_PER_KEY = 16, SLOTS_PER_WORD = 32 };

/* Each slot has two bits: seen, and seen again. They come out the same in any order. */
typedef struct sieve {
    _Atomic uint64_t *words;
    uint64_t mask;
} sieve;

static bm_status sieve_open(sieve *self, int64_t keys)
{
    int64_t words = 1;
    while (words * SLOTS_PER_WORD < keys * SLOTS_PER_KEY) {
        words *= 2;
    }
    self->mask = (uint64_t)words - 1;
    BMI_TRY(BMI_NEW_ZEROED(self->words, words));
    bmi_advise_bulk(self->words, (size_t)words * sizeof *self->words);
    return BM_OK;
}

/* Two slots in one word cost one cache miss, and let far fewer strangers through than one. */
static uint64_t seen_bits(uint64_t key)
{
    return (uint64_t)1 << 2 * (key >> 59) | (uint64_t)1 << 2 * (key >> 54 & 31);
}

static void sieve_add(const sieve *self, uint64_t key)
{
    _Atomic uint64_t *word = &self->words[key & self->mask];
    uint64_t bits = seen_bits(key);
    uint64_t again = atomic_fetch_or_explicit(word, bits, memory_order_relaxed) & bits;
    if (again) {
        atomic_fetch_or_explicit(word, again << 1, memory_order_relaxed);
    }
}

static bool sieve_has(const sieve *self, uint64_t key, bool twice)
{
    uint64_t bits = seen_bits(key) << twice;
    return (atomic_load_explicit(&self->words[key & self->mask], memory_order_relaxed) & bits) ==
           bits;
}

static bool is_finite(const bmi_spot *spot)
{
    return isfinite(spot->centre.x + spot->centre.y + spot->centre.z + spot->width);
}

/* Makes a spot sought under every key that its twin can have. */
static bm_status mark_spot(const bmi_search *search, const bmi_spot *spot, bmi_mark mark,
                           bmi_harvest *marks)
{
    uint64_t keys[BMI_MOST_KEYS];
    int count = is_finite(spot) ? bmi_spot_twin_keys(spot, search->query.tolerance, keys) : 0;
    mark.is_sought = true;
    for (int n = 0; n < count; n++, mark.seeks = false) {
        mark.key = keys[n];
        BMI_TRY(bmi_harvest_add(marks, &mark));
    }
    return BM_OK;
}

static bmi_spot corner_spot(const bmi_layer *layer, int corner)
{
    return bmi_cell_spot(layer, corner & 1 ? layer->cells[0] - 1 : 0,
                         corner & 2 ? layer->cells[1] - 1 : 0);
}

static void close_poles(bmi_search *search, bmi_sheet *sheet, const bmi_layer *layer)
{
    uint8_t *taken = &search->taken[sheet->first_cell];
    for (int32_t v = 0; v < sheet->cells[1]; v++) {
        for (int32_t u = 0; u < sheet->cells[0]; u++, taken++) {
            *taken = bmi_layer_collapse(layer, u, v) != 0;
            sheet->open = (int16_t)(sheet->open - *taken);
        }
    }
}

/* A sheet's spot is the mean of its corner cells', which is the same however it is turned. */
static bm_status mark_sheet(bmi_search *search, int32_t number, bmi_desk *desk, const void *payload,
                            bmi_harvest *marks)
{
    (void)payload;
    bmi_sheet *sheet = &search->sheets.items[number];
    bmi_layer layer;
    BMI_TRY(bmi_sheet_own_layer(search, number, desk, &layer));
    if (bmi_layer_may_have_poles(&layer)) {
        close_poles(search, sheet, &layer);
    }
    bmi_spot mean = {.is_point = layer.dimension == 0};
    for (int c = 0; c < 4; c++) {
        bmi_spot spot = corner_spot(&layer, c);
        mean.centre = bmi_vec_add(mean.centre, bmi_vec_scale(spot.centre, 0.25));
        mean.width += spot.width / 4;
    }
    bmi_mark mark = {.sheet = number, .cell = BMI_WHOLE_SHEET, .seeks = true};
    return sheet->open > 0 ? mark_spot(search, &mean, mark, marks) : BM_OK;
}

bm_status bmi_mark_whole_sheets(bmi_search *search, bmi_harvest *marks)
{
    BMI_TRY(bmi_search_pass(search, mark_sheet, NULL, marks));
    return bmi_settle_poles(search);
}

/* What a pass does with each open cell. */
typedef enum cell_task {
    COUNT,       /* put its key into the sieve */
    SEEK,        /* seek, if its key is in the sieve */
    MEET_OTHERS, /* seek and be sought, if another cell in the sieve may be its twin */
    MEET_MOVED,  /* be sought after the round's motion, if a cell in the sieve may be its twin */
} cell_task;

typedef struct cell_pass {
    cell_task task;
    sieve sieve;
} cell_pass;

static bm_status meet(const bmi_search *search, const cell_pass *pass, const bmi_spot *spot,
                      bmi_mark mark, bmi_harvest *marks)
{
    bool is_counted = pass->task == MEET_OTHERS;
    uint64_t keys[BMI_MOST_KEYS];
    int count = bmi_spot_twin_keys(spot, search->query.tolerance, keys);
    int64_t before = marks->count;
    for (int n = 0; n < count; n++) {
        if (sieve_has(&pass->sieve, keys[n], is_counted && n == 0)) {
            bmi_mark sought = {keys[n], mark.sheet, mark.cell, .is_sought = true};
            BMI_TRY(bmi_harvest_add(marks, &sought));
        }
    }
    return is_counted && marks->count > before ? bmi_harvest_add(marks, &mark) : BM_OK;
}

static bm_status visit_cell(const bmi_search *search, const cell_pass *pass, const bmi_spot *spot,
                            bmi_mark mark, bmi_harvest *marks)
{
    switch (pass->task) {
    case COUNT:
        sieve_add(&pass->sieve, mark.key);
        return BM_OK;
    case SEEK:
        return sieve_has(&pass->sieve, mark.key, false) ? bmi_harvest_add(marks, &mark) : BM_OK;
    default:
        return meet(search, pass, spot, mark, marks);
    }
}

/* The open cells of one row of a sheet. */
typedef struct row {
    int count;
    bmi_spot spots[BMI_LAYER_TILE];
    bmi_mark marks[BMI_LAYER_TILE];
} row;

/* Asks for the sieve's words for a whole row at once, so that the cache misses overlap. */
static void read_row(const bmi_search *search, const cell_pass *pass, int32_t number,
                     const bmi_layer *layer, int32_t v, row *cells)
{
    const bmi_sheet *sheet = &search->sheets.items[number];
    cells->count = 0;
    for (int32_t u = 0; u < sheet->cells[0]; u++) {
        int32_t cell = u + v * sheet->cells[0];
        if (!bmi_cell_is_open(search, sheet, cell)) {
            continue;
        }
        bmi_spot *spot = &cells->spots[cells->count];
        *spot = bmi_cell_spot(layer, u, v);
        if (pass->task == MEET_MOVED) {
            spot->centre = bmi_motion_apply(&search->query.motions[search->motion], spot->centre);
        }
        uint64_t key = bmi_spot_key(spot, search->query.tolerance);
        __builtin_prefetch((const void *)&pass->sieve.words[key & pass->sieve.mask]);
        cells->marks[cells->count] = (bmi_mark){key, number, (int16_t)cell, .seeks = true};
        cells->count += is_finite(spot);
    }
}

static bm_status visit_cells(bmi_search *search, int32_t number, bmi_desk *desk,
                             const void *payload, bmi_harvest *marks)
{
    bmi_layer layer;
    BMI_TRY(bmi_sheet_own_layer(search, number, desk, &layer));
    row cells;
    for (int32_t v = 0; v < layer.cells[1]; v++) {
        read_row(search, payload, number, &layer, v, &cells);
        for (int n = 0; n < cells.count; n++) {
            BMI_TRY(visit_cell(search, payload, &cells.spots[n], cells.marks[n], marks));
        }
    }
    return BM_OK;
}

/* Adds a mark for each cell that may be the twin of one of the marks so far. */
static bm_status seek_marks(bmi_search *search, bmi_harvest *marks)
{
    cell_pass pass = {.task = SEEK};
    BMI_TRY(sieve_open(&pass.sieve, marks->count));
    for (int64_t n = 0; n < marks->count; n++) {
        sieve_add(&pass.sieve, ((const bmi_mark *)marks->items)[n].key);
    }
    bm_status status = marks->count ? bmi_search_pass(search, visit_cells, &pass, marks) : BM_OK;
    free(pass.sieve.words);
    return status;
}

static bm_status count_and_meet(bmi_search *search, cell_task task, bmi_harvest *marks)
{
    cell_pass pass = {.task = COUNT};
    BMI_TRY(sieve_open(&pass.sieve, search->open));
    bm_status status = bmi_search_pass(search, visit_cells, &pass, marks);
    pass.task = task;
    if (status == BM_OK) {
        status = bmi_search_pass(search, visit_cells, &pass, marks);
    }
    free(pass.sieve.words);
    return status;
}

/* Two opposite corners are enough for a face that is cut one way, and the next round is thorough.
 */
static bm_status mark_corners(bmi_search *search, int32_t number, bmi_desk *desk,
                              const void *payload, bmi_harvest *marks)
{
    (void)payload;
    const bmi_sheet *sheet = &search->sheets.items[number];
    bmi_layer layer;
    BMI_TRY(bmi_sheet_own_layer(search, number, desk, &layer));
    for (int c = 0; c < 4; c += 3) {
        bmi_mark mark = {.sheet = number, .cell = (int16_t)bmi_sheet_corner(sheet, c)};
        if (bmi_cell_is_open(search, sheet, mark.cell)) {
            bmi_spot spot = corner_spot(&layer, c);
            BMI_TRY(mark_spot(search, &spot, mark, marks));
        }
    }
    return BM_OK;
}

bm_status bmi_mark_corners(bmi_search *search, bmi_harvest *marks)
{
    BMI_TRY(bmi_search_pass(search, mark_corners, NULL, marks));
    return seek_marks(search, marks);
}

bm_status bmi_mark_all_cells(bmi_search *search, bmi_harvest *marks)
{
    return count_and_meet(search, MEET_OTHERS, marks);
}

bm_status bmi_mark_moved_cells(bmi_search *search, bmi_harvest *marks)
{
    BMI_TRY(count_and_meet(search, MEET_MOVED, marks));
    return seek_marks(search, marks);
}
