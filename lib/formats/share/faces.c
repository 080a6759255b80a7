/* Chooses the faces whose points every rank gets, so that it can measure its distance from any wall
 * without the file.
 *
 * Walls always go. So do the other boundaries, and joins that are periodic or have a condition,
 * since the user may yet call them walls. But the two sides of a grid that is one cell thick are
 * the whole grid. So these others are taken from the thickest blocks down, until they would make up
 * too much of it. */
#include "formats/share/arrays.h"

#include "model/conditions/kind.h"
#include "model/derive/unsplit.h"

#include <blockmesh/block.h>

enum { SHARE_OF_GRID = 8, FEW_POINTS = 1 << 16, THICKNESS_CLASSES = 32 };

static const bm_range NOTHING = {{0, 0, 0}, {-1, -1, -1}};

/* Ranges that hold the patches of one face. */
typedef struct hulls {
    bm_range walls;
    bm_range all;
    int thickness_class; /* the logarithm of the points across the block, before it was split */
} hulls;

typedef struct chooser {
    const bm_model *model;
    const bm_model *outline; /* or NULL */
    bmi_table walls;         /* conditions, by their address */
} chooser;

static uint64_t hash_of(const bm_condition *condition)
{
    return bmi_hash_step(0, (uintptr_t)condition);
}

static void widen(bm_range *hull, bm_range range)
{
    bool is_first = bmi_range_is_empty(*hull);
    for (int a = 0; a < 3; a++) {
        hull->lo[a] = is_first ? range.lo[a] : bmi_min(hull->lo[a], range.lo[a]);
        hull->hi[a] = is_first ? range.hi[a] : bmi_max(hull->hi[a], range.hi[a]);
    }
}

static void add_patch(const chooser *self, const bmi_patch *patch, hulls *face)
{
    widen(&face->all, bmi_patch_range(patch));
    if (bmi_table_next(&self->walls, hash_of(patch->info->condition), &(int64_t){0}) >= 0) {
        widen(&face->walls, bmi_patch_range(patch));
    }
}

/* Faces are numbered through all blocks. */
static hulls hulls_of(const chooser *self, int64_t number)
{
    const bm_model *model = self->model;
    const bm_block *block = &model->blocks.items[number / BMI_FACE_COUNT];
    bm_face face = (bm_face)(number % BMI_FACE_COUNT);
    hulls found = {NOTHING, NOTHING, 0};
    for (int32_t n = block->first_boundary[face]; n < block->first_boundary[face + 1]; n++) {
        add_patch(self, &model->boundaries.items[n].patch, &found);
    }
    for (int32_t n = block->first_connection[face]; n < block->first_connection[face + 1]; n++) {
        if (!bmi_is_plain(model->connections.items[n].patch.info)) {
            add_patch(self, &model->connections.items[n].patch, &found);
        }
    }
    if (self->outline) {
        block = &self->outline->blocks.items[model->hexas.items[block->first_hexa].source_block];
    }
    for (int64_t across = block->size[bmi_face_axis(face)]; across > 1; across /= 2) {
        found.thickness_class++;
    }
    return found;
}

static int64_t points_in(bm_range hull)
{
    return bmi_range_is_empty(hull) ? 0 : bmi_range_points(hull);
}

/* The thinnest class whose faces go whether they are walls or not. */
static int thinnest_class(const chooser *self)
{
    int64_t points[THICKNESS_CLASSES] = {0};
    for (int64_t n = 0; n < BMI_FACE_COUNT * self->model->blocks.count; n++) {
        hulls face = hulls_of(self, n);
        points[face.thickness_class] += points_in(face.all) - points_in(face.walls);
    }
    int64_t left = bmi_max(self->model->point_count / SHARE_OF_GRID, FEW_POINTS);
    int thinnest = THICKNESS_CLASSES;
    while (thinnest > 0 && points[thinnest - 1] <= left) {
        left -= points[--thinnest];
    }
    return thinnest;
}

static bm_status choose(chooser *self, bmi_parcels *parcels)
{
    const bm_model *model = self->model;
    for (int64_t n = 0; n < model->conditions.count; n++) {
        if (bmi_is_wall(bm_condition_kind(model->conditions.items[n]))) {
            BMI_TRY(bmi_table_add(&self->walls, hash_of(model->conditions.items[n]), n));
        }
    }
    int thinnest = thinnest_class(self);
    for (int32_t n = 0; n < BMI_FACE_COUNT * model->blocks.count; n++) {
        hulls face = hulls_of(self, n);
        bm_range range = face.thickness_class >= thinnest ? face.all : face.walls;
        bmi_parcel parcel = {BMI_EVERY_RANK, n / BMI_FACE_COUNT, bmi_box_of(range)};
        BMI_TRY(bmi_range_is_empty(range) ? BM_OK : BMI_PUSH(parcels, parcel));
    }
    return BM_OK;
}

bm_status bmi_list_shared_faces(const bm_model *model, bmi_parcels *parcels)
{
    chooser self = {.model = model, .outline = bm_model_attachment(model, BMI_SPLIT_INPUT_KEY)};
    bm_status status = choose(&self, parcels);
    bmi_table_free(&self.walls);
    return status;
}
