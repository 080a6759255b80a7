/* The bins of each measure, and how values are counted in them and shown in the report. */
#include "ops/check/tally.h"

#include "ops/check/shape.h"
#include "support/integer.h"
#include "support/number/number.h"

#include <math.h>

enum { FEW_BINS = 6, SHOWN_BINS = 8, LARGEST_POWER = (BMI_MOST_BINS - 3) / 2 };

/* Parsing gives the nearest double on every machine, which pow() does not promise. */
static double power_of_ten(int power)
{
    char text[2 + BMI_NUMBER_ROOM] = "1e";
    double value = 0;
    bmi_parse_real(text, bmi_format_integer(text + 2, power), &value);
    return value;
}

/* The largest key of an angle that is not above `degrees`, to the last bit, so that a bound which
 * equals the reported maximum holds. */
static double key_of(double degrees)
{
    if (degrees < 0 || degrees >= 180) {
        return degrees / 90;
    }
    double ends[2] = {0, 2};
    double middle = 1;
    while (middle > ends[0] && middle < ends[1]) {
        ends[bmi_degrees_of_key(middle) > degrees] = middle;
        middle = (ends[0] + ends[1]) / 2;
    }
    return ends[0];
}

double bmi_scale_shown(const bmi_scale *scale, double value)
{
    return !scale->has_keys ? value : value < 0 ? 90 * value : bmi_degrees_of_key(value);
}

void bmi_scales_init(bmi_scale scales[BMI_MEASURE_COUNT], const bm_check_options *options)
{
    scales[BM_MEASURE_JACOBIAN] = (bmi_scale){"scaled_jacobian",
                                              -1,
                                              options->min_jacobian,
                                              FEW_BINS,
                                              {-1, 0, 0.2, 0.4, 0.6, 0.8, 1},
                                              false};
    scales[BM_MEASURE_SKEW] = (bmi_scale){
        "skew", 1, options->max_skew, FEW_BINS, {0, 0.25, 0.5, 0.75, 0.9, 0.98, 1}, false};
    scales[BM_MEASURE_ASPECT] = (bmi_scale){
        "aspect", 1, options->max_aspect, FEW_BINS, {1, 10, 100, 1e3, 1e4, 1e5, INFINITY}, false};
    scales[BM_MEASURE_GROWTH] = (bmi_scale){
        "growth", 1, options->max_growth, FEW_BINS, {1, 1.2, 1.5, 2, 4, 10, INFINITY}, false};
    scales[BM_MEASURE_STRETCHING] = (bmi_scale){
        "stretching", 1, options->max_stretching, FEW_BINS, {1, 1.2, 1.5, 2, 4, 10, INFINITY},
        false};
    bmi_scale *angle = &scales[BM_MEASURE_NON_ORTHOGONALITY];
    *angle = (bmi_scale){
        "non_orthogonality",          1,   key_of(options->max_non_orthogonality), FEW_BINS,
        {0, 20, 40, 60, 70, 90, 180}, true};
    for (int n = 1; n <= FEW_BINS; n++) {
        angle->edges[n] = key_of(angle->edges[n]);
    }
    bmi_scale *volume = &scales[BM_MEASURE_VOLUME];
    *volume = (bmi_scale){"volume", -1, -INFINITY, BMI_MOST_BINS, {-INFINITY, 0}, false};
    for (int power = -LARGEST_POWER; power <= LARGEST_POWER; power++) {
        volume->edges[2 + LARGEST_POWER + power] = power_of_ten(power);
    }
    volume->edges[BMI_MOST_BINS] = INFINITY;
    bmi_scale *height = &scales[BM_MEASURE_FIRST_CELL_HEIGHT];
    *height = (bmi_scale){"first_cell_height", 1,   options->max_first_cell_height,
                          BMI_MOST_BINS,       {0}, false};
    memcpy(height->edges, volume->edges, sizeof height->edges);
}

static bool comes_first(const bmi_cell_place *a, const bmi_cell_place *b)
{
    int order = bmi_compare(a->block, b->block);
    for (int axis = 2; order == 0 && axis >= 0; axis--) {
        order = bmi_compare(a->cell[axis], b->cell[axis]);
    }
    return order < 0;
}

/* Of equally bad cells the first in the grid is kept, whichever thread met it. */
static void widen(bmi_tally *tally, double worst, double best, const bmi_cell_place *place)
{
    if (tally->count == 0 || worst > tally->worst ||
        (worst == tally->worst && comes_first(place, &tally->worst_place))) {
        tally->worst = worst;
        tally->worst_place = *place;
    }
    tally->best = tally->count == 0 || best < tally->best ? best : tally->best;
}

void bmi_tally_add_any(bmi_tally *tally, const bmi_scale *scale, double value,
                       const bmi_cell_place *place)
{
    if (isnan(value)) {
        return;
    }
    double bad = value * scale->worse_sign;
    widen(tally, bad, bad, place);
    tally->count++;
    tally->beyond += bad > scale->bound * scale->worse_sign;
    int bin = tally->latest_bin;
    while (bin > 0 && value < scale->edges[bin]) {
        bin--;
    }
    while (bin + 1 < scale->bin_count && value >= scale->edges[bin + 1]) {
        bin++;
    }
    tally->latest_bin = bin;
    tally->bins[bin]++;
}

void bmi_tally_merge(bmi_tally *tally, const bmi_tally *more)
{
    if (more->count > 0) {
        widen(tally, more->worst, more->best, &more->worst_place);
        tally->count += more->count;
        tally->beyond += more->beyond;
        for (int n = 0; n < BMI_MOST_BINS; n++) {
            tally->bins[n] += more->bins[n];
        }
    }
}

/* Chooses the bins that start those which are shown, and then the end. Returns how many are shown.
 * Negative volumes, and those from 0 to the lowest power in use, keep a bin of their own. */
static int choose_bins(const bmi_tally *tally, const bmi_scale *scale, int starts[SHOWN_BINS + 3])
{
    int count = 0;
    int first = 0;
    int end = scale->bin_count;
    if (end > SHOWN_BINS) {
        for (; first < end && (first < 2 || tally->bins[first] == 0); first++) {
            if (tally->bins[first] > 0) {
                starts[count++] = first;
            }
        }
        while (tally->bins[end - 1] == 0) {
            end--;
        }
    }
    int width = (int)bmi_divide_up(bmi_max(end - first, 1), SHOWN_BINS);
    for (int bin = first; bin < end; bin += width) {
        starts[count++] = bin;
    }
    starts[count] = end;
    return count;
}

bm_status bmi_tally_publish(const bmi_tally *tally, const bmi_scale *scale, bmi_arena *arena,
                            bm_quality *quality)
{
    *quality = (bm_quality){.name = scale->name};
    if (tally->count == 0) {
        return BM_OK;
    }
    int starts[SHOWN_BINS + 3];
    int count = choose_bins(tally, scale, starts);
    double *edges = bmi_arena_alloc(arena, count + 1, sizeof *edges);
    int64_t *bins = bmi_arena_alloc(arena, count, sizeof *bins);
    if (!edges || !bins) {
        return BM_ERROR_MEMORY;
    }
    for (int n = 0; n <= count; n++) {
        edges[n] = scale->edges[starts[n]];
        edges[n] = scale->has_keys ? round(bmi_degrees_of_key(edges[n])) : edges[n];
        for (int bin = starts[n]; n < count && bin < starts[n + 1]; bin++) {
            bins[n] += tally->bins[bin];
        }
    }
    /* Adding zero turns -0 into 0, so that the order of the cells cannot show. */
    double worst = bmi_scale_shown(scale, tally->worst * scale->worse_sign) + 0.0;
    double best = bmi_scale_shown(scale, tally->best * scale->worse_sign) + 0.0;
    const int64_t *cell = tally->worst_place.cell;
    *quality = (bm_quality){scale->name,
                            tally->count,
                            fmin(worst, best),
                            fmax(worst, best),
                            tally->worst_place.block,
                            {cell[0], cell[1], cell[2]},
                            count,
                            edges,
                            bins,
                            {0}};
    return BM_OK;
}
