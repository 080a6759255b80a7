/* A sweep cuts the face into strips at every edge of a tile. Within a strip, the wanted cells form
 * runs; a run that repeats one of the strip before extends its rectangle, and any other starts a
 * new one. Sweeping along the other axis gives a second tiling, and the smaller of the two wins.
 * That is optimal for L, T and cross shapes and for a face with one hole. */
#include "index/tiling.h"

/* A rectangle in the sweep's own axes: runs lie along u, and strips follow each other along v. */
typedef struct rect {
    int64_t v0, v1, u0, u1;
} rect;

typedef BMI_LIST(rect) rects;

typedef struct sweep {
    bm_range face;
    int u, v;
    bool complement;
    rects tiles;
    rects active; /* the tiles in the current strip, by u */
    rects open;   /* the rectangles that reach the current strip, by u */
    rects runs;
    bmi_ranges *result;
} sweep;

static int compare_rects(const void *left, const void *right)
{
    const rect *a = left;
    const rect *b = right;
    return a->v0 != b->v0 ? bmi_compare(a->v0, b->v0) : bmi_compare(a->u0, b->u0);
}

static int compare_along_u(const void *left, const void *right)
{
    return bmi_compare(((const rect *)left)->u0, ((const rect *)right)->u0);
}

static rect to_rect(const sweep *self, bm_range range)
{
    return (rect){range.lo[self->v], range.hi[self->v], range.lo[self->u], range.hi[self->u]};
}

static bm_status close_rect(sweep *self, rect done, int64_t v)
{
    bm_range range = self->face;
    range.lo[self->u] = done.u0;
    range.hi[self->u] = done.u1;
    range.lo[self->v] = done.v0;
    /* The face of a 2-D block is a line, which is swept as if it were one cell wide. */
    range.hi[self->v] = bmi_min(v, self->face.hi[self->v]);
    return BMI_PUSH(self->result, range);
}

static bm_status add_run(sweep *self, int64_t v, int64_t u0, int64_t u1)
{
    rects *runs = &self->runs;
    if (u0 == u1) {
        return BM_OK;
    }
    if (runs->count > 0 && runs->items[runs->count - 1].u1 == u0) {
        runs->items[runs->count - 1].u1 = u1;
        return BM_OK;
    }
    return BMI_PUSH(runs, (rect){v, v, u0, u1});
}

static bm_status find_runs(sweep *self, int64_t v)
{
    int64_t u = self->face.lo[self->u];
    self->runs.count = 0;
    for (int64_t n = 0; n < self->active.count; n++) {
        rect tile = self->active.items[n];
        BMI_TRY(self->complement ? add_run(self, v, u, tile.u0)
                                 : add_run(self, v, tile.u0, tile.u1));
        u = tile.u1;
    }
    return self->complement ? add_run(self, v, u, self->face.hi[self->u]) : BM_OK;
}

/* Makes the runs the open rectangles, and closes those that they do not continue. */
static bm_status continue_rects(sweep *self, int64_t v)
{
    rects runs = self->runs;
    int64_t next = 0;
    for (int64_t n = 0; n < self->open.count; n++) {
        rect old = self->open.items[n];
        while (next < runs.count && runs.items[next].u0 < old.u0) {
            next++;
        }
        if (next < runs.count && runs.items[next].u0 == old.u0 && runs.items[next].u1 == old.u1) {
            runs.items[next].v0 = old.v0;
        } else {
            BMI_TRY(close_rect(self, old, v));
        }
    }
    self->runs = self->open;
    self->open = runs;
    return BM_OK;
}

/* Brings the active tiles to the strip that starts at v, and lowers `*end` to where it ends. */
static bm_status enter_strip(sweep *self, int64_t v, int64_t *next_tile, int64_t *end)
{
    rects *active = &self->active;
    int64_t kept = 0;
    for (int64_t n = 0; n < active->count; n++) {
        if (active->items[n].v1 > v) {
            active->items[kept++] = active->items[n];
        }
    }
    active->count = kept;
    for (; *next_tile < self->tiles.count && self->tiles.items[*next_tile].v0 <= v; ++*next_tile) {
        BMI_TRY(BMI_PUSH(active, self->tiles.items[*next_tile]));
    }
    if (*next_tile < self->tiles.count) {
        *end = bmi_min(*end, self->tiles.items[*next_tile].v0);
    }
    for (int64_t n = 0; n < active->count; n++) {
        *end = bmi_min(*end, active->items[n].v1);
    }
    bmi_sort(active->items, active->count, sizeof(rect), compare_along_u);
    return BM_OK;
}

static bm_status run_sweep(sweep *self, const bm_range *tiles, int64_t count)
{
    for (int64_t n = 0; n < count; n++) {
        rect tile = to_rect(self, tiles[n]);
        tile.v1 = bmi_max(tile.v1, tile.v0 + 1);
        BMI_TRY(BMI_PUSH(&self->tiles, tile));
    }
    bmi_sort(self->tiles.items, count, sizeof(rect), compare_rects);
    int64_t v = self->face.lo[self->v];
    int64_t last = bmi_max(self->face.hi[self->v], v + 1);
    for (int64_t next_tile = 0; v < last;) {
        int64_t end = last;
        BMI_TRY(enter_strip(self, v, &next_tile, &end));
        BMI_TRY(find_runs(self, v));
        BMI_TRY(continue_rects(self, v));
        v = end;
    }
    self->runs.count = 0;
    return continue_rects(self, last);
}

static bm_status sweep_once(sweep self, const bm_range *tiles, int64_t count)
{
    self.result->count = 0;
    bm_status status = run_sweep(&self, tiles, count);
    free(self.tiles.items);
    free(self.active.items);
    free(self.open.items);
    free(self.runs.items);
    return status;
}

static bm_status copy_ranges(const bm_range *ranges, int64_t count, bmi_ranges *result)
{
    result->count = 0;
    for (int64_t n = 0; n < count; n++) {
        BMI_TRY(BMI_PUSH(result, ranges[n]));
    }
    return BM_OK;
}

static bm_status sweep_both_ways(bm_range face, bool complement, const bm_range *tiles,
                                 int64_t count, bmi_ranges *result)
{
    int u = face.hi[0] > face.lo[0] ? 0 : face.hi[1] > face.lo[1] ? 1 : 2;
    int v = face.hi[(u + 1) % 3] > face.lo[(u + 1) % 3] ? (u + 1) % 3 : (u + 2) % 3;
    sweep first = {.face = face, .u = u, .v = v, .complement = complement, .result = result};
    BMI_TRY(sweep_once(first, tiles, count));
    if (result->count <= 1 || bmi_range_dimension(face) < 2) {
        return BM_OK;
    }
    bmi_ranges other = {0};
    sweep second = {.face = face, .u = v, .v = u, .complement = complement, .result = &other};
    bm_status status = sweep_once(second, tiles, count);
    if (status == BM_OK && other.count < result->count) {
        status = copy_ranges(other.items, other.count, result);
    }
    free(other.items);
    return status;
}

bm_status bmi_tiles_fuse(bm_range face, const bm_range *tiles, int64_t count, bmi_ranges *result)
{
    if (count > 1) {
        BMI_TRY(sweep_both_ways(face, false, tiles, count, result));
    }
    return count > 1 && result->count < count ? BM_OK : copy_ranges(tiles, count, result);
}

bm_status bmi_tiles_complement(bm_range face, const bm_range *tiles, int64_t count,
                               bmi_ranges *result)
{
    int64_t covered = 0;
    for (int64_t n = 0; n < count; n++) {
        covered += bmi_range_cells(tiles[n]);
    }
    if (covered == 0 || covered == bmi_range_cells(face)) {
        return copy_ranges(&face, covered == 0, result);
    }
    return sweep_both_ways(face, true, tiles, count, result);
}
