/* Extremes and histograms of the quality measures. Each thread keeps its own, and their sum is the
 * same however the cells were divided among them. */
#ifndef BMI_TALLY_H
#define BMI_TALLY_H

#include "support/memory.h"

#include <blockmesh/check.h>

/* Volumes and heights get a bin for each power of ten from 1e-300 to 1e300, one below and one for
 * negative values. They are put into fewer at the end. */
enum { BMI_MEASURE_COUNT = BM_MEASURE_FIRST_CELL_HEIGHT + 1, BMI_MOST_BINS = 2 * 300 + 3 };

/* How one measure is judged and binned. */
typedef struct bmi_scale {
    const char *name;
    double worse_sign; /* 1 if high values are bad, -1 if low ones are */
    double bound;      /* values that are worse than this are counted */
    int bin_count;
    double edges[BMI_MOST_BINS + 1];
    bool has_keys; /* values, the bound and the edges are the keys of angles in shape.h */
} bmi_scale;

typedef struct bmi_cell_place {
    int64_t block;
    int64_t cell[3];
} bmi_cell_place;

/* Starts zeroed. */
typedef struct bmi_tally {
    int64_t count;
    int64_t beyond; /* how many are worse than the scale's bound */
    double worst;   /* these two are multiplied by `worse_sign` */
    double best;
    bmi_cell_place worst_place;
    int latest_bin; /* neighbouring cells mostly share one */
    int64_t bins[BMI_MOST_BINS];
} bmi_tally;

void bmi_scales_init(bmi_scale scales[BMI_MEASURE_COUNT], const bm_check_options *options);

/* What the report shows for a value. */
double bmi_scale_shown(const bmi_scale *scale, double value);

/* A value that is not a number is left out. Most values change nothing but two counts. */
void bmi_tally_add_any(bmi_tally *tally, const bmi_scale *scale, double value,
                       const bmi_cell_place *place);
static inline void bmi_tally_add(bmi_tally *tally, const bmi_scale *scale, double value,
                                 const bmi_cell_place *place)
{
    double bad = value * scale->worse_sign;
    int bin = tally->latest_bin;
    if (bad < tally->worst && bad >= tally->best && bad <= scale->bound * scale->worse_sign &&
        value >= scale->edges[bin] && value < scale->edges[bin + 1]) {
        tally->count++;
        tally->bins[bin]++;
    } else {
        bmi_tally_add_any(tally, scale, value, place);
    }
}

void bmi_tally_merge(bmi_tally *tally, const bmi_tally *more);

bm_status bmi_tally_publish(const bmi_tally *tally, const bmi_scale *scale, bmi_arena *arena,
                            bm_quality *quality);

#endif
