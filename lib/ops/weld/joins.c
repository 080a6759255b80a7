/* Judges joins by their corners, which the survey has noted. That catches a join to the wrong place
 * and a periodic one that is not marked so, at no cost; bm_check() compares every point. */
#include "model/geometry/motion.h"
#include "ops/weld/welder.h"

/* Shares of the edges at a corner: a gap that is as good as none; one that may turn a cell inside
 * out when it is closed; and, of the longest edge, one that is no join at all. */
static const double SMALL_GAP = 0.01;
static const double RISKY_GAP = 0.5;

/* Fitted rotations that differ by less than this may be one. */
static const double SAME_ROTATION = 1e-3;

typedef struct corner_gap {
    double gap;
    double shortest;
    double longest;
} corner_gap;

static corner_gap gap_at(const bmi_welder *welder, const bm_connection *join, int corner,
                         const bm_motion *motion)
{
    const bm_connection *reverse = bmi_reverse(join);
    int64_t point[3];
    int64_t image[3] = {0};
    bmi_rectangle_corner(bmi_patch_range(&join->patch), corner, point);
    bmi_map_point(bmi_connection_transform(join), point, image);
    int twin = 0;
    for (int a = 2; a >= 0; a--) {
        if (bmi_box_width(&reverse->patch.box, a) > 0) {
            twin = 2 * twin + (image[a] == reverse->patch.box.hi[a]);
        }
    }
    const bm_connection *all = welder->model->connections.items;
    const bmi_join_corner *own = &welder->join_corners[join - all][corner];
    const bmi_join_corner *far = &welder->join_corners[reverse - all][twin];
    bmi_vec moved = motion ? bmi_motion_apply(motion, own->point) : own->point;
    return (corner_gap){bmi_vec_distance(moved, far->point),
                        bmi_smaller(own->shortest, far->shortest),
                        bmi_larger(own->longest, far->longest)};
}

bm_status bmi_check_join_gaps(const bmi_welder *welder)
{
    const bm_model *model = welder->model;
    const bm_connection *first_risky = NULL;
    int64_t risky = 0;
    for (int64_t n = 0; n < model->connections.count; n++) {
        const bm_connection *join = &model->connections.items[n];
        const bmi_patch *far = &bmi_reverse(join)->patch;
        bool is_risky = false;
        for (int c = 0; join->to_reverse > 0 && c < 4; c++) {
            corner_gap found = gap_at(welder, join, c, join->patch.info->motion);
            if (found.gap > RISKY_GAP * found.longest && found.longest > 0) {
                return BMI_FAIL(
                    BM_ERROR_DATA,
                    "%s is joined to %s, but they lie apart%s; find the joins anew "
                    "with `connect --fresh`",
                    bmi_place_text(join->patch.block, bmi_patch_range(&join->patch)).text,
                    bmi_place_text(far->block, bmi_patch_range(far)).text,
                    join->patch.info->periodic ? " even after the periodic motion" : "");
            }
            is_risky |= found.gap > RISKY_GAP * found.shortest;
        }
        first_risky = is_risky && !first_risky ? join : first_risky;
        risky += is_risky;
    }
    if (first_risky) {
        bmi_warn(
            welder->context,
            "the sides of %" PRId64 " join%s are apart by over half a cell's width, first at "
            "%s; closing the gap may turn cells inside out, and `check` tells more",
            risky, risky == 1 ? "" : "s",
            bmi_place_text(first_risky->patch.block, bmi_patch_range(&first_risky->patch)).text);
    }
    return BM_OK;
}

/* Motions that were fitted join by join differ a little, the more so the smaller the join. */
bool bmi_join_has_motion(const bmi_welder *welder, const bm_connection *join,
                         const bm_motion *motion)
{
    const bm_motion *own = join->patch.info->motion;
    const double *bounds = welder->weld->totals.bounds;
    bmi_vec extent = {bounds[3] - bounds[0], bounds[4] - bounds[1], bounds[5] - bounds[2]};
    if (bmi_motion_near(own, motion, bmi_vec_length(extent))) {
        return true;
    }
    bool fits = true;
    for (int n = 0; n < 9; n++) {
        fits &= fabs(own->rotation[n / 3][n % 3] - motion->rotation[n / 3][n % 3]) <= SAME_ROTATION;
    }
    for (int c = 0; c < 4; c++) {
        corner_gap found = gap_at(welder, join, c, motion);
        fits &= found.gap <= SMALL_GAP * found.shortest;
    }
    return fits;
}
