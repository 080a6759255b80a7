/* Leaves room for arrays that other processes hold. The writer lays a file out as ever, but passes
 * over each chunk of values and notes its place. The caller fills these slots, a batch at a time,
 * while the file is still staged. */
#include "formats/job.h"
#include "formats/plot3d/output.h"
#include "model/model.h"

enum { BATCH = 1024 };

static const bmi_staged *open_file(const bmi_plot3d_output *self)
{
    const bmi_staging *staging = &self->job->staging;
    return &staging->files.items[staging->files.count - 1];
}

bool bmi_plot3d_leaves_slots(const bmi_plot3d_output *self)
{
    const bmi_plot3d_layout *layout = &self->layout;
    return self->job->fill && !layout->text && layout->real_size == sizeof(double) &&
           !self->records.swap && layout->order == BMI_ORDER_WHOLE && open_file(self)->temporary &&
           bmi_sink_can_skip(self->records.sink);
}

bm_status bmi_plot3d_fill_slots(bmi_plot3d_output *self)
{
    const bm_job *job = self->job;
    int64_t count = self->slots.count;
    if (count == 0) {
        return BM_OK;
    }
    self->slots.count = 0;
    const bmi_staged *file = open_file(self);
    BMI_TRY(job->fill(file->path, file->temporary, self->slots.items, count, job->fill_payload));
    const bmi_chunks *chunks = &self->chunks;
    return bm_job_progress(job, (double)chunks->done /
                                    (3 * (double)chunks->total + (double)chunks->total_values));
}

/* For a chunk that the markers between two pieces of a long record cut in two. */
static bm_status write_chunk(bmi_plot3d_output *self, const bm_block *block,
                             const bm_file_slot *chunk)
{
    int64_t count = bmi_range_points(chunk->range);
    BMI_TRY(BMI_RESERVE(&self->chunks.values, count));
    double *values = self->chunks.values.items;
    int64_t array = chunk->array;
    bm_points points = {.x = array == -1 ? values : NULL,
                        .y = array == -2 ? values : NULL,
                        .z = array == -3 ? values : NULL};
    BMI_TRY(array < 0 ? bm_block_copy_points(block, &chunk->range, &points)
                      : bm_block_copy_values(block, array, &chunk->range, BM_VALUE_FLOAT64, values,
                                             NULL));
    return bmi_plot3d_put_reals(self, values, count);
}

static bm_status leave_chunk(bmi_plot3d_output *self, bm_file_slot slot, int64_t size)
{
    bmi_sink_skip(self->records.sink, 0);
    slot.offset = bmi_sink_offset(self->records.sink);
    bmi_record_skip(&self->records, size);
    BMI_TRY(bmi_sink_status(self->records.sink));
    BMI_TRY(BMI_PUSH(&self->slots, slot));
    return self->slots.count < BATCH ? BM_OK : bmi_plot3d_fill_slots(self);
}

bm_status bmi_plot3d_leave_array(bmi_plot3d_output *self, const bm_block *block, int64_t array)
{
    bm_file_slot slot = {.block = bmi_block_index(block), .array = array};
    bm_range whole = bmi_block_range(block);
    for (int64_t n = 0; bmi_range_chunk(whole, BMI_PLOT3D_CHUNK_POINTS, n, &slot.range); n++) {
        int64_t count = bmi_range_points(slot.range);
        int64_t size = count * (int64_t)sizeof(double);
        self->chunks.done += count;
        BMI_TRY(size <= self->records.piece_left ? leave_chunk(self, slot, size)
                                                 : write_chunk(self, block, &slot));
    }
    return BM_OK;
}
