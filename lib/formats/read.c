/* Recognises a file, has its format fill a builder, and finds the joins if it stores none. */
#include "formats/read.h"

#include "formats/job.h"
#include "formats/registry.h"
#include "model/builder/builder.h"
#include "ops/connect/stored.h"
#include "support/sized.h"

#include <blockmesh/blockmesh.h>

enum { SETTINGS_BONUS = 30 }; /* outweighs a likeness, but not a format's own companions */

static const bm_read_options defaults = {
    .struct_size = sizeof defaults, .connect = 1, .solutions = 1};

bm_status bm_read_options_init(bm_read_options *options, uint64_t struct_size)
{
    return bmi_sized_init(options, struct_size, &defaults, sizeof defaults);
}

typedef struct candidate {
    const bm_format *format;
    int32_t score;
    int64_t rank; /* the score, and more if the user's settings speak for it */
    bool has_suffix;
} candidate;

static bm_status consider(const bm_job *job, const bm_format *format, const char *head,
                          int64_t head_size, candidate *best)
{
    if (!format->probe || !format->read) {
        return BM_OK;
    }
    /* A probe cannot fail. If it ran out of memory, though, its "no" would let another misread. */
    bm_error_set(BM_OK, NULL, -1, -1, "");
    int32_t score = format->probe(job->path, head, head_size, bmi_file_size(job->file));
    BMI_TRY(bm_error_status() == BM_ERROR_MEMORY ? BM_ERROR_MEMORY : BM_OK);
    bool favoured =
        score >= BM_PROBE_CERTAIN || (score >= BM_PROBE_LIKELY && job->setting_count > 0 &&
                                      bmi_job_check_settings(job, format) == BM_OK);
    candidate next = {format, score, (int64_t)score + (favoured ? SETTINGS_BONUS : 0),
                      bmi_suffix_match(format, job->path) > 0};
    if (next.rank > best->rank ||
        (next.rank == best->rank && best->format && next.has_suffix > best->has_suffix)) {
        *best = next;
    }
    return BM_OK;
}

static bm_status probe_all(const bm_job *job, const char *head, int64_t head_size, candidate *best)
{
    int64_t n = 0;
    for (int reach = BMI_NEAR_FORMATS; reach <= BMI_ALL_FORMATS && best->score < BM_PROBE_CERTAIN;
         reach++) {
        for (int64_t count = bmi_registry_load(reach, job->context); n < count; n++) {
            BMI_TRY(consider(job, bm_format_at(n), head, head_size, best));
        }
    }
    return BM_OK;
}

/* What users are likely to hand us that no built-in format reads. */
static const char *describe_foreign_file(const char *head, int64_t size)
{
    static const struct {
        int64_t offset;
        const char *signature;
        const char *advice;
    } foreign_formats[] = {
        {1, "7zXZ", "it is compressed with xz; unpack it first"},
        {0, "BZh", "it is compressed with bzip2; unpack it first"},
        {0, "(\xb5/\xfd", "it is compressed with zstd; unpack it first"},
        {0, "PK\3\4", "it is a zip archive; unpack it first"},
        {1, "HDF\r\n", "it is an HDF5 file, and the CGNS plugin is not installed"},
        {4, "ADF Database", "it is an ADF file, and the CGNS plugin is not installed"},
        {0, "version https://git-lfs", "it is a Git LFS pointer; fetch the real file first"},
    };
    for (int64_t n = 0; n < BMI_COUNT_OF(foreign_formats); n++) {
        const char *signature = foreign_formats[n].signature;
        if (size > foreign_formats[n].offset &&
            strncmp(head + foreign_formats[n].offset, signature, strlen(signature)) == 0) {
            return foreign_formats[n].advice;
        }
    }
    return size == 0 ? "the file is empty" : NULL;
}

static bm_status recognise_head(bm_job *job, char *head, const bm_format **format)
{
    int64_t size = bmi_min(BMI_HEAD_BYTES, bmi_file_size(job->file));
    BMI_TRY(bmi_file_read(job->file, 0, head, size));
    head[size] = '\0';
    candidate best = {0};
    BMI_TRY(size > 0 ? probe_all(job, head, size, &best) : BM_OK);
    const char *advice = describe_foreign_file(head, size);
    if (best.format && (!advice || best.score >= BM_PROBE_LIKELY)) {
        *format = best.format;
        job->guessed = best.score < BM_PROBE_CERTAIN - 1; /* one less is a shared signature */
        return BM_OK;
    }
    return BMI_FAIL_IN(
        BM_ERROR_DATA, job->path, "cannot tell the format: %s",
        advice ? advice : "its content fits none; name one with --from to see where it differs");
}

static bm_status choose_format(bm_job *job, const char *name, const bm_format **format)
{
    if (name) {
        BMI_TRY(bmi_format_named(name, job->context, format));
        return (*format)->read ? BM_OK
                               : BMI_FAIL(BM_ERROR_UNSUPPORTED, "the format %s is for writing only",
                                          (*format)->name);
    }
    char *head;
    BMI_TRY(BMI_NEW(head, BMI_HEAD_BYTES + 1));
    bm_status status = recognise_head(job, head, format);
    free(head);
    return status;
}

static bm_status connect_model(const bm_job *job, bm_model **model)
{
    bm_model *bare = *model;
    bm_status status = bm_connect(bare, NULL, job->watch.outer, model);
    if (status == BM_OK) {
        (*model)->found_connections = (*model)->connections.count - bare->connections.count;
        (*model)->joins_meet = bare->connections.count == 0;
    }
    bm_model_free(bare);
    return status;
}

/* A setting may pick a part of the file without a warning: one base, one step, no companion. */
static bool may_have_more(const bm_job *job, const bm_format *format)
{
    return job->watch.warned || job->setting_count > 0 ||
           (job->ignores_solutions && format->holds & BM_HOLDS_SOLUTIONS);
}

static bm_status build(bm_job *job, const bm_format *format, bool connect, bm_builder *builder,
                       bm_model **model)
{
    builder->file = job->path;
    builder->input = job->file;
    builder->ignores_solutions = job->ignores_solutions;
    builder->model->format = format->name;
    BMI_TRY(bmi_job_close_lines(job, format->read(job, builder)));
    if (job->successor) {
        return BM_OK;
    }
    BMI_TRY(bmi_builder_check_open(builder));
    connect = connect && !job->skip_connect &&
              (builder->joins.count == 0 || job->joins_incomplete) &&
              builder->model->blocks.count > 0 && bm_model_has_points(builder->model);
    if (connect) {
        bmi_builder_expect_bare_faces(builder);
    }
    builder->model->origin.format = format->name;
    BMI_TRY(BMI_PUSH(&builder->model->origin.files, bmi_identify(job->path)));
    BMI_TRY(bm_builder_finish(builder, model));
    if (!job->knows_joins) {
        BMI_TRY(bmi_find_unstated_periodicity(job->path, job->watch.outer, model));
    }
    (*model)->as_read = true;
    (*model)->origin.has_more = may_have_more(job, format);
    return connect ? connect_model(job, model) : BM_OK;
}

static bm_status read_as(bm_job *job, const bm_format *format, bool connect, bm_model **model)
{
    bm_builder *builder;
    BMI_TRY(bm_builder_new(job->context, &builder));
    bm_status status = build(job, format, connect, builder, model);
    bm_builder_free(builder);
    return bmi_blame(status, job->path, -1, -1);
}

/* `first` is what the reader gave that passed the file on. */
static bm_status read_as_successor(bm_job *job, bm_status first, bool connect, bm_model **model)
{
    bmi_error failure;
    bmi_error_save(&failure);
    const bm_format *format = job->successor;
    job->successor = NULL;
    job->guessed = false;
    job->second_guess = first != BM_OK;
    bm_status status = read_as(job, format, connect, model);
    bool misfit = status == BM_ERROR_DATA || status == BM_ERROR_UNSUPPORTED;
    return misfit && first != BM_OK ? bmi_error_restore(&failure) : status;
}

static bm_status admit_guess(const bm_job *job, const bm_format *format)
{
    bmi_error failure;
    bmi_error_save(&failure);
    if (strcmp(failure.file, job->path) == 0) {
        bmi_error_record(failure.status, failure.file, failure.line, failure.offset,
                         "%s (the format %s was a guess; --from names another)", failure.cause,
                         format->name);
    }
    return failure.status;
}

static bm_status read_file(bm_job *job, const bm_read_options *options, bm_model **model)
{
    const bm_format *format;
    BMI_TRY(choose_format(job, options->format, &format));
    BMI_TRY(bmi_job_check_settings(job, format));
    job->context = bmi_watch_start(&job->watch, job->context);
    bool guessed = job->guessed;
    bm_status status = read_as(job, format, options->connect, model);
    if (job->successor) {
        format = status == BM_OK ? job->successor : format;
        status = read_as_successor(job, status, options->connect, model);
    }
    return guessed && status == BM_ERROR_DATA ? admit_guess(job, format) : status;
}

/* The file, perhaps zipped, that a folder stands for; NULL if there is none, or it is no folder. */
static bm_status find_in_folder(const char *path, char **found)
{
    *found = NULL;
    for (int n = 0; *path && !bmi_file_exists(path) && bmi_folder_inputs[n / 2]; n++) {
        *found = bmi_format_text("%s%s%s%s", path, path[strlen(path) - 1] == '/' ? "" : "/",
                                 bmi_folder_inputs[n / 2], n % 2 ? ".gz" : "");
        if (!*found || bmi_file_exists(*found)) {
            return *found ? BM_OK : BM_ERROR_MEMORY;
        }
        free(*found);
        *found = NULL;
    }
    return BM_OK;
}

bm_status bmi_accept_read_options(const bm_read_options *given, bm_read_options *options)
{
    *options = defaults;
    BMI_TRY(bmi_sized_accept(options, sizeof *options, given));
    if (options->reserved) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "the reserved field of the read options is not 0");
    }
    return BM_OK;
}

/* `job` has only its path and its context so far, and whether the joins are known. */
static bm_status open_and_read(bm_job job, bmi_file *stored, const bm_read_options *options,
                               bm_model **model)
{
    char *inner = NULL;
    BMI_TRY(stored ? BM_OK : find_in_folder(job.path, &inner));
    job.path = inner ? inner : job.path;
    job.ignores_solutions = !options->solutions;
    job.settings = options->settings;
    job.setting_count = options->setting_count;
    bm_status status = stored ? bmi_file_content(stored, job.context, &job.file)
                              : bmi_file_open(job.path, job.context, &job.file);
    status = status == BM_OK ? read_file(&job, options, model) : status;
    bmi_file_release(job.file);
    free(inner);
    return status;
}

bm_status bm_model_read(const char *path, const bm_read_options *options, const bm_context *context,
                        bm_model **model)
{
    BMI_REQUIRE(model);
    *model = NULL;
    BMI_REQUIRE(path);
    bm_read_options own;
    BMI_TRY(bmi_accept_read_options(options, &own));
    return open_and_read((bm_job){.path = path, .context = context}, NULL, &own, model);
}

bm_status bmi_read_blocks(const char *path, bmi_file *stored, const bm_read_options *options,
                          const bm_context *context, bm_model **model)
{
    *model = NULL;
    bm_read_options own = *options;
    own.connect = 0;
    bm_job job = {.path = path, .context = context, .knows_joins = true};
    return open_and_read(job, stored, &own, model);
}
