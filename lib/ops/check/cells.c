/* Measures all cells, chunk by chunk, and counts those with defects; then the cells on walls. */
#include "model/conditions/kind.h"
#include "model/geometry/orientation.h"
#include "ops/check/checker.h"
#include "support/parallel.h"

enum defect { NOT_FINITE, INVERTED, FLAT, TWISTED };

typedef struct cell_check {
    bmi_checker *checker;
    bmi_cell_chunks chunks;
    bmi_defects *defects; /* for each chunk */
} cell_check;

static void count_defect(bmi_defects *defects, int kind, int64_t count, const int64_t index[3])
{
    if (defects->counts[kind] == 0) {
        memcpy(defects->firsts[kind], index, sizeof defects->firsts[kind]);
    }
    defects->counts[kind] += count;
}

static void take_face(bm_measure measure, double value, const bmi_cell_place *place,
                      const bmi_cell_place *neighbour, void *payload)
{
    (void)neighbour;
    bmi_check_workspace *workspace = payload;
    bmi_tally_add(&workspace->tallies[measure], &workspace->scales[measure], value, place);
}

static void take_defect(const bmi_cell_shape *shape, const bmi_cell_place *place, void *payload)
{
    bmi_defects *found = &((bmi_check_workspace *)payload)->defects;
    if (!isfinite(shape->volume)) {
        count_defect(found, NOT_FINITE, 1, place->cell);
    } else if (shape->volume <= 0) {
        count_defect(found, shape->volume < 0 ? INVERTED : FLAT, 1, place->cell);
    } else if (shape->jacobian < 0) {
        count_defect(found, TWISTED, 1, place->cell);
    }
}

static void take_cell(const bmi_cell_shape *shape, const bmi_cell_place *place, void *payload)
{
    for (bm_measure measure = 0; measure <= BM_MEASURE_ASPECT; measure++) {
        take_face(measure, bmi_shape_value(shape, measure), place, place, payload);
    }
    take_defect(shape, place, payload);
}

bmi_measurer *bmi_checker_measurer(const bmi_checker *checker, int32_t worker,
                                   const bm_block *block)
{
    bmi_check_workspace *workspace = &checker->workspaces[worker];
    bmi_measurer *measurer = &workspace->measurer;
    bool counts = !bmi_is_lower_block(block);
    workspace->scales = checker->scales;
    measurer->wanted = counts ? ~0U : 1U << BM_MEASURE_JACOBIAN;
    measurer->references = checker->references;
    measurer->take_cell = counts ? take_cell : take_defect;
    measurer->take_face = take_face;
    measurer->payload = workspace;
    return measurer;
}

static bm_status visit_chunk(int64_t number, int32_t worker, void *payload)
{
    const cell_check *self = payload;
    const bmi_cell_chunk *chunk = &self->chunks.items[number];
    bmi_defects *found = &self->checker->workspaces[worker].defects;
    *found = (bmi_defects){0};
    BMI_TRY(bmi_measure_cells(bmi_checker_measurer(self->checker, worker, chunk->block),
                              chunk->block, chunk->cells));
    self->defects[number] = *found;
    return BM_OK;
}

static bm_status visit_wall(int64_t number, int32_t worker, void *payload)
{
    const bmi_checker *checker = payload;
    const bm_boundary *boundary = &checker->model->boundaries.items[number];
    const bm_block *block = boundary->patch.block;
    if (bmi_is_lower_block(block) ||
        !bmi_is_wall(bm_condition_kind(boundary->patch.info->condition))) {
        return BM_OK;
    }
    bmi_measurer *measurer = bmi_checker_measurer(checker, worker, block);
    bm_range cells = bmi_cells_behind(bmi_patch_range(&boundary->patch), boundary->face);
    bm_range chunk;
    for (int64_t n = 0; bmi_range_chunk(cells, BMI_CHUNK_CELLS, n, &chunk); n++) {
        BMI_TRY(bmi_measure_wall(measurer, block, boundary->face, chunk));
    }
    return BM_OK;
}

/* A plane block has a handedness only if it is an i-j block in an x-y plane. */
static bm_status report_handedness(const bmi_checker *checker)
{
    for (int64_t n = 0; n < checker->model->blocks.count; n++) {
        const bm_block *block = &checker->model->blocks.items[n];
        bm_range whole = bmi_block_range(block);
        bmi_vec reference = checker->references[n];
        if (bmi_range_dimension(whole) == 3
                ? reference.x < 0
                : block->size[2] == 1 && reference.z < -BMI_PLANE_COSINE_SQUARED) {
            bm_finding remark = bmi_remark("left_handed", block, whole, bmi_range_cells(whole));
            BMI_TRY(
                bmi_report_add(checker->report, remark, "block '%s' is left-handed", block->name));
        }
    }
    return BM_OK;
}

/* Sums the chunks of the block whose first one is at `*next`, and moves past them. */
static bmi_defects sum_block(const cell_check *self, int64_t *next)
{
    bmi_defects sum = {0};
    const bmi_cell_chunk *chunks = self->chunks.items;
    for (int64_t first = *next;
         *next < self->chunks.count && chunks[*next].block == chunks[first].block; ++*next) {
        const bmi_defects *more = &self->defects[*next];
        for (int t = 0; t < BMI_DEFECT_COUNT; t++) {
            count_defect(&sum, t, more->counts[t], more->firsts[t]);
        }
    }
    return sum;
}

static bm_status report_defects(const cell_check *self)
{
    static const char *const words[BMI_DEFECT_COUNT][2] = {
        [NOT_FINITE] = {"not_finite", "with a corner or a volume that is not finite"},
        [INVERTED] = {"inverted_cells", "turned inside out"},
        [FLAT] = {"flat_cells", "of size zero"},
        [TWISTED] = {"twisted_cells", "with a folded corner, though of positive size"},
    };
    for (int64_t next = 0; next < self->chunks.count;) {
        const bm_block *block = self->chunks.items[next].block;
        bmi_defects sum = sum_block(self, &next);
        for (int t = 0; t < BMI_DEFECT_COUNT; t++) {
            if (sum.counts[t] == 0) {
                continue;
            }
            bm_finding finding = (t == TWISTED ? bmi_remark : bmi_fault)(
                words[t][0], block, bmi_cell_range(block, sum.firsts[t]), sum.counts[t]);
            BMI_TRY(bmi_report_add(self->checker->report, finding,
                                   "block '%s' has %s %s, the first at %s", block->name,
                                   bmi_counted(sum.counts[t], "cell").text, words[t][1],
                                   bmi_index_text(sum.firsts[t]).text));
        }
    }
    return BM_OK;
}

static bm_status check_chunks(cell_check *self)
{
    bmi_checker *checker = self->checker;
    const bm_context *context = checker->context;
    BMI_TRY(bmi_find_references(checker->model, context, &checker->references));
    BMI_TRY(report_handedness(checker));
    BMI_TRY(bmi_list_cell_chunks(checker->model, &self->chunks));
    BMI_TRY(BMI_NEW(self->defects, self->chunks.count));
    BMI_TRY(bmi_parallel_for(context, "measuring cells", self->chunks.count, visit_chunk, self));
    BMI_TRY(bmi_parallel_for(context, NULL, checker->model->boundaries.count, visit_wall, checker));
    return report_defects(self);
}

bm_status bmi_check_cells(bmi_checker *checker)
{
    cell_check self = {.checker = checker};
    bm_status status = check_chunks(&self);
    free(self.chunks.items);
    free(self.defects);
    return status;
}
