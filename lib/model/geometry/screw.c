#include "model/geometry/screw.h"

#include "support/number/number.h"

#include <stdio.h>
#include <string.h>

/* Less than this, in radians or as a share of a length, is the error of single precision. */
static const double NOISE = 3e-7;

void bmi_sine_and_cosine(double degrees, double *sine, double *cosine)
{
    degrees = fmod(degrees, 360);
    double quarters = round(degrees / 90);
    double rest = (degrees - 90 * quarters) * (M_PI / 180);
    const double sines[4] = {sin(rest), cos(rest), -sin(rest), -cos(rest)};
    *sine = sines[(int)quarters & 3];
    *cosine = sines[((int)quarters + 1) & 3];
}

static bmi_vec without_noise(bmi_vec v, double noise)
{
    return (bmi_vec){fabs(v.x) > noise ? v.x : 0, fabs(v.y) > noise ? v.y : 0,
                     fabs(v.z) > noise ? v.z : 0};
}

/* Near a half turn only the symmetric part of the matrix tells the axis. */
static bmi_vec axis_of_wide_turn(const double r[3][3], double cosine, bmi_vec skew)
{
    int a = r[1][1] > r[0][0] ? 1 : 0;
    a = r[2][2] > r[a][a] ? 2 : a;
    double row[3];
    for (int b = 0; b < 3; b++) {
        row[b] = (r[a][b] + r[b][a]) / 2 - (a == b ? cosine : 0);
    }
    bmi_vec axis = {row[0], row[1], row[2]};
    return bmi_vec_scale(axis, bmi_vec_dot(axis, skew) < 0 ? -1 : 1);
}

bmi_screw bmi_screw_of(const bm_motion *motion)
{
    const double(*r)[3] = motion->rotation;
    bmi_vec shift = {motion->shift[0], motion->shift[1], motion->shift[2]};
    bmi_vec skew = {r[2][1] - r[1][2], r[0][2] - r[2][0], r[1][0] - r[0][1]};
    double cosine = (r[0][0] + r[1][1] + r[2][2] - 1) / 2;
    double radians = atan2(bmi_vec_length(skew) / 2, cosine);
    if (radians <= NOISE) {
        return (bmi_screw){.axis = {0, 0, 1}, .shift = shift};
    }
    bmi_vec axis = bmi_vec_unit(cosine < 0 ? axis_of_wide_turn(r, cosine, skew) : skew);
    axis = without_noise(axis, NOISE);
    double length = bmi_vec_length(axis);
    axis = (bmi_vec){axis.x / length, axis.y / length, axis.z / length};
    bmi_vec along = bmi_vec_scale(axis, bmi_vec_dot(axis, shift));
    bmi_vec chord = bmi_vec_sub(shift, along); /* from the origin to its image */
    bmi_vec inward = bmi_vec_scale(bmi_vec_cross(axis, chord), 1 / tan(radians / 2));
    return (bmi_screw){axis, radians * (180 / M_PI), bmi_vec_scale(bmi_vec_add(chord, inward), 0.5),
                       without_noise(along, NOISE * bmi_vec_length(shift))};
}

bm_motion bmi_screw_motion(const bmi_screw *screw, double times)
{
    double sine;
    double cosine;
    bmi_sine_and_cosine(screw->degrees * times, &sine, &cosine);
    const double u[3] = {screw->axis.x, screw->axis.y, screw->axis.z};
    const double cross[3][3] = {{0, -u[2], u[1]}, {u[2], 0, -u[0]}, {-u[1], u[0], 0}};
    bm_motion motion = bmi_motion_identity();
    for (int row = 0; (sine != 0 || cosine != 1) && row < 3; row++) {
        for (int column = 0; column < 3; column++) {
            double along = u[row] * u[column];
            motion.rotation[row][column] =
                along + cosine * ((row == column) - along) + sine * cross[row][column] + 0.0;
        }
    }
    bmi_vec shift = bmi_vec_add(bmi_vec_sub(screw->centre, bmi_motion_turn(&motion, screw->centre)),
                                bmi_vec_scale(screw->shift, times));
    memcpy(motion.shift, (double[3]){shift.x + 0.0, shift.y + 0.0, shift.z + 0.0},
           sizeof motion.shift);
    return motion;
}

typedef struct vector_words {
    char text[64];
} vector_words;

static bmi_shown_real briefly(double value)
{
    bmi_shown_real shown;
    bmi_format_float(shown.text, (float)value + 0.0F);
    return shown;
}

static vector_words vector_text(bmi_vec v)
{
    vector_words words;
    snprintf(words.text, sizeof words.text, "(%.16s, %.16s, %.16s)", briefly(v.x).text,
             briefly(v.y).text, briefly(v.z).text);
    return words;
}

bmi_screw_words bmi_screw_text(const bmi_screw *screw)
{
    bmi_screw_words words;
    bool shifts = bmi_vec_length(screw->shift) > 0;
    if (screw->degrees == 0) {
        snprintf(words.text, sizeof words.text, "a shift by %s", vector_text(screw->shift).text);
        return words;
    }
    const bmi_vec u = screw->axis;
    const char *letter = u.x == 1 ? "x" : u.y == 1 ? "y" : u.z == 1 ? "z" : NULL;
    bool is_off = bmi_vec_length(screw->centre) > 0;
    snprintf(words.text, sizeof words.text, "%.16s degrees about %s%s%s%s%s",
             briefly(screw->degrees).text, letter ? letter : vector_text(u).text,
             is_off ? " through " : "", is_off ? vector_text(screw->centre).text : "",
             shifts ? " and a shift by " : "", shifts ? vector_text(screw->shift).text : "");
    return words;
}
