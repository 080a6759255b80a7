/* The periodic images of some walls, and which of them can be nearest to a position.
 *
 * Any combination of periodic motions is whole steps along up to three *shifts*, followed by one of
 * a list of *turns*. Mostly the turns are the powers of one rotation or screw. Of all the images of
 * one point of a wall, the nearest lies within half a step of the position, in angle and along each
 * shift. So the images that matter follow from the walls' extent in steps, and are few however thin
 * the grid is and however far away the position. */
#ifndef BMI_WALLS_IMAGES_H
#define BMI_WALLS_IMAGES_H

#include "model/geometry/screw.h"
#include "support/memory.h"

/* Where the walls lie along one direction of repeating, counted in its steps. */
typedef struct bmi_step_extent {
    double lo;
    double hi;
} bmi_step_extent;

typedef struct bmi_images {
    /* Unless it has 0 degrees the turns are its powers, of which `turns` holds the first few, from
     * the most negative on. Otherwise `turns` has them all, and starts with the identity. */
    bmi_screw screw;
    BMI_LIST(bm_motion) turns; /* empty if there are no images */
    bmi_vec radial[2];         /* the directions from the axis of the angles 0 and 90 degrees */
    bmi_step_extent turn_extent;
    int shift_count;
    bmi_vec shifts[3];
    bmi_vec duals[3]; /* a dot product with one counts the steps of its shift */
    bmi_step_extent shift_extents[3];
} bmi_images;

typedef struct bmi_image {
    int64_t turn;
    int64_t steps[3];
} bmi_image;

/* How many turns of the screw a position lies from angle 0, or for a helix along the axis. */
double bmi_images_turns_to(const bmi_images *images, bmi_vec position);

/* The motion that takes the walls to an image. */
bm_motion bmi_image_motion(const bmi_images *images, bmi_image image);

/* Goes through the images that can be nearest to one position, other than the walls themselves. */
typedef struct bmi_image_walk {
    const bmi_images *images;
    bmi_vec position;
    bmi_image image; /* the present one */
    bmi_vec moved;   /* lies to the walls as the position does to that image */
    bmi_vec turned;
    bmi_image first;
    bmi_image last;
} bmi_image_walk;

/* `distance` is one that some wall is known to have. */
void bmi_image_walk_start(bmi_image_walk *walk, const bmi_images *images, bmi_vec position,
                          double distance);
bool bmi_image_walk_next(bmi_image_walk *walk);

#endif
