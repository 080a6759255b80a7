/* Chooses what a picture shows, and from where.
 *
 * An external grid is mostly far field, so its picture is a close-up of the body. The body is the
 * walls. A grid without any is searched for one: from the boundary with the finest cells, we gather
 * all that come near what we have, except for planes at the grid's limits, such as the one that a
 * wing stands on. In a duct or a passage that takes in everything. Either way the grid is external
 * if it is several times the body's size in two directions, which a passage is not. */
#include "picture.h"

#include "support/text/listing.h"
#include "support/text/words.h"

enum { SAMPLES = 33 };

static bool is_rim(const bmi_scene_part *part)
{
    return part->boundary && !part->is_side;
}

static bm_status refuse_name(const bmi_scene *self, const char *name)
{
    bmi_listing known = {0};
    for (int64_t n = 0; n < self->names.entries.count; n++) {
        bmi_listing_add(&known, "'%s'", self->names.entries.items[n].name);
    }
    return BMI_FAIL(BM_ERROR_DATA, "the grid has no condition '%.200s' on a boundary; it has %s",
                    name, *known.text ? known.text : "none");
}

static bool is_in_model(const bm_model *model, const char *pattern)
{
    for (int64_t n = 0; n < model->conditions.count; n++) {
        if (bmi_matches_pattern(pattern, model->conditions.items[n]->name)) {
            return true;
        }
    }
    return false;
}

/* Shows or hides the boundaries that each value of a setting names. A value is a pattern, unless a
 * condition has that very name. */
static bm_status select_by(bmi_scene *self, const char *setting, bool shown)
{
    const char *value;
    for (int32_t at = 0; (value = bmi_job_next_setting(self->job, setting, &at));) {
        int64_t exact = bmi_names_find(&self->names, value);
        bool found = false;
        for (int64_t n = 0; n < self->parts.count; n++) {
            bmi_scene_part *part = &self->parts.items[n];
            const char *name = part->boundary ? part->boundary->patch.info->condition->name : NULL;
            if (name && (exact >= 0 ? part->name == exact : bmi_matches_pattern(value, name))) {
                part->shown = part->framed = shown;
                found = true;
            }
        }
        if (!found && (shown || !is_in_model(self->model, value))) {
            return refuse_name(self, value);
        }
    }
    return BM_OK;
}

/* The side of the grid's box that a part lies in, numbered as the faces of a block are; or -1. */
static int limit_of(const bmi_scene *self, const bmi_scene_part *part)
{
    double slack = 1e-3 * bmi_aabb_size(&part->box);
    for (int axis = 0; axis < 3; axis++) {
        bool is_low = part->box.hi[axis] - self->box.lo[axis] <= slack;
        if (axis != self->flat_axis &&
            (is_low || self->box.hi[axis] - part->box.lo[axis] <= slack)) {
            return 2 * axis + !is_low;
        }
    }
    return -1;
}

/* A boundary that may belong to the body, and how near and far it lies from the finest one. */
typedef struct candidate {
    bmi_scene_part *part;
    double near, far;
} candidate;

typedef BMI_LIST(candidate) candidate_list;

static double cell_size(const bmi_scene_part *part)
{
    double cells = (double)bmi_range_cells(part->range);
    return bmi_aabb_size(&part->box) / (bmi_range_dimension(part->range) > 1 ? sqrt(cells) : cells);
}

static bm_status list_candidates(const bmi_scene *self, candidate_list *list, bmi_vec *centre)
{
    double finest = INFINITY;
    for (int64_t n = 0; n < self->parts.count; n++) {
        bmi_scene_part *part = &self->parts.items[n];
        if (!is_rim(part) || limit_of(self, part) >= 0) {
            continue;
        }
        int32_t is_pole = bm_boundary_is_pole(part->boundary);
        BMI_TRY(is_pole < 0 ? bm_error_status()
                : is_pole   ? BM_OK
                            : BMI_PUSH(list, (candidate){part, INFINITY, 0}));
        if (!is_pole && part->kind == BM_KIND_NONE && cell_size(part) < finest) {
            const double *lo = part->box.lo;
            const double *hi = part->box.hi;
            finest = cell_size(part);
            *centre = (bmi_vec){(lo[0] + hi[0]) / 2, (lo[1] + hi[1]) / 2, (lo[2] + hi[2]) / 2};
        }
    }
    list->count = isfinite(finest) ? list->count : 0;
    return BM_OK;
}

static bm_status measure_distances(candidate *each, bmi_vec centre)
{
    bmi_sheet sheet;
    BMI_TRY(bmi_sheet_sample(NULL, each->part->block, each->part->range, 1, SAMPLES, &sheet));
    for (int64_t n = 0; n < sheet.columns * sheet.rows; n++) {
        each->near = fmin(each->near, bmi_vec_distance(sheet.spots[n], centre));
        each->far = fmax(each->far, bmi_vec_distance(sheet.spots[n], centre));
    }
    free(sheet.spots);
    return BM_OK;
}

static int nearest_first(const void *left, const void *right)
{
    double a = ((const candidate *)left)->near;
    double b = ((const candidate *)right)->near;
    return (a > b) - (a < b);
}

static bm_status guess_body(const bmi_scene *self)
{
    const double gap = 1.5; /* in radii of what is gathered so far */
    candidate_list list = {0};
    bmi_vec centre = {0};
    bm_status status = list_candidates(self, &list, &centre);
    for (int64_t n = 0; status == BM_OK && n < list.count; n++) {
        status = measure_distances(&list.items[n], centre);
    }
    bmi_sort(list.items, list.count, sizeof *list.items, nearest_first);
    double radius = 0;
    for (int64_t n = 0; n < list.count && (n == 0 || list.items[n].near <= gap * radius); n++) {
        radius = fmax(radius, list.items[n].far);
        list.items[n].part->framed = list.items[n].part->shown;
    }
    free(list.items);
    return status;
}

static bmi_aabb framed_box(const bmi_scene *self)
{
    bmi_aabb box = BMI_NO_AABB;
    for (int64_t n = 0; n < self->parts.count; n++) {
        if (self->parts.items[n].framed) {
            bmi_aabb_join(&box, &self->parts.items[n].box);
        }
    }
    return box;
}

/* Whether the grid is `factor` times the body's size in two directions. A span from one side of the
 * grid to the other is no part of that size. */
static bool dwarfs(const bmi_scene *self, const bmi_aabb *body, double factor)
{
    double size = 0;
    int spans = 0;
    for (int axis = 0; axis < 3; axis++) {
        double width = bmi_aabb_width(body, axis);
        bool is_span = axis == self->flat_axis || width >= 0.99 * bmi_aabb_width(&self->box, axis);
        spans += is_span;
        size = is_span ? size : fmax(size, width);
    }
    int directions = 0;
    for (int axis = 0; axis < 3; axis++) {
        directions += axis != self->flat_axis && bmi_aabb_width(&self->box, axis) >= factor * size;
    }
    return spans < 2 && size > 0 && directions >= 2;
}

static bool overlap(const bmi_aabb *a, const bmi_aabb *b)
{
    bool meet = true;
    for (int axis = 0; axis < 3; axis++) {
        meet = meet && a->lo[axis] <= b->hi[axis] && b->lo[axis] <= a->hi[axis];
    }
    return meet;
}

/* Frames the body, and sets `subject`, if the grid is external. */
static bm_status find_body(bmi_scene *self)
{
    bool has_walls = false;
    bool has_far_field = false;
    for (int64_t n = 0; n < self->parts.count; n++) {
        bmi_scene_part *part = &self->parts.items[n];
        bm_kind kind = is_rim(part) ? part->kind : BM_KIND_NONE;
        part->framed = part->shown && kind == BM_KIND_WALL;
        has_walls = has_walls || kind == BM_KIND_WALL;
        has_far_field = has_far_field || kind == BM_KIND_FAR_FIELD;
    }
    BMI_TRY(has_walls ? BM_OK : guess_body(self));
    bmi_aabb body = framed_box(self);
    /* Round a volume the far field hides all, so less is reason enough. */
    bool is_volume = self->flat_axis < 0;
    bool is_external = has_walls && has_far_field ? is_volume || dwarfs(self, &body, 2)
                                                  : dwarfs(self, &body, is_volume ? 3 : 5);
    if (is_external && bmi_aabb_size(&body) > 0 &&
        (!self->options.has_window || overlap(&body, &self->options.window))) {
        self->subject = has_walls ? "the walls" : "the body";
    }
    return BM_OK;
}

/* The side of the grid's box that a boundary lies in, if the body stands on that; else -1. */
static int floor_of(const bmi_scene *self, const bmi_scene_part *part, const bmi_aabb *body)
{
    int side = part->boundary && part->shown && !part->framed ? limit_of(self, part) : -1;
    int axis = bmi_face_axis(side);
    double distance = side < 0                 ? INFINITY
                      : bmi_face_is_high(side) ? self->box.hi[axis] - body->hi[axis]
                                               : body->lo[axis] - self->box.lo[axis];
    return distance <= 0.05 * bmi_aabb_size(body) ? side : -1;
}

/* From ahead and above, and from the side that the flow is on. A span along z has y up. */
static bmi_camera aim_at_body(const bmi_scene *self, const bmi_aabb *body)
{
    bool floors[BMI_FACE_COUNT] = {0};
    for (int64_t n = 0; n < self->parts.count; n++) {
        int side = floor_of(self, &self->parts.items[n], body);
        if (side >= 0) {
            floors[side] = true;
        }
    }
    bool y_is_up = (floors[BM_FACE_KMIN] || floors[BM_FACE_KMAX]) &&
                   bmi_aabb_width(body, 2) > bmi_aabb_width(body, 1);
    bool from_right =
        y_is_up ? !floors[BM_FACE_KMIN] : floors[BM_FACE_JMIN] && !floors[BM_FACE_JMAX];
    return bmi_camera_aim(from_right ? 140 : -140, 32, y_is_up);
}

static bmi_camera aim(const bmi_scene *self, const bmi_aabb *body)
{
    static const double views[4][2] = {{-55, 28}, {0, 0}, {-90, 0}, {-90, 90}};
    if (self->options.has_view) {
        return bmi_camera_aim(self->options.azimuth, self->options.elevation, false);
    }
    return self->subject && self->flat_axis < 0
               ? aim_at_body(self, body)
               : bmi_camera_aim(views[self->flat_axis + 1][0], views[self->flat_axis + 1][1],
                                false);
}

/* Of the rest of a volume's boundaries, only the planes behind the body stay. */
static void clear_the_view(const bmi_scene *self, const bmi_aabb *body)
{
    for (int64_t n = 0; n < self->parts.count; n++) {
        bmi_scene_part *part = &self->parts.items[n];
        int side = floor_of(self, part, body);
        double towards = side < 0 ? 0 : self->view.rows[2][bmi_face_axis(side)];
        part->is_backdrop = (bmi_face_is_high(side) ? -towards : towards) > 1e-3;
        part->shown = part->framed || part->is_backdrop || (part->shown && !part->boundary);
    }
}

bm_status bmi_scene_choose(bmi_scene *self)
{
    bool has_only = bm_job_setting(self->job, "only");
    bool frames_all = bmi_job_setting_is(self->job, "frame", "all");
    for (int64_t n = 0; has_only && n < self->parts.count; n++) {
        self->parts.items[n].shown &= !self->parts.items[n].boundary;
    }
    BMI_TRY(select_by(self, "only", true));
    BMI_TRY(select_by(self, "hide", false));
    /* The edges of a surface in space, and the boxes of finer levels, are no bodies. */
    if (!has_only && !frames_all && self->options.key != BMI_BY_LEVEL &&
        self->model->dimension == (self->flat_axis < 0 || self->is_flattened ? 3 : 2)) {
        BMI_TRY(find_body(self));
    }
    bmi_aabb body = framed_box(self);
    self->is_close_up = self->subject || (has_only && !frames_all && bmi_aabb_size(&body) > 0);
    self->view = aim(self, &body);
    if (self->subject && self->flat_axis < 0) {
        clear_the_view(self, &body);
    }
    return BM_OK;
}
