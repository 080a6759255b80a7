#include "ops/mesher/coons.h"

bm_status bmi_rims_new(const int64_t intervals[2], bmi_rims *rims)
{
    int64_t count = 2 * (intervals[0] + intervals[1] + 2);
    *rims = (bmi_rims){.intervals = {intervals[0], intervals[1]}};
    if (BMI_NEW_ZEROED(rims->nodes[0], count) != BM_OK ||
        BMI_NEW(rims->shares[0], count) != BM_OK) {
        free(rims->nodes[0]);
        return BM_ERROR_MEMORY;
    }
    for (int rim = 1; rim < 4; rim++) {
        rims->nodes[rim] = rims->nodes[rim - 1] + intervals[(rim - 1) / 2] + 1;
        rims->shares[rim] = rims->shares[rim - 1] + intervals[(rim - 1) / 2] + 1;
    }
    return BM_OK;
}

void bmi_rims_free(bmi_rims *rims)
{
    free(rims->nodes[0]);
    free(rims->shares[0]);
}

bool bmi_measure_row(const bmi_vec *nodes, int64_t intervals, double *shares)
{
    shares[0] = 0;
    for (int64_t n = 1; n <= intervals; n++) {
        shares[n] = shares[n - 1] + bmi_vec_distance(nodes[n - 1], nodes[n]);
    }
    double length = shares[intervals];
    for (int64_t n = 1; n <= intervals; n++) {
        shares[n] = length > 0 ? shares[n] / length : (double)n / (double)intervals;
    }
    return length > 0;
}

/* A collapsed rim takes after the one opposite. */
void bmi_rims_measure(bmi_rims *rims)
{
    bool has_length[4];
    for (int rim = 0; rim < 4; rim++) {
        has_length[rim] =
            bmi_measure_row(rims->nodes[rim], rims->intervals[rim / 2], rims->shares[rim]);
    }
    for (int rim = 0; rim < 4; rim++) {
        if (!has_length[rim]) {
            memcpy(rims->shares[rim], rims->shares[rim ^ 1],
                   (size_t)(rims->intervals[rim / 2] + 1) * sizeof(double));
        }
    }
}

/* Where the line between equal indices of bottom and top crosses that of left and right. */
void bmi_rims_blend(const bmi_rims *rims, int64_t i, int64_t j, double uv[2])
{
    double bottom = rims->shares[0][i];
    double left = rims->shares[2][j];
    double u_lean = rims->shares[1][i] - bottom;
    double v_lean = rims->shares[3][j] - left;
    double scale = 1 / fmax(1 - u_lean * v_lean, 1e-12);
    uv[0] = (bottom + left * u_lean) * scale;
    uv[1] = (left + bottom * v_lean) * scale;
}

/* In this form, a coordinate that is the same on all rims comes out exactly. */
bmi_vec bmi_coons(const bmi_vec on_rims[4], const bmi_vec corners[4], const double uv[2])
{
    bmi_vec left = bmi_vec_sub(on_rims[2], bmi_vec_mix(corners[0], corners[2], uv[1]));
    bmi_vec right = bmi_vec_sub(on_rims[3], bmi_vec_mix(corners[1], corners[3], uv[1]));
    return bmi_vec_add(bmi_vec_mix(on_rims[0], on_rims[1], uv[1]), bmi_vec_mix(left, right, uv[0]));
}

bmi_vec bmi_rims_at(const bmi_rims *rims, int64_t i, int64_t j)
{
    bmi_vec *const *nodes = rims->nodes;
    int64_t last = rims->intervals[0];
    double uv[2];
    bmi_rims_blend(rims, i, j, uv);
    return bmi_coons((bmi_vec[]){nodes[0][i], nodes[1][i], nodes[2][j], nodes[3][j]},
                     (bmi_vec[]){nodes[0][0], nodes[0][last], nodes[1][0], nodes[1][last]}, uv);
}
