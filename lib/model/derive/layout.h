/* The map of an operation that cuts and fuses nothing. It lays *copies* side by side: each is an
 * input model with a placement, and one model may come several times. Each new block is a whole
 * block of a copy, perhaps with an axis reversed, or a rectangle of one's face.
 *
 * Patches stay as they are, and join blocks of their own copy, unless a hook says otherwise.
 * Points, periodic motions and vectors follow the placement. layout.c makes the blocks and patches,
 * and layout_solutions.c the variables. */
#ifndef BMI_LAYOUT_H
#define BMI_LAYOUT_H

#include "model/derive/derive.h"
#include "model/geometry/placement.h"

typedef struct bmi_copy {
    const bm_model *model;
    bmi_placement placement;
    int64_t first_slot;   /* of its blocks in `slots` */
    int64_t first_source; /* what hexas call its first block: the inputs' blocks are counted on */
} bmi_copy;

typedef struct bmi_laid_block {
    int64_t copy;
    const bm_block *from;
    const bmi_patch *face; /* what it shows of that block; NULL for all */
    int64_t size[3];
    bm_transform to_source;
    const char *name; /* NULL for the builder's default */
} bmi_laid_block;

/* Starts zeroed but for the unit and the hooks, and ends with bmi_layout_free(). */
typedef struct bmi_layout {
    double length_unit;
    /* Each is called for the patches of whole blocks, in place of the bmi_layout_keep_ call. */
    bm_status (*add_connection)(const struct bmi_layout *layout, bm_builder *builder, int64_t copy,
                                const bm_connection *connection);
    bm_status (*add_boundary)(const struct bmi_layout *layout, bm_builder *builder, int64_t copy,
                              const bm_boundary *boundary);
    /* What a condition of a copy's blocks, or else of its patches, becomes. */
    const bm_condition *(*condition_for)(const struct bmi_layout *layout, int64_t copy,
                                         const bm_condition *condition, bool is_volume);
    void *payload;

    BMI_LIST(bmi_copy) copies; /* the first is of the derivation's input */
    BMI_LIST(bmi_laid_block) blocks;
    BMI_LIST(int64_t) slots; /* for each block of each copy, the new whole block; or -1 */
    bmi_arena names;
} bmi_layout;

void bmi_layout_free(bmi_layout *layout);

/* Begins a copy, without blocks. */
bm_status bmi_layout_add_copy(bmi_layout *layout, const bm_model *model, bmi_placement placement);

/* These add to the latest copy. To reverse a block changes its handedness. A face becomes an i-j
 * surface whose normal points into a right-handed block, or a line along i. */
bm_status bmi_layout_add_block(bmi_layout *layout, const bm_block *block, bool is_reversed);
bm_status bmi_layout_add_face(bmi_layout *layout, const bmi_patch *face);

/* Gives a number to each block whose name an earlier one has: "wing", "wing_2". */
bm_status bmi_layout_make_names_distinct(bmi_layout *layout);

/* The new block that a whole block of a copy is; -1 if it is left out. */
int64_t bmi_layout_find(const bmi_layout *layout, int64_t copy, const bm_block *block);

/* Specs for the new place of a patch. The connection leads to the copy `far`, and has the motion
 * that it had in the input. */
bm_boundary_spec bmi_layout_boundary(const bmi_layout *layout, int64_t copy, bmi_patch patch);
bm_connection_spec bmi_layout_connection(const bmi_layout *layout, int64_t copy, int64_t far,
                                         const bm_connection *connection);

bm_status bmi_layout_keep_connection(const bmi_layout *layout, bm_builder *builder, int64_t copy,
                                     const bm_connection *connection);
bm_status bmi_layout_keep_boundary(const bmi_layout *layout, bm_builder *builder, int64_t copy,
                                   const bm_boundary *boundary);

/* The steps of bmi_derive(). */
bm_status bmi_add_laid_blocks(bm_builder *builder, const bmi_layout *layout);
bm_status bmi_add_laid_patches(bm_builder *builder, const bmi_layout *layout);
bm_status bmi_carry_laid_solutions(const bmi_layout *layout, bm_model *result,
                                   const bm_context *context);
bm_status bmi_carry_laid_data(const bmi_layout *layout, bm_model *result,
                              const bm_context *context);

#endif
