/** @file
 * A boundary: a rectangle of a block's face that is not connected.
 *
 * Handles, conditions and strings belong to the model, and last until it is freed. Any number of
 * threads may make these calls at once. A number is -1, and a pointer NULL, on error, which is an
 * argument error unless the call says otherwise.
 */
#ifndef BM_BOUNDARY_H
#define BM_BOUNDARY_H

#include <blockmesh/index.h>
#include <blockmesh/types.h>

BM_BEGIN_DECLS

/** The boundary's place in the model's list. */
BM_API int64_t bm_boundary_index(const bm_boundary *boundary);

/** The boundary's own name, apart from its condition's; empty if it has none. */
BM_API const char *bm_boundary_name(const bm_boundary *boundary);

/** The block that the boundary lies on. */
BM_API const bm_block *bm_boundary_block(const bm_boundary *boundary);

/** The face of that block. */
BM_API bm_face bm_boundary_face(const bm_boundary *boundary);

/** Gives the points on that face. */
BM_API bm_status bm_boundary_range(const bm_boundary *boundary, bm_range *range);

/** The number of face cells. */
BM_API int64_t bm_boundary_cell_count(const bm_boundary *boundary);

/** The boundary condition; #BM_UNSPECIFIED if none was stated. */
BM_API const bm_condition *bm_boundary_condition(const bm_boundary *boundary);

/** The label; empty if there is none. */
BM_API const char *bm_boundary_label(const bm_boundary *boundary);

/** The id of the surface that the boundary lies on. It is 0 if there is none, and also on error. */
BM_API int32_t bm_boundary_surface(const bm_boundary *boundary);

/** 1 if the boundary has collapsed to a line or a point, 0 if not. Unless the boundary was flagged
 * when the model was built, this reads its points and can fail as points.h says; without
 * coordinates it gives 0. */
BM_API int32_t bm_boundary_is_pole(const bm_boundary *boundary);

BM_END_DECLS

#endif
