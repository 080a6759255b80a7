#include "ops/check/cell_reader.h"

#include <blockmesh/metrics.h>

void bmi_cell_room_free(bmi_cell_room *room)
{
    bmi_point_cache_free(&room->cache);
    free(room->iblank.items);
    free(room->centroids.items);
}

bm_status bmi_cell_reader_open(bmi_cell_room *room, const bm_block *block, bm_range cells,
                               bmi_cell_reader *reader)
{
    const bm_source *source = block->source;
    bm_range points = cells;
    for (int a = 0; a < 3; a++) {
        points.hi[a] += block->size[a] > 1;
    }
    *reader = (bmi_cell_reader){.cache = &room->cache, .points = points};
    bmi_packed_strides(points, reader->iblank_stride);
    BMI_TRY(bmi_point_cache_load(&room->cache, source, points));
    if (source->callbacks.iblank) {
        BMI_TRY(BMI_RESERVE(&room->iblank, bmi_range_points(points)));
        BMI_TRY(bmi_source_iblank(source, points, room->iblank.items, reader->iblank_stride));
        reader->iblank = room->iblank.items;
    }
    /* Each axis that is not flat doubles the corners. Those that a cell lacks repeat its first. */
    for (int a = 0; a < 3; a++) {
        int known = 1 << reader->dimension;
        for (int c = 0; block->size[a] > 1 && c < known; c++) {
            reader->steps[known + c] = reader->steps[c] + reader->cache->view.stride[a];
            reader->iblank_steps[known + c] = reader->iblank_steps[c] + reader->iblank_stride[a];
        }
        reader->place_of[a] = block->size[a] > 1 ? reader->dimension++ : -1;
    }
    return BM_OK;
}

bm_status bmi_cell_reader_open_with_centroids(bmi_cell_room *room, const bm_block *block,
                                              bm_range cells, bmi_cell_reader *reader)
{
    BMI_TRY(bmi_cell_reader_open(room, block, cells, reader));
    BMI_TRY(BMI_RESERVE(&room->centroids, bmi_range_points(cells)));
    bmi_vec *first = room->centroids.items;
    reader->centroids = first;
    bmi_packed_strides(cells, reader->centroid_stride);
    const int64_t *stride = reader->centroid_stride;
    bm_points to = {&first->x, &first->y, &first->z, {3 * stride[0], 3 * stride[1], 3 * stride[2]}};
    return bm_block_cell_metrics(block, &cells, NULL, NULL, NULL, &to);
}
