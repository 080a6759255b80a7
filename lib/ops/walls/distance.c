/* The two calls that give distances. Each cuts its positions into batches for the threads, and
 * hands a batch to the search in small sets of positions that lie close together. */
#include "ops/walls/search.h"
#include "support/parallel.h"
#include "support/traps.h"

#include <float.h>

/* The most positions in a batch, and the side of a cube of sites that is tiled in one way. */
enum { LANES = BMI_WALL_LANES, BATCH = 1 << 14, CUBE = 8 };

typedef struct keyed {
    uint32_t key;
    int32_t number;
} keyed;

/* One thread's memory. */
typedef struct workspace {
    bmi_wall_searcher *searcher;
    BMI_LIST(bmi_vec) positions;
    BMI_LIST(keyed) order;
} workspace;

typedef struct query {
    const bm_walls *walls;
    double *distances;
    bm_nearest_wall *nearest;
    bool snaps; /* what is on a wall but for rounding gets 0; a cell's centre never is */
    workspace *workspaces;
    /* For the sites of a block: */
    const bm_block *block;
    bm_range range;
    int64_t stride[3];
    int64_t batch_size[3];
    bm_range batches;
    /* For the caller's positions: */
    const double *coordinates[3];
    int64_t count;
    int64_t step;
} query;

/* Positions for one search, and their places in the output. */
typedef struct tile {
    int count;
    bmi_vec positions[LANES];
    int64_t places[LANES];
} tile;

static bool is_on_wall(bmi_wall_searcher *searcher, bmi_vec position, const bmi_wall_hit *hit)
{
    const double *bounds = searcher->walls->bounds;
    double widest = bounds[3] - bounds[0] + bounds[4] - bounds[1] + bounds[5] - bounds[2];
    double share = (hit->is_image ? 8 : 2) * DBL_EPSILON;
    double reach = bmi_vec_length(position);
    if (!(hit->distance <= share * (reach + 4 * widest))) {
        return false;
    }
    const bmi_wall_face *face = bmi_wall_searcher_face(searcher, hit->face);
    return hit->distance <= share * (reach + 4 * bmi_vec_length(face->centre));
}

static bm_nearest_wall describe(bmi_wall_searcher *searcher, bmi_vec position,
                                const bmi_wall_hit *hit)
{
    bm_nearest_wall nearest = {-1, {-1, -1, -1}, -1, -1, {NAN, NAN, NAN}, bmi_motion_identity(), -1,
                               0};
    if (hit->face < 0) {
        return nearest;
    }
    const bmi_wall_patch *patch = bmi_wall_patch_of(searcher->walls, hit->face);
    nearest.block = patch->block;
    nearest.boundary = patch->boundary;
    nearest.connection = patch->connection;
    nearest.face = patch->face;
    bmi_range_index(patch->range, hit->face - patch->first_point, nearest.cell);
    nearest.cell[bmi_face_axis(patch->face)] -= bmi_face_is_high(patch->face);
    const bmi_wall_face *face = bmi_wall_searcher_face(searcher, hit->face);
    bmi_vec offset = bmi_wall_face_offset(face, hit->is_image ? hit->moved : position);
    if (hit->is_image) {
        nearest.is_image = 1;
        nearest.motion =
            bmi_image_motion(&searcher->walls->groups.items[patch->group].images, hit->image);
        offset = bmi_motion_turn(&nearest.motion, offset);
    }
    bmi_vec point = hit->distance > 0 ? bmi_vec_sub(position, offset) : position;
    memcpy(nearest.point, &point, sizeof nearest.point);
    return nearest;
}

static void answer(const query *self, bmi_wall_searcher *searcher, const tile *some)
{
    bmi_wall_hit hits[LANES];
    bmi_wall_search(searcher, some->positions, some->count, hits);
    for (int n = 0; n < some->count; n++) {
        if (self->snaps && is_on_wall(searcher, some->positions[n], &hits[n])) {
            hits[n].distance = 0;
        }
        if (self->distances) {
            self->distances[some->places[n]] = hits[n].distance;
        }
        if (self->nearest) {
            self->nearest[some->places[n]] = describe(searcher, some->positions[n], &hits[n]);
        }
    }
}

static bm_status open_workspace(const query *self, int32_t worker, int64_t count, workspace **own)
{
    *own = &self->workspaces[worker];
    if (!(*own)->searcher) {
        BMI_TRY(BMI_NEW((*own)->searcher, 1));
        bmi_wall_searcher_init((*own)->searcher, self->walls);
    }
    return BMI_RESERVE(&(*own)->positions, count);
}

static bm_status run(query *self, int64_t batches, bmi_step_fn step, const bm_context *context)
{
    int64_t threads = bmi_min(bm_context_threads(context), batches);
    BMI_TRY(BMI_NEW_ZEROED(self->workspaces, threads));
    bm_status status;
    BMI_UNTRAPPED(status, bmi_parallel_for(context, "wall distance", batches, step, self));
    for (int64_t n = 0; n < threads; n++) {
        free(self->workspaces[n].searcher);
        free(self->workspaces[n].positions.items);
        free(self->workspaces[n].order.items);
    }
    free(self->workspaces);
    return status;
}

/* --- The sites of a block --- */

/* Sites with their positions, which are laid out as the points of `points` are. */
typedef struct batch {
    bm_range sites;
    bm_range points;
    int64_t stride[3];
    bmi_vec *positions;
} batch;

/* Piece `n` of those, of this size, that `pieces` counts. */
static bm_range piece_of(bm_range whole, const int64_t size[3], const int64_t at[3])
{
    for (int a = 0; a < 3; a++) {
        whole.lo[a] += at[a] * size[a];
        whole.hi[a] = bmi_min(whole.hi[a], whole.lo[a] + size[a] - 1);
    }
    return whole;
}

static bm_range pieces_in(bm_range whole, const int64_t size[3])
{
    bm_range pieces = {0};
    for (int a = 0; a < 3; a++) {
        pieces.hi[a] = (whole.hi[a] - whole.lo[a]) / size[a];
    }
    return pieces;
}

/* Steps through a range with i fastest; false after its last index. */
static bool advance(bm_range range, int64_t at[3])
{
    for (int a = 0; a < 3; a++) {
        if (++at[a] <= range.hi[a]) {
            return true;
        }
        at[a] = range.lo[a];
    }
    return false;
}

/* Puts each cell's centre in the place of its first corner, which no later cell has. Summing the
 * steps from that corner rounds only once at the size of the coordinates. */
static void find_centres(const batch *own, const int64_t size[3])
{
    int64_t corners[8] = {0};
    int count = 1;
    for (int a = 0; a < 3; a++) {
        for (int c = 0; size[a] > 1 && c < count; c++) {
            corners[count + c] = corners[c] + own->stride[a];
        }
        count *= size[a] > 1 ? 2 : 1;
    }
    int64_t at[3] = {own->sites.lo[0], own->sites.lo[1], own->sites.lo[2]};
    do {
        bmi_vec *first = &own->positions[bmi_offset_in(own->points, at, own->stride)];
        bmi_vec sum = {0, 0, 0};
        for (int c = 1; c < count; c++) {
            sum = bmi_vec_add(sum, bmi_vec_sub(first[corners[c]], *first));
        }
        *first = bmi_vec_add(*first, bmi_vec_scale(sum, 1.0 / count));
    } while (advance(own->sites, at));
}

/* The tile that is smallest in space. In a boundary layer that is a stack of cells on one face. */
static void choose_tile(const batch *own, bm_range cube, int64_t size[3])
{
    int64_t middle[3];
    for (int a = 0; a < 3; a++) {
        middle[a] = (cube.lo[a] + cube.hi[a]) / 2;
        size[a] = 1;
    }
    const bmi_vec *at = &own->positions[bmi_offset_in(own->points, middle, own->stride)];
    double spacing[3];
    for (int a = 0; a < 3; a++) {
        spacing[a] = middle[a] < cube.hi[a] ? bmi_vec_distance(at[own->stride[a]], *at) : 0;
    }
    for (int sites = 1; sites < LANES; sites *= 2) {
        int shortest = -1;
        for (int a = 0; a < 3; a++) {
            if (size[a] < bmi_range_length(cube, a) &&
                (shortest < 0 || spacing[a] < spacing[shortest])) {
                shortest = a;
            }
        }
        if (shortest >= 0) {
            size[shortest] *= 2;
            spacing[shortest] *= 2;
        }
    }
}

static void answer_cube(const query *self, bmi_wall_searcher *searcher, const batch *own,
                        bm_range cube)
{
    int64_t size[3];
    choose_tile(own, cube, size);
    bm_range tiles = pieces_in(cube, size);
    int64_t which[3] = {0};
    do {
        bm_range sites = piece_of(cube, size, which);
        tile some;
        some.count = 0;
        int64_t at[3] = {sites.lo[0], sites.lo[1], sites.lo[2]};
        do {
            some.positions[some.count] =
                own->positions[bmi_offset_in(own->points, at, own->stride)];
            some.places[some.count++] = bmi_offset_in(self->range, at, self->stride);
        } while (advance(sites, at));
        answer(self, searcher, &some);
    } while (advance(tiles, which));
}

static void clear_twins(const query *self, const batch *own)
{
    const bmi_wall_points *all = self->walls->on_walls.items;
    for (int64_t n = self->walls->first_on_walls[bmi_block_index(self->block)]; n >= 0;
         n = all[n].next) {
        bm_range twins = bmi_range_common(own->sites, bmi_box_range(all[n].box));
        int64_t at[3] = {twins.lo[0], twins.lo[1], twins.lo[2]};
        for (bool more = !bmi_range_is_empty(twins); more; more = advance(twins, at)) {
            const bmi_vec *position = &own->positions[bmi_offset_in(own->points, at, own->stride)];
            int64_t place = bmi_offset_in(self->range, at, self->stride);
            if (self->distances && bmi_is_within_reach(*position)) {
                self->distances[place] = 0;
            }
            if (self->nearest && bmi_is_within_reach(*position)) {
                memcpy(self->nearest[place].point, position, sizeof *position);
            }
        }
    }
}

static bm_status answer_sites(int64_t index, int32_t worker, void *payload)
{
    const query *self = payload;
    bool at_points = self->snaps;
    int64_t which[3];
    bmi_range_index(self->batches, index, which);
    batch own = {.sites = piece_of(self->range, self->batch_size, which)};
    own.points = own.sites;
    for (int a = 0; a < 3; a++) {
        own.points.hi[a] += !at_points && self->block->size[a] > 1;
    }
    workspace *space;
    BMI_TRY(open_workspace(self, worker, bmi_range_points(own.points), &space));
    own.positions = space->positions.items;
    bmi_packed_strides(own.points, own.stride);
    bm_points room = bmi_points_interleaved(&own.positions->x, own.points);
    BMI_TRY(bmi_source_points(self->block->source, own.points, &room));
    if (!at_points) {
        find_centres(&own, self->block->size);
    }
    const int64_t size[3] = {CUBE, CUBE, CUBE};
    bm_range cubes = pieces_in(own.sites, size);
    int64_t cube[3] = {0};
    do {
        answer_cube(self, space->searcher, &own, piece_of(own.sites, size, cube));
    } while (advance(cubes, cube));
    if (at_points) {
        clear_twins(self, &own);
    }
    return BM_OK;
}

/* Whole cubes, in rows that are long for the sake of files, and enough for all threads. */
static void choose_batches(query *self, const bm_context *context)
{
    int64_t most = bmi_min(bmi_range_points(self->range) / 8 / bm_context_threads(context), BATCH);
    int64_t *size = self->batch_size;
    for (int a = 0; a < 3; a++) {
        size[a] = bmi_min(bmi_range_length(self->range, a), CUBE);
    }
    for (int a = 0; a < 3; a++) {
        int64_t cubes = most / (size[(a + 1) % 3] * size[(a + 2) % 3] * CUBE);
        size[a] = bmi_min(bmi_range_length(self->range, a), bmi_max(cubes, 1) * CUBE);
    }
    self->batches = pieces_in(self->range, size);
}

bm_status bm_walls_distance(const bm_walls *walls, const bm_block *block, bm_sites sites,
                            const bm_range *range, const int64_t stride[3],
                            const bm_context *context, double *distances, bm_nearest_wall *nearest)
{
    BMI_REQUIRE(walls);
    BMI_REQUIRE(block);
    BMI_REQUIRE(distances || nearest);
    if (block->model != walls->model || block->model->blocks.count != walls->block_count ||
        !block->source) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "block '%s' is not of the model that has these walls",
                        block->name);
    }
    if (!bmi_exists("kind of sites", sites, BM_SITES_POINTS + 1)) {
        return BM_ERROR_ARGUMENT;
    }
    bm_range whole = bmi_block_range(block);
    for (int a = 0; a < 3; a++) {
        whole.hi[a] -= sites == BM_SITES_CELLS && whole.hi[a] > 0;
    }
    if (range && !bmi_range_within(*range, whole)) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "the range %s is not within the %s %s of block '%s'",
                        bmi_range_text(*range).text, sites == BM_SITES_CELLS ? "cells" : "points",
                        bmi_range_text(whole).text, block->name);
    }
    query self = {.walls = walls,
                  .snaps = sites == BM_SITES_POINTS,
                  .block = block,
                  .range = range ? *range : whole};
    self.distances = distances;
    self.nearest = nearest;
    bmi_packed_strides(self.range, self.stride);
    if (stride) {
        memcpy(self.stride, stride, sizeof self.stride);
    }
    choose_batches(&self, context);
    return run(&self, bmi_range_points(self.batches), answer_sites, context);
}

/* --- The caller's positions --- */

/* Puts two zeros between each of ten bits. */
static uint32_t spread(uint32_t bits)
{
    bits = (bits | bits << 16) & 0x030000FF;
    bits = (bits | bits << 8) & 0x0300F00F;
    bits = (bits | bits << 4) & 0x030C30C3;
    return (bits | bits << 2) & 0x09249249;
}

/* Orders positions along a Z-curve through their bounds. `order` has room for twice as many. */
static const keyed *sort_in_space(const bmi_vec *positions, int32_t count, keyed *order)
{
    double bounds[6];
    bmi_bounds_clear(bounds);
    for (int32_t n = 0; n < count; n++) {
        bmi_vec p = positions[n];
        if (bmi_is_within_reach(p)) {
            bmi_bounds_widen(bounds, (double[6]){p.x, p.y, p.z, p.x, p.y, p.z});
        }
    }
    bmi_vec lo = {bounds[0], bounds[1], bounds[2]};
    double scale =
        1023 / bmi_larger(bounds[3] - lo.x, bmi_larger(bounds[4] - lo.y, bounds[5] - lo.z));
    for (int32_t n = 0; n < count; n++) {
        bmi_vec at = bmi_vec_scale(bmi_vec_sub(positions[n], lo), scale);
        order[n] = (keyed){0, n};
        if (bmi_is_within_reach(positions[n]) && bmi_is_within_reach(at)) {
            order[n].key =
                spread((uint32_t)at.x) | spread((uint32_t)at.y) << 1 | spread((uint32_t)at.z) << 2;
        }
    }
    keyed *spare = order + count;
    for (int shift = 0; shift < 32; shift += 8) {
        int32_t starts[257] = {0};
        for (int32_t n = 0; n < count; n++) {
            starts[(order[n].key >> shift & 0xFF) + 1]++;
        }
        for (int digit = 0; digit < 256; digit++) {
            starts[digit + 1] += starts[digit];
        }
        for (int32_t n = 0; n < count; n++) {
            spare[starts[order[n].key >> shift & 0xFF]++] = order[n];
        }
        keyed *sorted = spare;
        spare = order;
        order = sorted;
    }
    return order;
}

static bm_status answer_positions(int64_t index, int32_t worker, void *payload)
{
    const query *self = payload;
    int64_t first = index * BATCH;
    int32_t count = (int32_t)bmi_min(self->count - first, BATCH);
    workspace *space;
    BMI_TRY(open_workspace(self, worker, count, &space));
    BMI_TRY(BMI_RESERVE(&space->order, 2 * (int64_t)count));
    bmi_vec *positions = space->positions.items;
    const double *const *given = self->coordinates;
    for (int32_t n = 0; n < count; n++) {
        int64_t at = (first + n) * self->step;
        positions[n] =
            (bmi_vec){given[0][at], given[1] ? given[1][at] : 0, given[2] ? given[2][at] : 0};
    }
    const keyed *order = sort_in_space(positions, count, space->order.items);
    for (int32_t n = 0; n < count;) {
        tile some;
        for (some.count = 0; some.count < LANES && n < count; some.count++, n++) {
            some.positions[some.count] = positions[order[n].number];
            some.places[some.count] = first + order[n].number;
        }
        answer(self, space->searcher, &some);
    }
    return BM_OK;
}

bm_status bm_walls_distance_at(const bm_walls *walls, int64_t count, const double *x,
                               const double *y, const double *z, int64_t step,
                               const bm_context *context, double *distances,
                               bm_nearest_wall *nearest)
{
    BMI_REQUIRE(walls);
    if (count <= 0) {
        return count ? BMI_FAIL(BM_ERROR_ARGUMENT, "the number of positions is negative") : BM_OK;
    }
    BMI_REQUIRE(x);
    BMI_REQUIRE(distances || nearest);
    query self = {
        .walls = walls, .snaps = true, .coordinates = {x, y, z}, .count = count, .step = step};
    self.distances = distances;
    self.nearest = nearest;
    return run(&self, bmi_divide_up(count, BATCH), answer_positions, context);
}
