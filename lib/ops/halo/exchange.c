/* Moving a field's values. A message holds each transfer in its donor's order, so that packing only
 * gathers; the receiver turns the indices, and then the vectors. */
#include "model/geometry/motion.h"
#include "ops/halo/field.h"

static void count_values(const bm_field *field, const bmi_box *sites,
                         int64_t counts[BMI_VALUE_AXES])
{
    for (int a = 0; a < 3; a++) {
        counts[a] = (int64_t)sites->hi[a] - sites->lo[a] + 1;
    }
    counts[BMI_COMPONENT_AXIS] = field->options.components;
}

/* The part of an own block's array that one end of a transfer covers. */
static bmi_values values_at(const bm_field *field, const bmi_transfer_end *end)
{
    bmi_values values = field->arrays[end->slot];
    const bmi_box *whole = &field->halo->blocks.items[end->slot].sites;
    for (int a = 0; a < 3; a++) {
        values.first += ((int64_t)end->sites.lo[a] - whole->lo[a]) * values.step[a];
    }
    return values;
}

static double load(const char *value, int64_t size)
{
    double wide;
    float narrow;
    return size == sizeof wide ? *(double *)memcpy(&wide, value, sizeof wide)
                               : *(float *)memcpy(&narrow, value, sizeof narrow);
}

static void store(char *value, int64_t size, double wide)
{
    float narrow = (float)wide;
    if (size == sizeof wide) {
        memcpy(value, &wide, sizeof wide);
    } else {
        memcpy(value, &narrow, sizeof narrow);
    }
}

static void move_vector(char *x, int64_t step, int64_t size, bool has_z, const bm_motion *motion)
{
    bmi_vec before = {load(x, size), load(x + step, size), has_z ? load(x + 2 * step, size) : 0};
    bmi_vec after = bmi_motion_apply(motion, before);
    store(x, size, after.x);
    store(x + step, size, after.y);
    if (has_z) {
        store(x + 2 * step, size, after.z);
    }
}

static void move_vectors(const bm_field *field, bmi_field_vector vector, bm_motion motion,
                         const int64_t counts[3], const bmi_values *ghosts)
{
    if (!vector.shifted) {
        memset(motion.shift, 0, sizeof motion.shift);
    }
    const int64_t *step = ghosts->step;
    char *first = ghosts->first + vector.first * step[BMI_COMPONENT_AXIS];
    for (int64_t k = 0; k < counts[2]; k++) {
        for (int64_t j = 0; j < counts[1]; j++) {
            for (int64_t i = 0; i < counts[0]; i++) {
                move_vector(first + i * step[0] + j * step[1] + k * step[2],
                            step[BMI_COMPONENT_AXIS], field->value_size, vector.count == 3,
                            &motion);
            }
        }
    }
}

/* `donors` is laid out along the donor's axes. */
static void fill_ghosts(const bm_field *field, const bmi_transfer *transfer, bmi_values donors)
{
    int64_t counts[BMI_VALUE_AXES];
    count_values(field, &transfer->ghosts.sites, counts);
    bm_transform turn = bmi_orientation(transfer->orientation);
    bmi_values turned = donors;
    for (int a = 0; a < 3; a++) {
        turned.step[a] = turn.sign[a] * donors.step[turn.axis[a]];
        turned.first -= turn.sign[a] < 0 ? (counts[a] - 1) * turned.step[a] : 0;
    }
    bmi_values ghosts = values_at(field, &transfer->ghosts);
    bmi_copy_values(counts, field->value_size, &ghosts, &turned);
    for (int64_t n = 0; transfer->motion >= 0 && n < field->vectors.count; n++) {
        move_vectors(field, field->vectors.items[n], field->halo->motions.items[transfer->motion],
                     counts, &ghosts);
    }
}

static bm_status check_bound(const bm_field *field)
{
    for (int64_t slot = 0; field->bound_count < field->halo->blocks.count; slot++) {
        if (!field->arrays[slot].first) {
            return BMI_FAIL(BM_ERROR_ARGUMENT, "no array is bound to block %d",
                            field->halo->blocks.items[slot].index);
        }
    }
    return BM_OK;
}

bm_status bm_field_exchange(const bm_field *field)
{
    BMI_REQUIRE(field);
    BMI_TRY(check_bound(field));
    for (int64_t n = 0; n < field->halo->local_count; n++) {
        const bmi_transfer *transfer = &field->halo->transfers.items[n];
        fill_ghosts(field, transfer, values_at(field, &transfer->donor));
    }
    return BM_OK;
}

bm_status bm_field_message_size(const bm_field *field, int64_t peer_index, int64_t *send_bytes,
                                int64_t *receive_bytes)
{
    BMI_REQUIRE(field);
    if (!bmi_exists("peer", peer_index, field->halo->peers.count)) {
        return BM_ERROR_ARGUMENT;
    }
    if (send_bytes) {
        *send_bytes = bmi_field_bytes(field, field->halo->peers.items[peer_index].sent.sites);
    }
    if (receive_bytes) {
        *receive_bytes =
            bmi_field_bytes(field, field->halo->peers.items[peer_index].received.sites);
    }
    return BM_OK;
}

/* Lays out the next transfer of a message, and moves the cursor past it. */
static bmi_values next_in_message(const bm_field *field, const bmi_transfer *transfer,
                                  char **cursor)
{
    bmi_values packed = {.first = *cursor};
    bmi_field_packed_steps(field, &transfer->donor.sites, packed.step);
    *cursor += bmi_field_bytes(field, bmi_range_points(bmi_box_range(transfer->donor.sites)));
    return packed;
}

bm_status bm_field_pack(const bm_field *field, int64_t peer_index, void *buffer, int64_t bytes)
{
    int64_t needed;
    BMI_TRY(bm_field_message_size(field, peer_index, &needed, NULL));
    BMI_TRY(check_bound(field));
    if (bytes < needed || (!buffer && needed > 0)) {
        return BMI_FAIL(BM_ERROR_ARGUMENT,
                        "expected room for a message of %" PRId64 " bytes, found %" PRId64, needed,
                        buffer ? bytes : 0);
    }
    const bmi_message *message = &field->halo->peers.items[peer_index].sent;
    char *cursor = buffer;
    for (int64_t n = 0; buffer && n < message->count; n++) {
        const bmi_transfer *transfer = &field->halo->transfers.items[message->first + n];
        int64_t counts[BMI_VALUE_AXES];
        count_values(field, &transfer->donor.sites, counts);
        bmi_values packed = next_in_message(field, transfer, &cursor);
        bmi_values donors = values_at(field, &transfer->donor);
        bmi_copy_values(counts, field->value_size, &packed, &donors);
    }
    return BM_OK;
}

bm_status bm_field_unpack(const bm_field *field, int64_t peer_index, const void *buffer,
                          int64_t bytes)
{
    int64_t needed;
    BMI_TRY(bm_field_message_size(field, peer_index, NULL, &needed));
    BMI_TRY(check_bound(field));
    if (bytes != needed || (!buffer && needed > 0)) {
        return BMI_FAIL(BM_ERROR_ARGUMENT,
                        "expected a message of %" PRId64 " bytes, found %" PRId64, needed,
                        buffer ? bytes : 0);
    }
    const bmi_message *message = &field->halo->peers.items[peer_index].received;
    char *cursor = (char *)buffer;
    for (int64_t n = 0; buffer && n < message->count; n++) {
        const bmi_transfer *transfer = &field->halo->transfers.items[message->first + n];
        fill_ghosts(field, transfer, next_in_message(field, transfer, &cursor));
    }
    return BM_OK;
}
