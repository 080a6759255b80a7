/* The blocks, hexas, repairs and attachments of a derived model. */
#include "model/attachment.h"
#include "model/builder/builder.h"
#include "model/derive/layout.h"
#include "model/derive/resample.h"
#include "model/derive/steps.h"
#include "model/source/source.h"

enum { AHEAD = 8 };

static const bm_block *source_of(const bmi_derivation *plan, const bmi_part *part)
{
    return &plan->input->blocks.items[part->source];
}

bm_range bmi_new_block_range(const bmi_block_map *map, int64_t block)
{
    bm_range whole = {{0, 0, 0}, {0, 0, 0}};
    const bmi_part *parts = &map->parts[map->blocks[block].first_part];
    for (int64_t n = 0; n < map->blocks[block].part_count; n++) {
        for (int a = 0; a < 3; a++) {
            whole.hi[a] = bmi_max(whole.hi[a], parts[n].range.hi[a]);
        }
    }
    return whole;
}

static bm_status view_parts(const bmi_derivation *plan, const bmi_part *parts, int64_t count,
                            bm_block_spec *spec)
{
    bmi_source_part *views;
    BMI_TRY(BMI_NEW(views, count));
    for (int64_t n = 0; n < count; n++) {
        views[n] = (bmi_source_part){source_of(plan, &parts[n])->source, parts[n].range,
                                     parts[n].to_source};
    }
    bm_status status = bmi_source_from_parts(spec->size, views, count, &spec->source);
    free(views);
    return status;
}

static bm_status add_block(bm_builder *builder, const bmi_derivation *plan, const bm_block *from,
                           bm_block_spec spec)
{
    if (plan->edit_block) {
        plan->edit_block(from, &spec, plan->payload);
    }
    return bm_builder_add_block(builder, &spec);
}

static void turn_ids(const bmi_hexa_ids *ids, bm_transform to_source, bm_hexa_spec *spec)
{
    for (int corner = 0; corner < 8; corner++) {
        int source_corner = 0;
        for (int a = 0; a < 3; a++) {
            source_corner |= ((corner >> a & 1) ^ (to_source.sign[a] < 0)) << to_source.axis[a];
        }
        spec->vertices[corner] = ids->vertices[source_corner];
    }
    for (int a = 0; a < 3; a++) {
        spec->classes[a] = ids->classes[to_source.axis[a]];
    }
}

static bm_status add_mapped_hexa(bm_builder *builder, const bmi_derivation *plan,
                                 const bmi_part *part, int64_t block)
{
    bm_range range = bmi_map_range(part->to_source, part->range);
    const bm_hexa *old = bmi_hexa_at(source_of(plan, part), range.lo);
    bm_hexa_spec spec = bmi_hexa_spec();
    spec.block = block;
    spec.range = part->range;
    spec.material = *old->material;
    spec.output_block = old->output_block;
    spec.source_block = part->source;
    spec.to_source = part->to_source;
    const bmi_hexa_ids *ids = bmi_stated_hexa_ids(plan->input);
    if (ids && bmi_range_equal(range, bmi_box_range(old->box))) {
        turn_ids(&ids[old - plan->input->hexas.items], part->to_source, &spec);
    }
    return bm_builder_add_hexa(builder, &spec);
}

static bm_status add_mapped_block(bm_builder *builder, const bmi_derivation *plan, int64_t index)
{
    const bmi_new_block *block = &plan->map->blocks[index];
    const bmi_part *parts = &plan->map->parts[block->first_part];
    bm_block_spec spec = bmi_describe_block(source_of(plan, parts));
    bm_range whole = bmi_new_block_range(plan->map, index);
    for (int a = 0; a < 3; a++) {
        spec.size[a] = bmi_range_length(whole, a);
    }
    spec.name = block->name;
    spec.rank = block->rank;
    BMI_TRY(spec.source ? view_parts(plan, parts, block->part_count, &spec) : BM_OK);
    bm_status status = add_block(builder, plan, source_of(plan, parts), spec);
    bm_source_release(spec.source);
    for (int64_t n = 0; status == BM_OK && n < block->part_count; n++) {
        const bm_block *later = source_of(plan, &parts[bmi_min(n + AHEAD, block->part_count - 1)]);
        __builtin_prefetch(&later->superblock); /* for bench_merge's shuffled blocks */
        __builtin_prefetch(later);
        status = add_mapped_hexa(builder, plan, &parts[n], index);
    }
    return status;
}

static bm_status keep_repairs(bm_model *model, const bmi_derivation *plan)
{
    for (int64_t n = 0; n < plan->input->repairs.count; n++) {
        bmi_repair repair = plan->input->repairs.items[n];
        if (!(plan->outdated_repairs >> repair.kind & 1)) {
            repair.message = bmi_arena_text(&model->arena, repair.message, strlen(repair.message));
            BMI_TRY(repair.message ? BMI_PUSH(&model->repairs, repair) : BM_ERROR_MEMORY);
        }
    }
    return BM_OK;
}

static bm_status keep_blocks(bm_builder *builder, const bmi_derivation *plan)
{
    const bm_model *input = plan->input;
    builder->model->format = input->format;
    bmi_builder_expect_bare_faces(builder);
    for (int64_t n = 0; n < input->blocks.count; n++) {
        const bm_block *block = &input->blocks.items[n];
        bm_block_spec spec = bmi_describe_block(block);
        spec.name = block->unnamed ? NULL : block->name;
        BMI_TRY(add_block(builder, plan, block, spec));
    }
    for (int64_t n = 0; n < input->hexas.count; n++) {
        bm_hexa_spec spec = bmi_describe_hexa(&input->hexas.items[n]);
        BMI_TRY(bm_builder_add_hexa(builder, &spec));
    }
    return keep_repairs(builder->model, plan);
}

static bm_status fill(bm_builder *builder, void *payload)
{
    const bmi_derivation *plan = payload;
    if (plan->layout) {
        BMI_TRY(bmi_add_laid_blocks(builder, plan->layout));
        return plan->add_patches ? plan->add_patches(builder, plan->payload)
                                 : bmi_add_laid_patches(builder, plan->layout);
    }
    builder->model->length_unit = plan->input->length_unit;
    if (plan->resampling) {
        BMI_TRY(bmi_add_resampled_blocks(builder, plan->input, plan->resampling));
        return plan->add_patches
                   ? plan->add_patches(builder, plan->payload)
                   : bmi_add_resampled_patches(builder, plan->input, plan->resampling);
    }
    BMI_TRY(plan->map ? BM_OK : keep_blocks(builder, plan));
    for (int64_t n = 0; plan->map && n < plan->map->block_count; n++) {
        BMI_TRY(add_mapped_block(builder, plan, n));
    }
    if (plan->add_patches) {
        return plan->add_patches(builder, plan->payload);
    }
    if (plan->map) {
        return bmi_add_mapped_patches(builder, plan->input, plan->map);
    }
    BMI_TRY(bmi_builder_copy_connections(builder, plan->input));
    return bmi_builder_copy_boundaries(builder, plan->input);
}

static bm_status carry_data(const bmi_derivation *plan, const bm_context *context, bm_model *result)
{
    if (plan->layout) {
        return bmi_carry_laid_data(plan->layout, result, context);
    }
    if (plan->resampling) {
        return bmi_carry_resampled_data(plan->input, plan->resampling, result, context);
    }
    bmi_watch watch;
    BMI_TRY(bmi_carry_solutions(plan->input, plan->map, result, bmi_watch_start(&watch, context)));
    if (!plan->map) {
        return bmi_attachments_follow(plan->input, result, 0, context);
    }
    BMI_TRY(bmi_attachments_follow(plan->input, result, BM_CHANGE_REGROUPED, context));
    result->origin.has_more |= watch.warned;
    return bmi_warn_of_iblank_seams(plan->input, plan->map, result, context);
}

bm_status bmi_derive(const bmi_derivation *plan, const bm_context *context, bm_model **result)
{
    bmi_derivation own = *plan;
    BMI_TRY(bmi_build_model(fill, &own, context, result));
    bm_status status = carry_data(plan, context, *result);
    status = status == BM_OK ? bmi_drop_outdated_measures(plan, *result, context) : status;
    return bmi_keep_if_ok(status, result);
}
