/* Sorts boundaries and periodic connections into patches, and lists their faces as rectangles. Both
 * sides of a periodic join are listed in the indices of one, the leading side, so that they pair.
 */
#include "model/geometry/motion.h"
#include "ops/weld/welder.h"

/* The periodic joins with the same conditions, and one motion from the leading side. */
typedef struct periodic_pair {
    const bm_condition *conditions[2];
    const bm_motion *motion;
    bmi_vec way;        /* across its first join */
    const char *name;   /* that all its connections have, or NULL */
    int64_t patches[2]; /* -1 until the side has a face */
} periodic_pair;

/* A boundary, or one side of a periodic join. They are sorted by all five fields. */
typedef struct member {
    int64_t condition_order;
    int64_t pair; /* INT64_MAX for a boundary */
    int64_t side;
    int64_t listed; /* its place in a blockMeshDict, or 0 */
    int64_t number; /* of the boundary, or of the leading connection */
} member;

typedef struct lister {
    bmi_welder *welder;
    BMI_LIST(periodic_pair) pairs;
    BMI_LIST(member) members;
    int64_t *listed; /* from bmi_find_listed_places() */
} lister;

static int64_t listed_place(const lister *self, const bmi_patch *patch, bm_face face)
{
    return self->listed ? self->listed[6 * bmi_block_index(patch->block) + face] : 0;
}

/* A join that says no more than that two blocks meet has no name to give. */
static const bm_condition *named_condition(const bmi_patch_info *info)
{
    return strcmp(info->condition->type, BM_INTERBLOCK) == 0 ? &bmi_unspecified : info->condition;
}

static bool leads_in(const lister *self, const periodic_pair *pair, const bm_connection *join)
{
    return pair->conditions[0] == named_condition(join->patch.info) &&
           pair->conditions[1] == named_condition(bmi_reverse(join)->patch.info) &&
           bmi_join_has_motion(self->welder, join, pair->motion);
}

static bool has_name(const bm_connection *join, const char *name)
{
    const char *own = join->patch.info->name;
    return name && own && *name && strcmp(own, name) == 0;
}

/* The way from a join to its other side, four times over. */
static bmi_vec way_across(const bmi_welder *welder, const bm_connection *join)
{
    const bm_connection *all = welder->model->connections.items;
    bmi_vec way = {0, 0, 0};
    for (int c = 0; c < 4; c++) {
        way = bmi_vec_add(way, bmi_vec_sub(welder->join_corners[bmi_reverse(join) - all][c].point,
                                           welder->join_corners[join - all][c].point));
    }
    return way;
}

/* The side of a join that leads in a pair, or NULL if it belongs to another. A half turn is its own
 * inverse and fits both sides, so then the one leads that lies as the pair's first does. */
static const bm_connection *leading_side(const lister *self, const periodic_pair *pair,
                                         const bm_connection *join)
{
    if (!leads_in(self, pair, bmi_reverse(join))) {
        return leads_in(self, pair, join) ? join : NULL;
    }
    bool lies_alike = bmi_vec_dot(way_across(self->welder, join), pair->way) >= 0;
    return lies_alike && leads_in(self, pair, join) ? join : bmi_reverse(join);
}

static bm_status add_periodic_join(lister *self, const bm_connection *join)
{
    int64_t n = 0;
    while (n < self->pairs.count && !leading_side(self, &self->pairs.items[n], join)) {
        n++;
    }
    if (n < self->pairs.count) {
        join = leading_side(self, &self->pairs.items[n], join);
    } else {
        const bmi_patch_info *own = join->patch.info;
        const bmi_patch_info *far = bmi_reverse(join)->patch.info;
        periodic_pair pair = {.conditions = {named_condition(own), named_condition(far)},
                              .motion = own->motion,
                              .way = way_across(self->welder, join),
                              .name = own->name,
                              .patches = {-1, -1}};
        BMI_TRY(BMI_PUSH(&self->pairs, pair));
    }
    const char **name = &self->pairs.items[n].name;
    *name = has_name(join, *name) && has_name(bmi_reverse(join), *name) ? *name : NULL;
    for (int side = 0; side < 2; side++) {
        member made = {bmi_condition_order(self->welder, self->pairs.items[n].conditions[side]), n,
                       side, listed_place(self, &join->patch, join->face),
                       join - self->welder->model->connections.items};
        BMI_TRY(BMI_PUSH(&self->members, made));
    }
    return BM_OK;
}

static int compare_patches(const member *a, const member *b)
{
    int order = bmi_compare(a->condition_order, b->condition_order);
    order = order ? order : bmi_compare(a->pair, b->pair);
    return order ? order : bmi_compare(a->side, b->side);
}

static int compare_members(const void *a, const void *b)
{
    int order = compare_patches(a, b);
    order = order ? order : bmi_compare(((const member *)a)->listed, ((const member *)b)->listed);
    return order ? order : bmi_compare(((const member *)a)->number, ((const member *)b)->number);
}

static bm_status list_members(lister *self)
{
    const bm_model *model = self->welder->model;
    for (int64_t n = 0; n < model->boundaries.count; n++) {
        const bm_boundary *own = &model->boundaries.items[n];
        member made = {bmi_condition_order(self->welder, own->patch.info->condition), INT64_MAX, 0,
                       listed_place(self, &own->patch, own->face), n};
        BMI_TRY(BMI_PUSH(&self->members, made));
    }
    for (int64_t n = 0; n < model->connections.count; n++) {
        const bm_connection *join = &model->connections.items[n];
        if (join->to_reverse > 0 && join->patch.info->periodic) {
            BMI_TRY(add_periodic_join(self, join));
        }
    }
    bmi_sort(self->members.items, self->members.count, sizeof(member), compare_members);
    return BM_OK;
}

/* The faces of `patch`; or with `join`, whose patch it is, their images in the donor. They run
 * along the lower axis first, but in blockMesh's order along the higher on a j or k face. */
static bmi_face_rectangle rectangle_of(const lister *self, const bmi_patch *patch, bm_face face,
                                       const bm_connection *join)
{
    const bm_weld *weld = self->welder->weld;
    bool is_transposed = self->listed && face / 2 > 0;
    const bmi_weld_block *own = bmi_weld_block_of(weld, bmi_block_index(patch->block));
    const bmi_weld_block *block =
        join ? bmi_weld_block_of(weld, bmi_block_index(bmi_reverse(join)->patch.block)) : own;
    bm_transform across = join ? bmi_connection_transform(join) : bmi_identity();
    bm_range cells = bmi_cells_behind(bmi_patch_range(patch), face);
    bm_range cell = bmi_range_between(cells.lo, cells.lo);
    bmi_face_rectangle made = {0};
    int64_t image[3] = {0};
    for (int n = 0, d = 0; n < 3; n++) {
        int a = is_transposed ? 2 - n : n;
        cell.hi[a] += own->size[a] > 1;
        if (bmi_box_width(&patch->box, a) > 0) {
            int64_t step[3] = {0};
            step[across.axis[a]] = across.sign[a];
            made.width = d == 0 ? bmi_box_width(&patch->box, a) : made.width;
            made.cell_step[d] = bmi_weld_cell(block, step) - block->span.first_cell;
            made.step[d++] = bmi_weld_place(block, step) - block->first_place;
        }
    }
    int count = own->step[2] ? 4 : 2;
    for (int n = 0; n < count; n++) {
        int backwards = count == 4 ? (4 - n) % 4 : 1 - n;
        int64_t point[3];
        bmi_rectangle_corner(
            cell, bmi_side_corners(own, bmi_weld_side(own, face))[join ? backwards : n], point);
        bmi_map_point(across, point, image);
        made.corners[n] = bmi_weld_place(block, image);
    }
    cells.lo[face / 2] += !join ? 0 : bmi_face_is_high(face) ? 1 : -1;
    bmi_map_point(bmi_for_cells(across), cells.lo, image);
    made.cell = bmi_weld_cell(block, image);
    return made;
}

static bmi_face_rectangle starting_at(bmi_face_rectangle whole, int64_t n)
{
    int64_t u = n % whole.width;
    int64_t v = n / whole.width;
    whole.cell += u * whole.cell_step[0] + v * whole.cell_step[1];
    for (int c = 0; c < BMI_FACE_NODES; c++) {
        whole.corners[c] += u * whole.step[0] + v * whole.step[1];
    }
    return whole;
}

static bm_shape shape_at(const bm_weld *weld, const bmi_face_rectangle *whole, int64_t n,
                         int64_t *hint)
{
    bmi_face_rectangle face = starting_at(*whole, n);
    int64_t nodes[BMI_FACE_NODES] = {-1, -1, -1, -1};
    for (int c = 0; c < 2 * (weld->totals.dimension - 1); c++) {
        nodes[c] = bmi_weld_number(weld, face.corners[c], hint);
    }
    return bmi_reduce_face(nodes);
}

static bool has_degenerate_cells(const bm_weld *weld, const bmi_face_rectangle *faces)
{
    const bm_weld_span *span = &BMI_WELD_BLOCK_WITH(weld, span.first_cell, faces->cell)->span;
    const bmi_degenerate_cell *all = weld->degenerates.items;
    return all[BMI_COUNT_BELOW(all, weld->degenerates.count, cell, span->first_cell, 0)].cell <
           span->first_cell + span->cells;
}

/* Adds the faces that have not collapsed. `twin` is the other side's, or the same again. A run of
 * them that starts within a row has to end with that row. */
static bm_status add_faces(bm_weld *weld, const bmi_patch *from, bmi_face_rectangle faces,
                           const bmi_face_rectangle *twin, bm_weld_group *patch)
{
    int64_t count = bmi_box_cells(&from->box);
    faces.first_face = patch->first + patch->count;
    if (!has_degenerate_cells(weld, &faces) && !has_degenerate_cells(weld, twin)) {
        patch->count += count;
        patch->shapes[weld->totals.dimension == 3 ? BM_SHAPE_QUADRILATERAL : BM_SHAPE_LINE] +=
            count;
        return BMI_PUSH(&weld->rectangles, faces);
    }
    int64_t hints[2] = {0};
    for (int64_t n = 0, run = -1; n < count; n++) {
        bm_shape shape = shape_at(weld, &faces, n, &hints[0]);
        if (shape != shape_at(weld, twin, n, &hints[1])) {
            return BMI_FAIL(BM_ERROR_DATA,
                            "%s is periodic, but has edges that have collapsed on one side only",
                            bmi_place_text(from->block, bmi_patch_range(from)).text);
        }
        run = shape < 0 || (n % faces.width == 0 && run % faces.width != 0) ? -1 : run;
        if (shape >= 0 && run < 0) {
            run = n;
            faces.first_face = patch->first + patch->count;
            BMI_TRY(BMI_PUSH(&weld->rectangles, starting_at(faces, n)));
        }
        if (shape >= 0) {
            patch->count++;
            patch->shapes[shape]++;
        }
    }
    return BM_OK;
}

static bm_status add_member(const lister *self, const member *part, bm_weld_group *patch)
{
    const bm_model *model = self->welder->model;
    bm_weld *weld = self->welder->weld;
    if (part->pair == INT64_MAX) {
        const bm_boundary *boundary = &model->boundaries.items[part->number];
        bmi_face_rectangle faces = rectangle_of(self, &boundary->patch, boundary->face, NULL);
        patch->condition = bmi_condition_number(self->welder, boundary->patch.info->condition);
        patch->name = boundary->patch.info->condition->name;
        return add_faces(weld, &boundary->patch, faces, &faces, patch);
    }
    const bm_connection *join = &model->connections.items[part->number];
    const periodic_pair *pair = &self->pairs.items[part->pair];
    const bm_condition *named = pair->conditions[part->side];
    bmi_face_rectangle sides[2] = {rectangle_of(self, &join->patch, join->face, NULL),
                                   rectangle_of(self, &join->patch, join->face, join)};
    const bm_connection *own = part->side ? bmi_reverse(join) : join;
    patch->condition = bmi_condition_number(self->welder, own->patch.info->condition);
    patch->name = named != &bmi_unspecified ? named->name
                  : pair->name              ? pair->name
                                            : BMI_PERIODIC_NAME;
    patch->motion = part->side ? bmi_motion_invert(pair->motion) : *pair->motion;
    return add_faces(weld, &join->patch, sides[part->side], &sides[!part->side], patch);
}

/* Makes a patch of the members from `*next` on that belong together, and moves past them. */
static bm_status add_patch(lister *self, int64_t *next)
{
    bm_weld *weld = self->welder->weld;
    const member *first = &self->members.items[*next];
    bm_weld_group patch = {
        .first = weld->totals.faces, .partner = -1, .motion = bmi_motion_identity()};
    const member *with_faces = NULL;
    for (; *next < self->members.count && !compare_patches(first, &self->members.items[*next]);
         ++*next) {
        BMI_TRY(add_member(self, &self->members.items[*next], &patch));
        with_faces = !with_faces && patch.count ? &self->members.items[*next] : with_faces;
    }
    if (!with_faces) {
        return BM_OK;
    }
    if (first->pair != INT64_MAX) {
        self->pairs.items[first->pair].patches[first->side] = weld->patches.count;
    } else if (first->condition_order == self->welder->model->conditions.count &&
               self->welder->options.for_solver) {
        const bmi_patch *bare = &self->welder->model->boundaries.items[with_faces->number].patch;
        bmi_warn(self->welder->context,
                 "%" PRId64 " boundary face%s no condition, first on %s; they get a plain patch of "
                 "their own, unless rules (--conditions) name them",
                 patch.count, patch.count == 1 ? " has" : "s have",
                 bmi_place_text(bare->block, bmi_patch_range(bare)).text);
    }
    weld->totals.faces += patch.count;
    weld->totals.face_shapes[BM_SHAPE_TRIANGLE] += patch.shapes[BM_SHAPE_TRIANGLE];
    return BMI_PUSH(&weld->patches, patch);
}

static bm_status list_patches(lister *self)
{
    bm_weld *weld = self->welder->weld;
    bm_weld_totals *totals = &weld->totals;
    BMI_TRY(bmi_find_listed_places(self->welder->model, &self->listed));
    BMI_TRY(list_members(self));
    totals->faces = totals->internal_faces;
    for (int64_t next = 0; next < self->members.count;) {
        BMI_TRY(add_patch(self, &next));
    }
    for (int64_t n = 0; n < self->pairs.count; n++) {
        const int64_t *patches = self->pairs.items[n].patches;
        for (int side = 0; side < 2 && patches[0] >= 0; side++) {
            weld->patches.items[patches[side]].partner = patches[!side];
        }
    }
    totals->patches = weld->patches.count;
    totals->face_shapes[totals->dimension == 3 ? BM_SHAPE_QUADRILATERAL : BM_SHAPE_LINE] =
        totals->faces - totals->face_shapes[BM_SHAPE_TRIANGLE];
    BMI_TRY(BMI_PUSH(&weld->rectangles, (bmi_face_rectangle){.first_face = INT64_MAX}));
    weld->rectangles.count--;
    return BM_OK;
}

bm_status bmi_list_patches(bmi_welder *welder)
{
    lister self = {.welder = welder};
    bm_status status = list_patches(&self);
    free(self.pairs.items);
    free(self.members.items);
    free(self.listed);
    return status;
}
