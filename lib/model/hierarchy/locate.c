/* Finds the block that holds a point in space. An estimate of the index picks the candidates, and
 * their own coordinates decide, so that a block always holds the points that it gives out. */
#include "model/hierarchy/hierarchy.h"

#include <math.h>

typedef struct finder {
    const bmi_level *level;
    const double *xyz;
    const bmi_member *best;
} finder;

static int64_t estimate_index(const bmi_lattice *lattice, int axis, double coordinate)
{
    if (lattice->cells[axis] == 0) {
        return 0;
    }
    double low = lattice->bounds[axis];
    double share = (coordinate - low) / (lattice->bounds[axis + 3] - low);
    double index = floor(share * (double)bmi_lattice_last(lattice, axis));
    return (int64_t)fmax(-(double)BMI_INDEX_MAX, fmin(index, (double)BMI_INDEX_MAX));
}

static bm_status consider(int64_t item, void *payload)
{
    finder *self = payload;
    const bmi_lattice *lattice = &self->level->lattice;
    const bmi_member *member = &self->level->placed[item];
    for (int a = 0; a < 3; a++) {
        if (lattice->cells[a] > 0 &&
            (self->xyz[a] < bmi_lattice_coordinate(lattice, a, member->box.lo[a]) ||
             self->xyz[a] > bmi_lattice_coordinate(lattice, a, member->box.hi[a]))) {
            return BM_OK;
        }
    }
    self->best = self->best && self->best->block < member->block ? self->best : member;
    return BM_OK;
}

static const bmi_member *find_on_level(const bmi_level *level, const double xyz[3])
{
    bm_range near;
    for (int a = 0; a < 3; a++) {
        int64_t index = estimate_index(&level->lattice, a, xyz[a]);
        near.lo[a] = index - 1;
        near.hi[a] = index + 1;
    }
    finder search = {level, xyz, NULL};
    bmi_range_tree_search(&level->tree, near, consider, &search);
    return search.best;
}

/* Gives the local cell along one axis that is not flat, and the place in it. */
static int64_t find_cell(const bmi_lattice *lattice, bm_range box, int axis, double coordinate,
                         double *fraction)
{
    int64_t cell = estimate_index(lattice, axis, coordinate);
    cell -= coordinate < bmi_lattice_coordinate(lattice, axis, cell);
    cell += coordinate >= bmi_lattice_coordinate(lattice, axis, cell + 1);
    cell = bmi_max(box.lo[axis], bmi_min(cell, box.hi[axis] - 1));
    double low = bmi_lattice_coordinate(lattice, axis, cell);
    double width = bmi_lattice_coordinate(lattice, axis, cell + 1) - low;
    *fraction = width > 0 ? fmax(0, fmin((coordinate - low) / width, 1)) : 0;
    return cell - box.lo[axis];
}

bm_status bm_hierarchy_locate(const bm_hierarchy *hierarchy, const double xyz[3], int64_t *block,
                              int64_t cell[3], double fraction[3])
{
    BMI_REQUIRE(hierarchy);
    BMI_REQUIRE(xyz);
    BMI_REQUIRE(block);
    if (!isfinite(xyz[0]) || !isfinite(xyz[1]) || !isfinite(xyz[2])) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "the point to locate is not finite");
    }
    const bmi_member *member = NULL;
    for (int32_t level = hierarchy->shape.level_count - 1; !member && level >= 0; level--) {
        member = find_on_level(&hierarchy->levels[level], xyz);
    }
    *block = member ? member->block : -1;
    for (int a = 0; a < 3; a++) {
        int64_t index = 0;
        double share = 0;
        if (member && hierarchy->shape.size[a] > 1) {
            const bmi_lattice *lattice = &hierarchy->levels[member->level].lattice;
            index = find_cell(lattice, member->box, a, xyz[a], &share);
        }
        if (cell) {
            cell[a] = index;
        }
        if (fraction) {
            fraction[a] = share;
        }
    }
    return BM_OK;
}
