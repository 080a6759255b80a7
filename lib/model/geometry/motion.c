/* A motion is fitted from three points that lie far apart: the first of the face, the one furthest
 * from it, and the one furthest from the line through both. They span a frame on each side, and the
 * rotation takes one frame to the other. A straight edge has no third point, or one that only
 * rounding has moved off the line, so the step into the block stands in for it. A plain shift is
 * preferred wherever it fits as well. */
#include "model/geometry/motion.h"

#include "support/memory.h"

/* Files keep motions, and often points, in single precision. */
static const double SINGLE_PRECISION = 1e-5;

/* A face is a line if it is narrower than this fraction of its length. */
static const double LINE_FRACTION = 1e-6;

bm_motion bmi_motion_identity(void)
{
    return (bm_motion){{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, {0, 0, 0}};
}

static bmi_vec shift_of(const bm_motion *motion)
{
    return (bmi_vec){motion->shift[0], motion->shift[1], motion->shift[2]};
}

static bmi_vec row_of(const bm_motion *motion, int row)
{
    const double *entries = motion->rotation[row];
    return (bmi_vec){entries[0], entries[1], entries[2]};
}

static void set_shift(bm_motion *motion, bmi_vec shift)
{
    /* Adding zero turns -0 into 0, which reads better in a file. */
    motion->shift[0] = shift.x + 0.0;
    motion->shift[1] = shift.y + 0.0;
    motion->shift[2] = shift.z + 0.0;
}

bm_motion bmi_motion_invert(const bm_motion *motion)
{
    bm_motion inverse = {0};
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 3; column++) {
            inverse.rotation[row][column] = motion->rotation[column][row];
        }
    }
    set_shift(&inverse, bmi_vec_scale(bmi_motion_turn(&inverse, shift_of(motion)), -1));
    return inverse;
}

bm_motion bmi_motion_compose(const bm_motion *first, const bm_motion *second)
{
    bm_motion both = {0};
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 3; column++) {
            for (int n = 0; n < 3; n++) {
                both.rotation[row][column] += second->rotation[row][n] * first->rotation[n][column];
            }
        }
    }
    set_shift(&both, bmi_motion_apply(second, shift_of(first)));
    return both;
}

bm_motion bmi_motion_about(bmi_vec axis, double radians)
{
    bmi_vec u = bmi_vec_unit(axis);
    double c = cos(radians);
    double s = sin(radians);
    double t = 1 - c;
    return (bm_motion){{{t * u.x * u.x + c, t * u.x * u.y - s * u.z, t * u.x * u.z + s * u.y},
                        {t * u.x * u.y + s * u.z, t * u.y * u.y + c, t * u.y * u.z - s * u.x},
                        {t * u.x * u.z - s * u.y, t * u.y * u.z + s * u.x, t * u.z * u.z + c}},
                       {0, 0, 0}};
}

bool bmi_motion_is_rigid(const bm_motion *motion)
{
    for (int row = 0; row < 3; row++) {
        bmi_vec own = row_of(motion, row);
        bmi_vec implied =
            bmi_vec_cross(row_of(motion, (row + 1) % 3), row_of(motion, (row + 2) % 3));
        if (!(bmi_vec_distance(own, implied) <= SINGLE_PRECISION) ||
            fabs(bmi_vec_length(own) - 1) > SINGLE_PRECISION || !isfinite(motion->shift[row])) {
            return false;
        }
    }
    return true;
}

bool bmi_motion_near(const bm_motion *a, const bm_motion *b, double magnitude)
{
    for (int row = 0; row < 3; row++) {
        if (bmi_vec_distance(row_of(a, row), row_of(b, row)) > SINGLE_PRECISION) {
            return false;
        }
    }
    double scale = fmax(magnitude, bmi_vec_length(shift_of(a)));
    return bmi_vec_distance(shift_of(a), shift_of(b)) <= SINGLE_PRECISION * scale;
}

/* The points of both sides of a join, in the same order. */
typedef struct twins {
    int64_t count;
    bmi_vec *own;
    bmi_vec *far;
    bmi_vec across[2]; /* at one point, the step out of the block and the step into the donor */
    bool is_edge;
} twins;

static int64_t furthest_from_line(const twins *pairs, bmi_vec direction, double *distance)
{
    int64_t furthest = 0;
    *distance = 0;
    for (int64_t n = 1; n < pairs->count; n++) {
        bmi_vec offset = bmi_vec_sub(pairs->own[n], pairs->own[0]);
        bmi_vec along = bmi_vec_scale(direction, bmi_vec_dot(offset, direction));
        double off = bmi_vec_distance(offset, along);
        furthest = off > *distance ? n : furthest;
        *distance = fmax(*distance, off);
    }
    return furthest;
}

/* The rotation that takes `along` to the x axis, and `aside` into the upper x-y plane. */
static bm_motion frame_of(bmi_vec along, bmi_vec aside)
{
    bmi_vec x = bmi_vec_unit(along);
    bmi_vec z = bmi_vec_unit(bmi_vec_cross(x, aside));
    bmi_vec y = bmi_vec_cross(z, x);
    return (bm_motion){{{x.x, x.y, x.z}, {y.x, y.y, y.z}, {z.x, z.y, z.z}}, {0, 0, 0}};
}

/* The rotation that takes the own side's frame, from its first point to `end`, to the far side's.
 */
static bm_motion turn_frame(const twins *pairs, int64_t end, const bmi_vec aside[2])
{
    bm_motion own = frame_of(bmi_vec_sub(pairs->own[end], pairs->own[0]), aside[0]);
    bm_motion far = frame_of(bmi_vec_sub(pairs->far[end], pairs->far[0]), aside[1]);
    bm_motion back = bmi_motion_invert(&far);
    return bmi_motion_compose(&own, &back);
}

/* Gives a rotation the shift that fits best on average, and returns the largest gap left. */
static double fit_shift(const twins *pairs, bm_motion *motion)
{
    /* Summing the deviations from the first pair keeps an exact shift exact. */
    bmi_vec first = bmi_vec_sub(pairs->far[0], bmi_motion_turn(motion, pairs->own[0]));
    bmi_vec sum = {0, 0, 0};
    for (int64_t n = 0; n < pairs->count; n++) {
        bmi_vec shift = bmi_vec_sub(pairs->far[n], bmi_motion_turn(motion, pairs->own[n]));
        sum = bmi_vec_add(sum, bmi_vec_sub(shift, first));
    }
    set_shift(motion, bmi_vec_add(first, bmi_vec_scale(sum, 1 / (double)pairs->count)));
    double gap = 0;
    for (int64_t n = 0; n < pairs->count; n++) {
        gap = fmax(gap, bmi_vec_distance(bmi_motion_apply(motion, pairs->own[n]), pairs->far[n]));
    }
    return gap;
}

/* Returns the largest gap that the fitted motion leaves. */
static double fit_turn(const twins *pairs, bm_motion *motion)
{
    double length;
    double width;
    int64_t end = furthest_from_line(pairs, (bmi_vec){0, 0, 0}, &length);
    bmi_vec along = bmi_vec_sub(pairs->own[end], pairs->own[0]);
    int64_t side = furthest_from_line(pairs, bmi_vec_unit(along), &width);
    bmi_vec aside[2] = {bmi_vec_sub(pairs->own[side], pairs->own[0]),
                        bmi_vec_sub(pairs->far[side], pairs->far[0])};
    bm_motion by_point = turn_frame(pairs, end, aside);
    bm_motion by_step = turn_frame(pairs, end, pairs->across);
    double point_gap = fit_shift(pairs, &by_point);
    double step_gap = fit_shift(pairs, &by_step);
    double rounding = SINGLE_PRECISION * (bmi_vec_length(pairs->own[0]) + length);
    bool is_line = width <= LINE_FRACTION * length ||
                   (pairs->is_edge && step_gap <= 10 * point_gap + rounding);
    *motion = is_line ? by_step : by_point;
    return is_line ? step_gap : point_gap;
}

static bm_status choose_motion(const twins *pairs, bm_motion *motion)
{
    bm_motion shifted = bmi_motion_identity();
    bm_motion turned;
    double shifted_gap = fit_shift(pairs, &shifted);
    double turned_gap = fit_turn(pairs, &turned);
    double noise = 1e-12 * (bmi_vec_length(pairs->own[0]) + bmi_vec_length(pairs->far[0]));
    bool turns = bmi_motion_is_rigid(&turned) && shifted_gap > 10 * turned_gap + noise;
    *motion = turns ? turned : shifted;
    if (!bmi_motion_is_rigid(motion)) {
        return BMI_FAIL(BM_ERROR_DATA, "the points of a periodic join are not finite");
    }
    return BM_OK;
}

static bm_status load_one_step_in(const bm_source *source, const int64_t point[3], bm_face face,
                                  bmi_vec *inner)
{
    bm_range range = bmi_range_between(point, point);
    int normal = bmi_face_axis(face);
    range.lo[normal] = range.hi[normal] += bmi_face_is_high(face) ? -1 : 1;
    return bmi_source_points(source, range, &(bm_points){&inner->x, &inner->y, &inner->z, {0}});
}

/* Takes the steps across the join at its `n`th point, if they are the longest so far. */
static bm_status try_steps(const bm_source *own, bm_range range, const bm_source *donor,
                           bm_transform transform, int64_t n, twins *pairs)
{
    int64_t point[3];
    int64_t image[3] = {0};
    bmi_range_index(range, n, point);
    bmi_map_point(transform, point, image);
    bm_face face = bmi_range_face(range, own->size);
    bmi_vec inner[2];
    BMI_TRY(load_one_step_in(own, point, face, &inner[0]));
    BMI_TRY(load_one_step_in(donor, image, bmi_map_face(transform, face) ^ 1, &inner[1]));
    bmi_vec out = bmi_vec_sub(pairs->own[n], inner[0]);
    if (bmi_vec_length(out) > bmi_vec_length(pairs->across[0])) {
        pairs->across[0] = out;
        pairs->across[1] = bmi_vec_sub(inner[1], pairs->far[n]);
    }
    return BM_OK;
}

static bm_status load_twins(const bm_source *own, bm_range range, const bm_source *donor,
                            bm_transform transform, twins *pairs)
{
    pairs->count = bmi_range_points(range);
    BMI_TRY(bmi_source_load(own, range, &pairs->own));
    BMI_TRY(BMI_NEW(pairs->far, pairs->count));
    bm_points far = bmi_points_interleaved((double *)pairs->far, range);
    BMI_TRY(bmi_source_points_through(donor, transform, range, &far));
    pairs->is_edge = bmi_range_dimension(range) == 1;
    /* One end may lie on a pole, as at the tip of a sector, where a step goes nowhere. */
    BMI_TRY(try_steps(own, range, donor, transform, 0, pairs));
    return try_steps(own, range, donor, transform, pairs->count - 1, pairs);
}

bm_status bmi_motion_fit(const bm_source *own, bm_range range, const bm_source *donor,
                         bm_transform transform, bm_motion *motion)
{
    twins pairs = {0};
    bm_status status = load_twins(own, range, donor, transform, &pairs);
    if (status == BM_OK) {
        status = choose_motion(&pairs, motion);
    }
    free(pairs.own);
    free(pairs.far);
    return status;
}

bm_status bm_motion_init(bm_motion *motion, const double axis[3], double degrees,
                         const double centre[3], const double shift[3])
{
    BMI_REQUIRE(motion);
    bmi_vec along = axis ? (bmi_vec){axis[0], axis[1], axis[2]} : (bmi_vec){0, 0, 0};
    bmi_vec fixed = centre ? (bmi_vec){centre[0], centre[1], centre[2]} : (bmi_vec){0, 0, 0};
    if (degrees != 0 && !(bmi_vec_length(along) > 0)) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "a rotation needs an axis that is not zero");
    }
    bm_motion made =
        degrees != 0 ? bmi_motion_about(along, degrees * (M_PI / 180)) : bmi_motion_identity();
    bmi_vec back = bmi_vec_sub(fixed, bmi_motion_turn(&made, fixed));
    const double parts[3] = {back.x, back.y, back.z};
    for (int c = 0; c < 3; c++) {
        made.shift[c] = parts[c] + (shift ? shift[c] : 0);
    }
    if (!bmi_motion_is_rigid(&made)) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "the axis, angle, centre and shift must be finite");
    }
    *motion = made;
    return BM_OK;
}
