/* Sorts the walls into groups with the same periodic motions, and measures each group's extent.
 *
 * A *region* is a set of blocks that joins link. Its walls repeat by its own motions, because the
 * rows of a turbomachine have different pitches. A region without any, such as an overset grid
 * round a blade, repeats with the others if they all agree, unless it goes round the axis. */
#include "ops/edit/periodic.h"
#include "ops/walls/face.h"
#include "ops/walls/symmetry.h"
#include "support/context.h"
#include "support/sets.h"

/* As a share of an angle or of a length. */
static const double SINGLE_PRECISION = 1e-5;

enum { MOST_IMAGES = 200000 };

typedef struct region {
    bmi_screws motions;
    int64_t group; /* -1 until it has one */
} region;

typedef struct sorter {
    bm_walls *walls;
    bmi_probes probes;
    int64_t *region_of; /* for each block */
    region *regions;
    int64_t region_count;
    BMI_LIST(const bmi_screws *) of_group;
} sorter;

static bool has_motion(const sorter *self, const bmi_screws *list, const bm_motion *motion)
{
    for (int64_t n = 0; n < list->count; n++) {
        bm_motion known = bmi_screw_motion(&list->items[n], 1);
        if (bmi_probes_agree(&self->probes, &known, motion)) {
            return true;
        }
    }
    return false;
}

static bool are_same(const sorter *self, const bmi_screws *a, const bmi_screws *b)
{
    bool same = a->count == b->count;
    for (int64_t n = 0; same && n < a->count; n++) {
        bm_motion motion = bmi_screw_motion(&a->items[n], 1);
        same = has_motion(self, b, &motion);
    }
    return same;
}

/* Whether a number fills the digits of a float and no more, as those in a CGNS file do. */
static bool is_rounded(double value)
{
    double digits = frexp(value, &(int){0});
    return fabs(remainder(digits, 0x1p-24)) < 1e-13 && fabs(remainder(digits, 0x1p-12)) > 1e-13;
}

static bool was_rounded(const bmi_screw *screw)
{
    const double numbers[] = {screw->degrees,  screw->degrees * (M_PI / 180),
                              screw->shift.x,  screw->shift.y,
                              screw->shift.z,  screw->centre.x,
                              screw->centre.y, screw->centre.z};
    bool found = false;
    for (int n = 0; n < BMI_COUNT_OF(numbers); n++) {
        found |= is_rounded(numbers[n]);
    }
    return found;
}

static void take_in(bmi_step_extent *extent, double at)
{
    extent->lo = bmi_smaller(at, extent->lo);
    extent->hi = bmi_larger(at, extent->hi);
}

/* Whether a shift is so short, beside the walls' extent along it, that it is only rounding. A file
 * may call a join periodic whose sides coincide, such as the seam of a full annulus. */
static bool is_noise(const sorter *self, bmi_vec shift)
{
    const bmi_vec *corners = self->probes.corners;
    double length = bmi_vec_length(shift);
    if (length > SINGLE_PRECISION * bmi_vec_distance(corners[0], corners[7])) {
        return false;
    }
    const bmi_wall_patch *last = &self->walls->patches.items[self->walls->patches.count - 1];
    bmi_step_extent extent = {INFINITY, -INFINITY};
    for (int64_t n = 0; n < last->first_point + bmi_wall_point_count(last); n++) {
        take_in(&extent, bmi_vec_dot(self->walls->points[n], shift) / length);
    }
    return length <= 1e-14 * (bmi_vec_length(corners[0]) + bmi_vec_length(corners[7])) ||
           length <= SINGLE_PRECISION * (extent.hi - extent.lo);
}

/* Reads the join's points only if they can tell more than its stored motion does. */
static bm_status add_motion(const sorter *self, const bm_connection *join, bmi_screws *list)
{
    bmi_screw screw = bmi_screw_of(join->patch.info->motion);
    BMI_TRY(was_rounded(&screw) ? bmi_exact_screw(join, &screw) : BM_OK);
    const bmi_vec *corners = self->probes.corners;
    if (screw.degrees != 0) {
        double even = 360 / round(360 / screw.degrees);
        screw.degrees =
            fabs(screw.degrees - even) <= SINGLE_PRECISION * even ? even : screw.degrees;
        bmi_vec radial = bmi_vec_cross(bmi_vec_sub(corners[0], screw.centre), screw.axis);
        double size = bmi_vec_length(radial) + bmi_vec_distance(corners[0], corners[1]);
        if (bmi_vec_length(screw.shift) <= SINGLE_PRECISION * size) {
            screw.shift = (bmi_vec){0, 0, 0};
        }
    }
    return screw.degrees == 0 && is_noise(self, screw.shift) ? BM_OK : BMI_PUSH(list, screw);
}

static bm_status find_regions(sorter *self)
{
    const bm_model *model = self->walls->model;
    BMI_TRY(BMI_NEW(self->region_of, model->blocks.count));
    bmi_sets_init(self->region_of, model->blocks.count);
    for (int64_t n = 0; n < model->connections.count; n++) {
        const bm_connection *join = &model->connections.items[n];
        bmi_sets_unite(self->region_of, bmi_block_index(join->patch.block),
                       bmi_block_index(bmi_reverse(join)->patch.block));
    }
    int64_t count = bmi_sets_number(self->region_of, model->blocks.count);
    BMI_TRY(BMI_NEW_ZEROED(self->regions, count));
    self->region_count = count;
    for (int64_t n = 0; n < count; n++) {
        self->regions[n].group = -1;
    }
    return BM_OK;
}

static bm_status find_motions(const sorter *self)
{
    const bm_model *model = self->walls->model;
    for (int64_t n = 0; n < model->connections.count; n++) {
        const bm_connection *join = &model->connections.items[n];
        const bmi_patch_info *info = join->patch.info;
        bmi_screws *list =
            &self->regions[self->region_of[bmi_block_index(join->patch.block)]].motions;
        if (info->motion && join->to_reverse > 0 && !has_motion(self, list, info->motion)) {
            BMI_TRY(add_motion(self, join, list));
        }
    }
    return BM_OK;
}

static bm_status find_group(sorter *self, region *own)
{
    for (int64_t n = 0; n < self->of_group.count && own->group < 0; n++) {
        own->group = are_same(self, self->of_group.items[n], &own->motions) ? n : -1;
    }
    if (own->group >= 0) {
        return BM_OK;
    }
    own->group = self->of_group.count;
    BMI_TRY(BMI_PUSH(&self->of_group, &own->motions));
    return BMI_PUSH(&self->walls->groups, (bmi_wall_group){.root = -1});
}

/* The motions of the periodic regions, if they agree. */
static const bmi_screws *common_motions(const sorter *self, const bmi_screws *none)
{
    if (self->of_group.count != 2) {
        return none;
    }
    return self->of_group.items[self->of_group.items[0] == none];
}

/* Angles count from the first point that has one. One on the axis is the same in all images. */
static void take_in_turn(bmi_images *images, bmi_vec point, double size)
{
    bmi_vec step = bmi_vec_sub(point, images->screw.centre);
    double radius = bmi_vec_length(bmi_vec_cross(step, images->screw.axis));
    if (radius > 1e-14 * (bmi_vec_length(point) + size) ||
        bmi_vec_length(images->screw.shift) > 0) {
        if (images->turn_extent.lo > images->turn_extent.hi) {
            bmi_vec axes[3];
            bmi_axes_along(images->screw.axis, step, axes);
            memcpy(images->radial, &axes[1], sizeof images->radial);
        }
        take_in(&images->turn_extent, bmi_images_turns_to(images, point));
    }
}

/* Returns whether the walls go more than half way round the axis. */
static bool measure(const sorter *self, int64_t group, bmi_images *images)
{
    const bm_walls *walls = self->walls;
    double size = bmi_vec_distance(self->probes.corners[0], self->probes.corners[1]);
    bmi_step_extent *extents = images->shift_extents;
    extents[0] = extents[1] = extents[2] = images->turn_extent =
        (bmi_step_extent){INFINITY, -INFINITY};
    for (int64_t p = 0; p < walls->patches.count; p++) {
        const bmi_wall_patch *patch = &walls->patches.items[p];
        for (int64_t n = 0; patch->group == group && n < bmi_wall_point_count(patch); n++) {
            bmi_vec point = walls->points[patch->first_point + n];
            for (int s = 0; s < images->shift_count; s++) {
                take_in(&extents[s], bmi_vec_dot(point, images->duals[s]));
            }
            if (images->screw.degrees != 0 && !isnan(point.x)) {
                take_in_turn(images, point, size);
            }
        }
    }
    /* The nearest image is within half of each shift, measured along that shift. Unless they are at
     * right angles, that is more than half a step. */
    for (int s = 0; s < images->shift_count; s++) {
        for (int other = 0; other < images->shift_count; other++) {
            double margin = fabs(bmi_vec_dot(images->duals[s], images->duals[other])) *
                            bmi_vec_dot(images->shifts[other], images->shifts[other]) / 2;
            extents[s] = (bmi_step_extent){extents[s].lo - margin, extents[s].hi + margin};
        }
    }
    double half_turn = 180 / images->screw.degrees;
    bool goes_round = bmi_vec_length(images->screw.shift) == 0 &&
                      images->turn_extent.hi - images->turn_extent.lo >= half_turn * (1 - 1e-9);
    images->turn_extent =
        goes_round ? (bmi_step_extent){-half_turn, half_turn} : images->turn_extent;
    return goes_round;
}

/* About how many images a position has to try. */
static double count_images(const bmi_images *images)
{
    double count = images->screw.degrees == 0
                       ? (double)images->turns.count
                       : bmi_larger(images->turn_extent.hi - images->turn_extent.lo, 1);
    count += bmi_vec_length(images->screw.shift) > 0 ? 720 / images->screw.degrees : 0;
    for (int s = 0; s < images->shift_count; s++) {
        count *= bmi_larger(images->shift_extents[s].hi - images->shift_extents[s].lo, 1);
    }
    return count;
}

static bm_status make_images(const sorter *self, int64_t group, const char **shortfall)
{
    bool is_complete;
    bmi_images *images = &self->walls->groups.items[group].images;
    const bmi_screws *own = self->of_group.items[group];
    BMI_TRY(bmi_images_from(own->count ? own : common_motions(self, own), &self->probes, images,
                            &is_complete));
    if (images->turns.count > 0 && measure(self, group, images) && own->count == 0) {
        images->screw.degrees = 0;
        images->turns.items[0] = bmi_motion_identity();
        images->turns.count = 1;
    }
    if (!(count_images(images) <= MOST_IMAGES)) {
        images->turns.count = 0;
        *shortfall = "a wall spans too many periods, so the wall distance leaves out its images";
    } else if (!is_complete) {
        *shortfall = "the periodic motions make no repeating pattern, so the wall distance takes "
                     "each rotation only once in either direction";
    }
    return BM_OK;
}

static bm_status sort(sorter *self, bool periodic, const bm_context *context)
{
    bm_walls *walls = self->walls;
    BMI_TRY(find_regions(self));
    BMI_TRY(periodic ? find_motions(self) : BM_OK);
    for (int64_t n = 0; n < self->region_count; n++) {
        BMI_TRY(find_group(self, &self->regions[n]));
    }
    for (int64_t n = 0; n < walls->patches.count; n++) {
        bmi_wall_patch *patch = &walls->patches.items[n];
        patch->group = self->regions[self->region_of[patch->block]].group;
    }
    const char *shortfall = NULL;
    for (int64_t n = 0; n < self->of_group.count; n++) {
        BMI_TRY(make_images(self, n, &shortfall));
    }
    if (shortfall) {
        bmi_warn(context, "%s", shortfall);
    }
    return BM_OK;
}

bm_status bmi_walls_motions(bm_walls *walls, bool periodic, const bm_context *context)
{
    sorter self = {.walls = walls, .probes = bmi_probes_round(walls->bounds)};
    bm_status status = sort(&self, periodic, context);
    for (int64_t n = 0; n < self.region_count; n++) {
        free(self.regions[n].motions.items);
    }
    free(self.regions);
    free(self.region_of);
    free(self.of_group.items);
    return status;
}
