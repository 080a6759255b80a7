/* A block's ghosts lie in up to 26 zones: beyond its faces, its edges and its corners. A zone is
 * walked once for each order of the axes on which it lies outside, and the outcomes are laid over
 * each other. Ghosts keep a donor only where all of them agree. */
#include "ops/halo/ghosts.h"

void bmi_ghost_finder_free(bmi_ghost_finder *finder)
{
    bmi_walker_free(&finder->walker);
    free(finder->routes.items);
    free(finder->reached.items);
    free(finder->zone.items);
    free(finder->walked.items);
    free(finder->spare.items);
    free(finder->left[0].items);
    free(finder->left[1].items);
}

static bm_status walk_zone(bmi_ghost_finder *self, bm_range solid, bmi_legs legs, bmi_routes *ends)
{
    const bm_block *home = self->walker.home;
    ends->count = 0;
    bmi_route start = {solid, home, bmi_identity(), BMI_NO_MOTION, 0};
    BMI_TRY(bmi_walk(&self->walker, start, legs, ends));
    for (int64_t n = 0; self->options.rank >= 0 && n < ends->count; n++) {
        const bm_block *donor = ends->items[n].donor;
        if (donor && donor->rank != home->rank) {
            BMI_TRY(BMI_PUSH(&self->reached, (int32_t)bmi_block_index(donor)));
        }
    }
    return BM_OK;
}

static bmi_route verdict(const bmi_walker *walker, const bmi_route *so_far, const bmi_route *next)
{
    bmi_route both = *so_far;
    both.solid = bmi_range_common(so_far->solid, next->solid);
    if ((so_far->donor || next->donor) && !bmi_routes_agree(walker, so_far, next)) {
        both.donor = NULL;
        both.gap = BM_GAP_IRREGULAR;
    }
    return both;
}

static bm_status overlay(bmi_ghost_finder *self)
{
    bmi_routes earlier = self->zone;
    self->zone = self->spare;
    self->spare = earlier;
    self->zone.count = 0;
    for (int64_t a = 0; a < earlier.count; a++) {
        for (int64_t b = 0; b < self->walked.count; b++) {
            const bmi_route *next = &self->walked.items[b];
            if (bmi_range_overlaps(earlier.items[a].solid, next->solid)) {
                BMI_TRY(BMI_PUSH(&self->zone, verdict(&self->walker, &earlier.items[a], next)));
            }
        }
    }
    return BM_OK;
}

static bm_status find_cells(bmi_ghost_finder *self, bm_range solid, bmi_legs legs)
{
    if (legs.count > 1 && !self->options.corners) {
        self->zone.count = 0;
        return BMI_PUSH(&self->zone, (bmi_route){.solid = solid, .gap = BM_GAP_SKIPPED});
    }
    BMI_TRY(walk_zone(self, solid, legs, &self->zone));
    /* Swapping the first pair and the second in turn goes through all orders of three. */
    int orders = legs.count == 3 ? 6 : legs.count;
    for (int n = 0; n + 1 < orders; n++) {
        bm_face moved = legs.faces[n % 2];
        legs.faces[n % 2] = legs.faces[n % 2 + 1];
        legs.faces[n % 2 + 1] = moved;
        BMI_TRY(walk_zone(self, solid, legs, &self->walked));
        BMI_TRY(overlay(self));
    }
    return BM_OK;
}

static bm_status add_zone(bmi_ghost_finder *self, const int side[3])
{
    const bm_block *home = self->walker.home;
    bm_range solid = bmi_solid_of(home, bmi_block_range(home));
    bmi_legs legs = {0};
    for (int a = 0; a < 3; a++) {
        if (side[a] != 0 && home->size[a] == 1) {
            return BM_OK;
        }
        if (side[a] != 0) {
            solid.lo[a] = side[a] < 0 ? -self->options.depth : solid.hi[a];
            solid.hi[a] = solid.lo[a] + self->options.depth;
            legs.faces[legs.count++] = 2 * a + (side[a] > 0);
        }
    }
    if (legs.count == 0) {
        return BM_OK;
    }
    BMI_TRY(find_cells(self, solid, legs));
    if (self->options.sites == BM_SITES_POINTS) {
        return bmi_add_ghost_points(self, side);
    }
    for (int64_t n = 0; n < self->zone.count; n++) {
        BMI_TRY(BMI_PUSH(&self->routes, self->zone.items[n]));
    }
    return BM_OK;
}

bm_status bmi_find_ghosts(bmi_ghost_finder *finder, const bm_block *block)
{
    finder->walker.home = block;
    finder->walker.motions.count = 0;
    finder->routes.count = 0;
    for (int zone = 0; zone < 27; zone++) {
        BMI_TRY(add_zone(finder, (int[]){zone % 3 - 1, zone / 3 % 3 - 1, zone / 9 - 1}));
    }
    return BM_OK;
}
