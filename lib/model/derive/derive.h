/* The one way to make a model from another. An operation states a map: for each new block, the
 * ranges of old blocks that its points come from. Coordinates, iblank, patches, periodic motions,
 * hexas, solutions and attachments follow the map, so whatever a model can carry is carried here,
 * once, and no operation knows of it.
 *
 * derive.c makes the blocks and hexas; patches.c finds what lies behind each new face, and fuse.c
 * makes few patches of that; solutions.c views the variables; seams.c and value_seams.c tell of
 * values that were lost where parts meet; measures.c drops what is no longer true. The edits state
 * the maps of layout.h, which moves and repeats blocks, and of resample.h, which gives them other
 * planes. */
#ifndef BMI_DERIVE_H
#define BMI_DERIVE_H

#include "model/builder/specs.h"

/* A box of an input block, and its place in a new block. It becomes one hexa. */
typedef struct bmi_part {
    int64_t source;         /* the index of the input block */
    bm_range range;         /* the points that it fills in the new block */
    bm_transform to_source; /* from the new block's indices to the input block's */
} bmi_part;

/* Its label, volume condition and level are those of its first part's input block. */
typedef struct bmi_new_block {
    int64_t first_part;
    int64_t part_count; /* its parts fill it, in any order; as a rule as an array */
    const char *name;   /* NULL for the builder's default */
    int32_t rank;       /* -1 for none */
} bmi_new_block;

/* Each cell of the input lies in exactly one part, and the parts of a block fit together.
 *
 * The new blocks view the input's points. Patches are clipped, turned and fused; those that end up
 * inside a block vanish, and each cut through an input block becomes a plain connection. A hexa
 * has the material and output block of the input's hexa at its low corner, and its vertices and
 * classes too if the input states them and no hexa is cut. */
typedef struct bmi_block_map {
    const bmi_new_block *blocks;
    int64_t block_count;
    const bmi_part *parts;
    int64_t part_count;
    /* Neighbouring patches are fused if nothing but their names differ. These fuse them even where
     * conditions, surface ids or labels differ; the fused patch then has the first one's. */
    bool fuse_across_conditions;
    bool fuse_across_surfaces;
    bool fuse_across_labels;
} bmi_block_map;

/* All points of a new block. */
bm_range bmi_new_block_range(const bmi_block_map *map, int64_t block);

/* All but `input` may be left zero, which makes a copy. */
typedef struct bmi_derivation {
    const bm_model *input;
    /* Without a map each block stays in its place. It is then still the grid of the file, so the
     * hexas keep their origin, and the model its format's name and its repairs. */
    const bmi_block_map *map;
    /* In place of a map, where whole blocks or faces are placed, copied or left out: layout.h. */
    const struct bmi_layout *layout;
    /* Or, where each block stays but gets other planes: resample.h. */
    const struct bmi_resampling *resampling;
    /* Changes a new block, but not its size. `from` is the input block of its first part. */
    void (*edit_block)(const bm_block *from, bm_block_spec *spec, void *payload);
    /* For an operation on the patches themselves: adds them in place of the input's. */
    bmi_fill_builder_fn add_patches;
    void *payload;
    uint32_t outdated_repairs; /* bit n drops the input's repairs of kind n */
} bmi_derivation;

bm_status bmi_derive(const bmi_derivation *plan, const bm_context *context, bm_model **result);

/* For an operation that renumbers blocks: warns if a negative iblank value could name one. With
 * NULL for `result`, all blocks have other numbers. */
bm_status bmi_warn_of_iblank_numbers(const bm_model *input, const bm_model *result,
                                     const bm_context *context);

#endif
