/* The loops that cut a surface to shape, as polygons in its own parameters. */
#ifndef BMI_TRIM_H
#define BMI_TRIM_H

#include "ops/mesher/geometry/spline.h"

enum { BMI_TRIM_BANDS = 64 };

typedef struct bmi_trim_side {
    double from[2];
    double to[2];
} bmi_trim_side;

/* Starts zeroed, which trims nothing away. */
typedef struct bmi_trim {
    BMI_LIST(bmi_trim_side) sides;
    /* Bands of v: band b meets the sides listed from starts[b] up to starts[b + 1]. */
    double lowest;
    double bands_per_unit;
    int64_t *starts;
    int64_t *listed;
} bmi_trim;

/* Adds the loop that the curves, whose x and y are u and v, make in this order and in whichever
 * direction. `*closed` becomes false if they leave a gap of over a fifth of the surface's size. */
bm_status bmi_trim_add_loop(bmi_trim *trim, const bmi_spline *surface, const bmi_spline *curves,
                            int64_t count, bool *closed);

/* After the last loop. */
bm_status bmi_trim_finish(bmi_trim *trim);

/* Whether a point lies inside an odd number of loops, or there are none. */
bool bmi_trim_keeps(const bmi_trim *trim, const double uv[2]);

void bmi_trim_free(bmi_trim *trim); /* leaves it zeroed */

#endif
