/* The solution "Measures". measure.c chooses its variables and adds them to a copy of the model;
 * values.c computes any range of one when it is read, and distances.c of the wall distance. */
#ifndef BMI_MEASURE_H
#define BMI_MEASURE_H

#include "ops/check/measurer.h"
#include "support/context.h"

#include <blockmesh/measures.h>

#include <pthread.h>
#include <stdatomic.h>

/* The variables are numbered like the measures of check.h, and then these. */
enum {
    BMI_CENTROID_X = BMI_MEASURE_COUNT,
    BMI_CENTROID_Y,
    BMI_CENTROID_Z,
    BMI_WALL_DISTANCE,
    BMI_STORED_MEASURE_COUNT
};

/* The payload of one variable. */
typedef struct bmi_stored_measure {
    struct bmi_measured_grid *grid;
    int number;
} bmi_stored_measure;

typedef struct bmi_distance_piece {
    bm_range cells;
    int64_t start; /* of its packed values */
} bmi_distance_piece;

/* Wall distances that were computed before they were asked for. */
typedef struct bmi_distances_ahead {
    pthread_mutex_t lock;
    int64_t last_block; /* that was asked for */
    int64_t first_block;
    BMI_LIST(bmi_distance_piece) pieces; /* one of each block from the first on */
    BMI_LIST(double) values;
} bmi_distances_ahead;

/* What values are computed from. Each block's array of each variable holds a reference. */
typedef struct bmi_measured_grid {
    atomic_long references;
    bm_model *model;       /* a copy without solutions, as the caller may free the original */
    bm_context context;    /* without callbacks, which need not outlive the call */
    bmi_vec *orientations; /* these three are NULL unless a variable needs them */
    bool *is_wall;         /* for each boundary, whether its cells' heights count */
    bm_walls *walls;
    bmi_distances_ahead ahead;
    bmi_stored_measure variables[BMI_STORED_MEASURE_COUNT];
} bmi_measured_grid;

/* A bm_fetch_fn. */
bm_status bmi_fetch_measure(int64_t block, const bm_range *range, void *values, void *payload);

/* The values are packed. */
bm_status bmi_fetch_distances(bmi_measured_grid *grid, int64_t block, bm_range cells,
                              double *values);

#endif
