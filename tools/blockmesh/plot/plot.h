/* Draws a model as SVG. Surfaces are first rasterised into a depth buffer, which then tells the
 * visible faces and lines from the hidden ones; so the file holds only what can be seen. */
#ifndef CLI_PLOT_H
#define CLI_PLOT_H

#include "cli.h"

#include <blockmesh/plugin.h>

#include <stdio.h>

#define PLOT_TRY(call)                                                                             \
    do {                                                                                           \
        bm_status tried_ = (call);                                                                 \
        if (tried_ != BM_OK) {                                                                     \
            return tried_;                                                                         \
        }                                                                                          \
    } while (0)

static inline bm_status plot_out_of_memory(void)
{
    bm_error_set(BM_ERROR_MEMORY, NULL, -1, -1, NULL);
    return BM_ERROR_MEMORY;
}

enum { PLOT_LABEL_LENGTH = 36 };

typedef enum plot_key { PLOT_BY_BLOCK, PLOT_BY_LEVEL, PLOT_BY_RANK } plot_key;
typedef enum plot_fill { PLOT_FILL_CONDITION, PLOT_FILL_BLOCK, PLOT_FILL_NONE } plot_fill;

typedef struct plot_options {
    plot_key key;
    plot_fill fill;
    bool mesh_lines; /* on the boundaries of volume blocks too */
    bool has_window;
    double window[6];    /* the box to fit into the picture; by default the whole model */
    double azimuth;      /* in degrees, from x towards y */
    double elevation;    /* in degrees, from the x-y plane towards z */
    int size;            /* of the picture's longer side, in pixels */
    const char **hidden; /* names of conditions */
    int hidden_count;
} plot_options;

/* A point in the picture. All three are in pixels; z grows towards the viewer. */
typedef struct spot {
    double x, y, z;
} spot;

typedef struct camera {
    double rows[3][4]; /* from space to the picture */
    int width, height;
} camera;

/* Aiming sets the direction. Fitting then scales what lies between two spots into the picture. */
camera camera_aim(const plot_options *options);
void camera_fit(camera *view, spot low, spot high, int size);
spot camera_project(const camera *view, const double xyz[3]);

/* Evenly chosen points of a rectangle or a line of a block, in the picture. */
typedef struct sheet {
    int64_t columns, rows;
    spot *spots; /* row by row; the caller frees them */
} sheet;

/* Takes at most `most` points along each axis of `range`, always both ends. */
bm_status sheet_sample(const camera *view, const bm_block *block, bm_range range, int64_t most,
                       sheet *sampled);

typedef struct quad {
    spot corners[4];
    uint32_t colour;
    bool filled; /* if not, it only hides what lies behind it */
    bool visible;
} quad;

typedef struct depth_buffer {
    int width, height;
    double *depths;
    int32_t *owners;
} depth_buffer;

/* Also marks the quads that show. */
bm_status depth_render(depth_buffer *buffer, const camera *view, quad *quads, int64_t count);
bool depth_shows(const depth_buffer *buffer, spot point);
void depth_free(depth_buffer *buffer);

/* Colours are 0xRRGGBB. */
uint32_t colour_of_group(int64_t number);
uint32_t colour_of_condition(int64_t number);
uint32_t colour_of_boundary_line(int64_t number);
uint32_t colour_mix(uint32_t colour, uint32_t other, double share);

/* A pale shade, darker as `facing`, the cosine between the face and the picture, falls to 0. */
uint32_t colour_of_face(uint32_t colour, double facing);

/* Which stretches of a line to draw. */
typedef enum svg_stretch { SVG_VISIBLE, SVG_HIDDEN } svg_stretch;

typedef struct svg {
    FILE *file;
    const depth_buffer *depth;
    uint32_t colour;
    int strokes; /* in the path that is open */
} svg;

void svg_begin(svg *out, int width, int height, int page_width, int page_height);
void svg_end(svg *out); /* once for the picture, and once for the page */
void svg_begin_lines(svg *out, const char *name, double width, double opacity);
void svg_line(svg *out, const spot *spots, int64_t count, int64_t step, uint32_t colour,
              svg_stretch stretch);
void svg_end_lines(svg *out);
void svg_quads(svg *out, quad *quads, int64_t count); /* sorts them, the furthest first */
void svg_label(svg *out, int x, int y, bool bold, const char *text);
void svg_swatch(svg *out, int x, int y, uint32_t colour, bool is_line);
void svg_axes(svg *out, const camera *view, int x, int y);

/* Conditions that share a name, as GridPro's surfaces do, share a colour and a row of the legend.
 */
typedef struct scene_name {
    const char *name;
    int64_t place; /* in `conditions`; -1 if it is not drawn */
} scene_name;

typedef struct scene {
    const bm_model *model;
    const plot_options *options;
    camera view;
    const bm_condition **conditions; /* of the boundaries that are drawn */
    int64_t condition_count;
    scene_name *names; /* of all the model's conditions, sorted */
    size_t name_count;
    double face_points; /* on all sides of all blocks */
    quad *quads;
    int64_t quad_count, quad_room;
    depth_buffer depth;
    svg out;
} scene;

/* The block's index, level or rank, whichever picks its colour; -1 if it has none. */
int64_t scene_group(const scene *self, const bm_block *block);

/* The place of the boundary's condition in `conditions`; -1 if it is not drawn. */
int64_t scene_condition(const scene *self, const bm_boundary *boundary);

bm_range block_range(const bm_block *block);

/* The layers of lines; each draws what belongs to one block. */
bm_status draw_mesh_lines(scene *self, const bm_block *block);
bm_status draw_hidden_outline(scene *self, const bm_block *block);
bm_status draw_outline(scene *self, const bm_block *block);
bm_status draw_boundary_lines(scene *self, const bm_block *block);

/* The legend goes to the right of the picture. */
void legend_size(const scene *self, int *width, int *height);
void legend_draw(scene *self);

bm_status plot_draw(const bm_model *model, const plot_options *options, const bm_job *job,
                    FILE *file);

#endif
