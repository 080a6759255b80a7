/* Reads the settings of a picture. */
#include "picture.h"

#include "support/number/number.h"

enum { SMALLEST_SIZE = 100, LARGEST_SIZE = 8000 };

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
    double box[6] = {0};
    if (window && !parse_reals(window, 6, box)) {
        return BMI_FAIL(BM_ERROR_ARGUMENT,
                        "the window needs 6 numbers with commas between, not '%s'", window);
    }
    options->has_window = window;
    options->window = BMI_NO_AABB;
    bmi_aabb_add(&options->window, (bmi_vec){box[0], box[1], box[2]});
    bmi_aabb_add(&options->window, (bmi_vec){box[3], box[4], box[5]});
    const char *text = bm_job_setting(job, "size");
    double size = BMI_USUAL_PICTURE_SIZE;
    if (text && !(parse_reals(text, 1, &size) && size >= SMALLEST_SIZE && size <= LARGEST_SIZE)) {
        return BMI_FAIL(BM_ERROR_ARGUMENT, "the size needs a number from %d to %d, not '%s'",
                        SMALLEST_SIZE, LARGEST_SIZE, text);
    }
    options->size = (int)size;
    return BM_OK;
}

/* Levels or ranks pick the colours if there are any. */
static bm_status choose_key(const bm_job *job, const bm_model *model, bmi_picture_options *options)
{
    static const char *const keys[] = {"block", "level", "rank"};
    bool has[] = {true, false, model->rank_count > 0};
    for (int64_t n = 0; n < model->blocks.count; n++) {
        has[BMI_BY_LEVEL] |= model->blocks.items[n].level >= 0;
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
    const char *view = bm_job_setting(job, "view");
    *options = (bmi_picture_options){.has_view = view};
    BMI_TRY(view ? look_from(view, options) : BM_OK);
    BMI_TRY(read_numbers(job, options));
    return choose_key(job, model, options);
}
