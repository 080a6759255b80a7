#include "svg.h"
#include "picture.h"

static bm_status write_svg(bm_job *job, const bm_model *model)
{
    job->is_picture = true;
    BMI_TRY(bmi_require_points(model, "a picture"));
    bmi_picture_options options;
    BMI_TRY(bmi_picture_options_read(job, model, &options));
    bmi_sink *sink;
    BMI_TRY(bmi_job_open_sink(job, job->path, &sink));
    return bmi_sink_close(sink, bmi_scene_draw(model, &options, job, sink));
}

static const bm_setting settings[] = {
    {"view", NULL, "Writing: look from x, y, z, -x, -y, -z, iso, or AZIMUTH,ELEVATION in degrees."},
    {"window", NULL, "Writing: zoom in on the box X0,Y0,Z0,X1,Y1,Z1."},
    {"color", "block|level|rank", "Writing: what colours the blocks; by default the last it has."},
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
