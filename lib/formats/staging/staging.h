/* Output that appears whole or not at all: files are written under other names, then renamed.
 * staging.c makes the files, and commit.c puts them in place. */
#ifndef BMI_STAGING_H
#define BMI_STAGING_H

#include "support/context.h"
#include "support/io/rights.h"
#include "support/memory.h"

/* A path that is to be written or, if `is_retired`, removed. */
typedef struct bmi_staged {
    char *path;      /* as the user knows it */
    char *target;    /* with links followed */
    char *temporary; /* NULL if it is retired, or written directly */
    char *folder;    /* set if the temporary has a private folder to itself */
    char *old_name;  /* where the old file lies once it is moved aside */
    int descriptor;  /* the caller's, if the path names one; else -1 */
    bmi_rights old_rights;
    bool has_old;
    bool is_main;
    bool is_retired;
    bool is_link;   /* known only if it is retired */
    bool keeps_old; /* as .orig */
    bool lacks_rights;
    bool is_in_place;
} bmi_staged;

/* A file of another format that lies where a companion would. */
typedef struct bmi_foreign_file {
    char *path;
    bool must_go; /* if it is retired: readers would take it for the companion */
} bmi_foreign_file;

/* Starts zeroed. */
typedef struct bmi_staging {
    BMI_LIST(bmi_staged) files;
    BMI_LIST(bmi_foreign_file) foreign;
    BMI_LIST(char *) folders; /* that were made, each after its parent */
    /* If one of these is replaced or removed, all old files are kept as .orig. */
    const bmi_file_identity *irreplaceable;
    int64_t irreplaceable_count;
} bmi_staging;

/* Whether a path is a device, a pipe or an open descriptor, beside which no file can lie. */
bool bmi_is_stream(const char *path);

/* Both stage a file. The first gives a name to write to, and the second a descriptor to close. */
bm_status bmi_staging_add(bmi_staging *staging, const char *path, bool is_main,
                          const char **staged);
bm_status bmi_staging_open(bmi_staging *staging, const char *path, bool is_main, int *descriptor);

bm_status bmi_staging_retire(bmi_staging *staging, const char *path);
bm_status bmi_staging_add_foreign(bmi_staging *staging, const char *path, bool must_go);

/* Puts all files in place or none, and warns of the old ones that it keeps. */
bm_status bmi_staging_commit(bmi_staging *staging, const bm_context *context);

/* Commits if `status` is BM_OK, and removes the files if that or the commit is a failure. Frees the
 * staging, and returns the final status. An error that names a temporary file is made to name the
 * real one. */
bm_status bmi_staging_finish(bmi_staging *staging, const bm_context *context, bm_status status);

#endif
