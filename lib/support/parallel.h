/* A loop spread over the context's threads. */
#ifndef BMI_PARALLEL_H
#define BMI_PARALLEL_H

#include "support/context.h"

/* `worker` is below bm_context_threads(), and no two steps run with the same one at once. */
typedef bm_status (*bmi_step_fn)(int64_t index, int32_t worker, void *payload);

/* Runs `step` for each index below `count`, handing the indices out in rising order. On failure the
 * caller gets the error of the lowest index that failed, as it would with one thread. Progress is
 * reported under the name `task`, unless that is NULL. */
bm_status bmi_parallel_for(const bm_context *context, const char *task, int64_t count,
                           bmi_step_fn step, void *payload);

#endif
