/* Puts a grid file and its map together. A map can also be read or written alone. */
#include "formats/plot3d/plot3d.h"

#include "formats/plot3d/choice.h"
#include "formats/plot3d/connectivity.h"
#include "formats/plot3d/map_files.h"
#include "formats/plot3d/paths.h"
#include "formats/plot3d/solution/solution.h"
#include "model/model.h"

static bm_status read_grid(const bm_job *job, bmi_plot3d_content *content)
{
    bmi_plot3d_layout requested;
    BMI_TRY(bmi_plot3d_requested_layout(job, &requested));
    bool restricted = bmi_plot3d_is_restricted(&requested);
    if (requested.text == BMI_PLOT3D_ANY) {
        char head[BMI_PLOT3D_SNIFFED_BYTES];
        int64_t size = bmi_min(sizeof head, bmi_file_size(job->file));
        BMI_TRY(bmi_file_read(job->file, 0, head, size));
        requested.text = bmi_plot3d_is_text(head, size);
    }
    bm_status status =
        (requested.text ? bmi_plot3d_read_text : bmi_plot3d_read_binary)(job, requested, content);
    return restricted && status == BM_ERROR_DATA ? bmi_explain(status, "with the settings given")
                                                 : status;
}

static bm_status read_files(bm_job *job, bmi_plot3d_content *content, bm_builder *builder)
{
    bool mapped;
    BMI_TRY(read_grid(job, content));
    BMI_TRY(bmi_plot3d_note_order(builder, (bmi_order)content->layout.order));
    BMI_TRY(bmi_plot3d_open_with_map(job, &content->grid, builder, &mapped));
    /* A map speaks for Plot3D against GridPro, but for none of its own orders. */
    if (!mapped || content->rival.order != BMI_ORDER_GRIDPRO) {
        bmi_plot3d_warn_of_rival(job, content);
    }
    return BM_OK;
}

static bm_status read_plot3d(bm_job *job, bm_builder *builder)
{
    bool is_map;
    BMI_TRY(bmi_plot3d_is_map(job, &is_map));
    if (is_map) {
        return bmi_plot3d_open_map(job, builder);
    }
    bmi_plot3d_content content = {0};
    bm_status status = read_files(job, &content, builder);
    bmi_source_list_free(&content.grid);
    return status;
}

/* Whether a map would say more than the sizes of the blocks. */
static bool needs_map(const bm_model *model)
{
    bool needed = model->connections.count > 0 || model->rank_count > 0 ||
                  model->conditions.count > 1 || model->conditions.items[0] != &bmi_unspecified;
    for (int64_t n = 0; !needed && n < model->blocks.count; n++) {
        const bm_block *block = &model->blocks.items[n];
        needed = !block->unnamed || *block->label || block->level >= 0;
    }
    for (int64_t n = 0; !needed && n < model->boundaries.count; n++) {
        const bmi_patch_info *info = model->boundaries.items[n].patch.info;
        needed = *info->name || *info->label || info->surface != 0;
    }
    return needed;
}

static bm_status write_map_alone(bm_job *job, const bm_model *model, bmi_map_form form)
{
    bool has_points = bm_model_has_points(model);
    if (model->solutions && job->fill) {
        return BMI_FAIL(BM_ERROR_UNSUPPORTED, "a map cannot hold solutions; name a grid (.x)");
    }
    if (has_points || model->solutions) {
        bmi_job_warn(job, "left out, because a %s cannot hold them: %s",
                     form == BMI_MAP_NEUTRAL ? "neutral map" : "generic .inp",
                     !model->solutions ? "coordinates"
                     : has_points      ? "coordinates, the solutions"
                                       : "the solutions");
    }
    return bmi_plot3d_write_map(job, model, form, job->path, &(const char *){0});
}

static bm_status write_plot3d(bm_job *job, const bm_model *model)
{
    const char *wanted = bm_job_setting(job, "connectivity");
    wanted = wanted ? wanted : bmi_job_setting_is(job, "nmf", "no") ? "none" : "nmf";
    bool with_nmf = strcmp(wanted, "nmf") == 0;
    bool with_inp = strcmp(wanted, "inp") == 0;
    if (!with_nmf && !with_inp && strcmp(wanted, "none") != 0) {
        return BMI_FAIL(
            BM_ERROR_ARGUMENT,
            "in writing, the setting connectivity must be one of nmf|inp|none, not '%s'", wanted);
    }
    if (bmi_plot3d_is_named_map(job->path) || bmi_plot3d_is_named_inp(job->path)) {
        return write_map_alone(
            job, model, bmi_plot3d_is_named_map(job->path) ? BMI_MAP_NEUTRAL : BMI_MAP_GENERIC);
    }
    BMI_TRY(bmi_plot3d_write_grid(job, model));
    bool is_stream = bmi_is_stream(job->path);
    if ((is_stream || (!with_nmf && !with_inp)) && needs_map(model)) {
        bmi_job_warn(job,
                     "left out, because no neutral map is written: joins, conditions and names");
    }
    if (is_stream) {
        return BM_OK;
    }
    BMI_TRY(bmi_plot3d_replace_maps(job, model, BMI_MAP_NEUTRAL, with_nmf));
    return with_inp ? bmi_plot3d_replace_maps(job, model, BMI_MAP_GENERIC, true) : BM_OK;
}

const bm_format bmi_plot3d_format = {
    .struct_size = sizeof(bm_format),
    .version = BM_PLUGIN_VERSION,
    .holds = BM_HOLDS_CONNECTIONS | BM_HOLDS_PERIODIC | BM_HOLDS_CONDITIONS |
             BM_HOLDS_VOLUME_CONDITIONS | BM_HOLDS_LABELS | BM_HOLDS_SURFACES | BM_HOLDS_IBLANK |
             BM_HOLDS_LEVELS | BM_HOLDS_RANKS | BM_HOLDS_CONNECTION_CONDITIONS |
             BM_HOLDS_SOLUTIONS | BM_HOLDS_CONSTANTS,
    .name = "plot3d",
    .description = "Plot3D grid, text or binary, with its neutral map or .inp file",
    .suffixes = ".xyz .x .p3d .p3dfmt .fmt .g .xyz.gz .x.gz .p3d.gz .p3dfmt.gz .fmt.gz .g.gz "
                ".nmf .inp",
    .settings = bmi_plot3d_settings,
    .probe = bmi_plot3d_probe,
    .read = read_plot3d,
    .write = write_plot3d,
};
