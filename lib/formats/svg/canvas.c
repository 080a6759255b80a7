/* The SVG elements of a plot. */
#include "picture.h"

#include "support/number/number.h"

#include <math.h>

/* In pixels: the step at which a line's visibility is tested, and how far it may be straightened.
 */
static const double PROBE_STEP = 2;
static const double FLATNESS = 0.1;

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
static bmi_shown_real pixels(double value)
{
    return bmi_show_real(round(value * 10) / 10 + 0.0);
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

/* A new path begins at each change of colour, and often enough for viewers that limit its length.
 */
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

static void stroke_to_last(pen *self)
{
    enum { STROKES_IN_A_PATH = 5000 };
    bmi_canvas *out = self->out;
    if (!self->moved) {
        if (out->colour != self->colour || out->strokes > STROKES_IN_A_PATH) {
            end_path(out);
        }
        if (!out->strokes) {
            bmi_sink_format(out->sink, "<path stroke=\"#%06" PRIx32 "\" d=\"",
                            out->colour = self->colour);
        }
        bmi_sink_format(out->sink, "M%s %s", pixels(self->anchor.x).text,
                        pixels(self->anchor.y).text);
        self->moved = true;
    }
    bmi_sink_format(out->sink, " %s %s", pixels(self->last.x).text, pixels(self->last.y).text);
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

static bmi_vec between(bmi_vec a, bmi_vec b, double t)
{
    return (bmi_vec){a.x + t * (b.x - a.x), a.y + t * (b.y - a.y), a.z + t * (b.z - a.z)};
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
        int steps = 1 + (int)(fmin(length, picture->width + picture->height) / PROBE_STEP);
        for (int n = self->down; n <= steps; n++) {
            move(self, between(from, to, span[0] + (span[1] - span[0]) * n / steps), stretch);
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

static double depth_of(const bmi_seen_quad *face)
{
    return face->corners[0].z + face->corners[1].z + face->corners[2].z + face->corners[3].z;
}

static int furthest_first(const void *left, const void *right)
{
    return (depth_of(left) > depth_of(right)) - (depth_of(left) < depth_of(right));
}

void bmi_canvas_quads(bmi_canvas *out, bmi_seen_quad *quads, int64_t count)
{
    size_t shown = 0;
    for (int64_t n = 0; n < count; n++) {
        if (quads[n].visible && quads[n].filled && isfinite(depth_of(&quads[n]))) {
            quads[shown++] = quads[n];
        }
    }
    if (shown == 0) {
        return;
    }
    bmi_sort(quads, (int64_t)shown, sizeof *quads, furthest_first);
    /* The stroke closes the hairlines that smoothing leaves between neighbours. */
    bmi_sink_text(out->sink, "<g id=\"faces\">\n");
    for (const bmi_seen_quad *face = quads; face < quads + shown; face++) {
        bmi_sink_format(out->sink, "<path fill=\"#%06" PRIx32 "\" stroke=\"#%06" PRIx32 "\" d=\"",
                        face->colour, face->colour);
        for (int n = 0; n < 4; n++) {
            bmi_sink_format(out->sink, "%c%s %s", n ? ' ' : 'M', pixels(face->corners[n].x).text,
                            pixels(face->corners[n].y).text);
        }
        bmi_sink_text(out->sink, "z\"/>\n");
    }
    bmi_sink_text(out->sink, "</g>\n");
}

/* XML has no way to hold a control character, U+FFFE or U+FFFF. Stray bytes count as Latin-1. */
static void print_text(bmi_sink *sink, const char *text)
{
    char start[4 * (BMI_PLOT_LABEL_LENGTH + 1) + 1];
    char clean[3 * sizeof start];
    snprintf(start, sizeof start, "%s", text);
    (void)bm_clean_text(start, clean, sizeof clean);
    int shown = 0;
    for (const char *next = clean; *next; next++) {
        if ((*next & 0xc0) != 0x80 && shown++ == BMI_PLOT_LABEL_LENGTH) {
            bmi_sink_text(sink, "...");
            break;
        }
        if (strchr("<>&", *next)) {
            bmi_sink_format(sink, "&#%d;", *next);
        } else {
            bmi_sink_char(sink, *next);
        }
    }
}

void bmi_canvas_label(bmi_canvas *out, int x, int y, bool bold, const char *text)
{
    bmi_sink_format(out->sink, "<text x=\"%d\" y=\"%d\" fill=\"#222\"%s>", x, y,
                    bold ? " font-weight=\"bold\"" : "");
    print_text(out->sink, text);
    bmi_sink_text(out->sink, "</text>\n");
}

void bmi_canvas_swatch(bmi_canvas *out, int x, int y, uint32_t colour, bool is_line)
{
    bmi_sink_format(
        out->sink, "<rect x=\"%d\" y=\"%d\" width=\"18\" height=\"%d\" fill=\"#%06" PRIx32 "\"/>\n",
        x, y - (is_line ? 6 : 11), is_line ? 3 : 12, colour);
}

void bmi_canvas_axes(bmi_canvas *out, const bmi_camera *view, int x, int y)
{
    enum { ARM = 20 };
    for (int axis = 0; axis < 3; axis++) {
        double dx = view->rows[0][axis];
        double dy = view->rows[1][axis];
        double scale = ARM / hypot(hypot(dx, dy), view->rows[2][axis]);
        if (hypot(dx, dy) * scale > 1) {
            bmi_sink_format(out->sink, "<path stroke=\"#222\" d=\"M%d %dl%s %s\"/>\n", x, y,
                            pixels(dx * scale).text, pixels(dy * scale).text);
            double beyond = scale + 8 / hypot(dx, dy);
            bmi_canvas_label(out, x - 4 + (int)(dx * beyond), y + 4 + (int)(dy * beyond), false,
                             (char[]){"xyz"[axis], '\0'});
        }
    }
}
