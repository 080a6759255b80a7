#include "ops/walls/face.h"

#include <float.h>

/* Less than this cannot be squared without losing digits. */
static const double TINY = 1e-150;

/* By division, so that a vector along a coordinate axis comes out exact. */
static bool make_unit(bmi_vec *v)
{
    double length = bmi_vec_length(*v);
    *v = (bmi_vec){v->x / length, v->y / length, v->z / length};
    return length > TINY;
}

/* Two cross products leave a right angle even where `b` is all but parallel to `along`. */
static bmi_vec across(bmi_vec along, bmi_vec b)
{
    return bmi_vec_cross(bmi_vec_cross(along, b), along);
}

void bmi_axes_along(bmi_vec a, bmi_vec b, bmi_vec axes[3])
{
    a = make_unit(&a) ? a : (bmi_vec){1, 0, 0};
    bmi_vec aside = across(a, b);
    if (!make_unit(&aside) || fabs(bmi_vec_dot(aside, a)) > 4 * DBL_EPSILON) {
        aside = across(a, fabs(a.y) < 0.7 ? (bmi_vec){0, 1, 0} : (bmi_vec){1, 0, 0});
        make_unit(&aside);
    }
    axes[0] = a;
    axes[1] = aside;
    axes[2] = bmi_vec_cross(a, aside);
}

static bmi_wall_segment segment_of(bmi_vec step)
{
    double squared = bmi_vec_dot(step, step);
    return (bmi_wall_segment){step, squared > TINY * TINY ? 1 / squared : 0};
}

/* One that is no wider than rounding is left to its three sides. */
static void add_triangle(bmi_wall_face *face, bmi_vec a, bmi_vec b)
{
    bool in_order = bmi_vec_dot(a, a) >= bmi_vec_dot(b, b);
    bmi_vec longer = in_order ? a : b;
    bmi_vec shorter = in_order ? b : a;
    bmi_wall_triangle *triangle = &face->triangles[face->triangle_count];
    bmi_axes_along(longer, shorter, triangle->axes);
    double length = bmi_vec_dot(longer, triangle->axes[0]);
    double height = bmi_vec_dot(shorter, triangle->axes[1]);
    triangle->skew = bmi_vec_dot(shorter, triangle->axes[0]);
    triangle->per_length = 1 / length;
    triangle->per_height = 1 / height;
    face->triangle_count += height > 4 * DBL_EPSILON * length && height > TINY;
}

void bmi_wall_face_prepare(const bm_walls *walls, int64_t number, bmi_wall_face *face)
{
    /* Each runs the way of the indices, so two faces find the same distance to a rim they share. */
    static const int rims[4][2] = {{0, 1}, {2, 3}, {0, 2}, {1, 3}};
    const bmi_wall_patch *patch = bmi_wall_patch_of(walls, number);
    bmi_vec corners[4];
    bmi_vec sum = {0, 0, 0};
    for (int n = 0; n < 4; n++) {
        corners[n] = bmi_wall_corner(walls, patch, number, n);
        sum = bmi_vec_add(sum, bmi_vec_sub(corners[n], corners[0]));
    }
    face->centre = bmi_vec_scale(sum, 0.25);
    face->rim_count = patch->size[1] > 1 ? 4 : 1;
    face->spoke_count = patch->size[1] > 1 ? 4 : 0;
    face->triangle_count = 0;
    for (int n = 0; n < face->rim_count; n++) {
        face->starts[n] = corners[rims[n][0]];
        face->rims[n] = segment_of(bmi_vec_sub(corners[rims[n][1]], face->starts[n]));
    }
    for (int n = 0; n < face->spoke_count; n++) {
        face->spokes[n] =
            segment_of(bmi_vec_sub(bmi_vec_sub(corners[n], corners[0]), face->centre));
    }
    for (int n = 0; n < face->spoke_count; n++) {
        add_triangle(face, face->spokes[rims[n][0]].step, face->spokes[rims[n][1]].step);
    }
}

static bmi_vec shorter_of(bmi_vec a, bmi_vec b)
{
    return bmi_vec_dot(b, b) < bmi_vec_dot(a, a) ? b : a;
}

bmi_vec bmi_wall_face_offset(const bmi_wall_face *face, bmi_vec position)
{
    bmi_vec offset = bmi_vec_sub(position, face->starts[0]);
    bmi_vec from_centre = bmi_vec_sub(offset, face->centre);
    for (int n = 0; n < face->rim_count; n++) {
        bmi_vec from_start = bmi_vec_sub(position, face->starts[n]);
        offset = shorter_of(bmi_wall_segment_offset(&face->rims[n], from_start), offset);
    }
    for (int n = 0; n < face->spoke_count; n++) {
        offset = shorter_of(offset, bmi_wall_segment_offset(&face->spokes[n], from_centre));
    }
    for (int n = 0; n < face->triangle_count; n++) {
        bmi_vec normal = face->triangles[n].axes[2];
        if (bmi_wall_triangle_covers(&face->triangles[n], from_centre)) {
            offset = shorter_of(bmi_vec_scale(normal, bmi_vec_dot(from_centre, normal)), offset);
        }
    }
    return offset;
}
