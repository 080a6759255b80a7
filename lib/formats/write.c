/* Picks the output format, warns of what it cannot hold, and puts its files in place. */
#include "formats/job.h"
#include "formats/registry.h"
#include "model/attachment.h"
#include "model/solution/solution.h"
#include "support/sized.h"
#include "support/text/words.h"

#include <blockmesh/block.h>
#include <blockmesh/hierarchy.h>

#include <stdio.h>

enum { LIST_ROOM = BMI_CAUSE_ROOM / 2 };

static const bm_write_options defaults = {.struct_size = sizeof defaults};

bm_status bm_write_options_init(bm_write_options *options, uint64_t struct_size)
{
    return bmi_sized_init(options, struct_size, &defaults, sizeof defaults);
}

static void append_words(char *text, size_t size, const char *separator, const char *words)
{
    size_t used = strlen(text);
    snprintf(text + used, size - used, "%s%s", used && *words ? separator : "", words);
}

/* Lists either the suffixes that end in .gz or the others, each once. */
static void list_suffixes(int64_t format_count, bool is_zipped, char suffixes[LIST_ROOM])
{
    for (int64_t n = 0; n < format_count; n++) {
        const char *next = bm_format_at(n)->write ? bm_format_at(n)->suffixes : "";
        for (; *next; next += strspn(next, " ")) {
            char suffix[64];
            snprintf(suffix, sizeof suffix, "%.*s", (int)strcspn(next, " "), next);
            if (bmi_ends_ignoring_case(suffix, ".gz") == is_zipped &&
                !bmi_word_is_among(suffix, suffixes)) {
                append_words(suffixes, LIST_ROOM, " ", suffix);
            }
            next += strcspn(next, " ");
        }
    }
}

/* Of formats that match equally the first wins, unless it yields. Two that yield are rivals. */
static bm_status format_by_suffix(const char *path, const bm_context *context,
                                  const bm_format **best)
{
    const bm_format *rival = NULL;
    size_t longest = 0;
    int64_t n = 0;
    for (int reach = BMI_NEAR_FORMATS;
         reach <= BMI_ALL_FORMATS && (longest == 0 || bmi_format_yields(*best)); reach++) {
        for (int64_t count = bmi_registry_load(reach, context); n < count; n++) {
            const bm_format *format = bm_format_at(n);
            size_t length = format->write ? bmi_suffix_match(format, path) : 0;
            if (length > longest || (length > 0 && length == longest && bmi_format_yields(*best))) {
                rival = length == longest && bmi_format_yields(format) ? *best : NULL;
                *best = format;
                longest = length;
            }
        }
    }
    if (rival) {
        return BMI_FAIL_IN(BM_ERROR_ARGUMENT, path,
                           "two formats have this suffix; name one, as by --to %s or --to %s",
                           rival->name, (*best)->name);
    }
    if (longest > 0) {
        return BM_OK;
    }
    bool is_zipped = bmi_ends_ignoring_case(path, ".gz");
    char suffixes[LIST_ROOM] = "";
    list_suffixes(n, is_zipped, suffixes);
    return BMI_FAIL_IN(BM_ERROR_ARGUMENT, path, "%s, or use one of %s",
                       is_zipped ? "only some formats are written with gzip; leave out .gz"
                                 : "cannot tell the format from the suffix; name the format",
                       suffixes);
}

static bm_status plan(const char *path, const bm_write_options *options, const bm_context *context,
                      bm_job *job, const bm_format **format)
{
    bm_write_options own = defaults;
    BMI_TRY(bmi_sized_accept(&own, sizeof own, options));
    if (own.reserved) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "the reserved field of the write options is not 0");
    }
    *job = (bm_job){.path = path,
                    .context = context,
                    .settings = own.settings,
                    .setting_count = own.setting_count,
                    .writing = true};
    BMI_TRY(own.format ? bmi_format_named(own.format, context, format)
                       : format_by_suffix(path, context, format));
    if (!(*format)->write) {
        return BMI_FAIL(BM_ERROR_UNSUPPORTED, "the format %s is for reading only", (*format)->name);
    }
    return bmi_job_check_settings(job, *format);
}

bm_status bm_format_for_output(const char *path, const bm_write_options *options,
                               const bm_context *context, const bm_format **format)
{
    BMI_REQUIRE(format);
    *format = NULL;
    BMI_REQUIRE(path);
    bm_job job;
    const bm_format *found = NULL;
    BMI_TRY(plan(path, options, context, &job, &found));
    *format = found;
    return BM_OK;
}

static uint32_t features_of_patch(const bmi_patch_info *info)
{
    return (*info->label ? BM_HOLDS_LABELS : 0) | (info->surface ? BM_HOLDS_SURFACES : 0) |
           (info->periodic ? BM_HOLDS_PERIODIC : 0);
}

static uint32_t features_of_block(const bm_block *block)
{
    return (*block->label ? BM_HOLDS_LABELS : 0) | (block->level >= 0 ? BM_HOLDS_LEVELS : 0) |
           (block->condition != &bmi_unspecified ? BM_HOLDS_VOLUME_CONDITIONS : 0) |
           (bm_block_has_iblank(block) ? BM_HOLDS_IBLANK : 0) |
           (block->rank >= 0 ? BM_HOLDS_RANKS : 0);
}

static uint32_t features_of_solutions(const bm_model *model)
{
    uint32_t features = 0;
    for (int64_t n = 0; model->solutions && n < model->blocks.count; n++) {
        const bmi_contents *contents = model->solutions->blocks[n].contents;
        features |= BM_HOLDS_SOLUTIONS | (contents && contents->has_rind ? BM_HOLDS_RIND : 0) |
                    (contents && contents->constants.count ? BM_HOLDS_CONSTANTS : 0);
    }
    return features;
}

static uint32_t features_of(const bm_model *model)
{
    uint32_t features = bm_model_hierarchy_count(model) > 0 ? BM_HOLDS_HIERARCHIES : 0;
    features |= model->length_unit > 0 ? BM_HOLDS_LENGTH_UNIT : 0;
    features |= model->as_read && model->hexas.count > model->blocks.count ? BM_HOLDS_HEXAS : 0;
    for (int64_t n = 0; n < model->blocks.count; n++) {
        features |= features_of_block(&model->blocks.items[n]);
    }
    for (int64_t n = 0; n < model->boundaries.count; n++) {
        const bmi_patch_info *info = model->boundaries.items[n].patch.info;
        features |= features_of_patch(info);
        features |= info->condition != &bmi_unspecified ? BM_HOLDS_CONDITIONS : 0;
    }
    for (int64_t n = 0; n < model->connections.count; n++) {
        const bmi_patch_info *info = model->connections.items[n].patch.info;
        features |= BM_HOLDS_CONNECTIONS | features_of_patch(info);
        features |= !info->periodic && !bmi_is_plain(info) ? BM_HOLDS_CONNECTION_CONDITIONS : 0;
    }
    return features;
}

static void list_losses(const bm_job *job, const bm_format *format, const bm_model *model,
                        char list[LIST_ROOM])
{
    static const char *const names[] = {
        "connections",
        "periodic joins",
        "boundary conditions",
        "volume conditions",
        "labels",
        "surface ids",
        "iblank values",
        "refinement levels",
        "ranks",
        "conditions on connections",
        "hierarchies",
        "the divisions inside merged blocks (every cell is kept)",
        "the length unit",
        "the solutions",
        "the rind (ghost layers) of solutions",
        "the constants of solutions",
    };
    uint32_t holds = job->has_own_holds ? job->holds : format->holds;
    uint32_t lost = (features_of(model) | features_of_solutions(model)) & ~holds;
    lost &= lost & BM_HOLDS_SOLUTIONS ? ~(uint32_t)(BM_HOLDS_RIND | BM_HOLDS_CONSTANTS) : lost;

    const char *holder = job->has_own_holds ? "" : format->name;
    *list = '\0';
    for (int64_t bit = 0; bit < BMI_COUNT_OF(names); bit++) {
        append_words(list, LIST_ROOM, ", ", lost >> bit & 1 ? names[bit] : "");
    }
    for (int64_t n = 0; n < model->attachments.count; n++) {
        append_words(list, LIST_ROOM, ", ",
                     bmi_attachment_loss(model->attachments.items[n], holder));
    }
}

/* What a format cannot hold cannot have come from a file of that format, unless the settings are
 * what limits it. */
static bool loses_content(const bm_job *job, const bm_format *format, const bm_model *model,
                          const char *losses)
{
    const bmi_origin *origin = &model->origin;
    return origin->has_more || job->watch.warned || job->has_own_holds || job->is_picture ||
           (*losses && origin->format && strcmp(origin->format, format->name) != 0);
}

static bm_status run(bm_job *job, const bm_format *format, const bm_model *model)
{
    const bm_context *context = job->context;
    BMI_TRY(bmi_attachments_load(model)); /* a writer would take a failure for their absence */
    job->context = bmi_watch_start(&job->watch, context);
    bm_status status = bmi_job_close_outputs(job, format->write(job, model));
    bmi_table_free(&job->guesses.seen);
    char losses[LIST_ROOM];
    list_losses(job, format, model, losses);
    if (loses_content(job, format, model, losses)) {
        job->staging.irreplaceable = model->origin.files.items;
        job->staging.irreplaceable_count = model->origin.files.count;
    }
    status =
        bmi_staging_finish(&job->staging, context, status == BM_OK ? job->guesses.status : status);
    if (status == BM_OK) {
        bmi_warn_of_guesses(job);
        if (bmi_ends_ignoring_case(job->path, ".gz") && !strstr(format->suffixes, ".gz")) {
            bmi_job_warn(
                job, "despite its name, the file is not compressed: %s is not written with gzip",
                format->name);
        }
        if (*losses && !job->is_picture) {
            bmi_job_warn(job, "left out, because the format %s cannot hold them%s: %s",
                         format->name, job->has_own_holds ? " with these settings" : "", losses);
        }
    } else if (!*bm_error_file()) {
        bm_error_set(status, job->path, -1, -1, bmi_error_cause());
    }
    return status;
}

bm_status bm_model_write(const bm_model *model, const char *path, const bm_write_options *options,
                         const bm_context *context)
{
    BMI_REQUIRE(model);
    BMI_REQUIRE(path);
    bm_job job;
    const bm_format *format = NULL;
    BMI_TRY(plan(path, options, context, &job, &format));
    return run(&job, format, model);
}

bm_status bm_model_write_with_slots(const bm_model *model, const char *path,
                                    const bm_write_options *options, const bm_context *context,
                                    bm_fill_slots_fn fill, void *payload)
{
    BMI_REQUIRE(model);
    BMI_REQUIRE(path);
    BMI_REQUIRE(fill);
    bm_job job;
    const bm_format *format = NULL;
    BMI_TRY(plan(path, options, context, &job, &format));
    uint32_t lost = features_of_solutions(model) & ~format->holds;
    if (lost & (BM_HOLDS_SOLUTIONS | BM_HOLDS_CONSTANTS)) {
        return BMI_FAIL_IN(BM_ERROR_UNSUPPORTED, path,
                           "the format %s cannot hold %s; write CGNS (.cgns)", format->name,
                           lost & BM_HOLDS_SOLUTIONS ? "solutions" : "constants");
    }
    job.fill = fill;
    job.fill_payload = payload;
    return run(&job, format, model);
}
