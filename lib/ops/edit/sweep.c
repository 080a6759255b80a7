#include "ops/edit/sweep.h"

#include "model/geometry/screw.h"
#include "model/source/layer.h"
#include "support/context.h"

enum { CHUNK_POINTS = 1 << 13 };

/* A cell is flat if the sweep leaves its plane at a smaller angle than this, in radians. */
static const double GRAZING = 1e-9;

typedef struct swept {
    bm_source *flat;
    bmi_sweep sweep;
    bool is_reversed;
} swept;

/* How the cells of a block come out if its layers run forwards. */
typedef struct handedness {
    double volume;
    int64_t bad[2]; /* the cells that would be so if it were right-handed, or left-handed */
    int64_t first_bad[2][3];
    bool has_volume;
} handedness;

bm_motion bmi_sweep_motion(const bmi_sweep *sweep, double share)
{
    bm_motion motion = bmi_motion_identity();
    bmi_vec shift = bmi_vec_scale(sweep->vector, share);
    if (sweep->degrees != 0) {
        motion = bmi_motion_about(sweep->vector, share * sweep->degrees * (M_PI / 180));
        shift = bmi_vec_sub(sweep->centre, bmi_motion_turn(&motion, sweep->centre));
    }
    memcpy(motion.shift, (double[3]){shift.x + 0.0, shift.y + 0.0, shift.z + 0.0},
           sizeof motion.shift);
    return motion;
}

/* From the axis to a point; zero if only rounding keeps it off the axis. */
static bmi_vec radius_of(const bmi_sweep *sweep, bmi_vec point)
{
    bmi_vec offset = bmi_vec_sub(point, sweep->centre);
    bmi_vec radius =
        bmi_vec_sub(offset, bmi_vec_scale(sweep->vector, bmi_vec_dot(offset, sweep->vector)));
    double rounding = BMI_ROUNDING_FRACTION * BMI_ROUNDING_FRACTION * bmi_vec_dot(point, point);
    return bmi_vec_dot(radius, radius) <= rounding ? (bmi_vec){0, 0, 0} : radius;
}

static void put_layer(const swept *self, int64_t layer, const bmi_vec *flat, bm_range range,
                      bm_points to)
{
    const bmi_sweep *sweep = &self->sweep;
    layer = self->is_reversed ? sweep->cells - layer : layer;
    layer = bmi_sweep_is_closed(sweep) ? layer % sweep->cells : layer;
    double share = (double)layer / (double)sweep->cells - sweep->position;
    double sine;
    double cosine;
    bmi_sine_and_cosine(share * sweep->degrees, &sine, &cosine);
    for (int64_t k = 0; k < bmi_range_length(range, 2); k++) {
        for (int64_t j = 0; j < bmi_range_length(range, 1); j++) {
            int64_t n = j * to.stride[1] + k * to.stride[2];
            for (int64_t i = range.lo[0]; i <= range.hi[0]; i++, flat++, n += to.stride[0]) {
                bmi_vec move = bmi_vec_scale(sweep->vector, share);
                if (sweep->degrees != 0) {
                    bmi_vec radius = radius_of(sweep, *flat);
                    move = bmi_vec_add(bmi_vec_scale(radius, cosine - 1),
                                       bmi_vec_scale(bmi_vec_cross(sweep->vector, radius), sine));
                }
                double unwanted;
                *(to.x ? to.x + n : &unwanted) = flat->x + move.x;
                *(to.y ? to.y + n : &unwanted) = flat->y + move.y;
                *(to.z ? to.z + n : &unwanted) = flat->z + move.z;
            }
        }
    }
}

static bm_status swept_points(const bm_range *range, const bm_points *points, void *payload)
{
    const swept *self = payload;
    int axis = bmi_flat_axis(self->flat->size);
    bm_range plane = *range;
    plane.lo[axis] = plane.hi[axis] = 0;
    bm_range chunk;
    for (int64_t n = 0; bmi_range_chunk(plane, CHUNK_POINTS, n, &chunk); n++) {
        bmi_vec *flat;
        BMI_TRY(bmi_source_load(self->flat, chunk, &flat));
        int64_t offset = bmi_offset_in(plane, chunk.lo, points->stride);
        for (int64_t layer = range->lo[axis]; layer <= range->hi[axis]; layer++) {
            put_layer(self, layer, flat, chunk, bmi_points_advance(*points, offset));
            offset += points->stride[axis];
        }
        free(flat);
    }
    return BM_OK;
}

static void release_swept(void *payload)
{
    bm_source_release(((swept *)payload)->flat);
    free(payload);
}

bm_status bmi_source_swept(bm_source *flat, const bmi_sweep *sweep, bool is_reversed,
                           bm_source **source)
{
    swept *self;
    BMI_TRY(BMI_NEW(self, 1));
    *self = (swept){bmi_source_retain(flat), *sweep, is_reversed};
    int64_t size[3] = {flat->size[0], flat->size[1], flat->size[2]};
    size[bmi_flat_axis(flat->size)] = sweep->cells + 1;
    return bmi_source_new(size, (bm_source_callbacks){.points = swept_points}, release_swept, self,
                          source);
}

static void judge_cell(const bmi_sweep *sweep, const bmi_point_cache *cache, const int64_t at[3],
                       handedness *found)
{
    int axis = bmi_flat_axis(cache->source->size);
    bmi_vec corners[4];
    for (int c = 0; c < 4; c++) {
        int64_t p[3];
        for (int a = 0; a < 3; a++) {
            p[a] = at[a] - cache->range.lo[a] + (c >> (a + 2 - axis) % 3 & 1);
        }
        corners[c] = bmi_view_at(&cache->view, p[0], p[1], p[2]);
    }
    bmi_vec area =
        bmi_vec_cross(bmi_vec_sub(corners[3], corners[0]), bmi_vec_sub(corners[2], corners[1]));
    double least = INFINITY;
    double most = -INFINITY;
    double scale = 0;
    for (int c = 0; c < 4; c++) {
        bmi_vec speed = sweep->vector;
        if (sweep->degrees != 0) {
            speed =
                bmi_vec_scale(bmi_vec_cross(speed, radius_of(sweep, corners[c])), sweep->degrees);
        }
        least = bmi_smaller(least, bmi_vec_dot(area, speed));
        most = bmi_larger(most, bmi_vec_dot(area, speed));
        scale = bmi_larger(scale, bmi_vec_dot(speed, speed) * bmi_vec_dot(area, area));
    }
    double size = bmi_larger(most, -least);
    bool is_flat = !(size * size > GRAZING * GRAZING * scale);
    found->has_volume |= !is_flat;
    found->volume += is_flat ? 0 : least + most;
    for (int side = 0; side < 2; side++) {
        if ((is_flat || (side ? most : -least) > BMI_COLLAPSED_FRACTION * size) &&
            found->bad[side]++ == 0) {
            memcpy(found->first_bad[side], at, sizeof found->first_bad[side]);
        }
    }
}

static bm_status judge_block(const bmi_sweep *sweep, const bm_block *block, bmi_point_cache *cache,
                             handedness *found)
{
    bm_range whole = bmi_block_range(block);
    for (int64_t t = 0; t < bmi_tile_count(whole, BMI_LAYER_TILE); t++) {
        bm_range cells = bmi_tile_at(whole, BMI_LAYER_TILE, t);
        BMI_TRY(bmi_point_cache_load(cache, block->source, cells));
        for (int a = 0; a < 3; a++) {
            cells.hi[a] -= block->size[a] > 1;
        }
        for (int64_t n = 0; n < bmi_range_points(cells); n++) {
            int64_t at[3];
            bmi_range_index(cells, n, at);
            judge_cell(sweep, cache, at, found);
        }
    }
    return BM_OK;
}

bm_status bmi_sweep_direction(const bmi_sweep *sweep, const bm_block *block,
                              const bm_context *context, bool *is_reversed)
{
    bmi_point_cache cache = {0};
    handedness found = {0};
    bm_status status = judge_block(sweep, block, &cache, &found);
    bmi_point_cache_free(&cache);
    BMI_TRY(status);
    if (!found.has_volume) {
        return BMI_FAIL(BM_ERROR_ARGUMENT,
                        "block '%s' would have no volume, since the sweep runs within its surface",
                        block->name);
    }
    *is_reversed = found.volume < 0;
    const int64_t *first = found.first_bad[*is_reversed];
    int64_t bad = found.bad[*is_reversed];
    if (bad > 0) {
        bmi_warn(context,
                 "in block '%s' the layers of %" PRId64 " cell%s come out flat or inside out, "
                 "first at (%" PRId64 ",%" PRId64 ",%" PRId64 "): the grid %s there",
                 block->name, bad, bad == 1 ? "" : "s", first[0], first[1], first[2],
                 sweep->degrees != 0 ? "crosses the axis, or folds" : "turns away, or folds");
    }
    return BM_OK;
}
