/* The format's table, and the choice between a blocking and a grid. */
#include "formats/yaml/yaml.h"

#include "formats/common/blockings.h"
#include "formats/yaml/grid.h"
#include "formats/yaml/recipe.h"
#include "formats/yaml/version.h"
#include "ops/mesher/mesher.h"
#include "support/text/text.h"
#include "support/text/words.h"

static bool starts_with_our_key(bmi_text *text)
{
    static const bmi_syntax syntax = {{"#", "%"}, .singles = "{:", .quotes = "\"'"};
    bmi_text_set_syntax(text, &syntax);
    bmi_text_accept(text, "---");
    bmi_text_accept(text, "{");
    return bmi_text_accept(text, "blockmesh") && bmi_text_accept(text, ":");
}

static int32_t probe(const char *path, const char *head, int64_t head_size, int64_t file_size)
{
    (void)file_size;
    bmi_text *text = bmi_text_open_head(head, head_size, &(bmi_syntax){0});
    bool ours = text && starts_with_our_key(text);
    bmi_text_close(text, BM_OK);
    bool named = bmi_ends_ignoring_case(path, ".yaml") || bmi_ends_ignoring_case(path, ".yml");
    return ours ? BM_PROBE_CERTAIN : named ? BM_PROBE_MAYBE : BM_PROBE_NO;
}

static bm_status refuse_meshing(const bm_job *job)
{
    static const bm_setting meshing[] = {BMI_BLOCKING_SETTINGS};
    for (int64_t n = 0; n < BMI_COUNT_OF(meshing); n++) {
        if (bm_job_setting(job, meshing[n].name)) {
            return BMI_FAIL_IN(BM_ERROR_UNSUPPORTED, job->path,
                               "the setting %s is for a blocking, but this file holds a grid",
                               meshing[n].name);
        }
    }
    return BM_OK;
}

static bm_status read_document(bm_job *job, const bmi_yaml *yaml, bm_builder *builder)
{
    BMI_TRY(bmi_yaml_read_head(yaml, builder));
    if (bmi_yaml_find(&yaml->root, "vertices") || bmi_yaml_find(&yaml->root, "hexas")) {
        return bmi_yaml_read_recipe(job, yaml, builder);
    }
    BMI_TRY(refuse_meshing(job));
    return bmi_yaml_read_grid(job, yaml, builder);
}

static bm_status read_yaml(bm_job *job, bm_builder *builder)
{
    bmi_yaml yaml;
    BMI_TRY(bmi_yaml_read(job->file, job->context, &yaml));
    bm_status status = read_document(job, &yaml, builder);
    bmi_yaml_free(&yaml);
    return status;
}

/* The blocking says all there is to a model only until an operation has worked on it. */
static bool writes_blocking(const bm_job *job, const bm_model *model)
{
    const bmi_mesh_recipe *recipe = bmi_model_recipe(model);
    return bmi_job_setting_is(job, "content", "blocking") ||
           (!bmi_job_setting_is(job, "content", "grid") && model->as_read && recipe &&
            !recipe->by_output_block && !model->solutions);
}

static bm_status write_document(bm_job *job, const bm_model *model, bmi_emitter *out)
{
    bool blocking = writes_blocking(job, model);
    if (blocking && model->solutions) {
        bm_job_warn(job, "left out, because a blocking cannot hold them: the solutions");
    }
    bmi_yaml_companion companion = {0};
    BMI_TRY(bmi_yaml_write_companion(job, blocking ? NULL : model, &companion));
    bmi_yaml_write_head(model, blocking, out);
    BMI_TRY(blocking ? bmi_yaml_write_recipe(job, model, out)
                     : bmi_yaml_write_grid(job, model, companion, out));
    bmi_sink_char(out->sink, '\n');
    return out->status;
}

static bm_status write_yaml(bm_job *job, const bm_model *model)
{
    bmi_emitter out = {0};
    BMI_TRY(bmi_job_open_sink(job, job->path, &out.sink));
    bm_status status = write_document(job, model, &out);
    free(out.utf8.items);
    return bmi_sink_close(out.sink, status);
}

static const bm_setting settings[] = {
    BMI_BLOCKING_SETTINGS,
    {"content", "auto|blocking|grid",
     "writing: what to store; by default a blocking only if it is still as it was read"},
    {NULL, NULL, NULL},
};

const bm_format bmi_yaml_format = {
    .struct_size = sizeof(bm_format),
    .version = BM_PLUGIN_VERSION,
    .holds = BM_HOLDS_CONNECTIONS | BM_HOLDS_PERIODIC | BM_HOLDS_CONDITIONS |
             BM_HOLDS_VOLUME_CONDITIONS | BM_HOLDS_LABELS | BM_HOLDS_SURFACES | BM_HOLDS_IBLANK |
             BM_HOLDS_LEVELS | BM_HOLDS_RANKS | BM_HOLDS_CONNECTION_CONDITIONS |
             BM_HOLDS_HIERARCHIES | BM_HOLDS_HEXAS | BM_HOLDS_LENGTH_UNIT | BM_HOLDS_SOLUTIONS |
             BM_HOLDS_RIND | BM_HOLDS_CONSTANTS,
    .name = "yaml",
    .description = "libblockmesh's own: a blocking, or a whole grid beside its coordinates",
    .suffixes = ".yaml .yml",
    .settings = settings,
    .probe = probe,
    .read = read_yaml,
    .write = write_yaml,
};
