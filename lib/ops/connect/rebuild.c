/* A new join takes over the name, label and surface id of the patches that it covers, and the
 * condition too where it is a stored join found again. It is cut where those differ. */
#include "ops/connect/rebuild.h"

#include "index/tiling.h"
#include "model/derive/derive.h"
#include "model/geometry/motion.h"
#include "support/context.h"

/* A part of one side of a new join, and what lay there: NULL if it has nothing to pass on. */
typedef struct covered_part {
    bm_range range;
    const bmi_patch_info *info;
} covered_part;

typedef BMI_LIST(covered_part) covered_parts;

typedef struct rebuilder {
    bmi_rebuild job;
    bm_builder *builder;
    bool passes_info_on;  /* some patch that was searched has something to pass on */
    int64_t *found_again; /* for each stored connection, how many of its cells were */
    covered_parts sides[2];
    bmi_ranges tiles;
    bmi_ranges rest;
} rebuilder;

static bool is_blank(const bmi_patch_info *info)
{
    return !*info->name && !*info->label && info->surface == 0 && !info->periodic &&
           info->condition == &bmi_unspecified;
}

static bm_connection_spec describe_side(const rebuilder *self, const bmi_face_contact *contact,
                                        int side)
{
    bm_connection_spec spec = bmi_connection_spec();
    spec.block = contact->block[side];
    spec.donor = contact->block[1 - side];
    spec.range = bmi_box_range(contact->box[side]);
    spec.transform = side ? bmi_invert(bmi_face_contact_transform(contact))
                          : bmi_face_contact_transform(contact);
    if (contact->motion >= 0) {
        spec.flags = BM_CONNECTION_PERIODIC;
        spec.motion = side ? NULL : &self->job.query->motions[contact->motion];
    }
    return spec;
}

static bm_status add_covered(rebuilder *self, const bmi_patch *patch, bm_range range,
                             covered_parts *list)
{
    bm_range common = bmi_range_common(range, bmi_patch_range(patch));
    if (is_blank(patch->info) || !bmi_range_overlaps(range, common)) {
        return BM_OK;
    }
    BMI_TRY(BMI_PUSH(&self->tiles, common));
    return BMI_PUSH(list, (covered_part){common, patch->info});
}

static bool says_the_same(const bm_connection *stored, const bm_connection_spec *found)
{
    return bmi_range_overlaps(found->range, bmi_patch_range(&stored->patch)) &&
           bmi_block_index(bmi_reverse(stored)->patch.block) == found->donor &&
           bmi_transform_equal(bmi_connection_transform(stored), found->transform);
}

static bm_status list_covered(rebuilder *self, const bm_connection_spec *found, covered_parts *list)
{
    const bm_model *model = self->job.model;
    const bm_block *block = &model->blocks.items[found->block];
    bm_face face = bmi_range_face(found->range, block->size);
    list->count = self->tiles.count = 0;
    for (int32_t n = block->first_boundary[face]; n < block->first_boundary[face + 1]; n++) {
        BMI_TRY(add_covered(self, &model->boundaries.items[n].patch, found->range, list));
    }
    for (int32_t n = block->first_connection[face]; n < block->first_connection[face + 1]; n++) {
        const bm_connection *stored = &model->connections.items[n];
        if (says_the_same(stored, found)) {
            self->found_again[n] +=
                bmi_range_cells(bmi_range_common(found->range, bmi_patch_range(&stored->patch)));
            BMI_TRY(add_covered(self, &stored->patch, found->range, list));
        }
    }
    BMI_TRY(bmi_tiles_complement(found->range, self->tiles.items, self->tiles.count, &self->rest));
    for (int64_t n = 0; n < self->rest.count; n++) {
        BMI_TRY(BMI_PUSH(list, (covered_part){self->rest.items[n], NULL}));
    }
    return BM_OK;
}

static bm_status add_side(rebuilder *self, bm_connection_spec spec, bm_range range,
                          const bmi_patch_info *info)
{
    spec.range = range;
    spec.flags |= BM_CONNECTION_ONE_SIDE;
    if (info) {
        spec.name = info->name;
        spec.label = info->label;
        spec.condition = *info->condition;
        spec.surface = info->surface;
        /* The stored motion keeps its bits, unless it was wrong. */
        if (info->motion && spec.motion && bmi_motion_near(info->motion, spec.motion, 0)) {
            spec.motion = info->motion;
        }
    }
    return bm_builder_add_connection(self->builder, &spec);
}

static bm_status add_contact(rebuilder *self, const bmi_face_contact *contact)
{
    bm_connection_spec own = describe_side(self, contact, 0);
    if (!self->passes_info_on) {
        return bm_builder_add_connection(self->builder, &own);
    }
    bm_connection_spec far = describe_side(self, contact, 1);
    bm_motion back = own.motion ? bmi_motion_invert(own.motion) : bmi_motion_identity();
    far.motion = own.motion ? &back : NULL;
    BMI_TRY(list_covered(self, &own, &self->sides[0]));
    BMI_TRY(list_covered(self, &far, &self->sides[1]));
    for (int64_t m = 0; m < self->sides[1].count; m++) {
        const covered_part *there = &self->sides[1].items[m];
        bm_range image = bmi_map_range(far.transform, there->range);
        for (int64_t n = 0; n < self->sides[0].count; n++) {
            const covered_part *here = &self->sides[0].items[n];
            if (bmi_range_overlaps(here->range, image)) {
                bm_range piece = bmi_range_common(here->range, image);
                BMI_TRY(add_side(self, own, piece, here->info));
                BMI_TRY(add_side(self, far, bmi_map_range(own.transform, piece), there->info));
            }
        }
    }
    return BM_OK;
}

static bm_status add_pole(rebuilder *self, const bmi_pole *pole)
{
    const bm_block *block = self->job.query->regions[pole->region].patch.block;
    bm_connection_spec place = {
        .block = bmi_block_index(block), .range = bmi_box_range(pole->box), .donor = -1};
    BMI_TRY(list_covered(self, &place, &self->sides[0]));
    for (int64_t n = 0; n < self->sides[0].count; n++) {
        const covered_part *part = &self->sides[0].items[n];
        bm_boundary_spec spec = bmi_boundary_spec();
        spec.block = place.block;
        spec.range = part->range;
        spec.flags = BM_BOUNDARY_POLE;
        if (part->info) {
            spec.name = part->info->name;
            spec.label = part->info->label;
            spec.surface = part->info->surface;
        }
        BMI_TRY(bm_builder_add_boundary(self->builder, &spec));
    }
    return BM_OK;
}

/* The builder cuts an unspecified boundary round the joins and poles that came before it, and fills
 * in those that are blank. */
static bm_status keep_boundaries(const rebuilder *self)
{
    const bm_model *model = self->job.model;
    for (int64_t n = 0; n < model->boundaries.count; n++) {
        const bm_boundary *boundary = &model->boundaries.items[n];
        if (!is_blank(boundary->patch.info) || boundary->patch.info->pole) {
            bm_boundary_spec spec = bmi_describe_boundary(boundary);
            BMI_TRY(bm_builder_add_boundary(self->builder, &spec));
        }
    }
    return BM_OK;
}

static void warn_of_lost_joins(const rebuilder *self)
{
    const bm_model *model = self->job.model;
    for (int64_t n = 0; n < model->connections.count; n++) {
        const bm_connection *stored = &model->connections.items[n];
        const bmi_patch_info *info = stored->patch.info;
        bm_range range = bmi_patch_range(&stored->patch);
        int64_t lost = bmi_range_cells(range) - self->found_again[n];
        if (lost == 0 || stored->to_reverse < 0) {
            continue;
        }
        bool has_info = !is_blank(info) || !is_blank(bmi_reverse(stored)->patch.info);
        bmi_warn(self->job.context,
                 "the stored %sjoin %s%s%son %s, to block '%s', was not found again on %" PRId64
                 " of its %" PRId64 " face cells, and is dropped there%s",
                 info->periodic ? "periodic " : "", *info->name ? "'" : "", info->name,
                 *info->name ? "' " : "", bmi_place_text(stored->patch.block, range).text,
                 bmi_reverse(stored)->patch.block->name, lost, bmi_range_cells(range),
                 has_info ? " with its names, conditions and labels" : "");
    }
}

static bool passes_info_on(const bmi_rebuild *job)
{
    for (int64_t n = 0; n < job->model->boundaries.count; n++) {
        const bmi_patch_info *info = job->model->boundaries.items[n].patch.info;
        if (info->condition == &bmi_unspecified && !is_blank(info)) {
            return true;
        }
    }
    return job->fresh && job->model->connections.count > 0;
}

static uint32_t outdated_repairs(const bmi_rebuild *job)
{
    uint32_t of_stored_joins = 1U << BM_REPAIR_CONNECTION_DROPPED | 1U << BM_REPAIR_REVERSE_ADDED |
                               1U << BM_REPAIR_SIGN_CORRECTED | 1U << BM_REPAIR_MOTION_FITTED;
    return (job->fresh ? of_stored_joins : 0) |
           (job->finds->contacts.count > 0 ? 1U << BM_REPAIR_FACE_FILLED : 0);
}

static bm_status add_patches(bm_builder *builder, void *payload)
{
    rebuilder *self = payload;
    const bmi_rebuild *job = &self->job;
    self->builder = builder;
    BMI_TRY(BMI_NEW_ZEROED(self->found_again, job->model->connections.count));
    if (!job->fresh) {
        BMI_TRY(bmi_builder_copy_connections(self->builder, job->model));
    }
    for (int64_t n = 0; n < job->finds->contacts.count; n++) {
        BMI_TRY(add_contact(self, &job->finds->contacts.items[n]));
    }
    for (int64_t n = 0; n < job->finds->poles.count; n++) {
        BMI_TRY(add_pole(self, &job->finds->poles.items[n]));
    }
    if (job->fresh) {
        warn_of_lost_joins(self);
    }
    return keep_boundaries(self);
}

bm_status bmi_rebuild_connected(const bmi_rebuild *job, bm_model **result)
{
    rebuilder self = {.job = *job, .passes_info_on = passes_info_on(job)};
    bmi_derivation plan = {.input = job->model, .add_patches = add_patches, .payload = &self};
    plan.outdated_repairs = outdated_repairs(job);
    bm_status status = bmi_derive(&plan, job->context, result);
    free(self.found_again);
    free(self.sides[0].items);
    free(self.sides[1].items);
    free(self.tiles.items);
    free(self.rest.items);
    return status;
}
