/* Sender and receiver walk through the same parcels in the same chunks, so they cut the same
 * messages. The sender reads each chunk into a small buffer; the receiver takes each message
 * straight into its place. */
#include "formats/share/arrays.h"

enum { ALIGNMENT = 8, CHUNK_VALUES = BMI_MESSAGE_BYTES / 4 / sizeof(double) };

typedef struct courier {
    const bmi_shipment *shipment;
    const bm_transport *transport;
    const bm_context *context;
    bm_status outcome;
    char *room;
    int64_t moved;   /* bytes */
    int64_t pending; /* in the message at hand */
} courier;

static const bmi_variable *variable_of(const bm_model *model, const bmi_held_variable *held)
{
    return bmi_catalogue_find(model->solutions->catalogue, held->key);
}

bool bmi_parcel_array(const bmi_shipment *shipment, const bmi_parcel *parcel, int64_t n,
                      bmi_sent_array *array)
{
    const bm_block *block = &shipment->model->blocks.items[parcel->block];
    const bmi_point_summary *summary = &shipment->summaries[parcel->block];
    const bmi_contents *contents = bmi_values_of(block).contents;
    int64_t variable = n - (summary->has_points ? BMI_SENT_IBLANK + summary->has_iblank : 0);
    if (variable < 0) {
        bm_value_type type = n == BMI_SENT_IBLANK ? BM_VALUE_INT32 : BM_VALUE_FLOAT64;
        *array = (bmi_sent_array){BMI_SENT_X + (int)n, bmi_box_range(parcel->box), .type = type};
    } else if (parcel->rank != BMI_EVERY_RANK && contents && variable < contents->variables.count) {
        const bmi_held_variable *held = &contents->variables.items[variable];
        *array = (bmi_sent_array){BMI_SENT_VARIABLE, bmi_held_range(held, block->size),
                                  bmi_loaded_type(held, variable_of(block->model, held)),
                                  .variable = held};
    } else {
        return false;
    }
    int64_t bytes = bmi_range_points(array->range) * bmi_value_size(array->type);
    array->bytes = bmi_divide_up(bytes, ALIGNMENT) * ALIGNMENT;
    return true;
}

static int compare_ranks(const void *left, const void *right)
{
    return bmi_compare(((const bmi_parcel *)left)->rank, ((const bmi_parcel *)right)->rank);
}

bm_status bmi_list_parcels(bmi_shipment *shipment, int32_t rank)
{
    const bm_model *model = shipment->model;
    bmi_parcels *parcels = &shipment->parcels;
    BMI_TRY(shipment->summaries->has_points ? bmi_list_shared_faces(model, parcels) : BM_OK);
    for (int32_t n = 0; n < model->blocks.count; n++) {
        const bm_block *block = &model->blocks.items[n];
        if (rank == 0 ? block->rank > 0 : block->rank == rank) {
            BMI_TRY(BMI_PUSH(parcels,
                             (bmi_parcel){block->rank, n, bmi_box_of(bmi_block_range(block))}));
        }
    }
    bmi_sort(parcels->items, parcels->count, sizeof(bmi_parcel), compare_ranks);
    return BM_OK;
}

static bm_status read_chunk(const bm_block *block, const bmi_sent_array *array, bm_range chunk,
                            void *values)
{
    if (array->variable) {
        const bmi_variable *variable = variable_of(block->model, array->variable);
        bmi_value_request request = bmi_request_for(variable, chunk, array->type, values);
        return bmi_read_values(bmi_values_of(block).source, variable, &request);
    }
    if (array->kind == BMI_SENT_IBLANK) {
        return bm_block_copy_iblank(block, &chunk, values, NULL);
    }
    double *targets[3] = {0};
    targets[array->kind - BMI_SENT_X] = values;
    return bm_block_copy_points(block, &chunk,
                                &(bm_points){targets[0], targets[1], targets[2], {0}});
}

/* The sender keeps its values aligned as the receiver's are. */
static char *message_of(const courier *self)
{
    return self->room + (self->transport->rank == 0 ? self->moved % ALIGNMENT : self->moved);
}

static bm_status flush(courier *self, const bmi_parcel *parcel)
{
    const bm_transport *transport = self->transport;
    const bmi_parcels *all = &self->shipment->parcels;
    char *message = message_of(self);
    int64_t size = self->pending;
    self->moved += size;
    self->pending = 0;
    if (self->outcome == BM_OK) {
        self->outcome = bmi_progress(self->context, "sharing", parcel - all->items, all->count);
    }
    return size == 0 ? BM_OK
           : parcel->rank == BMI_EVERY_RANK
               ? transport->broadcast(message, size, transport->payload)
               : transport->deliver(parcel->rank, message, size, transport->payload);
}

static bm_status move_array(courier *self, const bmi_parcel *parcel, const bmi_sent_array *array)
{
    const bm_block *block = &self->shipment->model->blocks.items[parcel->block];
    int64_t left = array->bytes;
    bm_range chunk;
    for (int64_t n = 0; bmi_range_chunk(array->range, CHUNK_VALUES, n, &chunk); n++) {
        int64_t bytes = bmi_range_points(chunk) * bmi_value_size(array->type);
        if (self->pending + bytes > BMI_MESSAGE_BYTES - 2 * ALIGNMENT) {
            BMI_TRY(flush(self, parcel));
        }
        if (self->transport->rank == 0 && self->outcome == BM_OK) {
            self->outcome = read_chunk(block, array, chunk, message_of(self) + self->pending);
        }
        self->pending += bytes;
        left -= bytes;
    }
    self->pending += left;
    return BM_OK;
}

bm_status bmi_move_parcels(const bmi_shipment *shipment, const bm_transport *transport,
                           const bm_context *context, char *room, bm_status *outcome)
{
    courier self = {.shipment = shipment, .transport = transport, .context = context};
    self.room = room;
    for (int64_t p = 0; p < shipment->parcels.count; p++) {
        const bmi_parcel *parcel = &shipment->parcels.items[p];
        bmi_sent_array array;
        for (int64_t n = 0; bmi_parcel_array(shipment, parcel, n, &array); n++) {
            BMI_TRY(move_array(&self, parcel, &array));
        }
        if (p + 1 == shipment->parcels.count || parcel[1].rank != parcel->rank) {
            BMI_TRY(flush(&self, parcel));
        }
    }
    *outcome = self.outcome;
    return BM_OK;
}
