#include "formats/gridpro/grid.h"

#include "formats/common/chunks.h"
#include "model/source/source.h"

/* Points that are fetched at a time. Most files have i fastest, and so are read across their rows;
 * large chunks keep those reads long. From memory, small ones stay in the cache. */
enum { CHUNK_FROM_MEMORY = 1 << 14, CHUNK_FROM_ELSEWHERE = 1 << 20 };

static bm_status write_block(bmi_sink *sink, bmi_chunks *chunks, const bm_block *block, bool binary)
{
    bmi_sink_integer(sink, block->size[0]);
    bmi_sink_field(sink, block->size[1], 0);
    bmi_sink_field(sink, block->size[2], 0);
    bmi_sink_char(sink, '\n');
    chunks->most_points = block->source->arrays ? CHUNK_FROM_MEMORY : CHUNK_FROM_ELSEWHERE;
    bmi_chunks_start(chunks, block, bmi_block_range(block), &bmi_coordinates,
                     BMI_BY_POINT_K_FASTEST);
    while (bmi_chunks_next(chunks)) {
        if (binary) {
            bmi_sink_bytes(sink, chunks->values.items, chunks->count * (int64_t)sizeof(double));
        } else {
            bmi_sink_reals(sink, chunks->values.items, chunks->count, 3);
        }
        BMI_TRY(bmi_sink_status(sink));
    }
    bmi_sink_text(sink, binary ? "\n" : "");
    return chunks->status;
}

bm_status bmi_gp_write_grid(bmi_sink *sink, const bm_model *model, bool binary, const bm_job *job)
{
    bmi_chunks chunks = {.job = job, .total = model->point_count};
    bmi_sink_text(sink, "# " BMI_GP_SIGNATURE "\n");
    bm_status status = BM_OK;
    for (int64_t n = 0; status == BM_OK && n < model->blocks.count; n++) {
        status = write_block(sink, &chunks, &model->blocks.items[n], binary);
    }
    free(chunks.values.items);
    return status;
}
