#include "formats/share/fallback.h"

#include "formats/read.h"
#include "model/builder/specs.h"
#include "model/derive/unsplit.h"
#include "model/solution/solution.h"

#include <blockmesh/block.h>

#include <pthread.h>
#include <unistd.h>

struct bmi_fallback {
    atomic_long references;
    const char *path; /* absolute, since the program may change its folder */
    bmi_file *stored; /* open, since the program may remove or replace it */
    uint64_t device;  /* this machine's number for the one that the file is on */
    bool is_visible;
    bm_read_options options;
    bm_context context;
    bmi_packet topology;
    bmi_arena arena;
    pthread_mutex_t lock;
    bm_model *model; /* NULL until it is needed */
};

static const char *keep_text(bmi_fallback *self, const char *text)
{
    return text ? bmi_arena_text(&self->arena, text, strlen(text)) : NULL;
}

static bm_status keep_arguments(bmi_fallback *self, const char *path)
{
    char folder[4 * BMI_PATH_ROOM];
    bool is_relative = *path != '/' && getcwd(folder, sizeof folder);
    char *full = bmi_format_text("%s%s%s", is_relative ? folder : "", is_relative ? "/" : "", path);
    self->path = keep_text(self, full);
    free(full);
    bm_read_options *options = &self->options;
    const char **settings = bmi_arena_alloc(&self->arena, options->setting_count, sizeof *settings);
    if (!self->path || !settings ||
        (options->format && !(options->format = keep_text(self, options->format)))) {
        return BM_ERROR_MEMORY;
    }
    for (int32_t n = 0; n < options->setting_count; n++) {
        BMI_TRY((settings[n] = keep_text(self, options->settings[n])) ? BM_OK : BM_ERROR_MEMORY);
    }
    options->settings = settings;
    return BM_OK;
}

bm_status bmi_fallback_new(const char *path, bmi_file *stored, bool is_visible,
                           const bm_read_options *options, const bm_context *context,
                           bmi_packet *topology, bmi_fallback **fallback)
{
    bmi_fallback *self;
    *fallback = NULL;
    BMI_TRY(BMI_NEW(self, 1));
    *self = (bmi_fallback){.references = 1,
                           .stored = stored ? bmi_file_retain(stored) : NULL,
                           .device = bmi_identify(path).device,
                           .is_visible = is_visible,
                           .options = *options,
                           .context = bmi_context_copy(context),
                           .topology = *topology,
                           .lock = PTHREAD_MUTEX_INITIALIZER};
    *topology = (bmi_packet){0};
    self->context.warning = NULL; /* they were told, and the callbacks may not last */
    self->context.progress = NULL;
    bm_status status = keep_arguments(self, path);
    if (status != BM_OK) {
        bmi_fallback_release(self);
        return status;
    }
    *fallback = self;
    return BM_OK;
}

bmi_fallback *bmi_fallback_retain(bmi_fallback *fallback)
{
    atomic_fetch_add(&fallback->references, 1);
    return fallback;
}

void bmi_fallback_release(void *fallback)
{
    bmi_fallback *self = fallback;
    if (self && atomic_fetch_sub(&self->references, 1) == 1) {
        bm_model_free(self->model);
        bmi_file_release(self->stored);
        bmi_arena_free(&self->arena);
        pthread_mutex_destroy(&self->lock);
        free(self->topology.items);
        free(self);
    }
}

/* The blocks as they are in the file. */
static bm_model *whole_of(const bmi_unpacked *unpacked)
{
    return unpacked->outline ? unpacked->outline : unpacked->model;
}

static void localise(const bmi_fallback *self, bm_model *model)
{
    for (int64_t n = 0; model && n < model->origin.files.count; n++) {
        model->origin.files.items[n].device = self->device;
    }
}

/* Gives a piece a view of `from`, which belongs to the block that it was cut from. */
static bm_status view_piece(const bm_block *piece, bm_range range, bm_source *from,
                            bm_source **view)
{
    bm_range own = bmi_block_range(piece);
    bmi_source_part part = {from, own, bmi_align(bmi_identity(), own, range.lo)};
    return from ? bmi_source_from_parts(piece->size, &part, 1, view) : BM_OK;
}

/* Gives the model the points of `points` and the values of `values`, which may be NULL. Both have
 * the blocks of the file. */
static bm_status view_file(const bmi_unpacked *unpacked, const bm_model *points,
                           const bm_model *values)
{
    bm_model *model = unpacked->model;
    for (int64_t n = 0; n < model->blocks.count; n++) {
        bm_block *piece = &model->blocks.items[n];
        int64_t block = n;
        bm_range range = bmi_block_range(piece);
        BMI_TRY(unpacked->outline ? bm_block_source(piece, &block, &range) : BM_OK);
        if (model != points) {
            BMI_TRY(view_piece(piece, range, points->blocks.items[block].source, &piece->source));
        }
        if (values && bmi_values_of(piece).contents) {
            BMI_TRY(view_piece(piece, range, bmi_values_of(&values->blocks.items[block]).source,
                               &model->solutions->blocks[n].source));
        }
    }
    return BM_OK;
}

/* Gives the model if `status` is BM_OK. An outline gives back the sources that it was lent. */
static bm_status finish(const bmi_fallback *self, bm_status status, bmi_unpacked unpacked,
                        bm_model **model)
{
    bm_model *outline = unpacked.outline;
    localise(self, unpacked.model);
    localise(self, outline);
    for (int64_t n = 0; outline && n < outline->blocks.count; n++) {
        bm_source_release(outline->blocks.items[n].source);
        outline->blocks.items[n].source = NULL;
    }
    if (status == BM_OK && outline) {
        status = bmi_attach_split_input(outline, unpacked.model);
    } else {
        bm_model_free(outline);
    }
    *model = status == BM_OK ? unpacked.model : NULL;
    bm_model_free(status == BM_OK ? NULL : unpacked.model);
    return status;
}

static bm_status refuse_change(const bmi_fallback *self)
{
    return BMI_FAIL_IN(BM_ERROR_IO, self->path,
                       "this rank needs more of the grid than it was sent, but the file has "
                       "changed since it was opened");
}

static bm_status check_same_grid(const bmi_fallback *self, const bmi_unpacked *unpacked,
                                 const bm_model *read)
{
    const bm_model *whole = whole_of(unpacked);
    bool is_same = read->blocks.count == whole->blocks.count;
    /* The file may have more variables, as a split drops a measure that it makes false. */
    for (int64_t n = 0; is_same && n < bm_model_variable_count(unpacked->model); n++) {
        is_same = read->solutions && bmi_catalogue_find(read->solutions->catalogue,
                                                        bmi_variable_at(unpacked->model, n)->key);
    }
    for (int64_t n = 0; is_same && n < read->blocks.count; n++) {
        const int64_t *size = read->blocks.items[n].size;
        is_same = memcmp(size, whole->blocks.items[n].size, 3 * sizeof *size) == 0;
    }
    return is_same ? BM_OK : refuse_change(self);
}

/* The model has its origin already. */
static bm_status pass_attachments(const bm_model *from, bm_model *to, uint64_t what)
{
    int64_t files = to->origin.files.count;
    bm_status status = bmi_attachments_follow(from, to, what, NULL);
    to->origin.files.count = files;
    return status;
}

static bm_status complete(const bmi_fallback *self, const bmi_unpacked *unpacked,
                          const bm_model *read)
{
    BMI_TRY(check_same_grid(self, unpacked, read));
    bm_model *whole = whole_of(unpacked);
    for (int64_t n = 0; n < whole->blocks.count; n++) {
        whole->blocks.items[n].source = bmi_source_retain(read->blocks.items[n].source);
    }
    BMI_TRY(view_file(unpacked, whole, read));
    BMI_TRY(pass_attachments(read, whole, 0));
    if (!unpacked->outline) {
        return BM_OK;
    }
    whole->solutions = read->solutions; /* attachments may look at what the split started from */
    bm_status status = pass_attachments(whole, unpacked->model, BM_CHANGE_REGROUPED);
    whole->solutions = NULL;
    return status;
}

static bm_status check_unchanged(const bmi_fallback *self)
{
    return self->stored && bmi_file_was_overwritten(self->stored) ? refuse_change(self) : BM_OK;
}

/* The file may also be overwritten during the read, which then fails for that reason. */
static bm_status read_again(const bmi_fallback *self, bm_model **read)
{
    BMI_TRY(check_unchanged(self));
    bm_status status =
        bmi_read_blocks(self->path, self->stored, &self->options, &self->context, read);
    BMI_TRY(bmi_keep_if_ok(check_unchanged(self), read));
    return status;
}

bm_status bmi_fallback_read(const bmi_fallback *fallback, bm_model **model)
{
    *model = NULL;
    if (!fallback->is_visible) {
        return BMI_FAIL_IN(BM_ERROR_IO, fallback->path,
                           "this rank needs more of the grid than its own blocks, but cannot read "
                           "the file; put that where all ranks see it");
    }
    bm_model *read = NULL;
    BMI_TRY(read_again(fallback, &read));
    bmi_unpacked unpacked;
    bm_status status = bmi_unpack_model(&fallback->topology, NULL, NULL, &unpacked);
    status = status == BM_OK ? complete(fallback, &unpacked, read) : status;
    bm_model_free(read);
    return finish(fallback, status, unpacked, model);
}

bm_status bmi_fallback_model(bmi_fallback *fallback, const bm_model **model)
{
    pthread_mutex_lock(&fallback->lock);
    bm_status status = fallback->model ? BM_OK : bmi_fallback_read(fallback, &fallback->model);
    *model = fallback->model;
    pthread_mutex_unlock(&fallback->lock);
    return status;
}

static bm_status load_attachment(bmi_fallback *self, bool of_outline, const char *key,
                                 const bmi_attachment **loaded)
{
    const bm_model *model;
    BMI_TRY(bmi_fallback_model(self, &model));
    model = of_outline ? bm_model_attachment(model, BMI_SPLIT_INPUT_KEY) : model;
    *loaded = bmi_attachment_named(model, key);
    return *loaded ? BM_OK : refuse_change(self);
}

static bm_status load_for_model(void *data, const char *key, const bmi_attachment **loaded)
{
    return load_attachment(data, false, key, loaded);
}

static bm_status load_for_outline(void *data, const char *key, const bmi_attachment **loaded)
{
    return load_attachment(data, true, key, loaded);
}

static bm_status defer_attachment(bm_model *model, bool is_outline, const bm_attachment_spec *spec,
                                  void *payload)
{
    return bmi_model_attach_deferred(model, spec, is_outline ? load_for_outline : load_for_model,
                                     bmi_fallback_release, bmi_fallback_retain(payload));
}

static bm_status place_blocks(const bmi_fallback *self, const bmi_unpacked *unpacked,
                              const bmi_packet *places)
{
    bm_model *whole = whole_of(unpacked);
    const bmi_file_layout *layouts = (const void *)places->items;
    const bmi_extent *extents = (const void *)(layouts + whole->blocks.count);
    const bmi_extent *end = (const void *)(places->items + places->count);
    bmi_file *view;
    BMI_TRY(bmi_file_view(self->stored, extents, end - extents, &view));
    bm_status status = BM_OK;
    for (int64_t n = 0; status == BM_OK && n < whole->blocks.count; n++) {
        bm_block *block = &whole->blocks.items[n];
        status = bmi_source_from_file(block->size, view, &layouts[n], &block->source);
    }
    bmi_file_release(view);
    return status == BM_OK ? view_file(unpacked, whole, NULL) : status;
}

bm_status bmi_fallback_unpack(bmi_fallback *fallback, const bmi_packet *places, bm_model **model)
{
    bmi_unpacked unpacked;
    bm_status status = bmi_unpack_model(&fallback->topology, defer_attachment, fallback, &unpacked);
    if (status == BM_OK && places) {
        status = place_blocks(fallback, &unpacked, places);
    }
    return finish(fallback, status, unpacked, model);
}
