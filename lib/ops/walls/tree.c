/* Builds the tree of boxes. Its upper nodes divide the patches by where they lie, and its lower
 * ones halve a patch's range of indices, down to single faces. Each box lies along its piece of the
 * wall. That makes it as thin as the piece is flat, so that even a far position, for which a wide
 * part of the wall is almost equally near, opens only a few boxes on each level.
 *
 * A node over n faces has 2n - 2 nodes below it, which follow it. */
#include "ops/walls/face.h"
#include "support/parallel.h"

#include <float.h>

/* Each level halves one of two indices, or a count of patches, all of which have 32 bits. */
enum { MOST_PENDING = 2 * 32 + 2 };

enum { TASK_FACES = 4096 };

/* Faces from `lo` up to, but without, `hi`. */
typedef struct piece {
    int64_t lo[2];
    int64_t hi[2];
    int64_t node;
} piece;

/* A box in the making. Its extents count from a point of the wall. */
typedef struct extents {
    bmi_vec axes[3];
    bmi_vec origin;
    double lo[3];
    double hi[3];
} extents;

static piece whole_patch(const bmi_wall_patch *patch)
{
    return (piece){
        {0, 0}, {bmi_wall_faces_along(patch, 0), bmi_wall_faces_along(patch, 1)}, patch->root};
}

static int64_t area_of(piece part)
{
    return (part.hi[0] - part.lo[0]) * (part.hi[1] - part.lo[1]);
}

static extents start_box(bmi_vec a, bmi_vec b)
{
    extents box = {.origin = {NAN, NAN, NAN}};
    bmi_axes_along(a, b, box.axes);
    return box;
}

/* Blanked points drop out, as no comparison with NaN holds. */
static void widen(extents *box, const bm_walls *walls, const bmi_wall_patch *patch, piece part)
{
    extents own = *box;
    for (int64_t v = part.lo[1]; v <= bmi_min(part.hi[1], patch->size[1] - 1); v++) {
        const bmi_vec *row = &walls->points[bmi_wall_face_at(patch, 0, v)];
        for (int64_t u = part.lo[0]; u <= bmi_min(part.hi[0], patch->size[0] - 1); u++) {
            if (isnan(own.origin.x)) {
                own.origin = row[u];
            }
            bmi_vec step = bmi_vec_sub(row[u], own.origin);
            for (int a = 0; a < 3; a++) {
                double along = bmi_vec_dot(step, own.axes[a]);
                own.lo[a] = bmi_smaller(along, own.lo[a]);
                own.hi[a] = bmi_larger(along, own.hi[a]);
            }
        }
    }
    *box = own;
}

/* The margin covers the rounding of the box and of a distance to a face inside it. */
static bmi_wall_node finish_box(const extents *box)
{
    bmi_wall_node node = {.centre = box->origin};
    double margin = 0;
    for (int a = 0; a < 3; a++) {
        node.axes[a] = box->axes[a];
        node.centre =
            bmi_vec_add(node.centre, bmi_vec_scale(box->axes[a], (box->lo[a] + box->hi[a]) / 2));
        margin += 32 * DBL_EPSILON * (box->hi[a] - box->lo[a]);
    }
    for (int a = 0; a < 3; a++) {
        double middle = bmi_vec_dot(bmi_vec_sub(node.centre, box->origin), box->axes[a]);
        node.half[a] = bmi_larger(box->hi[a] - middle, middle - box->lo[a]) + margin;
    }
    return node;
}

/* The point at `halves` halves of the way along each side of a piece. */
static bmi_vec point_in(const bm_walls *walls, const bmi_wall_patch *patch, piece part,
                        const int halves[2])
{
    int64_t at[2];
    for (int side = 0; side < 2; side++) {
        at[side] = part.lo[side] + (part.hi[side] - part.lo[side]) * halves[side] / 2;
        at[side] = bmi_min(at[side], patch->size[side] - 1);
    }
    return walls->points[bmi_wall_face_at(patch, at[0], at[1])];
}

/* Starts a box along a piece, and tells which of its sides is the longer in space. */
static extents box_along(const bm_walls *walls, const bmi_wall_patch *patch, piece part,
                         int *longer)
{
    bmi_vec middle = point_in(walls, patch, part, (int[2]){1, 1});
    bmi_vec chords[2];
    bmi_vec bends[2];
    double lengths[2];
    for (int side = 0; side < 2; side++) {
        bmi_vec first = point_in(walls, patch, part, (int[2]){side, 1 - side});
        bmi_vec last = point_in(walls, patch, part, (int[2]){2 - side, 1 + side});
        chords[side] = bmi_vec_sub(last, first);
        bends[side] = bmi_vec_sub(middle, first);
        lengths[side] = bmi_vec_length(bends[side]) + bmi_vec_distance(middle, last);
    }
    *longer = isnan(lengths[0] + lengths[1]) ? part.hi[1] - part.lo[1] > part.hi[0] - part.lo[0]
                                             : lengths[1] > lengths[0];
    return start_box(chords[*longer], lengths[!*longer] > 0 ? chords[!*longer] : bends[*longer]);
}

/* Shrinks a piece to its live faces, and counts those. */
static int64_t trim(const bm_walls *walls, const bmi_wall_patch *patch, piece *part)
{
    if (patch->live_faces == bmi_range_cells(patch->range)) {
        return area_of(*part);
    }
    piece live = {{INT64_MAX, INT64_MAX}, {0, 0}, part->node};
    int64_t count = 0;
    for (int64_t v = part->lo[1]; v < part->hi[1]; v++) {
        for (int64_t u = part->lo[0]; u < part->hi[0]; u++) {
            if (bmi_wall_is_live(walls, patch, bmi_wall_face_at(patch, u, v))) {
                live = (piece){{bmi_min(live.lo[0], u), bmi_min(live.lo[1], v)},
                               {bmi_max(live.hi[0], u + 1), v + 1},
                               live.node};
                count++;
            }
        }
    }
    *part = live;
    return count;
}

/* A piece whose part of the tree one thread builds. */
typedef struct task {
    const bm_walls *walls;
    const bmi_wall_patch *patch;
    piece part;
} task;

typedef BMI_LIST(task) task_list;

/* Unless `smaller` is NULL, it stops at pieces of a task's size and adds them there. */
static bm_status build_piece(task whole, task_list *smaller)
{
    const bm_walls *walls = whole.walls;
    const bmi_wall_patch *patch = whole.patch;
    piece pending[MOST_PENDING] = {whole.part};
    for (int count = 1; count > 0;) {
        piece part = pending[--count];
        if (smaller && area_of(part) <= TASK_FACES) {
            BMI_TRY(BMI_PUSH(smaller, (task){walls, patch, part}));
            continue;
        }
        int side;
        extents box = box_along(walls, patch, part, &side);
        widen(&box, walls, patch, part);
        bmi_wall_node *node = &walls->nodes[part.node];
        *node = finish_box(&box);
        side = part.hi[side] - part.lo[side] > 1 ? side : !side;
        if (part.hi[side] - part.lo[side] == 1) {
            node->link = -1 - bmi_wall_face_at(patch, part.lo[0], part.lo[1]);
            continue;
        }
        piece second = part;
        part.hi[side] = second.lo[side] = (part.lo[side] + part.hi[side]) / 2;
        node->link = second.node = part.node + 2 * trim(walls, patch, &part);
        trim(walls, patch, &second);
        part.node++;
        pending[count++] = second;
        pending[count++] = part;
    }
    return BM_OK;
}

static bm_status run_task(int64_t index, int32_t worker, void *tasks)
{
    (void)worker;
    return build_piece(((task *)tasks)[index], NULL);
}

static bm_status build_patches(const bm_walls *walls, task_list *tasks, const bm_context *context)
{
    for (int64_t n = 0; n < walls->patches.count; n++) {
        task whole = {walls, &walls->patches.items[n], whole_patch(&walls->patches.items[n])};
        trim(walls, whole.patch, &whole.part);
        BMI_TRY(build_piece(whole, tasks));
    }
    return bmi_parallel_for(context, "sorting walls", tasks->count, run_task, tasks->items);
}

typedef struct member {
    bmi_wall_patch *patch;
    bmi_vec middle;
    double key;
} member;

/* Some patches that follow each other among the members. */
typedef struct bundle {
    member *members;
    int64_t count;
    int64_t node;
} bundle;

static int compare_members(const void *a, const void *b)
{
    double keys[2] = {((const member *)a)->key, ((const member *)b)->key};
    return (keys[0] > keys[1]) - (keys[0] < keys[1]);
}

static double surface_of(const bmi_wall_node *box)
{
    return box->half[0] * box->half[1] + box->half[2] * (box->half[0] + box->half[1]);
}

/* The smaller of two boxes: along the coordinate axes, and along one of the patches. */
static bmi_wall_node box_round(const bm_walls *walls, bundle all)
{
    const bmi_wall_patch *middle = all.members[all.count / 2].patch;
    extents boxes[2] = {start_box((bmi_vec){1, 0, 0}, (bmi_vec){0, 1, 0}),
                        box_along(walls, middle, whole_patch(middle), &(int){0})};
    bmi_wall_node nodes[2];
    for (int b = 0; b < 2; b++) {
        for (int64_t n = 0; n < all.count; n++) {
            widen(&boxes[b], walls, all.members[n].patch, whole_patch(all.members[n].patch));
        }
        nodes[b] = finish_box(&boxes[b]);
    }
    return nodes[surface_of(&nodes[1]) < surface_of(&nodes[0])];
}

/* Sorts patches along that axis of their box on which their middles lie furthest apart. */
static void sort_along(const bmi_wall_node *box, bundle all)
{
    int widest = 0;
    double widths[3];
    for (int a = 0; a < 3; a++) {
        double lo = INFINITY;
        double hi = -INFINITY;
        for (int64_t n = 0; n < all.count; n++) {
            lo = bmi_smaller(bmi_vec_dot(all.members[n].middle, box->axes[a]), lo);
            hi = bmi_larger(bmi_vec_dot(all.members[n].middle, box->axes[a]), hi);
        }
        widths[a] = hi - lo;
        widest = widths[a] > widths[widest] ? a : widest;
    }
    for (int64_t n = 0; n < all.count; n++) {
        all.members[n].key = bmi_vec_dot(all.members[n].middle, box->axes[widest]);
    }
    bmi_sort(all.members, all.count, sizeof(member), compare_members);
}

static int64_t count_faces(bundle all)
{
    int64_t faces = 0;
    for (int64_t n = 0; n < all.count; n++) {
        faces += all.members[n].patch->live_faces;
    }
    return faces;
}

static void build_above_patches(const bm_walls *walls, bundle group)
{
    bundle pending[MOST_PENDING];
    pending[0] = group;
    for (int count = 1; count > 0;) {
        bundle all = pending[--count];
        if (all.count == 1) {
            all.members->patch->root = all.node;
            continue;
        }
        bmi_wall_node *node = &walls->nodes[all.node];
        *node = box_round(walls, all);
        sort_along(node, all);
        bundle first = {all.members, all.count / 2, all.node + 1};
        node->link = all.node + 2 * count_faces(first);
        pending[count++] = (bundle){all.members + first.count, all.count - first.count, node->link};
        pending[count++] = first;
    }
}

static bm_status build_above(bm_walls *walls, member *members)
{
    int64_t count = walls->patches.count;
    for (int64_t n = 0; n < count; n++) {
        bmi_wall_patch *patch = &walls->patches.items[n];
        extents box = start_box((bmi_vec){1, 0, 0}, (bmi_vec){0, 1, 0});
        widen(&box, walls, patch, whole_patch(patch));
        members[n] = (member){patch, finish_box(&box).centre, (double)patch->group};
    }
    bmi_sort(members, count, sizeof(member), compare_members);
    BMI_TRY(BMI_NEW(walls->nodes, 2 * count_faces((bundle){members, count, 0})));
    for (int64_t n = 0, first = 0, node = 0; n < count; n++) {
        int64_t number = members[n].patch->group;
        if (n + 1 == count || members[n + 1].patch->group != number) {
            bundle group = {members + first, n + 1 - first, node};
            walls->groups.items[number].root = node;
            node += 2 * count_faces(group);
            first = n + 1;
            build_above_patches(walls, group);
        }
    }
    return BM_OK;
}

bm_status bmi_walls_tree(bm_walls *walls, const bm_context *context)
{
    member *members;
    BMI_TRY(BMI_NEW(members, walls->patches.count));
    bm_status status = build_above(walls, members);
    free(members);
    BMI_TRY(status);
    task_list tasks = {0};
    status = build_patches(walls, &tasks, context);
    free(tasks.items);
    return status;
}
