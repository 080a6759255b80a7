/* bm_model_with_attachments(): one model's grid with the riding data of another. */
#include "model/attachment.h"
#include "model/derive/derive.h"
#include "model/hierarchy/hierarchy.h"

static bm_status compare_blocks(const bm_model *model, const bm_model *other)
{
    if (other->blocks.count != model->blocks.count) {
        return BMI_FAIL(BM_ERROR_ARGUMENT,
                        "expected the model's %" PRId64 " blocks, found %" PRId64,
                        model->blocks.count, other->blocks.count);
    }
    for (int64_t n = 0; n < model->blocks.count; n++) {
        const bm_block *own = &model->blocks.items[n];
        if (memcmp(own->size, other->blocks.items[n].size, sizeof own->size) != 0) {
            return BMI_FAIL(BM_ERROR_ARGUMENT, "block '%s' has another size in the other model",
                            own->name);
        }
    }
    return BM_OK;
}

static bm_status share_attachments(const bm_model *from, bm_model *to)
{
    for (int64_t n = 0; n < from->attachments.count; n++) {
        bmi_attachment *attachment = from->attachments.items[n];
        /* A hierarchy is a part of the grid: it says where the points lie. */
        if (strncmp(attachment->spec.key, BMI_HIERARCHY_KEY, strlen(BMI_HIERARCHY_KEY)) != 0) {
            BMI_TRY(bmi_attachment_share(attachment, to));
        }
    }
    return BM_OK;
}

bm_status bm_model_with_attachments(const bm_model *model, const bm_model *other,
                                    const bm_context *context, bm_model **result)
{
    BMI_REQUIRE(result);
    *result = NULL;
    BMI_REQUIRE(model);
    BMI_REQUIRE(other);
    BMI_TRY(compare_blocks(model, other));
    BMI_TRY(bmi_derive(&(bmi_derivation){.input = model}, context, result));
    return bmi_keep_if_ok(share_attachments(other, *result), result);
}
