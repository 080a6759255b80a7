/* The metrics of a whole block, by index. */
#ifndef MEASURED_H
#define MEASURED_H

#include "../connect/shapes.h"

enum { CELLS = -1 };

typedef struct measured {
    bm_range range;
    int64_t count;
    bmi_vec *sizes; /* area vectors, or volumes as x */
    bmi_vec *centres;
} measured;

/* All cells, or all faces across an axis. No floating-point exception may be raised on the way. */
measured measure(const bm_block *block, int axis);
void measured_free(measured *self);

/* The place of an index in the arrays. */
int64_t place_in(const measured *self, const int64_t index[3]);

/* Asserts that the area vectors on the two sides of each join are opposite after its motion, and
 * their centres the same. */
void assert_joins_agree(const bm_model *model, double tolerance);

/* Asserts that the area vectors that point out of each cell sum to zero, within this share of their
 * sizes, and that they do point out of it. */
void assert_closed(const bm_block *block, double tolerance);

#define assert_near(a, b, tolerance)                                                               \
    assert_that(bmi_vec_distance(a, b) <= (tolerance), "%s is %g from %s", #a,                     \
                bmi_vec_distance(a, b), #b)

#endif
