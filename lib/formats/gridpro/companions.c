#include "formats/gridpro/companions.h"

#include "support/memory.h"
#include "support/words.h"

enum { SPELLINGS = 2 };

static const char *const suffixes[BMI_GP_COMPANION_COUNT][SPELLINGS] = {
    {".conn", ".CONN"},
    {".pty", ".PTY"},
    {".conn_n", ".CONN_N"},
};

static bm_status look_for(const char *grid, size_t length, bmi_gp_companion companion, char **found)
{
    for (int spelling = 0; spelling < SPELLINGS && !*found; spelling++) {
        char *path = bmi_format_text("%.*s%s", (int)length, grid, suffixes[companion][spelling]);
        if (!path) {
            return BM_ERROR_MEMORY;
        }
        if (bmi_file_exists(path) && strcmp(path, grid) != 0) {
            *found = path;
        } else {
            free(path);
        }
    }
    return BM_OK;
}

bm_status bmi_gp_find_companions(const char *grid, bmi_gp_companions *found)
{
    *found = (bmi_gp_companions){0};
    char **paths = found->paths;
    for (bmi_gp_companion companion = 0; companion < BMI_GP_COMPANION_COUNT; companion++) {
        BMI_TRY(look_for(grid, strlen(grid), companion, &paths[companion]));
    }
    const char *suffix = strrchr(grid, '.');
    if (paths[BMI_GP_CONN] || paths[BMI_GP_CONN_N] || !suffix || strchr(suffix, '/')) {
        return BM_OK;
    }
    /* Some users name them wing.grd and wing.conn; and a grid may have been compressed alone. */
    size_t stem = (size_t)(suffix - grid);
    BMI_TRY(look_for(grid, stem, BMI_GP_CONN, &paths[BMI_GP_CONN]));
    found->guessed = !bmi_equal_ignoring_case(suffix, ".gz");
    BMI_TRY(found->guessed ? BM_OK : look_for(grid, stem, BMI_GP_CONN_N, &paths[BMI_GP_CONN_N]));
    return paths[BMI_GP_CONN] ? look_for(grid, stem, BMI_GP_PTY, &paths[BMI_GP_PTY]) : BM_OK;
}

void bmi_gp_companions_free(bmi_gp_companions *companions)
{
    for (bmi_gp_companion companion = 0; companion < BMI_GP_COMPANION_COUNT; companion++) {
        free(companions->paths[companion]);
    }
}

char *bmi_gp_companion_path(const char *grid, bmi_gp_companion companion)
{
    return bmi_format_text("%s%s", grid, suffixes[companion][0]);
}

bm_status bmi_gp_retire_companion(bm_job *job, bmi_gp_companion companion)
{
    for (int spelling = 0; spelling < SPELLINGS; spelling++) {
        char *path = bmi_format_text("%s%s", job->path, suffixes[companion][spelling]);
        bm_status status = path ? bm_job_retire(job, path) : BM_ERROR_MEMORY;
        free(path);
        BMI_TRY(status);
    }
    return BM_OK;
}
