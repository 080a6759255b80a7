/* Follows boxes of ghost cells along the grid lines, through the joins that they meet.
 *
 * Boxes of sites are kept as *solids*: ranges that reach one past their last site on every axis,
 * flat ones included. A solid of cells is then the range of their points, so it is mapped, clipped
 * and subtracted as any range of points is. */
#ifndef BMI_HALO_WALK_H
#define BMI_HALO_WALK_H

#include "model/model.h"

enum { BMI_NO_MOTION = -1, BMI_UNKNOWN_MOTION = -2 };

/* A box of a block's ghosts, and where it leads. */
typedef struct bmi_route {
    bm_range solid;
    const bm_block *donor; /* NULL for a gap */
    bm_transform transform;
    int32_t motion; /* from the block to the donor: a place in the walker's list, or as above */
    int32_t gap;    /* without a donor, a bm_gap_kind */
} bmi_route;

typedef BMI_LIST(bmi_route) bmi_routes;

/* The faces of the home block that a walk heads for, one after the other. */
typedef struct bmi_legs {
    int count;
    bm_face faces[3];
} bmi_legs;

/* Starts zeroed. Its motions stay valid until the caller clears their list. */
typedef struct bmi_walker {
    const bm_block *home;
    BMI_LIST(bm_motion) motions;
    BMI_LIST(struct bmi_stage) stack;
} bmi_walker;

/* The solid of a range of a block's points, or of its cells: flat axes get a thickness. */
static inline bm_range bmi_solid_of(const bm_block *block, bm_range points)
{
    for (int a = 0; a < 3; a++) {
        points.hi[a] += block->size[a] == 1;
    }
    return points;
}

/* Appends routes that share out `start.solid`. The walk begins in `start.donor`, which must span
 * the solid on the axes that have no leg; on those of later legs it keeps just inside home. */
bm_status bmi_walk(bmi_walker *walker, bmi_route start, bmi_legs legs, bmi_routes *ends);

/* Whether two routes have donors, and take any site to the same one, facing the same way. */
bool bmi_routes_agree(const bmi_walker *walker, const bmi_route *a, const bmi_route *b);

void bmi_walker_free(bmi_walker *walker);

#endif
