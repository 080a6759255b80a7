/* The search for few superblocks.
 *
 * 1. Ignoring the limits, dissolve sheets and then anneal. Limits that are applied while merging
 *    freeze the first joins in place, which costs far more than cutting afterwards.
 * 2. If there are limits, anneal again with each cuboid costing the pieces that it must be cut
 *    into. Then cut, and anneal the pieces.
 * 3. Keep the input's own blocks wherever they are as good.
 *
 * Each round anneals several lanes, on threads if there are any, and combines them with the best
 * packing so far. The lanes and their work are fixed, so neither threads nor the clock show. */
#include "ops/merge/search.h"

#include "support/parallel.h"
#include "support/sets.h"

enum { LANE_COUNT = 4 };

/* The work of one lane in one round is the least that these allow. */
enum { WORK_PER_CUBOID = 20000, WORK_PER_HEXA = 600, MOST_WORK = 4000000, MOST_WORK_PER_HEXA = 12 };

typedef struct phase {
    bmi_pricing pricing;
    int32_t rounds;       /* for each unit of effort */
    int32_t fresh_period; /* unless 0, lanes start anew from sheets once in this many rounds */
    int32_t coldness[LANE_COUNT]; /* at which each lane starts a round */
} phase;

typedef struct lane {
    bmi_packing packing;
    bmi_random random;
    bmi_cuboids found;
} lane;

typedef struct search {
    const bmi_hexa_graph *graph;
    const bm_context *context;
    int64_t effort;
    bmi_sheets sheets;
    lane lanes[LANE_COUNT];
    bmi_cuboids *best;
    bmi_cuboids input;
    const phase *phase;
    bool fresh;   /* this round starts from sheets */
    int64_t work; /* of each lane in this round */
    int64_t rounds_done;
    int64_t round_count;
} search;

static int64_t cost_of(const bmi_cuboids *cuboids)
{
    int64_t cost = 0;
    for (int64_t n = 0; n < cuboids->count; n++) {
        cost += cuboids->items[n].cost;
    }
    return cost;
}

static bm_status run_lane(int64_t index, int32_t worker, void *payload)
{
    (void)worker;
    search *self = payload;
    lane *own = &self->lanes[index];
    if (self->fresh) {
        BMI_TRY(bmi_sheets_merge(&self->sheets, &own->random, &own->packing));
        BMI_TRY(bmi_packing_store(&own->packing, &own->found));
    }
    BMI_TRY(bmi_packing_load(&own->packing, self->fresh ? &own->found : self->best));
    BMI_TRY(bmi_anneal(&own->packing, self->phase->coldness[index], self->work, &own->random));
    return bmi_packing_store(&own->packing, &own->found);
}

static void set_pricing(search *self, bmi_pricing pricing)
{
    for (int n = 0; n < LANE_COUNT; n++) {
        self->lanes[n].packing.pricing = pricing;
    }
    for (int64_t n = 0; n < self->best->count; n++) {
        bmi_cuboid *cuboid = &self->best->items[n];
        cuboid->cost = bmi_packing_price(&self->lanes[0].packing, cuboid, INT32_MAX);
    }
}

static int64_t least_cost(const search *self)
{
    const bmi_packing *packing = &self->lanes[0].packing;
    bmi_load all = {self->graph->dicing->model->cell_count, self->graph->dicing->hexa_count};
    return packing->pricing == BMI_PRICE_ONE ? 1 : bmi_slicer_bound(packing->slicer, all);
}

static bm_status run_round(search *self)
{
    int64_t hexas = self->graph->dicing->hexa_count;
    self->work = bmi_min(bmi_min(cost_of(self->best) * WORK_PER_CUBOID, hexas * WORK_PER_HEXA),
                         bmi_max(MOST_WORK, hexas * MOST_WORK_PER_HEXA));
    BMI_TRY(bmi_parallel_for(self->context, NULL, LANE_COUNT, run_lane, self));
    for (int n = 0; n < LANE_COUNT; n++) {
        BMI_TRY(bmi_cuboids_combine(self->graph, self->best, &self->lanes[n].found));
    }
    return BM_OK;
}

static bm_status run_phase(search *self, const phase *next)
{
    self->phase = next;
    set_pricing(self, next->pricing);
    int64_t rounds = next->rounds * self->effort;
    for (int64_t n = 0; n < rounds && cost_of(self->best) > least_cost(self); n++) {
        BMI_TRY(bmi_progress(self->context, "merging", self->rounds_done + n, self->round_count));
        self->fresh = next->fresh_period && n % next->fresh_period == 0;
        BMI_TRY(run_round(self));
    }
    self->rounds_done += rounds;
    return BM_OK;
}

/* Splits cuboids until no face mixes marks. */
static bm_status unmix(const bmi_hexa_graph *graph, bmi_cuboids *cuboids)
{
    for (int64_t n = 0; n < cuboids->count; n++) {
        for (bm_face face = 0; face < BMI_FACE_COUNT; face++) {
            int axis;
            int32_t count;
            if (bmi_cuboid_is_mixed(graph, &cuboids->items[n], face, &axis, &count)) {
                bmi_cuboid piece = bmi_cuboid_split(graph, &cuboids->items[n], 2 * axis, count);
                BMI_TRY(BMI_PUSH(cuboids, piece));
                face = -1;
            }
        }
    }
    return BM_OK;
}

/* Cuts cuboids until they meet the limits and the criteria, and joins what still can be joined. */
static bm_status make_valid(search *self, bmi_cuboids *cuboids)
{
    bmi_packing *packing = &self->lanes[0].packing;
    bmi_cuboids *pieces = &self->lanes[0].found;
    BMI_TRY(unmix(self->graph, cuboids));
    pieces->count = 0;
    for (int64_t n = 0; n < cuboids->count; n++) {
        BMI_TRY(packing->slicer ? bmi_slicer_cut(packing->slicer, &cuboids->items[n], pieces)
                                : BMI_PUSH(pieces, cuboids->items[n]));
    }
    BMI_TRY(unmix(self->graph, pieces));
    BMI_TRY(bmi_packing_load(packing, pieces));
    packing->pricing = BMI_PRICE_FITTING;
    for (int32_t slot = 0; slot < packing->slots.count; slot++) {
        if (bmi_packing_holds(packing, slot)) {
            bmi_packing_grow(packing, slot);
        }
    }
    return bmi_packing_store(packing, cuboids);
}

/* Lets the input's blocks compete, unless each is a single hexa. */
static bm_status consider_input(search *self)
{
    const bmi_dicing *dicing = self->graph->dicing;
    if (dicing->hexa_count == dicing->model->blocks.count) {
        return BM_OK;
    }
    self->input.count = 0;
    for (int64_t b = 0; b < dicing->model->blocks.count; b++) {
        int32_t layers[3];
        for (int a = 0; a < 3; a++) {
            layers[a] = (int32_t)bmi_dicing_layers(dicing, b, a);
        }
        bmi_cursor origin = bmi_cursor_at(self->graph->node_of[dicing->first_hexa[b]], 0);
        BMI_TRY(BMI_PUSH(&self->input, bmi_cuboid_from(self->graph, origin, layers)));
    }
    BMI_TRY(make_valid(self, &self->input));
    return bmi_cuboids_combine(self->graph, self->best, &self->input);
}

static bm_status search_freely(search *self)
{
    const phase unlimited = {BMI_PRICE_ONE, 6, 3, {70, 90, 110, 140}};
    self->round_count = self->effort * unlimited.rounds;
    return run_phase(self, &unlimited);
}

static bm_status search_within_limits(search *self)
{
    const phase unlimited = {BMI_PRICE_ONE, 1, 0, {70, 90, 110, 140}};
    const phase counted = {BMI_PRICE_PIECES, 12, 0, {100, 150, 200, 250}};
    const phase fitting = {BMI_PRICE_FITTING, 1, 0, {100, 150, 200, 250}};
    self->round_count = self->effort * (unlimited.rounds + counted.rounds + fitting.rounds);
    BMI_TRY(run_phase(self, &unlimited));
    BMI_TRY(run_phase(self, &counted));
    BMI_TRY(make_valid(self, self->best));
    return run_phase(self, &fitting);
}

static bm_status run_search(search *self)
{
    bmi_packing *first = &self->lanes[0].packing;
    BMI_TRY(bmi_progress(self->context, "merging", 0, 1));
    BMI_TRY(bmi_sheets_find(self->graph, &self->sheets));
    BMI_TRY(bmi_sheets_merge(&self->sheets, NULL, first));
    BMI_TRY(bmi_packing_store(first, self->best));
    BMI_TRY(consider_input(self));
    BMI_TRY(first->slicer ? search_within_limits(self) : search_freely(self));
    BMI_TRY(consider_input(self));
    return bmi_progress(self->context, "merging", 1, 1);
}

static bm_status start_lanes(search *self, const bm_merge_options *options)
{
    bmi_load capacity = {self->graph->dicing->model->cell_count, self->graph->dicing->hexa_count};
    capacity.cells =
        options->max_cells ? bmi_min(options->max_cells, capacity.cells) : capacity.cells;
    capacity.hexas =
        options->max_hexas ? bmi_min(options->max_hexas, capacity.hexas) : capacity.hexas;
    for (int n = 0; n < LANE_COUNT; n++) {
        self->lanes[n].random.state = bmi_hash_step(bmi_hash_step(0, options->seed), (uint64_t)n);
        BMI_TRY(bmi_packing_init(&self->lanes[n].packing, self->graph, capacity));
    }
    return BM_OK;
}

bm_status bmi_merge_search(const bmi_hexa_graph *graph, const bm_merge_options *options,
                           const bm_context *context, bmi_cuboids *result)
{
    search self = {.graph = graph, .context = context, .effort = options->effort, .best = result};
    bm_status status = start_lanes(&self, options);
    status = status == BM_OK ? run_search(&self) : status;
    for (int n = 0; n < LANE_COUNT; n++) {
        bmi_packing_free(&self.lanes[n].packing);
        free(self.lanes[n].found.items);
    }
    bmi_sheets_free(&self.sheets);
    free(self.input.items);
    return status;
}
