/* Names blocks and boundaries as a conditions file does: "block-3", and "3 jmin" for a face of it.
 *
 * Each label gets an anchor: on a surface the visible pixel furthest from its edges, on a line the
 * middle of what is visible. Then, the largest things first, each takes the nearest free place. One
 * that finds none is left out and counted, so labels never overlap. */
#include "picture.h"

#include <stdio.h>

enum { MOST_LABELS = 80, MOST_BEHIND = 20, SAMPLES = 257, GAP = 4, HALF_HEIGHT = 9 };

/* In the order of their claim to room. */
typedef enum label_rank { SHEET, FACE, VOLUME, BEHIND } label_rank;

typedef struct wish {
    const bm_block *block;
    bm_face face; /* -1 for the block itself */
    label_rank rank;
    bmi_vec anchor;
    double room; /* the pixels from the anchor to the nearest edge, or along a line */
    bool is_line;
    double direction; /* to try first, as an angle */
    bmi_vec mean;     /* of the pixels with that room */
    double ties;      /* their number */
} wish;

typedef BMI_LIST(wish) wish_list;

static int64_t part_at(const bmi_scene *self, int64_t pixel)
{
    int32_t owner = self->depth.owners[pixel];
    return owner ? self->quads.items[owner - 1].part : -1;
}

/* One of the two sweeps of a chamfer distance transform, in which a step is 2 and a diagonal 3. */
static void sweep(const bmi_scene *self, int32_t *distances, int64_t way)
{
    int64_t width = self->view.width;
    int64_t count = width * self->view.height;
    const int64_t before[4] = {1, width - 1, width, width + 1};
    for (int64_t n = 0; n < count; n++) {
        int64_t at = way > 0 ? n : count - 1 - n;
        int64_t part = part_at(self, at);
        bool is_inside = part >= 0 && n >= width && n % width > 0 && n % width < width - 1;
        int64_t least = !is_inside ? 0 : way > 0 ? INT32_MAX : distances[at];
        for (int b = 0; is_inside && b < 4; b++) {
            int64_t other = at - way * before[b];
            least =
                bmi_min(least, 2 + b % 2 + (part_at(self, other) == part ? distances[other] : 0));
        }
        distances[at] = (int32_t)least;
    }
}

static bmi_vec spot_at(const bmi_scene *self, int64_t pixel)
{
    int64_t row = pixel / self->view.width;
    return (bmi_vec){(double)(pixel % self->view.width), (double)row, 0};
}

/* Of equally good pixels, as along a strip, takes the one nearest to their mean. */
static void take_roomiest(const bmi_scene *self, const int32_t *distances, wish *wishes)
{
    int64_t count = (int64_t)self->view.width * self->view.height;
    for (int64_t at = 0; at < count; at++) {
        wish *label = distances[at] ? &wishes[part_at(self, at)] : NULL;
        if (label && distances[at] >= 2 * label->room) {
            label->ties = distances[at] > 2 * label->room ? 1 : label->ties + 1;
            label->room = distances[at] / 2.0;
            label->mean = bmi_vec_mix(label->mean, spot_at(self, at), 1 / label->ties);
            label->anchor = spot_at(self, at);
        }
    }
    for (int64_t at = 0; at < count; at++) {
        wish *label = distances[at] ? &wishes[part_at(self, at)] : NULL;
        if (label && distances[at] >= 2 * label->room &&
            bmi_distance_squared(spot_at(self, at), label->mean) <
                bmi_distance_squared(label->anchor, label->mean)) {
            label->anchor = spot_at(self, at);
        }
    }
}

/* `wishes` has one for each part. */
static bm_status anchor_surfaces(const bmi_scene *self, wish *wishes)
{
    int32_t *distances;
    BMI_TRY(BMI_NEW_ZEROED(distances, (int64_t)self->view.width * self->view.height));
    sweep(self, distances, 1);
    sweep(self, distances, -1);
    take_roomiest(self, distances, wishes);
    free(distances);
    return BM_OK;
}

/* Walks the visible length of a line in short steps, and leaves the anchor where it has gone
 * `goal` pixels. Gives the whole of that length. */
static double walk(const bmi_scene *self, const bmi_sheet *line, double goal, wish *label)
{
    enum { STEPS = 8 };
    double gone = 0;
    for (int64_t n = 0; n < (line->columns - 1) * STEPS; n++) {
        const bmi_vec *from = line->spots + n / STEPS;
        bmi_vec along = bmi_vec_sub(from[1], from[0]);
        bmi_vec spot = bmi_vec_mix(from[0], from[1], ((double)(n % STEPS) + 0.5) / STEPS);
        if (bmi_camera_sees(&self->view, spot) && bmi_depth_shows(&self->depth, spot)) {
            if (gone <= goal) {
                label->anchor = spot;
                label->direction = atan2(along.x, -along.y);
            }
            gone += hypot(along.x, along.y) / STEPS;
        }
    }
    return gone;
}

/* The pixels of mesh that a label would cover on its way out from the anchor. */
static int mesh_along(const bmi_scene *self, bmi_vec anchor, double direction)
{
    int count = 0;
    for (int reach = 3; reach < 6 * HALF_HEIGHT; reach++) {
        bmi_vec spot = {anchor.x + reach * cos(direction), anchor.y + reach * sin(direction), 0};
        count += bmi_camera_sees(&self->view, spot) &&
                 part_at(self, (int64_t)spot.y * self->view.width + (int64_t)spot.x) >= 0;
    }
    return count;
}

/* The label of a line goes where there is no mesh. But in a thin body it would reach the other
 * side, and seem to name that, so there it goes onto the mesh. */
static bm_status anchor_line(const bmi_scene *self, const bmi_scene_part *part, wish *label)
{
    bmi_sheet line;
    BMI_TRY(bmi_sheet_sample(&self->view, part->block, part->range, 1, SAMPLES, &line));
    label->room = walk(self, &line, walk(self, &line, 0, label) * 0.4, label);
    label->is_line = true;
    free(line.spots);
    int ahead = mesh_along(self, label->anchor, label->direction);
    int behind = mesh_along(self, label->anchor, label->direction + M_PI);
    label->direction += (ahead && behind ? behind > ahead : ahead > 0) ? M_PI : 0;
    return BM_OK;
}

/* For what cannot be seen. Of a few lines across the range, takes the spot nearest to the middle of
 * their bounds, since the middle index of a stretched grid lies next to its wall. */
static bm_status anchor_within(const bmi_scene *self, bm_range range, wish *label)
{
    enum { ACROSS = 17 };
    bmi_sheet sheet;
    BMI_TRY(bmi_sheet_sample(&self->view, label->block, range, 1, ACROSS, &sheet));
    bmi_aabb box = BMI_NO_AABB;
    for (int64_t n = 0; n < sheet.columns * sheet.rows; n++) {
        bmi_aabb_add(&box, sheet.spots[n]);
    }
    bmi_vec middle = {(box.lo[0] + box.hi[0]) / 2, (box.lo[1] + box.hi[1]) / 2,
                      (box.lo[2] + box.hi[2]) / 2};
    double nearest = INFINITY;
    for (int64_t n = sheet.columns; n < sheet.columns * sheet.rows; n++) {
        bmi_vec spot = n % sheet.columns == 0
                           ? (bmi_vec){-1, -1, 0}
                           : bmi_vec_mix(sheet.spots[n], sheet.spots[n - sheet.columns - 1], 0.5);
        if (bmi_camera_sees(&self->view, spot) && bmi_vec_distance(spot, middle) < nearest) {
            nearest = bmi_vec_distance(spot, middle);
            label->anchor = spot;
            label->room = fmax(bmi_aabb_width(&box, 0), bmi_aabb_width(&box, 1));
        }
    }
    free(sheet.spots);
    return BM_OK;
}

static bm_status wish_for_parts(const bmi_scene *self, wish_list *list)
{
    for (int64_t n = 0; n < self->parts.count; n++) {
        const bmi_scene_part *part = &self->parts.items[n];
        BMI_TRY(BMI_PUSH(list, (wish){part->block, part->boundary ? part->boundary->face : -1,
                                      .rank = part->boundary ? FACE : SHEET}));
    }
    BMI_TRY(anchor_surfaces(self, list->items));
    for (int64_t n = 0; n < self->parts.count; n++) {
        const bmi_scene_part *part = &self->parts.items[n];
        wish *label = &list->items[n];
        if (bmi_is_drawn(part, 1)) {
            BMI_TRY(anchor_line(self, part, label));
        } else if (bmi_is_drawn(part, 2) && label->room == 0) {
            label->rank = BEHIND;
            BMI_TRY(anchor_within(self, part->seen, label));
        }
    }
    return BM_OK;
}

/* A volume's label stands over that of its roomiest face, or else in its middle, as one behind. */
static bm_status wish_for_volumes(const bmi_scene *self, wish_list *list)
{
    const int64_t first = list->count;
    for (int64_t n = 0; n < self->model->blocks.count; n++) {
        BMI_TRY(BMI_PUSH(list, (wish){&self->model->blocks.items[n], -1, .rank = BEHIND}));
    }
    wish *volumes = list->items + first;
    for (const wish *face = list->items; face < volumes; face++) {
        wish *label = &volumes[bmi_block_index(face->block)];
        if (face->rank == FACE && !face->is_line && face->room > label->room) {
            *label = (wish){face->block, -1, VOLUME, face->anchor, .room = face->room};
            label->anchor.y -= fmin(face->room, 2 * HALF_HEIGHT + GAP + 1);
        }
    }
    for (wish *label = volumes; label < list->items + list->count; label++) {
        bm_range middle = bmi_scene_range(self, label->block);
        if (label->rank == BEHIND && !self->is_close_up && bmi_range_dimension(middle) == 3) {
            middle.lo[0] = middle.hi[0] /= 2;
            BMI_TRY(anchor_within(self, middle, label));
        }
    }
    return BM_OK;
}

static int by_claim(const void *left, const void *right)
{
    const wish *a = left;
    const wish *b = right;
    return a->rank != b->rank ? bmi_compare(a->rank, b->rank)
                              : (a->room < b->room) - (a->room > b->room);
}

static bmi_callout word(const bmi_scene *self, const wish *label)
{
    bmi_callout callout = {label->anchor,
                           label->anchor,
                           .half_height = HALF_HEIGHT,
                           .colour = bmi_scene_colour(self, label->block),
                           .is_solid = label->face < 0 && label->rank != BEHIND,
                           .is_behind = label->rank == BEHIND};
    int64_t number = bmi_block_index(label->block) + 1;
    if (label->face < 0 && label->block->unnamed) {
        snprintf(callout.text, sizeof callout.text, "%s", label->block->name);
    } else {
        snprintf(callout.text, sizeof callout.text, "%" PRId64 "%s %s", number,
                 label->face < 0 ? ":" : "",
                 label->face < 0 ? bmi_canvas_shorten(label->block->name).text
                                 : bm_face_name(label->face));
    }
    callout.half_width = 0.46 * bmi_canvas_text_width(callout.text) + 3;
    return callout;
}

static bool covers(const bmi_callout *box, bmi_vec spot, double half_width, double half_height)
{
    return fabs(box->centre.x - spot.x) < box->half_width + half_width + GAP &&
           fabs(box->centre.y - spot.y) < box->half_height + half_height + GAP;
}

/* Whether a box lies on the line that leads from another to its anchor. */
static bool crosses(const bmi_callout *box, const bmi_callout *other)
{
    enum { STEPS = 6 };
    bool crossed = false;
    for (int n = 0; n < STEPS; n++) {
        crossed = crossed ||
                  covers(box, bmi_vec_mix(other->anchor, other->centre, (double)n / STEPS), 0, 0);
    }
    return crossed;
}

static bool is_free(const bmi_scene *self, const bmi_callout *new)
{
    bmi_vec half = {new->half_width + 1, new->half_height + 1, 0};
    bool free_so_far = bmi_camera_sees(&self->view, bmi_vec_sub(new->centre, half)) &&
                       bmi_camera_sees(&self->view, bmi_vec_add(new->centre, half));
    for (int64_t n = 0; free_so_far && n < self->labels.count; n++) {
        const bmi_callout *old = &self->labels.items[n];
        free_so_far = !covers(new, old->centre, old->half_width, old->half_height) &&
                      !crosses(new, old) && !crosses(old, new);
    }
    return free_so_far;
}

/* Tries the anchor itself if there is room on it, then ever wider rings round it. */
static bool find_place(const bmi_scene *self, const wish *label, bmi_callout *callout)
{
    static const int turns[] = {0, 1, -1, 4, 3, -3, 2, -2}; /* in eighths */
    if (!label->is_line && label->room >= HALF_HEIGHT && is_free(self, callout)) {
        return true;
    }
    for (int n = 0; n < 3 * BMI_COUNT_OF(turns); n++) {
        int ring = n / 8;
        double reach = 10 + 18 * ring;
        double angle = (label->is_line ? label->direction : -M_PI / 4) + turns[n % 8] * M_PI / 4;
        callout->centre.x = label->anchor.x + (reach + callout->half_width) * cos(angle);
        callout->centre.y = label->anchor.y + (reach + callout->half_height) * sin(angle);
        if (is_free(self, callout)) {
            return true;
        }
    }
    return false;
}

static bool is_placed(const bmi_scene *self, const char *text)
{
    for (int64_t n = 0; n < self->labels.count; n++) {
        if (strcmp(self->labels.items[n].text, text) == 0) {
            return true;
        }
    }
    return false;
}

/* Labels of what is hidden would confuse a busy picture, and so would a second one for a face. */
static bm_status place(bmi_scene *self, const wish *label)
{
    double scale = fmax((double)self->options.size / BMI_USUAL_PICTURE_SIZE, 1);
    double most = (label->rank == BEHIND ? MOST_BEHIND : MOST_LABELS) * scale * scale;
    bmi_callout callout = word(self, label);
    if (label->rank == BEHIND && is_placed(self, callout.text)) {
        return BM_OK;
    }
    bool fits = (double)self->labels.count < most && find_place(self, label, &callout);
    self->unlabelled += !fits;
    return fits ? BMI_PUSH(&self->labels, callout) : BM_OK;
}

bm_status bmi_scene_place_labels(bmi_scene *self)
{
    wish_list list = {0};
    bm_status status = wish_for_parts(self, &list);
    status = status == BM_OK ? wish_for_volumes(self, &list) : status;
    bmi_sort(list.items, list.count, sizeof *list.items, by_claim);
    for (int64_t n = 0; status == BM_OK && n < list.count; n++) {
        status = list.items[n].room > 0 ? place(self, &list.items[n]) : BM_OK;
    }
    free(list.items);
    return status;
}
