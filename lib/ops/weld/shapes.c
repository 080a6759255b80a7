/* The nodes of cells and faces, and what is left of them where corners are equal. */
#include "ops/weld/tables.h"

enum { SIDES = 6 };

typedef struct solid {
    int64_t faces[SIDES][BMI_FACE_NODES]; /* the triangles first */
    int triangles;
    int quadrilaterals;
} solid;

/* A block is turned by swapping its i and j. */
const int8_t *bmi_cell_corners(const bmi_weld_block *block)
{
    static const int8_t orders[2][BMI_CELL_NODES] = {{0, 1, 3, 2, 4, 5, 7, 6},
                                                     {0, 2, 3, 1, 4, 6, 7, 5}};
    return orders[block->span.is_left_handed];
}

const int8_t *bmi_side_corners(const bmi_weld_block *block, int side)
{
    static const int8_t quadrilaterals[2][SIDES][BMI_FACE_NODES] = {
        {{0, 4, 6, 2}, {1, 3, 7, 5}, {0, 1, 5, 4}, {2, 6, 7, 3}, {0, 2, 3, 1}, {4, 5, 7, 6}},
        {{0, 2, 6, 4}, {1, 5, 7, 3}, {0, 4, 5, 1}, {2, 3, 7, 6}, {0, 1, 3, 2}, {4, 6, 7, 5}}};
    static const int8_t lines[2][SIDES][BMI_FACE_NODES] = {
        {{2, 0, 4, 4}, {1, 3, 4, 4}, {0, 1, 4, 4}, {3, 2, 4, 4}},
        {{0, 2, 4, 4}, {3, 1, 4, 4}, {1, 0, 4, 4}, {2, 3, 4, 4}}};
    return (block->step[2] ? quadrilaterals : lines)[block->span.is_left_handed][side];
}

/* The first node stays the first, which keeps periodic faces paired. */
bm_shape bmi_reduce_face(int64_t nodes[BMI_FACE_NODES])
{
    if (nodes[2] < 0) {
        return nodes[0] != nodes[1] ? BM_SHAPE_LINE : -1;
    }
    int count = 1;
    for (int n = 1; n < BMI_FACE_NODES; n++) {
        if (nodes[n] != nodes[count - 1]) {
            nodes[count++] = nodes[n];
        }
    }
    count -= count > 1 && nodes[count - 1] == nodes[0];
    for (int n = count; n < BMI_FACE_NODES; n++) {
        nodes[n] = -1;
    }
    return count == 4 ? BM_SHAPE_QUADRILATERAL : count == 3 ? BM_SHAPE_TRIANGLE : -1;
}

bm_shape bmi_side_nodes(const bmi_weld_block *block, const int64_t corners[BMI_CELL_NODES],
                        int side, int64_t nodes[BMI_FACE_NODES])
{
    const int8_t *order = bmi_side_corners(block, side);
    for (int n = 0; n < BMI_FACE_NODES; n++) {
        nodes[n] = corners[order[n]];
    }
    return bmi_reduce_face(nodes);
}

static bool is_among(int64_t node, const int64_t *nodes, int count)
{
    while (count > 0 && nodes[count - 1] != node) {
        count--;
    }
    return count > 0;
}

static int count_distinct(const int64_t *nodes, int count)
{
    int distinct = 0;
    for (int n = 0; n < count; n++) {
        distinct += !is_among(nodes[n], nodes, n);
    }
    return distinct;
}

/* False if a face touches itself. */
static bool list_faces(const bmi_weld_block *block, const int64_t *corners, solid *cell)
{
    *cell = (solid){0};
    for (bm_shape shape = BM_SHAPE_TRIANGLE; shape <= BM_SHAPE_QUADRILATERAL; shape++) {
        for (int side = 0; side < SIDES; side++) {
            int64_t nodes[BMI_FACE_NODES];
            if (bmi_side_nodes(block, corners, side, nodes) != shape) {
                continue;
            }
            if (count_distinct(nodes, BMI_FACE_NODES) < BMI_FACE_NODES) {
                return false;
            }
            memcpy(cell->faces[cell->triangles + cell->quadrilaterals], nodes, sizeof nodes);
            ++*(shape == BM_SHAPE_TRIANGLE ? &cell->triangles : &cell->quadrilaterals);
        }
    }
    return true;
}

/* The node off the base to which an edge leads from `node`; -1 if there is none. */
static int64_t node_above(const solid *cell, const int64_t *base, int64_t node)
{
    for (int f = 0; f < cell->triangles + cell->quadrilaterals; f++) {
        int size = f < cell->triangles ? 3 : 4;
        for (int n = 0; n < size; n++) {
            int64_t next = cell->faces[f][(n + 1) % size];
            if (cell->faces[f][n] == node && !is_among(next, base, BMI_FACE_NODES)) {
                return next;
            }
        }
    }
    return -1;
}

/* Stands the cell on one face. False unless the edges from there lead to `tops` other nodes. */
static bool stand_on(const solid *cell, int face, int tops, int64_t nodes[BMI_CELL_NODES])
{
    const int64_t *base = cell->faces[face];
    int size = face < cell->triangles ? 3 : 4;
    int64_t made[BMI_CELL_NODES];
    for (int n = 0; n < size; n++) {
        made[n] = base[(size - n) % size];
        made[size + n] = node_above(cell, base, made[n]);
    }
    if (is_among(-1, made + size, size) || count_distinct(made + size, size) != tops) {
        return false;
    }
    for (int n = 0; n < BMI_CELL_NODES; n++) {
        nodes[n] = n < size + tops ? made[n] : -1;
    }
    return true;
}

bm_shape bmi_cell_nodes(const bmi_weld_block *block, const int64_t corners[BMI_CELL_NODES],
                        int64_t nodes[BMI_CELL_NODES])
{
    for (int n = 0; n < BMI_CELL_NODES; n++) {
        nodes[n] = corners[bmi_cell_corners(block)[n]];
    }
    if (!block->step[2]) {
        bm_shape shape = bmi_reduce_face(nodes);
        return count_distinct(nodes, BMI_FACE_NODES) == BMI_FACE_NODES ? shape : -1;
    }
    solid cell;
    bool is_sound = list_faces(block, corners, &cell);
    int points = count_distinct(nodes, BMI_CELL_NODES);
    int faces = cell.triangles + cell.quadrilaterals;
    int edges_twice = 3 * cell.triangles + 4 * cell.quadrilaterals;
    if (!is_sound || faces < 4 || 2 * (points + faces) - edges_twice != 4) { /* Euler's formula */
        return -1;
    }
    if (points == 4 && stand_on(&cell, 0, 1, nodes)) {
        return BM_SHAPE_TETRAHEDRON;
    }
    if (points == 5 && faces == 5 && stand_on(&cell, 4, 1, nodes)) {
        return BM_SHAPE_PYRAMID;
    }
    if (points == 6 && faces == 5 && stand_on(&cell, 0, 3, nodes)) {
        return BM_SHAPE_PRISM;
    }
    return points == BMI_CELL_NODES ? BM_SHAPE_HEXAHEDRON : BM_SHAPE_POLYHEDRON;
}
