/** @file
 * The welded mesh: a model as one unstructured mesh, with global numbers for points, cells and
 * faces. Points are one where a join that is not periodic, a pole or a collapsed edge says so, and
 * never because they are near. So thin walls and periodic sides stay apart.
 *
 * - **Cells** come block by block, with i fastest whatever the block's handedness.
 * - **Points** come in the same way; one that came before is skipped, and keeps its first place.
 * - **Faces** between two cells come first, sorted by owner and then by neighbour, the owner being
 *   the lower cell. The faces of each patch follow. In 2-D the faces are lines.
 *
 * A weld holds tables that grow with the blocks' faces, and makes any run of numbers on demand. Ask
 * for a few thousand at a time, and a mesh of any size streams through a small buffer.
 *
 * A weld never changes, so threads may share it, and it does not need its model. It owns the
 * structs that it hands out, to which later releases may add fields. A pointer is NULL on error.
 * Calls that read points can fail as points.h says.
 */
#ifndef BM_WELD_H
#define BM_WELD_H

#include <blockmesh/solution.h>

BM_BEGIN_DECLS

/** A welded mesh. */
typedef struct bm_weld bm_weld;

/** The shape of a cell or a face. */
typedef int32_t bm_shape;

/** The values of #bm_shape. A solid's nodes are in the order of CGNS and Gmsh: first its base,
 * whose right-hand normal points into the cell, then the apex or the nodes above those. */
enum bm_shape_value {
    BM_SHAPE_LINE = 0,          /**< 2 nodes. */
    BM_SHAPE_TRIANGLE = 1,      /**< 3 nodes. */
    BM_SHAPE_QUADRILATERAL = 2, /**< 4 nodes. */
    BM_SHAPE_TETRAHEDRON = 3,   /**< 4 nodes. */
    BM_SHAPE_PYRAMID = 4,       /**< 5 nodes. */
    BM_SHAPE_PRISM = 5,         /**< 6 nodes. */
    BM_SHAPE_HEXAHEDRON = 6,    /**< 8 nodes. */
    /** Any other solid, such as one with a single collapsed edge. It is given as the 8 nodes of a
     * hexahedron, some of them equal. Its faces are 0473, 1265, 0154, 3762, 0321 and 4567, which
     * point outward, less repeated nodes; one with under three nodes left is no face. */
    BM_SHAPE_POLYHEDRON = 7
};

/** What the mesh is for. Begin with bm_weld_options_init(). Each name that changes is warned of. */
typedef struct bm_weld_options {
    uint64_t struct_size; /**< Set by bm_weld_options_init(). */
    /** Unless NULL, the default, names start with an ASCII letter and hold only such letters,
     * digits, underscores and these characters. */
    const char *punctuation;
    const char *reserved_names; /**< Names to avoid, with blanks between them; or NULL. */
    /** Unless 0, the most points, and the most cells and boundary faces together. */
    int64_t max_elements;
    int64_t max_faces;    /**< Unless 0, the most faces, internal ones included. */
    int32_t name_length;  /**< Unless 0, the most bytes in a name: at least 16. */
    int32_t lower_case;   /**< 1 puts names in lower case; by default 0. */
    int32_t shared_names; /**< 1 lets a zone have the name of a patch; by default 0. */
    int32_t polyhedra;    /**< 1, the default, allows #BM_SHAPE_POLYHEDRON; 0 refuses it. */
    int32_t by_zone;      /**< 1 sorts the blocks by zone, so that each is one run of cells. */
    /** 1, the default, warns of what would mislead a solver: blanked cells, blocks that overlap,
     * faces without a condition. 0 suits a mesh that is only to be looked at. */
    int32_t for_solver;
    int32_t holds_zones; /**< By default 1. With 0 nothing is told of zones or of their names. */
    int32_t reserved;    /**< Must be 0. */
} bm_weld_options;

/** The mesh as a whole. */
typedef struct bm_weld_totals {
    int64_t points;         /**< Each is a node of some cell. */
    int64_t cells;          /**< As many as the model has. */
    int64_t faces;          /**< Internal faces and those of the patches. */
    int64_t internal_faces; /**< Faces between two cells; periodic ones are not. */
    int64_t cell_shapes[8]; /**< The cells of each #bm_shape. */
    int64_t face_shapes[8]; /**< The faces of each #bm_shape. */
    int64_t zones;          /**< At least 1. */
    int64_t patches;        /**< 0 for a closed surface. */
    int64_t regions;        /**< Sets of blocks that joins link, periodic ones too. */
    double bounds[6];       /**< The lowest x, y and z, then the highest. */
    /** If the mesh is 2-D and plane, the unit normal about which its cells run anticlockwise; else
     * 0. In a coordinate plane it is +x, -y or +z, so that they run anticlockwise in the other two
     * coordinates. */
    double normal[3];
    int32_t dimension; /**< 2 or 3. */
} bm_weld_totals;

/** A zone, which is the cells of the blocks with one volume condition; or a patch, which is the
 * boundary faces with one condition, or one side of the periodic joins with one motion. None is
 * empty. They come in the order of the model's conditions, and those without a condition last. */
typedef struct bm_weld_group {
    const char *name;  /**< The condition's, made legal and distinct. */
    int64_t condition; /**< Its number for bm_model_condition(). */
    int64_t first;     /**< The first face or cell. Those of a zone are one run only `by_zone`. */
    int64_t count;     /**< The number of faces or cells. */
    int64_t shapes[8]; /**< How many of them have each #bm_shape. */
    /** The other side of a periodic patch, or -1. Face n pairs with the partner's face n, and nodes
     * (a b c d) with its (a d c b), (a b c) with (a c b), and (a b) with (b a). */
    int64_t partner;
    bm_motion motion; /**< Takes this patch onto its partner. */
} bm_weld_group;

/** A block's share of the mesh. */
typedef struct bm_weld_span {
    int64_t first_point;    /**< The first of the points that no earlier block has. */
    int64_t points;         /**< How many those are. */
    int64_t first_cell;     /**< The number of its cell (0, 0, 0). */
    int64_t cells;          /**< The number of its cells. */
    int64_t first_face;     /**< The first of the internal faces that its cells own. */
    int64_t faces;          /**< How many those are. */
    int64_t zone;           /**< The number of its zone. */
    int32_t is_left_handed; /**< 1 if so; the nodes of its cells are then reordered. */
} bm_weld_span;

/** Gives weld options their defaults. Pass `sizeof(bm_weld_options)` as `struct_size`. */
BM_API bm_status bm_weld_options_init(bm_weld_options *options, uint64_t struct_size);

/** Welds a model, and reads all its points once to do so. `options` and `context` may be NULL. The
 * caller frees the weld with bm_weld_free().
 *
 * Fails with #BM_ERROR_UNSUPPORTED unless the blocks are all 2-D or all 3-D, or if the options rule
 * the mesh out; with #BM_ERROR_DATA for a point that is not finite, a cell that has collapsed
 * altogether, or a join whose sides lie apart; and as context.h says. */
BM_API bm_status bm_weld_new(const bm_model *model, const bm_weld_options *options,
                             const bm_context *context, bm_weld **weld);

/** Frees a weld. Does nothing for NULL. */
BM_API void bm_weld_free(bm_weld *weld);

/** The counts and bounds. */
BM_API const bm_weld_totals *bm_weld_summary(const bm_weld *weld);

/** Zone number `n`. That of the blocks without a volume condition is named "fluid". */
BM_API const bm_weld_group *bm_weld_zone(const bm_weld *weld, int64_t n);

/** Patch number `n`. That of the faces without a condition is named #BM_UNSPECIFIED. Periodic sides
 * without one get the name that all their connections share, or else "periodic". Where both sides
 * have one name, the second gets "_shadow" added. */
BM_API const bm_weld_group *bm_weld_patch(const bm_weld *weld, int64_t n);

/** The share of the model's block number `n`. */
BM_API const bm_weld_span *bm_weld_block(const bm_weld *weld, int64_t n);

/** Gives x, y and z of each of `count` points from number `first` on. */
BM_API bm_status bm_weld_points(const bm_weld *weld, int64_t first, int64_t count, double *xyz);

/** Describes `count` cells from number `first` on. Any output may be NULL.
 * @param weld    the weld
 * @param first   the first cell
 * @param count   how many
 * @param shapes  gets the shape of each
 * @param nodes   gets 8 numbers for each: its points, then -1
 * @param zones   gets the zone of each */
BM_API bm_status bm_weld_cells(const bm_weld *weld, int64_t first, int64_t count, bm_shape *shapes,
                               int64_t *nodes, int64_t *zones);

/** Describes `count` faces from number `first` on. Any output may be NULL.
 * @param weld        the weld
 * @param first       the first face
 * @param count       how many
 * @param nodes       gets 4 numbers for each: its points, then -1. Their right-hand normal points
 *                    out of the owner; a line has its owner on the left
 * @param owners      gets the cell behind each
 * @param neighbours  gets the cell in front of each; -1 on a patch */
BM_API bm_status bm_weld_faces(const bm_weld *weld, int64_t first, int64_t count, int64_t *nodes,
                               int64_t *owners, int64_t *neighbours);

/** Gives the numbers of the points or cells in a range of block number `block`, or in all of it if
 * `range` is NULL, packed with i fastest. */
BM_API bm_status bm_weld_numbers(const bm_weld *weld, bm_sites sites, int64_t block,
                                 const bm_range *range, int64_t *numbers);

/** Puts values that are kept by block into the order of the mesh. A point has the value of its
 * first place.
 * @param weld     the weld
 * @param sites    whether the values belong to points or to cells
 * @param first    the first point or cell
 * @param count    how many
 * @param size     the bytes that each has, from 1 to 2^20
 * @param fetch    is asked for ranges of those points or cells, on the caller's thread
 * @param payload  is passed to `fetch`
 * @param values   gets `count * size` bytes */
BM_API bm_status bm_weld_gather(const bm_weld *weld, bm_sites sites, int64_t first, int64_t count,
                                int64_t size, bm_fetch_fn fetch, void *payload, void *values);

BM_END_DECLS

#endif
