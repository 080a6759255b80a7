/** @file
 * A connection: one side of a point-for-point join between two block faces.
 *
 * Handles, conditions and strings belong to the model, and last until it is freed. Any number of
 * threads may make these calls at once. A number is -1, and a pointer NULL, on error, which is an
 * argument error unless the call says otherwise.
 */
#ifndef BM_CONNECTION_H
#define BM_CONNECTION_H

#include <blockmesh/index.h>
#include <blockmesh/types.h>

BM_BEGIN_DECLS

/** The connection's place in the model's list. */
BM_API int64_t bm_connection_index(const bm_connection *connection);

/** The connection's name; empty if it has none. */
BM_API const char *bm_connection_name(const bm_connection *connection);

/** The block that the connection starts on. */
BM_API const bm_block *bm_connection_block(const bm_connection *connection);

/** The face of that block. */
BM_API bm_face bm_connection_face(const bm_connection *connection);

/** Gives the points on that face. */
BM_API bm_status bm_connection_range(const bm_connection *connection, bm_range *range);

/** Gives the transform from the block's indices to the donor's. */
BM_API bm_status bm_connection_transform(const bm_connection *connection, bm_transform *transform);

/** The block on the other side, which may be the same block. */
BM_API const bm_block *bm_connection_donor(const bm_connection *connection);

/** The face of the donor. */
BM_API bm_face bm_connection_donor_face(const bm_connection *connection);

/** Gives the points on the donor's face. Its low corner need not match that of the own range. */
BM_API bm_status bm_connection_donor_range(const bm_connection *connection, bm_range *range);

/** Gives the transform from the donor's indices to the block's. */
BM_API bm_status bm_connection_donor_transform(const bm_connection *connection,
                                               bm_transform *transform);

/** The same join seen from the donor. It is never the connection itself. */
BM_API const bm_connection *bm_connection_reverse(const bm_connection *connection);

/** The number of face cells on this side. */
BM_API int64_t bm_connection_cell_count(const bm_connection *connection);

/** The condition on this side. */
BM_API const bm_condition *bm_connection_condition(const bm_connection *connection);

/** The label on this side; empty if there is none. */
BM_API const char *bm_connection_label(const bm_connection *connection);

/** The id of the internal or periodic surface that the connection lies on. Its sign tells the two
 * sides apart. It is 0 if there is none, and also on error. */
BM_API int32_t bm_connection_surface(const bm_connection *connection);

/** 1 if the two sides lie apart in space and match only after a motion, 0 if they coincide. */
BM_API int32_t bm_connection_is_periodic(const bm_connection *connection);

/** Gives the motion that takes this side's points to the donor's: the identity unless periodic.
 * Fails with #BM_ERROR_NO_POINTS if none was stored and there were no points to fit one to. */
BM_API bm_status bm_connection_motion(const bm_connection *connection, bm_motion *motion);

BM_END_DECLS

#endif
