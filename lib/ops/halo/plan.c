/* Makes a plan from the ghosts of a rank's blocks and of their neighbours.
 *
 * A rank learns what to send by finding its neighbours' ghosts just as they do themselves, so both
 * ends list a message's transfers in the same order without a word between them. The neighbours are
 * the blocks in which the rank's own walks end: all ways from a ghost to its donor agree, so one of
 * them, taken backwards, is such a walk. */
#include "ops/halo/plan.h"

#include "model/geometry/motion.h"
#include "ops/halo/ghosts.h"
#include "support/context.h"

typedef struct remote_transfer {
    bmi_transfer transfer;
    int32_t peer;
    int64_t number;
} remote_transfer;

typedef struct planner {
    bm_halo *halo;
    const bm_model *model;
    const bm_context *context;
    bmi_ghost_finder finder;
    BMI_LIST(remote_transfer) remote; /* what is received comes before what is sent */
} planner;

int32_t bmi_halo_slot(const bm_halo *halo, int64_t block)
{
    const bmi_own_block *own = halo->blocks.items;
    int64_t low = 0;
    for (int64_t high = halo->blocks.count; low < high;) {
        int64_t middle = (low + high) / 2;
        if (own[middle].index < block) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < halo->blocks.count && own[low].index == block ? (int32_t)low : -1;
}

static bool is_own(const bm_halo *halo, const bm_block *block)
{
    return halo->options.rank < 0 || block->rank < 0 || block->rank == halo->options.rank;
}

static bm_status check_depth(const bm_block *block, int64_t depth)
{
    if (bmi_max(block->size[0], bmi_max(block->size[1], block->size[2])) + depth > INT32_MAX) {
        return BMI_FAIL(BM_ERROR_UNSUPPORTED, "block '%s' is too long for %" PRId64 " ghost layers",
                        block->name, depth);
    }
    return BM_OK;
}

static bm_status list_own_block(bm_halo *halo, const bm_block *block)
{
    int64_t depth = halo->options.depth;
    BMI_TRY(check_depth(block, depth));
    bm_range sites = bmi_block_range(block);
    for (int a = 0; a < 3; a++) {
        if (block->size[a] > 1) {
            sites.lo[a] -= depth;
            sites.hi[a] += depth - (halo->options.sites == BM_SITES_CELLS);
        }
    }
    if (bmi_range_points(sites) > BMI_INDEX_MAX) {
        return BMI_FAIL(BM_ERROR_UNSUPPORTED, "block '%s' would have too many ghosts", block->name);
    }
    bmi_own_block own = {(int32_t)bmi_block_index(block), bmi_box_of(sites)};
    return BMI_PUSH(&halo->blocks, own);
}

static bm_range sites_of(bm_range extent)
{
    for (int a = 0; a < 3; a++) {
        extent.hi[a]--;
    }
    return extent;
}

static bmi_transfer_end end_at(const bm_halo *halo, const bm_block *block, bm_range sites)
{
    int64_t index = bmi_block_index(block);
    int32_t slot = is_own(halo, block) ? bmi_halo_slot(halo, index) : -1;
    return (bmi_transfer_end){(int32_t)index, slot, block->rank, bmi_box_of(sites)};
}

static bm_status add_transfer(planner *self, const bm_block *block, const bmi_ghost_box *box)
{
    bm_halo *halo = self->halo;
    bm_range ghosts = sites_of(box->extent);
    bool cells = halo->options.sites == BM_SITES_CELLS;
    bm_transform map = cells ? bmi_for_cells(box->transform) : box->transform;
    bmi_transfer transfer = {end_at(halo, block, ghosts),
                             end_at(halo, box->donor, bmi_map_range(map, ghosts)), box->motion,
                             (uint8_t)bmi_orientation_of(map)};
    if (box->motion >= 0) {
        transfer.motion = (int32_t)halo->motions.count;
        bm_motion back = bmi_motion_invert(&self->finder.walker.motions.items[box->motion]);
        BMI_TRY(BMI_PUSH(&halo->motions, back));
    }
    if (transfer.ghosts.slot >= 0 && transfer.donor.slot >= 0) {
        return BMI_PUSH(&halo->transfers, transfer);
    }
    int32_t peer = transfer.ghosts.slot < 0 ? block->rank : box->donor->rank;
    return BMI_PUSH(&self->remote, (remote_transfer){transfer, peer, self->remote.count});
}

static bm_status add_block(planner *self, int32_t index)
{
    const bm_block *block = &self->model->blocks.items[index];
    bool own = is_own(self->halo, block);
    BMI_TRY(check_depth(block, self->halo->options.depth));
    BMI_TRY(bmi_find_ghosts(&self->finder, block));
    for (int64_t n = 0; n < self->finder.boxes.count; n++) {
        const bmi_ghost_box *box = &self->finder.boxes.items[n];
        if (box->donor && (own || is_own(self->halo, box->donor))) {
            BMI_TRY(add_transfer(self, block, box));
        } else if (own) {
            bmi_gap gap = {index, box->gap, bmi_box_of(sites_of(box->extent))};
            BMI_TRY(BMI_PUSH(&self->halo->gaps, gap));
        }
    }
    return BM_OK;
}

static int compare_blocks(const void *left, const void *right)
{
    return bmi_compare(*(const int32_t *)left, *(const int32_t *)right);
}

static bm_status add_neighbours(planner *self)
{
    int64_t count = self->finder.reached.count;
    const int32_t *reached = self->finder.reached.items;
    bmi_sort(self->finder.reached.items, count, sizeof *reached, compare_blocks);
    self->finder.options.rank = -1; /* their own neighbours are of no interest */
    for (int64_t n = 0; n < count; n++) {
        if (n == 0 || reached[n] != reached[n - 1]) {
            BMI_TRY(bmi_progress(self->context, "planning halos", count + n, 2 * count));
            BMI_TRY(add_block(self, reached[n]));
        }
    }
    return BM_OK;
}

static int compare_remote(const void *left, const void *right)
{
    const remote_transfer *a = left;
    const remote_transfer *b = right;
    return a->peer != b->peer ? bmi_compare(a->peer, b->peer) : bmi_compare(a->number, b->number);
}

static bm_status form_messages(planner *self)
{
    bm_halo *halo = self->halo;
    halo->local_count = halo->transfers.count;
    bmi_sort(self->remote.items, self->remote.count, sizeof(remote_transfer), compare_remote);
    for (int64_t n = 0; n < self->remote.count; n++) {
        const remote_transfer *next = &self->remote.items[n];
        if (n == 0 || next->peer != next[-1].peer) {
            BMI_TRY(BMI_PUSH(&halo->peers, (bmi_peer){.rank = next->peer}));
        }
        bmi_peer *peer = &halo->peers.items[halo->peers.count - 1];
        bmi_message *message = next->transfer.ghosts.slot >= 0 ? &peer->received : &peer->sent;
        message->first = message->count++ ? message->first : halo->transfers.count;
        int64_t sites = bmi_range_points(bmi_box_range(next->transfer.ghosts.sites));
        message->sites = bmi_add_capped(message->sites, sites);
        BMI_TRY(BMI_PUSH(&halo->transfers, next->transfer));
    }
    return BM_OK;
}

static bm_status plan(planner *self)
{
    bm_halo *halo = self->halo;
    for (int64_t n = 0; n < self->model->blocks.count; n++) {
        if (is_own(halo, &self->model->blocks.items[n])) {
            BMI_TRY(list_own_block(halo, &self->model->blocks.items[n]));
        }
    }
    int64_t steps = halo->blocks.count * (halo->options.rank < 0 ? 1 : 2);
    for (int64_t n = 0; n < halo->blocks.count; n++) {
        BMI_TRY(bmi_progress(self->context, "planning halos", n, steps));
        BMI_TRY(add_block(self, halo->blocks.items[n].index));
    }
    BMI_TRY(add_neighbours(self));
    BMI_TRY(form_messages(self));
    return bmi_progress(self->context, "planning halos", 1, 1);
}

bm_status bmi_halo_plan(bm_halo *halo, const bm_model *model, const bm_context *context)
{
    planner self = {halo, model, context, .finder = {.options = halo->options}};
    bm_status status = plan(&self);
    bmi_ghost_finder_free(&self.finder);
    free(self.remote.items);
    return status;
}
