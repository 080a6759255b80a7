/* Ghost layers. This file has the public calls on a plan.
 *
 * A plan is made box by box, never site by site. walk.c follows a box of ghost cells through the
 * joins, splitting it where they do, until each part lies in a donor block or has met a boundary.
 * ghosts.c does that for the faces, edges and corners of a block, and keeps a donor only where
 * every order of the axes gives the same. ghost_points.c derives ghost points from the ghost
 * cells. plan.c turns the boxes into transfers and gaps, and groups the transfers into a message
 * for each peer. field.c binds a solver's arrays to a plan, and exchange.c moves their values with
 * the loops of model/source/strided_copy.c. */
#include "model/geometry/motion.h"
#include "ops/halo/plan.h"
#include "support/sized.h"

static const bm_halo_options DEFAULTS = {
    .struct_size = sizeof(bm_halo_options), .depth = 1, .rank = -1, .corners = 1};

bm_status bm_halo_options_init(bm_halo_options *options, uint64_t struct_size)
{
    return bmi_sized_init(options, struct_size, &DEFAULTS, sizeof DEFAULTS);
}

static bm_status check_options(const bm_halo_options *options, const bm_model *model)
{
    if (options->depth < 1) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "expected a depth of at least 1, found %d",
                        options->depth);
    }
    if (options->sites != BM_SITES_CELLS && options->sites != BM_SITES_POINTS) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "expected cells or points as the sites, found %d",
                        options->sites);
    }
    if (options->rank > 0 && model->rank_count == 0) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "there is no rank %d: the model has not been split",
                        options->rank);
    }
    if (options->rank < -1 || options->rank >= bmi_max(model->rank_count, 1)) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "there is no rank %d: the model has %d", options->rank,
                        model->rank_count);
    }
    return BM_OK;
}

bm_status bm_halo_new(const bm_model *model, const bm_halo_options *options,
                      const bm_context *context, bm_halo **halo)
{
    BMI_REQUIRE(halo);
    *halo = NULL;
    BMI_REQUIRE(model);
    bm_halo_options wanted = DEFAULTS;
    BMI_TRY(bmi_sized_accept(&wanted, sizeof wanted, options));
    BMI_TRY(check_options(&wanted, model));
    bm_halo *made;
    BMI_TRY(BMI_NEW_ZEROED(made, 1));
    atomic_init(&made->references, 1);
    made->options = wanted;
    bm_status status = bmi_halo_plan(made, model, context);
    if (status != BM_OK) {
        bm_halo_free(made);
        return status;
    }
    *halo = made;
    return BM_OK;
}

void bm_halo_free(bm_halo *halo)
{
    if (halo && atomic_fetch_sub(&halo->references, 1) == 1) {
        free(halo->blocks.items);
        free(halo->transfers.items);
        free(halo->gaps.items);
        free(halo->peers.items);
        free(halo->motions.items);
        free(halo);
    }
}

int32_t bm_halo_rank(const bm_halo *halo)
{
    BMI_REQUIRE_OR(halo, -1);
    return halo->options.rank;
}

int64_t bm_halo_block_count(const bm_halo *halo)
{
    BMI_REQUIRE_OR(halo, -1);
    return halo->blocks.count;
}

int64_t bm_halo_block_index(const bm_halo *halo, int64_t n, bm_range *range)
{
    BMI_REQUIRE_OR(halo, -1);
    if (!bmi_exists("own block", n, halo->blocks.count)) {
        return -1;
    }
    if (range) {
        *range = bmi_box_range(halo->blocks.items[n].sites);
    }
    return halo->blocks.items[n].index;
}

int64_t bm_halo_transfer_count(const bm_halo *halo)
{
    BMI_REQUIRE_OR(halo, -1);
    return halo->transfers.count;
}

bm_status bm_halo_transfer(const bm_halo *halo, int64_t n, bm_transfer *transfer)
{
    BMI_REQUIRE(halo);
    BMI_REQUIRE(transfer);
    if (!bmi_exists("transfer", n, halo->transfers.count)) {
        return BM_ERROR_ARGUMENT;
    }
    const bmi_transfer *stored = &halo->transfers.items[n];
    bm_transform map = bmi_transfer_map(stored);
    for (int a = 0; a < 3 && halo->options.sites == BM_SITES_CELLS; a++) {
        map.offset[map.axis[a]] += map.sign[a] < 0; /* a public transform is one of points */
    }
    bool moves = stored->motion >= 0;
    *transfer = (bm_transfer){
        .block = stored->ghosts.block,
        .range = bmi_box_range(stored->ghosts.sites),
        .donor = stored->donor.block,
        .donor_range = bmi_box_range(stored->donor.sites),
        .transform = map,
        .motion = moves ? halo->motions.items[stored->motion] : bmi_motion_identity(),
        .rank = stored->ghosts.rank,
        .donor_rank = stored->donor.rank,
        .is_periodic = moves || stored->motion == BMI_UNKNOWN_MOTION,
        .motion_known = stored->motion != BMI_UNKNOWN_MOTION,
    };
    return BM_OK;
}

int64_t bm_halo_gap_count(const bm_halo *halo)
{
    BMI_REQUIRE_OR(halo, -1);
    return halo->gaps.count;
}

bm_status bm_halo_gap(const bm_halo *halo, int64_t n, int64_t *block, bm_range *range,
                      bm_gap_kind *kind)
{
    BMI_REQUIRE(halo);
    if (!bmi_exists("gap", n, halo->gaps.count)) {
        return BM_ERROR_ARGUMENT;
    }
    const bmi_gap *gap = &halo->gaps.items[n];
    if (block) {
        *block = gap->block;
    }
    if (range) {
        *range = bmi_box_range(gap->sites);
    }
    if (kind) {
        *kind = gap->kind;
    }
    return BM_OK;
}

int64_t bm_halo_peer_count(const bm_halo *halo)
{
    BMI_REQUIRE_OR(halo, -1);
    return halo->peers.count;
}

int32_t bm_halo_peer(const bm_halo *halo, int64_t n)
{
    BMI_REQUIRE_OR(halo, -1);
    return bmi_exists("peer", n, halo->peers.count) ? halo->peers.items[n].rank : -1;
}
