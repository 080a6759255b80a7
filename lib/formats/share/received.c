/* The sources of a rank that was sent its points. Its own blocks lie in memory. Those of other
 * ranks answer from the faces that every rank was sent, and else from the fallback's model. */
#include "formats/share/arrays.h"

typedef struct store store;

typedef struct held_face {
    bmi_box box;
    const double *values; /* its arrays, as they were sent */
} held_face;

typedef struct foreign_block {
    store *store;
    int64_t size[3];
    double bounds[6];
    held_face faces[BMI_FACE_COUNT];
    int32_t face_count;
} foreign_block;

struct store {
    atomic_long references;
    bmi_fallback *fallback;
    char *room;
    foreign_block blocks[];
};

static store *retain_store(store *self)
{
    atomic_fetch_add(&self->references, 1);
    return self;
}

static void release_store(void *payload)
{
    store *self = payload;
    if (atomic_fetch_sub(&self->references, 1) == 1) {
        bmi_fallback_release(self->fallback);
        free(self->room);
        free(self);
    }
}

static void release_foreign(void *payload)
{
    release_store(((foreign_block *)payload)->store);
}

/* The same block, as the file has it. */
static bm_status read_block(const foreign_block *self, const bm_block **block)
{
    const bm_model *model;
    BMI_TRY(bmi_fallback_model(self->store->fallback, &model));
    *block = &model->blocks.items[self - self->store->blocks];
    return BM_OK;
}

/* Where a range starts in the arrays of a face. */
typedef struct place {
    const double *values;
    int64_t length; /* of each array */
    int64_t offset;
    int64_t stride[3];
} place;

static bool find_face(const foreign_block *self, bm_range range, place *found)
{
    for (int32_t n = 0; n < self->face_count; n++) {
        bm_range held = bmi_box_range(self->faces[n].box);
        if (bmi_range_within(range, held)) {
            *found = (place){.values = self->faces[n].values, .length = bmi_range_points(held)};
            bmi_packed_strides(held, found->stride);
            found->offset = bmi_offset_in(held, range.lo, found->stride);
            return true;
        }
    }
    return false;
}

static bm_status foreign_points(const bm_range *range, const bm_points *points, void *payload)
{
    place at;
    if (!find_face(payload, *range, &at)) {
        const bm_block *block;
        BMI_TRY(read_block(payload, &block));
        return bmi_source_points(block->source, *range, points);
    }
    double *const targets[3] = {points->x, points->y, points->z};
    for (int c = 0; c < 3; c++) {
        if (targets[c]) {
            bmi_copy_reals(*range, targets[c], points->stride,
                           at.values + c * at.length + at.offset, at.stride);
        }
    }
    return BM_OK;
}

static bm_status foreign_iblank(const bm_range *range, int32_t *iblank, const int64_t stride[3],
                                void *payload)
{
    place at;
    if (!find_face(payload, *range, &at)) {
        const bm_block *block;
        BMI_TRY(read_block(payload, &block));
        return bmi_source_iblank(block->source, *range, iblank, stride);
    }
    const int32_t *held = (const void *)(at.values + 3 * at.length);
    bmi_copy_integers(*range, iblank, stride, held + at.offset, at.stride);
    return BM_OK;
}

static bm_status foreign_bounds(const bm_range *range, double bounds[6], void *payload)
{
    const foreign_block *self = payload;
    if (bmi_range_equal(*range, bmi_whole_range(self->size))) {
        memcpy(bounds, self->bounds, sizeof self->bounds);
        return BM_OK;
    }
    bm_source by_points = {.callbacks.points = foreign_points, .payload = payload};
    return bmi_source_bounds(&by_points, *range, bounds);
}

static bm_status foreign_values(const bmi_value_request *request, void *payload)
{
    const bm_block *block;
    BMI_TRY(read_block(payload, &block));
    return bmi_source_values(bmi_values_of(block).source, request);
}

static bm_status add_foreign_sources(store *self, const bmi_point_summary *summary, bm_block *block)
{
    int64_t index = bmi_block_index(block);
    foreign_block *foreign = &self->blocks[index];
    memcpy(foreign->size, block->size, sizeof foreign->size);
    memcpy(foreign->bounds, summary->bounds, sizeof foreign->bounds);
    if (summary->has_points) {
        bm_source_callbacks callbacks = {.points = foreign_points,
                                         .iblank = summary->has_iblank ? foreign_iblank : NULL,
                                         .bounds = foreign_bounds};
        foreign->store = retain_store(self);
        BMI_TRY(bmi_source_new(block->size, callbacks, release_foreign, foreign, &block->source));
    }
    if (!bmi_values_of(block).contents) {
        return BM_OK;
    }
    foreign->store = retain_store(self);
    return bmi_source_of_values(block->size, foreign_values, release_foreign, foreign,
                                &block->model->solutions->blocks[index].source);
}

static bmi_value_array value_array_of(store *self, const bmi_sent_array *sent, const char *values)
{
    bmi_value_array array = {.key = sent->variable->key,
                             .type = sent->type,
                             .memory.values = values,
                             .release = release_store,
                             .payload = retain_store(self)};
    bmi_packed_strides(sent->range, array.memory.stride);
    for (int a = 0; a < 3; a++) {
        array.first[a] = (int32_t)sent->range.lo[a];
    }
    return array;
}

static bm_status add_own_sources(store *self, const bmi_shipment *shipment,
                                 const bmi_parcel *parcel, const char *values, bm_block *block)
{
    const bmi_contents *contents = bmi_values_of(block).contents;
    bmi_value_array *variables = NULL;
    BMI_TRY(contents ? BMI_NEW(variables, contents->variables.count) : BM_OK);
    const void *starts[BMI_SENT_VARIABLE] = {0};
    int64_t count = 0;
    bmi_sent_array sent;
    for (int64_t n = 0; bmi_parcel_array(shipment, parcel, n, &sent); n++, values += sent.bytes) {
        if (!sent.variable) {
            starts[sent.kind] = values;
        } else if (variables) {
            variables[count++] = value_array_of(self, &sent, values);
        }
    }
    if (variables) {
        BMI_TRY(bmi_source_from_arrays(block->size, variables, count, NULL,
                                       &block->model->solutions->blocks[parcel->block].source));
    }
    bm_arrays arrays = {sizeof arrays, starts[0], starts[1], starts[2], .iblank = starts[3]};
    return arrays.x ? bm_source_wrap(block->size, &arrays, release_store, retain_store(self),
                                     &block->source)
                    : BM_OK;
}

static int64_t bytes_of(const bmi_shipment *shipment, const bmi_parcel *parcel)
{
    int64_t bytes = 0;
    bmi_sent_array array;
    for (int64_t n = 0; bmi_parcel_array(shipment, parcel, n, &array); n++) {
        bytes = bmi_add_capped(bytes, array.bytes);
    }
    return bytes;
}

static bm_status add_sources(store *self, const bmi_shipment *shipment, bm_model *model)
{
    const bmi_parcels *parcels = &shipment->parcels;
    int64_t total = 0;
    for (int64_t n = 0; n < parcels->count; n++) {
        total = bmi_add_capped(total, bytes_of(shipment, &parcels->items[n]));
    }
    BMI_TRY(BMI_NEW(self->room, total));
    const char *values = self->room;
    for (int64_t n = 0; n < parcels->count; n++) {
        const bmi_parcel *parcel = &parcels->items[n];
        foreign_block *foreign = &self->blocks[parcel->block];
        if (parcel->rank == BMI_EVERY_RANK) {
            foreign->faces[foreign->face_count++] = (held_face){parcel->box, (const void *)values};
        } else {
            BMI_TRY(add_own_sources(self, shipment, parcel, values,
                                    &model->blocks.items[parcel->block]));
        }
        values += bytes_of(shipment, parcel);
    }
    for (int64_t n = 0; n < model->blocks.count; n++) {
        bm_block *block = &model->blocks.items[n];
        bool is_own = block->source || bmi_values_of(block).source;
        BMI_TRY(is_own ? BM_OK : add_foreign_sources(self, &shipment->summaries[n], block));
    }
    return BM_OK;
}

bm_status bmi_expect_parcels(const bmi_shipment *shipment, bmi_fallback *fallback, bm_model *model,
                             char **room)
{
    store *self =
        bmi_alloc_zeroed(1, sizeof *self + (size_t)model->blocks.count * sizeof(foreign_block));
    if (!self) {
        return BM_ERROR_MEMORY;
    }
    atomic_init(&self->references, 1);
    self->fallback = bmi_fallback_retain(fallback);
    bm_status status = add_sources(self, shipment, model);
    *room = self->room; /* if no source holds it, then nothing is sent */
    release_store(self);
    return status;
}
