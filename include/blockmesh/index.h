/** @file
 * Indices, ranges, faces, and the transform that carries indices from one block to another.
 *
 * An index is three 64-bit integers (i, j, k), counted from 0. It names a point unless a call says
 * that it names a cell: cell (i, j, k) lies between the points (i, j, k) and (i+1, j+1, k+1). An
 * axis with a single point is *flat*, as k is in a 2-D block. Points and cells both have index 0
 * along it.
 *
 * These calls touch nothing but their arguments, and an output may be the same object as an input.
 * Any thread may make them. Their only error is #BM_ERROR_ARGUMENT, which is also for a range that
 * runs backwards and a transform that is no signed permutation. Both structs have a fixed layout.
 */
#ifndef BM_INDEX_H
#define BM_INDEX_H

#include <blockmesh/error.h>

BM_BEGIN_DECLS

/** A side of a block: twice the axis that is constant on it, plus 1 at the high end. A block has
 * no faces across a flat axis, so the faces of a 2-D block are its four edges. */
typedef int32_t bm_face;

/** The values of #bm_face. */
enum bm_face_value {
    BM_FACE_IMIN = 0, /**< i = 0 */
    BM_FACE_IMAX = 1, /**< i = ni - 1 */
    BM_FACE_JMIN = 2, /**< j = 0 */
    BM_FACE_JMAX = 3, /**< j = nj - 1 */
    BM_FACE_KMIN = 4, /**< k = 0 */
    BM_FACE_KMAX = 5  /**< k = nk - 1 */
};

/** A box of indices. It includes both ends and has `lo <= hi` on each axis, so it carries no
 * direction: only a transform does. */
typedef struct bm_range {
    int64_t lo[3]; /**< The lowest i, j and k. */
    int64_t hi[3]; /**< The highest i, j and k. */
} bm_range;

/** A signed permutation of the axes, then a shift. Point `p` goes to the point `q` with
 *
 *     q[axis[a]] = sign[a] * p[a] + offset[axis[a]]        for a = 0, 1, 2.
 *
 * A connection's transform holds off the face too: one step out of the block is one step into its
 * donor. In the transforms of a model, flat axes go to flat axes with sign +1. */
typedef struct bm_transform {
    int32_t axis[3];   /**< The axis of the target that each of i, j and k runs along. */
    int32_t sign[3];   /**< +1 where it runs the same way, -1 where it runs backwards. */
    int64_t offset[3]; /**< The index that (0, 0, 0) goes to. */
} bm_transform;

/** The number of signed permutations of three axes. */
#define BM_ORIENTATION_COUNT 48

/** "imin", "imax", ... "kmax" as static text; NULL for any other value. */
BM_API const char *bm_face_name(bm_face face);

/** Gives the points of one face of a block of `size` points. Fails across a flat axis. */
BM_API bm_status bm_face_range(bm_face face, const int64_t size[3], bm_range *range);

/** 1 if `index` lies in `range`, 0 if not, -1 on error. */
BM_API int32_t bm_range_contains(const bm_range *range, const int64_t index[3]);

/** 1 if two ranges share an index, and then `common` gets all that they share; 0 if they do not;
 * -1 on error. `common` may be NULL. */
BM_API int32_t bm_range_intersect(const bm_range *a, const bm_range *b, bm_range *common);

/** The number of indices in a range; -1 on error. */
BM_API int64_t bm_range_count(const bm_range *range);

/** Gives the range that the points of `range` go to. */
BM_API bm_status bm_range_map(const bm_range *range, const bm_transform *transform,
                              bm_range *mapped);

/** Gives the range that the cells of `range` go to. */
BM_API bm_status bm_range_map_cells(const bm_range *range, const bm_transform *transform,
                                    bm_range *mapped);

/** Gives orientation number `orientation`, below #BM_ORIENTATION_COUNT, without a shift. Number 0
 * is the identity. */
BM_API bm_status bm_transform_init(bm_transform *transform, int32_t orientation);

/** Sets the shift so that `from` goes onto `to`. Fails if, once turned, their extents differ. */
BM_API bm_status bm_transform_align(bm_transform *transform, const bm_range *from,
                                    const bm_range *to);

/** Carries a point index across. */
BM_API bm_status bm_transform_apply(const bm_transform *transform, const int64_t point[3],
                                    int64_t mapped[3]);

/** Carries a cell index across. The ghost cell beyond a connection gives the donor's cell. */
BM_API bm_status bm_transform_apply_cell(const bm_transform *transform, const int64_t cell[3],
                                         int64_t mapped[3]);

/** Gives the transform that undoes `transform`. */
BM_API bm_status bm_transform_invert(const bm_transform *transform, bm_transform *inverse);

/** Gives the transform that applies `first` and then `second`. */
BM_API bm_status bm_transform_compose(const bm_transform *first, const bm_transform *second,
                                      bm_transform *both);

/** The axis of the target that `axis` runs along, or -1 on error. `reversed`, unless NULL, gets 1
 * if it runs backwards and 0 if not. */
BM_API int32_t bm_transform_follows(const bm_transform *transform, int32_t axis, int32_t *reversed);

/** 1 if the transform swaps handedness, 0 if it is a rotation, -1 on error. */
BM_API int32_t bm_transform_is_mirror(const bm_transform *transform);

/** Gives the transform as `dimension` rows of `dimension + 1` entries, row first, with the shift in
 * the last column. `dimension` is 3, or 2 or 1 if the later axes go to themselves. */
BM_API bm_status bm_transform_to_matrix(const bm_transform *transform, int32_t dimension,
                                        int64_t *matrix);

/** The reverse of bm_transform_to_matrix(). Axes beyond `dimension` go to themselves. */
BM_API bm_status bm_transform_from_matrix(bm_transform *transform, int32_t dimension,
                                          const int64_t *matrix);

/** Gives the `dimension` entries of CGNS's Transform vector, such as -2, 1, 3. */
BM_API bm_status bm_transform_to_cgns(const bm_transform *transform, int32_t dimension,
                                      int32_t *vector);

/** Takes the orientation from a CGNS Transform vector, without a shift; see bm_transform_align().
 * One entry may be 0, as CGNS allows across the face: it gets the axis that is left, forwards. */
BM_API bm_status bm_transform_from_cgns(bm_transform *transform, int32_t dimension,
                                        const int32_t *vector);

/** Gives GridPro's three digits and a terminator. The digits for +i +j +k -i -j -k count up from
 * `base`, which is 1 in a `.conn` and 0 in a `.conn_n` or `.conn_m`. */
BM_API bm_status bm_transform_to_gridpro(const bm_transform *transform, int32_t base,
                                         char digits[4]);

/** Takes the orientation from GridPro's three digits, without a shift. */
BM_API bm_status bm_transform_from_gridpro(bm_transform *transform, int32_t base,
                                           const char *digits);

BM_END_DECLS

#endif
