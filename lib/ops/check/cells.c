/* Goes through all cells twice, chunk by chunk. The first pass finds the orientation of most cells
 * of each block, which tells a left-handed block from an inverted cell. The second measures the
 * cells against that reference, and counts those with defects. */
#include "model/orientation.h"
#include "ops/check/checker.h"
#include "ops/check/shape.h"
#include "support/parallel.h"

enum { CHUNK_CELLS = 1 << 16 };

enum defect { NOT_FINITE, INVERTED, FLAT, TWISTED, DEFECT_COUNT };

typedef struct defect_count {
    int64_t count;
    int64_t first[3];
} defect_count;

/* What is known of some cells. Sums are taken in the order of the chunks. */
typedef struct cell_summary {
    bmi_orientations orientations;
    defect_count defects[DEFECT_COUNT];
} cell_summary;

typedef struct chunk {
    const bm_block *block;
    bm_range cells;
    bmi_vec reference;
    cell_summary found;
} chunk;

typedef struct cell_check {
    bmi_checker *checker;
    BMI_LIST(chunk) chunks;
    bool is_measuring; /* in the second pass */
} cell_check;

/* Where a chunk's points and iblank values lie. */
typedef struct cell_reader {
    const bmi_point_cache *cache;
    const int32_t *iblank; /* NULL if the block has none */
    bm_range points;
    int64_t iblank_stride[3];
    int64_t steps[8]; /* from a cell's first corner to the others */
    int64_t iblank_steps[8];
    int dimension;
} cell_reader;

/* `margin` is 1 to read the neighbours on the chunk's low sides too. */
static bm_status open_reader(const chunk *part, int margin, bmi_check_workspace *workspace,
                             cell_reader *reader)
{
    const bm_source *source = part->block->source;
    bm_range points = part->cells;
    for (int a = 0; a < 3; a++) {
        points.lo[a] = bmi_max(points.lo[a] - margin, 0);
    }
    memcpy(points.hi, bmi_cell_range(part->block, part->cells.hi).hi, sizeof points.hi);
    *reader = (cell_reader){.cache = &workspace->caches[0], .points = points};
    bmi_packed_strides(points, reader->iblank_stride);
    BMI_TRY(bmi_point_cache_load(&workspace->caches[0], source, points));
    if (source->callbacks.iblank) {
        BMI_TRY(BMI_RESERVE(&workspace->iblank, bmi_range_points(points)));
        BMI_TRY(bmi_source_iblank(source, points, workspace->iblank.items, reader->iblank_stride));
        reader->iblank = workspace->iblank.items;
    }
    /* Each axis that is not flat doubles the corners. Those that the cell lacks repeat its first.
     */
    for (int a = 0; a < 3; a++) {
        int known = 1 << reader->dimension;
        for (int c = 0; part->block->size[a] > 1 && c < known; c++) {
            reader->steps[known + c] = reader->steps[c] + reader->cache->view.stride[a];
            reader->iblank_steps[known + c] = reader->iblank_steps[c] + reader->iblank_stride[a];
        }
        reader->dimension += part->block->size[a] > 1;
    }
    return BM_OK;
}

static bool is_blanked(const cell_reader *reader, const int64_t index[3])
{
    for (int c = 0; reader->iblank && c < 1 << reader->dimension; c++) {
        int64_t first = bmi_offset_in(reader->points, index, reader->iblank_stride);
        if (reader->iblank[first + reader->iblank_steps[c]] == 0) {
            return true;
        }
    }
    return false;
}

/* False if a corner is not finite. */
static bool read_cell(const cell_reader *reader, const int64_t index[3], bmi_cell *cell)
{
    const bm_view *view = &reader->cache->view;
    int64_t first = bmi_offset_in(reader->cache->range, index, view->stride);
    bmi_vec sum = {0, 0, 0};
    cell->dimension = reader->dimension;
    for (int c = 0; c < 8; c++) {
        int64_t n = first + reader->steps[c];
        cell->corner[c] = (bmi_vec){view->x[n], view->y[n], view->z[n]};
        sum = bmi_vec_add(sum, cell->corner[c]);
    }
    return isfinite(sum.x + sum.y + sum.z);
}

static void count_defect(defect_count *defect, int64_t count, const int64_t index[3])
{
    if (defect->count == 0) {
        memcpy(defect->first, index, sizeof defect->first);
    }
    defect->count += count;
}

/* Without `tallies`, only the defects count. */
static void measure_cell(const bmi_scale *scales, bmi_tally *tallies, bmi_cell_shape shape,
                         const bmi_cell_place *place, cell_summary *found)
{
    const double values[] = {[BM_MEASURE_VOLUME] = shape.volume,
                             [BM_MEASURE_JACOBIAN] = shape.jacobian,
                             [BM_MEASURE_SKEW] = shape.skew,
                             [BM_MEASURE_ASPECT] = shape.aspect};
    for (int m = 0; tallies && m < BMI_COUNT_OF(values); m++) {
        bmi_tally_add(&tallies[m], &scales[m], values[m], place);
    }
    if (!isfinite(shape.volume)) {
        count_defect(&found->defects[NOT_FINITE], 1, place->cell);
    } else if (shape.volume <= 0) {
        count_defect(&found->defects[shape.volume < 0 ? INVERTED : FLAT], 1, place->cell);
    } else if (shape.jacobian < 0) {
        count_defect(&found->defects[TWISTED], 1, place->cell);
    }
}

/* The extent of the cell before this one along `axis`, which is its block's d-th that is not flat.
 */
static double extent_outside(const cell_reader *reader, const int64_t index[3], int axis, int d)
{
    int64_t before[3] = {index[0], index[1], index[2]};
    bmi_cell cell;
    bool counts =
        before[axis]-- > 0 && !is_blanked(reader, before) && read_cell(reader, before, &cell);
    return counts ? bmi_cell_extent(&cell, d) : NAN;
}

/* Compares a cell with its neighbours on the low sides. `extents` is the cell's place among those
 * of its chunk, which are filled in up to it. */
static void measure_stretching(const bmi_checker *checker, bmi_tally *tallies, const chunk *part,
                               const cell_reader *reader, const double *extents,
                               const bmi_cell_place *place)
{
    int64_t stride = 3;
    for (int a = 0, d = 0; tallies && a < 3; stride *= bmi_range_length(part->cells, a++)) {
        if (part->block->size[a] == 1) {
            continue;
        }
        double before = place->cell[a] > part->cells.lo[a]
                            ? extents[d - stride]
                            : extent_outside(reader, place->cell, a, d);
        bmi_tally_add(&tallies[BM_MEASURE_STRETCHING], &checker->scales[BM_MEASURE_STRETCHING],
                      bmi_depth_ratio(extents[d++], before), place);
    }
}

static bm_status visit_chunk(int64_t number, int32_t worker, void *payload)
{
    const cell_check *self = payload;
    chunk *part = &self->chunks.items[number];
    bmi_check_workspace *workspace = &self->checker->workspaces[worker];
    cell_reader reader;
    BMI_TRY(open_reader(part, self->is_measuring, workspace, &reader));
    BMI_TRY(BMI_RESERVE(&workspace->extents, 3 * bmi_range_points(part->cells)));
    double *extents = workspace->extents.items;
    cell_summary found = {0};
    bmi_tally *tallies = bmi_is_lower_block(part->block) ? NULL : workspace->tallies;
    bmi_cell_place place = {.block = bmi_block_index(part->block)};
    int64_t *at = place.cell;
    for (at[2] = part->cells.lo[2]; at[2] <= part->cells.hi[2]; at[2]++) {
        for (at[1] = part->cells.lo[1]; at[1] <= part->cells.hi[1]; at[1]++) {
            for (at[0] = part->cells.lo[0]; at[0] <= part->cells.hi[0]; at[0]++, extents += 3) {
                bmi_cell cell;
                extents[0] = extents[1] = extents[2] = NAN;
                if (is_blanked(&reader, at)) {
                    continue;
                }
                if (!read_cell(&reader, at, &cell)) {
                    count_defect(&found.defects[NOT_FINITE], 1, at);
                } else if (!self->is_measuring) {
                    bmi_orientations_add(&found.orientations, &cell);
                } else {
                    bmi_cell_shape shape = bmi_measure_cell(&cell, part->reference);
                    memcpy(extents, shape.extent, sizeof shape.extent);
                    measure_cell(self->checker->scales, tallies, shape, &place, &found);
                    measure_stretching(self->checker, tallies, part, &reader, extents, &place);
                }
            }
        }
    }
    part->found = found;
    return BM_OK;
}

static bm_status list_chunks(cell_check *self)
{
    const bm_model *model = self->checker->model;
    for (int64_t b = 0; b < model->blocks.count; b++) {
        chunk part = {.block = &model->blocks.items[b]};
        bm_range cells = bmi_block_range(part.block);
        for (int a = 0; a < 3; a++) {
            cells.hi[a] -= cells.hi[a] > 0;
        }
        for (int64_t n = 0; bmi_range_chunk(cells, CHUNK_CELLS, n, &part.cells); n++) {
            BMI_TRY(BMI_PUSH(&self->chunks, part));
        }
    }
    return BM_OK;
}

/* Sums the chunks of the block whose first one is at `*next`, and moves past them. */
static cell_summary sum_block(const cell_check *self, int64_t *next)
{
    cell_summary sum = {0};
    const chunk *chunks = self->chunks.items;
    for (int64_t first = *next;
         *next < self->chunks.count && chunks[*next].block == chunks[first].block; ++*next) {
        const cell_summary *more = &chunks[*next].found;
        bmi_orientations_join(&sum.orientations, &more->orientations);
        for (int t = 0; t < DEFECT_COUNT; t++) {
            count_defect(&sum.defects[t], more->defects[t].count, more->defects[t].first);
        }
    }
    return sum;
}

static bm_status orient_blocks(const cell_check *self)
{
    for (int64_t first = 0, next = 0; first < self->chunks.count;) {
        const bm_block *block = self->chunks.items[first].block;
        bm_range whole = bmi_block_range(block);
        cell_summary sum = sum_block(self, &next);
        bmi_vec reference = bmi_usual_orientation(&sum.orientations, bmi_range_dimension(whole));
        for (; first < next; first++) {
            self->chunks.items[first].reference = reference;
        }
        /* A plane block has a handedness only if it is an i-j block in an x-y plane. */
        if (bmi_range_dimension(whole) == 3
                ? reference.x < 0
                : block->size[2] == 1 && reference.z < -BMI_PLANE_COSINE_SQUARED) {
            bm_finding remark = bmi_remark("left_handed", block, whole, bmi_range_cells(whole));
            BMI_TRY(bmi_report_add(self->checker->report, remark, "block '%s' is left-handed",
                                   block->name));
        }
    }
    return BM_OK;
}

static bm_status report_defects(const cell_check *self)
{
    static const char *const words[DEFECT_COUNT][2] = {
        [NOT_FINITE] = {"not_finite", "with a corner or a volume that is not finite"},
        [INVERTED] = {"inverted_cells", "turned inside out"},
        [FLAT] = {"flat_cells", "of size zero"},
        [TWISTED] = {"twisted_cells", "with a folded corner, though of positive size"},
    };
    for (int64_t next = 0; next < self->chunks.count;) {
        const bm_block *block = self->chunks.items[next].block;
        cell_summary sum = sum_block(self, &next);
        for (int t = 0; t < DEFECT_COUNT; t++) {
            const defect_count *defect = &sum.defects[t];
            if (defect->count == 0) {
                continue;
            }
            bm_finding finding = (t == TWISTED ? bmi_remark : bmi_fault)(
                words[t][0], block, bmi_cell_range(block, defect->first), defect->count);
            BMI_TRY(bmi_report_add(self->checker->report, finding,
                                   "block '%s' has %s %s, the first at %s", block->name,
                                   bmi_counted(defect->count, "cell").text, words[t][1],
                                   bmi_index_text(defect->first).text));
        }
    }
    return BM_OK;
}

static bm_status run_passes(cell_check *self)
{
    const bm_context *context = self->checker->context;
    BMI_TRY(list_chunks(self));
    BMI_TRY(bmi_parallel_for(context, "orienting blocks", self->chunks.count, visit_chunk, self));
    BMI_TRY(orient_blocks(self));
    self->is_measuring = true;
    BMI_TRY(bmi_parallel_for(context, "measuring cells", self->chunks.count, visit_chunk, self));
    return report_defects(self);
}

bm_status bmi_check_cells(bmi_checker *checker)
{
    cell_check self = {.checker = checker};
    bm_status status = run_passes(&self);
    free(self.chunks.items);
    return status;
}
