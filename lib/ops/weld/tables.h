/* What a weld keeps. Inside a block, every number follows from the indices by arithmetic, so the
 * tables list only the exceptions, each in rising order:
 *
 * - A *place* counts through the points of all blocks. A *repeat* is a place whose point came
 *   before. Any other point's number is its place less the repeats before it.
 * - A cell owns the faces to its next neighbours along i, j and k, and its *links*, which are those
 *   to later cells across joins.
 * - A *degenerate* cell has equal nodes, so that it may have lost faces.
 *
 * Each of these lists ends with an item, not counted, that lies beyond all others. */
#ifndef BMI_WELD_TABLES_H
#define BMI_WELD_TABLES_H

#include "index/transform.h"
#include "model/source/layer.h"
#include "support/memory.h"

#include <blockmesh/source.h>
#include <blockmesh/weld.h>

enum { BMI_CELL_NODES = 8, BMI_FACE_NODES = 4 };

/* `cells` and `step` skip a flat axis, as do a cell's *sides* (0 to 5) and the bits of its corners'
 * numbers (0 to 7). So a 2-D block is always an i-j block, and `step[2]` is 0. */
typedef struct bmi_weld_block {
    bm_weld_span span;
    bm_source *source;
    int64_t index; /* in the model */
    int64_t size[3];
    int64_t cells[3];
    int64_t step[3]; /* between places */
    int64_t first_place;
    int64_t first_inner_face; /* as if no block had links or lost faces */
} bmi_weld_block;

typedef struct bmi_weld_repeat {
    int64_t place;
    int64_t number;
} bmi_weld_repeat;

typedef struct bmi_weld_link {
    int64_t cell;
    int64_t neighbour_and_side; /* 8 * neighbour + the cell's own side */
} bmi_weld_link;

typedef struct bmi_degenerate_cell {
    int64_t cell;
    int64_t lost_before; /* the faces inside blocks that earlier cells have lost */
} bmi_degenerate_cell;

/* Faces of a patch, row by row. Face (u, v) has `cell + u * cell_step[0] + v * cell_step[1]` for
 * its owner, and its corners' places follow likewise. */
typedef struct bmi_face_rectangle {
    int64_t first_face;
    int64_t width;
    int64_t cell;
    int64_t cell_step[2];
    int64_t corners[BMI_FACE_NODES];
    int64_t step[2];
} bmi_face_rectangle;

struct bm_weld {
    bm_weld_totals totals;
    int64_t block_count;
    bmi_weld_block *blocks; /* in the order of their cells */
    int64_t *positions;     /* there, of each block of the model */
    BMI_LIST(bmi_weld_repeat) repeats;
    BMI_LIST(bmi_weld_link) links;
    BMI_LIST(bmi_degenerate_cell) degenerates;
    BMI_LIST(bmi_face_rectangle) rectangles;
    BMI_LIST(bm_weld_group) zones;
    BMI_LIST(bm_weld_group) patches;
    bmi_arena names;
};

/* How many items of a list have `field` below `key`. The search starts at `hint`, and is quick if
 * the answer is near. */
#define BMI_COUNT_BELOW(items, count, field, key, hint)                                            \
    bmi_count_below(&(items)->field, sizeof *(items) / sizeof(int64_t), count, key, hint)
int64_t bmi_count_below(const int64_t *keys, size_t stride, int64_t count, int64_t key,
                        int64_t hint);

/* The block in which `field`, the first of some numbers, says that `number` lies. */
#define BMI_WELD_BLOCK_WITH(weld, field, number)                                                   \
    (&(weld)                                                                                       \
          ->blocks[BMI_COUNT_BELOW((weld)->blocks, (weld)->block_count, field, (number) + 1, 0) -  \
                   1])

static inline bmi_weld_block *bmi_weld_block_of(const bm_weld *weld, int64_t model_index)
{
    return &weld->blocks[weld->positions[model_index]];
}

/* These take the model's indices. They are linear, and so hold outside the block too. */
static inline int64_t bmi_weld_place(const bmi_weld_block *block, const int64_t point[3])
{
    return block->first_place + point[0] + block->size[0] * (point[1] + block->size[1] * point[2]);
}

static inline int64_t bmi_weld_cell(const bmi_weld_block *block, const int64_t cell[3])
{
    return block->span.first_cell + cell[0] +
           bmi_max(block->size[0] - 1, 1) * (cell[1] + bmi_max(block->size[1] - 1, 1) * cell[2]);
}

/* The side of the cells that lies on a face of their block. */
static inline int bmi_weld_side(const bmi_weld_block *block, bm_face face)
{
    return face - (face >= 2 && block->size[0] == 1 ? 2 : 0) -
           (face >= 4 && block->size[1] == 1 ? 2 : 0);
}

/* Fails unless `count` numbers from `first` on lie below `total`. */
bm_status bmi_weld_check_run(const char *what, int64_t first, int64_t count, int64_t total);

/* numbers.c. `hint` starts at 0, and makes the next call quick if its place is near. */
int64_t bmi_weld_number(const bm_weld *weld, int64_t place, int64_t *hint);
void bmi_weld_number_run(const bm_weld *weld, int64_t place, int64_t count, int64_t *hint,
                         int64_t *numbers);

/* shapes.c. A cell is given by the numbers of its corners; in 2-D the last four are -1. */

/* The corners in the order of a whole cell's nodes, or of those of one of its sides. */
const int8_t *bmi_cell_corners(const bmi_weld_block *block);
const int8_t *bmi_side_corners(const bmi_weld_block *block, int side);

/* Replaces repeated nodes by -1 at the end. Gives the shape, or -1 if no face is left. */
bm_shape bmi_reduce_face(int64_t nodes[BMI_FACE_NODES]);
bm_shape bmi_side_nodes(const bmi_weld_block *block, const int64_t corners[BMI_CELL_NODES],
                        int side, int64_t nodes[BMI_FACE_NODES]);

/* Gives the shape, or -1 if no cell is left. */
bm_shape bmi_cell_nodes(const bmi_weld_block *block, const int64_t corners[BMI_CELL_NODES],
                        int64_t nodes[BMI_CELL_NODES]);

/* cells.c. Goes through the cells in runs along i, with the numbers of their corners at hand. */
enum { BMI_WALK_WINDOW = 256 };

typedef struct bmi_cell_walk {
    const bm_weld *weld;
    const bmi_weld_block *block;
    int64_t cell;     /* the first of the run */
    int64_t index[3]; /* of that cell */
    int64_t count;
    const int64_t *corner[BMI_CELL_NODES]; /* corner c of the run's cell n is `corner[c][n]` */
    int64_t window_place;
    int64_t hints[4];
    int64_t windows[4][BMI_WALK_WINDOW]; /* numbers along the four grid lines round the run */
} bmi_cell_walk;

/* Each call of the second gives a run, the first of which starts at `cell`. There must be one. */
void bmi_cell_walk_start(bmi_cell_walk *walk, const bm_weld *weld, int64_t cell);
void bmi_cell_walk_next(bmi_cell_walk *walk);

static inline void bmi_cell_walk_corners(const bmi_cell_walk *walk, int64_t n,
                                         int64_t corners[BMI_CELL_NODES])
{
    for (int c = 0; c < BMI_CELL_NODES; c++) {
        corners[c] = walk->corner[c][n];
    }
}

/* The same for a single cell, whose indices come too. */
void bmi_weld_cell_corners(const bm_weld *weld, const bmi_weld_block *block, int64_t cell,
                           int64_t index[3], int64_t corners[BMI_CELL_NODES]);

#endif
