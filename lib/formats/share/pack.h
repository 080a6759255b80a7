/* A model's topology as bytes, for another process that runs this same library. */
#ifndef BMI_PACK_H
#define BMI_PACK_H

#include "model/attachment.h"

typedef BMI_LIST(char) bmi_packet;

/* Appends all of a model but its points, its values and the data of its attachments. If a split
 * made it, the outline of that split's input follows. */
bm_status bmi_pack_model(const bm_model *model, bmi_packet *packet);

/* No block has a source yet, and the outline is not attached. */
typedef struct bmi_unpacked {
    bm_model *model;
    bm_model *outline; /* NULL if no split made the model */
} bmi_unpacked;

/* Hears of an attachment that `model` had. Of `spec`, only the key, the loss and `follows` mean
 * anything. */
typedef bm_status (*bmi_had_attachment_fn)(bm_model *model, bool is_outline,
                                           const bm_attachment_spec *spec, void *payload);

/* `had` may be NULL. The caller frees both models, even on failure. */
bm_status bmi_unpack_model(const bmi_packet *packet, bmi_had_attachment_fn had, void *payload,
                           bmi_unpacked *unpacked);

#endif
