/** @file
 * A blocking: the recipe that a grid is meshed from, such as an ICEM CFD `.blk` file.
 *
 * Reading one gives a model like any other, whose points are computed when they are asked for. Its
 * hexas are the blocking's live ones: bm_hexa_vertices() gives the numbers of the vertices below,
 * and bm_hexa_classes() the places of the classes below. A merge keeps those numbers.
 *
 * A blocking and its strings belong to its model, and any number of threads may use them at once.
 * Lists count from 0. A number is -1, and a pointer NULL, on error. All errors are of arguments.
 */
#ifndef BM_BLOCKING_H
#define BM_BLOCKING_H

#include <blockmesh/error.h>
#include <blockmesh/types.h>

BM_BEGIN_DECLS

/** Vertices, edge classes and families, and the edge shapes and spacings that go with them. */
typedef struct bm_blocking bm_blocking;

/** The kind of geometry that a vertex is tied to. */
typedef int32_t bm_association;

/** The values of #bm_association. */
enum bm_association_value {
    BM_ON_NOTHING = 0, /**< The vertex is free. */
    BM_ON_POINT = 1,   /**< It lies on a point. */
    BM_ON_CURVE = 2,   /**< It moves to the nearest point of a curve. */
    BM_ON_SURFACE = 3  /**< It moves to the nearest point of the surfaces, or of one family's. */
};

/** The blocking that a model was meshed from; NULL, which is no failure, if there is none. The
 * result of a merge or a split has none. */
BM_API const bm_blocking *bm_model_blocking(const bm_model *model);

/** The number of vertices, those of dead blocks included and hidden ones left out. */
BM_API int64_t bm_blocking_vertex_count(const bm_blocking *blocking);

/** The number that hexas know vertex `n` by. Numbers are unique, in any order, and have gaps. */
BM_API int64_t bm_blocking_vertex_number(const bm_blocking *blocking, int64_t n);

/** The place in the list of the vertex with this number. Also -1, which is then no failure, for a
 * number that no vertex has, and for a hidden vertex: one that is no corner of any block and lies
 * wherever the edges put it. */
BM_API int64_t bm_blocking_find_vertex(const bm_blocking *blocking, int64_t number);

/** Gives the stored position of vertex `n`, before any projection. */
BM_API bm_status bm_blocking_vertex_position(const bm_blocking *blocking, int64_t n, double xyz[3]);

/** What vertex `n` is tied to. `name`, unless NULL, gets the name of the point, the curve or the
 * family of surfaces; it is empty if there is none. */
BM_API bm_association bm_blocking_vertex_association(const bm_blocking *blocking, int64_t n,
                                                     const char **name);

/** The number of axes of the lattice: i, j, k and those that O-grids add; 0 without a lattice. */
BM_API int32_t bm_blocking_axis_count(const bm_blocking *blocking);

/** The index of vertex `n` along an axis of the lattice. Vertices may share a position. */
BM_API int64_t bm_blocking_vertex_lattice(const bm_blocking *blocking, int64_t n, int32_t axis);

/** The number of edge classes. */
BM_API int64_t bm_blocking_class_count(const bm_blocking *blocking);

/** The intervals on each edge of class `n`, before a block's own refinement. Unless they are NULL,
 * `axis` and `index` get the place in the lattice where it starts, or -1 without a lattice. */
BM_API int64_t bm_blocking_class_intervals(const bm_blocking *blocking, int64_t n, int32_t *axis,
                                           int64_t *index);

/** The number of families: the names of materials and of faces. */
BM_API int64_t bm_blocking_family_count(const bm_blocking *blocking);

/** The name of family `n`. Conditions and materials that come from it have the id `n + 1`. */
BM_API const char *bm_blocking_family_name(const bm_blocking *blocking, int64_t n);

BM_END_DECLS

#endif
