/* What the commands `merge` and `mrgb` share. */
#ifndef CLI_MERGING_H
#define CLI_MERGING_H

#include "commands.h"

typedef struct cli_merge_job {
    bm_merge_options options;
    const char *schedule_in;  /* a schedule to replay, or NULL */
    const char *schedule_out; /* where to save the schedule, or NULL */
    int (*write)(const cli_call *call, const bm_model *merged);
} cli_merge_job;

/* Fills the options from --effort, --seed and the two limits, which have these names. */
int cli_merge_options(const cli_call *call, const char *max_blocks, const char *max_cells,
                      bm_merge_options *options);

/* Merges, and writes the grid and the schedule: both or neither. The caller frees `*merged`, even
 * on failure. */
int cli_merge(const cli_call *call, const cli_merge_job *job, const bm_model *model,
              bm_model **merged);

/* Prints the counts of a merged model, and the sizes of its blocks. */
void cli_print_merged(const bm_model *merged);

#endif
