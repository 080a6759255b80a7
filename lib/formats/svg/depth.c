/* A depth buffer with one sample for each pixel. */
#include "picture.h"

#include <math.h>

/* Lines are sampled more finely than the faces that they lie on, and outlines are set into their
 * block; so a line may lie this many pixels behind a face and still show. */
static const double SLACK = 5;

static double twice_area(bmi_vec a, bmi_vec b, double x, double y)
{
    return (b.x - a.x) * (y - a.y) - (b.y - a.y) * (x - a.x);
}

static int clamp(double value, int size)
{
    return (int)fmin(fmax(value, 0), size - 1);
}

static void fill_triangle(const bmi_depth_buffer *buffer, bmi_vec a, bmi_vec b, bmi_vec c,
                          int32_t owner)
{
    double area = twice_area(a, b, c.x, c.y);
    if (!(fabs(area) > 0)) {
        return;
    }
    int left = clamp(fmin(a.x, fmin(b.x, c.x)), buffer->width);
    int right = clamp(fmax(a.x, fmax(b.x, c.x)), buffer->width);
    int bottom = clamp(fmax(a.y, fmax(b.y, c.y)), buffer->height);
    for (int y = clamp(fmin(a.y, fmin(b.y, c.y)), buffer->height); y <= bottom; y++) {
        for (int x = left; x <= right; x++) {
            double wa = twice_area(b, c, x + 0.5, y + 0.5) / area;
            double wb = twice_area(c, a, x + 0.5, y + 0.5) / area;
            double z = wa * a.z + wb * b.z + (1 - wa - wb) * c.z;
            int64_t at = (int64_t)y * buffer->width + x;
            if (wa >= 0 && wb >= 0 && wa + wb <= 1 && z > buffer->depths[at]) {
                buffer->depths[at] = z;
                buffer->owners[at] = owner;
            }
        }
    }
}

bm_status bmi_depth_render(bmi_depth_buffer *buffer, const bmi_camera *view, bmi_seen_quad *quads,
                           int64_t count)
{
    size_t pixels = (size_t)view->width * (size_t)view->height;
    *buffer = (bmi_depth_buffer){view->width, view->height,
                                 bmi_alloc_zeroed((int64_t)pixels, sizeof(double)),
                                 bmi_alloc_zeroed((int64_t)pixels, sizeof(int32_t))};
    if (!buffer->depths || !buffer->owners || count >= INT32_MAX) {
        return BM_ERROR_MEMORY;
    }
    for (size_t n = 0; n < pixels; n++) {
        buffer->depths[n] = -INFINITY;
    }
    for (int32_t n = 0; n < count; n++) {
        const bmi_vec *corners = quads[n].corners;
        fill_triangle(buffer, corners[0], corners[1], corners[2], n + 1);
        fill_triangle(buffer, corners[0], corners[2], corners[3], n + 1);
    }
    for (size_t n = 0; n < pixels; n++) {
        if (buffer->owners[n]) {
            quads[buffer->owners[n] - 1].visible = true;
        }
    }
    return BM_OK;
}

/* The furthest of the pixels around counts, or a line on a steep face would flicker. */
bool bmi_depth_shows(const bmi_depth_buffer *buffer, bmi_vec point)
{
    for (int n = 0; n < 9; n++) {
        int row = n / 3;
        int x = clamp(point.x + n % 3 - 1, buffer->width);
        int y = clamp(point.y + row - 1, buffer->height);
        if (point.z + SLACK >= buffer->depths[(int64_t)y * buffer->width + x]) {
            return true;
        }
    }
    return false;
}

void bmi_depth_free(bmi_depth_buffer *buffer)
{
    free(buffer->depths);
    free(buffer->owners);
}
