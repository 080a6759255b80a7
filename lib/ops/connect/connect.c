/* bm_connect(): decides where to search and under which motions. finder.c tells the algorithm. */
#include "index/tiling.h"
#include "model/geometry/motion.h"
#include "ops/connect/rebuild.h"
#include "support/context.h"
#include "support/sized.h"

#include <blockmesh/connect.h>

static const bm_connect_options defaults = {.struct_size = sizeof defaults,
                                            .tolerance = BMI_DEFAULT_TOLERANCE};

typedef struct connector {
    const bm_model *model;
    bm_connect_options options;
    const bm_context *context;
    BMI_LIST(bm_boundary) regions;
    BMI_LIST(bm_motion) motions;
    bmi_ranges tiles;
    bmi_ranges fused;
    bmi_finder_result found;
} connector;

bm_status bm_connect_options_init(bm_connect_options *options, uint64_t struct_size)
{
    return bmi_sized_init(options, struct_size, &defaults, sizeof defaults);
}

static bm_status check_options(const bm_connect_options *options)
{
    BMI_TRY(bmi_check_tolerance(options->tolerance));
    if (options->motion_count < 0 || (options->motion_count > 0 && !options->motions)) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "the motions are null or their count is negative");
    }
    for (int32_t n = 0; n < options->motion_count; n++) {
        if (!bmi_motion_is_rigid(&options->motions[n])) {
            return BMI_FAIL(BM_ERROR_ARGUMENT, "motion %d is no rotation and finite shift", n + 1);
        }
    }
    return BM_OK;
}

/* What is searched of a face is fused first, so that old borders between patches cut no join. */
static bm_status add_regions(connector *self, const bm_block *block, bm_face face)
{
    const bm_model *model = self->model;
    self->tiles.count = 0;
    for (int32_t n = block->first_boundary[face]; n < block->first_boundary[face + 1]; n++) {
        const bmi_patch *patch = &model->boundaries.items[n].patch;
        if (patch->info->condition == &bmi_unspecified && !patch->info->pole) {
            BMI_TRY(BMI_PUSH(&self->tiles, bmi_patch_range(patch)));
        }
    }
    for (int32_t n = block->first_connection[face];
         self->options.fresh && n < block->first_connection[face + 1]; n++) {
        BMI_TRY(BMI_PUSH(&self->tiles, bmi_patch_range(&model->connections.items[n].patch)));
    }
    BMI_TRY(bmi_tiles_fuse(bmi_range_side(bmi_block_range(block), face), self->tiles.items,
                           self->tiles.count, &self->fused));
    for (int64_t n = 0; n < self->fused.count; n++) {
        bm_boundary region = {{block, NULL, bmi_box_of(self->fused.items[n])}, (uint8_t)face};
        BMI_TRY(BMI_PUSH(&self->regions, region));
    }
    return BM_OK;
}

static bool has_motion(const connector *self, const bm_motion *motion)
{
    bm_motion back = bmi_motion_invert(motion);
    for (int64_t n = self->options.motion_count; n < self->motions.count; n++) {
        if (bmi_motion_near(&self->motions.items[n], motion, 0) ||
            bmi_motion_near(&self->motions.items[n], &back, 0)) {
            return true;
        }
    }
    return false;
}

/* A file may keep a motion in single precision, which is too coarse for a boundary layer. So the
 * motion that fits the join's own points is tried after the stored one. */
static bm_status add_stored_motion(connector *self, const bm_connection *connection)
{
    const bmi_patch *patch = &connection->patch;
    if (!patch->info->motion || has_motion(self, patch->info->motion)) {
        return BM_OK;
    }
    BMI_TRY(BMI_PUSH(&self->motions, *patch->info->motion));
    bm_motion fitted;
    bm_status status = bmi_motion_fit(patch->block->source, bmi_patch_range(patch),
                                      bmi_reverse(connection)->patch.block->source,
                                      bmi_connection_transform(connection), &fitted);
    if (status == BM_OK && bmi_motion_near(&fitted, patch->info->motion, 0)) {
        return BMI_PUSH(&self->motions, fitted);
    }
    /* Points that are not finite fit no motion, and then the join is reported as lost. */
    return status == BM_ERROR_DATA ? BM_OK : status;
}

static bm_status plan(connector *self)
{
    const bm_model *model = self->model;
    BMI_TRY(BMI_RESERVE(&self->regions, model->boundaries.count));
    for (int64_t n = 0; n < model->blocks.count; n++) {
        for (bm_face face = 0; face < BMI_FACE_COUNT; face++) {
            BMI_TRY(add_regions(self, &model->blocks.items[n], face));
        }
    }
    for (int32_t n = 0; n < self->options.motion_count; n++) {
        BMI_TRY(BMI_PUSH(&self->motions, self->options.motions[n]));
    }
    for (int64_t n = 0; self->options.fresh && n < model->connections.count; n++) {
        BMI_TRY(add_stored_motion(self, &model->connections.items[n]));
    }
    return BM_OK;
}

/* Returns whether there are any. */
static bool warn_of_fixed_cells(const connector *self, int32_t motion)
{
    const bmi_fixed_cell *first = NULL;
    int64_t count = 0;
    for (int64_t n = 0; n < self->found.fixed_cells.count; n++) {
        if (self->found.fixed_cells.items[n].motion == motion) {
            first = count++ ? first : &self->found.fixed_cells.items[n];
        }
    }
    if (first) {
        const bm_block *block = self->regions.items[first->region].patch.block;
        bmi_warn(self->context,
                 "%" PRId64 " face cell%s %s, %s open: the axis of periodic motion %d runs through "
                 "such a cell, so that it maps onto itself; put a grid line on the axis",
                 count, count == 1 ? ", at" : "s, the first at",
                 bmi_place_text(block, bmi_box_range(first->box)).text,
                 count == 1 ? "stays" : "stay", motion + 1);
    }
    return first != NULL;
}

static void drop_stray_contacts(bmi_finder_result *found)
{
    int64_t kept = 0;
    for (int64_t n = 0; n < found->contacts.count; n++) {
        if (!found->contacts.items[n].is_stray) {
            found->contacts.items[kept++] = found->contacts.items[n];
        }
    }
    found->contacts.count = kept;
}

static void warn_of_motions(const connector *self)
{
    for (int32_t motion = 0; motion < self->options.motion_count; motion++) {
        bool used = warn_of_fixed_cells(self, motion);
        for (int64_t n = 0; !used && n < self->found.contacts.count; n++) {
            used = self->found.contacts.items[n].motion == motion;
        }
        if (!used) {
            bmi_warn(self->context,
                     "periodic motion %d joins nothing; faces that have a condition or a join are "
                     "not searched, and a rounded shift or angle may need a larger tolerance",
                     motion + 1);
        }
    }
}

static bm_status run(connector *self, bm_model **result)
{
    BMI_TRY(plan(self));
    bmi_finder_query query = {self->regions.items, self->regions.count, self->options.tolerance,
                              self->motions.items, self->motions.count};
    BMI_TRY(bmi_find_contacts(&query, self->context, &self->found));
    drop_stray_contacts(&self->found);
    warn_of_motions(self);
    bmi_rebuild job = {self->model, self->context, self->options.fresh != 0, &query, &self->found};
    return bmi_rebuild_connected(&job, result);
}

bm_status bm_connect(const bm_model *model, const bm_connect_options *options,
                     const bm_context *context, bm_model **result)
{
    BMI_REQUIRE(result);
    *result = NULL;
    BMI_REQUIRE(model);
    connector self = {.model = model, .options = defaults, .context = context};
    BMI_TRY(bmi_sized_accept(&self.options, sizeof self.options, options));
    BMI_TRY(check_options(&self.options));
    BMI_TRY(bmi_require_points(model, "finding joins"));
    bm_status status = run(&self, result);
    free(self.regions.items);
    free(self.motions.items);
    free(self.tiles.items);
    free(self.fused.items);
    bmi_finder_result_free(&self.found);
    return status;
}
