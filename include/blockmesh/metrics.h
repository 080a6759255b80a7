/** @file
 * What a finite-volume solver needs of its grid: volumes, centroids, area vectors, and the cells on
 * both sides of a boundary.
 *
 * Face (i, j, k) across an axis is the low side of cell (i, j, k). So a block has as many faces
 * along that axis as it has points, and as many along the other two as it has cells.
 *
 * A cell is the trilinear solid between its corners. In a 2-D block, whichever axis is flat and
 * however it lies in space, a cell's volume is its area and a face's area is its length. In a 1-D
 * block a cell's volume is its length and a face's area is 1. iblank plays no part.
 *
 * Outputs are laid out as #bm_points says, starting at the low corner of the range; any of them may
 * be NULL, and no two may overlap. A value is the same, bit for bit, whatever range it is asked in.
 * The calls read the points round the range, and a few more that tell the block's handedness. They
 * fail as points.h and context.h say, and any number of threads may make them at once.
 */
#ifndef BM_METRICS_H
#define BM_METRICS_H

#include <blockmesh/context.h>
#include <blockmesh/points.h>

BM_BEGIN_DECLS

/** Computes the volumes and centroids of cells. Volumes are positive in right-handed and in
 * left-handed blocks; that of a cell which is inside out, unlike the rest of its block, is
 * negative. A cell without volume gets a point within it for its centroid.
 * @param block      the block
 * @param cells      the cells, without ghosts; NULL for all
 * @param context    for threads; may be NULL
 * @param volumes    gets the volumes
 * @param stride     the steps in `volumes`; NULL or all 0 for packed with i fastest
 * @param centroids  gets the centres of mass */
BM_API bm_status bm_block_cell_metrics(const bm_block *block, const bm_range *cells,
                                       const bm_context *context, double *volumes,
                                       const int64_t stride[3], const bm_points *centroids);

/** Computes the area vectors and centres of the faces across one axis. An area vector is the face's
 * normal times its area. It points towards the rising index, also in a left-handed block, and is
 * zero at a pole. Those that point out of a cell sum to zero, except on a curved surface or line.
 * @param block    the block
 * @param axis     0, 1 or 2 for i, j or k; it must not be flat
 * @param faces    the faces; NULL for all
 * @param context  for threads; may be NULL
 * @param areas    gets the area vectors
 * @param centres  gets the centroids of the faces */
BM_API bm_status bm_block_face_metrics(const bm_block *block, int32_t axis, const bm_range *faces,
                                       const bm_context *context, const bm_points *areas,
                                       const bm_points *centres);

/** A boundary's faces, a layer of cells inside it, and the ghosts that are their mirror images. The
 * three ranges have one shape, and differ only along `axis`. The layout is fixed. */
typedef struct bm_boundary_layer {
    bm_range faces;  /**< As bm_block_face_metrics() counts them across `axis`. */
    bm_range inside; /**< The cells. */
    bm_range ghosts; /**< The ghost cells, as halo.h counts them. */
    int64_t step[3]; /**< Add this to the index of a cell to get that of its ghost. */
    int32_t axis;    /**< The axis that crosses the boundary. */
    int32_t sign;    /**< +1 or -1: an area vector times this points out of the block. */
} bm_boundary_layer;

/** Gives the layer at `depth`, which is 1 for the cells and ghosts that touch the boundary, 2 for
 * the next, and so on. Where the block has fewer than `depth` cells across, `inside` lies among the
 * ghosts of its opposite face. No points are read. */
BM_API bm_status bm_boundary_cells(const bm_boundary *boundary, int32_t depth,
                                   bm_boundary_layer *layer);

/** Computes the outward unit normal of each of a boundary's faces. It is zero for a face that has
 * no area. */
BM_API bm_status bm_boundary_normals(const bm_boundary *boundary, const bm_points *normals);

BM_END_DECLS

#endif
