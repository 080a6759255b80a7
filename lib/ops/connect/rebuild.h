/* Makes the result of bm_connect() from its input and what the search found. */
#ifndef BMI_CONNECT_REBUILD_H
#define BMI_CONNECT_REBUILD_H

#include "ops/connect/finder.h"

typedef struct bmi_rebuild {
    const bm_model *model;
    const bm_context *context;
    bool fresh; /* the stored joins were searched too, and stay only where they were found again */
    const bmi_finder_query *query;
    const bmi_finder_result *finds;
} bmi_rebuild;

bm_status bmi_rebuild_connected(const bmi_rebuild *job, bm_model **result);

#endif
