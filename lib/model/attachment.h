/* Data that rides along with a model: a format's own fields, a blocking, a level hierarchy.
 * Operations that keep the blocks share it between their input and their result, so it never
 * changes and never points into a model. */
#ifndef BMI_ATTACHMENT_H
#define BMI_ATTACHMENT_H

#include "model/model.h"

#include <blockmesh/plugin.h>

#include <stdatomic.h>

/* Hears of one fault. `kind` is a static word in snake case; `block` is -1 if none is to blame. */
typedef bm_status (*bmi_fault_fn)(const char *kind, int64_t block, const char *message,
                                  void *payload);

/* What a kind of attachment can do. Any function may be NULL. */
typedef struct bmi_attachment_kind {
    const char *key;
    bm_release_fn release;
    /* After a merge or split, makes the data for `to`, whose hexas lead back to the blocks of
     * `from`. Without this function, or if it leaves `*carried` NULL, nothing is carried. */
    bm_status (*regroup)(const void *data, const bm_model *from, const bm_model *to,
                         void **carried);
    /* Reports to the grid checker what is wrong with the data. */
    bm_status (*check)(const void *data, const bm_model *model, bmi_fault_fn report, void *payload);
    /* If only the format named `key` can write the data: its name in a warning of the others. */
    const char *loss;
} bmi_attachment_kind;

typedef struct bmi_attachment {
    bmi_attachment_kind kind;
    void *data;
    atomic_long references;
    char key[];
} bmi_attachment;

/* Both take over `data`, even on failure, and replace what is there under the same key. The second
 * is for a finished model that no one else has seen yet. bm_model_attachment() finds the data. */
bm_status bmi_builder_attach(bm_builder *builder, const bmi_attachment_kind *kind, void *data);
bm_status bmi_model_attach(bm_model *model, const bmi_attachment_kind *kind, void *data);

bm_status bmi_attachments_share(const bm_model *from, bm_model *to);
bm_status bmi_attachments_regroup(const bm_model *from, bm_model *to);
void bmi_attachments_release(bm_model *model);

#endif
