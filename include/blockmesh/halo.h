/** @file
 * Ghost layers: a plan of which values go where, and fields that carry it out on a solver's arrays.
 *
 * Data lives at *sites*, which are a block's cells or its points. Ghosts continue a block's indices
 * beyond each face: with `n` sites along an axis they are -depth to -1 and `n` to `n + depth - 1`.
 * A flat axis has none. A point on a face is no ghost: each block that shares it has its own copy.
 *
 * A ghost's *donor* is the site that a walk along the grid lines leads to, through as many blocks
 * as it takes. A ghost beyond an edge or a corner has one if the walk ends alike in whichever order
 * it takes the axes, as it does where four blocks meet round an edge. Each ghost lies in exactly
 * one transfer or one *gap*. An exchange reads no ghost, and writes none that lies in a gap.
 *
 * Nothing here needs MPI; mpi.h sends the messages. A number is -1, and a pointer NULL, on error,
 * which is of an argument or of memory unless the call says otherwise. Any thread may make a plan
 * or a field; the two types say how threads share them.
 */
#ifndef BM_HALO_H
#define BM_HALO_H

#include <blockmesh/context.h>
#include <blockmesh/index.h>
#include <blockmesh/types.h>

BM_BEGIN_DECLS

/** A halo plan. It never changes, so threads may share it, and it does not need its model. */
typedef struct bm_halo bm_halo;

/** The caller's arrays for one quantity, on the blocks of a plan. Set it up on one thread. After
 * that, threads may pack, unpack and exchange at once, as long as they fill different ghosts. */
typedef struct bm_field bm_field;

/** Says where data lives. */
typedef int32_t bm_sites;

/** The values of #bm_sites. */
enum bm_sites_value {
    BM_SITES_CELLS = 0, /**< Data lives in cells, and ranges count cells. */
    BM_SITES_POINTS = 1 /**< Data lives at the vertices, and ranges count points. */
};

/** What to plan. Begin with bm_halo_options_init(). */
typedef struct bm_halo_options {
    uint64_t struct_size; /**< Set by bm_halo_options_init(). */
    int32_t depth;        /**< Layers of ghosts, at least 1, which is the default. */
    bm_sites sites;       /**< By default cells. */
    int32_t rank;         /**< Plan for this rank's blocks alone; by default -1, for all blocks. */
    int32_t corners; /**< 1, the default, fills edge and corner ghosts; 0 makes gaps of them. */
} bm_halo_options;

/** A box of ghosts and the sites that fill it. The layout is fixed. */
typedef struct bm_transfer {
    int64_t block;        /**< The index of the block that has the ghosts. */
    bm_range range;       /**< The ghosts. */
    int64_t donor;        /**< The index of the block that has the values; it may be the same. */
    bm_range donor_range; /**< The sites there. */
    /** From a ghost to its donor. Use bm_transform_apply_cell() for cells. */
    bm_transform transform;
    /** Takes the donor's points to where the ghosts lie; the identity if it is unknown. */
    bm_motion motion;
    int32_t rank;         /**< The rank of `block`, or -1. */
    int32_t donor_rank;   /**< The rank of `donor`, or -1. */
    int32_t is_periodic;  /**< 1 if a periodic join is crossed, 0 if not. */
    int32_t motion_known; /**< 0 if such a join has no motion; see bm_connection_motion(). */
} bm_transfer;

/** Says why the ghosts of a gap have no donor. */
typedef int32_t bm_gap_kind;

/** The values of #bm_gap_kind. */
enum bm_gap_kind_value {
    BM_GAP_BOUNDARY = 0, /**< Every way to them crosses a boundary. */
    /** The ways to them end differently, as where three or five blocks meet round an edge, or only
     * some cross a boundary. */
    BM_GAP_IRREGULAR = 1,
    BM_GAP_SKIPPED = 2 /**< They lie beyond an edge or a corner, and the options leave those out. */
};

/** Gives halo options their defaults. Pass `sizeof(bm_halo_options)` as `struct_size`. */
BM_API bm_status bm_halo_options_init(bm_halo_options *options, uint64_t struct_size);

/** Makes a plan, which the caller frees with bm_halo_free(). `options` and `context` may be NULL.
 * No points are read. A plan for one rank looks only at that rank's blocks and their neighbours; a
 * model without ranks counts as being all on rank 0. Fails with #BM_ERROR_UNSUPPORTED if a block
 * would have too many ghosts to index, and as context.h says. */
BM_API bm_status bm_halo_new(const bm_model *model, const bm_halo_options *options,
                             const bm_context *context, bm_halo **halo);

/** Frees a plan. Its fields stay valid. Does nothing for NULL. */
BM_API void bm_halo_free(bm_halo *halo);

/** The rank that the plan is for; -1 also if it is for all blocks. */
BM_API int32_t bm_halo_rank(const bm_halo *halo);

/** The number of blocks whose ghosts the plan fills: its *own* blocks. */
BM_API int64_t bm_halo_block_count(const bm_halo *halo);

/** The model's index of own block number `n`; these rise with `n`. `range`, unless NULL, gets the
 * block's sites with their ghosts, which is what its array must hold. */
BM_API int64_t bm_halo_block_index(const bm_halo *halo, int64_t n, bm_range *range);

/** The number of transfers into or out of the plan's own blocks. */
BM_API int64_t bm_halo_transfer_count(const bm_halo *halo);

/** Gives transfer number `n`. First come those between own blocks; then, peer by peer, those that
 * are received and those that are sent, each in the order of the message. */
BM_API bm_status bm_halo_transfer(const bm_halo *halo, int64_t n, bm_transfer *transfer);

/** The number of boxes of ghosts, on the plan's own blocks, that have no single donor. */
BM_API int64_t bm_halo_gap_count(const bm_halo *halo);

/** Gives gap number `n`; they come block by block. Any output may be NULL.
 * @param halo   the plan
 * @param n      the gap's number
 * @param block  gets the model's index of its block
 * @param range  gets the ghosts
 * @param kind   gets the reason */
BM_API bm_status bm_halo_gap(const bm_halo *halo, int64_t n, int64_t *block, bm_range *range,
                             bm_gap_kind *kind);

/** The number of *peers*: other ranks that the plan sends to or receives from. */
BM_API int64_t bm_halo_peer_count(const bm_halo *halo);

/** The rank of peer number `n`; these rise with `n`. */
BM_API int32_t bm_halo_peer(const bm_halo *halo, int64_t n);

/** Names the type of a field's values. */
typedef int32_t bm_value_type;

/** The values of #bm_value_type. */
enum bm_value_type_value {
    BM_VALUE_FLOAT64 = 0, /**< `double` */
    BM_VALUE_FLOAT32 = 1, /**< `float` */
    BM_VALUE_INT64 = 2,   /**< `int64_t` */
    BM_VALUE_INT32 = 3    /**< `int32_t` */
};

/** What a field holds, which must be the same on all ranks. Begin with bm_field_options_init(). */
typedef struct bm_field_options {
    uint64_t struct_size; /**< Set by bm_field_options_init(). */
    int32_t components;   /**< Values at each site; by default 1. */
    bm_value_type type;   /**< By default `double`. */
    /** 1 if a site's components lie side by side; by default 0, for one component after another.
     * This sets the default strides and the order within messages. */
    int32_t interleaved;
    int32_t reserved; /**< Must be 0. */
} bm_field_options;

/** Says how components change across a periodic join. */
typedef int32_t bm_vector_kind;

/** The values of #bm_vector_kind. */
enum bm_vector_kind_value {
    BM_VECTOR_DIRECTION = 0, /**< They are turned, as a velocity is. */
    BM_VECTOR_POSITION = 1   /**< They are turned and shifted, as coordinates are. */
};

/** Gives field options their defaults. Pass `sizeof(bm_field_options)` as `struct_size`. */
BM_API bm_status bm_field_options_init(bm_field_options *options, uint64_t struct_size);

/** Makes a field with no arrays yet, which the caller frees with bm_field_free(). `options` may be
 * NULL. */
BM_API bm_status bm_field_new(const bm_halo *halo, const bm_field_options *options,
                              bm_field **field);

/** Frees a field, but not the caller's arrays. Does nothing for NULL. */
BM_API void bm_field_free(bm_field *field);

/** The field's plan, valid as long as the field is. The caller does not free it. */
BM_API const bm_halo *bm_field_halo(const bm_field *field);

/** The number of values at each site. */
BM_API int32_t bm_field_component_count(const bm_field *field);

/** The type of the values. */
BM_API bm_value_type bm_field_type(const bm_field *field);

/** 1 if a site's components lie side by side in messages, 0 if not. */
BM_API int32_t bm_field_is_interleaved(const bm_field *field);

/** Sets or replaces the array of one block. Each own block needs one before values can move.
 * @param field   the field
 * @param block   the model's index of one of the plan's own blocks
 * @param values  the first component at the low corner of the range that bm_halo_block_index()
 *                gives; the array stays the caller's, and must last as long as values move
 * @param stride  the steps along i, j, k and from one component to the next, counted in values and
 *                of either sign; NULL for a packed array with i fastest */
BM_API bm_status bm_field_bind(bm_field *field, int64_t block, void *values,
                               const int64_t stride[4]);

/** Declares that `count` components from `first` on are the x, y and, if `count` is 3, z of a
 * vector. A field of reals may have several, which do not overlap. Fails with #BM_ERROR_NO_POINTS
 * if a motion is unknown, and with #BM_ERROR_ARGUMENT if `count` is 2 and a join turns out of the
 * x-y plane. */
BM_API bm_status bm_field_add_vector(bm_field *field, int32_t first, int32_t count,
                                     bm_vector_kind kind);

/** Fills the ghosts whose donors are the plan's own blocks: with a plan for all blocks, this is the
 * whole exchange. */
BM_API bm_status bm_field_exchange(const bm_field *field);

/** Gives the bytes of the messages to and from peer number `peer_index`, which is its place in the
 * list of bm_halo_peer() and not its rank. Either output may be NULL. */
BM_API bm_status bm_field_message_size(const bm_field *field, int64_t peer_index,
                                       int64_t *send_bytes, int64_t *receive_bytes);

/** Writes the message to peer number `peer_index` into `buffer`, which has room for `bytes`. */
BM_API bm_status bm_field_pack(const bm_field *field, int64_t peer_index, void *buffer,
                               int64_t bytes);

/** Fills ghosts from the message that peer number `peer_index` packed, which has exactly `bytes`.
 */
BM_API bm_status bm_field_unpack(const bm_field *field, int64_t peer_index, const void *buffer,
                                 int64_t bytes);

BM_END_DECLS

#endif
