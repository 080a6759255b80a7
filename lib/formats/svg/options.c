/* Reads the settings of a picture, and suits those that are not given to the model. */
#include "picture.h"

#include "support/number/number.h"
#include "support/text/listing.h"

enum { DEFAULT_SIZE = 900, SMALLEST_SIZE = 100, LARGEST_SIZE = 8000 };

/* Whether a text is `count` numbers with commas between. */
static bool parse_reals(const char *text, int count, double *values)
{
    const char *end = text + strlen(text);
    for (int n = 0; n < count; n++) {
        text = bmi_parse_real(text + strspn(text, " "), end, &values[n]);
        if (!text || *text++ != (n + 1 < count ? ',' : '\0')) {
            return false;
        }
    }
    return true;
}

static bm_status look_from(const char *side, bmi_picture_options *options)
{
    static const char *const sides[][2] = {{"x", "0,0"},     {"-x", "180,0"}, {"y", "90,0"},
                                           {"-y", "-90,0"},  {"z", "-90,90"}, {"-z", "-90,-90"},
                                           {"iso", "-55,28"}};
    const char *text = side;
    for (int64_t n = 0; n < BMI_COUNT_OF(sides); n++) {
        text = strcmp(side, sides[n][0]) == 0 ? sides[n][1] : text;
    }
    double angles[2];
    if (!parse_reals(text, 2, angles)) {
        return BMI_FAIL(BM_ERROR_ARGUMENT,
                        "the view needs x, y, z, -x, -y, -z, iso or two angles, not '%s'", side);
    }
    options->azimuth = angles[0];
    options->elevation = angles[1];
    return BM_OK;
}

static bm_status read_numbers(const bm_job *job, bmi_picture_options *options)
{
    const char *window = bm_job_setting(job, "window");
    options->has_window = window;
    if (window && !parse_reals(window, 6, options->window)) {
        return BMI_FAIL(BM_ERROR_ARGUMENT,
                        "the window needs 6 numbers with commas between, not '%s'", window);
    }
    const char *text = bm_job_setting(job, "size");
    double size = DEFAULT_SIZE;
    if (text && !(parse_reals(text, 1, &size) && size >= SMALLEST_SIZE && size <= LARGEST_SIZE)) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "the size needs a number from %d to %d, not '%s'",
                        SMALLEST_SIZE, LARGEST_SIZE, text);
    }
    options->size = (int)size;
    return BM_OK;
}

bool bmi_picture_hides(const bmi_picture_options *options, const char *condition)
{
    const char *name;
    for (int32_t at = 0; (name = bmi_job_next_setting(options->job, "hide", &at));) {
        if (strcmp(name, condition) == 0) {
            return true;
        }
    }
    return false;
}

static bm_status check_name(const bm_model *model, const char *name)
{
    for (int64_t n = 0; n < model->conditions.count; n++) {
        if (strcmp(model->conditions.items[n]->name, name) == 0) {
            return BM_OK;
        }
    }
    return BMI_FAIL(BM_ERROR_DATA, "the grid has no condition '%.200s'", name);
}

/* Many solvers take a 2-D grid as a volume that is one cell thick. */
static bool is_one_cell_thick(const bm_model *model)
{
    for (int64_t n = 0; n < model->blocks.count; n++) {
        const int64_t *size = model->blocks.items[n].size;
        if ((size[0] == 2) + (size[1] == 2) + (size[2] == 2) != 1 ||
            bm_block_dimension(&model->blocks.items[n]) < 3) {
            return false;
        }
    }
    return true;
}

/* Levels or ranks pick the colours if there are any. */
static bm_status choose_key(const bm_job *job, const bm_model *model, bmi_picture_options *options)
{
    static const char *const keys[] = {"block", "level", "rank"};
    bool has[] = {true, false, model->rank_count > 0};
    for (int64_t n = 0; n < model->blocks.count; n++) {
        has[BMI_PLOT_BY_LEVEL] |= model->blocks.items[n].level >= 0;
    }
    const char *given = bm_job_setting(job, "color");
    for (int n = 0; n < 3; n++) {
        options->key =
            (given ? strcmp(given, keys[n]) == 0 : has[n]) ? (bmi_colour_key)n : options->key;
    }
    return has[options->key] ? BM_OK
                             : BMI_FAIL(BM_ERROR_DATA, "the grid has no %ss to colour by", given);
}

bm_status bmi_picture_options_read(const bm_job *job, const bm_model *model,
                                   bmi_picture_options *options)
{
    bool is_slab = is_one_cell_thick(model);
    *options = (bmi_picture_options){
        .job = job,
        .fill = bmi_job_setting_is(job, "fill", "none")    ? BMI_PLOT_FILL_NONE
                : bmi_job_setting_is(job, "fill", "color") ? BMI_PLOT_FILL_BLOCK
                                                           : BMI_PLOT_FILL_CONDITION,
        .mesh_lines = is_slab || bmi_job_setting_is(job, "mesh-lines", "yes")};
    BMI_TRY(read_numbers(job, options));
    BMI_TRY(choose_key(job, model, options));
    const char *name;
    for (int32_t at = 0; (name = bmi_job_next_setting(job, "hide", &at));) {
        BMI_TRY(check_name(model, name));
    }
    const char *view = bm_job_setting(job, "view");
    if (!view) {
        double b[6];
        BMI_TRY(bm_model_bounds(model, job->context, b));
        double flat = (is_slab ? 1e-3 : 1e-9) * (b[3] - b[0] + b[4] - b[1] + b[5] - b[2]);
        view = b[5] - b[2] <= flat   ? "z"
               : b[4] - b[1] <= flat ? "-y"
               : b[3] - b[0] <= flat ? "x"
                                     : "iso";
    }
    return look_from(view, options);
}
