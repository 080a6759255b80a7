/* Data that rides along with a model: a format's own fields, a blocking, a level hierarchy.
 * bm_attachment_spec in plugin.h is the contract. */
#ifndef BMI_ATTACHMENT_H
#define BMI_ATTACHMENT_H

#include "model/model.h"

#include <blockmesh/plugin.h>

#include <stdatomic.h>

typedef struct bmi_attachment bmi_attachment;

/* Gives the attachment that a deferred one stands for, which lasts as long as `payload`. */
typedef bm_status (*bmi_load_attachment_fn)(void *payload, const char *key,
                                            const bmi_attachment **loaded);

struct bmi_attachment {
    bm_attachment_spec spec;
    void *data;
    bmi_load_attachment_fn load; /* if set, it is deferred, and `data` is the payload */
    atomic_long references;
    char texts[]; /* the key and the loss */
};

/* As bm_builder_attach_spec(), for a finished model that no one else has seen yet. */
bm_status bmi_model_attach(bm_model *model, const bm_attachment_spec *spec, void *data);

/* Attaches data that has yet to be loaded. It has the key and the loss of `like`, and follows the
 * same changes. `release` gets the payload, even on failure. */
bm_status bmi_model_attach_deferred(bm_model *model, const bm_attachment_spec *like,
                                    bmi_load_attachment_fn load, bm_release_fn release,
                                    void *payload);

/* Gives the attachment itself, or the one that it stands for if it is deferred. */
bm_status bmi_attachment_load(const bmi_attachment *attachment, const bmi_attachment **loaded);

/* After this succeeds, bmi_attachment_load() cannot fail for any of the model's. */
bm_status bmi_attachments_load(const bm_model *model);

/* NULL if there is none. */
const bmi_attachment *bmi_attachment_named(const bm_model *model, const char *key);

/* Removes what a model that no one else has seen yet has under `key`, if anything. */
void bmi_model_detach(bm_model *model, const char *key);

/* bm_model_attachment(), with a status. */
bm_status bmi_model_attached(const bm_model *model, const char *key, void **data);

/* Gives `to` a reference, in place of any attachment that it has of the same key. */
bm_status bmi_attachment_share(bmi_attachment *attachment, bm_model *to);

/* Gives `to` the attachments of `from`: all of them if `what`, which has bits of bm_change_bit, is
 * 0, and otherwise those that follow. Warns of the rest, and notes that in the model's origin. */
bm_status bmi_attachments_follow(const bm_model *from, bm_model *to, uint64_t what,
                                 const bm_context *context);

/* The same for any change; `to` is the model that it leads to. Only the first of several inputs
 * gives it its origin. */
bm_status bmi_attachments_move(bm_change change, bm_model *to);

/* What the user loses if the format of that name is written; empty if nothing. */
const char *bmi_attachment_loss(const bmi_attachment *attachment, const char *format);

void bmi_attachments_release(bm_model *model);

#endif
