/* A hierarchy from the inside. It is an attachment, and so knows its blocks only by their indices.
 *
 * Making one takes three steps, which bm_builder_add_hierarchy() runs in turn: add a block for each
 * box, attach the hierarchy, and add the patches. A format that stores blocks and patches itself
 * needs only the second. */
#ifndef BMI_HIERARCHY_H
#define BMI_HIERARCHY_H

#include "index/range_tree.h"
#include "model/attachment.h"
#include "model/hierarchy/lattice.h"

#include <blockmesh/hierarchy.h>

/* Each attachment's key is this and a number. */
#define BMI_HIERARCHY_KEY "hierarchy"

/* A block's place in a hierarchy. */
typedef struct bmi_member {
    bm_range box; /* in the global indices of its level */
    int32_t block;
    int32_t level;
} bmi_member;

typedef struct bmi_level {
    bmi_lattice lattice;
    const bmi_member **members; /* by block */
    int64_t count;
    bmi_member *placed;  /* copies of them in the tree's order, which is what searches find */
    bmi_range_tree tree; /* over `placed` */
} bmi_level;

struct bm_hierarchy {
    bm_hierarchy_spec shape; /* without boxes and sides; it points into this hierarchy */
    bmi_member *members;     /* by block */
    int64_t count;
    bmi_level *levels;
    char *name;
    int64_t ratios[BMI_MOST_LEVELS];
};

/* Here a spec is a `shape`: its boxes and sides are not looked at. */
bm_status bmi_hierarchy_check_shape(const bm_hierarchy_spec *shape);
bmi_lattice bmi_hierarchy_lattice(const bm_hierarchy_spec *shape, int32_t level);

/* Fails unless a box has a level of this sound shape, and cells along each axis that has them. */
bm_status bmi_hierarchy_check_box(const bm_hierarchy_spec *shape, int32_t level, bm_range box);

/* A box's iblank values. Zeroed, it has none. */
typedef struct bmi_box_iblank {
    bm_source *source; /* only its iblank is read; the box keeps a reference */
    int64_t skip[3];   /* the index there of the box's first point */
    bool blanked;      /* all are 0 */
} bmi_box_iblank;

/* The formula for a sound box's points. */
bm_status bmi_box_source(const bmi_lattice *lattice, bm_range box, const bmi_box_iblank *iblank,
                         bm_source **source);

/* Whether a source is such a formula, and known to be wholly blanked. */
bool bmi_source_is_blanked_box(const bm_source *source);

/* Adds a block for `member`'s box and level, and sets `member->block`. */
bm_status bmi_builder_add_box(bm_builder *builder, const bm_hierarchy_spec *shape,
                              const bmi_box_iblank *iblank, bmi_member *member);

/* Makes a hierarchy of blocks that were added, after checking everything. `members`, which are
 * copied, rise by block. `hierarchy`, unless NULL, gets the result, which the model owns. */
bm_status bmi_builder_attach_hierarchy(bm_builder *builder, const bm_hierarchy_spec *shape,
                                       const bmi_member *members, int64_t count,
                                       const bm_hierarchy **hierarchy);

/* The condition that a face of member number `n` is given, or NULL. It must last until the next
 * call. */
typedef const bm_condition *(*bmi_face_condition_fn)(int64_t n, bm_face face, void *payload);

/* Covers every face of the hierarchy's blocks with connections and boundaries. */
bm_status bmi_builder_add_box_patches(bm_builder *builder, const bm_hierarchy *hierarchy,
                                      bmi_face_condition_fn condition, void *payload);

/* Takes the hierarchy that was attached last off a builder again. */
void bmi_builder_detach_hierarchy(bm_builder *builder);

/* A block's member, or NULL; no failure is recorded. The second also finds the hierarchy. */
const bmi_member *bmi_hierarchy_member(const bm_hierarchy *hierarchy, int64_t block);
const bmi_member *bmi_block_member(const bm_block *block, const bm_hierarchy **hierarchy);

/* Cuts through an aligned block stay on the points of the next coarser level if they lie on
 * multiples of this. It is 1 for a block that has no such level. */
int64_t bmi_block_cut_step(const bm_block *block);

/* For public calls: fails if `block` is null or in no hierarchy. */
bm_status bmi_require_member(const bm_block *block, const bm_hierarchy **hierarchy,
                             const bmi_member **member);

/* A list that searches overwrite, so that one can serve for many. */
typedef BMI_LIST(const bmi_member *) bmi_members;

/* Finds a level's members that share a point with `range`, in no particular order. */
bm_status bmi_level_search(const bmi_level *level, bm_range range, bmi_members *found);
void bmi_members_sort(bmi_members *members); /* by block */

/* Finds the other members on `level` that share volume with `member`, by block. */
bm_status bmi_member_overlaps(const bm_hierarchy *hierarchy, const bmi_member *member,
                              int32_t level, bmi_members *found);

/* Whether a boundary has a condition that it was given, and not one of the hierarchy's own. */
bool bmi_is_given_condition(const bm_condition *condition);

/* The attachment's `check`. */
bm_status bmi_hierarchy_report_faults(const void *data, const bm_model *model, bm_fault_fn report,
                                      void *payload);

#endif
