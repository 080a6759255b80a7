/* The means of drawing, which know nothing of what is drawn. Surfaces are first rasterised into a
 * depth buffer, which then tells the visible faces and lines from the hidden ones; so the file
 * holds only what can be seen.
 *
 * A spot is a point in the picture. All three of its coordinates are in pixels, and z grows towards
 * the viewer. */
#ifndef BMI_CANVAS_H
#define BMI_CANVAS_H

#include "model/model.h"
#include "support/io/sink.h"
#include "support/vector.h"

typedef struct bmi_camera {
    double rows[3][4]; /* from space to the picture */
    int width, height;
} bmi_camera;

/* Aiming sets the direction, by angles in degrees: from x towards y, and from there towards z. With
 * `y_is_up`, y takes the place of z and -z that of y. Fitting then scales what lies between two
 * spots into the picture. */
bmi_camera bmi_camera_aim(double azimuth, double elevation, bool y_is_up);
void bmi_camera_fit(bmi_camera *view, bmi_vec low, bmi_vec high, int size, int margin);
bmi_vec bmi_camera_project(const bmi_camera *view, const double xyz[3]);
bool bmi_camera_sees(const bmi_camera *view, bmi_vec spot);

/* Evenly chosen points of a rectangle or a line of a block, always with both ends. */
typedef struct bmi_sheet {
    int64_t columns, rows;
    int axes[2];      /* of the block, along a row and along a column */
    int64_t steps[2]; /* between the chosen points */
    bmi_vec *spots;   /* row by row; the caller frees them */
} bmi_sheet;

/* Takes one point in `step`, or fewer if an axis would have more than `most`. Without a `view` they
 * stay in space. */
bm_status bmi_sheet_sample(const bmi_camera *view, const bm_block *block, bm_range range,
                           int64_t step, int64_t most, bmi_sheet *sampled);

/* Shrinks a rectangle to about what lies in the picture. It may become empty. */
bm_status bmi_sheet_crop(const bmi_camera *view, const bm_block *block, bm_range *range);

typedef struct bmi_seen_quad {
    bmi_vec corners[4];
    int64_t part; /* the caller's number for what it belongs to */
    uint32_t colour;
    bool filled;      /* if not, it only hides what lies behind it */
    bool is_backdrop; /* painted before the others */
    bool visible;
} bmi_seen_quad;

typedef struct bmi_depth_buffer {
    int width, height;
    double *depths;
    int32_t *owners;     /* the quad at each pixel, from 1; 0 for none */
    bool is_transparent; /* it hides nothing */
} bmi_depth_buffer;

/* Also marks the quads that show. */
bm_status bmi_depth_render(bmi_depth_buffer *buffer, const bmi_camera *view, bmi_seen_quad *quads,
                           int64_t count);
bool bmi_depth_shows(const bmi_depth_buffer *buffer, bmi_vec spot);
void bmi_depth_free(bmi_depth_buffer *buffer);

/* Colours are 0xRRGGBB. */
enum { BMI_BACKDROP_COLOUR = 0xf1f1ee };
uint32_t bmi_colour_of_group(int64_t number);
uint32_t bmi_colour_of_condition(int64_t number);
uint32_t bmi_colour_of_boundary_line(int64_t number);

/* A pale shade, darker as `facing`, the cosine between the face and the picture, falls to 0. */
uint32_t bmi_colour_of_face(uint32_t colour, double facing);

/* Which stretches of a line to draw. */
typedef enum bmi_stretch { BMI_STRETCH_VISIBLE, BMI_STRETCH_HIDDEN } bmi_stretch;

typedef enum bmi_swatch { BMI_SWATCH_LINE, BMI_SWATCH_FACE, BMI_SWATCH_EMPTY } bmi_swatch;

enum { BMI_MOST_LETTERS = 36 };

typedef struct bmi_caption {
    char text[sizeof(uint32_t) * BMI_MOST_LETTERS + sizeof "..."]; /* 4 bytes for a letter */
} bmi_caption;

/* A text in a box. Unless the box covers the spot that it names, a line leads there. */
typedef struct bmi_callout {
    bmi_vec anchor, centre;
    double half_width, half_height;
    uint32_t colour;
    bool is_solid;                       /* white on its colour */
    bool is_behind;                      /* it names something that is hidden */
    char text[32 + sizeof(bmi_caption)]; /* a number and a name */
} bmi_callout;

typedef struct bmi_canvas {
    bmi_sink *sink;
    const bmi_depth_buffer *depth;
    uint32_t colour;
    int strokes; /* in the path that is open */
} bmi_canvas;

void bmi_canvas_begin(bmi_canvas *out, int width, int height, int page_width, int page_height);
void bmi_canvas_end(bmi_canvas *out); /* once for the picture, and once for the page */
void bmi_canvas_begin_lines(bmi_canvas *out, const char *name, double width, double opacity);
void bmi_canvas_line(bmi_canvas *out, const bmi_vec *spots, int64_t count, int64_t step,
                     uint32_t colour, bmi_stretch stretch);
void bmi_canvas_end_lines(bmi_canvas *out);
void bmi_canvas_quads(bmi_canvas *out, bmi_seen_quad *quads, int64_t count); /* reorders them */

/* Lettering, in lettering.c. A long text loses its middle, since names often differ at the end. */
bmi_caption bmi_canvas_shorten(const char *text);
int bmi_canvas_text_width(const char *text);
void bmi_canvas_text(bmi_canvas *out, int x, int y, bool bold, const char *text);
void bmi_canvas_swatch(bmi_canvas *out, int x, int y, uint32_t colour, bmi_swatch shape);
void bmi_canvas_axes(bmi_canvas *out, const bmi_camera *view, int x, int y);
void bmi_canvas_ruler(bmi_canvas *out, int x, int y, int length);
void bmi_canvas_callouts(bmi_canvas *out, const bmi_callout *callouts, int64_t count);

#endif
