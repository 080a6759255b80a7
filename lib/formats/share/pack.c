/* One set of functions packs and unpacks, so that the two cannot drift apart: each names a part of
 * the model, and the codec copies it to the packet or from it. Arrays go as they lie in memory, and
 * the pointers in them are then set again. A string, a condition or a patch's info goes once and is
 * afterwards named by its number, so what had one address still has one. After a failure the codec
 * does nothing. */
#include "formats/share/pack.h"

#include "formats/registry.h"
#include "model/derive/unsplit.h"
#include "model/hexa_numbers.h"
#include "model/solution/solution.h"

typedef struct codec {
    bool unpacks;
    bm_status status;
    bmi_packet *packet;
    int64_t place;                  /* of unpacking */
    bm_model *model;                /* never changed by packing */
    BMI_LIST(const void *) objects; /* those of this model, so far */
    bmi_table numbers;              /* of packing: the objects by their address */
    bmi_had_attachment_fn had;
    void *payload;
} codec;

static bool succeeds(codec *self, bm_status status)
{
    self->status = self->status == BM_OK ? status : self->status;
    return self->status == BM_OK;
}

static bool code_bytes(codec *self, void *bytes, int64_t size)
{
    bmi_packet *packet = self->packet;
    if (self->status != BM_OK || size == 0) {
        return self->status == BM_OK;
    }
    if (self->unpacks && size > packet->count - self->place) {
        self->status = BMI_FAIL(BM_ERROR_DATA, "the topology that rank 0 sent is cut short");
    } else if (self->unpacks) {
        memcpy(bytes, packet->items + self->place, (size_t)size);
        self->place += size;
    } else if (succeeds(self, BMI_RESERVE(packet, packet->count + size))) {
        memcpy(packet->items + packet->count, bytes, (size_t)size);
        packet->count += size;
    }
    return self->status == BM_OK;
}

#define CODE(self, value) code_bytes(self, &(value), sizeof(value))

/* Gives the items, which unpacking allocates. */
static void *code_items(codec *self, void *items, int64_t *count, size_t item_size)
{
    int64_t wanted = *count;
    if (CODE(self, wanted) && self->unpacks) {
        items = bmi_alloc(wanted, item_size);
        succeeds(self, items ? BM_OK : BM_ERROR_MEMORY);
    }
    if (code_bytes(self, items, wanted * (int64_t)item_size) && self->unpacks) {
        *count = wanted;
    }
    return items;
}

/* The capacity stays 0, which makes the list grow when it is next added to. */
#define CODE_LIST(self, list)                                                                      \
    do {                                                                                           \
        void *items_ =                                                                             \
            code_items(self, (list).items, &(list).count, sizeof(__typeof__(*(list).items)));      \
        if ((self)->unpacks) {                                                                     \
            (list).items = items_;                                                                 \
        }                                                                                          \
    } while (0)

/* The hash of one word is a permutation, so an equal hash means an equal address. */
static void remember(codec *self, const void *object)
{
    uint64_t hash = bmi_hash_step(0, (uintptr_t)object);
    if (succeeds(self, BMI_PUSH(&self->objects, object)) && !self->unpacks) {
        succeeds(self, bmi_table_add(&self->numbers, hash, self->objects.count - 1));
    }
}

/* `pointer` is the address of a pointer to `size` bytes. Gives those if they are new, so that the
 * caller goes on to the pointers among them, and otherwise NULL. */
static void *code_object(codec *self, void *pointer, size_t size)
{
    void *object;
    memcpy(&object, pointer, sizeof object);
    int64_t number =
        bmi_table_next(&self->numbers, bmi_hash_step(0, (uintptr_t)object), &(int64_t){0});
    if (!CODE(self, number) || number >= 0) {
        if (self->status == BM_OK && self->unpacks) {
            memcpy(pointer, &self->objects.items[number], sizeof object);
        }
        return NULL;
    }
    if (CODE(self, size) && self->unpacks) {
        object = bmi_arena_alloc(&self->model->arena, 1, size);
        memcpy(pointer, &object, sizeof object);
        succeeds(self, object ? BM_OK : BM_ERROR_MEMORY);
    }
    remember(self, object);
    return code_bytes(self, object, (int64_t)size) ? object : NULL;
}

static void code_text(codec *self, const char **text)
{
    code_object(self, text, self->unpacks || !*text ? 0 : strlen(*text) + 1);
}

static void code_condition(codec *self, const bm_condition **pointer)
{
    bm_condition *condition = code_object(self, pointer, sizeof *condition);
    if (condition) {
        code_text(self, &condition->name);
        code_text(self, &condition->type);
    }
}

static void code_patch(codec *self, bmi_patch *patch, const bm_block *block)
{
    if (self->unpacks) {
        patch->block = block;
    }
    bmi_patch_info *info = code_object(self, &patch->info, sizeof *info);
    if (info) {
        code_text(self, &info->name);
        code_text(self, &info->label);
        code_condition(self, &info->condition);
        code_object(self, &info->motion, sizeof *info->motion);
    }
}

static void code_block(codec *self, bm_block *block)
{
    bm_model *model = self->model;
    code_text(self, &block->name);
    code_text(self, &block->label);
    code_condition(self, &block->condition);
    for (int32_t n = block->first_connection[0]; n < block->first_connection[BMI_FACE_COUNT]; n++) {
        code_patch(self, &model->connections.items[n].patch, block);
    }
    for (int32_t n = block->first_boundary[0]; n < block->first_boundary[BMI_FACE_COUNT]; n++) {
        code_patch(self, &model->boundaries.items[n].patch, block);
    }
    for (int32_t n = block->first_hexa; n < block->first_hexa + block->hexa_count; n++) {
        if (self->unpacks) {
            model->hexas.items[n].block = block;
        }
        code_condition(self, &model->hexas.items[n].material);
    }
}

static void code_lists(codec *self)
{
    bm_model *model = self->model;
    CODE_LIST(self, model->blocks);
    for (int64_t n = 0; self->unpacks && n < model->blocks.count; n++) {
        model->blocks.items[n].model = model;
        model->blocks.items[n].source = NULL;
    }
    CODE_LIST(self, model->connections);
    CODE_LIST(self, model->boundaries);
    CODE_LIST(self, model->hexas);
    CODE_LIST(self, model->conditions);
    CODE_LIST(self, model->repairs);
    CODE_LIST(self, model->origin.files);
    for (int64_t n = 0; self->status == BM_OK && n < model->blocks.count; n++) {
        code_block(self, &model->blocks.items[n]);
    }
    for (int64_t n = 0; n < model->conditions.count; n++) {
        code_condition(self, &model->conditions.items[n]);
    }
    for (int64_t n = 0; n < model->repairs.count; n++) {
        code_text(self, &model->repairs.items[n].message);
    }
}

/* Derived models share the name, so it must be the registry's. Only rank 0 may have the format. */
static void code_format(codec *self, const char **name)
{
    code_text(self, name);
    if (self->status == BM_OK && self->unpacks && *name) {
        const bm_format *format;
        *name = **name && bmi_format_named(*name, NULL, &format) == BM_OK ? format->name : "";
    }
}

static void code_hexa_ids(codec *self)
{
    bmi_hexa_ids *ids = self->unpacks ? NULL : (bmi_hexa_ids *)bmi_stated_hexa_ids(self->model);
    bool are_stated = ids != NULL;
    if (CODE(self, are_stated) && are_stated) {
        ids = code_items(self, ids, &(int64_t){self->model->hexas.count}, sizeof *ids);
    }
    if (self->unpacks) {
        succeeds(self, bmi_hexa_numbers_new(ids, &self->model->hexa_numbers));
    }
}

/* Its type and its gaps follow from what the blocks have. */
static void code_variable(codec *self, bmi_catalogue *catalogue, int64_t n)
{
    bm_variable variable = self->unpacks ? (bm_variable){0} : catalogue->variables.items[n].shown;
    const char *solution =
        self->unpacks ? NULL : catalogue->solutions.items[variable.solution].name;
    CODE(self, variable.sites);
    code_text(self, &solution);
    code_text(self, &variable.name);
    if (self->status == BM_OK && self->unpacks) {
        succeeds(self, bmi_catalogue_add(catalogue, solution, variable.name, variable.sites));
    }
}

static void code_contents(codec *self, bmi_contents **contents, bmi_contents *before)
{
    enum { NONE, AS_BEFORE, OWN } kind = !*contents ? NONE : *contents == before ? AS_BEFORE : OWN;
    if (!CODE(self, kind) || kind == NONE) {
        return;
    }
    if (self->unpacks && kind == AS_BEFORE) {
        *contents = bmi_contents_retain(before);
    } else if (self->unpacks && succeeds(self, BMI_NEW_ZEROED(*contents, 1))) {
        atomic_init(&(*contents)->references, 1);
    }
    if (kind == OWN && *contents) {
        CODE_LIST(self, (*contents)->variables);
        CODE_LIST(self, (*contents)->constants);
        CODE(self, (*contents)->has_rind);
    }
}

static void code_solutions(codec *self)
{
    bm_model *model = self->model;
    int64_t count = bm_model_variable_count(model);
    if (!CODE(self, count) || count == 0) {
        return;
    }
    bmi_catalogue *made;
    if (self->unpacks && succeeds(self, bmi_catalogue_new(&made))) {
        succeeds(self, bmi_model_begin_solutions(model, made));
        bmi_catalogue_release(made);
    }
    for (int64_t n = 0; self->status == BM_OK && n < count; n++) {
        code_variable(self, model->solutions->catalogue, n);
    }
    for (int64_t n = 0; self->status == BM_OK && n < model->blocks.count; n++) {
        bmi_block_values *values = &model->solutions->blocks[n];
        code_contents(self, &values->contents, n > 0 ? values[-1].contents : NULL);
    }
    if (self->status == BM_OK && self->unpacks) {
        succeeds(self, bmi_model_list_variables(model));
    }
}

static void code_attachments(codec *self, bool is_outline)
{
    int64_t count = self->model->attachments.count;
    CODE(self, count);
    for (int64_t n = 0; self->status == BM_OK && n < count; n++) {
        bm_attachment_spec spec =
            self->unpacks ? (bm_attachment_spec){0} : self->model->attachments.items[n]->spec;
        CODE(self, spec);
        code_text(self, &spec.key);
        code_text(self, &spec.loss);
        if (self->status == BM_OK && self->had && strcmp(spec.key, BMI_SPLIT_INPUT_KEY) != 0) {
            succeeds(self, self->had(self->model, is_outline, &spec, self->payload));
        }
    }
}

static void code_model(codec *self, bm_model **place, bool is_outline)
{
    if (self->unpacks) {
        succeeds(self, BMI_NEW_ZEROED(*place, 1));
    }
    bm_model *model = self->model = *place;
    if (!model) {
        return;
    }
    remember(self, NULL);
    remember(self, &bmi_unspecified);
    code_lists(self);
    code_format(self, &model->format);
    code_format(self, &model->origin.format);
    CODE(self, model->origin.has_more);
    CODE(self, model->length_unit);
    CODE(self, model->point_count);
    CODE(self, model->cell_count);
    CODE(self, model->dimension);
    CODE(self, model->rank_count);
    CODE(self, model->found_connections);
    CODE(self, model->joins_meet);
    CODE(self, model->as_read);
    code_hexa_ids(self);
    code_solutions(self);
    code_attachments(self, is_outline);
    self->objects.count = 0;
    bmi_table_free(&self->numbers);
    self->numbers = (bmi_table){0};
}

static bm_status code_models(codec *self, bmi_unpacked *models)
{
    code_model(self, &models->model, false);
    bool is_split = models->outline != NULL;
    if (CODE(self, is_split) && is_split) {
        code_model(self, &models->outline, true);
    }
    free(self->objects.items);
    return self->status;
}

bm_status bmi_pack_model(const bm_model *model, bmi_packet *packet)
{
    void *outline;
    BMI_TRY(bmi_model_attached(model, BMI_SPLIT_INPUT_KEY, &outline));
    return code_models(&(codec){.packet = packet}, &(bmi_unpacked){(bm_model *)model, outline});
}

bm_status bmi_unpack_model(const bmi_packet *packet, bmi_had_attachment_fn had, void *payload,
                           bmi_unpacked *unpacked)
{
    *unpacked = (bmi_unpacked){0};
    codec self = {.unpacks = true, .packet = (bmi_packet *)packet, .had = had, .payload = payload};
    return code_models(&self, unpacked);
}
