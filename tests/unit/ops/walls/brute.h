/* An independent search of every triangle of every image, and grids to try it on. */
#ifndef BRUTE_H
#define BRUTE_H

#include "support/random.h"
#include "support/vector.h"
#include "testing.h"

typedef struct brute brute;

/* The walls are the boundaries whose condition has this name. */
brute *brute_new(const bm_model *model, const char *name);
void brute_free(brute *judge);

/* Repeats all images so far by a motion, up to `times` times in either direction. */
void brute_repeat(brute *judge, const bm_motion *motion, int times);

double brute_distance(const brute *judge, bmi_vec position);

/* Asserts the distance to within 1e-12, and that the face and the point that are named have it. */
void brute_assert(const brute *judge, bmi_vec position, double distance,
                  const bm_nearest_wall *nearest);

/* Does so for every cell or point of a block. */
void brute_assert_block(const brute *judge, const bm_walls *walls, const bm_block *block,
                        bm_sites sites);

double random_between(bmi_random *random, double lo, double hi);

typedef bmi_vec (*place_fn)(int64_t i, int64_t j, int64_t k, const void *payload);

/* Adds a block whose points are a function of their indices. */
void add_block(bm_builder *builder, const int64_t size[3], place_fn place, const void *payload);
void add_condition(bm_builder *builder, int64_t block, const int64_t size[3], bm_face face,
                   const char *name, const char *type);

/* Joins row `k` of the cells of imin to imax by a motion, whether or not that fits the points. */
void add_periodic(bm_builder *builder, int64_t block, const int64_t size[3], int64_t k,
                  const bm_motion *motion);

bm_model *finish(bm_builder *builder); /* frees it */

#endif
