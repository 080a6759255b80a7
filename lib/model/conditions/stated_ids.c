#include "model/conditions/stated_ids.h"

#include "model/attachment.h"

#define KEY "rules.ids"

typedef struct stated_ids {
    int64_t count;
    int32_t ids[];
} stated_ids;

bool bmi_is_stated_id(const bm_model *model, int32_t id)
{
    const stated_ids *stated = bm_model_attachment(model, KEY);
    for (int64_t n = 0; stated && n < stated->count; n++) {
        if (stated->ids[n] == id) {
            return true;
        }
    }
    return false;
}

static bm_status stay(const void *data, const bm_change *change, void **carried)
{
    (void)change;
    *carried = (void *)data;
    return BM_OK;
}

bm_status bmi_state_id(bm_model *model, int32_t id)
{
    static const bm_attachment_spec spec = {.struct_size = sizeof spec,
                                            .key = KEY,
                                            .release = free,
                                            .follow = stay,
                                            .follows = UINT64_MAX};
    const stated_ids *old = bm_model_attachment(model, KEY);
    int64_t count = old ? old->count : 0;
    stated_ids *stated = bmi_alloc(1, sizeof *stated + (size_t)(count + 1) * sizeof id);
    if (!stated) {
        return BM_ERROR_MEMORY;
    }
    for (int64_t n = 0; n < count; n++) {
        stated->ids[n] = old->ids[n];
    }
    stated->ids[count] = id;
    stated->count = count + 1;
    return bmi_model_attach(model, &spec, stated);
}
