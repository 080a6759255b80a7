#include "model/hexa_numbers.h"

#include <blockmesh/hexa.h>

int64_t bm_hexa_index(const bm_hexa *hexa)
{
    BMI_REQUIRE_OR(hexa, -1);
    return hexa - hexa->block->model->hexas.items;
}

const bm_block *bm_hexa_block(const bm_hexa *hexa)
{
    BMI_REQUIRE_OR(hexa, NULL);
    return hexa->block;
}

bm_status bm_hexa_range(const bm_hexa *hexa, bm_range *range)
{
    BMI_REQUIRE(hexa);
    BMI_REQUIRE(range);
    *range = bmi_box_range(hexa->box);
    return BM_OK;
}

bm_status bm_hexa_vertices(const bm_hexa *hexa, int64_t vertices[8])
{
    BMI_REQUIRE(hexa);
    BMI_REQUIRE(vertices);
    const bmi_hexa_ids *ids;
    BMI_TRY(bmi_hexa_ids_of(hexa, &ids));
    memcpy(vertices, ids->vertices, sizeof ids->vertices);
    return BM_OK;
}

bm_status bm_hexa_classes(const bm_hexa *hexa, int64_t classes[3])
{
    BMI_REQUIRE(hexa);
    BMI_REQUIRE(classes);
    const bmi_hexa_ids *ids;
    BMI_TRY(bmi_hexa_ids_of(hexa, &ids));
    memcpy(classes, ids->classes, sizeof ids->classes);
    return BM_OK;
}

const bm_condition *bm_hexa_material(const bm_hexa *hexa)
{
    BMI_REQUIRE_OR(hexa, NULL);
    return hexa->material;
}

int64_t bm_hexa_output_block(const bm_hexa *hexa)
{
    BMI_REQUIRE_OR(hexa, -1);
    return hexa->output_block;
}

bm_status bm_hexa_source(const bm_hexa *hexa, int64_t *source, bm_range *range,
                         bm_transform *transform)
{
    BMI_REQUIRE(hexa);
    bm_range own = bmi_box_range(hexa->box);
    int64_t lo[3] = {hexa->source_lo[0], hexa->source_lo[1], hexa->source_lo[2]};
    bm_transform to_source = bmi_align(bmi_orientation(hexa->orientation), own, lo);
    if (source) {
        *source = hexa->source_block >= 0 ? hexa->source_block : bmi_block_index(hexa->block);
    }
    if (range) {
        *range = bmi_map_range(to_source, own);
    }
    if (transform) {
        *transform = to_source;
    }
    return BM_OK;
}
