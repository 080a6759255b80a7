/* Rank 0 reads, connects and splits, and sends the others the topology (pack.c). How they come by
 * their points depends on where rank 0 has them:
 *
 * - Those that it had to parse or inflate, it sends: to each rank its blocks with their variables
 *   (arrays.c), and to all the outer faces (faces.c). So it does with any points, if some rank
 *   cannot see the file.
 * - Of those that lie in a binary file, it sends only the places.
 * - For any others, such as CGNS's or a mesher's, each rank has the format open the file.
 *
 * A model must still answer any question on any rank, with no help from the others. For what it was
 * not sent, a rank falls back on reading the file (fallback.c).
 *
 * If the ranks were given different files or options, each reads and splits for itself. */
#include "formats/read.h"
#include "formats/share/arrays.h"
#include "support/sized.h"
#include "support/system.h"

#include <blockmesh/blockmesh.h>

/* How a rank's input stands to that of rank 0. The worst case counts. */
enum { INPUT_SAME, INPUT_HIDDEN, INPUT_DIFFERENT };

enum { POINTS_SENT, POINTS_PLACED, POINTS_OPENED };

typedef struct sharing {
    const bm_transport *transport;
    const char *path;
    bm_read_options read_options;
    bm_split_options split_options;
    bm_context context;
    bmi_file *stored;
    bool is_visible;
    int32_t input;
    int32_t way;
    bmi_packet topology;
    bmi_packet warnings; /* each with its terminator */
    bmi_packet details;  /* summaries if the points are sent, or else their places */
    bm_status recorded;  /* whether no warning was lost */
    bmi_shipment shipment;
    char *room;
    bm_model *model;
} sharing;

/* What ranks compare. The numbers of devices differ between machines, so there is none. */
typedef struct input_mark {
    uint64_t options;
    uint64_t path;
    uint64_t file;
} input_mark;

static bm_status agree(const sharing *self, bm_status status)
{
    bm_status agreed = self->transport->agree(status, self->transport->payload);
    return agreed != BM_OK ? agreed : status;
}

static bm_status broadcast(const sharing *self, void *bytes, int64_t size)
{
    for (int64_t done = 0; done < size; done += BMI_MESSAGE_BYTES) {
        BMI_TRY(self->transport->broadcast((char *)bytes + done,
                                           bmi_min(size - done, BMI_MESSAGE_BYTES),
                                           self->transport->payload));
    }
    return BM_OK;
}

static uint64_t hash_text(uint64_t hash, const char *text)
{
    return text ? bmi_hash_bytes(hash, text, strlen(text) + 1) : bmi_hash_step(hash, 0);
}

static uint64_t hash_options(const sharing *self)
{
    const bm_read_options *read = &self->read_options;
    uint64_t hash = bmi_hash_bytes(BM_VERSION, &self->split_options, sizeof self->split_options);
    hash = bmi_hash_step(hash, 2U * (read->connect != 0) + (read->solutions != 0));
    for (int32_t n = 0; read->settings && n < read->setting_count; n++) {
        hash = hash_text(hash, read->settings[n]);
    }
    return hash_text(bmi_hash_step(hash, (uint64_t)read->setting_count), read->format);
}

static uint64_t hash_file(const struct stat *facts)
{
    struct timespec time = bmi_modified_at(facts);
    int64_t numbers[] = {facts->st_size, time.tv_sec, time.tv_nsec};
    return bmi_hash_bytes(facts->st_ino, numbers, S_ISREG(facts->st_mode) ? sizeof numbers : 0);
}

/* A pipe that all ranks see can still be read only once. */
static bm_status compare_inputs(sharing *self)
{
    struct stat facts = {0};
    bool exists = stat(self->path, &facts) == 0 && !S_ISCHR(facts.st_mode);
    input_mark own = {hash_options(self), hash_text(0, self->path), hash_file(&facts)};
    input_mark first = own;
    BMI_TRY(broadcast(self, &first, sizeof first));
    bool is_same =
        own.options == first.options && (exists ? own.file == first.file : own.path == first.path);
    self->is_visible = exists && S_ISDIR(facts.st_mode);
    bm_status status = BM_OK;
    if (self->transport->rank > 0 && is_same && S_ISREG(facts.st_mode)) {
        status = bmi_file_open_stored(self->path, &self->stored);
        self->is_visible = status == BM_OK;
    }
    BMI_TRY(agree(self, status == BM_ERROR_IO ? BM_OK : status));
    self->input = !is_same                                         ? INPUT_DIFFERENT
                  : self->is_visible || self->transport->rank == 0 ? INPUT_SAME
                                                                   : INPUT_HIDDEN;
    return self->transport->maximum(&self->input, self->transport->payload);
}

/* Takes over `whole`. */
static bm_status split(sharing *self, bm_model *whole, const bm_context *context)
{
    int32_t ranks = self->transport->rank_count;
    if (whole->rank_count == ranks) {
        self->model = whole;
        return BM_OK;
    }
    bm_status status = bm_split(whole, ranks, &self->split_options, context, &self->model);
    bm_model_free(whole);
    return status;
}

static uint64_t hash_blocks(const bm_model *model)
{
    uint64_t hash = (uint64_t)model->connections.count;
    for (int64_t n = 0; n < model->blocks.count; n++) {
        const bm_block *block = &model->blocks.items[n];
        hash = bmi_hash_bytes(bmi_hash_step(hash, (uint64_t)block->rank), block->size,
                              sizeof block->size);
    }
    return hash;
}

static bm_status read_apart(sharing *self)
{
    bm_model *whole;
    bm_status status = bm_model_read(self->path, &self->read_options, &self->context, &whole);
    BMI_TRY(agree(self, status == BM_OK ? split(self, whole, &self->context) : status));
    uint64_t own = hash_blocks(self->model);
    uint64_t first = own;
    BMI_TRY(broadcast(self, &first, sizeof first));
    return agree(self, own == first ? BM_OK
                                    : BMI_FAIL(BM_ERROR_ARGUMENT,
                                               "the ranks have different blocks; all must read the "
                                               "same grid with the same options"));
}

static bm_status append(bmi_packet *packet, const void *bytes, size_t size)
{
    BMI_TRY(BMI_RESERVE(packet, packet->count + (int64_t)size));
    memcpy(packet->items + packet->count, bytes, size);
    packet->count += (int64_t)size;
    return BM_OK;
}

static void record_warning(const char *message, void *payload)
{
    sharing *self = payload;
    if (self->recorded == BM_OK) {
        self->recorded = append(&self->warnings, message, strlen(message) + 1);
    }
    bm_context_warn(&self->context, message);
}

static const bmi_file *file_of(const bm_block *block)
{
    return block->source ? bmi_source_file(block->source, &(bmi_file_layout){0}) : NULL;
}

/* Hierarchies are asked for by calls that cannot fail, so they must not wait for the fallback. */
static int32_t choose_way(const sharing *self, const bm_model *whole)
{
    const bmi_file *first = file_of(whole->blocks.items);
    bool are_held = true;
    bool are_placed = !whole->solutions && first && strcmp(bmi_file_path(first), self->path) == 0;
    for (int64_t n = 0; n < whole->blocks.count; n++) {
        const bm_source *source = whole->blocks.items[n].source;
        const bmi_file *file = file_of(&whole->blocks.items[n]);
        are_held = are_held && (!source || source->arrays || (file && bmi_file_is_private(file)));
        are_placed = are_placed && file == first;
    }
    return bm_model_hierarchy_count(whole) > 0       ? POINTS_OPENED
           : are_held || self->input == INPUT_HIDDEN ? POINTS_SENT
           : are_placed                              ? POINTS_PLACED
                                                     : POINTS_OPENED;
}

static bm_status list_places(const bm_model *whole, bmi_packet *details)
{
    for (int64_t n = 0; n < whole->blocks.count; n++) {
        bmi_file_layout layout;
        bmi_source_file(whole->blocks.items[n].source, &layout);
        BMI_TRY(append(details, &layout, sizeof layout));
    }
    const bmi_file *file = file_of(whole->blocks.items);
    for (int64_t at = 0; at < bmi_file_size(file);) {
        bmi_extent extent = bmi_file_locate(file, at);
        BMI_TRY(append(details, &extent, sizeof extent));
        at += extent.size;
    }
    return BM_OK;
}

static bm_status list_summaries(const bm_model *model, bmi_packet *details)
{
    for (int64_t n = 0; n < model->blocks.count; n++) {
        const bm_block *block = &model->blocks.items[n];
        bmi_point_summary summary = {.has_points = block->source != NULL,
                                     .has_iblank = bm_block_has_iblank(block) == 1};
        BMI_TRY(block->source ? bm_block_bounds(block, NULL, summary.bounds) : BM_OK);
        BMI_TRY(append(details, &summary, sizeof summary));
    }
    return BM_OK;
}

static bm_status read_for_all(sharing *self)
{
    bm_context context = self->context;
    context.warning = record_warning;
    context.warning_payload = self;
    bm_model *whole;
    BMI_TRY(bm_model_read(self->path, &self->read_options, &context, &whole));
    self->way = choose_way(self, whole);
    if (self->way == POINTS_PLACED && list_places(whole, &self->details) != BM_OK) {
        bm_model_free(whole);
        return BM_ERROR_MEMORY;
    }
    BMI_TRY(split(self, whole, &context));
    BMI_TRY(self->recorded == BM_OK ? BM_OK
                                    : BMI_FAIL(BM_ERROR_MEMORY, "out of memory for the warnings"));
    BMI_TRY(self->way == POINTS_SENT ? list_summaries(self->model, &self->details) : BM_OK);
    return bmi_pack_model(self->model, &self->topology);
}

static bm_status send_packets(sharing *self)
{
    bmi_packet *packets[] = {&self->topology, &self->warnings, &self->details};
    int64_t heading[] = {packets[0]->count, packets[1]->count, packets[2]->count, self->way};
    BMI_TRY(broadcast(self, heading, sizeof heading));
    self->way = (int32_t)heading[BMI_COUNT_OF(packets)];
    bm_status status = BM_OK;
    for (int64_t n = 0; status == BM_OK && n < BMI_COUNT_OF(packets); n++) {
        status = BMI_RESERVE(packets[n], heading[n]);
        packets[n]->count = heading[n];
    }
    BMI_TRY(agree(self, status));
    for (int64_t n = 0; n < BMI_COUNT_OF(packets); n++) {
        BMI_TRY(broadcast(self, packets[n]->items, packets[n]->count));
    }
    return BM_OK;
}

static bm_status list_parcels(sharing *self)
{
    self->shipment.model = self->model;
    self->shipment.summaries = (const void *)self->details.items;
    return bmi_list_parcels(&self->shipment, self->transport->rank);
}

static bm_status prepare_to_send(sharing *self)
{
    BMI_TRY(list_parcels(self));
    return BMI_NEW_ZEROED(self->room, BMI_MESSAGE_BYTES);
}

static bm_status make_model(sharing *self, bmi_fallback *fallback)
{
    if (self->way == POINTS_OPENED) {
        return bmi_fallback_read(fallback, &self->model);
    }
    if (self->way == POINTS_PLACED) {
        return bmi_fallback_unpack(fallback, &self->details, &self->model);
    }
    BMI_TRY(bmi_fallback_unpack(fallback, NULL, &self->model));
    BMI_TRY(list_parcels(self));
    return bmi_expect_parcels(&self->shipment, fallback, self->model, &self->room);
}

static bm_status prepare_to_receive(sharing *self)
{
    for (int64_t at = 0; at < self->warnings.count;) {
        bm_context_warn(&self->context, self->warnings.items + at);
        at += (int64_t)strlen(self->warnings.items + at) + 1;
    }
    bmi_fallback *fallback;
    BMI_TRY(bmi_fallback_new(self->path, self->stored, self->is_visible, &self->read_options,
                             &self->context, &self->topology, &fallback));
    bm_status status = make_model(self, fallback);
    bmi_fallback_release(fallback);
    BMI_TRY(status);
    BMI_TRY(bmi_check_limit(&self->context, BM_LIMIT_BLOCKS, self->model->blocks.count));
    BMI_TRY(bmi_check_limit(&self->context, BM_LIMIT_POINTS, self->model->point_count));
    return bmi_progress(&self->context, "sharing", 0, 1);
}

static bm_status read_once(sharing *self)
{
    bool is_first = self->transport->rank == 0;
    BMI_TRY(agree(self, is_first ? read_for_all(self) : BM_OK));
    BMI_TRY(send_packets(self));
    BMI_TRY(agree(self, !is_first                  ? prepare_to_receive(self)
                        : self->way == POINTS_SENT ? prepare_to_send(self)
                                                   : BM_OK));
    bm_status outcome;
    BMI_TRY(
        bmi_move_parcels(&self->shipment, self->transport, &self->context, self->room, &outcome));
    return agree(self, outcome);
}

static bm_status accept_arguments(sharing *self, const bm_read_options *read_options,
                                  const bm_split_options *split_options, bm_model **model)
{
    if (!self->path || !model) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "the %s is null", model ? "path" : "model");
    }
    BMI_TRY(bmi_accept_read_options(read_options, &self->read_options));
    BMI_TRY(bm_split_options_init(&self->split_options, sizeof self->split_options));
    return bmi_sized_accept(&self->split_options, sizeof self->split_options, split_options);
}

bm_status bm_context_new_for_rank(const bm_context *context, int32_t rank, bm_context **copy)
{
    BMI_TRY(bm_context_new(copy));
    **copy = bmi_spilling_context(context);
    (*copy)->warning = rank == 0 ? (*copy)->warning : NULL;
    return BM_OK;
}

static bm_status read_together(sharing *self)
{
    if (self->transport->rank_count == 1) {
        return read_apart(self);
    }
    self->context = bmi_spilling_context(&self->context);
    BMI_TRY(compare_inputs(self));
    return self->input == INPUT_DIFFERENT ? read_apart(self) : read_once(self);
}

static bm_status accept_transport(const bm_transport *given, bm_transport *own)
{
    BMI_TRY(bmi_sized_accept(own, sizeof *own, given));
    if (!own->broadcast || !own->deliver || !own->maximum || !own->agree) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "a transport needs all four of its functions");
    }
    return bmi_exists("rank", own->rank, own->rank_count) ? BM_OK : BM_ERROR_ARGUMENT;
}

bm_status bm_transport_read(const bm_transport *transport, const char *path,
                            const bm_read_options *read_options,
                            const bm_split_options *split_options, const bm_context *context,
                            bm_model **model)
{
    if (model) {
        *model = NULL;
    }
    BMI_REQUIRE(transport);
    bm_transport own = {0};
    BMI_TRY(accept_transport(transport, &own));
    sharing self = {.transport = &own, .path = path, .context = bmi_context_copy(context)};
    BMI_TRY(agree(&self, accept_arguments(&self, read_options, split_options, model)));
    bm_status status = read_together(&self);
    if (status == BM_OK && model) {
        *model = self.model;
    } else {
        bm_model_free(self.model);
    }
    bmi_file_release(self.stored);
    free(self.topology.items);
    free(self.warnings.items);
    free(self.details.items);
    free(self.shipment.parcels.items);
    free(own.rank == 0 ? self.room : NULL);
    return status;
}
