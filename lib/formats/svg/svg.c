#include "svg.h"
#include "picture.h"

static bm_status draw(bm_job *job, bmi_scene *scene)
{
    BMI_TRY(bmi_picture_options_read(job, scene->model, &scene->options));
    BMI_TRY(bmi_scene_survey(scene));
    BMI_TRY(bmi_scene_choose(scene));
    BMI_TRY(bmi_job_open_sink(job, job->path, &scene->out.sink));
    return bmi_sink_close(scene->out.sink, bmi_scene_draw(scene));
}

static bm_status write_svg(bm_job *job, const bm_model *model)
{
    job->is_picture = true;
    BMI_TRY(bmi_require_points(model, "a picture"));
    bmi_scene scene = {.model = model, .job = job};
    bm_status status = draw(job, &scene);
    bmi_scene_free(&scene);
    return status;
}

static const bm_setting settings[] = {
    {"frame", "auto|all", "Writing: by default, auto, an external grid is framed on its walls."},
    {"only", NULL, "Writing: a condition to frame, leaving out the others; may be repeated."},
    {"labels", "yes|no", "Writing: whether blocks and faces are named; by default no."},
    {"view", NULL, "Writing: look from x, y, z, -x, -y, -z, iso, or AZIMUTH,ELEVATION in degrees."},
    {"window", NULL, "Writing: zoom in on the box X0,Y0,Z0,X1,Y1,Z1."},
    {"color", "block|level|rank",
     "Writing: what colours the blocks; by default rank or level, if any."},
    {"fill", "condition|color|none", "Writing: how boundaries are shaded; by default condition."},
    {"hide", NULL, "Writing: a condition whose boundaries are left out; may be repeated."},
    {"mesh-lines", "yes|no", "Writing: whether the mesh is drawn on the boundaries of volumes."},
    {"size", NULL, "Writing: the picture's longer side in pixels; by default 900."},
    {NULL, NULL, NULL},
};

const bm_format bmi_svg_format = {
    .struct_size = sizeof(bm_format),
    .version = BM_PLUGIN_VERSION,
    .name = "svg",
    .description = "A picture of the blocks and boundaries",
    .suffixes = ".svg",
    .settings = settings,
    .write = write_svg,
};
