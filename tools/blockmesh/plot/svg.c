/* The SVG elements of a plot. */
#include "plot.h"
#include "utf8.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* In pixels: the step at which a line's visibility is tested, and how far it may be straightened.
 */
static const double PROBE_STEP = 2;
static const double FLATNESS = 0.1;

/* Draws a line through the points that it is given, leaving out those that a straight stroke meets
 * anyway: `spread` is the range of directions from the anchor that passes near all of them. */
typedef struct pen {
    svg *out;
    uint32_t colour;
    bool down;
    bool moved;
    spot anchor, last;
    double heading, spread[2], reach;
} pen;

void svg_begin(svg *out, int width, int height, int page_width, int page_height)
{
    fprintf(out->file,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
            "viewBox=\"0 0 %d %d\" font-family=\"sans-serif\" font-size=\"13\" "
            "stroke-linejoin=\"round\" stroke-linecap=\"round\">\n"
            "<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n"
            "<svg width=\"%d\" height=\"%d\">\n",
            page_width, page_height, page_width, page_height, width, height);
}

void svg_end(svg *out)
{
    fputs("</svg>\n", out->file);
}

void svg_begin_lines(svg *out, const char *name, double width, double opacity)
{
    fprintf(out->file, "<g id=\"%s\" fill=\"none\" stroke-width=\"%g\" opacity=\"%g\">\n", name,
            width, opacity);
}

/* A new path begins at each change of colour, and often enough for viewers that limit its length.
 */
static void end_path(svg *out)
{
    fputs(out->strokes ? "\"/>\n" : "", out->file);
    out->strokes = 0;
}

void svg_end_lines(svg *out)
{
    end_path(out);
    fputs("</g>\n", out->file);
}

static void stroke_to_last(pen *self)
{
    enum { STROKES_IN_A_PATH = 5000 };
    svg *out = self->out;
    if (!self->moved) {
        if (out->colour != self->colour || out->strokes > STROKES_IN_A_PATH) {
            end_path(out);
        }
        if (!out->strokes) {
            fprintf(out->file, "<path stroke=\"#%06" PRIx32 "\" d=\"", out->colour = self->colour);
        }
        fprintf(out->file, "M%.1f %.1f", self->anchor.x, self->anchor.y);
        self->moved = true;
    }
    fprintf(out->file, " %.1f %.1f", self->last.x, self->last.y);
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
static bool extends(pen *self, spot to)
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

static void move(pen *self, spot to, svg_stretch stretch)
{
    if (depth_shows(self->out->depth, to) != (stretch == SVG_VISIBLE)) {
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

static spot between(spot a, spot b, double t)
{
    return (spot){a.x + t * (b.x - a.x), a.y + t * (b.y - a.y), a.z + t * (b.z - a.z)};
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

static void trace(pen *self, spot from, spot to, svg_stretch stretch)
{
    const depth_buffer *picture = self->out->depth;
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

void svg_line(svg *out, const spot *spots, int64_t count, int64_t step, uint32_t colour,
              svg_stretch stretch)
{
    pen self = {.out = out, .colour = colour};
    for (int64_t n = 1; n < count; n++) {
        trace(&self, spots[(n - 1) * step], spots[n * step], stretch);
    }
    lift(&self);
}

static double depth_of(const quad *face)
{
    return face->corners[0].z + face->corners[1].z + face->corners[2].z + face->corners[3].z;
}

static int furthest_first(const void *left, const void *right)
{
    return (depth_of(left) > depth_of(right)) - (depth_of(left) < depth_of(right));
}

void svg_quads(svg *out, quad *quads, int64_t count)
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
    qsort(quads, shown, sizeof *quads, furthest_first);
    /* The stroke closes the hairlines that smoothing leaves between neighbours. */
    fputs("<g id=\"faces\">\n", out->file);
    for (const quad *face = quads; face < quads + shown; face++) {
        fprintf(out->file, "<path fill=\"#%06" PRIx32 "\" stroke=\"#%06" PRIx32 "\" d=\"",
                face->colour, face->colour);
        for (int n = 0; n < 4; n++) {
            fprintf(out->file, "%c%.1f %.1f", n ? ' ' : 'M', face->corners[n].x,
                    face->corners[n].y);
        }
        fputs("z\"/>\n", out->file);
    }
    fputs("</g>\n", out->file);
}

/* XML has no way to hold a control character, U+FFFE or U+FFFF. Stray bytes count as Latin-1. */
static void print_text(FILE *file, const char *text, int most)
{
    const unsigned char *next = (const unsigned char *)text;
    const unsigned char *end = next + strlen(text);
    for (int shown = 0; next < end && shown < most; shown++) {
        int length = utf8_length(next);
        /* NOLINTNEXTLINE(clang-analyzer-core.Undefined*): a character ends before the text does */
        if (*next < ' ' || (length == 3 && next[0] == 0xef && next[1] == 0xbf && next[2] >= 0xbe)) {
            fputc(' ', file);
        } else if (length == 0 || *next == '<' || *next == '>' || *next == '&') {
            fprintf(file, "&#%d;", *next);
        } else {
            fwrite(next, 1, (size_t)length, file);
        }
        next += length ? length : 1;
    }
    fputs(next < end ? "..." : "", file);
}

void svg_label(svg *out, int x, int y, bool bold, const char *text)
{
    fprintf(out->file, "<text x=\"%d\" y=\"%d\" fill=\"#222\"%s>", x, y,
            bold ? " font-weight=\"bold\"" : "");
    print_text(out->file, text, PLOT_LABEL_LENGTH);
    fputs("</text>\n", out->file);
}

void svg_swatch(svg *out, int x, int y, uint32_t colour, bool is_line)
{
    fprintf(out->file,
            "<rect x=\"%d\" y=\"%d\" width=\"18\" height=\"%d\" fill=\"#%06" PRIx32 "\"/>\n", x,
            y - (is_line ? 6 : 11), is_line ? 3 : 12, colour);
}

void svg_axes(svg *out, const camera *view, int x, int y)
{
    enum { ARM = 20 };
    for (int axis = 0; axis < 3; axis++) {
        double dx = view->rows[0][axis];
        double dy = view->rows[1][axis];
        double scale = ARM / hypot(hypot(dx, dy), view->rows[2][axis]);
        if (hypot(dx, dy) * scale > 1) {
            fprintf(out->file, "<path stroke=\"#222\" d=\"M%d %dl%.1f %.1f\"/>\n", x, y, dx * scale,
                    dy * scale);
            double beyond = scale + 8 / hypot(dx, dy);
            svg_label(out, x - 4 + (int)(dx * beyond), y + 4 + (int)(dy * beyond), false,
                      (char[]){"xyz"[axis], '\0'});
        }
    }
}
