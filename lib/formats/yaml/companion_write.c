#include "formats/yaml/companion.h"

#include "formats/common/chunks.h"
#include "model/hierarchy/hierarchy.h"
#include "model/source/values.h"
#include "support/hash.h"
#include "support/io/bytes.h"
#include "support/io/sink.h"

#include <blockmesh/block.h>

#include <stdio.h>

enum { CHUNK_POINTS = 1 << 17, LANES = 4 };

typedef struct writer {
    const bm_model *model;
    bmi_sink *sink;
    bmi_chunks chunks;
    uint64_t lanes[LANES];
    int64_t stored_blocks;
    bool with_iblank;
} writer;

static bool is_box(const bm_block *block)
{
    const bm_hierarchy *hierarchy;
    return bmi_block_member(block, &hierarchy) != NULL;
}

bool bmi_yaml_stores_iblank(const bm_block *block)
{
    return bm_block_has_iblank(block) == 1 &&
           !(bmi_source_is_blanked_box(block->source) && is_box(block));
}

/* Several hashes side by side keep up with the disk, where one would wait for its own result. */
static void put(writer *self, void *data, int64_t width, int64_t count)
{
    bmi_swap_array(data, width, count, BMI_HOST_IS_BIG_ENDIAN);
    int64_t size = width * count;
    const char *bytes = data;
    int64_t done = 0;
    for (; done + (int64_t)sizeof self->lanes <= size; done += sizeof self->lanes) {
        for (size_t lane = 0; lane < LANES; lane++) {
            int64_t word = bmi_load_int64(bytes + done + lane * sizeof word, false);
            self->lanes[lane] = bmi_hash_step(self->lanes[lane], (uint64_t)word);
        }
    }
    self->lanes[0] = bmi_hash_bytes(self->lanes[0], bytes + done, (size_t)(size - done));
    bmi_sink_bytes(self->sink, data, size);
}

static void put_header(writer *self)
{
    put(self, &(int32_t){(int32_t)self->stored_blocks}, 4, 1);
    for (int64_t n = 0; n < self->model->blocks.count; n++) {
        const bm_block *block = &self->model->blocks.items[n];
        const int64_t *size = block->size;
        if (!is_box(block)) {
            put(self, (int32_t[]){(int32_t)size[0], (int32_t)size[1], (int32_t)size[2]}, 4, 3);
        }
    }
}

static bm_status put_range(writer *self, const bm_block *block, bm_range range,
                           const bmi_block_array *array)
{
    bmi_chunks *chunks = &self->chunks;
    bmi_chunks_start(chunks, block, range, array, BMI_BY_COMPONENT);
    while (bmi_chunks_next(chunks)) {
        put(self, chunks->values.items, bmi_value_size(array->type), chunks->count);
        BMI_TRY(bmi_sink_status(self->sink));
    }
    return chunks->status;
}

static bm_status put_array(writer *self, const bm_block *block, const bmi_block_array *array)
{
    return put_range(self, block, bmi_block_range(block), array);
}

static bm_status put_solution(writer *self, const bm_solution *solution)
{
    for (int64_t n = 0; n < self->model->blocks.count * solution->variable_count; n++) {
        const bm_block *block = &self->model->blocks.items[n / solution->variable_count];
        int64_t variable = solution->first_variable + n % solution->variable_count;
        bmi_block_array array =
            bmi_array_of_variable(variable, bm_model_variable(self->model, variable)->type);
        bm_range range;
        BMI_TRY(bm_block_variable_range(block, variable, 1, &range));
        BMI_TRY(bm_block_has_variable(block, variable) ? put_range(self, block, range, &array)
                                                       : BM_OK);
    }
    return BM_OK;
}

static bm_status put_all(writer *self, bmi_yaml_companion *companion)
{
    const bm_block *blocks = self->model->blocks.items;
    if (self->stored_blocks > 0) {
        put_header(self);
    }
    for (int64_t n = 0; n < self->model->blocks.count; n++) {
        if (blocks[n].source && !is_box(&blocks[n])) {
            BMI_TRY(put_array(self, &blocks[n], &bmi_coordinates));
            BMI_TRY(self->with_iblank ? put_array(self, &blocks[n], &bmi_iblank) : BM_OK);
        }
    }
    for (int64_t n = 0; n < self->model->blocks.count; n++) {
        if (is_box(&blocks[n]) && bmi_yaml_stores_iblank(&blocks[n])) {
            BMI_TRY(put_array(self, &blocks[n], &bmi_iblank));
        }
    }
    for (int64_t n = 0; n < bm_model_solution_count(self->model); n++) {
        BMI_TRY(put_solution(self, bm_model_solution(self->model, n)));
    }
    snprintf(companion->stamp, sizeof companion->stamp, "%016" PRIx64,
             bmi_hash_bytes(0, self->lanes, sizeof self->lanes));
    bmi_sink_text(self->sink, companion->stamp);
    return BM_OK;
}

/* Tells whether there is anything to store. */
static bool survey(writer *self)
{
    bool any_iblank = false;
    for (int64_t n = 0; n < self->model->blocks.count; n++) {
        const bm_block *block = &self->model->blocks.items[n];
        bool stored = block->source && !is_box(block);
        self->stored_blocks += stored;
        self->with_iblank = self->with_iblank || (stored && bmi_yaml_stores_iblank(block));
        any_iblank = any_iblank || bmi_yaml_stores_iblank(block);
    }
    return self->stored_blocks > 0 || any_iblank || self->model->solutions;
}

static bm_status write_file(writer *self, bm_job *job, const char *path,
                            bmi_yaml_companion *companion)
{
    self->chunks.total = self->model->point_count;
    self->chunks.total_values = bmi_count_values(self->model, true);
    BMI_TRY(bmi_job_open_sink(job, path, &self->sink));
    return bmi_sink_close(self->sink, put_all(self, companion));
}

/* Its start may be that of any raw Plot3D file, so the stamp at its end decides. */
static int32_t probe_stamp(const char *path, const char *head, int64_t head_size, int64_t file_size)
{
    (void)head;
    (void)head_size;
    char stamp[BMI_STAMP_DIGITS + 1] = "";
    bmi_file *file;
    if (bmi_file_open(path, NULL, &file) == BM_OK) {
        (void)bmi_file_read(file, file_size - BMI_STAMP_DIGITS, stamp, BMI_STAMP_DIGITS);
        bmi_file_release(file);
    }
    return strspn(stamp, "0123456789abcdef") == BMI_STAMP_DIGITS ? BM_PROBE_CERTAIN : BM_PROBE_NO;
}

bm_status bmi_yaml_write_companion(bm_job *job, const bm_model *model,
                                   bmi_yaml_companion *companion)
{
    writer self = {.model = model, .chunks = {.job = job, .most_points = CHUNK_POINTS}};
    bool needed = model && survey(&self);
    if (bmi_is_stream(job->path)) {
        return needed ? BMI_FAIL(BM_ERROR_UNSUPPORTED,
                                 "the coordinates need a file beside it, so this must be a file")
                      : BM_OK;
    }
    char *path = bmi_format_text("%s" BMI_YAML_COMPANION_SUFFIX, job->path);
    if (!path) {
        return BM_ERROR_MEMORY;
    }
    bm_status status = bm_job_protect(job, path, probe_stamp);
    if (status == BM_OK) {
        status = needed ? write_file(&self, job, path, companion) : bm_job_retire(job, path);
    }
    free(self.chunks.values.items);
    free(path);
    return status;
}
