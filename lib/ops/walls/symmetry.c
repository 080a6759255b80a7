/* One rotation or screw, and shifts along its axis, are the usual case and are kept as they are.
 * Other motions are multiplied out until no new rotation comes; two products with the same rotation
 * differ by a shift. The shifts are kept reduced: each is made as short as whole steps of the
 * others can make it, so that one which they already give vanishes. */
#include "ops/walls/symmetry.h"

enum { KEPT_POWERS = 4, MOST_TURNS = 360 };

/* Less than this share of a motion is the error of a fit to points in single precision. */
static const double NOISE = 1e-3;

bmi_probes bmi_probes_round(const double bounds[6])
{
    bmi_vec lo = {bounds[0], bounds[1], bounds[2]};
    double size = bmi_vec_distance(lo, (bmi_vec){bounds[3], bounds[4], bounds[5]});
    bmi_probes probes;
    for (int n = 0; n < 8; n++) {
        probes.corners[n] =
            bmi_vec_add(lo, bmi_vec_scale((bmi_vec){n & 1, n >> 1 & 1, n >> 2}, size));
    }
    return probes;
}

static double gap_between(const bmi_probes *probes, const bm_motion *a, const bm_motion *b)
{
    double gap = 0;
    for (int n = 0; n < 8; n++) {
        gap = bmi_larger(gap, bmi_distance_squared(bmi_motion_apply(a, probes->corners[n]),
                                                   bmi_motion_apply(b, probes->corners[n])));
    }
    return sqrt(gap);
}

static double length_of(const bmi_probes *probes, const bm_motion *motion)
{
    bm_motion identity = bmi_motion_identity();
    return gap_between(probes, motion, &identity);
}

bool bmi_probes_agree(const bmi_probes *probes, const bm_motion *a, const bm_motion *b)
{
    bm_motion back = bmi_motion_invert(b);
    double noise = NOISE * length_of(probes, a);
    return gap_between(probes, a, b) <= noise || gap_between(probes, a, &back) <= noise;
}

static bool take_if_shorter(bmi_vec *v, bmi_vec other)
{
    bool is_shorter = bmi_vec_dot(other, other) < (1 - NOISE) * bmi_vec_dot(*v, *v);
    *v = is_shorter ? other : *v;
    return is_shorter;
}

/* Shortens one shift by multiples of each other one, and by sums of them all. */
static bool shorten(bmi_vec *shifts, int count, int which)
{
    bmi_vec *own = &shifts[which];
    bmi_vec others[3] = {0};
    bool changed = false;
    for (int n = 0; n + 1 < count; n++) {
        bmi_vec other = others[n] = shifts[n + (n >= which)];
        double steps = round(bmi_vec_dot(*own, other) / bmi_vec_dot(other, other));
        changed |= take_if_shorter(own, bmi_vec_sub(*own, bmi_vec_scale(other, steps)));
    }
    for (int signs = 0; signs < 27; signs++) {
        bmi_vec sum = *own;
        for (int n = 0, digits = signs; n < 3; n++, digits /= 3) {
            sum = bmi_vec_add(sum, bmi_vec_scale(others[n], digits % 3 - 1));
        }
        changed |= take_if_shorter(own, sum);
    }
    return changed;
}

static void add_shift(bmi_images *images, bmi_vec shift, double least)
{
    bmi_vec shifts[4];
    int count = images->shift_count;
    memcpy(shifts, images->shifts, sizeof images->shifts);
    shifts[count++] = shift;
    for (int n = count - 1; n >= 0; n--) {
        if (bmi_vec_length(shifts[n]) <= least) {
            shifts[n] = shifts[--count];
            n = count;
        } else if (shorten(shifts, count, n)) {
            n = bmi_vec_length(shifts[n]) <= least ? n + 1 : count;
        }
    }
    images->shift_count = count < 3 ? count : 3;
    memcpy(images->shifts, shifts, sizeof images->shifts);
}

static void find_duals(bmi_images *images)
{
    bmi_vec *shifts = images->shifts;
    if (images->shift_count == 1) {
        images->duals[0] = bmi_vec_scale(shifts[0], 1 / bmi_vec_dot(shifts[0], shifts[0]));
        return;
    }
    shifts[2] =
        images->shift_count == 2 ? bmi_vec_unit(bmi_vec_cross(shifts[0], shifts[1])) : shifts[2];
    for (int n = 0; n < images->shift_count; n++) {
        bmi_vec normal = bmi_vec_cross(shifts[(n + 1) % 3], shifts[(n + 2) % 3]);
        images->duals[n] = bmi_vec_scale(normal, 1 / bmi_vec_dot(normal, shifts[n]));
    }
}

/* Whether each motion is a power of `screw`, or a shift along the axis of a plain rotation. */
static bool is_about_one_axis(const bmi_screws *motions, const bmi_screw *screw,
                              const bmi_probes *probes)
{
    for (int64_t n = 0; n < motions->count; n++) {
        const bmi_screw *other = &motions->items[n];
        bm_motion motion = bmi_screw_motion(other, 1);
        bm_motion power = bmi_screw_motion(screw, round(other->degrees / screw->degrees));
        double aside = bmi_vec_length(bmi_vec_cross(other->shift, screw->axis));
        if (other->degrees != 0 ? !bmi_probes_agree(probes, &motion, &power)
                                : aside > NOISE * bmi_vec_length(other->shift) ||
                                      bmi_vec_length(screw->shift) > 0) {
            return false;
        }
    }
    return true;
}

static const bm_motion *same_rotation(const bmi_images *images, const bm_motion *motion)
{
    for (int64_t n = 0; n < images->turns.count; n++) {
        const bm_motion *known = &images->turns.items[n];
        double gap = 0;
        for (int entry = 0; entry < 9; entry++) {
            gap += fabs(known->rotation[entry / 3][entry % 3] -
                        motion->rotation[entry / 3][entry % 3]);
        }
        if (gap < NOISE / 10) {
            return known;
        }
    }
    return NULL;
}

/* The first pass finds the turns, and the second the shifts. A rotation that closes has its own
 * inverse among its powers. */
static bm_status multiply_out(const bmi_screws *motions, double least, bmi_images *images,
                              bool *is_complete)
{
    for (int pass = 0; pass < 2 && *is_complete; pass++) {
        for (int64_t n = 0; n < images->turns.count * motions->count && *is_complete; n++) {
            bm_motion motion = bmi_screw_motion(&motions->items[n % motions->count], 1);
            bm_motion product =
                bmi_motion_compose(&images->turns.items[n / motions->count], &motion);
            const bm_motion *known = same_rotation(images, &product);
            if (!known) {
                BMI_TRY(BMI_PUSH(&images->turns, product));
                *is_complete = images->turns.count <= MOST_TURNS;
            } else if (pass == 1) {
                bmi_vec origin = {0, 0, 0};
                add_shift(images,
                          bmi_vec_sub(bmi_motion_apply(&product, origin),
                                      bmi_motion_apply(known, origin)),
                          least);
            }
        }
    }
    images->turns.count = *is_complete ? images->turns.count : 1;
    for (int64_t n = 0; !*is_complete && n < 2 * motions->count; n++) {
        if (motions->items[n / 2].degrees != 0) {
            BMI_TRY(
                BMI_PUSH(&images->turns, bmi_screw_motion(&motions->items[n / 2], n % 2 ? -1 : 1)));
        }
    }
    return BM_OK;
}

bm_status bmi_images_from(const bmi_screws *motions, const bmi_probes *probes, bmi_images *images,
                          bool *is_complete)
{
    const bmi_screw *smallest = NULL;
    double least = INFINITY;
    for (int64_t n = 0; n < motions->count; n++) {
        const bmi_screw *screw = &motions->items[n];
        bm_motion motion = bmi_screw_motion(screw, 1);
        least = bmi_smaller(10 * NOISE * length_of(probes, &motion), least);
        if (screw->degrees != 0 && (!smallest || screw->degrees < smallest->degrees)) {
            smallest = screw;
        }
    }
    for (int64_t n = 0; n < motions->count; n++) {
        if (motions->items[n].degrees == 0) {
            add_shift(images, motions->items[n].shift, least);
        }
    }
    *is_complete = true;
    if (smallest && is_about_one_axis(motions, smallest, probes)) {
        images->screw = *smallest;
        for (int power = -KEPT_POWERS; power <= KEPT_POWERS; power++) {
            BMI_TRY(BMI_PUSH(&images->turns, bmi_screw_motion(smallest, power)));
        }
    } else if (motions->count > 0) {
        BMI_TRY(BMI_PUSH(&images->turns, bmi_motion_identity()));
        BMI_TRY(smallest ? multiply_out(motions, least, images, is_complete) : BM_OK);
    }
    find_duals(images);
    return BM_OK;
}
