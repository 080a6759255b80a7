/* Compares the two sides of a join that a model has, which may be wrong. */
#ifndef BMI_CONNECT_STORED_H
#define BMI_CONNECT_STORED_H

#include "model/builder/specs.h"
#include "ops/connect/twins.h"

/* Files keep motions, and often points, in single precision; this is four times its epsilon. */
#define BMI_SINGLE_ROUNDING 5e-7

/* "the join 'NAME' from block 'a' imax ... to block 'b' imin ...", for messages: pass its .text. */
typedef struct bmi_join_words {
    char text[2 * sizeof(bmi_place_words) + 128];
} bmi_join_words;
bmi_join_words bmi_join_text(const bm_connection *join);

/* A rectangle of a join, of at most BMI_LAYER_TILE cells each way. */
typedef struct bmi_join_tile {
    const bm_connection *join;
    bm_range range;
    bmi_twins twins; /* the caller sets its motion and rounding */
} bmi_join_tile;

bm_status bmi_join_tile_load(bmi_join_tile *tile, bmi_point_cache caches[2]);

/* Whether a cell on either side of a face cell has a corner whose iblank is 0. */
bm_status bmi_join_tile_is_blanked(const bmi_join_tile *tile, int32_t u, int32_t v, bool *blanked);

/* The largest bmi_twins_gap() of a whole join, without its blanked cells, and without what single
 * precision could cause. `motion` may be NULL. */
bm_status bmi_join_widest_gap(const bm_connection *join, const bm_motion *motion,
                              bmi_point_cache caches[2], double *widest);

/* For a reader that doubts whether a file of joins belongs to its grid, because some lie apart:
 * tells whether all those are periodic. If `others_meet` is false, only the joins of a block to
 * itself can be, since nothing else shows that the blocks are where they should be. */
typedef struct bmi_doubted_joins {
    bm_source *const *blocks;
    int64_t block_count;
    BMI_LIST(bm_connection_spec) joins; /* their blocks, range and transform are read */
    bool others_meet;
} bmi_doubted_joins;
bm_status bmi_joins_are_periodic(bmi_doubted_joins *doubted, bool *all);

/* Where a join is not periodic but its sides differ by a rigid motion, replaces the model with one
 * in which it is, and warns. On failure the model is freed. */
bm_status bmi_find_unstated_periodicity(const char *file, const bm_context *context,
                                        bm_model **model);

#endif
