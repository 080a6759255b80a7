/* Draws a model as SVG. Surfaces are first rasterised into a depth buffer, which then tells the
 * visible faces and lines from the hidden ones; so the file holds only what can be seen. */
#ifndef BMI_PICTURE_H
#define BMI_PICTURE_H

#include "formats/job.h"
#include "model/model.h"
#include "support/vector.h"

#include <blockmesh/blockmesh.h>

#include <stdio.h>

enum { BMI_PLOT_LABEL_LENGTH = 36 };

typedef enum bmi_colour_key {
    BMI_PLOT_BY_BLOCK,
    BMI_PLOT_BY_LEVEL,
    BMI_PLOT_BY_RANK
} bmi_colour_key;
typedef enum bmi_picture_fill {
    BMI_PLOT_FILL_CONDITION,
    BMI_PLOT_FILL_BLOCK,
    BMI_PLOT_FILL_NONE
} bmi_picture_fill;

typedef struct bmi_picture_options {
    bmi_colour_key key;
    bmi_picture_fill fill;
    bool mesh_lines; /* on the boundaries of volume blocks too */
    bool has_window;
    double window[6];  /* the box to fit into the picture; by default the whole model */
    double azimuth;    /* in degrees, from x towards y */
    double elevation;  /* in degrees, from the x-y plane towards z */
    int size;          /* of the picture's longer side, in pixels */
    const bm_job *job; /* has the names of conditions */
} bmi_picture_options;

bm_status bmi_picture_options_read(const bm_job *job, const bm_model *model,
                                   bmi_picture_options *options);
bool bmi_picture_hides(const bmi_picture_options *options, const char *condition);

typedef struct bmi_camera {
    double rows[3][4]; /* from space to the picture */
    int width, height;
} bmi_camera;

/* Aiming sets the direction. Fitting then scales what lies between two spots into the picture. */
bmi_camera bmi_camera_aim(const bmi_picture_options *options);
void bmi_camera_fit(bmi_camera *view, bmi_vec low, bmi_vec high, int size);
bmi_vec bmi_camera_project(const bmi_camera *view, const double xyz[3]);

/* Evenly chosen points of a rectangle or a line of a block, in the picture. */
typedef struct bmi_sheet {
    int64_t columns, rows;
    bmi_vec *spots; /* row by row; the caller frees them */
} bmi_sheet;

/* Takes at most `most` points along each axis of `range`, always both ends. */
bm_status bmi_sheet_sample(const bmi_camera *view, const bm_block *block, bm_range range,
                           int64_t most, bmi_sheet *sampled);

typedef struct bmi_seen_quad {
    bmi_vec corners[4];
    uint32_t colour;
    bool filled; /* if not, it only hides what lies behind it */
    bool visible;
} bmi_seen_quad;

typedef struct bmi_depth_buffer {
    int width, height;
    double *depths;
    int32_t *owners;
} bmi_depth_buffer;

/* Also marks the quads that show. */
bm_status bmi_depth_render(bmi_depth_buffer *buffer, const bmi_camera *view, bmi_seen_quad *quads,
                           int64_t count);
bool bmi_depth_shows(const bmi_depth_buffer *buffer, bmi_vec point);
void bmi_depth_free(bmi_depth_buffer *buffer);

/* Colours are 0xRRGGBB. */
uint32_t bmi_colour_of_group(int64_t number);
uint32_t bmi_colour_of_condition(int64_t number);
uint32_t bmi_colour_of_boundary_line(int64_t number);
uint32_t bmi_colour_mix(uint32_t colour, uint32_t other, double share);

/* A pale shade, darker as `facing`, the cosine between the face and the picture, falls to 0. */
uint32_t bmi_colour_of_face(uint32_t colour, double facing);

/* Which stretches of a line to draw. */
typedef enum bmi_stretch { BMI_STRETCH_VISIBLE, BMI_STRETCH_HIDDEN } bmi_stretch;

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
void bmi_canvas_quads(bmi_canvas *out, bmi_seen_quad *quads,
                      int64_t count); /* sorts them, the furthest first */
void bmi_canvas_label(bmi_canvas *out, int x, int y, bool bold, const char *text);
void bmi_canvas_swatch(bmi_canvas *out, int x, int y, uint32_t colour, bool is_line);
void bmi_canvas_axes(bmi_canvas *out, const bmi_camera *view, int x, int y);

/* Conditions that share a name, as GridPro's surfaces do, share a colour and a row of the legend.
 */
typedef struct bmi_scene_name {
    const char *name;
    int64_t place; /* in `conditions`; -1 if it is not drawn */
} bmi_scene_name;

typedef struct bmi_scene {
    const bm_model *model;
    const bmi_picture_options *options;
    bmi_camera view;
    const bm_condition **conditions; /* of the boundaries that are drawn */
    int64_t condition_count;
    bmi_scene_name *names; /* of all the model's conditions, sorted */
    size_t name_count;
    double face_points; /* on all sides of all blocks */
    bmi_seen_quad *quads;
    int64_t quad_count, quad_room;
    bmi_depth_buffer depth;
    bmi_canvas out;
} bmi_scene;

/* The block's index, level or rank, whichever picks its colour; -1 if it has none. */
int64_t bmi_scene_group(const bmi_scene *self, const bm_block *block);

/* The place of the boundary's condition in `conditions`; -1 if it is not drawn. */
int64_t bmi_scene_condition(const bmi_scene *self, const bm_boundary *boundary);

/* The layers of lines; each draws what belongs to one block. */
bm_status bmi_draw_mesh_lines(bmi_scene *self, const bm_block *block);
bm_status bmi_draw_hidden_outline(bmi_scene *self, const bm_block *block);
bm_status bmi_draw_outline(bmi_scene *self, const bm_block *block);
bm_status bmi_draw_boundary_lines(bmi_scene *self, const bm_block *block);

/* The legend goes to the right of the picture. */
void bmi_legend_size(const bmi_scene *self, int *width, int *height);
void bmi_legend_draw(bmi_scene *self);

bm_status bmi_scene_draw(const bm_model *model, const bmi_picture_options *options,
                         const bm_job *job, bmi_sink *sink);

#endif
