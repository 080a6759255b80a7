/* The legend: the colours of the blocks and conditions, what is left out, a ruler, and the axes. */
#include "picture.h"

#include "support/number/number.h"
#include "support/text/listing.h"

#include <stdio.h>

enum { MOST_GROUPS = 12, MOST_CONDITIONS = 24, ROW = 19, GAP = 10, AXES = 72, INDENT = 26 };

/* Lays the rows out, and draws them unless `out` is NULL. */
typedef struct column {
    bmi_canvas *out;
    int x, y;
    int widest;
} column;

typedef enum row_style { HEADING, ENTRY, NOTE } row_style;

static void add_row(column *self, row_style style, const char *text)
{
    int indent = style == ENTRY ? INDENT : 0;
    self->y += ROW + (style == HEADING ? GAP : 0);
    self->widest =
        (int)bmi_max(self->widest, bmi_canvas_text_width(text) + (style == NOTE ? 0 : INDENT));
    if (self->out) {
        bmi_canvas_text(self->out, self->x + indent, self->y, style == HEADING, text);
    }
}

static void add_entry(column *self, const char *text, uint32_t colour, bmi_swatch shape)
{
    add_row(self, ENTRY, text);
    if (self->out) {
        bmi_canvas_swatch(self->out, self->x, self->y, colour, shape);
    }
}

static void add_count(column *self, row_style style, const char *before, int64_t count,
                      const char *after)
{
    char text[64];
    snprintf(text, sizeof text, "%s%" PRId64 " %s%s", before, count, after,
             style == HEADING && count != 1 ? "s" : "");
    add_row(self, style, text);
}

static void add_groups(const bmi_scene *plot, column *self)
{
    static const char *const nouns[] = {"block", "level", "rank"};
    const char *noun = nouns[plot->options.key];
    int64_t count = 0;
    for (int64_t n = 0; n < plot->model->blocks.count; n++) {
        count = bmi_max(count, bmi_scene_group(plot, &plot->model->blocks.items[n]) + 1);
    }
    add_count(self, HEADING, "", count, noun);
    int64_t listed = count <= MOST_GROUPS ? count : MOST_GROUPS / 2;
    for (int64_t n = 0; n < listed; n++) {
        char text[32];
        snprintf(text, sizeof text, "%s %" PRId64, noun, n);
        add_entry(self,
                  plot->options.key == BMI_BY_BLOCK ? plot->model->blocks.items[n].name : text,
                  bmi_colour_of_group(n), BMI_SWATCH_LINE);
    }
    if (listed < count) {
        add_count(self, ENTRY, "and ", count - listed, "more");
    }
}

static void add_condition(const bmi_scene *plot, column *self, const bmi_scene_part *part)
{
    const char *name = plot->names.entries.items[part->name].name;
    if (part->is_side) {
        add_entry(self, name, 0, BMI_SWATCH_EMPTY);
    } else if (bmi_range_dimension(part->range) == 1) {
        add_entry(self, name, bmi_scene_line_colour(plot, part), BMI_SWATCH_LINE);
    } else {
        uint32_t shade = bmi_colour_of_face(bmi_colour_of_condition(part->name), 1);
        add_entry(self, name, part->is_backdrop ? BMI_BACKDROP_COLOUR : shade, BMI_SWATCH_FACE);
    }
}

static void add_conditions(const bmi_scene *plot, column *self)
{
    /* A part for each of the first names, and one that has the name's own colour if any has. */
    const bmi_scene_part *samples[MOST_CONDITIONS];
    int count = 0;
    bool has_more = false;
    for (int64_t n = 0; n < plot->parts.count; n++) {
        const bmi_scene_part *part = &plot->parts.items[n];
        int dimension = bmi_range_dimension(part->range);
        if (!part->boundary || !part->shown || dimension == 0 ||
            (dimension == 2 && !part->is_side && plot->is_filled_by_block)) {
            continue;
        }
        int at = 0;
        while (at < count && samples[at]->name != part->name) {
            at++;
        }
        has_more = has_more || at == MOST_CONDITIONS;
        if (at < MOST_CONDITIONS && (at == count || !(part->is_side || part->is_backdrop))) {
            samples[at] = part;
            count += at == count;
        }
    }
    if (count > 0) {
        add_count(self, HEADING, has_more ? "over " : "", count, "condition");
    }
    for (int n = 0; n < count; n++) {
        add_condition(plot, self, samples[n]);
    }
}

/* The two sides of a flattened grid cover it all, so their labels stand here. */
static void add_sides(const bmi_scene *plot, column *self)
{
    bool has[BMI_FACE_COUNT] = {0};
    for (int64_t n = 0; plot->labels.count > 0 && n < plot->parts.count; n++) {
        const bmi_scene_part *part = &plot->parts.items[n];
        if (part->is_side && part->shown) {
            has[part->boundary->face] = true;
        }
    }
    bmi_listing faces = {0};
    for (bm_face face = 0; face < BMI_FACE_COUNT; face++) {
        if (has[face]) {
            bmi_listing_add(&faces, "%s%s", *faces.text ? "" : "sides: ", bm_face_name(face));
        }
    }
    if (*faces.text) {
        add_row(self, NOTE, faces.text);
    }
}

static void add_notes(const bmi_scene *plot, column *self)
{
    bool is_thinned =
        plot->mesh_step > 1 && (plot->has_mesh || plot->model->dimension < 3 || plot->is_flattened);
    self->y += plot->subject || is_thinned || plot->unlabelled ? GAP : 0;
    if (plot->subject) {
        char text[32];
        snprintf(text, sizeof text, "near %s", plot->subject);
        add_row(self, NOTE, text);
    }
    if (is_thinned) {
        add_count(self, NOTE, "1 in ", plot->mesh_step, "mesh lines");
    }
    if (plot->unlabelled) {
        add_count(self, NOTE, "", plot->unlabelled, "not labelled");
    }
}

/* Its length is 1, 2 or 5 times a power of ten, in the grid's units. */
static void add_ruler(const bmi_scene *plot, column *self)
{
    enum { LONGEST = 80 };
    const double *row = plot->view.rows[0];
    double scale = bmi_vec_length((bmi_vec){row[0], row[1], row[2]});
    double power = pow(10, floor(log10(LONGEST / scale)));
    double most = LONGEST / scale / power;
    double length = (most >= 5 ? 5 : most >= 2 ? 2 : 1) * power;
    if (isnormal((float)length)) {
        char text[BMI_NUMBER_ROOM];
        bmi_format_float(text, (float)length);
        int pixels = (int)lround(length * scale);
        self->y += ROW + GAP;
        self->widest = (int)bmi_max(self->widest, pixels + 6 + bmi_canvas_text_width(text));
        if (self->out) {
            bmi_canvas_ruler(self->out, self->x, self->y, pixels);
            bmi_canvas_text(self->out, self->x + pixels + 6, self->y, false, text);
        }
    }
}

static column lay_out(const bmi_scene *plot, bmi_canvas *out)
{
    column self = {.out = out, .x = plot->view.width + GAP};
    add_groups(plot, &self);
    add_conditions(plot, &self);
    add_sides(plot, &self);
    add_notes(plot, &self);
    add_ruler(plot, &self);
    if (out) {
        bmi_canvas_axes(out, &plot->view, self.x + AXES / 2, self.y + GAP + AXES / 2);
    }
    return self;
}

void bmi_legend_size(const bmi_scene *self, int *width, int *height)
{
    column laid = lay_out(self, NULL);
    *width = 2 * GAP + laid.widest;
    *height = laid.y + GAP + AXES;
}

void bmi_legend_draw(bmi_scene *self)
{
    lay_out(self, &self->out);
}
