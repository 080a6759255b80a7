/* A connection states its orientation twice, in its Transform and in the order of the corners of
 * its ranges. As a rule the two agree. Where they do not, or the Transform is missing, each
 * orientation that fits the ranges is tried on a few points, and the closest wins. */
#include "formats/cgns/read/orient.h"

#include "model/geometry/motion.h"

/* The largest gap that counts as a match, as a fraction of the face's extent. */
static const double MOST_GAP = 1e-3;

typedef struct candidate {
    bm_transform transform;
    bool follows_corners;
    bool is_stored;
    double gap; /* infinite unless the points match */
} candidate;

static bool make_candidate(const bmi_cgns_join *join, int orientation, candidate *made)
{
    bm_transform t = bmi_align(bmi_orientation(orientation), join->ranges[0], join->ranges[1].lo);
    if (bmi_map_face(t, join->faces[0]) != (join->faces[1] ^ 1) ||
        !bmi_range_equal(bmi_map_range(t, join->ranges[0]), join->ranges[1])) {
        return false;
    }
    int64_t image[3] = {0};
    bmi_map_point(t, join->corners[0].first, image);
    *made =
        (candidate){t, memcmp(image, join->corners[1].first, sizeof image) == 0, true, INFINITY};
    for (int a = 0; a < 3; a++) {
        if (join->zones[0]->size[a] == 1 && t.sign[a] < 0) {
            return false;
        }
        if (bmi_range_length(join->ranges[0], a) > 1) {
            made->is_stored &= join->transform[a] == (int64_t)t.sign[a] * (t.axis[a] + 1);
        }
    }
    return true;
}

static bm_status point_at(const bmi_cgns_zone *zone, const int64_t index[3], bmi_vec *point)
{
    double xyz[3] = {0};
    bm_status status = bmi_cgns_grid_point(zone->grid, index, xyz);
    zone->node->tree->is_damaged |= status != BM_OK;
    *point = (bmi_vec){xyz[0], xyz[1], xyz[2]};
    return status;
}

/* The samples lie off centre, because the corners of a ring are the same both ways round. */
static bm_status measure_gap(const bmi_cgns_join *join, candidate *tried)
{
    bm_range range = join->ranges[0];
    bmi_vec corner;
    BMI_TRY(point_at(join->zones[0], range.lo, &corner));
    double gap = 0;
    double extent = 0;
    for (int sample = 0; sample < 8; sample++) {
        int64_t index[3];
        int64_t image[3] = {0};
        for (int a = 0; a < 3; a++) {
            index[a] = range.hi[a] - (sample >> a & 1) * ((range.hi[a] - range.lo[a] + 2) / 3);
        }
        bmi_map_point(tried->transform, index, image);
        bmi_vec own;
        bmi_vec far;
        BMI_TRY(point_at(join->zones[0], index, &own));
        BMI_TRY(point_at(join->zones[1], image, &far));
        extent = fmax(extent, bmi_vec_distance(own, corner));
        own = join->is_periodic ? bmi_motion_apply(&join->motion, own) : own;
        gap = fmax(gap, bmi_vec_distance(own, far));
    }
    tried->gap = gap <= MOST_GAP * extent ? gap : INFINITY;
    return BM_OK;
}

/* The library hides its own inverse from the module. */
static bm_motion invert_motion(const bm_motion *motion)
{
    bm_motion back = {0};
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 3; column++) {
            back.rotation[row][column] = motion->rotation[column][row];
            back.shift[row] -= motion->rotation[column][row] * motion->shift[column];
        }
    }
    return back;
}

static bm_status motion_fits(const bmi_cgns_join *join, bool *fits)
{
    *fits = false;
    for (int orientation = 0; !*fits && orientation < BM_ORIENTATION_COUNT; orientation++) {
        candidate tried;
        if (make_candidate(join, orientation, &tried)) {
            BMI_TRY(measure_gap(join, &tried));
            *fits = isfinite(tried.gap);
        }
    }
    return BM_OK;
}

bm_status bmi_cgns_resolve_motion(bmi_cgns_join *join, const char **change)
{
    static const struct {
        double angle_factor;
        bool backwards;
        const char *words;
    } readings[] = {{1, false, NULL},
                    {1, true, "backwards"},
                    {M_PI / 180, false, "in degrees"},
                    {M_PI / 180, true, "backwards and in degrees"},
                    {180 / M_PI, false, "in radians"},
                    {180 / M_PI, true, "backwards and in radians"}};
    *change = NULL;
    if (!join->is_periodic || join->has_exact_motion || !join->zones[0]->grid) {
        return BM_OK;
    }
    /* Where the coordinates have a unit of their own, the motion may be in that or in the zone's.
     */
    for (int both = 0; both < 2 * BMI_COUNT_OF(readings); both++) {
        int n = both / 2;
        double length_factor = both % 2 ? join->other_length : 1;
        bmi_cgns_join tried = *join;
        for (int c = 0; c < 3; c++) {
            tried.stated.centre[c] *= length_factor;
            tried.stated.shift[c] *= length_factor;
            tried.stated.angle[c] *= readings[n].angle_factor;
        }
        bm_motion motion = bmi_periodic_motion(&tried.stated);
        tried.motion = readings[n].backwards ? invert_motion(&motion) : motion;
        bool fits = false;
        bool is_finite = isfinite(bmi_vec_length(bmi_motion_apply(&motion, (bmi_vec){1, 1, 1})));
        BMI_TRY(is_finite ? motion_fits(&tried, &fits) : BM_OK);
        if (fits) {
            join->motion = tried.motion;
            *change = readings[n].words;
            break;
        }
    }
    return BM_OK;
}

static bool is_better(const candidate *a, const candidate *b)
{
    if (a->gap != b->gap) {
        return a->gap < b->gap;
    }
    return 2 * a->follows_corners + a->is_stored > 2 * b->follows_corners + b->is_stored;
}

static bm_status choose(const bmi_cgns_join *join, candidate *best)
{
    candidate candidates[BM_ORIENTATION_COUNT];
    int count = 0;
    for (int orientation = 0; orientation < BM_ORIENTATION_COUNT; orientation++) {
        if (!make_candidate(join, orientation, &candidates[count])) {
            continue;
        }
        *best = candidates[count++];
        if (join->has_transform && best->is_stored && best->follows_corners) {
            return BM_OK;
        }
    }
    if (count == 0) {
        return BMI_FAIL(BM_ERROR_DATA, "its range %s and the donor's %s differ in size",
                        bmi_range_text(join->ranges[0]).text, bmi_range_text(join->ranges[1]).text);
    }
    for (int n = 0; n < count; n++) {
        BMI_TRY(join->zones[0]->grid ? measure_gap(join, &candidates[n]) : BM_OK);
        *best = n == 0 || is_better(&candidates[n], best) ? candidates[n] : *best;
    }
    if (isinf(best->gap) && join->has_transform) {
        return BMI_FAIL(BM_ERROR_DATA, "its Transform does not carry its range onto the donor's");
    }
    return BM_OK;
}

bm_status bmi_cgns_orient(const bmi_cgns_join *join, bm_transform *transform, bool *corrected)
{
    candidate best = {0};
    BMI_TRY(choose(join, &best));
    *corrected = join->has_transform && !(best.is_stored && best.follows_corners);
    int normal = bmi_face_axis(join->faces[0]);
    if (join->has_transform && !*corrected && join->transform[normal] != 0) {
        best.transform.sign[normal] = join->transform[normal] < 0 ? -1 : 1;
    }
    *transform = bmi_align(best.transform, join->ranges[0], join->ranges[1].lo);
    return BM_OK;
}
