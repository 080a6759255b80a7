#include "model/model.h"

#include "model/attachment.h"
#include "model/hexa_numbers.h"
#include "model/solution/solution.h"
#include "support/parallel.h"

#include <stdio.h>

const bm_condition bmi_unspecified = {BM_UNSPECIFIED, BM_UNSPECIFIED, 0, 0};

void bm_model_free(bm_model *model)
{
    if (!model) {
        return;
    }
    for (int64_t n = 0; n < model->blocks.count; n++) {
        bm_source_release(model->blocks.items[n].source);
    }
    bmi_model_free_solutions(model);
    bmi_attachments_release(model);
    bmi_hexa_numbers_free(model->hexa_numbers);
    free(model->blocks.items);
    free(model->connections.items);
    free(model->boundaries.items);
    free(model->hexas.items);
    free(model->conditions.items);
    free(model->repairs.items);
    free(model->origin.files.items);
    bmi_arena_free(&model->arena);
    free(model);
}

bm_status bmi_require_points(const bm_model *model, const char *purpose)
{
    if (!bm_model_has_points(model)) {
        return BMI_FAIL(BM_ERROR_NO_POINTS,
                        "%s needs coordinates, and this model has only topology", purpose);
    }
    return BM_OK;
}

bmi_place_words bmi_place_text(const bm_block *block, bm_range range)
{
    bmi_place_words words;
    bm_face face = bmi_range_face(range, block->size);
    snprintf(words.text, sizeof words.text, "block '%.96s' %s%s%s", block->name,
             face < 0 ? "" : bm_face_name(face), face < 0 ? "" : " ", bmi_range_text(range).text);
    return words;
}

const char *bm_model_format(const bm_model *model)
{
    BMI_REQUIRE_OR(model, NULL);
    return model->format;
}

int32_t bm_model_dimension(const bm_model *model)
{
    BMI_REQUIRE_OR(model, -1);
    return model->dimension;
}

int32_t bm_model_has_points(const bm_model *model)
{
    BMI_REQUIRE_OR(model, -1);
    return model->blocks.items[0].source != NULL;
}

int64_t bm_model_point_count(const bm_model *model)
{
    BMI_REQUIRE_OR(model, -1);
    return model->point_count;
}

int64_t bm_model_cell_count(const bm_model *model)
{
    BMI_REQUIRE_OR(model, -1);
    return model->cell_count;
}

int32_t bm_model_rank_count(const bm_model *model)
{
    BMI_REQUIRE_OR(model, -1);
    return model->rank_count;
}

typedef struct measuring {
    const bm_model *model;
    double (*bounds)[6]; /* for each block */
} measuring;

static bm_status measure_block(int64_t index, int32_t worker, void *payload)
{
    (void)worker;
    const measuring *job = payload;
    const bm_block *block = &job->model->blocks.items[index];
    return bmi_source_bounds(block->source, bmi_block_range(block), job->bounds[index]);
}

bm_status bm_model_bounds(const bm_model *model, const bm_context *context, double bounds[6])
{
    BMI_REQUIRE(model);
    BMI_REQUIRE(bounds);
    BMI_TRY(bmi_require_points(model, "a bounding box"));
    measuring job = {.model = model};
    BMI_TRY(BMI_NEW(job.bounds, model->blocks.count));
    bm_status status =
        bmi_parallel_for(context, "measuring", model->blocks.count, measure_block, &job);
    bmi_bounds_clear(bounds);
    for (int64_t n = 0; status == BM_OK && n < model->blocks.count; n++) {
        bmi_bounds_widen(bounds, job.bounds[n]);
    }
    free(job.bounds);
    return status;
}

int64_t bm_model_block_count(const bm_model *model)
{
    BMI_REQUIRE_OR(model, -1);
    return model->blocks.count;
}

const bm_block *bm_model_block(const bm_model *model, int64_t n)
{
    BMI_REQUIRE_OR(model, NULL);
    return bmi_exists("block", n, model->blocks.count) ? &model->blocks.items[n] : NULL;
}

int64_t bm_model_connection_count(const bm_model *model)
{
    BMI_REQUIRE_OR(model, -1);
    return model->connections.count;
}

int64_t bm_model_found_connection_count(const bm_model *model)
{
    BMI_REQUIRE_OR(model, -1);
    return model->found_connections;
}

const bm_connection *bm_model_connection(const bm_model *model, int64_t n)
{
    BMI_REQUIRE_OR(model, NULL);
    bool exists = bmi_exists("connection", n, model->connections.count);
    return exists ? &model->connections.items[n] : NULL;
}

int64_t bm_model_boundary_count(const bm_model *model)
{
    BMI_REQUIRE_OR(model, -1);
    return model->boundaries.count;
}

const bm_boundary *bm_model_boundary(const bm_model *model, int64_t n)
{
    BMI_REQUIRE_OR(model, NULL);
    return bmi_exists("boundary", n, model->boundaries.count) ? &model->boundaries.items[n] : NULL;
}

int64_t bm_model_hexa_count(const bm_model *model)
{
    BMI_REQUIRE_OR(model, -1);
    return model->hexas.count;
}

const bm_hexa *bm_model_hexa(const bm_model *model, int64_t n)
{
    BMI_REQUIRE_OR(model, NULL);
    return bmi_exists("hexa", n, model->hexas.count) ? &model->hexas.items[n] : NULL;
}

int64_t bm_model_superblock_count(const bm_model *model)
{
    BMI_REQUIRE_OR(model, -1);
    return model->blocks.count;
}

const bm_superblock *bm_model_superblock(const bm_model *model, int64_t n)
{
    BMI_REQUIRE_OR(model, NULL);
    bool exists = bmi_exists("superblock", n, model->blocks.count);
    return exists ? &model->blocks.items[n].superblock : NULL;
}

int64_t bm_model_condition_count(const bm_model *model)
{
    BMI_REQUIRE_OR(model, -1);
    return model->conditions.count;
}

const bm_condition *bm_model_condition(const bm_model *model, int64_t n)
{
    BMI_REQUIRE_OR(model, NULL);
    return bmi_exists("condition", n, model->conditions.count) ? model->conditions.items[n] : NULL;
}

int64_t bm_model_repair_count(const bm_model *model)
{
    BMI_REQUIRE_OR(model, -1);
    return model->repairs.count;
}

const char *bm_model_repair(const bm_model *model, int64_t n, bm_repair *kind)
{
    BMI_REQUIRE_OR(model, NULL);
    if (!bmi_exists("repair", n, model->repairs.count)) {
        return NULL;
    }
    if (kind) {
        *kind = model->repairs.items[n].kind;
    }
    return model->repairs.items[n].message;
}
