#include "formats/plot3d/solution/names.h"

#include "formats/common/columns.h"
#include "formats/plot3d/paths.h"
#include "support/integer.h"

#include <stdio.h>

static const char *const first_constants[] = {"Mach", "Alpha", "Reynolds", "Time", "GAMINF", "BETA",
                                              "TINF", "IGAM",  "HTINF",    "HT1",  "HT2"};
static const char *const last_constants[] = {"FSMACH", "TVREF", "DTVREF"};

static bmi_q_name plain(const char *text)
{
    bmi_q_name name;
    snprintf(name.text, sizeof name.text, "%s", text);
    return name;
}

static bmi_q_name numbered(const char *text, int64_t number)
{
    bmi_q_name name;
    snprintf(name.text, sizeof name.text, "%s%" PRId64, text, number);
    return name;
}

int64_t bmi_q_constant_count(bmi_q_kind kind, int64_t species)
{
    if (kind == BMI_Q_OVERFLOW) {
        return BMI_COUNT_OF(first_constants) + bmi_max(2, species) + BMI_COUNT_OF(last_constants);
    }
    return kind == BMI_Q_PLAIN ? BMI_Q_PLAIN_CONSTANTS : 0;
}

bmi_q_name bmi_q_constant_name(int64_t species, int64_t n)
{
    int64_t gas = n - BMI_COUNT_OF(first_constants);
    int64_t gases = bmi_max(2, species);
    return gas < 0       ? plain(first_constants[n])
           : gas < gases ? numbered("RGAS", gas + 1)
                         : plain(last_constants[gas - gases]);
}

bmi_q_name bmi_q_array_name(int dimensions, int64_t species, int64_t n)
{
    static const char *const names[] = {
        "Density",          "MomentumX", "MomentumY", "MomentumZ", "EnergyStagnationDensity",
        "SpecificHeatRatio"};
    n += n > dimensions ? 3 - dimensions : 0;
    int64_t more = n - BMI_COUNT_OF(names);
    return more < 0         ? plain(names[bmi_max(n, 0)])
           : more < species ? numbered("Species", more + 1)
                            : numbered("Turbulence", more - species + 1);
}

/* What follows a semicolon names a vector that starts here. */
static bm_status add_line(const char *line, bmi_names *names)
{
    line += strspn(line, " \t");
    size_t length = strcspn(line, ";\x1a");
    while (length > 0 && strchr(" \t", line[length - 1])) {
        length--;
    }
    if (length == 0) {
        return BM_OK;
    }
    char *name = bmi_format_text("%.*s", (int)bmi_min((int64_t)length, BMI_LONGEST_WORD), line);
    bm_status status = name ? bmi_add_column(names, name) : BM_ERROR_MEMORY;
    free(name);
    return status;
}

bm_status bmi_q_read_names(const char *path, const bm_context *context, bmi_names *names)
{
    bmi_text *text;
    BMI_TRY(bmi_text_open_path(path, &(bmi_syntax){0}, context, &text));
    bm_status status = BM_OK;
    for (const char *line; status == BM_OK && names->entries.count <= BMI_Q_MOST_ARRAYS &&
                           (line = bmi_text_raw_line(text));) {
        status = add_line(line, names);
    }
    return bmi_text_close(text, status);
}

static bm_status use_name_file(const bm_job *job, const char *path, int64_t count, bmi_names *names)
{
    BMI_TRY(bmi_q_read_names(path, job->context, names));
    if (names->entries.count != count) {
        bmi_job_warn(job, "%s is ignored, because it has %" PRId64 " names for %" PRId64 " arrays",
                     path, names->entries.count, count);
        bmi_names_free(names);
        *names = (bmi_names){0};
    }
    return BM_OK;
}

bm_status bmi_q_name_arrays(const bm_job *job, const bmi_q_fit *fit, int64_t count,
                            bmi_names *names)
{
    static const char *const suffixes[] = {".nam", ".NAM"};
    bool is_function = fit->kind == BMI_Q_FUNCTION;
    bool is_found = false;
    for (int n = 0; is_function && !is_found && n < BMI_COUNT_OF(suffixes); n++) {
        char *path = bmi_plot3d_companion(job->path, suffixes[n]);
        BMI_TRY(path ? BM_OK : BM_ERROR_MEMORY);
        is_found = bmi_file_exists(path) && strcmp(path, job->path) != 0;
        bm_status status = is_found ? use_name_file(job, path, count, names) : BM_OK;
        free(path);
        BMI_TRY(status);
    }
    for (int64_t n = names->entries.count; n < count; n++) {
        bmi_q_name name = is_function ? numbered("Function", n)
                                      : bmi_q_array_name(fit->layout.dimensions, fit->species, n);
        BMI_TRY(bmi_add_column(names, name.text));
    }
    return BM_OK;
}
