/* bm_walls_distance(): the cells or points of a block, which the grid has put in order already. */
#include "ops/walls/query.h"

enum { CUBE = BMI_WALL_CUBE };

typedef struct request {
    bmi_wall_query query;
    const bm_block *block;
    bm_sites sites;
    bm_range range;
    int64_t stride[3];
    int64_t batch_size[3];
    bm_range batches;
} request;

/* Sites with their positions, which are laid out as the points of `points` are. */
typedef struct batch {
    bm_range sites;
    bm_range points;
    int64_t stride[3];
    bmi_vec *positions;
} batch;

/* A range is cut into pieces of one size, which have indices of their own. */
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
    for (int sites = 1; sites < BMI_WALL_LANES; sites *= 2) {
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

static void answer_cube(const request *self, bmi_wall_searcher *searcher, const batch *own,
                        bm_range cube)
{
    int64_t size[3];
    choose_tile(own, cube, size);
    bm_range tiles = pieces_in(cube, size);
    int64_t which[3] = {0};
    do {
        bm_range sites = piece_of(cube, size, which);
        bmi_wall_tile some;
        some.count = 0;
        int64_t at[3] = {sites.lo[0], sites.lo[1], sites.lo[2]};
        do {
            some.positions[some.count] =
                own->positions[bmi_offset_in(own->points, at, own->stride)];
            some.places[some.count++] = bmi_offset_in(self->range, at, self->stride);
        } while (advance(sites, at));
        bmi_wall_query_answer(&self->query, searcher, &some);
    } while (advance(tiles, which));
}

static void clear_twins(const request *self, const batch *own)
{
    const bmi_wall_points *all = self->query.walls->on_walls.items;
    for (int64_t n = self->query.walls->first_on_walls[bmi_block_index(self->block)]; n >= 0;
         n = all[n].next) {
        bm_range twins = bmi_range_common(own->sites, bmi_box_range(all[n].box));
        int64_t at[3] = {twins.lo[0], twins.lo[1], twins.lo[2]};
        for (bool more = !bmi_range_is_empty(twins); more; more = advance(twins, at)) {
            const bmi_vec *position = &own->positions[bmi_offset_in(own->points, at, own->stride)];
            int64_t place = bmi_offset_in(self->range, at, self->stride);
            if (self->query.distances && bmi_is_within_reach(*position)) {
                self->query.distances[place] = 0;
            }
            if (self->query.nearest && bmi_is_within_reach(*position)) {
                memcpy(self->query.nearest[place].point, position, sizeof *position);
            }
        }
    }
}

static bm_status answer_sites(int64_t index, int32_t worker, void *payload)
{
    const request *self = payload;
    bool at_points = self->sites == BM_SITES_POINTS;
    int64_t which[3];
    bmi_range_index(self->batches, index, which);
    batch own = {.sites = piece_of(self->range, self->batch_size, which)};
    own.points = own.sites;
    for (int a = 0; a < 3; a++) {
        own.points.hi[a] += !at_points && self->block->size[a] > 1;
    }
    bmi_wall_workspace *space;
    BMI_TRY(bmi_wall_query_workspace(&self->query, worker, bmi_range_points(own.points), &space));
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
static void choose_batches(request *self, const bm_context *context)
{
    int64_t most =
        bmi_min(bmi_range_points(self->range) / 8 / bm_context_threads(context), BMI_WALL_BATCH);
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
    request self = {.query = {.walls = walls, .snaps = sites == BM_SITES_POINTS},
                    .block = block,
                    .sites = sites,
                    .range = range ? *range : whole};
    self.query.distances = distances;
    self.query.nearest = nearest;
    bmi_packed_strides(self.range, self.stride);
    if (stride) {
        memcpy(self.stride, stride, sizeof self.stride);
    }
    choose_batches(&self, context);
    return bmi_wall_query_run(&self.query, bmi_range_points(self.batches), answer_sites, &self,
                              context);
}
