/* The SVG elements of the legend and the labels. */
#include "canvas.h"

#include <blockmesh/plugin.h>

#include <stdio.h>

enum { LAST_LETTERS = 12 };

/* A letter has up to three bytes after its first, whether or not they are valid UTF-8. */
static const char *skip_letters(const char *text, int64_t count)
{
    for (; *text && count > 0; count--) {
        const char *first = text++;
        while ((*text & 0xc0) == 0x80 && text - first < 4) {
            text++;
        }
    }
    return text;
}

bmi_caption bmi_canvas_shorten(const char *text)
{
    int64_t letters = 0;
    for (const char *at = text; *at; at = skip_letters(at, 1)) {
        letters++;
    }
    bool is_long = letters > BMI_MOST_LETTERS;
    const char *cut = skip_letters(text, is_long ? BMI_MOST_LETTERS - LAST_LETTERS : letters);
    bmi_caption caption;
    snprintf(caption.text, sizeof caption.text, "%.*s%s%s", (int)(cut - text), text,
             is_long ? "..." : "", is_long ? skip_letters(text, letters - LAST_LETTERS) : "");
    return caption;
}

/* The viewer picks the font, so these are the widths in a broad one, DejaVu Sans. */
static int letter_width(unsigned char lead)
{
    if (lead >= 0xe0 || strchr("MWmw@%", lead)) {
        return 13;
    }
    return lead >= 0xc0 || (lead >= 'A' && lead <= 'Z') ? 10 : strchr(" ijl.:", lead) ? 5 : 8;
}

int bmi_canvas_text_width(const char *text)
{
    bmi_caption caption = bmi_canvas_shorten(text);
    int width = 0;
    for (const char *at = caption.text; *at; at = skip_letters(at, 1)) {
        width += letter_width((unsigned char)*at);
    }
    return width;
}

/* XML has no way to hold a control character, U+FFFE or U+FFFF. Stray bytes count as Latin-1. */
static void print_text(bmi_sink *sink, const char *text)
{
    char clean[3 * sizeof(bmi_caption)];
    (void)bm_clean_text(bmi_canvas_shorten(text).text, clean, sizeof clean);
    for (const char *next = clean; *next; next++) {
        if (strchr("<>&", *next)) {
            bmi_sink_format(sink, "&#%d;", *next);
        } else {
            bmi_sink_char(sink, *next);
        }
    }
}

void bmi_canvas_text(bmi_canvas *out, int x, int y, bool bold, const char *text)
{
    bmi_sink_format(out->sink, "<text x=\"%d\" y=\"%d\" fill=\"#222\"%s>", x, y,
                    bold ? " font-weight=\"bold\"" : "");
    print_text(out->sink, text);
    bmi_sink_text(out->sink, "</text>\n");
}

void bmi_canvas_swatch(bmi_canvas *out, int x, int y, uint32_t colour, bmi_swatch shape)
{
    bool is_line = shape == BMI_SWATCH_LINE;
    bmi_sink_format(
        out->sink,
        "<rect x=\"%d\" y=\"%d\" width=\"18\" height=\"%d\" fill=\"#%06" PRIx32 "\"%s/>\n", x,
        y - (is_line ? 6 : 11), is_line ? 3 : 12, shape == BMI_SWATCH_EMPTY ? 0xffffff : colour,
        is_line ? "" : " stroke=\"#aaa\"");
}

void bmi_canvas_axes(bmi_canvas *out, const bmi_camera *view, int x, int y)
{
    enum { ARM = 20 };
    for (int axis = 0; axis < 3; axis++) {
        bmi_vec way = {view->rows[0][axis], view->rows[1][axis], view->rows[2][axis]};
        bmi_vec arm = bmi_vec_scale(bmi_vec_unit(way), ARM);
        double length = hypot(arm.x, arm.y);
        if (length > 1) {
            bmi_sink_format(out->sink, "<path stroke=\"#222\" d=\"M%d %dl%ld %ld\"/>\n", x, y,
                            lround(arm.x), lround(arm.y));
            bmi_vec beyond = bmi_vec_scale(arm, 1 + 8 / length);
            bmi_canvas_text(out, x - 4 + (int)lround(beyond.x), y + 4 + (int)lround(beyond.y),
                            false, (char[]){"xyz"[axis], '\0'});
        }
    }
}

void bmi_canvas_ruler(bmi_canvas *out, int x, int y, int length)
{
    bmi_sink_format(out->sink, "<path stroke=\"#222\" fill=\"none\" d=\"M%d %dv5h%dv-5\"/>\n", x,
                    y - 7, length);
}

static void draw_callout(bmi_sink *sink, const bmi_callout *label)
{
    long x = lround(label->centre.x);
    long y = lround(label->centre.y);
    long half[2] = {lround(label->half_width), lround(label->half_height)};
    bmi_sink_format(sink, "<g stroke=\"#%06" PRIx32 "\"%s>", label->colour,
                    label->is_behind ? " stroke-dasharray=\"2 3\" font-style=\"italic\"" : "");
    if (bmi_vec_distance(label->anchor, label->centre) > 0) {
        long to[2] = {lround(label->anchor.x), lround(label->anchor.y)};
        bmi_sink_format(sink,
                        "<path stroke=\"#222\" d=\"M%ld %ld %ld %ld\"/>"
                        "<circle cx=\"%ld\" cy=\"%ld\" r=\"2.5\" fill=\"#222\" stroke=\"none\"/>",
                        x, y, to[0], to[1], to[0], to[1]);
    }
    bmi_sink_format(
        sink,
        "<rect x=\"%ld\" y=\"%ld\" width=\"%ld\" height=\"%ld\" rx=\"4\" fill=\"#%06" PRIx32
        "\"/><text x=\"%ld\" y=\"%ld\" stroke=\"none\" fill=\"#%s\">",
        x - half[0], y - half[1], 2 * half[0], 2 * half[1],
        label->is_solid ? label->colour : 0xffffff, x, y + 4,
        label->is_solid    ? "fff"
        : label->is_behind ? "666"
                           : "111");
    print_text(sink, label->text);
    bmi_sink_text(sink, "</text></g>\n");
}

void bmi_canvas_callouts(bmi_canvas *out, const bmi_callout *callouts, int64_t count)
{
    if (count > 0) {
        bmi_sink_text(out->sink, "<g id=\"labels\" font-size=\"12\" text-anchor=\"middle\">\n");
        for (int64_t n = 0; n < count; n++) {
            draw_callout(out->sink, &callouts[n]);
        }
        bmi_sink_text(out->sink, "</g>\n");
    }
}
