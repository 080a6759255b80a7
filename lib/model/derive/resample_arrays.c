/* The sources of a resampled block. A request is cut into pieces; for each, the old items round it
 * are read into a buffer, and each new item is made of those by a rule:
 *
 *                  kept planes           more planes, or layers
 *     coordinates  picked                (the operation computes them)
 *     iblank       picked                the weakest of the old points round it
 *     point values picked                interpolated; an integer is the nearest
 *     cell values  averaged by volume    picked
 */
#include "model/derive/blend.h"
#include "model/derive/resample.h"
#include "model/geometry/cell.h"
#include "model/source/cache.h"

enum { PIECE_ITEMS = 1 << 15 };

typedef struct resampled {
    bm_source *old_points; /* NULL without coordinates */
    bm_source *new_points; /* NULL unless they are computed */
    bmi_block_values old_values;
    bmi_catalogue *catalogue;
    int64_t old_size[3];
    bmi_axis_map axes[3];
    int64_t piece_items; /* new ones, so that the old ones are about PIECE_ITEMS */
    int32_t kept[];
} resampled;

/* A request on its way. Each of its up to three arrays goes to `to`, unless that is NULL. */
typedef struct transfer {
    const resampled *block;
    enum { COORDINATES, IBLANK, VALUES } what;
    const bmi_variable *variable;
    bm_sites sites;
    bm_value_type type;
    bm_range range;
    char *to[3];
    const int64_t *stride;

    bm_range old; /* what `buffer` holds, array after array */
    int64_t old_stride[3];
    BMI_LIST(char) buffer;
    bmi_point_cache corners;
} transfer;

/* For a cell, `plane` is the first old cell that it shares. */
static inline bmi_new_plane station(const transfer *self, int axis, int64_t index)
{
    const bmi_axis_map *map = &self->block->axes[axis];
    int64_t old_cells = self->block->old_size[axis] - 1;
    if (map->kept || old_cells == 0) {
        return (bmi_new_plane){.plane = map->kept ? map->kept[index] : 0, .rest = 1};
    }
    bmi_new_plane at = bmi_new_plane_at(index, map->cells / old_cells);
    at.step = self->sites == BM_SITES_CELLS ? 0 : at.step;
    return at;
}

static bool averages(const transfer *self)
{
    return self->sites == BM_SITES_CELLS && self->block->axes->kept;
}

/* The old items that a range of new ones is made of. */
static bm_range old_range(const transfer *self, bm_range range)
{
    for (int a = 0; a < 3; a++) {
        const bmi_axis_map *map = &self->block->axes[a];
        bmi_new_plane last = station(self, a, range.hi[a]);
        range.lo[a] = station(self, a, range.lo[a]).plane;
        range.hi[a] = averages(self) && map->cells > 0 ? map->kept[range.hi[a] + 1] - 1
                                                       : last.plane + (last.step > 0);
    }
    return range;
}

static char *old_array(const transfer *self, int n)
{
    return self->buffer.items + n * bmi_range_points(self->old) * bmi_value_size(self->type);
}

static bm_status load(transfer *self, bm_range piece)
{
    const resampled *block = self->block;
    self->old = old_range(self, piece);
    bmi_packed_strides(self->old, self->old_stride);
    int64_t bytes = bmi_range_points(self->old) * (self->what == COORDINATES ? 24 : 8);
    BMI_TRY(BMI_RESERVE(&self->buffer, bytes));
    void *first = self->buffer.items;
    if (self->what == IBLANK) {
        return bmi_source_iblank(block->old_points, self->old, first, self->old_stride);
    }
    if (self->what == COORDINATES) {
        bm_points points = bmi_points_planar(first, self->old);
        points.x = self->to[0] ? points.x : NULL;
        points.y = self->to[1] ? points.y : NULL;
        points.z = self->to[2] ? points.z : NULL;
        return bmi_source_points(block->old_points, self->old, &points);
    }
    bm_range corners = self->old;
    for (int a = 0; a < 3; a++) {
        corners.hi[a] += block->old_size[a] > 1;
    }
    if (averages(self) && block->old_points) {
        BMI_TRY(bmi_point_cache_load(&self->corners, block->old_points, corners));
    }
    bmi_value_request request = bmi_request_for(self->variable, self->old, self->type, first);
    return bmi_read_values(block->old_values.source, self->variable, &request);
}

static inline void copy_item(void *to, const void *from, int64_t size)
{
    if (size == 8) {
        memcpy(to, from, 8);
    } else {
        memcpy(to, from, 4);
    }
}

static double real_at(const transfer *self, int64_t n)
{
    const void *items = self->buffer.items;
    return self->type == BM_VALUE_FLOAT64 ? ((const double *)items)[n] : ((const float *)items)[n];
}

static int64_t integer_at(const transfer *self, int64_t n)
{
    const void *items = self->buffer.items;
    return self->type == BM_VALUE_INT64 ? ((const int64_t *)items)[n] : ((const int32_t *)items)[n];
}

static void put_real(const transfer *self, double value, char *to)
{
    float single = (float)value;
    copy_item(to, self->type == BM_VALUE_FLOAT64 ? (void *)&value : (void *)&single,
              bmi_value_size(self->type));
}

static void put_old(const transfer *self, int64_t n, char *to)
{
    int64_t size = bmi_value_size(self->type);
    copy_item(to, self->buffer.items + n * size, size);
}

static double old_volume(const transfer *self, const int64_t index[3])
{
    if (!self->block->old_points) {
        return 1;
    }
    const bmi_point_cache *corners = &self->corners;
    bmi_cell cell = bmi_cell_in(&corners->view, corners->range, self->block->old_size, index);
    return bmi_cell_size(&cell);
}

/* Integers are labels, so they come from the largest cell. Equal values keep their bits. */
static void average(const transfer *self, const int64_t index[3], char *to)
{
    bm_range cells = old_range(self, bmi_range_between(index, index));
    int64_t size = bmi_value_size(self->type);
    int64_t largest = bmi_offset_in(self->old, cells.lo, self->old_stride);
    const char *first = self->buffer.items + largest * size;
    bool differ = false;
    double most = 0;
    double total = 0;
    double integral = 0;
    for (int64_t c = 0; c < bmi_range_points(cells); c++) {
        int64_t at[3];
        bmi_range_index(cells, c, at);
        int64_t n = bmi_offset_in(self->old, at, self->old_stride);
        double volume = old_volume(self, at);
        differ |= memcmp(first, self->buffer.items + n * size, (size_t)size) != 0;
        largest = volume > most ? n : largest;
        most = bmi_larger(volume, most);
        total += volume;
        integral += bmi_is_real(self->type) ? volume * real_at(self, n) : 0;
    }
    if (differ && total > 0 && bmi_is_real(self->type)) {
        put_real(self, integral / total, to);
    } else {
        put_old(self, largest, to);
    }
}

/* A hole spreads to the cells that it touches, as it did. A wall or a fringe, which has a value
 * other than 1, holds only between its own points. */
static bool prevails(const transfer *self, int64_t value, int64_t other)
{
    if (self->what == IBLANK && (value == 0 || value == 1 || other == 0 || other == 1)) {
        return value == 0 || (value == 1 && other != 0);
    }
    return value < other;
}

static void interpolate(const transfer *self, int64_t low, const bmi_new_plane at[3], char *to)
{
    double reals[8] = {0};
    int64_t chosen = -1;
    for (int c = 0; c < 8; c++) {
        int64_t n = low;
        bool is_nearest = true;
        for (int a = 0; a < 3; a++) {
            n += c >> a & 1 && at[a].step > 0 ? self->old_stride[a] : 0;
            is_nearest &= c >> a & 1 ? at[a].step >= at[a].rest : at[a].step <= at[a].rest;
        }
        if (bmi_is_real(self->type)) {
            reals[c] = real_at(self, n);
        } else if ((is_nearest || self->what == IBLANK) &&
                   (chosen < 0 || prevails(self, integer_at(self, n), integer_at(self, chosen)))) {
            chosen = n;
        }
    }
    if (chosen < 0) {
        put_real(self, bmi_blend_cell(reals, (int64_t[3]){1, 2, 4}, at), to);
    } else {
        put_old(self, chosen, to);
    }
}

/* Makes the items of one array from `index` up to `last` along i. */
static void make_row(const transfer *self, int array, int64_t index[3], int64_t last)
{
    int64_t size = bmi_value_size(self->type);
    bmi_new_plane at[3] = {{0}, station(self, 1, index[1]), station(self, 2, index[2])};
    int64_t row =
        bmi_offset_in(self->old, (int64_t[3]){0, at[1].plane, at[2].plane}, self->old_stride);
    const char *from = old_array(self, array);
    char *to = self->to[array] + bmi_offset_in(self->range, index, self->stride) * size;
    int64_t step = self->stride[0] * size;
    const int32_t *kept = averages(self) ? NULL : self->block->axes->kept;
    for (int64_t i = index[0]; kept && i <= last; i++) {
        copy_item(to + (i - index[0]) * step, from + (row + kept[i]) * size, size);
    }
    for (int64_t n = 0; !kept && index[0] <= last; index[0]++, n += step) {
        at[0] = station(self, 0, index[0]);
        if (averages(self)) {
            average(self, index, to + n);
        } else if (at[0].step || at[1].step || at[2].step) {
            interpolate(self, row + at[0].plane, at, to + n);
        } else {
            put_old(self, row + at[0].plane, to + n);
        }
    }
}

static bm_status make_pieces(transfer *self, bm_range range)
{
    bm_range piece;
    for (int64_t n = 0; bmi_range_chunk(range, self->block->piece_items, n, &piece); n++) {
        BMI_TRY(load(self, piece));
        for (int array = 0; array < 3; array++) {
            for (int64_t k = piece.lo[2]; self->to[array] && k <= piece.hi[2]; k++) {
                for (int64_t j = piece.lo[1]; j <= piece.hi[1]; j++) {
                    make_row(self, array, (int64_t[3]){piece.lo[0], j, k}, piece.hi[0]);
                }
            }
        }
    }
    return BM_OK;
}

/* Where planes are large, those that are not kept are not read. */
static bm_status run(transfer self)
{
    enum { WORTH_SKIPPING = 512 };
    bm_range old = old_range(&self, self.range);
    bool skips = self.block->axes->kept && !averages(&self) &&
                 bmi_range_length(old, 0) * bmi_range_length(old, 1) >= WORTH_SKIPPING;
    bm_range slab = self.range;
    bm_status status = BM_OK;
    for (; status == BM_OK && slab.lo[2] <= self.range.hi[2]; slab.lo[2] = slab.hi[2] + 1) {
        slab.hi[2] = skips ? slab.lo[2] : self.range.hi[2];
        status = make_pieces(&self, slab);
    }
    free(self.buffer.items);
    bmi_point_cache_free(&self.corners);
    return status;
}

static bm_status read_points(const bm_range *range, const bm_points *points, void *payload)
{
    const resampled *self = payload;
    if (self->new_points) {
        return bmi_source_points(self->new_points, *range, points);
    }
    return run((transfer){self, COORDINATES, NULL, BM_SITES_POINTS, BM_VALUE_FLOAT64, *range,
                          .to = {(char *)points->x, (char *)points->y, (char *)points->z},
                          .stride = points->stride});
}

static bm_status read_iblank(const bm_range *range, int32_t *iblank, const int64_t stride[3],
                             void *payload)
{
    return run((transfer){payload, IBLANK, NULL, BM_SITES_POINTS, BM_VALUE_INT32, *range,
                          .to = {(char *)iblank}, .stride = stride});
}

/* The rule goes by the variable's own type, so another comes of converting the result. */
static bm_status convert_values(transfer job, const bmi_value_request *request)
{
    int64_t stride[3];
    job.stride = stride;
    job.to[0] = bmi_alloc(bmi_min(PIECE_ITEMS, bmi_range_points(request->range)), 8);
    bm_status status = job.to[0] ? BM_OK : BM_ERROR_MEMORY;
    for (int64_t n = 0;
         status == BM_OK && bmi_range_chunk(request->range, PIECE_ITEMS, n, &job.range); n++) {
        bmi_packed_strides(job.range, stride);
        bmi_value_request piece = bmi_request_piece(request, job.range);
        status = run(job);
        status = status == BM_OK ? bmi_answer_request(&piece, job.type, job.to[0]) : status;
    }
    free(job.to[0]);
    return status;
}

static bm_status read_values(const bmi_value_request *request, void *payload)
{
    const resampled *self = payload;
    const bmi_variable *variable = bmi_catalogue_find(self->catalogue, request->key);
    if (!variable || variable->solution_key == bmi_solution_key(BMI_MEASURES_SOLUTION) ||
        !bmi_contents_find(self->old_values.contents, variable->solution_key, variable->key)) {
        return BM_OK;
    }
    bm_value_type type = bmi_is_real(request->type) ? variable->shown.type : request->type;
    transfer job = {self,
                    VALUES,
                    variable,
                    request->sites,
                    type,
                    request->range,
                    .to = {request->values},
                    .stride = request->stride};
    return type == request->type ? run(job) : convert_values(job, request);
}

static void release_resampled(void *payload)
{
    resampled *self = payload;
    bm_source_release(self->old_points);
    bm_source_release(self->new_points);
    bmi_contents_release(self->old_values.contents);
    bm_source_release(self->old_values.source);
    bmi_catalogue_release(self->catalogue);
    free(self);
}

static resampled *new_resampled(const bm_block *from, const bmi_resampled_block *map)
{
    const bmi_axis_map *axes = map->axes;
    int64_t planes = axes->kept ? axes[0].cells + axes[1].cells + axes[2].cells + 3 : 0;
    resampled *self = bmi_alloc_zeroed(1, sizeof *self + (size_t)planes * sizeof *self->kept);
    if (!self) {
        return NULL;
    }
    self->old_points = bmi_source_retain(from->source);
    self->piece_items = PIECE_ITEMS;
    int32_t *next = self->kept;
    for (int a = 0; a < 3; a++) {
        self->old_size[a] = from->size[a];
        self->axes[a] = axes[a];
        if (axes[a].kept) {
            self->axes[a].kept = memcpy(next, axes[a].kept, (axes[a].cells + 1) * sizeof *next);
            self->piece_items /= axes[a].cells ? (from->size[a] - 1) / axes[a].cells : 1;
            next += axes[a].cells + 1;
        }
    }
    self->piece_items = bmi_max(self->piece_items, 1);
    return self;
}

bm_status bmi_resampled_points(const bm_block *from, const bmi_resampled_block *map,
                               bm_source **source)
{
    resampled *self = new_resampled(from, map);
    BMI_TRY(self ? BM_OK : BM_ERROR_MEMORY);
    self->new_points = bmi_source_retain(map->points);
    int64_t size[3];
    bmi_resampled_size(map, size);
    bm_source_callbacks callbacks = {.points = read_points,
                                     .iblank = from->source->callbacks.iblank ? read_iblank : NULL};
    return bmi_source_new(size, callbacks, release_resampled, self, source);
}

bm_status bmi_resampled_values(const bm_block *from, const bmi_resampled_block *map,
                               bm_source **source)
{
    resampled *self = new_resampled(from, map);
    BMI_TRY(self ? BM_OK : BM_ERROR_MEMORY);
    self->old_values = bmi_values_of(from);
    bmi_contents_retain(self->old_values.contents);
    bmi_source_retain(self->old_values.source);
    self->catalogue = from->model->solutions->catalogue;
    atomic_fetch_add(&self->catalogue->references, 1);
    int64_t size[3];
    bmi_resampled_size(map, size);
    return bmi_source_of_values(size, read_values, release_resampled, self, source);
}
