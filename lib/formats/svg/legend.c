/* The legend: the colours of the blocks, those of the conditions, and the axes. */
#include "picture.h"

enum { MOST_GROUPS = 12, MOST_CONDITIONS = 24, ROW = 19, GAP = 10, AXES = 72, INDENT = 26 };

/* Lays the rows out, and draws them unless `out` is NULL. */
typedef struct column {
    bmi_canvas *out;
    int x, y;
    int widest;
} column;

/* The viewer picks the font, so these are the widths in a broad one, DejaVu Sans. */
static int letter_width(unsigned char lead)
{
    if (lead >= 0xe0 || strchr("MWmw@%", lead)) {
        return 13;
    }
    return lead >= 0xc0 || (lead >= 'A' && lead <= 'Z') ? 10 : 8;
}

static int text_width(const char *text)
{
    int width = 0;
    int letters = 0;
    for (; *text && letters < BMI_PLOT_LABEL_LENGTH + 3; text++) {
        if ((*text & 0xc0) != 0x80) {
            width += letter_width((unsigned char)*text);
            letters++;
        }
    }
    return width;
}

static void add_row(column *self, const char *text, bool is_heading)
{
    self->y += ROW + (is_heading ? GAP : 0);
    int width = text_width(text);
    self->widest = width > self->widest ? width : self->widest;
    if (self->out) {
        bmi_canvas_label(self->out, self->x + (is_heading ? 0 : INDENT), self->y, is_heading, text);
    }
}

static void add_entry(column *self, const char *text, uint32_t colour, bool is_line)
{
    add_row(self, text, false);
    if (self->out) {
        bmi_canvas_swatch(self->out, self->x, self->y, colour, is_line);
    }
}

static void add_count(column *self, const char *before, int64_t count, const char *after,
                      bool is_heading)
{
    char text[64];
    snprintf(text, sizeof text, "%s%" PRId64 " %s%s", before, count, after,
             is_heading ? (count == 1 ? "" : "s") : "");
    add_row(self, text, is_heading);
}

static void add_groups(const bmi_scene *plot, column *self)
{
    static const char *const nouns[] = {"block", "level", "rank"};
    const char *noun = nouns[plot->options->key];
    int64_t count = 0;
    for (int64_t n = 0; n < bm_model_block_count(plot->model); n++) {
        int64_t group = bmi_scene_group(plot, bm_model_block(plot->model, n));
        count = group < count ? count : group + 1;
    }
    add_count(self, "", count, noun, true);
    int64_t listed = count <= MOST_GROUPS ? count : MOST_GROUPS / 2;
    for (int64_t n = 0; n < listed; n++) {
        char text[32];
        snprintf(text, sizeof text, "%s %" PRId64, noun, n);
        bool by_block = plot->options->key == BMI_PLOT_BY_BLOCK;
        add_entry(self, by_block ? bm_block_name(bm_model_block(plot->model, n)) : text,
                  bmi_colour_of_group(n), true);
    }
    if (listed < count) {
        add_count(self, "and ", count - listed, "more", false);
    }
}

static void add_conditions(const bmi_scene *plot, column *self)
{
    bool are_lines = bm_model_dimension(plot->model) < 3;
    if (plot->condition_count == 0 ||
        (!are_lines && plot->options->fill != BMI_PLOT_FILL_CONDITION)) {
        return;
    }
    add_count(self, "", plot->condition_count, "condition", true);
    for (int64_t n = 0; n < plot->condition_count && n < MOST_CONDITIONS; n++) {
        uint32_t colour = are_lines ? bmi_colour_of_boundary_line(n)
                                    : bmi_colour_of_face(bmi_colour_of_condition(n), 1);
        add_entry(self, plot->conditions[n]->name, colour, are_lines);
    }
    if (plot->condition_count > MOST_CONDITIONS) {
        add_count(self, "and ", plot->condition_count - MOST_CONDITIONS, "more", false);
    }
}

static column lay_out(const bmi_scene *plot, bmi_canvas *out)
{
    column self = {.out = out, .x = plot->view.width + GAP};
    add_groups(plot, &self);
    add_conditions(plot, &self);
    if (out) {
        bmi_canvas_axes(out, &plot->view, self.x + AXES / 2, self.y + GAP + AXES / 2);
    }
    return self;
}

void bmi_legend_size(const bmi_scene *self, int *width, int *height)
{
    column laid = lay_out(self, NULL);
    *width = 2 * GAP + INDENT + laid.widest;
    *height = laid.y + GAP + AXES;
}

void bmi_legend_draw(bmi_scene *self)
{
    lay_out(self, &self->out);
}
