/* A picture of a model. subject.c chooses what to show and from where, scene.c frames and shades
 * it, and lines.c, labels.c and legend.c draw the rest. */
#ifndef BMI_PICTURE_H
#define BMI_PICTURE_H

#include "canvas.h"

#include "formats/job.h"
#include "support/names.h"

#include <blockmesh/blockmesh.h>

enum { BMI_USUAL_PICTURE_SIZE = 900 };

typedef enum bmi_colour_key { BMI_BY_BLOCK, BMI_BY_LEVEL, BMI_BY_RANK } bmi_colour_key;

/* An axis-aligned bounding box, in space or in the picture. It is empty while `lo` is above `hi`.
 */
typedef struct bmi_aabb {
    double lo[3], hi[3];
} bmi_aabb;

#define BMI_NO_AABB ((bmi_aabb){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}})

static inline void bmi_aabb_add(bmi_aabb *box, bmi_vec point)
{
    const double xyz[3] = {point.x, point.y, point.z};
    for (int axis = 0; axis < 3 && isfinite(point.x + point.y + point.z); axis++) {
        box->lo[axis] = bmi_smaller(box->lo[axis], xyz[axis]);
        box->hi[axis] = bmi_larger(box->hi[axis], xyz[axis]);
    }
}

static inline void bmi_aabb_join(bmi_aabb *box, const bmi_aabb *other)
{
    bmi_aabb_add(box, (bmi_vec){other->lo[0], other->lo[1], other->lo[2]});
    bmi_aabb_add(box, (bmi_vec){other->hi[0], other->hi[1], other->hi[2]});
}

static inline double bmi_aabb_width(const bmi_aabb *box, int axis)
{
    return box->hi[axis] - box->lo[axis];
}

static inline double bmi_aabb_size(const bmi_aabb *box)
{
    return fmax(bmi_aabb_width(box, 0), fmax(bmi_aabb_width(box, 1), bmi_aabb_width(box, 2)));
}

/* The settings that need parsing. The others are asked of the job where they matter. */
typedef struct bmi_picture_options {
    bmi_colour_key key;
    bool has_window, has_view;
    bmi_aabb window;
    double azimuth, elevation;
    int size; /* of the picture's longer side, in pixels */
} bmi_picture_options;

/* A piece of the grid's skin: a boundary, a side of a periodic join, or a block that is no volume.
 */
typedef struct bmi_scene_part {
    const bm_block *block;
    const bm_boundary *boundary; /* or NULL */
    bm_range range;
    bm_range seen; /* the part of `range` in the picture */
    bmi_aabb box;  /* in space */
    int64_t name;  /* of a boundary's condition, as a place in bmi_scene::names */
    bm_kind kind;  /* of that condition, with every wall as BM_KIND_WALL */
    bool shown, framed;
    bool is_side;     /* of a grid one cell thick that is drawn flat; only the legend has it */
    bool is_backdrop; /* a plane that the body stands on */
} bmi_scene_part;

typedef struct bmi_scene {
    const bm_model *model;
    const bm_job *job;
    bmi_picture_options options;
    BMI_LIST(bmi_scene_part) parts;
    bmi_names names;    /* conditions that share a name, as GridPro's surfaces do, are one here */
    int64_t first_wall; /* among the names, or -1 */
    bmi_aabb box;       /* of the whole grid */
    int flat_axis;      /* of space, along which the grid is flat or one cell thick; else -1 */
    bool is_slab;       /* one cell thick */
    bool is_flattened;  /* a slab that is drawn as one of its sides */
    bool is_close_up;   /* only some boundaries are framed */
    bool is_filled_by_block;
    const char *subject; /* for the legend, if we chose a close-up */
    bmi_camera view;
    int64_t mesh_step; /* one mesh line in so many is drawn */
    bool has_mesh;     /* on the boundaries of volumes */
    int64_t unlabelled;
    BMI_LIST(bmi_seen_quad) quads;
    BMI_LIST(bmi_callout) labels;
    bmi_depth_buffer depth;
    bmi_canvas out;
} bmi_scene;

bm_status bmi_picture_options_read(const bm_job *job, const bm_model *model,
                                   bmi_picture_options *options);

/* Fills in the parts, the names, the box, and whether the grid is flat. */
bm_status bmi_scene_survey(bmi_scene *self);

/* A block's points, or one side of them if the scene is flattened. */
bm_range bmi_scene_range(const bmi_scene *self, const bm_block *block);

/* Marks the parts that are shown and framed, and aims the camera. */
bm_status bmi_scene_choose(bmi_scene *self);

/* The block's index, level or rank, whichever picks its colour; -1 if it has none. */
int64_t bmi_scene_group(const bmi_scene *self, const bm_block *block);

static inline uint32_t bmi_scene_colour(const bmi_scene *self, const bm_block *block)
{
    return bmi_colour_of_group(bmi_scene_group(self, block));
}

/* The first wall is black, as it is on paper. */
static inline uint32_t bmi_scene_line_colour(const bmi_scene *self, const bmi_scene_part *part)
{
    return part->name == self->first_wall ? 0x1a1a1a : bmi_colour_of_boundary_line(part->name);
}

static inline bool bmi_is_drawn(const bmi_scene_part *part, int dimension)
{
    return part->shown && !part->is_side && !bmi_range_is_empty(part->seen) &&
           bmi_range_dimension(part->range) == dimension;
}

bm_status bmi_scene_draw_lines(bmi_scene *self);

/* Needs the depth buffer, and the quads in the order that it had them in. */
bm_status bmi_scene_place_labels(bmi_scene *self);

/* The legend goes to the right of the picture. */
void bmi_legend_size(const bmi_scene *self, int *width, int *height);
void bmi_legend_draw(bmi_scene *self);

bm_status bmi_scene_draw(bmi_scene *self);
void bmi_scene_free(bmi_scene *self);

#endif
