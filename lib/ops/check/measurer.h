/* Measures cells, and hands each value to its user: the checker tallies them, and ops/measure
 * stores them as variables. So the two always agree.
 *
 * A cell with a blanked corner gives no value, and neither does a face beside one. */
#ifndef BMI_MEASURER_H
#define BMI_MEASURER_H

#include "model/model.h"
#include "model/source/layer.h"
#include "ops/check/shape.h"
#include "ops/check/tally.h"

/* The volume is not finite if a corner is not. */
typedef void (*bmi_take_cell_fn)(const bmi_cell_shape *shape, const bmi_cell_place *place,
                                 void *payload);

/* A value on the face between two cells, or on a wall, where they are one. It may be NaN.
 * A non-orthogonality comes as the key that shape.h describes. */
typedef void (*bmi_take_face_fn)(bm_measure measure, double value, const bmi_cell_place *place,
                                 const bmi_cell_place *neighbour, void *payload);

/* Room for what is loaded of one block. */
typedef struct bmi_cell_room {
    bmi_point_cache cache;
    BMI_LIST(int32_t) iblank;
    BMI_LIST(bmi_vec) centroids;
} bmi_cell_room;

/* For one thread. Set the first five members, and zero the rest. */
typedef struct bmi_measurer {
    unsigned wanted;           /* a bit for each bm_measure; others may come too */
    const bmi_vec *references; /* from bmi_find_references(); NULL if no signed measure is wanted */
    bmi_take_cell_fn take_cell;
    bmi_take_face_fn take_face;
    void *payload;
    bmi_cell_room rooms[2];
    BMI_LIST(double) extents; /* three for each cell of the range in hand */
} bmi_measurer;

enum {
    /* The measures that depend on which way a block is turned. */
    BMI_SIGNED_MEASURES =
        1 << BM_MEASURE_VOLUME | 1 << BM_MEASURE_JACOBIAN | 1 << BM_MEASURE_NON_ORTHOGONALITY,
    BMI_INNER_FACE_MEASURES = 1 << BM_MEASURE_STRETCHING | 1 << BM_MEASURE_NON_ORTHOGONALITY,
    BMI_JOIN_MEASURES = BMI_INNER_FACE_MEASURES | 1 << BM_MEASURE_GROWTH,
};

void bmi_cell_room_free(bmi_cell_room *room);
void bmi_measurer_free(bmi_measurer *measurer);

/* These take a range of cells that is small enough to load. The first measures them, in order, and
 * the faces on their low sides that are inside the block. The others measure the faces of a patch
 * that they lie behind. */
bm_status bmi_measure_cells(bmi_measurer *measurer, const bm_block *block, bm_range cells);
bm_status bmi_measure_join(bmi_measurer *measurer, const bm_connection *join, bm_range cells);
bm_status bmi_measure_wall(bmi_measurer *measurer, const bm_block *block, bm_face face,
                           bm_range cells);

/* Takes each cell behind a join to its neighbour on the other side. */
bm_transform bmi_to_cell_across(const bm_connection *join);

/* Gives, for each block, the orientation of its sound cells, as bmi_measure_cell() takes it. The
 * caller frees them, also after a failure. */
bm_status bmi_find_references(const bm_model *model, const bm_context *context,
                              bmi_vec **references);

/* The cells of a model, in pieces for threads to share. Those of a block follow each other. */
enum { BMI_CHUNK_CELLS = 1 << 16 };
typedef struct bmi_cell_chunk {
    const bm_block *block;
    bm_range cells;
} bmi_cell_chunk;
typedef BMI_LIST(bmi_cell_chunk) bmi_cell_chunks;
bm_status bmi_list_cell_chunks(const bm_model *model, bmi_cell_chunks *chunks);

#endif
