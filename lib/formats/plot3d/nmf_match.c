#include "formats/plot3d/nmf_match.h"

#include "model/geometry/motion.h"
#include "ops/connect/stored.h"

enum { SAMPLED_JOINS = 64 };

/* Of the longest edge at a corner. Finer faults are the grid checker's business. */
static const double WIDEST_GAP = 0.1;

/* Of a shift: how far that of one corner may differ from another's. */
static const double SHIFT_TOLERANCE = 0.01;

const int64_t *bmi_nmf_grid_size(const bmi_nmf_match *match, int64_t block)
{
    return match->grid->count > 0 ? match->grid->items[block]->size
                                  : match->map->blocks.items[block].size;
}

/* Gives the grid's axis for each of the map's: long ones keep their order, and so do flat ones. */
static bool match_axes(const bmi_nmf_match *match, int64_t block, int axes[3])
{
    const int64_t *stated = match->map->blocks.items[block].size;
    const int64_t *actual = bmi_nmf_grid_size(match, block);
    int next[2] = {0, 0};
    for (int a = 0; a < 3; a++) {
        int64_t size = a == match->spare_axis && stated[a] == 2 ? 1 : stated[a];
        int *axis = &next[size > 1];
        while (*axis < 3 && (actual[*axis] > 1) != (size > 1)) {
            ++*axis;
        }
        if (*axis == 3 || actual[*axis] != size) {
            return false;
        }
        axes[a] = (*axis)++;
    }
    return true;
}

/* Gives -1 if all sizes agree, and otherwise a block whose size does not. */
static int64_t find_spare_axis(bmi_nmf_match *match)
{
    int64_t furthest = 0;
    for (match->spare_axis = -1; match->spare_axis < 3; match->spare_axis++) {
        int64_t block = 0;
        while (block < match->map->blocks.count && match_axes(match, block, (int[3]){0})) {
            block++;
        }
        if (block == match->map->blocks.count) {
            return -1;
        }
        furthest = bmi_max(furthest, block);
    }
    return furthest;
}

bm_status bmi_nmf_match_sizes(bmi_nmf_match *match)
{
    const bmi_nmf *map = match->map;
    if (map->blocks.count != match->grid->count) {
        return BMI_FAIL(BM_ERROR_DATA, "it has %" PRId64 " blocks, and the grid %" PRId64,
                        map->blocks.count, match->grid->count);
    }
    int64_t block = find_spare_axis(match);
    if (block < 0) {
        return BM_OK;
    }
    match->spare_axis = -1;
    const int64_t *stated = map->blocks.items[block].size;
    const int64_t *actual = bmi_nmf_grid_size(match, block);
    return BMI_FAIL(BM_ERROR_DATA,
                    "its block %" PRId64 " has %" PRId64 " x %" PRId64 " x %" PRId64
                    " points, and the grid's %" PRId64 " x %" PRId64 " x %" PRId64,
                    block + 1, stated[0], stated[1], stated[2], actual[0], actual[1], actual[2]);
}

/* A side in the grid's axes: the two along the face, then the one across it. */
typedef struct placed_side {
    int axes[3];
    int64_t first[3];
    int64_t last[3];
    bm_range range;
} placed_side;

static int grid_axis(const bmi_nmf_match *match, const bmi_nmf_side *side, int n)
{
    int axes[3] = {0, 1, 2};
    match_axes(match, side->block, axes);
    return axes[bmi_nmf_axis(side->face, n)];
}

bool bmi_nmf_has_face(const bmi_nmf_match *match, const bmi_nmf_side *side)
{
    return bmi_nmf_grid_size(match, side->block)[grid_axis(match, side, 2)] > 1;
}

static bm_status place_side(const bmi_nmf_match *match, const bmi_nmf_side *side, placed_side *at)
{
    const int64_t *size = bmi_nmf_grid_size(match, side->block);
    for (int n = 0; n < 2; n++) {
        int64_t stated = match->map->blocks.items[side->block].size[bmi_nmf_axis(side->face, n)];
        if (bmi_max(side->first[n], side->last[n]) >= stated) {
            return BMI_FAIL(BM_ERROR_ARGUMENT,
                            "the range %d to %d leaves block %d, which ends at %" PRId64,
                            side->first[n] + 1, side->last[n] + 1, side->block + 1, stated);
        }
        int axis = at->axes[n] = grid_axis(match, side, n);
        at->first[axis] = size[axis] > 1 ? side->first[n] : 0;
        at->last[axis] = size[axis] > 1 ? side->last[n] : 0;
    }
    int normal = at->axes[2] = grid_axis(match, side, 2);
    at->first[normal] = at->last[normal] = bmi_face_is_high(side->face) ? size[normal] - 1 : 0;
    at->range = bmi_range_between(at->first, at->last);
    return BM_OK;
}

bm_status bmi_nmf_place_boundary(const bmi_nmf_match *match, const bmi_nmf_row *row,
                                 bm_boundary_spec *spec)
{
    placed_side own;
    BMI_TRY(place_side(match, &row->own, &own));
    spec->block = row->own.block;
    spec->range = own.range;
    return BM_OK;
}

static int64_t run_along(const placed_side *side, int n)
{
    return side->last[side->axes[n]] - side->first[side->axes[n]];
}

static bool runs_agree(const placed_side *own, const placed_side *donor, bool swap)
{
    return llabs(run_along(own, 0)) == llabs(run_along(donor, swap)) &&
           llabs(run_along(own, 1)) == llabs(run_along(donor, !swap));
}

bm_status bmi_nmf_place_join(const bmi_nmf_match *match, const bmi_nmf_row *row,
                             bm_connection_spec *spec)
{
    placed_side own;
    placed_side donor;
    BMI_TRY(place_side(match, &row->own, &own));
    BMI_TRY(place_side(match, &row->donor, &donor));
    /* An edge can be paired in only one way, and maps in 2-D do not always say which. */
    bool is_edge = bmi_range_dimension(own.range) == 1;
    bool swap = row->swap != (is_edge && !runs_agree(&own, &donor, row->swap));
    if (!runs_agree(&own, &donor, swap)) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "its two sides differ in size");
    }
    bm_transform turn = bmi_identity();
    for (int n = 0; n < 2; n++) {
        turn.axis[own.axes[n]] = donor.axes[n != swap];
        turn.sign[own.axes[n]] = run_along(&own, n) == run_along(&donor, n != swap) ? 1 : -1;
    }
    turn.axis[own.axes[2]] = donor.axes[2];
    turn.sign[own.axes[2]] =
        bmi_face_is_high(row->own.face) == bmi_face_is_high(row->donor.face) ? -1 : 1;
    spec->block = row->own.block;
    spec->range = own.range;
    spec->donor = row->donor.block;
    spec->transform = bmi_align(turn, own.range, donor.range.lo);
    return BM_OK;
}

static bm_status point_at(const bm_source *source, const int64_t index[3], bmi_vec *point)
{
    bm_points points = {&point->x, &point->y, &point->z, {1, 1, 1}};
    return bmi_source_points(source, bmi_range_between(index, index), &points);
}

static bm_status test_corner(const bmi_nmf_match *match, const bm_connection_spec *join,
                             const int64_t corner[3], bool *apart)
{
    const bm_source *source = match->grid->items[join->block];
    bmi_vec own;
    bmi_vec other;
    BMI_TRY(point_at(source, corner, &own));
    double longest = 0;
    for (int a = 0; a < 3; a++) {
        int64_t next[3] = {corner[0], corner[1], corner[2]};
        next[a] = corner[a] > 0 ? corner[a] - 1 : bmi_min(1, source->size[a] - 1);
        BMI_TRY(point_at(source, next, &other));
        longest = fmax(longest, bmi_vec_distance(own, other));
    }
    int64_t image[3] = {0};
    bmi_map_point(join->transform, corner, image);
    BMI_TRY(point_at(match->grid->items[join->donor], image, &other));
    own = join->motion ? bmi_motion_apply(join->motion, own) : own;
    *apart |= bmi_vec_distance(own, other) > WIDEST_GAP * longest;
    return BM_OK;
}

static bool can_be_tested(const bmi_nmf_match *match, const bmi_nmf_row *row)
{
    return row->joins && (!row->notes.periodic || row->notes.motion) &&
           bmi_nmf_has_face(match, &row->own);
}

static bm_status sample_joins(const bmi_nmf_match *match, bmi_nmf_join_test *test,
                              bmi_doubted_joins *doubted)
{
    const bmi_nmf_row *rows = match->map->rows.items;
    int64_t count = 0;
    for (int64_t n = 0; n < match->map->rows.count; n++) {
        count += can_be_tested(match, &rows[n]);
    }
    *test = (bmi_nmf_join_test){0};
    for (int64_t n = 0, seen = 0; n < match->map->rows.count; n++) {
        bm_connection_spec join = {.motion = rows[n].notes.motion};
        if (!can_be_tested(match, &rows[n]) || seen++ % bmi_divide_up(count, SAMPLED_JOINS) != 0 ||
            bmi_nmf_place_join(match, &rows[n], &join) != BM_OK) {
            continue;
        }
        bool apart = false;
        BMI_TRY(test_corner(match, &join, join.range.lo, &apart));
        BMI_TRY(test_corner(match, &join, join.range.hi, &apart));
        test->first_line = apart && test->apart == 0 ? rows[n].line : test->first_line;
        test->apart += apart;
        test->tested++;
        BMI_TRY(apart && !join.motion ? BMI_PUSH(&doubted->joins, join) : BM_OK);
    }
    return BM_OK;
}

bm_status bmi_nmf_test_joins(const bmi_nmf_match *match, bmi_nmf_join_test *test)
{
    bmi_doubted_joins doubted = {match->grid->items, .block_count = match->grid->count};
    bool are_periodic = false;
    bm_status status = sample_joins(match, test, &doubted);
    if (status == BM_OK && doubted.joins.count > 0) {
        doubted.others_meet = test->apart < test->tested;
        status = bmi_joins_are_periodic(&doubted, &are_periodic);
    }
    test->apart -= are_periodic ? (int)doubted.joins.count : 0;
    free(doubted.joins.items);
    return status;
}

/* Gives the step from a corner of a join to its donor, and the depth of the cell behind it. */
static bm_status measure_corner(const bmi_nmf_match *match, const bm_connection_spec *join,
                                int normal, int corner, bmi_vec *shift, double *depth)
{
    const bm_source *source = match->grid->items[join->block];
    int64_t index[3];
    int64_t image[3] = {0};
    for (int n = 0; n < 3; n++) {
        int a = (normal + 1 + n) % 3;
        index[a] = (corner >> n & 1 ? join->range.hi : join->range.lo)[a];
    }
    bmi_map_point(join->transform, index, image);
    bmi_vec points[3];
    BMI_TRY(point_at(source, index, &points[0]));
    BMI_TRY(point_at(match->grid->items[join->donor], image, &points[1]));
    index[normal] += index[normal] > 0 ? -1 : 1;
    BMI_TRY(point_at(source, index, &points[2]));
    *shift = bmi_vec_sub(points[1], points[0]);
    *depth = bmi_vec_distance(points[0], points[2]);
    return BM_OK;
}

/* A period spans at least one cell, which tells it from a flawed seam. */
static bm_status test_shift(const bmi_nmf_match *match, const bm_connection_spec *join, int normal,
                            bool *shifted)
{
    bmi_vec first = {0};
    *shifted = true;
    for (int corner = 0; *shifted && corner < 4; corner++) {
        bmi_vec shift;
        double depth;
        BMI_TRY(measure_corner(match, join, normal, corner, &shift, &depth));
        first = corner == 0 ? shift : first;
        double length = bmi_vec_length(first);
        *shifted = length > depth / 2 && bmi_vec_distance(shift, first) <= SHIFT_TOLERANCE * length;
    }
    return BM_OK;
}

bm_status bmi_nmf_find_shifted_joins(const bmi_nmf_match *match, bmi_nmf *map)
{
    for (bmi_nmf_row *row = map->rows.items; row && row < map->rows.items + map->rows.count;
         row++) {
        bm_connection_spec join = {0};
        bool shifted = false;
        if (can_be_tested(match, row) && bmi_nmf_place_join(match, row, &join) == BM_OK) {
            BMI_TRY(test_shift(match, &join, grid_axis(match, &row->own, 2), &shifted));
        }
        row->notes.periodic |= shifted;
    }
    return BM_OK;
}
