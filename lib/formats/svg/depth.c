/* A depth buffer with one sample for each pixel. */
#include "canvas.h"

/* Lines are sampled more finely than the faces that they lie on, and outlines are set into their
 * block; so a line may lie this many pixels behind a face and still show. */
static const double SLACK = 5;

static int clamp(double value, int size)
{
    return (int)fmin(fmax(value, 0), size - 1);
}

/* The least and greatest x at which a triangle's edges cross the height `y`. */
static void find_span(const bmi_vec corners[3], double y, double span[2])
{
    span[0] = INFINITY;
    span[1] = -INFINITY;
    for (int n = 0; n < 3; n++) {
        bmi_vec from = corners[n];
        bmi_vec to = corners[(n + 1) % 3];
        if ((from.y <= y) != (to.y <= y)) {
            double x = from.x + (y - from.y) / (to.y - from.y) * (to.x - from.x);
            span[0] = bmi_smaller(span[0], x);
            span[1] = bmi_larger(span[1], x);
        }
    }
}

static void fill_triangle(const bmi_depth_buffer *buffer, bmi_vec a, bmi_vec b, bmi_vec c,
                          int32_t owner)
{
    const double hair = 1e-6; /* so that no pixel falls between two triangles */
    bmi_vec normal = bmi_vec_cross(bmi_vec_sub(b, a), bmi_vec_sub(c, a));
    if (!isnormal(normal.z)) {
        return;
    }
    int bottom = clamp(fmax(a.y, fmax(b.y, c.y)), buffer->height);
    for (int y = clamp(fmin(a.y, fmin(b.y, c.y)), buffer->height); y <= bottom; y++) {
        double span[2];
        find_span((bmi_vec[]){a, b, c}, y + 0.5, span);
        int end = clamp(span[1] + 0.5 + hair, buffer->width + 1);
        for (int x = clamp(span[0] + 0.5 - hair, buffer->width + 1); x < end; x++) {
            double z = a.z - (normal.x * (x + 0.5 - a.x) + normal.y * (y + 0.5 - a.y)) / normal.z;
            int64_t at = (int64_t)y * buffer->width + x;
            if (z > buffer->depths[at]) {
                buffer->depths[at] = z;
                buffer->owners[at] = owner;
            }
        }
    }
}

bm_status bmi_depth_render(bmi_depth_buffer *buffer, const bmi_camera *view, bmi_seen_quad *quads,
                           int64_t count)
{
    int64_t pixels = (int64_t)view->width * view->height;
    *buffer = (bmi_depth_buffer){.width = view->width, .height = view->height};
    BMI_TRY(count < INT32_MAX ? BM_OK : BMI_FAIL(BM_ERROR_LIMIT, "too many faces to draw"));
    BMI_TRY(BMI_NEW(buffer->depths, pixels));
    BMI_TRY(BMI_NEW_ZEROED(buffer->owners, pixels));
    for (int64_t n = 0; n < pixels; n++) {
        buffer->depths[n] = -INFINITY;
    }
    for (int32_t n = 0; n < count; n++) {
        const bmi_vec *corners = quads[n].corners;
        fill_triangle(buffer, corners[0], corners[1], corners[2], n + 1);
        fill_triangle(buffer, corners[0], corners[2], corners[3], n + 1);
    }
    for (int64_t n = 0; n < pixels; n++) {
        if (buffer->owners[n]) {
            quads[buffer->owners[n] - 1].visible = true;
        }
    }
    return BM_OK;
}

/* The furthest of the pixels around counts, or a line on a steep face would flicker. */
bool bmi_depth_shows(const bmi_depth_buffer *buffer, bmi_vec spot)
{
    for (int n = 0; n < 9 && !buffer->is_transparent; n++) {
        int row = n / 3;
        int x = clamp(spot.x + n % 3 - 1, buffer->width);
        int y = clamp(spot.y + row - 1, buffer->height);
        if (spot.z + SLACK >= buffer->depths[(int64_t)y * buffer->width + x]) {
            return true;
        }
    }
    return buffer->is_transparent;
}

void bmi_depth_free(bmi_depth_buffer *buffer)
{
    free(buffer->depths);
    free(buffer->owners);
}
