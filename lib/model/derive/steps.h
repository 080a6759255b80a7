/* What the files of this folder share. */
#ifndef BMI_DERIVE_STEPS_H
#define BMI_DERIVE_STEPS_H

#include "index/tiling.h"
#include "model/derive/derive.h"

/* A piece of a new block's face with one input patch, or one cut, behind it. */
typedef struct bmi_tile {
    bm_range range;
    const bmi_patch_info *info;
    const bmi_patch_info *donor_info; /* NULL for a boundary */
    int64_t donor;
    bm_transform across;
} bmi_tile;

typedef BMI_LIST(bmi_tile) bmi_tiles;

bm_status bmi_add_mapped_patches(bm_builder *builder, const bm_model *input,
                                 const bmi_block_map *map);

/* Fuses the tiles of one face and adds them to the builder. */
bm_status bmi_add_fused_tiles(bm_builder *builder, const bmi_block_map *map, int64_t block,
                              bm_range face, const bmi_tiles *tiles);

/* Whether a side of a part lies inside its new block, and on a face of its input block. Only there
 * can two parts have had different values for one point. */
bool bmi_is_seam(const bm_model *input, const bmi_part *part, const bm_block *merged, bm_face face);

/* Gives `result` the solutions of `input`, and warns of what is padded or lost. `map` may be NULL.
 */
bm_status bmi_carry_solutions(const bm_model *input, const bmi_block_map *map, bm_model *result,
                              const bm_context *context);
bm_status bmi_warn_of_value_seams(const bm_model *input, const bmi_block_map *map,
                                  const bm_model *result, const bm_context *context);

/* Drops from `result` the stored measures that are no longer true, and warns of them. */
bm_status bmi_drop_outdated_measures(const bmi_derivation *plan, bm_model *result,
                                     const bm_context *context);

/* Gives one warning if `result` has lost an iblank value of a point that several parts held. */
bm_status bmi_warn_of_iblank_seams(const bm_model *input, const bmi_block_map *map,
                                   const bm_model *result, const bm_context *context);

#endif
