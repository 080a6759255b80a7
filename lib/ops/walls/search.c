/* Neighbouring positions go down the tree together, one in each lane of the processor's vectors. A
 * box is opened if it is near enough to matter to any of them, and the nearer of two comes first.
 * The face that was nearest in the search before gives the first bound.
 *
 * No box that holds a tie is passed over, and each lane does the same sums in every kind of vector
 * code. So a lane ends with the least of its distances to all faces, whatever the others hold.
 *
 * For periodic images the positions are moved, and not the walls. */
#include "ops/walls/search.h"

#include "support/vectorised.h"

#include <float.h>

enum { LANES = BMI_WALL_LANES, MOST_LEVELS = 3 * 32 + 2 };

/* Left whole, such a loop becomes vector code more surely than if it is first unrolled. */
/* NOLINTNEXTLINE(bugprone-macro-parentheses) */
#define FOR_LANES(lane) _Pragma("GCC unroll 1") for (int lane = 0; lane < LANES; lane++)
#define INLINED static inline __attribute__((always_inline))

typedef struct lanes {
    _Alignas(64) double of[LANES];
} lanes;

/* All distances here are squared. A lane that is not in use has the best distance -1. */
typedef struct packet {
    lanes x, y, z;
    lanes best;
    int64_t face[LANES];
} packet;

void bmi_wall_searcher_init(bmi_wall_searcher *searcher, const bm_walls *walls)
{
    searcher->walls = walls;
    searcher->last_face = -1;
    memset(searcher->numbers, -1, sizeof searcher->numbers);
}

const bmi_wall_face *bmi_wall_searcher_face(bmi_wall_searcher *searcher, int64_t number)
{
    uint64_t slot = ((uint64_t)number * 0x9E3779B97F4A7C15U >> 32) % BMI_WALL_CACHE;
    if (searcher->numbers[slot] != number) {
        searcher->numbers[slot] = number;
        bmi_wall_face_prepare(searcher->walls, number, &searcher->faces[slot]);
    }
    return &searcher->faces[slot];
}

INLINED bmi_vec position_of(const packet *all, int lane)
{
    return (bmi_vec){all->x.of[lane], all->y.of[lane], all->z.of[lane]};
}

INLINED double squared(bmi_vec v)
{
    return bmi_vec_dot(v, v);
}

INLINED double twice_the_gap(const bmi_wall_node *box, int axis, bmi_vec from_centre)
{
    double beyond = fabs(bmi_vec_dot(from_centre, box->axes[axis])) - box->half[axis];
    return beyond + fabs(beyond);
}

/* A little less than the distance to a box, to allow for rounding. */
INLINED double bound_of(const bmi_wall_node *box, bmi_vec position)
{
    bmi_vec step = bmi_vec_sub(position, box->centre);
    bmi_vec gaps = {twice_the_gap(box, 0, step), twice_the_gap(box, 1, step),
                    twice_the_gap(box, 2, step)};
    return squared(gaps) * ((1 - 64 * DBL_EPSILON) / 4);
}

INLINED void try_face(packet *restrict all, const bmi_wall_face *restrict face, int64_t number)
{
    lanes least;
    packet central; /* the positions, from the centre of the face */
    FOR_LANES (lane) {
        bmi_vec step = bmi_vec_sub(position_of(all, lane), face->starts[0]);
        least.of[lane] = squared(bmi_wall_segment_offset(&face->rims[0], step));
        central.x.of[lane] = step.x - face->centre.x;
        central.y.of[lane] = step.y - face->centre.y;
        central.z.of[lane] = step.z - face->centre.z;
    }
    for (int n = 1; n < face->rim_count; n++) {
        FOR_LANES (lane) {
            bmi_vec step = bmi_vec_sub(position_of(all, lane), face->starts[n]);
            double own = squared(bmi_wall_segment_offset(&face->rims[n], step));
            least.of[lane] = bmi_smaller(own, least.of[lane]);
        }
    }
    for (int n = 0; n < face->spoke_count; n++) {
        FOR_LANES (lane) {
            bmi_vec offset = bmi_wall_segment_offset(&face->spokes[n], position_of(&central, lane));
            least.of[lane] = bmi_smaller(squared(offset), least.of[lane]);
        }
    }
    for (int n = 0; n < face->triangle_count; n++) {
        FOR_LANES (lane) {
            bmi_vec step = position_of(&central, lane);
            double height = bmi_vec_dot(step, face->triangles[n].axes[2]);
            double own = height * height;
            bool counts =
                bmi_wall_triangle_covers(&face->triangles[n], step) & (own < least.of[lane]);
            least.of[lane] = counts ? own : least.of[lane];
        }
    }
    FOR_LANES (lane) {
        double best = all->best.of[lane];
        int64_t known = all->face[lane];
        bool wins = (least.of[lane] < best) | ((least.of[lane] == best) & (number < known));
        all->face[lane] = wins ? number : known;
        all->best.of[lane] = bmi_smaller(least.of[lane], best);
    }
}

INLINED bool matters(const packet *all, const lanes *bounds)
{
    int64_t count = 0;
    FOR_LANES (lane) {
        count += bounds->of[lane] <= all->best.of[lane];
    }
    return count > 0;
}

/* Counts, a byte each, the lanes that the first box matters to, those that the second does, and
 * those of either that are nearer to the first, and to the second. */
INLINED int64_t compare_boxes(const packet *restrict all, const bmi_wall_node *first,
                              const bmi_wall_node *second, lanes *restrict bounds)
{
    int64_t counts = 0;
    FOR_LANES (lane) {
        double a = bounds[0].of[lane] = bound_of(first, position_of(all, lane));
        double b = bounds[1].of[lane] = bound_of(second, position_of(all, lane));
        int64_t wants_a = a <= all->best.of[lane];
        int64_t wants_b = b <= all->best.of[lane];
        counts += wants_a | wants_b << 8 | (wants_a & (a < b)) << 16 | (wants_b & (b < a)) << 24;
    }
    return counts;
}

/* Searches the faces below a node. It tries the face `first` before them, unless that is -1. */
BMI_VECTORISED static void descend(bmi_wall_searcher *searcher, packet *restrict all, int64_t at,
                                   int64_t first)
{
    const bmi_wall_node *nodes = searcher->walls->nodes;
    int64_t pending[MOST_LEVELS];
    lanes pending_bounds[MOST_LEVELS];
    int count = 0;
    if (first >= 0) {
        try_face(all, bmi_wall_searcher_face(searcher, first), first);
    }
    while (at >= 0) {
        int64_t link = nodes[at].link;
        int64_t next = -1;
        if (link >= 0) {
            lanes bounds[2];
            int64_t counts = compare_boxes(all, &nodes[at + 1], &nodes[link], bounds);
            if (counts & 0xFF && counts & 0xFF00) {
                bool in_order = (counts >> 16 & 0xFF) >= counts >> 24;
                next = in_order ? at + 1 : link;
                pending[count] = in_order ? link : at + 1;
                pending_bounds[count++] = bounds[in_order];
            } else if (counts) {
                next = counts & 0xFF ? at + 1 : link;
            }
        } else if (-1 - link != first) {
            try_face(all, bmi_wall_searcher_face(searcher, -1 - link), -1 - link);
        }
        while (next < 0 && count > 0) {
            count--;
            next = matters(all, &pending_bounds[count]) ? pending[count] : -1;
        }
        at = next;
    }
}

static void set_lane(packet *all, int lane, bmi_vec position, double best, int64_t face)
{
    all->x.of[lane] = position.x;
    all->y.of[lane] = position.y;
    all->z.of[lane] = position.z;
    all->best.of[lane] = best;
    all->face[lane] = face;
}

static double magnitude(bmi_vec v)
{
    return fabs(v.x) + fabs(v.y) + fabs(v.z);
}

/* Gives each lane its next image; false if none has one. An image must be nearer by more than the
 * rounding of its motion, so that where it meets the wall itself, the wall is taken. */
static bool next_images(packet *all, bmi_image_walk *walks, int count, const bmi_wall_hit *hits)
{
    bool found = false;
    for (int lane = 0; lane < LANES; lane++) {
        set_lane(all, lane, (bmi_vec){0, 0, 0}, -1, -1);
        if (lane < count && bmi_image_walk_next(&walks[lane])) {
            double limit = hits[lane].distance - 2 * DBL_EPSILON * magnitude(walks[lane].position);
            limit *= 1 - 4 * DBL_EPSILON;
            set_lane(all, lane, walks[lane].moved, limit > 0 ? limit * limit : -1, -1);
            found = true;
        }
    }
    return found;
}

static void search_images(bmi_wall_searcher *searcher, const bmi_wall_group *group,
                          const bmi_vec *positions, int count, bmi_wall_hit *hits)
{
    bmi_image_walk walks[LANES];
    for (int lane = 0; lane < count; lane++) {
        bmi_image_walk_start(&walks[lane], &group->images, positions[lane], hits[lane].distance);
    }
    packet all;
    while (next_images(&all, walks, count, hits)) {
        descend(searcher, &all, group->root, -1);
        for (int lane = 0; lane < count; lane++) {
            if (all.face[lane] >= 0) {
                hits[lane] = (bmi_wall_hit){sqrt(all.best.of[lane]), all.face[lane], true,
                                            walks[lane].image, walks[lane].moved};
            }
        }
    }
}

void bmi_wall_search(bmi_wall_searcher *searcher, const bmi_vec *positions, int count,
                     bmi_wall_hit *hits)
{
    const bmi_wall_group *groups = searcher->walls->groups.items;
    const bmi_wall_group *end = groups + searcher->walls->groups.count;
    packet all;
    for (int lane = 0; lane < LANES; lane++) {
        bool is_used = lane < count && bmi_is_within_reach(positions[lane]);
        set_lane(&all, lane, is_used ? positions[lane] : (bmi_vec){0, 0, 0},
                 is_used ? INFINITY : -1, -1);
    }
    for (const bmi_wall_group *group = groups; group < end; group++) {
        descend(searcher, &all, group->root, searcher->last_face);
    }
    searcher->last_face = all.face[count - 1];
    for (int lane = 0; lane < count; lane++) {
        hits[lane].distance = all.face[lane] < 0 ? NAN : sqrt(all.best.of[lane]);
        hits[lane].face = all.face[lane];
        hits[lane].is_image = false;
    }
    for (const bmi_wall_group *group = groups; group < end; group++) {
        if (group->root >= 0 && group->images.turns.count > 0) {
            search_images(searcher, group, positions, count, hits);
        }
    }
}
