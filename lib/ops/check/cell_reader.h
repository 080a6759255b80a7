/* Reads the cells of a range one by one, from points and iblank values that it has loaded. */
#ifndef BMI_CELL_READER_H
#define BMI_CELL_READER_H

#include "ops/check/measurer.h"

typedef struct bmi_cell_reader {
    const bmi_point_cache *cache;
    const int32_t *iblank; /* NULL if the block has none */
    bm_range points;
    const bmi_vec *centroids; /* NULL unless they were asked for */
    int64_t centroid_stride[3];
    int64_t iblank_stride[3];
    int64_t steps[8]; /* from a cell's first corner to the others */
    int64_t iblank_steps[8];
    int dimension;
    int place_of[3]; /* the place of each axis among those that are not flat; else -1 */
} bmi_cell_reader;

bm_status bmi_cell_reader_open(bmi_cell_room *room, const bm_block *block, bm_range cells,
                               bmi_cell_reader *reader);

/* Opens a reader that also has the cells' centroids. */
bm_status bmi_cell_reader_open_with_centroids(bmi_cell_room *room, const bm_block *block,
                                              bm_range cells, bmi_cell_reader *reader);

static inline bmi_vec bmi_read_centroid(const bmi_cell_reader *reader, const int64_t index[3])
{
    return reader->centroids[bmi_offset_in(reader->points, index, reader->centroid_stride)];
}

static inline bool bmi_cell_is_blanked(const bmi_cell_reader *reader, const int64_t index[3])
{
    for (int c = 0; reader->iblank && c < 1 << reader->dimension; c++) {
        int64_t first = bmi_offset_in(reader->points, index, reader->iblank_stride);
        if (reader->iblank[first + reader->iblank_steps[c]] == 0) {
            return true;
        }
    }
    return false;
}

/* False if it is blanked, or a corner is not finite. */
static inline bool bmi_read_cell(const bmi_cell_reader *reader, const int64_t index[3],
                                 bmi_cell *cell)
{
    const bm_view *view = &reader->cache->view;
    int64_t first = bmi_offset_in(reader->cache->range, index, view->stride);
    bmi_vec sum = {0, 0, 0};
    cell->dimension = reader->dimension;
    for (int c = 0; c < 8; c++) {
        int64_t n = first + reader->steps[c];
        cell->corner[c] = (bmi_vec){view->x[n], view->y[n], view->z[n]};
        sum = bmi_vec_add(sum, cell->corner[c]);
    }
    return isfinite(sum.x + sum.y + sum.z) && !bmi_cell_is_blanked(reader, index);
}

/* Steps through a range with i fastest. False after its last index. */
static inline bool bmi_next_cell(const bm_range *cells, int64_t index[3])
{
    for (int a = 0; a < 3; a++) {
        if (index[a]++ < cells->hi[a]) {
            return true;
        }
        index[a] = cells->lo[a];
    }
    return false;
}

#endif
