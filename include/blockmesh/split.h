/** @file
 * Cuts blocks and deals the pieces to ranks: for balance first, then for few faces between ranks.
 *
 * A rank's load is its number of cells. Each rank gets at least one block, and the result has at
 * most two more blocks for each rank than the input. bm_block_rank() tells where a block went, and
 * bm_block_source() where it came from. Blocks of fewer dimensions than the model are no load: they
 * are dealt out whole, each dimension by itself, unless the others cannot fill the ranks.
 *
 * Any thread may make these calls, but see bm_split_options::use_metis.
 */
#ifndef BM_SPLIT_H
#define BM_SPLIT_H

#include <blockmesh/context.h>
#include <blockmesh/index.h>
#include <blockmesh/types.h>

BM_BEGIN_DECLS

/** Bits for bm_split_options::uncut. */
enum bm_uncut_flag {
    BM_UNCUT_I = 1, /**< Each piece spans its block's whole range of i. */
    BM_UNCUT_J = 2, /**< Likewise for j. */
    BM_UNCUT_K = 4  /**< Likewise for k. */
};

/** How to split. Begin with bm_split_options_init(). */
typedef struct bm_split_options {
    uint64_t struct_size; /**< Set by bm_split_options_init(). */
    /** The largest load over the mean that is good enough, at least 1; by default 1.01. If the
     * other options or the size of a cell rule it out, the split gets as near as it can, and warns
     * if it is more than 0.02 off. */
    double imbalance;
    /** The multigrid levels to keep, counting the grid itself; by default 1. Cuts lie on every
     * 2^(levels - 1)-th point. A block's cells along an axis must be a multiple of that number,
     * unless the axis is uncut or has one cell. */
    int32_t multigrid_levels;
    /** The fewest cells that a cut may leave on either side. The default, 0, means 2, or 1 if there
     * would otherwise be fewer pieces than ranks. */
    int32_t min_thickness;
    uint32_t uncut; /**< Bits of #bm_uncut_flag; by default none. All three only deal the blocks. */
    /** 1, the default, lets METIS help if the library was built with it; 0 does not. METIS draws on
     * rand() and traps SIGABRT and SIGTERM. All three are put back after each use, but pass 0 if
     * another thread may call rand() or take those signals during the split. */
    int32_t use_metis;
} bm_split_options;

/** Gives split options their defaults. Pass `sizeof(bm_split_options)` as `struct_size`. */
BM_API bm_status bm_split_options_init(bm_split_options *options, uint64_t struct_size);

/** Splits a model for `ranks` ranks, whatever ranks it had. `options` and `context` may be NULL.
 *
 * The caller frees the result with bm_model_free(). It views the input's points, if there are any,
 * and reads none. Pieces keep their block's axes and come in the order of the blocks. Those of
 * "wing" are named "wing.1", "wing.2" and so on, and a block that is not cut keeps its name; a name
 * that is taken gets a "~" and a number. The same arguments always give the same result.
 *
 * Fails with #BM_ERROR_ARGUMENT if the options leave fewer pieces than ranks, or if a block does
 * not have the multigrid levels, and as context.h says. */
BM_API bm_status bm_split(const bm_model *model, int32_t ranks, const bm_split_options *options,
                          const bm_context *context, bm_model **result);

/** Gives the grid as it was before the split that made `model`: its blocks, joins, conditions and
 * riding data, without solutions. Its points are those of the pieces, and bm_block_source() tells
 * where each of them lies. `context` may be NULL. The caller frees the result.
 *
 * A model remembers this through calls that leave its blocks and points as they are, but not in a
 * file. If it has nothing to remember, `result` gets NULL, which is no failure. That comes with a
 * warning if the model was edited after its split. */
BM_API bm_status bm_unsplit(const bm_model *model, const bm_context *context, bm_model **result);

BM_END_DECLS

#endif
