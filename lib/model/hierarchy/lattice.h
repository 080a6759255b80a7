/* The index spaces of a hierarchy's levels, and the arithmetic between them and space. */
#ifndef BMI_LATTICE_H
#define BMI_LATTICE_H

#include "index/range.h"

/* With these bounds an index stays below 2^60 on whichever level it is carried to. */
enum { BMI_MOST_LEVELS = 64, BMI_LARGEST_RATIO = 1 << 28 };

/* The points of one level, over the whole domain. */
typedef struct bmi_lattice {
    double bounds[6];
    int64_t cells[3]; /* at ratio 1; 0 along a flat axis */
    int64_t ratio;
} bmi_lattice;

static inline char bmi_axis_letter(int64_t axis)
{
    return "xyz"[axis];
}

/* The highest index inside the domain, which is also the period. */
static inline int64_t bmi_lattice_last(const bmi_lattice *lattice, int axis)
{
    return lattice->cells[axis] * lattice->ratio;
}

bm_range bmi_lattice_range(const bmi_lattice *lattice);

/* Whether a side of `box` lies on the same side of the domain. */
bool bmi_lattice_on_side(const bmi_lattice *lattice, bm_range box, bm_face face);

/* Fails unless `range` is in order, 0 along flat axes, and near enough to be carried. */
bm_status bmi_lattice_check_range(const bmi_lattice *lattice, const bm_range *range);

double bmi_lattice_coordinate(const bmi_lattice *lattice, int axis, int64_t index);

/* An index on another level: the point at or below it, and how far above that it lies. */
typedef struct bmi_rescaled {
    int64_t below;
    int64_t rest; /* out of the ratio that it came from */
} bmi_rescaled;

bmi_rescaled bmi_rescale(int64_t index, int64_t from_ratio, int64_t to_ratio);

/* Where the ends of a range go if they fall between the points of the other level. */
typedef enum bmi_rounding { BMI_ROUND_OUT, BMI_ROUND_IN, BMI_ROUND_DOWN } bmi_rounding;

bm_range bmi_rescale_range(bm_range range, int64_t from_ratio, int64_t to_ratio,
                           bmi_rounding rounding);

static inline bm_range bmi_range_moved(bm_range range, const int64_t by[3], int64_t times)
{
    for (int a = 0; a < 3; a++) {
        range.lo[a] += times * by[a];
        range.hi[a] += times * by[a];
    }
    return range;
}

#endif
