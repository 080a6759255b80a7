/* Finds the orientation of most cells of each block, which tells a left-handed block from an
 * inverted cell. */
#include "model/geometry/orientation.h"
#include "model/source/values.h"
#include "ops/check/cell_reader.h"
#include "ops/metrics/request.h"
#include "support/parallel.h"

/* In a smaller block, it is no faster to read samples than to read all. */
enum { LEAST_SAMPLED_CELLS = 1 << 14 };

typedef struct orienting {
    bmi_cell_chunks chunks;
    bmi_orientations *sums; /* for each chunk */
    bmi_cell_room *rooms;   /* for each thread */
    int64_t room_count;
} orienting;

bm_status bmi_list_cell_chunks(const bm_model *model, bmi_cell_chunks *chunks)
{
    for (int64_t b = 0; b < model->blocks.count; b++) {
        bmi_cell_chunk chunk = {.block = &model->blocks.items[b]};
        bm_range cells = bmi_sites_in(bmi_block_range(chunk.block), BM_SITES_CELLS);
        for (int64_t n = 0; bmi_range_chunk(cells, BMI_CHUNK_CELLS, n, &chunk.cells); n++) {
            BMI_TRY(BMI_PUSH(chunks, chunk));
        }
    }
    return BM_OK;
}

/* The metrics find the same from a few cells, but they know nothing of iblank, and could miss that
 * a surface is curved. */
static bool is_sampled(const bm_block *block)
{
    bm_range whole = bmi_block_range(block);
    return bmi_range_dimension(whole) == 3 && bmi_range_cells(whole) >= LEAST_SAMPLED_CELLS &&
           !block->source->callbacks.iblank;
}

static bm_status sum_chunk(int64_t number, int32_t worker, void *payload)
{
    const orienting *self = payload;
    const bmi_cell_chunk *chunk = &self->chunks.items[number];
    if (is_sampled(chunk->block)) {
        bool is_first = number == 0 || chunk[-1].block != chunk->block;
        return is_first ? bmi_block_reference(chunk->block, &self->rooms[worker].cache,
                                              &self->sums[number].sum)
                        : BM_OK;
    }
    bmi_cell_reader reader;
    BMI_TRY(bmi_cell_reader_open(&self->rooms[worker], chunk->block, chunk->cells, &reader));
    bmi_orientations sum = {0};
    int64_t at[3] = {chunk->cells.lo[0], chunk->cells.lo[1], chunk->cells.lo[2]};
    do {
        bmi_cell cell;
        if (bmi_read_cell(&reader, at, &cell)) {
            bmi_orientations_add(&sum, &cell);
        }
    } while (bmi_next_cell(&chunk->cells, at));
    self->sums[number] = sum;
    return BM_OK;
}

/* Sums the chunks of the block whose first one is at `*next`, and moves past them. */
static bmi_orientations sum_block(const orienting *self, int64_t *next)
{
    bmi_orientations sum = {0};
    const bmi_cell_chunk *chunks = self->chunks.items;
    for (int64_t first = *next;
         *next < self->chunks.count && chunks[*next].block == chunks[first].block; ++*next) {
        bmi_orientations_join(&sum, &self->sums[*next]);
    }
    return sum;
}

static bm_status orient(orienting *self, const bm_model *model, const bm_context *context,
                        bmi_vec *references)
{
    BMI_TRY(bmi_list_cell_chunks(model, &self->chunks));
    int64_t rooms = bmi_min(bm_context_threads(context), self->chunks.count);
    BMI_TRY(BMI_NEW_ZEROED(self->sums, self->chunks.count));
    BMI_TRY(BMI_NEW_ZEROED(self->rooms, rooms));
    self->room_count = rooms;
    BMI_TRY(bmi_parallel_for(context, "orienting blocks", self->chunks.count, sum_chunk, self));
    for (int64_t b = 0, next = 0; b < model->blocks.count; b++) {
        bmi_orientations sum = sum_block(self, &next);
        references[b] = bmi_usual_orientation(
            &sum, bmi_range_dimension(bmi_block_range(&model->blocks.items[b])));
    }
    return BM_OK;
}

bm_status bmi_find_references(const bm_model *model, const bm_context *context,
                              bmi_vec **references)
{
    BMI_TRY(BMI_NEW(*references, model->blocks.count));
    orienting self = {0};
    bm_status status = orient(&self, model, context, *references);
    for (int64_t n = 0; n < self.room_count; n++) {
        bmi_cell_room_free(&self.rooms[n]);
    }
    free(self.rooms);
    free(self.sums);
    free(self.chunks.items);
    return status;
}
