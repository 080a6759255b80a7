/* An orthographic view with z up, and the points of blocks as it sees them. */
#include "picture.h"

#include <math.h>

enum { MARGIN = 14 };

bmi_vec bmi_camera_project(const bmi_camera *view, const double xyz[3])
{
    double seen[3];
    for (int n = 0; n < 3; n++) {
        const double *row = view->rows[n];
        seen[n] = row[0] * xyz[0] + row[1] * xyz[1] + row[2] * xyz[2] + row[3];
    }
    return (bmi_vec){seen[0], seen[1], seen[2]};
}

bmi_camera bmi_camera_aim(const bmi_picture_options *options)
{
    double a = options->azimuth * M_PI / 180;
    double e = options->elevation * M_PI / 180;
    return (bmi_camera){.rows = {{-sin(a), cos(a), 0, 0},
                                 {sin(e) * cos(a), sin(e) * sin(a), -cos(e), 0},
                                 {cos(e) * cos(a), cos(e) * sin(a), sin(e), 0}}};
}

void bmi_camera_fit(bmi_camera *view, bmi_vec low, bmi_vec high, int size)
{
    const double lows[3] = {low.x, low.y, low.z};
    double extent = fmax(high.x - low.x, high.y - low.y);
    double scale = extent > 0 ? (size - 2 * MARGIN) / extent : 1;
    for (int n = 0; n < 3; n++) {
        for (int c = 0; c < 3; c++) {
            view->rows[n][c] *= scale;
        }
        view->rows[n][3] = MARGIN - lows[n] * scale;
    }
    view->width = (int)fmin(fmax(round((high.x - low.x) * scale), 0) + 2 * MARGIN, size);
    view->height = (int)fmin(fmax(round((high.y - low.y) * scale), 0) + 2 * MARGIN, size);
}

static int64_t sample_count(bm_range range, int axis, int64_t most)
{
    int64_t length = range.hi[axis] - range.lo[axis] + 1;
    return length < most ? length : most;
}

static int64_t sample_offset(bm_range range, int axis, int64_t n, int64_t count)
{
    return count > 1 ? (range.hi[axis] - range.lo[axis]) * n / (count - 1) : 0;
}

/* Reads whole rows, so that a file is asked once for each. */
static bm_status sample_rows(const bmi_camera *view, const bm_block *block, bm_range range,
                             const int axes[2], double *xyz, const bmi_sheet *sampled)
{
    for (int64_t row = 0; row < sampled->rows; row++) {
        bm_range line = range;
        line.hi[axes[1]] = line.lo[axes[1]] += sample_offset(range, axes[1], row, sampled->rows);
        BMI_TRY(bm_block_copy_points(block, &line, &(bm_points){xyz, xyz + 1, xyz + 2, {3, 3, 3}}));
        for (int64_t column = 0; column < sampled->columns; column++) {
            int64_t at = sample_offset(range, axes[0], column, sampled->columns);
            sampled->spots[row * sampled->columns + column] =
                bmi_camera_project(view, xyz + 3 * at);
        }
    }
    return BM_OK;
}

bm_status bmi_sheet_sample(const bmi_camera *view, const bm_block *block, bm_range range,
                           int64_t most, bmi_sheet *sampled)
{
    int u = range.hi[0] > range.lo[0] ? 0 : range.hi[1] > range.lo[1] ? 1 : 2;
    int v = range.hi[(u + 1) % 3] > range.lo[(u + 1) % 3] ? (u + 1) % 3 : (u + 2) % 3;
    *sampled = (bmi_sheet){sample_count(range, u, most), sample_count(range, v, most), NULL};
    sampled->spots = bmi_alloc_zeroed((sampled->columns * sampled->rows), sizeof(bmi_vec));
    double *xyz = bmi_alloc_zeroed((range.hi[u] - range.lo[u] + 1), 3 * sizeof(double));
    bm_status status = sampled->spots && xyz
                           ? sample_rows(view, block, range, (int[]){u, v}, xyz, sampled)
                           : BM_ERROR_MEMORY;
    free(xyz);
    if (status != BM_OK) {
        free(sampled->spots);
        sampled->spots = NULL;
    }
    return status;
}
