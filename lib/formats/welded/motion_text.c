#include "motion_text.h"

#include "../common/periodic.h"

#include <math.h>
#include <stdio.h>

enum { DIGITS = 13 };

static bm_motion in_file_axes(const bmi_welded *mesh, const bm_motion *motion)
{
    const int *axes = mesh->axes;
    const double *signs = mesh->signs;
    bm_motion moved;
    for (int r = 0; r < 3; r++) {
        for (int c = 0; c < 3; c++) {
            moved.rotation[r][c] = signs[r] * signs[c] * motion->rotation[axes[r]][axes[c]];
        }
        moved.shift[r] = signs[r] * motion->shift[axes[r]];
    }
    return moved;
}

/* Whatever the locale puts between the digits becomes a point. */
static char *put_real(char *out, double value)
{
    char text[BMI_TRIPLE_ROOM / 3 - 2];
    snprintf(text, sizeof text, "%.15g", value);
    for (const char *at = text; *at;) {
        size_t foreign = strcspn(at, "0123456789e+-");
        *out++ = (char)(foreign ? '.' : *at);
        at += foreign ? foreign : 1;
    }
    *out = '\0';
    return out;
}

/* Rounds to the digits of a number as large as `size`. False if that leaves only zeros. */
static bool show(const double values[3], double factor, double size, char *text)
{
    double scale = pow(10, DIGITS - ceil(log10(size)));
    bool is_any = false;
    for (int c = 0; c < 3; c++) {
        double rounded = round(values[c] * factor * scale) / scale + 0.0;
        text = put_real(stpcpy(text, c ? ", " : ""), rounded);
        is_any |= rounded != 0;
    }
    return is_any;
}

bmi_motion_text bmi_motion_text_of(const bmi_welded *mesh, const bm_weld_group *patch)
{
    bm_motion motion = in_file_axes(mesh, &patch->motion);
    bmi_periodic parts = bmi_periodic_of(&motion);
    double size = 1e-200;
    for (int n = 0; n < 6; n++) {
        size = fmax(size, fabs(mesh->totals->bounds[n]));
    }
    bmi_motion_text text;
    show(parts.centre, 1, size, text.centre);
    show(parts.shift, 1, size, text.shift);
    text.turns = show(parts.angle, 180 / M_PI, 100, text.degrees);
    return text;
}
