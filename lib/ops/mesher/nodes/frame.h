/* A block's *frame* is its twelve edges, from which blockMesh's rule blends all its other points.
 * The edges have the block's own gradings, even where a later block grades them otherwise. */
#ifndef BMI_FRAME_H
#define BMI_FRAME_H

#include "ops/mesher/mesh.h"
#include "support/vectorised.h"

/* Points that are computed at a time, so that their parameters fit on the stack. */
enum { BMI_NODE_RUN = 128 };

typedef struct bmi_frame {
    int64_t last[3]; /* the intervals along each axis */
    bmi_vec corners[8];
    double *fractions[BMI_HEXA_EDGES];
    bmi_vec *bulges[BMI_HEXA_EDGES]; /* of each node, from the same fraction of the chord */
    double *terms[4][3];             /* of the edges along i, by coordinate; see frame.c */
    /* With a projected face: which they are, and how far each node of each face is to move. */
    bool is_projected[BMI_FACE_COUNT];
    bmi_vec *moves[BMI_FACE_COUNT];
} bmi_frame;

/* The mesh must have its node rows. The block keeps the frame. */
bm_status bmi_need_frame(const bmi_mesh *mesh, bmi_mesh_block *block, const bmi_frame **frame);
void bmi_frame_free(bmi_frame *frame); /* takes NULL */

/* Node (p, q) of a face, after the first `passes` of the three that projection makes. */
bmi_vec bmi_frame_on_face(const bmi_frame *frame, bm_face face, int64_t p, int64_t q, int passes);

/* x, y and z of at most BMI_NODE_RUN points from `at` along i. */
void bmi_frame_row(const bmi_frame *frame, const int64_t at[3], int64_t count,
                   double out[3][BMI_NODE_RUN]);

/* frame_projection.c. The first sets the moves, and the second gives their sum at a point. */
bm_status bmi_frame_project(const bmi_mesh *mesh, const bmi_mesh_block *block, bmi_frame *frame);
bmi_vec bmi_frame_move(const bmi_frame *frame, const int64_t at[3], int passes);

/* What an edge gives to the weight of a corner, which is the product of three of these. */
static inline double bmi_frame_share(const bmi_frame *frame, int edge, int corner,
                                     const int64_t at[3])
{
    double fraction = frame->fractions[edge][at[edge / 4]];
    return corner >> edge / 4 & 1 ? fraction : 1 - fraction;
}

#endif
