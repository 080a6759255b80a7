/* What built-in formats get from a job beyond plugin.h. */
#ifndef BMI_JOB_H
#define BMI_JOB_H

#include "formats/guesses.h"
#include "formats/staging/staging.h"
#include "support/io/file.h"
#include "support/io/sink.h"

#include <blockmesh/plugin.h>
#include <blockmesh/transport.h>

enum { BMI_HEAD_BYTES = 64 << 10 }; /* what a probe sees */

struct bm_job {
    const char *path;
    const bm_context *context; /* while the format runs, that of the watch */
    bmi_watch watch;
    const char *const *settings;
    int32_t setting_count;
    bmi_file *file;         /* while reading: the input, already open; retain it to keep it */
    struct bmi_text *lines; /* for bm_job_read_line() */
    bool has_read_lines;
    bool knows_joins; /* the caller does: see bmi_read_blocks() */
    bool skip_connect;
    bool ignores_solutions;
    bool joins_incomplete;      /* look for more joins, although the reader added some */
    bool guessed;               /* the format was not named, and may pass the file on */
    const bm_format *successor; /* see bmi_job_pass_on() */
    bool second_guess;          /* another format has failed, and passed the file on */
    bool writing;
    bmi_staging staging;
    BMI_LIST(bm_output *) outputs; /* those that are open */
    bmi_error output_failure;      /* the first of those that are closed */
    bmi_guesses guesses;
    bool has_own_holds; /* in place of the format's */
    uint32_t holds;
    bm_fill_slots_fn
        fill; /* set by bm_model_write_with_slots(), so no value may be left out either */
    void *fill_payload;
    bool is_picture; /* nobody takes it for a store, so what it lacks is not told */
};

/* bm_job_warn() with a format. */
void bmi_job_warn(const bm_job *job, const char *format, ...) BMI_PRINTF(2, 3);

/* A warning of a guess, by which no content of the file is left out. */
void bmi_job_remark(const bm_job *job, const char *format, ...) BMI_PRINTF(2, 3);

/* For a reader that has added nothing: has the format of this name read the file instead, once the
 * reader has returned. If both fail, the first failure counts. False if the user's choice of format
 * or settings forbids it. */
bool bmi_job_pass_on(bm_job *job, const char *name);

/* Stages a file, and opens it for writing. */
bm_status bmi_job_open_sink(bm_job *job, const char *path, bmi_sink **sink);

/* bm_job_protect(), for a companion that readers find by its name alone. Retiring a file of another
 * format then keeps it as .orig too, so that it is out of their way. */
bm_status bmi_job_claim(bm_job *job, const char *path, bm_probe_fn probe);

/* bm_job_check_rounding(), which leaves out the boxes of hierarchies unless `with_boxes`. */
bm_status bmi_job_check_rounding(const bm_job *job, const bm_model *model, int32_t digits,
                                 bool with_boxes);

/* Ends the reading of lines. Gives the failure that cut it short, or else `status`. */
bm_status bmi_job_close_lines(bm_job *job, bm_status status);

/* Closes the outputs that a writer left open. Gives `status` if that is a failure, and otherwise
 * the first failure of any output. */
bm_status bmi_job_close_outputs(bm_job *job, bm_status status);

/* Whether the user gave a setting this value. */
bool bmi_job_setting_is(const bm_job *job, const char *name, const char *value);

/* For a setting that may be repeated: its next value, or NULL after the last. `at` starts at 0. */
const char *bmi_job_next_setting(const bm_job *job, const char *name, int32_t *at);

/* Fails unless the format knows each of the job's settings and allows its value. */
bm_status bmi_job_check_settings(const bm_job *job, const bm_format *format);

#endif
