/* Runs bm_transport_read() on several ranks in this process. They are threads that take turns, so a
 * run is the same each time. Messages that do not match, or ranks that would hang, end the program.
 */
#ifndef RANKS_H
#define RANKS_H

#include <blockmesh/blockmesh.h>

enum { MOST_RANKS = 8 };

typedef struct rank_call {
    const char *path;
    const char *folder; /* the rank's working folder, within the test's; NULL for that itself */
    const bm_read_options *read_options;
    const bm_split_options *split_options;
    const bm_context *context;
    /* What comes of it. */
    bm_model *model;
    bm_status status;
    char message[1024];
    int64_t received; /* bytes */
} rank_call;

/* Gives the status that all ranks have, and makes the message of the last rank the last error. */
bm_status read_on_ranks(rank_call *calls, int count);

void free_ranks(rank_call *calls, int count);

#endif
