/* Connectivity as the files state it. It is read whole and held against the grid before any of it
 * is believed, and because the names of its numbers come last. */
#ifndef BMI_GP_TOPOLOGY_H
#define BMI_GP_TOPOLOGY_H

#include "formats/common/orders.h"
#include "formats/gridpro/catalog.h"
#include "support/text/text.h"

typedef struct bmi_gp_block {
    int64_t line;
    int32_t size[3];
    int32_t property;
    int32_t label;
    int32_t base;        /* in a schedule, the elementary block at the low corner; else -1 */
    uint8_t orientation; /* from this block to that one */
} bmi_gp_block;

typedef struct bmi_gp_patch {
    int64_t line;
    int32_t blocks[2]; /* the second is -1 for a boundary */
    int32_t surfaces[2];
    bmi_box boxes[2];
    int32_t property;
    int32_t label;
    uint8_t face;
    uint8_t orientation;
    bool periodic;
    bool absent; /* no patch: the face of a flat axis, or one that is left to be connected */
} bmi_gp_patch;

/* Starts zeroed. */
typedef struct bmi_gp_topology {
    const char *path;
    int64_t count_line;
    bool elementary; /* patch 6 * block + face is a whole face, and joins come from both sides */
    BMI_LIST(bmi_gp_block) blocks;
    BMI_LIST(bmi_gp_patch) patches;
    bmi_gp_catalog catalog;
} bmi_gp_topology;

/* The blocks of a grid file. */
typedef bmi_source_list bmi_gp_grid;

void bmi_gp_topology_clear(bmi_gp_topology *topology);

/* Adds everything to the builder, the catalog included. `grid` is NULL without coordinates. */
bm_status bmi_gp_topology_build(bmi_gp_topology *topology, const bmi_gp_grid *grid,
                                const bm_context *context, bm_builder *builder);

static inline bm_transform bmi_gp_patch_transform(const bmi_gp_patch *patch)
{
    bm_range far = bmi_box_range(patch->boxes[1]);
    return bmi_align(bmi_orientation(patch->orientation), bmi_box_range(patch->boxes[0]), far.lo);
}

static inline bm_range bmi_gp_block_range(const bmi_gp_block *block)
{
    return bmi_whole_range((int64_t[3]){block->size[0], block->size[1], block->size[2]});
}

#endif
