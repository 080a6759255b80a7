#include "ops/walls/images.h"

/* Beyond this many steps a double no longer tells one image from the next. */
static const double MOST_STEPS = 1e15;

/* Keeps both images where a position lies half way between them. */
static const double SLACK = 1e-9;

static bool is_helix(const bmi_images *images)
{
    return bmi_vec_dot(images->screw.shift, images->screw.shift) > 0;
}

double bmi_images_turns_to(const bmi_images *images, bmi_vec position)
{
    const bmi_screw *screw = &images->screw;
    bmi_vec step = bmi_vec_sub(position, screw->centre);
    if (is_helix(images)) {
        return bmi_vec_dot(step, screw->shift) / bmi_vec_dot(screw->shift, screw->shift);
    }
    return atan2(bmi_vec_dot(step, images->radial[1]), bmi_vec_dot(step, images->radial[0])) *
           (180 / M_PI) / screw->degrees;
}

static bm_motion turn_of(const bmi_images *images, int64_t turn)
{
    int64_t n = turn + (images->screw.degrees != 0 ? images->turns.count / 2 : 0);
    return n >= 0 && n < images->turns.count ? images->turns.items[n]
                                             : bmi_screw_motion(&images->screw, (double)turn);
}

static bmi_vec shift_of(const bmi_images *images, bmi_image image)
{
    bmi_vec sum = {0, 0, 0};
    for (int n = 0; n < images->shift_count; n++) {
        sum = bmi_vec_add(sum, bmi_vec_scale(images->shifts[n], (double)image.steps[n]));
    }
    return sum;
}

bm_motion bmi_image_motion(const bmi_images *images, bmi_image image)
{
    bm_motion motion = turn_of(images, image.turn);
    bmi_vec shift = bmi_motion_apply(&motion, shift_of(images, image));
    memcpy(motion.shift, &shift, sizeof motion.shift);
    return motion;
}

/* The steps that bring some of the walls to within `margin` of the place `at`: at least one. */
static void steps_to(double at, bmi_step_extent walls, double margin, int64_t *first, int64_t *last)
{
    bool is_sound = fabs(at - walls.lo) + fabs(at - walls.hi) + margin < MOST_STEPS;
    *first = is_sound ? (int64_t)ceil(at - walls.hi - margin - SLACK) : 0;
    *last = is_sound ? bmi_max((int64_t)floor(at - walls.lo + margin + SLACK), *first) : 0;
}

void bmi_image_walk_start(bmi_image_walk *walk, const bmi_images *images, bmi_vec position,
                          double distance)
{
    *walk = (bmi_image_walk){.images = images, .position = position};
    walk->last.turn = images->turns.count - 1;
    if (images->screw.degrees != 0) {
        /* On a helix the nearest image may be up to a whole turn further along the axis. */
        double margin = !is_helix(images)
                            ? 0.5
                            : bmi_smaller(distance / bmi_vec_length(images->screw.shift),
                                          360 / images->screw.degrees + 1);
        steps_to(bmi_images_turns_to(images, position), images->turn_extent, margin,
                 &walk->first.turn, &walk->last.turn);
    }
    walk->image.turn = distance > 0 ? walk->first.turn - 1 : walk->last.turn;
}

static bool next_turn(bmi_image_walk *walk)
{
    const bmi_images *images = walk->images;
    if (walk->image.turn >= walk->last.turn) {
        return false;
    }
    walk->turned = walk->position;
    if (++walk->image.turn != 0) {
        bm_motion turn = turn_of(images, walk->image.turn);
        bm_motion back = bmi_motion_invert(&turn);
        walk->turned = bmi_motion_apply(&back, walk->position);
    }
    for (int n = 0; n < images->shift_count; n++) {
        steps_to(bmi_vec_dot(walk->turned, images->duals[n]), images->shift_extents[n], 0,
                 &walk->first.steps[n], &walk->last.steps[n]);
        walk->image.steps[n] = walk->first.steps[n];
    }
    return true;
}

static bool next_steps(bmi_image_walk *walk)
{
    for (int n = 0; n < walk->images->shift_count; n++) {
        if (walk->image.steps[n] < walk->last.steps[n]) {
            walk->image.steps[n]++;
            memcpy(walk->image.steps, walk->first.steps, n * sizeof(int64_t));
            return true;
        }
    }
    return false;
}

bool bmi_image_walk_next(bmi_image_walk *walk)
{
    const bmi_image *image = &walk->image;
    do {
        if (!next_steps(walk) && !next_turn(walk)) {
            return false;
        }
    } while (!(image->turn | image->steps[0] | image->steps[1] | image->steps[2]));
    walk->moved = bmi_vec_sub(walk->turned, shift_of(walk->images, *image));
    return true;
}
