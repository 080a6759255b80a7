/* A sample model with known answers, for tests and benchmarks. */
#ifndef SAMPLE_BOX_H
#define SAMPLE_BOX_H

#include <blockmesh/blockmesh.h>

#include <stdbool.h>

/* A warped unit box, cut into blocks whose joins match bit for bit. Its sides have the conditions
 * "xmin" ... "zmax" of type "Wall". Zeroed fields give the plainest case. */
typedef struct sample_box {
    int64_t blocks[3]; /* along each axis; 0 for a flat axis */
    int64_t cells;     /* along an edge of a block; 0 means 2 */
    uint64_t seed;     /* unless 0, the blocks are shuffled and turned */
    bool mirrored;     /* turns may be mirrors too, so that some blocks are left-handed */
    bool bricks;       /* cuts along x are staggered, so that blocks meet on partial faces */
    bool ring;         /* bent round, so that the x sides join; needs 3 cells along x */
    bool periodic;     /* the x sides are a periodic join with the shift (1, 0, 0) */
    bool bare;         /* no connections and no conditions */
    bool no_points;
    bool iblank; /* values from -1 to 1 that depend on the place alone */
} sample_box;

/* Its points lie in memory. Ends the program if it cannot be made. */
bm_model *make_box(sample_box box);

#endif
