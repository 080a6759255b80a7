/* Between a job and the mesher: a reader's settings become mesh options, and a writer gets the
 * model's blocking. */
#include "formats/common/blockings.h"

#include "model/model.h"
#include "support/number/number.h"

bm_status bmi_job_add_blocking(bm_job *job, bm_builder *builder, bm_blocking *blocking,
                               const char *geometry)
{
    bm_mesh_options options = {.refine = 1};
    const char *chosen = bm_job_setting(job, "geometry");
    const char *factor = bm_job_setting(job, "refine");
    const char *last = factor ? factor + strlen(factor) : NULL;
    if (factor && bmi_parse_real(factor, last, &options.refine) != last) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "the setting refine needs a number, not '%s'", factor);
    }
    options.geometry = chosen ? chosen : geometry;
    options.blocks =
        bmi_job_setting_is(job, "blocks", "output") ? BM_MESH_OUTPUT_BLOCKS : BM_MESH_SUPERBLOCKS;
    bm_job_skip_connect(job);
    BMI_TRY(bmi_blocking_seal(blocking));
    bmi_mesh_recipe recipe = {.blocking = blocking, .geometry_formats = bmi_geometry_formats};
    return bmi_mesh_with_options(builder, recipe, &options, job->context);
}

/* Whether meshing the recipe again could give this condition. */
static bool gives_condition(const bmi_mesh_recipe *recipe, const bm_condition *condition)
{
    const bm_blocking *blocking = recipe->blocking;
    bool usual =
        !strcmp(condition->type, BM_UNSPECIFIED) || !strcmp(condition->type, BM_INTERBLOCK);
    if (condition->id >= 1 && condition->id <= blocking->families.count) {
        const bmi_family *family = &blocking->families.items[condition->id - 1];
        return strcmp(family->name, condition->name) == 0 &&
               (family->type ? strcmp(family->type, condition->type) == 0 : usual);
    }
    return usual && (!strcmp(condition->name, BM_UNSPECIFIED) ||
                     !strcmp(condition->name, BMI_UNEQUAL_NAME) ||
                     (recipe->geometry &&
                      bmi_geometry_family_named(recipe->geometry, condition->name) >= 0));
}

bm_status bmi_job_blocking(const bm_job *job, const bm_model *model, const bm_blocking **blocking)
{
    const bmi_mesh_recipe *recipe;
    BMI_TRY(bmi_blame(bmi_require_recipe(model, "this format", &recipe), job->path, -1, -1));
    *blocking = recipe->blocking;
    for (int64_t n = 0; n < model->conditions.count; n++) {
        if (!gives_condition(recipe, model->conditions.items[n])) {
            bmi_job_warn(
                job, "left out, because they are no part of the blocking: conditions such as '%s'",
                model->conditions.items[n]->name);
            break;
        }
    }
    return BM_OK;
}

const char *bmi_model_geometry_path(const bm_model *model)
{
    const bmi_mesh_recipe *recipe = bmi_model_recipe(model);
    return recipe && recipe->geometry ? recipe->geometry->path : NULL;
}

bool bmi_blocking_lacks_unit(const bm_model *model)
{
    const bmi_mesh_recipe *recipe = bmi_model_recipe(model);
    return model->length_unit > 0 &&
           !(recipe && recipe->geometry && recipe->geometry->length_unit == model->length_unit);
}
