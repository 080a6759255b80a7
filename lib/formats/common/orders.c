#include "formats/common/orders.h"

#include "support/io/bytes.h"

/* How many spilled numbers a scan goes past before it gives their memory back. */
enum { VALUES_BETWEEN_RESTS = 1 << 18 };

const char *const bmi_order_names[BMI_ORDER_COUNT] = {"whole", "planes", "points", "gridpro"};

bmi_array_place bmi_place_array(const bmi_stored_grid *grid, int64_t block, int array)
{
    const bmi_stored_block *stored = &grid->blocks->items[block];
    const int64_t *size = stored->size;
    int64_t plane = size[0] * size[1];
    int64_t point = (int64_t)grid->arrays * grid->real_size + grid->iblank_size;
    int64_t before = (int64_t)array * grid->real_size;
    int64_t own = array < grid->arrays ? grid->real_size : grid->iblank_size;
    switch (grid->order) {
    case BMI_ORDER_WHOLE:
        return (bmi_array_place){stored->start + before * plane * size[2],
                                 {own, own * size[0], own * plane}};
    case BMI_ORDER_PLANES:
        return (bmi_array_place){stored->start + before * plane,
                                 {own, own * size[0], point * plane}};
    case BMI_ORDER_POINTS:
        return (bmi_array_place){stored->start + before, {point, point * size[0], point * plane}};
    default:
        return (bmi_array_place){stored->start + before,
                                 {point * size[2] * size[1], point * size[2], point}};
    }
}

bool bmi_order_is_same(const bmi_stored_grid *grid, bmi_order other)
{
    bmi_stored_grid reordered = *grid;
    reordered.order = other;
    int last = grid->iblank_size > 0 ? grid->arrays : grid->arrays - 1;
    bool same = true;
    for (int64_t n = 0; same && n < grid->blocks->count; n++) {
        bmi_array_place ours = bmi_place_array(grid, n, last);
        bmi_array_place theirs = bmi_place_array(&reordered, n, last);
        same = ours.start == theirs.start;
        for (int a = 0; a < 3; a++) {
            same &= grid->blocks->items[n].size[a] == 1 || ours.stride[a] == theirs.stride[a];
        }
    }
    return same;
}

/* Gives the first value that is no integer, or -1. With `convert`, each that is one is stored as
 * such at the start of its own room. */
static int64_t scan_iblank(const bmi_stored_grid *grid, int64_t block, bool convert)
{
    const int64_t *size = grid->blocks->items[block].size;
    bmi_array_place place = bmi_place_array(grid, block, grid->arrays);
    for (int64_t row = 0, stretch = -1; row < size[1] * size[2]; row++) {
        int64_t at =
            place.start + row % size[1] * place.stride[1] + row / size[1] * place.stride[2];
        if (at / VALUES_BETWEEN_RESTS > stretch) {
            stretch = at / VALUES_BETWEEN_RESTS;
            bmi_scratch_rest(&grid->numbers->scratch);
        }
        for (int64_t i = 0; i < size[0]; i++, at += place.stride[0]) {
            double *value = &grid->numbers->values[at];
            if (*value < INT32_MIN || *value > INT32_MAX || *value != (int32_t)*value) {
                return at;
            }
            if (convert) {
                bmi_store_int32(value, (int32_t)*value, false);
            }
        }
    }
    return -1;
}

int64_t bmi_find_bad_iblank(const bmi_stored_grid *grid)
{
    int64_t bad = -1;
    for (int64_t n = 0; grid->iblank_size > 0 && bad < 0 && n < grid->blocks->count; n++) {
        bad = scan_iblank(grid, n, false);
    }
    return bad;
}

static bm_status text_source(const bmi_stored_grid *grid, int64_t block, bool iblank,
                             bm_source **source)
{
    const double *starts[4] = {0};
    for (int array = 0; array < grid->arrays + iblank; array++) {
        starts[array < grid->arrays ? array : 3] =
            grid->numbers->values + bmi_place_array(grid, block, array).start;
    }
    bm_arrays arrays = {.struct_size = sizeof arrays,
                        .x = starts[0],
                        .y = starts[1],
                        .z = starts[2],
                        .iblank = (const void *)starts[3]};
    bmi_array_place place = bmi_place_array(grid, block, 0);
    for (int a = 0; a < 3; a++) {
        arrays.stride[a] = place.stride[a];
        arrays.iblank_stride[a] = 2 * place.stride[a];
    }
    if (iblank) {
        scan_iblank(grid, block, true);
    }
    return bm_source_wrap(grid->blocks->items[block].size, &arrays, bmi_numbers_release,
                          bmi_numbers_retain(grid->numbers), source);
}

static bm_status spilled_source(const bmi_stored_grid *grid, int64_t block, bool iblank,
                                bm_source **source)
{
    enum { SIZE = sizeof(double) };
    bmi_file_layout layout = {.offset = {-1, -1, -1}, .real_size = SIZE, .iblank_offset = -1};
    for (int array = 0; array < grid->arrays; array++) {
        bmi_array_place place = bmi_place_array(grid, block, array);
        layout.offset[array] = SIZE * place.start;
        for (int a = 0; a < 3; a++) {
            layout.stride[a] = SIZE * place.stride[a];
        }
    }
    if (iblank) {
        scan_iblank(grid, block, true);
        layout.iblank_offset = SIZE * bmi_place_array(grid, block, grid->arrays).start;
        layout.iblank_step = layout.stride[0];
        layout.iblank_plane_stride = layout.stride[2];
    }
    const bmi_scratch *scratch = &grid->numbers->scratch;
    bmi_scratch_rest(scratch);
    return bmi_source_from_file(grid->blocks->items[block].size, scratch->file, &layout, source);
}

static bm_status binary_source(const bmi_stored_grid *grid, int64_t block, bool iblank,
                               bm_source **source)
{
    bmi_file_layout layout = {.offset = {-1, -1, -1},
                              .real_size = grid->real_size,
                              .swap = grid->swap,
                              .iblank_offset = -1};
    for (int array = 0; array < grid->arrays; array++) {
        bmi_array_place place = bmi_place_array(grid, block, array);
        layout.offset[array] = place.start;
        memcpy(layout.stride, place.stride, sizeof layout.stride);
    }
    if (iblank) {
        /* Of a 64-bit value, the low half is read. */
        bmi_array_place place = bmi_place_array(grid, block, grid->arrays);
        bool big_endian = grid->swap != BMI_HOST_IS_BIG_ENDIAN;
        layout.iblank_offset = place.start + (big_endian ? grid->iblank_size - 4 : 0);
        layout.iblank_step = place.stride[0];
        layout.iblank_plane_stride = place.stride[2];
    }
    return bmi_source_from_file(grid->blocks->items[block].size, grid->file, &layout, source);
}

bm_status bmi_stored_source(const bmi_stored_grid *grid, int64_t block, bool iblank,
                            bm_source **source)
{
    if (grid->numbers && grid->numbers->scratch.file) {
        return spilled_source(grid, block, iblank, source);
    }
    return (grid->numbers ? text_source : binary_source)(grid, block, iblank, source);
}

bm_status bmi_stored_sources(const bmi_stored_grid *grid, bmi_source_list *sources)
{
    BMI_TRY(BMI_RESERVE(sources, grid->blocks->count));
    for (; sources->count < grid->blocks->count; sources->count++) {
        BMI_TRY(bmi_stored_source(grid, sources->count, grid->iblank_size > 0,
                                  &sources->items[sources->count]));
    }
    return BM_OK;
}

void bmi_source_list_free(bmi_source_list *sources)
{
    for (int64_t n = 0; n < sources->count; n++) {
        bm_source_release(sources->items[n]);
    }
    free(sources->items);
}
