/** @file
 * Hierarchies: levels of Cartesian boxes over one domain, as adaptive and overset solvers use them.
 *
 * Levels count from 0, the coarsest. Each has one space of *global* point indices, in which
 * (0, 0, 0) is the domain's low corner and i, j and k run along x, y and z. A box of such indices
 * is a block of the model; its *local* indices start from 0, as any block's do. Coordinates follow
 * from the global index, so points that coincide have the same bits, even on different levels.
 *
 * Boxes of one level that touch are joined. The rest of a face has the condition that it was given,
 * or else #BM_COARSE_FINE or #BM_OPEN_FACE. A merge or a split keeps the hierarchy.
 *
 * A model owns its hierarchies and their names, and any number of threads may use one at once. A
 * number is -1, and a pointer NULL, on error, which is of an argument or of memory unless the call
 * says otherwise. A call that needs a block of a hierarchy fails for any other block with
 * #BM_ERROR_ARGUMENT. #bm_donor and #bm_box have a fixed layout.
 */
#ifndef BM_HIERARCHY_H
#define BM_HIERARCHY_H

#include <blockmesh/builder.h>

BM_BEGIN_DECLS

/** Levels of boxes over one domain. */
typedef struct bm_hierarchy bm_hierarchy;

/** The name and the type of the condition on a face that has a coarser level behind it. */
#define BM_COARSE_FINE "CoarseFine"

/** The name and the type of the condition on a face that has no box of its own or a coarser level
 * behind it, and was given no condition. */
#define BM_OPEN_FACE "OpenFace"

/** The number of hierarchies in a model. */
BM_API int64_t bm_model_hierarchy_count(const bm_model *model);

/** Hierarchy number `n`. */
BM_API const bm_hierarchy *bm_model_hierarchy(const bm_model *model, int64_t n);

/** The hierarchy's name; empty if it has none. */
BM_API const char *bm_hierarchy_name(const bm_hierarchy *hierarchy);

/** Gives the domain's lowest x, y and z, then its highest. */
BM_API bm_status bm_hierarchy_bounds(const bm_hierarchy *hierarchy, double bounds[6]);

/** 1 if the domain repeats along `axis`, 0 if not. */
BM_API int32_t bm_hierarchy_is_periodic(const bm_hierarchy *hierarchy, int32_t axis);

/** The layers of fringe points that a solver keeps round each block. */
BM_API int32_t bm_hierarchy_fringe(const bm_hierarchy *hierarchy);

/** The number of levels. */
BM_API int32_t bm_hierarchy_level_count(const bm_hierarchy *hierarchy);

/** How many cells of a level lie along one unrefined cell, such as 1, 2 and 8 for three levels. */
BM_API int64_t bm_hierarchy_ratio(const bm_hierarchy *hierarchy, int32_t level);

/** Gives the numbers of points with which a level would span the domain. */
BM_API bm_status bm_hierarchy_size(const bm_hierarchy *hierarchy, int32_t level, int64_t size[3]);

/** Gives the distances between a level's points; 0 along a flat axis. */
BM_API bm_status bm_hierarchy_spacing(const bm_hierarchy *hierarchy, int32_t level,
                                      double spacing[3]);

/** The number of blocks on a level. */
BM_API int64_t bm_hierarchy_block_count(const bm_hierarchy *hierarchy, int32_t level);

/** The index in the model of a level's block number `n`. Indices rise with `n`. */
BM_API int64_t bm_hierarchy_block_index(const bm_hierarchy *hierarchy, int32_t level, int64_t n);

/** Gives the coordinates of a global index, which may lie outside the domain. */
BM_API bm_status bm_hierarchy_point(const bm_hierarchy *hierarchy, int32_t level,
                                    const int64_t index[3], double xyz[3]);

/** Carries a global point index from one level to any other.
 * @param hierarchy  the hierarchy
 * @param from       the level of `index`
 * @param index      the point
 * @param to         the other level
 * @param mapped     gets that level's point at the same place, or else the next one below
 * @param fraction   unless NULL, gets the share of a cell by which `index` lies above `mapped` */
BM_API bm_status bm_hierarchy_map_point(const bm_hierarchy *hierarchy, int32_t from,
                                        const int64_t index[3], int32_t to, int64_t mapped[3],
                                        double fraction[3]);

/** Gives the smallest range of points on level `to` that encloses a range on level `from`. */
BM_API bm_status bm_hierarchy_map_range(const bm_hierarchy *hierarchy, int32_t from,
                                        const bm_range *range, int32_t to, bm_range *mapped);

/** Finds the finest block that holds a point in space, blanked or not. Of several on one level it
 * takes the first. The coordinate along a flat axis is ignored.
 * @param hierarchy  the hierarchy
 * @param xyz        the point
 * @param block      gets the block's index in the model; -1, which is no failure, if there is none
 * @param cell       unless NULL, gets the local index of the cell that holds the point
 * @param fraction   unless NULL, gets the place in that cell, from 0 to 1 along each axis */
BM_API bm_status bm_hierarchy_locate(const bm_hierarchy *hierarchy, const double xyz[3],
                                     int64_t *block, int64_t cell[3], double fraction[3]);

/** The hierarchy that a block belongs to; NULL, which is no failure, if there is none. */
BM_API const bm_hierarchy *bm_block_hierarchy(const bm_block *block);

/** Gives the global indices of a block's points. bm_block_level() gives their level. */
BM_API bm_status bm_block_box(const bm_block *block, bm_range *box);

/** Gives that box grown by the fringe, along every axis that is not flat. */
BM_API bm_status bm_block_fringe_box(const bm_block *block, bm_range *box);

/** Counts the other blocks on `level` that share volume with `block`. The lowest `capacity` of
 * their indices go to `blocks` in rising order. `blocks` may be NULL if `capacity` is 0. */
BM_API int64_t bm_block_overlaps(const bm_block *block, int32_t level, int64_t *blocks,
                                 int64_t capacity);

/** Where a point gets its value: the sum, over the points of `range` in the donor with i fastest,
 * of each one's value times its weight. The weights are those of linear interpolation. */
typedef struct bm_donor {
    int64_t point[3];   /**< The receiving point, in its own block's local indices. */
    int64_t block;      /**< The donor's index in the model; -1 if the point has no donor. */
    bm_range range;     /**< Local indices in the donor: one or two along each axis. */
    double weights[8];  /**< The first `count` are positive and sum to 1; the others are 0. */
    double shift[3];    /**< From the point to its image in the donor; 0 unless periodic. */
    int32_t count;      /**< The points in `range`: 1, 2, 4 or 8; 0 without a donor. */
    int32_t is_blanked; /**< 1 if one of them has the iblank value 0. */
} bm_donor;

/** Finds a donor for each point of `range`, in local indices that may lie outside the block.
 * `donors` has room for them all, and gets them with i fastest.
 *
 * The donor is another block of the same level if one holds the point, and otherwise a block of the
 * finest coarser level that does. Within that level, live points are preferred to blanked ones.
 * Beyond a periodic side the search goes on at the other side, also in the block itself.
 *
 * It reads the donors' iblank values, and can fail as points.h says. */
BM_API bm_status bm_block_donors(const bm_block *block, const bm_range *range, bm_donor *donors);

/** The number of fringe points: those of bm_block_fringe_box() that are not the block's own. Fails
 * with #BM_ERROR_UNSUPPORTED if they are too many to count. */
BM_API int64_t bm_block_fringe_count(const bm_block *block);

/** Finds donors as bm_block_donors() does, for all fringe points, edges and corners included.
 * Fails if `capacity`, the room in `donors`, is less than bm_block_fringe_count(). */
BM_API bm_status bm_block_fringe_donors(const bm_block *block, bm_donor *donors, int64_t capacity);

/** One box of a hierarchy to add. Zeroed fields are the defaults. */
typedef struct bm_box {
    bm_range range;        /**< Its points, in global indices. Boxes that touch share points. */
    const int32_t *iblank; /**< A value for each point with i fastest, copied; or NULL. */
    /** NULL, or six conditions by #bm_face. One whose name is not NULL replaces the side's. Inside
     * the domain it holds where no coarser level lies behind the face; if one lies behind all of
     * it, it holds wherever the face is not joined. */
    const bm_condition *faces;
    int32_t level;   /**< Its level. */
    int32_t blanked; /**< 1 blanks all of its points, at no cost in memory. */
} bm_box;

/** A hierarchy to add. Begin with bm_hierarchy_spec_init(). */
typedef struct bm_hierarchy_spec {
    uint64_t struct_size;  /**< Set by bm_hierarchy_spec_init(). */
    const char *name;      /**< By default none. */
    double bounds[6];      /**< The domain's lowest x, y and z, then its highest. */
    int64_t size[3];       /**< The points across the domain at ratio 1; 1 for a flat axis. */
    const int64_t *ratios; /**< For each level, see bm_hierarchy_ratio(); at most 2^28. */
    const bm_box *boxes;   /**< They become blocks in this order. */
    int64_t box_count;     /**< At least 1. */
    /** The conditions on the domain's sides, by #bm_face; none while a name is NULL. */
    bm_condition sides[6];
    /** 1 for each axis along which the domain repeats. There, faces without a condition are joined
     * across the domain. */
    int32_t periodic[3];
    int32_t level_count; /**< From 1 to 64. */
    int32_t fringe;      /**< See bm_hierarchy_fringe(); by default 0. */
    int32_t reserved;    /**< Must be 0. */
} bm_hierarchy_spec;

/** Gives a hierarchy spec its defaults. Pass `sizeof(bm_hierarchy_spec)` as `struct_size`. */
BM_API bm_status bm_hierarchy_spec_init(bm_hierarchy_spec *spec, uint64_t struct_size);

/** Adds a hierarchy: a block for each box, after those that the builder has, and the connections
 * and boundaries on their faces. Boxes that overlap, are misaligned, are not nested or leave the
 * domain are accepted; bm_check() reports them. All that the spec points to is copied. Threads and
 * errors are as in builder.h. */
BM_API bm_status bm_builder_add_hierarchy(bm_builder *builder, const bm_hierarchy_spec *spec);

BM_END_DECLS

#endif
