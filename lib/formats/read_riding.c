/* bm_model_read_riding_data(): one model's grid with what another's file has beside the grid. */
#include "model/attachment.h"
#include "model/derive/derive.h"
#include "model/hierarchy/hierarchy.h"

#include <blockmesh/io.h>

static bm_status compare_blocks(const bm_model *model, const bm_model *read, const char *path)
{
    if (read->blocks.count != model->blocks.count) {
        return BMI_FAIL_IN(BM_ERROR_DATA, path,
                           "expected the model's %" PRId64 " blocks, found %" PRId64,
                           model->blocks.count, read->blocks.count);
    }
    for (int64_t n = 0; n < model->blocks.count; n++) {
        const bm_block *own = &model->blocks.items[n];
        if (memcmp(own->size, read->blocks.items[n].size, sizeof own->size) != 0) {
            return BMI_FAIL_IN(BM_ERROR_DATA, path, "block '%s' has another size in the model",
                               read->blocks.items[n].name);
        }
    }
    return BM_OK;
}

static bm_status combine(const bm_model *model, const bm_model *read, const char *path,
                         const bm_context *context, bm_model **result)
{
    BMI_TRY(compare_blocks(model, read, path));
    BMI_TRY(bmi_derive(&(bmi_derivation){.input = model}, context, result));
    for (int64_t n = 0; n < read->attachments.count; n++) {
        bmi_attachment *attachment = read->attachments.items[n];
        /* A hierarchy is a part of the grid: it says where the points lie. */
        if (strncmp(attachment->spec.key, BMI_HIERARCHY_KEY, strlen(BMI_HIERARCHY_KEY)) != 0) {
            BMI_TRY(bmi_attachment_share(attachment, *result));
        }
    }
    return BM_OK;
}

bm_status bm_model_read_riding_data(const bm_model *model, const char *path,
                                    const bm_read_options *options, const bm_context *context,
                                    bm_model **result)
{
    BMI_REQUIRE(result);
    *result = NULL;
    BMI_REQUIRE(model);
    bm_model *read;
    BMI_TRY(bm_model_read(path, options, context, &read));
    bm_status status = combine(model, read, path, context, result);
    bm_model_free(read);
    return bmi_keep_if_ok(status, result);
}
