/* An archive's life: making and freeing it, and its attachment to a model. */
#include "formats/avmesh/archive.h"

#include "model/attachment.h"
#include "model/builder/builder.h"

bm_status bmi_avm_archive_new(bmi_avm_archive **archive)
{
    BMI_TRY(BMI_NEW_ZEROED(*archive, 1));
    atomic_init(&(*archive)->references, 1);
    return BM_OK;
}

static void free_mesh(bmi_avm_mesh *mesh)
{
    free(mesh->header.description.bytes);
    free(mesh->cart.ratios);
    free(mesh->cart.boxes);
    free(mesh->cart.iblank_offsets);
    free(mesh->curvilinear.patches);
    for (int table = 0; table < BMI_AVM_TABLE_COUNT; table++) {
        free(mesh->curvilinear.parameters[table]);
    }
}

void bmi_avm_archive_release(bmi_avm_archive *archive)
{
    if (archive && atomic_fetch_sub(&archive->references, 1) == 1) {
        for (int64_t n = 0; n < archive->meshes.count; n++) {
            free_mesh(&archive->meshes.items[n]);
        }
        free(archive->meshes.items);
        free(archive->header.description.bytes);
        bmi_file_release(archive->file);
        free(archive);
    }
}

bmi_avm_words bmi_avm_text_get(const bmi_avm_text *field)
{
    bmi_avm_words words = {""};
    size_t length = strnlen(field->bytes, sizeof field->bytes);
    while (length > 0 && field->bytes[length - 1] == ' ') {
        length--;
    }
    memcpy(words.text, field->bytes, length);
    return words;
}

bool bmi_avm_text_set(bmi_avm_text *field, const char *text)
{
    if (strcmp(bmi_avm_text_get(field).text, text) == 0) {
        return true;
    }
    size_t length = strnlen(text, sizeof field->bytes);
    while (length > 0 && ((unsigned char)text[length] & 0xc0) == 0x80) {
        length--; /* not in the middle of a UTF-8 character */
    }
    memset(field->bytes, 0, sizeof field->bytes);
    memcpy(field->bytes, text, length);
    return text[length] == '\0';
}

static bm_status make_attachment(bmi_avm_archive *archive, int64_t blocks,
                                 bmi_avm_attachment **attached)
{
    *attached = bmi_alloc(1, sizeof **attached + (size_t)blocks * sizeof(bmi_avm_origin));
    if (!*attached) {
        return BM_ERROR_MEMORY;
    }
    atomic_fetch_add(&archive->references, 1);
    (*attached)->archive = archive;
    return BM_OK;
}

static void release_attachment(void *data)
{
    bmi_avm_attachment *attached = data;
    bmi_avm_archive_release(attached->archive);
    free(attached);
}

/* Whether a block is all of one input block, the same way round, however many hexas it has now. */
static bool is_unchanged(const bm_block *block, const bm_model *from)
{
    const bm_hexa *hexas = &block->model->hexas.items[block->first_hexa];
    const bm_block *source = &from->blocks.items[hexas->source_block];
    bool same = memcmp(block->size, source->size, sizeof block->size) == 0;
    for (int64_t n = 0; same && n < bmi_block_hexa_count(block); n++) {
        same = hexas[n].source_block == hexas->source_block && hexas[n].orientation == 0 &&
               memcmp(hexas[n].source_lo, hexas[n].box.lo, sizeof hexas->source_lo) == 0;
    }
    return same;
}

static bm_status regroup_attachment(const void *data, const bm_change *change, void **carried)
{
    const bm_model *to = change->to;
    const bmi_avm_attachment *old = data;
    bmi_avm_attachment *attached;
    BMI_TRY(make_attachment(old->archive, to->blocks.count, &attached));
    for (int64_t n = 0; n < to->blocks.count; n++) {
        const bm_block *block = &to->blocks.items[n];
        attached->origins[n] = old->origins[to->hexas.items[block->first_hexa].source_block];
        attached->origins[n].intact =
            attached->origins[n].intact && is_unchanged(block, change->from);
    }
    *carried = attached;
    return BM_OK;
}

static const bm_attachment_spec attachment_spec = {.struct_size = sizeof attachment_spec,
                                                   .key = "avmesh",
                                                   .release = release_attachment,
                                                   .follow = regroup_attachment,
                                                   .follows = BM_CHANGE_REGROUPED,
                                                   .loss = "the AVMesh headers"};

bm_status bmi_avm_attach(bm_builder *builder, bmi_avm_archive *archive)
{
    bmi_avm_attachment *attached;
    BMI_TRY(make_attachment(archive, builder->model->blocks.count, &attached));
    bmi_avm_origin *next = attached->origins;
    for (int32_t n = 0; n < archive->meshes.count; n++) {
        const bmi_avm_mesh *mesh = &archive->meshes.items[n];
        int32_t blocks = mesh->kind == BMI_AVM_CURVILINEAR ? 1 : mesh->cart.box_count;
        for (int32_t box = 0; box < blocks; box++) {
            *next++ = (bmi_avm_origin){n, box, true};
        }
    }
    return bm_builder_attach_spec(builder, &attachment_spec, attached);
}

const bmi_avm_attachment *bmi_avm_attachment_of(const bm_model *model)
{
    /* Any program may attach data under our key, so go by the kind. */
    for (int64_t n = 0; n < model->attachments.count; n++) {
        const bmi_attachment *attachment;
        if (bmi_attachment_load(model->attachments.items[n], &attachment) == BM_OK &&
            attachment->spec.release == release_attachment) {
            return attachment->data;
        }
    }
    return NULL;
}
