/** @file
 * Wall distance: how far a cell centre, a grid point or any position is from the nearest wall.
 *
 * The distance is exact, to a surface on which each face cell is four triangles about the mean of
 * its corners; in 2-D a face cell is a segment. Periodic images of the walls count. A face cell
 * with a blanked corner does not. Each result, and the choice among faces that are equally near,
 * depends on the position alone: not on the range, the threads or the processor.
 *
 * A #bm_walls holds its own copy of the wall faces and never changes, so threads may share it.
 * Calls that read points can fail as points.h says. docs/wall-distance.md has the details.
 */
#ifndef BM_WALLS_H
#define BM_WALLS_H

#include <blockmesh/context.h>
#include <blockmesh/halo.h>
#include <blockmesh/kind.h>

BM_BEGIN_DECLS

/** The walls of a model, ready to be searched. */
typedef struct bm_walls bm_walls;

/** Which faces are walls: those that `conditions` or `kinds` choose. With neither, they are those
 * of #BM_KIND_WALL and #BM_KIND_VISCOUS_WALL, as a turbulence model wants; or the slip walls, if
 * there are no others. Begin with bm_walls_options_init(). */
typedef struct bm_walls_options {
    uint64_t struct_size; /**< Set by bm_walls_options_init(). */
    /** Names of conditions, in which `*` stands for any text and `?` for one byte. */
    const char *const *conditions;
    int64_t condition_count; /**< How many those are; by default 0. */
    uint32_t kinds;          /**< The sum of `1 << kind` for each #bm_kind; by default 0. */
    int32_t periodic;        /**< 1, the default, counts periodic images; 0 does not. */
} bm_walls_options;

/** The face cell that is nearest to a position. The layout is fixed. */
typedef struct bm_nearest_wall {
    int64_t block;      /**< The index of the block that has the face cell. */
    int64_t cell[3];    /**< The cell of that block that lies on it. */
    int64_t boundary;   /**< Its number for bm_model_boundary(); -1 if it is in a connection. */
    int64_t connection; /**< Its number for bm_model_connection(); -1 if it is in a boundary. */
    double point[3];    /**< The nearest point: on the image, if that is what is nearest. */
    bm_motion motion;   /**< Takes the face cell to that image; else the identity. */
    bm_face face;       /**< The side of `cell` that it is. */
    int32_t is_image;   /**< 1 if a periodic image is nearest, 0 if the face cell itself is. */
} bm_nearest_wall;

/** Gives the options their defaults. Pass `sizeof(bm_walls_options)` as `struct_size`. */
BM_API bm_status bm_walls_options_init(bm_walls_options *options, uint64_t struct_size);

/** Reads the walls of all blocks, and nothing inside any block. `options` and `context` may be
 * NULL. The caller frees the result with bm_walls_free(), before or after the model.
 *
 * Warns of kinds that are only guessed, of what the default does with slip walls, and of periodic
 * joins whose images cannot be made. Fails with #BM_ERROR_ARGUMENT, and lists the conditions, if a
 * name matches none or no wall is chosen; and with #BM_ERROR_DATA if a wall's point is not finite
 * or all walls are blanked. */
BM_API bm_status bm_walls_new(const bm_model *model, const bm_walls_options *options,
                              const bm_context *context, bm_walls **walls);

/** Frees the walls. Does nothing for NULL. */
BM_API void bm_walls_free(bm_walls *walls);

/** Gives the distances of a block's points, or of its cell centres, each the mean of a cell's
 * corners. It reads only the points of `range`. A point on a wall gets exactly 0, and so does its
 * twin across a join. A site that is not finite gets NaN, and -1 for each number of its face.
 * @param walls      the walls
 * @param block      a block of the model that they were made from
 * @param sites      cells or points
 * @param range      the cells or points; NULL for all
 * @param stride     steps along i, j and k in both outputs, in items, of either sign; NULL packs
 *                   them with i fastest
 * @param context    may be NULL
 * @param distances  gets the value at the range's low corner, and the others from there; or NULL
 * @param nearest    likewise gets the nearest faces; or NULL */
BM_API bm_status bm_walls_distance(const bm_walls *walls, const bm_block *block, bm_sites sites,
                                   const bm_range *range, const int64_t stride[3],
                                   const bm_context *context, double *distances,
                                   bm_nearest_wall *nearest);

/** Gives the distances of the caller's own positions, which may lie anywhere and come in any order.
 * One that is on a wall but for rounding gets exactly 0, and one that is not finite gets NaN.
 * @param walls      the walls
 * @param count      the number of positions
 * @param x          the x of position n is `x[n * step]`
 * @param y          likewise; NULL if y is 0 everywhere
 * @param z          likewise; NULL if z is 0 everywhere
 * @param step       in doubles, of either sign: 1 for separate arrays, 3 for triples
 * @param context    may be NULL
 * @param distances  gets `count` values; or NULL
 * @param nearest    gets `count` nearest faces; or NULL */
BM_API bm_status bm_walls_distance_at(const bm_walls *walls, int64_t count, const double *x,
                                      const double *y, const double *z, int64_t step,
                                      const bm_context *context, double *distances,
                                      bm_nearest_wall *nearest);

BM_END_DECLS

#endif
