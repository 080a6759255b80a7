/* bm_check(). This file runs the parts of the checker, and itself makes the checks that need no
 * coordinates: repairs, faces without a condition, and separate parts.
 *
 * orientation.c finds each block's handedness, and cells.c then has measurer.c measure its cells.
 * joins.c compares the two sides of every stored join. contacts.c runs the search of ops/connect
 * on the boundaries, which shows gaps, missing joins, thin walls and poles, and abutting.c looks
 * among the rest for patched interfaces. From the joins and
 * those contacts, distinct.c counts the distinct points. Each thread gathers the measures in
 * histograms of its own (tally.c), which are summed at the end. Findings go into the report
 * (report.c). */
#include "model/attachment.h"
#include "ops/check/checker.h"
#include "support/sets.h"
#include "support/sized.h"
#include "support/traps.h"

static const bm_range NOWHERE = {{0, 0, 0}, {0, 0, 0}};

static const bm_check_options defaults = {.struct_size = sizeof defaults,
                                          .tolerance = BMI_DEFAULT_TOLERANCE,
                                          .gap_tolerance = 0.2,
                                          .min_jacobian = -INFINITY,
                                          .max_skew = INFINITY,
                                          .max_aspect = INFINITY,
                                          .max_growth = INFINITY,
                                          .max_stretching = INFINITY,
                                          .max_non_orthogonality = INFINITY,
                                          .max_first_cell_height = INFINITY};

bm_status bm_check_options_init(bm_check_options *options, uint64_t struct_size)
{
    return bmi_sized_init(options, struct_size, &defaults, sizeof defaults);
}

static bm_status check_options(const bm_check_options *options)
{
    BMI_TRY(bmi_check_tolerance(options->tolerance));
    BMI_TRY(bmi_check_tolerance(options->gap_tolerance));
    if (isnan(options->min_jacobian) || isnan(options->max_skew) || isnan(options->max_aspect) ||
        isnan(options->max_growth) || isnan(options->max_stretching) ||
        isnan(options->max_non_orthogonality) || isnan(options->max_first_cell_height)) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "a bound on quality is not a number");
    }
    return BM_OK;
}

static bool has_bare_face(const bm_model *model)
{
    for (int64_t n = 0; n < model->boundaries.count; n++) {
        if (model->boundaries.items[n].patch.info->condition == &bmi_unspecified) {
            return true;
        }
    }
    return false;
}

/* A dropped join leaves the grid without something that its author meant it to have, and so does a
 * boundary that made no sense, until all faces have conditions. After any other repair the model
 * says what the file meant. A boundary that only gave way to another patch has the same kind of
 * repair, in stored files too, so the message tells them apart. */
static bm_status report_repairs(const bmi_checker *self)
{
    bool lacks_conditions = self->model->repairs.count > 0 && has_bare_face(self->model);
    for (int64_t n = 0; n < self->model->repairs.count; n++) {
        const bmi_repair *repair = &self->model->repairs.items[n];
        bm_finding finding = bmi_remark("repair", NULL, NOWHERE, 0);
        if (repair->kind == BM_REPAIR_CONNECTION_DROPPED) {
            finding = bmi_fault("dropped_join", NULL, NOWHERE, 0);
        } else if (repair->kind == BM_REPAIR_BOUNDARY_DROPPED && lacks_conditions &&
                   strstr(repair->message, " was dropped: ")) {
            finding = bmi_fault("dropped_boundary", NULL, NOWHERE, 0);
        }
        BMI_TRY(bmi_report_add(self->report, finding, "%s", repair->message));
    }
    return BM_OK;
}

static bm_status report_lower_blocks(const bmi_checker *self)
{
    const bm_block *first = NULL;
    int64_t count = 0;
    for (int64_t n = self->model->blocks.count - 1; n >= 0; n--) {
        if (bmi_is_lower_block(&self->model->blocks.items[n])) {
            first = &self->model->blocks.items[n];
            count++;
        }
    }
    if (!first) {
        return BM_OK;
    }
    return bmi_report_add(
        self->report, bmi_remark("mixed_dimensions", first, bmi_block_range(first), 0),
        "the grid is %d-D, and the measures leave out %s of fewer dimensions, such as '%s'",
        self->model->dimension, bmi_counted(count, "block").text, first->name);
}

static bm_status report_attached_fault(const char *kind, int64_t block, const char *message,
                                       void *payload)
{
    const bmi_checker *self = payload;
    const bm_block *at_fault =
        block >= 0 && block < self->model->blocks.count ? &self->model->blocks.items[block] : NULL;
    return bmi_report_add(
        self->report, bmi_fault(kind, at_fault, at_fault ? bmi_block_range(at_fault) : NOWHERE, 0),
        "%s", message);
}

static bm_status check_attachments(bmi_checker *self)
{
    for (int64_t n = 0; n < self->model->attachments.count; n++) {
        const bmi_attachment *attachment;
        BMI_TRY(bmi_attachment_load(self->model->attachments.items[n], &attachment));
        if (attachment->spec.check) {
            BMI_TRY(
                attachment->spec.check(attachment->data, self->model, report_attached_fault, self));
        }
    }
    return BM_OK;
}

static bm_status report_unspecified_faces(const bmi_checker *self)
{
    for (int64_t n = 0; n < self->model->boundaries.count; n++) {
        const bmi_patch *patch = &self->model->boundaries.items[n].patch;
        bm_range range = bmi_patch_range(patch);
        bm_finding remark = bmi_remark("no_condition", patch->block, range, bmi_range_cells(range));
        bmi_place_words place = bmi_place_text(patch->block, range);
        if (patch->info->pole && !patch->block->source) {
            remark.kind = "pole";
            BMI_TRY(bmi_report_add(self->report, remark, "%s is marked as a pole", place.text));
        } else if (!patch->info->pole && patch->info->condition == &bmi_unspecified) {
            BMI_TRY(bmi_report_add(self->report, remark, "%s has no condition", place.text));
        }
    }
    return BM_OK;
}

/* The blocks of refinement levels are not meant to be joined into one piece. */
static bm_status report_parts(const bmi_checker *self)
{
    const bm_model *model = self->model;
    int64_t *parents;
    BMI_TRY(BMI_NEW(parents, model->blocks.count));
    bmi_sets_init(parents, model->blocks.count);
    for (int64_t n = 0; n < model->connections.count; n++) {
        const bm_connection *join = &model->connections.items[n];
        bmi_sets_unite(parents, bmi_block_index(join->patch.block),
                       bmi_block_index(bmi_reverse(join)->patch.block));
    }
    int64_t parts = bmi_sets_number(parents, model->blocks.count);
    int64_t stray = 0;
    while (parts > 1 && parents[stray] == 0) {
        stray++;
    }
    free(parents);
    if (parts == 1 || model->blocks.items->level >= 0) {
        return BM_OK;
    }
    const bm_block *block = &model->blocks.items[stray];
    return bmi_report_add(self->report,
                          bmi_remark("separate_parts", block, bmi_block_range(block), 0),
                          "the blocks form %" PRId64 " parts; no joins lead from '%s' to '%s'",
                          parts, model->blocks.items->name, block->name);
}

/* The mean of the corners lies at a cell however tangled that is. */
static bm_status locate_worst(const bm_model *model, bm_quality *quality)
{
    const bm_block *block = &model->blocks.items[quality->worst_block];
    bm_range range = bmi_cell_range(block, quality->worst_cell);
    int64_t count = bmi_range_points(range);
    double corners[3][8];
    BMI_TRY(
        bm_block_copy_points(block, &range, &(bm_points){corners[0], corners[1], corners[2], {0}}));
    for (int a = 0; a < 3; a++) {
        for (int64_t c = 0; c < count; c++) {
            quality->worst_position[a] += corners[a][c] / (double)count;
        }
    }
    return BM_OK;
}

static bm_status publish_quality(const bmi_checker *self, bm_measure measure)
{
    const bmi_scale *scale = &self->scales[measure];
    bmi_tally *sum = &self->workspaces->tallies[measure];
    for (int32_t n = 1; n < self->workspace_count; n++) {
        bmi_tally_merge(sum, &self->workspaces[n].tallies[measure]);
    }
    bm_quality *quality = &self->report->qualities[measure];
    BMI_TRY(bmi_tally_publish(sum, scale, &self->report->arena, quality));
    BMI_TRY(quality->count > 0 ? locate_worst(self->model, quality) : BM_OK);
    if (measure == BM_MEASURE_FIRST_CELL_HEIGHT && quality->count == 0 &&
        self->options.max_first_cell_height < INFINITY && bm_model_has_points(self->model)) {
        bmi_warn(self->context,
                 "the bound on the first-cell height checks nothing, as the grid has "
                 "no walls; give a condition the kind wall");
    }
    if (sum->beyond == 0) {
        return BM_OK;
    }
    const bm_block *block = &self->model->blocks.items[sum->worst_place.block];
    const int64_t *cell = sum->worst_place.cell;
    bool counts_faces = BMI_JOIN_MEASURES >> measure & 1;
    return bmi_report_add(
        self->report, bmi_fault(scale->name, block, bmi_cell_range(block, cell), sum->beyond),
        "%s is %s %s %s %s; the worst has %s, at %s in block '%s'", scale->name,
        scale->worse_sign > 0 ? "above" : "below",
        bmi_rounded(bmi_scale_shown(scale, scale->bound)).text, counts_faces ? "at" : "in",
        bmi_counted(sum->beyond, counts_faces ? "face" : "cell").text,
        bmi_rounded(scale->worse_sign > 0 ? quality->max : quality->min).text,
        bmi_index_text(cell).text, block->name);
}

static bm_status run(bmi_checker *self)
{
    const bm_model *model = self->model;
    /* No loop has more steps than this, whatever number of threads is allowed. */
    int64_t steps = bmi_max(model->connections.count + model->boundaries.count, model->cell_count);
    int64_t workspaces = bmi_min(bm_context_threads(self->context), steps);
    BMI_TRY(BMI_NEW_ZEROED(self->report, 1));
    BMI_TRY(BMI_NEW_ZEROED(self->workspaces, workspaces));
    self->workspace_count = (int32_t)workspaces;
    bmi_scales_init(self->scales, &self->options);
    BMI_TRY(report_repairs(self));
    BMI_TRY(check_attachments(self));
    BMI_TRY(report_unspecified_faces(self));
    BMI_TRY(report_parts(self));
    BMI_TRY(report_lower_blocks(self));
    if (bm_model_has_points(model)) {
        BMI_TRY(bmi_check_cells(self));
        BMI_TRY(bmi_check_joins(self));
        BMI_TRY(bmi_check_contacts(self));
        BMI_TRY(bmi_check_abutting(self));
    }
    BMI_TRY(bmi_count_distinct_points(self));
    for (bm_measure measure = 0; measure < BMI_MEASURE_COUNT; measure++) {
        BMI_TRY(publish_quality(self, measure));
    }
    return bmi_report_sort(self->report);
}

static void free_checker(bmi_checker *self)
{
    for (int32_t n = 0; n < self->workspace_count; n++) {
        bmi_point_cache_free(&self->workspaces[n].caches[0]);
        bmi_point_cache_free(&self->workspaces[n].caches[1]);
        bmi_measurer_free(&self->workspaces[n].measurer);
    }
    free(self->workspaces);
    free(self->references);
    bmi_finder_result_free(&self->found);
    bm_report_free(self->report);
    free(self);
}

bm_status bm_check(const bm_model *model, const bm_check_options *options,
                   const bm_context *context, bm_report **report)
{
    BMI_REQUIRE(report);
    *report = NULL;
    BMI_REQUIRE(model);
    bm_check_options own = defaults;
    BMI_TRY(bmi_sized_accept(&own, sizeof own, options));
    BMI_TRY(check_options(&own));
    bmi_checker *self;
    BMI_TRY(BMI_NEW_ZEROED(self, 1));
    self->model = model;
    self->options = own;
    self->context = context;
    bm_status status;
    BMI_UNTRAPPED(status, run(self));
    if (status == BM_OK) {
        *report = self->report;
        self->report = NULL;
    }
    free_checker(self);
    return status;
}
