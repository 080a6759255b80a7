/* The SVG elements of lines and faces. */
#include "canvas.h"

#include "support/number/number.h"

#include <float.h>

/* In pixels: the step at which a line's visibility is tested, and how far it may be straightened.
 */
static const double PROBE_STEP = 2;
static const double FLATNESS = 0.1;
static const double LAYER_DEPTH = 4;

/* Draws a line through the points that it is given, leaving out those that a straight stroke meets
 * anyway: `spread` is the range of directions from the anchor that passes near all of them. */
typedef struct pen {
    bmi_canvas *out;
    uint32_t colour;
    bool down;
    bool moved;
    bmi_vec anchor, last;
    double heading, spread[2], reach;
} pen;

/* To a tenth of a pixel, whatever the locale. */
static void print_spot(const bmi_canvas *out, char before, bmi_vec spot)
{
    bmi_sink_char(out->sink, before);
    bmi_sink_text(out->sink, bmi_show_real(round(spot.x * 10) / 10 + 0.0).text);
    bmi_sink_char(out->sink, ' ');
    bmi_sink_text(out->sink, bmi_show_real(round(spot.y * 10) / 10 + 0.0).text);
}

void bmi_canvas_begin(bmi_canvas *out, int width, int height, int page_width, int page_height)
{
    bmi_sink_format(out->sink,
                    "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
                    "viewBox=\"0 0 %d %d\" font-family=\"sans-serif\" font-size=\"13\" "
                    "stroke-linejoin=\"round\" stroke-linecap=\"round\">\n"
                    "<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n"
                    "<svg width=\"%d\" height=\"%d\">\n",
                    page_width, page_height, page_width, page_height, width, height);
}

void bmi_canvas_end(bmi_canvas *out)
{
    bmi_sink_text(out->sink, "</svg>\n");
}

void bmi_canvas_begin_lines(bmi_canvas *out, const char *name, double width, double opacity)
{
    bmi_sink_format(out->sink, "<g id=\"%s\" fill=\"none\" stroke-width=\"%s\" opacity=\"%s\">\n",
                    name, bmi_show_real(width).text, bmi_show_real(opacity).text);
}

static void end_path(bmi_canvas *out)
{
    bmi_sink_text(out->sink, out->strokes ? "\"/>\n" : "");
    out->strokes = 0;
}

void bmi_canvas_end_lines(bmi_canvas *out)
{
    end_path(out);
    bmi_sink_text(out->sink, "</g>\n");
}

/* A new path begins at each change of colour, and often enough for viewers that limit its length.
 */
static void take_colour(bmi_canvas *out, uint32_t colour, bool fills)
{
    enum { STROKES_IN_A_PATH = 5000 };
    if (out->colour != colour || out->strokes > STROKES_IN_A_PATH) {
        end_path(out);
    }
    if (!out->strokes) {
        bmi_sink_format(out->sink, "<path stroke=\"#%06" PRIx32, out->colour = colour);
        if (fills) {
            bmi_sink_format(out->sink, "\" fill=\"#%06" PRIx32, colour);
        }
        bmi_sink_text(out->sink, "\" d=\"");
    }
}

static void stroke_to_last(pen *self)
{
    bmi_canvas *out = self->out;
    if (!self->moved) {
        take_colour(out, self->colour, false);
        print_spot(out, 'M', self->anchor);
        self->moved = true;
    }
    print_spot(out, ' ', self->last);
    out->strokes++;
    self->anchor = self->last;
    self->reach = 0;
}

static void lift(pen *self)
{
    if (self->down && self->reach > 0) {
        stroke_to_last(self);
    }
    self->down = self->moved = false;
}

/* Whether the current stroke can be extended to the point; if so, narrows its directions. */
static bool extends(pen *self, bmi_vec to)
{
    double reach = hypot(to.x - self->anchor.x, to.y - self->anchor.y);
    double heading = atan2(to.y - self->anchor.y, to.x - self->anchor.x);
    if (self->reach == 0) {
        self->heading = heading;
        self->spread[0] = -M_PI;
        self->spread[1] = M_PI;
    }
    double turn = remainder(heading - self->heading, 2 * M_PI);
    if (reach < self->reach || turn < self->spread[0] || turn > self->spread[1]) {
        return false;
    }
    if (reach > FLATNESS) {
        self->spread[0] = fmax(self->spread[0], turn - FLATNESS / reach);
        self->spread[1] = fmin(self->spread[1], turn + FLATNESS / reach);
        self->reach = reach;
    }
    return true;
}

static void move(pen *self, bmi_vec to, bmi_stretch stretch)
{
    if (bmi_depth_shows(self->out->depth, to) != (stretch == BMI_STRETCH_VISIBLE)) {
        lift(self);
    } else if (!self->down) {
        self->down = true;
        self->anchor = to;
        self->reach = 0;
    } else if (!extends(self, to)) {
        stroke_to_last(self);
        extends(self, to);
    }
    self->last = to;
}

/* Narrows the span of a segment to where one of its coordinates lies in the picture. */
static void clip(double from, double to, double size, double span[2])
{
    if (from != to) {
        double enter = (-PROBE_STEP - from) / (to - from);
        double leave = (size + PROBE_STEP - from) / (to - from);
        span[0] = fmax(span[0], fmin(enter, leave));
        span[1] = fmin(span[1], fmax(enter, leave));
    } else if (from < 0 || from > size) {
        span[1] = -1;
    }
}

static void trace(pen *self, bmi_vec from, bmi_vec to, bmi_stretch stretch)
{
    const bmi_depth_buffer *picture = self->out->depth;
    double span[2] = {0, 1};
    clip(from.x, to.x, picture->width, span);
    clip(from.y, to.y, picture->height, span);
    double length = hypot(to.x - from.x, to.y - from.y) * (span[1] - span[0]);
    if (span[0] > 0 || span[0] > span[1] || !isfinite(length)) {
        lift(self);
    }
    if (span[0] <= span[1] && isfinite(length)) {
        double probed =
            picture->is_transparent ? 0 : fmin(length, picture->width + picture->height);
        int steps = 1 + (int)(probed / PROBE_STEP);
        for (int n = self->down; n <= steps; n++) {
            move(self, bmi_vec_mix(from, to, span[0] + (span[1] - span[0]) * n / steps), stretch);
        }
    }
}

void bmi_canvas_line(bmi_canvas *out, const bmi_vec *spots, int64_t count, int64_t step,
                     uint32_t colour, bmi_stretch stretch)
{
    pen self = {.out = out, .colour = colour};
    for (int64_t n = 1; n < count; n++) {
        trace(&self, spots[(n - 1) * step], spots[n * step], stretch);
    }
    lift(&self);
}

/* Quads are painted in thin layers, so that those of one colour can share a path. */
static double layer_of(const bmi_seen_quad *quad)
{
    const bmi_vec *corners = quad->corners;
    double depth = (corners[0].z + corners[1].z + corners[2].z + corners[3].z) / 4;
    return quad->is_backdrop ? -DBL_MAX : floor(depth / LAYER_DEPTH);
}

static int furthest_first(const void *left, const void *right)
{
    const bmi_seen_quad *a = left;
    const bmi_seen_quad *b = right;
    int order = (layer_of(a) > layer_of(b)) - (layer_of(a) < layer_of(b));
    return order ? order : bmi_compare(a->colour, b->colour);
}

/* All go the same way round, or two that overlap would leave a hole. */
static void add_quad(bmi_canvas *out, const bmi_seen_quad *quad)
{
    const bmi_vec *corners = quad->corners;
    bool turned =
        bmi_vec_cross(bmi_vec_sub(corners[2], corners[0]), bmi_vec_sub(corners[3], corners[1])).z <
        0;
    for (int n = 0; n < 4; n++) {
        print_spot(out, n ? ' ' : 'M', corners[turned ? 3 - n : n]);
    }
    bmi_sink_char(out->sink, 'z');
    out->strokes += 4;
}

void bmi_canvas_quads(bmi_canvas *out, bmi_seen_quad *quads, int64_t count)
{
    int64_t shown = 0;
    for (int64_t n = 0; n < count; n++) {
        if (quads[n].visible && quads[n].filled) {
            quads[shown++] = quads[n];
        }
    }
    if (shown == 0) {
        return;
    }
    bmi_sort(quads, shown, sizeof *quads, furthest_first);
    bmi_sink_text(out->sink, "<g id=\"faces\">\n");
    for (const bmi_seen_quad *quad = quads; quad < quads + shown; quad++) {
        /* The stroke closes the hairlines that smoothing leaves between neighbours. */
        take_colour(out, quad->colour, true);
        add_quad(out, quad);
    }
    bmi_canvas_end_lines(out);
}
