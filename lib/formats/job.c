#include "formats/job.h"

#include "formats/registry.h"
#include "support/integer.h"
#include "support/text/words.h"

#include <stdio.h>

enum { PROGRESS_STEPS = 1000000 };

const char *bm_job_path(const bm_job *job)
{
    BMI_REQUIRE_OR(job, NULL);
    return job->path;
}

const bm_context *bm_job_context(const bm_job *job)
{
    BMI_REQUIRE_OR(job, NULL);
    return job->context;
}

/* The value in "name=value" if the setting has that name. */
static const char *value_of(const char *setting, const char *name)
{
    size_t length = strlen(name);
    return strncmp(setting, name, length) == 0 && setting[length] == '=' ? setting + length + 1
                                                                         : NULL;
}

const char *bm_job_setting(const bm_job *job, const char *name)
{
    BMI_REQUIRE_OR(job, NULL);
    BMI_REQUIRE_OR(name, NULL);
    for (int32_t n = job->setting_count - 1; n >= 0; n--) {
        const char *value = value_of(job->settings[n], name);
        if (value) {
            return value;
        }
    }
    return NULL;
}

const char *bmi_job_next_setting(const bm_job *job, const char *name, int32_t *at)
{
    const char *value = NULL;
    while (!value && *at < job->setting_count) {
        value = value_of(job->settings[(*at)++], name);
    }
    return value;
}

bool bmi_job_setting_is(const bm_job *job, const char *name, const char *value)
{
    const char *given = bm_job_setting(job, name);
    return given && strcmp(given, value) == 0;
}

static bool is_among(const char *value, const char *choices)
{
    for (const char *choice = choices;; choice++) {
        size_t length = strcspn(choice, "|");
        if (length == strlen(value) && strncmp(choice, value, length) == 0) {
            return true;
        }
        choice += length;
        if (!*choice) {
            return false;
        }
    }
}

static bm_status check_setting(const bm_format *format, const char *setting)
{
    if (!setting || !strchr(setting, '=')) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "expected a setting of the form name=value, found '%s'",
                        setting ? setting : "(null)");
    }
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(setting, "="), setting);
    bmi_suggestion suggestion = {.typed = name};
    for (const bm_setting *known = format->settings; known && known->name; known++) {
        const char *value = value_of(setting, known->name);
        if (value && known->choices && !is_among(value, known->choices)) {
            return BMI_FAIL(BM_ERROR_ARGUMENT, "the setting %s must be one of %s, not '%s'", name,
                            known->choices, value);
        }
        if (value) {
            return BM_OK;
        }
        bmi_suggest(&suggestion, known->name);
    }
    return BMI_FAIL(BM_ERROR_ARGUMENT, "the format %s has no setting '%s'%s", format->name, name,
                    suggestion.hint);
}

bm_status bmi_job_check_settings(const bm_job *job, const bm_format *format)
{
    if (job->setting_count < 0 || (job->setting_count > 0 && !job->settings)) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "the settings are null, or their count is negative");
    }
    for (int32_t n = 0; n < job->setting_count; n++) {
        BMI_TRY(check_setting(format, job->settings[n]));
    }
    return BM_OK;
}

void bm_job_warn(const bm_job *job, const char *message)
{
    if (job && message) {
        bmi_warn(job->context, "%s: %s", job->path, message);
    }
}

void bm_context_warn(const bm_context *context, const char *message)
{
    if (message) {
        bmi_warn(context, "%s", message);
    }
}

bm_status bm_context_report_progress(const bm_context *context, const char *task, double done)
{
    enum { STEPS = 1 << 30 };
    BMI_REQUIRE(task);
    return bmi_progress(context, task, done > 0 ? (int64_t)((done < 1 ? done : 1) * STEPS) : 0,
                        STEPS);
}

void bmi_job_warn(const bm_job *job, const char *format, ...)
{
    char message[BMI_CAUSE_ROOM];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    bm_job_warn(job, message);
}

void bmi_job_remark(const bm_job *job, const char *format, ...)
{
    char message[BMI_CAUSE_ROOM];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    bmi_warn(job->watch.outer, "%s: %s", job->path, message);
}

bool bmi_job_pass_on(bm_job *job, const char *name)
{
    bmi_error pending;
    bmi_error_save(&pending);
    const bm_format *format;
    if (job->guessed && bmi_format_named(name, job->context, &format) == BM_OK &&
        bmi_job_check_settings(job, format) == BM_OK) {
        job->successor = format;
    }
    (void)bmi_error_restore(&pending);
    return job->successor;
}

bm_status bm_job_progress(const bm_job *job, double done)
{
    BMI_REQUIRE(job);
    int64_t steps = done >= 1 ? PROGRESS_STEPS : done > 0 ? (int64_t)(done * PROGRESS_STEPS) : 0;
    return bmi_progress(job->context, job->writing ? "writing" : "reading", steps, PROGRESS_STEPS);
}

int32_t bm_job_wants_solutions(const bm_job *job)
{
    BMI_REQUIRE_OR(job, -1);
    return !job->ignores_solutions;
}

void bm_job_skip_connect(bm_job *job)
{
    if (job) {
        job->skip_connect = true;
    }
}

void bm_job_find_joins(bm_job *job)
{
    if (job) {
        job->joins_incomplete = true;
    }
}

int32_t bm_job_is_stream(const bm_job *job)
{
    BMI_REQUIRE_OR(job, -1);
    return bmi_is_stream(job->path);
}

static bm_status check_writing(const bm_job *job, const char *path)
{
    if (!job || !job->writing || !path) {
        return BMI_FAIL(BM_ERROR_ARGUMENT,
                        "changing a file needs a path and a job that is writing");
    }
    return BM_OK;
}

bm_status bm_job_stage(bm_job *job, const char *path, const char **staged)
{
    BMI_REQUIRE(staged);
    *staged = NULL;
    BMI_TRY(check_writing(job, path));
    return bmi_staging_add(&job->staging, path, strcmp(path, job->path) == 0, staged);
}

bm_status bm_job_set_holds(bm_job *job, uint32_t holds)
{
    BMI_TRY(check_writing(job, ""));
    job->has_own_holds = true;
    job->holds = holds;
    return BM_OK;
}

bm_status bmi_job_open_sink(bm_job *job, const char *path, bmi_sink **sink)
{
    int descriptor;
    BMI_TRY(check_writing(job, path));
    BMI_TRY(bmi_staging_open(&job->staging, path, strcmp(path, job->path) == 0, &descriptor));
    return bmi_sink_adopt(descriptor, path, job->context, sink);
}

bm_status bm_job_retire(bm_job *job, const char *path)
{
    BMI_TRY(check_writing(job, path));
    return bmi_staging_retire(&job->staging, path);
}

static bm_status rate(const bmi_file *file, bm_probe_fn probe, int32_t *score)
{
    int64_t size = bmi_min(BMI_HEAD_BYTES, bmi_file_size(file));
    char *head;
    BMI_TRY(BMI_NEW(head, size + 1));
    head[size] = '\0';
    bm_status status = bmi_file_read(file, 0, head, size);
    if (status == BM_OK) {
        bm_error_set(BM_OK, NULL, -1, -1, ""); /* only the record tells if it ran out of memory */
        *score = probe(bmi_file_path(file), head, size, bmi_file_size(file));
        status = bm_error_status();
    }
    free(head);
    return status;
}

/* A file that cannot be read is not known to be of our format. */
static bm_status protect(bm_job *job, const char *path, bm_probe_fn probe, bool must_go)
{
    BMI_TRY(check_writing(job, path));
    if (bmi_identify(path).size == 0) {
        return BM_OK;
    }
    int32_t score = BM_PROBE_NO;
    bm_context quiet = bmi_spilling_context(job->context);
    quiet.progress = NULL;
    quiet.warning = NULL;
    bmi_file *file = NULL;
    bm_status status = probe ? bmi_file_open(path, &quiet, &file) : BM_OK;
    status = file ? rate(file, probe, &score) : status;
    bmi_file_release(file);
    BMI_TRY(status == BM_ERROR_MEMORY ? status : BM_OK);
    return score > BM_PROBE_NO ? BM_OK : bmi_staging_add_foreign(&job->staging, path, must_go);
}

bm_status bm_job_protect(bm_job *job, const char *path, bm_probe_fn probe)
{
    return protect(job, path, probe, false);
}

bm_status bmi_job_claim(bm_job *job, const char *path, bm_probe_fn probe)
{
    return protect(job, path, probe, true);
}
