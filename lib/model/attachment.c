#include "model/attachment.h"

#include "model/builder/builder.h"
#include "support/sized.h"

static void let_go(bmi_attachment *attachment)
{
    if (atomic_fetch_sub(&attachment->references, 1) == 1) {
        if (attachment->spec.release) {
            attachment->spec.release(attachment->data);
        }
        free(attachment);
    }
}

static bmi_attachment **find(const bm_model *model, const char *key)
{
    for (int64_t n = 0; n < model->attachments.count; n++) {
        if (strcmp(model->attachments.items[n]->spec.key, key) == 0) {
            return &model->attachments.items[n];
        }
    }
    return NULL;
}

/* Takes over one reference, even on failure. */
static bm_status insert(bm_model *model, bmi_attachment *attachment)
{
    bmi_attachment **old = find(model, attachment->spec.key);
    if (old) {
        let_go(*old);
        *old = attachment;
        return BM_OK;
    }
    bm_status status = BMI_PUSH(&model->attachments, attachment);
    if (status != BM_OK) {
        let_go(attachment);
    }
    return status;
}

static bm_status discard(const bm_attachment_spec *spec, void *data, bm_status status)
{
    if (spec->release) {
        spec->release(data);
    }
    return status;
}

static bm_status attach(bm_model *model, const bm_attachment_spec *spec, void *data,
                        bmi_load_attachment_fn load)
{
    const char *loss = spec->loss ? spec->loss : "";
    size_t key_size = strlen(spec->key) + 1;
    size_t loss_size = strlen(loss) + 1;
    bmi_attachment *attachment = bmi_alloc(1, sizeof *attachment + key_size + loss_size);
    if (!attachment) {
        return discard(spec, data, BM_ERROR_MEMORY);
    }
    attachment->spec = *spec;
    attachment->spec.key = memcpy(attachment->texts, spec->key, key_size);
    attachment->spec.loss = memcpy(attachment->texts + key_size, loss, loss_size);
    attachment->data = data;
    attachment->load = load;
    atomic_init(&attachment->references, 1);
    return insert(model, attachment);
}

bm_status bmi_model_attach(bm_model *model, const bm_attachment_spec *spec, void *data)
{
    return attach(model, spec, data, NULL);
}

bm_status bmi_model_attach_deferred(bm_model *model, const bm_attachment_spec *like,
                                    bmi_load_attachment_fn load, bm_release_fn release,
                                    void *payload)
{
    bm_attachment_spec spec = {sizeof spec, like->key, like->loss, release,
                               .follows = like->follows};
    return attach(model, &spec, payload, load);
}

bm_status bmi_attachment_load(const bmi_attachment *attachment, const bmi_attachment **loaded)
{
    *loaded = attachment;
    return attachment->load ? attachment->load(attachment->data, attachment->spec.key, loaded)
                            : BM_OK;
}

bm_status bmi_attachments_load(const bm_model *model)
{
    for (int64_t n = 0; n < model->attachments.count; n++) {
        BMI_TRY(bmi_attachment_load(model->attachments.items[n], &(const bmi_attachment *){0}));
    }
    return BM_OK;
}

const bmi_attachment *bmi_attachment_named(const bm_model *model, const char *key)
{
    bmi_attachment **found = find(model, key);
    return found ? *found : NULL;
}

static bm_status check_spec(const bm_attachment_spec *spec)
{
    if (!spec->key) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "an attachment's key is null");
    }
    if (!spec->follow != !spec->follows) {
        return BMI_FAIL(BM_ERROR_ARGUMENT,
                        "the attachment '%s' must set both follow and follows, or neither",
                        spec->key);
    }
    return BM_OK;
}

bm_status bm_builder_attach_spec(bm_builder *builder, const bm_attachment_spec *spec, void *data)
{
    BMI_REQUIRE(spec);
    bm_attachment_spec own = {0};
    BMI_TRY(bmi_sized_accept(&own, sizeof own, spec));
    bm_status status = bmi_builder_check_open(builder);
    status = status == BM_OK ? check_spec(&own) : status;
    return status == BM_OK ? bmi_model_attach(builder->model, &own, data)
                           : discard(&own, data, status);
}

bm_status bm_builder_attach(bm_builder *builder, const char *key, bm_release_fn release, void *data)
{
    bm_attachment_spec spec = {.struct_size = sizeof spec, .key = key, .release = release};
    return bm_builder_attach_spec(builder, &spec, data);
}

void bmi_model_detach(bm_model *model, const char *key)
{
    bmi_attachment **found = find(model, key);
    if (found) {
        let_go(*found);
        bmi_attachment **last = &model->attachments.items[--model->attachments.count];
        memmove(found, found + 1, (size_t)(last - found) * sizeof(bmi_attachment *));
    }
}

bm_status bmi_model_attached(const bm_model *model, const char *key, void **data)
{
    const bmi_attachment *found = bmi_attachment_named(model, key);
    *data = NULL;
    if (found) {
        BMI_TRY(bmi_attachment_load(found, &found));
        *data = found->data;
    }
    return BM_OK;
}

const void *bm_model_attachment(const bm_model *model, const char *key)
{
    BMI_REQUIRE_OR(model, NULL);
    BMI_REQUIRE_OR(key, NULL);
    void *data;
    return bmi_model_attached(model, key, &data) == BM_OK ? data : NULL;
}

bm_status bmi_attachment_share(bmi_attachment *attachment, bm_model *to)
{
    atomic_fetch_add(&attachment->references, 1);
    return insert(to, attachment);
}

static bm_status follow(bmi_attachment *attachment, const bm_change *change, bm_model *to)
{
    const bm_attachment_spec *spec = &attachment->spec;
    void *carried = NULL;
    if ((change->what & ~spec->follows) == 0) {
        const bmi_attachment *loaded;
        BMI_TRY(bmi_attachment_load(attachment, &loaded));
        attachment = (bmi_attachment *)loaded; /* only its count of references will change */
        spec = &attachment->spec;
        BMI_TRY(spec->follow(attachment->data, change, &carried));
    }
    if (carried) {
        return carried == attachment->data ? bmi_attachment_share(attachment, to)
                                           : bmi_model_attach(to, spec, carried);
    }
    if (*spec->loss) {
        bmi_warn(change->context, "left out, because the blocks have changed: %s", spec->loss);
    }
    return BM_OK;
}

bm_status bmi_attachments_follow(const bm_model *from, bm_model *to, uint64_t what,
                                 const bm_context *context)
{
    return bmi_attachments_move((bm_change){.what = what, .from = from, .context = context}, to);
}

static bm_status add_origin(bmi_origin *to, const bmi_origin *from)
{
    for (int64_t n = 0; n < from->files.count; n++) {
        BMI_TRY(BMI_PUSH(&to->files, from->files.items[n]));
        to->format = !to->format || strcmp(to->format, from->format) == 0 ? from->format : "";
    }
    to->has_more |= from->has_more;
    return BM_OK;
}

bm_status bmi_attachments_move(bm_change change, bm_model *to)
{
    bmi_watch watch;
    change.struct_size = sizeof change;
    change.to = to;
    change.context = bmi_watch_start(&watch, change.context);
    for (int64_t n = 0; n < change.from->attachments.count; n++) {
        bmi_attachment *attachment = change.from->attachments.items[n];
        BMI_TRY(change.what ? follow(attachment, &change, to)
                            : bmi_attachment_share(attachment, to));
    }
    to->origin.has_more |= watch.warned;
    return add_origin(&to->origin, &change.from->origin);
}

const char *bmi_attachment_loss(const bmi_attachment *attachment, const char *format)
{
    const char *key = attachment->spec.key;
    size_t length = strlen(format);
    bool is_own = strncmp(key, format, length) == 0 && (!key[length] || key[length] == '.');
    return is_own ? "" : attachment->spec.loss;
}

void bmi_attachments_release(bm_model *model)
{
    for (int64_t n = 0; n < model->attachments.count; n++) {
        let_go(model->attachments.items[n]);
    }
    free(model->attachments.items);
}
