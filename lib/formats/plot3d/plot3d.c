#include "formats/plot3d/plot3d.h"

#include "formats/plot3d/grid.h"
#include "model/derive.h"

static bm_status read_grid(const bm_job *job, bmi_plot3d_grid *grid)
{
    bmi_plot3d_layout wish;
    BMI_TRY(bmi_plot3d_wish(job, &wish));
    if (wish.text == BMI_PLOT3D_ANY) {
        char head[64];
        int64_t size = bmi_min(sizeof head, bmi_file_size(job->file));
        BMI_TRY(bmi_file_read(job->file, 0, head, size));
        wish.text = bmi_plot3d_is_text(head, size);
    }
    return wish.text ? bmi_plot3d_read_text(job, wish, grid)
                     : bmi_plot3d_read_binary(job, wish, grid);
}

static bm_status add_blocks(const bmi_plot3d_grid *grid, bm_builder *builder)
{
    for (int64_t n = 0; n < grid->count; n++) {
        bm_block_spec spec = bmi_block_spec();
        spec.source = grid->items[n];
        memcpy(spec.size, spec.source->size, sizeof spec.size);
        BMI_TRY(bm_builder_add_block(builder, &spec));
    }
    return BM_OK;
}

static bm_status read_plot3d(bm_job *job, bm_builder *builder)
{
    bmi_plot3d_grid grid = {0};
    bm_status status = read_grid(job, &grid);
    if (status == BM_OK) {
        status = add_blocks(&grid, builder);
    }
    for (int64_t n = 0; n < grid.count; n++) {
        bm_source_release(grid.items[n]);
    }
    free(grid.items);
    return status;
}

const bm_format bmi_plot3d_format = {
    .struct_size = sizeof(bm_format),
    .version = BM_PLUGIN_VERSION,
    .name = "plot3d",
    .description = "Plot3D grid, text or binary, with a neutral map file (.nmf)",
    .suffixes = ".xyz .x",
    .settings = bmi_plot3d_settings,
    .probe = bmi_plot3d_probe,
    .read = read_plot3d,
};
