#include "model/derive/unsplit.h"

#include "model/attachment.h"
#include "model/builder/builder.h"
#include "model/derive/derive.h"
#include "model/solution/solution.h"

#include <blockmesh/block.h>
#include <blockmesh/split.h>

#include <stddef.h>

/* Takes the outline's place once the pieces have been edited. */
static const max_align_t OUTDATED;

static void release_outline(void *outline)
{
    bm_model_free(outline == &OUTDATED ? NULL : outline);
}

static bm_status follow(const void *outline, const bm_change *change, void **carried)
{
    (void)outline;
    (void)change;
    *carried = (void *)&OUTDATED;
    return BM_OK;
}

bm_status bmi_attach_split_input(bm_model *outline, bm_model *pieces)
{
    static const bm_attachment_spec spec = {.struct_size = sizeof spec,
                                            .key = BMI_SPLIT_INPUT_KEY,
                                            .release = release_outline,
                                            .follow = follow,
                                            .follows = UINT64_MAX};
    return bmi_model_attach(pieces, &spec, outline);
}

/* `payload` has a source for each block, or is NULL for none. */
static void replace_source(const bm_block *block, bm_block_spec *spec, void *payload)
{
    bm_source **sources = payload;
    spec->source = sources ? sources[bmi_block_index(block)] : NULL;
}

bm_status bmi_remember_split_input(const bm_model *input, bm_model *pieces)
{
    bm_model *outline;
    BMI_TRY(bmi_derive(&(bmi_derivation){.input = input, .edit_block = replace_source}, NULL,
                       &outline));
    outline->origin.has_more |= outline->solutions != NULL;
    bmi_model_free_solutions(outline);
    bmi_model_detach(outline, BMI_SPLIT_INPUT_KEY); /* or splits of splits would pile up */
    return bmi_attach_split_input(outline, pieces);
}

/* Pieces come in the order of their blocks, so each block has a run of `parts`. */
static bm_status view_pieces(const bm_model *model, const bm_model *outline, bmi_source_part *parts,
                             bm_source **sources)
{
    for (int64_t first = 0, n = 0; n < model->blocks.count; n++) {
        const bm_block *piece = &model->blocks.items[n];
        int64_t block;
        int64_t next = -1;
        BMI_TRY(bm_block_source(piece, &block, &parts[n].range));
        BMI_TRY(n + 1 < model->blocks.count ? bm_block_source(piece + 1, &next, NULL) : BM_OK);
        parts[n].source = piece->source;
        parts[n].to_source = bmi_align(bmi_identity(), parts[n].range, (int64_t[3]){0});
        if (next != block) {
            BMI_TRY(bmi_source_from_parts(outline->blocks.items[block].size, &parts[first],
                                          n + 1 - first, &sources[block]));
            first = n + 1;
        }
    }
    return BM_OK;
}

bm_status bm_unsplit(const bm_model *model, const bm_context *context, bm_model **result)
{
    BMI_REQUIRE(result);
    *result = NULL;
    BMI_REQUIRE(model);
    void *data;
    BMI_TRY(bmi_model_attached(model, BMI_SPLIT_INPUT_KEY, &data));
    if (data == &OUTDATED) {
        bmi_warn(context, "the model was edited after its split, so its pieces cannot be put back "
                          "together; edit the grid before it is split");
    }
    if (!data || data == &OUTDATED) {
        return BM_OK;
    }
    const bm_model *outline = data;
    bm_source **sources;
    bmi_source_part *parts;
    BMI_TRY(BMI_NEW_ZEROED(sources, outline->blocks.count));
    bm_status status = BMI_NEW(parts, model->blocks.count);
    if (status == BM_OK && bm_model_has_points(model)) {
        status = view_pieces(model, outline, parts, sources);
    }
    bmi_derivation plan = {.input = outline, .edit_block = replace_source, .payload = sources};
    status = status == BM_OK ? bmi_derive(&plan, context, result) : status;
    if (status == BM_OK) {
        (*result)->length_unit = model->length_unit;
    }
    for (int64_t n = 0; n < outline->blocks.count; n++) {
        bm_source_release(sources[n]);
    }
    free(sources);
    free(parts);
    return status;
}
