/* Ghost points take their donors from the ghost cells whose outer corners they are.
 *
 * A point on the seam between two boxes of cells belongs to both. If one is a gap, the other's
 * donor serves. If both have donors, those are one point as long as a step across the seam leads
 * from the one box's donors to the other's. Where it does not, as behind the leading edge of an
 * H-grid, the grid lines fork and the seam has no single donor. */
#include "ops/halo/ghosts.h"

static bm_range points_of(const bm_block *home, const int side[3], bm_range cells)
{
    for (int a = 0; a < 3; a++) {
        cells.lo[a] += side[a] > 0;
        cells.hi[a] += side[a] >= 0 && home->size[a] > 1;
    }
    return cells;
}

static bm_status subtract(bmi_ghost_finder *self, bm_range hole)
{
    bmi_ranges before = self->left[0];
    self->left[0] = self->left[1];
    self->left[1] = before;
    bmi_ranges *after = &self->left[0];
    after->count = 0;
    for (int64_t n = 0; n < before.count; n++) {
        BMI_TRY(BMI_RESERVE(after, after->count + 6));
        after->count += bmi_range_subtract(before.items[n], hole, &after->items[after->count]);
    }
    return BM_OK;
}

/* Adds as much of a route as those from `first` on do not have yet. */
static bm_status add_unclaimed(bmi_ghost_finder *self, int64_t first, bmi_route route)
{
    self->left[0].count = 0;
    BMI_TRY(BMI_PUSH(&self->left[0], route.solid));
    for (int64_t n = first; n < self->routes.count; n++) {
        if (bmi_range_overlaps(route.solid, self->routes.items[n].solid)) {
            BMI_TRY(subtract(self, self->routes.items[n].solid));
        }
    }
    for (int64_t n = 0; n < self->left[0].count; n++) {
        route.solid = self->left[0].items[n];
        BMI_TRY(BMI_PUSH(&self->routes, route));
    }
    return BM_OK;
}

/* Adds gaps for the forks along the high end of a box of cells. */
static bm_status add_forks(bmi_ghost_finder *self, int64_t first, const int side[3], bmi_route from,
                           int axis)
{
    int64_t seam = from.solid.lo[axis] = from.solid.hi[axis]++;
    self->walked.count = 0;
    BMI_TRY(bmi_walk(&self->walker, from, (bmi_legs){1, {2 * axis + 1}}, &self->walked));
    for (int64_t a = 0; a < self->walked.count; a++) {
        const bmi_route *stepped = &self->walked.items[a];
        for (int64_t b = 0; b < self->zone.count; b++) {
            const bmi_route *next = &self->zone.items[b];
            if (next->donor && bmi_range_overlaps(stepped->solid, next->solid) &&
                !bmi_routes_agree(&self->walker, stepped, next)) {
                bm_range cells = bmi_range_common(stepped->solid, next->solid);
                bmi_route fork = {points_of(self->walker.home, side, cells),
                                  .gap = BM_GAP_IRREGULAR};
                fork.solid.hi[axis] = seam + 1;
                BMI_TRY(add_unclaimed(self, first, fork));
            }
        }
    }
    return BM_OK;
}

/* Which routes get a shared point: those with donors first, and plain boundaries last. */
static int precedence(const bmi_route *route)
{
    return route->donor ? 0 : route->gap == BM_GAP_IRREGULAR ? 1 : 2;
}

bm_status bmi_add_ghost_points(bmi_ghost_finder *finder, const int side[3])
{
    const bm_block *home = finder->walker.home;
    int64_t first = finder->routes.count;
    for (int64_t n = 0; n < finder->zone.count; n++) {
        const bmi_route *cells = &finder->zone.items[n];
        for (int a = 0; a < 3 && cells->donor; a++) {
            if (side[a] == 0 && cells->solid.hi[a] < home->size[a] - 1) {
                BMI_TRY(add_forks(finder, first, side, *cells, a));
            }
        }
    }
    for (int turn = 0; turn < 3; turn++) {
        for (int64_t n = 0; n < finder->zone.count; n++) {
            bmi_route route = finder->zone.items[n];
            route.solid = points_of(home, side, route.solid);
            if (precedence(&route) == turn) {
                BMI_TRY(add_unclaimed(finder, first, route));
            }
        }
    }
    return BM_OK;
}
