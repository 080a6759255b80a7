/* Decides which blocks to turn. A join tells whether its two blocks have the same handedness, so
 * the points are asked only once for each region. Then the two cells of a face always agree on its
 * direction, even where the grid is folded or is a curved surface. */
#include "ops/weld/welder.h"

/* A 2-D grid is plane if it is no thicker than this share of its size. */
static const double PLANE_THICKNESS = 1e-6;

typedef struct orienter {
    bmi_welder *welder;
    bmi_vec *orientations; /* of each block, as it is */
    int64_t *regions;      /* of each block, from 1 */
    int64_t *queue;
    bmi_vec *sums; /* for each region, of its blocks' orientations once they are turned */
} orienter;

/* Skipping a flat j swaps the handedness of the other two axes. */
static bool swaps_handedness(const bm_connection *join)
{
    bool flat_j_differs =
        (join->patch.block->size[1] == 1) != (bmi_reverse(join)->patch.block->size[1] == 1);
    return bmi_is_mirror(bmi_orientation(join->orientation)) != flat_j_differs;
}

/* Turns the blocks of a region like the first of them. */
static void spread(const orienter *self, int64_t first, int64_t region)
{
    const bm_model *model = self->welder->model;
    const bm_weld *weld = self->welder->weld;
    self->queue[0] = first;
    self->regions[first] = region;
    for (int64_t done = 0, count = 1; done < count; done++) {
        int64_t own = self->queue[done];
        const int32_t *joins = model->blocks.items[own].first_connection;
        bool is_left_handed = bmi_weld_block_of(weld, own)->span.is_left_handed;
        self->sums[region] = bmi_vec_add(
            self->sums[region], bmi_vec_scale(self->orientations[own], is_left_handed ? -1 : 1));
        for (int32_t n = joins[0]; n < joins[BMI_FACE_COUNT]; n++) {
            const bm_connection *join = &model->connections.items[n];
            int64_t donor = bmi_block_index(bmi_reverse(join)->patch.block);
            if (!self->regions[donor]) {
                self->regions[donor] = region;
                self->queue[count++] = donor;
                bmi_weld_block_of(weld, donor)->span.is_left_handed =
                    is_left_handed != swaps_handedness(join);
            }
        }
    }
}

static bm_status measure_thickness(const bmi_welder *welder, bmi_vec normal, double *thickness)
{
    bmi_point_cache cache = {0};
    bm_status status = BM_OK;
    double low = INFINITY;
    double high = -INFINITY;
    for (int64_t c = 0; c < welder->chunks.count && status == BM_OK; c++) {
        const bmi_weld_chunk *chunk = &welder->chunks.items[c];
        status = bmi_point_cache_load(&cache, chunk->block->source, chunk->points);
        for (int64_t n = bmi_range_points(chunk->points) - 1; n >= 0 && status == BM_OK; n--) {
            int64_t at[3];
            bmi_range_index(chunk->points, n, at);
            double height = bmi_vec_dot(bmi_cached_point(&cache, at), normal);
            low = bmi_smaller(low, height);
            high = bmi_larger(high, height);
        }
    }
    bmi_point_cache_free(&cache);
    *thickness = high - low;
    return status;
}

/* Leaves the normal 0 if the grid is not plane. */
static bm_status find_plane(const orienter *self, bmi_vec *normal)
{
    static const bmi_vec axes[3] = {{1, 0, 0}, {0, -1, 0}, {0, 0, 1}};
    const bm_weld_totals *totals = &self->welder->weld->totals;
    bmi_vec area = {0, 0, 0};
    for (int64_t n = 1; n <= totals->regions; n++) {
        area = bmi_vec_length(self->sums[n]) > bmi_vec_length(area) ? self->sums[n] : area;
    }
    const double parts[3] = {fabs(area.x), fabs(area.y), fabs(area.z)};
    int nearest = parts[0] > parts[1] ? 0 : 1;
    nearest = parts[nearest] > parts[2] ? nearest : 2;
    const double *bounds = totals->bounds;
    bmi_vec extent = {bounds[3] - bounds[0], bounds[4] - bounds[1], bounds[5] - bounds[2]};
    double allowed = PLANE_THICKNESS * bmi_vec_length(extent);
    if (bounds[3 + nearest] - bounds[nearest] <= allowed) {
        *normal = axes[nearest];
        return BM_OK;
    }
    area = bmi_vec_scale(bmi_vec_unit(area), bmi_vec_dot(area, axes[nearest]) < 0 ? -1 : 1);
    double thickness;
    BMI_TRY(measure_thickness(self->welder, area, &thickness));
    *normal = thickness <= allowed ? area : (bmi_vec){0, 0, 0};
    return BM_OK;
}

/* `up` is the orientation of a sound cell. With 0, a region keeps that of its first block. */
static void turn_regions(const orienter *self, bmi_vec up)
{
    const bm_model *model = self->welder->model;
    const bm_block *inside_out = NULL;
    for (int64_t n = model->blocks.count - 1; n >= 0; n--) {
        bm_weld_span *span = &bmi_weld_block_of(self->welder->weld, n)->span;
        span->is_left_handed ^= bmi_vec_dot(self->sums[self->regions[n]], up) < 0;
        if (bmi_vec_dot(self->orientations[n], up) * (span->is_left_handed ? -1 : 1) < 0) {
            inside_out = &model->blocks.items[n];
        }
    }
    if (inside_out) {
        bmi_warn(self->welder->context,
                 "block '%s' folds back over the blocks that it is joined to, so its cells are "
                 "inside out; `check` tells more",
                 inside_out->name);
    }
}

static bm_status orient(orienter *self)
{
    bmi_welder *welder = self->welder;
    bm_weld_totals *totals = &welder->weld->totals;
    int64_t blocks = welder->model->blocks.count;
    BMI_TRY(BMI_NEW_ZEROED(self->orientations, blocks));
    BMI_TRY(BMI_NEW_ZEROED(self->regions, blocks));
    BMI_TRY(BMI_NEW_ZEROED(self->sums, blocks + 1));
    BMI_TRY(BMI_NEW(self->queue, blocks));
    for (int64_t n = 0; n < welder->chunks.count; n++) {
        bmi_vec *sum = &self->orientations[bmi_block_index(welder->chunks.items[n].block)];
        *sum = bmi_vec_add(*sum, welder->chunks.items[n].orientation);
    }
    for (int64_t n = 0; n < blocks; n++) {
        if (!self->regions[n]) {
            spread(self, n, ++totals->regions);
        }
    }
    bmi_vec up = {1, 0, 0};
    if (totals->dimension == 2) {
        BMI_TRY(find_plane(self, &up));
        memcpy(totals->normal, (double[3]){up.x, up.y, up.z}, sizeof totals->normal);
    }
    turn_regions(self, up);
    return BM_OK;
}

bm_status bmi_orient_blocks(bmi_welder *welder)
{
    orienter self = {.welder = welder};
    bm_status status = orient(&self);
    free(self.orientations);
    free(self.regions);
    free(self.queue);
    free(self.sums);
    return status;
}
