/* Finds the points that joins make one with a point of a wall. Files hold such twins with different
 * rounding, so their distance would not come out as 0. Each range that is found goes on through the
 * joins of its own block, to reach blocks that touch the wall only along an edge. */
#include "ops/walls/walls.h"

static bm_status add_range(bm_walls *walls, int64_t block, bm_range range)
{
    int64_t *first = &walls->first_on_walls[block];
    for (int64_t n = *first; n >= 0; n = walls->on_walls.items[n].next) {
        if (bmi_range_within(range, bmi_box_range(walls->on_walls.items[n].box))) {
            return BM_OK;
        }
    }
    BMI_TRY(BMI_PUSH(&walls->on_walls, (bmi_wall_points){bmi_box_of(range), block, *first}));
    *first = walls->on_walls.count - 1;
    return BM_OK;
}

static bm_status cross_joins(bm_walls *walls, int64_t index, bm_range range, bool periodic)
{
    const bm_block *block = &walls->model->blocks.items[index];
    for (int32_t n = block->first_connection[0]; n < block->first_connection[BMI_FACE_COUNT]; n++) {
        const bm_connection *join = &walls->model->connections.items[n];
        bm_range common = bmi_range_common(range, bmi_patch_range(&join->patch));
        if (!bmi_range_is_empty(common) && (periodic || !join->patch.info->periodic)) {
            BMI_TRY(add_range(walls, bmi_block_index(bmi_reverse(join)->patch.block),
                              bmi_map_range(bmi_connection_transform(join), common)));
        }
    }
    return BM_OK;
}

/* Starts from each run of live faces in each row. */
static bm_status cross_from_rows(bm_walls *walls, const bmi_wall_patch *patch, bool periodic)
{
    int64_t length = bmi_wall_faces_along(patch, 0);
    for (int64_t v = 0; v < bmi_wall_faces_along(patch, 1); v++) {
        for (int64_t u = 0, start = 0; u <= length; u++) {
            if (u < length && bmi_wall_is_live(walls, patch, bmi_wall_face_at(patch, u, v))) {
                continue;
            }
            bm_range run = patch->range;
            run.hi[patch->axes[0]] = run.lo[patch->axes[0]] + u;
            run.lo[patch->axes[0]] += start;
            run.lo[patch->axes[1]] += v;
            run.hi[patch->axes[1]] = run.lo[patch->axes[1]] + (patch->size[1] > 1);
            BMI_TRY(u > start ? cross_joins(walls, patch->block, run, periodic) : BM_OK);
            start = u + 1;
        }
    }
    return BM_OK;
}

bm_status bmi_walls_twins(bm_walls *walls, bool periodic)
{
    BMI_TRY(BMI_NEW(walls->first_on_walls, walls->block_count));
    for (int64_t n = 0; n < walls->block_count; n++) {
        walls->first_on_walls[n] = -1;
    }
    for (int64_t n = 0; n < walls->patches.count; n++) {
        const bmi_wall_patch *patch = &walls->patches.items[n];
        BMI_TRY(patch->live_faces == bmi_range_cells(patch->range)
                    ? cross_joins(walls, patch->block, patch->range, periodic)
                    : cross_from_rows(walls, patch, periodic));
    }
    for (int64_t n = 0; n < walls->on_walls.count; n++) {
        bmi_wall_points found = walls->on_walls.items[n];
        BMI_TRY(cross_joins(walls, found.block, bmi_box_range(found.box), periodic));
    }
    return BM_OK;
}
