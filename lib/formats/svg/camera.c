/* An orthographic view, and the points of blocks as it sees them. */
#include "picture.h"

bmi_vec bmi_camera_project(const bmi_camera *view, const double xyz[3])
{
    double seen[3];
    for (int n = 0; n < 3; n++) {
        const double *row = view->rows[n];
        seen[n] = row[0] * xyz[0] + row[1] * xyz[1] + row[2] * xyz[2] + row[3];
    }
    return (bmi_vec){seen[0], seen[1], seen[2]};
}

bool bmi_camera_sees(const bmi_camera *view, bmi_vec spot)
{
    return spot.x >= 0 && spot.x < view->width && spot.y >= 0 && spot.y < view->height;
}

bmi_camera bmi_camera_aim(double azimuth, double elevation, bool y_is_up)
{
    double a = azimuth * M_PI / 180;
    double e = elevation * M_PI / 180;
    bmi_camera view = {.rows = {{-sin(a), cos(a), 0, 0},
                                {sin(e) * cos(a), sin(e) * sin(a), -cos(e), 0},
                                {cos(e) * cos(a), cos(e) * sin(a), sin(e), 0}}};
    for (int n = 0; y_is_up && n < 3; n++) {
        double across = view.rows[n][1];
        view.rows[n][1] = view.rows[n][2];
        view.rows[n][2] = -across;
    }
    return view;
}

void bmi_camera_fit(bmi_camera *view, bmi_vec low, bmi_vec high, int size, int margin)
{
    const double lows[3] = {low.x, low.y, low.z};
    double extent = fmax(high.x - low.x, high.y - low.y);
    double scale = extent > 0 ? (size - 2 * margin) / extent : 1;
    for (int n = 0; n < 3; n++) {
        for (int c = 0; c < 3; c++) {
            view->rows[n][c] *= scale;
        }
        view->rows[n][3] = margin - lows[n] * scale;
    }
    view->width = (int)fmin(fmax(round((high.x - low.x) * scale), 0) + 2 * margin, size);
    view->height = (int)fmin(fmax(round((high.y - low.y) * scale), 0) + 2 * margin, size);
}

/* The index of a sheet's column (`way` 0) or row (1). */
static int64_t index_of(const bmi_sheet *sheet, bm_range range, int way, int64_t n)
{
    int axis = sheet->axes[way];
    return bmi_min(range.lo[axis] + bmi_max(n, 0) * sheet->steps[way], range.hi[axis]);
}

/* Reads whole rows, so that a file is asked once for each. */
static bm_status sample_rows(const bmi_camera *view, const bm_block *block, bm_range range,
                             double *xyz, const bmi_sheet *sheet)
{
    for (int64_t row = 0; row < sheet->rows; row++) {
        bm_range line = range;
        line.hi[sheet->axes[1]] = line.lo[sheet->axes[1]] = index_of(sheet, range, 1, row);
        BMI_TRY(bm_block_copy_points(block, &line, &(bm_points){xyz, xyz + 1, xyz + 2, {3, 3, 3}}));
        for (int64_t column = 0; column < sheet->columns; column++) {
            const double *point =
                xyz + 3 * (index_of(sheet, range, 0, column) - range.lo[sheet->axes[0]]);
            sheet->spots[row * sheet->columns + column] =
                view ? bmi_camera_project(view, point) : (bmi_vec){point[0], point[1], point[2]};
        }
    }
    return BM_OK;
}

bm_status bmi_sheet_sample(const bmi_camera *view, const bm_block *block, bm_range range,
                           int64_t step, int64_t most, bmi_sheet *sampled)
{
    int u = range.hi[0] > range.lo[0] ? 0 : range.hi[1] > range.lo[1] ? 1 : 2;
    int v = range.hi[(u + 1) % 3] > range.lo[(u + 1) % 3] ? (u + 1) % 3 : (u + 2) % 3;
    *sampled = (bmi_sheet){.axes = {u, v}};
    for (int way = 0; way < 2; way++) {
        int64_t cells = bmi_range_length(range, sampled->axes[way]) - 1;
        int64_t each = sampled->steps[way] = bmi_max(step, (cells + most - 2) / (most - 1));
        *(way ? &sampled->rows : &sampled->columns) = (cells + each - 1) / each + 1;
    }
    double *xyz;
    BMI_TRY(BMI_NEW(xyz, 3 * bmi_range_length(range, u)));
    bm_status status = BMI_NEW_ZEROED(sampled->spots, sampled->columns * sampled->rows);
    status = status == BM_OK ? sample_rows(view, block, range, xyz, sampled) : status;
    free(xyz);
    if (status != BM_OK) {
        free(sampled->spots);
        sampled->spots = NULL;
    }
    return status;
}

/* Whether the cell that ends at `corner` may reach into the picture. It stands for many, so it may
 * bulge. */
static bool reaches_in(const bmi_camera *view, const bmi_vec *corner, int64_t columns)
{
    bmi_aabb box = BMI_NO_AABB;
    for (int n = 0; n < 4; n++) {
        bmi_aabb_add(&box, corner[-(n % 2) - n / 2 * columns]);
    }
    double bulge = fmax(bmi_aabb_width(&box, 0), bmi_aabb_width(&box, 1)) / 4;
    return box.hi[0] > -bulge && box.lo[0] < view->width + bulge && box.hi[1] > -bulge &&
           box.lo[1] < view->height + bulge;
}

bm_status bmi_sheet_crop(const bmi_camera *view, const bm_block *block, bm_range *range)
{
    enum { SAMPLES = 65 };
    const bm_range whole = *range;
    bmi_sheet sheet;
    BMI_TRY(bmi_sheet_sample(view, block, whole, 1, SAMPLES, &sheet));
    for (int way = 0; way < 2; way++) {
        range->lo[sheet.axes[way]] = INT32_MAX;
        range->hi[sheet.axes[way]] = 0;
    }
    for (int64_t n = sheet.columns; n < sheet.columns * sheet.rows; n++) {
        const int64_t at[2] = {n % sheet.columns, n / sheet.columns};
        bool is_in = at[0] > 0 && reaches_in(view, sheet.spots + n, sheet.columns);
        for (int way = 0; is_in && way < 2; way++) {
            int axis = sheet.axes[way];
            range->lo[axis] = bmi_min(range->lo[axis], index_of(&sheet, whole, way, at[way] - 1));
            range->hi[axis] = bmi_max(range->hi[axis], index_of(&sheet, whole, way, at[way]));
        }
    }
    free(sheet.spots);
    return BM_OK;
}
