/* What lies behind bm_walls: the points of the wall patches, and a tree of boxes over their faces.
 *
 * Here a *face* is one face cell of a wall. Its number is that of its first corner in `points`, so
 * numbers rise with the patches and then with the indices, and ties go to the lowest. */
#ifndef BMI_WALLS_H
#define BMI_WALLS_H

#include "model/model.h"
#include "ops/walls/images.h"

#include <blockmesh/walls.h>

typedef struct bmi_wall_patch {
    int64_t block;
    int64_t boundary; /* one of these two is -1 */
    int64_t connection;
    bm_range range;
    bm_face face;
    int axes[2];     /* the block's axes that its rows and columns run along */
    int64_t size[2]; /* points along those; a flat one comes last */
    int64_t first_point;
    int64_t live_faces;
    int64_t group;
    int64_t root; /* of its part of the tree */
} bmi_wall_patch;

/* A box along its own axes, which holds all faces below the node. */
typedef struct bmi_wall_node {
    bmi_vec centre;
    bmi_vec axes[3];
    double half[3];
    int64_t link; /* the second child, the first being the next node; in a leaf -1 - face */
} bmi_wall_node;

/* Walls that have the same periodic images. */
typedef struct bmi_wall_group {
    int64_t root; /* -1 if it has no live face */
    bmi_images images;
} bmi_wall_group;

/* Points that lie on a wall, as they are or as twins across joins. */
typedef struct bmi_wall_points {
    bmi_box box;
    int64_t block;
    int64_t next; /* of the same block, or -1 */
} bmi_wall_points;

struct bm_walls {
    const bm_model *model; /* only to be compared: it may have been freed */
    int64_t block_count;
    BMI_LIST(bmi_wall_patch) patches;
    bmi_vec *points; /* patch by patch, row by row; NaN where blanked */
    double bounds[6];
    bmi_wall_node *nodes;
    BMI_LIST(bmi_wall_group) groups;
    BMI_LIST(bmi_wall_points) on_walls;
    int64_t *first_on_walls; /* for each block, or -1 */
};

/* Beyond this the square of a distance overflows. */
#define BMI_WALL_REACH 1e150

static inline bool bmi_is_within_reach(bmi_vec point)
{
    return fabs(point.x) + fabs(point.y) + fabs(point.z) < BMI_WALL_REACH;
}

static inline int64_t bmi_wall_point_count(const bmi_wall_patch *patch)
{
    return patch->size[0] * patch->size[1];
}

/* The faces in a row, or in a column. */
static inline int64_t bmi_wall_faces_along(const bmi_wall_patch *patch, int side)
{
    return bmi_max(patch->size[side] - 1, 1);
}

static inline int64_t bmi_wall_face_at(const bmi_wall_patch *patch, int64_t u, int64_t v)
{
    return patch->first_point + u + v * patch->size[0];
}

/* Bit 0 of `corner` steps along the row, and bit 1 to the next row. In 2-D there is no next. */
static inline bmi_vec bmi_wall_corner(const bm_walls *walls, const bmi_wall_patch *patch,
                                      int64_t face, int corner)
{
    return walls->points[face + (corner & 1 && patch->size[0] > 1) +
                         (corner & 2 && patch->size[1] > 1 ? patch->size[0] : 0)];
}

static inline bool bmi_wall_is_live(const bm_walls *walls, const bmi_wall_patch *patch,
                                    int64_t face)
{
    double sum = 0;
    for (int corner = 0; corner < 4; corner++) {
        sum += bmi_wall_corner(walls, patch, face, corner).x;
    }
    return !isnan(sum);
}

const bmi_wall_patch *bmi_wall_patch_of(const bm_walls *walls, int64_t face);

/* The steps of bm_walls_new(), in order, each in the file of its name. The points are loaded after
 * the first. */
bm_status bmi_walls_choice(bm_walls *walls, const bm_walls_options *options,
                           const bm_context *context);
bm_status bmi_walls_motions(bm_walls *walls, bool periodic, const bm_context *context);
bm_status bmi_walls_twins(bm_walls *walls, bool periodic);
bm_status bmi_walls_tree(bm_walls *walls, const bm_context *context);

#endif
