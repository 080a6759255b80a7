/* What the two calls that give distances share. Each cuts its positions into batches for the
 * threads, and a batch into *tiles*: as many positions as one search takes, lying close together.
 */
#ifndef BMI_WALLS_QUERY_H
#define BMI_WALLS_QUERY_H

#include "ops/walls/search.h"
#include "support/parallel.h"

enum { BMI_WALL_BATCH = 1 << 14 };

/* The side of a cube of a block's sites whose tiles have one shape. */
enum { BMI_WALL_CUBE = 8 };

/* One thread's memory. */
typedef struct bmi_wall_workspace {
    bmi_wall_searcher *searcher;
    BMI_LIST(bmi_vec) positions;
    BMI_LIST(uint64_t) order;
} bmi_wall_workspace;

typedef struct bmi_wall_query {
    const bm_walls *walls;
    double *distances;
    bm_nearest_wall *nearest;
    bool snaps; /* what is on a wall but for rounding gets 0; a cell's centre never is */
    bmi_wall_workspace *workspaces;
} bmi_wall_query;

typedef struct bmi_wall_tile {
    int count;
    bmi_vec positions[BMI_WALL_LANES];
    int64_t places[BMI_WALL_LANES]; /* in the outputs */
} bmi_wall_tile;

/* Calls `step` with `payload` for each batch. */
bm_status bmi_wall_query_run(bmi_wall_query *query, int64_t batches, bmi_step_fn step,
                             void *payload, const bm_context *context);

/* Gives a worker its memory, with room for `count` positions. */
bm_status bmi_wall_query_workspace(const bmi_wall_query *query, int32_t worker, int64_t count,
                                   bmi_wall_workspace **own);

void bmi_wall_query_answer(const bmi_wall_query *query, bmi_wall_searcher *searcher,
                           const bmi_wall_tile *tile);

#endif
