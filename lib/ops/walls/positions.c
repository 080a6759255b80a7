/* bm_walls_distance_at(): the caller's positions, which are first sorted so that neighbours in
 * space are searched together. */
#include "ops/walls/query.h"

typedef struct request {
    bmi_wall_query query;
    const double *coordinates[3];
    int64_t count;
    int64_t step;
} request;

/* Puts two zeros between each of ten bits. */
static uint32_t spread(uint32_t bits)
{
    bits = (bits | bits << 16) & 0x030000FF;
    bits = (bits | bits << 8) & 0x0300F00F;
    bits = (bits | bits << 4) & 0x030C30C3;
    return (bits | bits << 2) & 0x09249249;
}

/* Gives each position an entry: its place on a Z-curve through their bounds in the high half, and
 * its number in the low one. */
static void place_on_curve(const bmi_vec *positions, int32_t count, uint64_t *order)
{
    double bounds[6];
    bmi_bounds_clear(bounds);
    for (int32_t n = 0; n < count; n++) {
        bmi_vec p = positions[n];
        if (bmi_is_within_reach(p)) {
            bmi_bounds_widen(bounds, (double[6]){p.x, p.y, p.z, p.x, p.y, p.z});
        }
    }
    bmi_vec lo = {bounds[0], bounds[1], bounds[2]};
    double scale =
        1023 / bmi_larger(bounds[3] - lo.x, bmi_larger(bounds[4] - lo.y, bounds[5] - lo.z));
    for (int32_t n = 0; n < count; n++) {
        bmi_vec at = bmi_vec_scale(bmi_vec_sub(positions[n], lo), scale);
        order[n] = (uint64_t)n;
        if (bmi_is_within_reach(positions[n]) && bmi_is_within_reach(at)) {
            uint64_t key =
                spread((uint32_t)at.x) | spread((uint32_t)at.y) << 1 | spread((uint32_t)at.z) << 2;
            order[n] |= key << 32;
        }
    }
}

/* A radix sort. `order` has room for twice as many, and an even number of passes ends there. */
static void sort_by_high_half(uint64_t *order, int32_t count)
{
    uint64_t *spare = order + count;
    for (int shift = 32; shift < 64; shift += 8) {
        int32_t starts[257] = {0};
        for (int32_t n = 0; n < count; n++) {
            starts[(order[n] >> shift & 0xFF) + 1]++;
        }
        for (int digit = 0; digit < 256; digit++) {
            starts[digit + 1] += starts[digit];
        }
        for (int32_t n = 0; n < count; n++) {
            spare[starts[order[n] >> shift & 0xFF]++] = order[n];
        }
        uint64_t *sorted = spare;
        spare = order;
        order = sorted;
    }
}

static bm_status answer_positions(int64_t index, int32_t worker, void *payload)
{
    const request *self = payload;
    int64_t first = index * BMI_WALL_BATCH;
    int32_t count = (int32_t)bmi_min(self->count - first, BMI_WALL_BATCH);
    bmi_wall_workspace *space;
    BMI_TRY(bmi_wall_query_workspace(&self->query, worker, count, &space));
    BMI_TRY(BMI_RESERVE(&space->order, 2 * (int64_t)count));
    bmi_vec *positions = space->positions.items;
    const double *const *given = self->coordinates;
    for (int32_t n = 0; n < count; n++) {
        int64_t at = (first + n) * self->step;
        positions[n] =
            (bmi_vec){given[0][at], given[1] ? given[1][at] : 0, given[2] ? given[2][at] : 0};
    }
    uint64_t *order = space->order.items;
    place_on_curve(positions, count, order);
    sort_by_high_half(order, count);
    for (int32_t n = 0; n < count;) {
        bmi_wall_tile some;
        for (some.count = 0; some.count < BMI_WALL_LANES && n < count; some.count++, n++) {
            some.positions[some.count] = positions[(uint32_t)order[n]];
            some.places[some.count] = first + (uint32_t)order[n];
        }
        bmi_wall_query_answer(&self->query, space->searcher, &some);
    }
    return BM_OK;
}

bm_status bm_walls_distance_at(const bm_walls *walls, int64_t count, const double *x,
                               const double *y, const double *z, int64_t step,
                               const bm_context *context, double *distances,
                               bm_nearest_wall *nearest)
{
    BMI_REQUIRE(walls);
    if (count <= 0) {
        return count ? BMI_FAIL(BM_ERROR_ARGUMENT, "the number of positions is negative") : BM_OK;
    }
    BMI_REQUIRE(x);
    BMI_REQUIRE(distances || nearest);
    request self = {.query = {.walls = walls, .snaps = true},
                    .coordinates = {x, y, z},
                    .count = count,
                    .step = step};
    self.query.distances = distances;
    self.query.nearest = nearest;
    return bmi_wall_query_run(&self.query, bmi_divide_up(count, BMI_WALL_BATCH), answer_positions,
                              &self, context);
}
