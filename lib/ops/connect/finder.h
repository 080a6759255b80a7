/* Finds where rectangles of block faces touch point for point, and where they have collapsed. */
#ifndef BMI_FINDER_H
#define BMI_FINDER_H

#include "model/model.h"

#define BMI_DEFAULT_TOLERANCE 0.01

/* Fails unless it is from 0 to 0.4. Beyond that, a point could be nearer to its twin's neighbour.
 */
bm_status bmi_check_tolerance(double tolerance);

typedef struct bmi_finder_query {
    const bm_boundary *regions; /* where to look, block by block; their tags are not read */
    int64_t region_count;
    double tolerance;
    const bm_motion *motions; /* tried in turn on what is left after the plain search */
    int64_t motion_count;
} bmi_finder_query;

/* Two rectangles that match, with their blocks on either side. No face cell is in two touches. */
typedef struct bmi_touch {
    int32_t block[2];
    int32_t region[2];
    bmi_box box[2];
    int32_t motion;      /* the one that takes side 0 to side 1; -1 if they coincide */
    uint8_t orientation; /* from side 0 to side 1 */
    bool is_piece;       /* it may go on in other touches; false once the search is over */
    float gap;           /* the largest distance between twins, as a share of the local edge */
    float cover;         /* the share that matches, of all that the transform lays side by side */
} bmi_touch;

typedef struct bmi_pole {
    int32_t region;
    bmi_box box;
} bmi_pole;

typedef struct bmi_finds {
    BMI_LIST(bmi_touch) touches;
    BMI_LIST(bmi_pole) poles;
} bmi_finds;

/* `finds` starts zeroed, and is to be freed whatever the outcome. */
bm_status bmi_find_touches(const bmi_finder_query *query, const bm_context *context,
                           bmi_finds *finds);
void bmi_finds_free(bmi_finds *finds);

static inline bm_transform bmi_touch_transform(const bmi_touch *touch)
{
    return bmi_align(bmi_orientation(touch->orientation), bmi_box_range(touch->box[0]),
                     bmi_box_range(touch->box[1]).lo);
}

#endif
