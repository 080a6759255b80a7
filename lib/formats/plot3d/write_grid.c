/* Streams a model into a grid file through one buffer, whatever the size of its blocks. */
#include "formats/plot3d/grid.h"
#include "formats/plot3d/output.h"
#include "formats/plot3d/solution/solution.h"
#include "model/model.h"

static bm_status put_coordinates(bmi_plot3d_output *self, const bmi_chunks *chunk, bool *drops)
{
    int64_t size = self->layout.real_size;
    int64_t apart = chunk->order == BMI_BY_CHUNK ? bmi_range_points(chunk->whole) * size : 0;
    for (int c = 0; c < chunk->components; c++) {
        int64_t ahead = c > 0 && apart > 0 ? c * apart - chunk->points * size : 0;
        double *values = chunk->values.items + c * chunk->points;
        bool is_stored = chunk->first_component + c < self->layout.dimensions;
        BMI_TRY(is_stored ? bmi_plot3d_put_reals_ahead(self, values, chunk->points, ahead) : BM_OK);
        for (int64_t n = 0; !is_stored && n < chunk->points; n++) {
            *drops |= values[n] != 0;
        }
    }
    return bmi_sink_status(self->records.sink);
}

/* A source that turns or computes its points would do so three times if it were asked for all x,
 * then all y, then all z. So each chunk goes to its three places at once, where the file allows. */
static bool takes_chunks_whole(const bmi_plot3d_output *self, bm_range range)
{
    return !self->layout.text && self->layout.dimensions == 3 && self->records.left == 0 &&
           bmi_range_points(range) > BMI_PLOT3D_CHUNK_POINTS &&
           bmi_sink_can_skip(self->records.sink);
}

static bm_status write_points(bmi_plot3d_output *self, const bm_block *block, bm_range range,
                              bool *drops_coordinates)
{
    if (self->layout.dimensions == 3 && bmi_plot3d_leaves_slots(self)) {
        BMI_TRY(bmi_plot3d_leave_array(self, block, -1));
        BMI_TRY(bmi_plot3d_leave_array(self, block, -2));
        return bmi_plot3d_leave_array(self, block, -3);
    }
    bmi_chunks *chunks = &self->chunks;
    bool by_chunk = takes_chunks_whole(self, range);
    bmi_chunks_start(chunks, block, range, &bmi_coordinates,
                     by_chunk ? BMI_BY_CHUNK : BMI_BY_COMPONENT);
    while (bmi_chunks_next(chunks)) {
        BMI_TRY(put_coordinates(self, chunks, drops_coordinates));
    }
    if (by_chunk && chunks->status == BM_OK) {
        bmi_record_skip(&self->records, 2 * bmi_range_points(range) * self->layout.real_size);
    }
    return chunks->status;
}

static bm_status write_record(bmi_plot3d_output *self, const bm_block *block, bm_range range,
                              bool *drops_coordinates)
{
    bmi_chunks *chunks = &self->chunks;
    bmi_plot3d_begin_record(self, bmi_range_points(range) * bmi_plot3d_point_size(&self->layout));
    BMI_TRY(write_points(self, block, range, drops_coordinates));
    bmi_chunks_start(chunks, block, range, &bmi_iblank, BMI_BY_COMPONENT);
    while (self->layout.iblank && bmi_chunks_next(chunks)) {
        bmi_plot3d_put_integers(self, (void *)chunks->values.items, chunks->count);
    }
    return chunks->status;
}

static bm_status write_content(bmi_plot3d_output *self)
{
    bool drops_coordinates = false;
    bmi_plot3d_put_header(self, 0, 0);
    for (int64_t n = 0; n < self->model->blocks.count; n++) {
        const bm_block *block = &self->model->blocks.items[n];
        bm_range range;
        for (int64_t k = 0; bmi_plot3d_record_range(self, block, k, &range); k++) {
            BMI_TRY(write_record(self, block, range, &drops_coordinates));
        }
    }
    if (drops_coordinates) {
        bmi_job_warn(self->job, "left out, because of dimensions=%d: values of %s that are not 0",
                     self->layout.dimensions, self->layout.dimensions == 2 ? "z" : "y or z");
    }
    if (!self->layout.iblank && bmi_plot3d_has_iblank(self->model)) {
        bmi_job_warn(self->job, "left out, because of iblank=no: iblank values");
    }
    return BM_OK;
}

bm_status bmi_plot3d_write_grid(bm_job *job, const bm_model *model)
{
    bmi_plot3d_output self = {.job = job,
                              .model = model,
                              .chunks = {.job = job,
                                         .most_points = BMI_PLOT3D_CHUNK_POINTS,
                                         .total = model->point_count,
                                         .total_values = bmi_count_values(model, false)}};
    BMI_TRY(bmi_require_points(model, "writing Plot3D"));
    BMI_TRY(bmi_plot3d_choose_layout(&self));
    BMI_TRY(bmi_plot3d_open_output(&self, job->path));
    bm_status status = bmi_plot3d_close_output(&self, write_content(&self));
    status = status == BM_OK ? bmi_plot3d_write_solutions(&self) : status;
    free(self.chunks.values.items);
    BMI_TRY(status);
    return self.layout.real_size == sizeof(float) ? bm_job_check_rounding(job, model, 0) : BM_OK;
}
