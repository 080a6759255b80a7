/* Finds the cells that lose their volume, or turn inside out, when their corners are rounded. Most
 * cells are cleared by one determinant: they are far thicker than any corner can move. Only the
 * others are rounded and measured. */
#include "formats/job.h"
#include "model/hierarchy/hierarchy.h"
#include "model/source/cache.h"
#include "ops/check/checker.h"
#include "ops/check/shape.h"
#include "support/parallel.h"
#include "support/traps.h"

#include <float.h>
#include <stdio.h>

enum { CHUNK_CELLS = 1 << 14, MOST_DIGITS = 17, MOST_NAMED_BLOCKS = 5 };

/* A cell's thickness is judged at one corner, so this leaves room for it to taper. */
static const double SAFETY = 16;

typedef struct chunk {
    const bm_block *block;
    bm_range cells;
    int64_t spoilt;
    int64_t first[3];
} chunk;

typedef struct rounding {
    int32_t digits; /* 0 for single precision */
    double error;   /* the most, as a fraction of the value */
    BMI_LIST(chunk) chunks;
    bmi_point_cache *caches; /* one for each thread */
} rounding;

static double rounded(double value, int32_t digits)
{
    if (digits == 0 || value == 0) {
        return fabs(value) <= FLT_MAX ? (float)value : value;
    }
    double unit = pow(10, floor(log10(fabs(value))) + 1 - digits);
    return rint(value / unit) * unit;
}

static inline bmi_vec point_at(const bm_view *view, int64_t n)
{
    return (bmi_vec){view->x[n], view->y[n], view->z[n]};
}

static inline double span(bmi_vec v)
{
    return fabs(v.x) + fabs(v.y) + fabs(v.z);
}

/* Where the corners of a block's cells lie, from the first, in the order of bmi_cell. */
typedef struct corner_steps {
    int64_t to[8];
    int dimension;
} corner_steps;

static corner_steps steps_of(const bm_block *block, const int64_t stride[3])
{
    corner_steps steps = {0};
    for (int a = 0; a < 3; a++) {
        int known = 1 << steps.dimension;
        for (int c = 0; block->size[a] > 1 && c < known; c++) {
            steps.to[known + c] = steps.to[c] + stride[a];
        }
        steps.dimension += block->size[a] > 1;
    }
    return steps;
}

/* Whether the cell's size exceeds what its faces can sweep as its corners are rounded. */
static inline bool is_thick(const bm_view *view, int64_t n, const corner_steps *steps, double error)
{
    bmi_vec origin = point_at(view, n);
    bmi_vec a = bmi_vec_sub(point_at(view, n + steps->to[1]), origin);
    bmi_vec b = bmi_vec_sub(point_at(view, n + steps->to[2]), origin);
    bmi_vec c = bmi_vec_sub(point_at(view, n + steps->to[4]), origin);
    double move = SAFETY * error * (span(origin) + span(a) + span(b) + span(c));
    if (steps->dimension == 3) {
        return fabs(bmi_vec_dot(bmi_vec_cross(a, b), c)) >
               move * (span(a) * span(b) + (span(a) + span(b)) * span(c));
    }
    return steps->dimension == 2 ? span(bmi_vec_cross(a, b)) > move * (span(a) + span(b))
                                 : span(a) > move;
}

/* Zero if the cell is flat. */
static bmi_vec orientation_of(const bmi_cell *cell)
{
    return cell->dimension == 1 ? bmi_vec_sub(cell->corner[1], cell->corner[0])
                                : bmi_cell_orientation(cell);
}

static bool is_spoilt(const bm_view *view, int64_t n, const corner_steps *steps, int32_t digits)
{
    bmi_cell before = {.dimension = steps->dimension};
    bmi_cell after = before;
    for (int c = 0; c < 1 << steps->dimension; c++) {
        bmi_vec p = before.corner[c] = point_at(view, n + steps->to[c]);
        after.corner[c] =
            (bmi_vec){rounded(p.x, digits), rounded(p.y, digits), rounded(p.z, digits)};
    }
    bmi_vec orientation = orientation_of(&before);
    return span(orientation) > 0 && bmi_vec_dot(orientation, orientation_of(&after)) <= 0;
}

static bm_status count_unless_blanked(chunk *part, const int64_t cell[3])
{
    int32_t iblank[8];
    bm_range corners = bmi_cell_range(part->block, cell);
    int64_t stride[3];
    bmi_packed_strides(corners, stride);
    BMI_TRY(bmi_source_iblank(part->block->source, corners, iblank, stride));
    for (int64_t c = 0; c < bmi_range_points(corners); c++) {
        if (iblank[c] == 0) {
            return BM_OK;
        }
    }
    if (part->spoilt++ == 0) {
        memcpy(part->first, cell, sizeof part->first);
    }
    return BM_OK;
}

static bm_status check_chunk(int64_t number, int32_t worker, void *payload)
{
    const rounding *self = payload;
    chunk *part = &self->chunks.items[number];
    bm_range cells = part->cells;
    bm_range points = cells;
    memcpy(points.hi, bmi_cell_range(part->block, cells.hi).hi, sizeof points.hi);
    bmi_point_cache *cache = &self->caches[worker];
    BMI_TRY(bmi_point_cache_load(cache, part->block->source, points));
    const bm_view view = cache->view;
    const corner_steps steps = steps_of(part->block, view.stride);
    for (int64_t k = cells.lo[2]; k <= cells.hi[2]; k++) {
        for (int64_t j = cells.lo[1]; j <= cells.hi[1]; j++) {
            int64_t n = bmi_offset_in(cache->range, (int64_t[]){cells.lo[0], j, k}, view.stride);
            for (int64_t i = cells.lo[0]; i <= cells.hi[0]; i++, n += view.stride[0]) {
                if (!is_thick(&view, n, &steps, self->error) &&
                    is_spoilt(&view, n, &steps, self->digits)) {
                    BMI_TRY(count_unless_blanked(part, (int64_t[]){i, j, k}));
                }
            }
        }
    }
    return BM_OK;
}

static bm_status list_chunks(rounding *self, const bm_block *block)
{
    chunk part = {.block = block};
    bm_range cells = bmi_block_range(block);
    for (int a = 0; a < 3; a++) {
        cells.hi[a] -= cells.hi[a] > 0;
    }
    for (int64_t n = 0; bmi_range_chunk(cells, CHUNK_CELLS, n, &part.cells); n++) {
        BMI_TRY(BMI_PUSH(&self->chunks, part));
    }
    return BM_OK;
}

static void warn(const bm_job *job, const rounding *self)
{
    char precision[32];
    snprintf(precision, sizeof precision, self->digits ? "%d digits" : "single precision",
             self->digits);
    const chunk *chunks = self->chunks.items;
    int64_t blocks = 0;
    int64_t unnamed_cells = 0;
    for (int64_t n = 0; n < self->chunks.count;) {
        const chunk *first = &chunks[n++];
        int64_t spoilt = first->spoilt;
        for (; spoilt > 0 && n < self->chunks.count && chunks[n].block == first->block; n++) {
            spoilt += chunks[n].spoilt;
        }
        if (spoilt > 0 && ++blocks <= MOST_NAMED_BLOCKS) {
            bmi_job_warn(job,
                         "rounding to %s collapses or inverts %s of block '%s', the first at %s; "
                         "write more digits, or move the grid nearer to the origin",
                         precision, bmi_counted(spoilt, "cell").text, first->block->name,
                         bmi_index_text(first->first).text);
        } else {
            unnamed_cells += spoilt;
        }
    }
    if (unnamed_cells > 0) {
        bmi_job_warn(job, "rounding to %s also collapses or inverts %s of %s", precision,
                     bmi_counted(unnamed_cells, "cell").text,
                     bmi_counted(blocks - MOST_NAMED_BLOCKS, "other block").text);
    }
}

static bm_status check_blocks(const bm_job *job, const bm_model *model, bool with_boxes,
                              rounding *self)
{
    for (int64_t n = 0; n < model->blocks.count; n++) {
        const bm_block *block = &model->blocks.items[n];
        const bm_hierarchy *hierarchy;
        if (block->source && (with_boxes || !bmi_block_member(block, &hierarchy))) {
            BMI_TRY(list_chunks(self, block));
        }
    }
    BMI_TRY(bmi_parallel_for(job->context, "rounding", self->chunks.count, check_chunk, self));
    warn(job, self);
    return BM_OK;
}

bm_status bmi_job_check_rounding(const bm_job *job, const bm_model *model, int32_t digits,
                                 bool with_boxes)
{
    rounding self = {.digits = digits, .error = digits ? 5 * pow(10, -digits) : FLT_EPSILON / 2};
    int32_t threads = bm_context_threads(job->context);
    BMI_TRY(BMI_NEW_ZEROED(self.caches, threads));
    bm_status status;
    BMI_UNTRAPPED(status, check_blocks(job, model, with_boxes, &self));
    for (int32_t n = 0; n < threads; n++) {
        bmi_point_cache_free(&self.caches[n]);
    }
    free(self.caches);
    free(self.chunks.items);
    return status;
}

bm_status bm_job_check_rounding(const bm_job *job, const bm_model *model, int32_t digits)
{
    BMI_REQUIRE(job);
    BMI_REQUIRE(model);
    if (digits < 0) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "the count of digits is negative");
    }
    return digits < MOST_DIGITS ? bmi_job_check_rounding(job, model, digits, true) : BM_OK;
}
