/* Turns a parsed blockMeshDict into a blocking.
 *
 * Bad syntax ends the reading at once. A *fault* is a mistake in the mesh itself, such as a block
 * that is inside out: it is noted, and the reading goes on so that the user hears of all in one
 * run. Until the blocking is built, vertices and blocks have the file's own numbers. */
#ifndef BMI_DICT_READER_H
#define BMI_DICT_READER_H

#include "formats/blockmeshdict/dictionary.h"
#include "formats/common/blockings.h"
#include "ops/mesher/edges/parametric.h"
#include "ops/mesher/spacing/grading.h"

typedef struct dict_vertex {
    bmi_vec at;
    const char *name; /* or NULL */
    dict_place place;
} dict_vertex;

typedef struct dict_block {
    int64_t corners[8]; /* i fastest; -1 for a vertex that does not exist */
    int64_t numbers[8]; /* those in the blocking */
    int64_t cells[3];
    bmi_grading *gradings;
    int64_t analytics[6];
    const char *name; /* these two may be NULL */
    const char *zone;
    bool is_sound; /* its vertices, counts and gradings make sense */
    dict_place place;
} dict_block;

/* Face f of block b is number 6 b + f. */
typedef struct dict_face {
    int64_t other; /* the face that it is joined to, or -1 */
    int64_t patch; /* a family of the blocking, or 0 */
    dict_place listed;
} dict_face;

typedef struct dict_edge {
    bmi_shape shape;
    bmi_parametric curve;
    dict_place place;
} dict_edge;

/* Patch n is the blocking's family n + 1. */
typedef struct dict_patch {
    const char *neighbour; /* or NULL */
    BMI_LIST(int64_t) faces;
    dict_place place;
} dict_patch;

typedef struct dict_reader {
    bm_job *job;
    dict_tree tree;
    bm_blocking *blocking;
    BMI_LIST(dict_vertex) vertices;
    BMI_LIST(dict_block) blocks;
    BMI_LIST(dict_edge) edges;
    BMI_LIST(dict_patch) patches;
    dict_face *faces;
    bmi_names vertex_names, block_names, patch_names;
    bmi_names surface_names; /* to analytic surfaces from 1, or 0 for one of another type */
    bmi_names surface_types; /* of the latter, to its entry `type` in the tree */
    bmi_table face_table, edge_table, hexa_edge_table;
    double reach; /* of a vertex that is projected */
    int64_t fault_count;
    bmi_error first_fault;
} dict_reader;

/* faults.c */
void bmi_dict_fault(dict_reader *self, bm_status status, dict_place place, const char *format, ...)
    BMI_PRINTF(4, 5);
#define DICT_FAULT(self, place, ...) bmi_dict_fault(self, BM_ERROR_DATA, place, __VA_ARGS__)

/* No more faults are told, so none needs a costly diagnosis. */
bool bmi_dict_has_told_enough(const dict_reader *self);

/* Gives `status` if there was no fault, and otherwise the first one. */
bm_status bmi_dict_conclude(dict_reader *self, bm_status status);

void bmi_dict_remark(const dict_reader *self, dict_place place, const char *format, ...)
    BMI_PRINTF(3, 4);

/* For messages: "(0 1 v2 3)", "block 2 'name'", and "line 7" or "other:7" as seen from a place. */
typedef struct dict_words {
    char text[256];
} dict_words;
dict_words bmi_dict_vertex_words(const dict_reader *self, const int64_t *vertices, int count);
dict_words bmi_dict_block_words(const dict_reader *self, int64_t block);
dict_words bmi_dict_place_words(dict_place place, dict_place seen_from);

/* space.c */
bm_status bmi_dict_read_transform(dict_reader *self);
bm_status bmi_dict_read_geometry(dict_reader *self);

/* A surface's name, and a list of them. One that cannot be used is a fault: 0, or left out. */
bm_status bmi_dict_surface(dict_reader *self, dict_cursor *at, int64_t *surface);
bm_status bmi_dict_surfaces(dict_reader *self, dict_cursor *at, int64_t **surfaces, int64_t *count);

/* blocks.c. A vertex that does not exist is a fault, and -1. */
bm_status bmi_dict_read_vertices(dict_reader *self);
bm_status bmi_dict_read_blocks(dict_reader *self);
bm_status bmi_dict_vertex(dict_reader *self, dict_cursor *at, int64_t *vertex);

/* edges.c. The last two take edge 0 to 11 of a block, the way that it runs there. */
bm_status bmi_dict_read_edges(dict_reader *self);
const dict_edge *bmi_dict_curve(const dict_reader *self, const dict_block *block, int edge);
bmi_graded_edge bmi_dict_division(const dict_reader *self, const dict_block *block, int edge);

/* orientation.c */
void bmi_dict_check_orientation(dict_reader *self, int64_t number);

/* faces.c */
bm_status bmi_dict_join_faces(dict_reader *self);

/* A face by its vertices, or by its block and number. One that does not exist is a fault, and -1.
 */
bm_status bmi_dict_face(dict_reader *self, dict_cursor *at, const char *user, int64_t *face);
dict_words bmi_dict_face_words(const dict_reader *self, int64_t face);

/* A face's corners, 0 to 7, in the order whose right-hand normal points out of the block. */
void bmi_dict_ring(int face, int corners[4]);

/* patches.c */
bm_status bmi_dict_read_projected_faces(dict_reader *self);
bm_status bmi_dict_read_patches(dict_reader *self);
bm_status bmi_dict_fill_default_patch(dict_reader *self);

/* build.c and cyclic.c, for a dictionary without faults. The second needs the numbers. */
bm_status bmi_dict_build(dict_reader *self);
bool bmi_dict_is_pole(const dict_reader *self, int64_t face);
bm_status bmi_dict_join_cyclics(dict_reader *self);

static inline const dict_entry *bmi_dict_key(const dict_reader *self, const char *key)
{
    return bmi_dict_find(&self->tree, 0, key);
}

static inline bmi_vec bmi_dict_position(const dict_reader *self, int64_t vertex)
{
    return vertex >= 0 ? self->vertices.items[vertex].at : (bmi_vec){0, 0, 0};
}

static inline bmi_edge bmi_dict_hexa_edge(const int64_t corners[8], int edge)
{
    return (bmi_edge){corners[bmi_corner_of_edge(edge, 0)], corners[bmi_corner_of_edge(edge, 1)]};
}

/* The edge between two neighbouring corners. */
static inline int bmi_dict_edge_between(int from, int to)
{
    return bmi_edge_at_corner(from, (from ^ to) >> 1);
}

/* The file lists a hexa's corners round the low k face and then round the high one. This gives the
 * place in either order from that in the other. */
static inline int bmi_dict_corner(int n)
{
    return n ^ (n >> 1 & 1);
}

#endif
